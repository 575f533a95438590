package index

import (
	"cmp"
	"slices"

	"stockdrop/solver/plan"
	"stockdrop/workbook/internal/cells"
	"stockdrop/workbook/internal/prose"
	"stockdrop/workbook/internal/read/journal"
	"stockdrop/workbook/internal/read/names"
	"stockdrop/workbook/internal/read/shape"
	"stockdrop/workbook/internal/read/words"
)

// longLate is after how many days a line of an order has more likely been delivered than not.
const longLate = 90

// checkOpenOrders warns of orders that may be counted twice, and of those so late that they may have come long ago.
func (b *Builder) checkOpenOrders() {
	orders := b.Tables[names.OpenOrders]
	if !orders.hasOwnRows() || orders.Broken != nil {
		return
	}
	b.warnOfTotals(plan.FieldOnOrder, plan.Say("open-orders-twice", "This column and the sheet %s both give open orders. They were added up.", words.Quote(orders.Sheet.Name)))
	if late := b.longLateIn(orders); late != nil {
		b.Journal.Warn(orders.At(late[0]), plan.Say("open-orders-overdue", "Some lines were due more than %d days before %s. They were counted as still to come.", longLate, prose.Day(b.AsOf())),
			"If they have come or never will, delete them, or say so in a column headed Status.")
	}
}

// checkCustomerOrders does the same for customers' orders. It leaves out a sheet that seems to list all that they ever ordered.
func (b *Builder) checkCustomerOrders() {
	orders := b.Tables[names.CustomerOrders]
	if !orders.hasOwnRows() || orders.Broken != nil {
		return
	}
	late, name := b.longLateIn(orders), words.Quote(orders.Sheet.Name)
	mayBeAll := !orders.Confirmed && orders.Named(names.Status) == nil && !orders.saysWhatRemains()
	switch {
	case mayBeAll && len(late) > 1 && 2*len(late) > len(orders.Stamps):
		b.Tables[names.CustomerOrders] = nil
		b.Journal.LeaveOut(orders.At(late[0]), orders.Sheet.Len()-orders.Header.Last-1, "Past orders", "Most were due long ago, and nothing says which are still open.")
		b.Journal.Warn(orders.At(late[0]), plan.Say("customer-orders-past", "The sheet %s was not used, because most of its dates are long past and nothing says which lines are still open.", name),
			journal.Paste("Delete the lines that have left, or say so in a column headed Status. If all are still owed", journal.Rule{Sheet: orders.Name, Means: names.CustomerOrders.String()}))
		return
	case late != nil:
		b.Journal.Warn(orders.At(late[0]), plan.Say("customer-orders-overdue", "Some lines were due more than %d days before %s. They were counted as still owed.", longLate, prose.Day(b.AsOf())),
			"If they have left or never will, delete them, or say so in a column headed Status.")
	case mayBeAll && orders.Period == shape.NoColumn && len(orders.Top.Cells) > 2:
		b.Journal.Warn(orders.At(orders.Top.Cells[0]), plan.Say("customer-orders-undated", "The sheet %s has no Due date and no Status, so all its lines were counted as owed now.", name),
			journal.Paste("If a column says when they are due, rename it to Due date. If all are owed now", journal.Rule{Sheet: orders.Name, Means: names.CustomerOrders.String()}))
	}
	b.warnOfTotals(plan.FieldReserved, plan.Say("customer-orders-twice", "This column and the sheet %s both give what customers are owed. They were added up.", name))
}

// warnOfTotals warns of each column that gives items a quantity which a sheet of orders may give again, line by line.
func (b *Builder) warnOfTotals(name plan.Field, problem plan.Message) {
	for _, t := range b.lists() {
		c := t.ColumnOf(name)
		if c != nil && !c.Told && slices.ContainsFunc(slices.Collect(c.cellsOf), func(v cells.Cell) bool { return shape.NumberIn(v, c.Mark) > 0 }) {
			b.Journal.Warn(t.At(c.Cell), problem, journal.Paste("If they are the same orders", t.Rule(c.Cell, "ignore", "")))
		}
	}
}

// saysWhatRemains reports whether a sheet of orders tells how much of each line has been delivered.
func (t *Table) saysWhatRemains() bool {
	return cmp.Or(t.ColumnOf(names.Received), t.ColumnOf(names.Delivered), t.ColumnOf(names.Outstanding)) != nil
}

// longLateIn returns the due dates that are long past, unless the sheet says what remains of each line.
func (b *Builder) longLateIn(orders *Table) (late []cells.Cell) {
	day := b.AsOf()
	if orders.saysWhatRemains() || day.IsZero() {
		return nil
	}
	for i, stamp := range orders.Stamps {
		if due, ok := stamp.Date(); ok && due.Before(day.AddDate(0, 0, -longLate)) {
			late = append(late, orders.StampCells[i])
		}
	}
	return late
}
