package period

import (
	"cmp"
	"fmt"
	"slices"
)

// Order says which comes first in a date such as 01/02/2027.
type Order uint8

// The orders. The zero Order is not known.
const (
	DayFirst Order = iota + 1
	MonthFirst
	YearFirst // as in 27/01/31
)

// String names what comes first.
func (o Order) String() string { return [...]string{"unknown", "day", "month", "year"}[o] }

// Hints are what the rest of a workbook tells about a column of periods.
type Hints struct {
	Unit     Unit    // that the column's heading names
	Order    Order   // that another sheet or column has proved
	Given    Order   // that the settings give, or other rows of the column prove
	PerYear  float64 // from the settings or another sheet; 0 if not known
	Past     bool    // the periods are those of a history
	Yearless bool    // the demand's dates have no year
	AddsUp   bool    // several rows may fall in one period, as sales do
	Ending   bool    // a date names the last day of its week
}

// Doubt is something about a column of periods that the planner must know.
type Doubt struct {
	At           int  // the index of a stamp that shows it
	Fatal        bool // the column cannot be read; otherwise it was read as Problem says
	Problem, Fix string
}

// IsAboutLength reports whether the doubt is only that the length of a period had to be guessed.
func (d Doubt) IsAboutLength() bool { return d.Fix == givePerYear }

const givePerYear = "Give Periods per year on the Settings sheet: 12 for months, 52 for weeks or 365 for days."

// Settle rewrites the stamps of one column, given in the order of the sheet, to what they mean there.
// It returns the order of day and month if the column proves one.
func Settle(stamps []Stamp, hints Hints) (Order, []Doubt) {
	hints.Order = cmp.Or(hints.Given, hints.Order)
	doubts := settleYearless(stamps, hints)
	if doubts != nil {
		return 0, doubts
	}
	order, doubts := settleDates(stamps, hints)
	for _, step := range []func([]Stamp, Hints) []Doubt{settleMinus, settleTypedDates, settleUnits, settleFiscalYears, settleLaps} {
		doubts = append(doubts, step(stamps, hints)...)
	}
	return order, doubts
}

const useISODates = "Give Date order on the Settings sheet: day first or month first. Or use date cells, or write the dates with the year first, as in 2027-01-31."

// Proves returns the order that a date must have been written in, or 0.
func (s Stamp) Proves() Order {
	switch {
	case s.swappable && s.n > 12:
		return MonthFirst
	case s.swappable && s.day > 12:
		return DayFirst
	}
	return 0
}

// NeedsOrder reports whether some dates depend on the order of day and month, and none proves it.
func NeedsOrder(stamps []Stamp) bool {
	return slices.ContainsFunc(stamps, func(s Stamp) bool { return s.swappable && s.day != s.n }) &&
		!slices.ContainsFunc(stamps, func(s Stamp) bool { return s.Proves() != 0 })
}

// settleDates tells day from month: by a number above 12, by what is given, by full stops, by another sheet, or by even spacing.
func settleDates(stamps []Stamp, hints Hints) (proved Order, doubts []Doubt) {
	if isYearFirst, doubts := settleYearFirst(stamps, hints); isYearFirst {
		return 0, doubts
	}
	first := slices.IndexFunc(stamps, func(s Stamp) bool { return s.swappable && s.day != s.n })
	dayFirst := slices.IndexFunc(stamps, func(s Stamp) bool { return s.Proves() == DayFirst })
	monthFirst := slices.IndexFunc(stamps, func(s Stamp) bool { return s.Proves() == MonthFirst })
	order := DayFirst
	switch {
	case dayFirst >= 0 && monthFirst >= 0:
		return 0, []Doubt{{max(dayFirst, monthFirst), true, "Some dates here have the day first and others the month.",
			"Use date cells, or write the dates with the year first, as in 2027-01-31."}}
	case dayFirst >= 0:
		proved = DayFirst
	case monthFirst >= 0:
		order, proved = MonthFirst, MonthFirst
	case hints.Given == DayFirst || hints.Given == MonthFirst:
		order = hints.Given
	case first < 0 || stamps[first].dotted:
	case hints.Order == DayFirst || hints.Order == MonthFirst:
		order = hints.Order
	default:
		order, doubts = orderBySpacing(stamps, first, hints)
	}
	copy(stamps, inOrder(stamps, order))
	return proved, doubts
}

