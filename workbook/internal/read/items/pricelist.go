package items

import (
	"cmp"
	"slices"
	"strconv"

	"stockdrop/solver/plan"
	"stockdrop/workbook/internal/cells"
	"stockdrop/workbook/internal/prose"
	"stockdrop/workbook/internal/read/codes"
	"stockdrop/workbook/internal/read/names"
	"stockdrop/workbook/internal/read/words"
)

const (
	fromQuantity plan.Field = "From quantity"
	preferred    plan.Field = "Preferred"
	supplierCode plan.Field = "Supplier's code"
)

// listed is a row of Supplier items or of Price breaks.
type listed struct {
	facts    []fact
	supplier string  // see supplierKey; empty if it names none
	from     float64 // as it is written
	since    plan.Date
	isValid  bool // on the Plan date
	hasSite  bool
}

// only returns the facts of one field.
func only(facts []fact, name plan.Field) (found []fact) {
	for _, f := range facts {
		if f.Is(name) {
			found = append(found, f)
		}
	}
	return found
}

func (l listed) isBreak() bool {
	return l.from > 1 || l.facts[0].Column.Table.Schema.Kind == names.PriceBreaks
}

// outranks orders the rows for one quantity: that for the item's site holds, and then the one that became valid last.
func (l listed) outranks(other listed) int {
	rank := func(l listed) (n int) {
		if l.isValid {
			n += 2
		}
		if l.hasSite {
			n++
		}
		return n
	}
	return cmp.Or(cmp.Compare(rank(l), rank(other)), cmp.Compare(l.since, other.since))
}

// supplierKey returns the form in which the spellings of a supplier, and its number, are equal.
func (s *Source) supplierKey(c cells.Cell) string {
	if id, ok := s.Suppliers.Find(c); ok {
		return "#" + strconv.Itoa(id)
	}
	return codes.Loose(c)
}

// readList returns the item's rows on one of the two sheets.
func (b *builder) readList(kind names.Kind) (rows []listed) {
	facts, _ := b.load(kind)
	for line := range lines(slices.Clone(facts)) {
		t := line[0].Column.Table
		row := listed{facts: line, isValid: true, hasSite: t.CellAt(line[0].Position, t.Site).Kind != cells.Blank}
		for _, f := range line {
			switch {
			case f.Is(plan.FieldSupplier):
				row.supplier = b.supplierKey(f.Cell)
			case f.Is(fromQuantity):
				row.from = f.Number()
			case f.Is(plan.FieldDiscontinued):
				choice, _ := b.ChoiceOf(f)
				row.isValid = row.isValid && choice != "yes"
			case f.Is(names.ValidFrom):
				row.since, _ = b.DayOf(f)
				row.isValid = row.isValid && (row.since == 0 || row.since <= b.priceDay(f))
			case f.Is(names.ValidTo):
				last, _ := b.DayOf(f)
				row.isValid = row.isValid && (last == 0 || last >= b.priceDay(f))
			}
		}
		rows = append(rows, row)
	}
	return rows
}

// priceDay returns the day on which a price must be valid: the Plan date, or else today.
func (b *builder) priceDay(f fact) plan.Date {
	const fix = "Give the day of the stock figures as Plan date on the Settings sheet."
	switch at := f.Column.Table.At(f.Column.Cell); {
	case !b.PlanDate.IsZero():
		return plan.DateOf(b.PlanDate)
	case b.Today.IsZero():
		b.Fail(at, plan.Say("price-needs-date", "Some prices have dates, but there is no %s to choose among them by.", plan.FieldPlanDate), fix)
	default:
		b.Warn(at, plan.Say("prices-of-today", "There is no %s, so the prices are those that are valid today, %s.", plan.FieldPlanDate, prose.Day(b.Today)), fix)
	}
	return plan.DateOf(b.Today)
}

// listedTerms returns what the supplier's rows of Supplier items say of the item as a whole, the least specific first.
// A row that is not valid, or is for large orders, gives no price here, but may fill other blanks.
func (b *builder) listedTerms() (layers [][]fact) {
	rows := slices.DeleteFunc(slices.Clone(b.supply.rows), func(l listed) bool { return l.facts[0].Column.Table.Schema.Kind == names.PriceBreaks })
	order := func(a, b listed) int {
		if a.isValid != b.isValid {
			return a.outranks(b)
		}
		return cmp.Or(cmp.Compare(max(1, b.from), max(1, a.from)), a.outranks(b))
	}
	slices.SortStableFunc(rows, order)
	for i, row := range rows {
		facts := slices.DeleteFunc(slices.Clone(row.facts), func(f fact) bool {
			return f.Is(plan.FieldSupplier) || f.Is(plan.FieldDiscontinued) || f.Is(plan.FieldUnitCost) && (!row.isValid || row.isBreak())
		})
		if i > 0 && row.isValid && order(rows[i-1], row) == 0 { // they must agree
			layers[len(layers)-1] = append(layers[len(layers)-1], facts...)
		} else {
			layers = append(layers, facts)
		}
	}
	return layers
}

// breaks returns the supplier's rows that give a price from some quantity on the Plan date.
func (b *builder) breaks() []listed {
	rows := b.supply.rows
	return slices.DeleteFunc(slices.Clone(rows), func(l listed) bool {
		isOutranked := slices.ContainsFunc(rows, func(other listed) bool { return other.isBreak() && other.from == l.from && other.outranks(l) > 0 })
		return !l.isValid || !l.isBreak() || isOutranked
	})
}

// readPriceBreaks reads the chosen supplier's. If Supplier items has no price below its least quantity, and nothing else has, that is the least order.
func (b *builder) readPriceBreaks() {
	it, least := &b.entry.Item, plan.Maybe{}
	for _, row := range b.breaks() {
		isOwnSheet := row.facts[0].Column.Table.Schema.Kind == names.PriceBreaks
		from, cost := only(row.facts, fromQuantity), only(row.facts, plan.FieldUnitCost)
		if len(from) == 0 || len(cost) == 0 {
			if isOwnSheet {
				b.Fail(row.facts[0].Place(), plan.Say("price-break-incomplete", "This price break lacks its From quantity or its Unit cost."), "Fill in both, or delete the row.")
			}
			continue
		}
		b.record(plan.FieldPriceBreaks, 0, from[0].Place())
		price := plan.PriceBreak{From: b.numberIn(from, fromQuantity).Value, UnitCost: b.numberIn(cost, plan.FieldUnitCost).Value}
		it.PriceBreaks = append(it.PriceBreaks, price)
		if !isOwnSheet && (!least.Set || price.From < least.Value) {
			least = plan.Some(price.From)
		}
	}
	isLower := func(p plan.PriceBreak) bool { return p.From < least.Value }
	if it.UnitCost == nil && least.Value > it.MinimumOrder && !slices.ContainsFunc(it.PriceBreaks, isLower) {
		it.MinimumOrder = least.Value
		b.entry.note("Supplier items has no price for fewer than %s, so that is the least order.", words.Plain(least.Value))
	}
}
