package doubt

import (
	"math"

	"gonum.org/v1/gonum/floats"
)

// Likelihood holds the distributions p with Σ p·ln(p/stated) at most a divergence.
type Likelihood struct {
	stated     []float64
	divergence float64
	tilt       float64 // the last root, per unit of the range of the costs; the next search starts there
}

// NewLikelihood returns the set within a divergence, above 0, of stated.
func NewLikelihood(stated []float64, divergence float64) *Likelihood {
	return &Likelihood{stated: stated, divergence: divergence, tilt: 1}
}

// Worst implements Set. The worst case is p ∝ stated·exp(θ·cost); Newton's method, kept inside a bracket, finds θ.
func (l *Likelihood) Worst(p, cost []float64) float64 {
	least, most, top := math.Inf(1), math.Inf(-1), 0.0
	for k, c := range cost {
		if l.stated[k] > 0 {
			least, most = min(least, c), max(most, c)
		}
	}
	for k, c := range cost {
		p[k] = 0
		if c == most {
			p[k] = l.stated[k]
			top += p[k]
		}
	}
	if least == most || -math.Log(top) <= l.divergence { // the costliest scenarios alone are within reach
		floats.Scale(1/top, p)
		return most
	}
	low, high := 0.0, math.Inf(1)
	for round := 0; ; round++ {
		mean, variance, logSum := l.tilted(p, cost, most, most-least)
		excess := l.tilt*mean - logSum - l.divergence
		if math.Abs(excess) <= 1e-7*l.divergence+1e-15 || round == 200 {
			// The dual value is flat at the root, so its error is the square of the root's.
			return most + (most-least)*(l.divergence+logSum)/l.tilt
		}
		if excess < 0 {
			low = l.tilt
		} else {
			high = l.tilt
		}
		next := l.tilt - excess/(l.tilt*variance)
		if inside := next > low && next < min(high, 16*l.tilt); !inside {
			next = min((low+high)/2, 16*l.tilt)
		}
		l.tilt = next
	}
}

// tilted sets p for the present tilt. It returns the moments under p of the costs, scaled to
// lie between -1 and 0, and the logarithm of the sum that p was divided by.
func (l *Likelihood) tilted(p, cost []float64, most, span float64) (mean, variance, logSum float64) {
	sum, square := 0.0, 0.0
	for k, c := range cost {
		v := min(0, (c-most)/span)
		p[k] = l.stated[k] * math.Exp(l.tilt*v)
		sum, mean, square = sum+p[k], mean+p[k]*v, square+p[k]*v*v
	}
	floats.Scale(1/sum, p)
	mean /= sum
	return mean, square/sum - mean*mean, math.Log(sum)
}
