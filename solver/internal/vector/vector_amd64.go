//go:build !noasm

package vector

import "golang.org/x/sys/cpu"

var hasAVX = cpu.X86.HasAVX

// lineAVX and weighAVX need a dst of one or more whole vectors.

//go:noescape
func lineAVX(dst []float64, first, slope float64)

//go:noescape
func weighAVX(dst, table []float64, starts []int, weights []float64, middle, pivot int) int

//go:noescape
func convolveAVX(dst *[Block]float64, weights, window []float64)
