package clock

import (
	"slices"

	"stockdrop/solver/plan"
	"stockdrop/workbook/internal/period"
	"stockdrop/workbook/internal/read/index"
)

// NamesDays reports whether the dates of a table are days in their own right. They only name periods if the heading
// says so, if each is the first of its period, or if each is the last and the demand's are too. demand may be nil.
func (c *Clock) NamesDays(t, demand *index.Table) bool {
	if c.Days == nil || t.Unit != period.Day && t.Unit.PerYear() == c.Days.PerYear() {
		return false
	}
	endsAll := func(t *index.Table) bool { return t != nil && c.datesAll(t, 1) }
	return !c.datesAll(t, 0) && (!endsAll(t) || !endsAll(demand))
}

// datesAll reports whether a table has dates, and each lies so many days before the start of a period.
func (c *Clock) datesAll(t *index.Table, before plan.Date) bool {
	dates, hasDates := c.Days.Dates, false
	differs := slices.ContainsFunc(t.Stamps, func(s period.Stamp) bool {
		date, isDate := s.Date()
		day := plan.DateOf(date) + before
		hasDates = hasDates || isDate
		return isDate && dates.Day(float64(int(dates.At(day)))) != day
	})
	return hasDates && !differs
}
