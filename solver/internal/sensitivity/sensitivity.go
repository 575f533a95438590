// Package sensitivity lists the changed inputs for which a model solves an item again.
package sensitivity

import (
	"slices"

	"gonum.org/v1/gonum/stat"

	"stockdrop/solver/internal/demand"
	"stockdrop/solver/internal/problem"
	"stockdrop/solver/plan"
)

// share is how far each input moves, down and up.
const share = 0.2

// Change is an item with one input changed.
type Change struct {
	Variation plan.Variation   // with Input, Change and Value filled
	Item      *problem.Problem // shares all that is unchanged with the original
}

// OfDemand reports whether the change is to the demand and not to a cost.
func (c Change) OfDemand() bool {
	return c.Variation.Input == plan.FieldDemandLevel || c.Variation.Input == plan.FieldDemandSpread
}

// inputs are the main inputs. Each function multiplies one by a factor and returns its new value by period.
var inputs = []struct {
	field plan.Field
	scale func(it *problem.Problem, factor float64) []float64
}{
	{plan.FieldDemandLevel, scaleLevel},
	{plan.FieldDemandSpread, scaleSpread},
	{plan.FieldHoldingCost, func(it *problem.Problem, f float64) []float64 { return scale(&it.HoldingCost, f) }},
	{plan.FieldShortageCost, func(it *problem.Problem, f float64) []float64 { return scale(&it.ShortageCost, f) }},
	{plan.FieldOrderCost, func(it *problem.Problem, f float64) []float64 { return scale(&it.OrderCost, f) }},
	{plan.FieldReviewCost, func(it *problem.Problem, f float64) []float64 { return scale(&it.ReviewCost, f) }},
	{plan.FieldUnitCost, scaleUnitCost},
	{plan.FieldUnitPrice, func(it *problem.Problem, f float64) []float64 { return scale(&it.UnitPrice, f) }},
}

// Changes returns a prepared item with each main input a fifth down and then a fifth up.
// An input that is 0 in every period is left out.
func Changes(it *problem.Problem) []Change {
	changes := make([]Change, 0, 2*len(inputs))
	for _, input := range inputs {
		for _, by := range [...]float64{-share, share} {
			changed := *it
			if value := stat.Mean(input.scale(&changed, 1+by)[:it.Periods], nil); value > 0 {
				changes = append(changes, Change{plan.Variation{Input: input.field, Change: plan.Some(by), Value: value}, &changed})
			}
		}
	}
	return changes
}

func scale(series *plan.Series, factor float64) []float64 {
	*series = slices.Clone(*series)
	for t := range *series {
		(*series)[t] *= factor
	}
	return *series
}

// scaleUnitCost also moves the price breaks, and the closing values that stand at a unit cost, as they do by default.
func scaleUnitCost(it *problem.Problem, factor float64) []float64 {
	last := it.UnitCost.At(it.Periods - 1)
	for _, closing := range []*plan.Maybe{&it.SalvageValue, &it.ClosingBackorderCost} {
		if closing.Value == last || slices.ContainsFunc(it.PriceBreaks, func(b plan.PriceBreak) bool { return b.UnitCost == closing.Value }) {
			closing.Value *= factor
		}
	}
	it.PriceBreaks = slices.Clone(it.PriceBreaks)
	for i := range it.PriceBreaks {
		it.PriceBreaks[i].UnitCost *= factor
	}
	return scale(&it.UnitCost, factor)
}

// scaleLevel multiplies all demand, so a deviation that was given keeps its proportion to the mean.
func scaleLevel(it *problem.Problem, factor float64) []float64 {
	moveScenarios(it, func(_ int, d float64) float64 { return d * factor })
	it.Forecast = slices.Clone(it.Forecast)
	for t := range it.Forecast {
		it.Forecast[t].Mean *= factor
		it.Forecast[t].StdDev.Value *= factor
	}
	mean, _ := demand.Moments(it)
	return mean
}

// scaleSpread stretches demand about its mean. A shape that fixes its own spread gives way to Auto.
func scaleSpread(it *problem.Problem, factor float64) []float64 {
	mean, stdDev := demand.Moments(it)
	moveScenarios(it, func(t int, d float64) float64 {
		centre := mean[t] - it.CertainIn(t)
		return max(0, centre+factor*(d-centre))
	})
	it.Forecast = slices.Clone(it.Forecast)
	for t := range it.Forecast {
		it.Forecast[t].StdDev = plan.Some(factor * stdDev[t])
	}
	if it.Distribution == plan.Poisson {
		it.Distribution = plan.Auto
	}
	_, stdDev = demand.Moments(it)
	return stdDev
}

func moveScenarios(it *problem.Problem, move func(t int, demand float64) float64) {
	it.Scenarios = slices.Clone(it.Scenarios)
	for t := range it.Scenarios {
		it.Scenarios[t] = slices.Clone(it.Scenarios[t])
		for k, s := range it.Scenarios[t] {
			it.Scenarios[t][k].Demand = move(t, s.Demand)
		}
	}
}
