// Package convolve is the inner loop of the stock recursions: a sequence weighted by a demand distribution.
package convolve

import (
	"slices"

	"gonum.org/v1/gonum/floats"
)

// block is the number of outputs that the kernel computes at once.
const block = 32

// Signal is a finite sequence that is zero beyond its ends. Its zero value is empty and ready for use.
type Signal struct {
	padded []float64      // a block of zeros, the values, a block of zeros
	rest   [block]float64 // the last outputs, when they do not fill a block
}

// Reset makes the signal n long and returns its values, which the caller must set.
func (s *Signal) Reset(n int) []float64 {
	s.padded = slices.Grow(s.padded[:0], n+2*block)[:n+2*block]
	clear(s.padded[block+n:])
	return s.padded[block : block+n]
}

// AddTo adds Σ_j weights[j]·s[from+i-j] to each dst[i]. It skips the terms that fall outside the signal.
func (s *Signal) AddTo(dst, weights []float64, from int) {
	n := len(s.padded) - 2*block
	for i := max(0, -from); i < len(dst); i += block {
		at := from + i
		width := min(block, len(dst)-i)
		first, end := max(0, at-n+1), min(len(weights), at+width)
		if first >= end {
			return
		}
		window := s.padded[block+at-(end-1) : block+at-first+block]
		if width == block {
			kernel((*[block]float64)(dst[i:]), weights[first:end], window)
			continue
		}
		copy(s.rest[:], dst[i:])
		kernel(&s.rest, weights[first:end], window)
		copy(dst[i:], s.rest[:])
	}
}

// portable adds Σ_j weights[j]·window[len(weights)-1-j+i] to each dst[i], in the order of j.
func portable(dst *[block]float64, weights, window []float64) {
	for j, w := range weights {
		floats.AddScaled(dst[:], w, window[len(weights)-1-j:][:block])
	}
}
