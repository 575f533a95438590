package meaning

import (
	"slices"

	"stockdrop/workbook/internal/read/names"
	"stockdrop/workbook/internal/read/shape"
	"stockdrop/workbook/internal/read/sieve"
	"stockdrop/workbook/internal/read/words"
)

// findOrders finds the columns that an export fills only on the first line of each order, such as its status or its date.
// The order's number is in the first column that leaves some of them blank on every later line, and on no first one.
func (d *decider) findOrders() {
	const mostColumns = 12
	if d.Wide || d.Key == shape.NoColumn || d.Schema.Form != names.Log && !d.Schema.Kind.IsOrders() {
		return
	}
	shared := append([]int{d.Period, d.Year, d.Site}, d.Parts...)
	for _, t := range d.Titles {
		if d.uses[t.Cell.Col].as == asKind {
			shared = append(shared, t.Cell.Col)
		}
	}
	shared = slices.DeleteFunc(shared, func(col int) bool {
		return col == shape.NoColumn || d.Profile(col).Filled == len(d.Profile(col).Cells)
	})
	for _, t := range d.Titles[:min(len(d.Titles), mostColumns)] {
		col := t.Cell.Col
		if len(shared) == 0 || col == d.Key || col == d.Period || t.HoldsValues() || slices.Contains(shared, col) {
			continue
		}
		d.Order = col
		d.Inherited = d.OnFirstLines(shared, col == d.Reference || d.IsKnownExport && col == d.Titles[0].Cell.Col || documentWords.In(t.Cell.Text))
		if len(d.Inherited) > 0 {
			d.Parts = slices.DeleteFunc(d.Parts, func(part int) bool { return slices.Contains(d.Inherited, part) }) // a blank there is no subtotal
			if len(d.Parts) == 0 {
				d.Parts = nil
			}
			d.use(col, string(names.OrderNumber), "What stands only on the first line of an order holds for all its lines.")
			return
		}
	}
}

var (
	fromWords  = words.List("from")
	toWords    = words.List("to")
	routeWords = words.List("from", "to", "place", "bin", "label")
)

// findRoute finds the From and To columns of a ledger, if some of their values name customers or production.
// If none does, the To column is asked about like any other that sorts the rows.
func (d *decider) findRoute() {
	if d.Schema.Kind != names.History || d.Wide {
		return
	}
	find := func(set words.Set) int {
		for _, t := range d.Titles {
			list := words.All(t.Cell.Text)
			isEnd := set.Among(list) && !slices.ContainsFunc(list, func(word string) bool { return !routeWords.Has(word) })
			if p := d.Profile(t.Cell.Col); isEnd && d.isFree(t.Cell.Col) && !t.Told && p.Dates == 0 {
				return t.Cell.Col
			}
		}
		return shape.NoColumn
	}
	r := sieve.NewRoute(find(fromWords), find(toWords))
	if r.From == shape.NoColumn || r.To == shape.NoColumn {
		return
	}
	const why = "From and To say which way the goods went."
	d.use(r.From, "where goods come from", why)
	if !slices.ContainsFunc(d.Profile(r.To).Cells, r.UsesUp) {
		d.destination = d.headingAt(r.To)
		d.use(r.To, asKind, why)
		return
	}
	d.sieve.Route = r
	d.use(r.To, "where goods go", why)
}
