package rows

import (
	"slices"
	"strings"

	"stockdrop/solver/plan"
	"stockdrop/workbook/internal/cells"
	"stockdrop/workbook/internal/read/names"
	"stockdrop/workbook/internal/read/shape"
	"stockdrop/workbook/internal/read/words"
)

// isTotal reports whether a row is a total: it says so, or it hints at it and holds the sums of the rows above.
func (w *walker) isTotal(l *Line) bool {
	row, name, measure := l.Row, l.Key, l.At(w.Measure).Text
	hasPeriod := l.Period.Kind != cells.Blank
	switch {
	case isStars(row.Cells[0].Text) && !hasPeriod && (w.Schema.Form == names.Log && !w.Wide || w.Schema.Form == names.List && w.all.Rows > 0):
		return true
	case words.IsTotal(name.Text) && w.isCode(name):
		return false
	case words.IsTotal(name.Text), words.MentionsTotal(l.Period.Text), words.MentionsTotal(l.Year.Text), l.Period.Text == "Result":
		return true
	case words.IsTotal(measure):
		return w.Schema.Columns.Match(measure).Field == nil // Average is a measure too
	case words.MentionsTotal(name.Text):
		listed := w.keys.Has(name) // such as Total Care 500 ml
		return !listed && !hasPeriod && (w.Schema.Form != names.List || w.part.Rows > 1) && w.holdsSums(row)
	case name.Kind == cells.Blank && !hasPeriod && w.all.Rows > 0 && slices.ContainsFunc(row.Cells, isLabelOfTotal):
		return w.Schema.Form == names.List || w.Wide || w.holdsSums(row)
	case !hasPeriod && w.Schema.Form == names.Log && !w.Wide:
		return w.holdsSums(row)
	case name.Kind == cells.Blank && !hasPeriod && w.Schema.Form == names.Cases:
		hasDemand := slices.ContainsFunc(w.Values, func(c shape.Title) bool {
			return c.Field != w.Schema.Required[1] && row.At(c.Cell.Col).Kind != cells.Blank
		})
		return !hasDemand && w.holdsSums(row)
	case name.Kind == cells.Blank && hasPeriod:
		return false
	case name.Kind == cells.Blank:
		sumsUp := w.all.Rows > 1 && w.all.Matches(row) || w.part.Rows > 1 && w.part.Matches(row)
		return sumsUp && (w.endsBlock(l) || w.Parts != nil && w.PartOf(row) == "")
	}
	return w.Schema.Form != names.List && w.isSubtotal(row)
}

// isCode reports whether a word such as SUM is a key: it heads a list, so that it is the sum of nothing, or a list has it.
func (w *walker) isCode(name cells.Cell) bool {
	return w.keys.Has(name) || w.Schema.Form == names.List && w.all.Rows == 0 && !strings.Contains(words.Key(name.Text), "total")
}

// reportTotal says that a total was left out. In a list, one that is the sum of nothing may be an item with a code such as SUM.
func (w *walker) reportTotal(l *Line) {
	row, name := l.Row, l.Key
	hasNumbers, hasSum := false, false
	for i := range w.Values {
		if c := row.At(w.Values[i].Cell.Col); c.Kind == cells.Number {
			hasNumbers, hasSum = true, hasSum || shape.Near(c.Number, w.all.Sums[i]) || shape.Near(c.Number, w.part.Sums[i])
		}
	}
	if w.Schema.Form == names.List && name.Kind == cells.Text && !isStars(name.Text) && !strings.Contains(words.Key(name.Text), "total") && hasNumbers && !hasSum {
		w.journal.Warn(w.At(name), plan.Say("total-row", "%s was taken for a total, not for an item.", words.Quote(name.Text)), "If it is an item, give it another code.")
	} else {
		w.journal.LeaveOut(w.At(row.Cells[0]), 1, "Totals", "They say so, or hold the sums of the rows above.")
	}
}

// isStars reports whether a text is the * or ** with which a printed list marks its totals.
func isStars(text string) bool { return strings.HasPrefix(text, "*") && strings.Trim(text, "* ") == "" }

func isLabelOfTotal(c cells.Cell) bool { return words.MentionsTotal(c.Text) && !words.IsProse(c.Text) }

// isSubtotal reports whether a named row says Total in a column of the planner's own, and holds the sums.
// Where rows that are no sums say so too, as for all shops together, the word tells nothing.
func (w *walker) isSubtotal(row cells.Row) bool {
	if w.totalIsPlain || !slices.ContainsFunc(row.Cells, func(c cells.Cell) bool { return words.IsTotal(c.Text) }) {
		return false
	}
	w.totalIsPlain = !w.holdsSums(row)
	return !w.totalIsPlain
}

func (w *walker) holdsSums(row cells.Row) bool {
	return w.all.Matches(row) || w.part.Matches(row)
}
