// Package join sets side by side the tables of one kind that several files give: ledgers add up and count an overlap once,
// and lists overlay each other.
package join

import (
	"stockdrop/workbook/internal/read/index"
	"stockdrop/workbook/internal/read/journal"
	"stockdrop/workbook/internal/read/names"
)

type (
	draft = index.Draft
	line  = index.Line
)

// Together returns what some drafts of one kind come to, for index.Builder.Close. The first overrules the others.
// keys is how many items, suppliers or groups they may name.
func Together(drafts []*index.Draft, keys int, j *journal.Journal) []*index.Draft {
	switch {
	case len(drafts) < 2:
		return drafts
	case drafts[0].Schema.Form == names.Log:
		return []*draft{joinLedgers(drafts, j)}
	case drafts[0].Schema.Form != names.List:
		return []*draft{joinEntries(drafts, j)}
	}
	lists := stackAlike(drafts, j)
	for i, under := range lists {
		for _, over := range lists[:i] {
			if under.Role() != index.Second {
				checkOverlay(under, over, keys, j)
			}
		}
	}
	return lists
}
