package solver_test

import (
	"slices"
	"testing"

	"stockdrop/solver"
	"stockdrop/solver/plan"
)

func TestLowestFillRateHoldsAndTheTargetIsStillJustMet(t *testing.T) {
	for _, n := range []int{12, 200} { // the price of the latter is found on a sample
		items := shelf(n)
		items[0].UnitCost = plan.Series{900}
		terms := plan.Terms{FillRateTarget: plan.Some(0.9)}
		free, _ := solvedTogether(t, terms, items...)
		if !slices.ContainsFunc(free, func(r plan.Result) bool { return r.FillRate < 0.7 }) {
			t.Fatal("no item needs a floor")
		}
		for i := range items {
			items[i].LowestFillRate = plan.Some(0.8)
		}
		results, totals := solvedTogether(t, terms, items...)
		for i, r := range results {
			if e := items[i].Forecast[0]; r.FillRate < 0.8 && e.Mean >= e.StdDev.Value {
				t.Errorf("%s serves %v", r.Item, r.FillRate)
			}
		}
		rate, _ := served(items, results, false)
		near(t, "the fill rate", rate, 0.904, 0.004)
		near(t, "the rate reported", totals.Targets[0].FillRate, rate, 0.001)
	}
}

func TestLowestFillRateIsForItemsThatSellRegularly(t *testing.T) {
	for every, want := range map[int]bool{1: true, 2: true, 6: false} {
		it := plan.Item{UnitCost: plan.Series{500}, HoldingRate: plan.Some(0.25), ShortageCost: plan.Series{1}, LowestFillRate: plan.Some(0.8)}
		it.History = slices.Repeat(append(slices.Repeat([]plan.Maybe{plan.Some(0)}, every-1), plan.Some(4)), 24/every)
		if r := solved(t, it); (r.FillRate >= 0.8) != want {
			t.Errorf("with a sale in one month of %d it serves %v", every, r.FillRate)
		}
	}
}

func TestLowestFillRateSaysWhatStandsInItsWay(t *testing.T) {
	it := steady(10)
	it.LowestFillRate, it.StockLimit = plan.Some(0.8), plan.Some(5)
	wantFinding(t, solved(t, it), plan.Warning, plan.FieldLowestFillRate, "cannot be kept")
	it.LowestFillRate = plan.Some(1)
	wantFinding(t, solver.Solve(t.Context(), it), plan.Error, plan.FieldLowestFillRate, "below 100%")
}

func TestABlankFillRateCountsWarnsWhereUnitsHideValue(t *testing.T) {
	items := shelf(2)
	items[0].Forecast, items[0].UnitCost, items[1].Forecast, items[1].UnitCost = means(3), plan.Series{500}, means(300), plan.Series{1}
	terms := plan.Terms{FillRateTarget: plan.Some(0.95)}
	_, totals := solvedTogether(t, terms, items...)
	wantShared(t, totals, plan.FieldFillRateCounts, "", "of their value")
	terms.ByUnits = true
	if _, totals = solvedTogether(t, terms, items...); len(totals.Findings) > 0 {
		t.Errorf("needless findings: %+v", totals.Findings)
	}
}
