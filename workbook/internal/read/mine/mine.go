// Package mine reads the quantities that a buyer has typed on the Orders sheet of an earlier result, and decides which still stand.
//
// A quantity is for one plan. It lapses once the plan starts on another day, or the item has more on order, since it
// has then most likely been ordered. One on Items is never cleared by stockdrop, so the sheet Lapsed remembers that it has had its day.
package mine

import (
	"cmp"
	"slices"
	"time"

	"stockdrop/solver/plan"
	"stockdrop/workbook/internal/cells"
	"stockdrop/workbook/internal/input"
	"stockdrop/workbook/internal/prose"
	"stockdrop/workbook/internal/read/codes"
	"stockdrop/workbook/internal/read/items"
	"stockdrop/workbook/internal/read/journal"
	"stockdrop/workbook/internal/read/names"
	"stockdrop/workbook/internal/read/words"
)

// Quantities holds the My quantity of the items for which it is not what Items says, by their index. Blank is none.
type Quantities map[int]plan.Maybe

type reader struct {
	*items.Source
	byKey   map[input.Key]int
	byID    map[int][]int
	changes input.Changes
	result  Quantities
	before  input.Solved // of the earlier sheet as a whole
}

// Read takes the sheets Orders and Lapsed of an earlier result, either of which may be nil. It tells the journal what became of each quantity.
func Read(orders, lapsed *cells.Sheet, source *items.Source, j *journal.Journal) Quantities {
	r := &reader{Source: source, result: Quantities{}, changes: input.Changes{Start: startOf(source), Typed: map[input.Key]input.Typed{}}}
	if orders != nil || lapsed != nil {
		r.index()
		r.remember(lapsed)
		remembered := len(r.changes.Lapsed)
		r.readOrders(orders, j)
		r.warnOfLapses(r.changes.Lapsed[remembered:], j)
	}
	j.Account.Changes = r.changes
	return r.result
}

// startOf names the start of a plan: its Plan date, or else the period at which its demand stands.
func startOf(s *items.Source) (start string) {
	if !s.PlanDate.IsZero() {
		return s.PlanDate.Format(time.DateOnly)
	}
	for _, t := range s.Demand() {
		if t.Schema.Kind == names.History {
			start += "after " + t.Label(t.End) + ";"
		} else {
			start += "from " + t.Label(t.First) + ";"
		}
	}
	return cmp.Or(start, "undated")
}

func (r *reader) index() {
	r.byKey, r.byID = map[input.Key]int{}, map[int][]int{}
	for i, p := range r.Planned {
		r.byKey[r.keyOf(i)], r.byID[p.ID] = i, append(r.byID[p.ID], i)
	}
}

func (r *reader) keyOf(i int) input.Key {
	return input.Key{Item: r.Planned[i].Name, Site: r.Planned[i].Site}
}

// remember keeps a quantity on Items lapsed for as long as it stays the same.
func (r *reader) remember(lapsed *cells.Sheet) {
	lines, _ := linesOf(lapsed)
	for _, l := range lines {
		i, known := r.byKey[l.key()]
		if known && l.text(input.TypedOn) == names.Items.String() {
			r.lapseOnItems(i, l.number(input.MyQuantity), l.text("Why"))
		}
	}
}

func (r *reader) lapseOnItems(i int, was plan.Maybe, why string) {
	if now := r.onItems(i); was.Set && now.Set && same(was.Value, now.Value) {
		r.result[i] = plan.Maybe{}
		r.changes.Lapsed = append(r.changes.Lapsed, input.Lapse{Key: r.keyOf(i), Quantity: now.Value, OnItems: true, Why: why})
	}
}

// onItems returns an item's My quantity on Items, unless that has lapsed.
func (r *reader) onItems(i int) plan.Maybe {
	if typed, found := r.changes.Typed[r.keyOf(i)]; found {
		return typed.OnItems
	}
	if _, lapsed := r.result[i]; lapsed {
		return plan.Maybe{}
	}
	return r.Entry(i).Item.FixedOrder
}

func (r *reader) readOrders(orders *cells.Sheet, j *journal.Journal) {
	var lines []line
	lines, r.before = linesOf(orders)
	if r.before.Start == "" && !slices.ContainsFunc(lines, func(l line) bool { return l.text(input.MyQuantity) != "" }) {
		return // from a release whose Orders could not be changed
	}
	missing := r.before.Lines
	for _, l := range lines {
		i, known := r.byKey[l.key()]
		if l.solved.Quantity > 0 {
			missing--
		}
		if !known || !l.solved.OnItems.Set {
			continue
		}
		if why := r.whyOver(l, i); why != "" {
			r.lapseOnItems(i, l.solved.OnItems, why)
		}
	}
	for _, l := range lines {
		r.readLine(l)
	}
	if missing > 0 && r.before.Start == r.changes.Start {
		j.Report(plan.Say("lines-deleted", "Orders had lost %d of its lines. Deleting a line changes nothing, so they were planned again.", missing).
			Warning("To order none of an item, type 0 under My quantity."))
	}
}

