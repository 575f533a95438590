package read

import (
	"fmt"
	"slices"
	"sync"

	"stockdrop/solver/plan"
	"stockdrop/workbook/internal/cells"
)

var missingWords = setOf("na nan null missing")

// readHistory reads the item's past demand, over all the periods of the sheet.
func (b *builder) readHistory(t *table) {
	facts := b.facts
	if !t.hasPeriods {
		b.ownPeriod(facts[0]) // reports a period that is missing
		if !b.entry.Failed() {
			b.fail(facts[0].place(), "This item's history has no quantities.", "Fill them in.")
		}
		return
	}
	if b.lastOf(t) > t.last {
		b.warn(t.at(t.stampCells[slices.Index(t.ordinals, t.end)]), "The last periods of the history are empty for all items, and were counted as no demand.", "Delete them if they have not happened yet.")
	}
	history := make([]plan.Maybe, b.lastOf(t)-t.first+1)
	counts, unknown := make([]int, len(history)), make([]bool, len(history))
	last, addsUp := -1, sync.OnceValue(func() bool { return b.hasParts(t) })
	for _, f := range facts {
		i, ok := b.ownPeriod(f)
		switch {
		case !ok:
			continue
		case counts[i] > 0 && t.wide && !addsUp():
			b.fail(f.place(), fmt.Sprintf("The demand of period %s is given twice.", t.label(t.first+i)),
				"Keep one row for each item and one column for each period. Rows that should add up must differ in a column such as Site or Customer.")
		case counts[i] > 0 && i != last && !t.wide && t.calendar.Repeats() && !addsUp():
			b.warn(t.at(t.periodCell(f, false)), "This period has no year and comes again further down. Its rows were added up.", "If they belong to different years, add the year.")
		}
		counts[i], last = counts[i]+1, i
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
	most := slices.Max(counts)
	for i, count := range counts {
		switch {
		case unknown[i]:
			history[i] = plan.Maybe{}
		case !history[i].Set && (b.blankIsZero || !t.wide && count == 0):
			history[i] = plan.Some(0)
		case t.wide && count > 0 && count < most && addsUp():
			b.warnOfBlankPart(facts[0].place())
		}
	}
	if len(facts) > 0 {
		b.record(plan.FieldDemand, 0, facts[0].place())
		b.checkRate(facts[0])
	}
	b.entry.Item.History = history
}
