package workbook

import (
	"fmt"
	"maps"
	"math"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"
	"time"

	"stockdrop/solver"
	"stockdrop/solver/plan"
	"stockdrop/workbook/internal/cells/cellstest"
	"stockdrop/workbook/internal/opc"
	"stockdrop/workbook/internal/opc/opctest"
	"stockdrop/workbook/internal/read"
	"stockdrop/workbook/internal/report"
)

// twins are two made-up workbooks that mean the same. One says it with price lists, currencies, boxes, damaged stock and
// received orders, and the other with none of them.
type twins struct {
	*rand.Rand
	rich, plain map[string]string // the rows of each sheet
}

func (w twins) maybe(value any) string {
	if w.IntN(3) > 0 {
		return ""
	}
	return fmt.Sprint(value)
}

func addRow(to map[string]string, sheet string, cells ...any) {
	texts := make([]string, len(cells))
	for i, c := range cells {
		texts[i] = fmt.Sprint(c)
	}
	to[sheet] += strings.Join(texts, " | ") + "\n"
}

func (w twins) both(sheet string, cells ...any) {
	addRow(w.rich, sheet, cells...)
	addRow(w.plain, sheet, cells...)
}

func dayAfterPlanDate(days int) string {
	return "@" + time.Date(2027, time.February, 8+days, 0, 0, 0, 0, time.UTC).Format(time.DateOnly)
}

const yenToOwn = 1.0 / 128 // exact in binary, so that both twins have the very same prices

func newTwins(seed uint64) twins {
	w := twins{rand.New(rand.NewPCG(seed, 25)), map[string]string{}, map[string]string{}}
	w.both("Settings", "Setting | Value\nSensitivity | no\nPeriods per year | 52\nHolding rate | 25%\nPlan date", dayAfterPlanDate(0))
	w.both("Settings", [...]string{"Shortage cost | 20", "Fill rate target | 95%", "Overall fill rate target | 95%"}[w.IntN(3)])
	w.both("Settings", "Budget", w.maybe(1500))
	w.both("Forecast", "Item | Site | Mean")
	w.both("Customer orders", "Item | Site | Qty | Due date")
	const shared = "Item | Site | Batch | Expiry date | On hand | Keep at least | Stocked | Replaced by | Order cost"
	addRow(w.rich, "Items", shared, "Status")
	addRow(w.plain, "Items", shared, "Supplier | Lead time | Unit cost | Pack size | MOQ")
	addRow(w.rich, "Supplier items", "Item | Supplier | Preferred | Min qty | Price | Valid to | Purchase unit | Units per purchase unit | Pack size | MOQ | Lead time")
	addRow(w.plain, "Price breaks", "Item | From quantity | Unit cost")
	addRow(w.rich, "Open orders", "Item | Site | Qty | Due date | UoM | Supplier | Status | Order date | Receipt date | Drop ship")
	addRow(w.plain, "Open orders", "Item | Site | Qty | Due date")
	least, days := 300*w.IntN(2), w.maybe("Mon, Thu")
	addRow(w.rich, "Suppliers", "Supplier | Currency | Exchange rate | MOV | Order days\nBirch | EUR | 1\nKita | JPY", yenToOwn, float64(least)/yenToOwn, days)
	addRow(w.plain, "Suppliers", "Supplier | MOV | Order days\nKita", least, days)
	w.item("A", "")
	w.item("B", w.maybe("A"))
	return w
}

