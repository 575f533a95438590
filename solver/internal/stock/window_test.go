package stock

import (
	"math"
	"math/rand/v2"
	"testing"

	"stockdrop/solver/internal/problem"
	"stockdrop/solver/internal/vector"
	"stockdrop/solver/plan"
)

func TestWindowsAreTheSumsOfTheirPeriodsInAnyOrder(t *testing.T) {
	const periods, limit = 30, 40
	rng := rand.New(rand.NewPCG(1, 1))
	for lead := 1; lead <= 9; lead++ {
		it := &problem.Problem{Periods: periods, LeadTime: lead, Distribution: plan.Auto}
		for range periods {
			it.Forecast = append(it.Forecast, plan.Estimate{Mean: 1 + 9*rng.Float64(), StdDev: plan.Some(2 + 9*rng.Float64())})
		}
		d := NewDemand(it, 1)
		for _, from := range rng.Perm(periods - lead + 1) {
			sum := NoDemand.Distribution
			for _, period := range d.Periods[from : from+lead] {
				sum = add(new(vector.Signal), sum, period.Distribution, NoLimit)
			}
			got, want := d.Window(from, limit), newTable(sum)
			if math.Abs(got.Mean-want.Mean) > 1e-8 || math.Abs(got.Leftover(limit)-want.Leftover(limit)) > 1e-8 {
				t.Errorf("%d periods from %d: mean %v and leftover %v, want %v and %v", lead, from, got.Mean, got.Leftover(limit), want.Mean, want.Leftover(limit))
			}
		}
	}
}
