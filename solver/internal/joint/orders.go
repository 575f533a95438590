package joint

import (
	"context"
	"slices"

	"stockdrop/solver/internal/finding"
	"stockdrop/solver/internal/knapsack"
	"stockdrop/solver/plan"
)

const (
	mostRounds  = 4   // of choosing the suppliers' orders
	moreOfLimit = 1.1 // the larger budget whose worth is reported
)

// firstOrder is what was decided of an item's order now.
type firstOrder struct {
	chosen   bool // by the knapsack, so the item's plan must start with it
	quantity float64
	alone    float64 // but for a budget or a minimum
	own      float64 // but for those and the supplier's order cost
	why      plan.Reason
	fixed    bool // the item's model has no other order to offer
}

// basket is the menus of one supplier, or of all items whose supplier has no terms, and the choices made of them.
type basket struct {
	supplier *supplier // nil for the latter
	menus    []menu
	problem  knapsack.Supplier
	free     knapsack.Choice // with neither minimum nor budget
	wanted   knapsack.Choice // with no budget
}

// chooseOrders settles the orders placed now, for the items that a budget or a supplier's terms bear on.
func (c *coordinator) chooseOrders(ctx context.Context) error {
	baskets, err := c.supplierBaskets(ctx)
	if err != nil {
		return err
	}
	slices.SortStableFunc(baskets, func(a, b *basket) int { return a.supplier.members[0].rank.compare(b.supplier.members[0].rank) })
	if c.Terms.Budget.Set {
		var others []*member
		for _, m := range c.ranked {
			if (m.bought || m.isMine) && m.supplier == nil {
				others = append(others, m)
			}
		}
		b, err := c.fill(ctx, nil, others)
		if err != nil {
			return err
		}
		baskets = append(baskets, b)
	}
	if err := c.letMineStand(ctx, baskets); err != nil {
		return err
	}
	for _, b := range baskets[:len(c.suppliers)] {
		if err := c.bound(ctx, b); err != nil {
			return err
		}
	}
	picks := make([][]int, len(baskets))
	for k, b := range baskets {
		picks[k] = b.wanted.Picks[0]
	}
	if c.Terms.Budget.Set {
		picks = c.fitBudget(baskets, picks)
	}
	for k, b := range baskets {
		c.settle(b, picks[k])
	}
	return ctx.Err()
}

// supplierBaskets chooses each supplier's order. Where waiting then costs a pool its target, it raises the price and chooses again.
func (c *coordinator) supplierBaskets(ctx context.Context) (baskets []*basket, err error) {
	baskets = make([]*basket, len(c.suppliers))
	for round := 1; ; round++ {
		for k, s := range c.suppliers {
			if baskets[k], err = c.fill(ctx, s, s.members); err != nil {
				return nil, err
			}
		}
		if round == mostRounds || len(c.pools) == 0 {
			return baskets, nil
		}
		if raised, err := c.makeUpFor(ctx, baskets, round); err != nil || !raised {
			return baskets, err
		}
	}
}

// fill lists the orders that some items could place, and chooses among them as if there were no budget.
func (c *coordinator) fill(ctx context.Context, s *supplier, members []*member) (*basket, error) {
	b := &basket{supplier: s, menus: make([]menu, len(members))}
	err := forEach(ctx, members, func(k int, m *member) {
		if x := c.open(ctx, draw{m, 1}); x != nil {
			b.menus[k] = c.menuOf(ctx, x, x.options(x.price()))
		}
		if b.menus[k].options == nil {
			b.menus[k] = c.asItStands(ctx, m)
		}
	})
	for k, m := range members {
		if m.fault != nil {
			b.menus[k] = only(m, plan.Result{})
		}
	}
	if err == nil {
		b.choose()
	}
	return b, err
}

// bound works out what no plan for a basket's supplier can beat.
func (c *coordinator) bound(ctx context.Context, b *basket) error {
	s := b.supplier
	s.MinimumCost, s.bound = max(0, b.wanted.Cost-b.free.Cost), b.wanted.Bound
	if s.shares == nil {
		return nil
	}
	loose := basket{supplier: s, menus: make([]menu, len(s.members))}
	err := forEach(ctx, s.members, func(k int, m *member) {
		if x := c.open(ctx, draw{m, 1}); x != nil {
			loose.menus[k] = c.menuOf(ctx, x, x.relaxed(s.shares[m.index]))
		}
	})
	loose.choose()
	s.bound = loose.wanted.Bound
	return err
}

func (b *basket) choose() {
	b.problem = problemOf(b.supplier, b.menus)
	unbound := b.problem
	unbound.Minimum = 0
	b.free, b.wanted = knapsack.Alone(unbound), knapsack.Alone(b.problem)
	b.wanted.Bound = max(b.free.Bound, boundOf(b.wanted, b))
}

