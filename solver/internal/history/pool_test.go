package history

import (
	"math"
	"math/rand/v2"
	"strings"
	"testing"

	"gonum.org/v1/gonum/stat/distuv"

	"stockdrop/solver/plan"
)

// catalogue returns items with so many months of Poisson demand.
func catalogue(items, months int, mean func(i, t int) float64) []plan.Item {
	all := make([]plan.Item, items)
	for i := range all {
		all[i] = *item(12, counts(uint64(i), months, func(t int) float64 { return mean(i, t) }))
	}
	return all
}

// fitTogether fits each item with what is learnt from all of them.
func fitTogether(t testing.TB, items []plan.Item) []Fitted {
	t.Helper()
	pool, err := Learn(t.Context(), items)
	if err != nil {
		t.Fatal(err)
	}
	all := make([]Fitted, len(items))
	for i, it := range items {
		it.Prior = new(pool.Prior(it.Group, plan.Maybe{}))
		all[i] = fit(t, &it)
	}
	return all
}

// errorRatio returns the expected squared error of the next year's forecasts when items learn together, over that when they learn alone.
func errorRatio(t *testing.T, items []plan.Item, mean func(i, t int) float64) float64 {
	t.Helper()
	var together, alone float64
	for i, f := range fitTogether(t, items) {
		for k, e := range fit(t, &items[i]).Forecast {
			truth := mean(i, len(items[i].History)+k)
			together, alone = together+square(f.Forecast[k].Mean-truth)+truth, alone+square(e.Mean-truth)+truth
		}
	}
	return together / alone
}

func christmas(t int) float64 { return 1 + 2*float64(t%12/11) }

func TestSlowMoversShowTheirSeasonTogether(t *testing.T) {
	mean := func(_, t int) float64 { return 2 * christmas(t) }
	if ratio := errorRatio(t, catalogue(100, 30, mean), mean); ratio > 0.85 {
		t.Errorf("the error is %.2f of that of items alone", ratio)
	}
}

func TestUnlikeItemsAreNoWorseTogether(t *testing.T) {
	for name, mean := range map[string]func(i, t int) float64{
		"each with its own season": func(i, t int) float64 { return wave(12)(t+i) / float64(1+i%7) },
		"without a season":         func(i, _ int) float64 { return 0.3 * float64(1+i) },
		"one in three seasonal":    func(i, t int) float64 { return 30 * math.Pow(christmas(t), float64(i%3/2)) },
	} {
		if ratio := errorRatio(t, catalogue(60, 36, mean), mean); ratio > 1.02 {
			t.Errorf("%s: the error is %.2f of that of items alone", name, ratio)
		}
	}
}

func TestANewItemBorrowsTheSeasonOfItsGroup(t *testing.T) {
	items := catalogue(40, 36, func(i, t int) float64 { return 20 * christmas(t+6*(i%2)) })
	for i := range items {
		items[i].Group = []string{"Winter", "Summer"}[i%2]
	}
	items[0].History = item(12, repeat(2, 20), []float64{60}).History
	got := fitTogether(t, items)[0]
	june, december := got.Forecast[5].Mean, got.Forecast[11].Mean
	if math.Abs(june-20) > 5 || math.Abs(december/june-3) > 0.4 || !strings.Contains(got.account.Borrowed, "season from Group Winter") {
		t.Errorf("June is %g and December %g, with %q", june, december, got.account.Borrowed)
	}
}

