package items

import (
	"slices"
	"strings"

	"stockdrop/solver/plan"
	"stockdrop/workbook/internal/cells"
	"stockdrop/workbook/internal/read/index"
	"stockdrop/workbook/internal/read/names"
	"stockdrop/workbook/internal/read/pricelist"
	"stockdrop/workbook/internal/read/value"
	"stockdrop/workbook/internal/read/words"
)

// orderValues are the terms that a supplier states in its own currency, as it does its prices.
var orderValues = []plan.Field{plan.FieldMinimumOrderValue, plan.FieldFreeFreightFrom}

// rateOf returns the Exchange rate of a supplier on the Suppliers sheet. It is 0 if that is missing, for which only the supplier's own items fail.
func (s *Source) rateOf(supplier int) float64 {
	_, worth, _ := s.currencies.Rate(new(value.Reader), s.sharedFacts(names.Suppliers, supplier, pricelist.Currency), s.sharedFacts(names.Suppliers, supplier, pricelist.ExchangeRate))
	return worth
}

var bookValues = words.List("book value")

// isQuoted reports whether a Unit cost is a price of the item's supplier, and not a figure of the planner's own books.
func (b *builder) isQuoted(f fact) bool {
	switch t := f.Column.Table; t.Schema.Kind {
	case names.SupplierItems, names.PriceBreaks, names.Suppliers:
		return true
	case names.Settings, names.Groups:
		return false
	case names.ByPeriod:
		return b.supply.isNamed && f.Own || !f.Own && f.Closeness() > 1
	default:
		return b.supply.isNamed && !bookValues.In(f.Column.Cell.Text) && (t.Schema.Form != names.Log || t.Wide)
	}
}

var currencyWords = words.List("currency")

// currencyBeside returns the Currency and the Exchange rate in the row of a price. Outside a price list, such a column
// only matters where it could contradict the supplier's.
func (b *builder) currencyBeside(f fact, supplierHasOne bool) (name, rate []fact) {
	t := f.Column.Table
	for _, row := range b.supply.rows {
		if row.Facts[0].Column.Table == t && row.Facts[0].Position == f.Position {
			return index.Only(row.Facts, pricelist.Currency), index.Only(row.Facts, pricelist.ExchangeRate)
		}
	}
	for _, title := range t.Titles {
		if supplierHasOne && !title.Told && currencyWords[words.Key(title.Cell.Text)] {
			f.Cell = t.CellAt(f.Position, title.Cell.Col)
			if f.Cell.Kind == cells.Text {
				return []fact{f}, nil
			}
		}
	}
	return nil, nil
}

// costOf returns a Unit cost in the planner's own currency.
func (b *builder) costOf(f fact) (float64, bool) {
	cost, ok := b.Reader.NumberOf(f)
	if !ok || !b.isQuoted(f) {
		return cost, ok
	}
	name, rate := index.Only(b.supplierFacts, pricelist.Currency), index.Only(b.supplierFacts, pricelist.ExchangeRate)
	ownName, ownRate := b.currencyBeside(f, name != nil)
	if ownName != nil && !strings.EqualFold(index.TextOf(ownName), index.TextOf(name)) {
		name, rate = ownName, nil
	}
	if ownRate != nil {
		rate = ownRate
	}
	code, worth, ok := b.currencies.Rate(&b.Reader, name, rate)
	if p := &b.entry.purchase; p.Rate == 0 && (name != nil || rate != nil) {
		p.Currency, p.Rate = code, worth
	}
	return cost * worth, ok
}

// readPurchase notes how the supplier knows the item. It fails one whose supplier has terms that cannot be converted.
func (b *builder) readPurchase() {
	p := &b.entry.purchase
	p.SupplierNumber = index.TextOf(index.Only(b.supplierFacts, names.SupplierNumber))
	if !b.supply.isOther {
		p.Code = index.TextOf(index.Only(b.own.Facts, names.SupplierCode))
	}
	for _, layer := range pricelist.Terms(b.supply.rows) {
		if code := index.TextOf(index.Only(layer, names.SupplierCode)); code != "" {
			p.Code = code
		}
	}
	if slices.ContainsFunc(b.supplierFacts, func(f fact) bool { return slices.ContainsFunc(orderValues, f.Is) }) {
		b.currencies.Rate(&b.Reader, index.Only(b.supplierFacts, pricelist.Currency), index.Only(b.supplierFacts, pricelist.ExchangeRate))
	}
}
