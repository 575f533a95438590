package season

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"stockdrop/solver/internal/demand"
	"stockdrop/solver/internal/finding"
	"stockdrop/solver/internal/problem"
	"stockdrop/solver/plan"
)

// The size of a season, which bounds time and memory. A Unit step that exceeds one of them is made coarser.
const (
	MostTop    = 4000   // stock levels in one period
	mostLevels = 50_000 // stock levels in all periods
	mostPairs  = 16e6   // pairs of a stock level and a demand in all periods
)

// LayOut returns the item's season at the finest step that fits, starting from the one that all models use.
func LayOut(it *problem.Problem) *Season {
	step := demand.Step(it)
	// Build no distribution that is plainly too long.
	for longest := max(demand.Reach(it), it.MinimumOrder, it.PackSize); longest > 2*MostTop*step; {
		step = Coarser(step)
	}
	for ; ; step = Coarser(step) {
		suited := finding.Significant(demand.StepForPack(step, it.PackSize), 12)
		if s := New(it, suited, demand.Distributions(it, suited)); s.Fits() {
			return s
		}
	}
}

// Fits reports whether the season is small enough to solve.
func (s *Season) Fits() bool {
	levels, pairs := s.Size()
	tooTall := func(p Period) bool { return max(p.Top, p.Demand.High()) > MostTop }
	return levels <= max(mostLevels, 8*float64(len(s.Periods))) && pairs <= mostPairs && !slices.ContainsFunc(s.Periods, tooTall)
}

// Size returns the number of stock levels, and of pairs of a level and a demand, over all periods.
func (s *Season) Size() (levels, pairs float64) {
	for _, p := range s.Periods {
		levels += float64(p.Top + 1)
		for _, run := range p.runs {
			pairs += float64(p.Top+1) * float64(len(run.P))
		}
	}
	return levels, pairs
}

// Distorted reports whether the step had to be made so coarse that rounding demand to it distorts the demand.
func (s *Season) Distorted() bool {
	if s.Step <= demand.Step(s.Item) {
		return false
	}
	mean, stdDev := demand.Moments(s.Item)
	stated, added := 0.0, 0.0
	for t, p := range s.Periods {
		onGrid, variance := p.Demand.Moments()
		stated += max(stdDev[t]*stdDev[t], 1e-4*mean[t]*mean[t])
		added += variance*s.Step*s.Step - stdDev[t]*stdDev[t]
		if s.Item.Distribution != plan.Normal { // whose mean rises anyway where it is cut off at 0
			drift := onGrid*s.Step - mean[t]
			added += 100 * drift * drift
		}
	}
	return added > 0.05*stated
}

// Units converts steps of stock to the item's units, without the dust of binary fractions.
func (s *Season) Units(steps int) float64 { return finding.Significant(float64(steps)*s.Step, 13) }

// Rounds reports whether a running total that is kept to the nearest unit differs from the true profit so far.
func (s *Season) Rounds(unit float64) bool { return s.Exact < unit/2 || !demand.Divides(unit, s.Exact) }

// Coarser returns the next round number: 1, 2, 5, 10 and so on.
func Coarser(step float64) float64 { return finding.Significant(demand.RoundStep(2.5*step), 9) }

// CommonMeasure returns the greatest common divisor of decimal numbers, or 0 if they have none of a useful size.
func CommonMeasure(numbers ...float64) float64 {
	measure, noise := 0.0, 1e-12*floats.Norm(numbers, math.Inf(1))
	for _, n := range numbers {
		for rest := math.Abs(n); rest > 100*noise; {
			measure, rest = rest, math.Abs(math.Remainder(measure, rest))
		}
		measure = finding.Significant(measure, 8)
	}
	if measure < 1e4*noise || slices.ContainsFunc(numbers, func(n float64) bool { return math.Abs(math.Remainder(n, measure)) > noise }) {
		return 0
	}
	return measure
}
