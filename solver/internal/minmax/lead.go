package minmax

import "math"

// nothing is the curve that is 0 everywhere.
var nothing = Curve{Values: []float64{0, 0}, Pack: 1}

// inTransit returns the holding and shortage cost of period t+Lead, discounted to t, by the level that
// period t leaves. In doubt, its worst case is taken apart from that of other periods, which can only overstate.
func (r *Recursion) inTransit(t int) *Curve {
	sys, curve := r.sys, &r.transit[0]
	if r.transitFor == t {
		return curve
	}
	r.transitFor = t
	holding, shortage := r.rates(t + sys.Lead)
	weight := math.Pow(sys.Discount, float64(sys.Lead))
	holding, shortage = weight*holding, weight*shortage
	top := max(r.grid.Top[t], 2)
	if !sys.Doubt.Any {
		window := sys.Demand.Window(t+1, top)
		low := min(window.Low, top-1)
		values := curve.reset(low, top, 1, -shortage)
		for i := range values {
			values[i] = shortage*(window.Mean-float64(low+i)) + (holding+shortage)*window.Leftover(low+i)
		}
		return curve
	}
	o := outcome{holding: holding, shortage: shortage, next: &nothing}
	for u := t + sys.Lead; u > t; u-- {
		o.period = u
		r.meet(&r.transit[1], o, r.floor, top)
		r.transit[0], r.transit[1] = r.transit[1], r.transit[0]
		o = outcome{weight: 1, next: curve}
	}
	return curve
}

// Opening returns the worst holding and shortage cost of the periods that end before any order can arrive.
func (r *Recursion) Opening() float64 {
	sys := r.sys
	if sys.Lead == 0 {
		return 0
	}
	most, enough := sys.OnHand, 0
	for t := range sys.Lead {
		most, enough = most+sys.Arriving[t]+1, enough+sys.Demand.Periods[t].High()
	}
	top := int(max(0, min(most, float64(enough)))) + 3
	var curve Curve
	curve.Set(&nothing)
	for t := sys.Lead - 1; t >= 0; t-- {
		o := outcome{period: t, weight: 1, next: r.combine(t, &curve, sys.Arriving[t+1], nil, top)}
		o.holding, o.shortage = r.rates(t)
		r.meet(&curve, o, r.floor, top)
	}
	return curve.Between(sys.OnHand + sys.Arriving[0])
}
