package solver

import (
	"math"
	"testing"

	"stockdrop/solver/internal/problem"
	"stockdrop/solver/internal/replenish"
	"stockdrop/solver/plan"
)

func ready(it *plan.Item) (*prepared, []plan.Finding) { return readyUnder(it, problem.Prices{}) }

func plannerFor(tb testing.TB, it plan.Item) *replenish.Planner {
	tb.Helper()
	p, findings := ready(&it)
	if p == nil {
		tb.Fatal(findings)
	}
	planner, err := replenish.NewPlanner(&p.Problem)
	if err != nil {
		tb.Fatal(err)
	}
	return planner
}

func atShortageCost(cost float64) replenish.Options {
	return replenish.Options{Prices: problem.Prices{Shortage: plan.Some(cost)}}
}

func monthlyItem() plan.Item {
	return plan.Item{
		Forecast: []plan.Estimate{{Mean: 40, StdDev: plan.Some(15)}}, LeadTime: 1, OnHand: 50,
		HoldingCost: plan.Series{0.2}, ShortageCost: plan.Series{4}, OrderCost: plan.Series{20}, UnitCost: plan.Series{10},
	}
}

func TestPlannerAgreesWithSolve(t *testing.T) {
	for _, ending := range []plan.Ending{plan.Ends, plan.Continues} {
		it := monthlyItem()
		it.AfterLast, it.MinimumOrder, it.CurrentReorderPoint, it.CurrentOrderUpTo = ending, 12, plan.Some(60), plan.Some(300)
		planner, o := plannerFor(t, it), atShortageCost(7)
		best, err := planner.Best(t.Context(), o)
		current, ok, _ := planner.Current(t.Context(), o)
		orders, _ := planner.FirstOrders(t.Context(), o, 700)
		if err != nil || !ok || len(orders) != 690 || orders[1].Quantity != 12 {
			t.Fatal(err, ok, len(orders))
		}
		same := func(name string, got, want float64) {
			if !(math.Abs(got-want) <= 1e-4) {
				t.Errorf("%s: %s is %v, want %v", ending, name, got, want)
			}
		}
		it.ShortageCost = plan.Series{7}
		r := Solve(t.Context(), it)
		same("Order now", best.OrderNow, r.OrderNow)
		same("fill rate", best.Served/best.Demand, r.FillRate)
		same("running cost", best.RunningCost, r.Cost.Holding+r.Cost.Ordering)
		same("saving", current.Objective-best.Objective, r.Alternatives[0].Objective-r.Cost.Objective)
		for _, order := range []replenish.FirstOrder{orders[0], orders[1], orders[689]} {
			it.FixedOrder = plan.Some(order.Quantity)
			fixed := Solve(t.Context(), it)
			same("spend", order.Spend, fixed.OrderValue.Value)
			same("Objective of a first order", order.Objective, fixed.Cost.Objective)
			same("its loss to today's rule", current.Objective-order.Objective, fixed.Alternatives[0].Objective-fixed.Cost.Objective)
		}
	}
}

func BenchmarkPlannerBest(b *testing.B) {
	planner := plannerFor(b, monthlyItem())
	for cost := 1.0; b.Loop(); cost = 1 + math.Mod(cost, 17.3) {
		if _, err := planner.Best(b.Context(), atShortageCost(4+cost)); err != nil {
			b.Fatal(err)
		}
	}
}
