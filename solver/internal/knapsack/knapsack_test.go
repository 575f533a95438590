package knapsack

import (
	"math"
	"math/rand/v2"
	"testing"
)

// madeUp returns suppliers whose items have costs that fall and rise again, with an order cost and some noise.
func madeUp(random *rand.Rand, suppliers, items, options int) []Supplier {
	all := make([]Supplier, suppliers)
	for k := range all {
		s, most := &all[k], 0.0
		for range 1 + random.IntN(items) {
			unit, best, setup := float64(random.IntN(12))*[]float64{1, 0.37}[random.IntN(2)], random.Float64()*float64(options), 8*random.Float64()
			menu := make(Menu, 1+random.IntN(options))
			for q := range menu {
				off := float64(q) - best
				menu[q] = Option{Sums: Sums{Spend: unit * float64(q)}, Cost: 50 + off*off + setup*float64(min(q, 1)) + 2*random.Float64()}
			}
			s.Menus, most = append(s.Menus, menu), most+menu[len(menu)-1].Sums[Spend]
		}
		s.OrderCost = float64(random.IntN(2)) * 10 * random.Float64()
		s.Minimum = float64(random.IntN(2)) * math.Round(1.1*most*random.Float64())
		s.Committed = random.IntN(8) == 0 && s.Minimum <= most
	}
	return all
}

// loaded gives the items weights and volumes, and most suppliers limits on them and a rebate.
func loaded(random *rand.Rand, suppliers []Supplier) []Supplier {
	for k := range suppliers {
		s := &suppliers[k]
		var ideal Sums
		for _, menu := range s.Menus {
			weight, volume := float64(random.IntN(6)), float64(min(1, random.IntN(6)))*random.Float64()
			for q := range menu {
				menu[q].Sums[Weight], menu[q].Sums[Volume] = weight*float64(q), volume*float64(q)
			}
			ideal = ideal.Plus(1, menu[menu.best(Sums{})].Sums)
		}
		for _, m := range []Measure{Weight, Volume} {
			if random.IntN(4) > 0 {
				s.Load = append(s.Load, Limit{Of: m, Amount: math.Round(ideal[m] * (0.4 + random.Float64()))})
			}
		}
		if random.IntN(3) > 0 {
			s.Rebate, s.RebateFrom = 10*random.Float64(), 1+math.Round(1.5*ideal[Spend]*random.Float64())
		}
		s.Committed = s.Committed && s.Reaches()
	}
	return suppliers
}

// costOf works out a choice from the definitions. It is infinite if the choice breaks a supplier's terms.
func costOf(suppliers []Supplier, picks [][]int) (sum Option) {
	for k, s := range suppliers {
		own, orders := Total(s.Menus, picks[k]), s.Committed
		for _, pick := range picks[k] {
			orders = orders || pick > 0
		}
		if orders {
			own.Cost += s.OrderCost
			if own.Sums[Spend] < s.Minimum-1e-9 {
				own.Cost = math.Inf(1)
			}
			if own.Sums[Spend] >= s.RebateFrom-1e-9 {
				own.Cost -= s.Rebate
			}
			for _, l := range s.Load {
				if own.Sums[l.Of] > l.Amount+1e-9 {
					own.Cost = math.Inf(1)
				}
			}
		}
		sum.Sums[Spend], sum.Cost = sum.Sums[Spend]+own.Sums[Spend], sum.Cost+own.Cost
	}
	return sum
}

func tryAll(suppliers []Supplier, budget float64) float64 {
	picks := make([][]int, len(suppliers))
	for k, s := range suppliers {
		picks[k] = make([]int, len(s.Menus))
	}
	best := math.Inf(1)
	var from func(k, i int)
	from = func(k, i int) {
		switch {
		case k == len(suppliers):
			if sum := costOf(suppliers, picks); sum.Sums[Spend] <= budget+1e-9 {
				best = min(best, sum.Cost)
			}
		case i == len(picks[k]):
			from(k+1, 0)
		default:
			for picks[k][i] = range suppliers[k].Menus[i] {
				from(k, i+1)
			}
		}
	}
	from(0, 0)
	return best
}

