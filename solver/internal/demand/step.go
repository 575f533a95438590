package demand

import (
	"math"
	"slices"

	"stockdrop/solver/internal/problem"
	"stockdrop/solver/plan"
)

// Step returns the spacing of stock levels: the item's own UnitStep, or else 1. That is made coarser for demand in the thousands or
// in large lumps, as far as the quietest period allows, and finer for demand that does not come in whole units.
func Step(it *problem.Problem) float64 {
	if it.UnitStep > 0 {
		return it.UnitStep
	}
	mean, stdDev := Moments(it)
	spread := slices.Max(stdDev)
	peak := max(slices.Max(mean), spread)
	least := max(Reach(it)/20000, lumpStep(it), noiseStep(it, stdDev))
	step, finest := 1.0, peak/1000
	switch {
	case peak >= 1000:
		// A twentieth of a deviation resolves the safety stock; the ends keep the grid a useful size.
		step = RoundStep(max(least, peak/4000, min(spread/20, peak/200), 1))
		finest = 1
	case least >= 2:
		step = RoundStep(least)
	case inFractions(it, mean, stdDev):
		step = RoundStep(max(least, min(spread/5, 0.2), finest))
	}
	if quiet := quietStep(it, mean, stdDev); quiet < step && step > 1 {
		step = RoundStep(max(quiet, 1))
	}
	if len(it.History) > 0 {
		finest = max(finest, peak/100)
	}
	return commonStep(observed(it), step, max(finest, least, 1e-6))
}

// quietStep returns the coarsest step that keeps the shape of every period's demand. A history's forecast is
// itself too rough for a period of under a hundredth of its peak to count in full.
func quietStep(it *problem.Problem, mean, stdDev []float64) float64 {
	step, floor := math.Inf(1), 0.0
	if len(it.History) > 0 {
		floor = slices.Max(mean) / 100
	}
	for t, m := range mean {
		if m > 0 {
			step = min(step, max(stdDev[t]/2.5, stdDev[t]*stdDev[t]/m/5, max(m, floor)/20))
		}
	}
	return step
}

// inFractions reports whether most periods of a forecast vary too little for whole units.
func inFractions(it *problem.Problem, mean, stdDev []float64) bool {
	if len(it.Scenarios) > 0 || len(it.History) > 0 && !slices.ContainsFunc(it.History, func(h plan.Maybe) bool { return !Divides(1, h.Value) }) {
		return false
	}
	continuous, votes := it.Distribution == plan.Normal || it.Distribution == plan.Gamma, 0
	for t, m := range mean {
		switch sd := stdDev[t]; {
		case sd == 0: // commonStep fits these
		case Fractional(m, sd*sd) || continuous && sd < 1.0/3:
			votes++
		default:
			votes--
		}
	}
	return votes > 0
}

// Distorted returns the index of a period whose demand is much wider or narrower at a step than stated, or -1.
// Variances are those on the grid, in steps. Whole units distort nothing that is counted in them.
func Distorted(it *problem.Problem, step float64, variance func(t int) float64) int {
	mean, stdDev := Moments(it)
	if step <= 1 && it.UnitStep == 0 || step == 1 && !inFractions(it, mean, stdDev) || step <= quietStep(it, mean, stdDev) {
		return -1
	}
	for t, sd := range stdDev {
		if math.Abs(step*math.Sqrt(variance(t))-sd) > 0.15*sd+0.05*mean[t] && mean[t] > 0 {
			return t
		}
	}
	return -1
}

// noiseStep returns the step that resolves a noisy history that continues: a small part of its deviation over a lead time and a period.
func noiseStep(it *problem.Problem, stdDev []float64) float64 {
	if len(it.History) == 0 || it.AfterLast != plan.Continues {
		return 0
	}
	return stdDev[len(stdDev)-1] * math.Sqrt(1+min(it.UsualLead(), 3)) / 15
}

// lumpStep returns the step that resolves a history of rare, large demands: a small part of one such lump.
func lumpStep(it *problem.Problem) float64 {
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
	if it.AfterLast == plan.Continues { // its levels cover whole order cycles, so they run higher
		return lump / 10
	}
	return lump / 25
}

// Reach estimates the highest demand, in units, that any period's distribution will hold.
func Reach(it *problem.Problem) float64 {
	highest, _ := Reaches(it)
	return highest
}

// Reaches returns Reach, and its sum over the periods that need a distribution of their own.
func Reaches(it *problem.Problem) (highest, sum float64) {
	for t := range max(len(it.Scenarios), len(it.Forecast)) {
		reach := 0.0
		switch {
		case Repeats(it, t):
		case len(it.Scenarios) > 0:
			for _, s := range it.Scenarios[t] {
				reach = max(reach, s.Demand)
			}
		default:
			e := it.Forecast[t]
			sd := deviation(e, it.Distribution)
			if reach = e.Mean + 7*sd; it.Distribution != plan.Normal && e.Mean > 0 {
				reach += 15 * sd * sd / e.Mean // the tail of a skewed shape falls by e in variance/mean
			}
		}
		reach += it.CertainIn(t)
		highest, sum = max(highest, reach), sum+reach
	}
	return highest, sum
}

// observed lists the quantities that the item's demand is known to come in.
func observed(it *problem.Problem) []float64 {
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

// LeastVariance returns the least that a demand in whole units can have, given its mean.
func LeastVariance(mean float64) float64 {
	_, fraction := math.Modf(mean)
	return fraction * (1 - fraction)
}

// Fractional reports whether a demand varies too little to come in whole units, as 0.4 give or take 0.1 does.
func Fractional(mean, variance float64) bool { return variance < 0.8*LeastVariance(mean)-1e-9 }
