package read

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"stockdrop/solver/plan"
	"stockdrop/workbook/internal/cells"
)

// block is what a caption, or the row that heads a group, says of the rows below it.
type block struct {
	item, year cells.Cell
	measure    *heading
}

// openFirstBlock reads the rows from the top of the sheet to the header's last, at which the input starts.
func (x *indexer) openFirstBlock(start int) {
	const headerRows, captionRows = 3, 3
	x.titles = map[string]bool{}
	if x.corner = x.top.At(x.item); x.corner.Kind != cells.Text {
		x.corner = x.top.At(x.period)
	}
	for at := range start {
		row := x.sheet.Row(at, nil)
		x.titles[row.Cells[0].String()] = true
		if at >= start-headerRows && x.hasValues(row) {
			x.header = append(x.header, row)
		}
		if item, ok := x.itemIn(row); ok && at >= start-headerRows-captionRows {
			x.block.item = item
		}
	}
}

func (t *table) hasValues(row cells.Row) bool {
	return slices.ContainsFunc(t.columns, func(c column) bool { v := row.At(c.title.Col); return v.Kind != cells.Blank && !v.Across })
}

// isLone reports whether a row has one cell, merged or not.
func isLone(row cells.Row) bool {
	return !slices.ContainsFunc(row.Cells[1:], func(c cells.Cell) bool { return !c.Across })
}

// switchesMeasure reports whether a cell names another field than the rows hold so far, and is not the name of an item.
// Periods that have fields of their own keep them.
func (x *indexer) switchesMeasure(c cells.Cell) bool {
	last := x.columns[len(x.columns)-1]
	held := cmp.Or(last.field, x.spec.across)
	if x.block.measure != nil {
		held = x.block.measure.field
	}
	h := x.spec.columns.match(c.Text)
	_, listed := x.catalogue.find(c)
	return h.holdsValues() && h.field != held && !listed &&
		!slices.ContainsFunc(x.columns, func(c column) bool { return c.stamp != everyPeriod && c.field != last.field })
}

