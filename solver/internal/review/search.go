package review

import (
	"context"
	"errors"
	"math"
	"slices"

	"stockdrop/solver/internal/evaluate"
	"stockdrop/solver/internal/minmax"
	"stockdrop/solver/internal/replenish"
	"stockdrop/solver/internal/stock"
	"stockdrop/solver/plan"
)

// precision is the gap at which the search stops, as a share of the cost: half of what counts as optimal.
const precision = 5e-5

// The curves that a pass may keep, at first and at most, and the reach at which nothing that matters is merged.
const (
	firstWidth = 64
	mostWidth  = 1 << 16
	lastReach  = 8
)

// Search returns the best review plan and a bound on all others. It repeats a pass, each time with
// less merging, until the two meet or the work limit is reached. Hint may give a good plan to start from.
func Search(ctx context.Context, sys *stock.System, hint []bool) (minmax.Plan, error) {
	choices, free := choicesOf(sys)
	if !free {
		return replenish.EveryPeriod(ctx, sys, nil)
	}
	best, err := start(ctx, sys, hint)
	if err != nil {
		return best, err
	}
	budget := sys.Item.WorkLimit * 1e6
	if len(hint) > 0 {
		budget /= 10 // one of many runs for the same item
	}
	bound, tried := math.Inf(-1), [][]bool{best.Policy.Reviews()}
	// No pass can prove more than the best orders, min/max or not, for the reviews tried so far.
	provable := best.Bound
	enough := precision * costScale(sys, best)
	for width, reach := firstWidth, 0; ; {
		p := newPass(sys, choices, best.Policy, width, reach, enough, budget)
		lower, reviews, err := p.run(ctx)
		if errors.Is(err, minmax.ErrTooFine) && reach > 0 { // the taller grid does not fit
			break
		}
		if err != nil {
			return best, err
		}
		if !slices.ContainsFunc(tried, func(old []bool) bool { return slices.Equal(old, reviews) }) {
			tried = append(tried, reviews)
			rival, err := minmax.Optimise(ctx, sys, reviews)
			if err != nil {
				return best, err
			}
			if rival.Objective < best.Objective {
				best, enough = rival, precision*costScale(sys, rival)
			}
			provable = min(provable, rival.Bound)
		}
		bound, budget = max(bound, lower), budget-p.spent
		if provable-bound <= enough || budget < 2*p.spent || reach == lastReach || width > mostWidth {
			break
		}
		if p.crowded {
			width *= 4
		} else {
			reach++
		}
	}
	best.Bound = min(bound, provable)
	return best, nil
}

// choicesOf settles the reviews that cost nothing, and reports whether any are left to choose.
func choicesOf(sys *stock.System) (choices []plan.Choice, free bool) {
	choices = slices.Clone(sys.Choices)
	for t, choice := range choices {
		if choice == plan.Free && sys.Review[t] == 0 {
			choices[t] = plan.Forced
		}
	}
	return choices, slices.Contains(choices, plan.Free)
}

// start returns the plan to beat.
func start(ctx context.Context, sys *stock.System, hint []bool) (minmax.Plan, error) {
	solve := func(reviews []bool) (minmax.Plan, error) { return minmax.Optimise(ctx, sys, reviews) }
	if len(hint) > 0 {
		return solve(hint)
	}
	plans, best, err := fixedIntervals(sys, solve)
	if err != nil {
		return minmax.Plan{}, err
	}
	return plans[best], nil
}

// costScale returns the smaller of a plan's total cost and its objective, which revenue can bring near 0.
func costScale(sys *stock.System, p minmax.Plan) float64 {
	if slices.Max(sys.Price) == 0 && !sys.Doubt.Any {
		return math.Abs(p.Objective)
	}
	total := math.Abs(evaluate.Policy(sys, p.Policy, false).Cost.Total)
	return min(total, max(math.Abs(p.Objective), total/100))
}
