// Package rows goes down a table whose layout is known, and tells its rows of input from totals, captions, remarks and
// repeated headers. Like package shape, it knows nothing of stock.
package rows

import (
	"context"
	"slices"

	"stockdrop/solver/plan"
	"stockdrop/workbook/internal/cells"
	"stockdrop/workbook/internal/read/journal"
	"stockdrop/workbook/internal/read/names"
	"stockdrop/workbook/internal/read/shape"
	"stockdrop/workbook/internal/read/words"
)

// Line is a row of input with what it belongs to. Those cells may be of rows above, as in a pivot table or under a caption.
type Line struct {
	cells.Row
	Position                   int // its position in the sheet
	Key, Period, Year, Measure cells.Cell
}

// walker goes through the rows of a table once.
type walker struct {
	*shape.Layout
	keys    shape.Keys
	journal *journal.Journal
	take    func(*Line) bool

	header    []cells.Row     // those of its rows that head the values
	corner    cells.Cell      // its first heading
	titles    map[string]bool // what the rows down to the header start with
	block     block
	grouped   bool // see headsGroup
	pivot     pivot
	firstLine cells.Row // of the order that is being read

	all, part    shape.Tally // of the rows so far, and of those since the last total
	totalIsPlain bool        // see isSubtotal
}

// Walk calls take with each row of input, which is valid only during the call. take reports whether totals include the row.
// A table that turns out not to be readable is marked in its layout. The error is that of ctx.
func Walk(ctx context.Context, layout *shape.Layout, keys shape.Keys, j *journal.Journal, take func(*Line) bool) error {
	w := &walker{Layout: layout, keys: keys, journal: j, take: take, all: shape.NewTally(layout.Values), part: shape.NewTally(layout.Values)}
	w.openFirstBlock(w.Last + 1)
	var l Line
	for at := w.Last + 1; at < w.Sheet.Len(); at++ {
		if at%1024 == 0 && ctx.Err() != nil {
			return ctx.Err()
		}
		if l = w.lineAt(at, l.Cells); !w.read(&l) {
			break
		}
	}
	w.closeGroup()
	return nil
}

func (w *walker) lineAt(at int, buffer []cells.Cell) Line {
	row := w.Sheet.Row(at, buffer)
	return Line{row, at, row.At(w.Key), row.At(w.Period), row.At(w.Year), row.At(w.Measure)}
}

// read takes in one row. It reports false if the table has ended.
func (w *walker) read(l *Line) bool {
	if measure, repeats := w.repeatsHeader(l); repeats {
		if w.part = shape.NewTally(w.Values); measure.Kind != cells.Blank {
			w.block.measure = measure
		}
		return true
	}
	w.readLabel(l)
	w.inherit(l)
	switch starts, differs := w.startsHeader(l.Row); {
	case differs:
		w.stopAt(l.Row)
		return false
	case starts:
	case w.Pivot != 0:
		if w.unfold(l) {
			w.add(l)
		}
	case !w.opensBlock(l) && w.isInput(l):
		w.add(l)
	}
	return true
}

// inherit gives a later line of an order what stands only on its first.
func (w *walker) inherit(l *Line) {
	if len(w.Inherited) == 0 {
		return
	}
	if !w.Continues(w.firstLine, l.Row) {
		w.firstLine = w.Sheet.Row(l.Position, w.firstLine.Cells)
		return
	}
	for _, col := range w.Inherited {
		at, found := slices.BinarySearchFunc(l.Cells, col, func(c cells.Cell, col int) int { return c.Col - col })
		if c := w.firstLine.At(col); !found && c.Kind != cells.Blank {
			l.Cells = slices.Insert(l.Cells, at, c)
		}
	}
	l.Period, l.Year = l.At(w.Period), l.At(w.Year)
}

// isInput reports whether a row is input, and not a total, a heading or a remark.
func (w *walker) isInput(l *Line) bool {
	values, remarks, banner := 0, 0, false
	for i := range w.Values {
		switch c := l.At(w.Values[i].Cell.Col); {
		case c.Kind == cells.Text && (c.Across || words.IsPageNumber(c.Text)):
			banner = true
		case c.Kind == cells.Text && l.Key.Kind == cells.Blank && words.IsProse(c.Text):
			remarks++
		case c.Kind != cells.Blank:
			values++
		}
	}
	switch {
	case values == 0 && remarks > 0:
		w.journal.Warn(w.At(l.Cells[0]), plan.Say("remark-row", "This row was taken for a remark, and was not read."), "If it is input, put numbers in its cells.")
		return false
	case values == 0 && (banner || l.Key.Kind == cells.Blank), words.IsRule(l.Key.Text):
		return false
	case w.isTotal(l):
		w.reportTotal(l)
		w.part = shape.NewTally(w.Values)
		return false
	case values == 0 && w.Schema.Form != names.List:
		hasOthers := slices.ContainsFunc(w.Beside, func(t shape.Title) bool { return shape.IsNumber(l.At(t.Cell.Col)) })
		return w.Wide && (hasOthers || w.keys.Has(l.Key)) || !w.Wide && shape.IsPeriod(l.Period)
	}
	return true
}

// readLabel reads a row that says Probability where the scenarios run across, even in place of a key or a period.
func (w *walker) readLabel(l *Line) {
	if w.Schema.Form != names.Cases || w.Values[0].Scenario.Name == "" {
		return
	}
	if label := w.ProbabilityLabel(l.Row); label.Kind != cells.Blank {
		l.Measure = label
		for _, c := range []*cells.Cell{&l.Key, &l.Period} {
			if c.Col == label.Col {
				*c = cells.Cell{Row: c.Row, Col: c.Col}
			}
		}
	}
}

// add gives a row of input what its block says, and hands it over.
func (w *walker) add(l *Line) {
	if l.Key.Kind == cells.Blank && w.block.key.Kind != cells.Blank {
		l.Key = w.block.key
	} else {
		w.block.key = cells.Cell{}
	}
	if l.Year.Kind != cells.Blank {
		w.block.year = l.Year
	}
	if l.Year = w.block.year; l.Measure.Kind == cells.Blank && w.block.measure.Kind != cells.Blank {
		l.Measure = w.block.measure
	}
	if !w.take(l) {
		return
	}
	w.all.Rows, w.part.Rows = w.all.Rows+1, w.part.Rows+1
	for i := range w.Values {
		v := w.Values[i].Observe(l.At(w.Values[i].Cell.Col))
		w.all.Sums[i], w.part.Sums[i] = w.all.Sums[i]+v, w.part.Sums[i]+v
	}
	for i := range w.Beside {
		w.Beside[i].Observe(l.At(w.Beside[i].Cell.Col))
	}
}
