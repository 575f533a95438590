package items

import (
	"math"
	"slices"

	"stockdrop/solver/plan"
	"stockdrop/workbook/internal/period"
	"stockdrop/workbook/internal/read/index"
	"stockdrop/workbook/internal/read/names"
	"stockdrop/workbook/internal/read/value"
)

func (b *builder) readForecast(t *table) {
	means, ok := b.scheduleOf(names.Mean)
	deviations, alsoOK := b.scheduleOf(names.StdDev)
	forecast := make([]plan.Estimate, b.setHorizon(t, &means, &deviations))
	b.entry.origins = slices.Grow(b.entry.origins, len(forecast))
	gapAt, missing := -1, false
	isSplit := means.HasRivals() && b.hasParts(t)
	for i := b.idle; i < len(forecast); i++ {
		facts := means.At(i)
		if len(facts) == 0 {
			if beyond := b.clock.Start+i > t.End; (!b.blankIsZero || beyond) && !missing && ok && alsoOK {
				b.reportMissingForecast(t, i, beyond && t.HasPeriods)
			} else if b.blankIsZero && t.Wide && !missing && !slices.Contains(t.Ordinals, b.clock.Start+i) {
				b.Warn(t.At(t.Top.Cells[0]), plan.Say("forecast-columns-missing", "Some periods have no column here, and were counted as no demand."), "If the later columns are for longer periods, split them.")
			}
			missing = true
			continue
		}
		missing = false
		if isSplit {
			forecast[i].Mean = b.sumOfParts(facts, len(means.At(b.idle)), len(deviations.At(i)) > 0)
		} else {
			forecast[i].Mean = b.onlyMean(facts)
		}
		b.record(plan.FieldDemand, i+1, facts[0].Place())
		forecast[i].Mean *= b.perPeriod(facts[0])
		if v, given := value.Agreed(&b.Reader, deviations.At(i), b.NumberOf); given {
			forecast[i].StdDev = plan.Some(v * math.Sqrt(b.spreadPerPeriod(deviations.At(i)[0], facts[0])))
		} else if len(deviations.At(i)) == 0 && forecast[i].Mean > 0 && gapAt < 0 {
			gapAt = i
		}
	}
	if gapAt >= 0 && !deviations.IsEmpty() {
		b.Warn(means.At(gapAt)[0].Place(), plan.Say("deviation-partly-given", "Some periods have a Std dev and others none. For those, the square root of the mean was used."), "Give every period a Std dev.")
	}
	b.entry.Item.Forecast = forecast
}

func (b *builder) onlyMean(facts []fact) float64 {
	mean, ok := value.Agreed(&b.Reader, facts, b.NumberOf)
	if ok && len(facts) > 1 {
		b.Warn(facts[1].Place(), plan.Say("forecast-twice", "The same forecast is given twice. It was counted once."), "Delete one of them, or add them up.")
	}
	return mean
}

// sumOfParts adds up the means of one period's sites or customers. Their deviations do not add up.
func (b *builder) sumOfParts(facts []fact, usual int, hasDeviation bool) (sum float64) {
	if len(facts) > 1 && hasDeviation {
		b.Fail(facts[1].Place(), plan.Say("deviations-unaddable", "This item has several rows for one period, and a Std dev. Deviations cannot be added up like means."),
			"Give one Mean and one Std dev for the item's whole demand. To plan each site apart, give the item a row for each on the Items sheet.")
	} else if len(facts) != usual {
		b.warnOfBlankPart(facts[0].Place())
	}
	for _, f := range facts {
		v, _ := b.NumberOf(f)
		sum += v
	}
	return sum
}

func (b *builder) reportMissingForecast(t *table, n int, beyondSheet bool) {
	given := b.given(plan.FieldPeriods)
	if !beyondSheet || len(given) == 0 {
		b.reportMissing(t, n, "forecast")
		return
	}
	b.Fail(given[0].Place(), plan.Say("forecast-too-short", "Periods is %d, but the forecast is missing after period %s.", b.entry.Item.Periods-b.idle, t.Label(t.End)),
		"Plan fewer Periods, or extend the forecast. Empty cells under its periods count as no demand only if Blank demand is zero.")
}

