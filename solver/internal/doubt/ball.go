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

// Worst implements Set. It follows the projection of stated + λ·cost onto the distributions as λ grows, until
// the radius is reached. A probability that falls to 0 stays there, so there is at most one stage a scenario.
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
		first := -1
		for i, k := range free {
			slope := cost[k] - base - mean
			if p[k] = b.stated[k] + lift + lambda*slope; p[k] < 0 {
				first, lambda = i, (b.stated[k]+lift)/-slope
			}
		}
		if first < 0 {
			return floats.Dot(p, cost)
		}
		k := free[first]
		p[k], freed, used = 0, freed+b.stated[k], used+b.stated[k]*b.stated[k]
		free[first] = free[len(free)-1]
		free = free[:len(free)-1]
	}
}
