package solver

import (
	"fmt"
	"math"
	"slices"

	"stockdrop/solver/internal/check"
	"stockdrop/solver/internal/demand"
	"stockdrop/solver/internal/finding"
	"stockdrop/solver/internal/problem"
	"stockdrop/solver/internal/timeline"
	"stockdrop/solver/plan"
)

// layOut puts an item, whose costs and demand cover so many of the periods in which they were given, in the periods of its plan.
func (p *prepared) layOut(given int) {
	tl, n := p.time, p.extent.Shown
	if p.AfterLast == plan.Continues {
		n = min(max(n, int(tl.Place(float64(given)))), 2*check.MaxPeriods)
	}
	lead := tl.UsualLead()
	detailed := min(n+1, p.extent.Shown+int(lead)+2) // further on, only a period's total matters
	owed := p.openStock()
	p.layDemand(n, detailed, owed)
	p.layCosts(n)
	p.Periods, p.Reviews, p.Lengths = p.extent.Shown, tl.Reviews(n), tl.Lengths(detailed)
	p.layDeliveries(n)

	if isMinMax(p.Model) {
		p.Leads = tl.Leads(detailed)
	}
	p.LeadTime = int(slices.Min(append([]float64{lead}, p.Leads...)))
	p.LeadFraction, p.LeadTimeStdDev, p.ShelfLife = lead-float64(p.LeadTime), p.LeadTimeStdDev/tl.Length, p.ShelfLife/tl.Length
	p.PeriodsPerYear /= tl.Length
	if tl.Resized() {
		p.notes = append(p.notes, fmt.Sprintf("Each period of the plan runs from one order to the next: %s of the periods in which demand is given. Demand and costs by period were converted.",
			finding.Number(finding.Significant(tl.Length, 3))))
	}
}

// openStock sets the stock that the plan starts with. It returns what is owed to customers now.
func (p *prepared) openStock() (owed float64) {
	given := p.given
	overdue, booked := p.time.Overdue()
	owed = overdue + max(0, given.Reserved-booked)
	if given.Reserved > 0 && booked > 0 {
		p.notes = append(p.notes, "Reserved is taken to be for the Customer orders, so only what it has beyond them is taken off the stock as well.")
	}
	expired := p.time.Expired()
	if expired > 0 {
		p.notes = append(p.notes, fmt.Sprintf("Of the stock on hand, %s is out of date and does not count.", finding.Number(expired)))
	}
	p.OnHand = given.OnHand - expired - owed
	return owed
}

func (p *prepared) layCosts(n int) {
	tl := p.time
	p.BackorderShare.Value, p.DiscountFactor.Value = math.Pow(p.BackorderShare.Value, tl.Length), math.Pow(p.DiscountFactor.Value, tl.Length)
	for _, once := range [...]*plan.Series{&p.OrderCost, &p.ReviewCost, &p.UnitCost, &p.UnitPrice} {
		*once = tl.AtChances(*once, n)
	}
	p.HoldingCost, p.ShortageCost = tl.Averaged(p.HoldingCost, n), tl.Averaged(p.ShortageCost, n)
	lasting := p.ShortageFactor()
	for t := range n {
		p.HoldingCost[t], p.ShortageCost[t] = tl.Length*p.HoldingCost[t], lasting*p.ShortageCost[t]
	}
}

// layDeliveries puts what is on order on its day. In a plan that continues, what is due after the look-ahead counts at its end.
func (p *prepared) layDeliveries(n int) {
	var deliveries []problem.Event
	deliveries, p.overdue = p.time.Deliveries()
	p.Arriving = make([]float64, n)
	tooLate := 0.0
	for _, d := range deliveries {
		switch {
		case d.At >= float64(n) && p.AfterLast == plan.Ends:
			tooLate += d.Quantity
		case d.At >= float64(n) || d.At == math.Floor(d.At):
			p.Arriving[min(int(d.At), n-1)] += d.Quantity
		default:
			p.Midway = append(p.Midway, d)
		}
	}
	if tooLate == 0 {
		return
	}
	field, period := plan.FieldDeliveries, 0
	if last := len(p.given.Arriving); last > 0 && p.time.Place(float64(last-1)) >= float64(n) && p.given.Arriving[last-1] > 0 {
		field, period = plan.FieldArriving, last
	}
	p.warn(field, period, plan.Say("due-after-the-end", "The %s on order that come after the last period were left out.", finding.Number(tooLate)),
		"Plan for more Periods to count them. If the item is no longer sold by then, cancel them.")
}

