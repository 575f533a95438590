package stock

import (
	"slices"

	"stockdrop/solver/internal/demand"
	"stockdrop/solver/internal/doubt"
	"stockdrop/solver/internal/problem"
	"stockdrop/solver/plan"
)

// Doubt is how far each period's probabilities may be from those stated.
type Doubt struct {
	Periods []*PeriodDoubt
	Any     bool // some period is in doubt
}

// certain is the set of a period that is not split into bands.
var certain doubt.Set = doubt.Stated{1}

// NewDoubt returns the uncertainty of a prepared item, times a scale: 0 for none and 1 for the item's own.
func NewDoubt(it *problem.Problem, d *Demand, scale float64) *Doubt {
	all := &Doubt{Periods: make([]*PeriodDoubt, len(d.Periods))}
	var set doubt.Set
	for t, whole := range d.Periods {
		if demand.Repeats(it, t) && len(it.Ellipsoids) <= 1 {
			all.Periods[t] = all.Periods[t-1]
			continue
		}
		period := &PeriodDoubt{Count: 1, Set: certain, demand: d, period: t}
		if len(it.Scenarios) > 0 || it.Uncertainty != plan.Box || t == 0 { // one box serves all bands of a forecast
			set = newSet(it, d, t, scale)
		}
		if set != nil {
			period.Count, period.Set, all.Any = len(d.masses(t)), set, true
			period.Stacked = it.Uncertainty == plan.Box && len(it.Scenarios) == 0
		} else if len(it.Scenarios) > 0 && len(whole.P) > 8*len(it.Scenarios[t]) { // few and far apart
			period.Count, period.Set = len(it.Scenarios[t]), doubt.Stated(d.masses(t))
		}
		all.Periods[t] = period
	}
	return all
}

// newSet returns nil for a period that is not in doubt.
func newSet(it *problem.Problem, d *Demand, t int, scale float64) doubt.Set {
	size := scale * it.UncertaintySize.Value
	switch {
	case scale == 0 || it.Uncertainty == plan.None:
		return nil
	case it.Uncertainty == plan.Ellipsoid && Matrix(it, t) != nil:
		return doubt.NewEllipsoid(d.masses(t), Matrix(it, t), scale)
	case it.Uncertainty == plan.Box && (size > 0 || HasBounds(it, t)):
		return newBox(it, t, d.masses(t), scale)
	case size == 0:
		return nil
	case it.Uncertainty == plan.Ellipsoid:
		return doubt.NewBall(d.masses(t), size)
	}
	return doubt.NewLikelihood(d.masses(t), size)
}

// Matrix returns the item's own ellipsoid for the period at index t, or nil.
func Matrix(it *problem.Problem, t int) [][]float64 {
	switch {
	case len(it.Ellipsoids) == 1:
		return it.Ellipsoids[0]
	case t < len(it.Ellipsoids):
		return it.Ellipsoids[t]
	}
	return nil
}

// HasBounds reports whether a scenario of the period at index t has a bound of its own.
func HasBounds(it *problem.Problem, t int) bool {
	return len(it.Scenarios) > 0 &&
		slices.ContainsFunc(it.Scenarios[t], func(s plan.Scenario) bool { return s.Lowest.Set || s.Highest.Set })
}

func newBox(it *problem.Problem, t int, stated []float64, scale float64) *doubt.Box {
	bounds := make([]float64, 2*len(stated))
	lowest, highest := bounds[:len(stated)], bounds[len(stated):]
	for k, p := range stated {
		low, high := p-it.UncertaintySize.Value, p+it.UncertaintySize.Value
		if len(it.Scenarios) > 0 {
			low, high = it.Scenarios[t][k].Lowest.Or(low), it.Scenarios[t][k].Highest.Or(high)
		}
		lowest[k], highest[k] = max(0, p-scale*max(0, p-low)), p+scale*max(0, high-p)
	}
	return doubt.NewBox(lowest, highest)
}
