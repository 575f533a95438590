package read

import (
	"math"
	"slices"
	"strings"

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

// reportTotal says that a total was left out. On Items, one that is the sum of nothing may be an item with a code such as SUM.
func (x *indexer) reportTotal(row cells.Row) {
	name := row.At(x.item)
	hasNumbers, hasSum := false, false
	for i := range x.columns {
		if c := row.At(x.columns[i].title.Col); c.Kind == cells.Number {
			hasNumbers, hasSum = true, hasSum || near(c.Number, x.all.sums[i]) || near(c.Number, x.part.sums[i])
		}
	}
	if x.kind == itemsSheet && name.Kind == cells.Text && !strings.Contains(key(name.Text), "total") && hasNumbers && !hasSum {
		x.warn(x.at(name), quote(name.Text)+" was taken for a total, not for an item.", "If it is an item, give it another code.")
	} else {
		x.note(x.at(row.Cells[0]), "a total was left out.")
	}
}

func near(v, sum float64) bool { return math.Abs(v-sum) <= 1e-6*math.Abs(sum) }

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
		if c.Kind == cells.Number && !near(c.Number, sum) {
			return false
		}
		matches = matches || c.Kind == cells.Number && sum != 0
	}
	return matches
}
