package workbook

import (
	"bytes"
	"fmt"
	"maps"
	"slices"
	"strconv"
	"strings"
	"testing"

	"github.com/xuri/excelize/v2"

	"stockdrop/workbook/internal/opc/opctest"
)

// buyer is a made-up shop's result, open for editing.
type buyer struct {
	*testing.T
	*excelize.File
	outcome Outcome
}

// shopOf returns the first result of a shop in which BOLT, NUT and PIN are to be ordered and WASHER is not.
func shopOf(t *testing.T) *buyer {
	t.Helper()
	b := &buyer{T: t, File: excelize.NewFile()}
	for name, rows := range map[string][][]any{
		"Settings": {{"Setting", "Value"}, {"Plan date", "2027-01-01"}, {"Shortage cost", 9}, {"Holding cost", 1}, {"Lead time", 0}, {"Sensitivity", "no"}, {"After last period", "ends"}},
		"Items": {
			{"Item", "Supplier", "Unit cost", "On hand", "On order", "My quantity", "Units per purchase unit", "Purchase unit"},
			{"BOLT", "Acme", 2, 0, 0, nil, 12, "Box"}, {"NUT", "Acme", 1, 0}, {"PIN", "ACME Ltd", 3, 0}, {"WASHER", "Acme", 5, 90},
		},
		"Forecast":     {{"Item", "Jan 2027", "Feb 2027", "Mar 2027"}, {"BOLT", 30, 30, 30}, {"NUT", 20, 20, 20}, {"PIN", 5, 5, 5}, {"WASHER", 10, 10, 10}},
		"Suppliers":    {{"Supplier", "Minimum order value"}, {"Acme", 50}},
		"Price breaks": {{"Item", "From quantity", "Unit cost"}, {"NUT", 500, 0.9}},
	} {
		_, err := b.NewSheet(name)
		opctest.Must(t, err)
		for i, row := range rows {
			opctest.Must(t, b.SetSheetRow(name, fmt.Sprint("A", i+1), &row))
		}
	}
	return b.solve()
}

func (b *buyer) saved() []byte {
	data, err := b.WriteToBuffer()
	opctest.Must(b.T, err)
	return data.Bytes()
}

// solve plans the workbook again, together with any other files.
func (b *buyer) solve(others ...File) *buyer {
	b.Helper()
	var out bytes.Buffer
	outcome, err := SolveTogether(b.Context(), append([]File{{Name: "plan.xlsx", Content: b.saved()}}, others...), &out, Options{OrderFiles: AllOrderFiles})
	opctest.Must(b.T, err)
	return &buyer{b.T, reopened(b.T, out.Bytes()), outcome}
}

// cellOf returns a cell of an item's last line on Orders, or else of the row below the table.
func (b *buyer) cellOf(item, column string) string {
	rows, err := b.GetRows("Orders")
	opctest.Must(b.T, err)
	header := rows[slices.IndexFunc(rows, func(row []string) bool { return slices.Contains(row, "Item") })]
	at := len(rows)
	for i, row := range rows {
		if len(row) > 1 && row[1] == item {
			at = i
		}
	}
	cell, err := excelize.CoordinatesToCellName(slices.Index(header, column)+1, at+1)
	opctest.Must(b.T, err)
	return cell
}

func (b *buyer) set(sheet, cell string, value any) *buyer {
	opctest.Must(b.T, b.SetCellValue(sheet, cell, value))
	return b
}

func (b *buyer) types(item, column string, value any) *buyer {
	b.set("Orders", b.cellOf(item, "Item"), item)
	return b.set("Orders", b.cellOf(item, column), value)
}

func (b *buyer) shown(item, column string) string {
	value, err := b.GetCellValue("Orders", b.cellOf(item, column), excelize.Options{RawCellValue: true})
	opctest.Must(b.T, err)
	return value
}

func (b *buyer) orders() map[string]float64 {
	all := map[string]float64{}
	for _, order := range b.outcome.Orders {
		for _, l := range order.Lines {
			all[l.Item] = l.Quantity
		}
	}
	return all
}

