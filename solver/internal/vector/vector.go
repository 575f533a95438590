// Package vector holds the inner loops of the stock recursions.
//
// Each loop is written in Go here, and in AVX for amd64. The two add in the same order and never
// fuse a multiplication with an addition, so a processor without AVX gives the same bits.
package vector

import "gonum.org/v1/gonum/floats"

// lanes is the number of values that one AVX instruction works on.
const lanes = 4

// Line sets dst[i] to first + i·slope.
func Line(dst []float64, first, slope float64) {
	whole := len(dst) / lanes * lanes
	if hasAVX && whole > 0 {
		lineAVX(dst[:whole], first, slope)
	} else {
		whole = 0
	}
	for i := whole; i < len(dst); i++ {
		dst[i] = first + float64(float64(i)*slope)
	}
}

// Rows is a weighted choice of rows from a table of values, ranked around one of them.
type Rows struct {
	Starts  []int // where each row starts in the table
	Weights []float64
	Pivot   int // the rows before this one are expected to be no lower than it, and those after it no higher
}

// Weigh sets dst[i] to the weighted sum of column i of the rows, up to the first column in which they are not
// ranked as expected. It returns the number of columns done, and may have changed dst beyond them.
func (r *Rows) Weigh(dst, table []float64) int {
	done := 0
	if whole := len(dst) / lanes * lanes; hasAVX && whole > 0 {
		for _, start := range r.Starts {
			_ = table[start : start+whole] // the assembly checks no bounds
		}
		if done = weighAVX(dst[:whole], table, r.Starts, r.Weights[:len(r.Starts)], r.Starts[r.Pivot], r.Pivot); done < whole {
			return done
		}
	}
	for ; done < len(dst); done++ {
		middle, sum := table[r.Starts[r.Pivot]+done], 0.0
		for k, start := range r.Starts {
			v := table[start+done]
			if k < r.Pivot && v < middle || k > r.Pivot && v > middle {
				return done
			}
			sum += float64(r.Weights[k] * v)
		}
		dst[done] = sum
	}
	return done
}

// convolve adds Σ_j weights[j]·window[len(weights)-1-j+i] to each dst[i].
func convolve(dst *[Block]float64, weights, window []float64) {
	if hasAVX {
		convolveAVX(dst, weights, window)
		return
	}
	add := func(j int) { floats.AddScaled(dst[:], weights[j], window[len(weights)-1-j:][:Block]) }
	j := 0
	for ; j+2*lanes <= len(weights); j += 2 * lanes { // weights that are a vector apart share their loads in AVX
		for k := j; k < j+lanes; k++ {
			add(k + lanes)
			add(k)
		}
	}
	for ; j < len(weights); j++ {
		add(j)
	}
}
