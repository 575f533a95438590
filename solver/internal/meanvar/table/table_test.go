package table

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"stockdrop/solver/internal/meanvar/season"
	"stockdrop/solver/internal/problem"
	"stockdrop/solver/plan"
)

func TestAddMatchesThePortableLoop(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 2))
	all := make([]bin, 80)
	for i := range all {
		all[i] = bin{random.Float64(), random.NormFloat64()}
	}
	for n := range 36 {
		for from := range 3 {
			got, want := slices.Clone(all), slices.Clone(all)
			add(got[from:], all[40:][:n], 0.3, -1.7)
			if addGo(want[from:], all[40:][:n], 0.3, -1.7); !slices.Equal(got, want) {
				t.Fatalf("%d bins from %d: got %v, want %v", n, from, got, want)
			}
		}
	}
}

// Merging rare cases may send them to a wrong row, but must lose no chance and no profit.
func TestRoughCostingIsNearExact(t *testing.T) {
	const n = 8
	every := func(v float64) plan.Series { return slices.Repeat(plan.Series{v}, n) }
	for _, shortage := range []float64{0, 1.7} {
		s := season.LayOut(&problem.Problem{
			Periods: n, Forecast: slices.Repeat([]plan.Estimate{{Mean: 40, StdDev: plan.Some(12)}}, n),
			UnitPrice: every(9.99), UnitCost: every(6.13), HoldingCost: every(0.2), ShortageCost: every(shortage),
			DiscountFactor: plan.Some(1), Arriving: every(0), Reviews: make([]plan.Choice, n),
		})
		tab := Fixed(slices.Repeat([]int{60}, n))
		for _, c := range []struct {
			rows      int
			tolerance float64
		}{{1, 1e-9}, {2, 1e-4}} {
			tab.Unit = 2
			for k := range tab.Rows {
				tab.Rows[k] = []Row{upTo(0, 60), upTo(75*k, 30)}[:c.rows]
			}
			var e Evaluator
			exact, err := e.Follow(t.Context(), s, tab, tab.Unit, Exact)
			if err != nil {
				t.Fatal(err)
			}
			rough, err := e.Follow(t.Context(), s, tab, tab.Unit, Rough)
			if err != nil {
				t.Fatal(err)
			}
			if math.Abs(rough.Mean/exact.Mean-1) > c.tolerance || math.Abs(rough.Variance/exact.Variance-1) > 10*c.tolerance || rough.moved >= exact.moved {
				t.Errorf("%d rows: mean %v and variance %v, want %v and %v", c.rows, rough.Mean, rough.Variance, exact.Mean, exact.Variance)
			}
			if booked := exact.Cost.Revenue - exact.TotalCost(); math.Abs(booked-exact.Mean) > 1e-8 {
				t.Errorf("%d rows: the books show %v, but the mean is %v", c.rows, booked, exact.Mean)
			}
		}
	}
}
