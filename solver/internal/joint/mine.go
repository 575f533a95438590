package joint

import (
	"context"
	"slices"

	"stockdrop/solver/internal/knapsack"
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

// letMineStand notes what the baskets would order of the items that have an order of the buyer's,
// and then leaves each of those that order alone.
func (c *coordinator) letMineStand(ctx context.Context, baskets []*basket) error {
	c.mineStands = true
	if !slices.ContainsFunc(c.members, func(m *member) bool { return m.isMine }) {
		return nil
	}
	picks, before := c.cheapest(baskets)
	for k, b := range baskets {
		var mine []*member
		var places []int
		for i, m := range b.menus {
			if m.isMine {
				m.suggested, mine, places = plan.Some(m.quantities[picks[k][i]]), append(mine, m.member), append(places, i)
				before -= m.options[picks[k][i]].Cost
			}
		}
		if mine == nil {
			continue
		}
		settled, err := c.fill(ctx, nil, mine)
		if err != nil {
			return err
		}
		for n, i := range places {
			b.menus[i] = settled.menus[n]
			before += b.menus[i].options[0].Cost
		}
		b.choose()
	}
	_, after := c.cheapest(baskets)
	c.totals.ChangesCostOthers = after - before
	return nil
}

// cheapest returns the best picks of some baskets within any budget, and their cost.
func (c *coordinator) cheapest(baskets []*basket) (picks [][]int, cost float64) {
	var problems []knapsack.Supplier
	spend := 0.0
	for _, b := range baskets {
		problems, picks = append(problems, b.problem), append(picks, b.wanted.Picks[0])
		spend, cost = spend+b.wanted.Spend, cost+b.wanted.Cost
	}
	if !c.Terms.Budget.Set || !above(spend, c.Terms.Budget.Value) {
		return picks, cost
	}
	within := knapsack.Within(problems, c.Terms.Budget.Value)
	return within.Picks, within.Cost
}
