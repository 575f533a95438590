// Package lostsales plans an item whose demand is lost, wholly or in part, while an order is on its way.
//
// The best order then depends on each delivery to come, not only on their sum, so no recursion over one level is exact
// (Zipkin, 2008). The plan is made in three stages:
//
//  1. A backorder approximation, the proxy, is solved exactly. It gives the shape of the levels over time.
//     Its first rules are moved where the shelf may be empty before an order arrives.
//  2. Those levels are moved, and a cap is put on each order (Xin, 2021), as far as that pays in a simulation.
//  3. The first order is chosen against the exact distribution of the stock that it will join, with the orders that
//     follow it simulated: one step of policy improvement, or a rollout.
package lostsales

import (
	"cmp"
	"context"
	"math"

	"stockdrop/solver/internal/evaluate"
	"stockdrop/solver/internal/minmax"
	"stockdrop/solver/internal/stock"
)

// Plan returns a good policy and its objective for the given reviews. Its Bound means nothing.
func Plan(ctx context.Context, sys *stock.System, reviews []bool) (minmax.Plan, error) {
	proxy := Closed(sys)
	base, err := minmax.Optimise(ctx, proxy, reviews)
	if err != nil {
		return base, err
	}
	// A simulation knows only the stated demand. So it adjusts the plan that trusts it, and the plan in doubt moves alike.
	trusting := base
	if sys.Doubt.Any {
		if trusting, err = minmax.Optimise(ctx, withoutDoubt(proxy), reviews); err != nil {
			return base, err
		}
	}
	moves, err := openingMoves(ctx, sys, proxy, trusting.Policy)
	if err != nil {
		return base, err
	}
	if !sys.Steady() {
		base.Policy, trusting.Policy = moved(base.Policy, moves), moved(trusting.Policy, moves)
	}
	best, err := tune(ctx, newFamily(underWay(sys, proxy, trusting.Policy), proxy, trusting.Policy))
	if err != nil {
		return base, err
	}
	policy := newFamily(sys, proxy, base.Policy).policy(best)
	first := newFirstOrder(ctx, sys, proxy, following(sys, proxy, policy, moves))
	policy[0] = firstRule(sys, policy[0], first.best())
	if sys.Steady() && moves != nil {
		objective, err := Objective(ctx, sys, policy)
		return minmax.Plan{Policy: policy, Objective: objective}, cmp.Or(first.err, err)
	}
	return minmax.Plan{Policy: policy, Objective: first.cost(sys.OrderNow(policy))}, first.err
}

// Objective returns the worst expected net cost of a policy. The proxy tells how much the worst case adds to the stated one.
func Objective(ctx context.Context, sys *stock.System, policy stock.Policy) (float64, error) {
	proxy := Closed(sys)
	net := evaluate.Policy(sys, policy, false).Cost.Net
	if !sys.Doubt.Any {
		return net, nil
	}
	extra, err := costOfDoubt(ctx, proxy, policy)
	return net + extra, err
}

// FirstOrders returns the objective of a policy as a function of the units that it orders in period 1. It can be asked up to most.
// It is least at the policy's own order: where another seems to cost less, that is the simulation's error.
func FirstOrders(ctx context.Context, sys *stock.System, policy stock.Policy, most float64) (func(units float64) float64, error) {
	proxy, own := Closed(sys), sys.OrderNow(policy)
	stated, err := Objective(ctx, sys, policy)
	if err != nil {
		return nil, err
	}
	var moves []move
	if sys.Steady() {
		trusting, err := minmax.Optimise(ctx, withoutDoubt(proxy), policy.Reviews())
		if err == nil {
			moves, err = openingMoves(ctx, sys, proxy, trusting.Policy)
		}
		if err != nil {
			return nil, err
		}
	}
	first := newFirstOrder(ctx, sys, proxy, following(sys, proxy, policy, moves))
	cost := first.curve(own)
	cost(most) // the one that can be too large for a grid
	return func(units float64) float64 {
		above := cost(units) - cost(own)
		if units != own {
			above = max(above, 1e-9*math.Abs(stated*(units-own))/max(units, own))
		}
		return stated + above
	}, cmp.Or(first.err, ctx.Err())
}
