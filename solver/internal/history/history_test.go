package history

import (
	"errors"
	"math"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"gonum.org/v1/gonum/stat/distuv"

	"stockdrop/solver/plan"
)

// All the histories here are made up. In them NaN stands for a blank.
var blank = math.NaN()

func item(perYear float64, demand ...[]float64) *plan.Item {
	it := &plan.Item{PeriodsPerYear: perYear, OnHand: 1}
	for _, y := range slices.Concat(demand...) {
		it.History = append(it.History, plan.Maybe{Value: y, Set: !math.IsNaN(y)})
	}
	return it
}

func repeat(n int, values ...float64) []float64 { return slices.Repeat(values, n) }

// counts draws n Poisson demands.
func counts(seed uint64, n int, mean func(t int) float64) []float64 {
	source := rand.NewPCG(seed, 1)
	demand := make([]float64, n)
	for t := range demand {
		if mean(t) > 0 {
			demand[t] = distuv.Poisson{Lambda: mean(t), Src: source}.Rand()
		}
	}
	return demand
}

func flat(mean float64) func(int) float64 { return func(int) float64 { return mean } }

func wave(perYear float64) func(int) float64 {
	return func(t int) float64 { return 200 + 100*math.Sin(2*math.Pi*float64(t)/perYear) }
}

func fit(t testing.TB, it *plan.Item) Fitted {
	t.Helper()
	fitted, err := Fit(it)
	if err != nil {
		t.Fatal(err)
	}
	return fitted
}

func TestKindsOfHistory(t *testing.T) {
	for name, c := range map[string]struct {
		history     []float64
		method      string
		low, high   float64 // of the first mean
		says, warns string
	}{
		"constant":        {repeat(30, 7), "level", 7, 7, "No season", ""},
		"step up":         {slices.Concat(repeat(13, 9, 11), repeat(3, 49, 51)), "level", 45, 55, "follows about the last", ""},
		"intermittent":    {repeat(7, 0, 0, 5, 0, 0), "intermittent", 0.9, 1.1, "Sold in 7 of 35 periods, 5 at a time", ""},
		"new":             {slices.Concat(repeat(30, 0), repeat(4, 19, 21)), "level", 19, 21, "new item", ""},
		"just launched":   {slices.Concat(repeat(30, 0), repeat(3, 20)), "short history", 20, 20, "new item", "only 3 periods since the item began to sell"},
		"two months old":  {slices.Concat(repeat(22, 0), []float64{280, 310}), "short history", 280, 310, "new item", "only 2 periods since"},
		"a first sale":    {slices.Concat(repeat(22, 0), []float64{280}), "intermittent", 10, 100, "Sold in 1", "not as the launch"},
		"two first units": {slices.Concat(repeat(22, 0), []float64{1, 1}), "intermittent", 0.05, 0.7, "Sold in 2", ""},
		"new and stale":   {slices.Concat(repeat(30, 0), repeat(3, 20), repeat(20, blank)), "short history", 20, 20, "new item", "only 3 periods since the item began to sell"},
		"new, by blank":   {slices.Concat(repeat(30, blank), repeat(4, 19, 21)), "level", 19, 21, "too short to show a season", ""},
		"fading":          {slices.Concat(repeat(30, 20), repeat(5, 0)), "level", 0, 1, "follows", ""},
		"dead":            {slices.Concat(repeat(24, 20), repeat(12, 0)), "demand has ended", 0, 0, "not at all for 12", "no demand in the last 12 periods"},
		"in a lull":       {slices.Concat(repeat(3, 0, 0, 0, 0, 0, 0, 2), repeat(14, 0)), "intermittent", 0.05, 0.2, "Sold in 3", ""},
		"never sold":      {repeat(20, 0), "no demand", 0, 0, "Nothing was sold", "give it a Forecast"},
		"gaps":            {repeat(8, 10, blank, 10), "level", 10, 10, "8 periods left blank", "Blank demand"},
		"stale":           {slices.Concat(repeat(9, 10), repeat(3, blank)), "level", 10, 10, "", "ends with 3 periods left blank"},
		"returned":        {slices.Concat(repeat(9, 0), []float64{500, 0, -500}), "no demand", 0, 0, "sold and kept", "give it a Forecast"},
		"one period":      {[]float64{40}, "short history", 40, 40, "only 1 period,", "only 1 period,"},
	} {
		t.Run(name, func(t *testing.T) {
			got := fit(t, item(12, c.history))
			if mean := got.Forecast[0].Mean; got.account.Method != c.method || mean < c.low || mean > c.high {
				t.Errorf("%q, mean %g; want %q, %g to %g", got.account.Method, mean, c.method, c.low, c.high)
			}
			if !strings.Contains(got.account.Why, c.says) {
				t.Errorf("Why is %q, want it to say %q", got.account.Why, c.says)
			}
			warned := slices.ContainsFunc(got.Findings, func(f plan.Finding) bool { return strings.Contains(f.Error(), c.warns) })
			if warned != (c.warns != "") {
				t.Errorf("warnings are %v, want %q", got.Findings, c.warns)
			}
		})
	}
}

