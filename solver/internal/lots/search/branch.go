package search

import (
	"cmp"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"stockdrop/solver/internal/lots/correlation"
)

// branchAndBound raises the envelope to the best plan for any correlation matrix. Tangents alone come first.
// Rounds of branching then close ever more of what they leave, so a search cut short has still proved something.
func (s *searcher) branchAndBound(split *correlation.Split) {
	r := &relaxation{searcher: s, split: split}
	r.blend = r.pure(s.best)
	r.coverByTangents()
	small := max(s.noise, enough*s.grossCost())
	for _, share := range []float64{0.5, 0.25} {
		if gap := s.gap(); gap > small {
			r.coverByBranching(max(small, share*gap))
		}
	}
	r.coverByBranching(small)
	s.WorkLimit = min(s.WorkLimit, s.work+polishWork)
	r.coverByBranching(s.noise)
}

// grossCost returns the mean cost of the best plan, before any revenue.
func (s *searcher) grossCost() float64 {
	cost := 0.0
	chain := s.best.chain
	for i, k := range chain[1:] {
		cost += s.at[k].setup
		for t := chain[i] + 1; t <= k; t++ {
			if n := &s.at[t]; n.mean > 0 {
				if paid := s.rate(chain[i], k, t) + n.price; s.rate(chain[i], k, t) < n.rate(s.Periods[t-1].Lose) {
					cost += n.mean * paid
				}
			}
		}
	}
	return cost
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
		t := tree{relaxation: r, lambda: lambda, root: root, offset: margin - tolerance - lift}
		if root.value >= t.goal() || !t.search() {
			return root.value
		}
		return t.goal()
	})
}

// tree goes through every chain whose mean + λ·variance could be below a goal, choosing setups from the start.
//
// A chain's value is exactly the root's, plus the detour of each of its arcs from the shortest path under the
// tangent, plus the height of the shared variance above the tangent. That height is one square a period,
// known once the setups up to that period are. No term is negative, so those known so far are a bound.
type tree struct {
	*relaxation
	lambda   float64
	root     tangent
	offset   float64    // of the goal from the best objective
	branches [][]branch // by setup, least detour first
	away     []float64  // the scaled rates so far, less those where the tangent touches
	chain    []int
	nextPoll float64 // the work at which to see whether the search must stop
}

type branch struct {
	to     int
	detour float64
}

func (t *tree) goal() float64 { return t.best.objective + t.offset }

// search reports whether it saw every chain below the goal before the search was stopped.
func (t *tree) search() bool {
	t.branches, t.away, t.chain = make([][]branch, t.end), make([]float64, len(t.Periods)), []int{0}
	t.shortest(t.root.weights, func(j int, totals []float64, least float64) {
		for k := j + 1; k <= t.reach[j]; k++ {
			if detour := totals[k] - least; t.root.value+detour < t.goal() {
				t.branches[j] = append(t.branches[j], branch{k, detour})
			}
		}
		slices.SortStableFunc(t.branches[j], func(a, b branch) int { return cmp.Compare(a.detour, b.detour) })
	})
	return t.descend(0, t.root.value)
}

// descend continues a chain that ends at j and has the given bound. It reports false when it was stopped.
func (t *tree) descend(j int, bound float64) bool {
	if t.work >= t.nextPoll {
		if t.stopped() {
			return false
		}
		t.nextPoll = min(t.WorkLimit, t.work+1e6)
	}
	if j == t.end {
		t.consider(slices.Clone(t.chain))
		return true
	}
	for _, b := range t.branches[j] {
		if bound+b.detour >= t.goal() {
			break
		}
		if next := t.addSquares(j, b.to, bound+b.detour); next < t.goal() {
			t.chain = append(t.chain, b.to)
			if !t.descend(b.to, next) {
				return false
			}
			t.chain = t.chain[:len(t.chain)-1]
		}
	}
	return true
}

// addSquares adds the squares of the periods on the arc from j to k to a bound, until that reaches the goal.
func (t *tree) addSquares(j, k int, bound float64) float64 {
	for p := j + 1; p <= k && p < t.end && bound < t.goal(); p++ {
		t.away[p-1] = t.at[p].stdDev*t.rate(j, k, p) - t.root.touch[p-1]
		column := t.split.Columns[p-1]
		root := floats.Dot(column, t.away[p-len(column):p])
		bound += t.lambda * root * root
		t.work += stepsPerArc + float64(len(column))/2
	}
	return bound
}
