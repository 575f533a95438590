package solver_test

import (
	"context"
	"fmt"

	"stockdrop/solver"
	"stockdrop/solver/plan"
)

// A made-up seasonal item. Its buyer would give up 2% of expected profit for a steadier season.
func ExampleSolve_meanVariance() {
	result := solver.Solve(context.Background(), plan.Item{
		Name:    "Beach umbrella",
		Model:   plan.MeanVariance,
		Periods: 3,
		Scenarios: [][]plan.Scenario{{
			{Demand: 4, Probability: 0.25}, {Demand: 8, Probability: 0.5}, {Demand: 12, Probability: 0.25},
		}},
		UnitPrice:      plan.Series{30},
		UnitCost:       plan.Series{18},
		HoldingCost:    plan.Series{1},
		SalvageValue:   plan.Some(10),
		ProfitToGiveUp: plan.Some(0.02),
	})

	fmt.Printf("%s: order %g now\n", result.Status, result.OrderNow)
	fmt.Printf("profit %.2f, deviation %.2f\n", -result.Cost.Net, result.Cost.StdDev.Value)
	for _, rule := range result.ByProfit {
		if rule.From.Set {
			fmt.Printf("  from a profit of %g: up to %g\n", rule.From.Value, rule.OrderUpTo)
		} else {
			fmt.Printf("period %d: up to %g\n", rule.Period, rule.OrderUpTo)
		}
	}
	// Output:
	// optimal: order 12 now
	// profit 254.08, deviation 55.33
	// period 1: up to 12
	// period 2: up to 12
	//   from a profit of 119: up to 10
	// period 3: up to 8
	//   from a profit of 212: up to 7
	//   from a profit of 238: up to 6
	//   from a profit of 252: up to 5
}
