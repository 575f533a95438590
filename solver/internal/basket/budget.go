package basket

import (
	"stockdrop/solver/internal/knapsack"
	"stockdrop/solver/plan"
)

// moreOfLimit is the larger budget whose worth is reported.
const moreOfLimit = 1.1

// Choice is an order for every item of some baskets.
type Choice struct {
	baskets []*Basket
	budget  plan.Maybe
	chosen  knapsack.Choice
	wanted  knapsack.Choice // with no budget
}

// Choose returns the best orders within any budget. If none keep it, they are those that spend least.
func Choose(baskets []*Basket, budget plan.Maybe) Choice {
	c := Choice{baskets: baskets, budget: budget}
	for _, b := range baskets {
		c.wanted.Picks, c.wanted.Sums = append(c.wanted.Picks, b.wanted.Picks[0]), c.wanted.Sums.Plus(1, b.wanted.Sums)
		c.wanted.Cost, c.wanted.Bound = c.wanted.Cost+b.wanted.Cost, c.wanted.Bound+b.wanted.Bound
	}
	c.chosen = c.wanted
	if c.budget.Set && Above(c.wanted.Sums[knapsack.Spend], budget.Value) {
		c.chosen = c.within(budget.Value)
	}
	return c
}

func (c Choice) within(budget float64) knapsack.Choice {
	var problems []knapsack.Supplier
	for _, b := range c.baskets {
		problems = append(problems, b.problem)
	}
	return knapsack.Within(problems, budget)
}

// Cost returns that of all the items' plans, and of the suppliers' orders now.
func (c Choice) Cost() float64 { return c.chosen.Cost }

// Order returns the quantity of one item, and the cost of its plan.
func (c Choice) Order(basket, item int) (quantity, cost float64) {
	m, pick := c.baskets[basket].Menus[item], c.chosen.Picks[basket][item]
	return m.quantities[pick], m.options[pick].Cost
}

// Budget returns what came of the budget, but for the count of the items cut. Of its Proof, only the Gap is set.
func (c Choice) Budget() *plan.BudgetOutcome {
	out := &plan.BudgetOutcome{Limit: c.budget.Value, Wanted: c.wanted.Sums[knapsack.Spend], Spent: c.chosen.Sums[knapsack.Spend]}
	out.Gap = plan.Some(c.wanted.Cost - c.wanted.Bound)
	if !Above(out.Wanted, out.Limit) {
		return out
	}
	out.CutsCost, out.Gap = max(0, c.chosen.Cost-c.wanted.Cost), plan.Some(c.chosen.Cost-max(c.wanted.Bound, boundOf(c.chosen, c.baskets...)))
	more := c.wanted
	if Above(out.Wanted, moreOfLimit*out.Limit) {
		more = c.within(moreOfLimit * out.Limit)
	}
	if more.Cost < c.chosen.Cost {
		out.MoreSpends, out.MoreSaves = more.Sums[knapsack.Spend]-out.Spent, min(out.CutsCost, c.chosen.Cost-more.Cost)
	}
	return out
}

// Above reports whether a sum passes a limit by more than rounding.
func Above(sum, limit float64) bool { return sum > limit+1e-9+1e-10*limit }
