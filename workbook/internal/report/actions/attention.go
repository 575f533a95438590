package actions

import (
	"cmp"
	"math"
	"slices"
	"strings"

	"stockdrop/solver/plan"
	"stockdrop/workbook/internal/graft"
	"stockdrop/workbook/internal/prose"
	"stockdrop/workbook/internal/report/answer"
	"stockdrop/workbook/internal/report/tables"
	"stockdrop/workbook/internal/sheet"
)

// Attention is the items that need a person. The zero value has none.
type Attention struct {
	entries []entry
	items   int                 // seen, with or without a matter
	warned  map[answer.Kind]int // how many items have each kind of warning
	ranked  bool
}

// entry is one row: an item and its matters.
type entry struct {
	subject
	supplier string
	matters  []matter
}

// mostWarned is the items with one kind of warning, beyond which it is about the workbook if a tenth of them have it.
const mostWarned = 20

// Add lists an item if it needs a person.
func (a *Attention) Add(it *answer.Prepared) {
	a.items++
	matters := mattersOf(it)
	for _, m := range matters {
		if a.warned == nil {
			a.warned = map[answer.Kind]int{}
		}
		a.warned[m.finding]++
	}
	// What is common so far will most likely be dropped, and need not be kept for every item of a large catalogue.
	const ample = 2000
	matters = slices.DeleteFunc(matters, func(m matter) bool { return a.common(m) && a.warned[m.finding] > ample })
	if len(matters) > 0 {
		a.entries = append(a.entries, entry{subjectOf(it), it.Given.Supplier, matters})
	}
}

// common reports whether a warning is shared by so many items that it says nothing about this one. Problems has it.
func (a *Attention) common(m matter) bool { return m.kind == doubtful && !a.isRare(m.finding) }

func (a *Attention) isRare(warning answer.Kind) bool {
	return a.warned[warning] <= max(mostWarned, a.items/10)
}

// rank drops the matters that would crowd the list, and sorts the rest by what is at stake.
func (a *Attention) rank() []entry {
	if a.ranked {
		return a.entries
	}
	least := map[kind]float64{settings: a.leastListed(settings), sparse: a.leastListed(sparse)}
	dearest := func(a, b matter) int { return cmp.Compare(b.stake, a.stake) }
	for i := range a.entries {
		e := &a.entries[i]
		e.matters = slices.DeleteFunc(e.matters, func(m matter) bool { return a.common(m) || m.stake < least[m.kind] })
		slices.SortStableFunc(e.matters, dearest)
	}
	a.entries = slices.DeleteFunc(a.entries, func(e entry) bool { return len(e.matters) == 0 })
	slices.SortStableFunc(a.entries, func(a, b entry) int { return dearest(a.matters[0], b.matters[0]) })
	a.ranked = true
	return a.entries
}

// leastListed returns the stake that a matter of policy needs. Most items may have one, so only a twentieth are listed: 3 to 20.
func (a *Attention) leastListed(k kind) float64 {
	var stakes []float64
	for _, e := range a.entries {
		if i := slices.IndexFunc(e.matters, func(m matter) bool { return m.kind == k }); i >= 0 {
			stakes = append(stakes, e.matters[i].stake)
		}
	}
	slices.Sort(stakes)
	if most := min(max(a.items/20, 3), 20); len(stakes) > most {
		return stakes[len(stakes)-most]
	}
	return 0
}

func (e entry) has(k kind) bool {
	return slices.ContainsFunc(e.matters, func(m matter) bool { return m.kind == k })
}

// words returns the item's kinds of matter, and what to do about them, the dearest first.
func (e entry) words(between string) (kinds, actions string) {
	var names, sentences []string
	for _, m := range e.matters {
		if !slices.Contains(names, string(m.kind)) {
			names = append(names, string(m.kind))
		}
		sentences = append(sentences, m.action)
	}
	return strings.Join(names, "; "), strings.Join(sentences, between)
}

// Len returns how many items need a person. No item may be added after it or the methods below.
func (a *Attention) Len() int { return len(a.rank()) }

