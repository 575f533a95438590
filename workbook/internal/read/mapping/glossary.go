package mapping

import (
	"stockdrop/workbook/internal/read/journal"
	"stockdrop/workbook/internal/read/names"
	"stockdrop/workbook/internal/read/words"
)

// Glossary holds the words by which the rows of one kind of sheet are marked.
type Glossary struct {
	marks []mark // the first that fits decides
	Why   string // the rows that are left out do not count
}

type mark struct {
	words words.Set
	means string // as Means on Columns; empty for a word that leaves the row as it is
	alone bool   // the word must be the whole code: In is a receipt, but In progress is none
}

// Means returns what a code says of its row, and reports whether its words are known.
func (g *Glossary) Means(code string) (means string, known bool) {
	for _, m := range g.marks {
		if m.words[words.Key(code)] || !m.alone && m.words.In(code) {
			return m.means, true
		}
	}
	return "", false
}

// GlossaryOf returns that of a kind of sheet, or nil if its rows are all of one kind.
func GlossaryOf(kind names.Kind) *Glossary { return glossaries[kind] }

var glossaries = [names.Kinds]*Glossary{
	names.Forecast: {Why: "They are no forecast.", marks: []mark{
		{words.List("past"), journal.Ignore, true},
		{words.List("forecast"), "", false},
	}},
	names.History: {Why: "They are not demand.", marks: []mark{
		{words.List("sale code"), "count", true},
		{words.List("purchase", "supplier", "moved", "cancelled", "not yet"), journal.Ignore, false},
		{words.List("returned"), "return", false},
		{words.List("received"), journal.Ignore, false},
		{words.List("not sale code"), journal.Ignore, true},
		{words.List("sold", "sale word"), "count", false},
		{words.List("plain sale", "finished"), "", false},
	}},
	names.OpenOrders: {Why: "They are no longer to come, not yet ordered, or sent straight to a customer.", marks: []mark{
		{words.List("cancelled", "never ordered", "direct"), journal.Ignore, false},
		{words.List("partly"), "count", false},
		{words.List("finished", "order received"), journal.Ignore, false},
		{words.List("pending"), "count", false},
	}},
	names.CustomerOrders: {Why: "They are no longer to go, not yet booked, or sent straight from a supplier.", marks: []mark{
		{words.List("cancelled", "never ordered", "order lost", "direct"), journal.Ignore, false},
		{words.List("partly", "order partly gone"), "count", false},
		{words.List("finished", "order gone"), journal.Ignore, false},
		{words.List("pending", "order booked"), "count", false},
	}},
}
