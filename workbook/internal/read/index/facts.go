package index

import (
	"iter"

	"stockdrop/solver/plan"
	"stockdrop/workbook/internal/cells"
	"stockdrop/workbook/internal/read/words"
)

// Lines yields the facts of each row in turn.
func Lines(facts []Fact) iter.Seq[[]Fact] {
	return func(yield func([]Fact) bool) {
		for start, end := 0, 0; start < len(facts); start = end {
			for end < len(facts) && facts[end].Position == facts[start].Position {
				end++
			}
			if !yield(facts[start:end]) {
				return
			}
		}
	}
}

// Only returns the facts of one field.
func Only(facts []Fact, name plan.Field) (found []Fact) {
	for _, f := range facts {
		if f.Is(name) {
			found = append(found, f)
		}
	}
	return found
}

// TextOf returns the first of some facts as text, or "".
func TextOf(facts []Fact) string {
	if len(facts) == 0 || facts[0].Cell.Kind == cells.Fault {
		return ""
	}
	return words.Tidy(facts[0].Cell.String())
}
