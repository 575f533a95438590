package index

import (
	"cmp"
	"fmt"
	"math"
	"slices"
	"time"

	"stockdrop/solver/plan"
	"stockdrop/workbook/internal/cells"
	"stockdrop/workbook/internal/period"
	"stockdrop/workbook/internal/read/journal"
	"stockdrop/workbook/internal/read/names"
	"stockdrop/workbook/internal/read/shape"
	"stockdrop/workbook/internal/read/words"
)

// Timeline is the run of periods that a table covers. Periods are known by their ordinals in its calendar.
type Timeline struct {
	Calendar        period.Calendar
	HasPeriods      bool
	Numbered        bool  // each period is a bare number beside its year
	First, End      int   // the first and the last period that count
	Last            int   // the last with a value
	Start           int   // on a sheet of demand, the plan's first period
	Anchored        bool  // Start does not merely follow from First or Last
	Ordinals        []int // by stamp; Misplaced where it does not fit the calendar
	Lowest, Highest int   // of the stamps that are bare numbers

	RunningShare float64   // of the period Start that a history covers; 0 if that period is left out
	runningOn    time.Time // the Plan date

	ownLabels map[int]string // the planner's own words
}

// What stands in place of an ordinal.
const (
	Misplaced = math.MinInt32
	Undated   = math.MaxInt32
)

// OrdinalOf returns the ordinal of a fact's period, or one of the above.
func (t *Timeline) OrdinalOf(f Fact) int {
	switch f.When {
	case EveryPeriod:
		return Undated
	case NotAPeriod:
		return Misplaced
	}
	return t.Ordinals[f.When]
}

// Label names a period, in the planner's own words where they say all that ours would.
func (t *Timeline) Label(ordinal int) string {
	if own, ok := t.ownLabels[ordinal]; ok {
		return own
	}
	return t.Calendar.Label(ordinal)
}

// settleStamps decides what only all the labels of a table together can tell.
func (x *indexer) settleStamps() {
	if len(x.Stamps) == 0 || x.rows == nil {
		return
	}
	order, doubts := period.Settle(x.Stamps, x.orderHints(x.hints()))
	x.book.order = cmp.Or(x.book.order, order)
	x.report(doubts)
	if x.Schema.Form == names.Log && x.rowStamp != nil && x.Broken == nil {
		x.dropStrayDates()
	}
}

func (x *indexer) report(doubts []period.Doubt) {
	for _, d := range doubts {
		if d.Fatal {
			x.Fail(x.StampCells[d.At], plan.Say("periods-unclear", "%s", d.Problem), d.Fix)
		} else {
			x.warn(x.StampCells[d.At], plan.Say("periods-doubt", "%s", d.Problem), d.Fix)
		}
	}
}

// settlePeriods finds the calendar of a table, once its stamps are settled.
func (x *indexer) settlePeriods() {
	if len(x.Stamps) == 0 {
		return
	}
	hints, isDemand := x.hints(), x.Schema.Kind.IsDemand()
	calendar, doubts := period.NewCalendar(x.Stamps, hints)
	switch {
	case x.calendar != nil:
		calendar = *x.calendar
	case !isDemand: // the other sheets follow the demand's calendar
	case len(doubts) == 1 && doubts[0].IsAboutLength():
		calendar = x.guessLength(calendar, hints, doubts[0])
	default:
		x.report(doubts)
	}
	x.placeStamps(calendar)
	if x.Wide {
		x.dropMisplacedColumns()
		x.recordPeriods()
	}
	if isDemand && x.HasPeriods && x.Broken == nil {
		x.anchor()
	}
	if isDemand && x.HasPeriods && x.Broken == nil {
		x.checkSpan()
	}
}

// guessLength adds up a ledger by the weeks or months in which orders are placed, if it is known that they are.
// Otherwise it keeps the doubt for checkLength.
func (x *indexer) guessLength(calendar period.Calendar, hints period.Hints, d period.Doubt) period.Calendar {
	for _, unit := range []period.Unit{period.Week, period.Month} {
		if hints.PerYear = unit.PerYear(); math.Abs(x.book.OrderEvery*hints.PerYear/period.Day.PerYear()-1) < 0.1 {
			calendar, _ = period.NewCalendar(x.Stamps, hints)
			d.Problem = fmt.Sprintf("The dates do not show how long a period is. The rows were added up by %s, as Order every suggests, and costs per period were taken to be per %[1]s.", unit)
		}
	}
	x.book.lengthDoubt, x.book.lengthAt = d, x.At(x.StampCells[d.At])
	return calendar
}

func (x *indexer) placeStamps(calendar period.Calendar) {
	x.Timeline = Timeline{
		Calendar: calendar, ownLabels: map[int]string{}, Numbered: x.Year != shape.NoColumn && x.StampCells[0].Kind == cells.Number && !x.StampCells[0].IsDate(),
		First: math.MaxInt32, Lowest: math.MaxInt32, Last: math.MinInt32, End: math.MinInt32, Highest: math.MinInt32,
	}
	for i, stamp := range x.Stamps {
		ordinal, fits := calendar.Ordinal(stamp)
		if n, bare := stamp.Count(); bare {
			x.Lowest, x.Highest = min(x.Lowest, n), max(x.Highest, n)
		}
		if !fits {
			x.Ordinals = append(x.Ordinals, Misplaced)
			continue
		}
		x.Ordinals = append(x.Ordinals, ordinal)
		x.keepLabel(i, ordinal)
		holds := x.present[int32(i)]
		if holds > 0 || x.Wide && x.rowYear == nil {
			x.First, x.End = min(x.First, ordinal), max(x.End, ordinal)
		}
		if holds >= onlyZeros {
			x.Last, x.HasPeriods = max(x.Last, ordinal), true
		}
	}
}

