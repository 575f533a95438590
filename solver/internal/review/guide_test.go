package review

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"stockdrop/solver/internal/minmax"
	"stockdrop/solver/internal/problem"
	"stockdrop/solver/internal/stock"
	"stockdrop/solver/plan"
)

// randomSystem returns a system that is short enough to try every schedule.
func randomSystem(tb testing.TB, random *rand.Rand) *stock.System {
	tb.Helper()
	const shown = 7
	periods, ending := shown, plan.Ends
	if random.IntN(3) == 0 {
		periods, ending = shown+6, plan.Continues
	}
	pick := func(values ...float64) float64 { return values[random.IntN(len(values))] }
	all := func(values ...float64) plan.Series { return slices.Repeat(plan.Series{pick(values...)}, periods) }
	it := &problem.Problem{
		Model: plan.Review, Periods: shown, AfterLast: ending, PeriodsPerYear: 12, WorkLimit: 500, Distribution: plan.Auto, Uncertainty: plan.None,
		OnHand: pick(0, 30, 200), Arriving: make([]float64, periods), Reviews: make([]plan.Choice, periods),
		HoldingCost: all(0.2, 1), ShortageCost: all(4, 20), OrderCost: all(0, 60, 200), ReviewCost: all(2, 15),
		UnitCost: all(0, 3), UnitPrice: all(0, 0, 5), DiscountFactor: plan.Some(pick(1, 1, 0.97)), BackorderShare: plan.Some(1),
		PackSize: pick(0, 0, 0, 6), MinimumOrder: pick(0, 0, 0, 40),
	}
	it.SalvageValue, it.ClosingBackorderCost = plan.Some(it.UnitCost[0]), plan.Some(it.UnitCost[0])
	it.Arriving[3], it.Reviews[random.IntN(shown)] = pick(0, 0, 50), []plan.Choice{plan.Free, plan.Forced, plan.Forbidden}[random.IntN(3)]
	switch random.IntN(4) {
	case 0:
		it.LeadTime, it.LeadFraction = 1, pick(0, 0.4)
	case 1:
		it.Unmet = plan.Lost
	case 2:
		it.Uncertainty, it.UncertaintySize = plan.Box, plan.Some(0.03)
	}
	level, variation := pick(3, 20, 40), pick(0, 0.2, 0.5)
	switch random.IntN(5) {
	case 0:
		it.MaximumOrder = plan.Some(max(2*level, it.MinimumOrder+it.PackSize))
	case 1:
		it.StockLimit = plan.Some(4 * level)
	case 2:
		it.UnitCost, it.SalvageValue = all(3), plan.Some(0)
		it.PriceBreaks = []plan.PriceBreak{{From: pick(2, 5) * level, UnitCost: pick(2, 2.8)}}
	}
	for t := range periods {
		mean := math.Round(2 * level * random.Float64())
		if t >= shown {
			mean = level
		}
		it.Forecast = append(it.Forecast, plan.Estimate{Mean: mean, StdDev: plan.Some(variation * mean)})
	}
	demand := stock.NewDemand(it, 1)
	sys, err := stock.New(it, demand, stock.NewDoubt(it, demand, 1))
	if err != nil {
		tb.Fatal(err)
	}
	return sys
}

// leastBound returns the least cost of any schedule that the choices allow, with the best orders.
func leastBound(tb testing.TB, sys *stock.System) float64 {
	tb.Helper()
	least := math.Inf(1)
	for bits := range 1 << sys.Periods {
		reviews, allowed := make([]bool, sys.Periods), true
		for t, choice := range sys.Choices {
			reviews[t] = bits>>t&1 == 1
			allowed = allowed && (choice == plan.Free || reviews[t] == (choice == plan.Forced))
		}
		if !allowed {
			continue
		}
		p, err := minmax.Optimise(tb.Context(), sys, reviews)
		if err != nil {
			tb.Fatal(err)
		}
		least = min(least, p.Bound)
	}
	return least
}

func TestGuidedPassesMatchEverySchedule(t *testing.T) {
	random := rand.New(rand.NewPCG(3, 1))
	for i := range 60 {
		sys := randomSystem(t, random)
		start, err := new(searcher).start(t.Context(), sys, nil)
		if err != nil {
			t.Fatal(err)
		}
		p := newProof(sys, sys.Choices, start)
		beam := newBeam(newSketch(sys, sys.Choices, start.Policy), beamSize)
		beam.search(t.Context(), start.Policy.Reviews()) // its schedule is left for the passes to find
		if err := p.guided(t.Context(), newGuide(beam, p.enough)); err != nil {
			t.Fatal(err)
		}
		if least := leastBound(t, sys); p.bound > least+1e-7*math.Abs(least) || !p.done() {
			t.Errorf("system %d: the least cost is %v, but the search puts it between %v and %v", i, least, p.bound, p.provable)
		}
	}
}
