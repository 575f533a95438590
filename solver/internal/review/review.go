// Package review finds the periods in which to count stock, and the min/max levels for each count:
// the (R,s,S) policy of Visentin, Prestwich, Rossi and Tarim (2021).
package review

import (
	"context"

	"stockdrop/solver/internal/finding"
	"stockdrop/solver/internal/minmax"
	"stockdrop/solver/internal/problem"
	"stockdrop/solver/internal/replenish"
	"stockdrop/solver/internal/stock"
	"stockdrop/solver/plan"
)

// Solve plans a prepared item.
func Solve(ctx context.Context, it *problem.Problem) (plan.Result, error) {
	var searcher searcher
	solution, err := replenish.Solve(ctx, it, searcher.search)
	if err != nil {
		return plan.Result{}, err
	}
	if err := addIntervals(ctx, solution, searcher.intervals); err != nil {
		return plan.Result{}, err
	}
	if cost := solution.Result.Cost; !finding.Optimal(cost.Gap.Value, finding.Avoidable(cost)) && searcher.cutShort {
		solution.Note("The best schedule may cost up to %s less. A higher Work limit lets the search go on.", finding.Number(cost.Gap.Value))
	}
	return solution.Finish(), nil
}

// addIntervals shows what the schedule is worth beside reviews at fixed intervals. The search may have solved them already.
func addIntervals(ctx context.Context, s *replenish.Solution, fixed intervals) (err error) {
	if fixed.sys != s.System {
		if fixed, err = fixedIntervals(ctx, s.System); err != nil {
			return err
		}
	}
	for _, p := range fixed.plans {
		s.Result.Intervals = append(s.Result.Intervals, p.Objective)
	}
	if err := s.AddAlternative(ctx, plan.Alternative{Kind: plan.EveryPeriod}, fixed.plans[0].Policy); err != nil {
		return err
	}
	return s.AddAlternative(ctx, plan.Alternative{Kind: plan.FixedInterval, Interval: fixed.best + 1}, fixed.plans[fixed.best].Policy)
}

// intervals are the plans of a system that review every 1, 2, 3... periods.
type intervals struct {
	sys   *stock.System
	plans []minmax.Plan
	best  int // an index
}

// fixedIntervals stops a few past twice the best interval: cost rises from there, and the grids grow large.
func fixedIntervals(ctx context.Context, sys *stock.System) (intervals, error) {
	fixed := intervals{sys: sys}
	for interval := 1; interval <= min(sys.Periods-sys.Lead, 2*fixed.best+5); interval++ {
		p, err := replenish.WithReviews(ctx, sys, replenish.AtIntervals(sys, interval))
		if err != nil {
			return intervals{}, err
		}
		if fixed.plans = append(fixed.plans, p); p.Objective < fixed.plans[fixed.best].Objective {
			fixed.best = interval - 1
		}
	}
	return fixed, nil
}
