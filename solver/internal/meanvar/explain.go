package meanvar

import (
	"cmp"
	"fmt"
	"slices"

	"stockdrop/solver/internal/finding"
	"stockdrop/solver/internal/meanvar/season"
	"stockdrop/solver/internal/meanvar/table"
	"stockdrop/solver/internal/problem"
	"stockdrop/solver/plan"
)

// worthWarning is the least chance of throwing profit away that gets a warning.
const worthWarning = 1e-4

const smallerFix = "Plan fewer or longer periods, and check that Minimum order, Pack size and On hand are in the same units as the demand."

// warnings returns what the planner should know about the question asked and the plan chosen.
func warnings(s *season.Season, chosen answer) []plan.Finding {
	found := slices.Concat(attitudeWarnings(s.Item), inputWarnings(s))
	if back := chosen.HoldBack; back.Chance >= worthWarning {
		field, fix := plan.FieldRiskAversion, "lower Risk aversion"
		if givesUpProfit(s.Item) {
			field, fix = plan.FieldProfitToGiveUp, "give up less profit"
		}
		found = append(found, finding.Warn(field, 0,
			plan.Say("profit-thrown-away", "This plan throws profit away when the season is going well: once it is on course for more than %s, "+
				"it earns less on purpose, because an unusually good season counts as unsteady too. "+
				"That is likeliest in period %d, with a chance of %s.", finding.Money(chosen.Target), plan.PeriodNumber(back.Period), finding.Percent(back.Chance)),
			fmt.Sprintf("If only bad seasons worry you, %s, or follow the Best fixed level in Policy, which takes no notice of the profit so far.", fix)))
	}
	return found
}

func attitudeWarnings(it *problem.Problem) []plan.Finding {
	switch {
	case !it.RiskAversion.Set && !it.ProfitToGiveUp.Set:
		return []plan.Finding{finding.Warn(plan.FieldRiskAversion, 0,
			plan.Say("no-attitude", "Neither Risk aversion nor Profit to give up is given, so this plan goes for the highest expected profit, whatever the risk."),
			"See in Sensitivity what a steadier season would cost. Then enter Profit to give up, such as 2%, or the Risk aversion of the row that you prefer.")}
	case it.RiskAversion.Set && it.ProfitToGiveUp.Set:
		return []plan.Finding{finding.Warn(plan.FieldProfitToGiveUp, 0,
			plan.Say("two-attitudes", "Both Risk aversion and Profit to give up are given. The plan follows Risk aversion."),
			"Clear Risk aversion to plan by Profit to give up.")}
	}
	return nil
}

func inputWarnings(s *season.Season) []plan.Finding {
	var found []plan.Finding
	warn := func(field plan.Field, m plan.Message, fix string) {
		found = append(found, finding.Warn(field, 0, m, fix))
	}
	it := s.Item
	if it.Unmet != plan.Lost { // with lost sales, solver.Solve itself warns of a Backorder share
		warn(plan.FieldUnmet, plan.Say("unmet-taken-as-lost", "Unmet demand is %q, but the mean-variance model takes all unmet demand as lost.", it.Unmet),
			"Set Unmet demand to lost, or use the robust model for customers who wait.")
	}
	if it.OnHand < 0 {
		warn(plan.FieldOnHand, plan.Say("backlog-dropped", "On hand is %s, but the mean-variance model has no backlog, so the plan starts from no stock.", finding.Number(it.OnHand)),
			"Order what is owed on top of Order now, and set On hand to 0.")
	}
	cheapest := slices.MinFunc(s.Periods, func(a, b season.Period) int { return cmp.Compare(a.Cost, b.Cost) }).Cost
	if !slices.ContainsFunc(s.Periods, func(p season.Period) bool { return p.Price+p.Shortage > cheapest }) {
		warn(plan.FieldUnitPrice, plan.Say("no-margin", "Unit price is no higher than Unit cost, so no sale makes a profit and nothing is worth ordering."),
			"Enter the price at which a unit sells.")
	}
	if paysToSalvage(s) {
		warn(plan.FieldSalvageValue, plan.Say("salvage-pays", "A unit that is bought and never sold would make a profit at this Salvage value. The plan still buys no more than it could sell."),
			"Enter what a unit left at the end of the season is really worth.")
	}
	if it.CurrentReorderPoint.Set != it.CurrentOrderUpTo.Set {
		warn(plan.FieldCurrentOrderUpTo, plan.Say("current-rule-half", "The current rule was not costed, because only one of its two levels is given."),
			"Give both Current reorder point and Current order up to.")
	} else if _, ok := currentRule(s); !ok && it.CurrentOrderUpTo.Set {
		warn(plan.FieldCurrentOrderUpTo, plan.Say("current-rule-too-high", "Current order up to is %s, too far above this item's demand to be costed.", finding.Number(it.CurrentOrderUpTo.Value)),
			"Check that it is in the same units as the demand.")
	}
	if p := s.Periods[0]; p.Most < p.Least {
		warn(plan.FieldMaximumOrder, plan.Say("no-order-fits", "In steps of %s units no order fits within the Maximum order, so the plan buys nothing.", finding.Number(s.Step)),
			"Check that it is in the same units as the demand, or give a Unit step that goes into it.")
	}
	if s.Distorted() {
		warn(plan.FieldUnitStep, plan.Say("step-forced", "This item is too large to plan more finely than in steps of %s units. "+
			"That is coarse beside the spread of its demand, so the figures are rough.", finding.Number(s.Step)),
			smallerFix)
	} else if it.UnitStep > 0 && s.Step != it.UnitStep {
		warn(plan.FieldUnitStep, plan.Say("step-too-fine", "A Unit step of %s is too fine for the size of this item, or does not suit its Pack size. The plan uses %s.",
			finding.Number(it.UnitStep), finding.Number(s.Step)), "Clear Unit step, or enter the step that was used.")
	}
	return found
}

