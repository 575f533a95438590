package meanvar_test

import (
	"context"
	"encoding/json"
	"fmt"
	"math"
	"reflect"
	"slices"
	"testing"

	"stockdrop/solver"
	"stockdrop/solver/plan"
)

func TestMeanAndVarianceFallAsAversionRises(t *testing.T) {
	items := []plan.Item{normalSeason(6, 40, 0.003)}
	for seed := range 20 {
		r := seeded(seed)
		items = append(items, awkward(r, wholeSeason(r, 4, 5, 15)))
	}
	for i, it := range items {
		r := solve(t, it)
		rows := frontierOf(r)
		if len(rows) < 8 || rows[0].Value != 0 {
			t.Fatalf("%d: the frontier is %v", i, rows)
		}
		for k, v := range rows[1:] {
			if last := rows[k]; v.Value <= last.Value || v.NetCost.Value < last.NetCost.Value-1e-8 || v.StdDev.Value > last.StdDev.Value+1e-8 {
				t.Errorf("%d: %+v follows %+v", i, v, last)
			}
		}
		wantNear(t, "the plan's own row", ownRow(r).Objective, r.Cost.Objective, 1e-6)
	}
}

func TestFrontierAgreesWithSolvingEachAversion(t *testing.T) {
	it := normalSeason(4, 30, 0)
	last := solve(t, it)
	for _, v := range frontierOf(last)[1:] {
		it.RiskAversion = plan.Some(v.Value)
		r := solve(t, it)
		wantNear(t, fmt.Sprint("Objective at ", v.Value), v.Objective, r.Cost.Objective, 2e-3*math.Abs(v.Objective))
		if r.Cost.Net < last.Cost.Net-1e-6 || r.Cost.StdDev.Value > last.Cost.StdDev.Value+1e-6 {
			t.Errorf("at %v, %+v follows %+v", v.Value, r.Cost, last.Cost)
		}
		last = r
	}
}

func TestProfitToGiveUpIsSpent(t *testing.T) {
	it := normalSeason(6, 40, 0)
	bold := solve(t, it)
	it.RiskAversion, it.ProfitToGiveUp = plan.Maybe{}, plan.Some(0.02)
	r := solve(t, it)
	wantNear(t, "the share given up", 1-r.Cost.Net/bold.Cost.Net, 0.0195, 0.0005)
	it.RiskAversion, it.ProfitToGiveUp = r.Used.RiskAversion, plan.Maybe{}
	wantNear(t, "Std dev at the implied aversion", solve(t, it).Cost.StdDev.Value, r.Cost.StdDev.Value, 0.02*r.Cost.StdDev.Value)
	if r.Status != plan.Optimal || r.Cost.StdDev.Value > 0.8*bold.Cost.StdDev.Value {
		t.Errorf("%s, with a deviation of %v against %v", r.Status, r.Cost.StdDev.Value, bold.Cost.StdDev.Value)
	}
}

// TestScale solves one season in other units of stock and of money.
func TestScale(t *testing.T) {
	base := wholeSeason(seeded(7), 3, 4, 15)
	base.RiskAversion = plan.Some(0.02)
	want := solve(t, base)
	for _, c := range []struct{ units, money float64 }{{0.01, 1}, {0.5, 1e6}, {1e6, 1}, {1e3, 1e-4}} {
		it := base
		it.OnHand *= c.units
		it.UnitPrice, it.UnitCost, it.HoldingCost = plan.Series{base.UnitPrice[0] * c.money}, plan.Series{base.UnitCost[0] * c.money}, plan.Series{c.money}
		it.SalvageValue.Value *= c.money
		it.RiskAversion.Value /= c.units * c.money
		it.UnitStep, it.Scenarios = c.units, nil
		for _, scenarios := range base.Scenarios {
			scenarios = slices.Clone(scenarios)
			for k := range scenarios {
				scenarios[k].Demand *= c.units
			}
			it.Scenarios = append(it.Scenarios, scenarios)
		}
		got := solve(t, it)
		wantNear(t, fmt.Sprint("Objective at ", c), got.Cost.Objective/c.units/c.money, want.Cost.Objective, 1e-4*math.Abs(want.Cost.Objective))
		wantNear(t, fmt.Sprint("Order now at ", c), got.OrderNow/c.units, want.OrderNow, 1e-9)
	}
}

func TestMillionsGetAStepAndAnExactFirstOrder(t *testing.T) {
	small, it := solve(t, normalSeason(3, 100, 0.002)), normalSeason(3, 1e6, 0.002/1e4)
	it.OnHand = 123_456
	r := solve(t, it)
	if r.Used.UnitStep.Value < 1000 || r.Status != plan.Optimal {
		t.Errorf("%s at a step of %v", r.Status, r.Used.UnitStep.Value)
	}
	wantNear(t, "Order now", r.OrderNow, r.Policy[0].OrderUpTo.Value-it.OnHand, 1e-6)
	wantNear(t, "Objective", r.Cost.Objective+6*it.OnHand, 1e4*small.Cost.Objective, 5e3)
}

