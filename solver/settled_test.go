package solver_test

import (
	"slices"
	"testing"
	"time"

	"stockdrop/solver/plan"
)

// inEachModel returns one plain item for each model.
func inEachModel() (items []plan.Item) {
	for _, model := range []plan.Model{plan.Robust, plan.Review, plan.LotSizing, plan.MeanVariance} {
		it := steady(20)
		it.Model, it.Periods, it.UnitCost, it.OnHand = model, 4, plan.Series{3}, 5
		if model == plan.MeanVariance {
			it.OrderCost, it.UnitPrice, it.RiskAversion = nil, plan.Series{8}, plan.Some(0.001)
		}
		items = append(items, it)
	}
	return items
}

func withMine(tb testing.TB, it plan.Item, units float64) plan.Result {
	tb.Helper()
	it.FixedOrder = plan.Some(units)
	results, _ := solvedTogether(tb, plan.Terms{}, it)
	r := results[0]
	if r.OrderNow != units || r.Why != plan.Mine || r.Change == nil {
		tb.Fatalf("%s: with %v of mine, the order is %v (%s), and the change %+v", it.Model, units, r.OrderNow, r.Why, r.Change)
	}
	return r
}

func TestASettledOrderStandsInEveryModelAndSaysWhatItCosts(t *testing.T) {
	for _, it := range inEachModel() {
		free := solved(t, it)
		same := withMine(t, it, free.OrderNow)
		near(t, "the cost of no change", same.Change.Cost, 0, 1e-9)
		near(t, "the net cost with no change", same.Cost.Net, free.Cost.Net, 1e-3*free.Cost.Total)
		for _, units := range []float64{0, 7.5, 300} {
			r := withMine(t, it, units)
			near(t, "the order suggested", r.Change.Suggested, free.OrderNow, 0)
			near(t, "the value", r.OrderValue.Value, 3*units, 1e-9)
			if r.Change.Cost <= 0 || r.Cost.Purchase < 3*units || len(r.Findings) > 0 {
				t.Errorf("%s: %v of mine cost %v more, with purchases of %v and %v", it.Model, units, r.Change.Cost, r.Cost.Purchase, r.Findings)
			}
		}
	}
}

func TestASettledOrderLeavesTheLaterLevelsOfATargetAlone(t *testing.T) {
	it := steady(20)
	it.ShortageCost, it.FillRateTarget, it.OrderEvery = nil, plan.Some(0.97), 0.5
	free, none := solved(t, it), withMine(t, it, 0)
	if none.Policy[5].OrderUpTo != free.Policy[5].OrderUpTo || none.Used.ShortageCost != free.Used.ShortageCost || none.Change.Cost <= 0 {
		t.Errorf("with no order: %+v at %v, for %+v; else %+v at %v", none.Policy[5], none.Used.ShortageCost, none.Change, free.Policy[5], free.Used.ShortageCost)
	}
}

func TestASettledOrderThatBreaksATermIsKeptWithAWarning(t *testing.T) {
	friday := plan.Calendar{Start: plan.DateOf(time.Date(2027, 1, 1, 0, 0, 0, 0, time.UTC)), Months: 1}
	for words, change := range map[string]func(*plan.Item){
		"packs of 12":         func(it *plan.Item) { it.PackSize = 12 },
		"Minimum order is 60": func(it *plan.Item) { it.MinimumOrder = 60 },
		"Maximum order is 40": func(it *plan.Item) { it.MaximumOrder = plan.Some(40) },
		"Stock limit is 50":   func(it *plan.Item) { it.StockLimit = plan.Some(50) },
		"Shelf life":          func(it *plan.Item) { it.ShelfLife = 1 },
		"no longer bought":    func(it *plan.Item) { it.Discontinued = true },
		"no order is taken":   func(it *plan.Item) { it.Calendar, it.OrderDays = friday, []time.Weekday{time.Monday} },
	} {
		for _, it := range inEachModel() {
			change(&it)
			wantFinding(t, withMine(t, it, 50), plan.Warning, plan.FieldFixedOrder, words)
			if slices.ContainsFunc(withMine(t, it, 0).Findings, func(f plan.Finding) bool { return f.Field == plan.FieldFixedOrder }) {
				t.Errorf("%s: an order of nothing is said to break %q", it.Model, words)
			}
		}
	}
}

func TestALastOrderOfADiscontinuedItemTakesItsLeadTime(t *testing.T) {
	it := steady(20)
	it.Discontinued, it.LeadTime = true, 2
	if r := withMine(t, it, 50); r.ArrivesIn != 3 || r.Policy[1].ExpectedOrder != 0 {
		t.Errorf("it arrives in period %d, and the next order is %v", r.ArrivesIn, r.Policy[1].ExpectedOrder)
	}
}

