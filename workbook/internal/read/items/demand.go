package items

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"stockdrop/solver/plan"
	"stockdrop/workbook/internal/read/clock"
	"stockdrop/workbook/internal/read/index"
	"stockdrop/workbook/internal/read/names"
	"stockdrop/workbook/internal/read/words"
)

// chooseDemand returns the first sheet of demand that has rows for the item, or nil, and sets the clock by it.
// It leaves the item's facts from that sheet in b.facts.
func (b *builder) chooseDemand() (chosen *table) {
	b.Facts = b.Facts[:0]
	for _, kind := range names.Demands {
		t := b.Tables[kind]
		if t == nil {
			continue
		}
		allZeros := b.blankIsZero && t.HasPeriods && len(b.rowsIn(t)) > 0
		if facts, readable := b.load(kind); len(facts) > 0 || allZeros || !readable {
			if b.isPartial = b.isPartial || readable && b.coversPart(t); b.isPartial && kind == names.Forecast {
				continue
			}
			chosen = t
			break
		}
	}
	if history := b.Tables[names.History]; chosen == nil && history != nil && history.HasPeriods && (b.mayLackDemand() || b.sellsOnlyElsewhere(history)) {
		chosen = history
	}
	if chosen != nil && chosen.Broken == nil && len(b.rowsIn(chosen)) == 0 {
		b.warnOfPassedOver(chosen)
	}
	if chosen != nil && chosen.Broken == nil {
		b.dropWholes(chosen)
		b.dropUnnamedTotals(chosen)
		b.checkSites(chosen)
	}
	b.setClock(chosen)
	b.startBeforeForecast(chosen)
	return chosen
}

// mayLackDemand reports whether the item is one that need not have been sold: it is not stocked, it is ending, it replaces or takes after another, or a ledger says so.
func (b *builder) mayLackDemand() bool {
	return b.choice(plan.FieldStocked) == "no" || b.Unsold[b.planned.ID] || len(b.given(plan.FieldReplacedBy))+len(b.given(plan.FieldLikeItem)) > 0 || b.choice(plan.FieldDiscontinued) == "yes" || slices.ContainsFunc(b.own.Facts, isEnded)
}

// sellsOnlyElsewhere reports whether a ledger knows both the item and its site, though not together.
func (b *builder) sellsOnlyElsewhere(t *table) bool {
	return !t.Wide && len(b.Demand()) == 1 && len(t.RowsOf(b.planned.ID)) > 0 && t.HasSite(b.planned.SiteKey)
}

// warnOfPassedOver tells of an item whose own demand lost to rows for all items on an earlier sheet.
func (b *builder) warnOfPassedOver(chosen *table) {
	for _, kind := range names.Demands {
		if t := b.Tables[kind]; kind > chosen.Schema.Kind && len(b.rowsIn(t)) > 0 {
			b.Warn(t.At(t.Sheet.Row(int(b.rowsIn(t)[0]), nil).At(t.Key)),
				plan.Say("demand-displaced", "This item's rows here were not used, because the %s sheet comes first and has rows for all items.", chosen.Schema.Kind),
				fmt.Sprintf("To use them, name the items on the %s sheet.", chosen.Schema.Kind))
		}
	}
}

// lastOf returns the ordinal of a table's last period. Periods at its end with no value for any item count only as zeros.
func (b *builder) lastOf(t *table) int {
	if b.blankIsZero {
		return t.End
	}
	return t.Last
}

func (b *builder) readDemand(t *table) {
	it := &b.entry.Item
	isOpen := it.Periods == 0
	if !isOpen { // they count from the first of the forecast
		it.Periods += b.idle
	}
	switch {
	case t == nil && it.ToOrder: // it needs none
	case t == nil && it.Site != "" && slices.ContainsFunc(b.Demand(), func(t *table) bool { return len(t.RowsOf(b.planned.ID)) > 0 }):
		b.Fail(b.planned.At, plan.Say("site-without-demand", "This item has no demand at %s.", words.Quote(it.Site)), "Give it a row of demand for that site, with 0 if there is none. Write the site in one way on all sheets.")
	case t == nil:
		const fix = "Give it a row with values on a sheet named Forecast, Demand history or Scenarios, with the same item code. "
		b.Fail(b.planned.At, plan.Say("demand-missing", "This item has no demand."), cmp.Or(b.Misspelt[b.planned.ID], strings.TrimSpace(fix+b.Advice)))
	case t.Broken != nil || len(b.Facts) == 0 && b.Failed():
	case t.Schema.Kind == names.History:
		b.readHistory(t)
	case t.HasPeriods && b.lastOf(t) < b.clock.Start && !slices.ContainsFunc(b.Facts, isSteadyDemand):
		b.Fail(t.At(t.StampCells[slices.Index(t.Ordinals, t.Last)]), plan.Say("forecast-over", "This sheet ends with %s, before the period of the Plan date.", t.Label(t.Last)),
			"Extend it, or correct the Plan date. If this is past demand, name the sheet Demand history.")
	case t.Schema.Kind == names.Scenarios:
		b.readScenarios(t)
	default:
		b.readForecast(t)
	}
	b.clock.Horizon = it.Horizon()
	if b.Failed() && it.Periods == 0 && it.Forecast == nil && it.Scenarios == nil && it.History == nil {
		b.clock.Horizon = 0 // not known, so nothing can be said to lie outside it
	}
	if isOpen && it.Periods > 1 && len(it.Forecast)+len(it.Scenarios) == it.Periods {
		it.Periods = 0 // the demand says as much, and the solver must know that the planner has not
	}
}