func (x *indexer) hints() period.Hints {
	form := x.Schema.Form
	hints := period.Hints{
		Unit: x.Unit, Order: x.book.order, PerYear: x.book.PerYear, Past: form == names.Log, Ending: x.Ending,
		AddsUp: !x.Wide && (form == names.Log || form == names.Events || form == names.Lines),
	}
	for _, c := range x.Columns {
		if c.Field != nil && c.Field == x.Schema.Across && c.Unit.Count == 0 {
			hints.Unit = cmp.Or(hints.Unit, c.Unit.Span) // as in "Demand per week"
		}
	}
	for _, other := range x.book.Demand() {
		if other.HasPeriods && !x.Schema.Kind.IsDemand() {
			hints.PerYear = cmp.Or(hints.PerYear, other.Calendar.PerYear())
			hints.Yearless = hints.Yearless || other.Calendar.IsYearless()
		}
	}
	return hints
}

// recordPeriods enters the periods of a wide table in the journal, as one.
func (x *indexer) recordPeriods() {
	columns := slices.DeleteFunc(slices.Clone(x.Columns), func(c Column) bool { return c.When == EveryPeriod })
	if len(columns) == 0 || !x.HasPeriods {
		return
	}
	first, last := columns[0], columns[len(columns)-1]
	h, readAs := first.Heading, "what each row says"
	if h.Field == nil {
		h = x.Usual
	}
	if h.Field != nil && !x.HasMeasures() {
		readAs = h.Field.Name
	}
	why := fmt.Sprintf("These %d columns are headed by periods: the %ss from %s to %s.", len(columns), PeriodName(x.Calendar.PerYear()), x.Label(x.First), x.Label(x.End))
	x.book.Journal.Decide(x.At(first.Cell), first.Cell.String()+" to "+last.Cell.String(), readAs, names.UnitOf(h), why)
}

// keepLabel keeps the planner's words for a period, where they say all that ours would.
func (t *Table) keepLabel(i, ordinal int) {
	c := t.StampCells[i]
	if stamp, _ := shape.StampOf(c); c.Kind == cells.Text && t.Schema.Kind != names.History && stamp == t.Stamps[i] && !stamp.IsPlain() && t.ownLabels[ordinal] == "" {
		t.ownLabels[ordinal] = words.Tidy(c.Text)
	}
}

// dropMisplacedColumns leaves out the columns of longer periods than the others, such as a quarter's total among months.
// Any other period that does not fit is part of the table, which cannot be read without it.
func (x *indexer) dropMisplacedColumns() {
	t := x.Table
	isMisplaced := func(c Column) bool { return c.When != EveryPeriod && t.Ordinals[c.When] == Misplaced }
	fitting := slices.DeleteFunc(slices.Clone(t.Columns), isMisplaced)
	var titles []shape.Title
	for _, c := range fitting {
		titles = append(titles, c.Title)
	}
	for _, c := range t.Columns {
		if !isMisplaced(c) {
			continue
		}
		why := "It is not the same kind of period as the others."
		switch perYear := t.Stamps[c.When].Unit().PerYear(); {
		case t.IsTotalColumn(c.Cell.Col, titles):
			why = "It holds the sum of the periods beside it."
		case perYear > 0 && perYear < t.Calendar.PerYear() || perYear == 1:
			x.warn(c.Cell, plan.Say("period-column-unlike", "The column %s was not read, because it is not the same kind of period as the others.", words.Quote(c.Cell.String())),
				"If it is a total, nothing needs doing. If not, write it like the others.")
		default:
			t.Fail(c.Cell, plan.Say("period-unlike", "%s is not the same kind of period as the others.", words.Quote(c.Cell.String())), "Write it like the others. All periods of a sheet must be of one length.")
		}
		x.book.Journal.Decide(t.At(c.Cell), c.Cell.String(), journal.NotRead, "", why)
	}
	t.Columns = fitting
}

// checkSpan refuses demand that covers too many periods, and warns of stretches that a history leaves out.
func (x *indexer) checkSpan() {
	t := x.Table
	present := slices.DeleteFunc(slices.Sorted(slices.Values(t.Ordinals)), func(o int) bool { return o < t.First || o > t.Last })
	gap, after := 0, 0 // the widest
	for i := 1; i < len(present); i++ {
		if width := present[i] - present[i-1] - 1; width > gap {
			gap, after = width, present[i]
		}
	}
	cell := t.StampCells[max(0, slices.Index(t.Ordinals, after))]
	span := t.End - t.First + 1
	between := fmt.Sprintf("between %s and %s", t.Label(after-gap-1), t.Label(after))
	switch {
	case span > MaxPeriods:
		t.Fail(cell, plan.Say("too-many-periods", "The periods run from %s to %s, which passes the limit of 10,000.", t.Label(t.First), t.Label(t.End)),
			"Look for a mistyped period, or use fewer or longer periods.")
	case t.Schema.Kind != names.History || gap == 0:
	case t.Wide:
		x.warn(cell, plan.Say("period-columns-missing", "This sheet has no column for the periods %s. They were treated like blank cells.", between),
			"Add the columns. If there was no demand then, set Blank demand to zero.")
	case gap > 12 && 2*gap > span:
		x.warn(cell, plan.Say("period-rows-missing", "This sheet has no rows %s, so all items were taken to have had no demand then.", between), "Look for a mistyped period.")
	}
}
