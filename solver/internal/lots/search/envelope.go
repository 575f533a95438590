package search

import (
	"cmp"
	"math"
	"slices"
)

// floor records that no plan that could beat the nominal one has a mean + λ·variance below value.
// A plan whose cost has the deviation d then has an objective of at least value - λd² + εd.
type floor struct{ lambda, value float64 }

// envelope is the highest of all floors at each deviation from 0 to widest, that of the nominal plan.
// No plan beats the nominal one with a wider deviation, so the envelope's lowest point bounds every plan.
//
// It stands in for the interval search of the paper's algorithm 1, which stops splitting an interval
// whose new point fails to beat the best plan. Here only a bound rules a range out.
type envelope struct {
	epsilon, widest float64
	floors          []floor
}

// span is a range of deviations.
type span struct{ low, high float64 }

// peak returns the highest point of a floor, which lies at the deviation ε/2λ.
func (e *envelope) peak(f floor) float64 { return f.value + e.epsilon*e.epsilon/(4*f.lambda) }

// height returns the envelope at the deviation d.
func (e *envelope) height(d float64) float64 {
	height := math.Inf(-1)
	for _, f := range e.floors {
		height = max(height, f.value+d*(e.epsilon-f.lambda*d))
	}
	return height
}

// lowest returns the envelope's lowest point. Floors are concave, so that is at an end or where two cross.
func (e *envelope) lowest() float64 {
	lowest := min(e.height(0), e.height(e.widest))
	for i, f := range e.floors {
		for _, g := range e.floors[:i] {
			if d := math.Sqrt((f.value - g.value) / (f.lambda - g.lambda)); d < e.widest {
				lowest = min(lowest, e.height(d))
			}
		}
	}
	return lowest
}

// above returns the deviations at which a floor reaches level.
func (e *envelope) above(f floor, level float64) (span, bool) {
	if f.lambda == 0 {
		return span{(level - f.value) / e.epsilon, math.Inf(1)}, true
	}
	centre, radius := e.epsilon/(2*f.lambda), math.Sqrt((e.peak(f)-level)/f.lambda)
	return span{centre - radius, centre + radius}, radius >= 0
}

// weakest returns, of the ranges in which the envelope is below level, the one whose middle is lowest.
func (e *envelope) weakest(level float64) (weakest span, found bool) {
	covered := []span{{e.widest, math.Inf(1)}}
	for _, f := range e.floors {
		if s, ok := e.above(f, level); ok {
			covered = append(covered, s)
		}
	}
	slices.SortFunc(covered, func(a, b span) int { return cmp.Compare(a.low, b.low) })
	from, lowest := 0.0, level
	for _, s := range covered {
		if height := e.height((from + s.low) / 2); s.low-from > exact*e.widest && height < lowest {
			weakest, found, lowest = span{from, s.low}, true, height
		}
		from = max(from, s.high)
	}
	return weakest, found
}

// mostFloors ends a search that rounding keeps from closing. Ordinary ones need a dozen or two.
const mostFloors = 150

// cover adds floors until the envelope reaches level, which may fall meanwhile, or the search is stopped.
// It asks bound for the value of a floor that peaks in the middle of a range still open, radius from its ends.
func (s *searcher) cover(level func() float64, bound func(lambda, radius float64) float64) {
	for range mostFloors {
		open, found := s.weakest(level())
		if !found || s.stopped() {
			return
		}
		lambda := s.Epsilon / (open.low + open.high)
		s.floors = append(s.floors, floor{lambda, bound(lambda, (open.high-open.low)/2)})
	}
}
