package read

import (
	"fmt"
	"slices"

	"stockdrop/workbook/internal/cells"
	"stockdrop/workbook/internal/input"
	"stockdrop/workbook/internal/read/journal"
	"stockdrop/workbook/internal/read/mapping"
	"stockdrop/workbook/internal/read/meaning"
	"stockdrop/workbook/internal/read/names"
	"stockdrop/workbook/internal/read/roles"
	"stockdrop/workbook/internal/read/shape"
	"stockdrop/workbook/internal/read/words"
)

// foresee adds, for each sheet whose kind is asked about, the questions that an answer would raise, so that one round is enough.
func (r *reader) foresee() {
	for _, q := range slices.Clone(r.Journal.Account.Questions) {
		if q.Weight != input.WhichSheet {
			continue
		}
		for _, f := range r.own {
			at := slices.IndexFunc(f.sheets, func(tab roles.Tab) bool { return mapping.Fits(q.Sheet, tab.Name) })
			if at < 0 {
				continue
			}
			sheet, err := f.source.Sheet(f.sheets[at].Index)
			if err != nil || sheet.Len() == 0 { // an error is met again if the sheet is read
				continue
			}
			for _, kind := range f.OtherKinds(f.sheets[at], q.Guess) {
				condition := fmt.Sprintf("Only if you answer %s for %s: ", kind, words.Quote(f.sheets[at].Name))
				r.Journal.Foresee(condition, r.questionsAs(f, kind, sheet, f.sheets[at]))
			}
		}
	}
}

// questionsAs returns those that a sheet would raise as some kind.
func (r *reader) questionsAs(f *file, kind names.Kind, sheet *cells.Sheet, tab roles.Tab) []input.Question {
	e, scratch := r.evidence(f, kind, tab), &journal.Journal{}
	if h := shape.Find(e.Rules.Schema(kind), sheet, e.Keys); h.Score > 0 && h.HasRows() {
		meaning.Decide(h, e, scratch).Check(scratch)
	}
	return scratch.Account.Questions
}
