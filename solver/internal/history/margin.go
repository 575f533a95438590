package history

import (
	"math"
	"slices"
)

// The names in plan.Prior.Terms of what a fill rate adds to the logarithm of each variance.
const (
	marginsTerm = "margins" // at each stated quantile
	marginTerm  = "margin"  // for the item's target
)

// margins returns, for each stated quantile, what must be added to the logarithm of each variance for stock at that quantile
// to have left as much of the next order's demand unserved as was stated, by value. A spread that has its quantiles right
// may still say too little of how far they are passed, and a fill rate counts just that.
func margins(tests []test) []float64 {
	next := slices.DeleteFunc(slices.Clone(tests), func(t test) bool { return !t.next })
	found := make([]float64, len(stated))
	for k := range found {
		found[k] = margin(next, k)
	}
	return found
}

// margin is drawn towards 0 by its standard error, so that the luck of a few items does not move it.
func margin(tests []test, k int) float64 {
	surprise := func(margin float64) (sum, variance float64) {
		for _, t := range tests {
			mean, spread := t.corrected(correction{t.found[levelPart], t.found[spreadPart] + margin})
			q := quantiles(spread / (t.span * mean * mean))[k]
			mean *= t.span
			miss := t.recency() * t.worth * (max(0, t.demand-q.value*mean) - q.excess*mean)
			sum, variance = sum+miss, variance+miss*miss*t.overlap
		}
		return sum, variance
	}
	sum, variance := surprise(0)
	if sum == 0 {
		return 0
	}
	low, high := -1.0, 2.0
	for high-low > tableStep {
		middle := (low + high) / 2
		if more, _ := surprise(middle); more > 0 {
			low = middle
		} else {
			high = middle
		}
	}
	return (low + high) / 2 * square(sum) / (square(sum) + variance)
}

// marginFor returns the margin for a fill rate target. Its stock is taken to run out half as often as demand may go unserved.
func marginFor(margins []float64, target float64) float64 {
	if len(margins) != len(stated) {
		return 0
	}
	tail, found := math.Log((1-target)/2), margins[0]
	for k := 1; k < len(stated); k++ {
		from, to := math.Log(1-stated[k-1]), math.Log(1-stated[k])
		found += (margins[k] - margins[k-1]) * max(0, min((tail-from)/(to-from), 1))
	}
	return found
}
