package solver

import (
	"context"
	"slices"

	"stockdrop/solver/internal/backtest"
	"stockdrop/solver/plan"
)

// addBacktest adds the backtest that a prepared item asks for, or a warning that says why there is none.
func addBacktest(ctx context.Context, r *plan.Result, it *plan.Item) error {
	if it.BacktestPeriods == 0 || slices.Contains(models[it.Model].ignored, plan.FieldBacktestPeriods) {
		return nil
	}
	test, warnings := backtest.Run(it, func(earlier plan.Item) plan.Result { return Solve(ctx, earlier) })
	r.Backtest, r.Findings = test, append(r.Findings, warnings...)
	return ctx.Err()
}
