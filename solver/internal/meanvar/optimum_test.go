package meanvar_test

import (
	"fmt"
	"math"
	"testing"

	"stockdrop/solver/plan"
)

// prospect is the expectation of a policy's profit and of its square.
type prospect struct{ mean, square float64 }

func (p prospect) variance() float64 { return p.square - p.mean*p.mean }

func (p prospect) objective(aversion float64) float64 { return aversion*p.variance() - p.mean }

// everyPolicy returns the prospect of each way to order from period t on, in view of the whole history.
func everyPolicy(it plan.Item, t int, stock float64, orders func(t int, stock float64) []float64) []prospect {
	if t == it.Periods {
		return []prospect{{}}
	}
	stock += arriving(it, t)
	var all []prospect
	for _, order := range orders(t, stock) {
		combined := []prospect{{}}
		for _, s := range it.Scenarios[t] {
			cash, left := trade(it, t, stock, order, s.Demand)
			var wider []prospect
			for _, rest := range everyPolicy(it, t+1, left, orders) {
				for _, c := range combined {
					wider = append(wider, prospect{
						c.mean + s.Probability*(cash+rest.mean),
						c.square + s.Probability*(cash*cash+2*cash*rest.mean+rest.square),
					})
				}
			}
			combined = wider
		}
		all = append(all, combined...)
	}
	return all
}

// saleableOrders allows every order that stocks no more than the rest of the season could sell,
// or that is the smallest to get there.
func saleableOrders(it plan.Item) func(t int, stock float64) []float64 {
	return func(t int, stock float64) []float64 {
		saleable := 0.0
		for _, scenarios := range it.Scenarios[t:] {
			saleable += float64(highestOf(scenarios))
		}
		orders := []float64{0}
		for q := 1.0; mayOrder(it, t) && stock+orders[len(orders)-1] < saleable; q++ {
			if q >= it.MinimumOrder && math.Mod(q, max(1, it.PackSize)) == 0 {
				orders = append(orders, q)
			}
		}
		return orders
	}
}

func highestOf(scenarios []plan.Scenario) (highest int) {
	for _, s := range scenarios {
		highest = max(highest, int(s.Demand))
	}
	return highest
}

func leastObjective(all []prospect, aversion float64) float64 {
	least := math.Inf(1)
	for _, p := range all {
		least = min(least, p.objective(aversion))
	}
	return least
}

func tinySeason(seed int) plan.Item {
	r := seeded(seed)
	it := wholeSeason(r, 1+seed%2, 3, 5)
	if seed%3 == 0 {
		it = wholeSeason(r, 3, 2, 3)
	}
	if seed%5 > 1 {
		it = awkward(r, it)
	}
	return it
}

func TestNoPolicyDoesBetter(t *testing.T) {
	for seed := range 150 {
		t.Run(fmt.Sprint(seed), func(t *testing.T) {
			it := tinySeason(seed)
			r := solve(t, it)
			best := leastObjective(everyPolicy(it, 0, it.OnHand, saleableOrders(it)), it.RiskAversion.Value)
			wantNear(t, "Objective", r.Cost.Objective, best, r.Cost.Gap.Value+1e-9)
			wantNear(t, "Objective", r.Cost.Objective, best, 1e-4*math.Abs(best)+1e-9)
			if r.Status != plan.Optimal {
				t.Errorf("status %s with a Gap of %v in %v", r.Status, r.Cost.Gap.Value, r.Cost.Total)
			}
		})
	}
}

func TestGapHoldsWithPacksAndMinimumOrders(t *testing.T) {
	for seed := range 60 {
		t.Run(fmt.Sprint(seed), func(t *testing.T) {
			it := wholeSeason(seeded(seed), 2, 3, 9)
			it.PackSize, it.MinimumOrder = float64(seed%4), float64(seed%5)
			r := solve(t, it)
			best := leastObjective(everyPolicy(it, 0, it.OnHand, saleableOrders(it)), it.RiskAversion.Value)
			wantNear(t, "Objective", r.Cost.Objective, best, r.Cost.Gap.Value+1e-9)
			wantNear(t, "Objective", r.Cost.Objective, best, 0.02*math.Abs(best))
			if q := r.OrderNow; q > 0 && (q < it.MinimumOrder || math.Mod(q, max(1, it.PackSize)) != 0) {
				t.Errorf("orders %v", q)
			}
		})
	}
}

func TestNoFixedLevelsDoBetter(t *testing.T) {
	for seed := range 100 {
		it := wholeSeason(seeded(seed), 3, 3, 7)
		at := func(levels ...float64) float64 {
			toLevel := func(t int, stock float64) []float64 { return []float64{max(0, levels[t]-stock)} }
			return everyPolicy(it, 0, it.OnHand, toLevel)[0].objective(it.RiskAversion.Value)
		}
		best := math.Inf(1)
		for a := range highestOf(it.Scenarios[0]) + 1 {
			for b := range highestOf(it.Scenarios[1]) + 1 {
				for c := range highestOf(it.Scenarios[2]) + 1 {
					best = min(best, at(float64(a), float64(b), float64(c)))
				}
			}
		}
		r := solve(t, it)
		printed := at(r.Policy[0].FixedLevel.Value, r.Policy[1].FixedLevel.Value, r.Policy[2].FixedLevel.Value)
		wantNear(t, fmt.Sprint(seed, ": the Objective of the fixed levels"), r.Alternatives[0].Objective, printed, 1e-9)
		wantNear(t, fmt.Sprint(seed, ": that Objective against the best"), printed, best, 1e-9)
	}
}

