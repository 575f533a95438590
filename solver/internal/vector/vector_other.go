//go:build !amd64 || noasm

package vector

var hasAVX = false

// These are never called. They let the callers compile.

func lineAVX([]float64, float64, float64)                           {}
func weighAVX([]float64, []float64, []int, []float64, int, int) int { return 0 }
func convolveAVX(*[Block]float64, []float64, []float64)             {}
