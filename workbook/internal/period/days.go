package period

import (
	"cmp"
	"math"
	"slices"
	"time"

	"stockdrop/solver/plan"
)

// Date returns the day that the stamp names, and reports whether it names one with its year.
func (s Stamp) Date() (time.Time, bool) {
	return s.time(), s.isDate() && s.HasYear() && !s.swappable
}

// Near returns a day in or near the period that the stamp names, and reports whether it has a year.
func (s Stamp) Near() (time.Time, bool) {
	if s.isDate() {
		return s.time(), s.HasYear()
	}
	days := float64(s.n-1) * Day.PerYear() / cmp.Or(s.unit.PerYear(), Week.PerYear())
	return time.Date(s.year, time.January, 1+int(days), 0, 0, 0, 0, time.UTC), s.HasYear()
}

// Daily is the calendar of all days.
var Daily = Calendar{scheme: stepped, unit: Day, step: 1}

// Around returns a calendar with so many periods a year, for a plan whose own periods have no dates.
// Weeks start on Monday. Periods of an unusual length start on the day given.
func Around(day time.Time, perYear float64) Calendar {
	switch {
	case perYear >= 200 && perYear < 290:
		return Calendar{scheme: workdays, unit: Day, week: 5}
	case perYear >= 290 && perYear < 360:
		return Calendar{scheme: workdays, unit: Day, week: 6}
	}
	if c, ok := hintedCalendar(nil, Hints{PerYear: perYear}); ok {
		return c
	}
	const longest = 100 * 365
	return Calendar{scheme: stepped, unit: Day, step: int(min(math.Round(Day.PerYear()/perYear), longest)), anchor: dayOf(day)}
}

// IsDated reports whether each period is known to start on a certain day. The methods below need that.
func (c Calendar) IsDated() bool {
	return !c.yearless && (c.scheme == yearly && c.unit != Unknown || c.scheme == stepped || c.scheme == workdays)
}

// Holding returns the ordinal of the period that holds a day.
func (c Calendar) Holding(day time.Time) int { return c.ordinalOf(dayOf(day)) }

// Start returns the first day of a period.
func (c Calendar) Start(ordinal int) time.Time {
	switch {
	case c.scheme != yearly:
		return c.firstDay(ordinal)
	case c.unit == Week:
		return timeOf(lastDayOfWeek(c.position(ordinal)) - 6)
	}
	return c.firstMonth(ordinal)
}

// From returns the calendar of a plan whose first period is the one given.
func (c Calendar) From(ordinal int) plan.Calendar {
	dates := plan.Calendar{Start: plan.DateOf(c.Start(ordinal))}
	switch {
	case c.scheme == workdays:
		dates.WorkingDays = c.week
	case c.scheme == stepped:
		dates.Days = c.step
	case c.unit == Week:
		dates.Days = 7
	default:
		dates.Months = 12 / c.cycle
	}
	return dates
}

// Partial reports whether dates that fill their periods, as those of a ledger do, start well after the start of the
// first period, and whether they stop well before the end of the last. Such a period would look like a slump.
func (c Calendar) Partial(stamps []Stamp) (first, last bool) {
	days := distinctDays(stamps)
	if !c.IsDated() || len(days) == 0 {
		return false, false
	}
	from, to := c.ordinalOf(days[0]), c.ordinalOf(days[len(days)-1])
	if periods := to - from + 1; len(days) <= periods || 3*len(days) < dayOf(c.Start(to+1))-dayOf(c.Start(from)) {
		return false, false
	}
	gaps := make([]int, len(days)-1)
	for i := range gaps {
		gaps[i] = days[i+1] - days[i]
	}
	slices.Sort(gaps)
	const longWeekend = 3
	usual := max(gaps[len(gaps)*9/10], longWeekend)
	return days[0]-dayOf(c.Start(from)) > usual, dayOf(c.Start(to+1))-1-days[len(days)-1] > usual
}

// endingOn returns the calendar whose periods end on the days on which they seemed to start, as weeks do under "Week ending".
func (c Calendar) endingOn(days []int) Calendar {
	if c.scheme == stepped && !slices.ContainsFunc(days, func(day int) bool { return (day-c.anchor)%c.step != 0 }) {
		c.anchor, c.namedLate = c.anchor-(c.step-1), c.step-1
	}
	return c
}

// Names reports whether a period of a calendar without years could be the one that holds a day.
func (c Calendar) Names(ordinal int, day time.Time) bool {
	stamp, _ := FromDate(day, false)
	index, _, ok := c.Find(stamp, ordinal, true)
	return ok && index == 0
}
