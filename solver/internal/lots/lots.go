// Package lots solves the lot-sizing model of Zhang, Shen and Song (2016): the setups are fixed now, the
// quantities are chosen once demand is known, and the mean of that demand may lie anywhere in an ellipsoid.
//
// This package turns an item into a problem and a set of setups into a result. Package search chooses the
// setups; what they cost is worked out again here, from the flow of stock and with none of its code.
package lots

import (
	"context"
	"fmt"

	"stockdrop/solver/internal/finding"
	"stockdrop/solver/internal/lots/search"
	"stockdrop/solver/internal/problem"
	"stockdrop/solver/plan"
)

// Solve returns the best setups for a prepared item. The error is a plan.Finding, or that of ctx.
func Solve(ctx context.Context, it *problem.Problem) (plan.Result, error) {
	var res plan.Result
	it, err := inWholePeriods(it, &res)
	if err != nil {
		return plan.Result{}, err
	}
	set, err := newEllipsoid(it, &res)
	if err != nil {
		return plan.Result{}, err
	}
	var best solution
	if it.FillRateTarget.Set && it.Unmet != plan.NotAllowed {
		best, err = meetTarget(ctx, it, set, &res)
	} else {
		best, err = optimise(ctx, it, set, it.WorkLimit)
	}
	if err != nil {
		return plan.Result{}, err
	}

	nominal := best.line.run(best.nominal, set)
	res.Policy, res.Cost, res.FillRate = best.policy, best.cost, best.fillRate
	if res.OrderNow = best.policy[0].ExpectedOrder; res.OrderNow > 0 {
		res.ArrivesIn = 1 + it.LeadTime
	}
	res.Used.UncertaintySize = plan.Some(set.epsilon)
	if set.epsilon > 0 {
		res.Alternatives = []plan.Alternative{{
			Kind: plan.Nominal, NetCost: nominal.cost.Net, StdDev: nominal.cost.StdDev,
			Objective: nominal.cost.Objective, FillRate: nominal.fillRate,
		}}
	}
	explain(&res, best)
	if it.Sensitivity {
		if err := addSensitivity(ctx, &res, best, set); err != nil {
			return plan.Result{}, err
		}
	}
	return res, nil
}

// inWholePeriods rounds a lead time up: what arrives within a period is too late for that period's demand.
func inWholePeriods(it *problem.Problem, res *plan.Result) (*problem.Problem, error) {
	if it.LeadFraction == 0 {
		return it, nil
	}
	whole := *it
	whole.LeadTime, whole.LeadFraction = it.LeadTime+1, 0
	rounded := fmt.Sprintf("Lot-sizing counts whole periods, so the Lead time of %s is rounded up to %d.", finding.Number(it.UsualLead()), whole.LeadTime)
	if whole.LeadTime >= it.Periods {
		return nil, finding.Fail(plan.FieldLeadTime, 0, plan.Say("rounded-lead-too-long", "%s Nothing made then arrives within the periods planned.", rounded),
			fmt.Sprintf("Plan for at least %d Periods, or give a Lead time of %d.", whole.LeadTime+1, it.LeadTime))
	}
	res.Notes = append(res.Notes, rounded)
	return &whole, nil
}

// solution is the best plan found for one line, with what comes of it.
type solution struct {
	outcome
	line    *line
	setups  []bool // by the period in which the setup is made
	nominal []bool // the best setups when uncertainty is ignored
}

// optimise finds and costs the best setups, within a limit in millions of steps.
func optimise(ctx context.Context, it *problem.Problem, set ellipsoid, workLimit float64) (solution, error) {
	l := newLine(it)
	if err := l.checkSupply(); err != nil {
		return solution{}, err
	}
	answer, err := search.Minimise(ctx, search.Problem{
		Periods: l.periods(), Backorders: l.backorders(),
		Correlation: set.correlation, Epsilon: set.epsilon, WorkLimit: workLimit * 1e6,
	})
	if err != nil {
		return solution{}, err
	}
	s := solution{line: l, setups: l.setups(answer.Setups), nominal: l.setups(answer.Nominal)}
	s.outcome = l.run(s.setups, set)
	s.cost.Gap = plan.Some(answer.Gap)
	return s, nil
}

// proved reports whether the plan's gap is small enough to count as optimal.
func (s *solution) proved() bool { return finding.Optimal(s.cost.Gap.Value, s.cost.Total) }
