package doubt

import (
	"math"

	"gonum.org/v1/gonum/floats"
)

// Ball is the ellipsoid with equal axes: the distributions within a radius of the stated one.
type Ball struct {
	stated []float64
	radius float64
	free   []int // the scenarios whose probability has not reached 0
}

// NewBall returns the ball around stated.
func NewBall(stated []float64, radius float64) *Ball {
	return &Ball{stated: stated, radius: radius}
}

// Worst implements Set. The worst case is the projection of stated + λ·cost onto the distributions, at the λ that
// reaches the radius. Allowing negative probabilities gives a λ that is too small, and one that is negative there is 0
// at every larger λ. So each stage fixes those at 0 and solves again; a few stages are enough.
func (b *Ball) Worst(p, cost []float64) float64 {
	free := b.free[:0]
	for k := range cost {
		free = append(free, k)
	}
	b.free = free
	freed, used := 0.0, 0.0 // the probability taken from the scenarios at 0, and the sum of its squares
	for {
		mean, spread := 0.0, 0.0
		base := cost[free[0]] // costs are large beside their differences
		for _, k := range free {
			mean += cost[k] - base
		}
		mean /= float64(len(free))
		for _, k := range free {
			spread += (cost[k] - base - mean) * (cost[k] - base - mean)
		}
		lift, lambda := freed/float64(len(free)), 0.0
		if spread > 0 {
			lambda = math.Sqrt(max(0, b.radius*b.radius-used-lift*freed) / spread)
		}
		kept := free[:0]
		for _, k := range free {
			if p[k] = b.stated[k] + lift + lambda*(cost[k]-base-mean); p[k] >= 0 {
				kept = append(kept, k)
			} else {
				p[k], freed, used = 0, freed+b.stated[k], used+b.stated[k]*b.stated[k]
			}
		}
		if len(kept) == len(free) {
			return floats.Dot(p, cost)
		}
		free = kept
	}
}
