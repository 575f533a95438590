// Package period reads the ways in which planners name periods, and puts them in order.
//
// It works in three steps. [Parse], [FromNumber] and [FromDate] read one label as a [Stamp]. [Settle] decides what
// only a whole column can tell, such as whether the day or the month comes first. [NewCalendar] then finds
// the length of a period and numbers the periods, so that neighbours differ by 1.
package period

import (
	"math"
	"time"
)

// Unit is a length of time.
type Unit uint8

// The units, from short to long.
const (
	Unknown Unit = iota
	Day
	Week
	Month
	Quarter
	Year
)

// PerYear returns how many of the unit make a year, or 0 for Unknown.
func (u Unit) PerYear() float64 { return [...]float64{0, 365, 52, 12, 4, 1}[u] }

func (u Unit) String() string {
	return [...]string{"period", "day", "week", "month", "quarter", "year"}[u]
}

// Stamp is one label of a period, as far as it can be told without the others. Stamps are comparable.
type Stamp struct {
	unit Unit
	year int // 0 when not given
	n    int // the number of the period, in its year if there is one; for a date, the month
	day  int // of the month, for a date; else 0
	lap  int // for periods without a year: how often they have started again at 1

	named     bool // a month by name or a quarter: it means the same in every plan
	shortYear bool // two digits beside a month's name, which could be a day
	swappable bool // a date whose day and month are not yet told apart: day holds the first number, n the second
	shortDate bool // and whose year has two digits, so that it may be the day
	dotted    bool // written with full stops, so with the day first unless proved otherwise
	yearApart bool // the year came from another cell
	hidesYear bool // a date cell that is shown without its year
	yearless  bool // a date that was written without its year, so that year is only a stand-in
	iso       bool // written with the year first
	minus     bool // a dash stands before its number, as in M-3
	letter    bool // and before that only M or T, which seldom take a dash as a mere separator
}

const firstYear, lastYear = 1900, 2200

// fourWeekly is how many periods some financial years have.
const fourWeekly = 13

// fullYear returns the year that two digits stand for.
func fullYear(n int) int {
	const pivot = 70
	if n < pivot {
		return 2000 + n
	}
	return 1900 + n
}

func isYear(n int) bool { return n >= firstYear && n <= lastYear }

// FromDate returns the stamp of a day. hidesYear says that the planner sees it without its year.
func FromDate(t time.Time, hidesYear bool) (Stamp, bool) {
	return Stamp{unit: Day, year: t.Year(), n: int(t.Month()), day: t.Day(), hidesYear: hidesYear}, t.Year() > firstYear && t.Year() <= lastYear
}

// FromNumber reads a number: a count, a year, 202701, 20270131, or a date serial that has lost its format.
// serial is the day that the number is as a serial.
func FromNumber(v float64, serial time.Time) (Stamp, bool) {
	const fromSerial, toSerial = 29_221, 73_051 // 1980 to 2100
	n := int(max(min(v, 1e9), -1e9))
	switch {
	case n >= fromSerial && n < toSerial:
		return FromDate(serial, false)
	case v != math.Trunc(v):
		return Stamp{}, false
	}
	return fromDigits(n)
}

func fromDigits(n int) (Stamp, bool) {
	const mostCounted = 25_000
	switch {
	case isYear(n / 10_000):
		return date(n/10_000, n/100%100, n%100)
	case isYear(n / 100):
		return inYear(Unknown, n/100, n%100, true)
	}
	return Stamp{n: n}, n >= -mostCounted && n <= mostCounted
}

func date(year, month, day int) (Stamp, bool) {
	s := Stamp{unit: Day, year: year, n: month, day: day}
	t := s.time()
	return s, isYear(year) && int(t.Month()) == month && t.Day() == day
}

// inYear returns the n-th period of a year.
func inYear(unit Unit, year, n int, iso bool) (Stamp, bool) {
	most := [...]int{Unknown: 53, Week: 53, Month: 12, Quarter: 4, Year: 0}[unit]
	return Stamp{unit: unit, year: year, n: n, iso: iso}, isYear(year) && n >= 1 && n <= most
}

func (s Stamp) isDate() bool { return s.day > 0 }

func (s Stamp) time() time.Time {
	return time.Date(s.year, time.Month(s.n), s.day, 0, 0, 0, 0, time.UTC)
}

// Count returns the number, and reports whether the stamp is a bare one such as 7, P7 or Week 7.
func (s Stamp) Count() (int, bool) { return s.n, s.year == 0 && !s.named }

// IsPlain reports whether the stamp is a number that says nothing of its unit, and so could as well be a quantity.
func (s Stamp) IsPlain() bool { return s.unit == Unknown && s.year == 0 }

// MayBeFraction reports whether the stamp is two numbers such as 3/4, which could as well be the size of an item.
func (s Stamp) MayBeFraction() bool { return s.yearless && s.swappable }

// HasYear reports whether the stamp says in which year it lies.
func (s Stamp) HasYear() bool { return s.year != 0 && !s.yearless }

// AsYear returns the year, and reports whether the stamp can be one.
func (s Stamp) AsYear() (int, bool) {
	if s.unit == Year {
		return s.year, true
	}
	return s.n, s.IsPlain() && isYear(s.n)
}

// Unit returns the length of the period, as far as the stamp tells it.
func (s Stamp) Unit() Unit {
	if _, ok := s.AsYear(); ok {
		return Year
	}
	return s.unit
}

// AsMonth returns a bare month such as Month 3 as the month of the year, March. It returns any other stamp as it is.
func (s Stamp) AsMonth() Stamp {
	if s.unit == Month && s.year == 0 && s.n >= 1 && s.n <= 12 {
		s.named = true
	}
	return s
}

// In adds a year that another cell gives. It reports false, and changes nothing, if the stamp has no use for one.
func (s Stamp) In(year int) (Stamp, bool) {
	if _, fits := inYear(s.unit, year, s.n, false); !fits || s.year != 0 {
		return s, false
	}
	s.year, s.yearApart = year, true
	return s, true
}
