package items

import (
	"fmt"
	"slices"
	"strings"

	"stockdrop/solver/plan"
	"stockdrop/workbook/internal/read/codes"
	"stockdrop/workbook/internal/read/index"
	"stockdrop/workbook/internal/read/journal"
	"stockdrop/workbook/internal/read/names"
	"stockdrop/workbook/internal/read/value"
	"stockdrop/workbook/internal/read/words"
)

const (
	currency     plan.Field = "Currency"
	exchangeRate plan.Field = "Exchange rate"
)

// orderValues are the terms that a supplier states in its own currency, as it does its prices.
var orderValues = []plan.Field{plan.FieldMinimumOrderValue, plan.FieldFreeFreightFrom}

// currencies is what a workbook as a whole says of them.
type currencies struct {
	rates map[string][]fact // by currency: each different Exchange rate that a row gives it
	only  bool              // all suppliers have the same, and none has a rate, so it is the planner's own
}

func currencyKey(facts []fact) string { return strings.ToUpper(textOf(facts)) }

// readCurrencies goes through the rows that may name one.
func (s *Source) readCurrencies(j *journal.Journal) {
	s.currencies.rates = map[string][]fact{}
	var first []fact
	hasOthers := false
	for _, t := range append(s.ListsOf(names.Suppliers), s.Tables[names.SupplierItems], s.Tables[names.PriceBreaks]) {
		if !t.Gives(currency) {
			continue
		}
		var buffer index.Buffer
		for id := range s.Keys(t.Schema.Kind).Len() {
			buffer.Facts = buffer.Facts[:0]
			t.AppendFacts(&buffer, t.Columns, t.RowsOf(id), false)
			for line := range lines(buffer.Facts) {
				name, rate := only(line, currency), only(line, exchangeRate)
				if first == nil {
					first = name
				}
				key := currencyKey(name)
				hasOthers = hasOthers || name == nil || rate != nil || key != currencyKey(first)
				known := s.currencies.rates[key]
				if rate != nil && len(known) < 2 && (known == nil || known[0].Number() != rate[0].Number()) {
					s.currencies.rates[key] = append(known, rate[0])
				}
			}
		}
	}
	if first == nil || hasOthers {
		return
	}
	lacksOne := func(key codes.Key) bool {
		id, isListed := s.Suppliers.Find(key.Cell)
		return !isListed || s.sharedFacts(names.Suppliers, id, currency) == nil
	}
	s.currencies.only = first[0].Column.Table.Schema.Kind != names.Suppliers || !slices.ContainsFunc(s.Named(plan.FieldSupplier).All(), lacksOne)
	if s.currencies.only {
		j.Note(first[0].Place(), fmt.Sprintf("all prices are in %s and there is no Exchange rate, so that was taken for your own currency.", textOf(first)))
	}
}

// exchange returns a currency and its rate, which is 1 for none. A rate that is not given beside it may be given for the same currency elsewhere.
func (b *builder) exchange(name, rate []fact) (code string, worth float64, ok bool) {
	if known := b.currencies.rates[currencyKey(name)]; rate == nil && name != nil && len(known) == 1 {
		rate = known
	}
	switch {
	case rate != nil:
		worth, ok = value.Agreed(&b.Reader, rate, b.Reader.NumberOf)
		return textOf(name), worth, ok
	case name == nil || b.currencies.only:
		return textOf(name), 1, true
	}
	b.Fail(name[0].Place(), plan.Say("exchange-rate-missing", "Prices are in %s, but there is no %s for it.", words.Quote(textOf(name)), exchangeRate),
		"Give what one unit of it is worth in your own currency, in a column headed Exchange rate. If it is your own, give 1.")
	return "", 0, false
}

// exchangeOf is exchange for a supplier on the Suppliers sheet.
func (b *builder) exchangeOf(supplier int) (code string, worth float64, ok bool) {
	return b.exchange(b.sharedFacts(names.Suppliers, supplier, currency), b.sharedFacts(names.Suppliers, supplier, exchangeRate))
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

// costOf returns a Unit cost in the planner's own currency.
func (b *builder) costOf(f fact) (float64, bool) {
	cost, ok := b.Reader.NumberOf(f)
	if !ok || !b.isQuoted(f) {
		return cost, ok
	}
	name, rate := only(b.supplierFacts, currency), only(b.supplierFacts, exchangeRate)
	for _, row := range b.supply.rows {
		if row.facts[0].Column.Table != f.Column.Table || row.facts[0].Position != f.Position {
			continue
		}
		if own := only(row.facts, currency); own != nil && currencyKey(own) != currencyKey(name) {
			name, rate = own, nil
		}
		if own := only(row.facts, exchangeRate); own != nil {
			rate = own
		}
	}
	code, worth, ok := b.exchange(name, rate)
	if p := &b.entry.purchase; p.Rate == 0 && (name != nil || rate != nil) {
		p.Currency, p.Rate = code, worth
	}
	return cost * worth, ok
}

// readPurchase notes how the supplier knows the item. It fails one whose supplier has terms that cannot be converted.
func (b *builder) readPurchase() {
	p := &b.entry.purchase
	p.SupplierNumber = textOf(only(b.supplierFacts, names.SupplierNumber))
	for _, layer := range b.listedTerms() {
		if code := textOf(only(layer, supplierCode)); code != "" {
			p.Code = code
		}
	}
	if slices.ContainsFunc(b.supplierFacts, func(f fact) bool { return slices.ContainsFunc(orderValues, f.Is) }) {
		b.exchange(only(b.supplierFacts, currency), only(b.supplierFacts, exchangeRate))
	}
}
