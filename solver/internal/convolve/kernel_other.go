//go:build !amd64 || noasm

package convolve

func kernel(dst *[block]float64, weights, window []float64) { portable(dst, weights, window) }
