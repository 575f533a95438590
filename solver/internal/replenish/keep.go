package replenish

import (
	"cmp"
	"context"
	"math"
	"slices"

	"stockdrop/solver/internal/demand"
	"stockdrop/solver/internal/evaluate"
	"stockdrop/solver/internal/finding"
	"stockdrop/solver/internal/minmax"
	"stockdrop/solver/internal/problem"
	"stockdrop/solver/internal/stock"
	"stockdrop/solver/plan"
)

// keeping returns a Scheduler that raises the best plan's rules to the item's KeepAtLeast, and costs them as they then are.
// The bound stays that of the plan without a floor.
func (s *Solution) keeping(schedule Scheduler) Scheduler {
	s.unfloored = schedule
	return func(ctx context.Context, sys *stock.System, hint []bool) (minmax.Plan, error) {
		best, err := schedule(ctx, sys, hint)
		if err != nil || sys.Item.KeepAtLeast == 0 {
			return best, err
		}
		raised := newFloor(sys).raise(best.Policy)
		if !slices.Equal(raised, best.Policy) {
			best.Policy = raised
			best.Objective, err = s.objective(ctx, sys, raised)
		}
		return best, err
	}
}

// floor follows the expected demand of an item that keeps a least stock.
type floor struct {
	*stock.System
	expected   demand.Expected
	deliveries []problem.Event
}

func newFloor(sys *stock.System) floor {
	return floor{sys, demand.NewExpected(sys.Item).Ending(), sys.Item.Deliveries()}
}

// next returns the index of the first review after period t. Beyond the periods shown, the last interval repeats.
func (f floor) next(policy stock.Policy, t int) int {
	reviews := policy[:f.Shown].Reviews()
	if later := slices.Index(reviews[t+1:], true); later >= 0 {
		return t + 1 + later
	}
	before := t - 1
	for before > 0 && !reviews[before] {
		before--
	}
	if !f.Continues {
		return f.Shown
	}
	return max(f.Shown, 2*t-before)
}

// level returns the position, in units, from which the floor is expected to hold until the order of a later period arrives.
// An item that ends keeps no more than it can still sell after that. It is minus infinity if that is nothing.
func (f floor) level(t, next int) float64 {
	it, from := f.Item, float64(t)
	keep, until := it.KeepAtLeast, it.Arrival(next)
	if !f.Continues {
		keep = min(keep, f.expected.Over(until, max(until, float64(f.Shown))))
	}
	if keep <= 0 {
		return math.Inf(-1)
	}
	needed := func(at float64) float64 {
		return problem.Sum(f.deliveries, at, math.Inf(1)) + f.expected.Over(from, at)
	}
	most := needed(until)
	for _, d := range f.deliveries {
		if d.At > it.Arrival(t)+problem.Hair && d.At < until {
			most = max(most, needed(d.At))
		}
	}
	first := it.Arrival(f.FirstOpen())
	return keep + most - (1-f.Carried)*(f.short(first)-f.short(min(from, first)))
}

// short returns the demand that is expected to have found no stock by a time before any order arrives.
func (f floor) short(by float64) (most float64) {
	for _, d := range append(slices.Clip(f.deliveries), problem.Event{At: by}) {
		if d.At <= by {
			most = max(most, f.expected.Over(0, d.At)-max(0, f.Item.OnHand)-problem.Sum(f.deliveries, 0, d.At))
		}
	}
	return most
}

