package report

import (
	"stockdrop/solver/plan"
	"stockdrop/workbook/internal/sheet"
)

// run is a stretch of periods with the same demand, by their indexes.
type run struct{ first, last int }

func demandRuns(d plan.Assumption) []run {
	var runs []run
	for t := range min(len(d.Mean), len(d.StdDev)) {
		if t > 0 && d.Mean[t] == d.Mean[t-1] && d.StdDev[t] == d.StdDev[t-1] {
			runs[len(runs)-1].last = t
		} else {
			runs = append(runs, run{t, t})
		}
	}
	return runs
}

var demandSheet = &definition{
	name:   "Demand",
	title:  "The demand that was assumed, and why",
	hint:   "Periods with the same demand share a row. If you know better, put your own figures on a Forecast sheet and solve again.",
	digits: fewDigits,
	rows:   func(it *item) int { return len(it.runs) },
	columns: []column{
		{
			name: "Period", help: periodHelp,
			value: func(it *item, i int) sheet.Value { return it.period(it.runs[i].first + 1) },
		},
		{
			name: "Until", help: "The last period of a row that covers several.",
			value: func(it *item, i int) sheet.Value {
				if r := it.runs[i]; r.last > r.first {
					return it.period(r.last + 1)
				}
				return sheet.Value{}
			},
		},
		{
			name: "Mean", format: sheet.Quantity, help: "The expected demand in one period.",
			value: func(it *item, i int) sheet.Value { return sheet.Number(it.Demand.Mean[it.runs[i].first]) },
		},
		{
			name: "Std dev", format: sheet.Quantity, help: "Standard deviation: how far one period's demand typically lands from the Mean.",
			value: func(it *item, i int) sheet.Value { return sheet.Number(it.Demand.StdDev[it.runs[i].first]) },
		},
		{
			name: "Method", help: "Where the figures came from.",
			value: once(func(it *item) sheet.Value { return sheet.Text(it.Demand.Method) }),
		},
		{
			name: "Why", format: sheet.Prose, width: 70, help: "The reason for that method.",
			value: once(func(it *item) sheet.Value { return sheet.Text(it.Demand.Why) }),
		},
		{
			name: "Uncertainty size", format: sheet.Rate, help: "How far from this demand the plan guards: as given, or as worked out from Confidence.",
			value: once(func(it *item) sheet.Value { return sheet.Maybe(it.Used.UncertaintySize) }),
		},
		{
			name: "Unit step", format: sheet.Level, help: "The spacing of the stock levels that were tried: as given, or as chosen to suit the demand.",
			value: once(func(it *item) sheet.Value { return sheet.Maybe(it.Used.UnitStep) }),
		},
	},
}

// once returns the value function of something shown on an item's first row only.
func once(get func(it *item) sheet.Value) func(*item, int) sheet.Value {
	return func(it *item, i int) sheet.Value {
		if i > 0 {
			return sheet.Value{}
		}
		return get(it)
	}
}
