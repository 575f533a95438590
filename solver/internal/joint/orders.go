package joint

import (
	"context"
	"slices"

	"stockdrop/solver/internal/basket"
	"stockdrop/solver/internal/finding"
	"stockdrop/solver/plan"
)

// mostRounds bounds how often the suppliers' orders are chosen.
const mostRounds = 4

// firstOrder is what was decided of an item's order now.
type firstOrder struct {
	basket.Line
	chosen bool // from a menu, so the item's plan must start with it
	fixed  bool // the item's model has no other order to offer
}

// purchase is a basket, and whose it is.
type purchase struct {
	*basket.Basket
	supplier *supplier // nil for the items whose supplier has no terms
	members  []*member
}

func (s *supplier) basketOf(menus []basket.Menu) *basket.Basket {
	if s == nil {
		return basket.New(plan.SupplierTerms{}, 0, menus)
	}
	return basket.New(s.SupplierTerms, s.sunk(), menus)
}

// chooseOrders settles the orders placed now, for the items that a budget or a supplier's terms bear on.
func (c *coordinator) chooseOrders(ctx context.Context) error {
	purchases, err := c.supplierPurchases(ctx)
	if err != nil {
		return err
	}
	slices.SortStableFunc(purchases, func(a, b *purchase) int { return a.members[0].rank.Compare(b.members[0].rank) })
	if c.Terms.Budget.Set {
		others := slices.DeleteFunc(slices.Clone(c.ranked), func(m *member) bool { return !m.bought && !m.isMine || m.supplier != nil })
		p, err := c.fill(ctx, nil, others)
		if err != nil {
			return err
		}
		purchases = append(purchases, p)
	}
	choice, err := c.letMineStand(ctx, purchases)
	if err != nil {
		return err
	}
	if c.Terms.Budget.Set {
		c.totals.Budget = choice.Budget()
		c.warnOfBudget(purchases[:len(c.suppliers)])
	}
	for k, p := range purchases {
		lines, outcome := choice.Settle(k)
		for i, m := range p.members {
			m.order.Line, m.order.chosen = lines[i], !m.order.fixed
			if m.order.MovedBy == plan.FieldBudget {
				c.totals.Budget.ItemsCut++
			}
		}
		if s := p.supplier; s != nil {
			s.SupplierOutcome, s.gapNow, s.overloaded = outcome, p.Gap(), p.LoadBarsMinimum()
			if err := c.bound(ctx, p); err != nil {
				return err
			}
		}
	}
	return ctx.Err()
}

func (c *coordinator) choose(purchases []*purchase) basket.Choice {
	baskets := make([]*basket.Basket, len(purchases))
	for k, p := range purchases {
		baskets[k] = p.Basket
	}
	return basket.Choose(baskets, c.Terms.Budget)
}

// supplierPurchases chooses each supplier's order. Where waiting then costs a pool its target, it raises the price and chooses again.
func (c *coordinator) supplierPurchases(ctx context.Context) (purchases []*purchase, err error) {
	purchases = make([]*purchase, len(c.suppliers))
	for round := 1; ; round++ {
		for k, s := range c.suppliers {
			if purchases[k], err = c.fill(ctx, s, s.members); err != nil {
				return nil, err
			}
		}
		if round == mostRounds || len(c.pools) == 0 {
			return purchases, nil
		}
		if raised, err := c.makeUpFor(ctx, purchases, round); err != nil || !raised {
			return purchases, err
		}
	}
}

// fill lists the orders that some items could place, and chooses among them as if there were no budget.
func (c *coordinator) fill(ctx context.Context, s *supplier, members []*member) (*purchase, error) {
	menus := make([]basket.Menu, len(members))
	err := forEach(ctx, members, func(k int, m *member) {
		if x := c.open(ctx, draw{m, 1}); x != nil {
			menus[k] = c.menuOf(ctx, x, x.options(x.price()))
		}
		if menus[k].IsEmpty() {
			menus[k] = c.asItStands(ctx, m)
		}
	})
	if err != nil {
		return nil, err
	}
	for k, m := range members {
		if m.fault != nil {
			menus[k] = m.only(plan.Result{})
		}
	}
	return &purchase{s.basketOf(menus), s, members}, nil
}

// bound works out what no plan for a supplier can beat.
func (c *coordinator) bound(ctx context.Context, p *purchase) error {
	s := p.supplier
	s.bound = p.Bound()
	if s.shares == nil {
		return nil
	}
	loose := make([]basket.Menu, len(s.members))
	err := forEach(ctx, s.members, func(k int, m *member) {
		if x := c.open(ctx, draw{m, 1}); x != nil {
			loose[k] = c.menuOf(ctx, x, x.relaxed(s.shares[m.index]))
		}
	})
	s.bound = s.basketOf(loose).Bound()
	return err
}

// warnOfBudget names what cannot be squared with the budget.
func (c *coordinator) warnOfBudget(ofSuppliers []*purchase) {
	b := c.totals.Budget
	for _, p := range ofSuppliers {
		if s := p.supplier; s.MinimumValue > b.Limit && p.Asks() {
			c.warn(subject{field: plan.FieldMinimumOrderValue, also: plan.FieldBudget, supplier: s.Name},
				plan.Say("minimum-above-budget", "The Minimum order value of %q, %s, is above the whole Budget of %s, so no order can meet both.", s.Name, finding.Number(s.MinimumValue), finding.Number(b.Limit)),
				"Raise the Budget, or agree a smaller order with this supplier.")
		}
	}
	if basket.Above(b.Spent, b.Limit) {
		c.warn(subject{field: plan.FieldBudget},
			plan.Say("budget-not-kept", "The Budget of %s cannot be kept: orders that cannot be cut, which are My quantity and those of lot-sizing and mean-variance items, come to %s.", finding.Number(b.Limit), finding.Number(b.Spent)),
			"Raise the Budget, lower My quantity, or plan those items with the robust model.")
	}
}
