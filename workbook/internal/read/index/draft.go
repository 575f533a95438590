package index

import (
	"slices"
	"time"

	"stockdrop/solver/plan"
	"stockdrop/workbook/internal/cells"
	"stockdrop/workbook/internal/period"
	"stockdrop/workbook/internal/read/codes"
	"stockdrop/workbook/internal/read/meaning"
	"stockdrop/workbook/internal/read/names"
	"stockdrop/workbook/internal/read/rows"
	"stockdrop/workbook/internal/read/shape"
	"stockdrop/workbook/internal/read/sieve"
)

// Draft is a table whose rows are known, and that has yet to be set beside the others of its kind.
type Draft struct {
	*Table
	x *indexer
}

// Drafts returns the tables that have been added since the last call, in that order, with the labels of their periods settled.
func (b *Builder) Drafts() (drafts []*Draft) {
	for _, x := range b.open {
		x.settleStamps()
		drafts = append(drafts, &Draft{x.Table, x})
	}
	b.open = nil
	return drafts
}

// Close takes what has become of the drafts of one kind: one table, or else lists that overlay each other, the uppermost first.
// An error is a plan.Finding that refuses the workbook.
func (b *Builder) Close(drafts []*Draft) error {
	if len(drafts) == 0 {
		return nil
	}
	var tables []*indexer
	for _, d := range drafts {
		tables = append(tables, d.x)
	}
	b.register(tables)
	x := tables[0]
	if x.rows == nil || x.Schema.Form == names.List {
		return nil
	}
	x.sortRows()
	if len(x.Shared)*len(x.Columns)*x.keys.Len() > maxVisits {
		return errTooManyCells
	}
	x.settlePeriods()
	return nil
}

// Role returns the part that the table has in its job.
func (d *Draft) Role() Role { return d.role }

// Hints returns what the rest of the workbook tells about the table's periods.
func (d *Draft) Hints() period.Hints { return d.x.hints() }

// SharesSite reports whether two tables have rows for the same site.
func (d *Draft) SharesSite(other *Draft) bool {
	for site := range d.sites {
		if other.HasSite(site) {
			return true
		}
	}
	return false
}

// Subject is what a row is for.
type Subject struct {
	Item         int32
	Stamp, Other int32 // indexes of stamps, or below 0
	IsReturn     bool
}

// IsListed reports whether the row is for an item to plan, or for all.
func (s Subject) IsListed() bool { return s.Item != noItem }

// Line is a row of input, or one period of a wide row.
type Line struct {
	Subject
	Row   cells.Row
	Facts []Fact // its own values, and then the fields beside them
	Own   int    // how many of them are its own
}

// Lines yields the rows in the long form. Each is valid until the next.
// It leaves out the periods at the end of a wide table in which no row has a value.
func (d *Draft) Lines(yield func(*Line) bool) {
	var buffer Buffer
	var l Line
	last, groups := d.x.lastFilled(), [][]Column{d.Columns}
	if d.Wide {
		groups = slices.Collect(slices.Chunk(d.Columns, 1))
	}
	for _, r := range d.x.rows {
		l.Row = d.Sheet.Row(int(r.at), l.Row.Cells)
		l.Subject = Subject{Item: r.item, Stamp: stampIn(d.rowStamp, r.at), Other: stampIn(d.rowOther, r.at), IsReturn: entry(d.rowReturn, r.at)}
		for _, columns := range groups {
			if d.Wide {
				l.Stamp = d.StampAt(r.at, &columns[0])
			}
			if d.Wide && (l.Stamp < 0 || d.DayOf(l.Stamp).After(last)) {
				continue
			}
			buffer.Facts = buffer.Facts[:0]
			d.appendRow(&buffer, columns, l.Row, r.at, true)
			l.Own = len(buffer.Facts)
			d.appendRow(&buffer, d.Fields, l.Row, r.at, true)
			l.Facts = buffer.Facts
			if !yield(&l) {
				return
			}
		}
	}
}

func stampIn(byPosition []int32, at int32) int32 {
	if byPosition == nil {
		return EveryPeriod
	}
	return byPosition[at]
}

// DayOf returns a day in or near the period of a stamp.
func (t *Table) DayOf(stamp int32) time.Time {
	day, _ := t.Stamps[stamp].Near()
	return day
}

// lastFilled returns a day of the last period in which a table has a value.
func (x *indexer) lastFilled() (last time.Time) {
	for stamp, holds := range x.present {
		if stamp >= 0 && holds >= onlyZeros && x.DayOf(stamp).After(last) {
			last = x.DayOf(stamp)
		}
	}
	return last
}

// NewDraft starts a long table with no values, in the place of another. AddColumn, AddStamp and then Fill complete it.
func (d *Draft) NewDraft(decided *meaning.Table) *Draft {
	t := &Table{Table: decided, role: d.role}
	return &Draft{t, d.x.book.newIndexer(t)}
}

// AddColumn adds a column of the table's own values, or one of a field beside them.
func (d *Draft) AddColumn(title shape.Title, isBeside bool) {
	c := Column{Title: title, Table: d.Table, When: EveryPeriod, spans: shape.NoColumn}
	if isBeside {
		d.Fields = append(d.Fields, c)
	} else {
		d.Columns = append(d.Columns, c)
	}
}

// AddStamp adds a settled stamp, with the cell where it first stands, and returns its index.
func (d *Draft) AddStamp(stamp period.Stamp, c cells.Cell) int32 { return d.addStamp(stamp, c) }

// Placed is a row of input and its position in the sheet.
type Placed struct {
	Subject
	Position int
}

// Fill takes the rows of a new draft, once its sheet is whole.
func (d *Draft) Fill(all []Placed) {
	var l rows.Line
	for _, r := range all {
		l.Row, l.Position = d.Sheet.Row(r.Position, l.Cells), r.Position
		if d.Period != shape.NoColumn {
			set(d.Table, &d.rowStamp, r.Position, r.Stamp)
		}
		if d.Other != shape.NoColumn {
			set(d.Table, &d.rowOther, r.Position, r.Other)
		}
		verdict := sieve.Counts
		if r.IsReturn {
			verdict = sieve.Return
		}
		d.x.note(&l, verdict, r.Item, nil)
	}
	d.x.settleMarks()
	if d.Schema.Form == names.List {
		d.x.sortRows()
	}
}

// SetCalendar gives the table a calendar that its stamps would not show.
func (d *Draft) SetCalendar(c period.Calendar) { d.x.calendar = &c }

// isOnlyInCatalogue reports whether an item stands only in a list of all products, beside another file that lists the stock.
func (b *Builder) isOnlyInCatalogue(key codes.Key) bool {
	if len(b.Overlays[names.Items]) == 0 || b.hasRows(key) || b.hasDemandForAll() {
		return false
	}
	stocks := slices.DeleteFunc(append(slices.Clone(b.Overlays[names.Items]), b.Tables[names.Items]), func(t *Table) bool { return t.role == Second || !t.Gives(plan.FieldOnHand) })
	return len(stocks) > 0 && !slices.ContainsFunc(stocks, func(t *Table) bool { return len(t.RowsOf(key.ID)) > 0 })
}
