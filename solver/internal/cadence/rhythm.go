package cadence

import (
	"cmp"

	"stockdrop/solver/internal/finding"
	"stockdrop/solver/internal/timeline"
	"stockdrop/solver/plan"
)

// Rhythm tells apart the items whose chances to order fall on different days.
type Rhythm struct {
	PerYear float64
	chances [4]float64 // the first ones, in years from now
}

// RhythmOf returns that of an item.
func RhythmOf(it *plan.Item) (r Rhythm) {
	tl, perYear := timeline.New(it), cmp.Or(it.PeriodsPerYear, 12)
	r.PerYear = finding.Significant(perYear/tl.Length, 6)
	for t := range r.chances {
		r.chances[t] = finding.Significant(tl.Moment(float64(t+1)).After/perYear, 6)
	}
	return r
}
