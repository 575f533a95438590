package read

import (
	"cmp"
	"fmt"
	"math"
	"slices"

	"stockdrop/solver/plan"
	"stockdrop/workbook/internal/cells"
	"stockdrop/workbook/internal/period"
)

// timeline is the run of periods that a table covers.
type timeline struct {
	calendar   period.Calendar
	hasPeriods bool
	numbered   bool           // each period is a bare number beside its year
	first, end int            // the ordinals of the first and the last period
	last       int            // of the last with a value
	ordinals   []int          // by stamp; misplaced where it does not fit the calendar
	labels     map[int]string // the planner's own words, by ordinal
	lowest     int            // of the stamps that are bare numbers
	highest    int
}

// What stands in place of an ordinal.
const (
	misplaced = math.MinInt32
	undated   = math.MaxInt32
)

// ordinalOf returns the ordinal of a fact's period, or one of the above.
func (t *timeline) ordinalOf(f fact) int {
	switch f.stamp {
	case everyPeriod:
		return undated
	case notAPeriod:
		return misplaced
	}
	return t.ordinals[f.stamp]
}

// settlePeriods finds the calendar of a table, once all its stamps are known.
func (r *reader) settlePeriods(t *table, h *header, present map[int32]bool) {
	if len(t.stamps) == 0 {
		return
	}
	hints := r.hintsFor(t)
	order, doubts := period.Settle(t.stamps, hints)
	r.order = cmp.Or(r.order, order)
	calendar, more := period.NewCalendar(t.stamps, hints)
	if t.kind.isDemand() { // the other sheets follow the demand's calendar
		doubts = append(doubts, more...)
	}
	for _, d := range doubts {
		if d.Fatal {
			t.fail(t.stampCells[d.At], d.Problem, d.Fix)
		} else {
			r.warn(t.at(t.stampCells[d.At]), d.Problem, d.Fix)
		}
	}
	t.timeline = timeline{calendar: calendar, labels: map[int]string{}}
	t.numbered = t.year != noColumn && t.stampCells[0].Kind == cells.Number && !t.stampCells[0].IsDate()
	t.first, t.lowest = math.MaxInt32, math.MaxInt32
	t.last, t.end, t.highest = math.MinInt32, math.MinInt32, math.MinInt32
	for i, stamp := range t.stamps {
		ordinal, fits := calendar.Ordinal(stamp)
		if n, bare := stamp.Count(); bare {
			t.lowest, t.highest = min(t.lowest, n), max(t.highest, n)
		}
		if !fits {
			t.ordinals = append(t.ordinals, misplaced)
			continue
		}
		t.ordinals = append(t.ordinals, ordinal)
		t.keepLabel(i, ordinal)
		hasValue, counts := present[int32(i)]
		if counts || t.wide && t.rowYear == nil {
			t.first, t.end = min(t.first, ordinal), max(t.end, ordinal)
		}
		if hasValue {
			t.last, t.hasPeriods = max(t.last, ordinal), true
		}
	}
	if t.wide {
		r.dropMisplacedColumns(t, h)
	}
	if t.kind.isDemand() && t.hasPeriods {
		r.checkSpan(t)
	}
}

func (r *reader) hintsFor(t *table) period.Hints {
	hints := period.Hints{Unit: t.periodUnit, Order: r.order, AddsUp: !t.wide && (t.kind == historySheet || t.kind == byPeriodSheet)}
	hints.Past = t.kind == historySheet
	for _, c := range t.columns {
		if c.field != nil && c.field == t.spec.across {
			hints.Unit = cmp.Or(hints.Unit, c.unit.span) // as in "Demand per week"
		}
	}
	b := builder{Book: r.Book, entry: &Entry{}, buffers: &buffers{}} // a bad setting is reported with each item
	hints.PerYear = b.number(plan.FieldPeriodsPerYear).Value
	for _, kind := range demandSheets {
		if other := r.tables[kind]; other != nil && other.hasPeriods && !t.kind.isDemand() {
			hints.PerYear = cmp.Or(hints.PerYear, other.calendar.PerYear())
			hints.Yearless = hints.Yearless || other.calendar.IsYearless()
		}
	}
	return hints
}

