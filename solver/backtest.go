package solver

import (
	"context"

	"stockdrop/solver/internal/backtest"
	"stockdrop/solver/internal/problem"
	"stockdrop/solver/plan"
)

// addBacktest adds the backtest that the item asks for, or a warning that says why there is none.
func (p *prepared) addBacktest(ctx context.Context, r *plan.Result) error {
	if p.given.BacktestPeriods == 0 || !p.Model.Honours(plan.FieldBacktestPeriods) {
		return nil
	}
	it := *p.given
	if len(p.History) == 0 {
		it.History, it.Unreported = nil, 0
	}
	it.AfterLast = p.AfterLast
	if p.extent.SoldOut { // that end lies after the replay
		it.AfterLast = p.given.AfterLast
	}
	test, warnings := backtest.Run(&it, func(earlier plan.Item) (plan.Result, *problem.Problem) {
		earlier.LowestFillRate = it.LowestFillRate
		return solveUnder(ctx, &earlier, problem.Prices{Shortage: p.Prices.Shortage, Target: p.Prices.Target}) // and no supplier's terms
	})
	r.Backtest, r.Findings = test, append(r.Findings, warnings...)
	return ctx.Err()
}
