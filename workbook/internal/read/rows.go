package read

import (
	"cmp"
	"fmt"
	"slices"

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
	rows                 []ownedRow
	labels               map[label]int32 // to the index of a stamp
	present              map[int32]bool  // the stamps of the rows that count, and whether each has a value
	strangers            map[string]bool // the names that are not listed
	all, part            tally           // of the rows so far, and of those since the last total
	lastYear             cells.Cell
	positives, negatives int // how many values have each sign
	sawHidden            bool
	totalIsPlain         bool // see isSubtotal
}

// label is the content of a period's cell and of its year's.
type label struct {
	number float64
	text   string
	isDate bool
	year   int
}

func (r *reader) index(t *table, start int) error {
	if t.sheet.Len()*len(t.columns) > maxVisits {
		return errTooManyCells
	}
	x := &indexer{reader: r, table: t, labels: map[label]int32{}, present: map[int32]bool{}, strangers: map[string]bool{}}
	x.rows = make([]ownedRow, 0, t.sheet.Len())
	x.all.sums, x.part.sums = make([]float64, len(t.columns)), make([]float64, len(t.columns))
	if t.period != noColumn {
		t.rowStamp = make([]int32, t.sheet.Len())
	}
	if t.other != noColumn && !t.wide {
		t.rowOther = make([]int32, t.sheet.Len())
	}
	var row cells.Row
	for at := start; at < t.sheet.Len(); at++ {
		row = t.sheet.Row(at, row.Cells)
		if at%1024 == 0 && r.ctx.Err() != nil {
			return r.ctx.Err()
		}
		if repeats, differs := x.repeatsHeader(row); differs {
			x.stopAt(row)
			break
		} else if !repeats && x.isInput(row, at) {
			x.add(row, at)
		}
		if len(r.catalogue.items) > maxItems {
			return errTooManyItems
		}
	}
	x.settleSign()
	x.fillDown()
	x.sortRows()
	if len(t.shared)*len(t.columns)*len(r.catalogue.items) > maxVisits {
		return errTooManyCells
	}
	r.settlePeriods(t, x.present)
	return nil
}

// settleSign turns round a history that has only negative quantities, as a stock ledger books its issues.
func (x *indexer) settleSign() {
	const fewest = 3
	if x.negated = x.kind == historySheet && x.positives == 0 && x.negatives >= fewest; x.negated {
		x.warn(x.at(x.columns[0].title), "Every quantity here is negative. They were read as issues from stock, so as demand, and not as returns.", "If that is right, nothing needs doing.")
	}
}

// repeatsHeader reports whether a row is a header again, as at the top of a printed page, and whether it is another one.
func (x *indexer) repeatsHeader(row cells.Row) (repeats, differs bool) {
	col := x.item
	if col == noColumn || x.top.At(col).Kind != cells.Text {
		col = x.period
	}
	if c := row.At(col); c.Kind != cells.Text || c.Text != x.top.At(col).Text || c.Down || len(row.Cells) < 2 {
		return false, false
	}
	return true, slices.ContainsFunc(row.Cells, func(c cells.Cell) bool { return c.String() != x.top.At(c.Col).String() })
}

func (x *indexer) stopAt(row cells.Row) {
	const problem, fix = "A second table with other columns starts here.", "Keep one table on each input sheet. Move the other to a sheet of its own, or join the two."
	if x.kind == itemsSheet {
		x.warn(x.at(row.Cells[0]), problem+" It was not read.", fix)
	} else {
		x.fail(row.Cells[0], problem, fix)
	}
}

