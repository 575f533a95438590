package period

import (
	"fmt"
	"slices"
	"time"
)

// Dates without a year, such as 4 Jan, are given a stand-in year in which their spacing is regular.
// The 28 years from leapYear on hold every pattern of weekdays and leap days.
const leapYear, yearPatterns = 2000, 28

const addTheYear = "Write the year with four digits, as in 5 Jan 2027 or Jan 2027."

// dayInYear returns the stamp of a date without its year.
func dayInYear(month, day int) (Stamp, bool) {
	s, ok := date(leapYear, month, day)
	s.yearless = true
	return s, ok
}

// settleYearless reads labels of two parts as days, as in Jan 11, Jan 18, where they are not months with their years.
func settleYearless(stamps []Stamp, hints Hints) []Doubt {
	short := slices.DeleteFunc(slices.Clone(stamps), func(s Stamp) bool { return !s.yearless && !s.shortYear })
	if len(short) == 0 {
		return nil
	}
	chosen, problem := readShort(short, hints)
	if problem != "" {
		return []Doubt{{slices.Index(stamps, short[0]), true, problem, addTheYear}}
	}
	for i, s := range stamps {
		if s.yearless || s.shortYear {
			stamps[i], chosen = chosen[0], chosen[1:]
		}
	}
	return nil
}

// readShort picks among the readings of labels of two parts, or says why it cannot.
func readShort(short []Stamp, hints Hints) (chosen []Stamp, problem string) {
	months, dayFirst, monthFirst := asMonths(short), asDays(short, DayFirst), asDays(short, MonthFirst)
	if months != nil && (dayFirst == nil && monthFirst == nil || !areDays(months, dayFirst, monthFirst, hints)) {
		if skipsYears(months) && (dayFirst != nil || monthFirst != nil) {
			return nil, "It cannot be told whether these labels are days without a year or months with one."
		}
		return months, ""
	}
	switch {
	case dayFirst == nil && monthFirst == nil:
		return nil, "Some of these labels are days without a year, and others cannot be."
	case monthFirst == nil || slices.Equal(dayFirst, monthFirst):
		return dayFirst, ""
	case dayFirst == nil:
		return monthFirst, ""
	case short[0].dotted || hints.Order == DayFirst:
		return dayFirst, ""
	case hints.Order == MonthFirst:
		return monthFirst, ""
	case isUnbroken(dayFirst) == isUnbroken(monthFirst):
		return nil, "It cannot be told whether these dates have the day or the month first."
	case isUnbroken(dayFirst):
		return dayFirst, ""
	}
	return monthFirst, ""
}

// areDays reports whether labels that could be months with their years make more sense as days.
func areDays(months, dayFirst, monthFirst []Stamp, hints Hints) bool {
	const fewestDays = 4 // Jan 25, Jan 26, Jan 27 could be three Januaries
	ordinals := monthOrdinals(months)
	if len(ordinals) > 1 && ordinals[len(ordinals)-1]-ordinals[0] == len(ordinals)-1 {
		return !slices.ContainsFunc(months, func(s Stamp) bool { return s.year != leapYear+1 }) // 01-Jan, 01-Feb
	}
	if hints.Yearless {
		return true
	}
	step := spacing(ordinals, func(month int) int { return month })
	isDaily := hints.Unit == Day || hints.PerYear > Week.PerYear()+1
	mayBeYears := step == 12 && len(ordinals) < fewestDays && !isDaily
	return !mayBeYears && step != 3 && (isUnbroken(dayFirst) || isUnbroken(monthFirst))
}

func monthOrdinals(months []Stamp) []int {
	ordinals := make([]int, len(months))
	for i, s := range months {
		ordinals[i] = s.year*12 + s.n - 1
	}
	slices.Sort(ordinals)
	return slices.Compact(ordinals)
}

// skipsYears reports whether months are mostly the same month of different years, and never neighbours.
func skipsYears(months []Stamp) bool {
	ordinals, names := monthOrdinals(months), map[int]bool{}
	for i, month := range ordinals {
		if names[month%12] = true; i > 0 && (month-ordinals[i-1] == 1 || month-ordinals[i-1] == 3) {
			return false
		}
	}
	return len(ordinals) >= 3 && 2*len(names) <= len(ordinals)
}

// asMonths reads Jan 27 and 01/27 as months with their years. It returns nil if a label cannot be one.
func asMonths(short []Stamp) []Stamp {
	months := slices.Clone(short)
	for i, s := range short {
		switch {
		case s.swappable && s.day <= 12 && s.n > 12:
			months[i] = Stamp{unit: Month, year: fullYear(s.n), n: s.day}
		case s.yearless:
			return nil
		}
	}
	return months
}

// asDays reads labels as dates without a year. It returns nil if one of them cannot be such a date.
func asDays(short []Stamp, order Order) []Stamp {
	days := make([]Stamp, len(short))
	for i, s := range short {
		month, day := s.n, s.day
		if s.shortYear {
			day = s.year % 100
		} else if s.swappable && order == MonthFirst {
			month, day = day, month
		}
		var ok bool
		if days[i], ok = dayInYear(month, day); !ok {
			return nil
		}
	}
	return withYears(days)
}

