package items

import (
	"cmp"
	"slices"

	"stockdrop/solver/plan"
	"stockdrop/workbook/internal/period"
	"stockdrop/workbook/internal/read/clock"
	"stockdrop/workbook/internal/read/names"
	"stockdrop/workbook/internal/read/words"
)

// setClock starts the plan where the item's demand says. Demand without periods borrows them from the other items.
func (b *builder) setClock(chosen *table) {
	for _, t := range []*table{chosen, b.Tables[names.Scenarios], b.Tables[names.Forecast], b.Tables[names.History], b.Tables[names.ByPeriod]} {
		if t == nil || !t.HasPeriods || t.Broken != nil || t != chosen && t.Calendar.IsCounted() {
			continue
		}
		isSteady := t != chosen || slices.ContainsFunc(b.Facts, isSteadyDemand)
		switch b.clock.Timeline, b.clock.Start, b.clock.Continues = &t.Timeline, t.First, t.Schema.Kind == names.History; {
		case t.Schema.Kind == names.ByPeriod && !b.PlanDate.IsZero():
			b.clock.Timeline = nil
		case t.Anchored:
			b.clock.Start = t.Start
		case isSteady && !b.PlanDate.IsZero() && t.Calendar.IsDated():
			b.clock.Start = t.Calendar.Holding(b.PlanDate)
		case b.clock.Continues:
			b.clock.Start = b.lastOf(t) + 1
		case isSteady && t.Calendar.IsCounted() && t.Calendar.PerYear() == 0:
			b.clock.Start = min(t.First, 1) // the periods that are named are only exceptions
		}
		return
	}
}

// startBeforeForecast starts the plan on the Plan date where the item's forecast begins later, as it may have to be bought ahead.
// A model that has no lead time keeps to the forecast's own periods.
func (b *builder) startBeforeForecast(t *table) {
	const mostYears = 3
	model := b.model()
	if t == nil || t.Schema.Kind != names.Forecast || b.clock.Timeline != &t.Timeline || !t.Calendar.IsDated() || b.PlanDate.IsZero() || !model.Honours(plan.FieldLeadTime) {
		return
	}
	if idle := b.clock.Start - t.Calendar.Holding(b.PlanDate); idle > 0 && float64(idle) <= mostYears*t.Calendar.PerYear() {
		b.idle, b.clock.Start = idle, b.clock.Start-idle
	}
}

// setDates dates the plan by its demand, or else by the Plan date.
func (b *builder) setDates() {
	switch c := &b.clock; {
	case c.Timeline != nil && c.Calendar.IsDated():
		c.Days = clock.NewDays(c.Calendar, c.Start, b.PlanDate)
	case !b.PlanDate.IsZero() && (c.Timeline == nil || c.Calendar.IsCounted() || c.Calendar.Names(c.Start, b.PlanDate)):
		calendar := period.Around(b.PlanDate, b.PerYear)
		c.Days = clock.NewDays(calendar, calendar.Holding(b.PlanDate), b.PlanDate)
	default:
		return
	}
	b.entry.Item.Calendar = b.clock.Days.Dates
	if !b.PlanDate.IsZero() {
		b.entry.Item.Elapsed = max(0, b.clock.Days.Until(b.PlanDate))
	}
}

// checkStart warns of an item whose forecast starts after the Plan date, where the sheet has no such warning
// because a history could have filled the periods before it.
func (b *builder) checkStart(demand *table) {
	if demand == nil || b.PlanDate.IsZero() || !b.Tables[names.History].MayUnderlie(demand) || b.idle == 0 && b.clock.Days.Until(b.PlanDate) >= 0 {
		return
	}
	b.Warn(demand.At(demand.StampCells[slices.Index(demand.Ordinals, demand.First)]),
		plan.Say("item-starts-later", "This item's forecast starts after the period of the Plan date. No demand is counted before %s.", b.clock.Name(b.idle)),
		"If there is demand before that, add its periods. If not, nothing needs doing.")
}

// setPeriodLength finds how many periods make a year: as given, else from the labels of the periods, else from the unit of
// the horizon, of the demand or of the holding cost, else 12.
func (b *builder) setPeriodLength() {
	given, fromLabels := b.number(plan.FieldPeriodsPerYear), 0.0
	if b.clock.Timeline != nil {
		fromLabels = b.clock.Calendar.PerYear()
	}
	const tolerance = 1.5 // 250 working days are not at odds with 365 days
	if given.Set && fromLabels > 0 && max(given.Value/fromLabels, fromLabels/given.Value) > tolerance {
		b.Warn(b.given(plan.FieldPeriodsPerYear)[0].Place(),
			plan.Say("periods-per-year-differs", "Periods per year is %s, but the labels of the periods make it %s. The number given was used.", words.Plain(given.Value), words.Plain(fromLabels)),
			"Correct it, or leave it blank.")
	}
	b.PerYear = cmp.Or(given.Value, fromLabels)
	for _, f := range slices.Concat(b.given(plan.FieldPeriods), b.Facts[:min(len(b.Facts), 1)], b.given(plan.FieldHoldingCost)) {
		if span := f.Unit.Span; b.PerYear == 0 && span != period.Unknown && span != period.Year && f.Unit.Count == 0 {
			b.PerYear, b.Guess = f.Unit.PerYear(), span.String()
		}
	}
	b.entry.Item.PeriodsPerYear = b.PerYear
	if b.PerYear == 0 {
		b.PerYear, b.Guess = DefaultPerYear, period.Month.String()
	}
}
