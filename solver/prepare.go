package solver

import (
	"cmp"
	"math"
	"slices"
	"strings"

	"stockdrop/solver/internal/check"
	"stockdrop/solver/internal/finding"
	"stockdrop/solver/internal/history"
	"stockdrop/solver/internal/problem"
	"stockdrop/solver/internal/timeline"
	"stockdrop/solver/plan"
)

// defaultWorkLimit is a few seconds of search, in millions of steps.
const defaultWorkLimit = 5000

// prepared is the problem that an item's model solves, with all else that its result needs.
type prepared struct {
	problem.Problem
	given  *plan.Item
	time   *timeline.Timeline
	extent timeline.Extent

	dated   problem.Problem // with every event on its day, as the Problem itself has them only for a min/max model
	fitted  []plan.Estimate // the first periods of a forecast from the history, before they were cut
	overdue float64         // of what is on order

	assumed  plan.Assumption // of the demand, without its figures
	findings []plan.Finding
	notes    []string
}

// costsOf returns the costs that may change by period, in the order of check.Costs.
func costsOf(p *problem.Problem) [6]*plan.Series {
	return [...]*plan.Series{&p.HoldingCost, &p.ShortageCost, &p.OrderCost, &p.ReviewCost, &p.UnitCost, &p.UnitPrice}
}

// prepare takes an item that has passed check. It first settles the costs and the demand in the periods in which they were
// given, and then lays them on the timeline.
func prepare(given *plan.Item) (*prepared, error) {
	p := &prepared{Problem: withDefaults(given), given: given, time: timeline.New(given), findings: check.Ignored(given)}
	p.extent = p.time.Extent()
	p.Periods, p.AfterLast, p.OrderEvery = p.extent.Given, p.extent.Ending, p.time.Length
	p.explainEnding()
	if p.Unmet == plan.Lost && given.BackorderShare.Value > 0 {
		p.warn(plan.FieldBackorderShare, 0, plan.Say("share-unused", "Backorder share was not used, because unmet demand is lost."),
			"Set Unmet demand to backorder, or clear the share.")
	}
	if given.Prior != nil {
		p.findings, p.notes = append(p.findings, given.Prior.Findings...), append(p.notes, given.Prior.Notes...)
	}
	n := p.farthest()
	p.prepareBreaks()
	p.prepareCosts(n)
	if err := p.prepareDemand(n); err != nil {
		return p, err
	}
	if len(p.History) > 0 && !p.time.Aligned() {
		const mostKept = 26
		p.fitted = slices.Clone(p.Forecast[:min(p.Periods, mostKept)])
	}
	p.layOut(n)
	if p.AfterLast == plan.Continues {
		p.settle()
	}
	if len(p.History) > 0 {
		p.temperTarget()
	}
	switch {
	case p.Discontinued:
		p.stopBuying()
	case p.AfterLast == plan.Ends:
		p.warnOfLateBookings()
		if p.extent.SoldOut && isMinMax(p.Model) {
			p.stopAtSellUntil()
		}
	}
	p.dated = p.Problem
	if !isMinMax(p.Model) {
		p.inWholePeriods()
	}
	return p, nil
}

func isMinMax(model plan.Model) bool { return model == plan.Robust || model == plan.Review }

