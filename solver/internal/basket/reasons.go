package basket

import (
	"cmp"
	"math"

	"stockdrop/solver/internal/knapsack"
	"stockdrop/solver/plan"
)

// Line is an item's order, and the reason for it.
type Line struct {
	Quantity float64
	Alone    float64 // but for the limits
	Own      float64 // but for those and the supplier's order cost
	Why      plan.Reason
	MovedBy  plan.Field // the limit for which it was raised or cut
	TooLarge bool       // even its least order would break that limit
}

// Settle returns the lines of one basket, and what its supplier's terms did to them.
func (c Choice) Settle(basket int) ([]Line, plan.SupplierOutcome) {
	b, picks := c.baskets[basket], c.chosen.Picks[basket]
	free, wanted := b.free.Picks[0], b.wanted.Picks[0]
	out := plan.SupplierOutcome{SupplierTerms: b.terms, Waits: b.waits()}
	raisedFor := b.raisedFor(knapsack.Total(b.problem.Menus, picks).Sums)
	lines := make([]Line, len(picks))
	for k, m := range b.Menus {
		l := Line{Quantity: m.quantities[picks[k]], Alone: m.quantities[free[k]], Own: m.Own}
		noRoom := b.noRoom(k)
		switch {
		case picks[k] < free[k] && picks[k] < wanted[k]:
			l.Why, l.MovedBy = plan.Cut, plan.FieldBudget
		case picks[k] < free[k] && out.Waits:
			l.Why = plan.Waiting
		case picks[k] < free[k] && noRoom != nil:
			l.Why, l.MovedBy, l.TooLarge = plan.Cut, noRoom.Field, l.Quantity == 0 && !noRoom.Keeps(m.options[1].Sums)
			out.ItemsCut, out.CutBy = out.ItemsCut+1, cmp.Or(out.CutBy, noRoom.Field)
		case l.Quantity == 0 && l.Own > 0 && !b.Asks():
			l.Why, l.Alone = plan.Waiting, l.Own
		case picks[k] > free[k] && raisedFor != "":
			l.Why, l.MovedBy = plan.TopUp, raisedFor
		}
		lines[k] = l
	}
	// The limits' costs cannot be told apart, so all of it goes to the one that overrules the others.
	cost := max(0, b.wanted.Cost-b.free.Cost)
	switch {
	case out.ItemsCut > 0:
		out.CutsCost = cost
	case b.raisedFor(b.wanted.Sums) == plan.FieldFreeFreightFrom && raisedFor == plan.FieldFreeFreightFrom:
		out.FreeFreightCost = cost
	case b.raisedFor(b.wanted.Sums) == plan.FieldMinimumOrderValue:
		out.MinimumCost = cost
	}
	return lines, out
}

// waits reports whether it is the minimum that keeps the supplier from getting an order.
func (b *Basket) waits() bool {
	if !b.Asks() || b.orders(b.wanted.Picks[0]) || b.problem.Minimum == 0 {
		return false
	}
	without := b.problem
	without.Minimum = 0
	return b.problem.Load == nil || b.orders(knapsack.Alone(without).Picks[0])
}

// raisedFor returns the term that any top-up of an order is for.
func (b *Basket) raisedFor(order knapsack.Sums) plan.Field {
	switch {
	case b.problem.Earns(order) && b.problem.RebateFrom > b.problem.Minimum:
		return plan.FieldFreeFreightFrom
	case b.problem.Minimum > 0:
		return plan.FieldMinimumOrderValue
	}
	return ""
}

// noRoom returns the limit that keeps an item from its own order, or nil: the one that the wanted order would reach
// first on the way to it. It must be one that this order, or else all the items' own orders, would break.
func (b *Basket) noRoom(item int) (tightest *Load) {
	options, least := b.Menus[item].options, math.Inf(1)
	lacking := options[b.free.Picks[0][item]].Sums.Plus(-1, options[b.wanted.Picks[0][item]].Sums)
	for _, l := range Loads(b.terms) {
		if lacking[l.Of] <= 0 || l.Keeps(b.wanted.Sums.Plus(1, lacking)) && l.Keeps(b.free.Sums) {
			continue
		}
		room := (l.Amount - b.wanted.Sums[l.Of]) / lacking[l.Of]
		if room < least {
			tightest, least = &l, room
		}
	}
	return tightest
}
