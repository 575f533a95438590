package joint

import (
	"context"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"stockdrop/solver/internal/finding"
	"stockdrop/solver/internal/problem"
	"stockdrop/solver/internal/replenish"
	"stockdrop/solver/plan"
)

const (
	tradeOffSample = 80   // the most items that are solved at each point of the trade-off
	largeCatalogue = 2000 // items, beside which those solves count for little
)

// tradeOffRates are the fill rates that the trade-off aims at.
var tradeOffRates = []float64{0.8, 0.85, 0.9, 0.95, 0.98, 0.99, 0.995}

// scale is an item's size by the measures of the trade-off, roughly, as its result shows them.
type scale struct {
	counts bool // it is a robust or review item that was solved, and is bought
	wanted bool // the item asks for sensitivity
	sums   [measures]float64
}

// The measures of a plan.
const (
	unitsDemanded = iota
	unitsShort
	valueDemanded
	valueShort
	stockUnits
	stockValue
	yearlyCost
	measures
)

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
	return scale{counts: true, wanted: it.Sensitivity, sums: measure(it, f)}
}

func measure(it *problem.Problem, f replenish.Figures) [measures]float64 {
	short, cost := max(0, f.ReachableDemand-f.ReachableServed), it.UnitCost[0]
	return [measures]float64{
		unitsDemanded: f.ReachableDemand, unitsShort: short, valueDemanded: cost * f.ReachableDemand, valueShort: cost * short,
		stockUnits: f.MeanStock, stockValue: cost * f.MeanStock, yearlyCost: f.RunningCost * it.PeriodsPerYear / float64(it.Periods),
	}
}

// estimator turns the figures of a sample into a point for the whole catalogue.
type estimator struct {
	byValue bool
	factors [measures]float64 // the catalogue's known sums over the sample's estimate of them
}

func (e *estimator) point(list []*candidate, figures []replenish.Figures) plan.ServicePoint {
	var sums [measures]float64
	for k, x := range list {
		own := measure(x.item, figures[k])
		floats.AddScaled(sums[:], x.weight, own[:])
	}
	floats.Mul(sums[:], e.factors[:])
	s := service{demand: sums[unitsDemanded], served: sums[unitsDemanded] - sums[unitsShort]}
	if e.byValue {
		s = service{demand: sums[valueDemanded], served: sums[valueDemanded] - sums[valueShort]}
	}
	p := plan.ServicePoint{FillRate: 1 - s.short(), Stock: sums[stockUnits], Cost: sums[yearlyCost]}
	if sums[valueDemanded]+sums[stockValue] > 0 {
		p.StockValue = plan.Some(sums[stockValue])
	}
	return p
}

// tradeOff returns what each level of service would take. It is nil for a small catalogue with neither an overall target nor sensitivity.
func (c *coordinator) tradeOff(ctx context.Context) (*plan.TradeOff, error) {
	var counted []*member
	var all [measures]float64
	wanted := len(c.pools) > 0 || c.Len >= largeCatalogue
	for _, m := range c.ranked {
		if m.scale.counts {
			counted, wanted = append(counted, m), wanted || m.scale.wanted
			floats.Add(all[:], m.scale.sums[:])
		}
	}
	if !wanted || all[unitsDemanded] == 0 {
		return nil, nil
	}
	drawn := sample(counted, tradeOffSample, func(m *member) (size float64) {
		for k, own := range m.scale.sums {
			if all[k] > 0 {
				size += own / all[k]
			}
		}
		return size
	})
	e := &estimator{byValue: c.Terms.ByValue && all[valueDemanded] > 0}
	for _, d := range drawn {
		floats.AddScaled(e.factors[:], d.weight, d.scale.sums[:])
	}
	for k, estimate := range e.factors {
		if e.factors[k] = 1; estimate > 0 {
			e.factors[k] = all[k] / estimate
		}
	}

	out := &plan.TradeOff{Items: len(counted), Sampled: len(drawn), ByValue: e.byValue}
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
func (c *coordinator) addPoints(ctx context.Context, out *plan.TradeOff, e *estimator, drawn []draw) error {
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
	if out.Plan = e.point(list, planned); hasRule {
		out.Current = new(e.point(list, current))
	}
	if list = slices.DeleteFunc(list, func(x *candidate) bool { return unitOf(x.item.UnitCost[0], e.byValue) == 0 }); len(list) == 0 {
		return nil
	}
	var err error
	out.Points, err = curve(firstPrice(list, e.byValue, tradeOffRates[0]), func(price float64) (plan.ServicePoint, error) {
		figures, err := solveAll(ctx, list, func(x *candidate) replenish.Options {
			shortage := plan.Some(price * unitOf(x.item.UnitCost[0], e.byValue))
			return replenish.Options{Prices: problem.Prices{Shortage: shortage, Order: x.prices(0).Order, Open: reviews[x.index]}}
		})
		p := e.point(list, figures)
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

// curve returns for each of tradeOffRates the nearest point that a few trials find. Each trial helps with the later rates too.
func curve(guess float64, at func(price float64) (plan.ServicePoint, error)) ([]plan.ServicePoint, error) {
	const trialsPerRate, near = 4, 0.03
	odds := func(rate float64) float64 { return math.Log(max(rate, 1e-9) / max(1-rate, 1e-9)) }
	var tried, points []plan.ServicePoint // the former by rising price
	for _, rate := range tradeOffRates {
		miss := func(p plan.ServicePoint) float64 { return odds(p.FillRate) - odds(rate) }
		nearest := func() plan.ServicePoint {
			return slices.MinFunc(tried, func(a, b plan.ServicePoint) int { return int(math.Copysign(1, math.Abs(miss(a))-math.Abs(miss(b)))) })
		}
		for range trialsPerRate {
			price := guess
			k := slices.IndexFunc(tried, func(p plan.ServicePoint) bool { return miss(p) >= 0 })
			switch {
			case tried == nil:
			case k > 0:
				low, high := tried[k-1], tried[k]
				share := min(0.9, max(0.1, miss(low)/(miss(low)-miss(high))))
				price = low.ShortageCost.Value * math.Pow(high.ShortageCost.Value/low.ShortageCost.Value, share)
			case k == 0:
				price = tried[0].ShortageCost.Value * math.Exp(-min(3, 1.5*miss(tried[0])))
			default:
				k = len(tried)
				price = tried[k-1].ShortageCost.Value * math.Exp(min(3, -1.2*miss(tried[k-1])))
			}
			price = finding.Significant(price, 3)
			if tried != nil && (math.Abs(miss(nearest())) <= near || price < guess/priceRange || price > guess*priceRange) {
				break
			}
			p, err := at(price)
			if err != nil {
				return nil, err
			}
			tried = slices.Insert(tried, max(0, k), p)
		}
		if p := nearest(); points == nil || p.FillRate > points[len(points)-1].FillRate+1e-4 {
			points = append(points, p)
		}
	}
	return points, nil
}
