package items

import (
	"cmp"
	"fmt"
	"maps"
	"math"
	"slices"

	"stockdrop/solver/plan"
	"stockdrop/workbook/internal/cells"
	"stockdrop/workbook/internal/numeral"
	"stockdrop/workbook/internal/period"
	"stockdrop/workbook/internal/read/index"
	"stockdrop/workbook/internal/read/names"
	"stockdrop/workbook/internal/read/shape"
	"stockdrop/workbook/internal/read/value"
	"stockdrop/workbook/internal/read/words"
)

// pastPeriod returns what is known of the period so many before the plan's first, adding an entry if there is none.
// The pointer is valid until the next call.
func (b *builder) pastPeriod(past int) *plan.PastPeriod {
	list := &b.entry.Item.Past.Periods
	i, found := slices.BinarySearchFunc(*list, past, func(p plan.PastPeriod, past int) int { return past - p.Past })
	if !found {
		*list = slices.Insert(*list, i, plan.PastPeriod{Past: past})
	}
	return &(*list)[i]
}

// readPast reads what the history says beyond the quantities of the periods that are over.
func (b *builder) readPast(t *table, sales []sale) {
	b.readRunning(t, sales)
	b.markPartWeeks(t)
	if t.Wide {
		return
	}
	sales = slices.DeleteFunc(sales, func(s sale) bool { return (s.ordinal < t.First || s.ordinal > b.lastOf(t)) && !t.IsRunning(*s.fact) })
	if title := t.Named(plan.FieldPromotion); title != nil {
		b.readPromotions(t, title.Cell.Col, sales)
	}
	if title := t.Named(plan.FieldDaysOutOfStock); title != nil {
		b.readDaysOut(t, *title, sales)
	}
}

// readRunning reads what the plan's first period has sold so far.
func (b *builder) readRunning(t *table, sales []sale) {
	if t.RunningShare == 0 {
		return
	}
	var sold plan.Maybe
	rows := 0
	for _, s := range sales {
		if !t.IsRunning(*s.fact) {
			continue
		}
		if s.unknown {
			return
		}
		sold, rows = plan.Maybe{Value: sold.Value + s.quantity.Value, Set: sold.Set || s.quantity.Set}, rows+1
	}
	if sold.Set || b.blankIsZero || !t.Wide && rows == 0 {
		b.entry.Item.Past.Running = plan.Some(sold.Value)
		b.pastPeriod(0).Missed = 1 - t.RunningShare
	}
}

// markPartWeeks leaves out each week 53 that is only the last days of its year, and the week 1 that has the rest of that week.
// Firms cut those two in several ways, so their days are not known. In a year that has a whole week 53 by ISO 8601,
// the item's sales tell whether the firm counts so.
func (b *builder) markPartWeeks(t *table) {
	const wholeShare = 0.75 // of what the weeks on either side sold
	history := b.entry.Item.History
	sold := func(i int) plan.Maybe {
		if i < 0 || i >= len(history) {
			return plan.Maybe{}
		}
		return history[i]
	}
	mean := func(a, b plan.Maybe) float64 {
		if a.Set && b.Set {
			return (a.Value + b.Value) / 2
		}
		return a.Value + b.Value
	}
	for i := range len(history) + 1 {
		is53, mayBeWhole := t.Calendar.Week53(t.First + i)
		if !is53 || mayBeWhole && (!sold(i).Set || mean(sold(i), sold(i+1)) >= wholeShare*mean(sold(i-1), sold(i+2))) {
			continue
		}
		for past := len(history) - i; past >= max(0, len(history)-i-1); past-- {
			b.pastPeriod(past).Missed = 1
		}
	}
}

// readPromotions marks each period in which most of the quantity was sold on promotion.
func (b *builder) readPromotions(t *table, col int, sales []sale) {
	const rowWeight = 1e-9 // so that the rows decide where nothing was sold
	balance := map[int]float64{}
	for _, s := range sales {
		weight := math.Abs(s.quantity.Value) + rowWeight
		if !isPromotion(b.cellOf(t, s, col)) {
			weight = -weight
		}
		balance[s.ordinal] += weight
	}
	for _, ordinal := range slices.Sorted(maps.Keys(balance)) {
		if balance[ordinal] > 0 {
			b.pastPeriod(b.clock.Start - ordinal).Promotion = true
		}
	}
}

var noPromotionWords = words.List("no", "not available", "no promotion")

