// Package clock places the periods of every sheet on those of one item's plan, and dates them.
package clock

import (
	"fmt"
	"math"
	"slices"
	"strconv"
	"time"

	"stockdrop/solver/plan"
	"stockdrop/workbook/internal/cells"
	"stockdrop/workbook/internal/period"
	"stockdrop/workbook/internal/read/index"
	"stockdrop/workbook/internal/read/journal"
	"stockdrop/workbook/internal/read/meaning"
	"stockdrop/workbook/internal/read/value"
	"stockdrop/workbook/internal/read/words"
)

// Clock is the time of one item's plan.
type Clock struct {
	*index.Timeline       // nil while no sheet has named a period
	Start           int   // the ordinal of the plan's first period
	Continues       bool  // the plan follows a history
	Days            *Days // nil if the plan has no dates
	Horizon         int   // how many periods are planned; 0 while that is not known

	Findings *journal.Findings // hears of the periods that cannot be placed
}

// Name names a period of the plan by its index.
func (c *Clock) Name(t int) string {
	switch {
	case c.Timeline != nil:
		return c.Label(c.Start + t)
	case c.Days != nil:
		return c.Days.Label(c.Days.First + t)
	}
	return strconv.Itoa(t + 1)
}

// Days ties the periods of a plan to days.
type Days struct {
	period.Calendar
	First int           // the ordinal of the plan's first period
	Dates plan.Calendar // from that period on
}

// NewDays returns the Days of a plan that starts in a period of a dated calendar. planDate may be zero.
func NewDays(calendar period.Calendar, first int, planDate time.Time) *Days {
	d := &Days{Calendar: calendar, First: first, Dates: calendar.From(first)}
	d.Dates.PlanDate = plan.DateOf(planDate)
	return d
}

// Until returns how many periods after the start of the plan's first a day begins.
func (d *Days) Until(day time.Time) float64 { return d.Dates.At(plan.DateOf(day)) }

// Place returns the index in the plan of the period of a fact, which must have one. It may lie outside the plan.
// A period that cannot be placed is reported.
func (c *Clock) Place(f index.Fact, other bool) (int, bool) {
	t, stamp := f.Column.Table, f.When
	if other {
		stamp = f.Other
	}
	if stamp == index.NotAPeriod {
		c.Reject(f, other)
		return 0, false
	}
	if c.Timeline == &t.Timeline && t.Ordinals[stamp] != index.Misplaced {
		return t.Ordinals[stamp] - c.Start, true
	}
	var calendar period.Calendar
	start := 1
	if c.Timeline != nil {
		calendar, start = c.Calendar, c.Start
	}
	if _, isCount := t.Stamps[stamp].Count(); !isCount && c.Days != nil && calendar.IsCounted() {
		calendar, start = c.Days.Calendar, c.Days.First
	}
	n, recurs, ok := calendar.Find(t.Stamps[stamp], start, c.countsByLabel(t, f))
	if !ok && c.numbersMonths(t) {
		n, recurs, ok = calendar.Find(t.Stamps[stamp].AsMonth(), start, true)
	}
	if ok && (recurs == 0 || n+recurs >= c.Horizon) {
		return n, true
	}
	cell := t.PeriodCell(f, other)
	if ok {
		c.Findings.Fail(t.At(cell), plan.Say("period-needs-year", "The period %s has no year, and comes more than once in this plan.", words.Quote(cell.String())), "Add the year.")
	} else if month := t.Stamps[stamp]; month != month.AsMonth() && calendar.PerYear() == period.Month.PerYear() {
		c.Findings.Fail(t.At(cell), plan.Say("month-unclear", "The month %s could be one of the year or one of the plan, which starts with %s.", words.Quote(cell.String()), calendar.Label(start)),
			"Name the month, or add a Year column, or count the plan's periods from 1 in a column headed Period.")
	} else if t.Stamps[stamp].HasYear() && calendar.IsCounted() {
		c.Findings.Fail(t.At(cell), plan.Say("period-undated", "The period %s cannot be matched to the periods of the demand, which have no dates.", words.Quote(cell.String())),
			"Give a Plan date on the Settings sheet, or count the plan's periods from 1 in a column headed Period.")
	} else {
		c.Findings.Fail(t.At(cell), plan.Say("period-unmatched", "The period %s cannot be matched to the periods of the demand.", words.Quote(cell.String())),
			fmt.Sprintf("Write it as the demand's periods are written (the plan starts with %s), or count the plan's periods from 1 in a column headed Period.", calendar.Label(start)))
	}
	return 0, false
}

