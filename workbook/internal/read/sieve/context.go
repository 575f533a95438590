package sieve

import (
	"slices"

	"stockdrop/workbook/internal/read/words"
)

// What a code means can depend on the codes beside it.

var (
	tenders     = words.List("tender")
	alsoTenders = words.List("also tender")

	// stages are the documents of one sale, the nearest to the stock first.
	stages = []words.Set{words.List("delivery stage"), words.List("sale word"), words.List("order stage")}
)

// ReadTenders takes Credit and Transfer for ways to pay, where they stand beside one such as Cash.
func (s *Column) ReadTenders() {
	if !s.Has(tenders) {
		return
	}
	for _, k := range s.Codes {
		if key := words.Key(k.Text); !k.Told && !k.Usual && (tenders[key] || alsoTenders[key]) {
			k.Verdict, k.Known = Unsorted, true
		}
	}
}

// CountSalesOnce leaves out the orders and invoices that stand beside their deliveries, and doubts that it was right to.
func (s *Column) CountSalesOnce() {
	isCounted := false
	rest := slices.DeleteFunc(slices.Clone(s.Codes), func(k *Code) bool { return k.Verdict > Counts })
	for _, stage := range stages {
		others := slices.DeleteFunc(slices.Clone(rest), func(k *Code) bool { return stage.In(k.Text) })
		for _, k := range rest {
			if isCounted && stage.In(k.Text) && !k.Told && !k.Usual {
				k.Verdict, k.Known, k.Doubted = LeftOut, true, true
			}
		}
		isCounted, rest = isCounted || len(others) < len(rest), others
	}
}
