package history

import (
	"math"
	"slices"
)

const (
	// lasting is the share of a level's recent movement that is taken to add up over time, as in a random walk.
	// Real demand mostly swings back.
	lasting = 0.15
	// patience is the silence, in usual gaps between sales, after which it is even odds that an item has stopped selling.
	patience = 4
)

// outlook is what an item's own history, under its season, says of the periods ahead.
type outlook struct {
	*blend
	level, slope, damping float64

	idle  float64 // the silence since the last sale, in usual gaps between sales
	alive float64 // the chance that the item still sells

	// The variance of a period, per unit of scale, in its parts.
	noise float64 // new in each period
	doubt float64 // about the level now
	drift float64 // added to that by each period that passes

	apart float64 // the variance of the smoothers' levels
}

func newOutlook(b *blend) *outlook {
	o := &outlook{blend: b, damping: math.Pow(trendDamping, 1/b.month())}
	extra, selling := spare*b.size()*(1-b.regularity()), 0.0
	for t, y := range b.demand {
		if y > 0 {
			selling += b.season.index[t] / float64(b.sales)
		}
	}
	for i := range b.smoothers {
		k, w := &b.smoothers[i], b.weights[i]
		k.level += extra / selling / max(1, k.weight)
		dispersion, gain := 0.0, min(1, 1/k.weight)
		if scales := k.scales + extra/b.average(); scales > 0 {
			dispersion = (k.squares + extra*b.size()) / scales
		}
		o.level, o.slope = o.level+w*k.level, o.slope+w*k.slope
		o.noise, o.doubt = o.noise+w*dispersion*(1-gain), o.doubt+w*dispersion*gain
		o.drift += w * dispersion * lasting * square((1-k.keep)*b.regularity()) // in sparse sales, what looks like movement is mostly bursts
	}
	o.apart = b.mean(func(k *smoother) float64 { return square(k.level - o.level) })
	o.idle = b.idleness()
	o.alive = 1 / (1 + square(square(o.idle/patience)))
	return o
}

// idleness returns the silence since the last sale, in usual gaps between sales or in months if the gaps are shorter.
// Periods count by their season, so an item is not idle while it is out of season.
func (b *blend) idleness() float64 {
	var silence, before float64
	sold := false
	for t, y := range slices.Backward(b.demand) {
		sold = sold || y > 0
		if sold {
			before += b.exposure[t] * b.season.index[t]
		} else {
			silence += b.exposure[t] * b.season.index[t]
		}
	}
	return silence / max(b.month(), before/float64(b.sales))
}

// climb is how many periods' worth of slope have been added by index t of the plan.
func (o *outlook) climb(t int) float64 {
	if o.slope == 0 {
		return 0
	}
	return o.damping * (1 - math.Pow(o.damping, float64(o.now+t+1-len(o.demand)))) / (1 - o.damping)
}

// expected returns the demand expected at index t of the plan, if the item still sells.
func (o *outlook) expected(t int) float64 {
	return max(0, o.level+o.slope*o.climb(t)) * o.season.index[o.now+t]
}

// variance returns the variance to state for a period with a mean, so many periods ahead, for orders that cover span periods.
//
// A held-out error is part noise and part error in the level. Noise is new in each period. The level's error is
// shared by all of a span, as are its drift since the history ended and the disagreement between smoothers.
// Their variance over the span grows with its square, so each period carries span times its own.
func (o *outlook) variance(mean, ahead, span float64) float64 {
	age := min(ahead+float64(o.stale), monthsAYear*o.month()) // drift is counted for a year at most
	own := scale(mean/o.average(), o.regularity()) * (o.noise + span*(o.doubt+o.drift*age))
	least := o.leastVariance(mean) * (1 + (span-1)/float64(o.known))
	return max(own, least) + span*square(mean)*(o.apart/square(o.level+dust)+o.likeDoubt)
}

// leastVariance keeps a few periods that happen to agree from passing for certainty. It is the variance of
// counting noise, plus a deviation of half the mean after one period, a quarter after two, and so on.
func (s *series) leastVariance(mean float64) float64 {
	if s.known >= shortHistory {
		return 0
	}
	return mean*min(1, s.size()) + square(mean/float64(2*s.known))
}
