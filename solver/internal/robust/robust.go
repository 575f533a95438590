// Package robust finds min/max levels for every period when the probabilities of demand are in doubt,
// after Qiu, Sun and Lim (2017). Stock is reviewed in every period where that is not forbidden.
package robust

import (
	"context"

	"stockdrop/solver/internal/problem"
	"stockdrop/solver/internal/replenish"
	"stockdrop/solver/plan"
)

// Solve plans a prepared item.
func Solve(ctx context.Context, it *problem.Problem) (plan.Result, error) {
	solution, err := replenish.Solve(ctx, it, replenish.EveryPeriod)
	if err != nil {
		return plan.Result{}, err
	}
	return solution.Finish(), nil
}
