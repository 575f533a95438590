package lots

import (
	"context"
	"errors"
	"math"
	"math/rand/v2"
	"reflect"
	"slices"
	"testing"

	"stockdrop/solver/internal/problem"
	"stockdrop/solver/plan"
)

func column[T any](res plan.Result, of func(plan.Period) T) (values []T) {
	for _, p := range res.Policy {
		values = append(values, of(p))
	}
	return values
}

func TestPlansWorkedByHand(t *testing.T) {
	for _, c := range []struct {
		name          string
		unmet         plan.Unmet
		change        func(it *problem.Problem)
		orders, stock []float64
		servedBy      []int
		net, fillRate float64
		note          string
	}{
		{"opening stock", plan.NotAllowed, func(it *problem.Problem) { it.OnHand = 24 },
			[]float64{0, 0, 16, 0}, []float64{14, 4, 10, 0}, []int{0, 0, 3, 3}, 25 + 28, 1, "serves the first demand"},
		{"stock left over", plan.NotAllowed, func(it *problem.Problem) { it.OnHand, it.SalvageValue = 45, plan.Some(2) },
			[]float64{0, 0, 0, 0}, []float64{35, 25, 15, 5}, []int{0, 0, 0, 0}, 80 - 10, 1, "Opening stock of 45"},
		{"opening backlog", plan.Backorder, func(it *problem.Problem) { it.OnHand = -5 },
			[]float64{25, 0, 20, 0}, []float64{10, 0, 10, 0}, []int{1, 1, 3, 3}, 50 + 20, 1, "backlog of 5"},
		{"a dated arrival", plan.NotAllowed, func(it *problem.Problem) { it.Arriving[1] = 20 },
			[]float64{10, 0, 0, 10}, []float64{0, 10, 0, 0}, []int{1, 0, 0, 4}, 50 + 10, 1, "stock on order, 20 in all"},
		{"a delivery that is not waited for", plan.Backorder, func(it *problem.Problem) { it.Arriving[1] = 30 },
			[]float64{10, 0, 0, 0}, []float64{0, 20, 10, 0}, []int{1, 0, 0, 0}, 25 + 30, 1, "never waits"},
		{"a delivery that is waited for", plan.Backorder, func(it *problem.Problem) { it.Arriving[1], it.Reviews[0] = 40, plan.Forbidden },
			[]float64{0, 0, 0, 0}, []float64{-10, 20, 10, 0}, []int{0, 0, 0, 0}, 200 + 30, 0.75, ""},
		{"backlog waits for stock on order", plan.Backorder, func(it *problem.Problem) { it.LeadTime, it.Arriving[1] = 2, 25 },
			[]float64{15, 0, 0, 0}, []float64{-10, 5, 10, 0}, []int{0, 0, 1, 1}, 25 + 200 + 15, 0.75, "supplies period 3 onwards"},
		{"sales lost in the lead time", plan.Lost, func(it *problem.Problem) { it.LeadTime, it.Arriving[1], it.UnitPrice = 2, 15, constant(4, 2) },
			[]float64{15, 0, 0, 0}, []float64{0, 5, 10, 0}, []int{0, 0, 1, 1}, 25 + 200 + 15 - 60, 0.75, "Lead time"},
		{"waiting is cheap", plan.Backorder, func(it *problem.Problem) { it.ShortageCost = constant(4, 0.1) },
			[]float64{0, 0, 0, 40}, []float64{-10, -20, -30, 0}, []int{4, 4, 4, 4}, 25 + 6, 0.25, ""},
		{"losing is cheap", plan.Lost, func(it *problem.Problem) { it.ShortageCost = plan.Series{9, 0.5, 9, 0.5} },
			[]float64{20, 0, 0, 0}, []float64{10, 10, 0, 0}, []int{1, 0, 1, 0}, 25 + 20 + 10, 0.5, "given up"},
		{"a forced setup is paid for even when idle", plan.NotAllowed, func(it *problem.Problem) {
			it.Reviews, it.UnitCost[3] = []plan.Choice{"", "no", "no", "yes"}, 9
		}, []float64{40, 0, 0, 0}, []float64{30, 20, 10, 0}, []int{1, 1, 1, 1}, 50 + 60, 1, ""},
		{"no demand", plan.NotAllowed, func(it *problem.Problem) { it.Forecast, it.OrderCost = make([]plan.Estimate, 4), constant(4, 0) },
			[]float64{0, 0, 0, 0}, []float64{0, 0, 0, 0}, []int{0, 0, 0, 0}, 0, 1, ""},
	} {
		t.Run(c.name, func(t *testing.T) {
			it := steady(c.unmet, 10, 10, 10, 10)
			c.change(it)
			res := mustSolve(t, it)
			orders := column(res, func(p plan.Period) float64 { return p.ExpectedOrder })
			stock := column(res, func(p plan.Period) float64 { return p.ExpectedStock })
			servedBy := column(res, func(p plan.Period) int { return p.ServedBy })
			if !slices.Equal(orders, c.orders) || !slices.Equal(stock, c.stock) || !slices.Equal(servedBy, c.servedBy) {
				t.Errorf("orders %v, stock %v, served by %v", orders, stock, servedBy)
			}
			if !near(res.Cost.Net, c.net) || !near(res.FillRate, c.fillRate) || res.OrderNow != c.orders[0] {
				t.Errorf("net cost %v, fill rate %v, order now %v", res.Cost.Net, res.FillRate, res.OrderNow)
			}
			if !notes(res, c.note) {
				t.Errorf("notes %q lack %q", res.Notes, c.note)
			}
		})
	}
}