func TestStockThatCanNeverSell(t *testing.T) {
	it := wholeSeason(seeded(2), 3, 3, 9)
	it.OnHand = 1e6
	r := solve(t, it)
	want := everyPolicy(it, 0, it.OnHand, saleableOrders(it))[0]
	wantNear(t, "Net cost", r.Cost.Net, -want.mean, 1e-6)
	wantNear(t, "Std dev", r.Cost.StdDev.Value, math.Sqrt(want.variance()), 1e-3)
	if r.Used.UnitStep.Value != 1 || r.Flag != plan.Overstocked {
		t.Errorf("step %v, flag %q", r.Used.UnitStep.Value, r.Flag)
	}
}

func TestCurrentRuleIsCosted(t *testing.T) {
	it := awkward(seeded(4), wholeSeason(seeded(4), 3, 4, 15))
	it.Arriving, it.Reviews = []float64{0, 0, 2}, nil
	it.CurrentReorderPoint, it.CurrentOrderUpTo = plan.Some(6), plan.Some(30)
	want := everyPolicy(it, 0, it.OnHand, func(t int, stock float64) []float64 {
		if t < 2 {
			stock += 2
		}
		if stock <= 6 {
			return []float64{30 - stock}
		}
		return []float64{0}
	})[0]
	got := solve(t, it).Alternatives[1]
	if got.Kind != plan.CurrentRule {
		t.Fatalf("the second alternative is %q", got.Kind)
	}
	wantNear(t, "Objective", got.Objective, want.objective(it.RiskAversion.Value), 1e-8)
}

func TestNoInputIsDroppedInSilence(t *testing.T) {
	for _, c := range []struct {
		field  plan.Field
		says   string
		change func(*plan.Item)
	}{
		{plan.FieldRiskAversion, "Neither", func(it *plan.Item) { it.RiskAversion = plan.Maybe{} }},
		{plan.FieldProfitToGiveUp, "Both", func(it *plan.Item) { it.ProfitToGiveUp = plan.Some(0.02) }},
		{plan.FieldOrderCost, "not used", func(it *plan.Item) { it.OrderCost = plan.Series{5} }},
		{plan.FieldLeadTime, "not used", func(it *plan.Item) { it.LeadTime = 1 }},
		{plan.FieldLeadTime, "not used", func(it *plan.Item) { it.LeadFraction = 0.5 }},
		{plan.FieldLeadTimeStdDev, "not used", func(it *plan.Item) { it.LeadTimeStdDev = 0.5 }},
		{plan.FieldAfterLast, "not used", func(it *plan.Item) { it.AfterLast = plan.Continues }},
		{plan.FieldPriceBreaks, "not used", func(it *plan.Item) { it.PriceBreaks = []plan.PriceBreak{{From: 5, UnitCost: 2}} }},
		{plan.FieldMaximumOrder, "no order fits", func(it *plan.Item) { it.UnitStep, it.MaximumOrder = 2, plan.Some(1) }},
		{plan.FieldFillRateTarget, "not used", func(it *plan.Item) { it.FillRateTarget = plan.Some(0.9) }},
		{plan.FieldUncertainty, "not used", func(it *plan.Item) { it.Uncertainty = plan.Box }},
		{plan.FieldBackorderShare, "not used", func(it *plan.Item) { it.BackorderShare = plan.Some(0.5) }},
		{plan.FieldUnmet, "as lost", func(it *plan.Item) { it.Unmet = plan.Backorder }},
		{plan.FieldOnHand, "no backlog", func(it *plan.Item) { it.OnHand = -3 }},
		{plan.FieldUnitPrice, "no sale makes a profit", func(it *plan.Item) { it.UnitPrice = nil }},
		{plan.FieldSalvageValue, "never sold", func(it *plan.Item) { it.SalvageValue = plan.Some(9) }},
		{plan.FieldCurrentOrderUpTo, "only one", func(it *plan.Item) { it.CurrentReorderPoint = plan.Some(3) }},
		{plan.FieldCurrentOrderUpTo, "too far", func(it *plan.Item) { it.CurrentReorderPoint, it.CurrentOrderUpTo = plan.Some(3), plan.Some(1e12) }},
		{plan.FieldUnitStep, "too fine", func(it *plan.Item) { it.Periods, it.UnitStep = 1, 1e-9 }},
	} {
		it := wholeSeason(seeded(1), 2, 3, 9)
		it.RiskAversion = plan.Some(0.0005)
		if r := solve(t, it); len(r.Findings) > 0 {
			t.Fatalf("the plain item has findings: %v", r.Findings)
		}
		c.change(&it)
		if r := solve(t, it); !warns(r, c.field, c.says) || len(frontierOf(r)) == 0 {
			t.Errorf("no warning about %s that says %q, or no frontier: %v", c.field, c.says, r.Findings)
		}
	}
}

