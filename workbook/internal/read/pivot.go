package read

import (
	"slices"

	"stockdrop/workbook/internal/cells"
	"stockdrop/workbook/internal/period"
)

// A pivot table in compact form has all its labels in one column, each group beneath its own.

const flattenPivot = "In the pivot table's Report Layout, choose Show in Tabular Form and Repeat All Item Labels."

// level is what a label of a compact pivot table is.
type level uint8

const (
	itemLevel level = iota + 1
	yearLevel
	quarterLevel
	monthLevel // by its name alone
	periodLevel
)

// pivot follows a compact pivot table of items and periods from the top.
type pivot struct {
	inner  level // of the rows that hold the input
	labels [periodLevel + 1]cells.Cell
	group  cells.Row // the last row that heads such rows and has their sums
	sums   tally     // of the rows since
}

func (r *reader) levelOf(c cells.Cell) level {
	const highestWeek = 53
	stamp, ok := stampOf(c)
	n, _ := stamp.Count()
	_, listed := r.catalogue.find(c)
	switch {
	case !ok || listed && r.listsItems():
		return itemLevel
	case stamp.Unit() == period.Year:
		return yearLevel
	case stamp.Unit() == period.Quarter:
		return quarterLevel
	case stamp.Unit() == period.Month && !stamp.HasYear():
		return monthLevel
	case stamp.IsPlain() && n > highestWeek:
		return itemLevel
	}
	return periodLevel
}

// findPivot returns the pivot of a long table that has no Period column, and periods among its items. Else it returns nil.
func (r *reader) findPivot(s *spec, h *header) *pivot {
	corner := h.find(fieldItem)
	if s.across == nil || s.kind == correlationSheet || corner == nil || h.periods > 0 || h.find(fieldPeriod) != nil || !h.holdsValues() {
		return nil
	}
	var levels []level
	periods, repeats := map[string]bool{}, false
	for at := h.last + 1; at < min(h.sheet.Len(), h.last+1+patternRows); at++ {
		if c := h.sheet.Row(at, nil).At(corner.cell.Col); c.Kind != cells.Blank && !mentionsTotal(c.Text) {
			level := r.levelOf(c)
			if levels = append(levels, level); level != itemLevel {
				repeats, periods[c.String()] = repeats || periods[c.String()], true
			}
		}
	}
	if len(periods) == 0 || !slices.Contains(levels, itemLevel) || !repeats && (!isPivotCorner(corner.cell) || !h.startsWithSum()) {
		return nil
	}
	p := &pivot{inner: slices.Max(levels)}
	if slices.Index(levels, p.inner) < slices.Index(levels, itemLevel) {
		p.inner = itemLevel
	}
	h.titles = append(h.titles, title{cell: cells.Cell{Row: corner.cell.Row, Col: corner.cell.Col}, heading: heading{field: s.columns.named(fieldPeriod)}})
	return p
}

func isPivotCorner(c cells.Cell) bool { return key(c.Text) == "rowlabels" }

// startsWithSum reports whether the first row of a table has no numbers, or the sums of the next few.
func (h *header) startsWithSum() bool {
	if h.last+1 == h.sheet.Len() {
		return false
	}
	var columns []column
	for _, t := range h.titles {
		if h.isPeriodColumn(t) || t.holdsValues() {
			columns = append(columns, column{title: t.cell})
		}
	}
	first, below := h.sheet.Row(h.last+1, nil), newTally(columns)
	for at := h.last + 2; at < h.sheet.Len(); at++ {
		row := h.sheet.Row(at, nil)
		if isTotal(row.Cells[0].Text) {
			break
		}
		if below.add(row, columns); below.matches(first, columns) {
			return true
		}
	}
	return isLone(first) && h.periods == 0
}

// unfold gives a row of a compact pivot table its item, period and year, and reports whether it holds input.
func (x *indexer) unfold(l *line) bool {
	p, label := x.pivot, l.item
	if _, listed := x.catalogue.find(label); label.Kind == cells.Blank || !listed && mentionsTotal(label.Text) {
		return false
	}
	level := x.levelOf(label)
	if level == itemLevel && p.inner != itemLevel && p.sums.rows == 0 && p.labels[itemLevel].Kind != cells.Blank {
		x.fail(label, "This pivot table has other labels than items and periods in one column.", flattenPivot)
	}
	p.labels[level] = label
	if level != p.inner {
		if level == itemLevel || p.inner == itemLevel {
			x.closeGroup()
			p.group, p.sums = x.sheet.Row(l.at, nil), newTally(x.columns)
		}
		return false
	}
	l.item, l.year = p.labels[itemLevel], p.labels[yearLevel]
	for _, c := range p.labels[yearLevel:] {
		if c.Kind != cells.Blank {
			l.period = c
		}
	}
	if p.sums.sums != nil {
		p.sums.add(l.Row, x.columns)
	}
	return true
}

// closeGroup checks a group against its subtotal, which shows that its labels were told apart rightly.
func (x *indexer) closeGroup() {
	p := x.pivot
	if p == nil || p.sums.rows == 0 {
		return
	}
	for i, c := range x.columns {
		if sum := p.group.At(c.title.Col); sum.Kind == cells.Number && c.field == x.spec.across && !near(sum.Number, p.sums.sums[i]) {
			x.fail(sum, "This looks like a subtotal of a pivot table, but it is not the sum of the rows below it.", flattenPivot)
		}
	}
}

// checkNesting notices a pivot table whose labels have several levels, such as groups and their items.
// Only the Items sheet can say which level the items are.
func (r *reader) checkNesting(t *table, h *header) {
	corner := h.find(fieldItem)
	if !t.kind.isDemand() || t.period != noColumn || corner == nil || !isPivotCorner(corner.cell) || t.parts != nil || t.measure != noColumn || !h.startsWithSum() {
		return
	}
	all, last := newTally(t.columns), t.sheet.Row(t.sheet.Len()-1, nil)
	for at := h.last + 1; at < t.sheet.Len()-1; at++ {
		all.add(t.sheet.Row(at, nil), t.columns)
	}
	if hasTotal := isTotal(last.At(t.item).Text); hasTotal && all.matches(last, t.columns) || !hasTotal && h.periods < 2 {
		return // nothing shows a row to be counted twice, so the sum may be chance
	}
	first := t.sheet.Row(h.last+1, nil).At(t.item)
	if t.nested = true; !r.listsItems() {
		t.fail(first, "This row holds the sums of those below it, so it cannot be told which rows of this pivot table are items.", "List the items on the Items sheet. Or: "+flattenPivot)
	} else {
		r.note(t.at(first), "of this pivot table's rows, only those that name an item were read.")
	}
}
