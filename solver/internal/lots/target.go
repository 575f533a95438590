package lots

import (
	"context"
	"fmt"
	"math"

	"gonum.org/v1/gonum/floats"

	"stockdrop/solver/internal/finding"
	"stockdrop/solver/plan"
)

// meetTarget returns the best plan at a shortage cost just high enough to meet the fill rate target,
// and records that cost in res. A shortage cost that is given is never lowered.
// It bisects among numbers of three significant digits.
func meetTarget(ctx context.Context, it *plan.Item, d doubt, res *plan.Result) (solution, error) {
	at := func(shortage float64) (solution, error) {
		priced := *it
		priced.ShortageCost = make(plan.Series, it.Periods)
		for t, given := range it.ShortageCost {
			priced.ShortageCost[t] = max(given, shortage)
		}
		return optimise(ctx, &priced, d, it.WorkLimit*rerunShare)
	}
	// The costs tried lie far to both sides of what one unit, with a setup of its own, can cost.
	dearest := max(floats.Max(it.OrderCost)+floats.Max(it.UnitCost)+floats.Sum(it.HoldingCost), crumb)
	low, high := finding.Significant(dearest*1e-9, 3), finding.Significant(dearest*1e4, 3)
	best, err := at(high)
	if err != nil {
		return solution{}, err
	}
	target := min(it.FillRateTarget.Value, best.fillRate)
	if target < it.FillRateTarget.Value-crumb {
		warn(res, plan.FieldFillRateTarget, 0,
			fmt.Sprintf("The Fill rate target of %s%% cannot be met, because no setup can reach the first periods in time. The plan serves %.1f%%.",
				finding.Number(100*it.FillRateTarget.Value), 100*target),
			"Check On hand, On order, Lead time and the periods where Setup is no, or lower the target.")
	}
	for trial := 0.0; trial != low && trial != high; trial = finding.Significant(math.Sqrt(low*high), 3) {
		s, err := at(trial)
		switch {
		case err != nil:
			return solution{}, err
		case s.fillRate >= target-crumb:
			best, high = s, trial
		default:
			low = max(low, trial)
		}
	}
	if high == 0 && floats.Max(it.ShortageCost) > 0 {
		res.Notes = append(res.Notes, "The Shortage cost given already meets the Fill rate target.")
	} else {
		res.Used.ShortageCost = plan.Some(high)
		res.Notes = append(res.Notes, fmt.Sprintf("Demand is served whole periods at a time, so the Fill rate may pass its target. The costs include the shortage cost of %s a unit that meets it.", finding.Number(high)))
	}
	return best, nil
}
