package read

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"stockdrop/solver/plan"
)

// chooseDemand returns the first sheet of demand that has rows for the item, or nil, and sets the clock by it.
// It leaves the item's facts from that sheet in b.facts.
func (b *builder) chooseDemand() (chosen *table) {
	b.facts = b.facts[:0]
	for _, kind := range demandSheets {
		t := b.tables[kind]
		if t == nil {
			continue
		}
		allZeros := b.blankIsZero && t.hasPeriods && len(t.rowsOf(b.id)) > 0
		if facts, readable := b.load(kind); len(facts) > 0 || allZeros || !readable {
			chosen = t
			break
		}
	}
	if chosen != nil && chosen.broken == nil && len(chosen.rowsOf(b.id)) == 0 {
		b.warnOfPassedOver(chosen)
	}
	if chosen != nil && chosen.broken == nil {
		b.dropWholes(chosen)
		b.dropUnnamedTotals(chosen)
		b.checkRows(chosen)
	}
	b.setClock(chosen)
	return chosen
}

// warnOfPassedOver tells of an item whose own demand lost to rows for all items on an earlier sheet.
func (b *builder) warnOfPassedOver(chosen *table) {
	for _, kind := range demandSheets {
		if t := b.tables[kind]; kind > chosen.kind && len(t.rowsOf(b.id)) > 0 {
			b.warn(t.at(t.sheet.Row(int(t.rowsOf(b.id)[0]), nil).At(t.item)),
				fmt.Sprintf("This item's rows here were not used, because the %s sheet comes first and has rows for all items.", chosen.spec.name),
				fmt.Sprintf("To use them, name the items on the %s sheet.", chosen.spec.name))
		}
	}
}

// setClock starts the plan where the item's demand says. Demand without periods borrows them from the other items.
func (b *builder) setClock(chosen *table) {
	for _, t := range []*table{chosen, b.tables[scenariosSheet], b.tables[forecastSheet], b.tables[historySheet], b.tables[byPeriodSheet]} {
		switch {
		case t == nil || !t.hasPeriods || t.broken != nil || t != chosen && t.calendar.IsCounted():
			continue
		case t.kind == historySheet:
			b.clock = clock{&t.timeline, b.lastOf(t) + 1, true}
		case t == chosen && t.calendar.IsCounted() && t.calendar.PerYear() == 0 && slices.ContainsFunc(b.facts, isSteadyDemand):
			b.clock = clock{&t.timeline, min(t.first, 1), false} // the periods that are named are only exceptions
		default:
			b.clock = clock{&t.timeline, t.first, false}
		}
		return
	}
}

func isSteadyDemand(f fact) bool {
	return f.stamp == everyPeriod && f.field == f.column.table.spec.required[0]
}

// lastOf returns the ordinal of a table's last period. Periods at its end with no value for any item count only as zeros.
func (b *builder) lastOf(t *table) int {
	if b.blankIsZero {
		return t.end
	}
	return t.last
}

func (b *builder) readDemand(t *table) {
	it := &b.entry.Item
	switch {
	case t == nil:
		const fix = "Give it a row with values on a sheet named Forecast, Demand history or Scenarios, with the same item code. "
		b.fail(b.entry.listed.at, "This item has no demand.", cmp.Or(b.misspelt[b.id], strings.TrimSpace(fix+b.unreadAdvice())))
	case t.broken != nil || len(b.facts) == 0 && b.entry.Failed():
	case t.kind == scenariosSheet:
		b.readScenarios(t)
	case t.kind == forecastSheet:
		b.readForecast(t)
	default:
		b.readHistory(t)
	}
	b.horizon = it.Horizon()
	if b.entry.Failed() && it.Periods == 0 && it.Forecast == nil && it.Scenarios == nil && it.History == nil {
		b.horizon = 0 // not known, so nothing can be said to lie outside it
	}
}

