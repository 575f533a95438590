package minmax

import (
	"context"
	"math"
	"slices"

	"stockdrop/solver/internal/finding"
	"stockdrop/solver/internal/stock"
	"stockdrop/solver/plan"
)

// Plan is a policy with its worst expected net cost and a bound below that of any other.
type Plan struct {
	Policy    stock.Policy
	Objective float64
	Bound     float64
}

// ErrTooFine says that an item's grid has too many levels.
var ErrTooFine = finding.Fail(plan.FieldUnitStep, 0,
	plan.Say("grid-too-fine", "There are too many stock levels to work through at this Unit step."),
	"Give a larger Unit step, or leave it blank. Also check that On hand, Minimum order and Pack size are in the same unit as the demand.")

// Optimise returns the best min/max policy that reviews in the given periods.
// Its Bound holds for every policy with those reviews, min/max or not.
func Optimise(ctx context.Context, sys *stock.System, reviews []bool) (Plan, error) {
	best, exact := Plan{Policy: make(stock.Policy, sys.Periods)}, true
	err := backward(ctx, sys, gridFor(sys, reviews), func(r *Recursion, t int, curve, after *Curve) {
		if reviews[t] {
			r.expectNearReorder(after, t, curve)
			rule, same := r.decideRule(curve, t, after)
			best.Policy[t], exact = rule, exact && (same || t == 0)
		} else {
			r.Expect(after, t, curve)
			curve.Set(after)
		}
		if t == 0 {
			best.Bound = r.settleFirst(&best.Policy[0], after) + r.Opening()
		}
	})
	best.Objective = best.Bound
	if err != nil || exact {
		return best, err
	}
	if best.Objective, err = Follow(ctx, sys, best.Policy); err != nil {
		return best, err
	}
	return refit(ctx, sys, best)
}

// FirstOrders returns the cost of any first order, in units up to most, when the rest is the best that the reviews allow.
// It includes the review that an order needs.
func FirstOrders(ctx context.Context, sys *stock.System, reviews []bool, most float64) (func(units float64) float64, error) {
	grid := gridFor(sys, reviews)
	tops, _ := reachable(sys, append([]float64{sys.Start + most/sys.Step + 1}, make([]float64, sys.Periods-1)...), 0)
	for t, top := range tops {
		grid.Top[t] = max(grid.Top[t], top)
	}
	var first Curve
	opening := 0.0
	err := backward(ctx, sys, grid, func(r *Recursion, t int, curve, after *Curve) {
		if t > 0 {
			r.stepBack(curve, after, t, reviews[t])
			return
		}
		r.expectFrom(&first, 0, curve, int(math.Floor(sys.Start)))
		opening = r.Opening()
	})
	return func(units float64) float64 {
		cost := opening + firstCost(sys, &first, units)
		if units > 0 || reviews[0] {
			cost += sys.Review[0]
		}
		return cost
	}, err
}

// Follow returns the worst expected net cost of a given policy.
func Follow(ctx context.Context, sys *stock.System, policy stock.Policy) (objective float64, err error) {
	first := sys.Start + sys.OrderNow(policy)/sys.Step
	err = followBack(ctx, sys, policy, func(r *Recursion, next, after *Curve) {
		r.expectFrom(after, 0, next, int(math.Floor(first)))
		objective = r.obeyFirst(policy[0], after) + r.Opening()
	})
	return objective, err
}

// WorstCase returns the probabilities of period 1's scenarios or bands that are worst for a policy.
// Bands of one demand, as a slow mover has at 0, count as one.
func WorstCase(ctx context.Context, sys *stock.System, policy stock.Policy) (weights []plan.Weight, err error) {
	level := int(math.Round(sys.Start + sys.OrderNow(policy)/sys.Step))
	err = followBack(ctx, sys, policy, func(r *Recursion, next, _ *Curve) {
		worst := r.worstAt(0, next, level)
		for k, band := range sys.Doubt.Periods[0].Bands() {
			w := plan.Weight{Demand: band.Mean * sys.Step, Stated: band.Mass, Worst: worst[k]}
			if last := len(weights) - 1; last >= 0 && len(sys.Item.Scenarios) == 0 && math.Abs(w.Demand-weights[last].Demand) < 1e-9*sys.Step {
				w.Stated, w.Worst = w.Stated+weights[last].Stated, w.Worst+weights[last].Worst
				weights = weights[:last]
			}
			weights = append(weights, w)
		}
	})
	return weights, err
}

// worstAt returns the probabilities of period t's bands that are worst at a level, given next = V_{t+1}.
func (r *Recursion) worstAt(t int, next *Curve, level int) []float64 {
	period, demand := r.sys.Doubt.Periods[t], r.sys.Demand.Periods[t]
	parts := r.takeApart(r.outcome(t, next), level-demand.High(), level-demand.Low)
	worst := make([]float64, period.Count)
	period.Set.Worst(worst, r.allBandCosts(period.Bands(), parts, level, 1))
	return worst
}

// followBack obeys a policy from the last period back to the second, and hands V_2 and a spare curve to first.
func followBack(ctx context.Context, sys *stock.System, policy stock.Policy, first func(r *Recursion, next, spare *Curve)) error {
	LookAhead(sys)
	ceilings := make([]float64, sys.Periods)
	for t, rule := range policy {
		if rule.Min.Set {
			low, high := sys.Levels(t, rule)
			if low < -MaxLevels-sys.Pack {
				return ErrTooFine
			}
			ceilings[t] = float64(max(high+sys.Pack, low+1+sys.Minimum))
		}
	}
	ceilings[0] = max(ceilings[0], sys.Start+sys.OrderNow(policy)/sys.Step+1)
	tops, _ := reachable(sys, ceilings, 0)
	return backward(ctx, sys, Grid{Top: tops}, func(r *Recursion, t int, curve, after *Curve) {
		if t == 0 {
			first(r, curve, after)
			return
		}
		from := r.floor
		if policy[t].Min.Set && !policy[t].Cap.Set {
			from, _ = sys.Levels(t, policy[t])
		}
		r.expectFrom(after, t, curve, max(from, r.floor))
		r.follow(curve, t, after, policy[t])
	})
}

// backward calls step for each period from the last. Step turns curve from V_{t+1} into V_t, and may use spare.
func backward(ctx context.Context, sys *stock.System, grid Grid, step func(r *Recursion, t int, curve, spare *Curve)) error {
	if slices.Max(grid.Top) > MaxLevels {
		return ErrTooFine
	}
	r := NewRecursion(sys, grid)
	defer r.Close()
	r.Closing(&r.curves[0])
	for t := sys.Periods - 1; t >= 0; t-- {
		if err := ctx.Err(); err != nil {
			return err
		}
		step(r, t, &r.curves[0], &r.curves[1])
	}
	return nil
}
