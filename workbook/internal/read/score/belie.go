package score

import (
	"slices"

	"stockdrop/workbook/internal/read/names"
	"stockdrop/workbook/internal/read/shape"
	"stockdrop/workbook/internal/read/words"
)

var takings = words.List("takings")

// isBelied reports whether the other columns of a ledger show that a known name may mean something else there.
// Its column must then compete on its words and values, as any other does.
func (d *Table) isBelied(t shape.Title) bool {
	if d.Schema.Form != names.Log || d.Periods > 0 || d.IsKnownExport || t.Told {
		return false
	}
	switch {
	case t.Plays(names.Key):
		return d.numbersDocuments(t)
	case takings[words.Key(t.Cell.Text)]: // Sales may be money
		return d.Profile(t.Cell.Col).Filled >= EnoughRows && d.isProduct(t.Cell.Col) || slices.ContainsFunc(d.Columns, d.countsUnits)
	}
	return false
}

// countsUnits reports whether a column without a known name is headed and filled as quantities are.
func (d *Table) countsUnits(t shape.Title) bool {
	if t.Field != nil && t.Rank != names.Guessed || t.Told || d.Beside(t.Cell).Field != nil {
		return false
	}
	p := d.Profile(t.Cell.Col)
	return weigh(quantityClues, t) >= WordScore && p.Share(p.Numbers) > 0.8
}

// numbersDocuments reports whether a Code, a Reference or an Item of small numbers cuts across another column that names the items,
// as the number of a document or of a line does.
func (d *Table) numbersDocuments(t shape.Title) bool {
	const firstLine = 10 // some systems count in tens
	own := d.Profile(t.Cell.Col)
	isLine := len(words.All(t.Cell.Text)) == 1 && own.Whole == own.Filled && own.Filled > 0 && slices.Min(own.Values) <= firstLine
	if own.Filled < EnoughRows || itemWords.In(t.Cell.Text) && !isLine {
		return false
	}
	return slices.ContainsFunc(d.Columns, func(other shape.Title) bool {
		isName := other.Is(names.Description) || d.Beside(other.Cell).Is(names.Description)
		namesItems := other.Plays(names.Key) && itemWords.In(other.Cell.Text) || isName && isLine
		if other.Cell.Col == t.Cell.Col || !namesItems {
			return false
		}
		p := d.Profile(other.Cell.Col)
		return p.Filled >= EnoughRows && !p.Decides(own) && (own.Distinct == own.Filled || !own.Decides(p))
	})
}
