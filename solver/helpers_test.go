package solver_test

import (
	"math"
	"strings"
	"testing"

	"stockdrop/solver"
	"stockdrop/solver/plan"
)

// solved returns the result for an item that must not fail.
func solved(tb testing.TB, it plan.Item) plan.Result {
	tb.Helper()
	r := solver.Solve(tb.Context(), it)
	if r.Status == plan.Failed {
		tb.Fatalf("failed: %v\n%+v", r.Findings, it)
	}
	return r
}

func near(tb testing.TB, name string, got, want, tolerance float64) {
	tb.Helper()
	if !(math.Abs(got-want) <= tolerance) {
		tb.Errorf("%s is %.9g, want %.9g within %g", name, got, want, tolerance)
	}
}

func wantLevels(tb testing.TB, p plan.Period, low, high float64) {
	tb.Helper()
	if p.ReorderPoint != plan.Some(low) || p.OrderUpTo != plan.Some(high) {
		tb.Errorf("levels are (%v, %v), want (%v, %v)", p.ReorderPoint, p.OrderUpTo, low, high)
	}
}

// wantFinding checks that a result has a finding about a field that says the given words.
func wantFinding(tb testing.TB, r plan.Result, severity plan.Severity, field plan.Field, words string) {
	tb.Helper()
	for _, f := range r.Findings {
		if f.Severity == severity && f.Field == field && strings.Contains(f.Error(), words) && f.Fix != "" {
			return
		}
	}
	tb.Errorf("no %s about %q says %q in %+v", severity, field, words, r.Findings)
}

// means returns a forecast without deviations.
func means(values ...float64) []plan.Estimate {
	forecast := make([]plan.Estimate, len(values))
	for t, mean := range values {
		forecast[t].Mean = mean
	}
	return forecast
}

// steady returns a plain item: 12 periods of Poisson demand.
func steady(mean float64) plan.Item {
	return plan.Item{Forecast: means(mean), HoldingCost: plan.Series{1}, ShortageCost: plan.Series{9}, OrderCost: plan.Series{40}}
}

func rival(tb testing.TB, r plan.Result, kind plan.Rival) plan.Alternative {
	tb.Helper()
	for _, a := range r.Alternatives {
		if a.Kind == kind {
			return a
		}
	}
	tb.Fatalf("no alternative %q in %+v", kind, r.Alternatives)
	return plan.Alternative{}
}
