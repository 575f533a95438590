package joint

import (
	"context"

	"stockdrop/solver/internal/finding"
	"stockdrop/solver/internal/knapsack"
	"stockdrop/solver/internal/parallel"
	"stockdrop/solver/internal/problem"
	"stockdrop/solver/internal/sample"
	"stockdrop/solver/plan"
)

// member is what is kept of an item between passes.
type member struct {
	index       int
	rank        sample.Rank
	fault       *plan.Finding // a panic in the work on it. It then takes no further part, and fails
	bought      bool          // it could be read, and is not discontinued
	minMax      bool          // its model is robust or review. Others are taken as they stand
	unitCost    float64
	load        knapsack.Sums // the weight and volume of a unit
	usualDemand float64
	unit        float64 // what one unit of it counts for in a fill rate

	pool    *pool      // whose target applies to it; may be nil
	priced  bool       // it has the pool's shortage cost. If not, it meets the pool's target alone
	limited bool       // see pool.limited
	floor   plan.Maybe // the shortage cost that its own fill rate target implies, once that is known
	lift    plan.Maybe // the same for its Lowest fill rate, once some price has come near to breaking that

	supplier *supplier // may be nil
	rota     *rota     // likewise
	room     room
	charge   float64 // its part of the supplier's order cost, for each of its orders
	pressed  float64 // a floor under its price on shortage: see calendarSearch.press

	isMine    bool       // the buyer has settled its order
	suggested plan.Maybe // what would have been chosen in place of that

	order   firstOrder
	service service
	scale   scale
}

// draw is an item in a sample, and the number of items that it stands for.
type draw struct {
	*member
	weight float64
}

func drawFrom(members []*member, n int, size func(*member) float64) (drawn []draw) {
	for _, d := range sample.Of(members, n, size) {
		drawn = append(drawn, draw{d.Item, d.Weight})
	}
	return drawn
}

// attempt does some work on an item, unless earlier work met a fault. A panic stops this item, and no other.
func (m *member) attempt(work func()) {
	defer func() {
		if panicked := recover(); panicked != nil {
			m.fault = new(finding.Fault(panicked))
		}
	}()
	if m.fault == nil {
		work()
	}
}

// forEach attempts some work for each of a list of items, on all cores.
func forEach[T interface{ attempt(func()) }](ctx context.Context, list []T, work func(k int, v T)) error {
	return parallel.InOrder(ctx, len(list), func(k int) struct{} {
		list[k].attempt(func() { work(k, list[k]) })
		return struct{}{}
	}, func(int, struct{}) {})
}

func (m *member) price() float64 {
	if m.priced {
		return m.pool.price
	}
	return 0
}

// poolPrices returns what the item's pool lays on it, at a price on shortage.
func (m *member) poolPrices(price float64) (p problem.Prices) {
	if m.priced {
		p.Shortage = plan.Some(price * m.unit)
	} else if m.pool != nil {
		p.Target = plan.Some(m.pool.target)
	}
	return p
}

// prices returns the same, with what its supplier's plan lays on it.
func (m *member) prices(price float64) problem.Prices {
	p := m.poolPrices(price)
	if m.charge > 0 {
		p.Order = plan.Series{m.charge}
	}
	if m.onCalendar() {
		p.Open = m.rota.calendar.Periods()
	}
	if m.pressed > p.Shortage.Value {
		p.Shortage = plan.Some(m.pressed)
	}
	return p
}

func (m *member) onCalendar() bool { return m.rota != nil && m.rota.calendar.Open != nil }

// implied returns the shortage cost that stands for the item's own targets.
func (m *member) implied() plan.Maybe { return plan.Some(max(m.floor.Value, m.lift.Value)) }

func (m *member) forgetFloors() { m.floor, m.lift = plan.Maybe{}, plan.Maybe{} }
