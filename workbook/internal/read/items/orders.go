package items

import (
	"cmp"
	"slices"
	"time"

	"stockdrop/solver/plan"
	"stockdrop/templates"
	"stockdrop/workbook/internal/cells"
	"stockdrop/workbook/internal/input"
	"stockdrop/workbook/internal/read/index"
	"stockdrop/workbook/internal/read/names"
	"stockdrop/workbook/internal/read/value"
	"stockdrop/workbook/internal/read/words"
)

// numberIn returns a line's value for a field. It is blank if there is none, or if it has been reported as bad.
func (b *builder) numberIn(line []fact, name plan.Field) plan.Maybe {
	i := slices.IndexFunc(line, func(f fact) bool { return f.Is(name) })
	if i < 0 {
		return plan.Maybe{}
	}
	v, ok := b.NumberOf(line[i])
	return plan.Maybe{Value: v, Set: ok}
}

// readOpenOrders reads what is still to come of each line of a purchase order.
func (b *builder) readOpenOrders() {
	it := &b.entry.Item
	for _, order := range b.linesDue(names.OpenOrders, plan.FieldDeliveries, names.Received, it.Elapsed+float64(max(it.LeadTime, 1)-1)) {
		it.Deliveries, b.entry.orders = append(it.Deliveries, order.Delivery), append(b.entry.orders, order)
	}
}

// readCustomerOrders reads what is still to go of each line of a customer's order.
func (b *builder) readCustomerOrders() {
	it := &b.entry.Item
	b.entry.booked = b.linesDue(names.CustomerOrders, plan.FieldCustomerOrders, names.Delivered, it.Elapsed)
	for _, order := range b.entry.booked {
		it.CustomerOrders = append(it.CustomerOrders, order.Delivery)
	}
}

// linesDue returns what remains of the item's lines on a sheet of orders, which gives an input. done names the column
// of what has been delivered, and usual is when a line without a date is due.
func (b *builder) linesDue(kind names.Kind, gives, done plan.Field, usual float64) (orders []input.OpenOrder) {
	facts, _ := b.load(kind)
	for line := range index.Lines(facts) {
		f := line[max(0, slices.IndexFunc(line, func(f fact) bool { return f.Field.Kind == templates.Quantity }))]
		t := f.Column.Table
		rest := b.numberIn(line, names.Outstanding)
		if !rest.Set {
			rest.Value = b.numberIn(line, names.Quantity).Value - b.numberIn(line, done).Value
		}
		if rest.Value <= 0 || b.isDirect(line, rest.Value) || !b.hasSite(f) {
			continue
		}
		order := b.orderOf(f, rest.Value, usual)
		order.Reference = words.Tidy(t.CellAt(f.Position, t.Reference).String())
		order.Date, _ = dateOf(f)
		switch {
		case f.When == index.EveryPeriod:
		case !order.Date.IsZero() && b.clock.Days != nil:
			order = b.dueOn(order, order.Date)
		default:
			due, ok := b.clock.Place(f, false)
			if !ok {
				continue
			}
			order.Due, order.Late = float64(due), due < 0
			if due == 0 { // the running period is not over, so the line is not late
				order.Due = b.entry.Item.Elapsed
			}
		}
		b.record(gives, 0, f.Place())
		orders = append(orders, order)
	}
	return orders
}

// isDirect reports whether a line goes straight from a supplier to a customer, and notes it if so.
func (b *builder) isDirect(line []fact, quantity float64) bool {
	choice, _ := value.Agreed(&b.Reader, index.Only(line, names.DirectDelivery), b.ChoiceOf)
	if choice == "yes" {
		b.entry.note("The line of %s at %s goes straight from the supplier to a customer, and does not count.", words.Plain(quantity), line[0].Place())
	}
	return choice == "yes"
}

// dateOf returns the date in the period of a fact, and reports whether it has one.
func dateOf(f fact) (time.Time, bool) {
	if f.When >= 0 {
		if day, isDate := f.Column.Table.Stamps[f.When].Date(); isDate {
			return day, true
		}
	}
	return time.Time{}, false
}

// dueOn returns an order that is due on a day. The plan must have dates.
func (b *builder) dueOn(order input.OpenOrder, day time.Time) input.OpenOrder {
	order.Date, order.Due = day, b.clock.Days.Until(day)
	order.Late = day.Before(cmp.Or(b.PlanDate, b.clock.Days.Dates.Start.Time()))
	return order
}

