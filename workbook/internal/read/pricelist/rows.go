// Package pricelist reads the sheets Supplier items and Price breaks: who sells an item, which rows hold on the Plan date,
// and what their currencies are worth.
package pricelist

import (
	"cmp"
	"slices"
	"strconv"

	"stockdrop/solver/plan"
	"stockdrop/workbook/internal/cells"
	"stockdrop/workbook/internal/prose"
	"stockdrop/workbook/internal/read/codes"
	"stockdrop/workbook/internal/read/index"
	"stockdrop/workbook/internal/read/names"
	"stockdrop/workbook/internal/read/value"
)

// The columns that have no name in package plan.
const (
	Currency     plan.Field = "Currency"
	ExchangeRate plan.Field = "Exchange rate"
	FromQuantity plan.Field = "From quantity"
	preferred    plan.Field = "Preferred"
)

// Row is a row of Supplier items or of Price breaks.
type Row struct {
	Facts    []index.Fact
	Supplier string  // see Key; empty if it names none
	from     float64 // as it is written
	since    plan.Date
	IsValid  bool // on the Plan date
	hasSite  bool
}

// IsOnPriceBreaks reports whether the row is of that sheet.
func (l Row) IsOnPriceBreaks() bool { return l.Facts[0].Column.Table.Schema.Kind == names.PriceBreaks }

func (l Row) isBreak() bool { return l.from > 1 || l.IsOnPriceBreaks() }

// outranks orders the rows for one quantity: that for the item's site holds, and then the one that became valid last.
func (l Row) outranks(other Row) int {
	rank := func(l Row) (n int) {
		if l.IsValid {
			n += 2
		}
		if l.hasSite {
			n++
		}
		return n
	}
	return cmp.Or(cmp.Compare(rank(l), rank(other)), cmp.Compare(l.since, other.since))
}

// Key returns the form in which the spellings of a supplier, and its number, are equal.
func Key(in *index.Input, c cells.Cell) string {
	if id, ok := in.Suppliers.Find(c); ok {
		return "#" + strconv.Itoa(id)
	}
	return codes.Loose(c)
}

// Reader reads the rows of one item, and keeps their faults with its others.
type Reader struct {
	*index.Input
	*value.Reader
}

// Rows returns those that some facts of one of the two sheets make up.
func (r Reader) Rows(facts []index.Fact) (rows []Row) {
	for line := range index.Lines(slices.Clone(facts)) {
		t := line[0].Column.Table
		row := Row{Facts: line, IsValid: true, hasSite: t.CellAt(line[0].Position, t.Site).Kind != cells.Blank}
		for _, f := range line {
			switch {
			case f.Is(plan.FieldSupplier):
				row.Supplier = Key(r.Input, f.Cell)
			case f.Is(FromQuantity):
				row.from = f.Number()
			case f.Is(plan.FieldDiscontinued):
				choice, _ := r.ChoiceOf(f)
				row.IsValid = row.IsValid && choice != "yes"
			case f.Is(names.ValidFrom):
				row.since, _ = r.DayOf(f)
				row.IsValid = row.IsValid && (row.since == 0 || row.since <= r.priceDay(f))
			case f.Is(names.ValidTo):
				last, _ := r.DayOf(f)
				row.IsValid = row.IsValid && (last == 0 || last >= r.priceDay(f))
			}
		}
		rows = append(rows, row)
	}
	return rows
}

// priceDay returns the day on which a price must be valid: the Plan date, or else today.
func (r Reader) priceDay(f index.Fact) plan.Date {
	const fix = "Give the day of the stock figures as Plan date on the Settings sheet."
	switch at := f.Column.Table.At(f.Column.Cell); {
	case !r.PlanDate.IsZero():
		return plan.DateOf(r.PlanDate)
	case r.Today.IsZero():
		r.Fail(at, plan.Say("price-needs-date", "Some prices have dates, but there is no %s to choose among them by.", plan.FieldPlanDate), fix)
	default:
		r.Warn(at, plan.Say("prices-of-today", "There is no %s, so the prices are those that are valid today, %s.", plan.FieldPlanDate, prose.Day(r.Today)), fix)
	}
	return plan.DateOf(r.Today)
}

// Terms returns what one supplier's rows of Supplier items say of the item as a whole, the least specific first.
// A row that is not valid, or is for large orders, gives no price here, but may fill other blanks.
func Terms(all []Row) (layers [][]index.Fact) {
	rows := slices.DeleteFunc(slices.Clone(all), Row.IsOnPriceBreaks)
	order := func(a, b Row) int {
		if a.IsValid != b.IsValid {
			return a.outranks(b)
		}
		return cmp.Or(cmp.Compare(max(1, b.from), max(1, a.from)), a.outranks(b))
	}
	slices.SortStableFunc(rows, order)
	for i, row := range rows {
		facts := slices.DeleteFunc(slices.Clone(row.Facts), func(f index.Fact) bool {
			return f.Is(plan.FieldSupplier) || f.Is(plan.FieldDiscontinued) || f.Is(plan.FieldUnitCost) && (!row.IsValid || row.isBreak())
		})
		if i > 0 && row.IsValid && order(rows[i-1], row) == 0 { // they must agree
			layers[len(layers)-1] = append(layers[len(layers)-1], facts...)
		} else {
			layers = append(layers, facts)
		}
	}
	return layers
}

// Breaks returns those of one supplier's rows that give a price from some quantity on the Plan date.
func Breaks(rows []Row) []Row {
	return slices.DeleteFunc(slices.Clone(rows), func(l Row) bool {
		isOutranked := slices.ContainsFunc(rows, func(other Row) bool { return other.isBreak() && other.from == l.from && other.outranks(l) > 0 })
		return !l.IsValid || !l.isBreak() || isOutranked
	})
}