func TestRoundingInStockCallsForNoSetup(t *testing.T) {
	it := steady(plan.NotAllowed, 0.1, 0.2, 0.4)
	it.OnHand = 0.7
	if setups := setupsOf(mustSolve(t, it)); setups != nil {
		t.Errorf("setups %v", setups)
	}
}

func TestWorstDemandCostsTheObjective(t *testing.T) {
	r := rand.New(rand.NewPCG(6, 1))
	for trial := range 30 {
		it := generated(r, 10, shortageKinds[trial%3], 1.2)
		it.Correlations, it.UnitPrice = factored(r, 10, 20), constant(10, float64(trial%2))
		res := mustSolve(t, it)
		for i, p := range res.Policy {
			it.Forecast[i].Mean = p.WorstDemand.Value
		}
		if worst, _ := newReference(it).figures(bits(res)); !near(worst, res.Cost.Objective) {
			t.Errorf("trial %d: the worst demand costs %v, the objective is %v", trial, worst, res.Cost.Objective)
		}
	}
}

func TestScenariosCountByMeanAndDeviation(t *testing.T) {
	it := steady(plan.Backorder, 10, 10, 10, 10, 10)
	it.UncertaintySize = plan.Some(2)
	want := mustSolve(t, it)
	it.Forecast = nil
	it.Scenarios = slices.Repeat([][]plan.Scenario{{{Demand: 7, Probability: 0.5}, {Demand: 13, Probability: 0.5}}}, 5)
	if got := mustSolve(t, it); !reflect.DeepEqual(got, want) {
		t.Errorf("got %+v, want %+v", got, want)
	}
}

func TestHistoryAndConfidenceSizeTheEllipsoid(t *testing.T) {
	last := math.Inf(1)
	for _, c := range []struct {
		recorded int
		note     string
	}{{5, "shrunk to 0."}, {12, "shrunk to 33%"}, {400, "100 samples"}} {
		r := rand.New(rand.NewPCG(8, 1))
		it := steady(plan.Lost, 10, 10, 10, 10)
		it.Confidence = plan.Some(0.9)
		for range c.recorded {
			it.History = append(it.History, plan.Some(10+3*r.NormFloat64()))
		}
		res := mustSolve(t, it)
		epsilon := res.Used.UncertaintySize.Value
		if !(epsilon > 0 && epsilon < last) || !near(res.Cost.Objective, res.Cost.Net+epsilon*res.Cost.StdDev.Value) || !notes(res, c.note) {
			t.Errorf("%d periods: epsilon %v after %v, cost %+v, notes %q", c.recorded, epsilon, last, res.Cost, res.Notes)
		}
		last = epsilon
	}
}

