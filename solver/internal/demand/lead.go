package demand

import (
	"math"

	"gonum.org/v1/gonum/stat/distuv"

	"stockdrop/solver/internal/problem"
)

// Lead is one length that the lead time may have.
type Lead struct{ Periods, Chance float64 }

// Leads returns the distribution of the lead time, by rising length. One that varies has a gamma distribution, put on
// lengths at most a third of a deviation apart in a way that keeps its mean and variance.
func Leads(it *problem.Problem) []Lead { return leads(it, 3) }

// FewLeads is Leads on lengths up to a deviation apart, unless there is certain demand: an order must then be in by a given day.
func FewLeads(it *problem.Problem) []Lead {
	if len(it.Certain) > 0 {
		return Leads(it)
	}
	return leads(it, 1)
}

func leads(it *problem.Problem, perDeviation float64) (leads []Lead) {
	mean, stdDev := it.UsualLead(), it.LeadTimeStdDev
	if mean == 0 || stdDev < 1e-3 {
		return []Lead{{mean, 1}}
	}
	parts := math.Ceil(perDeviation / stdDev)
	shape := mean * mean / (stdDev*stdDev - 1/(6*parts*parts)) // sharing between two lengths adds that much variance
	plain, weighted := distuv.Gamma{Alpha: shape, Beta: shape / mean}, distuv.Gamma{Alpha: shape + 1, Beta: shape / mean}
	excess := func(k float64) float64 { return mean*parts*weighted.Survival(k/parts) - k*plain.Survival(k/parts) }
	for k, left := math.Floor(max(0, mean-4*stdDev)*parts), 1.0; left > 0; k++ {
		above := excess(k) - excess(k+1)
		if above < 1e-4 || k/parts > mean+12*stdDev {
			above = 0
		}
		leads, left = append(leads, Lead{k / parts, max(0, left-above)}), above
	}
	return leads
}

// LeadReach returns the number of periods that the longest lead time of any order touches.
func LeadReach(it *problem.Problem) int {
	leads, drift := Leads(it), 0.0
	for _, lead := range it.Leads {
		drift = max(drift, lead-it.UsualLead())
	}
	return max(it.LeadTime, int(math.Ceil(problem.Snap(leads[len(leads)-1].Periods+drift))))
}

// Overhang returns the most demand that the mean lead time of any order takes in beyond its whole periods,
// as a sum of shares of those periods' means or variances.
func Overhang(it *problem.Problem) float64 {
	most := it.LeadFraction
	for t := range it.Plain(0) {
		sum, end := 0.0, it.Arrival(t)
		for u := t + it.LeadTime; float64(u) < end; u++ {
			mean, variance := it.Shares(u, 0, min(1, end-float64(u)))
			if sum += max(mean, variance); it.CertainIn(u) > 0 {
				sum += 1 - max(mean, variance)
			}
		}
		most = max(most, sum)
	}
	return most
}

// Part returns the demand of a part of a period, given its moments in steps.
func Part(mean, variance float64) Distribution {
	if mean < 1e-9 || variance == 0 {
		return Point(mean)
	}
	return fitted(mean, variance)
}

// Cycle estimates the periods from one order to the next, at least 1, for a mean demand and the costs of the period at index t.
func Cycle(it *problem.Problem, t int, mean float64) float64 {
	if mean == 0 {
		return 1
	}
	holding := it.HoldingCost.At(t) + (1-it.DiscountFactor.Or(1))*it.UnitCost.At(t)
	quantity := math.Sqrt(2 * mean * (it.OrderToll(t) + it.ReviewCost.At(t)) / max(holding, 1e-12))
	quantity = min(quantity, it.MaximumOrder.Or(quantity), it.StockLimit.Or(quantity))
	if it.ShelfLife > 0 {
		quantity = min(quantity, it.ShelfLife*mean)
	}
	return max(1, quantity/mean, SmallestOrder(it)/mean)
}
