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

// member is what is kept of an item between passes.
type member struct {
	bought      bool // it could be read, and is not discontinued
	minMax      bool // its model is robust or review. Others are taken as they stand
	unitCost    float64
	usualDemand float64

	pool    *pool      // whose target applies to it; may be nil
	priced  bool       // it has the pool's shortage cost. If not, it meets the pool's target alone
	limited bool       // see pool.limited
	floor   plan.Maybe // the shortage cost that its own fill rate target implies, once that is known

	supplier   *supplier // may be nil
	onCalendar bool
	charge     float64 // its part of the supplier's order cost, for each of its orders

	order   firstOrder
	service service
	scale   scale
}

// given returns an item with the shortage cost or the target that its pool gives it.
func (c *coordinator) given(i int, price float64) (plan.Item, bool) {
	it, ok := c.Item(i)
	switch m := &c.members[i]; {
	case m.priced:
		it.ShortageCost = replenish.AtLeast(it.ShortageCost, shortageCost(&it, price*c.weight(m)))
	case m.pool != nil && it.Model != plan.MeanVariance:
		it.FillRateTarget = plan.Some(max(it.FillRateTarget.Value, m.pool.target))
	}
	return it, ok
}

// shortageCost returns what a unit short must cost for a price to be all that speaks for serving it. A lost sale spares
// its purchase; unless a Unit price makes up for that, a plan would save money by not selling.
func shortageCost(it *plan.Item, price float64) float64 {
	lost := 1 - it.BackorderShare.Or(1)
	if it.Unmet == plan.Lost {
		lost = 1
	}
	return price + lost*max(0, it.UnitCost.At(0)-it.UnitPrice.At(0))
}

func (m *member) price() float64 {
	if m.priced {
		return m.pool.price
	}
	return 0
}

// candidate is an item that is ready to be solved at many prices. It serves one goroutine at a time.
type candidate struct {
	*member
	draw
	given   *plan.Item
	item    *problem.Problem
	planner *replenish.Planner
	unit    float64 // see coordinator.weight
}

// open returns a robust or review item as a candidate, or nil if it fails. Its own solve will then say why.
func (c *coordinator) open(ctx context.Context, d draw) *candidate {
	it, ok := c.given(d.index, 0)
	if !ok {
		return nil
	}
	return c.openAs(ctx, d, &it)
}

func (c *coordinator) openAs(ctx context.Context, d draw, it *plan.Item) (opened *candidate) {
	m := &c.members[d.index]
	x := &candidate{member: m, given: it, draw: d, unit: c.weight(m)}
	safely(func() (err error) {
		if x.item, _ = c.Prepare(it); x.item == nil || !isMinMax(x.item.Model) {
			return nil
		}
		if x.planner, err = replenish.NewPlanner(x.item); err != nil {
			return err
		}
		if it.FillRateTarget.Set && !m.floor.Set {
			floor, err := x.planner.TargetCost(ctx, x.options(0))
			if err != nil {
				return err
			}
			m.floor = plan.Some(floor)
		}
		opened = x
		return nil
	})
	return opened
}

// openAll returns the candidates of a sample, without those that fail. Where they only stand for more items, they get
// coarse grids, which take far less memory.
func (c *coordinator) openAll(ctx context.Context, sample []draw) ([]*candidate, error) {
	opened := make([]*candidate, len(sample))
	partial := slices.ContainsFunc(sample, func(d draw) bool { return d.weight > 1 })
	err := forEach(ctx, sample, func(k int, d draw) {
		if opened[k] = c.open(ctx, d); opened[k] != nil && partial {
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

// safely reports whether some work succeeded. One bad item never stops the rest.
func safely(work func() error) (ok bool) {
	defer func() { _ = recover() }()
	return work() == nil
}

// options returns the item's terms at a price on shortage, with what its supplier's plan lays on it.
func (x *candidate) options(price float64) replenish.Options {
	o := replenish.Options{ShortageCost: x.floor.Value, OrderCost: charged(x.item.OrderCost, x.charge)}
	if price > 0 {
		o.ShortageCost = max(o.ShortageCost, shortageCost(x.given, price*x.unit))
	}
	if x.onCalendar {
		o.Reviews = x.supplier.calendar.restrict(x.item)
	}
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

func charged(costs plan.Series, charge float64) plan.Series {
	all := slices.Clone(costs)
	for t := range all {
		all[t] += charge
	}
	return all
}

// best returns the figures of the best plan under some options. They are blank if the item fails.
func (x *candidate) best(ctx context.Context, o replenish.Options) (f replenish.Figures) {
	safely(func() (err error) {
		if f, err = x.planner.Best(ctx, o); math.IsNaN(f.Objective) || math.IsInf(f.Objective, 0) {
			f = replenish.Figures{}
		}
		return err
	})
	return yearly(x.item, f)
}

// settled returns the figures of the best plan on the terms that the item has so far.
func (x *candidate) settled(ctx context.Context) replenish.Figures {
	return x.best(ctx, x.options(x.price()))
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
