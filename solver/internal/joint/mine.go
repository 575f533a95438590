package joint

import (
	"context"
	"slices"

	"stockdrop/solver/internal/basket"
	"stockdrop/solver/plan"
)

// item returns item i as the passes see it. A buyer's own order is left out until the prices and calendars are set,
// so that it moves no other item but through a budget or a supplier's terms.
func (c *coordinator) item(i int) (plan.Item, bool) {
	it, ok := c.given(i)
	if !c.mineStands {
		it.FixedOrder = plan.Maybe{}
	}
	return it, ok
}

// charged returns the cost of an order on the item's menu as its Objective has it: with the charge for the supplier's order cost.
func (m *member) charged(quantity, cost float64) float64 {
	if quantity > 0 && !m.order.fixed {
		return cost + m.charge
	}
	return cost
}

// letMineStand returns the choice of orders. It notes what would be ordered of the items that have an order of the buyer's,
// and then chooses again with each of those left that order alone.
func (c *coordinator) letMineStand(ctx context.Context, purchases []*purchase) (basket.Choice, error) {
	c.mineStands = true
	suggested := c.choose(purchases)
	if !slices.ContainsFunc(c.members, func(m *member) bool { return m.isMine }) {
		return suggested, nil
	}
	before := suggested.Cost()
	for k, p := range purchases {
		var mine []*member
		var places []int
		for i, m := range p.members {
			if m.isMine {
				quantity, cost := suggested.Order(k, i)
				m.suggested, mine, places, before = plan.Some(quantity), append(mine, m), append(places, i), before-m.charged(quantity, cost)
			}
		}
		if mine == nil {
			continue
		}
		settled, err := c.fill(ctx, nil, mine)
		if err != nil {
			return suggested, err
		}
		for n, i := range places {
			p.Menus[i] = settled.Menus[n]
			before += mine[n].charged(p.Menus[i].First())
		}
		p.Basket = p.supplier.basketOf(p.Menus)
	}
	choice := c.choose(purchases)
	c.totals.ChangesCostOthers = choice.Cost() - before
	return choice, nil
}
