package meanvar_test

import (
	"math"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"stockdrop/solver"
	"stockdrop/solver/plan"
)

// normalSeason is a made-up item with normal demand whose deviation is a fifth of its mean.
func normalSeason(periods int, mean, aversion float64) plan.Item {
	return plan.Item{
		Model: plan.MeanVariance, Periods: periods, RiskAversion: plan.Some(aversion),
		Forecast: []plan.Estimate{{Mean: mean, StdDev: plan.Some(mean / 5)}}, Distribution: plan.Normal,
		UnitPrice: plan.Series{10}, UnitCost: plan.Series{6}, HoldingCost: plan.Series{1}, SalvageValue: plan.Some(2),
	}
}

// wholeSeason is a made-up item with whole prices, and with some demands up to highest in each period.
func wholeSeason(r *rand.Rand, periods, demands, highest int) plan.Item {
	it := plan.Item{
		Model: plan.MeanVariance, Periods: periods, OnHand: float64(r.IntN(3)),
		RiskAversion: plan.Some([]float64{0.0005, 0.004, 0.015, 0.04}[r.IntN(4)] * 15 / float64(highest)),
		UnitPrice:    plan.Series{float64(8 + r.IntN(5))}, UnitCost: plan.Series{float64(4 + r.IntN(3))},
		HoldingCost: plan.Series{1}, SalvageValue: plan.Some(float64(r.IntN(4))),
	}
	for range periods {
		var scenarios []plan.Scenario
		sum := 0.0
		for _, d := range r.Perm(highest + 1)[:demands] {
			scenarios = append(scenarios, plan.Scenario{Demand: float64(d), Probability: 1 + r.Float64()})
			sum += scenarios[len(scenarios)-1].Probability
		}
		for k := range scenarios {
			scenarios[k].Probability /= sum
		}
		it.Scenarios = append(it.Scenarios, scenarios)
	}
	return it
}

// awkward gives an item prices that are not whole and that change by period, and some of the other terms.
func awkward(r *rand.Rand, it plan.Item) plan.Item {
	series := func(around, width float64) (s plan.Series) {
		for range it.Periods {
			s = append(s, around+width*r.Float64())
		}
		return s
	}
	sometimes := func() bool { return r.IntN(3) == 0 }
	it.UnitPrice, it.UnitCost, it.HoldingCost = series(9, 3), series(4, 1.5), series(0.3, 1)
	if sometimes() {
		it.ShortageCost = series(0, 3)
	}
	if sometimes() {
		it.DiscountFactor = plan.Some(0.9)
	}
	if sometimes() {
		it.Arriving = make([]float64, it.Periods)
		it.Arriving[r.IntN(it.Periods)] = float64(1 + r.IntN(12))
	}
	if sometimes() {
		it.Reviews = make([]plan.Choice, it.Periods)
		it.Reviews[r.IntN(it.Periods)] = plan.Forbidden
	}
	return it
}

func seeded(seed int) *rand.Rand { return rand.New(rand.NewPCG(uint64(seed), 5)) }

func solve(t testing.TB, it plan.Item) plan.Result {
	t.Helper()
	r := solver.Solve(t.Context(), it)
	if r.Status == plan.Failed {
		t.Fatalf("failed: %v", r.Findings)
	}
	return r
}

func wantNear(t testing.TB, what string, got, want, tolerance float64) {
	t.Helper()
	if !(math.Abs(got-want) <= tolerance) {
		t.Errorf("%s is %v, want %v within %v", what, got, want, tolerance)
	}
}

func warns(r plan.Result, field plan.Field, words string) bool {
	return slices.ContainsFunc(r.Findings, func(f plan.Finding) bool {
		return f.Field == field && strings.Contains(f.Problem, words)
	})
}

func frontierOf(r plan.Result) []plan.Variation {
	return slices.DeleteFunc(slices.Clone(r.Sensitivity), func(v plan.Variation) bool { return v.Input != plan.FieldRiskAversion })
}

// arriving returns what joins the stock at the start of period t.
func arriving(it plan.Item, t int) float64 {
	if t >= len(it.Arriving) {
		return 0
	}
	return it.Arriving[t]
}

func mayOrder(it plan.Item, t int) bool {
	return t >= len(it.Reviews) || it.Reviews[t] != plan.Forbidden
}

// discount returns what a unit of money in period t is worth in the first.
func discount(it plan.Item, t int) float64 { return math.Pow(it.DiscountFactor.Or(1), float64(t)) }

// trade returns the cash flow of a period, salvage included, and the stock that it leaves.
func trade(it plan.Item, t int, stock, order, demand float64) (cash, left float64) {
	sold := min(stock+order, demand)
	left = stock + order - sold
	cash = it.UnitPrice.At(t)*sold - it.UnitCost.At(t)*order - it.HoldingCost.At(t)*left - it.ShortageCost.At(t)*(demand-sold)
	if t+1 == it.Periods {
		cash += it.DiscountFactor.Or(1) * it.SalvageValue.Value * left
	}
	return discount(it, t) * cash, left
}
