package workbook

import (
	"bytes"
	"errors"
	"fmt"
	"io/fs"
	"reflect"
	"slices"
	"testing"
	"time"

	"github.com/xuri/excelize/v2"

	"stockdrop/samples"
	"stockdrop/solver/plan"
	"stockdrop/templates"
	"stockdrop/workbook/internal/blank"
	"stockdrop/workbook/internal/madeup"
	"stockdrop/workbook/internal/opc/opctest"
)

// solveCleanly solves a workbook that must give neither an error nor a warning.
func solveCleanly(t *testing.T, input []byte) (results []plan.Result, output []byte) {
	t.Helper()
	return solveCleanlyOn(t, input, time.Date(2027, time.March, 10, 9, 0, 0, 0, time.UTC))
}

func solveCleanlyOn(t *testing.T, input []byte, now time.Time) (results []plan.Result, output []byte) {
	t.Helper()
	var out bytes.Buffer
	outcome, err := Solve(t.Context(), input, &out, Options{Now: now, Each: func(r plan.Result) { results = append(results, r) }})
	opctest.Must(t, err)
	if outcome.Solved == 0 || outcome.Solved != outcome.Items || len(outcome.Problems) > 0 {
		t.Fatalf("solved %d of %d, with problems %q", outcome.Solved, outcome.Items, outcome.Problems)
	}
	return results, out.Bytes()
}

func TestEachTemplateSolvesAsItIs(t *testing.T) {
	for _, model := range append(templates.Models(), "") {
		t.Run(string(model), func(t *testing.T) {
			file, err := Template(string(model))
			opctest.Must(t, err)
			results, output := solveCleanly(t, file)
			opctest.Conforms(t, file)
			opctest.Conforms(t, output)
			var got []plan.Model
			for _, r := range results {
				if got = append(got, r.Model); r.OrderNow <= 0 || r.Status != plan.Optimal {
					t.Errorf("%s is %s and orders %g: a poor example", r.Item, r.Status, r.OrderNow)
				}
			}
			if want := slices.DeleteFunc(templates.Models(), func(m plan.Model) bool { return model != "" && m != model }); !slices.Equal(got, want) {
				t.Errorf("the examples are of %v, want %v", got, want)
			}
		})
	}
}

// A planner deletes the example, types the starred columns of one item, and follows the hint to paste a wide history over the table.
func TestTheExampleIsPlainToReplace(t *testing.T) {
	file, err := Template("robust")
	opctest.Must(t, err)
	f, err := excelize.OpenReader(bytes.NewReader(file))
	opctest.Must(t, err)
	defer f.Close()
	opctest.Must(t, f.RemoveRow("Items", 4))
	for range 12 {
		opctest.Must(t, f.RemoveRow("Demand history", 4))
	}
	opctest.Must(t, errors.Join(
		f.SetSheetRow("Items", "A4", &[]any{"00123", "Washer", 5, "10 days", 0.4}),
		f.SetSheetRow("Demand history", "A3", &[]any{"Item", "Sep 2026", "Oct 2026", "Nov 2026", "Dec 2026", "Jan 2027", "Feb 2027"}),
		f.SetSheetRow("Demand history", "A4", &[]any{"00123", 20, 25, 18, 22, 27, 21}),
	))
	filled, err := f.WriteToBuffer()
	opctest.Must(t, err)
	if results, _ := solveCleanly(t, filled.Bytes()); len(results) != 1 || results[0].Item != "00123" || results[0].OrderNow <= 0 {
		t.Errorf("got %+v", results)
	}
}

// A planner follows the guide: two exports go into cell A3, and leave some of the template's headers beside them.
func TestExportsMayBePastedOverTheTemplate(t *testing.T) {
	file, err := Template("robust")
	opctest.Must(t, err)
	f, err := excelize.OpenReader(bytes.NewReader(file))
	opctest.Must(t, err)
	defer f.Close()
	opctest.Must(t, errors.Join(
		f.RemoveRow("Items", 4),
		f.SetSheetRow("Items", "A3", &[]any{"Part No", "Cost price", "Vendor", "Qty in stock", "Lead time (days)"}),
		f.SetSheetRow("Items", "A4", &[]any{"A1", 4.5, "Acme", 12, 0}),
		f.SetSheetRow("Demand history", "A3", &[]any{"Month", "Part No", "Qty"}),
	))
	for i := range 12 {
		month := time.Date(2026, time.March+time.Month(i), 1, 0, 0, 0, 0, time.UTC).Format("Jan 2006")
		opctest.Must(t, f.SetSheetRow("Demand history", fmt.Sprint("A", 4+i), &[]any{month, "A1", 40 + i%5}))
	}
	filled, err := f.WriteToBuffer()
	opctest.Must(t, err)
	results, _ := solveCleanly(t, filled.Bytes())
	if r := results[0]; len(results) != 1 || r.StockNow != 12 || r.OrderNow < 28 || r.OrderValue.Value != 4.5*r.OrderNow {
		t.Errorf("got %+v", results)
	}
}

func TestEachSampleIsCurrentAndSolves(t *testing.T) {
	embedded, err := fs.Glob(samples.Files, "*")
	opctest.Must(t, err)
	if len(embedded) != len(madeup.Samples()) {
		t.Errorf("samples holds %q", embedded)
	}
	for _, sample := range madeup.Samples() {
		t.Run(sample.Name, func(t *testing.T) {
			file, err := samples.Files.ReadFile(sample.Name)
			opctest.Must(t, err)
			fresh, err := blank.Filled(sample.Model, sample.Content)
			opctest.Must(t, err)
			if !reflect.DeepEqual(itemsIn(t, file), itemsIn(t, fresh)) {
				t.Error("the sample is not what its generator makes; run go generate ./samples")
			}
			results, output := solveCleanly(t, file)
			opctest.Conforms(t, output)
			if want := len(sample.Content.Tables["Items"].Rows); len(results) != want {
				t.Errorf("%d results, want %d", len(results), want)
			}
			for _, r := range results {
				if backtested := r.Backtest != nil && r.Backtest.Current != nil; r.Model != sample.Model || backtested != (sample.Name == "catalogue.xlsx") {
					t.Errorf("%s has model %s and backtest %+v", r.Item, r.Model, r.Backtest)
				}
			}
		})
	}
}

func TestAMadeUpCatalogueSolvesUnderEachModel(t *testing.T) {
	for _, model := range templates.Models() {
		input := madeUp(t, madeup.Catalogue{Model: model, Items: 3, Periods: 2})
		if outcome, err := Solve(t.Context(), input, new(byteCount), Options{}); err != nil || outcome.Solved != 3 {
			t.Errorf("%s: %+v, %v", model, outcome, err)
		}
	}
}
