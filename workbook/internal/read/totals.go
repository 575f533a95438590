package read

import (
	"math"
	"slices"

	"stockdrop/solver/plan"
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
	name, measure := row.At(x.item), row.At(x.measure).Text
	hasPeriod := row.At(x.period).Kind != cells.Blank
	switch {
	case isTotal(name.Text), mentionsTotal(row.At(x.period).Text), mentionsTotal(row.At(x.year).Text):
		return true
	case isTotal(measure):
		return x.spec.columns.match(measure).field == nil // Average is a measure too
	case mentionsTotal(name.Text):
		_, listed := x.catalogue.find(name) // such as Total Care 500 ml
		return !listed && !hasPeriod && (x.kind != itemsSheet || x.part.rows > 1) && x.holdsSums(row)
	case name.Kind == cells.Blank && !hasPeriod && len(x.rows) > 0 && slices.ContainsFunc(row.Cells, isLabelOfTotal):
		return x.kind == itemsSheet || x.wide || x.holdsSums(row)
	case !hasPeriod && x.kind == historySheet && !x.wide:
		return x.holdsSums(row)
	case name.Kind == cells.Blank && !hasPeriod && x.kind == scenariosSheet:
		return row.At(x.columnOf(plan.FieldDemand).title.Col).Kind == cells.Blank && x.holdsSums(row)
	case name.Kind == cells.Blank:
		return !hasPeriod && at == x.sheet.Len()-1 && x.all.rows > 1 && x.all.matches(row, x.columns)
	}
	return x.kind != itemsSheet && x.isSubtotal(row)
}

func isLabelOfTotal(c cells.Cell) bool { return mentionsTotal(c.Text) && !isProse(c.Text) }

// isSubtotal reports whether a named row says Total in a column of the planner's own, and holds the sums.
// Where rows that are no sums say so too, as for all shops together, the word tells nothing.
func (x *indexer) isSubtotal(row cells.Row) bool {
	if x.totalIsPlain || !slices.ContainsFunc(row.Cells, func(c cells.Cell) bool { return isTotal(c.Text) }) {
		return false
	}
	x.totalIsPlain = !x.holdsSums(row)
	return !x.totalIsPlain
}

func (x *indexer) holdsSums(row cells.Row) bool {
	return x.all.matches(row, x.columns) || x.part.matches(row, x.columns)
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