// ownPeriod returns the index of the period of a fact of demand: in the history, or else in the plan.
func (b *builder) ownPeriod(f fact) (int, bool) {
	switch t := f.column.table; {
	case f.stamp == everyPeriod && t.kind != historySheet:
		return allPeriods, true
	case f.stamp < 0 || t.ordinals[f.stamp] == misplaced:
		b.rejectPeriod(f, false)
		return 0, false
	case t.kind == historySheet:
		return t.ordinals[f.stamp] - t.first, t.ordinals[f.stamp] <= b.lastOf(t)
	default:
		return t.ordinals[f.stamp] - b.clock.start, true
	}
}

// scheduleOf sorts the facts of one field of demand by period. It reports false if one of them has no usable period.
func (b *builder) scheduleOf(name plan.Field) (s schedule, ok bool) {
	ok = true
	for i, f := range b.facts {
		if !f.is(name) {
			continue
		}
		if s.byPeriod == nil {
			s.byPeriod = make([][]fact, 0, min(len(b.facts), maxPeriods))
		}
		if t, placed := b.ownPeriod(f); placed {
			s.put(b.facts, i, t)
		} else {
			ok = false
		}
	}
	return s, ok
}

// setHorizon settles how many periods are planned, and returns how many entries the demand needs: 1 if it never changes.
func (b *builder) setHorizon(t *table, main *schedule, others ...*schedule) int {
	it, covered := &b.entry.Item, main.covered()
	steady := len(main.always) > 0
	for _, s := range others {
		if steady {
			covered = max(covered, s.covered())
		}
	}
	sheetCovers := b.lastOf(t) - b.clock.start + 1
	switch {
	case covered == 0 && (steady || !t.hasPeriods):
		return 1
	case it.Periods > 0:
	case steady && (covered == 1 || main.hasGaps()):
		it.Periods = max(covered, it.Horizon())
	case steady:
		it.Periods = covered
	case t.wide || b.blankIsZero || covered == 0:
		it.Periods = sheetCovers
	default:
		if it.Periods = covered; covered < sheetCovers {
			b.warn(main.at(covered - 1)[0].place(), "This item's demand ends before that of other items, so its plan is shorter.",
				"Add its later periods, or give it a number of Periods. If it has no demand then, set Blank demand to zero.")
		}
	}
	if steady && main.hasGaps() && !t.calendar.IsCounted() || steady && covered == 1 && b.clock.start != 1 {
		b.warn(main.always[0].place(), fmt.Sprintf("Demand is given for all periods and for some by name. The plan was taken to start with the first that is named, %s.", b.labelOf(0)),
			"If it starts earlier, add a row for its first period.")
	}
	return it.Periods
}

// reportMissing reports a period of the plan for which the item has no demand.
func (b *builder) reportMissing(t *table, index int, what string) {
	rows := t.rowsOf(b.id)
	if len(rows) == 0 {
		rows = t.shared
	}
	row := t.sheet.Row(int(rows[0]), nil)
	at := t.at(row.Cells[0])
	for _, position := range slices.Backward(rows) {
		for i, c := range t.columns {
			holdsDemand := c.field == nil || c.field == t.spec.across
			if stamp := t.stampAt(position, &t.columns[i]); holdsDemand && stamp >= 0 && t.ordinals[stamp] == b.clock.start+index {
				at.row, at.col = t.sheet.Row(int(position), nil).Index, c.title.Col
			}
		}
	}
	problem := fmt.Sprintf("The %s is missing.", what)
	if t.hasPeriods {
		problem = fmt.Sprintf("The %s for period %s is missing.", what, b.labelOf(index))
	}
	otherwise := "plan fewer Periods"
	if index == 0 {
		otherwise = "delete the period from the sheet if the plan starts later"
	}
	b.fail(at, problem, "Fill it in, or "+otherwise+". If a blank means no demand, set Blank demand to zero on the Settings sheet.")
}

// checkRate refuses demand whose heading names another length of time than that of a period.
func (b *builder) checkRate(f fact) {
	if rate := f.unit.perYear(); rate > 0 && max(rate/b.perYear, b.perYear/rate) > 1.5 {
		b.fail(f.column.table.at(f.column.title), fmt.Sprintf("The heading says that demand is per %s, but the plan has %s periods a year.", f.unit.span, plain(b.perYear)),
			"Give the demand of one period, or set Periods per year to match.")
	}
}
