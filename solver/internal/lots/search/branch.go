package search

import (
	"math"

	"stockdrop/solver/internal/lots/correlation"
)

// branchAndBound raises the envelope to the best plan for any correlation matrix. Tangents alone come first.
// Rounds of branching then close ever more of what they leave, so a search cut short has still proved something.
func (s *searcher) branchAndBound(split *correlation.Split) {
	r := &relaxation{searcher: s, split: split}
	r.blend = r.pure(s.best)
	r.coverByTangents()
	small := max(s.noise, enough*s.best.spent)
	for _, share := range []float64{0.5, 0.25} {
		if gap := s.gap(); gap > small {
			r.coverByBranching(max(small, share*gap))
		}
	}
	r.coverByBranching(small)
	s.WorkLimit = min(s.WorkLimit, s.work+polishWork)
	r.coverByBranching(s.noise)
}

// coverByTangents raises the envelope to nearly the height of its lowest peak, which is all that tangents can do.
func (r *relaxation) coverByTangents() {
	limit := math.Inf(1)
	level := func() float64 {
		return r.best.objective - r.noise - 1.1*max(0, r.best.objective-limit)
	}
	r.cover(level, func(lambda, radius float64) float64 {
		lift := r.peak(floor{lambda: lambda})
		value := r.bound(lambda, r.best.objective-lift+lambda*radius*radius).value
		limit = min(limit, value+lift)
		return value
	})
}

// coverByBranching raises the envelope to within tolerance of the best plan.
func (r *relaxation) coverByBranching(tolerance float64) {
	level := func() float64 { return r.best.objective - tolerance }
	r.cover(level, func(lambda, radius float64) float64 {
		lift, whole := r.peak(floor{lambda: lambda}), lambda*radius*radius+r.noise/2
		root := r.bound(lambda, level()-lift+whole)
		// A floor that peaks higher covers a wider range, but takes far more branching.
		margin := min(whole, max(r.best.objective-lift-root.value, tolerance)/8)
		t := tree{relaxation: r, lambda: lambda, root: root, goal: level() - lift + margin}
		if root.value >= t.goal || !t.search() {
			return root.value
		}
		return t.goal
	})
}
