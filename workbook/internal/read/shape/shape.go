// Package shape finds the table on a sheet: its header, which way it runs, and which of its columns are periods.
//
// It knows nothing of stock. A [names.Sheet] tells it the form that the table should have, and the role of each known heading.
package shape

import (
	"slices"
	"strings"

	"stockdrop/solver/plan"
	"stockdrop/templates"
	"stockdrop/workbook/internal/cells"
	"stockdrop/workbook/internal/numeral"
	"stockdrop/workbook/internal/period"
	"stockdrop/workbook/internal/read/journal"
	"stockdrop/workbook/internal/read/names"
	"stockdrop/workbook/internal/read/words"
)

const (
	// NoColumn stands for a column that a table lacks.
	NoColumn = -1
	// MaxScenarios is how many scenarios one key may have in one period.
	MaxScenarios = 1_000

	headerDepth = 60              // rows that are not blank may stand above a table
	sampleRows  = 30              // are looked at to tell what a column holds
	patternRows = 20 * sampleRows // are looked at to tell how its values repeat
)

// UnitHeadings head a column that gives the unit of the one before it.
var UnitHeadings = words.List("unit heading")

// Keys are the keys that other tables have, which help to tell a key from a period or a caption.
type Keys interface {
	Has(cells.Cell) bool
	// Closed reports whether a table has listed them all.
	Closed() bool
}

// schema is the sheet that is looked for.
type schema struct{ *names.Sheet }

// Title is what a cell of a header says: a field, a period, both (as in "Mean Jan 27") or neither.
type Title struct {
	names.Heading
	Cell     cells.Cell
	Stamp    period.Stamp
	IsPeriod bool
	Scenario Scenario
	Mark     *numeral.Mark // what the texts of its column prove; nil until the column is known to hold values

	bare bool // a period that is written as a mere number, so that it could be a quantity
}

// IsCorner reports whether a title heads what the rows are for.
func (t Title) IsCorner() bool { return t.Plays(names.Key) || t.Plays(names.Period) }

// Header is one reading of the top of a sheet.
type Header struct {
	Schema  *names.Sheet
	Sheet   *cells.Sheet // turned, if the table runs across
	Titles  []Title
	Last    int            // the position in the sheet of the header's last row
	Periods int            // how many columns are periods; 0 in the long form
	Score   int            // how much of it is understood
	Unit    period.Unit    // that a heading names for the periods
	Dropped map[int]string // why each column is left out that no longer has a title

	top      []cells.Row // see TopRows
	topAfter int         // the value of Last for which top was read

	profiles    map[int]*Profile
	spread      []cells.Row // that they are made from
	spreadAfter int         // the value of Last for which those were read
}

// At returns the place of a cell.
func (h *Header) At(c cells.Cell) journal.Place { return journal.At(h.Sheet, c) }

// Best returns the title with the likeliest name among those that pass a test and head no period, or nil.
func (h *Header) Best(test func(names.Heading) bool) (best *Title) {
	for i := range h.Titles {
		if t := &h.Titles[i]; test(t.Heading) && !h.IsPeriodColumn(*t) && (best == nil || t.Rank < best.Rank) {
			best = t
		}
	}
	return best
}

// Find returns the best title of a column with a role, or nil.
func (h *Header) Find(role names.Role) *Title {
	return h.Best(func(named names.Heading) bool { return named.Plays(role) })
}

// Named returns the best title of a column that holds a field, or nil.
func (h *Header) Named(name plan.Field) *Title {
	return h.Best(func(named names.Heading) bool { return named.Is(name) })
}

// IsPeriodColumn reports whether a title heads one of the periods of a wide table.
func (h *Header) IsPeriodColumn(t Title) bool { return h.Periods > 0 && t.IsPeriod }

// HoldsValues reports whether some heading names a field of values.
func (h *Header) HoldsValues() bool { return slices.ContainsFunc(h.Titles, Title.HoldsValues) }

// HasDates reports whether a wide table's periods have their year.
func (h *Header) HasDates() bool {
	return slices.ContainsFunc(h.Titles, func(t Title) bool { return h.IsPeriodColumn(t) && t.Stamp.HasYear() })
}

// HasRows reports whether anything follows the header.
func (h *Header) HasRows() bool { return h.Last+1 < h.Sheet.Len() }

// Missing returns the first column that the long form needs and lacks, or nil.
func (h *Header) Missing() *names.Field {
	if lacking := h.Lacking(); len(lacking) > 0 {
		return lacking[0]
	}
	return nil
}

// Lacking returns all the columns that the long form needs and lacks.
func (h *Header) Lacking() (lacking []*names.Field) {
	if h.Periods > 0 || slices.ContainsFunc(h.Titles, func(t Title) bool { return t.Scenario.Name != "" }) || h.Find(names.Measure) != nil && h.Find(names.Amount) != nil {
		return nil
	}
	for _, f := range h.Schema.Required {
		if h.Named(plan.Field(f.Name)) == nil && (f.Instead == "" || h.Named(plan.Field(f.Instead)) == nil) {
			lacking = append(lacking, f)
		}
	}
	if h.Schema.Form == names.Log && h.Find(names.Period) == nil && h.Find(names.Year) == nil {
		lacking = append(lacking, h.Schema.Columns.Playing(names.Period))
	}
	return lacking
}

// TopRows returns the first rows below the header.
func (h *Header) TopRows() []cells.Row {
	if h.top == nil || h.topAfter != h.Last {
		h.top, h.topAfter = nil, h.Last
		for at := h.Last + 1; at < min(h.Sheet.Len(), h.Last+1+sampleRows); at++ {
			h.top = append(h.top, h.Sheet.Row(at, nil))
		}
	}
	return h.top
}

