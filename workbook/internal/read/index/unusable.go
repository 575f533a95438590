package index

import (
	"slices"

	"stockdrop/workbook/internal/cells"
	"stockdrop/workbook/internal/read/names"
	"stockdrop/workbook/internal/read/words"
)

var (
	unusableWords = words.List("unusable")
	soundWords    = words.List("usable")
	stoppedWords  = words.List("stopped")
)

// IsUnusable reports whether a row of Items holds stock that cannot be sold, by its Status or by the name of its site, bin or kind of stock.
func (t *Table) IsUnusable(at int32) bool {
	if t.Schema.Kind != names.Items || t.Parts == nil && !t.HasSites() && t.Named(names.Status) == nil {
		return false
	}
	row := t.Sheet.Row(int(at), nil)
	says := func(c cells.Cell) bool {
		return c.Kind == cells.Text && unusableWords.In(c.Text) && !soundWords.In(c.Text) && !t.IsDemand(c)
	}
	status := t.cellOf(row, names.Status)
	return says(status) && !t.IsStopped(status) || says(row.At(t.Site)) || slices.ContainsFunc(t.Parts, func(col int) bool { return says(row.At(col)) })
}

// IsStopped reports whether a Status such as Blocked speaks of the item, and not of its stock. It does in a list that has one row for each item.
func (t *Table) IsStopped(status cells.Cell) bool {
	return t.Parts == nil && !t.HasSites() && stoppedWords.In(status.Text) && !soundWords.In(status.Text) && !t.IsDemand(status) && !t.repeatsItems
}
