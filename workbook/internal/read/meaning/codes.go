package meaning

import (
	"stockdrop/workbook/internal/read/names"
	"stockdrop/workbook/internal/read/words"
)

// glossary holds the words by which the rows of one kind of sheet are marked.
type glossary struct {
	marks []mark // the first that fits decides
	why   string // the rows that are left out do not count
}

type mark struct {
	words   words.Set
	verdict Verdict
	alone   bool // the word must be the whole code: In is a receipt, but In progress is none
}

func (g *glossary) judge(code string) (verdict Verdict, known bool) {
	for _, m := range g.marks {
		if m.words[words.Key(code)] || !m.alone && m.words.In(code) {
			return m.verdict, true
		}
	}
	return Unsorted, false
}

var glossaries = [names.Kinds]*glossary{
	names.Forecast: {why: "They are no forecast.", marks: []mark{
		{words.List("past"), LeftOut, true},
		{words.List("forecast"), Unsorted, false},
	}},
	names.History: {why: "They are not demand.", marks: []mark{
		{words.List("sale code"), Counts, true},
		{words.List("purchase", "supplier", "moved", "cancelled", "not yet"), LeftOut, false},
		{words.List("returned"), Return, false},
		{words.List("received"), LeftOut, false},
		{words.List("not sale code"), LeftOut, true},
		{words.List("sold", "sale word"), Counts, false},
		{words.List("plain sale", "finished"), Unsorted, false},
	}},
	names.OpenOrders: {why: "They are no longer to come, or not yet ordered.", marks: []mark{
		{words.List("cancelled", "never ordered"), LeftOut, false},
		{words.List("partly"), Counts, false},
		{words.List("finished", "order received"), LeftOut, false},
		{words.List("pending"), Counts, false},
	}},
	names.CustomerOrders: {why: "They are no longer to go, or not yet booked.", marks: []mark{
		{words.List("cancelled", "never ordered", "order lost"), LeftOut, false},
		{words.List("partly", "order partly gone"), Counts, false},
		{words.List("finished", "order gone"), LeftOut, false},
		{words.List("pending", "order booked"), Counts, false},
	}},
}
