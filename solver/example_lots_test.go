package solver_test

import (
	"context"
	"fmt"

	"stockdrop/solver"
	"stockdrop/solver/plan"
)

// A year of setups for a made-up bracket, booked now although the forecast may be two deviations out.
func ExampleSolve_lotSizing() {
	item := plan.Item{
		Name:            "bracket",
		Model:           plan.LotSizing,
		OrderCost:       plan.Series{725},
		UnitCost:        plan.Series{3},
		HoldingCost:     plan.Series{0.5},
		ShortageCost:    plan.Series{2},
		UncertaintySize: plan.Some(2),
	}
	deviations := []float64{20, 25, 35, 60, 50, 30, 25, 45, 80, 85, 60, 45}
	for t, mean := range []float64{200, 180, 240, 300, 260, 150, 120, 220, 320, 340, 280, 200} {
		item.Forecast = append(item.Forecast, plan.Estimate{Mean: mean, StdDev: plan.Some(deviations[t])})
	}

	result := solver.Solve(context.Background(), item)

	for t, period := range result.Policy {
		if period.Review {
			fmt.Printf("period %d: set up and make about %.0f\n", t+1, period.ExpectedOrder)
		}
	}
	cost, nominal := result.Cost, result.Alternatives[0]
	fmt.Printf("%s: mean %.0f, deviation %.0f, worst case %.0f\n", result.Status, cost.Net, cost.StdDev.Value, cost.Objective)
	fmt.Printf("%s: mean %.0f, deviation %.0f, worst case %.0f\n", nominal.Kind, nominal.NetCost, nominal.StdDev.Value, nominal.Objective)
	// Output:
	// period 1: set up and make about 620
	// period 4: set up and make about 830
	// period 8: set up and make about 540
	// period 10: set up and make about 820
	// optimal: mean 12620, deviation 599, worst case 13818
	// ignoring uncertainty: mean 12585, deviation 645, worst case 13875
}
