package solver_test

import (
	"fmt"
	"math"
	"math/rand/v2"
	"testing"

	"stockdrop/solver/plan"
)

// possibleOrder is an order placed now, and the least cost of any plan that starts with it.
type possibleOrder struct{ spend, cost float64 }

func possibleOrders(it plan.Item, most int) (orders []possibleOrder) {
	pack := max(1, int(it.PackSize))
	for q := 0; q <= most; q += pack {
		if q == 0 || float64(q) >= it.MinimumOrder {
			it.FixedOrder = plan.Some(float64(q))
			orders = append(orders, possibleOrder{float64(q) * it.UnitCost[0], physicalCost(it, allowedPlans(it)[0], nil)})
		}
	}
	return orders
}

// cheapestOrders tries every combination of orders.
func cheapestOrders(items []plan.Item, terms plan.Terms) float64 {
	var menus [][]possibleOrder
	for _, it := range items {
		menus = append(menus, possibleOrders(it, 42))
	}
	spend := map[string]float64{}
	var try func(i int, spent float64) float64
	try = func(i int, spent float64) float64 {
		least := math.Inf(1)
		if spent > terms.Budget.Or(least)+1e-9 {
			return least
		}
		if i == len(items) {
			for _, s := range terms.Suppliers {
				if spend[s.Name] > 0 && spend[s.Name] < s.MinimumValue-1e-9 {
					return least
				}
			}
			return 0
		}
		before := spend[items[i].Supplier]
		for _, o := range menus[i] {
			spend[items[i].Supplier] = before + o.spend
			least = min(least, o.cost+try(i+1, spent+o.spend))
		}
		spend[items[i].Supplier] = before
		return least
	}
	return try(0, 0)
}

func TestBudgetAndMinimumsMatchTryingEveryOrder(t *testing.T) {
	exact := 0
	for seed := range uint64(120) {
		t.Run(fmt.Sprint(seed), func(t *testing.T) {
			rng := rand.New(rand.NewPCG(seed, 16))
			terms := plan.Terms{Suppliers: []plan.SupplierTerms{{Name: "A", MinimumValue: 60 * rng.Float64()}, {Name: "B", MinimumValue: 30 * rng.Float64()}}}
			if seed%4 > 0 {
				terms.Budget = plan.Some(70 * rng.Float64())
			}
			items := make([]plan.Item, 3)
			for i := range items {
				it := randomItem(rng, 2+rng.IntN(2))
				it.Supplier, it.OnHand, it.Reviews[0] = []string{"A", "A", "B", ""}[rng.IntN(4)], float64(rng.IntN(5)), plan.Free
				it.Scenarios[0][2].Demand, it.PeriodsPerYear = mostDemand, 365
				items[i] = it
			}
			results, totals := solvedTogether(t, terms, items...)
			cost, ownGaps, spend := 0.0, 0.0, map[string]float64{}
			for i, r := range results {
				it := items[i]
				it.FixedOrder = plan.Some(r.OrderNow)
				near(t, "the Objective of the rules printed", r.Cost.Objective, physicalCost(it, allowedPlans(it)[0], r.Policy), 1e-6)
				cost, ownGaps = cost+r.Cost.Objective, ownGaps+r.Cost.Gap.Value
				spend[it.Supplier] += r.OrderValue.Value
			}
			for _, s := range terms.Suppliers {
				if spend[s.Name] > 0 && spend[s.Name] < s.MinimumValue-1e-9 {
					t.Errorf("%s gets an order of %v, below %v", s.Name, spend[s.Name], s.MinimumValue)
				}
			}
			optimum := cheapestOrders(items, terms)
			// Only a min/max rule's own distance from the best policy may stand between the two.
			near(t, "the sum of Objectives", cost, optimum+ownGaps/2, ownGaps/2+1e-6)
			if ownGaps == 0 {
				exact++
			}
			if b := totals.Budget; b != nil {
				near(t, "Spent", b.Spent, spend["A"]+spend["B"]+spend[""], 1e-9)
				if b.Spent > b.Limit+1e-9 || !b.Gap.Set || cost-b.Gap.Value > optimum+1e-6 {
					t.Errorf("%+v for a cost of %v, and the optimum is %v", b, cost, optimum)
				}
			}
		})
	}
	if exact < 60 {
		t.Errorf("only %d catalogues had to match exactly", exact)
	}
}

