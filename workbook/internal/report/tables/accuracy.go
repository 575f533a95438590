package tables

import (
	"math"

	"stockdrop/solver/plan"
	"stockdrop/workbook/internal/prose"
	"stockdrop/workbook/internal/sheet"
)

const (
	ownError       = "Forecast error"
	naiveError     = "Naive error"
	smoothingError = "Smoothing error"
	tsbError       = "TSB error"
	aboveLevel     = "Above 90% level"
)

var accuracySheet = &definition{
	name:  Accuracy,
	title: "How the forecast would have done on your own history, beside three plain ones",
	hints: []hint{
		{text: "In each of the Backtest periods, demand was forecast from the periods before it, for the time that an order must cover."},
		{text: "Each error is the typical miss over that time, in units (the root of the mean square). Smaller is better."},
		{text: "Luck counts for much in one item; the total says more."},
	},
	lines: 1, lead: accuracyOutcome,
	rows: func(it *item) int { return oneIf(it.Demand.Rolling != nil) },
	columns: []column{
		{name: "Forecasts", format: sheet.Level, help: "How many forecasts were tested.", value: figure(forecastsTested)},
		{
			name: "Periods covered", format: sheet.Level, help: "The periods that each forecast is of: the Lead time and the time between orders.",
			value: figure(func(it *item) float64 { return float64(it.Demand.Rolling.Covers) }),
		},
		rolling("Demand", "The demand of that time, on average.", func(r *plan.RollingTest) float64 { return r.Demand }),
		rolling(ownError, "Of the forecast that the plan rests on.", func(r *plan.RollingTest) float64 { return r.Error }),
		rolling(naiveError, "Of a forecast that repeats the period before.", func(r *plan.RollingTest) float64 { return r.NaiveError }),
		rolling(smoothingError, "Of simple exponential smoothing.", func(r *plan.RollingTest) float64 { return r.SmoothingError }),
		rolling(tsbError, "Of the TSB method, which is made for items that sell now and then.", func(r *plan.RollingTest) float64 { return r.TSBError }),
		rolling("Forecast bias", "By how much the forecast was too high, on average. Below zero it was too low.", func(r *plan.RollingTest) float64 { return r.Bias }),
		{
			name: aboveLevel, format: sheet.Share, weight: forecastsTested,
			help:  "How often demand passed the level that the forecast gave a 90% chance. Near 10% the spread is right. For a fill rate target it is set wider.",
			value: figure(func(it *item) float64 { return it.Demand.Rolling.Above }),
		},
	},
}

func forecastsTested(it *item) float64 { return float64(it.Demand.Rolling.Forecasts) }

func rolling(name, help string, get func(*plan.RollingTest) float64) column {
	return column{name: name, format: sheet.Quantity, summed: true, help: help, value: figure(func(it *item) float64 { return get(it.Demand.Rolling) })}
}

// accuracyOutcome compares the forecast with the best of the plain ones, whichever way that fell.
func accuracyOutcome(t *Table) string {
	best, least := "", math.Inf(1)
	for _, rival := range [...]struct{ column, name string }{
		{naiveError, "repeating the period before"}, {smoothingError, "exponential smoothing"}, {tsbError, "TSB"},
	} {
		if total := t.Total(rival.column); total.Set && total.Value < least {
			best, least = rival.name, total.Value
		}
	}
	own := t.Total(ownError)
	if !own.Set || least == 0 {
		return ""
	}
	return prose.Say("In all, the forecast missed by %s %s than the best plain one, %s. Demand passed its 90%% level %s of the time.",
		prose.Percent(math.Abs(own.Value/least-1)), prose.Choose(own.Value > least, "more", "less"), best, prose.Percent(t.Total(aboveLevel).Value))
}
