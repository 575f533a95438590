package read

import (
	"fmt"
	"slices"

	"stockdrop/solver/plan"
)

func (b *builder) readForecast(t *table) {
	means, ok := b.scheduleOf(fieldMean)
	deviations, alsoOK := b.scheduleOf(fieldStdDev)
	forecast := make([]plan.Estimate, b.setHorizon(t, &means, &deviations))
	b.entry.sources = slices.Grow(b.entry.sources, len(forecast))
	gapAt, missing := -1, false
	isSplit := means.hasRivals() && b.hasParts(t)
	for i := range forecast {
		facts := means.at(i)
		if len(facts) == 0 {
			if beyond := b.clock.start+i > t.end; (!b.blankIsZero || beyond) && !missing && ok && alsoOK {
				b.reportMissingForecast(t, i, beyond && t.hasPeriods)
			} else if b.blankIsZero && t.wide && !missing && !slices.Contains(t.ordinals, b.clock.start+i) {
				b.warn(t.at(t.top.Cells[0]), "Some periods have no column here, and were counted as no demand.", "If the later columns are for longer periods, split them.")
			}
			missing = true
			continue
		}
		missing = false
		if isSplit {
			forecast[i].Mean = b.sumOfParts(facts, len(means.at(0)), len(deviations.at(i)) > 0)
		} else {
			forecast[i].Mean = b.onlyMean(facts)
		}
		b.record(plan.FieldDemand, i+1, facts[0].place())
		b.checkRate(facts[0])
		if v, given := agreed(b, deviations.at(i), b.numberOf); given {
			forecast[i].StdDev = plan.Some(v)
		} else if len(deviations.at(i)) == 0 && forecast[i].Mean > 0 && gapAt < 0 {
			gapAt = i
		}
	}
	if gapAt >= 0 && !deviations.isEmpty() {
		b.warn(means.at(gapAt)[0].place(), "Some periods have a Std dev and others none. For those, the square root of the mean was used.", "Give every period a Std dev.")
	}
	b.entry.Item.Forecast = forecast
}

func (b *builder) onlyMean(facts []fact) float64 {
	mean, ok := agreed(b, facts, b.numberOf)
	if ok && len(facts) > 1 {
		b.warn(facts[1].place(), "The same forecast is given twice. It was counted once.", "Delete one of them, or add them up.")
	}
	return mean
}

// sumOfParts adds up the means of one period's sites or customers. Their deviations do not add up.
func (b *builder) sumOfParts(facts []fact, usual int, hasDeviation bool) (sum float64) {
	if len(facts) > 1 && hasDeviation {
		b.fail(facts[1].place(), "This item has several rows for one period, and a Std dev. Deviations cannot be added up like means.",
			"Give one Mean and one Std dev for the item's whole demand. To plan each site apart, give each its own item code.")
	} else if len(facts) != usual {
		b.warnOfBlankPart(facts[0].place())
	}
	for _, f := range facts {
		v, _ := b.numberOf(f)
		sum += v
	}
	return sum
}

func (b *builder) reportMissingForecast(t *table, index int, beyondSheet bool) {
	given := b.given(plan.FieldPeriods)
	if !beyondSheet || len(given) == 0 {
		b.reportMissing(t, index, "forecast")
		return
	}
	b.fail(given[0].place(), fmt.Sprintf("Periods is %d, but the forecast is missing after period %s.", b.entry.Item.Periods, t.label(t.end)),
		"Plan fewer Periods, or extend the forecast. Empty cells under its periods count as no demand only if Blank demand is zero.")
}
