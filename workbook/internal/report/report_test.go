package report

import (
	"archive/zip"
	"bytes"
	"fmt"
	"io/fs"
	"slices"
	"strings"
	"testing"

	"stockdrop/solver/plan"
	"stockdrop/workbook/internal/graft"
	"stockdrop/workbook/internal/opc"
	"stockdrop/workbook/internal/opc/opctest"
	"stockdrop/workbook/internal/report/answer"
	"stockdrop/workbook/internal/report/tables"
	"stockdrop/workbook/internal/sheet"
)

const viewColumns = 10 // of Item view

var models = []plan.Model{plan.Robust, plan.Review, plan.LotSizing, plan.MeanVariance}

func wantCells(t *testing.T, record, want map[string]string) {
	t.Helper()
	for name, w := range want {
		if got, ok := record[name]; !ok || !agree(got, w) {
			t.Errorf("%s of %s is %q (column there: %t), want %q", name, record["Item"], got, ok, w)
		}
	}
}

func TestTablesHoldTheResult(t *testing.T) {
	it := planned(t, "bolt", plan.Robust, 6)
	it.Labels = []string{"Jan 27", "Feb 27"}
	f := result(t, failed("nut", "B4"), it)

	want := []string{"Summary", "Orders", "Attention", "Problems", "Item view", "Policy", "Demand", "Cost", "Sensitivity", "Worst case"}
	if got := f.GetSheetList(); !slices.Equal(got[:len(want)], want) || got[len(got)-1] != "About" {
		t.Errorf("sheets are %q, want %q first and About last", got, want)
	}
	summary := records(t, f, "Summary")
	wantCells(t, summary[0], map[string]string{
		"Item": "nut", "Status": "failed", "Total cost": "", "Order now": "", "What to do": "No plan. Items B4: Holding cost is -1. Enter 0 or more.",
	})
	current := answer.Prepare(it, answer.Host{}).Rival(plan.CurrentRule)
	wantCells(t, summary[1], map[string]string{
		"Model": "robust", "Order now": digits(it.OrderNow), "Order value": digits(5 * it.OrderNow), "Arrives in": "Jan 27",
		"Reorder point": digits(it.Policy[0].ReorderPoint.Value), "Order up to": digits(it.Policy[0].OrderUpTo.Value),
		"Total cost": digits(it.Cost.Total), "Fill rate": digits(it.FillRate), "Saving": digits(current.NetCost - it.Cost.Net),
	})
	policy := records(t, f, "Policy")
	for i, period := range []string{"Jan 27", "Feb 27", "3", "4", "5", "6"} {
		wantCells(t, policy[i], map[string]string{
			"Period": period, "Review": "yes", "Expected order": digits(it.Policy[i].ExpectedOrder), "Expected stock": digits(it.Policy[i].ExpectedStock),
		})
	}
	nominal := answer.Prepare(it, answer.Host{}).Rival(plan.Nominal)
	wantCells(t, records(t, f, "Cost")[0], map[string]string{
		"Holding": digits(it.Cost.Holding), "Closing": digits(it.Cost.Closing), "Objective": digits(it.Cost.Objective),
		"Saving against current rule":             summary[1]["Saving"],
		"Caution costs, if the forecast is right": digits(it.Cost.Net - nominal.NetCost),
		"Caution saves, in the worst case":        digits(nominal.Objective - it.Cost.Objective),
	})
	if len(summary) != 2 || len(policy) != 6 || len(records(t, f, "Sensitivity")) != len(it.Sensitivity) {
		t.Error("a table has rows below its header that are not results")
	}
}

func TestCostsAddUpWhereTheyNearlyCancel(t *testing.T) {
	it := planned(t, "bolt", plan.Robust, 2)
	it.Cost = plan.Cost{Purchase: 12345.6789012, Closing: -12345.5, Total: 0.1789012}
	cost := records(t, result(t, it), "Cost")[0]
	if cost["Purchase"] != "12345.6789012" || cost["Total cost"] != "0.1789012" {
		t.Errorf("got %v", cost)
	}
}

func TestItemViewKeepsAMarginBeforeItsWorkings(t *testing.T) {
	f := result(t, planned(t, "bolt", plan.Robust, 6))
	for column, want := range map[string]bool{"K": true, "L": false} {
		if visible, err := f.GetColVisible("Item view", column); err != nil || visible != want {
			t.Errorf("column %s: visible is %t (%v), want %t", column, visible, err, want)
		}
	}
	for r, row := range cells(t, f, "Item view") {
		if len(row) > viewColumns && row[viewColumns] != "" {
			t.Errorf("the margin holds %q in row %d", row[viewColumns], r+1)
		}
	}
}

func TestPolicyNamesItsColumnByModel(t *testing.T) {
	lots, robust := planned(t, "lots", plan.LotSizing, 2), planned(t, "robust", plan.Robust, 2)
	if _, ok := records(t, result(t, lots), "Policy")[0]["Review"]; ok {
		t.Error("a workbook of lot-sizing has a Review column")
	}
	mixed := records(t, result(t, lots, robust), "Policy")
	wantCells(t, mixed[0], map[string]string{"Setup": "yes", "Review": "", "Served by": "1"})
	wantCells(t, mixed[2], map[string]string{"Setup": "", "Review": "yes", "Served by": ""})
}

