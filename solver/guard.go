package solver

import (
	"cmp"
	"fmt"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"stockdrop/solver/internal/demand"
	"stockdrop/solver/internal/finding"
	"stockdrop/solver/plan"
)

// An order is out of proportion when it lasts so many years. Cheap goods are fairly bought for longer, so a large batch gets more room.
const (
	yearsOfSuspicion = 2
	yearsOfABatch    = 5
	fewUnits         = 10
)

// suspect is an input, and the part of an order that it accounts for.
type suspect struct {
	field, also plan.Field
	units       float64
	years       float64
	says, fix   string
}

// guard is the last check, and trusts no input: it warns of an order far beyond the item's demand,
// and names the input that accounts for most of it.
func guard(r *plan.Result, p *prepared) {
	if r.OrderNow <= fewUnits || p.FixedOrder.Set || p.given.ToOrder {
		return
	}
	means, stdDev := demand.Moments(&p.Problem)
	n := float64(len(means))
	mean, variance := floats.Sum(means)/n, floats.Dot(stdDev, stdDev)/n
	if warning, ok := beyondHistory(r, p); ok {
		r.Findings = append(r.Findings, warning)
		return
	}
	// Periods with no stated length may be days, so such an item's year is at least its plan.
	year := p.PeriodsPerYear
	if p.given.PeriodsPerYear == 0 && p.AfterLast == plan.Ends {
		year = max(year, float64(p.Periods-p.LeadTime)/yearsOfSuspicion)
	}
	usual := func(years float64) float64 { // with room for lumps, but not for any deviation whatever
		total := max(years*year*mean, demand.Over(means, 0, min(n, years*year)))
		return p.KeepAtLeast + total + min(3*math.Sqrt(years*year*variance), 10*total)
	}
	if r.OrderNow <= usual(yearsOfSuspicion) {
		return
	}
	culprit := slices.MaxFunc(suspects(r, p, means, stdDev), func(a, b suspect) int { return cmp.Compare(a.units, b.units) })
	if r.OrderNow <= usual(culprit.years) {
		return
	}
	size := "though no demand is expected"
	if mean > 0 {
		size = fmt.Sprintf("as much as is expected to sell in %s years", rough(r.OrderNow/mean/p.PeriodsPerYear))
	}
	warning := finding.Warn(culprit.field, 0,
		plan.Say("order-out-of-proportion", "Order now is %s, %s. The likeliest cause: %s.", finding.Number(r.OrderNow), size, culprit.says), culprit.fix+" If it is right, nothing needs doing.")
	warning.Also = culprit.also
	r.Findings = append(r.Findings, warning)
}

func rough(v float64) string { return finding.Number(finding.Significant(v, 2)) }

