package minmax

import (
	"context"
	"math"
	"slices"

	"stockdrop/solver/internal/stock"
)

// refit looks for better rules where none gives the best orders exactly, as with packs.
//
// What a policy loses to the best orders is the sum over periods of what its rule loses at the levels that
// occur. So this goes forward along sample paths and gives each period the rule that loses least on them.
func refit(ctx context.Context, sys *stock.System, best Plan) (Plan, error) {
	const paths, mostLevels = 1000, 5_000_000
	reviews := best.Policy.Reviews()
	grid := gridFor(sys, reviews)
	if best.Objective-best.Bound <= 5e-5*math.Abs(best.Bound) || slices.Max(grid.Top)*sys.Periods > mostLevels {
		return best, nil
	}
	afters := make([]Curve, sys.Periods)
	err := backward(ctx, sys, grid, func(r *Recursion, t int, curve, _ *Curve) {
		r.Expect(&afters[t], t, curve)
		if curve.Set(&afters[t]); reviews[t] {
			r.Decide(curve, t, &afters[t], math.Inf(1))
		}
	})
	if err != nil {
		return best, err
	}
	policy := slices.Clone(best.Policy)
	levels := slices.Repeat([]int{int(math.Round(sys.Start + sys.OrderNow(policy)/sys.Step))}, paths)
	for t := 1; t < sys.Periods; t++ {
		for i, d := range sys.Demand.Draws(t-1, paths) {
			x := float64(levels[i]) - d
			levels[i] = int(math.Round(max(x, 0) + sys.Carried*min(x, 0) + sys.Inflow(t)))
		}
		if !policy[t].Min.Set {
			continue
		}
		low, high := sys.Levels(t, policy[t])
		low, high = fitRule(sys, t, &afters[t], tally(levels), low, high)
		policy[t] = sys.Rule(t, low, high)
		for i, x := range levels {
			if x <= low {
				levels[i] += sys.OrderSteps(high - x)
			}
		}
	}
	objective, err := Follow(ctx, sys, policy)
	if err == nil && objective < best.Objective {
		best.Policy, best.Objective = policy, objective
	}
	return best, err
}

// visit is a level and the number of paths that are at it.
type visit struct{ level, count int }

// tally returns the levels that occur, in rising order.
func tally(levels []int) []visit {
	var visits []visit
	for _, level := range slices.Sorted(slices.Values(levels)) {
		if len(visits) == 0 || visits[len(visits)-1].level != level {
			visits = append(visits, visit{level: level})
		}
		visits[len(visits)-1].count++
	}
	return visits
}

// fitRule returns the levels that gain most over not ordering at the visits. It keeps those given unless others do better.
func fitRule(sys *stock.System, t int, after *Curve, visits []visit, oldLow, oldHigh int) (low, high int) {
	gainAt := func(v visit, high int) float64 {
		q := sys.OrderSteps(high - v.level)
		if v.level+q > after.High() {
			return math.Inf(-1)
		}
		return float64(v.count) * (after.At(v.level) - sys.Order[t] - sys.Purchase[t]*float64(q) - after.At(v.level+q))
	}
	low, high = oldLow, oldHigh
	most := 0.0
	for _, v := range visits {
		if v.level <= oldLow {
			most += gainAt(v, oldHigh)
		}
	}
	tie := 1e3 * tolerance(after.At(oldHigh), sys.Order[t])
	for away := range 2 * (2*sys.Minimum + 1) { // the nearest first, to either side
		candidate, gain := oldHigh+(away+1)/2*(1-2*(away%2)), 0.0
		for i := -1; i < len(visits) && (i < 0 || visits[i].level < candidate); i++ {
			from, to := math.MinInt, candidate-1 // the reorder points that order at the visits up to i
			if i >= 0 {
				gain, from = gain+gainAt(visits[i], candidate), visits[i].level
			}
			if i+1 < len(visits) {
				to = min(to, visits[i+1].level-1)
			}
			if gain > most+tie {
				low, high, most = min(max(oldLow, from), to), candidate, gain
			}
		}
	}
	return low, high
}
