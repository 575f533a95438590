package minmax

import (
	"math"

	"stockdrop/solver/internal/stock"
	"stockdrop/solver/plan"
)

// tolerance returns the difference below which two costs count as a tie.
func tolerance(a, b float64) float64 { return 1e-12 * (math.Abs(a) + math.Abs(b)) }

// rule returns the min/max rule nearest to the decisions that made before = V_t from after = J_t, and whether it
// gives them all. Ties go to the lower level and to not ordering.
func (r *Recursion) rule(t int, before, after *Curve) (rule stock.Rule, exact bool) {
	sys := r.sys
	c, fixed := sys.Purchase[t], sys.Order[t]
	// Below both curves' own values the decision does not change. With lost sales no level below 0 occurs.
	from := max(min(before.Low, after.Low)-sys.Pack, r.floor+sys.Pack-1)
	g := r.bought.reset(from, after.High(), 1, 0)
	after.read(g, from)
	first, last, count := -1, -1, 0 // of the levels that order
	tie := tolerance(g[len(g)-1], c*float64(after.High())+fixed+sys.Review[t])
	for i, staying := range g {
		if before.At(from+i)-sys.Review[t] < staying-tie-tolerance(staying, 0) {
			last, count = i, count+1
			if first < 0 {
				first = i
			}
		}
		g[i] += c * float64(from+i)
	}
	if count == 0 {
		return stock.Rule{Review: true}, true
	}
	high := first + 1 + cheapestRun(g[first+1:], sys.Pack, tie)
	if sys.Minimum == 1 && count == last+1 {
		return sys.Rule(t, from+last, from+high), true
	}
	// Stop ordering where the gains so far, over not ordering, are greatest.
	low, gain, most := -1, 0.0, 0.0
	for i := first; i < high; i++ {
		if y := i + sys.OrderSteps(high-i); y < len(g) {
			gain += g[i] - fixed - g[y] - tie
		}
		if gain > most || i == first {
			low, most = i, gain
		}
	}
	return sys.Rule(t, from+low, from+high), false
}

// cheapestRun returns where the run of n costs with the least sum starts. An order in whole packs lands anywhere in it.
func cheapestRun(costs []float64, n int, tie float64) int {
	start, sum, least := 0, 0.0, 0.0 // sums are measured from that of the first run
	for i := n; i < len(costs); i++ {
		if sum += costs[i] - costs[i-n]; sum < least-tie {
			start, least = i-n+1, sum
		}
	}
	return start
}

// firstCost returns the cost from the opening level of ordering a quantity in units, given after = J_1.
func (r *Recursion) firstCost(after *Curve, units float64) float64 {
	sys := r.sys
	cost := after.Between(sys.Start + units/sys.Step)
	if units > 0 {
		cost += sys.Order[0] + sys.Purchase[0]*units/sys.Step
	}
	return cost
}

// BestFirst returns the best real order in period 1, in units, and its cost without the review.
// The opening stock may lie between levels, and an order may be finer than a step.
func (r *Recursion) BestFirst(after *Curve) (units, cost float64) {
	sys := r.sys
	cost = r.firstCost(after, 0)
	try := func(q float64) {
		if sys.Start+q/sys.Step > float64(after.High()) {
			return
		}
		if c := r.firstCost(after, q); c < cost-tolerance(c, cost) {
			units, cost = q, c
		}
	}
	try(sys.OrderUnits(0))
	// Cost is linear between levels, so the best order ends next to a level where it turns upwards, or is the least.
	c := sys.Purchase[0]
	for y := int(max(math.Floor(sys.Start), float64(after.Low-sys.Minimum))); y < after.High(); y++ {
		if sys.Pack > 1 || after.At(y-1)-c > after.At(y) && after.At(y+1)+c >= after.At(y) {
			need := (float64(y) - sys.Start) * sys.Step
			try(sys.OrderUnits(need - sys.OrderUnit()))
			try(sys.OrderUnits(need))
		}
	}
	return units, cost
}

// ordering returns the rule of period 1, changed as little as will make it order the given units.
// Only the opening position can occur in that period, so nothing else is lost.
func ordering(sys *stock.System, rule stock.Rule, units float64) stock.Rule {
	position, unit := sys.Units(0, sys.Start), min(1, sys.Step)
	if units == 0 {
		rule.Min.Value = sys.Units(0, math.Ceil(sys.Start-1e-9)-1)
		return rule
	}
	rule.Min = plan.Some(max(rule.Min.Or(position), position))
	if sys.Apply(rule, position) != units {
		rule.Max = plan.Some(sys.Units(0, sys.Start+units/sys.Step))
		rounder := stock.Rule{Min: rule.Min, Max: plan.Some(math.Floor(rule.Max.Value/unit) * unit)}
		if unit == 1 && sys.Apply(rounder, position) == units {
			rule.Max = rounder.Max
		}
	}
	if rule.Min.Value >= rule.Max.Value {
		rule.Min.Value = position
	}
	return rule
}
