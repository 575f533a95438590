package solver_test

import (
	"fmt"
	"math/rand/v2"
	"slices"
	"testing"

	"stockdrop/solver/plan"
)

// benchmark solves the items in turn, and reports the time for one.
func benchmark(b *testing.B, items ...plan.Item) {
	b.ReportAllocs()
	for b.Loop() {
		for _, it := range items {
			if r := solved(b, it); r.Status != plan.Optimal {
				b.Fatalf("Status is %s", r.Status)
			}
		}
	}
	b.ReportMetric(b.Elapsed().Seconds()*1e3/float64(b.N*len(items)), "ms/item")
}

func BenchmarkRobust52Periods(b *testing.B) { benchmark(b, yearOfWeeks()) }

func BenchmarkReview14Periods(b *testing.B) {
	benchmark(b, reviewItem(160, 160, 8, slices.Repeat([]float64{50}, 14)...))
}

func BenchmarkReview20PeriodBed(b *testing.B) {
	var items []plan.Item
	for _, demand := range patterns(20) {
		items = append(items, testBed(demand)...)
	}
	benchmark(b, items...)
}

func BenchmarkReview52Periods(b *testing.B) {
	for _, costs := range [][2]float64{{160, 160}, {320, 20}, {100, 5}} {
		for _, variation := range []float64{0.2, 0.4} {
			b.Run(fmt.Sprintf("order=%v/review=%v/variation=%v", costs[0], costs[1], variation), func(b *testing.B) {
				benchmark(b, noisyWeeks(rand.New(rand.NewPCG(1, 4)), 52, costs[0], costs[1], variation))
			})
		}
	}
}