// keepLabel keeps the planner's words for a period, where they say all that ours would.
func (t *table) keepLabel(i, ordinal int) {
	c := t.stampCells[i]
	if stamp, _ := stampOf(c); c.Kind == cells.Text && t.kind != historySheet && stamp == t.stamps[i] && !stamp.IsPlain() && t.labels[ordinal] == "" {
		t.labels[ordinal] = tidy(c.Text)
	}
}

func (t *timeline) label(ordinal int) string {
	if own, ok := t.labels[ordinal]; ok {
		return own
	}
	return t.calendar.Label(ordinal)
}

// dropMisplacedColumns leaves out the columns of longer periods than the others, such as a quarter's total among months.
// Any other period that does not fit is part of the table, which cannot be read without it.
func (r *reader) dropMisplacedColumns(t *table, h *header) {
	isMisplaced := func(c column) bool { return c.stamp != everyPeriod && t.ordinals[c.stamp] == misplaced }
	fitting := slices.DeleteFunc(slices.Clone(t.columns), isMisplaced)
	for _, c := range t.columns {
		if !isMisplaced(c) {
			continue
		}
		switch perYear := t.stamps[c.stamp].Unit().PerYear(); {
		case h.isTotalColumn(c.title.Col, fitting):
			r.note(t.at(c.title), "a total was left out.")
		case perYear > 0 && perYear < t.calendar.PerYear() || perYear == 1:
			r.warn(t.at(c.title), fmt.Sprintf("The column %s was not read, because it is not the same kind of period as the others.", quote(c.title.String())),
				"If it is a total, nothing needs doing. If not, write it like the others.")
		default:
			t.fail(c.title, fmt.Sprintf("%s is not the same kind of period as the others.", quote(c.title.String())), "Write it like the others. All periods of a sheet must be of one length.")
		}
	}
	t.columns = fitting
}

// checkSpan refuses demand that covers too many periods, and warns of stretches that a history leaves out.
func (r *reader) checkSpan(t *table) {
	present := slices.DeleteFunc(slices.Sorted(slices.Values(t.ordinals)), func(o int) bool { return o < t.first || o > t.last })
	gap, after := 0, 0 // the widest
	for i := 1; i < len(present); i++ {
		if width := present[i] - present[i-1] - 1; width > gap {
			gap, after = width, present[i]
		}
	}
	cell := t.stampCells[max(0, slices.Index(t.ordinals, after))]
	span := t.end - t.first + 1
	between := fmt.Sprintf("between %s and %s", t.label(after-gap-1), t.label(after))
	switch {
	case span > maxPeriods:
		t.fail(cell, fmt.Sprintf("The periods run from %s to %s, which passes the limit of 10,000.", t.label(t.first), t.label(t.end)),
			"Look for a mistyped period, or use fewer or longer periods.")
	case t.kind != historySheet || gap == 0:
	case t.wide:
		r.warn(t.at(cell), fmt.Sprintf("This sheet has no column for the periods %s. They were treated like blank cells.", between),
			"Add the columns. If there was no demand then, set Blank demand to zero.")
	case gap > 12 && 2*gap > span:
		r.warn(t.at(cell), fmt.Sprintf("This sheet has no rows %s, so all items were taken to have had no demand then.", between), "Look for a mistyped period.")
	}
}

// clock places the periods of the other sheets on those of one item's plan.
type clock struct {
	*timeline      // nil while no sheet has named a period
	start     int  // the ordinal of the plan's first period
	continues bool // the plan follows a history
}

