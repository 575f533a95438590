package index

import (
	"math"
	"slices"
	"time"

	"stockdrop/solver/plan"
	"stockdrop/workbook/internal/period"
	"stockdrop/workbook/internal/prose"
	"stockdrop/workbook/internal/read/names"
)

// anchor settles in which period of a table of demand the plan starts, and which periods of a history are over.
func (x *indexer) anchor() {
	day := x.book.PlanDate
	if x.Start = x.First; x.Schema.Form == names.Log {
		x.Start = x.Last + 1
	}
	switch x.Anchored = !day.IsZero() && x.Calendar.IsDated(); {
	case x.Anchored && x.Schema.Form == names.Log:
		x.Start = x.Calendar.Holding(day)
		x.endHistory(day)
	case x.Anchored && x.Calendar.Holding(day) < x.First:
		x.Anchored = false // see checkStart
	case x.Anchored:
		x.Start = x.Calendar.Holding(day)
	}
	if x.Schema.Form == names.Log && !x.Wide && x.Broken == nil {
		x.dropPartialPeriods()
	}
}

// isAfter reports whether a stamp lies after a day of the plan's first period.
func (t *Table) isAfter(stamp int, day time.Time) bool {
	date, isDate := t.Stamps[stamp].Date()
	return t.Ordinals[stamp] > t.Start || t.Ordinals[stamp] == t.Start && isDate && date.After(day) && !t.Wide && !t.endsPeriod(date)
}

// endHistory ends the history before the running period, whose sales count apart, and leaves out all after it.
func (x *indexer) endHistory(day time.Time) {
	const running, later = "It holds no sale yet, or has only just begun on the Plan date.", "They are after the Plan date."
	x.RunningShare, x.runningOn = x.runningShare(day), day
	last, end, future, counts := math.MinInt32, math.MinInt32, -1, x.countByStamp()
	for i, ordinal := range x.Ordinals {
		switch holds := x.present[int32(i)]; {
		case ordinal == Misplaced || holds == 0 && !x.Wide:
		case ordinal < x.Start:
			if end = max(end, ordinal); holds >= onlyZeros {
				last = max(last, ordinal)
			}
		case holds < onlyZeros:
		case x.isAfter(i, day):
			x.book.Journal.LeaveOut(x.At(x.StampCells[i]), counts[i], "Later periods", later)
			if future < 0 && holds == someDemand {
				future = i
			}
		case x.RunningShare > 0:
			last = x.Start - 1
		default:
			x.book.Journal.LeaveOut(x.At(x.StampCells[i]), counts[i], "The running period, "+x.Label(ordinal), running)
			last = x.Start - 1
		}
	}
	x.Last, x.End = last, max(end, last)
	switch first := x.StampCells[slices.Index(x.Ordinals, x.First)]; {
	case x.Last < x.First:
		x.Fail(first, plan.Say("history-not-over", "The history has no period that is over on the Plan date, %s.", prose.Day(day)),
			"Correct the Plan date or the periods. If this is demand that you expect, name the sheet Forecast.")
	case x.Start-x.First > MaxPeriods:
		x.Fail(first, plan.Say("history-too-old", "The history starts more than 10,000 periods before the Plan date, %s.", prose.Day(day)), "Correct the Plan date, or use longer periods.")
	case future >= 0:
		x.warn(x.StampCells[future], plan.Say("history-in-future", "Demand dated after the Plan date, %s, is no part of the history and was left out.", prose.Day(day)),
			"If the dates are slips, correct them. If these are orders that you know of, list them on a sheet named Customer orders.")
	}
	const stale = 14 * 24 * time.Hour
	if x.Broken == nil && x.Start-x.Last > 2 && x.Calendar.Start(x.Start).Sub(x.Calendar.Start(x.Last+1)) >= stale {
		x.warn(x.StampCells[max(0, slices.Index(x.Ordinals, x.Last))],
			plan.Say("history-ends-early", "The history ends with %s, and the plan starts with %s. Demand in between was taken to be unknown.", x.Label(x.Last), x.Label(x.Start)),
			"Add the periods since, if you have them. If the stock figures are that old too, set the Plan date to their day.")
	}
}

// countByStamp returns how many rows each stamp has.
func (x *indexer) countByStamp() []int {
	counts := make([]int, len(x.Stamps))
	for _, row := range x.rows {
		if x.rowStamp != nil && x.rowStamp[row.at] >= 0 {
			counts[x.rowStamp[row.at]]++
		}
	}
	for i := range counts {
		if x.Wide {
			counts[i] = len(x.rows)
		}
	}
	return counts
}