// TestProfitToGiveUp checks against every policy that is the best for some aversion and keeps enough profit.
func TestProfitToGiveUp(t *testing.T) {
	for seed := range 60 {
		t.Run(fmt.Sprint(seed), func(t *testing.T) {
			it := wholeSeason(seeded(seed), 2, 3, 7)
			share := []float64{0, 0.02, 0.1, 0.3, 1}[seed%5]
			it.RiskAversion, it.ProfitToGiveUp = plan.Maybe{}, plan.Some(share)
			r := solve(t, it)
			all := everyPolicy(it, 0, it.OnHand, saleableOrders(it))
			highest := -leastObjective(all, 0)
			floor, variance := highest-share*math.Abs(highest), r.Cost.StdDev.Value*r.Cost.StdDev.Value
			if -r.Cost.Net < floor-1e-9 {
				t.Errorf("expects %v, below the floor of %v", -r.Cost.Net, floor)
			}
			for aversion := 1e-4; aversion < 2; aversion *= 1.5 {
				least := leastObjective(all, aversion)
				for _, p := range all {
					if p.objective(aversion) == least && p.mean > floor+1e-9 && p.variance() < 0.99*variance-1e-9 {
						t.Fatalf("has variance %v, but %v is possible with a mean of %v", variance, p.variance(), p.mean)
					}
				}
			}
			wantNear(t, "Objective at the implied aversion", r.Cost.Objective, leastObjective(all, r.Used.RiskAversion.Value), r.Cost.Gap.Value+1e-7)
		})
	}
}

// TestKnownOptima holds figures from a separate program that searched every stock and profit.
func TestKnownOptima(t *testing.T) {
	scenarios := func(pairs ...float64) (s []plan.Scenario) {
		for i := 0; i < len(pairs); i += 2 {
			s = append(s, plan.Scenario{Demand: pairs[i], Probability: pairs[i+1]})
		}
		return s
	}
	for _, c := range []struct {
		periods                                int
		aversion, price, cost, salvage, onHand float64
		demand                                 []plan.Scenario
		objective, net, stdDev                 float64
		throwsAway                             bool
	}{
		{2, 0.0005, 12, 6, 2, 2, scenarios(2, .14, 4, .18, 6, .15, 9, .21, 13, .17, 14, .15), -81.70485, -82.6056, 42.4441, false},
		{5, 0.004, 10, 6, 1, 3, scenarios(1, .18, 3, .16, 7, .15, 8, .15, 13, .17, 15, .19), -115.21309, -124.33703, 47.75966, false},
		{4, 0.04, 12, 4, 3, 0, scenarios(0, .19, 2, .16, 5, .25, 7, .09, 14, .17, 15, .14), -74.79769, -97.72379, 23.9406, true},
	} {
		r := solve(t, plan.Item{
			Model: plan.MeanVariance, Periods: c.periods, RiskAversion: plan.Some(c.aversion), Scenarios: [][]plan.Scenario{c.demand},
			UnitPrice: plan.Series{c.price}, UnitCost: plan.Series{c.cost}, HoldingCost: plan.Series{1}, SalvageValue: plan.Some(c.salvage), OnHand: c.onHand,
		})
		wantNear(t, "Objective", r.Cost.Objective, c.objective, 1e-4)
		wantNear(t, "Net cost", r.Cost.Net, c.net, 1e-4)
		wantNear(t, "Std dev", r.Cost.StdDev.Value, c.stdDev, 1e-4)
		if got := warns(r, plan.FieldRiskAversion, "throws profit away"); got != c.throwsAway || r.Status != plan.Optimal {
			t.Errorf("aversion %v: status %s, warning %v", c.aversion, r.Status, got)
		}
	}
}

func TestNoAversionEqualsRobust(t *testing.T) {
	items := []plan.Item{normalSeason(6, 40, 0)}
	for seed := range 30 {
		r := seeded(seed)
		items = append(items, wholeSeason(r, 5, 5, 15), awkward(r, wholeSeason(r, 4, 4, 15)))
	}
	for i, it := range items {
		t.Run(fmt.Sprint(i), func(t *testing.T) {
			it.RiskAversion = plan.Some(0)
			got := solve(t, it)
			it.Model, it.Unmet, it.RiskAversion = plan.Robust, plan.Lost, plan.Maybe{}
			want := solve(t, it)
			wantNear(t, "Objective", got.Cost.Objective, want.Cost.Objective, 1e-5)
			wantNear(t, "Total cost", got.Cost.Total, want.Cost.Total, 1e-5)
			wantNear(t, "Fill rate", got.FillRate, want.FillRate, 1e-8)
			wantNear(t, "Order now", got.OrderNow, want.OrderNow, 0)
			for k, p := range want.Policy {
				wantNear(t, "Expected stock", got.Policy[k].ExpectedStock, p.ExpectedStock, 1e-6)
				if p.ExpectedOrder > 0 && (got.Policy[k].OrderUpTo != p.OrderUpTo || got.Policy[k].ReorderPoint != p.ReorderPoint) {
					t.Errorf("period %d has %+v, want %+v", k+1, got.Policy[k], p)
				}
			}
		})
	}
}
