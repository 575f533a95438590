package check

import (
	"slices"
	"time"

	"stockdrop/solver/internal/finding"
	"stockdrop/solver/plan"
)

// dates checks the calendar and the inputs that rest on it.
func (c *checker) dates(it *plan.Item) {
	for field, orders := range [...][]plan.Delivery{it.CustomerOrders, it.ExtraOrders} {
		name := [...]plan.Field{plan.FieldCustomerOrders, plan.FieldExtraDemand}[field]
		for _, order := range orders {
			c.within(name, 0, order.Quantity, notNegative)
			c.within(name, 0, order.Due, anyNumber)
		}
	}
	if it.Calendar.Start == 0 {
		c.needCalendar(it)
		return
	}
	c.calendar(it.Calendar)
	c.batches(it)
	if slices.ContainsFunc(it.OrderDays, func(d time.Weekday) bool { return d < time.Sunday || d > time.Saturday }) {
		c.say(plan.Say("no-weekday", "%s holds something that is no day of the week.", plan.FieldOrderDays), "Name the days, as in Mon, Fri.")
	}
	if it.ClosedFrom != 0 && it.ClosedUntil == 0 {
		c.say(plan.Say("closed-for-ever", "%s is blank, though Closed from is given.", plan.FieldClosedUntil),
			"Give the last day on which no order is taken. If none ever will be, mark the item as Discontinued.")
	}
	c.inOrder(plan.FieldClosedFrom, it.ClosedFrom, plan.FieldClosedUntil, it.ClosedUntil)
	c.inOrder(plan.FieldSellFrom, it.SellFrom, plan.FieldSellUntil, it.SellUntil)
}

func (c *checker) say(m plan.Message, fix string) { *c = append(*c, m.Error(fix)) }

func (c *checker) needCalendar(it *plan.Item) {
	for _, input := range [...]struct {
		field plan.Field
		given bool
	}{
		{plan.FieldOrderDays, len(it.OrderDays) > 0}, {plan.FieldExpiryDate, len(it.Batches) > 0},
		{plan.FieldClosedFrom, it.ClosedFrom != 0}, {plan.FieldClosedUntil, it.ClosedUntil != 0},
		{plan.FieldSellFrom, it.SellFrom != 0}, {plan.FieldSellUntil, it.SellUntil != 0},
	} {
		if input.given {
			c.say(plan.Say("needs-calendar", "%s cannot be placed, because the plan has no dates.", input.field), "Give a Plan date on the Settings sheet.")
		}
	}
}

func (c *checker) calendar(cal plan.Calendar) {
	const longest = 100 * 365 // days in a period
	lengths := []int{cal.Months, cal.Days, cal.WorkingDays}
	slices.Sort(lengths)
	if lengths[0] != 0 || lengths[1] != 0 || lengths[2] <= 0 || max(30*cal.Months, cal.Days) > longest || cal.WorkingDays > 7 {
		c.say(plan.Say("calendar-length", "The calendar of the %s does not say how long a period is.", plan.FieldPlanDate), "Give it one of Months, Days and WorkingDays.")
	} else if cal.PlanDate != 0 && cal.At(cal.PlanDate) > 1 {
		c.say(plan.Say("calendar-start", "The %s is after the first period of the demand.", plan.FieldPlanDate), "Start the demand with the period that holds it.")
	}
}

func (c *checker) batches(it *plan.Item) {
	sum := 0.0
	for _, b := range it.Batches {
		c.within(plan.FieldOnHand, 0, b.Quantity, notNegative)
		sum += b.Quantity
	}
	if sum > max(0, it.OnHand-it.Unusable)*(1+1e-9) {
		c.say(plan.Say("batches-above-stock", "The batches with an %s hold %s, but only %s is on hand in all.", plan.FieldExpiryDate, finding.Number(sum), finding.Number(it.OnHand-it.Unusable)),
			"Correct the row whose stock is negative.")
	}
}

// inOrder checks that a stretch of days does not end before it starts.
func (c *checker) inOrder(first plan.Field, from plan.Date, last plan.Field, until plan.Date) {
	if until == 0 || from <= until {
		return
	}
	const layout = "2 Jan 2006"
	fault := plan.Say("ends-before-start", "%s is %s, which is before the %s of %s.", last, until.Time().Format(layout), first, from.Time().Format(layout)).
		Error("Correct one of the two dates.")
	fault.Also = first
	*c = append(*c, fault)
}
