package read

import (
	"cmp"
	"fmt"
	"math"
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

// ownedRow is a row of input and the item that it is for.
type ownedRow struct{ at, item int32 }

// indexer goes through the rows of a table once. It tells input from totals and remarks, and notes each row's item and period.
type indexer struct {
	*reader
	*table
	rows      []ownedRow
	labels    map[label]int32 // to the index of a stamp
	present   map[int32]bool  // the stamps of the rows that count, and whether each has a value
	strangers map[string]bool // the names that are not listed
	all, part tally           // of the rows so far, and of those since the last total
	lastYear  cells.Cell
	sawHidden bool
}

// label is the content of a period's cell and of its year's.
type label struct {
	number float64
	text   string
	isDate bool
	year   int
}

// tally adds up the columns of some rows.
type tally struct {
	sums []float64
	rows int
}

func (r *reader) index(t *table, start int) error {
	x := &indexer{reader: r, table: t, labels: map[label]int32{}, present: map[int32]bool{}, strangers: map[string]bool{}}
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
			return plan.Finding{Severity: plan.Error, Problem: "This workbook is too large: it passes the limit of 250,000 items.", Fix: "Split the items over several workbooks."}
		}
	}
	x.fillDown()
	x.sortRows()
	r.settlePeriods(t, x.present)
	return nil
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
		x.note(x.at(row.Cells[0]), "a total was left out.")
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

// isTotal reports whether a row is a total: it says so, or it hints at it and holds the sums of the rows above.
func (x *indexer) isTotal(row cells.Row, at int) bool {
	name := row.At(x.item)
	if mentionsTotal(row.At(x.period).Text) || mentionsTotal(row.At(x.year).Text) || isTotal(row.At(x.measure).Text) && x.spec.columns.match(row.At(x.measure).Text).field == nil {
		return true
	}
	if name.Kind == cells.Blank {
		saysTotal := func(c cells.Cell) bool { return mentionsTotal(c.Text) && c.Col != x.measure && !isProse(c.Text) }
		if len(x.rows) > 0 && (x.item != noColumn || x.wide) && row.At(x.period).Kind == cells.Blank && slices.ContainsFunc(row.Cells, saysTotal) {
			return x.kind == itemsSheet || x.wide || x.all.matches(row, x.columns) || x.part.matches(row, x.columns)
		}
		return at == x.sheet.Len()-1 && x.all.rows > 1 && row.At(x.period).Kind == cells.Blank && x.kind != scenariosSheet && x.all.matches(row, x.columns)
	}
	return isTotal(name.Text) || mentionsTotal(name.Text) && (x.all.matches(row, x.columns) || x.part.matches(row, x.columns))
}

