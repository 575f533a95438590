package replenish

import (
	"context"
	"fmt"
	"slices"

	"gonum.org/v1/gonum/floats"

	"stockdrop/solver/internal/demand"
	"stockdrop/solver/internal/evaluate"
	"stockdrop/solver/internal/finding"
	"stockdrop/solver/internal/minmax"
	"stockdrop/solver/internal/stock"
	"stockdrop/solver/plan"
)

// meetTarget raises the shortage cost to the least, within 1%, whose best plan meets the fill rate target.
func (s *Solution) meetTarget(ctx context.Context) (minmax.Plan, error) {
	base := s.System
	q := &targetSearch{base: base, schedule: s.schedule, goal: s.reachableGoal(), guess: s.lastCost, hint: make([]bool, base.Periods)}
	goal := q.goal
	found, err := q.run(ctx)
	if err == nil {
		found, err = q.prove(ctx, found)
	}
	if err != nil {
		return minmax.Plan{}, err
	}
	if q.goal < goal {
		s.warnOfMissedTarget(goal, q.most)
	} else if base.Continues && !showsCycles(base) && base.Exact() {
		s.Note("The periods shown hold few order cycles, so the Fill rate target applies to the long run, in which the plan serves %s.", finding.Percent(found.rate))
	}
	s.System, s.policy, s.lastCost = found.sys, found.plan.Policy, found.cost
	if given := base.Item.ShortageCost; floats.Max(given) > 0 && found.cost*base.Item.ShortageFactor() <= floats.Min(given) {
		s.Note("The Shortage cost given already meets the Fill rate target.")
		return found.plan, nil
	}
	s.Result.Used.ShortageCost = plan.Some(found.cost)
	s.Note("The Fill rate target implies a shortage cost of %s a unit, which the costs shown include.", finding.Number(found.cost))
	return found.plan, nil
}

func (s *Solution) warnOfMissedTarget(goal, most float64) {
	missed := finding.Warn(plan.FieldFillRateTarget, 0,
		plan.Say("target-out-of-reach", "The Fill rate target of %s cannot be met: the most that any plan serves is %s.", finding.Percent(goal), finding.Percent(most)), "Lower the target.")
	if missed.Also = tightestLimit(s.System); missed.Also != "" {
		missed.Fix = fmt.Sprintf("Raise the %s, or lower the target.", missed.Also)
	}
	s.Result.Findings = append(s.Result.Findings, missed)
}

// reachableGoal returns the fill rate that is needed from the first period that an order can reach.
//
// In a plan that ends, those periods make up for an early shortage, as far as halving their own: more would take a great deal of stock.
// A target beyond that gets no less than the highest one that can be made up, so that raising it never lowers the stock.
func (s *Solution) reachableGoal() float64 {
	sys := s.System
	target, from := sys.Item.FillRateTarget.Value, firstReached(sys)
	if sys.Continues || from == 0 && sys.Reach == 0 {
		return target
	}
	idle := evaluate.Policy(sys, make(stock.Policy, sys.Periods), false)
	all, later, served := idle.EarlyDemand+floats.Sum(idle.Demand), floats.Sum(idle.Demand[from:]), idle.EarlyServed+floats.Sum(idle.Served[:from])
	needed := target*all - served
	switch {
	case needed <= target*later:
		return target
	case needed <= (1+target)/2*later:
		note := plan.Say("making-up", "Stock is short before an order can arrive in period %d, so from then on the plan serves %s to meet the Fill rate target overall.",
			plan.PeriodNumber(from+1), finding.Percent(needed/later))
		s.Result.Notes, s.Result.Said = append(s.Result.Notes, note.Text), append(s.Result.Said, note)
		return needed / later
	}
	s.warn(plan.FieldFillRateTarget, 0,
		plan.Say("early-shortage", "The Fill rate target is not met over all periods: too little is on hand or on order until a new order can arrive, and later stock cannot sensibly make up for that. The plan meets it from then on."),
		"Check On hand and On order, or speed up a delivery.")
	highest := (served + later/2) / (all - later/2)
	return max(target, (1+highest)/2)
}

// firstReached returns the index of the first period that an order can reach, or 0 if none can.
func firstReached(sys *stock.System) int {
	first := slices.IndexFunc(sys.Choices, func(c plan.Choice) bool { return c != plan.Forbidden })
	if first < 0 {
		return 0
	}
	return first + sys.Lead
}

// showsCycles reports whether the periods shown hold enough order cycles for their fill rate to tell of the rule, and not of
// where in a cycle they happen to fall.
func showsCycles(sys *stock.System) bool {
	settled := sys.Settled()
	cycle := demand.Cycle(sys.Item, settled, sys.Demand.Periods[settled].Mean*sys.Step)
	return float64(sys.Shown) >= min(3*max(cycle, float64(sys.Allowed().Every)), max(12, 3*cycle))
}

// withShortage returns a system in which no period's shortage cost is below the one given, in the planner's own unit.
func withShortage(base *stock.System, cost float64) (*stock.System, error) {
	it := *base.Item
	it.ShortageCost = AtLeast(it.ShortageCost, cost*it.ShortageFactor())
	return stock.New(&it, base.Demand, base.Doubt)
}

// AtLeast returns costs with a floor under them. No costs at all count as one of 0.
func AtLeast(given plan.Series, least float64) plan.Series {
	raised := make(plan.Series, max(1, len(given)))
	for t := range raised {
		raised[t] = max(given.At(t), least)
	}
	return raised
}
