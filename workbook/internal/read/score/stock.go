package score

import (
	"math"
	"slices"

	"stockdrop/solver/plan"
	"stockdrop/workbook/internal/period"
	"stockdrop/workbook/internal/read/names"
	"stockdrop/workbook/internal/read/shape"
	"stockdrop/workbook/internal/read/words"
)

var (
	siteWords = words.List("place")
	// otherStock are the words that make a stock another figure than what lies at some site.
	otherStock = words.List("not stock", "money", "date", "sold", "demand", "received", "purchase", "opening", "closing", "total", "safety", "unusable", "incoming",
		"ordered", "owed", "lead", "span", "tense", "kind", "not site")
	plainStock = words.List("stock", "quantity", "same stock", "net", "filler", "counting", "subject")
)

// StockAtSites returns the columns of a list that may each hold the stock at one site, as Stock north and Warehouse 2 may.
func StockAtSites(h *shape.Header) (found []shape.Title) {
	if h.Schema.Kind != names.Items {
		return nil
	}
	for _, t := range h.Titles {
		list := words.All(t.Cell.Text)
		if t.Told || t.Field != nil && (!t.Is(plan.FieldOnHand) || !t.Unit.Unknown) || otherStock.Among(list) || slices.ContainsFunc(list, isPeriod) {
			continue
		}
		isQualified := slices.ContainsFunc(list, func(word string) bool { return !plainStock[word] })
		isStock := stockWords.Among(list) || t.Field != nil || quantityWords.Among(list) && siteWords.Among(list)
		if !isQualified || !isStock && (!siteWords.Among(list) || labelWords.Among(list)) {
			continue
		}
		if p := h.Profile(t.Cell.Col); p.Share(p.Numbers) > 0.8 {
			found = append(found, t)
		}
	}
	return found
}

var labelWords = words.List("code", "name")

// isPeriod reports whether a word is a month, a year or the like. A small number is as likely that of a warehouse.
func isPeriod(word string) bool {
	const shortestYear = 4
	stamp, ok := period.Parse(word)
	return ok && (!stamp.IsPlain() || len(word) >= shortestYear)
}

// NamesSite reports whether a heading has a word such as warehouse or shop, beside one for stock or a quantity.
func NamesSite(t shape.Title) bool {
	return siteWords.In(t.Cell.Text) && (stockWords.In(t.Cell.Text) || quantityWords.In(t.Cell.Text) || t.Field != nil)
}

// TotalOf returns the column that is the sum of the others, or of all of them, in every row, or nil.
func TotalOf(h *shape.Header, parts []shape.Title) *shape.Title {
	sums := make([]float64, len(h.Profile(parts[0].Cell.Col).Values))
	for _, t := range parts {
		for row, v := range h.Profile(t.Cell.Col).Values {
			sums[row] += v
		}
	}
	for i, t := range h.Titles {
		times := 1.0
		if slices.ContainsFunc(parts, func(part shape.Title) bool { return part.Cell.Col == t.Cell.Col }) {
			times = 2
		}
		isSum := slices.EqualFunc(h.Profile(t.Cell.Col).Values, sums, func(v, sum float64) bool { return math.Abs(times*v-sum) < 1e-6 })
		if isSum && slices.Max(sums) > 0 && !t.Told && (times == 1 || len(parts) > 2) {
			return &h.Titles[i]
		}
	}
	return nil
}