func TestASettledRunThatIsTooSmallLeavesTheRestToTheNext(t *testing.T) {
	it := inEachModel()[2]
	it.Unmet, it.ShortageCost = plan.NotAllowed, nil
	r := withMine(t, it, 10)
	wantFinding(t, r, plan.Warning, plan.FieldFixedOrder, "5 will have to wait")
	near(t, "the stock after period 1", r.Policy[0].ExpectedStock, -5, 1e-9)
	near(t, "the purchases", r.Cost.Purchase, 3*(4*20-5), 1e-9)
}

// twins returns two like items of one supplier, each of which would order about 40 at 10.
func twins() []plan.Item {
	it := steady(20)
	it.Supplier, it.UnitCost = "Acme", plan.Series{10}
	return []plan.Item{it, it}
}

func TestOtherItemsShareWhatASettledOrderLeavesOfTheBudget(t *testing.T) {
	terms, items := plan.Terms{Budget: plan.Some(700)}, twins()
	before, _ := solvedTogether(t, terms, items...)
	for _, units := range []float64{45, 10, 0} {
		items[0].FixedOrder = plan.Some(units)
		after, totals := solvedTogether(t, terms, items...)
		near(t, "my order", after[0].OrderNow, units, 0)
		near(t, "the order suggested", after[0].Change.Suggested, before[0].OrderNow, 0)
		near(t, "the other order", after[1].OrderNow, min(70-units, solved(t, items[1]).OrderNow), 0)
		near(t, "the cost to the item", after[0].Change.Cost, after[0].Cost.Objective-before[0].Cost.Objective, 1e-6)
		near(t, "the cost to the other", totals.ChangesCostOthers, after[1].Cost.Objective-before[1].Cost.Objective, 1e-6)
	}
	for _, it := range append(inEachModel(), plan.Item{Discontinued: true, UnitCost: plan.Series{3}}) {
		it.FixedOrder = plan.Some(300)
		after, totals := solvedTogether(t, terms, it, items[1])
		if after[0].OrderNow != 300 || after[1].OrderNow != 0 || len(totals.Findings) != 1 {
			t.Errorf("%s: beyond the budget the orders are %v and %v, with %v", it.Model, after[0].OrderNow, after[1].OrderNow, totals.Findings)
		}
	}
}

func TestOtherItemsMakeUpWhatASettledOrderLacksOfTheMinimum(t *testing.T) {
	terms, items := plan.Terms{Suppliers: []plan.SupplierTerms{{Name: "Acme", MinimumValue: 900}}}, twins()
	items[0].FixedOrder = plan.Some(15)
	after, _ := solvedTogether(t, terms, items...)
	if after[0].OrderNow != 15 || after[1].OrderNow < 75 || after[1].Why != plan.TopUp {
		t.Errorf("the orders are %v and %v (%s)", after[0].OrderNow, after[1].OrderNow, after[1].Why)
	}
	items[1].FixedOrder = plan.Some(20)
	after, totals := solvedTogether(t, terms, items...)
	if after[0].OrderNow != 15 || after[1].OrderNow != 20 || len(totals.Findings) != 1 {
		t.Errorf("below the minimum the orders are %v and %v, with %v", after[0].OrderNow, after[1].OrderNow, totals.Findings)
	}
}

func TestDroppingASuppliersOnlyLineSavesItsOrderCostOnce(t *testing.T) {
	terms, it := plan.Terms{Suppliers: []plan.SupplierTerms{{Name: "Acme", OrderCost: 25}}}, twins()[0]
	before, was := solvedTogether(t, terms, it)
	it.FixedOrder = plan.Some(0)
	after, is := solvedTogether(t, terms, it)
	want := after[0].Cost.Net + is.Suppliers[0].ExpectedCost - before[0].Cost.Net - was.Suppliers[0].ExpectedCost
	near(t, "the cost of the change", after[0].Change.Cost+is.ChangesCostOthers, want, 1)
}

func TestASettledOrderMovesNoOtherThroughAnOverallTarget(t *testing.T) {
	terms, items := plan.Terms{FillRateTarget: plan.Some(0.95)}, shelf(6)
	before, _ := solvedTogether(t, terms, items...)
	items[2].FixedOrder = plan.Some(0)
	after, _ := solvedTogether(t, terms, items...)
	near(t, "the order suggested", after[2].Change.Suggested, before[2].OrderNow, 0)
	for i := range items {
		if i != 2 {
			near(t, items[i].Name, after[i].OrderNow, before[i].OrderNow, 0)
		}
	}
}
