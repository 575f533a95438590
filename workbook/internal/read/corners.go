package read

import (
	"slices"

	"stockdrop/workbook/internal/cells"
)

// The corner of a header is the heading of its items, or on a turned sheet that of its periods.

// readCorner reads the measure in the corner of a wide header, as in "Mean | Jan | Feb" above the items.
func (s *spec) readCorner(titles []title, below cells.Row) {
	corner := &titles[0]
	if corner.field == nil || !corner.field.holdsValues() || corner.isPeriod || len(titles) < 3 || !titles[1].isPeriod || !titles[2].isPeriod {
		return
	}
	name := below.At(corner.cell.Col)
	if name.Kind != cells.Text || isNumber(name) || s.columns.match(name.Text).field != nil || !isNumber(below.At(titles[1].cell.Col)) {
		return
	}
	for i := range titles {
		if titles[i].isPeriod && titles[i].field == nil {
			titles[i].heading = corner.heading
		}
	}
	corner.heading = heading{field: s.columns.named(fieldItem)}
}

// joinBlocks reads blocks that stand side by side as one table, where each repeats the first column, row for row.
// A measure in, before or above the corner of a block holds for its periods.
func (t *table) joinBlocks(h *header) {
	first := slices.IndexFunc(h.titles, func(t title) bool { return t.is(fieldItem) || h.periods > 0 && t.is(fieldPeriod) })
	if first < 0 {
		return
	}
	var joined []title
	var measure heading
	corner := h.titles[first]
	for i, c := range h.titles {
		mayBeCorner := i > first+1 && !c.isPeriod && (c.field == corner.field || h.periods > 0 && c.holdsValues())
		if i != first && (!mayBeCorner || !h.columnsAgree(corner.cell.Col, c.cell.Col)) {
			if c.isPeriod && c.field == nil && measure.field != t.spec.across {
				c.heading = measure
			}
			joined = append(joined, c)
			continue
		}
		switch before := h.titles[max(i-1, 0)]; {
		case c.holdsValues():
			measure = c.heading
		case h.periods > 0 && before.holdsValues() && !before.isPeriod && h.isEmpty(before.cell.Col):
			measure, joined = before.heading, joined[:len(joined)-1]
		default:
			measure = t.measureAbove(c.cell)
		}
		if t.dropped[c.cell.Col] = true; i == first {
			joined = append(joined, c)
		}
	}
	h.titles = joined
}

// measureAbove returns the field of values that the caption above the corner of a header names, if any.
func (t *table) measureAbove(corner cells.Cell) heading {
	const reach = 2 // a row of years may lie between
	top := t.sheet.Find(corner.Row)
	for at := top - 1; at >= max(0, top-reach); at-- {
		row := t.sheet.Row(at, nil)
		if h := t.spec.columns.match(row.At(corner.Col).Text); h.holdsValues() && !isNumber(row.At(corner.Col+1)) {
			return h
		}
	}
	return heading{}
}

func (h *header) columnsAgree(one, other int) bool {
	var row cells.Row
	for at := h.last + 1; at < h.sheet.Len(); at++ {
		if row = h.sheet.Row(at, row.Cells); row.At(one).String() != row.At(other).String() {
			return false
		}
	}
	return true
}

// cutSideTable ends a header where, after a gap, another table starts with an Item column of its own.
func (r *reader) cutSideTable(t *table, h *header) {
	titles := h.titles
	first := slices.IndexFunc(titles, func(t title) bool { return t.is(fieldItem) })
	for i := first + 1; first >= 0 && i < len(titles); i++ {
		if !titles[i].is(fieldItem) || titles[i].rank != titles[first].rank || titles[i].cell.Col == titles[i-1].cell.Col+1 {
			continue
		}
		if h.titles = titles[:i]; slices.ContainsFunc(titles[i:], func(t title) bool { return t.isPeriod || t.holdsValues() }) {
			r.warn(t.at(titles[i].cell), "A second table starts here. It was not read.", "If it is input, give it the same items as the first, in the same order. If not, nothing needs doing.")
		}
		return
	}
}
