package meanvar

import (
	"context"
	"math"
)

// nearest is the least distance of a target above the mean, in deviations of the boldest plan. A nearer one would
// give up profit for no steadiness to speak of.
const nearest = 0.002

// forShare returns the steadiest table that gives up at most a share of the highest expected profit,
// with the risk aversion that it implies.
func (p *planner) forShare(ctx context.Context, share float64) (answer, error) {
	if p.survey == nil || share == 0 {
		return answer{p.boldest, 0, p.neutral.profit}, nil
	}
	floor := p.boldest.mean - share*math.Abs(p.boldest.mean)
	return p.settle(ctx, func(ctx context.Context, from *program, grain float64) (answer, error) {
		return p.steadiest(ctx, from, floor, grain)
	}, func(next, best answer) bool {
		return p.steadier(next.outcome, best.outcome) || next.variance <= 1.002*best.variance && next.gap() <= best.gap()
	})
}

// steadiest bisects on the target. The plan that misses a target least has the least variance of all plans
// with its mean, and that mean rises with the target, so the lowest target that keeps the floor is the one.
func (p *planner) steadiest(ctx context.Context, from *program, floor, grain float64) (answer, error) {
	best := p.boldest
	low, high := nearest*p.spread, from.reach+p.boldest.mean-floor // the target, above the floor
	for high > 1.002*low {
		above := math.Sqrt(low * high)
		c, err := p.write(ctx, from, floor+above, 1/(2*above), grain)
		if err != nil {
			return answer{}, err
		}
		if c.mean >= floor && p.steadier(c.outcome, best.outcome) {
			best = c
		}
		if c.mean >= floor && c.target-c.mean > nearest*p.spread && !p.certain(c.outcome) {
			high = above
		} else {
			low = above
		}
	}
	if best.outcome == p.boldest.outcome {
		return answer{best, 0, p.neutral.profit}, nil
	}
	return p.implied(from, best), nil
}

// certain reports whether a plan has no risk left to speak of.
func (p *planner) certain(o *outcome) bool { return o.variance <= 1e-9*p.boldest.variance }

// steadier reports whether a has less variance than b, by enough to be worth any profit that it gives up.
func (p *planner) steadier(a, b *outcome) bool {
	aversion := 1 / (2 * nearest * p.spread)
	return exceeds(a.value(aversion), b.value(aversion))
}

// implied finds a risk aversion at which the table is the best, or comes nearest to it. The first guess follows
// from target = mean + 1/(2·aversion), but one table may serve a wide range of targets.
func (p *planner) implied(from *program, c candidate) answer {
	at := func(aversion float64) answer {
		aversion = significant(aversion, 3)
		bound, _ := from.bound(aversion)
		return answer{c, aversion, min(bound, p.neutral.profit)}
	}
	guess := 1 / (2 * max(c.target-c.mean, nearest*p.spread))
	best := at(guess)
	for factor := 1.02; factor < 1000 && best.gap() > p.slack(c.outcome)/2; factor *= 1.02 {
		for _, other := range [...]answer{at(guess * factor), at(guess / factor)} {
			if other.gap() < best.gap() {
				best = other
			}
		}
	}
	return best
}
