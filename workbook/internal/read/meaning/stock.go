package meaning

import (
	"slices"

	"stockdrop/solver/plan"
	"stockdrop/workbook/internal/input"
	"stockdrop/workbook/internal/read/journal"
	"stockdrop/workbook/internal/read/mapping"
	"stockdrop/workbook/internal/read/names"
	"stockdrop/workbook/internal/read/score"
	"stockdrop/workbook/internal/read/shape"
	"stockdrop/workbook/internal/read/words"
)

// findStockAtSites reads a list that has a column of stock for each site. It takes their total if there is one, and else their sum.
func (d *decider) findStockAtSites() {
	parts := slices.DeleteFunc(score.StockAtSites(&d.Header), func(t shape.Title) bool { return !d.isFree(t.Cell.Col) || d.isShared(t.Cell) })
	if len(parts) == 0 || d.IsKnownExport {
		return
	}
	stock := names.Heading{Field: names.Setting(plan.FieldOnHand), Rank: 1}
	whole := slices.IndexFunc(d.Titles, func(t shape.Title) bool {
		return t.Is(plan.FieldOnHand) && (t.Told || !t.Unit.Unknown) && !d.IsEmpty(t.Cell.Col)
	})
	total := score.TotalOf(&d.Header, parts)
	switch {
	case total != nil && (whole >= 0 && total == &d.Titles[whole] || whole < 0 && len(parts) > 1):
		for _, t := range parts {
			if t.Cell.Col != total.Cell.Col {
				d.titleAt(t.Cell.Col).Heading, d.Dropped[t.Cell.Col] = names.Heading{}, "It is a part of "+words.Quote(total.Cell.Text)+"."
			}
		}
		if whole < 0 {
			total.Heading, d.uses[total.Cell.Col] = stock, use{why: "It is the sum of the stock at each site."}
		}
	case whole >= 0:
		parts = slices.DeleteFunc(parts, func(t shape.Title) bool { return t.Field != nil || !stockWords.In(t.Cell.Text) && !score.NamesSite(t) })
		d.askAboutStock(parts, "Is this more stock, on top of "+words.Quote(d.Titles[whole].Cell.Text)+"? It was not read.", journal.Ignore, mapping.AddTo+stock.Field.Name)
		for _, t := range parts {
			d.Dropped[t.Cell.Col] = "It may be more stock, and Questions asks."
		}
	case len(parts) > 1 && (!d.Evidence.Gives(plan.FieldOnHand) || slices.ContainsFunc(parts, func(t shape.Title) bool { return stockWords.In(t.Cell.Text) })):
		stock.Adds = true
		for _, t := range parts {
			d.titleAt(t.Cell.Col).Heading, d.uses[t.Cell.Col] = stock, use{why: "It is the stock at one of several sites, which were added up."}
		}
		if slices.ContainsFunc(parts, func(t shape.Title) bool { return !score.NamesSite(t) }) {
			d.askAboutStock(parts, "Is this the stock at one of several places? The plan adds them up.", stock.Field.Name)
		}
	}
}

func (d *decider) askAboutStock(columns []shape.Title, text string, answers ...string) {
	var questions []input.Question
	var headings []string
	for _, t := range columns {
		questions, headings = append(questions, d.question(t.Cell, input.WhichColumn, text, answers...)), append(headings, t.Cell.Text)
	}
	if len(columns) > 0 {
		d.ask(columns[0].Cell, plan.Say("stock-by-site", "The numbers under %s may be the stock at a site.", words.QuoteAll(headings)), "", questions...)
	}
}

var openingWords = words.List("opening")

// rankOf puts the stock at a period's start after every other name for the stock.
func rankOf(t shape.Title) int {
	if t.Is(plan.FieldOnHand) && !t.Told && openingWords.In(t.Cell.Text) {
		return names.Guessed - 1
	}
	return t.Rank
}
