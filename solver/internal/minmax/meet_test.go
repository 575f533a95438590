package minmax

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"stockdrop/solver/internal/problem"
	"stockdrop/solver/internal/stock"
	"stockdrop/solver/plan"
)

// boxed returns a system with a box over a forecast. Its cost and price may each be far above the other.
func boxed(t *testing.T, rng *rand.Rand) *stock.System {
	t.Helper()
	const periods = 5
	series := func(most float64) plan.Series { return slices.Repeat(plan.Series{most * rng.Float64()}, periods) }
	sometimes := func(value float64) float64 { return value * float64(rng.IntN(2)) }
	it := &problem.Problem{
		Periods: periods, OnHand: float64(rng.IntN(30)), LeadTime: int(sometimes(1)), PackSize: sometimes(3),
		HoldingCost: series(1), ShortageCost: series(12), OrderCost: series(60), ReviewCost: series(0),
		UnitCost: series(sometimes(20)), UnitPrice: series(sometimes(60)), DiscountFactor: plan.Some(1 - sometimes(0.05)),
		BackorderShare: plan.Some(1), Arriving: make([]float64, periods), Reviews: make([]plan.Choice, periods),
		Uncertainty: plan.Box, UncertaintySize: plan.Some(0.15 * rng.Float64()),
	}
	it.SalvageValue, it.ClosingBackorderCost = plan.Some(sometimes(it.UnitCost[0])), plan.Some(it.UnitCost[0])
	if it.LeadTime == 0 {
		it.BackorderShare.Value = float64(rng.IntN(3)) / 2
	}
	for range periods {
		it.Forecast = append(it.Forecast, plan.Estimate{Mean: 15 * rng.Float64(), StdDev: plan.Some(6 * rng.Float64())})
	}
	demand := stock.NewDemand(it, 1)
	sys, err := stock.New(it, demand, stock.NewDoubt(it, demand, 1))
	if err != nil {
		t.Fatal(err)
	}
	return sys
}

func TestOneWorstDistributionMatchesWeighingEachLevel(t *testing.T) {
	rng := rand.New(rand.NewPCG(2, 1))
	for range 500 {
		sys := boxed(t, rng)
		reviews := make([]bool, sys.Periods)
		for u := range sys.Periods - sys.Lead {
			reviews[u] = rng.IntN(4) > 0
		}
		quick, err := Optimise(t.Context(), sys, reviews)
		if err != nil {
			t.Fatal(err)
		}
		for _, period := range sys.Doubt.Periods {
			period.Stacked = false
		}
		plain, err := Optimise(t.Context(), sys, reviews)
		if err != nil || !(math.Abs(quick.Bound-plain.Bound) <= 1e-8) {
			t.Fatalf("the least cost is %v, want %v (%v) for %+v", quick.Bound, plain.Bound, err, sys.Item)
		}
	}
}

func TestWorstThroughoutFollowsTheSlopeOfTheOutcome(t *testing.T) {
	period := boxed(t, rand.New(rand.NewPCG(2, 2))).Doubt.Periods[0]
	for name, c := range map[string]struct {
		parts split
		want  *stock.Table
	}{
		"demand costs":           {split{slope: -9, kink: 4, bend: []float64{0, 5, 0}}, period.Highest()},
		"demand earns":           {split{slope: -9, kink: 4, price: 12, bend: []float64{0, 5, 2}}, period.Lowest()},
		"holding outweighs":      {split{slope: -9, kink: 10}, nil},
		"the bend rises steeply": {split{slope: -9, kink: 4, bend: []float64{0, 6}}, nil},
		"the bend falls steeply": {split{slope: -9, kink: 4, price: 12, bend: []float64{0, 5, 1}}, nil},
	} {
		if c.parts.worstThroughout(period) != c.want {
			t.Errorf("%s: the wrong distribution", name)
		}
	}
}
