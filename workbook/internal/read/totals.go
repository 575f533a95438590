package read

import (
	"math"
	"slices"

	"stockdrop/workbook/internal/cells"
	"stockdrop/workbook/internal/numeral"
)

// tally adds up the columns of some rows.
type tally struct {
	sums []float64
	rows int
}

// isTotal reports whether a row is a total: it says so, or it hints at it and holds the sums of the rows above.
func (x *indexer) isTotal(row cells.Row, at int) bool {
	name := row.At(x.item)
	if mentionsTotal(row.At(x.period).Text) || mentionsTotal(row.At(x.year).Text) || isTotal(row.At(x.measure).Text) && x.spec.columns.match(row.At(x.measure).Text).field == nil {
		return true
	}
	if name.Kind == cells.Blank {
		saysTotal := func(c cells.Cell) bool { return mentionsTotal(c.Text) && c.Col != x.measure && !isProse(c.Text) }
		if len(x.rows) > 0 && (x.item != noColumn || x.wide) && row.At(x.period).Kind == cells.Blank && slices.ContainsFunc(row.Cells, saysTotal) {
			return x.kind == itemsSheet || x.wide || x.all.matches(row, x.columns) || x.part.matches(row, x.columns)
		}
		return at == x.sheet.Len()-1 && x.all.rows > 1 && row.At(x.period).Kind == cells.Blank && x.kind != scenariosSheet && x.all.matches(row, x.columns)
	}
	if x.kind != itemsSheet && slices.ContainsFunc(row.Cells, func(c cells.Cell) bool { return c.Col != x.measure && isTotal(c.Text) }) && x.part.matches(row, x.columns) {
		return true // a subtotal that is labelled in a column of the planner's own
	}
	return isTotal(name.Text) || mentionsTotal(name.Text) && (x.all.matches(row, x.columns) || x.part.matches(row, x.columns))
}

// matches reports whether every number in the row is the sum of its column, and one of them is not 0.
func (t tally) matches(row cells.Row, columns []column) (matches bool) {
	for i, sum := range t.sums {
		c := row.At(columns[i].title.Col)
		if n, ok := numeral.Parse(c.Text); ok {
			c.Kind = cells.Number
			c.Number, _ = n.Value(*columns[i].mark)
		}
		if c.Kind == cells.Number && math.Abs(c.Number-sum) > 1e-6*math.Abs(sum) {
			return false
		}
		matches = matches || c.Kind == cells.Number && sum != 0
	}
	return matches
}
