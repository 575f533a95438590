package index

import (
	"cmp"
	"slices"

	"stockdrop/solver/plan"
	"stockdrop/workbook/internal/cells"
	"stockdrop/workbook/internal/period"
	"stockdrop/workbook/internal/read/names"
	"stockdrop/workbook/internal/read/rows"
	"stockdrop/workbook/internal/read/shape"
	"stockdrop/workbook/internal/read/sieve"
	"stockdrop/workbook/internal/read/words"
)

// Receipt is a line of a purchase order that has come.
type Receipt struct {
	Fact              // its Order date
	Item              int
	Supplier, Site    cells.Cell // may be blank
	Ordered, Received plan.Date

	receivedOn cells.Cell
}

var voidWords = words.List("cancelled", "never ordered", "direct")

// cellOf returns a row's cell in the column of a field. It is blank if there is no such column.
func (t *Table) cellOf(row cells.Row, name plan.Field) cells.Cell {
	if title := t.Named(name); title != nil {
		return row.At(title.Cell.Col)
	}
	return cells.Cell{}
}

// receiptCell returns a line's Receipt date. On a sheet without a Due date, that column also serves as one.
func (x *indexer) receiptCell(l *rows.Line) cells.Cell {
	if x.Period != shape.NoColumn && x.Schema.Columns.Exactly(x.Top.At(x.Period).Text).Is(names.ReceiptDate) {
		return l.Period
	}
	return x.cellOf(l.Row, names.ReceiptDate)
}

// noteReceipt keeps the dates of a line of Open orders that has come, wholly or in part.
// It reports whether only its Receipt date says so, so that nothing else would keep it from counting as open.
func (x *indexer) noteReceipt(l *rows.Line, verdict sieve.Verdict) (isOver bool) {
	ordered, received := x.ColumnOf(names.OrderDate), x.receiptCell(l)
	stamp, _ := shape.StampOf(received)
	day, isDate := stamp.Near()
	today := x.book.AsOf()
	if ordered == nil || !isDate || !stamp.HasYear() || day.Year() < 1970 || received.IsDate() && !today.IsZero() && day.After(today) {
		return false
	}
	rest, direct := x.cellOf(l.Row, names.Outstanding), x.cellOf(l.Row, names.DirectDelivery)
	isOver = x.Named(names.Status) == nil && !x.saysWhatRemains() && !today.IsZero() && day.Before(today)
	hasCome := verdict == sieve.LeftOut || shape.NumberIn(x.cellOf(l.Row, names.Received), nil) > 0 || shape.IsNumber(rest) && shape.NumberIn(rest, nil) == 0
	isDirect := x.Schema.Columns.Named(names.DirectDelivery).Choice(words.Key(direct.String())) == "yes"
	item, isListed := x.keys.Find(l.Key)
	if (hasCome || isOver) && isListed && !isDirect && !voidWords.In(x.cellOf(l.Row, names.Status).Text) {
		f := Fact{Heading: &ordered.Heading, Column: ordered, Cell: l.At(ordered.Cell.Col), When: EveryPeriod, Other: EveryPeriod, Position: int32(l.Position), Own: true}
		x.receipts = append(x.receipts, Receipt{Fact: f, Item: item, Supplier: x.cellOf(l.Row, plan.FieldSupplier), Site: l.At(x.Site), receivedOn: received})
	}
	if isOver && x.book.Journal.LeaveOut(x.At(received), 1, "Received lines", "Their Receipt date is past.") && received.Col == x.Period {
		x.warn(received, plan.Say("receipts-assumed", "Lines whose %s is past were taken to have come, as nothing else says which are still open.", names.ReceiptDate),
			"If they are late instead, head the column Due date. To end this warning, add a Status or a Received column.")
	}
	return isOver
}

// settleReceipts dates the lines that have come, and hands them to the Input.
func (x *indexer) settleReceipts() {
	var stamps []period.Stamp
	x.receipts = slices.DeleteFunc(x.receipts, func(r Receipt) bool {
		from, _ := shape.StampOf(r.Cell)
		to, _ := shape.StampOf(r.receivedOn)
		areDays := from.HasYear() && from.Unit() == period.Day && to.Unit() == period.Day
		if areDays {
			stamps = append(stamps, from, to)
		}
		return !areDays
	})
	if len(stamps) == 0 {
		return
	}
	if _, doubts := period.Settle(stamps, period.Hints{Order: cmp.Or(x.book.Texts.Order, x.book.order)}); doubts != nil {
		x.warn(x.receipts[0].Cell, plan.Say("receipt-dates-unclear", "No lead times were measured, because it cannot be told whether these dates have the day or the month first."),
			"Use date cells, or write the year first, as in 2027-01-31.")
		return
	}
	today, told := plan.DateOf(x.book.AsOf()), false
	for i, r := range x.receipts {
		from, _ := stamps[2*i].Date()
		to, _ := stamps[2*i+1].Date()
		r.Ordered, r.Received = plan.DateOf(from), plan.DateOf(to)
		switch {
		case from.Year() < 1970 || today != 0 && r.Received > today:
		case r.Received >= r.Ordered:
			x.book.Receipts = append(x.book.Receipts, r)
		case !told:
			told = true
			x.warn(r.receivedOn, plan.Say("received-before-ordered", "Some lines have a %s before their Order date. No lead time was measured from those.", names.ReceiptDate), "Correct the dates.")
		}
	}
}

// HasLeadTimesApart reports whether lead times may come from a price list or from receipts, so that only each item can tell if it lacks one.
func (in *Input) HasLeadTimesApart() bool {
	return len(in.Receipts) > 0 || in.Tables[names.SupplierItems].Gives(plan.FieldLeadTime)
}
