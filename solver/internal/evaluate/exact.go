package evaluate

import (
	"math"
	"slices"
	"sort"

	"gonum.org/v1/gonum/floats"

	"stockdrop/solver/internal/stock"
)

// exact costs a policy by a forward pass. With a lead time L, the level after ordering in period t
// settles the stock at the end of t+L, and the first L periods depend only on what is on hand or on its way.
func exact(sys *stock.System, policy stock.Policy, percentiles bool) *Outcome {
	l := newLedger(sys, percentiles)
	cut := cutLevel(sys, policy, percentiles)
	x := newSpread(sys.OnHand, cut)
	for t := range sys.Lead {
		x.shift(sys.Arriving[t])
		l.meet(t, x, false)
	}
	if span := sys.Demand.Waiting(); span != nil {
		l.early(span, cut)
	}
	first := sys.OrderNow(policy) / sys.Step
	x.close()
	x = newSpread(sys.Start+first, cut)
	defer x.close()
	l.order(0, policy[0].Review, min(1, math.Ceil(first)), first)
	l.rebate(0, sys.Rebate(0, first))
	for t := range sys.Periods - sys.Lead {
		if t > 0 {
			x.carry(sys.Carried)
			x.shift(sys.Inflow(t))
			chance, quantity, rebate := x.order(sys, t, policy[t])
			l.order(t, policy[t].Review, chance, quantity)
			l.rebate(t, rebate)
		}
		l.meet(t, x, true)
	}
	if (len(sys.Demand.Leads) > 1 || len(sys.Item.Midway) > 0) && !sys.Continues { // all has arrived by the end
		for t := sys.Periods - sys.Lead; t < sys.Periods; t++ {
			x.shift(sys.Inflow(t))
			x.subtract(sys.Demand.Periods[t])
		}
		x.shift(sys.Inflow(sys.Periods))
		left := x.leftover(&stock.NoDemand, 0)
		l.settle(left, max(0, left-x.mean))
	}
	if sys.Tail != nil {
		x.carry(sys.Carried)
		x.shift(sys.Inflow(sys.Shown))
		l.goOn(x.value(sys.Tail))
	}
	return l.close()
}

// cutLevel returns a level below which every rule and cost is linear, so that the stock down there needs no detail.
func cutLevel(sys *stock.System, policy stock.Policy, percentiles bool) int {
	if sys.Carried == 0 {
		return 0
	}
	if sys.Carried < 1 || sys.Pack > 1 || slices.ContainsFunc(policy[1:], func(r stock.Rule) bool { return r.Cap.Set }) {
		return math.MinInt / 2
	}
	lowest, inflow, mean, variance := min(0, sys.Start, sys.OnHand), 0.0, 0.0, 0.0
	for t, rule := range policy {
		if rule.Min.Set {
			low, high := sys.Levels(t, rule)
			lowest = min(lowest, float64(min(low, high-sys.Bulk())))
		}
		mean, variance = mean+sys.Demand.Periods[t].Mean, variance+sys.Demand.Periods[t].Variance
	}
	for _, d := range sys.Due {
		inflow += math.Ceil(d.Quantity)
	}
	if sys.Tail != nil {
		lowest = min(lowest, float64(sys.Tail.Low))
	}
	if percentiles { // by Cantelli's inequality the 5th percentile is above this
		lowest -= mean + 5*math.Sqrt(variance)
	}
	return int(lowest-inflow) - 1
}

// early books the demand from the end of the lead time's whole periods to the first possible arrival, given the span from now until then.
func (l *ledger) early(span *stock.Span, cut int) {
	sys := l.sys
	x := newSpread(sys.OnHand+sys.Arriving[0], cut)
	defer x.close()
	demand, served := x.serves(span)
	l.EarlyDemand, l.EarlyServed = demand*sys.Step-floats.Sum(l.Demand[:sys.Lead]), served*sys.Step-floats.Sum(l.Served[:sys.Lead])
}

// serves returns the demand of a span, and the part of it that is met from stock.
func (x *spread) serves(span *stock.Span) (demand, served float64) {
	starts, ends, parts := span.Starts.Table(x.High()), span.Ends.Table(x.High()), span.Ends.Weight
	return parts * (ends.Mean - starts.Mean), parts * (x.leftover(starts, 0) - x.leftover(ends, 0))
}

// after returns what a demand is expected to leave of x.
func (x *spread) after(demand *stock.Table) level {
	left := x.leftover(demand, 0)
	return level{left, left - (x.mean - demand.Mean)}
}

// meet takes the demand of period t from x, and books the end of that period or, if delayed, of a lead time later.
func (l *ledger) meet(t int, x *spread, delayed bool) {
	d, row := l.sys.Demand, t
	span, window := d.Opening(t), func(int, int) *stock.Table { return &stock.NoDemand }
	if delayed {
		row, span, window = t+l.sys.Lead, d.Span(t), d.Window
	}
	var s stretch
	if span == nil {
		wait := window(t, x.High())
		before := x.leftover(wait, 0)
		x.subtract(d.Periods[t])
		rest := window(t+1, x.High())
		s.demand, s.last = d.Periods[t].Mean+rest.Mean-wait.Mean, x.after(rest)
		s.unmet, s.charged = s.demand-(before-s.last.left), s.last
	} else {
		demand, served := x.serves(span)
		s = stretch{demand: demand, unmet: demand - served, charged: x.after(span.Charged.Table(x.High()))}
		x.subtract(d.Periods[t])
		window = func(_, limit int) *stock.Table { return span.Last.Table(limit) }
		s.last = x.after(window(t+1, x.High()))
	}
	if l.end(row, s); l.Low == nil {
		return
	}
	// The chance of ending at v or above is what the leftover gains from one more step.
	atLeast := func(v int) float64 {
		rest := window(t+1, x.High()+1-v)
		if rest == &stock.NoDemand {
			return floats.Sum(x.P[min(max(v-x.Low, 0), len(x.P)):])
		}
		return x.leftover(rest, 1-v) - x.leftover(rest, -v)
	}
	percentile := func(share float64) float64 {
		top, reach := x.High()-window(t+1, x.High()).Low, 1+len(x.P)/2
		for top-reach > x.cut && atLeast(top-reach) < 1-share {
			reach *= 2
		}
		return float64(top - sort.Search(reach, func(i int) bool { return atLeast(top-i) >= 1-share }))
	}
	l.bounds(row, percentile(0.05), percentile(0.95))
}
