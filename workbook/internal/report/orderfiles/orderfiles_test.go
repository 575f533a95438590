package orderfiles

import (
	"bytes"
	"encoding/csv"
	"fmt"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/xuri/excelize/v2"

	"stockdrop/solver/plan"
	"stockdrop/workbook/internal/opc/opctest"
)

var monday = time.Date(2027, 1, 4, 0, 0, 0, 0, time.UTC)

func written(t *testing.T, orders ...Order) []File {
	t.Helper()
	files, err := Write(orders, monday)
	opctest.Must(t, err)
	return files
}

func TestAPurchaseOrderHasTheSuppliersTermsAndATotal(t *testing.T) {
	bolt := Line{Item: "007", Code: "B-1", Units: 96, Quantity: 2, Unit: "Box of 48", Price: plan.Some(1200.5), Currency: "JPY", Wanted: monday.AddDate(0, 0, 7)}
	files := written(t, Order{Supplier: "Acme", Number: "S1", Lines: []Line{bolt, {Item: "NUT", Units: 5, Quantity: 5}}})
	opctest.Conforms(t, files[0].Content)
	f, err := excelize.OpenReader(bytes.NewReader(files[0].Content))
	opctest.Must(t, err)
	rows, err := f.GetRows(sheetName)
	opctest.Must(t, err)
	for _, want := range []string{"To: Acme (supplier number S1)", "Date: 4 Jan 2027", "leaves out", "[007 B-1 11 Jan 2027 2 Box of 48 1,200.50 2,401.00 JPY]", "[Total      2,401.00 JPY]"} {
		if !strings.Contains(fmt.Sprint(rows), want) {
			t.Errorf("%q is not in %v", want, rows)
		}
	}
	if want := `"Acme","S1","007",,,"B-1",96,2,"Box of 48",1200.5,"JPY",2401,2027-01-04,2027-01-11` + "\r\n"; !strings.Contains(string(files[1].Content), want) {
		t.Errorf("the list is %s", files[1].Content)
	}
}

func TestTextStaysText(t *testing.T) {
	for typed, want := range map[string]string{"=1+1": "'=1+1", "+A": "'+A", "-A": "'-A", "@A": "'@A", "a;=1+1": "a;'=1+1", `6" pipe, grey`: `6" pipe, grey`, "two\nlines": "two lines", "A-1": "A-1"} {
		files := written(t, Order{Supplier: typed, Number: typed, Lines: []Line{{Item: typed, Site: typed, Description: typed, Code: typed, Unit: typed, Currency: typed}}})
		rows, err := csv.NewReader(bytes.NewReader(files[1].Content)).ReadAll()
		opctest.Must(t, err)
		for _, column := range []int{0, 1, 2, 3, 4, 5, 8, 10} {
			if rows[1][column] != want {
				t.Errorf("%s of %q is %q", rows[0][column], typed, rows[1][column])
			}
		}
		for name, part := range opctest.Unzip(t, files[0].Content) {
			if strings.Contains(part, "<f>") {
				t.Errorf("%q made a formula in %s", typed, name)
			}
		}
	}
}

func TestNamesAreSafeAndDiffer(t *testing.T) {
	var orders []Order
	for _, supplier := range []string{"A/S Nord", "a.s. nord", "../..", "", "Müller & Söhne", "x" + strings.Repeat("é", 200)} {
		orders = append(orders, Order{Supplier: supplier, Lines: []Line{{Item: "A"}}})
	}
	var got []string
	for _, f := range written(t, orders...) {
		got = append(got, strings.TrimSuffix(strings.TrimPrefix(f.Name, "2027-01-04."), WorkbookEnding))
	}
	if want := []string{"A S Nord", "a s nord (2)", "supplier", "no supplier", "Müller Söhne", "x" + strings.Repeat("é", 29), "purchase-orders.csv"}; !slices.Equal(got, want) {
		t.Errorf("the names are %q", got)
	}
}
