package basket

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"stockdrop/solver/internal/knapsack"
	"stockdrop/solver/internal/replenish"
	"stockdrop/solver/plan"
)

func TestThinnedMenusStillGiveABound(t *testing.T) {
	const fewOptions = 32
	for seed := range uint64(40) {
		rng := rand.New(rand.NewPCG(seed, 1))
		s := plan.SupplierTerms{MinimumValue: 1500 * rng.Float64()}
		if seed%2 == 1 {
			s.OrderCost, s.FreeFreightFrom, s.MaximumWeight = 300, plan.Some(1200*rng.Float64()), plan.Some(300+900*rng.Float64())
		}
		var all, some []Menu
		for range 3 {
			best, price, cheaperFrom := 50+rng.IntN(100), 1+rng.Float64(), 200+rng.IntN(50)
			orders := []replenish.FirstOrder{{Objective: 5000}}
			for q := 1; q < 300; q++ {
				if q == cheaperFrom {
					price *= 0.9
				}
				orders = append(orders, replenish.FirstOrder{Quantity: float64(q), Spend: price * float64(q), Objective: math.Pow(math.Abs(float64(q-best)), 1.5)})
			}
			load := knapsack.Sums{knapsack.Weight: 1 + rng.Float64()}
			few := NewMenu(orders, best, fewOptions, load)
			if len(few.options) > 2*fewOptions || !slices.Contains(few.quantities, float64(best)) || !slices.Contains(few.quantities, float64(cheaperFrom)) {
				t.Fatalf("seed %d: kept %v", seed, few.quantities)
			}
			all, some = append(all, NewMenu(orders, best, len(orders), load)), append(some, few)
		}
		whole, thin := New(s, 0, all), New(s, 0, some)
		budget := s.MinimumValue + 300*rng.Float64()
		exact, rough := knapsack.Within([]knapsack.Supplier{whole.problem}, budget), knapsack.Within([]knapsack.Supplier{thin.problem}, budget)
		if thin.wanted.Bound > whole.wanted.Cost+1e-9 || boundOf(rough, thin) > exact.Cost+1e-9 {
			t.Errorf("seed %d: bounds of %v and %v for costs of %v and %v", seed, thin.wanted.Bound, boundOf(rough, thin), whole.wanted.Cost, exact.Cost)
		}
	}
}