// layDemand cuts the demand to n periods of the plan, and adds the events that it has.
func (p *prepared) layDemand(n, detailed int, owed float64) {
	tl, given := p.time, p.given
	if tl.Aligned() && !timeline.HasEvents(given) {
		p.Forecast, p.Scenarios = padded(p.Forecast, n, plan.Estimate{}), padded(p.Scenarios, n, noDemand)
		return
	}
	means, variances := demand.Moments(&p.Problem)
	whole := p.Model != plan.LotSizing
	for t, stdDev := range variances {
		variances[t] = stdDev * stdDev
		whole = whole && !demand.Fractional(means[t], variances[t])
	}
	if !p.extent.CutOff { // the last period of the plan is whole
		means, variances = append(means, means[len(means)-1]), append(variances, variances[len(means)-1])
	}
	d := tl.Spread(means, variances, p.extent.SoldOut)
	d.Book()
	d.Expire(owed, float64(n))
	p.Certain, p.Unsold, p.Batches = d.Events(n)
	if len(p.Scenarios) > 0 && p.keepScenarios(n) {
		return
	}

	stated := len(p.Scenarios)+len(p.Unsold) > 0 || slices.ContainsFunc(p.Forecast, func(e plan.Estimate) bool { return e.StdDev.Set })
	means, variances, p.Profiles = d.Cut(n, detailed)
	p.Scenarios, p.Ellipsoids, p.Forecast = nil, nil, make([]plan.Estimate, n)
	for t, variance := range variances {
		if whole { // what sells in whole units still does
			variance = max(variance, demand.LeastVariance(means[t]))
		}
		p.Forecast[t].Mean = means[t]
		if stated {
			p.Forecast[t].StdDev = plan.Some(math.Sqrt(variance))
		}
	}
	if !tl.Resized() {
		return
	}
	if len(p.Correlations) > 0 && p.Model.Honours(plan.FieldCorrelation) {
		p.warn(plan.FieldCorrelation, 0, plan.Say("correlations-unused", "The correlations were not used: they are between periods of another length than those from one order to the next."),
			"Clear Order every and Order days, or the correlations.")
	}
	p.Correlations = nil
}

// noDemand is the scenarios of a period in which nothing sells.
var noDemand = []plan.Scenario{{Probability: 1}}

// padded is stretched, but leaves an empty slice as it is.
func padded[T any](values []T, n int, padding T) []T {
	if len(values) == 0 || len(values) == n {
		return values
	}
	return stretched(values, n, padding)
}

// keepScenarios gives each period of the plan the scenarios of the period in which it starts. They cannot be cut,
// so it reports false, with a warning, where the plan needs other stretches than whole periods.
func (p *prepared) keepScenarios(n int) bool {
	tl, given := p.time, p.given
	var cutBy plan.Field
	switch {
	case len(given.OrderDays) > 0 && !tl.Aligned():
		cutBy = plan.FieldOrderDays
	case tl.Resized():
		cutBy = plan.FieldOrderEvery
	case p.extent.SoldOut:
		cutBy = plan.FieldSellUntil
	case given.SellFrom > tl.Today():
		cutBy = plan.FieldSellFrom
	case len(given.CustomerOrders) > 0:
		cutBy = plan.FieldCustomerOrders
	}
	if cutBy != "" {
		p.warn(cutBy, 0, plan.Say("scenarios-cut", "Scenarios cannot be cut as %s needs, so only their mean and deviation were used.", cutBy),
			fmt.Sprintf("To plan with the scenarios themselves, allow for it in them, and clear %s.", cutBy))
		return false
	}
	differ := slices.ContainsFunc(p.Scenarios, func(s []plan.Scenario) bool { return !slices.Equal(s, p.Scenarios[0]) })
	if tl.Elapsed() > 0 && differ {
		p.warn(plan.FieldDemand, 1, plan.Say("scenarios-whole", "Scenarios cannot be cut, so those of the first period were taken whole from the Plan date on, though %s of it is over.",
			finding.Percent(math.Round(100*tl.Elapsed())/100)),
			"Give scenarios for periods that start on the Plan date, or give a Forecast.")
	}
	p.Scenarios = padded(p.Scenarios, n, noDemand)
	return true
}

// inWholePeriods restates a problem for a model that looks at stock only once a period. A delivery counts from the start of
// its period, certain demand joins the rest, and what is expected to go out of date is left out from the start.
func (p *prepared) inWholePeriods() {
	p.Arriving, p.Forecast, p.Scenarios = slices.Clone(p.Arriving), slices.Clone(p.Forecast), slices.Clone(p.Scenarios)
	for _, d := range p.Midway {
		p.Arriving[int(d.At)] += d.Quantity
	}
	p.OnHand -= problem.Sum(p.Unsold, 0, math.Inf(1))
	for t := range p.Periods {
		booked := p.CertainIn(t) - problem.Sum(p.Unsold, float64(t), float64(t+1))
		switch {
		case booked <= 0:
		case len(p.Scenarios) > 0:
			p.Scenarios[t] = slices.Clone(p.Scenarios[t])
			for k := range p.Scenarios[t] {
				p.Scenarios[t][k].Demand += booked
			}
		default:
			e := p.Forecast[t]
			p.Forecast[t] = plan.Estimate{Mean: e.Mean + booked, StdDev: plan.Some(math.Sqrt(demand.Variance(e)))}
		}
	}
	p.HoldingCost, p.ShortageCost = p.ByLength(0)
	p.Dated = problem.Dated{}
}