// suspects lists what an order is made of. On a tie, the first is the likelier.
func suspects(r *plan.Result, p *prepared, means, stdDev []float64) []suspect {
	it, lead := &p.Problem, p.UsualLead()
	months := func(periods float64) string { return rough(12*periods/it.PeriodsPerYear) + " months" }
	owed, holding := plan.FieldOnHand, plan.FieldHoldingCost
	if p.given.Reserved > -p.given.OnHand {
		owed = plan.FieldReserved
	}
	if len(p.given.HoldingCost) == 0 {
		holding = plan.FieldHoldingRate
	}
	var all []suspect
	add := func(s suspect) {
		if it.Model.Honours(s.field) {
			all = append(all, s)
		}
	}
	smallest := demand.SmallestOrder(it)
	add(suspect{demand.SmallestField(it), "", smallest, yearsOfABatch,
		fmt.Sprintf("the %s allows no order below %s", demand.SmallestField(it), finding.Number(smallest)), "Check that it is in the same unit as the demand."})
	add(suspect{plan.FieldLeadTime, "", demand.Over(means, 0, lead), yearsOfSuspicion,
		"the Lead time was read as " + months(lead), `Check its unit, and write it with one, as in "45 days".`})
	add(suspect{plan.FieldOrderEvery, "", demand.Over(means, 0, min(1, p.given.OrderEvery)), yearsOfSuspicion,
		"Order every was read as " + months(1), `Check its unit, and write it with one, as in "1 week".`})
	add(suspect{owed, "", -it.OnHand, yearsOfSuspicion,
		finding.Number(-it.OnHand) + " are owed to customers", "Check On hand and Reserved, and that they are in the same unit as the demand."})
	if r.Why == plan.AtPriceBreak {
		add(suspect{plan.FieldPriceBreaks, holding, r.OrderNow, yearsOfABatch, "a price break is worth more than holding so much costs", "Check its Unit cost and From quantity."})
	}
	ofDemand, ofLead := stdDev[min(it.LeadTime, len(stdDev)-1)]*math.Sqrt(1+lead), demand.Over(means, 0, it.LeadTimeStdDev)
	if safety := min(8*max(ofDemand, ofLead), r.SafetyStock.Value); ofLead > ofDemand && it.Model.Honours(plan.FieldLeadTimeStdDev) {
		add(suspect{plan.FieldLeadTimeStdDev, "", safety, yearsOfSuspicion,
			"the Lead time std dev was read as " + months(it.LeadTimeStdDev), `Check its unit, and write it with one, as in "5 days".`})
	} else {
		add(suspect{plan.FieldDemand, "", safety, yearsOfSuspicion,
			"demand has a deviation of " + rough(stdDev[0]) + " a period", "Check the Std dev, or look for a wrong figure in the Demand history."})
	}
	rest := r.OrderNow
	for _, s := range all {
		rest -= max(0, s.units)
	}
	batch := suspect{holding, plan.FieldUnitCost, rest, yearsOfABatch,
		fmt.Sprintf("a unit costs only %s to hold for a year", finding.Money(it.HoldingCost[0]*it.PeriodsPerYear)),
		fmt.Sprintf("Check the %s and its unit.", holding)}
	if it.OrderToll(0) > 0 {
		batch.also, batch.says = plan.FieldOrderCost, batch.says+", and an order costs "+finding.Money(it.OrderToll(0))
		batch.fix = fmt.Sprintf("Check the %s, its unit and the Order cost.", holding)
	}
	return append(all, batch)
}

// beyondHistory warns of an order that is more than the item has sold in years, because its forecast is many times its history.
func beyondHistory(r *plan.Result, p *prepared) (warning plan.Finding, ok bool) {
	const leastKnown, times = 6, 5
	sold, known, highest := 0.0, 0.0, 0.0
	for _, y := range p.given.History {
		if y.Set {
			sold, known, highest = sold+max(0, y.Value), known+1, max(highest, y.Value)
		}
	}
	length := p.time.Length
	peak := 0.0
	for t, mean := range r.Demand.Mean { // an order that is booked needs no history
		peak = max(peak, (mean-p.dated.CertainIn(t))/length)
	}
	if known < leastKnown || sold == 0 || peak < times*highest || r.OrderNow <= yearsOfSuspicion*p.PeriodsPerYear*length*sold/known {
		return warning, false
	}
	field := plan.FieldDemand
	for _, own := range []struct {
		field plan.Field
		given int
	}{{plan.FieldDemandChange, len(p.given.DemandChange)}, {plan.FieldExtraDemand, len(p.given.ExtraDemand)}, {plan.FieldExpectedDemand, len(p.given.ExpectedDemand)}} {
		if own.given > 0 {
			field = own.field
		}
	}
	return finding.Warn(field, 0,
		plan.Say("forecast-beyond-history", "Order now is %s, for a demand of up to %s a period. The most that the history shows in a period is %s.", finding.Number(r.OrderNow), rough(peak), finding.Number(highest)),
		"Check that the demand given is for periods of the same length as the history, and in the same unit. If it is, nothing needs doing."), true
}
