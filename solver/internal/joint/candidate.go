package joint

import (
	"context"
	"math"
	"slices"

	"gonum.org/v1/gonum/stat"

	"stockdrop/solver/internal/demand"
	"stockdrop/solver/internal/minmax"
	"stockdrop/solver/internal/problem"
	"stockdrop/solver/internal/replenish"
	"stockdrop/solver/internal/review"
	"stockdrop/solver/internal/stock"
	"stockdrop/solver/plan"
)

// candidate is an item that is ready to be solved at many prices. It serves one goroutine at a time.
type candidate struct {
	draw
	item    *problem.Problem
	planner *replenish.Planner
}

// prepare returns a robust or review item as a candidate, or nil if it has an error. Its own solve will then say which.
func (c *coordinator) prepare(_ context.Context, d draw) *candidate {
	given, ok := c.Item(d.index)
	if !ok {
		return nil
	}
	return newCandidate(d, c.Prepare(&given, d.poolPrices(0)))
}

// open is prepare, and also makes sure of the shortage costs that stand for the item's own targets.
func (c *coordinator) open(ctx context.Context, d draw) *candidate {
	x := c.prepare(ctx, d)
	if x == nil || !x.findFloor(ctx) {
		return nil
	}
	if !x.priced { // the search for a pool's price has seen to the others
		x.findLift(ctx)
	}
	return x
}

// findFloor reports whether the cost that the item's own target implies is known.
func (x *candidate) findFloor(ctx context.Context) bool {
	if !x.item.FillRateTarget.Set || x.floor.Set {
		return true
	}
	floor, err := x.planner.TargetCost(ctx, x.unimplied())
	x.floor = plan.Maybe{Value: floor, Set: err == nil}
	return err == nil
}

// unimplied returns the options under which the item's targets are searched for. What they imply then holds at any price.
func (x *candidate) unimplied() replenish.Options {
	o := x.options(0)
	o.Shortage, o.Implied = x.poolPrices(0).Shortage, plan.Maybe{}
	return o
}

// findLift makes sure that the item keeps its Lowest fill rate at its present price.
func (x *candidate) findLift(ctx context.Context) {
	if x.mayNeedLift() {
		x.lifted(ctx, func() replenish.Options { return unproved(x.options(x.price())) })
	}
}

func (x *candidate) mayNeedLift() bool {
	return !x.lift.Set && x.item.LowestFillRate.Value > x.item.FillRateTarget.Value
}

// lifted is best for an item that keeps its Lowest fill rate. Few items come near that, so only those pay for the search.
func (x *candidate) lifted(ctx context.Context, options func() replenish.Options) replenish.Figures {
	const near = 0.03 // the plan's own measure may be a little stricter than the figures
	f := x.best(ctx, options())
	if !x.mayNeedLift() || min(f.LongRunFillRate.Or(1), 1-x.serviceOf(f).short()) >= x.item.LowestFillRate.Value+near {
		return f
	}
	lift, _ := x.planner.FloorCost(ctx, x.unimplied()) // with an error, the item's own solve will say which
	x.lift = plan.Some(lift)
	return x.best(ctx, options())
}

func newCandidate(d draw, it *problem.Problem) *candidate {
	if it == nil || !isMinMax(it.Model) {
		return nil
	}
	planner, err := replenish.NewPlanner(it)
	if err != nil {
		return nil
	}
	return &candidate{draw: d, item: it, planner: planner}
}

// openAll returns the candidates of a sample, without those that fail. Where they only stand for more items, they get
// coarse grids, which take far less memory.
func (c *coordinator) openAll(ctx context.Context, drawn []draw, open func(context.Context, draw) *candidate) ([]*candidate, error) {
	opened := make([]*candidate, len(drawn))
	partial := slices.ContainsFunc(drawn, func(d draw) bool { return d.weight > 1 })
	err := forEach(ctx, drawn, func(k int, d draw) {
		if opened[k] = open(ctx, d); opened[k] != nil && partial {
			opened[k].planner.Coarsen()
		}
	})
	return slices.DeleteFunc(opened, func(x *candidate) bool { return x == nil }), err
}

// meanDemand returns the item's demand in an average period of its plan.
func (x *candidate) meanDemand() float64 {
	means, _ := demand.Moments(x.item)
	return stat.Mean(means, nil)
}

// options returns the item's prices, with the cost that its own targets imply.
func (x *candidate) options(price float64) replenish.Options {
	o := replenish.Options{Prices: x.prices(price)}
	o.Implied = x.implied()
	if x.item.Model == plan.Review {
		o.Schedule = review.Search
	}
	return o
}

// unproved returns options under which a search for reviews stops at a good plan.
func unproved(o replenish.Options) replenish.Options {
	if search := o.Schedule; search != nil {
		o.Schedule = func(ctx context.Context, sys *stock.System, _ []bool) (minmax.Plan, error) {
			return search(ctx, sys, make([]bool, sys.Periods))
		}
	}
	return o
}

// best returns the figures of the best plan under some options. They are blank if those allow none.
func (x *candidate) best(ctx context.Context, o replenish.Options) replenish.Figures {
	f, err := x.planner.Best(ctx, o)
	if err != nil || math.IsNaN(f.Objective) || math.IsInf(f.Objective, 0) {
		return replenish.Figures{}
	}
	return yearly(x.item, f)
}

// settled returns the figures of the best plan on the terms that the item has so far, with a first order if that is set.
func (x *candidate) settled(ctx context.Context, first plan.Maybe) replenish.Figures {
	o := x.options(x.price())
	o.First = first
	return x.best(ctx, o)
}

// solveAll returns the figures of each candidate under its options.
func solveAll(ctx context.Context, list []*candidate, options func(*candidate) replenish.Options) ([]replenish.Figures, error) {
	figures := make([]replenish.Figures, len(list))
	err := forEach(ctx, list, func(k int, x *candidate) {
		figures[k] = x.best(ctx, options(x))
		x.planner.Shrink()
	})
	return figures, err
}
