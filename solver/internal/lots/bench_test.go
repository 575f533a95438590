package lots

import (
	"fmt"
	"math/rand/v2"
	"testing"

	"stockdrop/solver/internal/problem"
	"stockdrop/solver/plan"
)

type namedItem struct {
	name string
	item *problem.Problem
}

// longCases are the paper's tables 2 and 3, for each kind of shortage and with two lags as well.
func longCases(periods int) []namedItem {
	var cases []namedItem
	for _, unmet := range shortageKinds {
		for lags := range 3 {
			r := rand.New(rand.NewPCG(1, uint64(lags)))
			it := generated(r, periods, unmet, 1.5)
			it.Correlations = banded(r, periods, lags)
			cases = append(cases, namedItem{fmt.Sprintf("%s/lags=%d", unmet, lags), it})
		}
	}
	return cases
}

// fullMatrixCases are 52 periods, with the paper's random costs and with level ones, under four full matrices.
func fullMatrixCases() []namedItem {
	const periods, epsilon = 52, 3
	var cases []namedItem
	r := rand.New(rand.NewPCG(2, 1))
	for _, unmet := range shortageKinds {
		for _, matrix := range []struct {
			name  string
			pairs []plan.Correlation
		}{
			{"random", factored(r, periods, periods)},
			{"singular", factored(r, periods, 5)},
			{"fading", fading(periods, 0.8)},
			{"alternating", fading(periods, -0.8)},
		} {
			for _, c := range []namedItem{{"varied", generated(r, periods, unmet, epsilon)}, {"level", level(periods, unmet, 25, epsilon)}} {
				c.item.Correlations = matrix.pairs
				cases = append(cases, namedItem{fmt.Sprintf("%s/%s/%s", unmet, matrix.name, c.name), c.item})
			}
		}
	}
	return cases
}

func benchmark(b *testing.B, cases []namedItem) {
	for _, c := range cases {
		b.Run(c.name, func(b *testing.B) {
			b.ReportAllocs()
			for b.Loop() {
				if cost := mustSolve(b, c.item).Cost; cost.Gap.Value > 1e-4*cost.Total {
					b.Fatalf("not proved: gap %v on a cost of %v", cost.Gap.Value, cost.Total)
				}
			}
		})
	}
}

// Aim: 30 ms each.
func BenchmarkThousandPeriods(b *testing.B) { benchmark(b, longCases(1000)) }

// Aim: at most four times the time for twice the periods, and under 100 MB allocated.
func BenchmarkGrowth(b *testing.B) {
	for _, periods := range []int{400, 800, 1600, 3200} {
		b.Run(fmt.Sprint("periods=", periods), func(b *testing.B) { benchmark(b, longCases(periods)) })
	}
}

// Aim: proved in 1 s each.
func BenchmarkFullMatrix(b *testing.B) { benchmark(b, fullMatrixCases()) }
