package backtest

import (
	"cmp"
	"reflect"
	"slices"
	"strings"
	"testing"

	"stockdrop/solver/internal/problem"
	"stockdrop/solver/plan"
)

func sold(values ...float64) []plan.Maybe {
	h := make([]plan.Maybe, len(values))
	for t, v := range values {
		h[t] = plan.Some(v)
	}
	return h
}

// item has a made-up history: 4 a period, and then four periods to replay.
func item() *plan.Item {
	return &plan.Item{
		Model: plan.Robust, PeriodsPerYear: 12, Unmet: plan.Backorder, BacktestPeriods: 4,
		History:     sold(4, 4, 4, 4, 3, 9, 2, 6),
		HoldingCost: plan.Series{1}, ShortageCost: plan.Series{10}, OrderCost: plan.Series{50},
	}
}

// planned stands in for the solver. It orders up to high at 4 or less in every period, for a problem whose periods are Order every long.
func planned(high float64) Solver {
	return func(it plan.Item) (plan.Result, *problem.Problem) {
		length := cmp.Or(it.OrderEvery, 1)
		p := &problem.Problem{
			Periods: it.Periods, OrderEvery: length, OnHand: it.OnHand, LeadTime: it.LeadTime, LeadFraction: it.LeadFraction,
			HoldingCost: plan.Series{length * it.HoldingCost.At(0)}, ShortageCost: plan.Series{length * it.ShortageCost.At(0)},
			OrderCost: it.OrderCost, ReviewCost: it.ReviewCost, UnitCost: it.UnitCost, UnitPrice: it.UnitPrice,
			Unmet: it.Unmet, BackorderShare: it.BackorderShare, FillRateTarget: it.FillRateTarget,
			MinimumOrder: it.MinimumOrder, PackSize: it.PackSize, MaximumOrder: it.MaximumOrder, StockLimit: it.StockLimit,
		}
		rule := plan.Period{Review: true, ReorderPoint: plan.Some(4), OrderUpTo: plan.Some(high)}
		return plan.Result{Status: plan.Optimal, Policy: slices.Repeat([]plan.Period{rule}, it.Periods)}, p
	}
}

// Each case replays demands of 3, 9, 2 and 6 under levels of 4 and 8, and lists the stock left after each period.
func TestReplayAgreesWithWorkingByHand(t *testing.T) {
	for name, c := range map[string]struct {
		change       func(*plan.Item)
		cost, served float64
	}{
		"backorders: 5 -4 6 0": {func(*plan.Item) {}, 2*50 + 11 + 40, 16},
		"review cost":          {func(it *plan.Item) { it.ReviewCost = plan.Series{7} }, 151 + 4*7, 16},
		"unpaid backorders": {func(it *plan.Item) {
			it.Unmet, it.UnitPrice = plan.BackorderUnpaid, plan.Series{3}
		}, 151 + 4*3, 16},
		"lost margin": {func(it *plan.Item) {
			it.Unmet, it.UnitPrice, it.UnitCost = plan.Lost, plan.Series{5}, plan.Series{3}
		}, 151 + 4*2, 16},
		"minimum order: 11 2 10 4": {func(it *plan.Item) { it.MinimumOrder = 10 }, 2*50 + 27, 20},
		"packs: 6 -3 10 4":         {func(it *plan.Item) { it.PackSize = 5 }, 2*50 + 20 + 30, 17},
		"lead time: (5) -4 -6 0":   {func(it *plan.Item) { it.LeadTime = 1 }, 50 + 100, 5 + 0 + 6},
		"lead time, lost: (5) -4 -2 2": {func(it *plan.Item) {
			it.LeadTime, it.Unmet = 1, plan.Lost
		}, 50 + 60 + 2, 5 + 0 + 6},
		"lead time, half wait: (5) -4 -4 2": {func(it *plan.Item) {
			it.LeadTime, it.BackorderShare = 1, plan.Some(0.5)
		}, 50 + 80 + 2, 5 + 0 + 6},
		"maximum order: 4 -2 -1 -4": {func(it *plan.Item) { it.MaximumOrder = plan.Some(3) }, 4*50 + 4 + 70, 3 + 7 + 1 + 2},
		"stock limit: 3 -3 4 0":     {func(it *plan.Item) { it.StockLimit = plan.Some(6) }, 4*50 + 7 + 30, 17},
		// Between arrivals come demands of (1.5) 6, 5.5 and 4. Stock starts at 6, and orders are placed at 3 and -1.
		"half a period of lead time: (4.5) -1.5 -2 3": {func(it *plan.Item) { it.LeadFraction = 0.5 }, 2*50 + 35 + 3, 4.5 + 3.5 + 4},
		// Demands of 12 and 8, from a stock of 8. Each cost counts for two periods.
		"every second period: -4 0": {func(it *plan.Item) { it.OrderEvery = 2 }, 50 + 80, 16},
		"a return: 5 -4 10 4":       {func(it *plan.Item) { it.History[6].Value = -2 }, 2*50 + 19 + 40, 14},
	} {
		it := item()
		c.change(it)
		got, warnings := Run(it, planned(8))
		if want := (plan.Replay{Cost: c.cost, Served: c.served}); len(warnings) > 0 || got.Plan != want {
			t.Errorf("%s: got %+v %v, want %+v", name, got, warnings, want)
		}
	}
}

