package meanvar_test

import (
	"testing"

	"stockdrop/solver/plan"
)

const benchAversion = 0.002

// BenchmarkSeason solves 12 periods of normal demand with mean 100 and deviation 20, frontier included.
// The aims for "whole prices" are 0.3 s and 100 MB, and a twentieth of the time of BenchmarkPapersSearch.
func BenchmarkSeason(b *testing.B) {
	for _, c := range []struct {
		name   string
		change func(*plan.Item)
	}{
		{"whole prices", func(*plan.Item) {}},
		{"cents", func(it *plan.Item) { it.UnitPrice, it.UnitCost = plan.Series{9.99}, plan.Series{6.13} }},
		{"profit to give up", func(it *plan.Item) { it.RiskAversion, it.ProfitToGiveUp = plan.Maybe{}, plan.Some(0.02) }},
		{"sensitivity", func(it *plan.Item) { it.Sensitivity = true }},
	} {
		b.Run(c.name, func(b *testing.B) {
			it := normalSeason(12, 100, benchAversion)
			c.change(&it)
			b.ReportAllocs()
			var r plan.Result
			for b.Loop() {
				r = solve(b, it)
			}
			b.ReportMetric(r.Cost.Objective, "objective")
			b.ReportMetric(r.Cost.Gap.Value, "gap")
		})
	}
}

// BenchmarkPapersSearch runs the paper's search with 50 trial values on the same item. To favour it, profit is held
// only to the nearest 40, which gives its programs about as many points as ours has, and ε spans only up to
// 1/(2·4000), just beyond the fixed point.
func BenchmarkPapersSearch(b *testing.B) {
	m := newPaperModel(normalSeason(12, 100, benchAversion))
	var chosen prospect
	for b.Loop() {
		chosen, _ = m.search(benchAversion, 1.0/8000, 50, 40)
	}
	b.ReportMetric(chosen.objective(benchAversion), "objective")
}
