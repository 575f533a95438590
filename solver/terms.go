package solver

import (
	"cmp"
	"fmt"
	"slices"

	"stockdrop/solver/internal/demand"
	"stockdrop/solver/internal/finding"
	"stockdrop/solver/internal/problem"
	"stockdrop/solver/plan"
)

// terms checks the lead time, the open orders and the limits on buying.
func (c *checker) terms(it *plan.Item) {
	faults := len(*c)
	c.within(plan.FieldReserved, 0, it.Reserved, notNegative)
	c.within(plan.FieldLeadTime, 0, it.LeadFraction, span{0, 1 - 1e-12, "whole periods, and a fraction from 0 to below 1"})
	c.within(plan.FieldLeadTimeStdDev, 0, it.LeadTimeStdDev, periodCount)
	c.within(plan.FieldShelfLife, 0, it.ShelfLife, notNegative)
	c.within(plan.FieldPeriods, 0, it.Elapsed, share)
	if it.OrderEvery != 0 {
		c.within(plan.FieldOrderEvery, 0, it.OrderEvery, span{1.0 / 400, maxPeriods, "a length of time, such as 1 week"})
	}
	c.maybe(plan.FieldMaximumOrder, it.MaximumOrder, notNegative)
	c.maybe(plan.FieldStockLimit, it.StockLimit, notNegative)
	c.maybe(plan.FieldFixedOrder, it.FixedOrder, notNegative)
	for _, d := range it.Deliveries {
		c.within(plan.FieldDeliveries, 0, d.Quantity, notNegative)
		c.within(plan.FieldDeliveries, 0, d.Due, anyNumber)
	}
	for i, b := range it.PriceBreaks {
		c.within(plan.FieldPriceBreaks, 0, b.From, notNegative)
		c.within(plan.FieldPriceBreaks, 0, b.UnitCost, notNegative)
		if slices.ContainsFunc(it.PriceBreaks[:i], func(o plan.PriceBreak) bool { return o.From == b.From && o.UnitCost != b.UnitCost }) {
			c.fail(plan.FieldPriceBreaks, 0, plan.Say("two-prices", "There are two prices from a quantity of %s.", finding.Number(b.From)), "Keep one row for each From quantity.")
		}
	}
	if len(*c) == faults {
		c.roomForAnOrder(it, plan.FieldMaximumOrder, it.MaximumOrder)
		c.roomForAnOrder(it, plan.FieldStockLimit, it.StockLimit)
	}
}

// roomForAnOrder checks that a limit allows the smallest order.
func (c *checker) roomForAnOrder(it *plan.Item, field plan.Field, limit plan.Maybe) {
	if !limit.Set || !it.Model.Honours(field) {
		return
	}
	sizes := &problem.Problem{MinimumOrder: it.MinimumOrder, PackSize: it.PackSize}
	switch smallest := demand.SmallestOrder(sizes); {
	case limit.Value == 0:
		c.fail(field, 0, plan.Say("limit-of-zero", "A %s of 0 allows no order.", field), "Leave it blank for no limit, or mark the item as Discontinued.")
	case limit.Value < smallest*(1-1e-9):
		fault := finding.Fail(demand.SmallestField(sizes), 0,
			plan.Say("no-room-for-an-order", "The smallest order that %s allows is %s, which is above the %s of %s.", demand.SmallestField(sizes), finding.Number(smallest), field, finding.Number(limit.Value)),
			fmt.Sprintf("Raise the %s to %s or more, or lower the %s.", field, finding.Number(smallest), demand.SmallestField(sizes)))
		fault.Also = field
		*c = append(*c, fault)
	}
}

// prepareBreaks sorts the price breaks. Without a Unit cost, the first of them gives the price of small orders too.
func (p *prepared) prepareBreaks() {
	if len(p.PriceBreaks) == 0 {
		return
	}
	p.PriceBreaks = slices.SortedFunc(slices.Values(p.PriceBreaks), func(a, b plan.PriceBreak) int { return cmp.Compare(a.From, b.From) })
	if len(p.UnitCost) == 0 {
		p.UnitCost = plan.Series{p.PriceBreaks[0].UnitCost}
	}
	if !p.Model.Honours(plan.FieldPriceBreaks) {
		p.PriceBreaks = nil
	}
}

// retire leaves of a discontinued item only what tells how its stock runs down. That is the same in every model.
func retire(it *plan.Item) {
	it.Discontinued, it.Model, it.AfterLast = true, plan.Robust, plan.Ends
	if it.Unmet == plan.NotAllowed {
		it.Unmet = plan.Lost
	}
	if len(it.HoldingCost) == 0 && (!it.HoldingRate.Set || len(it.UnitCost) == 0) {
		it.HoldingCost = plan.Series{0}
	}
	if len(it.HoldingCost) > 0 {
		it.HoldingRate = plan.Maybe{}
	}
	if len(it.ShortageCost) == 0 {
		it.ShortageCost = plan.Series{0}
	}
	if len(it.Scenarios)+len(it.Forecast) == 0 && !slices.ContainsFunc(it.History, func(h plan.Maybe) bool { return h.Set }) {
		it.Forecast = []plan.Estimate{{}}
	}
	for _, unused := range [...]*plan.Maybe{
		&it.FillRateTarget, &it.MaximumOrder, &it.StockLimit, &it.UncertaintySize, &it.Confidence,
		&it.RiskAversion, &it.ProfitToGiveUp, &it.CurrentReorderPoint, &it.CurrentOrderUpTo,
	} {
		*unused = plan.Maybe{}
	}
	it.Uncertainty, it.Ellipsoids, it.Correlations, it.Reviews = plan.None, nil, nil, nil
	it.MinimumOrder, it.PackSize, it.ShelfLife, it.OrderEvery, it.LeadTimeStdDev = 0, 0, 0, 0, 0
	if it.FixedOrder.Value == 0 { // a last order has its price and its day
		it.PriceBreaks, it.LeadFraction = nil, 0
	}
	it.OrderDays, it.ClosedFrom, it.ClosedUntil, it.Sensitivity, it.BacktestPeriods = nil, 0, 0, false, 0
}
