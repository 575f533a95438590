package meanvar

import (
	"context"
	"math"
	"slices"

	"stockdrop/solver/internal/bisect"
	"stockdrop/solver/internal/finding"
	"stockdrop/solver/internal/meanvar/table"
	"stockdrop/solver/internal/problem"
)

// nearest is the least distance of a target above the mean, in deviations of the risk-neutral plan. A nearer one
// would give up profit for no steadiness to speak of.
const nearest = 0.002

// givesUpProfit reports whether the plan is to follow Profit to give up.
func givesUpProfit(it *problem.Problem) bool { return it.ProfitToGiveUp.Set && !it.RiskAversion.Set }

// givingUp returns the steadiest table that gives up at most a share of the highest expected profit,
// with the risk aversion that it implies. The known tables compete too.
func (p *planner) givingUp(ctx context.Context, share float64, known []*table.Outcome) (answer, error) {
	if p.risk == 0 || share == 0 {
		return answer{p.neutral, 0, p.solution.Profit}, nil
	}
	return p.refine(ctx, aboveFloor{p, p.neutral.Mean - share*math.Abs(p.neutral.Mean), known})
}

// aboveFloor asks for the steadiest table whose expected profit is at least floor.
type aboveFloor struct {
	*planner
	floor float64
	known []*table.Outcome
}

// answer searches for the target. The plan that misses a target least has the least variance of all plans
// with its mean, and that mean rises with the target, so the lowest target that keeps the floor is the one.
func (q aboveFloor) answer(ctx context.Context, unit float64, earlier answer) (answer, error) {
	best, spare := q.neutral, q.neutral.Mean-q.floor
	offer := func(o *table.Outcome) {
		if o.Mean >= q.floor && q.steadier(o, best) {
			best = o
		}
	}
	for _, o := range q.known {
		offer(o)
	}
	if !slices.ContainsFunc(q.known, func(o *table.Outcome) bool { return o.Mean < q.floor }) { // the floor may be too low to matter
		steadiest, err := atAversion{q.planner, q.strongestAversion(), q.precision}.answer(ctx, unit, earlier)
		if err != nil {
			return answer{}, err
		}
		offer(steadiest.Outcome)
	}
	above := bisect.Search{ // how far the target is above the floor
		Low: nearest * q.risk, High: q.program.Reach + spare, Guess: q.program.Target(q.floor) - q.floor,
		Stride: 1.01, Tolerance: 0.004, Enough: 0.002 * spare,
	}
	if earlier.Outcome != nil {
		above.Guess, above.Stride = earlier.Target-q.floor, 1.004
	}
	_, err := above.Least(func(above float64) (float64, error) {
		o, err := q.fit(ctx, q.floor+above, 1/(2*above), unit, q.precision)
		if err != nil {
			return 0, err
		}
		if offer(o); o.Target-o.Mean <= nearest*q.risk || o.Variance <= 1e-9*q.neutral.Variance {
			return -q.risk, nil // a higher target is as steady
		}
		return o.Mean - q.floor, nil
	})
	if err != nil || best == q.neutral {
		return answer{best, 0, q.solution.Profit}, err
	}
	return q.implied(best), nil
}

func (q aboveFloor) prefer(earlier, later answer) answer {
	if q.steadier(later.Outcome, earlier.Outcome) || later.Variance <= 1.003*earlier.Variance && later.gap() <= earlier.gap() {
		return later
	}
	return earlier
}

// steadier reports whether a has less variance than b, by enough to be worth any profit that it gives up.
func (p *planner) steadier(a, b *table.Outcome) bool { return a.Beats(b, p.strongestAversion()) }

func (p *planner) strongestAversion() float64 { return 1 / (2 * nearest * p.risk) }

// implied finds a risk aversion at which the table is the best, or comes nearest to it. The first guess follows
// from target = mean + 1/(2·aversion), but one table may serve a wide range of targets.
func (p *planner) implied(o *table.Outcome) answer {
	at := func(aversion float64) answer {
		aversion = finding.Significant(aversion, 3)
		highest, _ := p.program.Bound(aversion)
		return answer{o, aversion, highest}
	}
	guess := 1 / (2 * max(o.Target-o.Mean, nearest*p.risk))
	best := at(guess)
	for factor := 1.02; factor < 1000 && best.gap() > p.slack(o)/2; factor *= 1.02 {
		for _, other := range [...]answer{at(guess * factor), at(guess / factor)} {
			if other.gap() < best.gap() {
				best = other
			}
		}
	}
	return best
}
