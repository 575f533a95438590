package meanvar

import (
	"context"
	"math"

	"stockdrop/solver/internal/finding"
)

// nearest is the least distance of a target above the mean, in deviations of the boldest plan. A nearer one would
// give up profit for no steadiness to speak of.
const nearest = 0.002

// asksByShare reports whether the plan is to follow Profit to give up.
func (s *season) asksByShare() bool { return s.item.ProfitToGiveUp.Set && !s.item.RiskAversion.Set }

// forShare returns the steadiest table that gives up at most a share of the highest expected profit,
// with the risk aversion that it implies. The known tables compete too.
func (p *planner) forShare(ctx context.Context, share float64, known []candidate) (answer, error) {
	if p.survey == nil || share == 0 {
		return answer{p.boldest, 0, p.neutral.profit}, nil
	}
	return p.settle(ctx, aboveFloor{p, p.boldest.mean - share*math.Abs(p.boldest.mean), known})
}

// aboveFloor asks for the steadiest table whose expected profit is at least floor.
type aboveFloor struct {
	*planner
	floor float64
	known []candidate
}

// answer bisects on the target. The plan that misses a target least has the least variance of all plans
// with its mean, and that mean rises with the target, so the lowest target that keeps the floor is the one.
func (q aboveFloor) answer(ctx context.Context, from *program, grain float64, earlier *answer) (answer, error) {
	best := q.boldest
	offer := func(c candidate) {
		if c.mean >= q.floor && q.steadier(c.outcome, best.outcome) {
			best = c
		}
	}
	for _, c := range q.known {
		offer(c)
	}
	calmest, err := q.aim(ctx, from, q.strongestAversion(), grain) // the answer when the floor is too low to matter
	if err != nil {
		return answer{}, err
	}
	offer(calmest.candidate)
	low, high := nearest*q.spread, from.reach+q.boldest.mean-q.floor // the target, above the floor
	if earlier != nil {
		low, high = 0.97*(earlier.target-q.floor), 1.03*(earlier.target-q.floor)
	}
	for low > 0 && high > 1.004*low {
		above := math.Sqrt(low * high)
		c, err := q.write(ctx, from, q.floor+above, 1/(2*above), grain)
		if err != nil {
			return answer{}, err
		}
		offer(c)
		if c.mean >= q.floor && c.target-c.mean > nearest*q.spread && !q.certain(c.outcome) {
			high = above
		} else {
			low = above
		}
	}
	if best.outcome == q.boldest.outcome {
		return answer{best, 0, q.neutral.profit}, nil
	}
	return q.implied(from, best), nil
}

func (q aboveFloor) prefer(earlier, later answer) answer {
	if q.steadier(later.outcome, earlier.outcome) || later.variance <= 1.003*earlier.variance && later.gap() <= earlier.gap() {
		return later
	}
	return earlier
}

// certain reports whether a plan has no risk left to speak of.
func (p *planner) certain(o *outcome) bool { return o.variance <= 1e-9*p.boldest.variance }

// steadier reports whether a has less variance than b, by enough to be worth any profit that it gives up.
func (p *planner) steadier(a, b *outcome) bool {
	return a.beats(b, p.strongestAversion())
}

func (p *planner) strongestAversion() float64 { return 1 / (2 * nearest * p.spread) }

// implied finds a risk aversion at which the table is the best, or comes nearest to it. The first guess follows
// from target = mean + 1/(2·aversion), but one table may serve a wide range of targets.
func (p *planner) implied(from *program, c candidate) answer {
	at := func(aversion float64) answer {
		aversion = finding.Significant(aversion, 3)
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
