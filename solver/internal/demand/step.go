package demand

import (
	"math"
	"slices"

	"stockdrop/solver/plan"
)

// Step returns the spacing of stock levels: the item's own UnitStep, or else 1, made coarser for demand in
// the thousands or in large lumps, and finer where that fits the quantities that demand is known to come in.
func Step(it *plan.Item) float64 {
	if it.UnitStep > 0 {
		return it.UnitStep
	}
	mean, stdDev := Moments(it)
	spread := slices.Max(stdDev)
	peak := max(slices.Max(mean), spread)
	least := max(Reach(it)/20000, lumpStep(it))
	step, finest := 1.0, peak/1000
	switch {
	case peak >= 1000:
		// A twentieth of a deviation resolves the safety stock; the ends keep the grid a useful size.
		step = RoundStep(max(least, peak/4000, min(spread/20, peak/200), 1))
		finest = 1
	case least >= 2:
		step = RoundStep(least)
	}
	if len(it.History) > 0 {
		finest = max(finest, peak/100)
	}
	return commonStep(observed(it), step, max(finest, least, 1e-6))
}

// lumpStep returns the step that resolves a history of rare, large demands: a small part of one such lump.
func lumpStep(it *plan.Item) float64 {
	lump := math.Inf(1)
	for _, e := range it.Forecast {
		if len(it.History) == 0 || e.StdDev.Value < e.Mean {
			return 0
		}
		if e.Mean > 0 {
			lump = min(lump, e.StdDev.Value*e.StdDev.Value/e.Mean)
		}
	}
	if math.IsInf(lump, 1) {
		return 0
	}
	return lump / 25
}

// Reach estimates the highest demand, in units, that any period's distribution will hold.
func Reach(it *plan.Item) float64 {
	reach := 0.0
	for _, scenarios := range it.Scenarios {
		for _, s := range scenarios {
			reach = max(reach, s.Demand)
		}
	}
	for _, e := range it.Forecast {
		sd := deviation(e, it.Distribution)
		high := e.Mean + 7*sd
		if it.Distribution != plan.Normal && e.Mean > 0 {
			high += 15 * sd * sd / e.Mean // the tail of a skewed shape falls by e in variance/mean
		}
		reach = max(reach, high)
	}
	return reach
}

// observed lists the quantities that the item's demand is known to come in.
func observed(it *plan.Item) []float64 {
	var values []float64
	for _, scenarios := range it.Scenarios {
		for _, s := range scenarios {
			values = append(values, s.Demand)
		}
	}
	for _, e := range it.Forecast {
		if deviation(e, it.Distribution) == 0 && len(it.History) == 0 {
			values = append(values, e.Mean)
		}
	}
	for _, h := range it.History {
		values = append(values, h.Value)
	}
	return values
}

// commonStep returns the largest round step, from step down to finest, of which every value is a multiple.
func commonStep(values []float64, step, finest float64) float64 {
	for slices.ContainsFunc(values, func(v float64) bool { return !Divides(step, v) }) {
		finer := RoundStep(step * 0.9)
		if finer < finest {
			break
		}
		step = finer
	}
	return step
}

// Divides reports whether quantity is a whole number of steps, to within rounding error.
func Divides(step, quantity float64) bool { return len(Point(quantity/step).P) == 1 }

// RoundStep returns the largest of ... 0.1, 0.2, 0.5, 1, 2, 5, 10 ... that is no more than v.
func RoundStep(v float64) float64 {
	power := math.Pow10(int(math.Floor(math.Log10(v) + 1e-12)))
	for _, multiple := range [...]float64{5, 2} {
		if multiple*power <= v*(1+1e-12) {
			return multiple * power
		}
	}
	return power
}
