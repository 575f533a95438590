// Package solver plans the stock of one item with one of four published models.
//
// [Solve] is a pure function from a [plan.Item] to a [plan.Result]. It reads no file and no clock, and the same
// item always gives the same result, so items may be solved side by side or handed to a work queue.
package solver

import (
	"cmp"
	"context"
	"errors"
	"slices"

	"stockdrop/solver/internal/check"
	"stockdrop/solver/internal/finding"
	"stockdrop/solver/internal/lots"
	"stockdrop/solver/internal/meanvar"
	"stockdrop/solver/internal/problem"
	"stockdrop/solver/internal/review"
	"stockdrop/solver/internal/robust"
	"stockdrop/solver/plan"
)

// model is one way to plan a prepared item. Its error is a plan.Finding, or that of the context.
type model struct {
	solve func(context.Context, *problem.Problem) (plan.Result, error)
	scale func(plan.Cost) float64 // of which an optimal plan's Gap is a small share
}

var models = map[plan.Model]model{
	plan.Robust:       {robust.Solve, finding.Avoidable},
	plan.Review:       {review.Solve, finding.Avoidable},
	plan.LotSizing:    {lots.Solve, totalCost},
	plan.MeanVariance: {meanvar.Solve, totalCost},
}

func totalCost(c plan.Cost) float64 { return c.Total }

// Solve plans an item, which it does not change. Bad input, or the end of ctx, gives
// the status [plan.Failed] with findings that say why.
func Solve(ctx context.Context, item plan.Item) plan.Result {
	if len(item.Offers) == 0 {
		result, _ := solveUnder(ctx, &item, problem.Prices{})
		return result
	}
	chosen := choose(ctx, &item, market{})
	result, _ := solveUnder(ctx, new(item.From(chosen.supplier)), problem.Prices{})
	chosen.tell(&result)
	return result
}

// solveUnder is Solve for an item of a catalogue. It also returns the problem that it solved, if it came that far.
func solveUnder(ctx context.Context, item *plan.Item, prices problem.Prices) (result plan.Result, solved *problem.Problem) {
	defer survive(item, &result)
	p, findings := readyUnder(item, prices)
	if p == nil {
		return failed(item, findings, nil), nil
	}
	return p.solve(ctx), &p.Problem
}

// readyUnder checks and prepares an item, and lays prices on it. It returns nil, and the reasons, for one that cannot be planned.
func readyUnder(item *plan.Item, prices problem.Prices) (*prepared, []plan.Finding) {
	given := *item
	given.Model = cmp.Or(given.Model, plan.Robust)
	if given.Discontinued || given.ReplacedBy != "" {
		retire(&given)
		given.KeepAtLeast = 0
	}
	notes := onlyToOrder(&given)
	if len(given.ShortageCost) == 0 && (prices.Shortage.Set || prices.Target.Set) { // it needs none of its own
		given.ShortageCost = plan.Series{0}
	}
	if faults := check.Item(&given); len(faults) > 0 {
		return nil, faults
	}
	notes = append(notes, withoutUnusable(&given)...)
	p, err := prepare(&given)
	if err != nil {
		return nil, failed(item, p.findings, err).Findings
	}
	p.KeepAtLeast, p.notes = given.KeepAtLeast, append(notes, p.notes...)
	p.setLowestFillRate()
	p.Problem = *p.Under(prices)
	return p, nil
}

// solve is the second half of Solve.
func (p *prepared) solve(ctx context.Context) plan.Result {
	result, err := models[p.Model].solve(ctx, &p.Problem)
	if err == nil {
		err = finish(&result, p)
	}
	if err == nil {
		p.warnOfAssumedEnd(ctx, &result)
		err = p.addBacktest(ctx, &result)
	}
	if err != nil {
		return failed(p.given, slices.Clone(p.findings), err)
	}
	return result
}

// survive, when deferred, turns a panic into a failed result: one bad item never stops the rest.
func survive(it *plan.Item, result *plan.Result) {
	if fault := recover(); fault != nil {
		*result = failed(it, nil, finding.Fault(fault))
	}
}

func failed(it *plan.Item, findings []plan.Finding, err error) plan.Result {
	if fault, ok := errors.AsType[plan.Finding](err); ok {
		findings = append(findings, fault)
	} else if err != nil {
		findings = append(findings, finding.Fail("", 0, plan.Say("stopped", "The work on this item was stopped (%v).", err), "Solve it again."))
	}
	return plan.Result{Item: it.Name, Site: it.Site, Model: cmp.Or(it.Model, plan.Robust), Status: plan.Failed, Findings: findings}
}