// whyOver says why a line's quantity no longer stands, or returns "". The item is -1 if it is not known.
func (r *reader) whyOver(l line, i int) string {
	day, err := time.Parse(time.DateOnly, r.before.Start)
	switch {
	case r.before.Start == r.changes.Start:
	case err == nil:
		return "It was for the plan of " + prose.Day(day) + "."
	default:
		return "It was for a plan that started at another time."
	}
	if i < 0 || !l.isOurs || !l.solved.HasStock {
		return ""
	}
	switch e := r.Entry(i); {
	case e.Failed():
	case input.OnOrder(&e.Item) > l.solved.OnOrder && !same(input.OnOrder(&e.Item), l.solved.OnOrder):
		return "More is on order than when it was typed."
	case r.PlanDate.IsZero() && !same(e.Item.OnHand, l.solved.OnHand):
		return "On hand has changed since it was typed, and there is no Plan date."
	}
	return ""
}

func (r *reader) readLine(l line) {
	quantities, text := l.typed(), l.text(input.MyQuantity)
	unreadable := text != "" && !l.number(input.MyQuantity).Set
	if len(quantities) == 0 && !unreadable && (l.isOurs || l.text("Item") == "") {
		return
	}
	i, problem := r.find(l)
	if why := r.whyOver(l, i); why != "" {
		for _, quantity := range quantities {
			r.changes.Lapsed = append(r.changes.Lapsed, input.Lapse{Key: l.key(), Quantity: quantity, Why: why})
		}
		return
	}
	switch {
	case unreadable:
		problem = plan.Say("mine-unreadable", "My quantity is %s, which is not a number of 0 or more, so it was not used.", words.Quote(text)).
			Warning("Type a plain number, in the item's own units, or clear the cell.")
		r.changes.Strays = append(r.changes.Strays, input.Stray{Key: l.key(), Text: text, Problem: problem})
		return
	case len(quantities) == 0:
		problem = plan.Say("mine-missing", "The line for %s has no quantity.", words.Quote(l.text("Item"))).Warning("Type one under My quantity, or delete the row.")
		r.changes.Strays = append(r.changes.Strays, input.Stray{Key: l.key(), Problem: problem})
	}
	for _, quantity := range quantities {
		if i >= 0 {
			problem = r.take(i, quantity)
		}
		if problem.Problem != "" {
			r.changes.Strays = append(r.changes.Strays, input.Stray{Key: l.key(), Quantity: plan.Some(quantity), Problem: problem})
		}
	}
}

// find returns the item of a line, or else -1 and the reason.
func (r *reader) find(l line) (int, plan.Finding) {
	if i, known := r.byKey[l.key()]; known {
		return i, plan.Finding{}
	}
	name := words.Quote(l.text("Item"))
	id, known := r.Items.Find(l.cell("Item"))
	if !known || len(r.byID[id]) == 0 {
		return -1, plan.Say("mine-unknown-item", "The item %s is not in the plan, so its line was not used.", name).
			Warning("Type its code as Summary has it, or delete the row.")
	}
	for _, i := range r.byID[id] {
		isOnly := len(r.byID[id]) == 1 && (l.text("Site") == "" || r.Planned[i].Site == "")
		if isOnly || codes.Loose(l.cell("Site")) == r.Planned[i].SiteKey {
			return i, plan.Finding{}
		}
	}
	return -1, plan.Say("mine-unknown-site", "The line for %s names none of that item's sites, so it was not used.", name).
		Warning("Type its Site as Summary has it, or delete the row.")
}

// take makes a quantity stand. It returns a finding if another does already.
func (r *reader) take(i int, quantity float64) plan.Finding {
	if first, twice := r.changes.Typed[r.keyOf(i)]; twice {
		return plan.Say("mine-twice", "This item was given a second quantity, %s, which was not used. The first is %s.", words.Plain(quantity), words.Plain(first.Quantity)).
			Warning("Put all that you want on its other line, and delete this row.")
	}
	r.changes.Typed[r.keyOf(i)] = input.Typed{Quantity: quantity, OnItems: r.onItems(i)}
	r.result[i] = plan.Some(quantity)
	return plan.Finding{}
}

func (r *reader) warnOfLapses(lapsed []input.Lapse, j *journal.Journal) {
	if len(lapsed) > 0 {
		j.Report(plan.Say("mine-lapsed", "My quantity has lapsed on %d of the lines of the earlier Orders, so that nothing is ordered twice. The sheet Lapsed lists them.", len(lapsed)).
			Warning("If one has not been ordered yet, type it on Orders again."))
	}
}
