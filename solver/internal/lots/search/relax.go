package search

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"stockdrop/solver/internal/lots/correlation"
)

// mostTangents is the most shortest paths that one relaxation takes.
const mostTangents = 60

// relaxation bounds mean + λ·variance from below for any correlation matrix.
//
// The variance is split into each period's own part, which a shortest path prices exactly, and a shared
// part. That is convex, so its tangent at any point lies below it, and a tangent is linear in the rates.
// The best point is a blend of plans, found by the method of Frank and Wolfe.
type relaxation struct {
	*searcher
	split *correlation.Split
	blend blend // where the last bound left off
}

// blend is a weighted average of plans.
type blend struct {
	mean, own      float64   // the mean cost, and the periods' own part of the variance
	scaled, shared []float64 // as in a candidate, and the shared part of the matrix times that
}

// tangent is a lower bound on mean + λ·variance. It is exact for a plan whose scaled rates are touch.
type tangent struct {
	weights *weights
	value   float64 // of the shortest chain, with the tangent's constant
	touch   []float64
}

func (r *relaxation) pure(c candidate) blend {
	shared := slices.Clone(c.linked)
	floats.AddScaled(shared, -r.split.Own, c.scaled)
	return blend{c.mean, r.split.Own * floats.Dot(c.scaled, c.scaled), slices.Clone(c.scaled), shared}
}

// bound returns the highest tangent that it finds. It stops early once one reaches goal,
// or is so near the highest possible that more work would close little of the distance to goal.
func (r *relaxation) bound(lambda, goal float64) tangent {
	best := tangent{value: math.Inf(-1)}
	for range mostTangents {
		b := &r.blend
		w := r.weights(0)
		for t := 1; t < r.end; t++ {
			w.at[t].linear += 2 * lambda * r.at[t].stdDev * b.shared[t-1]
			w.at[t].square = lambda * r.split.Own * r.at[t].stdDev * r.at[t].stdDev
		}
		value, chain := r.shortest(w, nil)
		shared := floats.Dot(b.scaled, b.shared)
		if value -= lambda * shared; value > best.value {
			best = tangent{w, value, slices.Clone(b.scaled)}
		}
		next := r.pure(r.consider(chain))
		highest := b.mean + lambda*(b.own+shared)
		if best.value >= goal || highest-best.value <= max(r.noise, (goal-highest)/20) || r.stopped() {
			break
		}
		b.approach(next, lambda, highest-value)
	}
	return best
}

// approach moves b towards next for as long as mean + λ·variance falls. At first it falls at the given rate.
func (b *blend) approach(next blend, lambda, fall float64) {
	floats.Sub(next.scaled, b.scaled)
	floats.Sub(next.shared, b.shared)
	step := 1.0
	if bend := 2 * lambda * floats.Dot(next.scaled, next.shared); bend > fall {
		step = fall / bend
	}
	b.mean += step * (next.mean - b.mean)
	b.own += step * (next.own - b.own)
	floats.AddScaled(b.scaled, step, next.scaled)
	floats.AddScaled(b.shared, step, next.shared)
}
