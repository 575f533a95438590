package index

import (
	"cmp"
	"fmt"
	"slices"

	"stockdrop/solver/plan"
	"stockdrop/workbook/internal/cells"
	"stockdrop/workbook/internal/read/names"
	"stockdrop/workbook/internal/read/rows"
	"stockdrop/workbook/internal/read/shape"
	"stockdrop/workbook/internal/read/words"
)

// What a row has in place of the ID of an item.
const (
	allItems int32 = -1
	noItem   int32 = -2 // it names an item that is not listed
)

// namedStrangers is how many items that are not listed get a warning each.
const namedStrangers = 20

// owner returns the key that a row is for, and lists it if this sheet is where such keys are listed.
func (x *indexer) owner(l *rows.Line) int32 {
	c, kind, key := l.Key, x.Schema.Kind, x.Schema.Columns.Playing(names.Key)
	lists := x.Schema.Form == names.List && (kind != names.Items || x.role == Own)
	if c.Kind == cells.Text && x.keys == &x.book.Items && x.role != Standing {
		x.noteRounded(c)
	}
	switch isBlank := words.Tidy(c.String()) == ""; {
	case c.Kind == cells.Fault:
		x.warn(c, plan.Say("key-unreadable", "This row was not read, because its %s %s.", key.Name, c.Text), "Type the code in.")
		return noItem
	case lists && x.Key == shape.NoColumn:
		return int32(x.keys.Add(cells.Cell{Kind: cells.Text, Text: fmt.Sprint(key.Name, " ", len(x.rows)+1)}, x.At(l.Cells[0])))
	case isBlank && key.Required != nil:
		x.warn(c, plan.Say("key-missing", "This row was not read, because it has no %s.", key.Name), "Give it one. Values for all items go on the Settings sheet.")
		return noItem
	case isBlank:
		return allItems
	case lists && kind == names.Items:
		return int32(x.keys.Add(c, x.At(c)))
	}
	if id, ok := x.keys.Find(c); ok {
		return int32(id)
	}
	if lists || !x.keys.Closed() && kind.IsDemand() && x.role != Standing {
		return int32(x.keys.Add(c, x.At(c)))
	}
	if saysAll := words.Key(c.Text); key.Required == nil && (saysAll == "all" || saysAll == "allitems" || words.Tidy(c.Text) == "*") {
		return allItems
	}
	if !x.Nested && x.keys.Len() > 0 && x.role != Standing && !roundedCode.MatchString(c.Text) {
		x.reportStranger(c)
	}
	return noItem
}

func (x *indexer) reportStranger(c cells.Cell) {
	name := words.Tidy(c.String())
	if x.strayRows++; x.strayRows == 1 {
		x.firstStray = c
	}
	if x.strangers[name] || len(x.strangers) == MaxItems {
		return
	}
	x.strangers[name] = true
	id, isAlike := x.keys.Alike(name)
	if isAlike && x.Schema.Kind.IsDemand() {
		x.book.Misspelt[id] = fmt.Sprintf("Did you mean %s, in %s? Write the code in one way on all sheets.", words.Quote(name), x.At(c))
	}
	if len(x.strangers) > namedStrangers {
		return
	}
	fix := "Add it to the Items sheet, or correct its spelling."
	if like := x.keys.Like(name); like != "" {
		fix = fmt.Sprintf("Did you mean %s? If so, write the code in one way on all sheets. If not, add it to the Items sheet.", words.Quote(like))
	}
	p := x.At(c).Problem(plan.Warning, plan.Say("item-unlisted", "This item is not among the items to plan, so its rows on this sheet were not used."), fix)
	p.Item = name
	x.book.Journal.Report(p)
}

// reportStrangers counts the rows of all the items that are not listed.
func (x *indexer) reportStrangers() {
	if x.strayRows > 0 {
		x.book.Journal.LeaveOut(x.At(x.firstStray), x.strayRows, "Other items", "They are not among the items to plan.")
	}
	if more := len(x.strangers) - namedStrangers; more > 0 {
		x.warn(x.firstStray, plan.Say("more-items-unlisted", "%d more items on this sheet are not among the items to plan.", more), "Add those that should be planned to the Items sheet.")
	}
}

// fillDown reads a table in which each item is named only on the first row of its block, as a pivot table shows it.
// Rows for all items cannot be meant there, as they would give the same period again and again.
func (x *indexer) fillDown() {
	isBlank := func(r ownedRow) bool { return r.item == allItems && entry(x.rowAudience, r.at) == audience{} }
	first := slices.IndexFunc(x.rows, isBlank)
	if first <= 0 {
		return
	}
	named, blocks, blanks, namedAgain := map[int32]bool{}, 0, 0, false
	repeats, firstBlock := x.Schema.Kind == names.History && !x.Wide || x.Parts != nil || len(x.years) > 1, map[int32]int{}
	for i, row := range x.rows {
		if !isBlank(row) {
			namedAgain, named[row.item] = namedAgain || named[row.item], row.item != noItem
			continue
		}
		if blanks++; !isBlank(x.rows[i-1]) {
			blocks++
		}
		stamp := x.StampAt(row.at, &x.Columns[0])
		firstBlock[stamp] = cmp.Or(firstBlock[stamp], blocks)
		repeats = repeats || firstBlock[stamp] != blocks
	}
	at := x.CellAt(x.rows[first].at, x.Key)
	switch {
	case namedAgain && (x.Parts == nil || 2*blanks < len(x.rows)): // under each site, the items may come again
	case repeats:
		x.warn(at, plan.Say("items-filled-down", "Each item is named only on the first of its rows here, so a blank Item was read as the item above, not as all items."), "Repeat the item on each row, or merge its cells.")
		for i, row := range x.rows {
			if isBlank(row) {
				x.rows[i].item = x.rows[i-1].item
			}
		}
	case x.Schema.Kind == names.Forecast && len(named) > 1 && !isBlank(x.rows[len(x.rows)-1]):
		x.warn(at, plan.Say("row-for-all-items", "This row has no Item, so it was read as holding for all items, not for the item above."), "If it is for one item, name it. If it is for all, move it to the top.")
	}
}

// sortRows lists the rows by item.
func (x *indexer) sortRows() {
	counts, owned := make([]int, x.keys.Len()), 0
	for _, row := range x.rows {
		if row.item >= 0 {
			counts[row.item], owned = counts[row.item]+1, owned+1
		}
	}
	all := make([]int32, owned)
	x.own = make([][]int32, len(counts))
	for item, count := range counts {
		x.repeatsItems = x.repeatsItems || count > 1
		x.own[item], all = all[:0:count], all[count:]
	}
	for _, row := range x.rows {
		if row.item >= 0 {
			x.own[row.item] = append(x.own[row.item], row.at)
		} else if row.item == allItems {
			x.Shared = append(x.Shared, row.at)
		}
	}
	if x.Schema.Kind != names.History || len(x.Shared) == 0 || owned == 0 && len(counts) <= 1 {
		return
	}
	first := x.Sheet.Row(int(x.Shared[0]), nil).Cells[0]
	if x.Wide || owned < 10*len(x.Shared) {
		x.warn(first, plan.Say("history-for-all-items", "Rows of history without an Item were taken as the history of every item that has none of its own."), "Name the item on each row.")
		return
	}
	x.warn(first, plan.Say("history-without-item", "A few rows of this history have no Item, and were not read."), "If they are demand, name their item.")
	x.book.Journal.LeaveOut(x.At(first), len(x.Shared), "No Item", "They belong to no item.")
	x.Shared = nil
}
