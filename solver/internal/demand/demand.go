// Package demand turns an item's scenarios or forecast into distributions on a grid of stock levels.
package demand

import (
	"math"
	"slices"

	"stockdrop/solver/internal/problem"
	"stockdrop/solver/plan"
)

// Span returns the number of periods that have a demand.
func Span(it *problem.Problem) int {
	if it.AfterLast != plan.Continues {
		return it.Periods
	}
	return max(len(it.Scenarios), len(it.Forecast))
}

// Moments returns the mean and the standard deviation that the item states for each period, in its own units.
func Moments(it *problem.Problem) (mean, stdDev []float64) {
	mean, stdDev = make([]float64, Span(it)), make([]float64, Span(it))
	for t := range mean {
		if len(it.Scenarios) > 0 {
			mean[t], stdDev[t] = scenarioMoments(it.Scenarios[t])
		} else {
			mean[t], stdDev[t] = it.Forecast[t].Mean, deviation(it.Forecast[t], it.Distribution)
		}
		mean[t] += it.CertainIn(t)
	}
	return mean, stdDev
}

func scenarioMoments(scenarios []plan.Scenario) (mean, stdDev float64) {
	for _, s := range scenarios {
		mean += s.Probability * s.Demand
	}
	variance := 0.0
	for _, s := range scenarios {
		variance += s.Probability * (s.Demand - mean) * (s.Demand - mean)
	}
	return mean, math.Sqrt(variance)
}

// deviation is that of a forecast. Demand is never negative, so a mean of 0 leaves no spread,
// except to the normal distribution, which folds what is negative into 0.
func deviation(e plan.Estimate, shape plan.Distribution) float64 {
	if shape == plan.Poisson || !e.StdDev.Set || e.Mean == 0 && shape != plan.Normal {
		return math.Sqrt(e.Mean)
	}
	return e.StdDev.Value
}

// Variance returns that of a forecast, which is its mean unless it has a deviation.
func Variance(e plan.Estimate) float64 {
	if !e.StdDev.Set {
		return e.Mean
	}
	return e.StdDev.Value * e.StdDev.Value
}

// Distributions returns each period's demand apart from what is Certain, counted in steps. Periods that are alike share their
// probabilities, so callers must not change them.
func Distributions(it *problem.Problem, step float64) []Distribution {
	all := make([]Distribution, Span(it))
	for t := range all {
		switch {
		case Repeats(it, t):
			all[t] = all[t-1]
		case len(it.Scenarios) > 0:
			all[t] = Blend(ScenarioBands(it.Scenarios[t], step))
		default:
			e := it.Forecast[t]
			all[t] = shaped(it.Distribution, e.Mean, deviation(e, it.Distribution), step)
		}
	}
	return all
}

// Repeats reports whether the period at index t has the same demand as the one before it.
func Repeats(it *problem.Problem, t int) bool {
	switch {
	case t == 0 || it.CertainIn(t) != it.CertainIn(t-1):
		return false
	case len(it.Scenarios) > 0:
		return slices.Equal(it.Scenarios[t], it.Scenarios[t-1])
	}
	return it.Forecast[t] == it.Forecast[t-1]
}
