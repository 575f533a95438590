// Package index goes through the rows of each table once, and notes the item, the site and the period of each.
// It parses no values, so a large catalogue needs little memory. It also sets the sheets beside each other and beside the Plan date.
package index

import (
	"cmp"
	"context"
	"slices"
	"time"

	"stockdrop/solver/plan"
	"stockdrop/workbook/internal/period"
	"stockdrop/workbook/internal/read/codes"
	"stockdrop/workbook/internal/read/journal"
	"stockdrop/workbook/internal/read/meaning"
	"stockdrop/workbook/internal/read/names"
	"stockdrop/workbook/internal/read/rows"
)

// The limits on one workbook.
const (
	MaxItems   = 250_000
	MaxPeriods = 10_000      // that one sheet of demand spans
	maxVisits  = 100_000_000 // cells of one sheet, blank or not, each counted for every item that it applies to
)

var (
	errTooManyItems = plan.Finding{Severity: plan.Error, Code: "too-large", Problem: "This workbook is too large: it passes the limit of 250,000 items.", Fix: "Split the items over several workbooks."}
	errTooManyCells = plan.Finding{
		Severity: plan.Error, Code: "too-large", Problem: "This workbook is too large: a table passes the limit of 100 million cells, where a row with a blank Item counts once for each item.",
		Fix: "Name the item on each row, and delete the rows and periods that the plan does not need.",
	}
)

// Input is all that a workbook and its standing one give. Once made, it is safe for concurrent use.
type Input struct {
	Tables   [names.Kinds]*Table   // nil for a sheet that is not there
	Standing [names.Kinds]*Table   // the lists of the standing workbook, which give way to those in Tables
	Overlays [names.Kinds][]*Table // further lists, such as the stock beside the products. Each gives way to those after it, and all to Tables
	Settings Fields
	Texts    Texts
	PlanDate time.Time // zero if there is none
	Today    time.Time // may be zero
	Receipts []Receipt

	Items, Suppliers, Groups codes.Catalogue
	Planned                  []Planned
	Unsold                   map[int]bool          // the items that had no demand if the history has no row for them
	Fresh                    map[*names.Field]bool // the stock figures that the workbook has a column for, so that no standing one fills its blanks
	Misspelt                 map[int]string        // by item, advice on the other code under which its demand seems to stand
}

// Builder makes an Input. Sheets must be added in the order of their kinds.
type Builder struct {
	*Input
	Journal    *journal.Journal
	PerYear    float64 // from the settings; 0 if they do not say
	OrderEvery float64 // likewise, in days

	open        []*indexer // the tables that await Close
	rounded     map[rounding]*plan.Finding
	lengthDoubt period.Doubt // see guessLength
	lengthAt    journal.Place
	order       period.Order // of day and month, once a sheet has proved it
}

// NewBuilder returns a Builder of an empty Input.
func NewBuilder(j *journal.Journal, today time.Time) *Builder {
	b := &Builder{Input: &Input{Settings: NewFields(), Fresh: map[*names.Field]bool{}, Unsold: map[int]bool{}, Misspelt: map[int]string{}}, Journal: j}
	b.rounded = map[rounding]*plan.Finding{}
	if !today.IsZero() {
		b.Today = time.Date(today.Year(), today.Month(), today.Day(), 0, 0, 0, 0, time.UTC)
	}
	return b
}

// Keys returns the catalogue that the rows of a kind of sheet are for.
func (in *Input) Keys(kind names.Kind) *codes.Catalogue {
	switch kind {
	case names.Suppliers:
		return &in.Suppliers
	case names.Groups:
		return &in.Groups
	}
	return &in.Items
}

// Demand returns the tables of demand, in order of precedence.
func (in *Input) Demand() []*Table {
	return slices.DeleteFunc(slices.Clone(in.Tables[names.Scenarios:names.History+1]), func(t *Table) bool { return t == nil })
}