// periodOf returns the index in the plan of the period of a fact, which must have one. It may lie outside the plan.
// A period that cannot be placed is reported.
func (b *builder) periodOf(f fact, other bool) (int, bool) {
	t, stamp := f.column.table, f.stamp
	if other {
		stamp = f.other
	}
	if stamp == notAPeriod {
		b.rejectPeriod(f, other)
		return 0, false
	}
	if b.clock.timeline == &t.timeline && t.ordinals[stamp] != misplaced {
		return t.ordinals[stamp] - b.clock.start, true
	}
	var calendar period.Calendar
	start := 1
	if b.clock.timeline != nil {
		calendar, start = b.clock.calendar, b.clock.start
	}
	index, recurs, ok := calendar.Find(t.stamps[stamp], start, b.countsByLabel(t, f))
	if !ok && b.numbersMonths(t) {
		index, recurs, ok = calendar.Find(t.stamps[stamp].AsMonth(), start, true)
	}
	if ok && (recurs == 0 || index+recurs >= b.horizon) {
		return index, true
	}
	c := t.periodCell(f, other)
	if ok {
		b.fail(t.at(c), fmt.Sprintf("The period %s has no year, and comes more than once in this plan.", quote(c.String())), "Add the year.")
	} else if month := t.stamps[stamp]; month != month.AsMonth() && calendar.PerYear() == period.Month.PerYear() {
		b.fail(t.at(c), fmt.Sprintf("The month %s could be one of the year or one of the plan, which starts with %s.", quote(c.String()), calendar.Label(start)),
			"Name the month, or add a Year column, or count the plan's periods from 1 in a column headed Period.")
	} else {
		b.fail(t.at(c), fmt.Sprintf("The period %s cannot be matched to the periods of the demand.", quote(c.String())),
			fmt.Sprintf("Write it as the demand's periods are written (the plan starts with %s), or count the plan's periods from 1 in a column headed Period.", calendar.Label(start)))
	}
	return 0, false
}

// numbersMonths reports whether the months of a table can only be those of the year, where 3 is March, and not those
// of the plan: they run on from 12 to 1, or the demand has its months so, or they all fall in the plan only so.
func (b *builder) numbersMonths(t *table) bool {
	const fewestInRun = 3 // 1 and then 12 is no run
	if b.clock.timeline == nil || t.highest > 12 {
		return false
	}
	outside := slices.ContainsFunc(t.stamps, func(s period.Stamp) bool {
		index, _, ok := b.clock.calendar.Find(s.AsMonth(), b.clock.start, true)
		return !ok || index >= b.horizon
	})
	return t.calendar.Repeats() && len(t.stamps) >= fewestInRun || b.clock.numbered && !outside || t.highest > b.horizon && !outside
}

// countsByLabel decides, where the demand's periods are numbers that do not start at 1, whether the numbers
// of another table are those labels or count the periods of the plan.
func (b *builder) countsByLabel(t *table, f fact) bool {
	c := b.clock
	switch {
	case c.timeline == nil:
		return false
	case !c.calendar.IsCounted():
		return true
	case c.continues && t.lowest < c.start && t.highest >= c.start:
		b.warn(t.at(t.periodCell(f, false)), fmt.Sprintf("The period numbers on this sheet were counted from the start of the plan: 1 is the period after the history's %d.", c.start-1),
			"If they continue the history's numbers, delete the rows of past periods.")
		return false
	case c.continues:
		return t.lowest >= c.start
	}
	return t.highest >= c.start
}

func (b *builder) rejectPeriod(f fact, other bool) {
	t := f.column.table
	switch c := t.periodCell(f, other); c.Kind {
	case cells.Fault:
		b.fail(t.at(c), "The period "+c.Text+".", faultAdvice(c))
	case cells.Blank:
		b.fail(t.at(c), "This row of history has no period.", periodAdvice)
	default:
		b.fail(t.at(c), quote(c.String())+" is not a period like the others on this sheet.", periodAdvice)
	}
}