// matches reports whether every number in the row is the sum of its column, and one of them is not 0.
func (t tally) matches(row cells.Row, columns []column) (matches bool) {
	for i, sum := range t.sums {
		if c := row.At(columns[i].title.Col); c.Kind == cells.Number {
			if math.Abs(c.Number-sum) > 1e-6*math.Abs(sum) {
				return false
			}
			matches = matches || sum != 0
		}
	}
	return matches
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
	h, seen := x.measures[c.String()]
	if seen {
		return h.field != nil
	}
	if h = x.spec.columns.match(c.Text); h.field == nil || !h.field.holdsValues() || h.misfit() {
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
	x.measures[c.String()] = h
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
		x.all.sums[i], x.part.sums[i] = x.all.sums[i]+c.Number, x.part.sums[i]+c.Number
		if c.Kind == cells.Text && (column.field == nil || column.field.Kind != templates.OneOf) {
			n, _ := numeral.Parse(c.Text)
			*column.mark, x.mark = *column.mark|n.Proves, x.mark|n.Proves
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

// owner returns the item that a row is for, and lists it if this sheet is where items are listed.
func (x *indexer) owner(row cells.Row) int32 {
	c := row.At(x.item)
	switch {
	case c.Kind == cells.Fault:
		x.warn(x.at(c), "This row was not read, because its Item "+c.Text+".", "Type the item's code in.")
		return noItem
	case x.kind == itemsSheet && x.item == noColumn:
		return x.catalogue.add(cells.Cell{Kind: cells.Text, Text: fmt.Sprint("Item ", len(x.rows)+1)}, x.at(row.Cells[0]))
	case x.kind == itemsSheet && tidy(c.String()) == "":
		x.warn(x.at(c), "This row was not read, because it has no Item.", "Give it the item's code. Values for all items go on the Settings sheet.")
		return noItem
	case x.kind == itemsSheet:
		return x.catalogue.add(c, x.at(c))
	case tidy(c.String()) == "":
		return allItems
	}
	if item, ok := x.catalogue.find(c); ok {
		return item
	}
	if items := x.tables[itemsSheet]; (items == nil || len(items.own) == 0) && slices.Contains(demandSheets, x.kind) {
		return x.catalogue.add(c, x.at(c))
	}
	if saysAll := key(c.Text); saysAll == "all" || saysAll == "allitems" || tidy(c.Text) == "*" {
		return allItems
	}
	x.reportStranger(c)
	return noItem
}

func (x *indexer) reportStranger(c cells.Cell) {
	name := tidy(c.String())
	if x.strangers[name] {
		return
	}
	if len(x.strangers) < maxItems {
		x.strangers[name] = true
	}
	fix := "Add it to the Items sheet, or correct its spelling."
	if searched := 20; len(x.strangers) <= searched {
		if like := x.catalogue.nearest(name); like != "" {
			fix = fmt.Sprintf("Did you mean %s? If not, add it to the Items sheet.", quote(like))
		}
	}
	p := x.at(c).problem(plan.Warning, "This item is not among the items to plan, so its rows on this sheet were not used.", fix)
	p.Item = name
	x.report(p)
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

// fillDown reads a table in which each item is named only on the first row of its block, as a pivot table shows it.
// Rows for all items cannot be meant there, as they would give the same period again and again.
func (x *indexer) fillDown() {
	named, blocks, repeats := map[int32]bool{}, 0, x.kind == historySheet && !x.wide
	firstBlock := map[int32]int{}
	for i, row := range x.rows {
		switch {
		case row.item != allItems && named[row.item], row.item == allItems && i == 0:
			return
		case row.item != allItems:
			named[row.item] = row.item != noItem
			continue
		case x.rows[i-1].item != allItems:
			blocks++
		}
		stamp := everyPeriod
		if x.rowStamp != nil {
			stamp = x.rowStamp[row.at]
		}
		if firstBlock[stamp] == 0 {
			firstBlock[stamp] = blocks
		}
		repeats = repeats || firstBlock[stamp] != blocks
	}
	if blocks == 0 || !repeats {
		return
	}
	first := slices.IndexFunc(x.rows, func(r ownedRow) bool { return r.item == allItems })
	x.warn(x.at(x.sheet.Row(int(x.rows[first].at), nil).At(x.item)), "Each item is named only on the first of its rows here, so a blank Item was read as the item above, not as all items.",
		"Repeat the item on each row, or merge its cells.")
	for i, row := range x.rows {
		if row.item == allItems {
			x.rows[i].item = x.rows[i-1].item
		}
	}
}

// sortRows lists the rows by item.
func (x *indexer) sortRows() {
	counts, owned := make([]int, len(x.catalogue.items)), 0
	for _, row := range x.rows {
		if row.item >= 0 {
			counts[row.item], owned = counts[row.item]+1, owned+1
		}
	}
	all := make([]int32, owned)
	x.own = make([][]int32, len(counts))
	for item, count := range counts {
		x.own[item], all = all[:0:count], all[count:]
	}
	for _, row := range x.rows {
		if row.item >= 0 {
			x.own[row.item] = append(x.own[row.item], row.at)
		} else if row.item == allItems {
			x.shared = append(x.shared, row.at)
		}
	}
	if x.kind == historySheet && len(x.shared) > 0 && (owned > 0 || len(counts) > 1) {
		x.warn(x.at(x.sheet.Row(int(x.shared[0]), nil).Cells[0]), "Rows of history without an Item were taken as the history of every item that has none of its own.",
			"Name the item on each row.")
	}
}
