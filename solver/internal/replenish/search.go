package replenish

import (
	"cmp"
	"context"
	"math"

	"gonum.org/v1/gonum/floats"

	"stockdrop/solver/internal/bisect"
	"stockdrop/solver/internal/evaluate"
	"stockdrop/solver/internal/finding"
	"stockdrop/solver/internal/minmax"
	"stockdrop/solver/internal/stock"
	"stockdrop/solver/plan"
)

// targetSearch is the search for the shortage cost that meets a goal.
type targetSearch struct {
	base     *stock.System
	schedule Scheduler
	goal     float64     // lowered if no plan meets it...
	most     float64     // ...to just below this
	guess    float64     // the answer to a like question, or 0
	steady   *stock.Tail // of the last trial
	hint     []bool
}

// trial is what comes of a shortage cost.
type trial struct {
	cost, rate float64
	sys        *stock.System
	plan       minmax.Plan
}

// run narrows the cost down by ever dearer trials: on a coarse grid, then in the long run alone, and last with whole plans.
func (q *targetSearch) run(ctx context.Context) (trial, error) {
	cheap := q.whole
	if q.base.Continues {
		cheap = q.longRun
	}
	if coarse := coarser(q.base); coarse != nil && q.guess == 0 {
		rough := *q
		rough.base = coarse
		if found, err := rough.least(ctx, cheap, 0); err == nil {
			q.guess = found.cost
		}
	}
	found, err := q.least(ctx, cheap, 0)
	if err != nil || !q.base.Continues {
		return found, err
	}
	q.guess = found.cost
	if simulatesLongRun(q.base) { // the steady state is only that of an approximation, and sets no floor
		return q.least(ctx, q.whole, 0)
	}
	return q.least(ctx, q.whole, found.cost)
}

// longRun tries a cost on the steady state of a system that continues.
func (q *targetSearch) longRun(ctx context.Context, sys *stock.System) (trial, error) {
	if floats.Max(sys.Shortage)+sys.Forfeited*floats.Max(sys.Price) == 0 && sys.Demand.Periods[sys.Settled()].Mean > 0 {
		return trial{}, nil // no order pays
	}
	q.steady = minmax.LongRun(proxyOf(sys), q.steady)
	return trial{rate: q.steady.FillRate}, ctx.Err()
}

// whole tries a cost on the whole plan.
func (q *targetSearch) whole(ctx context.Context, sys *stock.System) (trial, error) {
	best, err := q.schedule(ctx, sys, q.hint)
	if err != nil {
		return trial{}, err
	}
	q.hint = best.Policy.Reviews()
	return measured(sys, best), nil
}

// measured returns a plan with the fill rate that the goal applies to.
func measured(sys *stock.System, p minmax.Plan) trial {
	found := trial{rate: 1, sys: sys, plan: p}
	var outcome *evaluate.Outcome
	if !sys.Continues || showsCycles(sys) {
		outcome = evaluate.Policy(sys, p.Policy, false)
		found.rate = outcome.FillRate(firstReached(sys))
	}
	if sys.Continues {
		found.rate = min(found.rate, longRunFillRate(sys, outcome))
	}
	if sys.Continues && sys.Carried < 1 && !showsCycles(sys) && (!sys.Exact() || !sys.Steady()) {
		found.rate = min(found.rate, cycleFillRate(sys, p.Policy))
	}
	return found
}

// simulatesLongRun reports whether the simulated periods tell more of the long run than the steady state does.
func simulatesLongRun(sys *stock.System) bool { return !sys.Exact() && showsCycles(sys) }

// longRunFillRate returns what the rules of a system that continues serve, whatever is in stock today. It needs their
// outcome only if simulatesLongRun.
//
// Where sales are lost during a lead time, the steady state is that of the backorder approximation. A backlog there takes the next
// delivery, so it serves less than the real rules do. It then stands in only for the time before the plan's first order is in.
func longRunFillRate(sys *stock.System, o *evaluate.Outcome) float64 {
	if !simulatesLongRun(sys) {
		return sys.Tail.FillRate
	}
	from := firstReached(sys)
	all, coasting, orders := floats.Sum(o.Demand[from:]), 0.0, 0.0
	for t := from; t < sys.Periods; t++ {
		orders += o.Chances[max(0, t-sys.Lead)]
		coasting += max(0, 1-orders) * o.Demand[t]
	}
	if all <= 0 {
		return sys.Tail.FillRate
	}
	return max(o.FillRate(from)-(1-sys.Tail.FillRate)*coasting/all, min(o.FillRate(from), sys.Tail.FillRate))
}

