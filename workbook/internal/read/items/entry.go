package items

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"stockdrop/solver/plan"
	"stockdrop/templates"
	"stockdrop/workbook/internal/input"
	"stockdrop/workbook/internal/read/clock"
	"stockdrop/workbook/internal/read/codes"
	"stockdrop/workbook/internal/read/index"
	"stockdrop/workbook/internal/read/journal"
	"stockdrop/workbook/internal/read/names"
)

// Entry is one item as the workbook gives it.
type Entry struct {
	Item        plan.Item
	Description string
	Problems    []plan.Finding
	Notes       []string // on how it was read, which ask for no fix

	source   *Source
	key      codes.Key
	clock    clock.Clock
	unit     string
	origins  []origin
	figures  []figure
	orders   []input.OpenOrder
	booked   []input.OpenOrder
	purchase input.Purchase
	past     []pastCell // by entry of History

	suppliers   []fact   // see supply
	others      []*Entry // by entry of the item's Offers
	hasLeadTime bool
}

// origin is where an input came from.
type origin struct {
	field  plan.Field
	period int // from 1; 0 for all periods
	place
}

// figure is a single value as it was used.
type figure struct {
	field  *names.Field
	number plan.Maybe
	day    plan.Date
	text   string
}

// pastCell is the largest quantity in a period of the history. Its row counts from 1, so that the zero value is none.
type pastCell struct{ row, col int32 }

func (e *Entry) note(format string, args ...any) {
	e.Notes = append(e.Notes, fmt.Sprintf(format, args...))
}

// Failed reports whether the item could not be read, so that it must not be solved.
func (e *Entry) Failed() bool { return journal.HasError(e.Problems) }

// Facts returns what the workbook says of the item beyond its plan.Item.
func (e *Entry) Facts() input.Facts {
	facts := input.Facts{OpenOrders: e.orders, CustomerOrders: e.booked, Purchase: e.purchase}
	if n := len(e.Item.History); n > 0 && n <= len(e.source.pastLabels()) {
		facts.PastLabels = e.source.pastLabels()[:n:n]
	}
	figures := slices.SortedStableFunc(slices.Values(e.figures), func(a, b figure) int { return a.field.ID - b.field.ID })
	for _, f := range slices.CompactFunc(figures, func(a, b figure) bool { return a.field == b.field }) {
		facts.Figures = append(facts.Figures, input.Figure{Field: plan.Field(f.field.Name), Unit: e.unitOf(f.field), Number: f.number, Day: f.day, Text: f.text})
	}
	return facts
}

func (e *Entry) unitOf(f *names.Field) string {
	switch name := index.PeriodName(e.Item.PeriodsPerYear); {
	case f.Time == templates.Duration:
		return name + "s"
	case f.Kind == templates.Quantity:
		return cmp.Or(e.unit, f.Unit)
	case strings.HasSuffix(f.Unit, "period"):
		return strings.TrimSuffix(f.Unit, "period") + name
	}
	return f.Unit
}

// Labels returns the names of the first n periods of the demand, or nil when they are just 1, 2, 3.
// After a history they continue from its last period.
func (e *Entry) Labels(n int) []string {
	c := e.clock
	if c.Timeline == nil && c.Days == nil || c.Timeline != nil && c.Calendar.IsCounted() && c.Calendar.PerYear() == 0 && c.Start == 1 {
		return nil
	}
	labels := make([]string, n)
	for t := range labels {
		labels[t] = c.Name(t)
	}
	return labels
}

// Locate returns the cell that a finding about the item points to: the input at fault, else the empty cell
// where it belongs, else the item's name.
func (e *Entry) Locate(f plan.Finding) (sheet, cell string) {
	if i := len(e.past) - f.Past; f.Past > 0 && i >= 0 && e.past[i].row > 0 {
		return place{Sheet: e.source.Tables[names.History].Sheet, Row: int(e.past[i].row - 1), Col: int(e.past[i].col)}.Name()
	}
	if f.Field == plan.FieldDemandLevel || f.Field == plan.FieldDemandSpread || f.Field == "" && f.Past > 0 {
		f.Field = plan.FieldDemand
	}
	var instead plan.Field
	if definition := names.Setting(f.Field); definition != nil {
		instead = plan.Field(definition.Instead)
	}
	for _, fits := range []func(origin) bool{
		func(o origin) bool { return o.field == f.Field && o.period == f.Period },
		func(o origin) bool { return o.field == f.Field && o.period == 0 },
		func(o origin) bool { return o.field == f.Field },
		func(o origin) bool { return o.field == instead },
	} {
		if i := slices.IndexFunc(e.origins, fits); i >= 0 {
			return e.origins[i].Name()
		}
	}
	if shared := e.source.Settings.Of(f.Field); len(shared) > 0 && shared[0].Field.Shared {
		return shared[0].Place().Name()
	}
	at := e.key.At
	if list := e.source.Tables[names.Items]; len(list.RowsOf(e.key.ID)) > 0 && list.Sheet == at.Sheet {
		if c := cmp.Or(list.ColumnOf(f.Field), list.ColumnOf(instead)); c != nil {
			at.Col = c.Cell.Col
		}
	}
	return at.Name()
}
