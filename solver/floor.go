package solver

import (
	"math"
	"slices"

	"stockdrop/solver/internal/demand"
	"stockdrop/solver/plan"
)

// setLowestFillRate gives the problem its floor, if the item sells regularly: in every other month, or more often.
// To serve most of a rare sale would take stock for nearly all of it.
func (p *prepared) setLowestFillRate() {
	floor := p.given.LowestFillRate
	if floor.Value == 0 || p.Discontinued || !isMinMax(p.Model) {
		return
	}
	if soldInMostMonths(p.History, p.PeriodsPerYear*p.OrderEvery) || p.expectsSalesInMostMonths() {
		p.LowestFillRate = floor
	} else {
		p.notes = append(p.notes, "The item sells too seldom for the Lowest fill rate to apply.")
	}
}

// soldInMostMonths reports whether a history has a sale in at least half of those of its last twelve months that it knows.
func soldInMostMonths(history []plan.Maybe, perYear float64) bool {
	year := history[max(0, len(history)-int(math.Round(max(perYear, 2)))):]
	known, sold := 0, 0
	for month := range slices.Chunk(year, max(1, int(math.Round(perYear/12)))) {
		if slices.ContainsFunc(month, func(h plan.Maybe) bool { return h.Set }) {
			known++
		}
		if slices.ContainsFunc(month, func(h plan.Maybe) bool { return h.Value > 0 }) {
			sold++
		}
	}
	return sold > 0 && 2*sold >= known
}

// expectsSalesInMostMonths asks the same of the forecast. A demand that is made of like sales has mean²/variance of them.
func (p *prepared) expectsSalesInMostMonths() bool {
	means, stdDev := demand.Moments(&p.Problem)
	sales := 0.0
	for t, mean := range means {
		sales += min(1, mean*mean/max(stdDev[t]*stdDev[t], 1e-12))
	}
	return sales/float64(len(means)) >= min(0.5, 6/p.PeriodsPerYear)
}