// dropPartialPeriods leaves out the first and the last period of a ledger, where its dates cover only a part of them.
func (x *indexer) dropPartialPeriods() {
	const fewest = 3
	var stamps []period.Stamp
	for i, s := range x.Stamps {
		if x.present[int32(i)] >= onlyZeros && x.Ordinals[i] != Misplaced && (!x.Anchored || !x.isAfter(i, x.book.PlanDate)) {
			stamps = append(stamps, s)
		}
	}
	first, last := x.Calendar.Partial(stamps)
	last = last && !slices.ContainsFunc(stamps, func(s period.Stamp) bool { ordinal, _ := x.Calendar.Ordinal(s); return ordinal >= x.Start })
	drop := func(ordinal int, why string) {
		for i, count := range x.countByStamp() {
			if x.Ordinals[i] == ordinal {
				x.book.Journal.LeaveOut(x.At(x.StampCells[i]), count, x.Label(ordinal), why)
			}
		}
	}
	if first && x.Last-x.First >= fewest {
		drop(x.First, "The rows start part-way through it, so it would look like a slump.")
		x.First++
	}
	if !last {
		return
	}
	at, problem := x.StampCells[slices.Index(x.Ordinals, x.Last)], plan.Say("last-period-partial", "The rows end part-way through %s, which was", x.Label(x.Last))
	fix := "Give the day of the stock figures as Plan date on the Settings sheet, and export the sales up to that day."
	if !x.book.PlanDate.IsZero() {
		fix = "Export the sales up to the Plan date."
	}
	if x.Last-x.First+1 < fewest {
		x.warn(at, plan.Say("last-period-counted", "%s counted as a whole period.", problem), fix)
		return
	}
	x.warn(at, plan.Say("last-period-left-out", "%s left out of the history.", problem), fix)
	drop(x.Last, "The rows end part-way through it, so it would look like a slump.")
	x.Last, x.End, x.Anchored = x.Last-1, x.Last-1, true
}

// checkStart warns where the plan does not start with the period that holds the Plan date, or else today.
func (b *Builder) checkStart() {
	const setDate = "Give the day of the stock figures as Plan date on the Settings sheet, or the word today."
	for _, t := range b.Demand() {
		if !t.HasPeriods || t.Broken != nil || t.Calendar.IsCounted() {
			continue
		}
		at, start := t.At(t.StampCells[max(0, slices.Index(t.Ordinals, min(t.Start, t.Last)))]), t.Label(t.Start)
		switch hasHistory := t.Schema.Form != names.Log && b.Tables[names.History].MayUnderlie(t); {
		case b.PlanDate.IsZero() && (b.Today.IsZero() || !t.Calendar.IsDated()):
		case b.PlanDate.IsZero() && t.Calendar.Holding(b.Today) > t.Start+1:
			b.Journal.Warn(at, plan.Say("plan-starts-in-past", "There is no Plan date, so the plan starts with %s, which is past.", start), setDate)
			return
		case b.PlanDate.IsZero() && t.Schema.Form == names.Log && !t.Wide && t.Last > t.Calendar.Holding(b.Today)+1:
			b.Journal.Warn(at, plan.Say("history-runs-on", "There is no Plan date, so the history runs on to %s, which is still to come.", t.Label(t.Last)), setDate)
		case b.PlanDate.IsZero() || t.Anchored || hasHistory:
		case t.Calendar.IsDated():
			b.Journal.Warn(at, plan.Say("forecast-starts-late", "This sheet starts after the period of the Plan date, %s. No demand is counted before %s.", prose.Day(b.PlanDate), start),
				"If there is demand before that, add its periods. If not, nothing needs doing.")
		case !t.Calendar.Names(t.Start, b.PlanDate):
			b.Journal.Warn(at, plan.Say("periods-unplaced", "These periods have no year, so the Plan date could not place them. The plan starts with %s.", start), "Add the year, as in Jan 2027.")
		}
	}
}

// MayUnderlie reports whether a history can fill the periods that a forecast leaves out. A nil table cannot.
func (t *Table) MayUnderlie(forecast *Table) bool {
	return t != nil && t.Broken == nil && t.HasPeriods && forecast.Schema.Kind == names.Forecast && forecast.Broken == nil && forecast.HasPeriods &&
		t.Calendar.IsDated() && forecast.Calendar.IsDated() && t.Calendar.PerYear() == forecast.Calendar.PerYear()
}

// endsPeriod reports whether a day is the last of its period, which it may then only name.
func (t *Timeline) endsPeriod(day time.Time) bool {
	return t.Calendar.Holding(day.AddDate(0, 0, 1)) != t.Calendar.Holding(day)
}
