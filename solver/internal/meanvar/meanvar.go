// Package meanvar plans a selling season for the highest mean of total profit less a risk aversion times its
// variance. Unmet demand is lost and orders arrive at once.
//
// The model is that of Choi, Chiu and Fu (2011). It departs from their method in three ways:
//
//   - Their base-stock level depends on the profit made so far, so the plan is a look-up table.
//   - They solve one dynamic program for each trial value of a parameter and take the nearest fixed point, which
//     is only necessary for an optimum. Here one program gives the least E[(Z-g)²] for every target g, and the
//     optimum for any aversion δ is the largest g - 1/(4δ) - δ·E[(Z-g)²].
//   - Any aversion is solved, also those for which they prove nothing. The plan may then throw profit away.
//
// Package season puts the item on a grid, package bound solves the program, and package table fits a short table to it
// and costs that table. Gap is the bound less that cost. This package refines the grids until the Gap is small,
// and writes the result. docs/mean-variance.md has the proofs.
package meanvar

import (
	"context"
	"slices"

	"stockdrop/solver/internal/demand"
	"stockdrop/solver/internal/finding"
	"stockdrop/solver/internal/meanvar/season"
	"stockdrop/solver/internal/meanvar/table"
	"stockdrop/solver/internal/problem"
	"stockdrop/solver/plan"
)

// Solve plans a prepared item. The error is a plan.Finding, or that of ctx.
func Solve(ctx context.Context, it *problem.Problem) (plan.Result, error) {
	s := season.LayOut(it)
	if reach := demand.Reach(it); reach > 0 && s.Step > max(reach, demand.Step(it)) {
		return plan.Result{}, finding.Fail("", 0, plan.Say("season-too-large", "This item is too large for the mean-variance model: its stock could range far beyond the demand of a period."), smallerFix)
	}
	w := workspaces.Get().(*workspace)
	defer workspaces.Put(w)
	p, err := newPlanner(ctx, s, thorough, w)
	if err == nil {
		err = p.solveFirst(ctx, it.RiskAversion.Value, 0)
	}
	if err != nil {
		return plan.Result{}, err
	}
	aversions, tables, err := p.frontier(ctx)
	if err != nil {
		return plan.Result{}, err
	}
	chosen, fixed, err := p.choose(ctx, tables)
	if err != nil {
		return plan.Result{}, err
	}

	r := result(s, chosen, fixed)
	r.Findings, r.Notes, r.Sensitivity = warnings(s, chosen), p.notes(chosen, fixed), p.frontierRows(aversions, tables, chosen)
	if current, ok := currentRule(s); ok {
		o, err := p.Follow(ctx, s, current, table.NoTotal, table.Exact)
		if err != nil {
			return plan.Result{}, err
		}
		r.Alternatives = append(r.Alternatives, alternative(plan.CurrentRule, o, chosen.aversion))
	}
	if it.Sensitivity {
		rows, err := p.sensitivity(ctx, chosen)
		if err != nil {
			return plan.Result{}, err
		}
		r.Sensitivity = slices.Concat(rows, r.Sensitivity)
	}
	return r, nil
}

// choose answers the item's question, and finds the best fixed levels at the same aversion.
// The tables of the frontier compete too, and fixed levels win a tie because they are simpler.
func (p *planner) choose(ctx context.Context, frontier []*table.Outcome) (chosen answer, fixed *table.Outcome, err error) {
	it := p.season.Item
	if givesUpProfit(it) {
		chosen, err = p.givingUp(ctx, it.ProfitToGiveUp.Value, frontier)
	} else {
		chosen, err = p.forAversion(ctx, it.RiskAversion.Value)
	}
	if err != nil {
		return chosen, nil, err
	}
	if fixed, err = p.bestFixed(ctx, chosen); err != nil {
		return chosen, nil, err
	}
	if !givesUpProfit(it) {
		if rough := bestOf(frontier, chosen.aversion); rough.Value(chosen.aversion) > chosen.value()+p.trifle() {
			chosen.Outcome = rough
		}
		chosen.Outcome = bestOf([]*table.Outcome{fixed, chosen.Outcome}, chosen.aversion)
	}
	if chosen.Unit == table.NoTotal || slices.Contains(frontier, chosen.Outcome) {
		chosen.Outcome, err = p.costExactly(ctx, chosen.Outcome)
	}
	return chosen, fixed, err
}
