package demand

import (
	"math"
	"math/rand/v2"
	"testing"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/stat/distuv"

	"stockdrop/solver/internal/problem"
	"stockdrop/solver/plan"
)

func TestAutoKeepsTheMeanAndDeviation(t *testing.T) {
	rng := rand.New(rand.NewPCG(1, 1))
	for range 1000 {
		mean := math.Pow(10, 5*rng.Float64()-2)
		variance := mean * math.Pow(10, 4*rng.Float64()-2.5)
		d := shaped(plan.Auto, mean, math.Sqrt(variance), 1)
		part := mean - math.Floor(mean)
		want := max(variance, part*(1-part)) // whole numbers can vary no less
		if m, v := d.Moments(); d.Low < 0 || math.Abs(m-mean) > 1e-5*mean || math.Abs(v-want) > 1e-4*want {
			t.Fatalf("mean %v and variance %v came out as %v and %v", mean, variance, m, v)
		}
	}
}

func TestNamedShapes(t *testing.T) {
	normal, gamma := distuv.Normal{Mu: 4, Sigma: 3}, distuv.Gamma{Alpha: 16.0 / 9, Beta: 4.0 / 9}
	for shape, want := range map[plan.Distribution][2]float64{ // the probabilities of 0 and 1
		plan.Normal:           {normal.CDF(0.5), normal.CDF(1.5) - normal.CDF(0.5)},
		plan.Gamma:            {gamma.CDF(0.5), gamma.CDF(1.5) - gamma.CDF(0.5)},
		plan.Poisson:          {math.Exp(-4), 4 * math.Exp(-4)},
		plan.NegativeBinomial: {math.Pow(4.0/9, 3.2), 3.2 * 5 / 9 * math.Pow(4.0/9, 3.2)},
	} {
		it := &problem.Problem{Periods: 1, Distribution: shape, Forecast: []plan.Estimate{{Mean: 4, StdDev: plan.Some(3)}}}
		if d := Distributions(it, 1)[0]; d.Low != 0 || !floats.EqualApprox(d.P[:2], want[:], 1e-9) {
			t.Errorf("%s starts %v, want %v", shape, d.P[:2], want)
		}
	}
}

func TestBandsAreEqualAndBlendBack(t *testing.T) {
	for _, d := range []Distribution{Point(3), Point(0.3), fitted(0.05, 0.4), fitted(300, 9000)} {
		bands := d.Bands()
		for _, band := range bands {
			if sum := floats.Sum(band.P); math.Abs(sum-1) > 1e-9 {
				t.Errorf("a band adds up to %v", sum)
			}
		}
		if back := Blend(bands); back.Low != d.Low || !floats.EqualApprox(back.P, d.P, 1e-12) {
			t.Errorf("%v came back as %v", d, back)
		}
	}
}

func TestStep(t *testing.T) {
	forecast := func(mean, stdDev float64, history ...plan.Maybe) problem.Problem {
		return problem.Problem{Periods: 1, Forecast: []plan.Estimate{{Mean: mean, StdDev: plan.Some(stdDev)}}, History: history}
	}
	for _, c := range []struct {
		item problem.Problem
		want float64
	}{
		{forecast(0.3, 0.6), 1}, {forecast(999, 300), 1}, {forecast(5000, 1500), 20}, {forecast(1e6, 1000), 200},
		{forecast(5.1, 0), 0.1},
		{problem.Problem{Periods: 1, Scenarios: [][]plan.Scenario{{{Demand: 1200, Probability: 0.5}, {Demand: 4025, Probability: 0.5}}}}, 5},
		{forecast(12, 60), 1}, {forecast(12, 60, plan.Some(300)), 10},
		{forecast(2, 1, plan.Some(1.5), plan.Some(2.5)), 0.5}, {forecast(2, 1, plan.Some(math.Pi)), 0.02}, {forecast(500, 100, plan.Some(480.5)), 1},
	} {
		if got := Step(&c.item); got != c.want {
			t.Errorf("%+v: step %v, want %v", c.item.Forecast, got, c.want)
		}
	}
}
