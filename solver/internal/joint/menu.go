package joint

import (
	"cmp"
	"context"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"stockdrop/solver/internal/demand"
	"stockdrop/solver/internal/knapsack"
	"stockdrop/solver/internal/replenish"
	"stockdrop/solver/plan"
)

const (
	allOptions = 2_000_000 // that the menus of a catalogue share
	fewOptions = 32        // that any one item may have, however many there are
	topUpYears = 2         // of an item's demand: the most to which a top-up may raise its order
)

// menu is the orders that an item could place now, by rising quantity.
type menu struct {
	*member
	own        float64 // what its own plan orders
	quantities []float64
	options    knapsack.Menu
	thinned    bool    // some were left out
	sag        float64 // the most by which one of those costs less than the line between its neighbours
}

// menuOf returns an item's orders with their costs, less any charge for the supplier's order cost. It is empty if the item fails.
func (c *coordinator) menuOf(ctx context.Context, x *candidate, o replenish.Options) menu {
	token := x.token()
	orders, err := x.planner.FirstOrders(ctx, o, max(x.largestTopUp(), token))
	if err != nil {
		return menu{}
	}
	best, own := 0, slices.MinFunc(orders, func(a, b replenish.FirstOrder) int { return cmp.Compare(a.Objective, b.Objective) })
	keepsOwn := len(orders) == 1 || x.supplier == nil || x.supplier.OrderCost == 0
	orders = slices.DeleteFunc(orders, func(order replenish.FirstOrder) bool {
		return order.Quantity > 0 && order.Quantity < token && (!keepsOwn || order != own)
	})
	for k := range orders {
		if orders[k].Quantity > 0 {
			orders[k].Objective -= o.Order.At(0)
		}
		if orders[k].Objective < orders[best].Objective-1e-12*math.Abs(orders[best].Objective) {
			best = k
		}
	}
	m := thinned(orders, best, max(fewOptions, allOptions/c.Len))
	m.member, m.own = x.member, own.Quantity
	return m
}

// token returns the quantity below which an order is not worth a line: a fifth of a period's demand, or a twentieth of a usual order.
// With the supplier's order cost paid by other items, the cheapest order may well be of one unit.
func (x *candidate) token() float64 {
	cycle := demand.Cycle(x.item.Under(x.prices(0)), 0, x.meanDemand())
	if x.onCalendar() {
		cycle = max(cycle, float64(x.rota.calendar.interval))
	}
	periods, arrival := min(max(1, cycle/4), roomOf(x.item).lasts), x.item.Arrival(0)
	return min(periods*x.meanDemand(), demand.NewExpected(x.item).Ending().Over(arrival, arrival+periods)) / 5
}

// thinned returns a menu of about so many orders at most: all that are near the best, and ever fewer further from it.
func thinned(orders []replenish.FirstOrder, best, most int) (m menu) {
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
		m.quantities, m.options = append(m.quantities, order.Quantity), append(m.options, knapsack.Option{Spend: order.Spend, Cost: order.Objective})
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

// largestTopUp returns the most that is worth ordering now to help reach the supplier's minimum.
func (x *candidate) largestTopUp() float64 {
	if x.supplier == nil || x.supplier.MinimumValue == 0 || x.unitCost == 0 {
		return 0
	}
	cheapest := x.unitCost
	for _, b := range x.item.PriceBreaks {
		cheapest = min(cheapest, b.UnitCost)
	}
	means, deviations := demand.Moments(x.item)
	// An order that reaches the minimum may cost less if it is larger still, and spares the next one.
	peak, holding := slices.Max(means)+3*slices.Max(deviations), slices.Min(x.item.HoldingCost)
	cycle := peak + math.Sqrt(2*(slices.Max(x.item.OrderCost)+x.charge)*peak/max(holding, 1e-12))
	return min(x.supplier.MinimumValue/cheapest+cycle, topUpYears*x.item.PeriodsPerYear*floats.Sum(means)/float64(len(means)))
}

// asItStands returns the one order of an item that offers no others. An item that fails orders nothing.
func (c *coordinator) asItStands(ctx context.Context, m *member) menu {
	m.order.fixed = true
	return only(m, c.resultAlone(ctx, m))
}

func only(m *member, r plan.Result) menu {
	return menu{member: m, own: r.OrderNow, quantities: []float64{r.OrderNow}, options: knapsack.Menu{{Spend: r.OrderValue.Value, Cost: r.Cost.Objective}}}
}
