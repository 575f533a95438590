package solver_test

import (
	"cmp"
	"fmt"
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"stockdrop/solver/plan"
)

// possibleOrder is an order placed now, and the least cost of any plan that starts with it.
type possibleOrder struct{ units, spend, cost float64 }

// consignment is all that is ordered from one supplier.
type consignment struct{ units, spend, weight, volume float64 }

func (c consignment) with(it *plan.Item, units, spend float64) consignment {
	return consignment{c.units + units, c.spend + spend, c.weight + units*it.Weight, c.volume + units*it.Volume}
}

// freight returns what the suppliers charge for some orders. It is infinite if one of those breaks a limit.
func freight(terms plan.Terms, orders map[string]consignment) (cost float64) {
	for _, s := range terms.Suppliers {
		switch c := orders[s.Name]; {
		case c.units == 0:
		case c.spend < s.MinimumValue-1e-9 || c.weight > s.MaximumWeight.Or(c.weight)+1e-9 || c.volume > s.MaximumVolume.Or(c.volume)+1e-9:
			return math.Inf(1)
		case c.spend < s.FreeFreightFrom.Or(math.Inf(1))-1e-9:
			cost += s.OrderCost
		}
	}
	return cost
}

func possibleOrders(it plan.Item, most int) (orders []possibleOrder) {
	pack, mine := max(1, int(it.PackSize)), it.FixedOrder
	for q := 0; q <= most; q += pack {
		if (q == 0 || float64(q) >= it.MinimumOrder) && float64(q) == mine.Or(float64(q)) {
			it.FixedOrder = plan.Some(float64(q))
			orders = append(orders, possibleOrder{float64(q), float64(q) * it.UnitCost[0], physicalCost(it, allowedPlans(it)[0], nil)})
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
	orders := map[string]consignment{}
	var try func(i int, spent float64) float64
	try = func(i int, spent float64) float64 {
		least := math.Inf(1)
		if spent > terms.Budget.Or(least)+1e-9 {
			return least
		}
		if i == len(items) {
			return freight(terms, orders)
		}
		before := orders[items[i].Supplier]
		for _, o := range menus[i] {
			orders[items[i].Supplier] = before.with(&items[i], o.units, o.spend)
			least = min(least, o.cost+try(i+1, spent+o.spend))
		}
		orders[items[i].Supplier] = before
		return least
	}
	return try(0, 0)
}

// addLimits gives a catalogue loads, and perhaps free freight and an order of the buyer's.
// With an order cost, only today's order is allowed, so that no calendar has a part in the cost.
func addLimits(rng *rand.Rand, terms *plan.Terms, items []plan.Item) {
	charges := rng.IntN(2) == 0
	for k := range terms.Suppliers {
		s := &terms.Suppliers[k]
		s.MinimumValue *= float64(rng.IntN(2)) / 2
		if rng.IntN(4) > 0 {
			s.MaximumWeight = plan.Some(5 + 50*rng.Float64())
		}
		if rng.IntN(2) > 0 {
			s.MaximumVolume = plan.Some(2 + 14*rng.Float64())
		}
	}
	for i := range items {
		it := &items[i]
		it.Weight, it.Volume = float64(1+rng.IntN(4)), 0.2+rng.Float64()
		it.MinimumOrder = max(it.MinimumOrder, 2) // one unit may be a token order, which is not among those compared
		for t := 1; charges && t < len(it.Reviews); t++ {
			it.Reviews[t] = plan.Forbidden
		}
	}
	for k := 0; charges && k < len(terms.Suppliers); k++ {
		s, own := &terms.Suppliers[k], 0.0
		for _, it := range items {
			if it.Supplier == s.Name {
				own += slices.MinFunc(possibleOrders(it, 42), func(a, b possibleOrder) int { return cmp.Compare(a.cost, b.cost) }).spend
			}
		}
		s.OrderCost, s.FreeFreightFrom = 30*rng.Float64(), plan.Some(own*(0.7+0.7*rng.Float64()))
	}
	if it := &items[0]; rng.IntN(4) == 0 {
		it.FixedOrder = plan.Some(possibleOrders(*it, 42)[rng.IntN(3)].units)
	}
}

func TestLimitsOnOrdersMatchTryingEveryOrder(t *testing.T) {
	exact, moved := 0, map[plan.Field]int{}
	for seed := range uint64(300) {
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
			if seed >= 120 {
				addLimits(rng, &terms, items)
			}
			results, totals := solvedTogether(t, terms, items...)
			cost, ownGaps, orders := 0.0, 0.0, map[string]consignment{}
			for i, r := range results {
				it := items[i]
				it.FixedOrder = plan.Some(r.OrderNow)
				near(t, "the Objective of the rules printed", r.Cost.Objective-r.Cost.SupplierShare, physicalCost(it, allowedPlans(it)[0], r.Policy), 1e-6)
				cost, ownGaps = cost+r.Cost.Objective-r.Cost.SupplierShare, ownGaps+r.Cost.Gap.Value
				orders[it.Supplier] = orders[it.Supplier].with(&it, r.OrderNow, r.OrderValue.Value)
				moved[r.MovedBy]++
			}
			optimum := cheapestOrders(items, terms)
			if math.IsInf(optimum, 1) {
				if results[0].OrderNow != items[0].FixedOrder.Value || len(totals.Findings) == 0 {
					t.Errorf("My quantity breaks a limit, and gives an order of %v with %v", results[0].OrderNow, totals.Findings)
				}
				return
			}
			cost += freight(terms, orders)
			// Only a min/max rule's own distance from the best policy may stand between the two.
			near(t, "the sum of Objectives", cost, optimum+ownGaps/2, ownGaps/2+1e-6)
			if ownGaps == 0 {
				exact++
			}
			if b := totals.Budget; b != nil {
				near(t, "Spent", b.Spent, orders["A"].spend+orders["B"].spend+orders[""].spend, 1e-9)
				if b.Spent > b.Limit+1e-9 || !b.Gap.Set || cost-b.Gap.Value > optimum+1e-6 {
					t.Errorf("%+v for a cost of %v, and the optimum is %v", b, cost, optimum)
				}
			}
		})
	}
	if exact < 150 {
		t.Errorf("only %d catalogues had to match exactly", exact)
	}
	for _, limit := range []plan.Field{plan.FieldBudget, plan.FieldMinimumOrderValue, plan.FieldFreeFreightFrom, plan.FieldMaximumWeight, plan.FieldMaximumVolume} {
		if moved[limit] < 5 {
			t.Errorf("the %s moved only %d orders", limit, moved[limit])
		}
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
