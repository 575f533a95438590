package rows

import (
	"cmp"
	"slices"
	"strings"

	"stockdrop/solver/plan"
	"stockdrop/workbook/internal/cells"
	"stockdrop/workbook/internal/read/names"
	"stockdrop/workbook/internal/read/shape"
	"stockdrop/workbook/internal/read/words"
)

// block is what a caption, or the row that heads a group, says of the rows below it.
type block struct {
	key, year, measure cells.Cell
}

// openFirstBlock reads the rows from the top of the sheet to the header's last, at which the input starts.
func (w *walker) openFirstBlock(start int) {
	const headerRows, captionRows = 3, 3
	w.titles = map[string]bool{}
	if w.corner = w.Top.At(w.Key); w.corner.Kind != cells.Text {
		w.corner = w.Top.At(w.Period)
	}
	for at := range start {
		row := w.Sheet.Row(at, nil)
		w.titles[row.Cells[0].String()] = true
		if at >= start-headerRows && w.hasValues(row) {
			w.header = append(w.header, row)
		}
		if key, ok := w.keyIn(row); ok && at >= start-headerRows-captionRows {
			w.block.key = key
		}
	}
}

func (w *walker) hasValues(row cells.Row) bool {
	return slices.ContainsFunc(w.Values, func(c shape.Title) bool { v := row.At(c.Cell.Col); return v.Kind != cells.Blank && !v.Across })
}

// switchesMeasure reports whether a cell names another field than the rows hold so far, and is not a key.
// Periods that have fields of their own keep them.
func (w *walker) switchesMeasure(c cells.Cell) bool {
	last := w.Values[len(w.Values)-1]
	held := cmp.Or(last.Field, w.Schema.Across)
	if w.block.measure.Kind != cells.Blank {
		held = w.Schema.Columns.Match(w.block.measure.Text).Field
	}
	h := w.Schema.Columns.Match(c.Text)
	listed := w.keys.Has(c)
	return h.HoldsValues() && h.Field != held && !listed &&
		!slices.ContainsFunc(w.Values, func(c shape.Title) bool { return w.IsPeriodColumn(c) && c.Field != last.Field })
}

// repeatsHeader reports whether a row is one of the header again, as at the top of a page or a block.
// Its corner, or the heading of its only column of values, may name another measure. That cell is returned too.
func (w *walker) repeatsHeader(l *Line) (measure cells.Cell, repeats bool) {
	for _, row := range w.header {
		if last := len(row.Cells) - 1; last >= len(l.Cells) || l.Cells[last].Kind != row.Cells[last].Kind {
			continue // as nearly every row does, so it is tested first
		}
		if len(l.Cells) != len(row.Cells) || row.Cells[0].Col != l.Cells[0].Col || l.Cells[0].Down {
			continue
		}
		named := shape.NoColumn
		if w.Wide && row.Index == w.Top.Index {
			named = w.Key
		} else if len(w.Values) == 1 && w.Values[0].Field == w.Schema.Across {
			named = w.Values[0].Cell.Col
		}
		if !slices.EqualFunc(l.Cells, row.Cells, func(a, b cells.Cell) bool {
			return a.Col == b.Col && (a.Col == named || sameHeading(a, b))
		}) {
			continue
		}
		switch c := l.At(named); {
		case named != shape.NoColumn && w.switchesMeasure(c) && len(l.Cells) > 1:
			return c, true
		case !sameHeading(c, row.At(named)):
		case slices.ContainsFunc(l.Cells, func(c cells.Cell) bool { return !shape.IsNumber(c) }) || w.standsApart(l.Position):
			return measure, true // mere numbers could be a demand for all items
		}
	}
	return measure, false
}

// sameHeading reports whether two cells are equal but for letter case and spaces.
func sameHeading(a, b cells.Cell) bool {
	return a.Number == b.Number && a.Kind == b.Kind && strings.EqualFold(trimmed(a.Text), trimmed(b.Text))
}

func trimmed(text string) string { return strings.ReplaceAll(strings.TrimSpace(text), "\u00a0", " ") }

// standsApart reports whether a row follows a blank one or a caption.
func (w *walker) standsApart(at int) bool {
	above := w.Sheet.Row(at-1, nil)
	return above.Index+1 < w.Sheet.Row(at, nil).Index || !w.hasValues(above)
}

// startsHeader reports whether a row has the first heading of the header, and whether others differ.
func (w *walker) startsHeader(row cells.Row) (starts, differs bool) {
	if c := row.At(w.corner.Col); c.Kind != cells.Text || !sameHeading(c, w.corner) || c.Down || len(row.Cells) < 2 {
		return false, false
	}
	return true, slices.ContainsFunc(row.Cells, func(c cells.Cell) bool { return !sameHeading(c, w.Top.At(c.Col)) })
}

