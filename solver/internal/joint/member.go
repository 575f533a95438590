package joint

import (
	"context"
	"math"
	"slices"

	"gonum.org/v1/gonum/stat"

	"stockdrop/solver/internal/demand"
	"stockdrop/solver/internal/finding"
	"stockdrop/solver/internal/minmax"
	"stockdrop/solver/internal/parallel"
	"stockdrop/solver/internal/problem"
	"stockdrop/solver/internal/replenish"
	"stockdrop/solver/internal/review"
	"stockdrop/solver/internal/stock"
	"stockdrop/solver/plan"
)

// member is what is kept of an item between passes.
type member struct {
	index       int
	fault       *plan.Finding // a panic in the work on it. It then takes no further part, and fails
	bought      bool          // it could be read, and is not discontinued
	minMax      bool          // its model is robust or review. Others are taken as they stand
	unitCost    float64
	usualDemand float64
	unit        float64 // what one unit of it counts for in a fill rate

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

// attempt does some work on an item, unless earlier work met a fault. A panic stops this item, and no other.
func (m *member) attempt(work func()) {
	defer func() {
		if panicked := recover(); panicked != nil {
			m.fault = new(finding.Fault(panicked))
		}
	}()
	if m.fault == nil {
		work()
	}
}

// forEach attempts some work for each of a list of items, on all cores.
func forEach[T interface{ attempt(func()) }](ctx context.Context, list []T, work func(k int, v T)) error {
	return parallel.InOrder(ctx, len(list), func(k int) struct{} {
		list[k].attempt(func() { work(k, list[k]) })
		return struct{}{}
	}, func(int, struct{}) {})
}

func (m *member) price() float64 {
	if m.priced {
		return m.pool.price
	}
	return 0
}

// poolPrices returns what the item's pool lays on it, at a price on shortage.
func (m *member) poolPrices(price float64) (p problem.Prices) {
	if m.priced {
		p.Shortage = plan.Some(price * m.unit)
	} else if m.pool != nil {
		p.Target = plan.Some(m.pool.target)
	}
	return p
}

// prices returns the same, with what its supplier's plan lays on it.
func (m *member) prices(price float64) problem.Prices {
	p := m.poolPrices(price)
	if m.charge > 0 {
		p.Order = plan.Series{m.charge}
	}
	if m.onCalendar {
		p.Open = m.supplier.calendar.periods()
	}
	return p
}

// candidate is an item that is ready to be solved at many prices. It serves one goroutine at a time.
type candidate struct {
	draw
	item    *problem.Problem
	planner *replenish.Planner
}

// open returns a robust or review item as a candidate, or nil if it has an error. Its own solve will then say which.
func (c *coordinator) open(ctx context.Context, d draw) *candidate {
	given, ok := c.Item(d.index)
	if !ok {
		return nil
	}
	x := newCandidate(d, c.Prepare(&given, d.poolPrices(0)))
	if x != nil && x.item.FillRateTarget.Set && !x.floor.Set {
		floor, err := x.planner.TargetCost(ctx, x.options(0))
		if err != nil {
			return nil
		}
		x.floor = plan.Some(floor)
	}
	return x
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

// options returns the item's prices, with the cost that its own target implies.
func (x *candidate) options(price float64) replenish.Options {
	o := replenish.Options{Prices: x.prices(price)}
	o.Implied = x.floor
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
