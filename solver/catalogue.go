package solver

import (
	"context"

	"stockdrop/solver/internal/joint"
	"stockdrop/solver/internal/problem"
	"stockdrop/solver/plan"
)

// Catalogue is a set of items that are planned together.
type Catalogue struct {
	Len int
	// Item returns item i, or false if it cannot be planned. It is called from several goroutines,
	// more than once for each item, and must always give the same answer.
	Item  func(i int) (plan.Item, bool)
	Terms plan.Terms
}

// SolveAll learns what the items of a catalogue share, chooses their suppliers, settles what they compete for, and solves each one, on all cores.
// It calls each for every item, in order and on the caller's goroutine. An item that cannot be planned has a result with
// only the status [plan.Failed]. The error is that of ctx. The answers do not depend on the number of cores.
func SolveAll(ctx context.Context, c Catalogue, each func(i int, r plan.Result)) (plan.Totals, error) {
	c, err := learn(ctx, c)
	if err != nil {
		return plan.Totals{}, err
	}
	c, tell := withSuppliers(ctx, c)
	return joint.Solve(ctx, joint.Catalogue{Len: c.Len, Item: c.Item, Terms: c.Terms, Prepare: problemOf, Solve: solveBeside}, func(i int, r plan.Result) {
		tell(i, &r)
		each(i, r)
	})
}

// problemOf returns an item as the models take it, or nil if it cannot be planned.
func problemOf(item *plan.Item, prices problem.Prices) *problem.Problem {
	p, _ := readyUnder(item, prices)
	if p == nil {
		return nil
	}
	return &p.Problem
}
