package pricelist

import (
	"slices"

	"stockdrop/solver/plan"
	"stockdrop/workbook/internal/read/index"
	"stockdrop/workbook/internal/read/words"
)

// Suppliers returns a fact for each supplier of some rows. First comes the one that is marked Preferred, or else the one that is named,
// and it reports whether there is such a one. Where several are marked, they alone count.
func (r Reader) Suppliers(rows []Row, named []index.Fact) (all []index.Fact, isSettled bool) {
	var marked, valid, lapsed []index.Fact
	add := func(list *[]index.Fact, f index.Fact) {
		if !slices.ContainsFunc(*list, func(other index.Fact) bool { return Key(r.Input, other.Cell) == Key(r.Input, f.Cell) }) {
			*list = append(*list, f)
		}
	}
	for _, row := range rows {
		if row.Supplier == "" {
			continue
		}
		name, isPreferred := index.Only(row.Facts, plan.FieldSupplier)[0], r.isPreferred(rows, row.Supplier)
		switch {
		case !slices.ContainsFunc(rows, func(l Row) bool { return l.Supplier == row.Supplier && l.IsValid }):
			add(&lapsed, name)
			if isPreferred {
				r.Warn(name.Place(), plan.Say("preferred-lapsed", "%s is Preferred, but has no row for the item that is valid on the %s.", words.Quote(name.Cell.String()), plan.FieldPlanDate),
					"Add a row with today's price, or correct Valid from and Valid to.")
			}
		case isPreferred:
			add(&marked, name)
		default:
			add(&valid, name)
		}
	}
	all = marked
	if len(marked) > 1 {
		return all, false
	}
	if len(named) > 0 && (named[0].Own || len(valid)+len(marked) == 0) { // the one on Settings is only for items that have no other
		add(&all, named[0])
	}
	isSettled = len(all) > 0
	for _, name := range valid {
		add(&all, name)
	}
	if len(all) == 0 {
		all = lapsed[:min(1, len(lapsed))]
	}
	return all, isSettled
}

// isPreferred reports what the best of a supplier's rows that has a Preferred says.
func (r Reader) isPreferred(rows []Row, supplier string) bool {
	marked := slices.DeleteFunc(slices.Clone(rows), func(l Row) bool { return l.Supplier != supplier || index.Only(l.Facts, preferred) == nil })
	if len(marked) == 0 {
		return false
	}
	best := slices.MaxFunc(marked, Row.outranks)
	return slices.ContainsFunc(marked, func(l Row) bool {
		choice, _ := r.ChoiceOf(index.Only(l.Facts, preferred)[0])
		return choice == "yes" && l.outranks(best) == 0
	})
}
