package convolve

import (
	"math"
	"math/rand/v2"
	"testing"
)

func random(rng *rand.Rand, values []float64) []float64 {
	for i := range values {
		values[i] = rng.Float64()
	}
	return values
}

func TestAddToMatchesThePlainSum(t *testing.T) {
	rng := rand.New(rand.NewPCG(1, 1))
	var signal Signal
	for range 2000 {
		values, weights := random(rng, signal.Reset(rng.IntN(100))), random(rng, make([]float64, 1+rng.IntN(100)))
		dst, from := random(rng, make([]float64, rng.IntN(100))), rng.IntN(300)-100
		want := append([]float64(nil), dst...)
		signal.AddTo(dst, weights, from)
		for i := range want {
			for j, w := range weights {
				if k := from + i - j; k >= 0 && k < len(values) {
					want[i] += w * values[k]
				}
			}
			if math.Abs(dst[i]-want[i]) > 1e-12 {
				t.Fatalf("output %d from %d is %v, want %v", i, from, dst[i], want[i])
			}
		}
	}
}

func TestKernelRoundsAsThePortableOneDoes(t *testing.T) {
	rng := rand.New(rand.NewPCG(1, 2))
	weights, window := random(rng, make([]float64, 77)), random(rng, make([]float64, 76+block))
	var fast, plain [block]float64
	kernel(&fast, weights, window)
	portable(&plain, weights, window)
	if fast != plain {
		t.Errorf("%v, want %v", fast, plain)
	}
}

func BenchmarkKernel(b *testing.B) {
	for name, run := range map[string]func(*[block]float64, []float64, []float64){"native": kernel, "portable": portable} {
		b.Run(name, func(b *testing.B) {
			dst, weights, window := new([block]float64), make([]float64, 200), make([]float64, 199+block)
			for b.Loop() {
				run(dst, weights, window)
			}
		})
	}
}
