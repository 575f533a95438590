package replenish

import (
	"context"
	"math"
	"slices"

	"stockdrop/solver/internal/demand"
	"stockdrop/solver/internal/problem"
)

// RoughOrder returns the range that a prepared item's Order now is likely to be in. It solves on a coarse grid, with
// none of a result's extras. A shortage cost stands in for any fill rate target.
func RoughOrder(ctx context.Context, given *problem.Problem, shortage float64, schedule Scheduler) (least, most float64, err error) {
	it, blur := *given, 0.0
	_, stdDev := demand.Moments(&it)
	if wanted := math.Sqrt(1+it.UsualLead()) * slices.Min(stdDev) / 3; wanted >= 2*demand.Step(&it) {
		it.UnitStep = demand.StepForPack(demand.RoundStep(wanted), it.PackSize)
		blur = it.UnitStep
	}
	it.ShortageCost = AtLeast(it.ShortageCost, shortage*it.ShortageFactor())
	var s Solution
	if err := s.build(&it); err != nil {
		return 0, 0, err
	}
	defer s.System.Demand.Close()
	best, err := schedule(ctx, s.System, make([]bool, s.System.Periods))
	if err != nil {
		return 0, 0, err
	}
	sys := s.System
	position := sys.Units(0, sys.Start)
	return sys.Apply(best.Policy[0], position+blur), sys.Apply(best.Policy[0], position-blur), nil
}