// want checks the orders against those of the first result with some changes, and that each problem has its words.
func (b *buyer) want(changes map[string]float64, problems ...string) *buyer {
	b.Helper()
	want := map[string]float64{"BOLT": 36, "NUT": 26, "PIN": 8}
	maps.Copy(want, changes)
	maps.DeleteFunc(want, func(_ string, quantity float64) bool { return quantity == 0 })
	if !maps.Equal(b.orders(), want) || !slices.EqualFunc(b.outcome.Problems, problems, strings.Contains) {
		b.Errorf("the orders are %v, with %q; want %v, with %q", b.orders(), b.outcome.Problems, want, problems)
	}
	return b
}

func TestMyQuantityStandsUntilItIsClearedOrThePlanDateMovesOn(t *testing.T) {
	mine := map[string]float64{"BOLT": 96, "PIN": 0, "WASHER": 7}
	b := shopOf(t).want(nil).types("BOLT", "My quantity", 96).types("PIN", "My quantity", 0).types("washer", "My quantity", 7)
	b = b.solve().want(mine).solve().want(mine)
	if cost, _ := strconv.ParseFloat(b.shown("BOLT", "Cost of change"), 64); cost <= 0 || b.shown("BOLT", "Suggested") != "36" || b.shown("BOLT", "Purchase units") != "8" {
		t.Errorf("BOLT costs %v more than %s, in %s boxes", cost, b.shown("BOLT", "Suggested"), b.shown("BOLT", "Purchase units"))
	}
	b.solve(File{"suppliers.csv", []byte("Supplier,Minimum order value\nAcme,50\n")}).want(mine).solve().want(mine)

	delete(mine, "BOLT")
	b = b.types("BOLT", "My quantity", nil).solve().want(mine)
	b = b.set("Settings", "B2", "2027-01-02").solve()
	if rows, _ := b.GetRows("Lapsed"); b.orders()["PIN"] == 0 || b.orders()["WASHER"] != 0 || !strings.Contains(fmt.Sprint(rows), "[WASHER 7 Orders It was for the plan of 1 Jan 2027.]") {
		t.Errorf("a day later the orders are %v, and Lapsed has %q", b.orders(), rows)
	}
}

func TestMyQuantityLapsesOnceItIsOnOrder(t *testing.T) {
	b := shopOf(t).types("PIN", "My quantity", 40).types("NUT", "My quantity", 30).solve()
	b.set("Items", "E4", 40).solve().want(map[string]float64{"PIN": 0, "NUT": 30}, "has lapsed on 1")
}

func TestWithoutAPlanDateMyQuantityLapsesWithTheStock(t *testing.T) {
	b := shopOf(t).set("Settings", "A2", nil).set("Settings", "B2", nil).solve().types("PIN", "My quantity", 40).solve().want(map[string]float64{"PIN": 40})
	b.set("Items", "D4", 40).solve().want(map[string]float64{"PIN": 0}, "has lapsed on 1")
}

func TestMyQuantityOnItemsLapsesForGoodUntilItIsChanged(t *testing.T) {
	b := shopOf(t).set("Items", "F5", 7).solve().want(map[string]float64{"WASHER": 7})
	b = b.set("Items", "F5", 8).solve().want(map[string]float64{"WASHER": 8})
	b = b.types("WASHER", "My quantity", 9).solve().want(map[string]float64{"WASHER": 9})
	b = b.set("Settings", "B2", "2027-01-02").solve()
	for range 2 {
		if b = b.solve(); b.orders()["WASHER"] != 0 {
			t.Errorf("after its day, the orders are %v", b.orders())
		}
	}
	if b = b.set("Items", "F5", 6).solve(); b.orders()["WASHER"] != 6 {
		t.Errorf("with a new quantity, the orders are %v", b.orders())
	}
}

func TestWhatIsTypedOverAFormulaCountsToo(t *testing.T) {
	b := shopOf(t).types("NUT", "Quantity", 40).types("BOLT", "Purchase units", 5).types("WASHER", "Quantity", 2)
	b = b.solve().want(map[string]float64{"NUT": 40, "BOLT": 60, "WASHER": 2})
	b.types("NUT", "Quantity", 26).solve().want(map[string]float64{"BOLT": 60, "WASHER": 2})
}

