package joint

import (
	"context"
	"slices"

	"gonum.org/v1/gonum/floats"

	"stockdrop/solver/internal/problem"
	"stockdrop/solver/internal/replenish"
	"stockdrop/solver/internal/tradeoff"
	"stockdrop/solver/plan"
)

const (
	tradeOffSample = 80   // the most items that are solved at each point of the trade-off
	largeCatalogue = 2000 // items, beside which those solves count for little
)

// scale is an item's size by the measures of the trade-off, roughly, as its result shows them.
type scale struct {
	counts bool // it is a robust or review item that was solved, and is bought
	wanted bool // the item asks for sensitivity
	size   tradeoff.Size
}

func scaleOf(m *member, a *answer) (s scale) {
	it := a.prepared
	if it == nil || !isMinMax(it.Model) || it.Discontinued {
		return s
	}
	f := replenish.Figures{ReachableDemand: floats.Sum(a.Demand.Mean), RunningCost: a.Cost.Holding + a.Cost.Ordering + a.Cost.SupplierShare + a.Cost.Review}
	f.ReachableServed = a.FillRate * f.ReachableDemand
	if f = yearly(it, f); m.priced {
		f.ReachableDemand, f.ReachableServed = m.service.demand, m.service.served
	}
	for _, p := range a.Policy {
		f.MeanStock += max(0, p.ExpectedStock) / float64(len(a.Policy))
	}
	return scale{counts: true, wanted: it.Sensitivity, size: tradeoff.SizeOf(it, f)}
}

// pointOf returns what the figures of a sample come to for the whole catalogue.
func pointOf(e tradeoff.Estimator, list []*candidate, figures []replenish.Figures) plan.ServicePoint {
	var sum tradeoff.Size
	for k, x := range list {
		sum.Add(x.weight, tradeoff.SizeOf(x.item, figures[k]))
	}
	return e.Point(sum)
}

// tradeOff returns what each level of service would take. It is nil for a small catalogue with neither an overall target nor sensitivity.
func (c *coordinator) tradeOff(ctx context.Context) (*plan.TradeOff, error) {
	var counted []*member
	var all tradeoff.Size
	wanted := len(c.pools) > 0 || c.Len >= largeCatalogue
	for _, m := range c.ranked {
		if m.scale.counts {
			counted, wanted = append(counted, m), wanted || m.scale.wanted
			all.Add(1, m.scale.size)
		}
	}
	if !wanted || !all.HasDemand() {
		return nil, nil
	}
	drawn := drawFrom(counted, tradeOffSample, func(m *member) float64 { return m.scale.size.ShareOf(all) })
	var estimate tradeoff.Size
	for _, d := range drawn {
		estimate.Add(d.weight, d.scale.size)
	}
	e := tradeoff.NewEstimator(all, estimate, c.Terms.ByValue)
	out := &plan.TradeOff{Items: len(counted), Sampled: len(drawn), ByValue: e.ByValue}
	err := c.addPoints(ctx, out, e, drawn)
	for _, d := range drawn {
		if d.fault != nil { // its result has been handed on already
			it, _ := c.Item(d.index)
			c.warn(subject{}, plan.Say("trade-off-fault", "There is no trade-off of stock and service, because of %q. %s", it.Name, d.fault.Problem), d.fault.Fix)
			return nil, err
		}
	}
	if err != nil || out.Points == nil {
		return nil, err
	}
	return out, nil
}

// addPoints adds those of the plan, of today's rule and of the curve.
func (c *coordinator) addPoints(ctx context.Context, out *plan.TradeOff, e tradeoff.Estimator, drawn []draw) error {
	marks := make([]marked, len(drawn))
	if err := forEach(ctx, drawn, func(k int, d draw) { marks[k] = c.mark(ctx, d) }); err != nil {
		return err
	}
	var list []*candidate
	var planned, current []replenish.Figures
	reviews, hasRule := map[int]problem.Calendar{}, false
	for _, m := range marks {
		if m.candidate != nil {
			list, planned, current = append(list, m.candidate), append(planned, m.planned), append(current, m.current)
			reviews[m.index], hasRule = m.reviews, hasRule || m.hasRule
		}
	}
	if out.Plan = pointOf(e, list, planned); hasRule {
		out.Current = new(pointOf(e, list, current))
	}
	if list = slices.DeleteFunc(list, func(x *candidate) bool { return unitOf(x.item.UnitCost[0], e.ByValue) == 0 }); len(list) == 0 {
		return nil
	}
	var err error
	out.Points, err = tradeoff.Curve(firstPrice(list, e.ByValue, tradeoff.LowestRate), priceRange, func(price float64) (plan.ServicePoint, error) {
		figures, err := solveAll(ctx, list, func(x *candidate) replenish.Options {
			shortage := plan.Some(price * unitOf(x.item.UnitCost[0], e.ByValue))
			return replenish.Options{Prices: problem.Prices{Shortage: shortage, Order: x.prices(0).Order, Open: reviews[x.index]}}
		})
		p := pointOf(e, list, figures)
		p.ShortageCost = plan.Some(price)
		return p, err
	})
	return err
}

// marked is one item of the sample: the figures of its plan and of today's rule, and the item without its own reasons to
// hold stock, which would hide the lower levels of service.
type marked struct {
	*candidate
	planned, current replenish.Figures
	hasRule          bool
	reviews          problem.Calendar // of its plan, which every point keeps
}

// mark returns an item of the sample, with no candidate if it fails.
func (c *coordinator) mark(ctx context.Context, d draw) (m marked) {
	x := c.open(ctx, d)
	if x == nil {
		return m
	}
	x.findLift(ctx)
	o := x.options(x.price())
	m.planned = x.settled(ctx, plan.Maybe{Value: x.order.Quantity, Set: x.order.chosen})
	m.current, m.reviews = m.planned, o.Open
	current, hasRule, err := x.planner.Current(ctx, replenish.Options{Prices: problem.Prices{Shortage: o.Shortage, Implied: o.Implied}})
	if err == nil && hasRule {
		m.current, m.hasRule = yearly(x.item, current), true
	}
	if x.item.Model == plan.Review {
		m.reviews.Listed = slices.Clone(m.planned.Reviews)
		for t := len(m.reviews.Listed); t < len(o.Open.Listed); t++ {
			m.reviews.Listed = append(m.reviews.Listed, o.Open.Listed[t])
		}
	}
	bare, none := *x.item, make(plan.Series, len(x.item.ShortageCost))
	bare.ShortageCost, bare.UnitPrice = none, none
	m.candidate = newCandidate(d, &bare)
	if m.candidate != nil && c.Len > tradeOffSample { // the points are estimates anyway
		m.planner.Coarsen()
	}
	return m
}