// Outline says how many items have each kind of matter.
func (a *Attention) Outline() string {
	var counts []string
	for _, c := range []struct {
		kind      kind
		one, many string
	}{
		{noPlan, "has no plan", "have no plan"},
		{runsOut, "runs out before an order can arrive", "run out before an order can arrive"},
		{late, "has a late delivery", "have a late delivery"},
		{owed, "is overdue to a customer", "are overdue to customers"},
		{expired, "has stock that is out of date", "have stock that is out of date"},
		{expiring, "has stock that will expire unsold", "have stock that will expire unsold"},
		{cut, "is held back by the budget", "are held back by the budget"},
		{overload, "does not fit in its supplier's load", "do not fit in their suppliers' loads"},
		{waiting, "waits for its supplier's next order", "wait for a supplier's next order"},
		{excess, "is overstocked", "are overstocked"},
		{dead, "is dead stock", "are dead stock"},
		{doubtful, "has an input to check", "have an input to check"},
		{sparse, "is listed for low service", "are listed for low service"},
		{settings, "has the min and max most worth changing", "have the min and max most worth changing"},
	} {
		n := 0
		for _, e := range a.rank() {
			n += prose.Choose(e.has(c.kind), 1, 0)
		}
		if n > 0 {
			counts = append(counts, prose.Choose(counts == nil, prose.Counted(n, "item"), prose.Say("%d", n))+" "+prose.Choose(n == 1, c.one, c.many))
		}
	}
	return prose.Choose(counts == nil, "", strings.Join(counts, "; ")+".")
}

var attentionColumns = append(tables.Naming(),
	sheet.Column{Name: "Supplier", Help: "Who delivers the item."},
	sheet.Column{Name: "Matter", Always: true, Format: sheet.Prose, Width: 22, Help: "Why the item needs a person. Of several matters, the dearest comes first."},
	sheet.Column{
		Name: "At stake", Always: true, Format: sheet.Money,
		Help: "Runs out, late, overdue, no plan, low service: the demand at risk. Expiry: that stock. Excess, dead: orders that could go, and a month's holding. " +
			"Cut or waits: the value held back. Check the input: today's order. Min/max: a month's saving.",
	},
	sheet.Column{Name: "What to do", Always: true, Format: sheet.Prose, Width: 80, Help: "What is the matter, and the step to take."},
)

// Close writes the sheet.
func (a *Attention) Close(book *sheet.Book) []*graft.Sheet {
	table := sheet.NewTable(book, sheet.Layout{
		Name: AttentionName, Title: "The items that need you, the dearest first", Columns: attentionColumns,
		Lines: 2, Keys: 2, Addressed: true, Tab: sheet.Navy,
	})
	for _, e := range a.rank() {
		kinds, actions := e.words("\n")
		tone := prose.Choose(e.has(noPlan) || e.has(runsOut), sheet.Alarm, prose.Choose(e.matters[0].kind == settings, sheet.Strong, sheet.Caution))
		stake := plan.Maybe{Value: math.Round(100*e.matters[0].stake) / 100, Set: e.matters[0].stake > 0}
		table.Add([][]sheet.Value{append(e.cells(), sheet.Text(e.supplier), sheet.Text(kinds).In(tone), sheet.Maybe(stake), sheet.Text(actions))})
	}
	hint := "Work down from the top, and stop where the money no longer repays your time. " +
		"At stake is a rough guide to rank by; select its header for how it is counted."
	return table.Close(sheet.Heading{Lines: []sheet.Value{sheet.Text(a.Outline()), sheet.Text(hint)}})
}

// Digest returns the dearest matters as lines of a mail. What Problems lists is left to that.
func (a *Attention) Digest() []string {
	const most = 10
	var text []string
	for _, e := range a.rank() {
		if !slices.ContainsFunc(e.matters, func(m matter) bool { return m.kind != noPlan && m.kind != doubtful }) {
			continue
		}
		if len(text) == most {
			text = append(text, prose.Say("- and more on the Attention sheet, which has %d", len(a.entries)))
			break
		}
		kinds, actions := e.words(" ")
		stake := e.matters[0].stake
		text = append(text, "- "+e.String()+": "+kinds+prose.Choose(stake > 0, ", "+prose.Money(stake)+" at stake", "")+". "+actions)
	}
	if text == nil {
		return nil
	}
	return append([]string{"", a.Outline() + " The dearest:"}, text...)
}