// raise returns a policy with each rule moved up as far as the floor needs and the limits allow. Its orders keep their size.
func (f floor) raise(policy stock.Policy) stock.Policy {
	raised, position := slices.Clone(policy), f.Units(0, f.Start)
	if f.Choices[0] != plan.Forbidden && position < f.level(0, f.next(policy, 0)) {
		raised[0].Review = true
	}
	for t, rule := range raised[:f.Shown] {
		next := f.next(raised, t)
		level := f.level(t, next)
		if !rule.Review || math.IsInf(level, -1) {
			continue
		}
		least := int(math.Ceil(level/f.Step - f.Offset[t] - 1e-9))
		low, high := least-1, least
		if rule.Min.Set {
			ownLow, ownHigh := f.Levels(t, rule)
			if ownLow >= least {
				continue
			}
			high = max(ownHigh, least)
			sold := f.expected.Over(float64(t), float64(next))
			if sold > 0 && float64(ownHigh-ownLow)*f.Step > sold { // an order outlasts a review, so the reorder point holds the safety stock
				low, high = least, max(least+1, least+min(ownHigh-ownLow, f.batch(policy)))
			}
		}
		low, high = f.Within(t, low, high)
		raised[t] = f.Rule(t, low, high)
		raised[t].Cap = rule.Cap
		if !rule.Cap.Set {
			raised[t].Cap = f.RuleWithin(t, low, high).Cap
		}
		if t == 0 && rule.Cap.Set {
			raised[0].Cap.Value = max(rule.Cap.Value, min(f.OrderUnits(level-position), f.MostNow()))
		}
	}
	switch ordered := f.OrderNow(raised); {
	case f.First.Set:
		raised[0] = minmax.FirstRule(f.System, raised[0], f.First.Value)
	case ordered > f.MostNow():
		raised[0] = minmax.FirstRule(f.System, raised[0], f.MostNow())
	}
	return raised
}

// batch returns the widest span between the levels of a later rule, in steps. That of the first rule may be wider, to suit today's stock.
func (f floor) batch(policy stock.Policy) int {
	widest := 0
	for t, rule := range policy[:f.Shown] {
		if t > 0 && rule.Min.Set {
			low, high := f.Levels(t, rule)
			widest = max(widest, high-low)
		}
	}
	return cmp.Or(widest, stock.NoLimit)
}

// explainFloor says what Keep at least costs, and warns if a limit leaves no room for it.
func (s *Solution) explainFloor(ctx context.Context) error {
	sys, keep := s.System, s.System.Item.KeepAtLeast
	if keep == 0 {
		return nil
	}
	free, err := s.unfloored(ctx, sys, s.policy.Reviews())
	if err != nil {
		return err
	}
	f := newFloor(sys)
	for t, rule := range s.policy[:sys.Shown] {
		if rule.Review && sys.Ceiling[t] < stock.NoLimit && sys.Units(t, float64(sys.Ceiling[t]+1)) < f.level(t, f.next(s.policy, t)) {
			warning := finding.Warn(plan.FieldKeepAtLeast, 0, plan.Say("floor-above-limit", "%s is %s, but a limit leaves no room for so much, and the limit holds.", plan.FieldKeepAtLeast, finding.Number(keep)),
				"Lower it, or check the Stock limit and the Shelf life.")
			warning.Also = tightestLimit(sys)
			s.Result.Findings = append(s.Result.Findings, warning)
			break
		}
	}
	running := func(c plan.Cost) float64 { return c.Holding + c.Shortage + c.Ordering + c.Review }
	more := running(s.Result.Cost) - running(evaluate.Policy(sys, free.Policy, false).Stated)
	if slices.Equal(f.raise(free.Policy), free.Policy) {
		s.Note("The plan keeps more than the %s of Keep at least anyway.", finding.Number(keep))
	} else {
		s.Note("To keep at least %s adds %s to the cost of stock, orders and shortages over the periods shown. Without that, Order now would be %s.",
			finding.Number(keep), finding.Money(max(0, more)), finding.Number(sys.OrderNow(free.Policy)))
	}
	return nil
}

// floored returns the costs of first orders for an item with a floor, which are least at its own order. A unit that is missing
// from the floor counts for less than one that is short, so that a budget cuts it first, and for more than one that is held.
func floored(sys *stock.System, own float64, cost func(units float64) float64) func(units float64) float64 {
	if sys.Item.KeepAtLeast == 0 {
		return cost
	}
	holding := sys.Holding[sys.Lead]
	missing := max(1e-9, holding, math.Sqrt(holding*(sys.Shortage[sys.Lead]+sys.Forfeited*sys.Price[sys.Lead]))) / sys.Step
	return func(units float64) float64 {
		if units >= own {
			return max(cost(units), cost(own)+1e-6*missing*(units-own))
		}
		return max(cost(units), cost(own)) + missing*(own-units)
	}
}