// cycleFillRate returns what the rules shown serve over their order cycles. Where sales are lost, that may be far from what the
// steady state serves: it is that of an approximation, or of an average time of year.
func cycleFillRate(sys *stock.System, policy stock.Policy) float64 {
	all, served := 1e-12, 1e-12
	for t, rule := range policy[:sys.Shown] {
		if mean := sys.Demand.Periods[t+sys.Lead].Mean; rule.Review && (t > 0 || sys.Shown == 1) {
			all, served = all+mean, served+mean*evaluate.CycleFillRate(sys, t, rule, sys.Tail.Calendar.Every)
		}
	}
	return served / all
}

// prove gives a trial the bound that it may have gone without. Should that find a better plan that misses the goal,
// the search goes on upwards from that plan.
func (q *targetSearch) prove(ctx context.Context, found trial) (trial, error) {
	const mostProofs = 3
	for round := 1; math.IsInf(found.plan.Bound, -1); round++ {
		best, err := q.schedule(ctx, found.sys, nil)
		if found.plan.Bound = best.Bound; err != nil || best.Objective >= found.plan.Objective {
			return found, err
		}
		if measured(found.sys, best).rate >= q.goal-1e-9 {
			found.plan = best
		} else if round < mostProofs && found.cost > 0 {
			q.hint, q.guess = best.Policy.Reviews(), 1.03*found.cost
			if found, err = q.least(ctx, q.whole, rung(1.01*found.cost)); err != nil {
				return found, err
			}
		}
	}
	return found, nil
}

// least returns the trial of the lowest cost, from a floor up, that meets the goal. Costs lie on a fixed ladder,
// so the answer does not depend on the way to it, and a higher goal never gets a lower one.
func (q *targetSearch) least(ctx context.Context, try func(context.Context, *stock.System) (trial, error), floor float64) (trial, error) {
	tried := map[float64]trial{}
	excess := func(cost float64) (float64, error) {
		found, known := tried[cost]
		if !known {
			sys, err := withShortage(q.base, cost)
			if err == nil {
				found, err = try(ctx, sys)
			}
			if err != nil {
				return 0, err
			}
			found.cost = cost
			tried[cost] = found
		}
		return math.Log((1 - q.goal + 1e-9) / max(1-found.rate, 1e-12)), nil
	}
	scale := firstGuess(q.base, q.goal)
	search := bisect.Search{Low: max(floor, 1e-6*scale), High: 1e7 * scale, Tolerance: 0.004}
	for {
		if e, err := excess(floor); e >= 0 || err != nil {
			return tried[floor], err
		}
		// The shortfall falls about as the cost rises, which tells from the first trial where to look.
		first := rung(min(max(cmp.Or(q.guess, scale), search.Low), search.High))
		e, err := excess(first)
		if err != nil {
			return trial{}, err
		}
		e = min(max(e, -2), 2)
		search.Guess, search.Stride = first*math.Exp(-e), 1.008+math.Abs(e)/4
		cost, err := search.Least(func(cost float64) (float64, error) { return excess(rung(cost)) })
		if err != nil || !math.IsInf(cost, 1) {
			return tried[rung(cost)], err
		}
		q.most = 0
		for _, found := range tried {
			q.most = max(q.most, found.rate)
		}
		if q.goal = q.most - max(1e-9, (1-q.most)/100); q.most > tried[rung(search.High)].rate { // a higher cost did worse
			q.goal = min(q.goal, tried[rung(search.High)].rate)
		}
	}
}

// rung returns the nearest cost on the ladder: those of three digits, thinned to be from a half to one percent apart.
func rung(cost float64) float64 {
	unit := math.Pow10(int(math.Floor(math.Log10(cost))) - 2)
	if digits := cost / unit; digits > 500 {
		unit *= 5
	} else if digits > 200 {
		unit *= 2
	}
	return finding.Significant(math.Round(cost/unit)*unit, 3)
}

// firstGuess is the shortage cost at which a single period would run out with the chance 1-goal.
func firstGuess(sys *stock.System, goal float64) float64 {
	for _, scale := range []plan.Series{sys.Item.HoldingCost, sys.Item.UnitCost, sys.Item.OrderCost} {
		if cost := floats.Max(scale); cost > 0 {
			return (cost*max(goal, 0.1)/max(1-goal, 1e-6) + (1-sys.Carried)*max(0, sys.Item.UnitCost[0]-sys.Item.UnitPrice[0])) / sys.Item.ShortageFactor()
		}
	}
	return 1
}