func TestEveryModelGetsChartsInASmallFile(t *testing.T) {
	for _, model := range models {
		for _, sensitivity := range []bool{true, false} {
			it, want := planned(t, "bolt", model, 6), 5
			if !sensitivity {
				it.Sensitivity, it.Intervals, want = nil, nil, 3
			}
			book := written(t, sheet.MaxRows, it)
			z, err := zip.NewReader(bytes.NewReader(book), int64(len(book)))
			opctest.Must(t, err)
			if charts, _ := fs.Glob(z, "xl/charts/*.xml"); len(charts) != want || len(book) > 200_000 {
				t.Errorf("%s, sensitivity %t: %d charts in %d bytes, want %d in under 200 KB", model, sensitivity, len(charts), len(book), want)
			}
		}
	}
}

func TestNothingSolvedOpensOnProblems(t *testing.T) {
	f := result(t, failed("nut", "B4"))
	if got, want := f.GetSheetList(), []string{"Problems", "Summary", "Inputs", "About"}; !slices.Equal(got, want) {
		t.Errorf("sheets are %q, want %q", got, want)
	}
}

func TestRepeatedProblemsAreFolded(t *testing.T) {
	var items []Item
	for i := range 100 {
		name := fmt.Sprint("part ", i)
		it := failed(name, "B2") // one cell that all inherit
		it.Problems = append(it.Problems, plan.Finding{
			Severity: plan.Warning, Sheet: "Items", Cell: fmt.Sprint("C", i+2), Item: name, Problem: fmt.Sprintf("Pack size %d is ignored.", i), Fix: "Clear it.",
		})
		if i < 3 {
			it.Problems = append(it.Problems, plan.Finding{Severity: plan.Error, Item: name, Problem: "There is no demand.", Fix: "Add some."})
		}
		items = append(items, it)
	}
	rows := records(t, result(t, items...), "Problems")
	if len(rows) != 5 {
		t.Fatalf("got %d rows, want 5: %v", len(rows), rows)
	}
	wantCells(t, rows[0], map[string]string{"Severity": "error", "Cell": "B2", "Item": "part 0", "Times": "100"})
	wantCells(t, rows[3], map[string]string{"Severity": "error", "Cell": "", "Item": "part 2", "Times": ""})
	wantCells(t, rows[4], map[string]string{"Severity": "warning", "Cell": "C2", "Times": "100"})
	if also := rows[4]["Also"]; !strings.HasPrefix(also, "part 1 (C3), ") || !strings.HasSuffix(also, " and 89 more") {
		t.Errorf("Also is %q", also)
	}
}

func TestBacktestTotalsShowALossToo(t *testing.T) {
	a, b := planned(t, "a", plan.Robust, 2), planned(t, "b", plan.Robust, 2)
	a.Backtest = &plan.Backtest{Periods: 6, Demand: 30, Plan: plan.Replay{Cost: 10, Served: 30}, Usual: plan.Replay{Cost: 14, Served: 15}}
	b.Backtest = &plan.Backtest{
		Periods: 6, Demand: 10, Plan: plan.Replay{Cost: 20, Served: 2}, Usual: plan.Replay{Cost: 11, Served: 5}, Current: &plan.Replay{Cost: 50, Served: 9},
	}
	rows := cells(t, result(t, a, b), "Backtest")
	if says := rows[1][0]; !strings.Contains(says, "5.00 more than the usual rule") || !strings.Contains(says, "30.00 less than the current rule") {
		t.Errorf("the heading says %q", says)
	}
	totals := map[string]string{}
	for i, name := range rows[4] {
		totals[name] = rows[3][i]
	}
	wantCells(t, totals, map[string]string{"Plan cost": "30", "Plan fill rate": "0.8", "Usual rule fill rate": "0.5", "Current rule fill rate": "0.9"})
}

