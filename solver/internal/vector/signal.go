package vector

import "slices"

// Block is the number of outputs that a convolution computes at once. A whole number of blocks is quickest.
const Block = 32

// Signal is a finite sequence that is zero beyond its ends. Its zero value is empty and ready for use.
type Signal struct {
	padded []float64      // a block of zeros, the values, a block of zeros
	rest   [Block]float64 // the last outputs, when they do not fill a block
}

// Reset makes the signal n long and returns its values, which the caller must set.
func (s *Signal) Reset(n int) []float64 {
	s.padded = slices.Grow(s.padded[:0], n+2*Block)[:n+2*Block]
	clear(s.padded[Block+n:])
	return s.padded[Block : Block+n]
}

// AddTo adds Σ_j weights[j]·s[from+i-j] to each dst[i]. It skips the terms that fall outside the signal.
func (s *Signal) AddTo(dst, weights []float64, from int) {
	n := len(s.padded) - 2*Block
	for i := max(0, -from) / Block * Block; i < len(dst); i += Block {
		at := from + i
		width := min(Block, len(dst)-i)
		first, end := max(0, at-n+1), min(len(weights), at+width)
		if first >= end {
			return
		}
		window := s.padded[Block+at-(end-1) : Block+at-first+Block]
		if width == Block {
			convolve((*[Block]float64)(dst[i:]), weights[first:end], window)
			continue
		}
		copy(s.rest[:], dst[i:])
		convolve(&s.rest, weights[first:end], window)
		copy(dst[i:], s.rest[:])
	}
}