// orderOf returns a delivery with its cell.
func (b *builder) orderOf(f fact, quantity, due float64) input.OpenOrder {
	order := input.OpenOrder{Delivery: plan.Delivery{Quantity: quantity, Due: due}, Late: due < 0}
	order.Sheet, order.Cell = f.Place().Name()
	return order
}

// hasSite fails an item that is planned by site for a quantity that does not say to which it goes.
func (b *builder) hasSite(f fact) bool {
	t := f.Column.Table
	if b.planned.SiteKey != "" && f.Own && t.CellAt(f.Position, t.Site).Kind == cells.Blank {
		b.Fail(f.Place(), plan.Say("delivery-without-site", "This item is planned for several sites, but this row does not say to which it goes."), "Name the site in a column headed Site.")
		return false
	}
	return true
}

// readArriving adds up the deliveries of each period. One that is late comes at once.
func (b *builder) readArriving(s *schedule, outside []placedFact) {
	it := &b.entry.Item
	for t := 0; t < b.clock.Horizon && s != nil; t++ {
		if it.Arriving == nil {
			it.Arriving = make([]float64, b.clock.Horizon)
		}
		for _, f := range b.pick(s, plan.FieldArriving, t) {
			if v, _ := b.NumberOf(f); v > 0 && b.hasSite(f) {
				it.Arriving[t], b.entry.orders = it.Arriving[t]+v, append(b.entry.orders, b.orderOf(f, v, float64(t)))
			}
		}
	}
	if s != nil && len(s.Always) > 0 {
		b.Warn(s.Always[0].Place(), plan.Say("delivery-without-period", "This delivery has no period, so it was taken to arrive in every period."), "If it comes once, give it its period.")
	}
	for _, f := range outside {
		v, _ := b.NumberOf(f.fact)
		if v <= 0 || !b.hasSite(f.fact) {
			continue
		}
		b.deliver(f.fact, b.orderOf(f.fact, v, float64(f.index)))
	}
}

// deliver adds a delivery from By period that no entry of Arriving can hold.
func (b *builder) deliver(f fact, order input.OpenOrder) {
	if order.Late {
		b.Warn(f.Place(), plan.Say("delivery-late", "A delivery that was due before the plan starts was counted as late, and as coming at once."), "If it has come, delete it and count it under On hand.")
	}
	b.record(plan.FieldDeliveries, 0, f.Place())
	b.entry.Item.Deliveries, b.entry.orders = append(b.entry.Item.Deliveries, order.Delivery), append(b.entry.orders, order)
}

// readDayRows reads the deliveries and the extra demand of By period that name their day, and returns the other facts.
// Of those for one day, the closest to the item hold.
func (b *builder) readDayRows(facts []fact, demand *table) (others []fact) {
	type event struct {
		field *names.Field
		day   time.Time
	}
	isDated := func(f fact) bool {
		_, isDate := dateOf(f)
		return isDate && (f.Is(plan.FieldArriving) || f.Is(plan.FieldExtraDemand))
	}
	if b.clock.Horizon == 0 || !slices.ContainsFunc(facts, isDated) || !b.clock.NamesDays(b.Tables[names.ByPeriod], demand) {
		return facts
	}
	closest := map[event]int{}
	for _, f := range facts {
		if day, _ := dateOf(f); isDated(f) {
			closest[event{f.Field, day}] = max(closest[event{f.Field, day}], f.Closeness())
		}
	}
	for _, f := range facts {
		day, _ := dateOf(f)
		if !isDated(f) || f.Closeness() < closest[event{f.Field, day}] {
			continue
		}
		v, _ := b.NumberOf(f)
		switch order := b.dueOn(b.orderOf(f, v, 0), day); {
		case v <= 0 || !b.hasSite(f):
		case order.Due >= float64(b.reach()):
			b.warnOfOutside(f, false)
		case f.Is(plan.FieldArriving):
			b.deliver(f, order)
		default:
			b.record(plan.FieldExtraDemand, 0, f.Place())
			b.entry.Item.ExtraOrders = append(b.entry.Item.ExtraOrders, order.Delivery)
		}
	}
	return slices.DeleteFunc(facts, isDated)
}
