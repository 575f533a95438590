package answer

import (
	"cmp"
	"math"
	"sort"
	"strings"
	"time"

	"stockdrop/solver/plan"
	"stockdrop/workbook/internal/prose"
	"stockdrop/workbook/internal/sheet"
)

// slack absorbs rounding in a count of periods or of units.
const slack = 1e-9

const daysAYear = 365

// Length returns the usual length of the plan's periods, in periods of the demand.
func (it *Prepared) Length() float64 { return it.Used.PeriodLength.Or(1) }

// Start returns when the period at index t begins, which is when the one before ends.
func (it *Item) Start(t int) plan.Moment {
	if t < len(it.Policy) {
		return it.Policy[t].Start
	}
	return it.Outlook.End
}

// NamePeriods sets the labels. names returns those of the first n periods of the demand, or nil if they are just numbers.
// A plan that has periods of its own names each by its first day.
func (it *Item) NamePeriods(names func(n int) []string) {
	if !it.Used.OwnPeriods {
		it.Labels = names(len(it.Policy))
		it.DemandLabels = it.Labels
		return
	}
	it.DemandLabels = names(len(it.Outlook.Forecast))
	for t := 0; t < len(it.Policy) && it.isByDays(); t++ {
		it.Labels = append(it.Labels, it.Start(t).Date.Time().Format(time.DateOnly))
	}
}

// isByDays reports whether the plan's periods are known by their days.
func (it *Item) isByDays() bool { return it.Used.OwnPeriods && it.Start(0).Date != 0 }

// PerYear returns how many periods of the demand make a year.
func (it *Item) PerYear() float64 { return cmp.Or(it.Given.PeriodsPerYear, 12) }

// Period returns the cell for a period counted from 1: the planner's label, or else the number.
func (it *Prepared) Period(n int) sheet.Value {
	if n >= 1 && n <= len(it.Labels) && it.Labels[n-1] != "" {
		return sheet.Text(it.Labels[n-1])
	}
	return sheet.Number(float64(n))
}

// PeriodName returns a period as a sentence names it: "Jan 27", "period 3" or "25 Jan 2027".
func (it *Prepared) PeriodName(n int) string {
	if it.isByDays() && n >= 1 && n <= len(it.Policy) {
		return Day(it.Start(n - 1).Date)
	}
	name := it.Period(n).String()
	if allDigits(name) {
		return "period " + name
	}
	return name
}

// preposition goes before a PeriodName.
func (it *Prepared) preposition() string { return prose.Choose(it.isByDays(), "on ", "in ") }

// Day returns a date as a sentence has it.
func Day(day plan.Date) string { return prose.Day(day.Time()) }

func allDigits(s string) bool { return strings.Trim(s, "0123456789") == "" }

// Span returns so many periods of the demand as a planner says it: "3.5 weeks".
func (it *Prepared) Span(periods float64) string {
	unit := cmp.Or(map[float64]string{1: "year", 4: "quarter", 12: "month", 52: "week", 365: "day"}[math.Round(it.PerYear()-0.25)], "period")
	switch days := periods * daysAYear / it.PerYear(); {
	case unit == "period" || days < 1 || math.Abs(periods-math.Round(periods)) < 0.05 && periods > 0.5:
	case math.Abs(math.Remainder(days, 7)) < 1e-4 || math.Abs(math.Remainder(days, daysAYear/52.0)) < 1e-4: // it was given in weeks
		periods, unit = math.Round(days/7), "week"
	case periods < 1:
		periods, unit = math.Round(days), "day"
	}
	length := prose.Roughly(periods)
	return length + " " + unit + prose.Choose(length == "1", "", "s")
}

// When names a time of the plan: "on 4 Feb 2027", or without a calendar "in period 2".
func (it *Prepared) When(m plan.Moment) string {
	if m.Date != 0 {
		return "on " + Day(m.Date)
	}
	return "in " + it.PeriodName(it.holding(m))
}

// holding returns the period that holds a time, counted from 1. Those after the plan have the usual length.
func (it *Prepared) holding(m plan.Moment) int {
	if beyond := m.After + slack - it.Outlook.End.After; beyond >= 0 {
		return len(it.Policy) + 1 + int(beyond/it.Length())
	}
	return max(1, sort.Search(len(it.Policy), func(t int) bool { return it.Policy[t].Start.After > m.After+slack }))
}

// Due returns when an order is due. One that is late is due at once.
func (it *Prepared) Due(d plan.Delivery) plan.Moment {
	if d.Due <= it.Given.Elapsed {
		return it.Start(0)
	}
	return plan.Moment{After: d.Due - it.Given.Elapsed, Date: it.Given.Calendar.Day(d.Due)}
}

// LeadDays returns the days until an order that is placed now arrives. It is blank without a calendar.
func (it *Item) LeadDays() plan.Maybe {
	days := it.Outlook.Arrives.Date - it.Start(0).Date
	return plan.Maybe{Value: float64(days), Set: days > 0}
}

// ArrivalDay returns the day on which the order placed now arrives. There is none without an order or a calendar.
func (it *Item) ArrivalDay() (time.Time, bool) {
	if it.ArrivesIn == 0 || it.Outlook.Arrives.Date == 0 {
		return time.Time{}, false
	}
	return it.Outlook.Arrives.Date.Time(), true
}

// ArrivalDate returns ArrivalDay as a cell.
func (it *Prepared) ArrivalDate() sheet.Value {
	if day, known := it.ArrivalDay(); known {
		return sheet.Date(day, it.From1904)
	}
	return sheet.Value{}
}

// ArrivalPeriod returns the period in which the order placed now arrives. It is blank without an order.
// One that is labelled by a day has both its ends, as that day alone would pass for that of the arrival.
func (it *Prepared) ArrivalPeriod() sheet.Value {
	n := it.ArrivesIn
	if n == 0 {
		return sheet.Value{}
	}
	_, notADay := time.Parse(time.DateOnly, it.Period(n).String())
	if first, last := it.Start(n-1).Date, it.Start(n).Date-1; notADay == nil && last > first {
		return sheet.Text(Day(first) + " to " + Day(last))
	}
	return sheet.Text(it.PeriodName(n))
}