func TestOnlyReviewsOrderAndCost(t *testing.T) {
	it := item()
	it.ReviewCost = plan.Series{7}
	got, _ := Run(it, func(earlier plan.Item) (plan.Result, *problem.Problem) {
		result, p := planned(15)(earlier)
		clear(result.Policy[1:])
		return result, p
	})
	if want := (plan.Replay{Cost: 7 + 50 + 12 + 3 + 1 + 5*10, Served: 15}); got.Plan != want {
		t.Errorf("got %+v, want %+v", got.Plan, want)
	}
}

func TestUsualRule(t *testing.T) {
	recent := summarise(sold(slices.Concat([]float64{900}, slices.Repeat([]float64{20, 30}, 12))...), 12) // deviation 5.108
	for name, c := range map[string]struct {
		item      problem.Problem
		low, high float64
	}{
		"from costs":    {problem.Problem{HoldingCost: plan.Series{1}, OrderCost: plan.Series{50}}, 32, 82},
		"lead time":     {problem.Problem{HoldingCost: plan.Series{1}, LeadTime: 3}, 114, 114},
		"from a target": {problem.Problem{HoldingCost: plan.Series{1}, FillRateTarget: plan.Some(0.99)}, 37, 37},
		"free holding":  {problem.Problem{OrderCost: plan.Series{50}, Periods: 10}, 44, 294},
	} {
		c.item.ShortageCost = plan.Series{9}
		if low, high := usualLevels(&c.item, recent); low != c.low || high != c.high {
			t.Errorf("%s: levels %v and %v, want %g and %g", name, low, high, c.low, c.high)
		}
	}
}

func TestThePlanSeesNothingOfTheReplayOrTheFuture(t *testing.T) {
	var seen []plan.Item
	for _, unseen := range []float64{0, 99} {
		it := item()
		it.History[4].Value, it.OnHand, it.Arriving = unseen, unseen, []float64{unseen}
		it.Forecast, it.HoldingCost = []plan.Estimate{{Mean: unseen}}, plan.Series{1, unseen}
		Run(it, func(earlier plan.Item) (plan.Result, *problem.Problem) {
			seen = append(seen, earlier)
			return planned(8)(earlier)
		})
	}
	if len(seen) != 2 || !reflect.DeepEqual(seen[0], seen[1]) || seen[0].Periods < 4 || seen[0].AfterLast != plan.Continues || seen[0].BacktestPeriods != 0 {
		t.Errorf("the solver was given %+v", seen)
	}
}

func TestEveryRuleMeetsTheSameTerms(t *testing.T) {
	it := item()
	it.LeadTime, it.ShortageCost, it.FillRateTarget = 1, nil, plan.Some(0.9)
	it.CurrentReorderPoint, it.CurrentOrderUpTo = plan.Some(4), plan.Some(8)
	got, _ := Run(it, func(earlier plan.Item) (plan.Result, *problem.Problem) {
		result, p := planned(8)(earlier)
		result.Used.ShortageCost = plan.Some(20)
		return result, p
	})
	same := plan.Replay{Cost: 50, Served: 11}                // the implied shortage cost is not charged
	usual := plan.Replay{Cost: 50 + 16 + 14 + 8, Served: 17} // levels of 8 and 28
	if want := (&plan.Backtest{Periods: 3, Demand: 17, Plan: same, Usual: usual, Current: &same}); !reflect.DeepEqual(got, want) {
		t.Errorf("got %+v, want %+v", got, want)
	}
}

func TestAnItemThatCannotBeBacktestedSaysWhy(t *testing.T) {
	failing := func(plan.Item) (plan.Result, *problem.Problem) {
		return plan.Result{Status: plan.Failed, Findings: []plan.Finding{plan.Say("too-fine", "The step is too fine.").Error("Raise it.")}}, nil
	}
	for says, change := range map[string]func(*plan.Item){
		"lot-sizing":             func(it *plan.Item) { it.Model = plan.LotSizing },
		"does not come from":     func(it *plan.Item) { it.History = nil },
		"to more than 4":         func(it *plan.Item) { it.LeadTime = 4 },
		"come before the last 6": func(it *plan.Item) { it.BacktestPeriods = 6 },
		"before the last 99":     func(it *plan.Item) { it.BacktestPeriods = 99 },
		"are blank":              func(it *plan.Item) { it.History[5] = plan.Maybe{} },
		"The step is too fine.":  func(*plan.Item) {},
	} {
		it := item()
		change(it)
		got, warnings := Run(it, failing)
		if got != nil || len(warnings) != 1 || warnings[0].Severity != plan.Warning || !strings.Contains(warnings[0].Error(), says) {
			t.Errorf("got %v and %v, want only a warning that says %q", got, warnings, says)
		}
	}
}