// perPeriod returns the factor that turns a demand for all periods, such as a yearly one, into that of one period.
func (b *builder) perPeriod(f fact) float64 {
	if rate := f.Unit.PerYear(); f.When != index.EveryPeriod || rate == 0 || rate == b.PerYear {
		b.checkRate(f)
		return 1
	}
	return b.Convert(f, 1, f.Unit)
}

// spreadPerPeriod returns the factor for a variance. A deviation that names no length of time is for that of its mean.
func (b *builder) spreadPerPeriod(deviation, mean fact) float64 {
	if deviation.Unit.Span == period.Unknown {
		return b.perPeriod(mean)
	}
	return b.perPeriod(deviation)
}

// coversPart reports whether the item's forecast, which is in hand, leaves periods to its history: it has gaps, or it is
// short of the Periods asked for. Without those it must cover half a year, or twelve periods, unless the plan is to end with it.
func (b *builder) coversPart(t *table) bool {
	history := b.Tables[names.History]
	if !history.MayUnderlie(t) || len(b.rowsIn(history)) == 0 || t.Confirmed && t.Last >= t.Start {
		return false
	}
	start, end, hasSpread, given := t.Start, math.MinInt32, false, map[int]bool{}
	if !b.PlanDate.IsZero() {
		start = t.Calendar.Holding(b.PlanDate)
	}
	for _, f := range b.Facts {
		switch ordinal := t.OrdinalOf(f); {
		case !f.Is(names.Mean):
			hasSpread = true
		case ordinal == index.Undated || ordinal == index.Misplaced:
			return false
		default:
			given[ordinal], end = true, max(end, ordinal)
		}
	}
	needed, model := end-start+1, plan.Model(b.choice(plan.FieldModel))
	if periods := b.given(plan.FieldPeriods); len(periods) > 0 && periods[0].Unit.Span == period.Unknown {
		needed = int(min(periods[0].Number(), index.MaxPeriods))
	} else if !hasSpread && b.choice(plan.FieldAfterLast) != string(plan.Ends) && model != plan.LotSizing && model != plan.MeanVariance {
		needed = max(needed, int(min(12, t.Calendar.PerYear()/2)))
	}
	for ordinal := start; ordinal < start+max(needed, 1); ordinal++ {
		if !given[ordinal] && (!b.blankIsZero || ordinal > t.End) {
			return true
		}
	}
	return false
}

// readPartialForecast puts the means of a partial forecast in place of the fitted ones, unless By period gives a figure.
func (b *builder) readPartialForecast() {
	if !b.isPartial || b.clock.Horizon == 0 {
		return
	}
	facts, _ := b.load(names.Forecast)
	var means schedule
	for i, f := range facts {
		if !f.Is(names.Mean) {
			continue
		}
		if t, ok := b.clock.Place(f, false); ok && t >= 0 && t < b.reach() {
			means.Put(facts, i, t)
		}
	}
	it, isSplit := &b.entry.Item, means.HasRivals() && b.hasParts(b.Tables[names.Forecast])
	it.ExpectedDemand = append(it.ExpectedDemand, make([]plan.Maybe, max(0, means.Covered()-len(it.ExpectedDemand)))...)
	for t := range means.Covered() {
		switch given := means.At(t); {
		case len(given) == 0 || it.ExpectedDemand[t].Set:
			continue
		case isSplit:
			it.ExpectedDemand[t] = plan.Some(b.sumOfParts(given, len(given), false))
		default:
			it.ExpectedDemand[t] = plan.Some(b.onlyMean(given))
		}
		b.record(plan.FieldExpectedDemand, t+1, means.At(t)[0].Place())
	}
}