// withDefaults returns an item's inputs with every default that rests on no other.
func withDefaults(it *plan.Item) problem.Problem {
	unmet, uncertainty := plan.Backorder, plan.None
	switch it.Model {
	case plan.MeanVariance:
		unmet = plan.Lost
	case plan.LotSizing:
		uncertainty = plan.Ellipsoid
	}
	p := problem.Problem{
		Model: it.Model, PeriodsPerYear: cmp.Or(it.PeriodsPerYear, 12), Discontinued: it.Discontinued,

		Distribution: cmp.Or(it.Distribution, plan.Auto), Correlations: it.Correlations,

		FillRateTarget: it.FillRateTarget, Unmet: cmp.Or(it.Unmet, unmet),
		BackorderShare: plan.Some(it.BackorderShare.Or(1)), DiscountFactor: plan.Some(it.DiscountFactor.Or(1)),

		LeadTime: it.LeadTime, LeadFraction: it.LeadFraction, LeadTimeStdDev: it.LeadTimeStdDev,
		MinimumOrder: it.MinimumOrder, PackSize: it.PackSize, ShelfLife: it.ShelfLife,
		MaximumOrder: it.MaximumOrder, StockLimit: it.StockLimit, FixedOrder: it.FixedOrder, PriceBreaks: it.PriceBreaks,

		Uncertainty: cmp.Or(it.Uncertainty, uncertainty), UncertaintySize: it.UncertaintySize, Confidence: it.Confidence,
		Ellipsoids: it.Ellipsoids, RiskAversion: it.RiskAversion, ProfitToGiveUp: it.ProfitToGiveUp,
		CurrentReorderPoint: it.CurrentReorderPoint, CurrentOrderUpTo: it.CurrentOrderUpTo,

		UnitStep: it.UnitStep, WorkLimit: cmp.Or(it.WorkLimit, defaultWorkLimit), Sensitivity: it.Sensitivity,
	}
	for i, series := range check.Costs(it) {
		*costsOf(&p)[i] = series
	}
	return p
}

func (p *prepared) warn(field plan.Field, period int, m plan.Message, fix string) {
	p.findings = append(p.findings, finding.Warn(field, period, m, fix))
}

// stretched returns a copy of values, cut or padded to n entries.
func stretched[T any](values []T, n int, padding T) []T {
	all := make([]T, n)
	for t := copy(all, values); t < n; t++ {
		all[t] = padding
	}
	return all
}

func (p *prepared) prepareCosts(n int) {
	given, byRate := p.given, len(p.HoldingCost) == 0
	if !byRate && given.HoldingRate.Set {
		p.warn(plan.FieldHoldingRate, 0, plan.Say("rate-unused", "Holding rate was not used, because Holding cost is given."), "Clear one of the two.")
	}
	for _, series := range costsOf(&p.Problem) {
		*series = stretched(*series, n, series.At(n))
	}
	if byRate {
		for t, unitCost := range p.UnitCost {
			p.HoldingCost[t] = unitCost * given.HoldingRate.Value / p.PeriodsPerYear
		}
	}
	last := p.UnitCost[p.Periods-1]
	if (p.Model == plan.MeanVariance || p.extent.SoldOut) && !given.SalvageValue.Set && last > 0 {
		p.notes = append(p.notes, "Salvage value is blank, so leftovers are taken to be worth their full Unit cost. If they will fetch less, say so: the plan will stock less.")
	}
	lowest := last
	for _, b := range p.PriceBreaks {
		lowest = min(lowest, b.UnitCost)
	}
	p.SalvageValue, p.ClosingBackorderCost = plan.Some(given.SalvageValue.Or(lowest)), plan.Some(given.ClosingBackorderCost.Or(last))
}

// prepareDemand gives the item a demand for n periods.
func (p *prepared) prepareDemand(n int) error {
	given := p.given
	switch {
	case len(given.Scenarios) > 0:
		p.prepareScenarios(n)
		p.assumed.Method, p.assumed.Why = "scenarios", "The demands and probabilities on the Scenarios sheet."
		return nil
	case len(given.Forecast) > 0:
		p.Forecast = carriedOn(given.Forecast, n, p.year())
		p.assumed.Method, p.assumed.Why = "forecast", "The means and deviations on the Forecast sheet."
		if p.Distribution == plan.Poisson || slices.ContainsFunc(p.Forecast, func(e plan.Estimate) bool { return !e.StdDev.Set }) {
			p.assumed.Why = "The Forecast sheet. Without a Std dev, or for Poisson demand, the deviation is the square root of the mean."
		}
	default:
		fitted, err := history.Fit(p.toFit(n))
		if err != nil {
			return err
		}
		p.History, p.Forecast, p.assumed = given.History, carriedOn(fitted.Forecast, n, p.year()), fitted.Assumption()
		if !p.Discontinued {
			p.findings = append(p.findings, fitted.Findings...)
		}
	}
	p.checkShape()
	adjusted, said, err := history.Adjust(given, p.Forecast)
	p.Forecast, p.assumed.Why = adjusted, strings.TrimSpace(p.assumed.Why+" "+said)
	return err
}