// item adds one that is bought from Kita: because that is preferred, or because Birch is far dearer.
func (w twins) item(name, successor string) {
	price, box, weeks, least := float64(4+w.IntN(8)), 6*(1+w.IntN(2)), 1+w.IntN(3), w.maybe(30)
	preferred, other := "yes", price/2
	if w.IntN(2) == 0 {
		preferred, other = "", 50*price
	}
	pack, multiple := "", box
	if w.IntN(3) == 0 {
		pack, multiple = "4", 12
	}
	addRow(w.rich, "Supplier items", name, "Birch", "", 1, other, "", "Box", 5, "", "", "1 week")
	addRow(w.rich, "Supplier items", name, "Kita", preferred, 1, price/yenToOwn, "", "Box", box, pack, least)
	addRow(w.rich, "Supplier items", name, "Kita", "", 20, 1, dayAfterPlanDate(-1))
	if w.IntN(3) == 0 {
		addRow(w.rich, "Supplier items", name, "Kita", "", 96, (price-0.5)/yenToOwn)
		addRow(w.plain, "Price breaks", name, 96, price-0.5)
	}
	keep, stocked, orderCost := w.maybe(25), "", w.maybe(5)
	if w.IntN(6) == 0 {
		stocked = "no"
	}
	for _, site := range []string{"N", "S"} {
		w.both("Forecast", name, site, 3+w.IntN(15))
		w.both("Customer orders", name, site, 1+w.IntN(9), dayAfterPlanDate(w.IntN(30)))
		for batch := range 2 {
			row := []any{name, site, batch + 1, w.maybe(dayAfterPlanDate(10 + w.IntN(60))), w.IntN(20), keep, stocked, successor, orderCost}
			addRow(w.rich, "Items", row...)
			addRow(w.plain, "Items", append(row, "Kita", weeks, price, multiple, least)...)
		}
		addRow(w.rich, "Items", name, site, 3, dayAfterPlanDate(20), 1+w.IntN(99), keep, stocked, successor, orderCost, "Quarantine")
		boxes, due := 1+w.IntN(2), dayAfterPlanDate(w.IntN(20))
		addRow(w.rich, "Open orders", name, site, boxes, due, "Box", "Kita", "Open")
		addRow(w.rich, "Open orders", name, site, 50, due, "", "Kita", "Open", "", "", "yes")
		addRow(w.plain, "Open orders", name, site, boxes*box, due)
		for n := range 5 {
			ordered := -40 - 9*n
			addRow(w.rich, "Open orders", name, site, 1, dayAfterPlanDate(ordered+3), "Box", "Kita", "Closed", dayAfterPlanDate(ordered), dayAfterPlanDate(ordered+7*weeks))
		}
	}
}

func drawn(sheets map[string]string) (drawing string) {
	for _, name := range slices.Sorted(maps.Keys(sheets)) {
		drawing += "== " + name + "\n" + sheets[name]
	}
	return drawing
}

func planned(t *testing.T, drawing string) (items []report.Item) {
	t.Helper()
	pkg, err := opc.Open(cellstest.Workbook(drawing).Zip(t))
	opctest.Must(t, err)
	book, err := read.Read(t.Context(), pkg, read.Options{})
	opctest.Must(t, err)
	if len(book.Problems) > 0 {
		t.Fatalf("%v in\n%s", book.Problems, drawing)
	}
	all := newEntries(book, (*read.Book).Entry)
	_, err = solver.SolveAll(t.Context(), solver.Catalogue{Len: book.Len(), Item: all.item, Terms: book.Terms}, func(i int, r plan.Result) {
		items = append(items, all.answer(i, r))
	})
	opctest.Must(t, err)
	return items
}

func TestTermsGiveThePlanOfTheirPlainTwin(t *testing.T) {
	for _, seed := range []uint64{0, 1, 2, 3, 4, 5, 6, 52} {
		w := newTwins(seed)
		rich, plain := planned(t, drawn(w.rich)), planned(t, drawn(w.plain))
		for i, want := range plain {
			got := rich[i]
			if got.Status == plan.Failed || got.OrderNow != want.OrderNow || got.OrderValue != want.OrderValue && !want.Given.Discontinued && want.Given.ReplacedBy == "" ||
				want.Given.ReplacedBy == "" && (math.Abs(got.Cost.Total-want.Cost.Total) > 1e-6 || got.Given.Supplier != "Kita" || got.Facts.Purchase.Rate != yenToOwn) {
				t.Errorf("seed %d, %s at %s: %v from %s at a cost of %v, not %v at %v: %v", seed, got.Item, got.Site, got.OrderNow, got.Given.Supplier, got.Cost.Total, want.OrderNow, want.Cost.Total, got.Findings)
			}
			if units := got.Facts.Purchase.Units; math.Mod(got.OrderNow, units) != 0 {
				t.Errorf("seed %d: %v are no whole boxes of %v", seed, got.OrderNow, units)
			}
		}
	}
}
