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
// The parts, in the order that they run: a season is the item on a grid; a program bounds what any plan can
// reach; a draft turns it into a short table; a walker costs that table exactly. Gap is the bound less that cost.
// The planner drives them. docs/mean-variance.md has the proofs.
package meanvar

import (
	"context"
	"slices"

	"stockdrop/solver/internal/demand"
	"stockdrop/solver/internal/finding"
	"stockdrop/solver/plan"
)

// Ignored lists the inputs that this model cannot honour.
var Ignored = []plan.Field{
	plan.FieldOrderCost, plan.FieldReviewCost, plan.FieldLeadTime, plan.FieldFillRateTarget,
	plan.FieldClosingBackorderCost, plan.FieldCorrelation,
	plan.FieldUncertainty, plan.FieldUncertaintySize, plan.FieldConfidence, plan.FieldEllipsoid,
}

// Solve plans a prepared item. The error is a plan.Finding, or that of ctx.
func Solve(ctx context.Context, it *plan.Item) (plan.Result, error) {
	s := layOut(it)
	if reach := demand.Reach(it); reach > 0 && s.step > max(reach, demand.Step(it)) {
		return plan.Result{}, finding.Error("", 0, "This item is too large for the mean-variance model: its stock could range far beyond the demand of a period.", smallerFix)
	}
	p, err := newPlanner(ctx, s, thorough)
	if err != nil {
		return plan.Result{}, err
	}
	if err := p.makeSurvey(ctx, it.RiskAversion.Or(0)); err != nil {
		return plan.Result{}, err
	}
	aversions, tables, err := p.sketch(ctx)
	if err != nil {
		return plan.Result{}, err
	}
	chosen, fixed, err := p.choose(ctx, tables)
	if err != nil {
		return plan.Result{}, err
	}

	r := s.result(chosen, fixed)
	r.Findings, r.Notes = p.warnings(chosen), p.notes(chosen, fixed)
	r.Sensitivity = p.frontier(aversions, tables, chosen)
	if current, ok := s.currentTable(); ok {
		o, err := p.walker.follow(ctx, s, current)
		if err != nil {
			return plan.Result{}, err
		}
		r.Alternatives = append(r.Alternatives, o.alternative(plan.CurrentRule, chosen.aversion))
	}
	if it.Sensitivity {
		p.survey = nil // frees its curves
		varied, err := p.vary(ctx, chosen)
		if err != nil {
			return plan.Result{}, err
		}
		r.Sensitivity = slices.Concat(varied, r.Sensitivity)
	}
	return r, nil
}

// choose answers the item's question, and finds the best fixed levels at the same aversion.
// The tables of the frontier compete too, and fixed levels win a tie because they are simpler.
func (p *planner) choose(ctx context.Context, frontier []candidate) (chosen answer, fixed *outcome, err error) {
	it := p.season.item
	byShare := p.season.asksByShare()
	if byShare {
		chosen, err = p.forShare(ctx, it.ProfitToGiveUp.Value, frontier)
	} else {
		chosen, err = p.forAversion(ctx, it.RiskAversion.Or(0))
	}
	if err != nil {
		return chosen, nil, err
	}
	if fixed, err = p.bestFixed(ctx, chosen.outcome, chosen.aversion); err != nil {
		return chosen, nil, err
	}
	if !byShare {
		if rough := bestOf(frontier, chosen.aversion); rough.value(chosen.aversion) > chosen.value(chosen.aversion)+p.trifle() {
			chosen.candidate = rough
		}
		chosen.candidate = bestOf([]candidate{{outcome: fixed}, chosen.candidate}, chosen.aversion)
	}
	if chosen.grain == untallied {
		chosen.outcome, err = p.tallied(ctx, chosen.outcome)
	}
	return chosen, fixed, err
}
