package items

import (
	"cmp"
	"fmt"
	"slices"

	"stockdrop/solver/plan"
	"stockdrop/templates"
	"stockdrop/workbook/internal/read/clock"
	"stockdrop/workbook/internal/read/index"
	"stockdrop/workbook/internal/read/names"
	"stockdrop/workbook/internal/read/value"
	"stockdrop/workbook/internal/read/words"
)

// placedFact is a fact with the index of its period in the plan.
type placedFact struct {
	fact
	index int
}

// adjusting are the fields that say what the planner knows of coming demand.
var adjusting = []plan.Field{plan.FieldExpectedDemand, plan.FieldDemandChange, plan.FieldExtraDemand}

// placed returns the index in the plan of a fact's period, or clock.AllPeriods. It returns false for one that is not in the plan,
// and reports it unless the Plan date has passed it.
func (b *builder) placed(f fact, other bool) (int, bool) {
	if other && f.Other == index.EveryPeriod || !other && f.When == index.EveryPeriod {
		return clock.AllPeriods, true
	}
	if b.clock.Horizon == 0 {
		return 0, false
	}
	n, ok := b.clock.Place(f, other)
	switch {
	case !ok || n < 0 && !b.PlanDate.IsZero():
	case n < 0 || n >= b.reach() || n >= b.clock.Horizon && !slices.ContainsFunc(adjusting, f.Is):
		b.warnOfOutside(f, other)
	default:
		return n, true
	}
	return 0, false
}

func (b *builder) warnOfOutside(f fact, other bool) {
	t := f.Column.Table
	b.Warn(t.At(t.PeriodCell(f, other)), plan.Say("periods-outside-plan", "Some values on this sheet are for periods outside the plan, and were not used."),
		"Check their periods. To plan further ahead, raise Periods or extend the demand.")
}

// readByPeriod reads the inputs that may change by period, each from the most specific place that gives it.
func (b *builder) readByPeriod(demand *table) {
	facts, _ := b.load(names.ByPeriod)
	if t := b.Tables[names.ByPeriod]; len(facts) > 0 && b.clock.Horizon > 0 && b.clock.Timeline == &t.Timeline {
		b.Warn(t.At(t.StampCells[slices.Index(t.Ordinals, t.First)]),
			plan.Say("plan-start-assumed", "The demand has no dates, so the plan was taken to start with the first period on this sheet, and to have %s periods a year.", words.Plain(b.PerYear)),
			"If that is wrong, count the periods from 1 here, or give a Plan date.")
	}
	facts = b.readPastChanges(b.readDayRows(facts, demand))
	schedules := map[plan.Field]*schedule{}
	var outside []placedFact // the deliveries that are late, or due after the horizon
	for i, f := range facts {
		if f.Is(plan.FieldArriving) && f.When != index.EveryPeriod && b.clock.Horizon > 0 {
			if t, ok := b.clock.Place(f, false); ok && (t < 0 || t >= b.clock.Horizon && t < b.reach()) {
				outside = append(outside, placedFact{f, t})
				continue
			}
		}
		name := plan.Field(f.Field.Name)
		put := func(t int) {
			if schedules[name] == nil {
				schedules[name] = &schedule{}
			}
			schedules[name].Put(facts, i, t)
		}
		if from, to, isLonger := b.clock.Span(f); isLonger && !f.Is(plan.FieldArriving) {
			facts[i] = shared(f, to-from)
			for t := max(from, 0); t < min(to, b.reach()); t++ {
				put(t)
			}
		} else if t, ok := b.placed(f, false); ok {
			put(t)
		}
	}
	it := &b.entry.Item
	it.UnitCost = b.series(plan.FieldUnitCost, schedules, nil)
	it.UnitPrice = b.series(plan.FieldUnitPrice, schedules, nil)
	it.OrderCost = b.series(plan.FieldOrderCost, schedules, nil)
	it.ReviewCost = b.series(plan.FieldReviewCost, schedules, nil)
	it.HoldingCost = b.series(plan.FieldHoldingCost, schedules, func(t int) plan.Maybe {
		return plan.Maybe{Value: it.HoldingRate.Value * it.UnitCost.At(t) / b.PerYear, Set: it.HoldingRate.Set && it.UnitCost != nil}
	})
	it.ShortageCost = b.series(plan.FieldShortageCost, schedules, func(int) plan.Maybe {
		return plan.Maybe{Set: it.Unmet == plan.NotAllowed || it.UnitPrice != nil && (it.Unmet == plan.Lost || it.Model == plan.MeanVariance)}
	})
	if schedules[plan.FieldHoldingCost] != nil {
		it.HoldingRate = plan.Maybe{}
	}
	if schedules[plan.FieldShortageCost] != nil && it.FillRateTarget.Set {
		it.FillRateTarget = plan.Maybe{}
		b.Warn(b.given(plan.FieldFillRateTarget)[0].Place(), plan.Say("target-displaced", "Fill rate target was not used, because the By period sheet gives a Shortage cost."), "Keep the one that you mean.")
	}
	it.ExpectedDemand, _ = b.adjustments(plan.FieldExpectedDemand, schedules)
	_, it.DemandChange = b.adjustments(plan.FieldDemandChange, schedules)
	_, it.ExtraDemand = b.adjustments(plan.FieldExtraDemand, schedules)
	b.readReviews(schedules[plan.FieldReview])
	b.readArriving(schedules[plan.FieldArriving], outside)
}

