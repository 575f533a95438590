package read

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"stockdrop/solver/plan"
	"stockdrop/workbook/internal/cells"
	"stockdrop/workbook/internal/numeral"
	"stockdrop/workbook/internal/period"
)

// What a row or a column has in place of the index of a stamp.
const (
	everyPeriod int32 = -1
	notAPeriod  int32 = -2
)

// table is an input sheet with its rows sorted by item. Rows are known by their position in sheet.
type table struct {
	layout
	kind      sheetKind
	spec      *spec
	sheet     *cells.Sheet
	top       cells.Row    // the row that heads the columns
	broken    *Problem     // why the table cannot be read; every item that needs it fails with this
	mark      numeral.Mark // what the texts of all its columns prove
	pivot     *pivot       // nil unless its items and periods share a column
	nested    bool         // it is a pivot table with rows of other things than items
	wholes    map[int]bool // by index, the rows that may be for all sites together, and whether they plainly say so
	hasHidden bool
	negated   bool         // its demand is written with a minus sign
	dropped   map[int]bool // the columns that were left out, and reported if need be

	own      [][]int32           // by item
	shared   []int32             // the rows for all items
	measures map[string]*heading // by the text of a Measure or a caption
	usual    heading             // of a value for which neither column nor row names a field

	stamps             []period.Stamp
	stampCells         []cells.Cell // where each first stands
	rowStamp, rowOther []int32      // by position; nil without such a column
	rowYear            []int32      // by position, what to add to the stamp of a column; nil unless the rows of a wide table have years
	rowMeasure         []*heading   // by position; nil unless rows say what they hold
	timeline
}

// fact is one cell of input, with what its row and column say about it.
type fact struct {
	*heading
	column       *column
	cell         cells.Cell
	stamp, other int32
	own          bool // it is for this item, and not for all
}

func (f fact) place() place { return f.column.table.at(f.cell) }

// withUnit returns the fact with the unit that another cell of its row gives, if it gives one.
func (f fact) withUnit(c cells.Cell) fact {
	h := *f.heading
	if u, ok := unitIn(c.Text); ok {
		h.unit, f.heading = u, &h
	} else if c.Kind != cells.Blank {
		f.cell.Kind, f.cell.Text = cells.Fault, "has the unit "+quote(c.String())+", which is not days, weeks, months or periods"
	}
	return f
}

func (t *table) at(c cells.Cell) place { return placeOf(t.sheet, c) }

func (t *table) fail(c cells.Cell, problem, fix string) {
	if t.broken == nil {
		p := t.at(c).problem(plan.Error, problem, fix)
		t.broken = &p
	}
}

func (t *table) addStamp(stamp period.Stamp, c cells.Cell) int32 {
	t.stamps, t.stampCells = append(t.stamps, stamp), append(t.stampCells, c)
	return int32(len(t.stamps) - 1)
}

// rowsOf returns the rows that name an item. A nil table has none.
func (t *table) rowsOf(item int) []int32 {
	if t == nil || item >= len(t.own) {
		return nil
	}
	return t.own[item]
}

// readTable finds the table on a sheet and indexes it.
func (r *reader) readTable(sheet *cells.Sheet, s *spec, tab tab) error {
	h := r.orient(s, sheet)
	pivot := r.findPivot(s, &h)
	if h.score == 0 || s.kind == scenariosSheet && h.score == scoreForPeriods && !h.holdsValues() || tab.rank > 1 && s.missing(&h) != nil {
		r.warn(placeOf(sheet, sheet.Row(0, nil).Cells[0]), fmt.Sprintf("The sheet %s was not read, because it has no header row like that of a sheet of %s.", quote(tab.name), s.name),
			s.advice()+" If the sheet is your own, nothing needs doing.")
		return nil
	}
	t := &table{kind: s.kind, spec: s, sheet: h.sheet, pivot: pivot, wholes: map[int]bool{}, dropped: map[int]bool{}, measures: map[string]*heading{}, usual: heading{field: s.across}}
	named := cmp.Or(h.find(fieldItem), &h.titles[0])
	t.top = h.sheet.Row(h.last, nil)
	for at := h.last; at > 0 && t.top.Index > named.cell.Row; at-- {
		t.top = h.sheet.Row(at-1, nil)
	}
	r.layOut(t, &h)
	if h.last+1 == h.sheet.Len() {
		return nil // only a header, as in a template
	}
	switch f := s.missing(&h); {
	case f != nil:
		t.fail(named.cell, fmt.Sprintf("This sheet has no %s column.", f.Name), s.advice())
	case t.wide && t.kind == byPeriodSheet && t.measure == noColumn && t.columns[0].field == nil:
		t.fail(named.cell, "This sheet has a column for each period, but does not say what its rows hold.", "Add a Measure column that names the field of each row, such as Unit cost.")
	case t.kind == correlationSheet && (t.period == noColumn || !t.wide && t.other == noColumn):
		t.fail(named.cell, "This sheet does not say which two periods each number links.", s.advice())
	case len(t.columns) == 0 && t.kind != itemsSheet:
		r.warn(t.at(named.cell), "This sheet was not read, because it has no column of values.", s.advice())
		return nil
	}
	r.tables[s.kind] = t
	if t.broken != nil && t.kind != itemsSheet {
		return nil
	}
	return r.index(t, &h)
}