// AsOf returns the Plan date, or else today. It may be zero.
func (in *Input) AsOf() time.Time { return cmp.Or(in.PlanDate, in.Today) }

// ListsOf returns the lists of a kind, the least specific first. Those of items include the sheets of demand, which may have
// fields beside it. Some may be nil.
func (in *Input) ListsOf(kind names.Kind) []*Table {
	lists := append([]*Table{in.Standing[kind]}, in.Overlays[kind]...)
	if kind == names.Items {
		lists = append(lists, in.Tables[names.History], in.Tables[names.Forecast])
	}
	return append(lists, in.Tables[kind])
}

// lists returns the tables that give fields for whole items, the least specific first.
func (in *Input) lists() []*Table {
	return slices.DeleteFunc(slices.Concat(in.ListsOf(names.Groups), in.ListsOf(names.Suppliers), in.ListsOf(names.Items)), func(t *Table) bool { return t == nil })
}

// priceLists returns the tables that give items their terms by supplier and date.
func (in *Input) priceLists() []*Table {
	return slices.DeleteFunc([]*Table{in.Tables[names.SupplierItems], in.Tables[names.PriceBreaks]}, func(t *Table) bool { return t == nil })
}

// ByItem reports whether some items have a value of their own for a field.
func (in *Input) ByItem(name plan.Field) bool {
	return in.Tables[names.ByPeriod].Gives(name) || in.Tables[names.SupplierItems].Gives(name) || slices.ContainsFunc(in.lists(), func(t *Table) bool { return t.Gives(name) })
}

// Role is the part that a table has in a job.
type Role uint8

// The roles.
const (
	Own      Role = iota
	Second        // a second list of the items in one workbook, which adds none
	Standing      // of the standing workbook; it adds no items either
)

// AddsUp reports whether several tables of a kind can be read together.
func AddsUp(kind names.Kind) bool {
	form := names.Of(kind).Form
	return form == names.Log || form == names.List && kind != names.Settings || kind.IsOrders()
}

// Add goes through the rows of a table. Those of one kind are added in turn, the one that overrules the others first,
// and then Drafts and Close are called. An error is that of ctx, or a plan.Finding that refuses the workbook.
func (b *Builder) Add(ctx context.Context, decided *meaning.Table, role Role) error {
	x := b.newIndexer(newTable(decided, role))
	b.open = append(b.open, x)
	b.register(b.open)
	switch {
	case x.Broken != nil && x.Schema.Form != names.List:
		return nil
	case x.Sheet.Len()*len(x.Columns) > maxVisits:
		return errTooManyCells
	}
	x.rows = make([]ownedRow, 0, x.Sheet.Len())
	if err := rows.Walk(ctx, &x.Layout, x.keys, b.Journal, x.take); err != nil {
		return err
	}
	if x.keys.Len() > MaxItems {
		return errTooManyItems
	}
	x.settleMarks()
	x.reportStrangers()
	x.settleSign()
	x.fillDown()
	for _, stamp := range x.Stamps {
		b.order = cmp.Or(b.order, stamp.Proves())
	}
	x.settleReceipts()
	if x.Schema.Form == names.List {
		x.sortRows()
		x.noteNumbers()
	}
	if x.Schema.Kind == names.Items && role != Standing && x.keys.Len() > 0 {
		x.keys.Close()
	}
	return nil
}

// register puts the tables of one kind in their places.
func (b *Builder) register(tables []*indexer) {
	first, kind := tables[0].Table, tables[0].Schema.Kind
	switch {
	case first.Schema.Form != names.List:
		b.Tables[kind] = first
	case first.role == Standing:
		b.Standing[kind] = first
	default:
		b.Tables[kind], b.Overlays[kind] = first, nil
		for _, x := range slices.Backward(tables[1:]) {
			b.Overlays[kind] = append(b.Overlays[kind], x.Table)
		}
	}
}
