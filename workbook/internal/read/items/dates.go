package items

import (
	"cmp"
	"fmt"
	"slices"
	"strings"
	"time"

	"stockdrop/solver/plan"
	"stockdrop/workbook/internal/prose"
	"stockdrop/workbook/internal/read/value"
	"stockdrop/workbook/internal/read/words"
)

// day returns the date that is given for a field, or no date.
func (b *builder) day(name plan.Field) plan.Date {
	facts := b.given(name)
	day, ok := value.Agreed(&b.Reader, facts, b.DayOf)
	if !ok || day == 0 || !b.hasCalendar(facts[0]) {
		return 0
	}
	b.use(facts[0], figure{day: day})
	return day
}

// weekdays returns the days of the week that are given for a field, or nil for any.
func (b *builder) weekdays(name plan.Field) []time.Weekday {
	facts := b.given(name)
	week, ok := value.Agreed(&b.Reader, facts, b.WeekOf)
	days := week.Days()
	if !ok || days == nil || !b.hasCalendar(facts[0]) {
		return nil
	}
	var short []string
	for _, day := range days {
		short = append(short, day.String()[:len("Mon")])
	}
	b.use(facts[0], figure{text: strings.Join(short, ", ")})
	return days
}

// hasCalendar fails an item whose plan has no dates, for a fact that names a day.
func (b *builder) hasCalendar(f fact) bool {
	if b.clock.Days != nil {
		return true
	}
	fix := "Give the day of the stock figures as Plan date on the Settings sheet."
	if !b.PlanDate.IsZero() {
		fix = "Add the year to the periods of the demand, as in Jan 2027, so that the Plan date can place them."
	}
	b.Fail(f.Place(), plan.Say("date-needs-calendar", "%s is %s, but the plan has no dates.", plan.Field(f.Field.Name), words.Quote(value.Shown(f.Cell))), value.OrIgnore(f, fix))
	return false
}

// checkSpans refuses a closure or a time of sale that ends before it starts, and a closure that never ends.
func (b *builder) checkSpans() {
	it := &b.entry.Item
	check := func(first, last plan.Field, from, until plan.Date) {
		if until != 0 && from > until {
			b.Fail(b.given(last)[0].Place(), plan.Say("dates-reversed", "%s is %s, which is before %s, %s.", last, prose.Day(until.Time()), first, prose.Day(from.Time())),
				fmt.Sprintf("Correct this date, or that in %s.", b.given(first)[0].Place()))
		}
	}
	check(plan.FieldClosedFrom, plan.FieldClosedUntil, it.ClosedFrom, it.ClosedUntil)
	check(plan.FieldSellFrom, plan.FieldSellUntil, it.SellFrom, it.SellUntil)
	if it.ClosedFrom != 0 && it.ClosedUntil == 0 && !b.Failed() {
		b.Fail(b.given(plan.FieldClosedFrom)[0].Place(), plan.Say("closure-without-end", "%s is %s, but there is no Closed until.", plan.FieldClosedFrom, prose.Day(it.ClosedFrom.Time())),
			"Give the last day of the closure under Closed until. If the item is never to be ordered again, set Discontinued to yes.")
	}
}

// readBatches dates the parts of On hand that have an Expiry date in their row, the earliest first.
func (b *builder) readBatches() {
	it, stock := &b.entry.Item, b.stockRows()
	for _, expiry := range b.own.Facts {
		if !expiry.Is(plan.FieldExpiryDate) || it.OnHand <= 0 {
			continue
		}
		if len(stock) == 0 || stock[0].Column.Table.Sheet.Name != expiry.Column.Table.Sheet.Name {
			b.Warn(expiry.Place(), plan.Say("expiry-apart", "%s was not used, because On hand comes from another sheet.", plan.FieldExpiryDate), "Give it beside On hand, with a row for each batch.")
			continue
		}
		batch := plan.Batch{Quantity: b.usableIn(expiry)}
		if batch.Quantity <= 0 {
			continue
		}
		batch.Expires, _ = b.DayOf(expiry)
		if batch.Expires != 0 && b.hasCalendar(expiry) {
			it.Batches = append(it.Batches, batch)
			b.record(plan.FieldExpiryDate, 0, expiry.Place())
		}
	}
	slices.SortStableFunc(it.Batches, func(a, b plan.Batch) int { return cmp.Compare(a.Expires, b.Expires) })
	it.Batches = within(it.Batches, it.OnHand-it.Unusable)
}

// within takes off the first batches what they hold beyond the stock. A row with a negative stock has been served from them.
func within(batches []plan.Batch, stock float64) []plan.Batch {
	const dust = 1e-9
	for i := len(batches) - 1; i >= 0; i-- {
		if stock <= dust {
			return batches[i+1:]
		}
		if batches[i].Quantity > stock+dust {
			batches[i].Quantity = stock
		}
		stock -= batches[i].Quantity
	}
	return batches
}
