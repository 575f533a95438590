package read

import (
	"fmt"
	"slices"

	"stockdrop/solver/plan"
	"stockdrop/workbook/internal/cells"
)

// rejectHistory fails an item whose sheet has no period with a value.
func (b *builder) rejectHistory(facts []fact) {
	if b.ownPeriod(facts[0]); !b.entry.Failed() {
		b.fail(facts[0].place(), "This item's history has no quantities.", "Fill them in.")
	}
}

var missingWords = setOf("na nan null missing")

// readHistory reads the item's past demand, over all the periods of the sheet.
func (b *builder) readHistory(t *table) {
	facts := b.facts
	if !t.hasPeriods {
		b.rejectHistory(facts)
		return
	}
	if b.lastOf(t) > t.last {
		b.warn(t.at(t.stampCells[slices.Index(t.ordinals, t.end)]), "The last periods of the history are empty for all items, and were counted as no demand.", "Delete them if they have not happened yet.")
	}
	history := make([]plan.Maybe, b.lastOf(t)-t.first+1)
	seen, unknown := make([]bool, len(history)), make([]bool, len(history))
	last := -1
	for _, f := range facts {
		i, ok := b.ownPeriod(f)
		switch {
		case !ok:
			continue
		case seen[i] && t.wide:
			b.fail(f.place(), fmt.Sprintf("The demand of period %s is given twice.", t.label(t.first+i)), "Keep one row for each item and one column for each period, or add them up.")
		case seen[i] && i != last && t.calendar.Repeats():
			b.warn(t.at(t.periodCell(f, false)), "This period has no year and comes again further down. Its rows were added up.", "If they belong to different years, add the year.")
		}
		seen[i], last = true, i
		if f.cell.Kind == cells.Text && missingWords[key(f.cell.Text)] {
			b.warn(f.place(), "Demand that is marked as not available was treated as missing.", "Fill it in, if you know it.")
			unknown[i] = true
		} else if f.cell.Kind != cells.Blank {
			v, _ := b.numberOf(f)
			if t.negated {
				v = -v
			}
			history[i] = plan.Some(history[i].Value + v)
		}
	}
	for i := range history {
		if !history[i].Set && !unknown[i] && (b.blankIsZero || !t.wide && !seen[i]) {
			history[i] = plan.Some(0)
		}
	}
	if len(facts) > 0 {
		b.record(plan.FieldDemand, 0, facts[0].place())
		b.checkRate(facts[0])
	}
	b.entry.Item.History = history
}
