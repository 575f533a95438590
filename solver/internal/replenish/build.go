package replenish

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/stat/distuv"

	"stockdrop/solver/internal/demand"
	"stockdrop/solver/internal/finding"
	"stockdrop/solver/internal/minmax"
	"stockdrop/solver/internal/problem"
	"stockdrop/solver/internal/stock"
	"stockdrop/solver/plan"
)

// The steps that one recursion may take: before a step that was chosen is made coarser, and before one that was given is refused.
const (
	comfortableWork = 3e8
	mostWork        = 3e9
)

// build checks what only these models need of an item, and puts it on a grid.
func (s *Solution) build(given *problem.Problem) error {
	it := new(*given)
	if it.Unmet == plan.NotAllowed {
		return finding.Fail(plan.FieldUnmet, 0, plan.Say("shortage-always-possible", "With uncertain demand a shortage can always happen, so only the lot-sizing model can rule it out."),
			"Choose backorder or lost, and give a Fill rate target such as 99%.")
	}
	if err := s.checkDoubt(it); err != nil {
		return err
	}
	if it.UnitStep > 0 && !demand.FitsPack(it.UnitStep, it.PackSize) {
		return finding.Fail(plan.FieldUnitStep, 0,
			plan.Say("step-misses-packs", "Packs of %s do not land on stock levels that are %s apart.", finding.Number(it.PackSize), finding.Number(it.UnitStep)),
			"Leave Unit step blank, or give one that goes into the Pack size a whole number of times.")
	}
	natural := demand.Step(it)
	for wanted := natural; ; wanted = demand.RoundStep(2.5 * wanted) {
		step := demand.StepForPack(wanted, it.PackSize)
		limit := comfortableWork
		if it.UnitStep > 0 {
			limit = mostWork
		}
		sys, err := sized(it, step, limit)
		if err != nil {
			return err
		}
		if sys != nil {
			s.System, s.Result.Used.UnitStep = sys, plan.Some(step)
			s.checkStep(wanted > natural)
			return nil
		}
		if it.UnitStep > 0 || wanted > 1e15 {
			return minmax.ErrTooFine
		}
	}
}

// checkStep warns of a step that is too coarse for the demand. Forced says that a finer one would have been too much work.
func (s *Solution) checkStep(forced bool) {
	sys, it := s.System, s.System.Item
	t := demand.Distorted(it, sys.Step, func(t int) float64 { return sys.Demand.Periods[t].Variance })
	_, stdDev := demand.Moments(it)
	switch s.blurred = t >= 0 || forced && sys.Step > slices.Max(stdDev)/3; {
	case !s.blurred:
	case it.UnitStep > 0:
		s.warn(plan.FieldUnitStep, 0, plan.Say("step-too-coarse", "In steps of %s, a demand with a deviation of %s takes on one of %s. The plan and its costs are rough.",
			finding.Number(sys.Step), finding.Number(stdDev[t]), finding.Number(finding.Significant(sys.Step*math.Sqrt(sys.Demand.Periods[t].Variance), 3))),
			"Give a smaller Unit step, or leave it blank.")
	default:
		s.warn(plan.FieldUnitStep, 0, plan.Say("step-forced", "There were so many stock levels that they were taken in steps of %s, which is coarse for this demand. The plan and its costs are rough.", finding.Number(sys.Step)),
			"Check that On hand, Minimum order, Pack size and each period's demand are in the same unit, or plan in fewer, longer periods.")
	}
}

// sized returns the system at a step, or nil if its grid would be too large.
func sized(it *problem.Problem, step, mostWork float64) (*stock.System, error) {
	reach, tables := demand.Reaches(it)
	if max(reach/step, withinSpans(it)/step, it.MinimumOrder/step, it.PackSize/step, it.FixedOrder.Value/step, it.KeepAtLeast/step, -it.OnHand/step) > minmax.MaxLevels/4 || tables/step > minmax.MaxLevels {
		return nil, nil
	}
	sys, err := newSystem(it, stock.NewDemand(it, step), 1)
	if err != nil {
		return nil, err
	}
	if levels, work := minmax.Size(sys, AtIntervals(sys, 1)); levels > minmax.MaxLevels/2 || work > mostWork {
		return nil, nil
	}
	return sys, nil
}

// withinSpans returns the stock on order that may come between two arrivals, which the grid must then span.
func withinSpans(it *problem.Problem) float64 {
	if len(it.Midway) == 0 && demand.LeadReach(it) == it.LeadTime {
		return 0
	}
	return problem.Sum(it.Deliveries(), 2*problem.Hair, math.Inf(1))
}

// coarser returns the system on a grid that is only just fine enough to tell a fill rate, or nil if that would save little.
func coarser(sys *stock.System) *stock.System {
	_, stdDev := demand.Moments(sys.Item)
	spread := slices.Min(stdDev)
	if sys.Continues { // only its steady state is solved there
		spread = stdDev[sys.Settled()]
	}
	wanted := math.Sqrt(float64(1+sys.Lead)) * spread / 8
	if wanted < 4*sys.Step || sys.Limited {
		return nil
	}
	step := demand.StepForPack(demand.RoundStep(wanted), sys.Item.PackSize)
	if step < 2*sys.Step {
		return nil
	}
	coarse, err := newSystem(sys.Item, stock.NewDemand(sys.Item, step), 1)
	if err != nil {
		return nil
	}
	return coarse
}

// newSystem returns the system whose uncertainty is the item's own times a scale.
func newSystem(it *problem.Problem, d *stock.Demand, scale float64) (*stock.System, error) {
	return stock.New(it, d, stock.NewDoubt(it, d, scale))
}

// sizeFromConfidence returns the size of the set that holds the true probabilities of the bands with the given
// confidence, after so many observations: by the chi-square law, or for a box by the normal law, band by band.
func sizeFromConfidence(kind plan.Uncertainty, confidence float64, observations int) float64 {
	const bands = demand.BandCount
	n := float64(observations)
	if kind == plan.Box {
		return distuv.UnitNormal.Quantile(1-(1-confidence)/(2*bands)) * math.Sqrt((bands-1)/n) / bands
	}
	quantile := distuv.ChiSquared{K: bands - 1}.Quantile(confidence)
	if kind == plan.Ellipsoid {
		return math.Sqrt(quantile / (bands * n))
	}
	return quantile / (2 * n)
}
