package stock

import (
	"math"
	"slices"

	"stockdrop/solver/plan"
)

// Policy is one Rule a period.
type Policy []Rule

// Rule is a min/max rule as a planner reads it: in units, and counting all that is on order.
// With blank levels nothing is ordered.
type Rule struct {
	Review   bool
	Min, Max plan.Maybe // the reorder point s and the order-up-to level S
	Cap      plan.Maybe // no order is larger, once rounded
}

// Reviews returns the periods in which the policy reviews.
func (p Policy) Reviews() []bool {
	reviews := make([]bool, len(p))
	for t, rule := range p {
		reviews[t] = rule.Review
	}
	return reviews
}

// Rule returns the rule that orders up to the level high at or below the level low.
func (s *System) Rule(t, low, high int) Rule {
	return Rule{Review: true, Min: plan.Some(s.Units(t, float64(low))), Max: plan.Some(s.Units(t, float64(high)))}
}

// Units returns a level in period t as a planner counts it.
func (s *System) Units(t int, level float64) float64 { return tidy((level + s.Offset[t]) * s.Step) }

// Levels is the reverse of Rule, for a rule that has levels.
func (s *System) Levels(t int, rule Rule) (low, high int) {
	const slack = 1e-3 // of a step: well above what tidy moves a level by
	high = int(math.Ceil(rule.Max.Value/s.Step - s.Offset[t] - slack))
	return min(high-1, int(math.Floor(rule.Min.Value/s.Step-s.Offset[t]+slack))), high
}

// CapSteps returns a rule's cap in steps, or NoLimit. Only in period 1 may a cap lie between steps.
func (s *System) CapSteps(rule Rule) int { return stepsWithin(rule.Cap.Or(math.Inf(1)) / s.Step) }

// OrderSteps returns the smallest order, in steps, that the terms allow and that meets a need above 0.
func (s *System) OrderSteps(need int) int {
	if s.Pack > 1 { // dividing is slow
		need = (need + s.Pack - 1) / s.Pack * s.Pack
	}
	return max(s.Minimum, need)
}

// OrderUnit returns the quantity of which a real order is a multiple: a pack, a unit, or a step finer than that.
func (s *System) OrderUnit() float64 {
	if s.Item.PackSize > 0 {
		return s.Item.PackSize
	}
	return min(1, s.Step)
}

// OrderUnits returns the smallest real order that the terms allow and that meets a need in units.
func (s *System) OrderUnits(need float64) float64 {
	unit := s.OrderUnit()
	return tidy(unit * max(1, roundUp(max(need, s.Item.MinimumOrder)/unit)))
}

// Apply returns what a rule orders, in units, at a position that may lie between levels.
func (s *System) Apply(rule Rule, position float64) float64 {
	if position = tidy(position); !rule.Min.Set || position > rule.Min.Value || position >= rule.Max.Value {
		return 0
	}
	return min(s.OrderUnits(rule.Max.Value-position), rule.Cap.Or(math.Inf(1)))
}

// OrderNow returns what a policy orders in period 1, in units.
func (s *System) OrderNow(p Policy) float64 { return s.Apply(p[0], s.Units(0, s.Start)) }

// roundUp is math.Ceil, forgiving the error of binary fractions: 5.1/0.1 is 51.
func roundUp(v float64) float64 { return math.Ceil(v - 1e-9 - 1e-13*math.Abs(v)) }

// tidy rounds such errors out of a quantity.
func tidy(v float64) float64 {
	if math.Abs(v) > 1e6 {
		return math.Round(v*1e6) / 1e6
	}
	return math.Round(v*1e9)/1e9 + 0 // adding 0 turns -0 into 0
}

// FirstOpen returns the index of the first period in which an order may be placed, or 0 if there is none.
func (s *System) FirstOpen() int {
	return max(0, slices.IndexFunc(s.Choices, func(c plan.Choice) bool { return c != plan.Forbidden }))
}
