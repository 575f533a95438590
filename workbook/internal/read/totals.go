package read

import (
	"math"
	"slices"
	"strings"

	"stockdrop/workbook/internal/cells"
	"stockdrop/workbook/internal/numeral"
)

// tally adds up the columns of some rows.
type tally struct {
	sums []float64
	rows int
}

func newTally(columns []column) tally { return tally{sums: make([]float64, len(columns))} }

func (t *tally) add(row cells.Row, columns []column) {
	for i := range columns {
		t.sums[i] += valueOf(row.At(columns[i].title.Col), &columns[i])
	}
	t.rows++
}

// valueOf returns the number in a cell as far as it can be told yet, or 0.
func valueOf(c cells.Cell, of *column) float64 {
	if c.Kind != cells.Text {
		return c.Number
	}
	var mark numeral.Mark
	if of.mark != nil {
		mark = *of.mark
	}
	n, _ := numeral.Parse(c.Text)
	v, _ := n.Value(mark)
	return v
}

// isTotal reports whether a row is a total: it says so, or it hints at it and holds the sums of the rows above.
func (x *indexer) isTotal(l *line) bool {
	row, name, measure := l.Row, l.item, l.At(x.measure).Text
	hasPeriod := l.period.Kind != cells.Blank
	switch {
	case isTotal(name.Text), mentionsTotal(l.period.Text), mentionsTotal(l.year.Text), l.period.Text == "Result":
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
		hasDemand := slices.ContainsFunc(x.columns, func(c column) bool { return !c.is(fieldProbability) && row.At(c.title.Col).Kind != cells.Blank })
		return !hasDemand && x.holdsSums(row)
	case name.Kind == cells.Blank && hasPeriod:
		return false
	case name.Kind == cells.Blank:
		sumsUp := x.all.rows > 1 && x.all.matches(row, x.columns) || x.part.rows > 1 && x.part.matches(row, x.columns)
		return sumsUp && (x.endsBlock(l) || x.parts != nil && x.partOf(row) == "")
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
		if c := row.At(columns[i].title.Col); isNumber(c) {
			if !near(valueOf(c, &columns[i]), sum) {
				return false
			}
			matches = matches || sum != 0
		}
	}
	return matches
}

// isSumOf reports whether a column holds the sum of others in each row near the top, and one of the sums is not 0.
func (h *header) isSumOf(col int, others []column) (matches bool) {
	for _, row := range h.topRows() {
		sum := 0.0
		for i := range others {
			sum += valueOf(row.At(others[i].title.Col), &others[i])
		}
		if c := row.At(col); isNumber(c) {
			if !near(valueOf(c, &others[0]), sum) {
				return false
			}
			matches = matches || sum != 0
		}
	}
	return matches
}

// isTotalColumn reports whether a column of a wide table holds the sum of the periods beside it.
func (h *header) isTotalColumn(col int, columns []column) bool {
	const longest, convincing = 53, 6 // periods, but for all on one side; and cells, as fewer may add up by chance
	isSum := func(others []column) bool {
		return len(others) > 1 && len(others)*len(h.topRows()) >= convincing && h.isSumOf(col, others)
	}
	at, _ := slices.BinarySearchFunc(columns, col, func(c column, col int) int { return c.title.Col - col })
	left, right := columns[:at], columns[at:]
	for n := range longest + 1 {
		if n < len(left) && isSum(left[at-n:]) || n < len(right) && isSum(right[:n]) {
			return true
		}
	}
	return isSum(left) || isSum(right)
}
