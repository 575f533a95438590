package index

import (
	"slices"
	"time"

	"stockdrop/solver/plan"
)

// runningShare returns the share of the plan's first period that the rows of a history cover on the Plan date.
// It is 0 if they hold no sale in it.
//
// A figure for the whole period is taken to run up to the Plan date. So are the days of a ledger,
// unless they stop longer before it than they have lately paused.
func (x *indexer) runningShare(day time.Time) float64 {
	const longWeekend, lately = 3, 20 // days; dates of the ledger
	var dates []plan.Date
	periods, sold := map[int]bool{}, false
	for i, stamp := range x.Stamps {
		if x.present[int32(i)] < onlyZeros || x.Ordinals[i] == Misplaced || x.isAfter(i, day) {
			continue
		}
		sold = sold || x.Ordinals[i] == x.Start && x.present[int32(i)] == someDemand
		if date, isDate := stamp.Date(); isDate {
			dates, periods[x.Ordinals[i]] = append(dates, plan.DateOf(date)), true
		}
	}
	if !sold {
		return 0
	}
	slices.Sort(dates)
	dates, until := slices.Compact(dates), plan.DateOf(day)
	if !x.Wide && len(dates) > len(periods) {
		last, pause := dates[len(dates)-1], plan.Date(longWeekend)
		for i := max(1, len(dates)-lately); i < len(dates); i++ {
			pause = max(pause, dates[i]-dates[i-1])
		}
		if last >= until || until-last > pause {
			until = last + 1
		}
	}
	return min(1, x.Calendar.From(x.Start).At(until))
}

// IsRunning reports whether a fact of a history is a sale of the plan's first period that counts.
func (t *Table) IsRunning(f Fact) bool {
	return t.RunningShare > 0 && t.OrdinalOf(f) == t.Start && !t.isAfter(int(f.When), t.runningOn)
}