// isInput reports whether a row is input, and not a total, a heading or a remark.
func (x *indexer) isInput(row cells.Row, at int) bool {
	name := row.At(x.item)
	values, remarks, banner := 0, 0, false
	for i := range x.columns {
		switch c := row.At(x.columns[i].title.Col); {
		case c.Kind == cells.Text && c.Across:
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
	case values == 0 && (banner || name.Kind == cells.Blank):
		return false
	case x.isTotal(row, at):
		x.reportTotal(row)
		clear(x.part.sums)
		x.part.rows = 0
		return false
	case values == 0 && x.kind != itemsSheet:
		_, listed := x.catalogue.find(name)
		_, dated := stampOf(row.At(x.period))
		return listed && x.wide || dated && !x.wide && x.hasKnownMeasure(row)
	}
	return x.hasKnownMeasure(row)
}

// hasKnownMeasure reports whether the row's Measure, if it has one, names a field.
func (x *indexer) hasKnownMeasure(row cells.Row) bool {
	c := row.At(x.measure)
	if c.Kind == cells.Blank {
		if x.measure != noColumn && x.spec.across == nil && x.columns[0].field == nil {
			x.warn(x.at(c), "This row was not read, because it has no Measure.", "Name the field that the row holds, such as Unit cost.")
			return false
		}
		return true
	}
	if h, seen := x.measures[c.String()]; seen {
		return h.field != nil
	}
	h := x.spec.columns.match(c.Text)
	if h.field == nil || !h.field.holdsValues() || h.misfit() {
		h = heading{}
		problem := fmt.Sprintf("Rows with the Measure %s were not read.", quote(c.String()))
		if f := x.spec.columns.nearest(c.Text); f != nil && f.holdsValues() {
			problem += fmt.Sprintf(" Did you mean %s?", f.Name)
		}
		example := cmp.Or(x.spec.across, x.spec.columns.named(plan.FieldUnitCost))
		x.warn(x.at(c), problem, fmt.Sprintf("If they are input, name a field of this sheet, such as %s.", example.Name))
	} else {
		x.remarkOnHeading(x.at(c), c.Text, h)
	}
	x.measures[c.String()] = &h
	return h.field != nil
}

// add takes in a row of input.
func (x *indexer) add(row cells.Row, at int) {
	item := x.owner(row)
	x.rows = append(x.rows, ownedRow{int32(at), item})
	if x.rowStamp != nil {
		x.rowStamp[at] = x.stampIn(row, x.period)
	}
	if x.rowOther != nil {
		x.rowOther[at] = x.stampIn(row, x.other)
	}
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
		stamp := column.stamp
		if x.rowStamp != nil {
			stamp = x.rowStamp[at]
		}
		if counts && !x.present[stamp] {
			x.present[stamp] = true
		}
		if !x.sawHidden && (x.sheet.RowHidden(row.Index) || x.sheet.ColumnHidden(c.Col)) {
			x.warnOfHidden(x.at(c))
			x.sawHidden = true
		}
	}
	if !x.sawHidden && x.sheet.RowHidden(row.Index) {
		x.warnOfHidden(x.at(row.At(max(x.item, 0))))
		x.sawHidden = true
	}
}

func (r *reader) warnOfHidden(at place) {
	r.warn(at, "This sheet has hidden or filtered rows or columns. They were read like the others.", "Delete them if they should not count.")
}

// stampIn returns the index of the stamp in a column of the row.
func (x *indexer) stampIn(row cells.Row, col int) int32 {
	c := row.At(col)
	if c.Kind == cells.Blank {
		return everyPeriod
	}
	l := label{number: c.Number, text: c.Text, isDate: c.IsDate()}
	if l.isDate {
		l.number = float64(c.Time().Unix()) // one label for a day, whatever the time
	}
	if x.year != noColumn {
		if year := row.At(x.year); year.Kind != cells.Blank {
			x.lastYear = year
		}
		stamp, _ := stampOf(x.lastYear)
		if year, ok := stamp.AsYear(); ok {
			l.year = year
		}
	}
	if i, seen := x.labels[l]; seen {
		return i
	}
	stamp, ok := stampOf(c)
	if !ok {
		if k := key(c.Text); k == "all" || k == "allperiods" {
			return everyPeriod
		}
		return notAPeriod
	}
	stamp, _ = stamp.In(l.year)
	if len(x.labels) == 10*maxPeriods {
		x.fail(c, "This sheet has too many different periods.", "Keep to 10,000 periods, written in one way.")
		return notAPeriod
	}
	x.labels[l] = x.addStamp(stamp, c)
	return x.labels[l]
}