// shared returns a fact that holds in each of several periods. A quantity is shared out evenly among them.
func shared(f fact, periods int) fact {
	if h := *f.Heading; h.Field.Kind == templates.Quantity {
		if !h.Told {
			h.Unit.Scale, h.Unit.Packs = 0, false
		}
		h.Unit.Scale, h.Told = cmp.Or(h.Unit.Scale, 1)/float64(periods), true
		f.Heading = &h
	}
	return f
}

// series returns a cost by period. A period that no sheet gives a value takes the fallback, and fails the item if that is blank.
// Without a fallback it takes 0.
func (b *builder) series(name plan.Field, schedules map[plan.Field]*schedule, fallback func(t int) plan.Maybe) plan.Series {
	s := schedules[name]
	if s == nil {
		if base := b.number(name); base.Set {
			return plan.Series{base.Value}
		}
		return nil
	}
	series := make(plan.Series, max(b.clock.Horizon, 1))
	var gaps []int
	var example place
	for t := range series {
		facts := b.pick(s, name, t)
		if len(facts) == 0 {
			gaps = append(gaps, t)
			continue
		}
		series[t], _ = value.Agreed(&b.Reader, facts, b.NumberOf)
		example = facts[0].Place()
	}
	if len(gaps) == 0 {
		return series
	}
	base, stated := b.number(name), len(b.given(name)) > 0
	fix := fmt.Sprintf("Give it for every period, or give the usual %s on the Items or Settings sheet.", name)
	for _, t := range gaps {
		switch {
		case stated:
			series[t] = base.Value
		case fallback == nil:
			b.Warn(example, plan.Say("periods-partly-given", "%s is given for some periods only. It is 0 in the others.", name), fix)
		case fallback(t).Set:
			series[t] = fallback(t).Value
		default:
			b.Fail(example, plan.Say("period-value-missing", "%s is given for some periods, but not for period %s.", name, b.clock.Name(t)), fix)
			return series
		}
	}
	return series
}

// pick returns the facts that hold in a period and records their place.
func (b *builder) pick(s *schedule, name plan.Field, t int) []fact {
	facts := s.At(t)
	if len(facts) == 0 {
		return nil
	}
	b.record(name, t+1, facts[0].Place())
	if dated := s.Dated(t); len(dated) > 0 && facts[0].When == index.EveryPeriod {
		b.Warn(dated[0].Place(), plan.Say("general-value-displaced", "This %s was not used, because a row for all periods is more specific to the item.", name),
			"To use it, add a row with both the item and the period.")
	}
	return facts
}

// reportMissingCosts adds what the solver would have said had it seen the item, so that all problems come in one go.
func (b *builder) reportMissingCosts() {
	it := &b.entry.Item
	needed := []plan.Field{plan.FieldHoldingCost}
	if it.Model != plan.MeanVariance && it.Unmet != plan.NotAllowed && len(b.given(plan.FieldUnitPrice)) == 0 && !b.Terms.FillRateTarget.Set && b.Terms.Groups == nil {
		needed = append(needed, plan.FieldShortageCost)
	}
	for _, name := range needed {
		f, byPeriod := names.Setting(name), b.Tables[names.ByPeriod]
		mayBeByPeriod := byPeriod.Gives(name) || byPeriod != nil && byPeriod.Broken != nil
		if len(b.given(name))+len(b.given(plan.Field(f.Instead))) == 0 && !mayBeByPeriod {
			p := plan.Say("value-missing", "%s is missing.", name).Error("Give it on the Items or Settings sheet. " + f.Help)
			p.Sheet, p.Cell = b.entry.Locate(plan.Finding{Field: name})
			b.Add(p)
		}
	}
}

func (b *builder) readReviews(s *schedule) {
	if s == nil {
		return
	}
	reviews := make([]plan.Choice, b.clock.Horizon)
	for t := range reviews {
		choice, _ := value.Agreed(&b.Reader, b.pick(s, plan.FieldReview, t), b.ChoiceOf)
		reviews[t] = plan.Choice(choice)
	}
	b.entry.Item.Reviews = reviews
}

// adjustments returns one of the adjusting fields by period, with blanks and with zeros for them.
func (b *builder) adjustments(name plan.Field, schedules map[plan.Field]*schedule) (given []plan.Maybe, values []float64) {
	s := schedules[name]
	for t := 0; s != nil && (t < s.Covered() || t < b.clock.Horizon && len(s.Always) > 0); t++ {
		facts := b.pick(s, name, t)
		if name != plan.FieldDemandChange && len(facts) > 0 {
			b.hasSite(facts[0])
		}
		var v plan.Maybe
		if name == plan.FieldExtraDemand { // like deliveries, known orders add up
			for _, f := range facts {
				part, _ := b.NumberOf(f)
				v.Value += part
			}
		} else {
			v.Value, v.Set = value.Agreed(&b.Reader, facts, b.NumberOf)
		}
		given, values = append(given, v), append(values, v.Value)
	}
	return given, values
}