// boundOf returns a bound on the cost of a choice that also holds for the orders that were left off the menus.
func boundOf(c knapsack.Choice, baskets ...*basket) float64 {
	sag, thinned := 0.0, false
	for _, b := range baskets {
		for _, m := range b.menus {
			sag, thinned = sag+m.sag, thinned || m.thinned
		}
	}
	if thinned {
		return c.Relaxed - sag
	}
	return c.Bound
}

func problemOf(s *supplier, menus []menu) (problem knapsack.Supplier) {
	if s != nil {
		problem.OrderCost, problem.Minimum = s.OrderCost-s.sunk(), s.MinimumValue
	}
	for _, m := range menus {
		if m.options == nil {
			m = menu{quantities: []float64{0}, options: knapsack.Menu{{}}}
		}
		problem.Menus, problem.Committed = append(problem.Menus, m.options), problem.Committed || m.quantities[0] > 0
	}
	return problem
}

// fitBudget returns the picks that keep the budget, given those that are wanted.
func (c *coordinator) fitBudget(baskets []*basket, wanted [][]int) [][]int {
	limit := c.Terms.Budget.Value
	out := &plan.BudgetOutcome{Limit: limit}
	c.totals.Budget = out
	var problems []knapsack.Supplier
	var unlimited knapsack.Choice
	for _, b := range baskets {
		problems = append(problems, b.problem)
		unlimited.Spend, unlimited.Cost, unlimited.Bound = unlimited.Spend+b.wanted.Spend, unlimited.Cost+b.wanted.Cost, unlimited.Bound+b.wanted.Bound
		if s := b.supplier; s != nil && s.MinimumValue > limit && b.free.Spend > 0 {
			c.warn(subject{field: plan.FieldMinimumOrderValue, also: plan.FieldBudget, supplier: s.Name},
				plan.Say("minimum-above-budget", "The Minimum order value of %q, %s, is above the whole Budget of %s, so no order can meet both.", s.Name, finding.Number(s.MinimumValue), finding.Number(limit)),
				"Raise the Budget, or agree a smaller order with this supplier.")
		}
	}
	out.Wanted, out.Gap = unlimited.Spend, plan.Some(unlimited.Cost-unlimited.Bound)
	if !above(unlimited.Spend, limit) {
		return wanted
	}
	within, more := knapsack.Within(problems, limit), unlimited
	if above(unlimited.Spend, moreOfLimit*limit) {
		more = knapsack.Within(problems, moreOfLimit*limit)
	}
	if above(within.Spend, limit) {
		c.warn(subject{field: plan.FieldBudget},
			plan.Say("budget-not-kept", "The Budget of %s cannot be kept: orders that cannot be cut, which are My quantity and those of lot-sizing and mean-variance items, come to %s.", finding.Number(limit), finding.Number(within.Spend)),
			"Raise the Budget, lower My quantity, or plan those items with the robust model.")
	}
	out.CutsCost, out.Gap = max(0, within.Cost-unlimited.Cost), plan.Some(within.Cost-max(unlimited.Bound, boundOf(within, baskets...)))
	if more.Cost < within.Cost {
		out.MoreSpends, out.MoreSaves = more.Spend-within.Spend, min(out.CutsCost, within.Cost-more.Cost)
	}
	return within.Picks
}

// above reports whether a sum of money passes a limit by more than rounding.
func above(sum, limit float64) bool { return sum > limit+1e-9+1e-10*limit }

// settle records each item's order and its reason.
func (c *coordinator) settle(b *basket, picks []int) {
	orders := func(picks []int) bool { return b.problem.Committed || slices.Max(append([]int{0}, picks...)) > 0 }
	free, wanted := b.free.Picks[0], b.wanted.Picks[0]
	waits := orders(free) && !orders(wanted)
	if b.supplier != nil {
		b.supplier.Waits = waits
	}
	for k, m := range b.menus {
		o := &m.order
		o.chosen, o.quantity, o.alone, o.own = !o.fixed, m.quantities[picks[k]], m.quantities[free[k]], m.own
		switch {
		case picks[k] < wanted[k] && picks[k] < free[k]:
			o.why = plan.Cut
			c.totals.Budget.ItemsCut++
		case picks[k] < free[k] && waits:
			o.why = plan.Waiting
		case o.quantity == 0 && o.own > 0 && !orders(free):
			o.why, o.alone = plan.Waiting, o.own
		case picks[k] > free[k] && b.problem.Minimum > 0:
			o.why = plan.TopUp
		}
	}
}