func TestHeadlineAndDigest(t *testing.T) {
	ordering := func(name string, quantity float64, value plan.Maybe) Item {
		return Item{Result: plan.Result{Item: name, Status: plan.Optimal, OrderNow: quantity, OrderValue: value}}
	}
	priced, unpriced, idle := ordering("bolt", 1200, plan.Some(2400)), ordering("a\nb", 0.5, plan.Maybe{}), ordering("nut", 0, plan.Maybe{})
	left := ordering("seal", 0, plan.Maybe{})
	left.Cost = plan.Cost{Holding: 20, Closing: -520, Total: -500}
	run, target := ordering("hinge", 40, plan.Maybe{}), ordering("pump", 7, plan.Maybe{})
	run.Model, run.Policy = plan.LotSizing, make([]plan.Period, 2)
	target.Used.ShortageCost, target.Policy = plan.Some(3), make([]plan.Period, 3)
	for _, c := range []struct {
		items            []Item
		headline, digest string
	}{
		{[]Item{priced}, "Order 1,200 of bolt now, for 2,400", "No problems were found"},
		{[]Item{idle}, "Nothing needs ordering now", "the plan is expected to cost 0.00 in all."},
		{[]Item{unpriced, priced, idle}, "Order 2 of 3 items now, for 2,400 plus 1 item without a unit cost", "- 1,200 of bolt, for 2,400\n- 0.5 of a b\n"},
		{slices.Repeat([]Item{priced}, 32), "Order all 32 items now, for 76,800", "- and 22 more on the Orders sheet"},
		{[]Item{priced, failed("nut", "B4")}, "Order 1 of 2 items now, for 2,400; 1 has no plan", "To look at: 1 item on Attention; 1 error on Problems."},
		{[]Item{left}, "Nothing needs ordering now", "cost -500.00 in all. That cost is after a credit of 520.00 for stock left"},
		{[]Item{{Result: plan.Result{Model: plan.LotSizing}}}, "Nothing needs making now", ""},
		{[]Item{run}, "Make about 40 of hinge now", "keeps no safety stock"},
		{[]Item{target, run}, "Order both items now", "Over 2 to 3 periods"},
		{[]Item{target}, "Order 7 of pump now", "which is not money paid"},
		{[]Item{failed("nut", "B4")}, "Nothing could be planned", "- error: Items B4, item nut: Holding cost is -1. Enter 0 or more."},
	} {
		r := New(graft.New(nil))
		for _, it := range c.items {
			r.Add(it)
		}
		if r.Headline() != c.headline || !strings.Contains(r.Digest(), c.digest) {
			t.Errorf("got %q and\n%s\nwant %q and %q", r.Headline(), r.Digest(), c.headline, c.digest)
		}
	}
}

func TestExampleLeftAmongOwnItemsIsPointedOut(t *testing.T) {
	named := func(name, description string) Item {
		return Item{Result: plan.Result{Item: name, Status: plan.Optimal}, Description: description}
	}
	filter, gloves, own := named("Example filter", "Oil filter (made up)"), named("Example gloves", ""), named("Example of mine", "Bolt")
	for _, c := range []struct {
		items []Item
		want  []string
	}{
		{[]Item{filter, gloves}, nil},
		{[]Item{own}, nil},
		{[]Item{filter, own, own, gloves}, []string{"item Example filter: The template's", "item Example gloves: The template's"}},
		{[]Item{named("A-100", filter.Description)}, []string{"item A-100: This item has the Description"}},
	} {
		r := New(graft.New(nil))
		for _, it := range c.items {
			r.Add(it)
		}
		if got := r.Problems(); !slices.EqualFunc(got, c.want, strings.Contains) {
			t.Errorf("got %q, want %q", got, c.want)
		}
		if line, _ := r.concerns(); strings.Contains(line, "example") != (len(c.want) == 2) {
			t.Errorf("with %q, Summary says %q", c.want, line)
		}
	}
}

func TestPolicyByProfitIsOnlyForLevelsThatDependOnIt(t *testing.T) {
	for periods, want := range map[int]bool{2: false, 12: true} {
		f := result(t, planned(t, "kite", plan.MeanVariance, periods))
		says := records(t, f, "Summary")[0]["What to do"]
		if slices.Contains(f.GetSheetList(), tables.ByProfit) != want || strings.Contains(says, tables.ByProfit) != want {
			t.Errorf("over %d periods, the sheets are %q and Summary says %q", periods, f.GetSheetList(), says)
		}
	}
}

func TestItemViewAsksForF9WhereCalculationIsManual(t *testing.T) {
	for mode, want := range map[string]bool{"manual": true, "auto": false} {
		parts := opctest.Workbook("Items")
		parts.Insert(opctest.WorkbookPart, "</workbook>", `<calcPr calcMode="`+mode+`"/>`)
		original, err := opc.Open(parts.Zip(t))
		opctest.Must(t, err)
		r := New(graft.New(original))
		r.Add(planned(t, "bolt", plan.Robust, 2))
		var out bytes.Buffer
		opctest.Must(t, r.Write(&out, Source{}))
		if title := cells(t, opened(t, out.Bytes()), "Item view")[0][0]; strings.Contains(title, "F9") != want {
			t.Errorf("with %s calculation the title is %q", mode, title)
		}
	}
}

// written checks each workbook against Excel's limits.
func TestLongTextAndManySheetsStayWithinExcelsLimits(t *testing.T) {
	long := strings.Repeat("倉😀<", 20_000)
	wordy := planned(t, long, plan.Robust, 4)
	wordy.Description, wordy.Labels, wordy.Notes = long, []string{long}, []string{long}
	items := []Item{wordy, failed(long+"s", "B4")}
	for _, model := range models {
		items = append(items, slices.Repeat([]Item{planned(t, string(model), model, 6)}, 20)...)
	}
	if sheets := opened(t, written(t, 12, items...)).GetSheetList(); !slices.Contains(sheets, "Policy 80") {
		t.Errorf("the sheets are only %q", sheets)
	}
}
