package history

import (
	"fmt"
	"math"
	"slices"

	"stockdrop/solver/internal/finding"
	"stockdrop/solver/plan"
)

// mostSwell is the largest share of the mean that a deviation keeps when the mean is changed.
// What it has beyond that is the noise of separate sales, whose variance grows only in step with the mean.
const mostSwell = 0.5

const largestChange = 1e6 // as a share of demand

// Adjust returns a forecast with the planner's word on top: ExpectedDemand in place of the mean, then DemandChange,
// then ExtraDemand. It also returns a sentence that says so, which is empty if nothing changed.
// The error is a [plan.Finding].
func Adjust(it *plan.Item, forecast []plan.Estimate) (adjusted []plan.Estimate, why string, err error) {
	n := min(len(forecast), max(len(it.ExpectedDemand), len(it.DemandChange), len(it.ExtraDemand)))
	if n == 0 {
		return forecast, "", nil
	}
	adjusted, changed := slices.Clone(forecast), 0
	for t, e := range forecast[:n] {
		expected, change, extra := entry(it.ExpectedDemand, t).Or(e.Mean), entry(it.DemandChange, t), entry(it.ExtraDemand, t)
		switch {
		case !(expected >= 0 && expected <= largestQuantity):
			return nil, "", cannotBe(plan.FieldExpectedDemand, t, finding.Number(expected), "Give 0 or more, or leave it blank.")
		case !(change >= -1 && change <= largestChange):
			return nil, "", cannotBe(plan.FieldDemandChange, t, finding.Number(100*change)+"%", "Give -100% or more, such as 30% for a rise.")
		case !(math.Abs(extra) <= largestQuantity):
			return nil, "", cannotBe(plan.FieldExtraDemand, t, finding.Number(extra), "Give a number of units.")
		}
		e = rescaled(e, expected*(1+change))
		if extra < 0 {
			e = rescaled(e, max(0, e.Mean+extra))
		} else {
			e.Mean += extra // taken as certain, like an order that is known
		}
		if e != forecast[t] {
			adjusted[t] = e
			changed++
		}
	}
	if changed > 0 {
		why = fmt.Sprintf("Your own figures change the demand of %s.", periods(changed))
	}
	return adjusted, why, nil
}

// rescaled returns an estimate with another mean, and the deviation that goes with it.
func rescaled(e plan.Estimate, mean float64) plan.Estimate {
	switch {
	case mean == e.Mean:
		return e
	case !e.StdDev.Set:
		return plan.Estimate{Mean: tidy(mean)}
	case e.Mean == 0:
		return estimate(mean, mean)
	}
	ratio, swell := mean/e.Mean, min(e.StdDev.Value, mostSwell*e.Mean)
	return estimate(mean, square(ratio*swell)+ratio*(square(e.StdDev.Value)-square(swell)))
}

func estimate(mean, variance float64) plan.Estimate {
	if tidy(mean) == 0 {
		variance = 0
	}
	return plan.Estimate{Mean: tidy(mean), StdDev: plan.Some(tidy(math.Sqrt(variance)))}
}

func cannotBe(field plan.Field, t int, value, fix string) error {
	return finding.Fail(field, t+1, plan.Say("bad-adjustment", "%s cannot be %s in period %d.", field, value, plan.PeriodNumber(t+1)), fix)
}

// entry returns values[t], or the zero value beyond the ends.
func entry[T any](values []T, t int) (v T) {
	if t >= 0 && t < len(values) {
		v = values[t]
	}
	return v
}

func clamp(x, limit float64) float64 { return max(-limit, min(x, limit)) }

func square(x float64) float64 { return x * x }
