package history

import (
	"math"
	"slices"
)

// The smoothers that are blended. Each remembers three times as much as the one before, and the last has a trend.
const (
	quickest  = 1.0 / (usualMemory * usualMemory) // months
	plainOnes = 7
	trending  = plainOnes
)

// patternDoubt is the evidence that a trend, or an item's own pattern, must bring to count as much as none.
const patternDoubt = 3

// haste is the evidence that a smoother with a month's memory must bring, and a quicker one in proportion.
// Sparse sales need more, as a burst of them looks like a new level.
const haste = 0.15

// blend is the smoothers, each weighted by how well it forecast. Weighting beats picking the best one,
// which on a short or sparse history is mostly the luckiest.
type blend struct {
	*series
	season    *season
	smoothers []smoother
	weights   []float64 // add up to 1
}

func newSmoothers(index []float64) []smoother {
	all := make([]smoother, plainOnes+1)
	for i, memory := 0, quickest; i < plainOnes; i, memory = i+1, memory*usualMemory {
		all[i] = smoother{memory: memory, index: index}
	}
	all[trending] = smoother{memory: usualMemory, trend: true, index: index}
	return all
}

func newBlend(s *series, season *season) *blend {
	b := &blend{series: s, season: season, smoothers: newSmoothers(season.index)}
	b.weights = s.race(b.smoothers, season.first, nil)
	for i, k := range b.smoothers {
		b.weights[i] -= (haste + 1 - s.regularity()) / k.memory
	}
	b.weights[trending] -= patternDoubt
	odds := slices.Clone(b.weights)
	normalise(b.weights)
	if b.weights[trending] < negligible { // a trend is either carried on and said so, or left out
		b.weights, odds[trending] = odds, math.Inf(-1)
		normalise(b.weights)
	}
	return b
}

// mean returns the weighted average of f over the smoothers.
func (b *blend) mean(f func(*smoother) float64) float64 {
	sum := 0.0
	for i, w := range b.weights {
		sum += w * f(&b.smoothers[i])
	}
	return sum
}
