package meanvar

import (
	"fmt"
	"math"
	"slices"

	"golang.org/x/text/language"
	"golang.org/x/text/message"

	"stockdrop/solver/internal/demand"
	"stockdrop/solver/internal/finding"
	"stockdrop/solver/plan"
)

// worthWarning is the least chance of throwing profit away that gets a warning.
const worthWarning = 1e-4

const smallerFix = "Plan fewer or longer periods, and check that Minimum order, Pack size and On hand are in the same units as the demand."

// warnings returns what the planner should know about the question asked and the plan chosen.
func (p *planner) warnings(chosen answer) []plan.Finding {
	found := slices.Concat(attitudeWarnings(p.season.item), p.season.inputWarnings())
	if back := chosen.holdsBack; back.chance >= worthWarning {
		field, fix := plan.FieldRiskAversion, "lower Risk aversion"
		if p.season.asksByShare() {
			field, fix = plan.FieldProfitToGiveUp, "give up less profit"
		}
		found = append(found, finding.Warning(field, 0,
			fmt.Sprintf("This plan throws profit away when the season is going well: once it is on course for more than %s, "+
				"it earns less on purpose, because an unusually good season counts as unsteady too. "+
				"That is likeliest in period %d, with a chance of %s.", money(chosen.target), back.period, percent(back.chance)),
			fmt.Sprintf("If only bad seasons worry you, %s, or follow the Best fixed level in Policy, which takes no notice of the profit so far.", fix)))
	}
	return found
}

func attitudeWarnings(it *plan.Item) []plan.Finding {
	switch {
	case !it.RiskAversion.Set && !it.ProfitToGiveUp.Set:
		return []plan.Finding{finding.Warning(plan.FieldRiskAversion, 0,
			"Neither Risk aversion nor Profit to give up is given, so this plan goes for the highest expected profit, whatever the risk.",
			"See in Sensitivity what a steadier season would cost. Then enter Profit to give up, such as 2%, or the Risk aversion of the row that you prefer.")}
	case it.RiskAversion.Set && it.ProfitToGiveUp.Set:
		return []plan.Finding{finding.Warning(plan.FieldProfitToGiveUp, 0,
			"Both Risk aversion and Profit to give up are given. The plan follows Risk aversion.",
			"Clear Risk aversion to plan by Profit to give up.")}
	}
	return nil
}

func (s *season) inputWarnings() []plan.Finding {
	var found []plan.Finding
	warn := func(field plan.Field, problem, fix string) {
		found = append(found, finding.Warning(field, 0, problem, fix))
	}
	it := s.item
	if it.Unmet != plan.Lost { // with lost sales, solver.Solve itself warns of a Backorder share
		warn(plan.FieldUnmet, fmt.Sprintf("Unmet demand is %q, but the mean-variance model takes all unmet demand as lost.", it.Unmet),
			"Set Unmet demand to lost, or use the robust model for customers who wait.")
	}
	if it.OnHand < 0 {
		warn(plan.FieldOnHand, fmt.Sprintf("On hand is %s, but the mean-variance model has no backlog, so the plan starts from no stock.", finding.Number(it.OnHand)),
			"Order what is owed on top of Order now, and set On hand to 0.")
	}
	if !slices.ContainsFunc(s.periods, func(p period) bool { return p.price+p.shortage > s.cheapest() }) {
		warn(plan.FieldUnitPrice, "Unit price is no higher than Unit cost, so no sale makes a profit and nothing is worth ordering.",
			"Enter the price at which a unit sells.")
	}
	if s.paysToSalvage() {
		warn(plan.FieldSalvageValue, "A unit that is bought and never sold would make a profit at this Salvage value. The plan still buys no more than it could sell.",
			"Enter what a unit left at the end of the season is really worth.")
	}
	if it.CurrentReorderPoint.Set != it.CurrentOrderUpTo.Set {
		warn(plan.FieldCurrentOrderUpTo, "The current rule was not costed, because only one of its two levels is given.",
			"Give both Current reorder point and Current order up to.")
	} else if _, ok := s.currentTable(); !ok && it.CurrentOrderUpTo.Set {
		warn(plan.FieldCurrentOrderUpTo, fmt.Sprintf("Current order up to is %s, too far above this item's demand to be costed.", finding.Number(it.CurrentOrderUpTo.Value)),
			"Check that it is in the same units as the demand.")
	}
	if s.blurred() {
		warn(plan.FieldUnitStep, fmt.Sprintf("This item is too large to plan more finely than in steps of %s units. "+
			"That is coarse beside the spread of its demand, so the figures are rough.", finding.Number(s.step)),
			smallerFix)
	} else if it.UnitStep > 0 && s.step != it.UnitStep {
		warn(plan.FieldUnitStep, fmt.Sprintf("A Unit step of %s is too fine for the size of this item, or does not suit its Pack size. The plan uses %s.",
			finding.Number(it.UnitStep), finding.Number(s.step)), "Clear Unit step, or enter the step that was used.")
	}
	return found
}

// cheapest returns the lowest unit cost of the season.
func (s *season) cheapest() float64 {
	least := math.Inf(1)
	for _, p := range s.periods {
		least = min(least, p.cost)
	}
	return least
}