func TestFillRateTarget(t *testing.T) {
	for _, unmet := range []plan.Unmet{plan.Lost, plan.Backorder} {
		for _, target := range []float64{0.5, 0.8, 0.99} {
			it := generated(rand.New(rand.NewPCG(9, 1)), 12, unmet, 1)
			it.FillRateTarget, it.ShortageCost = plan.Some(target), constant(12, 0)
			res := mustSolve(t, it)
			implied := res.Used.ShortageCost.Value
			it.FillRateTarget, it.ShortageCost = plan.Maybe{}, constant(12, implied)
			same := mustSolve(t, it)
			it.ShortageCost = constant(12, 0.98*implied)
			if less := mustSolve(t, it); res.FillRate < target || less.FillRate >= target || same.Cost != res.Cost {
				t.Errorf("%s, target %v: %v at a cost of %v, %v just below it", unmet, target, res.FillRate, implied, less.FillRate)
			}
		}
	}
}

func TestFillRateTargetNeverLowersAShortageCost(t *testing.T) {
	it := steady(plan.Backorder, 10, 10, 10)
	it.FillRateTarget = plan.Some(0.3)
	if res := mustSolve(t, it); res.FillRate != 1 || res.Used.ShortageCost.Set || !notes(res, "already meets") {
		t.Errorf("fill rate %v, used %+v, notes %q", res.FillRate, res.Used, res.Notes)
	}
}

func TestWarnsOfWhatItCannotUse(t *testing.T) {
	for field, change := range map[plan.Field]func(it *problem.Problem){
		plan.FieldUncertainty:     func(it *problem.Problem) { it.Uncertainty = plan.Box },
		plan.FieldUncertaintySize: func(it *problem.Problem) { it.UncertaintySize, it.UnitPrice = plan.Some(9), constant(3, 50) },
		plan.FieldConfidence:      func(it *problem.Problem) { it.Confidence = plan.Some(0.9) },
		plan.FieldCorrelation:     func(it *problem.Problem) { it.Correlations = fading(4, 0.5) },
		plan.FieldShortageCost:    func(it *problem.Problem) { it.Unmet = plan.NotAllowed },
		plan.FieldReview:          func(it *problem.Problem) { it.LeadTime, it.Reviews[2] = 1, plan.Forced },
		plan.FieldDistribution:    func(it *problem.Problem) { it.Distribution = plan.Gamma },
		plan.FieldFillRateTarget:  func(it *problem.Problem) { it.LeadTime, it.FillRateTarget = 1, plan.Some(0.9) },
		plan.FieldDemand: func(it *problem.Problem) {
			it.Scenarios = slices.Repeat([][]plan.Scenario{{{Demand: 7, Probability: 1, Lowest: plan.Some(0.5)}}}, 3)
		},
	} {
		it := steady(plan.Backorder, 10, 10, 10)
		change(it)
		if res := mustSolve(t, it); len(res.Findings) != 1 || !warnsOf(res, field) {
			t.Errorf("%s: findings %v", field, res.Findings)
		}
	}
}

func TestUncertaintyNoneOverridesASize(t *testing.T) {
	it := steady(plan.Backorder, 10, 10, 10)
	it.Uncertainty, it.UncertaintySize = plan.None, plan.Some(2)
	if res := mustSolve(t, it); res.Cost.Objective != res.Cost.Net || !warnsOf(res, plan.FieldUncertainty) {
		t.Errorf("cost %+v, findings %v", res.Cost, res.Findings)
	}
}

func TestDemandThatNoSetupCanMeetIsAnError(t *testing.T) {
	for _, c := range []struct {
		unmet  plan.Unmet
		change func(it *problem.Problem)
		field  plan.Field
		period int
	}{
		{plan.NotAllowed, func(it *problem.Problem) { it.OnHand, it.LeadTime = 15, 2 }, plan.FieldLeadTime, 2},
		{plan.NotAllowed, func(it *problem.Problem) { it.Reviews[0] = plan.Forbidden }, plan.FieldReview, 1},
		{plan.Backorder, func(it *problem.Problem) { it.OnHand, it.Reviews = 25, []plan.Choice{"no", "no", "no"} }, plan.FieldReview, 3},
	} {
		it := steady(c.unmet, 10, 10, 10)
		c.change(it)
		var f plan.Finding
		if _, err := Solve(t.Context(), it); !errors.As(err, &f) || f.Field != c.field || f.Period != c.period {
			t.Errorf("got %#v, want %s in period %d", err, c.field, c.period)
		}
	}
}

func TestCancelled(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	for _, it := range []*problem.Problem{steady(plan.Lost, 10), fullMatrixCases()[0].item} {
		if _, err := Solve(ctx, it); !errors.Is(err, context.Canceled) {
			t.Errorf("%d periods: error %v", it.Periods, err)
		}
	}
}
