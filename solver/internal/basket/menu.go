package basket

import (
	"math"

	"stockdrop/solver/internal/knapsack"
	"stockdrop/solver/internal/replenish"
)

// Menu is the orders that an item could place now, by rising quantity. The zero value has none.
type Menu struct {
	Own float64 // what its own plan orders

	quantities []float64
	options    knapsack.Menu
	thinned    bool    // some were left out
	sag        float64 // the most by which one of those costs less than the line between its neighbours
}

// IsEmpty reports whether the menu has no order, not even that of nothing.
func (m Menu) IsEmpty() bool { return m.options == nil }

// Only returns the menu of an item that has no choice.
func Only(order replenish.FirstOrder, load knapsack.Sums) Menu {
	return Menu{Own: order.Quantity, quantities: []float64{order.Quantity}, options: knapsack.Menu{optionOf(order, load)}}
}

// First returns the smallest order, and the cost of the item's plan with it.
func (m Menu) First() (quantity, cost float64) { return m.quantities[0], m.options[0].Cost }

func optionOf(order replenish.FirstOrder, load knapsack.Sums) knapsack.Option {
	return knapsack.Option{Sums: knapsack.Sums{knapsack.Spend: order.Spend}.Plus(order.Quantity, load), Cost: order.Objective}
}

// NewMenu keeps about so many orders at most: all that are near the best, and ever fewer further from it.
// The load is the weight and volume of a unit.
func NewMenu(orders []replenish.FirstOrder, best, most int, load knapsack.Sums) (m Menu) {
	// An order that is left out has the same unit cost as both its neighbours.
	between := func(k int) bool {
		return k > 1 && k < len(orders)-1 && math.Abs(orders[k-1].Spend/orders[k-1].Quantity-orders[k+1].Spend/orders[k+1].Quantity) < 1e-9
	}
	last := 0
	for k, order := range orders {
		if away := max(k-best, best-k); len(orders) > most && between(k) && away%stride(away, len(orders), most) != 0 {
			m.thinned = true
			continue
		}
		for from, j := orders[last], last+1; j < k; j++ {
			share := (orders[j].Quantity - from.Quantity) / (order.Quantity - from.Quantity)
			m.sag = max(m.sag, from.Objective+share*(order.Objective-from.Objective)-orders[j].Objective)
		}
		m.quantities, m.options = append(m.quantities, order.Quantity), append(m.options, optionOf(order, load))
		last = k
	}
	return m
}

// stride returns a power of 2 that grows with the distance from the best, so that about most of n options are kept.
func stride(away, n, most int) int {
	run := max(2, most/(2*int(math.Log2(float64(n)/float64(most))+4)))
	step := 1
	for away > 2*run*step {
		step *= 2
	}
	return step
}
