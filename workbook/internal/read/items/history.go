package items

import (
	"cmp"
	"math"
	"slices"
	"sync"

	"stockdrop/solver/plan"
	"stockdrop/workbook/internal/cells"
	"stockdrop/workbook/internal/read/index"
	"stockdrop/workbook/internal/read/shape"
	"stockdrop/workbook/internal/read/words"
)

var missingWords = words.List("not available")

// sale is one quantity of a history.
type sale struct {
	fact     *fact
	ordinal  int
	quantity plan.Maybe // negative for a return
	unknown  bool       // it is marked as not available
}

// sales returns the quantities of the item's history that have a period.
func (b *builder) sales(t *table) []sale {
	all := make([]sale, 0, len(b.Facts))
	for i := range b.Facts {
		f := &b.Facts[i]
		s := sale{fact: f, ordinal: t.OrdinalOf(*f)}
		switch {
		case s.ordinal == index.Misplaced || s.ordinal == index.Undated:
			b.clock.Reject(*f, false)
			continue
		case f.Cell.Kind == cells.Blank:
		case s.ordinal > b.lastOf(t) && !shape.IsNumber(f.Cell):
		case f.Cell.Kind == cells.Text && missingWords[words.Key(f.Cell.Text)]:
			b.Warn(f.Place(), plan.Say("history-not-available", "Demand that is marked as not available was treated as missing."), "Fill it in, if you know it.")
			s.unknown = true
		default:
			v, _ := b.NumberOf(*f)
			if f.IsReturn() {
				v = -math.Abs(v)
			} else if t.Negated {
				v = 0 - v
			}
			s.quantity = plan.Some(v)
		}
		all = append(all, s)
	}
	return all
}

// netCancellations lets each negative line of a ledger undo an order of the same size in an earlier period, the latest
// within a quarter of a year. Otherwise the order would stand as a peak, with a trough after it.
func (b *builder) netCancellations(t *table, sales []sale) {
	if t.Wide || !slices.ContainsFunc(sales, func(s sale) bool { return s.quantity.Value < 0 }) {
		return
	}
	type order struct {
		size float64
		part string
	}
	byTime := make([]*sale, len(sales))
	for i := range sales {
		byTime[i] = &sales[i]
	}
	slices.SortStableFunc(byTime, func(a, b *sale) int {
		return cmp.Or(a.ordinal-b.ordinal, cmp.Compare(b.quantity.Value, a.quantity.Value))
	})
	open, reach := map[order][]*sale{}, int(max(1, b.PerYear/4))
	for _, s := range byTime {
		key := order{size: math.Abs(s.quantity.Value)}
		if t.Parts != nil {
			key.part = b.partOf(*s.fact)
		}
		switch earlier := open[key]; {
		case s.quantity.Value > 0:
			open[key] = append(earlier, s)
		case s.quantity.Value < 0 && len(earlier) > 0 && s.ordinal-earlier[len(earlier)-1].ordinal <= reach:
			earlier[len(earlier)-1].quantity.Value, s.quantity.Value, open[key] = 0, 0, earlier[:len(earlier)-1]
		}
	}
}

// readHistory reads the item's past demand, from the sheet's first period up to the plan's.
func (b *builder) readHistory(t *table) {
	sales := b.sales(t)
	if !t.HasPeriods {
		if !b.Failed() {
			b.Fail(b.Facts[0].Place(), plan.Say("history-empty", "This item's history has no quantities."), "Fill them in.")
		}
		return
	}
	last := b.lastOf(t)
	if last > t.Last {
		b.Warn(t.At(t.StampCells[slices.Index(t.Ordinals, t.End)]), plan.Say("history-ends-empty", "The last periods of the history are empty for all items, and were counted as no demand."), "Delete them if they have not happened yet.")
	}
	b.netCancellations(t, sales)
	history, past := make([]plan.Maybe, b.clock.Start-t.First), make([]pastCell, b.clock.Start-t.First)
	periods := make([]struct {
		count   int
		largest float64
		unknown bool
	}, last-t.First+1)
	previous, most, addsUp := -1, 0, sync.OnceValue(func() bool { return b.hasParts(t) })
	for _, s := range sales {
		i, f := s.ordinal-t.First, s.fact
		if i < 0 || s.ordinal > last {
			continue
		}
		p := &periods[i]
		if p.count > 0 && (t.Wide || i != previous && t.Calendar.Repeats()) && !addsUp() {
			b.reportRepeat(t, s)
		}
		if p.count == 0 || s.quantity.Value > p.largest {
			past[i], p.largest = pastCell{int32(f.Cell.Row + 1), int32(f.Cell.Col)}, s.quantity.Value
		}
		p.count, p.unknown, previous, most = p.count+1, p.unknown || s.unknown, i, max(most, p.count+1)
		history[i] = plan.Maybe{Value: history[i].Value + s.quantity.Value, Set: history[i].Set || s.quantity.Set}
	}
	for i, p := range periods {
		switch {
		case p.unknown:
			history[i] = plan.Maybe{}
		case !history[i].Set && (b.blankIsZero || !t.Wide && p.count == 0 || len(sales) == 0):
			history[i] = plan.Some(0)
		case t.Wide && p.count > 0 && p.count < most && addsUp():
			b.warnOfBlankPart(b.Facts[0].Place())
		}
	}
	if len(b.Facts) > 0 {
		b.record(plan.FieldDemand, 0, b.Facts[0].Place())
		b.checkRate(b.Facts[0])
	}
	b.entry.Item.History, b.entry.Item.Unreported, b.entry.past = history, len(history)-len(periods), past
	b.readPast(t, sales)
}

func (b *builder) reportRepeat(t *table, s sale) {
	if t.Wide && t.Key == shape.NoColumn {
		b.Fail(t.At(t.Top.Cells[0]), plan.Say("history-unkeyed", "This sheet has several rows of demand, and no column that says which item each is for."), "Insert a column headed Item, with each row's code.")
		return
	}
	if t.Wide {
		b.Fail(s.fact.Place(), plan.Say("history-period-twice", "The demand of period %s is given twice.", t.Label(s.ordinal)),
			"Keep one row for each item and one column for each period. Rows that should add up must differ in a column such as Site or Customer.")
		return
	}
	b.Warn(t.At(t.PeriodCell(*s.fact, false)), plan.Say("history-period-repeats", "This period has no year and comes again further down. Its rows were added up."), "If they belong to different years, add the year.")
}
