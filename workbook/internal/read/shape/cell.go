package shape

import (
	"slices"

	"stockdrop/templates"
	"stockdrop/workbook/internal/cells"
	"stockdrop/workbook/internal/numeral"
	"stockdrop/workbook/internal/period"
)

// StampOf returns the period that a cell names, and reports whether it names one.
func StampOf(c cells.Cell) (period.Stamp, bool) {
	switch {
	case c.IsDate():
		return period.FromDate(c.Time(), c.Format.NoYear)
	case c.Kind == cells.Number:
		return period.FromNumber(c.Number, c.Time())
	case c.Kind == cells.Text:
		return period.Parse(c.Text)
	}
	return period.Stamp{}, false
}

// IsPeriod reports whether a cell could name a period.
func IsPeriod(c cells.Cell) bool {
	_, ok := StampOf(c)
	return ok
}

// YearIn returns the year that a cell names, or 0.
func YearIn(c cells.Cell) int {
	stamp, _ := StampOf(c)
	if year, ok := stamp.AsYear(); ok {
		return year
	}
	return 0
}

// IsNumber reports whether a cell holds a number that is no date, even if as text.
func IsNumber(c cells.Cell) bool {
	if c.Kind != cells.Text {
		return c.Kind == cells.Number && !c.IsDate()
	}
	_, ok := numeral.Parse(c.Text)
	return ok
}

// NumberIn returns the number in a cell as far as a decimal mark, which may be nil, tells it. Else it returns 0.
func NumberIn(c cells.Cell, mark *numeral.Mark) float64 {
	if c.Kind != cells.Text {
		return c.Number
	}
	if mark == nil {
		mark = new(numeral.Mark)
	}
	n, _ := numeral.Parse(c.Text)
	v, _ := n.Value(*mark)
	return v
}

// Observe returns the number in a cell of the title's column, as NumberIn does, and keeps the decimal mark that it proves.
func (t *Title) Observe(c cells.Cell) float64 {
	if c.Kind != cells.Text || t.Field != nil && t.Field.Kind < templates.Number {
		return c.Number
	}
	n, _ := numeral.Parse(c.Text)
	*t.Mark |= n.Proves
	v, _ := n.Value(*t.Mark)
	return v
}

// IsLone reports whether a row has one cell, merged or not.
func IsLone(row cells.Row) bool {
	return !slices.ContainsFunc(row.Cells[1:], func(c cells.Cell) bool { return !c.Across })
}

// After returns the next cell of a row that is not merged with c. It is blank if there is none.
func After(row cells.Row, c cells.Cell) cells.Cell {
	if i := slices.IndexFunc(row.Cells, func(next cells.Cell) bool { return next.Col > c.Col && !next.Across }); i >= 0 {
		return row.Cells[i]
	}
	return cells.Cell{}
}

// ResemblesPeriod reports whether a heading seems to be meant as a period.
func ResemblesPeriod(c cells.Cell) bool {
	return c.Kind == cells.Fault || c.Kind == cells.Number || period.Resembles(c.Text)
}

// SameValue reports whether two cells hold exactly the same number or text.
func SameValue(a, b cells.Cell) bool { return a.Number == b.Number && a.Text == b.Text }
