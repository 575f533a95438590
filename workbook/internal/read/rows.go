package read

import (
	"stockdrop/solver/plan"
	"stockdrop/templates"
	"stockdrop/workbook/internal/cells"
	"stockdrop/workbook/internal/numeral"
)

// What a row has in place of the number of an item.
const (
	allItems int32 = -1
	noItem   int32 = -2 // it names an item that is not listed
)

var (
	errTooManyItems = plan.Finding{Severity: plan.Error, Problem: "This workbook is too large: it passes the limit of 250,000 items.", Fix: "Split the items over several workbooks."}
	errTooManyCells = plan.Finding{
		Severity: plan.Error, Problem: "This workbook is too large: a table passes the limit of 100 million cells, where a row with a blank Item counts once for each item.",
		Fix: "Name the item on each row, and delete the rows and periods that the plan does not need.",
	}
)

// ownedRow is a row of input and the item that it is for.
type ownedRow struct{ at, item int32 }

// indexer goes through the rows of a table once. It tells input from totals and remarks, and notes each row's item and period.
type indexer struct {
	*reader
	*table
	rows []ownedRow

	// Blocks.
	header  []cells.Row     // those of its rows that head the values
	corner  cells.Cell      // its first heading
	titles  map[string]bool // what the rows down to the header start with
	block   block
	grouped bool // see headsGroup

	// Periods.
	labels        map[label]int32 // to the index of a stamp
	present       map[int32]bool  // the stamps of the rows that count, and whether each has a value
	years         map[int]int32   // see table.rowYear
	periodColumns int

	// Sums.
	all, part            tally // of the rows so far, and of those since the last total
	positives, negatives int   // how many values have each sign
	totalIsPlain         bool  // see isSubtotal

	// What has been looked at, and reported if need be.
	strangers    map[string]bool // the names that are not listed
	otherKinds   map[string]bool // see isOtherKind
	quantityName string          // the key of the Measure under which a long history has its demand
}

// line is a row with what it belongs to. In a pivot table, those cells may be of rows above.
type line struct {
	cells.Row
	at                 int
	item, period, year cells.Cell
	measure            *heading
}

func (x *indexer) lineAt(at int, buffer []cells.Cell) line {
	row := x.sheet.Row(at, buffer)
	return line{row, at, row.At(x.item), row.At(x.period), row.At(x.year), x.block.measure}
}

func (r *reader) index(t *table, h *header) error {
	if t.sheet.Len()*len(t.columns) > maxVisits {
		return errTooManyCells
	}
	x := &indexer{reader: r, table: t, labels: map[label]int32{}, present: map[int32]bool{}, strangers: map[string]bool{}, otherKinds: map[string]bool{}, years: map[int]int32{}}
	x.rows = make([]ownedRow, 0, t.sheet.Len())
	x.all, x.part, x.periodColumns = newTally(t.columns), newTally(t.columns), len(t.stamps)
	if t.period != noColumn {
		t.rowStamp = make([]int32, t.sheet.Len())
	}
	if t.other != noColumn && !t.wide {
		t.rowOther = make([]int32, t.sheet.Len())
	}
	start := h.last + 1
	x.openFirstBlock(start)
	var l line
	for at := start; at < t.sheet.Len(); at++ {
		if at%1024 == 0 && r.ctx.Err() != nil {
			return r.ctx.Err()
		}
		if l = x.lineAt(at, l.Cells); !x.read(&l) {
			break
		}
		if len(r.catalogue.items) > maxItems {
			return errTooManyItems
		}
	}
	x.closeGroup()
	x.settleSign()
	x.fillDown()
	x.sortRows()
	if len(t.shared)*len(t.columns)*len(r.catalogue.items) > maxVisits {
		return errTooManyCells
	}
	r.settlePeriods(t, h, x.present)
	return nil
}

// read takes in one row. It reports false if the table has ended.
func (x *indexer) read(l *line) bool {
	if measure, repeats := x.repeatsHeader(l); repeats {
		if x.part = newTally(x.columns); measure.Kind != cells.Blank {
			x.block.measure = x.measureOf(measure)
		}
		return true
	}
	x.readLabel(l)
	switch starts, differs := x.startsHeader(l.Row); {
	case differs:
		x.stopAt(l.Row)
		return false
	case starts:
	case x.pivot != nil:
		if x.unfold(l) {
			x.add(l)
		}
	case !x.opensBlock(l) && x.isInput(l) && x.hasKnownMeasure(l) && !x.isOtherKind(l.Row):
		x.add(l)
	}
	return true
}

