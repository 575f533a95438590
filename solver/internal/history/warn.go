package history

import (
	"fmt"
	"slices"

	"stockdrop/solver/internal/finding"
	"stockdrop/solver/plan"
)

// oneOffGap is how many times larger a sale must be than what it counts as, for the planner to be told of it.
const oneOffGap = 3

// oneOffs returns the large sales that count for so little that the planner should know.
// Among few sales, one that stands out is no surprise.
func (s *series) oneOffs() []replaced {
	return slices.DeleteFunc(slices.Clone(s.pulled), func(r replaced) bool { return r.sold < oneOffGap*r.used || s.sales <= fewSales })
}

// setAside lists the periods that were not taken at face value. The running period is no part of the History, so it has no place here.
func (s *series) setAside() []plan.SetAside {
	var list []plan.SetAside
	for _, o := range s.writeOffs {
		list = append(list, plan.SetAside{Past: o.past, Used: plan.Some(o.used), Reason: "too large for a return"})
	}
	for _, o := range s.oneOffs() {
		list = append(list, plan.SetAside{Past: o.past, Used: plan.Some(finding.Significant(o.used, 3)), Reason: "one-off order"})
	}
	for _, past := range s.emptyShelf {
		list = append(list, plan.SetAside{Past: past, Reason: "empty shelf"})
	}
	return slices.DeleteFunc(list, func(a plan.SetAside) bool { return a.Past == 0 })
}

// demandFinding returns a warning about a period of the history, or about all of it if past is 0.
func demandFinding(past int, m plan.Message, fix string) plan.Finding {
	f := m.Warning(fix)
	f.Field, f.Past = plan.FieldDemand, past
	return f
}

// warnings returns what a planner may want to correct in the history. With ended, no demand is forecast.
func (s *series) warnings(it *plan.Item, ended bool) []plan.Finding {
	found := s.periodWarnings()
	warn := func(m plan.Message, fix string) { found = append(found, demandFinding(0, m, fix)) }
	const blankFix = "If blank means no demand, set Blank demand to zero."
	switch blanks := closingBlanks(it); {
	case blanks > 0 && s.stale > 0 && s.likeDoubt == 0:
		warn(plan.Say("history-ends-blank", "The Demand history ends with %s left blank, so the forecast rests on older demand.", periods(blanks)),
			"Fill in the latest demand. "+blankFix)
	case s.gaps > 0 && s.sales == s.known && s.likeDoubt == 0:
		warn(plan.Say("history-blanks-unknown", "The Demand history has %s left blank and never a 0. Blanks were taken as unknown.", periods(s.gaps)), blankFix)
	}
	switch {
	case ended:
		warn(plan.Say("demand-ended", "The Demand history shows no demand in the last %s, so none is planned for.", periods(s.silent)),
			"If you expect the item to sell, give it a Forecast or a Like item.")
	case s.sales == 1 && s.silent == 0 && s.total >= leastLaunch && s.known >= shortHistory:
		warn(plan.Say("first-sale-rare", "The only sale in the Demand history is in its last period. It was taken as a rare order, not as the launch of a new item."),
			"If the item is new, blank out the zeros before that sale, or give it a Forecast or a Like item.")
	case s.known < shortHistory && s.unlisted > 0:
		warn(plan.Say("item-new", "The Demand history has figures for only %s since the item began to sell, so the forecast is rough.", periods(s.known)),
			"If you know better, give it a Forecast or a Like item.")
	case s.known < shortHistory:
		warn(plan.Say("history-short", "The Demand history covers only %s, so the forecast is rough.", periods(s.known)),
			"Add more history, or give a Forecast.")
	case float64(s.promotions) > (1-regularShare)*float64(s.known) && s.lift > 1+negligible && len(it.DemandChange)+len(it.ExpectedDemand) == 0:
		warn(plan.Say("promotions-unplanned", "The item was on promotion in %d of %s, and the plan provides for none.", s.promotions, periods(s.known)),
			"Give the coming promotions as a Demand change on the By period sheet. To plan for promotions as usual, leave out the Promotion column.")
	}
	return found
}

// closingBlanks counts the blanks that end an item's History, less those that only lead up to the plan.
func closingBlanks(it *plan.Item) int {
	n := 0
	for n < len(it.History) && !it.History[len(it.History)-1-n].Set {
		n++
	}
	return n - it.Unreported
}

func (s *series) periodWarnings() []plan.Finding {
	var found []plan.Finding
	for _, o := range s.writeOffs {
		found = append(found, demandFinding(o.past,
			plan.Say("write-off", "This negative demand is more than was sold in the half year before it, so it was not taken as returns. A usual period stands in its place."),
			"If it is a write-off or a stock correction, take it out of the Demand history."))
	}
	for _, o := range s.oneOffs() {
		found = append(found, demandFinding(o.past,
			plan.Say("one-off-order", "A demand of %s is far above the item's usual sales, so it was taken for a one-off order and counts as only %s.", finding.Number(o.sold), figure(o.used)),
			fmt.Sprintf("If such orders will come again and must be met from stock, set %s to yes.", plan.FieldKeepOneOffs)))
	}
	if len(s.emptyShelf) > 0 {
		found = append(found, demandFinding(s.emptyShelf[0],
			plan.Say("empty-shelf", "Steady sales stop for the last %s and nothing is on hand. That was taken as an empty shelf, not as a fall in demand, and left out.", periods(len(s.emptyShelf))),
			"If the item was in stock, give its On hand. If it no longer sells, mark it Discontinued."))
	}
	return found
}