func TestAQuantityThatBreaksAPackIsKeptAndItsCellNamed(t *testing.T) {
	b := shopOf(t).types("BOLT", "My quantity", 50).solve()
	b.want(map[string]float64{"BOLT": 50}, "Orders "+b.cellOf("BOLT", "My quantity")+", item BOLT: My quantity is 50, and was kept, though the item comes in packs of 12")
	if list := string(b.outcome.OrderFiles[2].Content); !strings.Contains(list, `,50,50,"single units",2,,100,`) || b.shown("BOLT", "Check") != "breaks a term" {
		t.Errorf("the line is marked %q, and the list is %s", b.shown("BOLT", "Check"), list)
	}
}

func TestALineThatCannotBeUsedIsKeptAndHoldsBackTheOrderFiles(t *testing.T) {
	for _, c := range []struct {
		item  string
		typed any
		says  string
	}{{"NUT", "3 boxes", "not a number"}, {"NUT", -4, "not a number"}, {"SCREW", 5, "not in the plan"}, {"WASHER", "", "has no quantity"}} {
		b := shopOf(t).types(c.item, "My quantity", c.typed).solve().solve()
		b.want(nil, "No order files", c.says)
		if b.outcome.OrderFiles != nil || b.shown(c.item, "My quantity") != fmt.Sprint(c.typed) || !strings.Contains(b.outcome.Problems[1], b.cellOf(c.item, "My quantity")) {
			t.Errorf("%v: there are %d order files, the cell holds %q, and %q", c.typed, len(b.outcome.OrderFiles), b.shown(c.item, "My quantity"), b.outcome.Problems)
		}
	}
	b := shopOf(t).types("PIN", "My quantity", 3).set("Items", "C4", "cheap").solve()
	if b.outcome.OrderFiles != nil {
		t.Error("there are order files without the line of an item that failed")
	}
	b.set("Items", "C4", 3).solve().want(map[string]float64{"PIN": 3})
}

func TestAnAddedLineNeedsItsSite(t *testing.T) {
	b := shopOf(t).set("Items", "I1", "Site").set("Items", "I5", "North")
	opctest.Must(t, b.SetSheetRow("Items", "A6", &[]any{"WASHER", "Acme", 5, 90, nil, nil, nil, nil, "South"}))
	opctest.Must(t, b.SetSheetRow("Forecast", "A6", &[]any{"WASHER", 10, 10, 10, "South"}))
	b = b.set("Forecast", "E1", "Site").set("Forecast", "E5", "North").solve().types("WASHER", "My quantity", 7).solve()
	b = b.want(nil, "No order files", "none of that item's sites").types("WASHER", "Site", "south").solve().want(map[string]float64{"WASHER": 7})
	if b.shown("WASHER", "Site") != "South" {
		t.Errorf("the line is for %q", b.shown("WASHER", "Site"))
	}
}

func TestADeletedLineComesBackWithAWarning(t *testing.T) {
	b := shopOf(t)
	_, row, err := excelize.CellNameToCoordinates(b.cellOf("PIN", "Item"))
	opctest.Must(t, err)
	opctest.Must(t, b.RemoveRow("Orders", row))
	b.solve().want(nil, "type 0 under My quantity")
}

func TestNoOrderFileIsMadeWhileAQuestionIsOpen(t *testing.T) {
	b := shopOf(t).solve(File{"list.csv", []byte("Alpha,Beta\nx,y\nz,w\n")})
	if b.outcome.Questions == 0 || b.outcome.OrderFiles != nil || !strings.Contains(fmt.Sprint(b.outcome.Problems), "No order files were written") {
		t.Errorf("with %d questions there are %d order files, and %q", b.outcome.Questions, len(b.outcome.OrderFiles), b.outcome.Problems)
	}
}

func TestOrdersFollowsMyQuantityInLibreOffice(t *testing.T) {
	b := shopOf(t).types("BOLT", "My quantity", 12).types("NUT", "My quantity", 500)
	opctest.Must(t, b.UpdateLinkedValue()) // which removes the saved values
	b.File = reopened(t, opctest.Resave(t, b.saved()))
	got := []string{b.shown("BOLT", "Purchase units"), b.shown("NUT", "Value"), b.shown("BOLT", "Supplier total"), b.shown("BOLT", "Above minimum"), b.shown("PIN", "Supplier total")}
	if want := []string{"1", "450", "474", "424", "24"}; !slices.Equal(got, want) {
		t.Errorf("the formulas give %q, want %q", got, want)
	}
	b.solve().want(map[string]float64{"BOLT": 12, "NUT": 500})
}
