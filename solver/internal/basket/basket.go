// Package basket chooses the orders that are placed now, from the known cost of every order that each item could place.
// It puts a supplier's terms and the budget to package knapsack as limits, and says which of them moved each line.
package basket

import (
	"slices"

	"stockdrop/solver/internal/knapsack"
	"stockdrop/solver/internal/replenish"
	"stockdrop/solver/plan"
)

// Basket is the menus of one supplier, or of all items whose supplier has no terms, and the choices made of them with no budget.
type Basket struct {
	Menus []Menu

	terms   plan.SupplierTerms
	problem knapsack.Supplier
	free    knapsack.Choice // with no limit, and no top-up for free freight
	wanted  knapsack.Choice
}

// New chooses among some menus. So much of the order cost is sunk: it is paid later if not now, so it is no reason to wait.
func New(terms plan.SupplierTerms, sunk float64, menus []Menu) *Basket {
	b := &Basket{Menus: menus, terms: terms, problem: knapsack.Supplier{OrderCost: terms.OrderCost - sunk, Minimum: terms.MinimumValue}}
	for _, m := range menus {
		if m.IsEmpty() {
			m = Only(replenish.FirstOrder{}, knapsack.Sums{})
		}
		b.problem.Menus, b.problem.Committed = append(b.problem.Menus, m.options), b.problem.Committed || m.quantities[0] > 0
	}
	for _, l := range Loads(terms) {
		b.problem.Load = append(b.problem.Load, l.Limit)
	}
	switch {
	case terms.FreeFreightFrom.Value > 0:
		b.problem.Rebate, b.problem.RebateFrom = terms.OrderCost, terms.FreeFreightFrom.Value
	case terms.FreeFreightFrom.Set:
		b.problem.OrderCost = -sunk
	}
	b.wanted = knapsack.Alone(b.problem)

	unbound, unearned := knapsack.Supplier{Menus: b.problem.Menus, OrderCost: b.problem.OrderCost, Committed: b.problem.Committed}, b.problem.Rebate
	if b.problem.Earns(b.wanted.Sums) {
		unbound.OrderCost, unearned = unbound.OrderCost-b.problem.Rebate, 0
	}
	b.free = knapsack.Alone(unbound)
	b.wanted.Bound = max(b.free.Bound-unearned, boundOf(b.wanted, b))
	return b
}

// Wanted returns what an item would order if there were no budget.
func (b *Basket) Wanted(item int) float64 { return b.Menus[item].quantities[b.wanted.Picks[0][item]] }

// Bound returns a cost that no order within the supplier's terms can beat.
func (b *Basket) Bound() float64 { return b.wanted.Bound }

// Gap returns how far the order that is wanted may be from that.
func (b *Basket) Gap() float64 { return max(0, b.wanted.Cost-b.wanted.Bound) }

// Asks reports whether anything would be ordered, but for the limits.
func (b *Basket) Asks() bool { return b.orders(b.free.Picks[0]) }

func (b *Basket) orders(picks []int) bool {
	return b.problem.Committed || slices.ContainsFunc(picks, func(k int) bool { return k > 0 })
}

// LoadBarsMinimum reports whether the supplier's minimum can be reached, but not within one load.
func (b *Basket) LoadBarsMinimum() bool {
	unloaded := b.problem
	unloaded.Load = nil
	return b.problem.Minimum > 0 && b.problem.Load != nil && !b.problem.Reaches() && unloaded.Reaches()
}

// boundOf returns a bound on the cost of a choice that also holds for the orders that were left off the menus.
func boundOf(c knapsack.Choice, baskets ...*Basket) float64 {
	sag, thinned := 0.0, false
	for _, b := range baskets {
		for _, m := range b.Menus {
			sag, thinned = sag+m.sag, thinned || m.thinned
		}
	}
	if thinned {
		return c.Relaxed - sag
	}
	return c.Bound
}