// withYears gives dates the stand-in years under which they run most regularly.
func withYears(dates []Stamp) (best []Stamp) {
	laps, least := lapsOf(dates), 0
	for year := leapYear + 1; year <= leapYear+yearPatterns; year++ {
		placed, exist := slices.Clone(dates), true
		for i := range placed {
			placed[i].year = year + laps[i]
			exist = exist && placed[i].time().Day() == placed[i].day
		}
		if gaps := gapsIn(placed); exist && (best == nil || gaps < least) {
			best, least = placed, gaps
		}
	}
	return best
}

// lapsOf says how many New Years lie between the earliest date and each. Dates that go steadily forwards or backwards
// keep their order. Any others start after the longest part of the year that has none.
func lapsOf(dates []Stamp) []int {
	const halfYear = 183
	laps, forwards, backwards, seen := make([]int, len(dates)), false, false, map[int]bool{}
	for i, s := range dates {
		if seen[s.time().YearDay()] = true; i == 0 {
			continue
		}
		step := s.time().YearDay() - dates[i-1].time().YearDay()
		turn := -step / halfYear
		laps[i], step = laps[i-1]+turn, step+turn*2*halfYear
		forwards, backwards = forwards || step > 0, backwards || step < 0
	}
	earliest, start := slices.Min(laps), afterWidestGap(seen, 2*halfYear)
	for i, s := range dates {
		if laps[i] -= earliest; forwards && backwards {
			if laps[i] = 0; s.time().YearDay() < start {
				laps[i] = 1
			}
		}
	}
	return laps
}

// ownCalendar returns the calendar that dates show by their spacing alone, and how many of its periods they leave out.
func ownCalendar(days []int) (c Calendar, gaps int) {
	c, even := evenCalendar(days)
	if !even {
		c = dayCalendar(days)
	}
	return c, c.ordinalOf(days[len(days)-1]) - c.ordinalOf(days[0]) + 1 - len(days)
}

func gapsIn(dates []Stamp) int {
	_, gaps := ownCalendar(distinctDays(dates))
	return gaps
}

// isUnbroken reports whether dates are a run of days, working days, weeks or months with none left out.
func isUnbroken(dates []Stamp) bool { return len(distinctDays(dates)) > 1 && gapsIn(dates) == 0 }

// yearlessCalendar returns the calendar of dates without a year. Their weekdays are not known, so it must show in their spacing.
func yearlessCalendar(days []int, hints Hints) (Calendar, []Doubt) {
	c, gaps := ownCalendar(days)
	hinted, isHinted := hintedCalendar(days, hints)
	regroups := isHinted && (len(days) == 1 || hints.AddsUp && hinted.unit != c.unit)
	var doubts []Doubt
	switch {
	case regroups && hinted.unit >= Month:
		c = hinted
	case regroups || gaps > len(days)/4:
		doubts = []Doubt{{0, true, "These dates have no year, and are too irregular to show how long a period is.", addTheYear}}
	}
	c.yearless, c.lastDay = true, days[len(days)-1]
	return c, doubts
}

// findYearless is Find where the calendar or the stamp has no year. It takes the date's next occurrence,
// unless the last lies only a few weeks back.
func (c Calendar) findYearless(s Stamp, start int) (index, recurs int, ok bool) {
	year, _ := c.position(start)
	recurs = int(c.PerYear())
	for s.year = year - 1; s.year <= year+1; s.year++ {
		ordinal, fits := c.place(s)
		if !fits || s.unit == Week {
			return 0, 0, false
		}
		if index = ordinal - start; index >= -recurs/6 {
			break
		}
	}
	last := timeOf(c.lastDay)
	nextMarch := time.Date(last.Year(), time.March, 1, 0, 0, 0, 0, time.UTC)
	if !nextMarch.After(last) {
		nextMarch = nextMarch.AddDate(1, 0, 0)
	}
	inDoubt := c.IsYearless() && !s.time().Before(nextMarch) // nothing tells whether February had 29 days
	return index, recurs, !inDoubt
}

// settleTypedDates undoes what Excel makes of labels that are typed without a four-digit year: days of the present year.
// Dec 26, Jan 27 were meant as months, and 28 Dec, 4 Jan pass New Year.
func settleTypedDates(stamps []Stamp, hints Hints) []Doubt {
	if len(stamps) < 3 || slices.ContainsFunc(stamps, func(s Stamp) bool { return !s.hidesYear || s.year != stamps[0].year }) {
		return nil
	}
	months, days := make([]Stamp, len(stamps)), make([]Stamp, len(stamps))
	for i, s := range stamps {
		months[i] = Stamp{unit: Month, year: fullYear(s.day), n: s.n}
		days[i], _ = dayInYear(s.n, s.day) // it is a date
	}
	const doubt = "Excel has given these labels the year in which they were typed. They were read as %s."
	if all := monthOrdinals(months); all[len(all)-1]-all[0] == len(all)-1 && all[0]/12 != all[len(all)-1]/12 {
		copy(stamps, months)
		return []Doubt{{0, false, fmt.Sprintf(doubt, "months with their years, so that 27 January is Jan 2027"), addTheYear}}
	}
	days = withYears(days)
	byDate := func(a, b Stamp) int { return a.time().Compare(b.time()) }
	if !hints.AddsUp && isUnbroken(days) && slices.IsSortedFunc(days, byDate) && !slices.IsSortedFunc(stamps, byDate) {
		copy(stamps, days)
		return []Doubt{{0, false, fmt.Sprintf(doubt, "running on over New Year"), addTheYear}}
	}
	return nil
}
