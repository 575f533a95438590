package answer

import (
	"slices"

	"stockdrop/solver/plan"
	"stockdrop/workbook/internal/prose"
)

// advice says in a few sentences what to do about an item.
func advice(it *Prepared) string {
	switch {
	case !it.Solved():
		p := it.Failure()
		return prose.Sentences("No plan.", At(p), p.Problem, p.Fix)
	case it.Model == plan.LotSizing:
		return prose.Sentences(setupAdvice(it), it.mine(), it.Rounding)
	}
	now := prose.Choose(it.OrderNow > 0, "Order "+it.OrderInWords()+" now.", "Order nothing now.")
	return prose.Sentences(now, it.closedToday(), it.mine(), it.jointReason(), rule(it), onOrderForLater(it), orderCap(it), it.Rounding, nextCount(it))
}

// closedToday says why the first period has no order, where the calendar is the cause.
func (it *Prepared) closedToday() string {
	today, days := it.Start(0).Date, it.Given.OrderDays
	switch {
	case today == 0 || len(it.Policy) == 0 || it.Policy[0].Review:
	case it.isClosed(today):
		return "No order is taken until after " + Day(it.Given.ClosedUntil) + "."
	case len(days) > 0 && !slices.Contains(days, today.Time().Weekday()):
		return "No order is taken on a " + today.Time().Weekday().String() + "."
	}
	return ""
}

func (it *Prepared) isClosed(day plan.Date) bool {
	return day != 0 && day >= it.Given.ClosedFrom && day <= it.Given.ClosedUntil
}

// statedRule returns the index of the first period that has a rule, or -1. Where sales are yet to start,
// it passes over the rules that keep no stock.
func (it *Prepared) statedRule() int {
	stocking := slices.IndexFunc(it.Policy, func(p plan.Period) bool { return p.OrderUpTo.Value > 0 })
	if stocking > 0 && it.OrderNow == 0 && len(it.Demand.Mean) > 0 && it.Demand.Mean[0] == 0 {
		return stocking
	}
	return it.ruleFrom(0)
}

// rule states the levels of the statedRule.
func rule(it *Prepared) string {
	t := it.statedRule()
	if t < 0 {
		return prose.Choose(it.settled(), "No later order is planned.", "No order is planned for any period.")
	}
	p, when := it.Policy[t], it.PeriodName(t+1)
	upTo := prose.Quantity(p.OrderUpTo.Value)
	switch low := p.ReorderPoint; {
	case it.Model == plan.MeanVariance && len(it.ByProfit) > 0:
		return prose.Say("Rule for %s: bring stock up to %s. After that, see Policy by profit.", when, upTo)
	case it.Model == plan.MeanVariance, !low.Set:
		return prose.Say("Rule for %s: bring stock up to %s.", when, upTo)
	case low.Value < 0:
		return prose.Say("Rule for %s: order up to %s if you owe customers %s or more.", when, upTo, prose.Quantity(-low.Value))
	case low.Value == 0:
		return prose.Say("Rule for %s: order up to %s if no stock is left.", when, upTo)
	default:
		return prose.Say("Rule for %s: order up to %s if stock is %s or less.", when, upTo, prose.Quantity(low.Value))
	}
}

// orderCap states the cap that goes with the rule.
func orderCap(it *Prepared) string {
	if t := it.statedRule(); t >= 0 && it.Policy[t].OrderAtMost.Set {
		return "Order at most " + prose.Quantity(it.Policy[t].OrderAtMost.Value) + " at a time."
	}
	return ""
}

// nextCount names the review after the one whose rule was stated, where the model chose when to review.
func nextCount(it *Prepared) string {
	stated := it.statedRule()
	if it.Model != plan.Review || stated < 0 {
		return ""
	}
	next := slices.IndexFunc(it.Policy[stated+1:], func(p plan.Period) bool { return p.Review })
	if next < 0 {
		return "No later count is needed."
	}
	return "Count again " + it.preposition() + it.PeriodName(stated+next+2) + "."
}

// onOrderForLater warns that levels are higher than they will be once a distant delivery is in.
func onOrderForLater(it *Prepared) string {
	units := it.Outlook.DueLater
	return prose.Choose(units > 0 && it.statedRule() >= 0, "Stock counts "+prose.Quantity(units)+" on order for later.", "")
}

func setupAdvice(it *Prepared) string {
	var setups []string
	for t, p := range it.Policy {
		if p.Review {
			setups = append(setups, prose.Choose(it.isByDays(), it.PeriodName(t+1), it.Period(t+1).String()))
		}
	}
	if len(setups) == 0 {
		return "Make nothing now. No setup is planned for any period."
	}
	now := "Make nothing now."
	if it.OrderNow > 0 {
		now = "Make " + it.OrderInWords() + " now."
	}
	periods := prose.Listed(setups, len(setups), 6)
	if allDigits(setups[0]) {
		periods = prose.Choose(len(setups) == 1, "period ", "periods ") + periods
	}
	return prose.Say("%s Set up %s%s.", now, it.preposition(), periods)
}
