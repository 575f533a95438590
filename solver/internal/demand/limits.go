package demand

import (
	"math"

	"stockdrop/solver/internal/problem"
	"stockdrop/solver/plan"
)

// Over adds up a quantity by period between two times, counted in periods from the start of the first.
// The last period's quantity goes on for ever.
func Over(byPeriod []float64, from, to float64) float64 {
	last, sum := len(byPeriod)-1, 0.0
	for t := int(from); t < last && float64(t) < to; t++ {
		sum += byPeriod[t] * (min(to, float64(t+1)) - max(from, float64(t)))
	}
	return sum + byPeriod[last]*max(0, to-max(from, float64(last)))
}

// SmallestOrder returns the least that the Minimum order and Pack size allow, which is 0 without either.
func SmallestOrder(it *problem.Problem) float64 {
	if it.PackSize == 0 {
		return it.MinimumOrder
	}
	return it.PackSize * max(1, math.Ceil(it.MinimumOrder/it.PackSize-1e-9))
}

// SmallestField returns the input that sets the smallest order.
func SmallestField(it *problem.Problem) plan.Field {
	if it.MinimumOrder > it.PackSize {
		return plan.FieldMinimumOrder
	}
	return plan.FieldPackSize
}

// UnitCost returns what each unit of an order costs in the period at index t. The price breaks must be in rising order.
func UnitCost(it *problem.Problem, t int, quantity float64) float64 {
	cost := it.UnitCost.At(t)
	for _, b := range it.PriceBreaks {
		if quantity >= b.From*(1-1e-9) {
			cost = b.UnitCost
		}
	}
	return cost
}

// Fresh returns the limits that the Shelf life sets in the period at index t: on the
// stock position after ordering, and on the order itself. The oldest stock is sold first, so the last unit of an order
// is expected to sell in time if the position is no more than the demand until it expires. The smallest order, of
// one unit at least, stays possible from an empty shelf, unless nothing is expected to sell.
func (e Expected) Fresh(t int, unit float64) (position, order float64) {
	arrival := e.p.Arrival(t)
	if order = e.Over(arrival, arrival+e.p.ShelfLife); order > 0 {
		order = max(order, SmallestOrder(e.p), unit)
	}
	return e.Over(float64(t), arrival) + order, order
}
