package solver

import (
	"context"
	"fmt"
	"math"
	"slices"

	"stockdrop/solver/internal/check"
	"stockdrop/solver/internal/demand"
	"stockdrop/solver/internal/finding"
	"stockdrop/solver/internal/problem"
	"stockdrop/solver/internal/replenish"
	"stockdrop/solver/internal/review"
	"stockdrop/solver/internal/timeline"
	"stockdrop/solver/plan"
)

// explainEnding warns of the inputs that the ending overrules.
func (p *prepared) explainEnding() {
	given := p.given
	askedToContinue := given.AfterLast == plan.Continues || given.AfterLast == "" && given.Periods == 0
	if field := timeline.FreeToHold(given); field != "" && p.Model.Honours(plan.FieldAfterLast) && askedToContinue && !p.extent.SoldOut {
		p.warn(field, 0, plan.Say("free-to-hold", "%s is 0, so stock costs nothing to hold and no order is too large. The plan buys for the periods shown, and for none after them.", field),
			fmt.Sprintf("Give a %s above 0.", field))
	}
	for _, closing := range [...]plan.Field{plan.FieldSalvageValue, plan.FieldClosingBackorderCost} {
		if p.Continues() && check.Given(given, closing) && given.SellUntil == 0 {
			p.warn(closing, 0, plan.Say("closing-unused", "%s was not used, because the item continues after the last period.", closing),
				"Set After last period to ends, or clear it.")
		}
	}
}

// endOfSales returns the time of the last sale in a plan that ends. An order that is booked may follow Sell until.
func (p *prepared) endOfSales() float64 {
	if !p.extent.SoldOut {
		return float64(p.Periods)
	}
	end := p.time.PlaceDay(p.given.SellUntil + 1)
	for _, order := range slices.Concat(p.given.CustomerOrders, p.given.ExtraOrders) {
		end = max(end, min(p.time.Place(order.Due)+2*problem.Hair, float64(p.Periods)))
	}
	return end
}

// stopAtSellUntil forbids the orders that would arrive after the last sale, unless more is promised than there is stock for.
func (p *prepared) stopAtSellUntil() {
	end, promised := p.endOfSales(), problem.Sum(p.Certain, 0, math.Inf(1))-problem.Sum(p.Unsold, 0, math.Inf(1))
	if promised > p.OnHand+problem.Sum(p.Deliveries(), 0, math.Inf(1)) {
		return
	}
	for t, choice := range p.Reviews {
		if choice != plan.Free || p.Arrival(t) < end-problem.Hair {
			continue
		}
		p.Reviews[t] = plan.Forbidden
		if t == 0 && !p.FixedOrder.Set {
			p.notes = append(p.notes, "An order would arrive after Sell until, so none is placed.")
		}
	}
}

// warnOfLateBookings warns of the customers' orders that a plan which ends does not reach.
func (p *prepared) warnOfLateBookings() {
	late := 0.0
	for _, order := range p.given.CustomerOrders {
		if p.time.Place(order.Due) >= float64(p.Periods) {
			late += order.Quantity
		}
	}
	if late == 0 {
		return
	}
	fix := "Plan for more Periods to count them."
	if p.extent.SoldOut {
		fix = "To buy for them, move Sell until to the day of the last. If they will not be served, cancel them."
	}
	p.warn(plan.FieldCustomerOrders, 0,
		plan.Say("booked-after-the-end", "The %s that customers have ordered for after the last period were left out.", finding.Number(late)), fix)
}

// warnOfFarEnd warns if Order now outlasts a Sell until that was too far off to plan for.
func (s projection) warnOfFarEnd(r *plan.Result) {
	if s.given.SellUntil == 0 || s.extent.SoldOut || !s.Continues() {
		return
	}
	sold := s.expected.Over(0, s.time.PlaceDay(s.given.SellUntil+1))
	if r.OrderNow == 0 || r.StockNow+r.OrderNow <= sold {
		r.Notes = append(r.Notes, "Sell until is too far off to change the plan yet.")
		return
	}
	r.Findings = append(r.Findings, finding.Warn(plan.FieldSellUntil, 0,
		plan.Say("outlasts-the-end", "Order now brings the stock to %s, and only about %s will sell by Sell until, which is too far off to plan for.",
			finding.Number(r.StockNow+r.OrderNow), rough(sold)),
		"Order less, or give an Order every, so that the plan has fewer periods and reaches that day."))
}

