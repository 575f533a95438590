package minmax

import (
	"math"
	"slices"

	"stockdrop/solver/internal/doubt"
	"stockdrop/solver/internal/stock"
	"stockdrop/solver/internal/vector"
)

// outcome is the cost of meeting a demand d from a level y, as a function of x = y - d:
//
//	-price·d + holding·max(0, x) + shortage·max(0, -x) + weight·next(x, or the part of a shortfall that waits)
type outcome struct {
	period int
	rate
	price, weight float64
	next          *Curve
	within        *Curve // a further cost by y itself; may be nil
}

// split is an outcome taken apart as  constant + slope·x + kink·max(0, x) + bend(x) - price·d.
// Tables give the expectation of all but the bend, which is zero below the next reorder point.
// So only the short stretch above that needs a convolution.
type split struct {
	constant, slope, kink, price float64
	bendLow                      int
	bend                         []float64
}

// worstThroughout returns the one distribution that is worst at every level, or nil. A box has one where the outcome
// only rises with demand, as it does when stock has a cost and no price, or only falls with it.
func (s split) worstThroughout(period *stock.PeriodDoubt) *stock.Table {
	if !period.Stacked {
		return nil
	}
	// One step less of demand adds the price, the slope on one side of 0, and a step of the bend.
	switch least, most := s.price+s.slope+min(s.kink, 0), s.price+s.slope+max(s.kink, 0); {
	case most <= 0 && s.bendsWithin(math.Inf(-1), -most):
		return period.Highest()
	case least >= 0 && s.bendsWithin(-least, math.Inf(1)):
		return period.Lowest()
	}
	return nil
}

// bendsWithin reports whether every step of the bend, starting from 0, is from least to most.
func (s split) bendsWithin(least, most float64) bool {
	return len(s.bend) == 0 || s.bend[0] >= least && s.bend[0] <= most && vector.StepsWithin(s.bend, least, most)
}

// meet sets dst to the worst expected outcome at the levels up to top. Levels below from may come out wrong.
func (r *Recursion) meet(dst *Curve, o outcome, from, top int) {
	pack, straight := o.next.Pack, r.straightBelow(o)+r.sys.Demand.Periods[o.period].Low
	if o.within != nil {
		straight = min(straight, o.within.Low)
	}
	r.meetFrom(dst, o, min(max(straight-pack+1, from), top-pack-1), top)
	if o.within != nil {
		r.add(dst.Values, o.within, dst.Low)
		dst.Slope += o.within.Slope
	}
}

// meetFrom is meet for the levels from low, without the cost within the period.
func (r *Recursion) meetFrom(dst *Curve, o outcome, low, top int) {
	period, demand, pack := r.sys.Doubt.Periods[o.period], r.sys.Demand.Periods[o.period], o.next.Pack
	parts := r.takeApart(o, low-demand.High(), top-demand.Low)
	values := dst.reset(low, top, pack, parts.slope)
	r.work += int64(len(values)) * int64(levelWork(period, min(len(demand.P), top-parts.bendLow)))
	if period.Count == 1 {
		r.bandCosts(values, demand, parts, low)
		return
	}
	if worst := parts.worstThroughout(period); worst != nil {
		r.bandCosts(values, worst, parts, low)
		return
	}
	const batch = 256 // levels at a time, so that the costs of all bands stay in the cache
	for i := 0; i < len(values); i += batch {
		part := values[i:min(i+batch, len(values))]
		stride := (len(part) + vector.Block - 1) / vector.Block * vector.Block
		doubt.WorstOfEach(period.Set, part, r.allBandCosts(period.Bands(), parts, low+i, stride), stride)
	}
}

// levelWork is the number of steps counted for one level of a curve.
func levelWork(period *stock.PeriodDoubt, width int) int {
	return doubt.Effort(period.Set)*period.Count + 4 + max(0, width)/12
}

// straightBelow returns a level, 0 or less, below which the outcome repeats along a line.
func (r *Recursion) straightBelow(o outcome) int {
	switch carried := r.sys.Carried; {
	case carried == 0:
		return 0
	case carried < 1 && o.next.Pack > 1: // shrinking a backlog breaks the ripple's period
		return r.floor - r.sys.Demand.Periods[o.period].High()
	default:
		return int(max(math.Floor(float64(min(o.next.Low, 0))/carried), math.MinInt32))
	}
}

// takeApart splits an outcome, and loads r.bend for the levels low to high.
func (r *Recursion) takeApart(o outcome, low, high int) split {
	next, carried := o.next, r.sys.Carried
	atZero := next.Values[0] - next.Slope*float64(next.Low) // of the line through the lowest value
	switch {
	case carried == 0 && (next.Low < 0 || next.Pack > 1):
		atZero, low = next.At(0), max(low, 0)
	case next.Pack == 1 && next.Low >= 0:
		low = max(low, next.Low)
	case next.Pack == 1:
		low = max(low, r.straightBelow(o))
	}
	bend := r.bend.Reset(max(0, high-low+1))
	shrunk := 0
	if carried < 1 {
		shrunk = min(len(bend), max(0, -low))
	}
	for i := range bend[:shrunk] {
		x := carried * float64(low+i)
		bend[i] = o.weight * (next.Between(x) - atZero - next.Slope*x)
	}
	rest, x := bend[shrunk:], float64(low+shrunk)
	next.read(rest, low+shrunk)
	vector.Tilt(rest, rest, o.weight, -o.weight*(atZero+next.Slope*x), -o.weight*next.Slope)
	return split{
		constant: o.weight * atZero,
		slope:    o.weight*next.Slope*carried - o.shortage,
		kink:     o.weight*next.Slope*(1-carried) + o.shortage + o.holding,
		price:    o.price,
		bendLow:  low,
		bend:     bend,
	}
}

// allBandCosts returns the expected outcome of each band, band after band, at n levels from low.
func (r *Recursion) allBandCosts(bands []stock.Band, parts split, low, n int) []float64 {
	r.costs = slices.Grow(r.costs[:0], n*len(bands))[:n*len(bands)]
	for k := range bands {
		r.bandCosts(r.costs[k*n:][:n], &bands[k].Table, parts, low)
	}
	return r.costs
}

// bandCosts sets dst to the expected outcome within one band, at the levels from low.
func (r *Recursion) bandCosts(dst []float64, band *stock.Table, parts split, low int) {
	first := parts.constant + parts.slope*(float64(low)-band.Mean) - parts.price*band.Mean
	leftoverCosts(dst, band, low, first, parts.slope, parts.kink)
	r.bend.AddTo(dst, band.P, low-band.Low-parts.bendLow)
}

// leftoverCosts sets dst[i] to first + i·slope, plus kink for each step that a demand is expected to leave of the level low+i.
func leftoverCosts(dst []float64, demand *stock.Table, low int, first, slope, kink float64) {
	inside := min(max(demand.Low-low, 0), len(dst))
	above := min(max(demand.High()+1-low, 0), len(dst))
	vector.Line(dst[:inside], first, slope)
	if inside < above {
		vector.Tilt(dst[inside:above], demand.Leftovers[low+inside-demand.Low:], kink, first+slope*float64(inside), slope)
	}
	vector.Line(dst[above:], first+slope*float64(above)+kink*(float64(low+above)-demand.Mean), slope+kink)
}
