package tradeoff

import (
	"gonum.org/v1/gonum/floats"

	"stockdrop/solver/internal/problem"
	"stockdrop/solver/internal/replenish"
	"stockdrop/solver/plan"
)

// The measures of a plan.
const (
	unitsDemanded = iota
	unitsShort
	valueDemanded
	valueShort
	stockUnits
	stockValue
	yearlyCost
	measures
)

// Size is a plan, or a sum of plans, by each measure.
type Size [measures]float64

// SizeOf returns that of an item's plan.
func SizeOf(it *problem.Problem, f replenish.Figures) Size {
	short, cost := max(0, f.ReachableDemand-f.ReachableServed), it.UnitCost[0]
	return Size{
		unitsDemanded: f.ReachableDemand, unitsShort: short, valueDemanded: cost * f.ReachableDemand, valueShort: cost * short,
		stockUnits: f.MeanStock, stockValue: cost * f.MeanStock, yearlyCost: f.RunningCost * it.PeriodsPerYear / float64(it.Periods),
	}
}

// Add adds a plan that stands for so many like it.
func (s *Size) Add(weight float64, other Size) { floats.AddScaled(s[:], weight, other[:]) }

// HasDemand reports whether there is anything to serve.
func (s *Size) HasDemand() bool { return s[unitsDemanded] != 0 }

// ShareOf adds up the plan's shares of a whole, over all measures.
func (s *Size) ShareOf(all Size) (share float64) {
	for k, own := range s {
		if all[k] > 0 {
			share += own / all[k]
		}
	}
	return share
}

// Estimator turns the size of a sample into a point for the whole catalogue.
type Estimator struct {
	ByValue bool // fill rates count value
	factors Size
}

// NewEstimator corrects by the catalogue's known size over the sample's estimate of it. It counts value only if there is some.
func NewEstimator(all, estimate Size, byValue bool) Estimator {
	e := Estimator{ByValue: byValue && all[valueDemanded] > 0}
	for k := range estimate {
		e.factors[k] = 1
		if estimate[k] > 0 {
			e.factors[k] = all[k] / estimate[k]
		}
	}
	return e
}

// Point returns the catalogue's point, given the weighted sum over the sample.
func (e Estimator) Point(sum Size) plan.ServicePoint {
	floats.Mul(sum[:], e.factors[:])
	demand, short := sum[unitsDemanded], sum[unitsShort]
	if e.ByValue {
		demand, short = sum[valueDemanded], sum[valueShort]
	}
	p := plan.ServicePoint{FillRate: 1, Stock: sum[stockUnits], Cost: sum[yearlyCost]}
	if demand > 0 {
		p.FillRate = max(0, 1-short/demand)
	}
	if sum[valueDemanded]+sum[stockValue] > 0 {
		p.StockValue = plan.Some(sum[stockValue])
	}
	return p
}
