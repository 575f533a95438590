//go:build !noasm

package convolve

import "golang.org/x/sys/cpu"

func kernel(dst *[block]float64, weights, window []float64) {
	if cpu.X86.HasAVX {
		kernelAVX(dst, weights, window)
		return
	}
	portable(dst, weights, window)
}

// kernelAVX is portable with dst held in registers. It multiplies and adds apart, so both round alike.
// There must be at least one weight.
//
//go:noescape
func kernelAVX(dst *[block]float64, weights, window []float64)