// Sample returns the cells near the top of a column that are not blank.
func (h *Header) Sample(col int) (sample []cells.Cell) {
	for _, row := range h.TopRows() {
		if c := row.At(col); c.Kind != cells.Blank && !c.Across {
			sample = append(sample, c)
		}
	}
	return sample
}

// IsEmpty reports whether a column has nothing near the top.
func (h *Header) IsEmpty(col int) bool {
	return !slices.ContainsFunc(h.TopRows(), func(row cells.Row) bool { return row.At(col).Kind != cells.Blank })
}

// IsAllEmpty reports whether a column has nothing below the header.
func (h *Header) IsAllEmpty(col int) bool {
	var row cells.Row
	for at := h.Last + 1; at < h.Sheet.Len(); at++ {
		if row = h.Sheet.Row(at, row.Cells); row.At(col).Kind != cells.Blank {
			return false
		}
	}
	return true
}

// Distinct counts the different pairs of a key and a column's value near the top of a table.
func (h *Header) Distinct(col int) int {
	key, pairs := NoColumn, map[[2]string]bool{}
	if t := h.Find(names.Key); t != nil {
		key = t.Cell.Col
	}
	var row cells.Row
	for at := h.Last + 1; at < min(h.Sheet.Len(), h.Last+1+patternRows); at++ {
		row = h.Sheet.Row(at, row.Cells)
		pairs[[2]string{row.At(key).String(), row.At(col).String()}] = true
	}
	return len(pairs)
}

// Layout says which column of a table plays which part. A column that is not there is NoColumn.
type Layout struct {
	Header
	Top    cells.Row     // the row that heads the columns
	Pivot  Level         // of the rows that hold the input, where keys and periods share a column; else 0
	Broken *plan.Finding // why the table cannot be read

	Wide                                    bool
	Key, Period, Year, Other, Measure, Case int
	Parts                                   []int   // the columns that tell apart the rows of one key and period
	Order                                   int     // the column that numbers the orders, if Inherited has any
	Inherited                               []int   // the columns that are filled only on the first line of an order
	Values                                  []Title // in order
	Beside                                  []Title // values that belong to the key, and to no period
}

// NewLayout returns the table under a header, without the blocks and totals that stand beside it. No column has its part yet.
func NewLayout(h Header, keys Keys, j *journal.Journal) Layout {
	h.Dropped = map[int]string{}
	l := Layout{Pivot: h.findPivot(keys), Top: h.Sheet.Row(h.Last, nil)}
	named := h.Titles[0]
	if key := h.Find(names.Key); key != nil {
		named = *key
	}
	for at := h.Last; at > 0 && l.Top.Index > named.Cell.Row; at-- {
		l.Top = h.Sheet.Row(at-1, nil)
	}
	h.joinBlocks()
	h.cutSideTable(j)
	h.dateByYearTotals()
	l.Header = h
	return l
}

// Fail marks the table as one that cannot be read, unless it is marked already.
func (l *Layout) Fail(c cells.Cell, problem plan.Message, fix string) {
	if l.Broken == nil {
		p := l.At(c).Problem(plan.Error, problem, fix)
		l.Broken = &p
	}
}

// Continues reports whether a row is a later line of the order that another starts: it has that order's number, or a key and no number.
func (l *Layout) Continues(first, row cells.Row) bool {
	own, number := row.At(l.Order), first.At(l.Order)
	return number.Kind != cells.Blank && (own.Kind == cells.Blank && row.At(l.Key).Kind != cells.Blank || SameValue(own, number))
}

// PartOf returns what a row has in the columns of Parts, as one text.
func (l *Layout) PartOf(row cells.Row) (part string) {
	for _, col := range l.Parts {
		if text := words.Tidy(row.At(col).String()); text != "" || part != "" {
			part += text + "|"
		}
	}
	return strings.ToLower(part)
}

// IsLeftOfValues reports whether a cell stands before the first column that is known to hold numbers.
func (h *Header) IsLeftOfValues(c cells.Cell) bool {
	i := slices.IndexFunc(h.Titles, func(t Title) bool {
		return h.IsPeriodColumn(t) || t.Scenario.Name != "" || t.HoldsValues() && t.Field.Kind != templates.Text
	})
	return i < 0 || c.Col < h.Titles[i].Cell.Col
}

// OnFirstLines returns those of some columns that are blank on every later line of the orders that Order numbers.
// Unless its heading speaks of orders, one of them must also be filled on every first line.
func (l *Layout) OnFirstLines(columns []int, isNamed bool) []int {
	const rows, fewest = 2_000, 2
	always, later := slices.Clone(columns), 0
	columns = slices.Clone(columns)
	var first cells.Row
	for at := l.Last + 1; at < min(l.Sheet.Len(), l.Last+1+rows) && len(columns) > 0; at++ {
		row := l.Sheet.Row(at, nil)
		isFilled := func(col int) bool { return row.At(col).Kind != cells.Blank }
		if l.Continues(first, row) {
			columns, later = slices.DeleteFunc(columns, isFilled), later+1
		} else if first = row; isFilled(l.Order) {
			always = slices.DeleteFunc(always, func(col int) bool { return !isFilled(col) })
		}
	}
	isProved := later >= fewest && slices.ContainsFunc(always, func(col int) bool { return slices.Contains(columns, col) })
	if later == 0 || !isNamed && !isProved {
		return nil
	}
	return columns
}
