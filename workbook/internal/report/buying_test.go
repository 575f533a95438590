package report

import (
	"slices"
	"strconv"
	"strings"
	"testing"

	"stockdrop/solver/plan"
	"stockdrop/workbook/internal/prose"
)

// steady returns an item that sells 30 a month, one a day, at a cost of 10, with a lead time of two months.
func steady(name string, onHand float64, deliveries ...plan.Delivery) plan.Item {
	return plan.Item{
		Name: name, OnHand: onHand, Deliveries: deliveries, LeadTime: 2, Forecast: []plan.Estimate{{Mean: 30, StdDev: plan.Some(3)}},
		UnitCost: plan.Series{10}, HoldingCost: plan.Series{0.2}, ShortageCost: plan.Series{4},
	}
}

func parsed(cell string) float64 {
	v, _ := strconv.ParseFloat(cell, 64) // a blank is 0
	return v
}

// says returns all the text of a sheet.
func says(rows [][]string) string { return strings.Join(slices.Concat(rows...), "\n") }

func wantText(t *testing.T, got string, parts ...string) {
	t.Helper()
	for _, part := range parts {
		if !strings.Contains(got, part) {
			t.Errorf("%q is not in\n%s", part, got)
		}
	}
}

// The order covers three months and a safety stock. Nearly all of the 500 expire first.
func TestWeeksOfCoverLeaveOutWhatWillExpire(t *testing.T) {
	it := steady("milk", 500)
	it.Batches = []plan.Batch{{Quantity: 500, Expires: newYear.Start + 58}}
	book, _, _ := shop(t, nil, plan.Terms{}, it)
	rows := records(t, opened(t, book), "Orders")
	if weeks := parsed(rows[len(rows)-1]["Weeks of cover"]); weeks < 13 || weeks > 15 {
		t.Errorf("%v weeks, in %v", weeks, rows)
	}
}

func TestAttentionRanksByMoneyAndNamesTheOpenOrder(t *testing.T) {
	unsold, broken := steady("unsold", 5), steady("broken", 0)
	unsold.Forecast[0], broken.HoldingCost = plan.Estimate{StdDev: plan.Some(0)}, plan.Series{-1}
	book, r, _ := shop(t, nil, plan.Terms{},
		steady("fine", 80), unsold, broken,
		steady("short", 10, plan.Delivery{Quantity: 10, Due: 1}),
		steady("late", 45, plan.Delivery{Quantity: 40, Due: -1}),
		steady("glut", 1000, plan.Delivery{Quantity: 50, Due: 0.5}, plan.Delivery{Quantity: 70, Due: 1}),
	)
	f := opened(t, book)
	rows := records(t, f, "Attention")
	var order []string
	for _, row := range rows {
		order = append(order, row["Item"]+": "+row["Matter"])
	}
	if want := []string{"glut: excess", "short: runs out", "late: late delivery", "broken: no plan", "unsold: dead stock"}; !slices.Equal(order, want) {
		t.Fatalf("got %q, want %q", order, want)
	}
	wantText(t, rows[0]["What to do"], "Cancel or put off order PO-2 (70, due 1 Feb 2027) and order PO-1 (50, due 16 Jan 2027).")
	wantCells(t, rows[1], map[string]string{
		"At stake":   "400",
		"What to do": "Stock ends on 11 Jan 2027, and about 40 will be short before a new order can arrive on 1 Mar 2027. Hurry order PO-1 (10, due 1 Feb 2027).",
	})
	wantCells(t, rows[2], map[string]string{
		"At stake":   digits(10 * (3*30 - 45 - parsed(records(t, f, "Summary")[4]["Order now"]))), // until next month's order arrives
		"What to do": "Chase order PO-1 (40, due 1 Dec 2026). The plan counts on it; without it, stock ends on 15 Feb 2027.",
	})
	wantCells(t, rows[4], map[string]string{"At stake": "1"})
	wantCells(t, records(t, f, "Inputs")[5], map[string]string{"Open orders": "120", "Lead time in days": "59"})
	wantText(t, r.Digest(), "- short (made-up part): runs out, 400.00 at stake.")

	for cell, want := range map[string]string{"A1": "Orders", "A3": "Attention"} {
		if _, target, _ := f.GetCellHyperLink("Summary", cell); !strings.Contains(target, want) {
			t.Errorf("Summary %s links to %q, want %s", cell, target, want)
		}
	}
}

