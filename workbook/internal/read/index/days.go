package index

import (
	"cmp"
	"iter"
	"slices"

	"stockdrop/templates"
	"stockdrop/workbook/internal/cells"
	"stockdrop/workbook/internal/period"
	"stockdrop/workbook/internal/read/shape"
)

// settleDays finds whether the day or the month comes first in each field of dates, such as Expiry date:
// as its own column proves, or else as the rest of the workbook does.
func (b *Builder) settleDays() {
	var columns []*Column
	proved := cmp.Or(b.Texts.Order, b.order)
	settle := func(c *Column, values iter.Seq[cells.Cell]) {
		if c.Field == nil || c.Field.Kind != templates.Period {
			return
		}
		var stamps []period.Stamp
		for v := range values {
			if stamp, ok := shape.StampOf(v); ok && v.Kind == cells.Text && stamp.HasYear() && stamp.Unit() == period.Day {
				stamps = append(stamps, stamp)
			}
		}
		order, doubts := period.Settle(stamps, period.Hints{Order: period.DayFirst}) // with a hint, only a column of both orders is in doubt
		if doubts == nil {
			c.order, proved, columns = order, cmp.Or(proved, order), append(columns, c)
		}
	}
	for _, f := range slices.Concat(b.Settings...) {
		settle(f.Column, slices.Values([]cells.Cell{f.Cell}))
	}
	for _, t := range append(b.lists(), b.priceLists()...) {
		for _, list := range [][]Column{t.Columns, t.Fields} {
			for i := range list {
				settle(&list[i], list[i].cellsOf)
			}
		}
	}
	for _, c := range columns {
		c.order = cmp.Or(c.order, proved)
	}
}

// DateOrder returns the order of day and month in a column of dates. It is zero if nothing shows it.
func (c *Column) DateOrder() period.Order { return c.order }
