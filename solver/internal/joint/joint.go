// Package joint coordinates the items of a catalogue by putting prices on what they share, and then solving each alone:
// a Lagrangian decomposition. docs/buying.md gives the methods in a planner's terms.
//
//   - A fill rate target becomes one shortage cost for the items that it covers (target.go).
//   - A supplier's order cost becomes a calendar of ordering periods for each rota of its items, and a charge on each
//     item's orders (supplier.go). The items' limits bound that calendar (limits.go).
//   - A budget and the suppliers' limits choose among the costs of every order that could be placed now (orders.go, and package basket).
//     A buyer's own orders are then put in, and the rest is chosen again (mine.go).
//
// All of that reaches an item as one [problem.Prices]. Items are read anew for each pass.
// Between passes only a few numbers an item are kept.
package joint

import (
	"context"
	"fmt"
	"slices"

	"stockdrop/solver/internal/finding"
	"stockdrop/solver/internal/parallel"
	"stockdrop/solver/internal/problem"
	"stockdrop/solver/plan"
)

// Catalogue is the items to coordinate, and the means to solve one. Its functions are called from several goroutines.
type Catalogue struct {
	Len   int
	Item  func(i int) (plan.Item, bool)
	Terms plan.Terms

	// Prepare returns an item as the models take it, or nil if it cannot be planned. Solve goes on to plan it.
	Prepare func(*plan.Item, problem.Prices) *problem.Problem
	Solve   func(context.Context, *plan.Item, problem.Prices) (plan.Result, *problem.Problem)
}

// coordinator holds what has been decided so far.
type coordinator struct {
	Catalogue
	members   []*member // in the order of the catalogue
	ranked    []*member // in an order that does not depend on that
	pools     []*pool
	suppliers []*supplier
	tally     tally
	unpooled  int // items that a target cannot cover, because of their model
	totals    plan.Totals

	given      func(i int) (plan.Item, bool) // the catalogue's own Item, which item stands in for
	mineStands bool
}

// Solve plans a catalogue, and hands each result to each, in order. The error is that of ctx.
func Solve(ctx context.Context, catalogue Catalogue, each func(i int, r plan.Result)) (plan.Totals, error) {
	c := &coordinator{Catalogue: catalogue, members: make([]*member, catalogue.Len)}
	c.given, c.Item = catalogue.Item, c.item
	for i := range c.members {
		c.members[i] = &member{index: i}
	}
	c.ranked = slices.Clone(c.members)
	c.checkTerms()
	if c.Terms.Budget.Set || len(c.pools)+len(c.suppliers) > 0 {
		for _, step := range []func(context.Context) error{c.enrol, c.setCalendars, c.setPrices, c.chooseOrders} {
			if err := step(ctx); err != nil {
				return plan.Totals{}, err
			}
		}
	}
	c.mineStands = true
	err := parallel.InOrder(ctx, c.Len, func(i int) answer { return c.answer(ctx, c.members[i]) }, func(i int, a answer) {
		c.record(c.members[i], &a)
		each(i, a.Result)
	})
	if err != nil {
		return plan.Totals{}, err
	}
	c.sumUp()
	c.totals.TradeOff, err = c.tradeOff(ctx)
	return c.totals, err
}

func (c *coordinator) note(format string, args ...any) {
	c.totals.Notes = append(c.totals.Notes, fmt.Sprintf(format, args...))
}

// subject is the term that a warning is about, whose it is, and any term that it conflicts with.
type subject struct {
	field, also     plan.Field
	supplier, group string
}

func (c *coordinator) warn(about subject, m plan.Message, fix string) {
	f := plan.SharedFinding{Finding: finding.Warn(about.field, 0, m, fix), Supplier: about.supplier, Group: about.group}
	f.Also = about.also
	c.totals.Findings = append(c.totals.Findings, f)
}

// proof returns the verdict on a gap, beside the cost that it is a part of. With a reason why, there is no proof.
func proof(gap, cost float64, why string) plan.Proof {
	if why != "" {
		return plan.Proof{Status: plan.Approximate, Why: why}
	}
	if gap < 1e-9*max(1, cost) {
		gap = 0
	}
	if finding.Optimal(gap, cost) {
		return plan.Proof{Status: plan.Optimal, Gap: plan.Some(gap)}
	}
	return plan.Proof{Status: plan.NearOptimal, Gap: plan.Some(gap)}
}

// items returns "1 item" or "2 items".
func items(n int) string {
	if n == 1 {
		return "1 item"
	}
	return fmt.Sprintf("%d items", n)
}