// repeatsHeader reports whether a row is one of the header again, as at the top of a page or a block.
// Its corner, or the heading of its only column of values, may name another measure. That cell is returned too.
func (x *indexer) repeatsHeader(l *line) (measure cells.Cell, repeats bool) {
	for _, row := range x.header {
		if last := len(row.Cells) - 1; last >= len(l.Cells) || l.Cells[last].Kind != row.Cells[last].Kind {
			continue // as nearly every row does, so it is tested first
		}
		if len(l.Cells) != len(row.Cells) || row.Cells[0].Col != l.Cells[0].Col || l.Cells[0].Down {
			continue
		}
		named := noColumn
		if x.wide && row.Index == x.top.Index {
			named = x.item
		} else if len(x.columns) == 1 && x.columns[0].field == x.spec.across {
			named = x.columns[0].title.Col
		}
		if !slices.EqualFunc(l.Cells, row.Cells, func(a, b cells.Cell) bool {
			return a.Col == b.Col && (a.Col == named || sameHeading(a, b))
		}) {
			continue
		}
		switch c := l.At(named); {
		case named != noColumn && x.switchesMeasure(c) && len(l.Cells) > 1:
			return c, true
		case !sameHeading(c, row.At(named)):
		case slices.ContainsFunc(l.Cells, func(c cells.Cell) bool { return !isNumber(c) }) || x.standsApart(l.at):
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
func (x *indexer) standsApart(at int) bool {
	above := x.sheet.Row(at-1, nil)
	return above.Index+1 < x.sheet.Row(at, nil).Index || !x.hasValues(above)
}

// startsHeader reports whether a row has the first heading of the header, and whether others differ.
func (x *indexer) startsHeader(row cells.Row) (starts, differs bool) {
	if c := row.At(x.corner.Col); c.Kind != cells.Text || !sameHeading(c, x.corner) || c.Down || len(row.Cells) < 2 {
		return false, false
	}
	return true, slices.ContainsFunc(row.Cells, func(c cells.Cell) bool { return !sameHeading(c, x.top.At(c.Col)) })
}

func (x *indexer) stopAt(row cells.Row) {
	const problem, fix = "A second table with other columns starts here.", "Keep one table on each input sheet. Move the other to a sheet of its own, or join the two."
	if x.kind == itemsSheet {
		x.warn(x.at(row.Cells[0]), problem+" It was not read.", fix)
	} else {
		x.fail(row.Cells[0], problem, fix)
	}
}

// opensBlock reports whether a row is a caption that names a measure, a year or an item, and keeps it for the rows below.
func (x *indexer) opensBlock(l *line) bool {
	if x.kind == itemsSheet || l.at+1 == x.sheet.Len() || l.item.Kind != cells.Blank && l.period.Kind != cells.Blank {
		return false
	}
	if item, ok := x.itemIn(l.Row); ok {
		x.block.item = item
		return true
	}
	if first := l.Cells[0]; x.wide && first.Col != x.measure && isLone(l.Row) {
		isOtherKind := (blockNames[key(first.Text)] || hasWord(first.Text, notDemand[x.kind])) && !x.titles[first.Text]
		switch part := x.spec.columns.within(first.Text); {
		case x.switchesMeasure(first), isOtherKind && x.precedesHeader(l):
			x.block.measure = x.measureOf(first)
		case part != nil && x.precedesHeader(l) && !x.titles[first.Text]: // as in "Standard deviation of demand"
			x.block.measure = x.measureOf(cells.Cell{Row: first.Row, Col: first.Col, Kind: cells.Text, Text: part.Name})
		case yearIn(first) != 0 && x.precedesHeader(l):
			x.block.year = first
		default:
			return x.headsGroup(l)
		}
		return true
	}
	return x.headsGroup(l)
}

// endsBlock reports whether a row is the last of the sheet, or the last before a caption or a header.
func (x *indexer) endsBlock(l *line) bool {
	return l.at+1 == x.sheet.Len() || x.kind != itemsSheet && (isLone(x.sheet.Row(l.at+1, nil)) || x.precedesHeader(l))
}

// precedesHeader reports whether the next row, which must be there, is one of a header.
func (x *indexer) precedesHeader(l *line) bool {
	next := x.lineAt(l.at+1, nil)
	starts, _ := x.startsHeader(next.Row)
	_, repeats := x.repeatsHeader(&next)
	return starts || repeats
}

// itemIn returns the item that a caption such as "Item: A-6" names, on a sheet that has no Item column.
func (x *indexer) itemIn(row cells.Row) (cells.Cell, bool) {
	first := row.Cells[0]
	if x.item != noColumn || x.kind == itemsSheet || first.Col == x.period && isPeriod(first) {
		return first, false
	}
	label, code, _ := strings.Cut(first.Text, ":")
	switch _, listed := x.catalogue.find(first); {
	case listed:
		return first, isLone(row)
	case !x.spec.columns.match(label).is(fieldItem):
		return first, false
	case tidy(code) != "":
		first.Text = tidy(code)
		return first, true
	}
	return after(row, first), after(row, first).Kind != cells.Blank && row.Index != x.top.Index
}

// headsGroup reports whether a row only names the item of the rows below it, or holds their sums too, as reports
// and pivot tables in outline form do. That counts only in a table that starts with such a row.
func (x *indexer) headsGroup(l *line) bool {
	isDetail := func(l *line) bool { return l.period.Kind != cells.Blank || x.wide && x.partOf(l.Row) != "" }
	if l.item.Kind == cells.Blank || len(x.rows) > 0 && !x.grouped || !x.kind.isDemand() || x.period == noColumn && x.parts == nil || isDetail(l) {
		return false
	}
	below := newTally(x.columns)
	for at := l.at + 1; at < x.sheet.Len(); at++ {
		next := x.lineAt(at, nil)
		if next.item.Kind != cells.Blank || !isDetail(&next) {
			break
		}
		below.add(next.Row, x.columns)
	}
	_, listed := x.catalogue.find(l.item)
	isSum := (below.rows > 1 || x.kind == historySheet) && below.matches(l.Row, x.columns)
	if below.rows == 0 || !listed && (isProse(l.item.Text) || mentionsTotal(l.item.Text)) || x.hasValues(l.Row) && !isSum {
		return false
	}
	if !x.grouped {
		x.note(x.at(l.item), "rows without an Item were read as those of the item above them.")
	}
	x.block.item, x.grouped = l.item, true
	return true
}

// measureOf returns what a Measure or a caption says that rows hold. It has no field if they are not to be read.
func (x *indexer) measureOf(c cells.Cell) *heading {
	if h, seen := x.measures[c.String()]; seen {
		return h
	}
	h := x.spec.columns.match(c.Text)
	if !h.holdsValues() || h.misfit() {
		h = heading{}
		problem := fmt.Sprintf("Rows with the Measure %s were not read.", quote(c.String()))
		if f := x.spec.columns.nearest(c.Text); f != nil && f.holdsValues() {
			problem += fmt.Sprintf(" Did you mean %s?", f.Name)
		}
		example := string(plan.FieldUnitCost)
		if x.spec.across != nil {
			example = x.spec.across.Name
		}
		x.warn(x.at(c), problem, fmt.Sprintf("If they are input, name a field of this sheet, such as %s.", example))
	} else {
		x.remarkOnHeading(x.at(c), c.Text, h)
	}
	if x.kind == historySheet && !x.wide && h.field != nil { // its rows add up, so nothing else would tell
		if x.quantityName = cmp.Or(x.quantityName, key(c.Text)); x.quantityName != key(c.Text) {
			x.fail(c, "Two measures give Quantity.", "Keep the rows of the one that you mean.")
		}
	}
	x.measures[c.String()] = &h
	return &h
}
