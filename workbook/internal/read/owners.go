package read

import (
	"cmp"
	"fmt"
	"slices"

	"stockdrop/solver/plan"
	"stockdrop/workbook/internal/cells"
)

// owner returns the item that a row is for, and lists it if this sheet is where items are listed.
func (x *indexer) owner(l *line) int32 {
	c := l.item
	switch {
	case c.Kind == cells.Fault:
		x.warn(x.at(c), "This row was not read, because its Item "+c.Text+".", "Type the item's code in.")
		return noItem
	case x.kind == itemsSheet && x.item == noColumn:
		return x.catalogue.add(cells.Cell{Kind: cells.Text, Text: fmt.Sprint("Item ", len(x.rows)+1)}, x.at(l.Cells[0]))
	case x.kind == itemsSheet && tidy(c.String()) == "":
		x.warn(x.at(c), "This row was not read, because it has no Item.", "Give it the item's code. Values for all items go on the Settings sheet.")
		return noItem
	case x.kind == itemsSheet:
		return x.catalogue.add(c, x.at(c))
	case tidy(c.String()) == "":
		return allItems
	}
	if item, ok := x.catalogue.find(c); ok {
		return item
	}
	if !x.listsItems() && x.kind.isDemand() {
		return x.catalogue.add(c, x.at(c))
	}
	if saysAll := key(c.Text); saysAll == "all" || saysAll == "allitems" || tidy(c.Text) == "*" {
		return allItems
	}
	if !x.nested {
		x.reportStranger(c)
	}
	return noItem
}

func (x *indexer) reportStranger(c cells.Cell) {
	name := tidy(c.String())
	if x.strangers[name] {
		return
	}
	if len(x.strangers) < maxItems {
		x.strangers[name] = true
	}
	fix := "Add it to the Items sheet, or correct its spelling."
	const searched = 20 // for slips of the finger, which takes a look at every item
	if item, ok := x.catalogue.alike(name); ok {
		fix = fmt.Sprintf("Did you mean %s? Write the code in one way on all sheets. If not, add it to the Items sheet.", quote(x.catalogue.items[item].name))
		if x.kind.isDemand() {
			x.misspelt[int(item)] = fmt.Sprintf("Did you mean %s, in %s? Write the code in one way on all sheets.", quote(name), x.at(c))
		}
	} else if len(x.strangers) <= searched {
		if like := x.catalogue.nearest(name); like != "" {
			fix = fmt.Sprintf("Did you mean %s? If not, add it to the Items sheet.", quote(like))
		}
	}
	p := x.at(c).problem(plan.Warning, "This item is not among the items to plan, so its rows on this sheet were not used.", fix)
	p.Item = name
	x.report(p)
}

// fillDown reads a table in which each item is named only on the first row of its block, as a pivot table shows it.
// Rows for all items cannot be meant there, as they would give the same period again and again.
func (x *indexer) fillDown() {
	isBlank := func(r ownedRow) bool { return r.item == allItems }
	first := slices.IndexFunc(x.rows, isBlank)
	if first <= 0 {
		return
	}
	named, blocks, blanks, namedAgain := map[int32]bool{}, 0, 0, false
	repeats, firstBlock := x.kind == historySheet && !x.wide || x.parts != nil || len(x.years) > 1, map[int32]int{}
	for i, row := range x.rows {
		if !isBlank(row) {
			namedAgain, named[row.item] = namedAgain || named[row.item], row.item != noItem
			continue
		}
		if blanks++; !isBlank(x.rows[i-1]) {
			blocks++
		}
		stamp := x.stampAt(row.at, &x.columns[0])
		firstBlock[stamp] = cmp.Or(firstBlock[stamp], blocks)
		repeats = repeats || firstBlock[stamp] != blocks
	}
	at := x.at(x.sheet.Row(int(x.rows[first].at), nil).At(x.item))
	switch {
	case namedAgain && (x.parts == nil || 2*blanks < len(x.rows)): // under each site, the items may come again
	case repeats:
		x.warn(at, "Each item is named only on the first of its rows here, so a blank Item was read as the item above, not as all items.", "Repeat the item on each row, or merge its cells.")
		for i, row := range x.rows {
			if isBlank(row) {
				x.rows[i].item = x.rows[i-1].item
			}
		}
	case x.kind == forecastSheet && len(named) > 1 && !isBlank(x.rows[len(x.rows)-1]):
		x.warn(at, "This row has no Item, so it was read as holding for all items, not for the item above.", "If it is for one item, name it. If it is for all, move it to the top.")
	}
}

// sortRows lists the rows by item.
func (x *indexer) sortRows() {
	counts, owned := make([]int, len(x.catalogue.items)), 0
	for _, row := range x.rows {
		if row.item >= 0 {
			counts[row.item], owned = counts[row.item]+1, owned+1
		}
	}
	all := make([]int32, owned)
	x.own = make([][]int32, len(counts))
	for item, count := range counts {
		x.own[item], all = all[:0:count], all[count:]
	}
	for _, row := range x.rows {
		if row.item >= 0 {
			x.own[row.item] = append(x.own[row.item], row.at)
		} else if row.item == allItems {
			x.shared = append(x.shared, row.at)
		}
	}
	if x.kind == historySheet && len(x.shared) > 0 && (owned > 0 || len(counts) > 1) {
		x.warn(x.at(x.sheet.Row(int(x.shared[0]), nil).Cells[0]), "Rows of history without an Item were taken as the history of every item that has none of its own.",
			"Name the item on each row.")
	}
}
