package lots

import (
	"math"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"stockdrop/solver/internal/problem"
	"stockdrop/solver/plan"
)

var shortageKinds = []plan.Unmet{plan.Lost, plan.Backorder, plan.NotAllowed}

// steady returns a prepared item with the given mean demand, a deviation of 3 and constant costs.
func steady(unmet plan.Unmet, means ...float64) *problem.Problem {
	n := len(means)
	it := &problem.Problem{
		Model: plan.LotSizing, Periods: n, Unmet: unmet, Uncertainty: plan.Ellipsoid, Distribution: plan.Auto,
		HoldingCost: constant(n, 1), ShortageCost: constant(n, 20), OrderCost: constant(n, 25),
		ReviewCost: constant(n, 0), UnitCost: constant(n, 0), UnitPrice: constant(n, 0),
		DiscountFactor: plan.Some(1), SalvageValue: plan.Some(0), WorkLimit: 5000,
		Arriving: make([]float64, n), Reviews: make([]plan.Choice, n),
	}
	if unmet == plan.NotAllowed {
		it.ShortageCost = constant(n, 0)
	}
	for _, mean := range means {
		it.Forecast = append(it.Forecast, plan.Estimate{Mean: mean, StdDev: plan.Some(3)})
	}
	return it
}

func constant(periods int, value float64) plan.Series {
	return slices.Repeat(plan.Series{value}, periods)
}

// generated returns an item from the generator in the paper's table 1.
func generated(r *rand.Rand, periods int, unmet plan.Unmet, epsilon float64) *problem.Problem {
	it := steady(unmet, make([]float64, periods)...)
	it.UncertaintySize = plan.Some(epsilon)
	for t := range periods {
		top := 5 + 10*r.Float64()
		it.Forecast[t] = plan.Estimate{Mean: top / 2, StdDev: plan.Some(top / math.Sqrt(12))}
		it.UnitCost[t], it.HoldingCost[t], it.OrderCost[t] = r.Float64(), r.Float64(), 10*r.Float64()
		if unmet != plan.NotAllowed {
			it.ShortageCost[t] = 5 * r.Float64()
		}
	}
	return it
}

// banded returns the correlations of a random moving average over lags+1 periods, of both signs.
func banded(r *rand.Rand, periods, lags int) []plan.Correlation {
	loadings := make([][]float64, periods)
	for t := range loadings {
		loadings[t] = unitVector(r, lags+1)
	}
	return pairs(periods, lags, func(t, u int) float64 {
		return dot(loadings[t][u-t:], loadings[u][:lags+1-(u-t)])
	})
}

// factored returns a full matrix of correlations of both signs. With few factors it is singular.
func factored(r *rand.Rand, periods, factors int) []plan.Correlation {
	loadings := make([][]float64, periods)
	for t := range loadings {
		loadings[t] = unitVector(r, factors)
	}
	return pairs(periods, periods, func(t, u int) float64 { return dot(loadings[t], loadings[u]) })
}

// fading returns a full matrix in which each further period multiplies the correlation by rho.
func fading(periods int, rho float64) []plan.Correlation {
	return pairs(periods, periods, func(t, u int) float64 { return math.Pow(rho, float64(u-t)) })
}

func pairs(periods, lags int, value func(t, u int) float64) []plan.Correlation {
	var list []plan.Correlation
	for t := range periods {
		for u := t + 1; u < periods && u <= t+lags; u++ {
			list = append(list, plan.Correlation{Period: t + 1, OtherPeriod: u + 1, Value: value(t, u)})
		}
	}
	return list
}

func unitVector(r *rand.Rand, size int) []float64 {
	v := make([]float64, size)
	for i := range v {
		v[i] = r.NormFloat64()
	}
	length := math.Sqrt(dot(v, v))
	for i := range v {
		v[i] /= length
	}
	return v
}

func dot(a, b []float64) (sum float64) {
	for i := range a {
		sum += a[i] * b[i]
	}
	return sum
}

func mustSolve(tb testing.TB, it *problem.Problem) plan.Result {
	tb.Helper()
	res, err := Solve(tb.Context(), it)
	if err != nil {
		tb.Fatal(err)
	}
	return res
}

// setupsOf returns the periods with a setup, counted from 1.
func setupsOf(res plan.Result) []int {
	var periods []int
	for t, p := range res.Policy {
		if p.Review {
			periods = append(periods, t+1)
		}
	}
	return periods
}

func near(a, b float64) bool { return math.Abs(a-b) <= 1e-7*(1+math.Abs(a)+math.Abs(b)) }

func warnsOf(res plan.Result, field plan.Field) bool {
	return slices.ContainsFunc(res.Findings, func(f plan.Finding) bool { return f.Field == field && f.Severity == plan.Warning })
}

func notes(res plan.Result, words string) bool {
	return strings.Contains(strings.Join(res.Notes, " "), words)
}
