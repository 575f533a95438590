package joint

import (
	"cmp"
	"context"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"stockdrop/solver/internal/basket"
	"stockdrop/solver/internal/demand"
	"stockdrop/solver/internal/replenish"
	"stockdrop/solver/plan"
)

const (
	allOptions = 2_000_000 // that the menus of a catalogue share
	fewOptions = 32        // that any one item may have, however many there are
	topUpYears = 2         // of an item's demand: the most to which a top-up may raise its order
)

// menuOf returns an item's orders with their costs, less any charge for the supplier's order cost. It is empty if the item fails.
func (c *coordinator) menuOf(ctx context.Context, x *candidate, o replenish.Options) basket.Menu {
	token := x.token()
	orders, err := x.planner.FirstOrders(ctx, o, max(x.largestTopUp(), token))
	if err != nil {
		return basket.Menu{}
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
	m := basket.NewMenu(orders, best, max(fewOptions, allOptions/c.Len), x.load)
	m.Own = own.Quantity
	return m
}

// token returns the quantity below which an order is not worth a line: a fifth of a period's demand, or a twentieth of a usual order.
// With the supplier's order cost paid by other items, the cheapest order may well be of one unit.
func (x *candidate) token() float64 {
	mean := x.meanDemand()
	cycle := demand.Cycle(x.item.Under(x.prices(0)), 0, mean)
	if x.onCalendar() {
		cycle = max(cycle, float64(x.rota.calendar.Interval))
	}
	periods, arrival := min(max(1, cycle/4), roomOf(x.item).lasts), x.item.Arrival(0)
	usual := min(periods*mean, demand.NewExpected(x.item).Ending().Over(arrival, arrival+periods))
	if x.supplier != nil {
		full, _ := basket.LoadTakes(x.supplier.SupplierTerms, x.load)
		usual = min(usual, full)
	}
	return usual / 5
}

// largestTopUp returns the most that is worth ordering now to help reach the supplier's minimum, or its free freight.
func (x *candidate) largestTopUp() float64 {
	if x.supplier == nil || x.supplier.worthReaching() == 0 || x.unitCost == 0 {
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
	return min(x.supplier.worthReaching()/cheapest+cycle, topUpYears*x.item.PeriodsPerYear*floats.Sum(means)/float64(len(means)))
}

// asItStands returns the one order of an item that offers no others. An item that fails orders nothing.
func (c *coordinator) asItStands(ctx context.Context, m *member) basket.Menu {
	m.order.fixed = true
	return m.only(c.resultAlone(ctx, m))
}

func (m *member) only(r plan.Result) basket.Menu {
	return basket.Only(replenish.FirstOrder{Quantity: r.OrderNow, Spend: r.OrderValue.Value, Objective: r.Cost.Objective}, m.load)
}
