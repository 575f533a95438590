package replenish

import (
	"context"

	"stockdrop/solver/internal/finding"
	"stockdrop/solver/internal/minmax"
	"stockdrop/solver/plan"
)

// keepFloor returns the best plan, unless that serves less than the Lowest fill rate. It then raises the shortage cost until one does.
func (s *Solution) keepFloor(ctx context.Context) (minmax.Plan, error) {
	best, err := s.findBest(ctx)
	floor := s.System.Item.LowestFillRate.Value
	if err != nil || measured(s.System, best).rate >= floor {
		return best, err
	}
	q := &targetSearch{base: s.System, schedule: s.schedule, goal: floor, hint: make([]bool, s.System.Periods)}
	found, err := q.run(ctx)
	if err == nil {
		found, err = q.prove(ctx, found)
	}
	if err != nil {
		return minmax.Plan{}, err
	}
	if q.goal < floor {
		missed := finding.Warn(plan.FieldLowestFillRate, 0,
			plan.Say("floor-out-of-reach", "The Lowest fill rate of %s cannot be kept: the most that any plan serves is %s.", finding.Percent(floor), finding.Percent(q.most)),
			"Raise the limit that holds this item's stock down, or give it a lower Lowest fill rate.")
		missed.Also = tightestLimit(s.System)
		s.Result.Findings = append(s.Result.Findings, missed)
	}
	if s.System = found.sys; found.cost > 0 {
		s.Result.Used.ShortageCost = plan.Some(found.cost)
		s.Note("It would be cheaper to serve less than the Lowest fill rate of %s. That floor implies a shortage cost of %s a unit, which the costs shown include.",
			finding.Percent(floor), finding.Number(found.cost))
	}
	return found.plan, nil
}