// The sizes of these sales have a long tail, of which one item's history shows little.
func TestQuantilesOfLumpyDemandAreHonest(t *testing.T) {
	const months, span = 30, 3
	random := rand.New(rand.NewPCG(5, 5))
	items, came := make([]plan.Item, 1000), make([]float64, 1000)
	for i := range items {
		demand, size := make([]float64, months+span), 30*math.Exp(random.NormFloat64())
		for k := range demand {
			if random.Float64() < 0.2 {
				demand[k] = math.Ceil(size * math.Exp(random.NormFloat64()))
			}
		}
		items[i], came[i] = *item(12, demand[:months]), demand[months]+demand[months+1]+demand[months+2]
		items[i].LeadTime = span - 1
	}
	all := fitTogether(t, items)
	for _, stated := range []float64{0.9, 0.95} {
		exceeded := 0.0
		for i, f := range all {
			var mean, variance float64
			for _, e := range f.Forecast[:span] {
				mean, variance = mean+e.Mean, variance+square(e.StdDev.Value)
			}
			if mean > 0 && (distuv.Gamma{Alpha: mean * mean / variance, Beta: mean / variance}).CDF(came[i]) > stated {
				exceeded++
			}
		}
		if share := exceeded / float64(len(items)); math.Abs(share-(1-stated)) > 0.02 {
			t.Errorf("the %g quantile is exceeded by %g of the items", stated, share)
		}
	}
}

func TestAnyCatalogueGivesSoundForecasts(t *testing.T) {
	random := rand.New(rand.NewPCG(6, 6))
	for range 25 {
		perYear := []float64{0, 0.5, 1, 2, 4, 12, 52, 365, 1e12}[random.IntN(9)]
		items, longest := make([]plan.Item, 2+random.IntN(25)), 1+random.IntN(120)
		for i := range items {
			demand, sparse := []float64{1}, random.Float64()
			for range random.IntN(longest) {
				y := []float64{blank, -3, 1e9, math.Round(math.Exp(3 * random.NormFloat64()))}[min(3, random.IntN(40))]
				if random.Float64() < sparse {
					y = 0
				}
				demand = append(demand, y)
			}
			items[i] = *item(perYear, demand)
			items[i].LeadTime, items[i].OnHand, items[i].Group = random.IntN(20), float64(i%2), []string{"", "a", "b"}[i%3]
		}
		for i, f := range fitTogether(t, items) {
			for _, e := range f.Forecast {
				if !(e.Mean >= 0 && e.StdDev.Value >= 0 && e.Mean+e.StdDev.Value < 1e15) {
					t.Fatalf("%v at %g a year gives %v", items[i].History, perYear, e)
				}
			}
		}
	}
}

func BenchmarkLearn(b *testing.B) {
	items := make([]plan.Item, 4000)
	for i := range items {
		items[i] = *item(52, counts(uint64(i), 53, func(t int) float64 { return wave(52)(t) / float64(10+i%500) }))
	}
	for b.Loop() {
		fitTogether(b, items)
	}
}

// A gamma distribution that has the quantiles of these sales right says too little of how far they are passed.
func TestAFillRateGetsAMarginForALongTail(t *testing.T) {
	random := rand.New(rand.NewPCG(7, 7))
	lumpy := make([]plan.Item, 300)
	for i := range lumpy {
		demand := make([]float64, 36)
		for k := range demand {
			demand[k] = math.Ceil(10 * math.Exp(1.2*random.NormFloat64()))
		}
		lumpy[i] = *item(12, demand)
	}
	widening := func(items []plan.Item, target float64) float64 {
		pool, err := Learn(t.Context(), items)
		if err != nil {
			t.Fatal(err)
		}
		it := items[0]
		it.Prior = new(pool.Prior("", plan.Some(target)))
		wide := fit(t, &it).Forecast[0].StdDev.Value
		it.Prior = new(pool.Prior("", plan.Maybe{}))
		return wide / fit(t, &it).Forecast[0].StdDev.Value
	}
	low, high := widening(lumpy, 0.8), widening(lumpy, 0.98)
	even := widening(catalogue(300, 36, func(int, int) float64 { return 20 }), 0.98)
	if low < 1.05 || high < 1.1*low || math.Abs(even-1) > 0.05 {
		t.Errorf("a long tail is widened by %g for 80%% and %g for 98%%, and Poisson demand by %g", low, high, even)
	}
}
