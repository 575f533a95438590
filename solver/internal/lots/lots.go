// Package lots solves the lot-sizing model of Zhang, Shen and Song (2016): the setups are fixed now, the
// quantities are chosen once demand is known, and the mean of that demand may lie anywhere in an ellipsoid.
//
// This package turns an item into a problem and a set of setups into a result. Package search chooses the
// setups; what they cost is worked out again here, from the flow of stock and with none of its code.
package lots

import (
	"context"

	"stockdrop/solver/internal/finding"
	"stockdrop/solver/internal/lots/search"
	"stockdrop/solver/plan"
)

// Ignored lists the inputs that the model cannot honour.
var Ignored = []plan.Field{
	plan.FieldReviewCost, plan.FieldBackorderShare, plan.FieldClosingBackorderCost,
	plan.FieldMinimumOrder, plan.FieldPackSize, plan.FieldEllipsoid,
	plan.FieldRiskAversion, plan.FieldProfitToGiveUp,
	plan.FieldCurrentReorderPoint, plan.FieldCurrentOrderUpTo,
	plan.FieldUnitStep, plan.FieldBacktestPeriods,
}

// Solve returns the best setups for a prepared item. The error is a plan.Finding, or that of ctx.
func Solve(ctx context.Context, it *plan.Item) (plan.Result, error) {
	var res plan.Result
	d, err := newDoubt(it, &res)
	if err != nil {
		return plan.Result{}, err
	}
	var best solution
	if it.FillRateTarget.Set && it.Unmet != plan.NotAllowed {
		best, err = meetTarget(ctx, it, d, &res)
	} else {
		best, err = optimise(ctx, it, d, it.WorkLimit)
	}
	if err != nil {
		return plan.Result{}, err
	}

	nominal := best.line.run(best.nominal, d)
	res.Policy, res.Cost, res.FillRate = best.policy, best.cost, best.fillRate
	res.OrderNow = best.policy[0].ExpectedOrder
	res.Used.UncertaintySize = plan.Some(d.epsilon)
	if d.epsilon > 0 {
		res.Alternatives = []plan.Alternative{{
			Kind: plan.Nominal, NetCost: nominal.cost.Net, StdDev: nominal.cost.StdDev,
			Objective: nominal.cost.Objective, FillRate: nominal.fillRate,
		}}
	}
	explain(&res, best)
	if it.Sensitivity {
		if err := addSensitivity(ctx, &res, best, d); err != nil {
			return plan.Result{}, err
		}
	}
	return res, nil
}

// solution is the best plan found for one line, with what comes of it.
type solution struct {
	outcome
	line    *line
	setups  []bool // by the period in which the setup is made
	nominal []bool // the best setups when uncertainty is ignored
}

// optimise finds and costs the best setups, within a limit in millions of steps.
func optimise(ctx context.Context, it *plan.Item, d doubt, workLimit float64) (solution, error) {
	l := newLine(it)
	if err := l.checkSupply(); err != nil {
		return solution{}, err
	}
	answer, err := search.Minimise(ctx, search.Problem{
		Periods: l.periods(), Backorders: l.backorders(),
		Correlation: d.correlation, Epsilon: d.epsilon, WorkLimit: workLimit * 1e6,
	})
	if err != nil {
		return solution{}, err
	}
	s := solution{line: l, setups: l.setups(answer.Setups), nominal: l.setups(answer.Nominal)}
	s.outcome = l.run(s.setups, d)
	s.cost.Gap = plan.Some(answer.Gap)
	return s, nil
}

// proved reports whether the plan's gap is small enough to count as optimal.
func (s *solution) proved() bool { return finding.Optimal(s.cost.Gap.Value, s.cost.Total) }
