package minmax

import (
	"math"
	"slices"

	"stockdrop/solver/internal/stock"
)

// nothing is the curve that is 0 everywhere.
var nothing = Curve{Values: []float64{0, 0}, Pack: 1}

// inTransit returns the holding and shortage cost of period t+Lead, discounted to t, by the level that
// period t leaves. In doubt, its worst case is taken apart from that of other periods, which can only overstate.
func (r *Recursion) inTransit(t int) *Curve {
	sys, curve := r.sys, &r.transit[0]
	if r.transitFor == t || r.transitFor == t+1 && r.sameTransit(t) {
		r.transitFor = t
		return curve
	}
	r.transitFor = t
	rate, top := r.rateOfOrder(t), max(r.grid.Top[t], 2)
	if sys.Doubt.Any {
		return r.worstAfter(sys.Demand.EvenStart(t+1), sys.Demand.LeadsOf(t+1), rate, top)
	}
	return curve.charging(sys.Demand.Window(t+1, top), rate, top)
}

// rate is the cost of each step left, and of each step short.
type rate struct{ holding, shortage float64 }

func (c rate) times(factor float64) rate { return rate{factor * c.holding, factor * c.shortage} }

// rate returns that of the end of period t.
func (r *Recursion) rate(t int) rate {
	return rate{r.sys.Holding[t], r.sys.Shortage[t] + r.sys.Forfeited*r.sys.Price[t]}
}

// rateOfOrder returns that of the period in which an order of period t arrives, discounted to t.
func (r *Recursion) rateOfOrder(t int) rate {
	return r.rate(t + r.sys.Lead).times(math.Pow(r.sys.Discount, float64(r.sys.Lead)))
}

// charging makes c the cost of meeting a demand from each level up to top, and returns it.
func (c *Curve) charging(demand *stock.Table, at rate, top int) *Curve {
	low := min(demand.Low, top-1)
	leftoverCosts(c.reset(low, top, 1, -at.shortage), demand, low, at.shortage*(demand.Mean-float64(low)), -at.shortage, at.holding+at.shortage)
	return c
}

// ofSpan returns the costs of a span of period t: those within the period by the level that it starts with,
// which may be nil, and those after it by the level that it leaves.
func (r *Recursion) ofSpan(t int, span *stock.Span, at rate, top int) (within, after *Curve) {
	top, r.transitFor = max(top, 2), -1
	if early := &span.Within; early.Weight > 0 {
		within = r.within.charging(early.Table(top), at.times(early.Weight), top)
	}
	if r.sys.Doubt.Any {
		return within, r.worstAfter(t+1, span.After.List, at, top)
	}
	return within, r.transit[0].charging(span.After.Table(top), at.times(span.After.Weight), top)
}

// worstAfter returns the worst cost of some readings from the period at index start. Each whole period is met once for
// all the readings that outlast it. A part of a period keeps its stated demand.
func (r *Recursion) worstAfter(start int, readings []stock.Reading, at rate, top int) *Curve {
	curve, weight := &r.transit[0], 0.0
	curve.Set(&nothing)
	for whole := int(readings[len(readings)-1].Periods); whole >= 0; whole-- {
		u := start + whole
		if weight > 0 && u < len(r.sys.Demand.Periods) {
			r.meet(&r.transit[1], outcome{period: u, weight: 1, next: curve}, r.floor, top)
			r.transit[0], r.transit[1] = r.transit[1], r.transit[0]
		}
		for ; len(readings) > 0 && int(readings[len(readings)-1].Periods) == whole; readings = readings[:len(readings)-1] {
			reading := readings[len(readings)-1]
			r.addEnd(r.sys.Demand.Rest(u, reading), at.times(reading.Weight), top)
			weight += reading.Weight
		}
	}
	return curve
}

// addEnd adds to transit[0] the holding and shortage that follow from meeting one more demand.
func (r *Recursion) addEnd(demand *stock.Table, at rate, top int) {
	curve := &r.transit[0]
	low := min(curve.Low, demand.Low)
	values := r.transit[1].reset(low, top, 1, curve.Slope-at.shortage)
	leftoverCosts(values, demand, low, at.shortage*(demand.Mean-float64(low)), -at.shortage, at.holding+at.shortage)
	r.add(values, curve, low)
	r.transit[0], r.transit[1] = r.transit[1], r.transit[0]
}

// sameTransit reports whether the curve of inTransit for period t+1 serves period t too.
func (r *Recursion) sameTransit(t int) bool {
	sys, last := r.sys, t+1+r.sys.Reach
	if last >= len(sys.Doubt.Periods) || r.transit[0].High() < r.grid.Top[t] {
		return false
	}
	if r.rate(t+sys.Lead) != r.rate(t+1+sys.Lead) {
		return false
	}
	if next := sys.Demand.EvenStart(t + 2); next != t+2 || sys.Demand.EvenStart(t+1) == next {
		return sys.Demand.EvenStart(t+1) == next
	}
	regular := sys.Reach == sys.Lead || sys.Demand.Regular(t+1, last+1)
	return regular && !slices.ContainsFunc(sys.Doubt.Periods[t+1:last], func(d *stock.PeriodDoubt) bool { return d != sys.Doubt.Periods[last] })
}

// Opening returns the worst holding and shortage cost of the periods that end before any order can arrive,
// and what else no order can change.
func (r *Recursion) Opening() float64 {
	sys := r.sys
	if sys.Lead == 0 {
		return sys.Unsold()
	}
	most, enough := sys.OnHand, 0
	for t := range sys.Lead {
		most, enough = most+sys.Arriving[t]+1, enough+sys.Demand.Periods[t].High()
	}
	top := int(max(0, min(most, float64(enough)))) + 3
	var curve Curve
	curve.Set(&nothing)
	for t := sys.Lead - 1; t >= 0; t-- {
		o := outcome{period: t, weight: 1, rate: r.rate(t)}
		var after *Curve
		if span := sys.Demand.Opening(t); span != nil {
			o.within, after = r.ofSpan(t, span, o.rate, top)
			o.rate = rate{}
		}
		o.next = r.combine(t, &curve, sys.Arriving[t+1], after, top)
		r.meet(&curve, o, r.floor, top)
	}
	return curve.Between(sys.OnHand+sys.Arriving[0]) + sys.Unsold()
}
