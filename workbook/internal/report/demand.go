package report

import (
	"gonum.org/v1/gonum/floats/scalar"
	"gonum.org/v1/gonum/stat"

	"stockdrop/solver/plan"
	"stockdrop/workbook/internal/sheet"
)

// run is a stretch of periods that share a row, by their indexes.
type run struct{ first, last int }

// demandRuns gives each change in a fitted mean its row. Demand that was given is in the workbook already, and gets one.
func demandRuns(d plan.Assumption, fitted bool) []run {
	const noise = 1e-6 // a level mean wobbles this little when each period is put on the grid of stock levels
	var runs []run
	for t := range min(len(d.Mean), len(d.StdDev)) {
		if t > 0 && (!fitted || scalar.EqualWithinAbsOrRel(d.Mean[t], d.Mean[t-1], noise, noise)) {
			runs[len(runs)-1].last = t
		} else {
			runs = append(runs, run{t, t})
		}
	}
	return runs
}

func (r run) average(values []float64) sheet.Value {
	return sheet.Number(stat.Mean(values[r.first:r.last+1], nil))
}

var demandSheet = &definition{
	name:  "Demand",
	title: "The demand that was assumed, and why",
	hints: []hint{
		{text: "Demand worked out from a history has a row for each change in its mean. If you know better, put your own figures on a Forecast sheet."},
		{text: "A forecast or scenarios that you gave are shown as one row of averages; Policy has the mean of each period."},
	},
	rows: func(it *item) int { return len(it.runs) },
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
			name: "Mean", format: sheet.Quantity, help: "The expected demand in one period, averaged over those of the row.",
			value: func(it *item, i int) sheet.Value { return it.runs[i].average(it.Demand.Mean) },
		},
		{
			name: "Std dev", format: sheet.Quantity, help: "Standard deviation: how far one period's demand typically lands from the Mean, averaged likewise.",
			value: func(it *item, i int) sheet.Value { return it.runs[i].average(it.Demand.StdDev) },
		},
		{
			name: "Method", help: "Where the figures came from.",
			value: once(func(it *item) sheet.Value { return sheet.Text(it.Demand.Method) }),
		},
		{
			name: "Uncertainty size", format: sheet.Rate, help: "How far from this demand the plan guards: as given, or as worked out from Confidence.",
			value: once(func(it *item) sheet.Value { return sheet.Maybe(it.Used.UncertaintySize) }),
		},
		{
			name: "Unit step", format: sheet.Level, help: "The spacing of the stock levels that were tried: as given, or as chosen to suit the demand.",
			value: once(func(it *item) sheet.Value { return sheet.Maybe(it.Used.UnitStep) }),
		},
		{
			name: "Why", format: sheet.Prose, width: 70, help: "The reason for that method.",
			value: once(func(it *item) sheet.Value { return sheet.Text(it.Demand.Why) }),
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