// warnOfAssumedEnd warns if an end that nobody asked for moves Order now by a fifth or more.
func (p *prepared) warnOfAssumedEnd(ctx context.Context, r *plan.Result) {
	if !p.extent.Assumed || p.FixedOrder.Set || p.Reviews[0] == plan.Forbidden || p.canWait(ctx, r) {
		return
	}
	it := *p.given
	it.AfterLast, it.Sensitivity, it.BacktestPeriods = plan.Continues, false, 0
	it.CurrentReorderPoint, it.CurrentOrderUpTo = plan.Maybe{}, plan.Maybe{}
	it.WorkLimit = p.WorkLimit / 100 // a good schedule tells as much as a proved one
	if !mayMove(ctx, &it, p.Prices, r) {
		return
	}
	other, _ := solveUnder(ctx, &it, p.Prices)
	if moved := math.Abs(other.OrderNow - r.OrderNow); other.Status == plan.Failed || moved == 0 || moved < r.OrderNow/5 {
		return
	}
	r.Findings = append(r.Findings, finding.Warn(plan.FieldAfterLast, 0,
		plan.Say("end-assumed", "The plan takes it that nothing is sold after period %d, and orders %s now. If the item goes on being sold, %s is right.",
			plan.PeriodNumber(p.Periods), finding.Number(r.OrderNow), finding.Number(other.OrderNow)),
		"Set After last period to continues, or to ends to keep this plan."))
}

// canWait reports whether an item orders nothing now, whatever follows its last period. That is so if any order could as
// well be placed a period later, and even one free of Order cost would not pay in the one period that it comes sooner.
func (p *prepared) canWait(ctx context.Context, r *plan.Result) bool {
	n := demand.LeadReach(&p.Problem) + 1
	limited := len(p.PriceBreaks) > 0 || p.MaximumOrder.Set || p.StockLimit.Set || p.ShelfLife > 0
	lostInTransit := n > 1 && (p.Unmet == plan.Lost || p.BackorderShare.Value < 1)
	if r.OrderNow > 0 || p.Model != plan.Robust || p.Periods <= n || limited || lostInTransit || len(p.Midway) > 0 ||
		p.Reviews[1] == plan.Forbidden || p.OrderCost[1] > p.OrderCost[0] || p.UnitCost[1] > p.UnitCost[0] {
		return false
	}
	it := p.Problem
	it.Prices.Order = nil
	it.Periods, it.Arriving, it.OrderCost, it.DiscountFactor = n, it.Arriving[:n], make(plan.Series, n), plan.Some(1)
	it.SalvageValue, it.ClosingBackorderCost = plan.Some(it.UnitCost[0]), plan.Some(it.UnitCost[0])
	_, most, err := replenish.RoughOrder(ctx, &it, r.Used.ShortageCost.Value, replenish.EveryPeriod)
	return err == nil && most == 0
}

// mayMove reports whether a rough plan for an item leaves it open that its Order now is a fifth away from a result's.
// It can miss where two orders all but tie, and then the warning would be worth little.
func mayMove(ctx context.Context, it *plan.Item, prices problem.Prices, r *plan.Result) bool {
	p, _ := readyUnder(it, prices)
	if p == nil {
		return false
	}
	schedule := replenish.EveryPeriod
	if p.Model == plan.Review {
		schedule = review.Search
	}
	least, most, err := replenish.RoughOrder(ctx, &p.Problem, r.Used.ShortageCost.Value, schedule)
	moved := max(r.OrderNow-least, most-r.OrderNow)
	if p.FillRateTarget.Set { // which may imply another shortage cost
		moved *= 2
	}
	return err != nil || moved > 0 && moved >= r.OrderNow/5
}