func isSteadyDemand(f fact) bool {
	return f.When == index.EveryPeriod && f.Field == f.Column.Table.Schema.Across
}

// reach returns how many periods an input may speak of. A plan that has no end of its own looks beyond its horizon.
func (b *builder) reach() int {
	if it := &b.entry.Item; it.Periods == 0 && len(it.Forecast)+len(it.Scenarios) <= 1 && it.AfterLast != plan.Ends {
		return max(b.clock.Horizon, int(min(2*b.PerYear, index.MaxPeriods)))
	}
	return b.clock.Horizon
}

// scheduleOf sorts the facts of one field of demand by period. It reports false if one of them has no usable period.
func (b *builder) scheduleOf(name plan.Field) (s schedule, ok bool) {
	ok = true
	for i, f := range b.Facts {
		if !f.Is(name) {
			continue
		}
		if s.IsEmpty() {
			s.Grow(min(len(b.Facts), index.MaxPeriods))
		}
		switch ordinal := f.Column.Table.OrdinalOf(f); {
		case ordinal == index.Undated:
			s.Put(b.Facts, i, clock.AllPeriods)
		case ordinal == index.Misplaced:
			b.clock.Reject(f, false)
			ok = false
		case ordinal >= b.clock.Start:
			s.Put(b.Facts, i, ordinal-b.clock.Start)
		}
	}
	return s, ok
}

// setHorizon settles how many periods are planned, and returns how many entries the demand needs: 1 if it never changes.
func (b *builder) setHorizon(t *table, main *schedule, others ...*schedule) int {
	it, covered := &b.entry.Item, main.Covered()
	steady := len(main.Always) > 0
	for _, s := range others {
		if steady {
			covered = max(covered, s.Covered())
		}
	}
	sheetCovers := b.lastOf(t) - b.clock.Start + 1
	switch {
	case covered == 0 && (steady || !t.HasPeriods):
		return 1
	case it.Periods > 0:
	case steady && (covered == 1 || main.HasGaps()):
		it.Periods = max(covered, it.Horizon())
	case steady:
		it.Periods = covered
	case t.Wide || b.blankIsZero || covered == 0:
		it.Periods = sheetCovers
	default:
		if it.Periods = covered; covered < sheetCovers {
			b.Warn(main.At(covered - 1)[0].Place(), plan.Say("forecast-short", "This item's demand ends before that of other items, so its plan is shorter."),
				"Add its later periods, or give it a number of Periods. If it has no demand then, set Blank demand to zero.")
		}
	}
	if steady && b.PlanDate.IsZero() && (main.HasGaps() && !t.Calendar.IsCounted() || covered == 1 && b.clock.Start != 1) {
		b.Warn(main.Always[0].Place(), plan.Say("plan-length-assumed", "Demand is given for all periods and for some by name. The plan was taken to start with the first that is named, %s.", b.clock.Name(0)),
			"If it starts earlier, add a row for its first period, or give a Plan date.")
	}
	return it.Periods
}

// reportMissing reports a period of the plan for which the item has no demand.
func (b *builder) reportMissing(t *table, n int, what string) {
	positions := b.rowsIn(t)
	if len(positions) == 0 {
		positions = t.Shared
	}
	row := t.Sheet.Row(int(positions[0]), nil)
	at := t.At(row.Cells[0])
	for _, position := range slices.Backward(positions) {
		for i, c := range t.Columns {
			holdsDemand := c.Field == nil || c.Field == t.Schema.Across
			if stamp := t.StampAt(position, &t.Columns[i]); holdsDemand && stamp >= 0 && t.Ordinals[stamp] == b.clock.Start+n {
				at.Row, at.Col = t.Sheet.Row(int(position), nil).Index, c.Cell.Col
			}
		}
	}
	problem := plan.Say("forecast-missing", "The %s is missing.", what)
	if t.HasPeriods {
		problem = plan.Say("forecast-period-missing", "The %s for period %s is missing.", what, b.clock.Name(n))
	}
	otherwise := "plan fewer Periods"
	if n == b.idle {
		otherwise = "delete the period from the sheet if the plan starts later"
	}
	b.Fail(at, problem, "Fill it in, or "+otherwise+". If a blank means no demand, set Blank demand to zero on the Settings sheet.")
}

// checkRate refuses demand whose heading names another length of time than that of a period.
func (b *builder) checkRate(f fact) {
	if rate := f.Unit.PerYear(); rate > 0 && max(rate/b.PerYear, b.PerYear/rate) > 1.5 {
		b.Fail(f.Column.Table.At(f.Column.Cell), plan.Say("demand-span-differs", "The heading says that demand is per %s, but the plan has %s periods a year.", f.Unit.Time(), words.Plain(b.PerYear)),
			"Give the demand of one period, or set Periods per year to match.")
	}
}