func TestALevelIsFlatAndGrowsLessCertain(t *testing.T) {
	got := fit(t, item(12, counts(3, 20, flat(50))))
	first, last := got.Forecast[0], got.Forecast[11]
	if got.account.Method != "level" || last.Mean != first.Mean || last.StdDev.Value <= first.StdDev.Value {
		t.Errorf("%q goes from %v to %v", got.account.Method, first, last)
	}
}

func TestUnusableHistoryIsRefused(t *testing.T) {
	notANumber := &plan.Item{History: []plan.Maybe{plan.Some(math.NaN())}}
	for _, it := range []*plan.Item{item(12), item(12, repeat(3, blank)), item(12, []float64{1, math.Inf(1)}), item(12, []float64{-1e200}), notANumber} {
		var found plan.Finding
		if _, err := Fit(it); !errors.As(err, &found) || found.Field != plan.FieldDemand {
			t.Errorf("%v: the error is %v, want one about demand", it.History, err)
		}
	}
}

func TestReturnsCancelEarlierSales(t *testing.T) {
	returned := item(12, []float64{-3, 4, 6, 2, -5, 7, 1})
	got, want := fit(t, returned), fit(t, item(12, []float64{4, 4, 0.5, 2, 0.5, 7, 1}))
	if !slices.Equal(got.Forecast, want.Forecast) {
		t.Errorf("got %v, want %v", got.Forecast, want.Forecast)
	}
	if returned.History[4].Value != -5 {
		t.Error("the caller's history was changed")
	}
}

func TestPatternsAreFoundAndKeepTheirPhase(t *testing.T) {
	weekdays := func(t int) float64 { return []float64{1, 1, 1, 1.2, 1.5, 0.5, 0}[t%7] }
	for name, c := range map[string]struct {
		perYear        float64
		known, horizon int
		mean           func(int) float64
		method         string
	}{
		"quarters":     {4, 17, 8, wave(4), "level and season"},
		"months":       {12, 41, 30, wave(12), "level and season"},
		"two years":    {12, 24, 12, wave(12), "level and season"},
		"weeks":        {52, 170, 52, wave(52), "level and season"},
		"true weeks":   {52.18, 170, 52, wave(52.18), "level and season"},
		"days":         {365, 1200, 365, wave(365), "level and season"},
		"weekdays":     {365, 90, 28, func(t int) float64 { return 200 * weekdays(t) }, "level and weekdays"},
		"both":         {365, 1200, 365, func(t int) float64 { return wave(365)(t) * weekdays(t) }, "level, weekdays and season"},
		"summer only":  {12, 38, 12, func(t int) float64 { return []float64{0, 300, 0}[t%12/4] }, "intermittent and season"},
		"once a year":  {12, 38, 12, func(t int) float64 { return 900 * float64(t%12/11) }, "intermittent and season"},
		"steady climb": {12, 36, 6, func(t int) float64 { return 500 + 100*float64(t) }, "level and trend"},
	} {
		t.Run(name, func(t *testing.T) {
			it := item(c.perYear, counts(1, c.known, c.mean))
			it.Periods = c.horizon
			got := fit(t, it)
			var missed, total float64
			for k, e := range got.Forecast {
				missed += math.Abs(e.Mean - c.mean(c.known+k))
				total += c.mean(c.known + k)
			}
			if got.account.Method != c.method || missed > 0.1*total {
				t.Errorf("%q misses by %.0f%%; want %q within 10%%", got.account.Method, 100*missed/total, c.method)
			}
		})
	}
}

