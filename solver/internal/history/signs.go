package history

import (
	"cmp"
	"math"
	"slices"

	"stockdrop/solver/plan"
)

// signs are what an item's history shows that may tell how a forecast of it will miss. Each is of the order of 1.
type signs [smootherSigns + plainOnes]float64

// The places of the signs.
const (
	distanceSign = iota
	seasonSign
	lastYearSign
	trendSign

	widthSign
	spanSign
	worthSign
	sizeSign
	regularitySign
	fewnessSign
	youthSign
	idleSign
	silenceSign
	staleSign
	unevennessSign
	pulledSign
	latelyPulledSign
	latelyMissedSign
	typicalSign
	apartSign

	smootherSigns // one for the level of each plain smoother
)

// reader reads the signs and the drafts of an outlook.
type reader struct {
	*outlook
	fixed signs // those that are the same for all periods
	span  float64
	// looseness is from 0 to 1: how far a correction may move the level. A steady item shows its own well enough.
	looseness float64
	pad       float64 // keeps ratios of small levels from swinging
	lump      float64
}

// worth is what a unit of an item costs to buy, or else to hold. It is 1 if neither is known.
func worth(it *plan.Item) float64 {
	w := cmp.Or(it.UnitCost.At(0), it.HoldingCost.At(0))
	if w > dust && w <= largestQuantity {
		return w
	}
	return 1
}

func newReader(o *outlook, span, worth float64, keepOneOffs bool) *reader {
	r := &reader{outlook: o, span: span, pad: spare * (o.level + o.average()), lump: largestQuantity}
	if !keepOneOffs {
		r.lump = max(o.total*o.alive, min(1, o.size()))
	}
	mean := o.level + r.pad
	width := o.variance(mean, 0, span)/(span*mean*mean) + dust
	r.looseness = math.Sqrt(width / (1 + width))

	f := &r.fixed
	f[widthSign], f[spanSign], f[worthSign] = math.Log(width), math.Log(span), math.Log(worth)
	f[sizeSign], f[regularitySign], f[fewnessSign] = math.Log(o.size()), math.Log(o.regularity()), 1/math.Sqrt(float64(o.sales))
	f[youthSign] = 1 / math.Sqrt(float64(len(o.demand)-slices.IndexFunc(o.demand, positive)))
	f[idleSign], f[silenceSign], f[staleSign] = math.Log1p(o.idle), math.Log1p(float64(o.silent)/o.month()), math.Log1p(float64(o.stale)/o.month())
	f[apartSign] = math.Sqrt(o.apart) / mean / r.looseness
	for i := range plainOnes {
		f[smootherSigns+i] = r.against(o.smoothers[i].level)
	}
	r.readPulls()
	r.readMisses()
	return r
}

// readPulls notes how much of the large sales was left out, in all and of late.
func (r *reader) readPulls() {
	var all, lately float64
	for _, p := range r.pulled {
		all += p.sold - p.used
		lately += (p.sold - p.used) * math.Exp(-float64(p.past)/r.month()) / r.month()
	}
	r.fixed[pulledSign], r.fixed[latelyPulledSign] = math.Sqrt(all/(all+r.total)), r.against(r.level+lately)
}

// readMisses notes how uneven the sales are, whether forecasts have lately missed by more than usual,
// and the level of a typical period, which peaks hardly move.
func (r *reader) readMisses() {
	var level, roots, weight, lately, all, squares float64
	keep := math.Exp(-1 / (usualMemory * r.month()))
	for t, y := range r.demand {
		if exposure := r.exposure[t] * r.season.index[t]; exposure > 0 {
			miss := y - level*exposure
			weight = keep*weight + exposure
			level, roots = level+miss/weight, keep*roots+math.Sqrt(y*exposure)
			lately, all, squares = keep*lately+miss*miss, all+miss*miss, squares+y*y
		}
	}
	r.fixed[unevennessSign] = math.Log(squares / (r.total * r.size()))
	r.fixed[latelyMissedSign] = math.Log((lately/weight + square(r.pad)) / (all/r.exposed + square(r.pad)))
	r.fixed[typicalSign] = r.against(square(roots / weight))
}

// against compares another level with the outlook's, in units of its looseness.
func (r *reader) against(level float64) float64 {
	return math.Asinh(math.Log((level+r.pad)/(r.level+r.pad)) / r.looseness)
}

// at returns the signs for the periods in [from, to) of the plan, where the order that covers them is so many periods ahead.
func (r *reader) at(from, to int, ahead float64) signs {
	all := r.fixed
	var index, demand, exposure float64
	for t := r.now + from; t < r.now+to; t++ {
		index += r.season.index[t]
		if then := t - r.year(); then >= 0 && then < len(r.demand) {
			demand, exposure = demand+r.demand[then], exposure+r.exposure[then]*r.season.index[t]
		}
	}
	all[distanceSign], all[seasonSign] = math.Log1p(ahead/r.month()), math.Log(index/float64(to-from))
	if exposure > 0 {
		all[lastYearSign] = r.against(demand / exposure)
	}
	k := &r.smoothers[trending]
	all[trendSign] = r.against(max(0, k.level+k.slope*min(ahead+r.span/2, monthsAYear*r.month())))
	return all
}

// draft returns the forecast of a period so many ahead, given its mean if the item still sells.
func (r *reader) draft(mean, ahead, span float64) draft {
	return draft{mean: mean * r.alive, variance: r.variance(mean, ahead, span) * r.alive, span: span, looseness: r.looseness, lump: r.lump}
}
