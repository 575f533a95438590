package pricelist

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

// Currencies is what a workbook as a whole says of them.
type Currencies struct {
	rates map[string][]index.Fact // by currency: each different Exchange rate that a row gives it
	only  bool                    // all suppliers have the same, and none has a rate, so it is the planner's own
}

func currencyKey(facts []index.Fact) string { return strings.ToUpper(index.TextOf(facts)) }

// ReadCurrencies goes through the rows that may name one.
func ReadCurrencies(in *index.Input, j *journal.Journal) Currencies {
	c, named := Currencies{rates: map[string][]index.Fact{}}, map[int]bool{}
	var first []index.Fact
	hasOthers := false
	for _, t := range append(in.ListsOf(names.Suppliers), in.Tables[names.SupplierItems], in.Tables[names.PriceBreaks]) {
		if !t.Gives(Currency) {
			continue
		}
		var buffer index.Buffer
		for id := range in.Keys(t.Schema.Kind).Len() {
			buffer.Facts = buffer.Facts[:0]
			t.AppendFacts(&buffer, t.Columns, t.RowsOf(id), false)
			for line := range index.Lines(buffer.Facts) {
				name, rate := index.Only(line, Currency), index.Only(line, ExchangeRate)
				if first == nil {
					first = name
				}
				key := currencyKey(name)
				named[id] = named[id] || name != nil && t.Schema.Kind == names.Suppliers
				hasOthers = hasOthers || name == nil || rate != nil || key != currencyKey(first)
				known := c.rates[key]
				if rate != nil && len(known) < 2 && (known == nil || known[0].Number() != rate[0].Number()) {
					c.rates[key] = append(known, rate[0])
				}
			}
		}
	}
	if first == nil || hasOthers {
		return c
	}
	lacksOne := func(key codes.Key) bool {
		id, isListed := in.Suppliers.Find(key.Cell)
		return !isListed || !named[id]
	}
	c.only = first[0].Column.Table.Schema.Kind != names.Suppliers || !slices.ContainsFunc(in.Named(plan.FieldSupplier).All(), lacksOne)
	if c.only {
		j.Note(first[0].Place(), fmt.Sprintf("all prices are in %s and there is no Exchange rate, so that was taken for your own currency.", index.TextOf(first)))
	}
	return c
}

// Rate returns a currency and its rate, which is 1 for none. A rate that is not given beside it may be given for the same currency elsewhere.
func (c Currencies) Rate(r *value.Reader, name, rate []index.Fact) (code string, worth float64, ok bool) {
	if known := c.rates[currencyKey(name)]; rate == nil && name != nil && len(known) == 1 {
		rate = known
	}
	switch {
	case rate != nil:
		worth, ok = value.Agreed(r, rate, r.NumberOf)
		return index.TextOf(name), worth, ok
	case name == nil || c.only:
		return index.TextOf(name), 1, true
	}
	r.Fail(name[0].Place(), plan.Say("exchange-rate-missing", "Prices are in %s, but there is no %s for it.", words.Quote(index.TextOf(name)), ExchangeRate),
		"Give what one unit of it is worth in your own currency, in a column headed Exchange rate. If it is your own, give 1.")
	return "", 0, false
}
