package solver_test

import (
	"slices"
	"strings"
	"testing"

	"stockdrop/solver"
	"stockdrop/solver/plan"
)

// bolts sells 70 a week and takes two weeks to come.
func bolts() plan.Item {
	return plan.Item{
		Name: "A", PeriodsPerYear: 52, Forecast: []plan.Estimate{{Mean: 70, StdDev: plan.Some(8)}},
		HoldingCost: plan.Series{0.05}, ShortageCost: plan.Series{0.95}, OnHand: 200, LeadTime: 2,
	}
}

func wantNote(tb testing.TB, r plan.Result, words string) {
	tb.Helper()
	if !slices.ContainsFunc(r.Notes, func(note string) bool { return strings.Contains(note, words) }) {
		tb.Errorf("no note says %q: %q", words, r.Notes)
	}
}

func TestUnusableStockIsAsGoodAsNone(t *testing.T) {
	it := bolts()
	want := solved(t, it)
	it.OnHand, it.Unusable = 600, 400
	got := solved(t, it)
	near(t, "Order now", got.OrderNow, want.OrderNow, 0)
	near(t, "cost", got.Cost.Total, want.Cost.Total, 1e-9)
	wantNote(t, got, "400 is unusable")
	it.Unusable = 601
	wantFinding(t, solver.Solve(t.Context(), it), plan.Error, plan.FieldUnusable, "only 600")
}

func TestKeepAtLeastIsAFloorAndNoAddition(t *testing.T) {
	for name, change := range map[string]func(*plan.Item){
		"plain":      func(*plan.Item) {},
		"batches":    func(it *plan.Item) { it.OrderCost = plan.Series{30} },
		"packs":      func(it *plan.Item) { it.PackSize, it.MinimumOrder = 48, 96 },
		"lost sales": func(it *plan.Item) { it.Unmet = plan.Lost },
		"a target":   func(it *plan.Item) { it.ShortageCost, it.FillRateTarget = nil, plan.Some(0.98) },
		"reviews":    func(it *plan.Item) { it.Model, it.ReviewCost = plan.Review, plan.Series{10} },
		"a break": func(it *plan.Item) {
			it.UnitCost, it.PriceBreaks = plan.Series{10}, []plan.PriceBreak{{From: 300, UnitCost: 9.5}}
		},
		"a late delivery": func(it *plan.Item) { it.Deliveries = []plan.Delivery{{Quantity: 200, Due: 4.5}} },
	} {
		t.Run(name, func(t *testing.T) {
			it := bolts()
			change(&it)
			it.KeepAtLeast = 150
			kept := solved(t, it)
			if safety := kept.SafetyStock.Value; safety < 149 || safety > 200 || kept.OrderNow < 160 || len(kept.Findings) > 0 {
				t.Errorf("the safety stock is %v, Order now %v, and the findings are %v", safety, kept.OrderNow, kept.Findings)
			}
			for n, p := range kept.Policy[it.LeadTime:] {
				if p.ExpectedStock < 148 {
					t.Errorf("%v is left in period %d", p.ExpectedStock, n+1+it.LeadTime)
				}
			}
			wantNote(t, kept, "To keep at least 150 adds")
		})
	}
	it := bolts()
	free := solved(t, it)
	it.KeepAtLeast = free.SafetyStock.Value - 1
	near(t, "the cost of a floor that is kept anyway", solved(t, it).Cost.Total, free.Cost.Total, 1e-9)
}

func TestTheCostOfAFloorIsThatOfItsRule(t *testing.T) {
	it := bolts()
	it.KeepAtLeast = 150
	r := solved(t, it)
	it.KeepAtLeast, it.CurrentReorderPoint, it.CurrentOrderUpTo = 0, r.Policy[1].ReorderPoint, r.Policy[1].OrderUpTo
	near(t, "net cost", r.Cost.Net, rival(t, solved(t, it), plan.CurrentRule).NetCost, 1e-6)
}

func TestAFloorGivesWayToLimitsAndEnds(t *testing.T) {
	it := bolts()
	it.KeepAtLeast, it.StockLimit = 150, plan.Some(300)
	r := solved(t, it)
	near(t, "Order now", r.OrderNow, 100, 0)
	wantFinding(t, r, plan.Warning, plan.FieldKeepAtLeast, "the limit holds")

	it.StockLimit, it.FixedOrder = plan.Maybe{}, plan.Some(7)
	near(t, "My quantity", solved(t, it).OrderNow, 7, 0)

	it.FixedOrder, it.Periods = plan.Maybe{}, 10
	if r = solved(t, it); r.Policy[9].ExpectedStock > 50 {
		t.Errorf("%v is left at the end", r.Policy[9].ExpectedStock)
	}

	it.Periods, it.OnHand, it.Forecast, it.KeepAtLeast = 0, 1, []plan.Estimate{{}}, 20
	r = solved(t, it)
	if r.OrderNow != 19 || len(r.Findings) > 0 {
		t.Errorf("without demand, %v are ordered: %v", r.OrderNow, r.Findings)
	}
}

func TestAnItemThatIsNotStockedIsBoughtForItsOrders(t *testing.T) {
	for name, c := range map[string]struct {
		change func(*plan.Item)
		want   float64
	}{
		"no order":     {func(*plan.Item) {}, 0},
		"one in time":  {func(it *plan.Item) { it.CustomerOrders = []plan.Delivery{{Quantity: 30, Due: 2.5}} }, 30},
		"one far off":  {func(it *plan.Item) { it.CustomerOrders = []plan.Delivery{{Quantity: 30, Due: 8.5}} }, 0},
		"one overdue":  {func(it *plan.Item) { it.CustomerOrders, it.OnHand = []plan.Delivery{{Quantity: 30, Due: -1}}, 5 }, 25},
		"a dear order": {func(it *plan.Item) { it.Reserved, it.OrderCost, it.PackSize = 1, plan.Series{500}, 48 }, 48},
		"lost sales":   {func(it *plan.Item) { it.Reserved, it.Unmet, it.UnitCost = 3, plan.Lost, plan.Series{100} }, 3},
		"a target":     {func(it *plan.Item) { it.Reserved, it.ShortageCost, it.FillRateTarget = 3, nil, plan.Some(0.9) }, 3},
		"a break": {func(it *plan.Item) {
			it.Reserved, it.UnitCost, it.PriceBreaks = 3, plan.Series{10}, []plan.PriceBreak{{From: 100, UnitCost: 5}}
		}, 3},
	} {
		it := bolts()
		it.ToOrder, it.OnHand = true, 0
		c.change(&it)
		r := solved(t, it)
		if r.OrderNow != c.want || len(r.Findings) > 0 {
			t.Errorf("%s: Order now is %v, not %v; %v", name, r.OrderNow, c.want, r.Findings)
		}
	}
}
