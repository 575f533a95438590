package index

import (
	"slices"
	"strings"

	"stockdrop/solver/plan"
	"stockdrop/templates"
	"stockdrop/workbook/internal/cells"
	"stockdrop/workbook/internal/numeral"
	"stockdrop/workbook/internal/period"
	"stockdrop/workbook/internal/read/codes"
	"stockdrop/workbook/internal/read/journal"
	"stockdrop/workbook/internal/read/meaning"
	"stockdrop/workbook/internal/read/names"
	"stockdrop/workbook/internal/read/shape"
	"stockdrop/workbook/internal/read/words"
)

// What a row or a column has in place of the index of a stamp.
const (
	EveryPeriod int32 = -1
	NotAPeriod  int32 = -2
)

// Table is an input sheet with its rows sorted by item. Rows are known by their position in the sheet.
type Table struct {
	*meaning.Table
	Timeline
	Columns []Column     // of its own values
	Fields  []Column     // of the item fields beside them
	Mark    numeral.Mark // what the texts of all its columns prove
	Shared  []int32      // the rows for all items
	Wholes  map[int]bool // by index, the rows that may be for all sites together, and whether they plainly say so
	Negated bool         // its demand is written with a minus sign

	Stamps     []period.Stamp
	StampCells []cells.Cell // where each first stands

	role         Role
	repeatsItems bool                      // some item has several rows
	own          [][]int32                 // by item
	measures     map[string]*names.Heading // by the text of a Measure or a caption
	sites        map[string]int32          // by codes.Loose, a number from 1
	units        []Measure                 // of the column Size

	audienceNames [len(audienceFields)]*codes.Catalogue // that the items have
	audienceKeys  [][len(audienceFields)]int            // the IDs therein, for each of Shared; nil if no row names any

	// These are by position, and nil where the rows do not differ so.
	rowStamp, rowOther []int32
	rowYear            []int32 // what to add to the stamp of a column
	rowSite, rowUnit   []int32 // from 1; 0 for a blank
	rowMeasure         []*names.Heading
	rowReturn          []bool
	rowAudience        []audience
}

// Measure is the unit of measure of some rows.
type Measure struct {
	words.Unit
	Cell cells.Cell // where it first stands
}

// Column is a column of values. It has no field where the row's Measure says what it holds.
type Column struct {
	shape.Title
	Table *Table
	When  int32 // the index of the stamp of a period's column; else EveryPeriod

	hasText bool // in some row
	filled  bool // it has a value in some row
	spans   int  // see meaning.Table.Spans

	order period.Order // of day and month, in a field of dates
}

// Fact is one cell of input, with what its row and column say about it.
type Fact struct {
	*names.Heading
	Column      *Column
	Cell        cells.Cell
	When, Other int32 // indexes of stamps
	Position    int32 // of its row
	Own         bool  // it is for this item, and not for all
}

// Place returns the fact's cell.
func (f Fact) Place() journal.Place { return f.Column.Table.At(f.Cell) }

// Number returns the number in the cell as it stands, or 0.
func (f Fact) Number() float64 { return shape.NumberIn(f.Cell, f.Column.Mark) }

// IsReturn reports whether the fact's row is marked as a return.
func (f Fact) IsReturn() bool { return entry(f.Column.Table.rowReturn, f.Position) }

// Measure returns the unit of measure of the fact's row, or nil.
func (f Fact) Measure() *Measure { return f.Column.Table.MeasureOf(f.Position) }

// MeasureOf returns the unit of measure of a row, or nil.
func (t *Table) MeasureOf(at int32) *Measure {
	if n := entry(t.rowUnit, at); n > 0 {
		return &t.units[n-1]
	}
	return nil
}

// entry returns an element of a list by position, which may be nil.
func entry[T any](list []T, at int32) (v T) {
	if list == nil {
		return v
	}
	return list[at]
}

// set makes a list by position when it is first needed.
func set[T any](t *Table, list *[]T, at int, v T) {
	if *list == nil {
		*list = make([]T, t.Sheet.Len())
	}
	(*list)[at] = v
}

func newTable(decided *meaning.Table, role Role) *Table {
	t := &Table{Table: decided, role: role}
	column := func(title shape.Title) Column {
		c := Column{Title: title, Table: t, When: EveryPeriod, spans: shape.NoColumn}
		if t.IsPeriodColumn(title) {
			c.When = t.addStamp(title.Stamp, title.Cell)
		}
		if col, ok := t.Spans[title.Cell.Col]; ok {
			c.spans = col
		}
		if t.Usual.Told && c.Field == t.Usual.Field && !c.Told {
			c.Heading = t.Usual
		}
		return c
	}
	for _, title := range t.Values {
		t.Columns = append(t.Columns, column(title))
	}
	for _, title := range t.Beside {
		t.Fields = append(t.Fields, column(title))
	}
	return t
}

func (t *Table) addStamp(stamp period.Stamp, c cells.Cell) int32 {
	t.Stamps, t.StampCells = append(t.Stamps, stamp), append(t.StampCells, c)
	return int32(len(t.Stamps) - 1)
}

// RowsOf returns the rows that name an item. A nil table has none.
func (t *Table) RowsOf(item int) []int32 {
	if t == nil || item < 0 || item >= len(t.own) {
		return nil
	}
	return t.own[item]
}

// HasSites reports whether some row names a site. A nil table has none.
func (t *Table) HasSites() bool { return t != nil && t.rowSite != nil }

// HasSite reports whether some row is for a site, given by its key.
func (t *Table) HasSite(site string) bool { return t.sites[site] > 0 }