// advice says what the header of the sheet should be.
func (s *spec) advice() string {
	var names []string
	for _, f := range s.columns.fields {
		if len(names) < 5 && f.Help != "" {
			names = append(names, f.Name)
		}
	}
	advice := "Head its columns " + strings.Join(names, ", ")
	switch s.kind {
	case itemsSheet, byPeriodSheet:
		return advice + " and so on."
	case scenariosSheet:
		return "Head its columns Item, Period, Demand, Probability. Or give each scenario a column, headed with its probability, as in Low (20%)."
	case forecastSheet, historySheet:
		return advice + "; or Item, and then one column a period."
	}
	return advice + "."
}

// appendFacts appends the values of some rows, row by row. Of the blank cells it keeps only those of a long history,
// where a blank differs from a row that is not there.
func (t *table) appendFacts(to *buffers, rows []int32, own bool) {
	for _, at := range rows {
		row := t.sheet.Row(int(at), to.cells)
		to.cells = row.Cells
		var measure *heading
		if t.rowMeasure != nil {
			measure = t.rowMeasure[at]
		}
		for i := range t.columns {
			c := &t.columns[i]
			f := fact{heading: &c.heading, column: c, cell: row.At(c.title.Col), stamp: t.stampAt(at, c), other: everyPeriod, own: own}
			if f.cell.Kind == cells.Blank && (t.wide || t.kind != historySheet) {
				continue
			}
			if measure != nil && (t.wide && c.stamp != everyPeriod || !t.wide && (c.field == nil || c.field == t.spec.across)) {
				f.heading = measure
			} else if c.field == nil {
				f.heading = &t.usual
			}
			if c.units != noColumn {
				f = f.withUnit(row.At(c.units))
			}
			if t.rowOther != nil {
				f.other = t.rowOther[at]
			} else if t.wide && t.rowStamp != nil {
				f.other = c.stamp
			}
			if f.field != nil {
				to.facts = append(to.facts, f)
			}
		}
	}
}

// stampAt returns the index of the stamp of a cell, by the position of its row.
func (t *table) stampAt(at int32, c *column) int32 {
	switch {
	case t.rowStamp != nil:
		return t.rowStamp[at]
	case t.rowYear != nil && c.stamp != everyPeriod:
		return c.stamp + t.rowYear[at]
	}
	return c.stamp
}

// periodCell returns the cell that says to which period a fact belongs, or its other period.
func (t *table) periodCell(f fact, other bool) cells.Cell {
	col := t.period
	if other {
		col = t.other
	}
	if col == noColumn || t.wide && f.column.stamp != everyPeriod && (other || t.rowStamp == nil) {
		return f.column.title
	}
	if t.pivot != nil && f.stamp >= 0 {
		return t.stampCells[f.stamp]
	}
	return t.rowAt(f.cell.Row).At(col)
}

// rowAt returns the row of an index, which must not be blank.
func (t *table) rowAt(index int) cells.Row { return t.sheet.Row(t.sheet.Find(index), nil) }

// gives reports whether some row of the table has a value for a field. A nil table gives none.
func (t *table) gives(name plan.Field) bool {
	if t == nil {
		return false
	}
	for _, h := range t.measures {
		if h.is(name) {
			return true
		}
	}
	return slices.ContainsFunc(t.columns, func(c column) bool { return c.filled && c.is(name) })
}

// columnOf returns the first column that holds a field, or nil. A nil table has none.
func (t *table) columnOf(name plan.Field) *column {
	if t == nil {
		return nil
	}
	if i := slices.IndexFunc(t.columns, func(c column) bool { return c.is(name) }); i >= 0 {
		return &t.columns[i]
	}
	return nil
}
