package read

import (
	"fmt"
	"slices"

	"stockdrop/solver/plan"
	"stockdrop/workbook/internal/cells"
)

// owner returns the item that a row is for, and lists it if this sheet is where items are listed.
func (x *indexer) owner(row cells.Row) int32 {
	c := row.At(x.item)
	switch {
	case c.Kind == cells.Fault:
		x.warn(x.at(c), "This row was not read, because its Item "+c.Text+".", "Type the item's code in.")
		return noItem
	case x.kind == itemsSheet && x.item == noColumn:
		return x.catalogue.add(cells.Cell{Kind: cells.Text, Text: fmt.Sprint("Item ", len(x.rows)+1)}, x.at(row.Cells[0]))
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
	if items := x.tables[itemsSheet]; (items == nil || len(items.own) == 0) && slices.Contains(demandSheets, x.kind) {
		return x.catalogue.add(c, x.at(c))
	}
	if saysAll := key(c.Text); saysAll == "all" || saysAll == "allitems" || tidy(c.Text) == "*" {
		return allItems
	}
	x.reportStranger(c)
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
	if searched := 20; len(x.strangers) <= searched {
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
	named, blocks, repeats := map[int32]bool{}, 0, x.kind == historySheet && !x.wide
	firstBlock := map[int32]int{}
	for i, row := range x.rows {
		switch {
		case row.item != allItems && named[row.item], row.item == allItems && i == 0:
			return
		case row.item != allItems:
			named[row.item] = row.item != noItem
			continue
		case x.rows[i-1].item != allItems:
			blocks++
		}
		stamp := everyPeriod
		if x.rowStamp != nil {
			stamp = x.rowStamp[row.at]
		}
		if firstBlock[stamp] == 0 {
			firstBlock[stamp] = blocks
		}
		repeats = repeats || firstBlock[stamp] != blocks
	}
	if blocks == 0 || !repeats {
		return
	}
	first := slices.IndexFunc(x.rows, func(r ownedRow) bool { return r.item == allItems })
	x.warn(x.at(x.sheet.Row(int(x.rows[first].at), nil).At(x.item)), "Each item is named only on the first of its rows here, so a blank Item was read as the item above, not as all items.",
		"Repeat the item on each row, or merge its cells.")
	for i, row := range x.rows {
		if row.item == allItems {
			x.rows[i].item = x.rows[i-1].item
		}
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