// isPromotion reports whether a cell says yes, or names a promotion or its discount.
func isPromotion(c cells.Cell) bool {
	if shape.IsNumber(c) {
		return shape.NumberIn(c, new(numeral.Mark)) != 0
	}
	key := words.Key(c.String())
	choice := names.Of(names.History).Columns.Named(plan.FieldPromotion).Choice(key)
	return c.Kind != cells.Fault && key != "" && choice != "no" && !noPromotionWords[key]
}

func (b *builder) cellOf(t *table, s sale, col int) cells.Cell {
	row := t.Sheet.Row(int(s.fact.Position), b.Cells)
	b.Cells = row.Cells
	return row.At(col)
}

// readDaysOut reads the share of each period that was out of stock. Rows with the same date, as for several sites,
// count as their mean. Rows with other dates in the period add up.
func (b *builder) readDaysOut(t *table, title shape.Title, sales []sale) {
	title.Mark, title.Unit = new(t.Mark), words.Unit{}
	column := &index.Column{Title: title, Table: t, When: index.EveryPeriod}
	type tally struct {
		days, rows float64
		last       fact
	}
	byStamp := map[int32]tally{}
	for _, s := range sales {
		f := *s.fact
		f.Heading, f.Column, f.Cell = &column.Heading, column, b.cellOf(t, s, title.Cell.Col)
		if f.Cell.Kind == cells.Blank || f.Cell.Kind == cells.Text && words.Key(f.Cell.Text) == "" {
			continue
		}
		days, _ := b.NumberOf(f)
		byStamp[f.When] = tally{byStamp[f.When].days + days, byStamp[f.When].rows + 1, f}
	}
	out := map[int]float64{}
	for _, stamp := range slices.Sorted(maps.Keys(byStamp)) {
		rows, ordinal := byStamp[stamp], t.Ordinals[stamp]
		if rows.days <= 0 {
			continue
		}
		out[ordinal] += rows.days / rows.rows
		days := b.daysIn(t, ordinal)
		if out[ordinal] > math.Ceil(days) {
			b.Fail(rows.last.Place(), plan.Say("days-out-too-many", "%s is %s here, which makes %s for %s. That period has only %s.", plan.FieldDaysOutOfStock,
				words.Quote(value.Shown(rows.last.Cell)), words.Plain(out[ordinal]), t.Label(ordinal), words.Plain(math.Ceil(days))),
				fmt.Sprintf("Give each row only its own days. If the column is something else, give it another heading than %s.", words.Quote(title.Cell.String())))
			return
		}
		p := b.pastPeriod(b.clock.Start - ordinal)
		p.Missed = min(1, p.Missed+rows.days/rows.rows/days)
	}
}

// daysIn returns the length of a period of the history in days.
func (b *builder) daysIn(t *table, ordinal int) float64 {
	switch {
	case b.PerYear > period.Week.PerYear()*2: // a day, whether or not weekends count
		return 1
	case t.Calendar.IsDated():
		return t.Calendar.Start(ordinal+1).Sub(t.Calendar.Start(ordinal)).Hours() / 24
	case math.Mod(period.Week.PerYear(), b.PerYear) == 0 && b.PerYear > period.Month.PerYear():
		return 7 * period.Week.PerYear() / b.PerYear
	}
	return period.Day.PerYear() / cmp.Or(b.PerYear, DefaultPerYear)
}

// readPastChanges takes each Demand change for a period of the history as a description of that period.
// It returns the facts that are left for the plan.
func (b *builder) readPastChanges(facts []fact) []fact {
	it := &b.entry.Item
	if len(it.History) == 0 || b.clock.Horizon == 0 {
		return facts
	}
	var changes schedule // by the number of periods before the plan's first
	over := map[int32]bool{}
	for i, f := range facts {
		if !f.Is(plan.FieldDemandChange) || f.When < 0 {
			continue
		}
		from, to, isLonger := b.clock.Span(f)
		if !isLonger {
			at, ok := b.clock.Place(f, false)
			if !ok {
				continue
			}
			from, to = at, at+1
		}
		for t := max(from, -len(it.History)); t < to && (t < 0 || t == 0 && it.Past.Running.Set); t++ {
			changes.Put(facts, i, -t)
		}
		over[f.When] = to <= 0 && to > -len(it.History)
	}
	for past := changes.Covered() - 1; past >= 0; past-- {
		if change, _ := value.Agreed(&b.Reader, changes.Dated(past), b.NumberOf); change != 0 {
			b.pastPeriod(past).Change = change
		}
	}
	return slices.DeleteFunc(facts, func(f fact) bool { return f.Is(plan.FieldDemandChange) && over[f.When] })
}