// paysToSalvage reports whether some period's purchase, held to the end, earns more than it costs.
func paysToSalvage(s *season.Season) bool {
	worth := s.Periods[len(s.Periods)-1].NextCost
	for _, p := range slices.Backward(s.Periods) {
		if worth -= p.Holding; p.Open && season.Exceeds(worth, p.Cost) {
			return true
		}
	}
	return false
}

// notes explains how to read the plan.
func (p *planner) notes(chosen answer, fixed *table.Outcome) []string {
	s, neutral := p.season, p.neutral
	headline := fmt.Sprintf("Expected profit is %s, give or take %s (one standard deviation).", finding.Money(chosen.Mean), finding.Money(chosen.StdDev()))
	if season.Exceeds(neutral.Mean, chosen.Mean) {
		headline += fmt.Sprintf(" The plan that ignores risk expects %s, give or take %s. So this one gives up %s to narrow the spread by %s.",
			finding.Money(neutral.Mean), finding.Money(p.risk), finding.Money(neutral.Mean-chosen.Mean), finding.Percent(1-chosen.StdDev()/p.risk))
	}
	notes := []string{headline}
	if givesUpProfit(s.Item) {
		notes = append(notes, fmt.Sprintf("This is the steadiest plan found that gives up at most %s of expected profit. It matches a Risk aversion of %s.",
			finding.Percent(s.Item.ProfitToGiveUp.Value), finding.Number(chosen.aversion)))
	}
	if chosen.ReadsTotal() {
		notes = append(notes, totalNote(s, chosen.Table), fmt.Sprintf(
			"A simpler rule is to order up to the Best fixed level in Policy, with no table. It expects %s, give or take %s: worse by %s once risk is allowed for.",
			finding.Money(fixed.Mean), finding.Money(fixed.StdDev()), finding.Money(max(0, chosen.value()-fixed.Value(chosen.aversion)))))
	} else {
		notes = append(notes, "The levels do not depend on the profit so far.")
	}
	if !finding.Optimal(chosen.gap(), chosen.TotalCost()) {
		why := "keeping the table short and for the grid on which profit is counted"
		if givesUpProfit(s.Item) {
			why += ", and a plan that fits the share given need not be the best at any one Risk aversion"
		}
		notes = append(notes, fmt.Sprintf("No plan, however detailed, has an Objective lower by more than %s. That Gap allows for %s.", finding.Money(chosen.gap()), why))
	}
	if s.Step != 1 {
		notes = append(notes, fmt.Sprintf("Stock and demand are planned in steps of %s units.", finding.Number(s.Step)))
	}
	if slices.ContainsFunc(s.Periods, func(p season.Period) bool { return p.Odd != 0 }) {
		notes = append(notes, fmt.Sprintf("Stock on hand or arriving is rounded to the nearest %s; the difference is valued at Unit cost.", finding.Number(s.Step)))
	}
	return notes
}

// totalNote tells the buyer how to keep the profit so far.
func totalNote(s *season.Season, tab table.Table) string {
	note := fmt.Sprintf("Before each order, look up the level in Policy by profit; Policy shows it for an average season. "+
		"Profit so far is sales less all costs paid, plus the stock on hand at Unit cost. It starts at %s.", finding.Money(float64(tab.Total(s.Opening()))*tab.Unit))
	if s.Item.DiscountFactor.Or(1) != 1 {
		note += " Count all sums as discounted to period 1."
	}
	if s.Rounds(tab.Unit) {
		note += fmt.Sprintf(" Round each period's change in it to the nearest %s.", finding.Number(tab.Unit))
	}
	return note
}
