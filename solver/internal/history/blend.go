package history

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"
)

// methods are the candidates, from a plain average to one that follows the last two months.
var methods = []method{{fade: 0}, {fade: 0.05}, {fade: 0.1}, {fade: 0.2}, {fade: 0.35}, {fade: 0.6},
	{fade: 0.2, trend: true}, {fade: 0.6, trend: true}}

// The evidence that a method must bring before it counts as much as the others.
const (
	trendDoubt = 4 // for a trend, which does harm when it is not real
	burstDoubt = 6 // per unit of fade on intermittent demand, where a burst looks like a new level
)

// lasting is the share of a level's recent movement that is taken to add up over time, as in a random walk.
// Real demand mostly swings back.
const lasting = 1.0 / 3

// blend is the methods, each weighted by how well it forecast. Weighting beats picking the best one,
// which on a short or sparse history is mostly the luckiest.
type blend struct {
	*series
	season  season
	tracks  []track
	weights []float64 // add up to 1
}

func newBlend(s *series, season season) *blend {
	b := &blend{series: s, season: season, tracks: make([]track, 0, len(methods))}
	for _, m := range methods {
		if !m.trend || !s.intermittent() && s.known >= shortHistory {
			b.tracks = append(b.tracks, m.follow(s, season))
		}
	}
	b.weigh()
	if b.direction() == "" { // a trend is either carried on and said so, or left out
		b.tracks = slices.DeleteFunc(b.tracks, func(k track) bool { return k.trend })
		b.weigh()
	}
	return b
}

// weigh shares the weight out among the methods by their likelihood.
func (b *blend) weigh() {
	b.weights = make([]float64, len(b.tracks))
	for i, k := range b.tracks {
		b.weights[i] = k.evidence() - k.doubt(b.series)
	}
	best := floats.Max(b.weights)
	for i, evidence := range b.weights {
		b.weights[i] = math.Exp(evidence - best)
	}
	floats.Scale(1/floats.Sum(b.weights), b.weights)
}

func (m method) doubt(s *series) float64 {
	switch {
	case m.trend:
		return trendDoubt
	case s.intermittent():
		return burstDoubt * m.fade
	}
	return 0
}

// average returns the weighted average of f over the methods.
func (b *blend) average(f func(*track) float64) float64 {
	sum := 0.0
	for i, w := range b.weights {
		sum += w * f(&b.tracks[i])
	}
	return sum
}

// direction is "rising" or "falling" when most of the blend follows a trend, and otherwise empty.
func (b *blend) direction() string {
	share := b.average(func(k *track) float64 {
		if k.trend {
			return math.Copysign(1, k.slope)
		}
		return 0
	})
	switch {
	case share > 0.5:
		return "rising"
	case share < -0.5:
		return "falling"
	}
	return ""
}

// predict returns the mean and variance of demand at index t of the plan, for orders that cover span periods.
//
// A held-out error is part noise and part error in the level, the latter in the share track.gain. Noise is new in
// each period. The level's error is shared by all of a span, as are its drift since the history ended and the
// disagreement between methods. Their variance over the span grows with its square, so each period carries span times its own.
func (b *blend) predict(t, span int) (mean, variance float64) {
	index := b.season.index[len(b.demand)+t]
	level := b.average(func(k *track) float64 { return k.ahead(t) })
	mean = level * index
	age := min(float64(t+b.stale), 12*b.month()) // drift is counted for a year at most
	if b.intermittent() {
		age = 0 // what looks like movement is mostly bursts, and stock held against it is wasted
	}
	scale, floor := b.scale(mean), b.leastVariance(mean)
	variance = b.average(func(k *track) float64 {
		miss := max(k.dispersion*scale, floor)
		apart := (k.ahead(t) - level) * index
		shared := miss*(k.gain+lasting*k.step*k.step*age) + apart*apart
		return miss*(1-k.gain) + float64(span)*shared
	})
	return mean, variance
}

// leastVariance keeps a few periods that happen to agree from passing for certainty. It is the variance of
// counting noise, plus a deviation of half the mean after one period, a quarter after two, and so on.
func (s *series) leastVariance(mean float64) float64 {
	if s.known >= shortHistory {
		return 0
	}
	doubt := mean / float64(2*s.known)
	return mean*min(1, s.size()) + doubt*doubt
}
