package rows

import (
	"stockdrop/solver/plan"
	"stockdrop/workbook/internal/cells"
	"stockdrop/workbook/internal/read/shape"
	"stockdrop/workbook/internal/read/words"
)

// pivot follows a compact pivot table of keys and periods from the top.
type pivot struct {
	labels [shape.PeriodLevel + 1]cells.Cell
	group  cells.Row   // the last row that heads rows of input and has their sums
	sums   shape.Tally // of the rows since
}

// unfold gives a row of a compact pivot table its key, period and year, and reports whether it holds input.
func (w *walker) unfold(l *Line) bool {
	p, label := &w.pivot, l.Key
	if label.Kind == cells.Blank || words.MentionsTotal(label.Text) && !w.keys.Has(label) {
		return false
	}
	level := shape.LevelOf(label, w.keys)
	if level == shape.KeyLevel && w.Pivot != shape.KeyLevel && p.sums.Rows == 0 && p.labels[shape.KeyLevel].Kind != cells.Blank {
		w.Fail(label, plan.Say("pivot-labels", "This pivot table has other labels than items and periods in one column."), shape.FlattenPivot)
	}
	p.labels[level] = label
	if level != w.Pivot {
		if level == shape.KeyLevel || w.Pivot == shape.KeyLevel {
			w.closeGroup()
			p.group, p.sums = w.Sheet.Row(l.Position, nil), shape.NewTally(w.Values)
		}
		return false
	}
	l.Key, l.Year = p.labels[shape.KeyLevel], p.labels[shape.YearLevel]
	for _, c := range p.labels[shape.YearLevel:] {
		if c.Kind != cells.Blank {
			l.Period = c
		}
	}
	if p.sums.Sums != nil {
		p.sums.Add(l.Row)
	}
	return true
}

// closeGroup checks a group against its subtotal, which shows that its labels were told apart rightly.
func (w *walker) closeGroup() {
	if w.pivot.sums.Rows == 0 {
		return
	}
	for i, t := range w.Values {
		if sum := w.pivot.group.At(t.Cell.Col); sum.Kind == cells.Number && t.Field == w.Schema.Across && !shape.Near(sum.Number, w.pivot.sums.Sums[i]) {
			w.Fail(sum, plan.Say("pivot-subtotal", "This looks like a subtotal of a pivot table, but it is not the sum of the rows below it."), shape.FlattenPivot)
		}
	}
}
