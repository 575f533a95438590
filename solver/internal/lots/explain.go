package lots

import (
	"fmt"
	"slices"

	"gonum.org/v1/gonum/floats"

	"stockdrop/solver/internal/finding"
	"stockdrop/solver/plan"
)

func warn(res *plan.Result, field plan.Field, period int, m plan.Message, fix string) {
	res.Findings = append(res.Findings, finding.Warn(field, period, m, fix))
}

// explain adds what a planner needs to know to read the plan, and warns of inputs that played no part in it.
func explain(res *plan.Result, s solution) {
	res.Notes = append(res.Notes, s.line.notes()...)
	if res.Used.UncertaintySize.Value == 0 && s.cost.StdDev.Value > 0 {
		res.Notes = append(res.Notes, "The Uncertainty size is 0, so the setups are the cheapest for the mean demand and guard against no error in it.")
	}
	if lost := slices.IndexFunc(s.policy, func(p plan.Period) bool { return p.Lost }); lost >= 0 && s.line.first <= lost {
		res.Notes = append(res.Notes, "Demand is given up where losing it costs less than making it. To serve more, raise the Shortage cost or set Unmet demand to not allowed.")
	}
	s.line.warnOfUnused(res)
	if s.line.late > 0 {
		m := plan.Say("mine-leaves-short", "My quantity was kept, though shortages are not allowed and %s will have to wait for the next run.", finding.Number(s.line.late))
		res.Findings = append(res.Findings, finding.Warn(plan.FieldFixedOrder, 0, m, "Raise it, unless that is what you mean."))
	}
	if t := slices.IndexFunc(s.policy, func(p plan.Period) bool { return p.WorstDemand.Value < -crumb }); t >= 0 {
		warn(res, plan.FieldUncertaintySize, 0,
			plan.Say("worst-case-negative", "An Uncertainty size of %s lets the worst case put demand below zero (%s in period %d). That cannot happen, so the Objective overstates the worst case and the plan may be too cautious.",
				finding.Number(res.Used.UncertaintySize.Value), finding.Number(s.policy[t].WorstDemand.Value), plan.PeriodNumber(t+1)),
			"Give a smaller Uncertainty size.")
	}
	if !s.proved() {
		warn(res, plan.FieldWorkLimit, 0,
			plan.Say("work-limit-reached", "The search stopped at its Work limit. No other setups can have an Objective lower by more than %s.", finding.Number(s.cost.Gap.Value)),
			"If that matters, raise the Work limit, plan fewer Periods or list fewer correlations.")
	}
}

// notes tells how stock and the lead time were allowed for.
func (l *line) notes() []string {
	var notes []string
	if l.OnHand < 0 {
		notes = append(notes, fmt.Sprintf("The opening backlog of %s was added to the demand of period 1.", finding.Number(-l.OnHand)))
	}
	if stock := max(0, l.OnHand) + floats.Sum(l.given.Arriving); stock > 0 {
		what := "Opening stock of %s serves the first demand."
		if floats.Sum(l.given.Arriving) > 0 {
			what = "Opening stock and stock on order, %s in all, serve the first demand that they can reach."
		}
		notes = append(notes, fmt.Sprintf(what, finding.Number(stock))+" Where stock covers the forecast of a whole period, no error in that forecast is allowed for.")
	}
	short := slices.IndexFunc(l.need, func(need float64) bool { return need > 0 })
	if l.backorders() && short >= 0 && floats.Sum(l.Arriving[max(short, l.first)+1:]) > 0 {
		notes = append(notes, "Demand never waits for a dated delivery when a setup could serve it sooner. To make it wait, set Setup to no in the periods before the delivery.")
	}
	if l.LeadTime > 0 {
		notes = append(notes, fmt.Sprintf("A setup is shown in the period when it starts. With the Lead time, one in period 1 supplies period %d onwards.", l.LeadTime+1))
	}
	return notes
}

// warnOfUnused covers the inputs that the model honours in some items but not in this one.
func (l *line) warnOfUnused(res *plan.Result) {
	if l.Unmet == plan.NotAllowed && floats.Max(l.ShortageCost) > 0 {
		warn(res, plan.FieldShortageCost, 0, plan.Say("shortage-not-allowed", "Shortage cost is not used, because Unmet demand is not allowed."),
			"Clear it, or set Unmet demand to backorder or lost.")
	}
	tooLate := l.Periods - l.LeadTime
	if i := slices.Index(l.Reviews[tooLate:], plan.Forced); i >= 0 {
		warn(res, plan.FieldReview, tooLate+i+1,
			plan.Say("setup-too-late", "The setup asked for in period %d is left out: with the Lead time, nothing made after period %d arrives before the plan ends.", plan.PeriodNumber(tooLate+i+1), plan.PeriodNumber(tooLate)),
			"Raise Periods, or leave Setup blank there.")
	}
	bounded := func(s plan.Scenario) bool { return s.Lowest.Set || s.Highest.Set }
	if slices.ContainsFunc(l.Scenarios, func(period []plan.Scenario) bool { return slices.ContainsFunc(period, bounded) }) {
		warn(res, plan.FieldDemand, 0, plan.Say("bounds-unused", "Lowest and Highest probability are not used: lot-sizing takes only the mean and deviation of the scenarios."),
			"Clear them, and give an Uncertainty size to guard against a wrong mean.")
	}
	if l.Distribution != plan.Auto && l.Distribution != plan.Poisson {
		warn(res, plan.FieldDistribution, 0,
			plan.Say("distribution-unused", "The %s Distribution is not used: in lot-sizing only the mean and deviation of demand matter.", l.Distribution),
			"Clear it for this item; the plan stays the same.")
	}
}
