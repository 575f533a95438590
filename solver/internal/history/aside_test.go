package history

import (
	"slices"
	"testing"

	"stockdrop/solver/plan"
)

// with returns a copy of demand with other quantities at some indexes.
func with(demand []float64, changes map[int]float64) []float64 {
	demand = slices.Clone(demand)
	for t, y := range changes {
		demand[t] = y
	}
	return demand
}

func TestWhatIsSetAside(t *testing.T) {
	steady := repeat(8, 95, 105, 100)
	lumpy := repeat(2, 0, 2, 0, 0, 40, 0, 9, 0, 0, 150, 1, 0)
	noStock, keep := func(it *plan.Item) { it.OnHand = 0 }, func(it *plan.Item) { it.KeepOneOffs = true }
	for name, c := range map[string]struct {
		history   []float64
		change    func(*plan.Item)
		past      []int   // the periods set aside
		low, high float64 // of the first mean
	}{
		"a one-off":           {with(steady, map[int]float64{20: 3000}), nil, []int{4}, 95, 105},
		"two one-offs":        {with(steady, map[int]float64{3: 2000, 20: 3000}), nil, []int{21, 4}, 95, 110},
		"one that is kept":    {with(steady, map[int]float64{20: 3000}), keep, nil, 150, 900},
		"a yearly peak":       {with(steady, map[int]float64{8: 900, 20: 1000}), nil, nil, 50, 250},
		"a new level":         {with(steady, map[int]float64{22: 900, 23: 1000}), nil, nil, 300, 1500},
		"lumpy demand":        {with(lumpy, map[int]float64{13: 500}), nil, nil, 20, 60},
		"a cancelled order":   {with(steady, map[int]float64{18: 3100, 20: -2900}), nil, nil, 95, 105},
		"several returned":    {with(steady, map[int]float64{5: -150}), nil, nil, 80, 105},
		"a write-off":         {with(steady, map[int]float64{20: -5000}), nil, []int{4}, 95, 105},
		"an empty shelf":      {slices.Concat(steady, repeat(3, 0)), noStock, []int{3, 2, 1}, 95, 105},
		"it ran out part way": {slices.Concat(steady, []float64{30, 0, 0}), noStock, []int{3, 2, 1}, 95, 105},
		"zeros beside stock":  {slices.Concat(steady, repeat(3, 0)), nil, nil, 0, 40},
		"zeros for too long":  {slices.Concat(steady, repeat(7, 0)), noStock, nil, 0, 10},
		"zeros as usual":      {slices.Concat(lumpy, repeat(2, 0)), noStock, nil, 0, 30},
		"an off season":       {slices.Concat(repeat(11, 100), []float64{0}, repeat(11, 100), []float64{0}), noStock, nil, 40, 130},
	} {
		t.Run(name, func(t *testing.T) {
			it := item(12, c.history)
			if c.change != nil {
				c.change(it)
			}
			got := fit(t, it)
			var past []int
			for _, s := range got.account.SetAside {
				past = append(past, s.Past)
			}
			if mean := got.Forecast[0].Mean; !slices.Equal(past, c.past) || mean < c.low || mean > c.high {
				t.Errorf("set aside %v for a mean of %g; want %v and %g to %g", past, mean, c.past, c.low, c.high)
			}
			named := slices.ContainsFunc(got.Findings, func(f plan.Finding) bool { return slices.Contains(c.past, f.Past) })
			if named != (len(c.past) > 0) || len(c.past) == 0 && len(got.Findings) > 0 {
				t.Errorf("the warnings are %v", got.Findings)
			}
		})
	}
}

func TestHeldOutErrorBesideANaiveForecast(t *testing.T) {
	got := fit(t, item(12, repeat(15, 90, 110))).account.HeldOut
	if got.Periods != 12 || got.NaiveError != 20 || got.NaiveBias != 0 || got.Error >= 12 || got.Bias > 1 || got.Bias < -1 {
		t.Errorf("got %+v", got)
	}
}

func TestAPlannersFiguresGoOnTop(t *testing.T) {
	fitted := slices.Repeat([]plan.Estimate{{Mean: 100, StdDev: plan.Some(20)}}, 5)
	it := &plan.Item{ExpectedDemand: []plan.Maybe{plan.Some(50)}, DemandChange: []float64{0, 0.3}, ExtraDemand: []float64{0, 0, 40, -500}}
	got, why, err := Adjust(it, fitted)
	want := []plan.Estimate{{Mean: 50, StdDev: plan.Some(10)}, {Mean: 130, StdDev: plan.Some(26)}, {Mean: 140, StdDev: plan.Some(20)}, {StdDev: plan.Some(0)}, fitted[4]}
	if err != nil || !slices.Equal(got, want) || why != "Your own figures change the demand of 4 periods." || fitted[0].Mean != 100 {
		t.Errorf("got %v, %q, %v", got, why, err)
	}
	if _, _, err := Adjust(&plan.Item{DemandChange: []float64{-1.5}}, fitted); err == nil {
		t.Error("a fall of 150% was accepted")
	}
}
