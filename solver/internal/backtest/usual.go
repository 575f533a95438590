package backtest

import (
	"cmp"
	"math"
	"slices"

	"gonum.org/v1/gonum/stat"
	"gonum.org/v1/gonum/stat/distuv"

	"stockdrop/solver/internal/problem"
	"stockdrop/solver/internal/simulate"
	"stockdrop/solver/plan"
)

// summary is what a spreadsheet knows of an item's demand.
type summary struct {
	mean, stdDev float64
	whole        bool // every quantity is a whole number
}

// summarise describes the last two years of known demand, or the last 8 periods if that is more.
func summarise(history []plan.Maybe, perYear float64) summary {
	values := known(history)
	values = values[len(values)-int(min(float64(len(values)), max(8, 2*perYear))):]
	s := summary{whole: true}
	s.mean, s.stdDev = stat.MeanStdDev(values, nil)
	s.mean = max(0, s.mean)
	for _, v := range values {
		s.whole = s.whole && v == math.Trunc(v)
	}
	return s
}

// roundUp makes a quantity whole, unless the item is sold in fractions.
func (s summary) roundUp(quantity float64) float64 {
	if s.whole {
		return simulate.RoundUp(quantity, 1)
	}
	return quantity
}

// usualLevels are the textbook ones: reorder at the demand of the lead time and the longest time between orders, plus
// a safety stock of z normal deviations, and order up to one economic order quantity above that.
// The service level behind z is the fill rate target, or else the one that balances shortage against holding.
func usualLevels(p *problem.Problem, recent summary) (reorderPoint, orderUpTo float64) {
	const highestService = 0.9999
	length := cmp.Or(p.OrderEvery, 1)
	longest := slices.Max(append([]float64{1}, p.Lengths...))
	mean, stdDev, span := length*recent.mean, math.Sqrt(length)*recent.stdDev, p.UsualLead()+longest
	holding, shortage := unitCosts(p)
	service, quantity := highestService, mean*float64(p.Periods) // where holding is free
	if holding > 0 {
		service = shortage / (shortage + holding)
		quantity = math.Sqrt(2 * p.OrderCost.At(0) * mean / holding)
	}
	z := distuv.UnitNormal.Quantile(min(max(0.5, p.FillRateTarget.Or(service)), highestService))
	reorderPoint = recent.roundUp(span*mean + z*stdDev*math.Sqrt(span))
	return reorderPoint, reorderPoint + recent.roundUp(quantity)
}