// RowsAt returns those of some rows that are for a site, given by its key, and those that name none.
func (t *Table) RowsAt(all []int32, site string) (at, anywhere []int32) {
	if t.rowSite == nil {
		return nil, all
	}
	n := t.sites[site]
	for _, row := range all {
		switch t.rowSite[row] {
		case 0:
			anywhere = append(anywhere, row)
		case n:
			at = append(at, row)
		}
	}
	return at, anywhere
}

// Buffer holds facts, and what is needed to find them.
type Buffer struct {
	Facts []Fact
	Cells []cells.Cell
}

// AppendFacts appends the values of some rows in some of the table's columns, row by row. Of the blank cells it keeps only
// the quantities of a long history, where a blank differs from a row that is not there.
func (t *Table) AppendFacts(to *Buffer, columns []Column, positions []int32, own bool) {
	for _, at := range positions {
		row := t.Sheet.Row(int(at), to.Cells)
		to.Cells = row.Cells
		t.appendRow(to, columns, row, at, own)
	}
}

func (t *Table) appendRow(to *Buffer, columns []Column, row cells.Row, at int32, own bool) {
	keepsBlanks, measure := !t.Wide && t.Schema.Form == names.Log, entry(t.rowMeasure, at)
	for i := range columns {
		c := &columns[i]
		f := Fact{Heading: &c.Heading, Column: c, Cell: row.At(c.Cell.Col), When: t.StampAt(at, c), Other: EveryPeriod, Position: at, Own: own}
		if f.Cell.Kind == cells.Blank && (!keepsBlanks || c.Field != nil && c.Field != t.Schema.Across) {
			continue
		}
		if measure != nil && (t.Wide && c.When != EveryPeriod || !t.Wide && (c.Field == nil || c.Field == t.Schema.Across)) {
			f.Heading = measure
		} else if c.Field == nil {
			f.Heading = &t.Usual
		}
		if c.spans != shape.NoColumn {
			f = f.withSpan(row.At(c.spans))
		}
		if t.rowOther != nil {
			f.Other = t.rowOther[at]
		} else if t.Wide && t.rowStamp != nil {
			f.Other = c.When
		}
		if f.Field != nil && !f.saysNothing() {
			to.Facts = append(to.Facts, f)
		}
	}
}

// withSpan returns the fact with the unit that another cell of its row gives, if it gives one.
func (f Fact) withSpan(c cells.Cell) Fact {
	h := *f.Heading
	if u, ok := words.UnitIn(c.Text); ok {
		h.Unit, f.Heading = u, &h
	} else if c.Kind != cells.Blank {
		f.Cell.Kind, f.Cell.Text = cells.Fault, "has the unit "+words.Quote(c.String())+", which is not days, weeks, months or periods"
	}
	return f
}

var notStocked = words.List("not stocked")

// saysNothing reports whether a cell only spells out a blank, as "none" does for a Pack size.
func (f Fact) saysNothing() bool {
	if f.Cell.Kind != cells.Text {
		return false
	}
	text := strings.ToLower(words.Tidy(f.Cell.Text))
	isDash := strings.Trim(text, "-–—") == ""
	switch {
	case f.Field.Kind == templates.OneOf:
		return isDash
	case f.Field.Default == "none" || f.Field.Instead != "" && f.Field.Kind == templates.Share:
		return text == "none" || isDash || text == "n/a" && f.Field.Kind != templates.Money && f.Field.Kind != templates.Share
	}
	return text == "" || f.Field.Kind == templates.Quantity && notStocked[words.Key(text)] || text == "auto" && f.Is(plan.FieldUnitStep)
}

// StampAt returns the index of the stamp of a cell, by the position of its row.
func (t *Table) StampAt(at int32, c *Column) int32 {
	switch {
	case t.rowStamp != nil:
		return t.rowStamp[at]
	case t.rowYear != nil && c.When != EveryPeriod:
		return c.When + t.rowYear[at]
	}
	return c.When
}

// PeriodCell returns the cell that says to which period a fact belongs, or its other period.
func (t *Table) PeriodCell(f Fact, other bool) cells.Cell {
	col := t.Period
	if other {
		col = t.Other
	}
	if col == shape.NoColumn || t.Wide && f.Column.When != EveryPeriod && (other || t.rowStamp == nil) {
		return f.Column.Cell
	}
	if t.Pivot != 0 && f.When >= 0 {
		return t.StampCells[f.When]
	}
	return t.CellAt(f.Position, col)
}

// CellAt returns a cell by the position of its row.
func (t *Table) CellAt(at int32, col int) cells.Cell { return t.Sheet.Row(int(at), nil).At(col) }

// HasMeasures reports whether the rows say what they hold.
func (t *Table) HasMeasures() bool { return t.rowMeasure != nil }

// Gives reports whether some row of the table has a value for a field. A nil table gives none.
func (t *Table) Gives(name plan.Field) bool {
	if t == nil {
		return false
	}
	for _, h := range t.measures {
		if h.Is(name) {
			return true
		}
	}
	gives := func(c Column) bool { return c.filled && c.Is(name) }
	return slices.ContainsFunc(t.Columns, gives) || slices.ContainsFunc(t.Fields, gives)
}

// ColumnOf returns the first column that holds a field, or nil. A nil table has none.
func (t *Table) ColumnOf(name plan.Field) *Column {
	if t == nil {
		return nil
	}
	for _, columns := range [][]Column{t.Columns, t.Fields} {
		if i := slices.IndexFunc(columns, func(c Column) bool { return c.Is(name) }); i >= 0 {
			return &columns[i]
		}
	}
	return nil
}