// paysToSalvage reports whether some period's purchase, held to the end, earns more than it costs.
func (s *season) paysToSalvage() bool {
	worth := s.periods[len(s.periods)-1].nextCost
	for _, p := range slices.Backward(s.periods) {
		if worth -= p.holding; p.open && exceeds(worth, p.cost) {
			return true
		}
	}
	return false
}

// blurred reports whether the step had to be made so coarse that rounding demand to it distorts the demand.
func (s *season) blurred() bool {
	if s.step <= demand.Step(s.item) {
		return false
	}
	mean, stdDev := demand.Moments(s.item)
	stated, added := 0.0, 0.0
	for t, p := range s.periods {
		onGrid, variance := p.demand.Moments()
		stated += max(stdDev[t]*stdDev[t], 1e-4*mean[t]*mean[t])
		added += variance*s.step*s.step - stdDev[t]*stdDev[t]
		if s.item.Distribution != plan.Normal { // whose mean rises anyway where it is cut off at 0
			drift := onGrid*s.step - mean[t]
			added += 100 * drift * drift
		}
	}
	return added > 0.05*stated
}

// notes explains how to read the plan.
func (p *planner) notes(chosen answer, fixed *outcome) []string {
	s, bold := p.season, p.boldest
	headline := fmt.Sprintf("Expected profit is %s, give or take %s (one standard deviation).", money(chosen.mean), money(math.Sqrt(chosen.variance)))
	if exceeds(bold.mean, chosen.mean) {
		headline += fmt.Sprintf(" The plan that ignores risk expects %s, give or take %s. So this one gives up %s to narrow the spread by %s.",
			money(bold.mean), money(p.spread), money(bold.mean-chosen.mean), percent(1-math.Sqrt(chosen.variance)/p.spread))
	}
	notes := []string{headline}
	if s.asksByShare() {
		notes = append(notes, fmt.Sprintf("This is the steadiest plan found that gives up at most %s of expected profit. It matches a Risk aversion of %s.",
			percent(s.item.ProfitToGiveUp.Value), finding.Number(chosen.aversion)))
	}
	if chosen.readsTally() {
		notes = append(notes, p.tallyNote(chosen.table), fmt.Sprintf(
			"A simpler rule is to order up to the Best fixed level in Policy, with no table. It expects %s, give or take %s: worse by %s once risk is allowed for.",
			money(fixed.mean), money(math.Sqrt(fixed.variance)), money(max(0, chosen.value(chosen.aversion)-fixed.value(chosen.aversion)))))
	} else {
		notes = append(notes, "The levels do not depend on the profit so far.")
	}
	if !finding.Optimal(chosen.gap(), chosen.total()) {
		why := "keeping the table short and for the grid on which profit is counted"
		if s.asksByShare() {
			why += ", and a plan that fits the share given need not be the best at any one Risk aversion"
		}
		notes = append(notes, fmt.Sprintf("No plan, however detailed, has an Objective lower by more than %s. That Gap allows for %s.", money(chosen.gap()), why))
	}
	if s.step != 1 {
		notes = append(notes, fmt.Sprintf("Stock and demand are planned in steps of %s units.", finding.Number(s.step)))
	}
	if slices.ContainsFunc(s.periods, func(p period) bool { return p.odd != 0 }) {
		notes = append(notes, fmt.Sprintf("Stock on hand or arriving is rounded to the nearest %s; the difference is valued at Unit cost.", finding.Number(s.step)))
	}
	return notes
}

// tallyNote tells the buyer how to keep the profit so far.
func (p *planner) tallyNote(tab table) string {
	s := p.season
	opening, _ := grains(s.opening(), tab.grain)
	note := fmt.Sprintf("Before each order, look up the level in Policy by profit; Policy shows it for an average season. "+
		"Profit so far is sales less all costs paid, plus the stock on hand at Unit cost. It starts at %s.", money(float64(opening)*tab.grain))
	if s.item.DiscountFactor.Or(1) != 1 {
		note += " Count all sums as discounted to period 1."
	}
	if p.rounds(tab.grain) {
		note += fmt.Sprintf(" Round each period's change in it to the nearest %s.", finding.Number(tab.grain))
	}
	return note
}

// rounding states the order sizes that the grid allows, which a coarse step makes larger than those given.
func (s *season) rounding() string {
	minimum, pack := 0.0, 0.0
	if s.item.MinimumOrder > 0 {
		minimum = s.units(s.lot.least)
	}
	if s.item.PackSize > 0 {
		pack = s.units(s.lot.pack)
	}
	return finding.Rounding(minimum, pack)
}

var english = message.NewPrinter(language.English)

// money writes a sum to the cent, or to three digits when it is small.
func money(sum float64) string {
	if math.Abs(sum) < 1 {
		return finding.Number(finding.Significant(math.Round(sum*1e6)/1e6+0, 3))
	}
	return english.Sprintf("%.2f", sum)
}

func percent(share float64) string { return finding.Number(finding.Significant(100*share, 3)) + "%" }
