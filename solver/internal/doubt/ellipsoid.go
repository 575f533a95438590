package doubt

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"
)

// Ellipsoid holds the distributions stated + A·ξ with ‖ξ‖ ≤ 1.
type Ellipsoid struct {
	stated []float64
	gram   [][]float64 // M = B·B', B being A restricted to the ξ that keep the sum of the probabilities
	scale  float64     // the largest entry of M

	centred, level, slope []float64
}

// NewEllipsoid returns the ellipsoid with the square matrix size·a.
func NewEllipsoid(stated []float64, a [][]float64, size float64) *Ellipsoid {
	n := len(stated)
	sums := make([]float64, n) // A'·1
	for _, row := range a {
		floats.Add(sums, row)
	}
	norm := floats.Dot(sums, sums)
	b := make([][]float64, n)
	for i, row := range a {
		b[i] = slices.Clone(row)
		if norm > 1e-20 {
			floats.AddScaled(b[i], -floats.Dot(row, sums)/norm, sums)
		}
	}
	e := &Ellipsoid{stated: stated, centred: make([]float64, n), level: make([]float64, n), slope: make([]float64, n)}
	for i := range b {
		e.gram = append(e.gram, make([]float64, n))
		for j := range b {
			e.gram[i][j] = size * size * floats.Dot(b[i], b[j])
		}
		e.scale = max(e.scale, e.gram[i][i])
	}
	return e
}

// Worst implements Set by a parametric active-set method. The ξ that maximises λ·cost'Aξ - ‖ξ‖²/2 is
// piecewise linear in λ. Each piece ends when a probability reaches 0 or the multiplier of one at 0 does,
// and the path ends where ‖ξ‖ = 1.
func (e *Ellipsoid) Worst(p, cost []float64) float64 {
	copy(p, e.stated)
	span := floats.Max(cost) - floats.Min(cost)
	if span == 0 || e.scale < 1e-24 {
		return cost[0] + floats.Dot(p, e.centre(cost, 1))
	}
	cost0 := e.centre(cost, span)
	var zeros []int
	for range 20 * len(p) { // a guard against cycling on ties
		fixed, moving := e.piece(zeros, cost0)
		used, rate := 0.0, floats.Dot(cost0, e.slope) // ‖ξ‖² = used + λ²·rate
		for i, k := range zeros {
			used -= fixed[i] * e.stated[k]
		}
		end, change := math.Inf(1), -1
		if rate > 1e-14*e.scale {
			end = math.Sqrt(max(0, 1-used) / rate)
		}
		for k := range p {
			level, slope, still := e.level[k], e.slope[k], 1e-12*e.scale
			if i := slices.Index(zeros, k); i >= 0 {
				level, slope, still = fixed[i], moving[i], 1e-12
			}
			if slope < -still && level/-slope < end {
				end, change = level/-slope, k
			}
		}
		if math.IsInf(end, 1) {
			end = 0 // a corner inside the ellipsoid
		}
		for k := range p {
			p[k] = max(0, e.level[k]+end*e.slope[k])
		}
		if change < 0 {
			break
		}
		if i := slices.Index(zeros, change); i >= 0 {
			zeros = slices.Delete(zeros, i, i+1)
		} else {
			zeros = append(zeros, change)
		}
	}
	return cost[0] + span*floats.Dot(p, cost0)
}

// centre returns the costs measured from the first, in units of span.
func (e *Ellipsoid) centre(cost []float64, span float64) []float64 {
	for k, c := range cost {
		e.centred[k] = (c - cost[0]) / span
	}
	return e.centred
}

// piece sets e.level and e.slope so that the probabilities are level + λ·slope while those in zeros stay at 0.
// It returns their multipliers, fixed + λ·moving.
func (e *Ellipsoid) piece(zeros []int, cost []float64) (fixed, moving []float64) {
	copy(e.level, e.stated)
	for k, row := range e.gram {
		e.slope[k] = floats.Dot(row, cost)
	}
	n := len(zeros)
	if n == 0 {
		return nil, nil
	}
	system, sides := mat.NewDense(n, n, nil), mat.NewDense(n, 2, nil)
	for i, k := range zeros {
		for j, l := range zeros {
			system.Set(i, j, e.gram[k][l])
		}
		sides.SetRow(i, []float64{-e.level[k], -e.slope[k]})
	}
	// A scenario joins zeros only while it still moves, so the rows are independent;
	// an error could only tell of poor conditioning, and the solution comes with it.
	multipliers := mat.NewDense(n, 2, nil)
	_ = multipliers.Solve(system, sides)
	fixed, moving = mat.Col(nil, 0, multipliers), mat.Col(nil, 1, multipliers)
	for i, k := range zeros {
		floats.AddScaled(e.level, fixed[i], e.gram[k])
		floats.AddScaled(e.slope, moving[i], e.gram[k])
	}
	return fixed, moving
}