// Span returns the periods of the plan that a longer one holds, such as the weeks whose middle lies in a month.
// The second is the one after the last. It reports false for any other period.
func (c *Clock) Span(f index.Fact) (from, to int, isLonger bool) {
	t := f.Column.Table
	if f.When < 0 || c.Days == nil || t.Stamps[f.When].Unit() < period.Month || !t.Stamps[f.When].HasYear() {
		return 0, 0, false
	}
	calendar, _ := period.NewCalendar(t.Stamps[f.When:f.When+1], period.Hints{})
	ordinal, _ := calendar.Ordinal(t.Stamps[f.When])
	edge := func(ordinal int) int { return int(math.Round(c.Days.Until(calendar.Start(ordinal)))) }
	return edge(ordinal), edge(ordinal + 1), calendar.PerYear() < c.Days.PerYear()
}

// numbersMonths reports whether the months of a table can only be those of the year, where 3 is March, and not those
// of the plan: they run on from 12 to 1, or the demand has its months so, or they all fall in the plan only so.
func (c *Clock) numbersMonths(t *index.Table) bool {
	const fewestInRun = 3 // 1 and then 12 is no run
	if c.Timeline == nil || t.Highest > 12 {
		return false
	}
	outside := slices.ContainsFunc(t.Stamps, func(s period.Stamp) bool {
		n, _, ok := c.Calendar.Find(s.AsMonth(), c.Start, true)
		return !ok || n >= c.Horizon
	})
	return t.Calendar.Repeats() && len(t.Stamps) >= fewestInRun || c.Numbered && !outside || t.Highest > c.Horizon && !outside
}

// countsByLabel decides, where the demand's periods are numbers that do not start at 1, whether the numbers
// of another table are those labels or count the periods of the plan.
func (c *Clock) countsByLabel(t *index.Table, f index.Fact) bool {
	switch {
	case c.Timeline == nil:
		return false
	case !c.Calendar.IsCounted():
		return true
	case c.Continues && t.Lowest < c.Start && t.Highest >= c.Start:
		c.Findings.Warn(t.At(t.PeriodCell(f, false)), plan.Say("periods-from-plan-start", "The period numbers on this sheet were counted from the start of the plan: 1 is the period after the history's %d.", c.Start-1),
			"If they continue the history's numbers, delete the rows of past periods.")
		return false
	case c.Continues:
		return t.Lowest >= c.Start
	}
	return t.Highest >= c.Start
}

// Reject reports a fact whose period cannot be read.
func (c *Clock) Reject(f index.Fact, other bool) {
	t := f.Column.Table
	switch cell := t.PeriodCell(f, other); cell.Kind {
	case cells.Fault:
		c.Findings.Fail(t.At(cell), plan.Say("period-unreadable", "The period %s.", cell.Text), value.FaultAdvice(cell))
	case cells.Blank:
		c.Findings.Fail(t.At(cell), plan.Say("period-missing", "This row of history has no period."), meaning.PeriodAdvice)
	default:
		c.Findings.Fail(t.At(cell), plan.Say("period-unlike", "%s is not a period like the others on this sheet.", words.Quote(cell.String())), meaning.PeriodAdvice)
	}
}
