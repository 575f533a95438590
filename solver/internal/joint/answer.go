package joint

import (
	"context"
	"fmt"
	"math"

	"stockdrop/solver/internal/finding"
	"stockdrop/solver/internal/problem"
	"stockdrop/solver/internal/replenish"
	"stockdrop/solver/plan"
)

// answer is an item's result, with what the totals need of it.
type answer struct {
	plan.Result
	prepared *problem.Problem   // nil if it failed
	figures  *replenish.Figures // of the printed plan, where the totals need them
	refunded float64
}

// answer solves an item on the terms that were settled for it.
func (c *coordinator) answer(ctx context.Context, i int) (a answer) {
	m := &c.members[i]
	it, ok := c.given(i, m.price())
	if !ok {
		return answer{Result: plan.Result{Status: plan.Failed}}
	}
	if m.order.why != "" || m.order.chosen && m.order.quantity != m.order.own {
		m.fix(&it, m.order.quantity)
	}
	a.Result, a.prepared = c.solveAs(ctx, m, &it)
	if a.Status != plan.Failed && m.order.chosen && math.Abs(a.OrderNow-m.order.quantity) > 1e-9*m.order.quantity {
		m.fix(&it, m.order.quantity)
		a.Result, a.prepared = c.solveAs(ctx, m, &it)
	}
	if a.Status == plan.Failed {
		return answer{Result: a.Result}
	}
	if m.supplier != nil || m.priced && it.FixedOrder.Set {
		if x := c.openAs(ctx, draw{i, 1}, &it); x != nil {
			a.figures = new(x.settled(ctx))
		}
	}
	if a.figures != nil && m.charge > 0 {
		a.refund(m.charge * discounted(a.figures.OrderChance, a.prepared.DiscountFactor.Value))
	}
	c.explain(i, &a.Result)
	return a
}

// refund takes the plan's charges off every cost in the result, as the supplier's total holds what they stand for.
// A policy that orders more often than the plan still pays for the difference.
func (a *answer) refund(paid float64) {
	a.refunded = paid
	costs := []*float64{&a.Cost.Ordering, &a.Cost.Total, &a.Cost.Net, &a.Cost.Objective}
	for k := range a.Alternatives {
		costs = append(costs, &a.Alternatives[k].NetCost, &a.Alternatives[k].Objective)
	}
	for k := range a.Intervals {
		costs = append(costs, &a.Intervals[k])
	}
	for k := range a.Sensitivity {
		v := &a.Sensitivity[k]
		costs = append(costs, &v.Objective)
		for _, cost := range []*plan.Maybe{&v.Keeping, &v.NetCost} {
			if cost.Set {
				costs = append(costs, &cost.Value)
			}
		}
	}
	for _, cost := range costs {
		*cost -= paid
	}
	a.Cost.Ordering = max(0, a.Cost.Ordering) // but for rounding, it is not below
}

// fix makes an item start with a given order. An order that was held back is not made up
// for with more stock later, so the item's own target gives way to the shortage cost that it implied.
func (m *member) fix(it *plan.Item, quantity float64) {
	it.FixedOrder = plan.Some(quantity)
	if m.floor.Set {
		it.ShortageCost, it.FillRateTarget = replenish.AtLeast(it.ShortageCost, m.floor.Value), plan.Maybe{}
	}
}

// startingWith returns the figures of an item's best plan that starts with a given order.
func (c *coordinator) startingWith(ctx context.Context, i int, quantity float64) (f replenish.Figures) {
	m := &c.members[i]
	it, _ := c.given(i, m.price())
	m.fix(&it, quantity)
	if x := c.openAs(ctx, draw{i, 1}, &it); x != nil {
		f = x.settled(ctx)
	}
	return f
}

// resultAlone returns an item's result with no order chosen for it, and none of the extras.
func (c *coordinator) resultAlone(ctx context.Context, i int) plan.Result {
	m := &c.members[i]
	it, _ := c.given(i, m.price())
	it.Sensitivity, it.BacktestPeriods = false, 0
	r, _ := c.solveAs(ctx, m, &it)
	return r
}

// solveAs solves an item on its supplier's calendar, and returns it as it was prepared.
func (c *coordinator) solveAs(ctx context.Context, m *member, it *plan.Item) (plan.Result, *problem.Problem) {
	prepared, solve := c.Prepare(it)
	if prepared != nil && m.charge > 0 {
		prepared.OrderCost = charged(prepared.OrderCost, m.charge)
	}
	if prepared != nil && m.onCalendar {
		prepared.Reviews = m.supplier.calendar.restrict(prepared)
	}
	return solve(ctx), prepared
}

// explain says in an item's result what the other items had to do with it.
func (c *coordinator) explain(i int, r *plan.Result) {
	m := &c.members[i]
	if m.pool == nil && m.supplier == nil && !m.order.chosen {
		return
	}
	own, _ := c.Item(i)
	note := func(format string, args ...any) { r.Notes = append(r.Notes, fmt.Sprintf(format, args...)) }
	used := m.floor.Value
	switch {
	case m.priced:
		used = max(used, shortageCost(&own, m.pool.price*c.weight(m)))
	case m.pool != nil && m.minMax:
		r.Findings = append(r.Findings, finding.Warning(plan.FieldUnitCost, 0,
			"The Overall fill rate target counts value, and this item has no Unit cost, so it was planned to meet that target on its own.", "Give it a Unit cost."))
	}
	if !r.Used.ShortageCost.Set && used > own.ShortageCost.At(0) {
		r.Used.ShortageCost = plan.Some(used)
	}
	if m.order.why != "" {
		r.Why = m.order.why
	}
	if m.order.chosen && m.order.quantity != m.order.alone {
		r.Alone = plan.Some(m.order.alone)
	}
	if target := own.FillRateTarget; target.Set && m.order.quantity < m.order.alone && r.FillRate < target.Value {
		note("With its order held back, this item does not reach its own Fill rate target of %s.", finding.Percent(target.Value))
	}
	if m.charge > m.supplier.orderCost()/1000 {
		note("Its levels allow for %s an order, which is what it adds to the supplier's Purchase order costs. Those are in the supplier's total, and not in this item's.", finding.Number(finding.Significant(m.charge, 3)))
	}
	if m.onCalendar && m.supplier.calendar.interval != 1 && own.CurrentOrderUpTo.Set {
		note("Today's rule is costed with the same ordering periods as the plan: those chosen for the supplier.")
	}
}

func (s *supplier) orderCost() float64 {
	if s == nil {
		return 0
	}
	return s.OrderCost
}
