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
		b.fail(b.entry.listed.at, "This item has no demand.",
			strings.TrimSpace("Give it a row with values on a sheet named Forecast, Demand history or Scenarios, with the same item code. "+b.unreadAdvice()))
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
	for _, c := range t.columns {
		if t.wide && c.stamp != everyPeriod && t.ordinals[c.stamp] == b.clock.start+index && (c.field == nil || c.field == t.spec.across) {
			at.col = c.title.Col
		}
	}
	for _, position := range rows {
		if t.rowStamp != nil && t.rowStamp[position] >= 0 && t.ordinals[t.rowStamp[position]] == b.clock.start+index {
			at.row, at.col = t.sheet.Row(int(position), nil).Index, cmp.Or(t.columnOf(plan.Field(t.spec.required[0].Name)), &t.columns[0]).title.Col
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

func (b *builder) readForecast(t *table) {
	means, ok := b.scheduleOf(fieldMean)
	deviations, alsoOK := b.scheduleOf(fieldStdDev)
	forecast := make([]plan.Estimate, b.setHorizon(t, &means, &deviations))
	b.entry.sources = slices.Grow(b.entry.sources, len(forecast))
	gapAt, missing := -1, false
	for i := range forecast {
		facts := means.at(i)
		if len(facts) == 0 {
			if beyond := b.clock.start+i > t.end; (!b.blankIsZero || beyond) && !missing && ok && alsoOK {
				b.reportMissingForecast(t, i, beyond && t.hasPeriods)
			}
			missing = true
			continue
		}
		missing = false
		forecast[i].Mean, _ = agreed(b, facts, b.numberOf)
		b.record(plan.FieldDemand, i+1, facts[0].place())
		b.checkRate(facts[0])
		if len(facts) > 1 {
			b.warn(facts[1].place(), "The same forecast is given twice. It was counted once.", "Delete one of them, or add them up.")
		}
		if v, given := agreed(b, deviations.at(i), b.numberOf); given {
			forecast[i].StdDev = plan.Some(v)
		} else if len(deviations.at(i)) == 0 && forecast[i].Mean > 0 && gapAt < 0 {
			gapAt = i
		}
	}
	if gapAt >= 0 && !deviations.isEmpty() {
		b.warn(means.at(gapAt)[0].place(), "Some periods have a Std dev and others none. For those, the square root of the mean was used.", "Give every period a Std dev.")
	}
	b.entry.Item.Forecast = forecast
}

func (b *builder) reportMissingForecast(t *table, index int, beyondSheet bool) {
	given := b.given(plan.FieldPeriods)
	if !beyondSheet || len(given) == 0 {
		b.reportMissing(t, index, "forecast")
		return
	}
	b.fail(given[0].place(), fmt.Sprintf("Periods is %d, but the forecast is missing after period %s.", b.entry.Item.Periods, t.label(t.end)),
		"Plan fewer Periods, or extend the forecast. Empty cells under its periods count as no demand only if Blank demand is zero.")
}

// checkRate warns of demand whose heading names another length of time than that of a period.
func (b *builder) checkRate(f fact) {
	if rate := f.unit.perYear(); rate > 0 && max(rate/b.perYear, b.perYear/rate) > 1.5 {
		b.fail(f.column.table.at(f.column.title), fmt.Sprintf("The heading says that demand is per %s, but the plan has %s periods a year.", f.unit.span, plain(b.perYear)),
			"Give the demand of one period, or set Periods per year to match.")
	}
}