// settleSign turns round a history that has only negative quantities, as a stock ledger books its issues.
func (x *indexer) settleSign() {
	const fewest = 3
	switch {
	case x.kind != historySheet || x.negatives < fewest || x.negatives <= x.positives:
	case x.positives > 0:
		x.fail(x.columns[0].title, "Most quantities here are negative, as issues from stock are in a ledger. The others could be returns or receipts.",
			"Delete the receipts. Then give demand as positive numbers, and returns as negative ones.")
	default:
		x.negated = true
		x.warn(x.at(x.columns[0].title), "Every quantity here is negative. They were read as issues from stock, so as demand, and not as returns.", "If that is right, nothing needs doing.")
	}
}

// isInput reports whether a row is input, and not a total, a heading or a remark.
func (x *indexer) isInput(l *line) bool {
	row, name := l.Row, l.item
	values, remarks, banner := 0, 0, false
	for i := range x.columns {
		switch c := row.At(x.columns[i].title.Col); {
		case c.Kind == cells.Text && (c.Across || isPageNumber(c.Text)):
			banner = true
		case c.Kind == cells.Text && name.Kind == cells.Blank && isProse(c.Text):
			remarks++
		case c.Kind != cells.Blank:
			values++
		}
	}
	switch {
	case values == 0 && remarks > 0:
		x.warn(x.at(row.Cells[0]), "This row was taken for a remark, and was not read.", "If it is input, put numbers in its cells.")
		return false
	case values == 0 && (banner || name.Kind == cells.Blank), isRule(name.Text):
		return false
	case x.isTotal(l):
		x.reportTotal(row)
		clear(x.part.sums)
		x.part.rows = 0
		return false
	case values == 0 && x.kind != itemsSheet:
		_, listed := x.catalogue.find(name)
		return listed && x.wide || !x.wide && isPeriod(l.period)
	}
	return true
}

// hasKnownMeasure finds what a row holds, and reports whether that is a field of the sheet.
func (x *indexer) hasKnownMeasure(l *line) bool {
	switch c := l.At(x.measure); {
	case c.Kind != cells.Blank:
		l.measure = x.measureOf(c)
	case l.measure == nil && x.measure != noColumn && x.spec.across == nil && x.columns[0].field == nil:
		x.warn(x.at(c), "This row was not read, because it has no Measure.", "Name the field that the row holds, such as Unit cost.")
		return false
	}
	return l.measure == nil || l.measure.field != nil
}

// readLabel reads a row that says Probability where the scenarios run across, even in place of an item or a period.
func (x *indexer) readLabel(l *line) {
	if x.kind != scenariosSheet || x.columns[0].scenario.name == "" {
		return
	}
	if label := x.spec.probabilityLabel(l.Row); label.Kind != cells.Blank {
		l.measure = x.measureOf(label)
		for _, c := range []*cells.Cell{&l.item, &l.period} {
			if c.Col == label.Col {
				*c = cells.Cell{Row: c.Row, Col: c.Col}
			}
		}
	}
}

// add takes in a row of input.
func (x *indexer) add(l *line) {
	if l.item.Kind == cells.Blank && x.block.item.Kind != cells.Blank {
		l.item = x.block.item
	} else {
		x.block.item = cells.Cell{}
	}
	row, at, item := l.Row, l.at, x.owner(l)
	x.place(l)
	x.noteWhole(row)
	x.rows = append(x.rows, ownedRow{int32(at), item})
	x.all.rows, x.part.rows = x.all.rows+1, x.part.rows+1
	counts := item != noItem || x.kind == historySheet
	if counts && x.rowStamp != nil && !x.present[x.rowStamp[at]] {
		x.present[x.rowStamp[at]] = false
	}
	for i := range x.columns {
		column := &x.columns[i]
		c := row.At(column.title.Col)
		if c.Kind == cells.Blank {
			continue
		}
		column.filled = true
		if c.Kind == cells.Text && (column.field == nil || column.field.Kind != templates.OneOf) {
			n, _ := numeral.Parse(c.Text)
			*column.mark, x.mark = *column.mark|n.Proves, x.mark|n.Proves
			c.Number, _ = n.Value(*column.mark)
		}
		x.all.sums[i], x.part.sums[i] = x.all.sums[i]+c.Number, x.part.sums[i]+c.Number
		if c.Number > 0 {
			x.positives++
		} else if c.Number < 0 {
			x.negatives++
		}
		if stamp := x.stampAt(int32(at), column); counts && !x.present[stamp] {
			x.present[stamp] = true
		}
		x.checkHidden(x.table, c)
	}
	x.checkHidden(x.table, row.At(max(x.item, 0)))
}

// checkHidden warns of the first cell of a table that is read though it cannot be seen.
func (r *reader) checkHidden(t *table, c cells.Cell) {
	if !t.hasHidden && (t.sheet.RowHidden(c.Row) || c.Kind != cells.Blank && t.sheet.ColumnHidden(c.Col)) {
		t.hasHidden = true
		r.warn(t.at(c), "This sheet has hidden or filtered rows or columns. They were read like the others.", "Delete them if they should not count.")
	}
}
