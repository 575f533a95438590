package report

import (
	"bytes"
	"slices"
	"strconv"
	"testing"

	"github.com/xuri/excelize/v2"

	"stockdrop/solver"
	"stockdrop/solver/plan"
	"stockdrop/workbook/internal/graft"
	"stockdrop/workbook/internal/opc/opctest"
	"stockdrop/workbook/internal/sheet"
)

// planned solves a made-up item of a model.
func planned(t *testing.T, name string, model plan.Model, periods int) Item {
	t.Helper()
	it := plan.Item{
		Name: name, Model: model, Sensitivity: true, OnHand: float64(len(name)),
		HoldingCost: plan.Series{1}, ShortageCost: plan.Series{9}, OrderCost: plan.Series{40}, UnitCost: plan.Series{5},
	}
	for p := range periods {
		it.Forecast = append(it.Forecast, plan.Estimate{Mean: float64(10 + len(name) + 4*(p%3)), StdDev: plan.Some(4)})
	}
	switch model {
	case plan.Robust:
		it.Uncertainty, it.UncertaintySize = plan.Box, plan.Some(0.03)
		it.CurrentReorderPoint, it.CurrentOrderUpTo = plan.Some(5), plan.Some(30)
	case plan.Review:
		it.ReviewCost = plan.Series{15}
	case plan.LotSizing:
		it.UncertaintySize, it.OnHand = plan.Some(1.5), 0
	case plan.MeanVariance:
		it.OrderCost, it.ShortageCost, it.UnitPrice, it.RiskAversion = nil, nil, plan.Series{12}, plan.Some(0.002)
	}
	r := solver.Solve(t.Context(), it)
	if r.Status == plan.Failed {
		t.Fatalf("%s: %v", name, r.Findings)
	}
	return Item{Result: r, Given: it, Description: "made-up " + string(model)}
}

func failed(name, cell string) Item {
	return Item{
		Result:   plan.Result{Item: name, Model: plan.Robust, Status: plan.Failed},
		Problems: []plan.Finding{{Severity: plan.Error, Sheet: "Items", Cell: cell, Item: name, Problem: "Holding cost is -1.", Fix: "Enter 0 or more."}},
	}
}

// written returns the result workbook of items, on sheets of at most so many rows.
func written(t *testing.T, maxRows int, items ...Item) []byte {
	t.Helper()
	r := New(graft.New(nil))
	r.book.MaxRows = maxRows
	for _, it := range items {
		r.Add(it)
	}
	var out bytes.Buffer
	if err := r.Write(&out, Source{Name: "plan.xlsx", Version: "v1"}); err != nil {
		t.Fatal(err)
	}
	opctest.Conforms(t, out.Bytes())
	return out.Bytes()
}

func opened(t *testing.T, data []byte) *excelize.File {
	t.Helper()
	f, err := excelize.OpenReader(bytes.NewReader(data), excelize.Options{RawCellValue: true})
	if err != nil {
		t.Fatal(err)
	}
	return f
}

func result(t *testing.T, items ...Item) *excelize.File {
	t.Helper()
	return opened(t, written(t, sheet.MaxRows, items...))
}

func cells(t *testing.T, f *excelize.File, name string) [][]string {
	t.Helper()
	rows, err := f.GetRows(name, excelize.Options{RawCellValue: true})
	if err != nil {
		t.Fatal(err)
	}
	return rows
}

// records returns the rows of a table by header. Every row below the header counts.
func records(t *testing.T, f *excelize.File, name string) []map[string]string {
	t.Helper()
	rows := cells(t, f, name)
	header := slices.IndexFunc(rows, func(row []string) bool { return slices.Contains(row, "Item") })
	var found []map[string]string
	for _, row := range rows[header+1:] {
		record := map[string]string{}
		for i, title := range rows[header] {
			if record[title] = ""; i < len(row) {
				record[title] = row[i]
			}
		}
		found = append(found, record)
	}
	return found
}

// agree reports whether two cells hold the same text, or numbers equal to about nine digits.
func agree(a, b string) bool {
	x, errX := strconv.ParseFloat(a, 64)
	y, errY := strconv.ParseFloat(b, 64)
	return a == b || errX == nil && errY == nil && max(x-y, y-x) <= 1e-8*max(x, -x)+1e-5
}

func digits(v float64) string { return strconv.FormatFloat(v, 'g', -1, 64) }
