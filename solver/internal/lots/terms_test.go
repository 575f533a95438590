package lots_test

import (
	"reflect"
	"slices"
	"strings"
	"testing"

	"stockdrop/solver"
	"stockdrop/solver/plan"
)

func bracket() plan.Item {
	return plan.Item{
		Model: plan.LotSizing, Periods: 6, Forecast: []plan.Estimate{{Mean: 10, StdDev: plan.Some(2)}}, OnHand: 20,
		OrderCost: plan.Series{25}, UnitCost: plan.Series{3}, HoldingCost: plan.Series{1}, ShortageCost: plan.Series{20},
		UncertaintySize: plan.Some(1),
	}
}

func TestAPartOfAPeriodOfLeadTimeRoundsUp(t *testing.T) {
	it := bracket()
	it.LeadTime = 2
	want := solver.Solve(t.Context(), it)
	it.LeadTime, it.LeadFraction = 1, 0.25
	got := solver.Solve(t.Context(), it)
	if !reflect.DeepEqual(got.Policy, want.Policy) || got.Cost != want.Cost || got.ArrivesIn != 3 {
		t.Errorf("got %+v, want %+v", got, want)
	}
	if !strings.Contains(strings.Join(got.Notes, " "), "1.25 is rounded up to 2") {
		t.Errorf("notes: %q", got.Notes)
	}
	it.Periods = 2
	if r := solver.Solve(t.Context(), it); r.Status != plan.Failed || r.Findings[0].Field != plan.FieldLeadTime {
		t.Errorf("with no period left to supply: %s, %v", r.Status, r.Findings)
	}
}

func TestTermsWithNoPlaceGetAWarningAndChangeNothing(t *testing.T) {
	want := solver.Solve(t.Context(), bracket())
	for field, change := range map[plan.Field]func(*plan.Item){
		plan.FieldLeadTimeStdDev: func(it *plan.Item) { it.LeadTimeStdDev = 0.5 },
		plan.FieldAfterLast:      func(it *plan.Item) { it.AfterLast = plan.Continues },
		plan.FieldMaximumOrder:   func(it *plan.Item) { it.MaximumOrder = plan.Some(5) },
		plan.FieldStockLimit:     func(it *plan.Item) { it.StockLimit = plan.Some(25) },
		plan.FieldShelfLife:      func(it *plan.Item) { it.ShelfLife = 1 },
		plan.FieldPriceBreaks:    func(it *plan.Item) { it.PriceBreaks = []plan.PriceBreak{{From: 5, UnitCost: 2}} },
	} {
		it := bracket()
		change(&it)
		got := solver.Solve(t.Context(), it)
		if len(got.Findings) != 1 || got.Findings[0].Field != field || got.Cost != want.Cost {
			t.Errorf("%s: cost %+v, findings %v", field, got.Cost, got.Findings)
		}
	}
}

func TestADiscontinuedItemMakesNothing(t *testing.T) {
	for _, unmet := range []plan.Unmet{plan.Backorder, plan.Lost, plan.NotAllowed} {
		it := bracket()
		it.Unmet, it.Discontinued = unmet, true
		r := solver.Solve(t.Context(), it)
		if r.Status == plan.Failed || slices.ContainsFunc(r.Policy, func(p plan.Period) bool { return p.ExpectedOrder > 0 }) {
			t.Errorf("%s: %s, %v, %+v", unmet, r.Status, r.Findings, r.Policy)
		}
	}
}