func TestExtremesGiveSoundNumbers(t *testing.T) {
	for name, change := range map[string]func(*plan.Item){
		"no demand":      func(it *plan.Item) { it.Forecast = []plan.Estimate{{}} },
		"certain demand": func(it *plan.Item) { it.Forecast[0].StdDev = plan.Some(0) },
		"slow mover":     func(it *plan.Item) { it.Forecast, it.Distribution = []plan.Estimate{{Mean: 0.05}}, plan.Auto },
		"history": func(it *plan.Item) {
			it.Forecast, it.History = nil, slices.Repeat([]plan.Maybe{plan.Some(3), plan.Some(6)}, 6)
		},
		"slight aversion": func(it *plan.Item) { it.RiskAversion = plan.Some(1e-300) },
		"vast aversion":   func(it *plan.Item) { it.RiskAversion = plan.Some(1e15) },
		"free": func(it *plan.Item) {
			it.UnitPrice, it.UnitCost, it.HoldingCost, it.SalvageValue = nil, nil, plan.Series{0}, plan.Maybe{}
		},
		"costs only":     func(it *plan.Item) { it.UnitPrice, it.ShortageCost = nil, plan.Series{20} },
		"dear shortage":  func(it *plan.Item) { it.ShortageCost = plan.Series{1e9} },
		"never ordering": func(it *plan.Item) { it.OnHand, it.Reviews = 20.4, slices.Repeat([]plan.Choice{plan.Forbidden}, 3) },
		"half packs":     func(it *plan.Item) { it.PackSize = 2.5 },
		"tight limits": func(it *plan.Item) {
			it.MaximumOrder, it.StockLimit, it.PackSize, it.OnHand = plan.Some(6), plan.Some(9), 3, 12.5
		},
		"give up all": func(it *plan.Item) { it.RiskAversion, it.ProfitToGiveUp = plan.Maybe{}, plan.Some(1) },
	} {
		t.Run(name, func(t *testing.T) {
			it := normalSeason(3, 10, 0.01)
			it.Sensitivity = true
			change(&it)
			r := solve(t, it)
			if _, err := json.Marshal(r); err != nil { // it refuses NaN and infinities
				t.Fatal(err)
			}
			if r.Cost.Gap.Value < 0 || r.FillRate < 0 || r.FillRate > 1 || r.Cost.Objective > r.Alternatives[0].Objective+1e-6*math.Abs(r.Cost.Objective) && it.RiskAversion.Set {
				t.Errorf("cost %+v, fill rate %v, fixed levels %+v", r.Cost, r.FillRate, r.Alternatives[0])
			}
			if again := solve(t, it); !reflect.DeepEqual(r, again) {
				t.Error("a second run differs")
			}
		})
	}
}

func TestOrderFarBeyondDemandIsRefused(t *testing.T) {
	it := normalSeason(3, 10, 0.01)
	it.MinimumOrder = 1e9
	if r := solver.Solve(t.Context(), it); r.Status != plan.Failed || !warns(r, "", "too large") {
		t.Errorf("%s: %v", r.Status, r.Findings)
	}
}

func TestStopsWithItsContext(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	if r := solver.Solve(ctx, normalSeason(3, 10, 0.01)); r.Status != plan.Failed {
		t.Errorf("status %s", r.Status)
	}
}

func TestPeriodsThatNeverOrderShowThePlainLevels(t *testing.T) {
	it := normalSeason(5, 20, 0)
	it.OnHand, it.Arriving = 15, []float64{0, 500}
	bold := solve(t, it)
	it.RiskAversion = plan.Some(0.5)
	for period, got := range solve(t, it).Policy[1:] {
		if want := bold.Policy[period+1].OrderUpTo; got.OrderUpTo != want {
			t.Errorf("period %d orders up to %v, want %v", period+2, got.OrderUpTo, want)
		}
	}
}

// No plan differs from another for an item whose stock outlasts the season, so none may pass for steadier.
func TestAnOverstockedItemGetsThePlainLevels(t *testing.T) {
	for seed := range 12 {
		it := normalSeason(3, 17.5+float64(seed), 0)
		it.Distribution, it.Forecast[0].StdDev = plan.Auto, plan.Some(6.5)
		it.OnHand, it.UnitPrice, it.UnitCost, it.SalvageValue = 600, plan.Series{1161.74}, plan.Series{645.41}, plan.Some(193.62)
		bold := solve(t, it)
		it.RiskAversion = plan.Some(0.02)
		averse := solve(t, it)
		it.RiskAversion, it.ProfitToGiveUp = plan.Maybe{}, plan.Some(0.03)
		sharing := solve(t, it)
		if sharing.Used.RiskAversion.Value != 0 || sharing.Cost.Objective != sharing.Cost.Net {
			t.Errorf("%d: giving up nothing implies the aversion %v", seed, sharing.Used.RiskAversion.Value)
		}
		for period, want := range bold.Policy {
			if a, s := averse.Policy[period].OrderUpTo, sharing.Policy[period].OrderUpTo; a != want.OrderUpTo || s != want.OrderUpTo {
				t.Errorf("%d: period %d orders up to %v and %v, want %v", seed, period+1, a, s, want.OrderUpTo)
			}
		}
	}
}
