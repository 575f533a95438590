// Package history turns an item's past demand into a forecast by period.
package history

import (
	"fmt"
	"math"

	"stockdrop/solver/plan"
)

// Fitted is a forecast and the account of it that a planner reads.
type Fitted struct {
	Forecast     []plan.Estimate // one for each period of the horizon, each with a deviation
	Method       string          // a few words, such as "level and season"
	Why          string          // what was assumed, and on what evidence
	Observations int             // periods of history that the forecast rests on
	Findings     []plan.Finding  // warnings about the history
}

// Fit forecasts it.Horizon() periods from it.History. The error is a [plan.Finding].
func Fit(it *plan.Item) (Fitted, error) {
	var n, sum, squares float64
	for _, y := range it.History {
		if y.Set {
			n, sum, squares = n+1, sum+y.Value, squares+y.Value*y.Value
		}
	}
	if n == 0 {
		return Fitted{}, plan.Finding{Severity: plan.Error, Field: plan.FieldDemand,
			Problem: "The Demand history holds no quantities.", Fix: "Fill in past demand, with 0 for none, or give a Forecast."}
	}
	mean := max(0, sum/n)
	variance := mean
	if n > 1 {
		variance = max(0, squares-sum*sum/n) / (n - 1)
	}
	f := Fitted{Method: "level", Why: fmt.Sprintf("The average of %.0f periods.", n), Observations: int(n)}
	for range it.Horizon() {
		f.Forecast = append(f.Forecast, plan.Estimate{Mean: mean, StdDev: plan.Some(math.Sqrt(variance * (1 + 1/n)))})
	}
	return f, nil
}