// toFit returns the item as its forecast needs it: with its defaults, its real rhythm and a horizon of a further year, within n periods.
func (p *prepared) toFit(n int) *plan.Item {
	it := *p.given
	it.Periods, it.AfterLast, it.PeriodsPerYear = min(n, p.Periods+p.LeadTime+p.year()), p.AfterLast, p.PeriodsPerYear
	it.OrderEvery, it.Elapsed, it.Unmet = p.OrderEvery, p.time.Elapsed(), p.Unmet
	it.HoldingCost, it.UnitCost = p.HoldingCost, p.UnitCost
	return &it
}

// prepareScenarios scales probabilities that were rounded so that they add up to 1.
func (p *prepared) prepareScenarios(n int) {
	rounded := false
	given := p.given.Scenarios[:min(len(p.given.Scenarios), n)]
	scaled := make([][]plan.Scenario, len(given))
	for t, scenarios := range given {
		sum := 0.0
		for _, s := range scenarios {
			sum += s.Probability
		}
		if math.Abs(sum-1) > 1e-5 && !rounded {
			rounded = true
			p.warn(plan.FieldDemand, check.PeriodOf(t, len(given)),
				plan.Say("chances-scaled", "The probabilities of the scenarios add up to %s, and were scaled to add up to 1.", finding.Number(sum)),
				"Nothing needs to change if they were only rounded.")
		}
		scaled[t] = slices.Clone(scenarios)
		for k := range scaled[t] {
			s := &scaled[t][k]
			s.Probability, s.Lowest.Value, s.Highest.Value = s.Probability/sum, s.Lowest.Value/sum, s.Highest.Value/sum
		}
	}
	p.Scenarios = carriedOn(scaled, n, p.year())
	if len(p.Ellipsoids) > 1 && p.AfterLast == plan.Continues {
		p.Ellipsoids = carriedOn(stretched(p.Ellipsoids, len(given), nil), n, p.year())
	}
}

// checkShape warns of the first deviation that the item's distribution cannot have.
func (p *prepared) checkShape() {
	for t, e := range p.Forecast {
		variance, period := e.StdDev.Value*e.StdDev.Value, plan.PeriodNumber(t+1)
		given := func() string { return finding.Number(e.StdDev.Value) }
		switch {
		case !e.StdDev.Set:
			continue
		case p.Distribution == plan.Poisson && math.Abs(variance-e.Mean) > 0.02*e.Mean:
			p.warn(plan.FieldDistribution, 0,
				plan.Say("spread-unused", "Poisson demand fixes its own spread, so the deviation of %s in period %d, and any like it, was not used.", given(), period),
				"Set Distribution to auto to use it.")
		case p.Distribution == plan.NegativeBinomial && variance < 0.98*e.Mean:
			p.warn(plan.FieldDistribution, 0,
				plan.Say("spread-too-low", "No negative binomial has a deviation as low as the %s in period %d, so a narrower shape was used there.", given(), period),
				"Set Distribution to auto.")
		case p.Distribution != plan.Normal && e.Mean == 0 && variance > 0:
			p.warn(plan.FieldDemand, t+1,
				plan.Say("spread-of-nothing", "Demand with a mean of 0 cannot vary, so the deviation of %s in period %d was not used.", given(), period),
				"Give a mean above 0, or clear the deviation.")
		default:
			continue
		}
		return
	}
}

// stopBuying leaves a discontinued item no order, but one that is settled.
func (p *prepared) stopBuying() {
	p.Reviews = stretched(nil, p.Periods, plan.Forbidden)
	if p.FixedOrder.Value > 0 {
		p.notes = append(p.notes, "None is bought after today's order. The plan shows how the stock runs down.")
		return
	}
	p.LeadTime, p.LeadFraction, p.Leads = 0, 0, nil
	note := "The item is discontinued, so none is bought. The plan shows how its stock runs down."
	if p.given.ReplacedBy != "" {
		note = "The item is replaced, so none is bought."
	}
	p.notes = append(p.notes, note)
}