func TestAttentionFindsWhatNoFlagShows(t *testing.T) {
	ended, dear := steady("ended", 0, plan.Delivery{Quantity: 500}), steady("dear", 2)
	ended.Discontinued = true
	dear.Forecast, dear.UnitCost, dear.HoldingCost = []plan.Estimate{{Mean: 1}}, plan.Series{5000}, plan.Series{100}
	items := []plan.Item{ended, dear, steady("a", 80), steady("b", 80)}
	for i := range items {
		items[i].ShortageCost = nil
	}
	book, _, _ := shop(t, nil, plan.Terms{FillRateTarget: plan.Some(0.95)}, items...)
	actions := map[string]string{}
	for _, row := range records(t, opened(t, book), "Attention") {
		actions[row["Item"]] = row["What to do"]
	}
	wantText(t, actions["ended"], "Cut order PO-1 (500, due 1 Jan 2027) by 140")
	wantText(t, actions["dear"], "give it a Fill rate target of its own")
	if len(actions) != 2 {
		t.Errorf("Attention has %q", actions)
	}
}

func TestASheetWithNothingToSayIsLeftOut(t *testing.T) {
	book, _, _ := shop(t, nil, plan.Terms{}, steady("fine", 120))
	for _, name := range opened(t, book).GetSheetList() {
		if slices.Contains([]string{"Orders", "Attention", "Problems", "Overview", "Changes", "Totals", "Reading"}, name) {
			t.Errorf("one item that needs nothing has a sheet %s", name)
		}
	}
}

func TestOrdersAndOverviewAddUp(t *testing.T) {
	var items []plan.Item
	stock := 0.0
	for i := range 12 {
		items = append(items, stocked(i, 12))
		items[i].Sensitivity, stock = false, stock+items[i].OnHand*items[i].UnitCost[0]
	}
	terms := plan.Terms{Budget: plan.Some(1500), FillRateTarget: plan.Some(0.9), Suppliers: []plan.SupplierTerms{{Name: "Acme", OrderCost: 20}}}
	book, r, totals := shop(t, nil, terms, items...)
	f := opened(t, book)

	spent, sums, stated := 0.0, map[string]float64{}, map[string]float64{}
	var suppliers []string
	for _, row := range records(t, f, "Orders") {
		spent += parsed(row["Value"])
		sums[row["Supplier"]] += parsed(row["Value"])
		stated[row["Supplier"]] += parsed(row["Supplier total"])
		suppliers = append(suppliers, row["Supplier"])
		if row["Why"] == string(plan.Cut) {
			wantText(t, row["Working"], "to fit the Budget")
		}
	}
	if !slices.IsSorted(suppliers) || len(sums) < 2 || !agree(digits(spent), digits(totals.Budget.Spent)) {
		t.Errorf("the orders of %q come to %v, want %v", suppliers, spent, totals.Budget.Spent)
	}
	for supplier, sum := range sums {
		if !agree(digits(stated[supplier]), digits(sum)) {
			t.Errorf("the total of %s is %v, and its rows come to %v", supplier, stated[supplier], sum)
		}
		wantText(t, r.Digest(), "To order now from "+supplier+", for "+prose.Money(sum)+":")
	}

	page := cells(t, f, "Overview")
	tiles := map[string]string{"Item": "Overview"}
	for k, label := range page[2][:viewColumns] {
		tiles[label] = page[3][k]
	}
	wantCells(t, tiles, map[string]string{"Spend now": digits(spent), "Stock today": digits(stock)})
	wantText(t, says(page), "on 1 Jan 2027", "The Budget of 1,500 cuts", "A Budget 10% higher would buy "+prose.Money(totals.Budget.MoreSpends),
		"implies a shortage cost of", "% of value", "This plan", "Today's rule", "Northern", "Pumps", "A: first 80% of use")
	if !slices.ContainsFunc(page, func(row []string) bool { return len(row) > 6 && parsed(row[6]) > 0.977 && parsed(row[6]) < 0.983 }) {
		t.Error("Overview does not say what 98% would take")
	}
	wantText(t, says(cells(t, f, "Totals")), "When to order", "Purchase order costs", "Status")
}