// pair is two backordered items with no lead time, whose orders share a cost.
type pair struct {
	items  [2]plan.Item
	shared float64
	obey   []plan.Result // when set, these rules are followed
	known  map[[3]int]float64
}

// value returns the least cost from period t on, over every pair of orders in every state.
func (p *pair) value(t int, stock [2]int) (least float64) {
	if t == p.items[0].Periods {
		return -p.items[0].UnitCost[0]*float64(stock[0]) - p.items[1].UnitCost[0]*float64(stock[1])
	}
	key := [3]int{t, stock[0], stock[1]}
	if cost, ok := p.known[key]; ok {
		return cost
	}
	least = math.Inf(1)
	for _, a := range p.levels(t, 0, stock[0]) {
		for _, b := range p.levels(t, 1, stock[1]) {
			level, cost := [2]int{a, b}, 0.0
			if level != stock {
				cost = p.shared
			}
			for k := range p.items {
				it := &p.items[k]
				if level[k] > stock[k] {
					cost += it.OrderCost[0] + it.UnitCost[0]*float64(level[k]-stock[k])
				}
				for _, s := range it.Scenarios[0] {
					left := float64(level[k]) - s.Demand
					cost += s.Probability * max(it.HoldingCost[0]*left, -it.ShortageCost[0]*left)
				}
			}
			for _, x := range p.items[0].Scenarios[0] {
				for _, y := range p.items[1].Scenarios[0] {
					cost += x.Probability * y.Probability * p.value(t+1, [2]int{a - int(x.Demand), b - int(y.Demand)})
				}
			}
			least = min(least, cost)
		}
	}
	p.known[key] = least
	return least
}

func (p *pair) levels(t, k, stock int) []int {
	levels := []int{stock}
	if p.obey != nil {
		if rule := p.obey[k].Policy[t]; rule.ReorderPoint.Set && float64(stock) <= rule.ReorderPoint.Value {
			levels[0] = int(rule.OrderUpTo.Value)
		}
		return levels
	}
	for level := stock + 1; level <= 3*(p.items[k].Periods-t); level++ {
		levels = append(levels, level)
	}
	return levels
}

func TestTheJointOptimumOfTwoItemsLiesBetweenBoundAndPlan(t *testing.T) {
	const seeds = 30
	excess := 0.0
	for seed := range uint64(seeds) {
		rng := rand.New(rand.NewPCG(seed, 17))
		p := pair{shared: 2 + 25*rng.Float64(), known: map[[3]int]float64{}}
		var stock [2]int
		for k := range p.items {
			chance := 0.2 + 0.6*rng.Float64()
			stock[k] = rng.IntN(5)
			p.items[k] = plan.Item{
				Supplier: "A", Periods: 5, OnHand: float64(stock[k]), UnitCost: plan.Series{1},
				HoldingCost: plan.Series{0.5 + rng.Float64()}, ShortageCost: plan.Series{3 + 9*rng.Float64()}, OrderCost: plan.Series{6 * rng.Float64()},
				Scenarios: [][]plan.Scenario{{{Demand: float64(rng.IntN(2)), Probability: chance}, {Demand: float64(2 + rng.IntN(2)), Probability: 1 - chance}}},
			}
		}
		results, totals := solvedTogether(t, plan.Terms{Suppliers: []plan.SupplierTerms{{Name: "A", OrderCost: p.shared}}}, p.items[:]...)
		supplier, optimum := totals.Suppliers[0], p.value(0, stock)
		p.obey, p.known = results, map[[3]int]float64{}
		printed := p.value(0, stock)
		near(t, "the cost reported", results[0].Cost.Net+results[1].Cost.Net+supplier.ExpectedCost, printed, 1e-6)
		if !supplier.Gap.Set || printed < optimum-1e-6 || printed-supplier.Gap.Value > optimum+1e-6 {
			t.Errorf("seed %d: the plan costs %v with %+v, and the optimum is %v", seed, printed, supplier.Proof, optimum)
		}
		excess += (printed/optimum - 1) / seeds
	}
	t.Logf("%.1f%% above the optimum on average", 100*excess)
	if excess > 0.02 {
		t.Error("the plans are too far from the optimum")
	}
}