// settleYearFirst reads dates such as 26/01/31 with the year first, and reports whether it has. It does so if that is given,
// or if they would otherwise be scattered over many years.
func settleYearFirst(stamps []Stamp, hints Hints) (bool, []Doubt) {
	first := slices.IndexFunc(stamps, func(s Stamp) bool { return s.shortDate })
	if first < 0 {
		return false, nil
	}
	turned := slices.Clone(stamps)
	for i, s := range stamps {
		fits := !s.swappable
		if s.shortDate {
			turned[i], fits = date(fullYear(s.day), s.n, s.year%100)
		}
		if !fits {
			return false, nil
		}
	}
	if hints.Given == YearFirst || hints.Order == YearFirst {
		copy(stamps, turned)
		return true, nil
	}
	const fewest, scattered = 5, 10 * 365
	days, otherwise := distinctDays(turned), distinctDays(inOrder(stamps, DayFirst))
	namesMonths := !slices.ContainsFunc(otherwise, func(day int) bool {
		return timeOf(day).Day() != 1 && timeOf(day).Day() != 15 && timeOf(day+1).Day() != 1
	})
	span, otherSpan := days[len(days)-1]-days[0], otherwise[len(otherwise)-1]-otherwise[0]
	if hints.Given != 0 || namesMonths || len(days) < fewest || otherSpan < scattered || 3*span > otherSpan {
		return false, nil
	}
	copy(stamps, turned)
	return true, []Doubt{{first, false, "These dates were read with the year first, as they would otherwise be scattered over many years.",
		"Give Date order on the Settings sheet: year first, day first or month first."}}
}

func inOrder(stamps []Stamp, order Order) []Stamp {
	ordered := slices.Clone(stamps)
	for i, s := range ordered {
		if s.swappable && order == MonthFirst {
			s.day, s.n = s.n, s.day
		}
		s.swappable, s.dotted, s.shortDate = false, false, false
		ordered[i] = s
	}
	return ordered
}

// orderBySpacing picks the reading that gives whole months or weeks.
func orderBySpacing(stamps []Stamp, first int, hints Hints) (Order, []Doubt) {
	regular := func(order Order) (even, daily bool) {
		days := distinctDays(inOrder(stamps, order))
		_, even = evenCalendar(days)
		return even && len(days) > 1, days[len(days)-1]-days[0] == len(days)-1
	}
	dayFirstEven, dayFirstDaily := regular(DayFirst)
	monthFirstEven, monthFirstDaily := regular(MonthFirst)
	if dayFirstEven == monthFirstEven {
		return DayFirst, []Doubt{{first, true, "It cannot be told whether these dates have the day or the month first.", useISODates}}
	}
	months, days := DayFirst, MonthFirst
	if monthFirstEven {
		months, days = days, months
	}
	switch couldBeDays := dayFirstDaily || monthFirstDaily; {
	case couldBeDays && (hints.Unit == Day || hints.PerYear > Week.PerYear()+1):
		return days, nil
	case hints.Unit == Month || hints.PerYear == Month.PerYear() || !couldBeDays:
		return months, nil
	}
	return months, []Doubt{{first, false, "These dates could have the day or the month first. They were read with the " + months.String() + " first, which makes them a month apart.", useISODates}}
}

// settleMinus tells M-3, three months ago, from Week-3, the third week. Only a history that has a number 1 can count back.
// It does if its letter is M or T, or if its numbers fall.
func settleMinus(stamps []Stamp, hints Hints) (doubts []Doubt) {
	one := slices.IndexFunc(stamps, func(s Stamp) bool { return s.minus && s.n == 1 })
	inDoubt := hints.Past && one >= 0 && len(stamps) > 1
	back := inDoubt && (stamps[one].letter || stamps[0].minus && stamps[0].n == slices.MaxFunc(stamps, func(a, b Stamp) int { return a.n - b.n }).n)
	for i := range stamps {
		if back && stamps[i].minus {
			stamps[i].n, stamps[i].named = -stamps[i].n, false
		}
		stamps[i].minus, stamps[i].letter = false, false
	}
	if !inDoubt {
		return nil
	}
	which := "earliest"
	if back {
		which = "latest"
	}
	return []Doubt{{one, false, "These periods could count forwards or back from today. This one was read as the " + which + ".", "If that is wrong, give the periods their dates."}}
}

// settleUnits gives bare numbers the unit that their heading or their range shows.
func settleUnits(stamps []Stamp, hints Hints) (doubts []Doubt) {
	allYears := !slices.ContainsFunc(stamps, func(s Stamp) bool { _, ok := s.AsYear(); return !ok })
	unit, guessed := unitInYear(stamps, hints)
	for i, s := range stamps {
		switch year, _ := s.AsYear(); {
		case allYears:
			s = Stamp{unit: Year, year: year, n: 1}
		case s.IsPlain() && hints.Unit != Year:
			s.unit = hints.Unit
		case s.unit == Unknown && s.year != 0:
			if s.unit = unit; guessed && doubts == nil {
				doubts = []Doubt{{i, false, fmt.Sprintf("The numbers within each year were read as %ss.", unit),
					"If they are something else, give Periods per year on the Settings sheet."}}
			}
		}
		stamps[i] = s
	}
	return doubts
}

// unitInYear says what the 05 of 2027-05 counts. Unknown stands for the thirteen periods of some financial years.
func unitInYear(stamps []Stamp, hints Hints) (unit Unit, guessed bool) {
	most, apart, years := 0, false, map[int]bool{}
	for _, s := range stamps {
		if s.unit == Unknown && s.year != 0 {
			most, apart, years[s.year] = max(most, s.n), apart || s.yearApart, true
		}
	}
	switch {
	case hints.Unit == Week || hints.PerYear == 52 || hints.PerYear == 53 || most > 13 && (len(years) > 1 || !apart):
		return Week, false
	case most <= fourWeekly && hints.PerYear == fourWeekly || most == fourWeekly && len(years) > 1:
		return Unknown, false
	case most > 12:
		return Week, true
	case most <= 4 && (hints.Unit == Quarter || hints.PerYear == 4):
		return Quarter, false
	case most == 4 && len(years) > 1 && apart && hints.Unit != Month:
		return Quarter, true
	}
	return Month, apart && hints.Unit != Month && hints.PerYear != 12 && (most < 12 || len(years) == 1)
}

