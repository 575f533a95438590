package joint

import (
	"cmp"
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
}

// answer solves an item on the terms that were settled for it, or tells of the fault that stopped it.
func (c *coordinator) answer(ctx context.Context, m *member) (a answer) {
	it, ok := c.Item(m.index)
	if !ok {
		return answer{Result: plan.Result{Status: plan.Failed}}
	}
	m.attempt(func() { a = c.solve(ctx, m, &it) })
	if m.fault != nil {
		return answer{Result: plan.Result{Item: it.Name, Site: it.Site, Model: cmp.Or(it.Model, plan.Robust), Status: plan.Failed, Findings: []plan.Finding{*m.fault}}}
	}
	return a
}

func (c *coordinator) solve(ctx context.Context, m *member, it *plan.Item) (a answer) {
	prices, order := m.prices(m.price()), m.order
	// An order that was held back is not made up for with more stock later, so the item's own targets give way to the cost that they implied.
	settled := prices
	settled.First, settled.Implied = plan.Some(order.Quantity), m.implied()
	if order.Why != "" || order.chosen && order.Quantity != order.Own {
		prices = settled
	}
	if m.suggested.Set && m.minMax {
		prices.First, prices.Implied = m.suggested, m.implied()
	}
	a.Result, a.prepared = c.Solve(ctx, it, prices)
	if a.Status != plan.Failed && order.chosen && math.Abs(a.OrderNow-order.Quantity) > 1e-9*order.Quantity {
		prices = settled
		a.Result, a.prepared = c.Solve(ctx, it, prices)
	}
	if a.Status == plan.Failed {
		return answer{Result: a.Result}
	}
	if m.supplier != nil || m.priced && a.prepared.FixedOrder.Set {
		if x := c.open(ctx, draw{m, 1}); x != nil {
			a.figures = new(x.settled(ctx, a.prepared.FixedOrder))
		}
	}
	m.explain(it, &a)
	return a
}

// resultAlone returns an item's result with no order chosen for it, and none of the extras.
func (c *coordinator) resultAlone(ctx context.Context, m *member) plan.Result {
	it, _ := c.Item(m.index)
	it.Sensitivity, it.BacktestPeriods = false, 0
	r, _ := c.Solve(ctx, &it, m.prices(m.price()))
	return r
}

// explain says in an item's result what the other items had to do with it.
func (m *member) explain(own *plan.Item, a *answer) {
	r := &a.Result
	note := func(format string, args ...any) { r.Notes = append(r.Notes, fmt.Sprintf(format, args...)) }
	if m.pool != nil && m.minMax && !m.priced {
		r.Findings = append(r.Findings, finding.Warn(plan.FieldUnitCost, 0,
			plan.Say("target-alone", "The Overall fill rate target counts value, and this item has no Unit cost, so it was planned to meet that target on its own."),
			"Give it a Unit cost."))
	}
	if used := a.prepared.LeastShortageCost(a.prepared.Prices); !r.Used.ShortageCost.Set && used > own.ShortageCost.At(0) {
		r.Used.ShortageCost = plan.Some(used)
	}
	if m.order.Why != "" {
		r.Why, r.MovedBy = m.order.Why, m.order.MovedBy
	}
	if m.supplier != nil {
		r.Findings = append(r.Findings, m.order.LoadFindings(m.supplier.SupplierTerms, m.load)...)
	}
	if m.order.chosen && m.order.Quantity != m.order.Alone {
		r.Alone = plan.Some(m.order.Alone)
	}
	switch {
	case !a.prepared.Prices.Implied.Set || r.FillRate >= own.FillRateTarget.Value:
	case m.order.Quantity < m.order.Alone:
		note("With its order held back, this item does not reach its own Fill rate target of %s.", finding.Percent(own.FillRateTarget.Value))
	case a.figures != nil && a.figures.LongRunFillRate.Set:
		note("Its rules are set for the long run, in which they serve %s for a Fill rate target of %s.",
			finding.Percent(a.figures.LongRunFillRate.Value), finding.Percent(own.FillRateTarget.Value))
	}
	if floor := own.LowestFillRate; m.lift.Value > m.prices(m.price()).Shortage.Value && a.prepared.Prices.Implied.Set {
		note("Its rules are set to keep the Lowest fill rate of %s, though it would be cheaper to serve less.", finding.Percent(floor.Value))
	}
	if m.pressed > 0 {
		note("Its %s sets how often the supplier is ordered from. The shortage cost that this implies is in the costs shown.", m.room.field)
	}
	if m.supplier != nil && m.charge > m.supplier.OrderCost/1000 {
		note("Its levels allow for %s an order, which is what it adds to the supplier's Purchase order costs. Those are in the supplier's total, and not in this item's.", finding.Number(finding.Significant(m.charge, 3)))
	}
	if m.onCalendar() && m.rota.calendar.Interval != 1 && own.CurrentOrderUpTo.Set {
		note("Today's rule is costed with the same ordering periods as the plan: those chosen for the supplier.")
	}
}
