package items

import (
	"slices"

	"stockdrop/solver/plan"
	"stockdrop/workbook/internal/read/names"
	"stockdrop/workbook/internal/read/pricelist"
	"stockdrop/workbook/internal/read/words"
)

// mostSuppliers of one item are compared. Each takes a solve.
const mostSuppliers = 12

// supply is who sells an item, and from which of them a builder reads it.
type supply struct {
	suppliers []fact // each names one. The first is the item's own, unless the solver finds a cheaper
	isSettled bool   // it must not look for one
	rank      int    // of the one in hand

	offered []pricelist.Row // the rows of Supplier items, of them all
	rows    []pricelist.Row // those of the one in hand, with its Price breaks
	isNamed bool            // it is the one that Items or Settings names
	isOther bool            // Items names another
}

// supplierTerms are the fields in which a row of Items speaks of the supplier that it names, and of no other.
var supplierTerms = []plan.Field{
	plan.FieldUnitCost, plan.FieldLeadTime, plan.FieldLeadTimeStdDev, plan.FieldMinimumOrder, plan.FieldMaximumOrder,
	plan.FieldOrderDays, plan.FieldClosedFrom, plan.FieldClosedUntil, purchaseUnit, unitsPerPurchase,
}

// offerTerms are all the fields that a plan.Offer carries.
var offerTerms = append([]plan.Field{
	plan.FieldSupplier, plan.FieldOrderCost, plan.FieldPackSize, plan.FieldShelfLife, plan.FieldWeight, plan.FieldVolume, plan.FieldOrderEvery,
}, supplierTerms...)

// findSuppliers lists the item's suppliers, and takes the rows of the one in hand. The fields must be those of Items and Settings.
func (b *builder) findSuppliers() {
	s, named := &b.supply, b.given(plan.FieldSupplier)
	named = named[:min(1, len(named))]
	r := pricelist.Reader{Input: b.Input, Reader: &b.Reader}
	rowsOf := func(kind names.Kind) []pricelist.Row {
		facts, _ := b.load(kind)
		return r.Rows(facts)
	}
	offered, breaks := rowsOf(names.SupplierItems), rowsOf(names.PriceBreaks)
	if len(offered) == 0 && len(named) == 0 {
		s.suppliers, s.isSettled = r.Suppliers(breaks, nil)
	} else {
		s.suppliers, s.isSettled = r.Suppliers(offered, named)
	}
	s.offered = offered
	key := ""
	if len(s.suppliers) > 0 {
		key = pricelist.Key(b.Input, s.suppliers[s.rank].Cell)
	}
	s.isNamed = len(named) > 0 && pricelist.Key(b.Input, named[0].Cell) == key
	s.isOther = len(named) > 0 && named[0].Own && !s.isNamed
	s.rows = slices.DeleteFunc(slices.Concat(offered, breaks), func(l pricelist.Row) bool { return l.Supplier != key && (l.Supplier != "" || s.isOther) })
	if len(s.rows) > 0 && !slices.ContainsFunc(s.rows, func(l pricelist.Row) bool { return l.IsValid }) && len(offered) > 0 {
		b.Warn(s.rows[0].Facts[0].Place(), plan.Say("prices-lapsed", "None of this supplier's rows for the item is valid on the %s, so their prices were not used.", plan.FieldPlanDate),
			"Add a row with today's price, or correct Valid from and Valid to.")
	}
}

// addOffers reads the item anew for each of its other suppliers, and gives it their terms.
// One that lacks a price or a lead time that another has would win by that alone, so it is left out.
func (s *Source) addOffers(i int, first *Entry) *Entry {
	all := []*Entry{first}
	for rank := 1; rank < min(len(first.suppliers), mostSuppliers); rank++ {
		all = append(all, s.build(i, rank))
	}
	var warnings []plan.Finding
	leaveOut := func(e *Entry, because string) {
		at := e.suppliers[slices.Index(all, e)].Place()
		problem := plan.Say("supplier-left-out", "%s was not considered for this item, because %s", words.Quote(e.Item.Supplier), because)
		warnings = append(warnings, at.Problem(plan.Warning, problem, "Complete or correct its terms, or delete its rows."))
	}
	anyHas := func(has func(*Entry) bool) bool { return slices.ContainsFunc(all, has) }
	var kept []*Entry
	for _, e := range all {
		switch isOpen := !first.Item.Preferred; {
		case e == first && !isOpen:
			kept = append(kept, e)
		case e.Failed():
			fault := e.Problems[slices.IndexFunc(e.Problems, func(p plan.Finding) bool { return p.Severity == plan.Error })]
			leaveOut(e, "of "+fault.Sheet+" "+fault.Cell+": "+fault.Problem)
		case !e.hasLeadTime && anyHas(func(e *Entry) bool { return e.hasLeadTime }):
			if isOpen {
				leaveOut(e, "it has no Lead time.")
			}
		case isOpen && !e.hasPrice() && anyHas((*Entry).hasPrice):
			leaveOut(e, "it has no Unit cost.")
		default:
			kept = append(kept, e)
		}
	}
	if len(kept) == 0 || kept[0].Failed() {
		return first
	}
	e := kept[0]
	if len(first.suppliers) > mostSuppliers {
		warnings = append(warnings, first.suppliers[mostSuppliers].Place().Problem(plan.Warning,
			plan.Say("too-many-suppliers", "Only the first %d suppliers of this item were considered.", mostSuppliers), "Delete the rows of those that you do not buy from."))
	}
	for _, other := range kept[1:] {
		e.Item.Offers, e.others = append(e.Item.Offers, other.Item.Offer()), append(e.others, other)
		if field := e.differsFrom(other); field != "" && !e.Item.Preferred {
			problem := plan.Say("suppliers-differ", "%s differs by supplier, but is no term of buying. The plan takes it as for %s, whichever is chosen.", field, words.Quote(e.Item.Supplier))
			warnings = append(warnings, e.suppliers[0].Place().Problem(plan.Warning, problem, "Give it on Items, or mark one supplier as Preferred."))
		}
	}
	for _, w := range warnings {
		w.Item = e.Item.Name
		for _, each := range kept {
			each.Problems = append(each.Problems, w)
		}
	}
	return e
}

func (e *Entry) hasPrice() bool { return len(e.Item.UnitCost)+len(e.Item.PriceBreaks) > 0 }

// differsFrom returns a field that no offer carries, and in which two readings of an item differ, or "".
func (e *Entry) differsFrom(other *Entry) plan.Field {
	for _, f := range slices.Concat(e.figures, other.figures) {
		name := plan.Field(f.field.Name)
		if !slices.Contains(offerTerms, name) && (!slices.Contains(e.figures, f) || !slices.Contains(other.figures, f)) {
			return name
		}
	}
	return ""
}

// From returns the entry as it is read for the supplier of one of its item's Offers. For any other name it returns the entry itself.
func (e *Entry) From(supplier string) *Entry {
	i := slices.IndexFunc(e.others, func(other *Entry) bool { return other.Item.Supplier == supplier })
	if i < 0 {
		return e
	}
	chosen := *e.others[i]
	chosen.Item = e.Item.From(supplier)
	return &chosen
}