func TestNoiseIsSeldomTakenForAPattern(t *testing.T) {
	for _, mean := range []float64{0.2, 50} {
		fooled := 0
		for seed := range uint64(200) {
			if strings.Contains(fit(t, item(12, counts(seed, 48, flat(mean)))).account.Method, " and ") {
				fooled++
			}
		}
		if fooled > 20 {
			t.Errorf("mean %g: %d of 200 flat histories got a season or trend", mean, fooled)
		}
	}
}

// The variance that the solver adds up over a lead time must cover the real error over it. These levels never move,
// which a short history cannot show, so over a long lead time the fit is wider than they need.
func TestSpreadMatchesTheErrorOverALeadTime(t *testing.T) {
	for _, mean := range []float64{0.5, 40} {
		for leadTime, widest := range map[int]float64{0: 1.15, 3: 1.35, 11: 1.7} {
			const known = 18
			var squares, variance float64
			for seed := range uint64(600) {
				demand := counts(seed, known+leadTime+1, flat(mean))
				it := item(12, demand[:known])
				it.LeadTime = leadTime
				miss := 0.0
				for k, e := range fit(t, it).Forecast[:leadTime+1] {
					miss += demand[known+k] - e.Mean
					variance += e.StdDev.Value * e.StdDev.Value
				}
				squares += miss * miss
			}
			if ratio := math.Sqrt(variance / squares); ratio < 0.9 || ratio > widest {
				t.Errorf("mean %g, lead time %d: the deviation is %.2f times the real error", mean, leadTime, ratio)
			}
		}
	}
}

func TestAFewEqualPeriodsAreNotCertainty(t *testing.T) {
	last := math.Inf(1)
	for n := 1; n < shortHistory; n++ {
		spread := fit(t, item(12, repeat(n, 100))).Forecast[0].StdDev.Value
		if spread <= 10 || spread >= last {
			t.Errorf("%d periods: deviation %g, want above 10 and below %g", n, spread, last)
		}
		last = spread
	}
}

func TestAnyHistoryGivesASoundForecastInAnyUnit(t *testing.T) {
	random := rand.New(rand.NewPCG(2, 2))
	for range 2000 {
		demand, inThousands := []float64{1}, []float64{1000}
		sparse, gappy := random.Float64(), random.Float64()*random.Float64()
		for range random.IntN(130) {
			y := math.Round(math.Exp(3*random.NormFloat64())) - float64(random.IntN(2))
			if random.Float64() < sparse {
				y = 0
			}
			if random.Float64() < gappy {
				y = blank
			}
			demand, inThousands = append(demand, y), append(inThousands, 1000*y)
		}
		perYear := []float64{0, 0.5, 1, 2, 4, 12, 13, 52, 365, 1e12}[random.IntN(10)]
		it, large := item(perYear, demand), item(perYear, inThousands)
		it.KeepOneOffs, large.KeepOneOffs = true, true // what is a one-off depends on the size of a unit
		got, scaled := fit(t, it), fit(t, large)
		for k, e := range got.Forecast {
			if !(e.Mean >= 0 && e.StdDev.Value >= 0 && e.Mean+e.StdDev.Value < 1e15) || math.Abs(scaled.Forecast[k].Mean/1000-e.Mean) > 1e-3*(1+e.Mean) {
				t.Fatalf("%v at %g a year: period %d is %v, and %v in thousands", demand, perYear, k+1, e, scaled.Forecast[k])
			}
		}
	}
}

func BenchmarkFit(b *testing.B) {
	for name, it := range map[string]*plan.Item{
		"three years of months": item(12, counts(1, 36, wave(12))),
		"seven sparse years":    item(12, counts(1, 84, flat(0.1))),
		"three years of weeks":  item(52, counts(1, 156, wave(52))),
	} {
		b.Run(name, func(b *testing.B) {
			for b.Loop() {
				fit(b, it)
			}
		})
	}
}
