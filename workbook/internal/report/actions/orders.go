// Package actions makes the two lists that a buyer works through: Orders and Attention.
// Both are sorted, so each keeps a small row for the items on it.
package actions

import (
	"cmp"
	"math"
	"slices"
	"strings"

	"stockdrop/solver/plan"
	"stockdrop/workbook/internal/input"
	"stockdrop/workbook/internal/prose"
	"stockdrop/workbook/internal/report/answer"
	"stockdrop/workbook/internal/sheet"
)

// The names of the sheets, and of the column of Orders that Item view shows.
const (
	OrdersName    = input.OrdersSheet
	AttentionName = "Attention"
	Working       = "Working"
)

// Orders is the orders to place now. The zero value has none.
type Orders struct {
	Changes input.Changes // of the buyer's, to the result that this one replaces

	lines     []line
	items     int             // that have a plan, with or without an order
	suppliers map[string]bool // of all items
}

// subject is the item that a row is about.
type subject struct{ item, site, description string }

func subjectOf(it *answer.Prepared) subject { return subject{it.Item, it.Site, it.Description} }

func (s subject) cells() []sheet.Value {
	return []sheet.Value{sheet.Text(s.item), sheet.Text(s.site), sheet.Text(s.description)}
}

func (s subject) String() string {
	return answer.AtSite(s.item, s.site) + prose.Choose(s.description == "", "", " ("+s.description+")")
}

// Add lists an item if it is to be ordered now, or the buyer has said that it is not. Item view opens on the one that is marked.
func (o *Orders) Add(it *answer.Prepared, marked bool) {
	if o.suppliers == nil {
		o.suppliers = map[string]bool{}
	}
	if it.Given.Supplier != "" {
		o.suppliers[it.Given.Supplier] = true
	}
	o.items += prose.Choose(it.Solved(), 1, 0)
	if it.OrderNow > 0 || it.Given.FixedOrder.Set {
		l := lineOf(it, o.Changes.Typed)
		l.marked = marked
		o.lines = append(o.lines, l)
	}
}

// orders reports whether the line asks for anything.
func (l *line) orders() bool { return l.solved.Quantity > 0 }

// Unused returns how many lines hold something of the buyer's that could not be used.
func (o *Orders) Unused() int {
	n := len(o.Changes.Strays)
	for _, l := range o.lines {
		n += prose.Choose(l.stray != nil, 1, 0)
	}
	return n
}

// outline says what came of the buyer's own quantities. It is empty if there were none.
func (o *Orders) outline(totals plan.Totals) string {
	changed, cost := 0, totals.ChangesCostOthers
	for _, l := range o.lines {
		if l.change != nil {
			changed, cost = changed+1, cost+l.change.Cost
		}
	}
	others := prose.Choose(math.Abs(totals.ChangesCostOthers) >= 0.005, ", with what that does to the other orders", "")
	lapsed, unused := len(o.Changes.Lapsed), o.Unused()
	return prose.Sentences(
		prose.Choose(changed > 0, "My quantity stands on "+prose.Counted(changed, "line")+", and is expected to "+answer.CostOrSave(cost)+others+".", ""),
		prose.Choose(lapsed > 0, "My quantity has lapsed on "+prose.Counted(lapsed, "line")+": see Lapsed.", ""),
		prose.Choose(unused > 0, prose.Counted(unused, "line")+" of yours could not be used: see Problems.", ""))
}

// purchase is all that is ordered from one supplier.
type purchase struct {
	supplier string
	lines    []line
	value    plan.Maybe
}

// purchases returns the lines that count by supplier, in alphabetical order and with those that have none last.
func (o *Orders) purchases(counts func(*line) bool) []purchase {
	var all []purchase
	index := map[string]int{}
	for _, l := range o.lines {
		if !counts(&l) {
			continue
		}
		i, known := index[l.supplier]
		if !known {
			i, all = len(all), append(all, purchase{supplier: l.supplier})
			index[l.supplier] = i
		}
		p := &all[i]
		p.lines, p.value = append(p.lines, l), plan.Maybe{Value: p.value.Value + l.value.Value, Set: p.value.Set || l.value.Set}
	}
	key := func(p purchase) string { return prose.Choose(p.supplier == "", "1", "0"+strings.ToLower(p.supplier)) }
	slices.SortStableFunc(all, func(a, b purchase) int { return strings.Compare(key(a), key(b)) })
	return all
}

func worth(value plan.Maybe) string {
	return prose.Choose(value.Set, ", for "+prose.Money(value.Value), "")
}

// Digest returns the orders as lines of a mail: by supplier, and where they are too many, the largest.
func (o *Orders) Digest(totals plan.Totals) []string {
	const mostSuppliers, mostLines, fewestEach = 15, 30, 3
	purchases := o.purchases((*line).orders)
	slices.SortStableFunc(purchases, func(a, b purchase) int { return cmp.Compare(b.value.Value, a.value.Value) })
	shown := purchases[:min(len(purchases), mostSuppliers)]
	var text []string
	if outline := o.outline(totals); outline != "" {
		text = append(text, "", outline)
	}
	for _, p := range shown {
		heading := "To order now"
		if p.supplier != "" || len(purchases) > 1 {
			heading += prose.Choose(p.supplier == "", ", with no supplier", " from "+p.supplier) + worth(p.value)
		}
		text = append(text, "", heading+":")
		slices.SortStableFunc(p.lines, func(a, b line) int { return cmp.Compare(b.value.Value, a.value.Value) })
		most := prose.Choose(len(o.lines) <= mostLines, mostLines, max(mostLines/max(len(shown), 3), fewestEach))
		for _, l := range p.lines[:min(len(p.lines), most)] {
			text = append(text, "- "+l.words+" of "+l.String()+worth(l.value)+prose.Choose(l.why == plan.Needed, "", ": "+string(l.why)))
		}
		if len(p.lines) > most {
			text = append(text, prose.Say("- and %d more on the Orders sheet", len(p.lines)-most))
		}
	}
	if more := len(purchases) - len(shown); more > 0 {
		text = append(text, "", "The Orders sheet also has smaller orders for "+prose.Counted(more, "supplier")+".")
	}
	return text
}
