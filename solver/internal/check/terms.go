package check

import (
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
		c.within(plan.FieldOrderEvery, 0, it.OrderEvery, span{1.0 / 400, MaxPeriods, "a length of time, such as 1 week"})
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

// stock checks what is said of the stock that can be sold, and of that which is kept.
func (c *checker) stock(it *plan.Item) {
	c.within(plan.FieldKeepAtLeast, 0, it.KeepAtLeast, notNegative)
	if c.within(plan.FieldUnusable, 0, it.Unusable, notNegative) && it.Unusable > max(0, it.OnHand)*(1+1e-9) {
		fault := plan.Say("unusable-above-stock", "%s is %s, but it is a part of On hand, which is only %s.", plan.FieldUnusable, finding.Number(it.Unusable), finding.Number(it.OnHand)).
			Error("If On hand leaves that stock out already, head it Available, or clear Unusable.")
		fault.Also = plan.FieldOnHand
		*c = append(*c, fault)
	}
}
