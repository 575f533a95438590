package answer

import (
	"cmp"
	"strings"

	"gonum.org/v1/gonum/floats/scalar"

	"stockdrop/solver/plan"
	"stockdrop/workbook/internal/prose"
)

// Run is a stretch of periods that share a row of the sheet Demand, by their indexes.
type Run struct{ First, Last int }

// demandRuns gives each change in a fitted mean its row. Demand that was given is in the workbook already, and gets one.
func demandRuns(d plan.Assumption, fitted bool) []Run {
	const drift = 0.02 // of the row's first mean: a level that only creeps keeps its row
	var runs []Run
	for t := range min(len(d.Mean), len(d.StdDev)) {
		if last := len(runs) - 1; t > 0 && (!fitted || scalar.EqualWithinAbsOrRel(d.Mean[t], d.Mean[runs[last].First], 1e-6, drift)) {
			runs[last].Last = t
		} else {
			runs = append(runs, Run{t, t})
		}
	}
	return runs
}

// Forecast returns the demand that was fitted to a history, in the periods of that history.
func (it *Prepared) Forecast() []plan.Estimate {
	if it.Used.OwnPeriods {
		return it.Outlook.Forecast
	}
	forecast := make([]plan.Estimate, min(len(it.Demand.Mean), len(it.Demand.StdDev)))
	for t := range forecast {
		forecast[t] = plan.Estimate{Mean: it.Demand.Mean[t], StdDev: plan.Some(it.Demand.StdDev[t])}
	}
	return forecast
}

// DemandOver returns the expected demand from now until so many periods of the demand have passed.
// It runs evenly within a period of the plan, and keeps its average beyond the last, unless sales end there.
func (it *Prepared) DemandOver(periods float64) float64 {
	total, end := 0.0, 0.0
	for t, mean := range it.Demand.Mean[:min(len(it.Demand.Mean), len(it.Policy))] {
		start := it.Start(t).After
		end = it.Start(t + 1).After
		if periods < end {
			return total + mean*max(0, periods-start)/(end-start)
		}
		total += mean
	}
	if it.SalesEnd() {
		return total
	}
	return total * periods / max(end, slack)
}

// SalesEnd reports whether the plan reaches the item's last day of sale.
func (it *Prepared) SalesEnd() bool {
	return it.Given.SellUntil != 0 && it.Given.SellUntil < it.Outlook.End.Date
}

// PastLabel names an entry of the history, counted back from 1 for the last. It is empty if periods have no names.
func (it *Prepared) PastLabel(past int) string {
	if labels := it.Facts.PastLabels; past >= 1 && past <= len(labels) {
		return labels[len(labels)-past]
	}
	return ""
}

// Past returns an entry of the history, counted back from 1 for the last.
func (it *Prepared) Past(past int) plan.Maybe {
	if history := it.Given.History; past >= 1 && past <= len(history) {
		return history[len(history)-past]
	}
	return plan.Maybe{}
}

// SetAside says which periods of the history were not taken at face value, and why.
func (it *Prepared) SetAside() string {
	const mostNamed = 4
	var reasons []string
	periods := map[string][]string{}
	for _, s := range it.Demand.SetAside {
		name := cmp.Or(it.PastLabel(s.Past), prose.Counted(s.Past, "period")+" ago")
		if was := it.Past(s.Past); was.Set && s.Used.Set {
			name += prose.Say(" (%s, taken as %s)", prose.Quantity(was.Value), prose.Roughly(s.Used.Value))
		} else if was.Set {
			name += " (" + prose.Quantity(was.Value) + ")"
		}
		if periods[s.Reason] == nil {
			reasons = append(reasons, s.Reason)
		}
		periods[s.Reason] = append(periods[s.Reason], name)
	}
	for i, reason := range reasons {
		reasons[i] = prose.Capitalised(strings.TrimSuffix(reason, ".")) + ": " + prose.Listed(periods[reason], len(periods[reason]), mostNamed) + "."
	}
	return strings.Join(reasons, " ")
}
