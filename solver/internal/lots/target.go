package lots

import (
	"context"
	"fmt"

	"gonum.org/v1/gonum/floats"

	"stockdrop/solver/internal/bisect"
	"stockdrop/solver/internal/finding"
	"stockdrop/solver/internal/problem"
	"stockdrop/solver/plan"
)

// meetTarget returns the best plan at a shortage cost just high enough to meet the fill rate target,
// and records that cost in res. A shortage cost that is given is never lowered.
func meetTarget(ctx context.Context, it *problem.Problem, set ellipsoid, res *plan.Result) (solution, error) {
	at := func(shortage float64) (solution, error) {
		priced := *it
		priced.ShortageCost = make(plan.Series, it.Periods)
		for t, given := range it.ShortageCost {
			priced.ShortageCost[t] = max(given, shortage)
		}
		return optimise(ctx, &priced, set, it.WorkLimit*rerunShare)
	}
	// The costs tried lie far to both sides of what one unit, with a setup of its own, can cost.
	dearest := max(floats.Max(it.OrderCost)+floats.Max(it.UnitCost)+floats.Sum(it.HoldingCost), crumb)
	costs := bisect.Search{Low: dearest * 1e-9, High: finding.Significant(dearest*1e4, 3), Guess: dearest / 100, Stride: 10, Digits: 3}
	best, err := at(costs.High)
	if err != nil {
		return solution{}, err
	}
	target := min(it.FillRateTarget.Value, best.fillRate)
	if target < it.FillRateTarget.Value-crumb {
		warn(res, plan.FieldFillRateTarget, 0,
			plan.Say("target-out-of-reach", "The Fill rate target of %s cannot be met, because no setup can reach the first periods in time. The plan serves %s.",
				finding.Percent(it.FillRateTarget.Value), finding.Percent(target)),
			"Check On hand, On order, Lead time and the periods where Setup is no, or lower the target.")
	}
	excess := func(shortage float64) (float64, error) {
		s, err := at(shortage)
		if err != nil || s.fillRate < target-crumb {
			return -1, err // the fill rate moves in jumps, so its distance from the target is no guide
		}
		best = s
		return 1, nil
	}
	least := 0.0
	free, err := excess(0)
	if err == nil && free < 0 {
		least, err = costs.Least(excess)
	}
	if err != nil {
		return solution{}, err
	}
	if least == 0 && floats.Max(it.ShortageCost) > 0 {
		res.Notes = append(res.Notes, "The Shortage cost given already meets the Fill rate target.")
	} else {
		res.Used.ShortageCost = plan.Some(least)
		res.Notes = append(res.Notes, fmt.Sprintf("Demand is served whole periods at a time, so the Fill rate may pass its target. The costs include the shortage cost of %s a unit that meets it.", finding.Number(least)))
	}
	return best, nil
}
