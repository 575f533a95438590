package evaluate

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"stockdrop/solver/internal/problem"
	"stockdrop/solver/internal/stock"
	"stockdrop/solver/plan"
)

func TestExactAgreesWithSimulatingThePhysicalSystem(t *testing.T) {
	const periods = 8
	each := func(v float64) plan.Series { return slices.Repeat([]float64{v}, periods) }
	for seed := range uint64(16) {
		rng := rand.New(rand.NewPCG(seed, 1))
		it := &problem.Problem{
			Periods: periods, Uncertainty: plan.None, Unmet: plan.Backorder, LeadTime: int(seed % 4), OnHand: float64(rng.IntN(60)),
			HoldingCost: each(1), ShortageCost: each(7), OrderCost: each(30), ReviewCost: each(4), UnitCost: each(2), UnitPrice: each(5),
			SalvageValue: plan.Some(1), ClosingBackorderCost: plan.Some(3), DiscountFactor: plan.Some(0.98), BackorderShare: plan.Some(1),
			Arriving: each(0), Reviews: make([]plan.Choice, periods), MinimumOrder: float64(rng.IntN(2) * 30), PackSize: float64(rng.IntN(2) * 6),
		}
		if seed%8 == 0 {
			it.Unmet = plan.Lost
		}
		it.Arriving[rng.IntN(periods)] = 25
		policy := make(stock.Policy, periods)
		for t := range periods {
			it.Forecast = append(it.Forecast, plan.Estimate{Mean: 5 + 20*rng.Float64(), StdDev: plan.Some(8)})
			if low := float64(15*it.LeadTime + rng.IntN(30)); t+it.LeadTime < periods && rng.IntN(4) > 0 {
				policy[t] = stock.Rule{Review: true, Min: plan.Some(low), Max: plan.Some(low + float64(1+rng.IntN(40)))}
			}
		}
		demand := stock.NewDemand(it, 1)
		sys, err := stock.New(it, demand, stock.NewDoubt(it, demand, 0))
		if err != nil {
			t.Fatal(err)
		}
		got, want := Policy(sys, policy, true), Simulate(sys, policy, 40000, true)
		for name, c := range map[string]struct {
			got, want []float64
			tolerance float64
		}{
			"costs":     {parts(got.Cost), parts(want.Cost), 0.003 * want.Cost.Total},
			"fill rate": {[]float64{got.FillRate(0)}, []float64{want.FillRate(0)}, 0.003},
			"orders":    {got.Orders, want.Orders, 0.4},
			"stock":     {got.Stock, want.Stock, 0.4},
			"low":       {got.Low, want.Low, 1.5},
			"high":      {got.High, want.High, 1.5},
		} {
			if !slices.EqualFunc(c.got, c.want, func(a, b float64) bool { return math.Abs(a-b) <= c.tolerance }) {
				t.Errorf("seed %d, %s: %.2f, simulated %.2f", seed, name, c.got, c.want)
			}
		}
	}
}

func parts(c plan.Cost) []float64 {
	return []float64{c.Ordering, c.Review, c.Purchase, c.Holding, c.Shortage, c.Closing, c.Revenue}
}
