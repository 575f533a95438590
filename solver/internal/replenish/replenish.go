// Package replenish turns a prepared item into a result for the two min/max models. They differ only
// in how the review periods are chosen, which each gives as a Scheduler.
//
// Beside the plan it costs alternative, or benchmark, policies (each a plan.Rival). Where sales are lost during a lead time,
// the recursion runs on a proxy: a surrogate model in which all demand is backordered.
package replenish

import (
	"context"
	"fmt"
	"math"

	"gonum.org/v1/gonum/floats"

	"stockdrop/solver/internal/evaluate"
	"stockdrop/solver/internal/finding"
	"stockdrop/solver/internal/minmax"
	"stockdrop/solver/internal/problem"
	"stockdrop/solver/internal/stock"
	"stockdrop/solver/plan"
)

// Scheduler finds the best plan for a system. Hint is empty, or the reviews of a good plan for a system much like it.
// With a hint it may go without a proof, and give a Bound of minus infinity.
type Scheduler func(ctx context.Context, sys *stock.System, hint []bool) (minmax.Plan, error)

// Solution is a solved item, to which a model may add what only it reports.
type Solution struct {
	Result plan.Result
	System *stock.System

	schedule  Scheduler
	unfloored Scheduler // the same, without KeepAtLeast
	policy    stock.Policy
	nominal   minmax.Plan // the best if the stated demand is trusted, for an item in doubt
	lastCost  float64     // the shortage cost that the last search for a target found
	blurred   bool        // the grid is too coarse for the demand
}

// Solve plans a prepared item and costs the plan.
func Solve(ctx context.Context, it *problem.Problem, schedule Scheduler) (*Solution, error) {
	s := new(Solution)
	s.schedule = s.keeping(schedule)
	if err := s.build(it); err != nil {
		return nil, err
	}
	find := s.findBest
	if it.LowestFillRate.Value > it.FillRateTarget.Value {
		find = s.keepFloor
	} else if it.FillRateTarget.Set {
		find = s.meetTarget
	}
	best, err := find(ctx)
	if err != nil {
		return nil, err
	}
	s.policy = best.Policy
	s.report(best, evaluate.Policy(s.System, best.Policy, true))
	for _, add := range []func(context.Context) error{s.explainFloor, s.addWorstCase, s.addNominal, s.addCurrentRule, s.addSensitivity} {
		if err := add(ctx); err != nil {
			return nil, err
		}
	}
	return s, nil
}

// Finish returns the result, once the model has added all that it wants to.
func (s *Solution) Finish() plan.Result {
	s.System.Demand.Close()
	return s.Result
}

func (s *Solution) findBest(ctx context.Context) (minmax.Plan, error) {
	return s.schedule(ctx, s.System, nil)
}

// EveryPeriod is the Scheduler that reviews wherever a review is not forbidden.
func EveryPeriod(ctx context.Context, sys *stock.System, _ []bool) (minmax.Plan, error) {
	return WithReviews(ctx, sys, AtIntervals(sys, 1))
}

// AtIntervals returns a review in period 1 and every so many periods after it, as far as the item's own choices allow.
func AtIntervals(sys *stock.System, interval int) []bool {
	reviews := make([]bool, sys.Periods)
	for t, choice := range sys.Choices {
		reviews[t] = choice == plan.Forced || choice == plan.Free && t%interval == 0
	}
	return reviews
}

// report fills the result from the plan and its costing.
func (s *Solution) report(best minmax.Plan, outcome *evaluate.Outcome) {
	sys, r := s.System, &s.Result
	r.OrderNow, r.Cost, r.FillRate = sys.OrderNow(best.Policy), outcome.Stated, outcome.Overall()
	r.Cost.Objective = best.Objective
	r.Policy = make([]plan.Period, sys.Shown)
	for t, rule := range best.Policy[:sys.Shown] {
		r.Policy[t] = plan.Period{
			Review: rule.Review, ReorderPoint: rule.Min, OrderUpTo: rule.Max, OrderAtMost: rule.Cap,
			ExpectedOrder: outcome.Orders[t], ExpectedStock: outcome.Stock[t],
			LowStock: plan.Some(outcome.Low[t]), HighStock: plan.Some(outcome.High[t]),
		}
	}
	s.explain()
	if !sys.Exact() {
		s.Note("Sales that are lost during a lead time allow no proof of the best plan. On published test cases, rules like these cost about 1%% more than the best. The figures are averages of %d simulated futures.", evaluate.Paths)
		return
	}
	if s.blurred {
		return
	}
	// The optimiser and the costing must agree, or, in doubt, the worst case must be no better than the stated one.
	rounding := roundingError(sys)
	noise := 1e-7*(math.Abs(outcome.Cost.Total)+math.Abs(r.Cost.Revenue)+r.Cost.Purchase) + rounding
	excess := best.Objective - outcome.Cost.Net
	if !(excess >= -noise && (sys.Doubt.Any || excess <= noise) && best.Objective >= best.Bound-noise) {
		s.warn("", 0, plan.Say("check-disagrees", "The search put this plan's net cost at %s, and a separate check at %s, so the plan is not proved to be the best.",
			finding.Number(best.Objective), finding.Number(outcome.Cost.Net)), "Look for an input that is far too large or too small.")
		return
	}
	r.Cost.Gap = plan.Some(0)
	if gap := best.Objective - best.Bound; gap > max(noise/100, rounding) {
		r.Cost.Gap = plan.Some(gap)
	}
	if !sys.Doubt.Any {
		r.Cost.Objective = outcome.Cost.Net
	}
}

// roundingError bounds what the recursion loses to the far larger costs of levels that the plan never meets.
// It matters only to a plan that costs next to nothing.
func roundingError(sys *stock.System) float64 {
	steps := math.Abs(sys.Start)
	for _, period := range sys.Demand.Periods[:sys.Periods] {
		steps += period.Mean
	}
	return 1e-9 + 1e-12*steps*(floats.Sum(sys.Holding)+floats.Sum(sys.Shortage))
}

func (s *Solution) warn(field plan.Field, period int, m plan.Message, fix string) {
	s.Result.Findings = append(s.Result.Findings, finding.Warn(field, period, m, fix))
}

// Note adds a sentence that helps to read the result.
func (s *Solution) Note(format string, args ...any) {
	s.Result.Notes = append(s.Result.Notes, fmt.Sprintf(format, args...))
}