// walk returns how often each stamp has passed from the end of a cycle to its start, counted from the earliest.
// It reports false unless the stamps go steadily forwards or steadily backwards, and pass that point.
func walk(stamps []Stamp, cycle int) ([]int, bool) {
	laps, direction := make([]int, len(stamps)), 0
	for i := 1; i < len(stamps); i++ {
		step := stamps[i].n - stamps[i-1].n
		laps[i] = laps[i-1]
		if from, to := stamps[i-1].n, stamps[i].n; to == 1 && (from == cycle || from == 52 && cycle == 53) {
			step, laps[i] = 1, laps[i]+1
		} else if from == 1 && (to == cycle || to == 52 && cycle == 53) {
			step, laps[i] = -1, laps[i]-1
		}
		if step < -1 || step > 1 || step*direction < 0 {
			return nil, false
		}
		direction += step
	}
	earliest, latest := slices.Min(laps), slices.Max(laps)
	for i := range laps {
		laps[i] -= earliest
	}
	return laps, earliest != latest
}

// settleFiscalYears keeps the order of months that run from, say, July to June under the heading of one year.
func settleFiscalYears(stamps []Stamp, _ Hints) []Doubt {
	if len(stamps) < 3 || slices.ContainsFunc(stamps, func(s Stamp) bool { return !s.yearApart || s.unit != Month }) {
		return nil
	}
	direction := 1 // the years may run the other way than their months
	if stamps[0].n == stamps[1].n%12+1 {
		direction = -1
	}
	run := slices.SortedStableFunc(slices.Values(stamps), func(a, b Stamp) int { return direction * (a.year - b.year) })
	laps, wraps := walk(run, 12)
	if !wraps {
		return nil
	}
	start, years, at := run[slices.Index(laps, 0)].year, map[Stamp]int{}, -1
	for i, s := range run {
		if years[s] = start + laps[i]; i > 0 && laps[i] != laps[i-1] && s.year == run[i-1].year {
			at = slices.Index(stamps, s)
		}
	}
	if at < 0 {
		return nil
	}
	for i, s := range stamps {
		stamps[i].year = years[s]
	}
	return []Doubt{{at, false, fmt.Sprintf("The year does not change between December and January. The months were read in the order in which they stand, starting in %d.", start),
		"Give each month its calendar year, as in Jan 2027."}}
}

// settleLaps orders periods that have no year and pass New Year, such as Nov, Dec, Jan or 51, 52, 1.
func settleLaps(stamps []Stamp, _ Hints) []Doubt {
	if len(stamps) < 2 || slices.ContainsFunc(stamps, func(s Stamp) bool { return s.year != 0 || s.n < 1 || s.n > 53 }) {
		return nil
	}
	cycle, seen := cycleOf(stamps), map[int]bool{}
	for _, s := range stamps {
		seen[s.n] = true
	}
	if cycle == 0 {
		return nil
	}
	named := stamps[0].named
	laps, wraps := walk(stamps, cycle)
	onceEach := len(seen) == cycle && len(slices.Compact(slices.Clone(stamps))) == cycle
	switch start := afterWidestGap(seen, cycle); {
	case wraps && (!onceEach || stamps[0].unit != Unknown):
		for i := range stamps {
			stamps[i].lap = laps[i]
		}
	case named || stamps[0].unit == Week && seen[1]:
		for i, s := range stamps {
			if s.n < start {
				stamps[i].lap = 1
			}
		}
		if first := stamps[0].n; onceEach && first != 1 && first != cycle {
			return []Doubt{{0, false, "These periods have no year and are out of order. They were read as one calendar year.", "Add the year, as in Jan 2027."}}
		}
	}
	return nil
}

// cycleOf returns after how many periods stamps without a year may start again, or 0.
func cycleOf(stamps []Stamp) int {
	most := slices.MaxFunc(stamps, func(a, b Stamp) int { return a.n - b.n }).n
	cycles := map[Unit][]int{Unknown: {12, 13, 52, 53}, Month: {12}, Week: {52, 53}}
	switch unit := stamps[0].unit; {
	case stamps[0].named && most <= int(unit.PerYear()):
		return int(unit.PerYear())
	case slices.Contains(cycles[unit], most):
		return most
	}
	return 0
}

// afterWidestGap returns the number that follows the longest stretch of a cycle in which none was seen.
func afterWidestGap(seen map[int]bool, cycle int) int {
	start, widest := 1, 0
	for n := 1; n <= cycle; n++ {
		gap := 0
		for seen[n] && !seen[(n-gap-2+2*cycle)%cycle+1] {
			gap++
		}
		if gap > widest {
			start, widest = n, gap
		}
	}
	return start
}
