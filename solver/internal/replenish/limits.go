package replenish

import (
	"fmt"
	"math"
	"slices"

	"stockdrop/solver/internal/demand"
	"stockdrop/solver/internal/finding"
	"stockdrop/solver/internal/minmax"
	"stockdrop/solver/internal/stock"
	"stockdrop/solver/plan"
)

// tightestLimit returns the limit that leaves the least room for an order now, or nothing.
func tightestLimit(sys *stock.System) (field plan.Field) {
	it, least := sys.Item, math.Inf(1)
	expected := demand.NewExpected(it)
	inTransit := expected.Over(0, it.Arrival(0))
	consider := func(limit plan.Field, given bool, room float64) {
		if given && room < least {
			field, least = limit, room
		}
	}
	consider(plan.FieldMaximumOrder, it.MaximumOrder.Set, it.MaximumOrder.Value)
	consider(plan.FieldStockLimit, it.StockLimit.Set, it.StockLimit.Value-inTransit)
	_, fresh := expected.Fresh(0, sys.OrderUnit())
	consider(plan.FieldShelfLife, it.ShelfLife > 0, fresh)
	return field
}

// explainLimits tells why Order now is as large as it is, and warns of limits that the demand or the terms do not fit.
func (s *Solution) explainLimits() {
	sys, it := s.System, s.System.Item
	if !sys.Limited {
		return
	}
	if s.atPriceBreak() {
		s.Result.Why = plan.AtPriceBreak
	}
	conflict := func(field, also plan.Field, m plan.Message, fix string) {
		warning := finding.Warn(field, 0, m, fix)
		warning.Also = also
		s.Result.Findings = append(s.Result.Findings, warning)
	}
	means, _ := demand.Moments(it)
	lead, smallest := it.UsualLead(), demand.SmallestOrder(it)
	if minmax.Overrun(sys) {
		conflict(plan.FieldMaximumOrder, plan.FieldDemand,
			plan.Say("maximum-below-demand", "Orders of at most %s cannot keep up with a demand of %s a period.", finding.Number(it.MaximumOrder.Value), finding.Number(finding.Significant(means[sys.Settled()], 3))),
			"Raise the Maximum order, or order more often.")
	}
	if needed := demand.Over(means, 0, lead+1); it.StockLimit.Set && it.StockLimit.Value < needed && lead > 0 && !it.FillRateTarget.Set {
		conflict(plan.FieldStockLimit, plan.FieldLeadTime,
			plan.Say("limit-below-pipeline", "The Stock limit of %s counts what is on order too, and is below the %s that is expected to sell before the next order can arrive.",
				finding.Number(it.StockLimit.Value), finding.Number(finding.Significant(needed, 3))),
			"Raise the Stock limit by what is usually on order.")
	}
	if sold := demand.Over(means, lead, lead+it.ShelfLife); it.ShelfLife > 0 && sold > 0 && smallest > max(sold, 1) {
		conflict(demand.SmallestField(it), plan.FieldShelfLife,
			plan.Say("smallest-order-expires", "The smallest order is %s, and only %s is expected to sell within the Shelf life. The plan orders no more than that, and part of it may expire.",
				finding.Number(smallest), finding.Number(finding.Significant(sold, 3))),
			fmt.Sprintf("Ask for a lower %s, or check the Shelf life.", demand.SmallestField(it)))
	}
	if it.ShelfLife > 0 && it.ShelfLife < 1 {
		conflict(plan.FieldShelfLife, plan.FieldOrderEvery,
			plan.Say("shelf-life-below-rhythm", "The Shelf life is shorter than the time from one order to the next, so stock runs out in between and the plan serves %s.", finding.Percent(s.Result.FillRate)),
			"If you can order more often, say so under Order every, such as 1 week.")
	}
	if room := sys.MostNow(); s.Result.OrderNow == room && room > 0 && !sys.First.Set {
		s.Note("Order now is the most that the %s allows.", bindingLimit(sys))
	}
}

// bindingLimit returns the limit that sets MostNow.
func bindingLimit(sys *stock.System) plan.Field {
	it, position := sys.Item, sys.Units(0, sys.Start)
	largest, room, fresh := it.MaximumOrder.Or(math.Inf(1)), it.StockLimit.Or(math.Inf(1))-position, math.Inf(1)
	if it.ShelfLife > 0 {
		highest, order := demand.NewExpected(it).Fresh(0, sys.OrderUnit())
		if fresh = highest - sys.Start*sys.Step; !sys.Exact() {
			fresh = min(fresh, order)
		}
	}
	switch min(largest, room, fresh) {
	case largest:
		return plan.FieldMaximumOrder
	case room:
		return plan.FieldStockLimit
	}
	return plan.FieldShelfLife
}

// atPriceBreak reports whether Order now is the least that earns a lower price.
func (s *Solution) atPriceBreak() bool {
	sys, now := s.System, s.Result.OrderNow
	return !sys.First.Set && now > sys.OrderUnits(0) && slices.ContainsFunc(sys.Item.PriceBreaks, func(b plan.PriceBreak) bool {
		return now == sys.OrderUnits(b.From) && b.UnitCost < demand.UnitCost(sys.Item, 0, now-sys.OrderUnit())
	})
}