func TestSmallChoicesMatchTryingEveryOrder(t *testing.T) {
	for seed := range uint64(2000) {
		random := rand.New(rand.NewPCG(seed, 1))
		suppliers := madeUp(random, 1+random.IntN(3), 3, 5)
		if seed%3 > 0 {
			suppliers = loaded(random, suppliers)
		}
		check := func(name string, suppliers []Supplier, budget float64, c Choice) {
			want, got := tryAll(suppliers, budget), costOf(suppliers, c.Picks)
			if math.IsInf(want, 1) {
				if math.IsInf(got.Cost, 1) {
					t.Errorf("seed %d: the choice beyond the budget breaks a supplier's terms too", seed)
				}
				return
			}
			if got.Sums[Spend] > budget+1e-6 || max(math.Abs(got.Cost-want), math.Abs(c.Cost-want), math.Abs(c.Bound-want), math.Abs(c.Sums[Spend]-got.Sums[Spend])) > 1e-6 {
				t.Errorf("seed %d, %s: %+v is really %+v; the best within %g costs %g", seed, name, c, got, budget, want)
			}
		}
		check("alone", suppliers[:1], math.Inf(1), Alone(suppliers[0]))
		budget := math.Round(60 * random.Float64())
		check("within", suppliers, budget, Within(suppliers, budget))
	}
}

func TestLargeChoicesKeepTheirLimitsAndAreNearTheBound(t *testing.T) {
	for seed, size := range [][2]int{{1, 400}, {3, 60}, {40, 40}} {
		suppliers := madeUp(rand.New(rand.NewPCG(uint64(seed), 2)), size[0], size[1], 30)
		var wanted Option
		for k := range suppliers {
			suppliers[k].Committed, suppliers[k].OrderCost, suppliers[k].Minimum = false, 5, suppliers[k].Minimum/4
			c := Alone(suppliers[k])
			wanted.Sums[Spend], wanted.Cost = wanted.Sums[Spend]+c.Sums[Spend], wanted.Cost+c.Cost
		}
		c := Within(suppliers, 0.6*wanted.Sums[Spend])
		got := costOf(suppliers, c.Picks)
		if got.Sums[Spend] > 0.6*wanted.Sums[Spend]+1e-6 || math.Abs(got.Cost-c.Cost) > 1e-6*c.Cost || c.Bound > c.Cost || c.Cost-c.Bound > 0.002*(c.Cost-wanted.Cost) {
			t.Errorf("size %v: %+v with a bound of %g, said to cost %g, for %+v wanted", size, got, c.Bound, c.Cost, wanted)
		}
	}
}

func TestLargeLoadsKeepTheirLimitsAndAreNearTheBound(t *testing.T) {
	for seed := range uint64(4) {
		random := rand.New(rand.NewPCG(seed, 3))
		suppliers := loaded(random, madeUp(random, 1+int(seed%3), 150, 30))
		var wanted, ideal Option
		for k := range suppliers {
			s := &suppliers[k]
			s.Committed, s.Minimum = false, s.Minimum/2
			c, free := Alone(*s), Alone(Supplier{Menus: s.Menus})
			wanted, ideal = wanted.plus(1, c.Option), ideal.plus(1, free.Option)
			if got := costOf(suppliers[k:k+1], c.Picks); math.Abs(got.Cost-c.Cost) > 1e-6 || c.Cost-c.Bound > 0.01*math.Abs(c.Cost-free.Cost)+1e-6 {
				t.Errorf("seed %d: %v is said to cost %g with a bound of %g, and %g with no terms", seed, got, c.Cost, c.Bound, free.Cost)
			}
		}
		budget := 0.8 * wanted.Sums[Spend]
		c := Within(suppliers, budget)
		got := costOf(suppliers, c.Picks)
		if got.Sums[Spend] > budget+1e-6 || math.Abs(got.Cost-c.Cost) > 1e-6 || c.Bound > c.Cost || c.Cost-c.Bound > 0.01*(c.Cost-ideal.Cost) {
			t.Errorf("seed %d: %v is said to cost %g with a bound of %g, within %g", seed, got, c.Cost, c.Bound, budget)
		}
	}
}

func BenchmarkWithin(b *testing.B) {
	suppliers := madeUp(rand.New(rand.NewPCG(1, 2)), 200, 100, 100)
	wanted := 0.0
	for k := range suppliers {
		suppliers[k].Committed, suppliers[k].Minimum = false, suppliers[k].Minimum/4
		wanted += Alone(suppliers[k]).Sums[Spend]
	}
	for b.Loop() {
		c := Within(suppliers, 0.6*wanted)
		b.ReportMetric(c.Cost-c.Bound, "gap")
	}
}
