package items

import (
	"iter"
	"slices"

	"stockdrop/solver/plan"
	"stockdrop/workbook/internal/cells"
	"stockdrop/workbook/internal/input"
	"stockdrop/workbook/internal/read/index"
	"stockdrop/workbook/internal/read/names"
	"stockdrop/workbook/internal/read/words"
)

// lines yields the facts of each row in turn.
func lines(facts []fact) iter.Seq[[]fact] {
	return func(yield func([]fact) bool) {
		for start, end := 0, 0; start < len(facts); start = end {
			for end < len(facts) && facts[end].Position == facts[start].Position {
				end++
			}
			if !yield(facts[start:end]) {
				return
			}
		}
	}
}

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
	facts, _ := b.load(names.OpenOrders)
	it := &b.entry.Item
	for line := range lines(facts) {
		f, t := line[0], line[0].Column.Table
		rest := b.numberIn(line, names.Outstanding)
		if !rest.Set {
			rest.Value = b.numberIn(line, names.Quantity).Value - b.numberIn(line, names.Received).Value
		}
		if rest.Value <= 0 || !b.hasSite(f) {
			continue
		}
		order := b.orderOf(f, rest.Value, float64(max(it.LeadTime, 1)-1))
		order.Reference = words.Tidy(t.CellAt(f.Position, t.Reference).String())
		switch {
		case f.When == index.EveryPeriod:
		case !order.Date.IsZero() && b.clock.Days != nil:
			order.Due = b.clock.Days.Until(order.Date)
		default:
			due, ok := b.clock.Place(f, false)
			if !ok {
				continue
			}
			order.Due, order.Late = float64(due), order.Late || due < 0
		}
		b.record(plan.FieldDeliveries, 0, f.Place())
		it.Deliveries, b.entry.orders = append(it.Deliveries, order.Delivery), append(b.entry.orders, order)
	}
}

// orderOf returns a delivery with its cell and its date.
func (b *builder) orderOf(f fact, quantity, due float64) input.OpenOrder {
	order := input.OpenOrder{Delivery: plan.Delivery{Quantity: quantity, Due: due}, Late: due < 0}
	order.Sheet, order.Cell = f.Place().Name()
	if t := f.Column.Table; f.When >= 0 && !t.Wide {
		if day, isDate := t.Stamps[f.When].Date(); isDate {
			order.Date = day
			order.Late = order.Late || b.clock.Days != nil && b.clock.Days.Until(day) < 0 ||
				day.Before(b.PlanDate) && t.Schema.Kind == names.OpenOrders // on By period, the first of a month may stand for all of it
		}
	}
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
		order := b.orderOf(f.fact, v, float64(f.index))
		if order.Late {
			b.Warn(f.Place(), plan.Say("delivery-late", "A delivery that was due before the plan starts was counted as late, and as coming at once."), "If it has come, delete it and count it under On hand.")
		}
		b.record(plan.FieldDeliveries, 0, f.Place())
		it.Deliveries, b.entry.orders = append(it.Deliveries, order.Delivery), append(b.entry.orders, order)
	}
}

const fromQuantity plan.Field = "From quantity"

func (b *builder) readPriceBreaks() {
	facts, _ := b.load(names.PriceBreaks)
	for line := range lines(facts) {
		if len(line) < 2 {
			b.Fail(line[0].Place(), plan.Say("price-break-incomplete", "This price break lacks its From quantity or its Unit cost."), "Fill in both, or delete the row.")
			continue
		}
		b.record(plan.FieldPriceBreaks, 0, line[0].Place())
		b.entry.Item.PriceBreaks = append(b.entry.Item.PriceBreaks,
			plan.PriceBreak{From: b.numberIn(line, fromQuantity).Value, UnitCost: b.numberIn(line, plan.FieldUnitCost).Value})
	}
}