func (w *walker) stopAt(row cells.Row) {
	const problem, fix = "A second table with other columns starts here.", "Keep one table on each input sheet. Move the other to a sheet of its own, or join the two."
	if w.Schema.Form == names.List {
		w.journal.Warn(w.At(row.Cells[0]), plan.Say("second-table", problem+" It was not read."), fix)
	} else {
		w.Fail(row.Cells[0], plan.Say("second-table", problem), fix)
	}
}

// opensBlock reports whether a row is a caption that names a measure, a year or a key, and keeps it for the rows below.
func (w *walker) opensBlock(l *Line) bool {
	if w.Schema.Form == names.List || l.Position+1 == w.Sheet.Len() || l.Key.Kind != cells.Blank && l.Period.Kind != cells.Blank {
		return false
	}
	if key, ok := w.keyIn(l.Row); ok {
		w.block.key = key
		return true
	}
	if first := l.Cells[0]; w.Wide && first.Col != w.Measure && shape.IsLone(l.Row) {
		isOtherKind := (names.Blocks[words.Key(first.Text)] || w.Schema.Rivals.In(first.Text)) && !w.titles[first.Text]
		switch part := w.Schema.Columns.Within(first.Text); {
		case w.switchesMeasure(first), isOtherKind && w.precedesHeader(l):
			w.block.measure = first
		case part != nil && w.precedesHeader(l) && !w.titles[first.Text]: // as in "Standard deviation of demand"
			w.block.measure = cells.Cell{Row: first.Row, Col: first.Col, Kind: cells.Text, Text: part.Name}
		case shape.YearIn(first) != 0 && w.precedesHeader(l):
			w.block.year = first
		default:
			return w.headsGroup(l)
		}
		return true
	}
	return w.headsGroup(l)
}

// endsBlock reports whether a row is the last of the sheet, or the last before a caption or a header.
func (w *walker) endsBlock(l *Line) bool {
	return l.Position+1 == w.Sheet.Len() || w.Schema.Form != names.List && (shape.IsLone(w.Sheet.Row(l.Position+1, nil)) || w.precedesHeader(l))
}

// precedesHeader reports whether the next row, which must be there, is one of a header.
func (w *walker) precedesHeader(l *Line) bool {
	next := w.lineAt(l.Position+1, nil)
	starts, _ := w.startsHeader(next.Row)
	_, repeats := w.repeatsHeader(&next)
	return starts || repeats
}

// keyIn returns the key that a caption such as "Item: A-6" names, on a sheet that has no column of keys.
func (w *walker) keyIn(row cells.Row) (cells.Cell, bool) {
	first := row.Cells[0]
	if w.Key != shape.NoColumn || w.Schema.Form == names.List || first.Col == w.Period && shape.IsPeriod(first) {
		return first, false
	}
	label, code, _ := strings.Cut(first.Text, ":")
	switch listed := w.keys.Has(first); {
	case listed:
		return first, shape.IsLone(row)
	case !w.Schema.Columns.Match(label).Plays(names.Key):
		return first, false
	case words.Tidy(code) != "":
		first.Text = words.Tidy(code)
		return first, true
	}
	return shape.After(row, first), shape.After(row, first).Kind != cells.Blank && row.Index != w.Top.Index
}

// headsGroup reports whether a row only names the key of the rows below it, or holds their sums too, as reports
// and pivot tables in outline form do. That counts only in a table that starts with such a row.
func (w *walker) headsGroup(l *Line) bool {
	isDetail := func(l *Line) bool { return l.Period.Kind != cells.Blank || w.Wide && w.PartOf(l.Row) != "" }
	if l.Key.Kind == cells.Blank || w.all.Rows > 0 && !w.grouped || !w.Schema.Kind.IsDemand() || w.Period == shape.NoColumn && w.Parts == nil || isDetail(l) {
		return false
	}
	below := shape.NewTally(w.Values)
	for at := l.Position + 1; at < w.Sheet.Len(); at++ {
		next := w.lineAt(at, nil)
		if next.Key.Kind != cells.Blank || !isDetail(&next) {
			break
		}
		below.Add(next.Row)
	}
	listed := w.keys.Has(l.Key)
	isSum := (below.Rows > 1 || w.Schema.Form == names.Log) && below.Matches(l.Row)
	if below.Rows == 0 || !listed && (words.IsProse(l.Key.Text) || words.MentionsTotal(l.Key.Text)) || w.hasValues(l.Row) && !isSum {
		return false
	}
	if !w.grouped {
		w.journal.Note(w.At(l.Key), "rows without an Item were read as those of the item above them.")
	}
	w.block.key, w.grouped = l.Key, true
	return true
}
