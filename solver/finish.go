package solver

import (
	"cmp"
	"fmt"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"stockdrop/solver/internal/demand"
	"stockdrop/solver/internal/finding"
	"stockdrop/solver/internal/problem"
	"stockdrop/solver/plan"
)

// finish adds to a model's result what is worked out alike for all models.
func finish(r *plan.Result, p *prepared) error {
	r.Item, r.Site, r.Model, r.Findings = p.given.Name, p.given.Site, p.Model, slices.Concat(p.findings, r.Findings)
	r.Notes = slices.Concat(p.notes, r.Notes)
	c := &r.Cost
	c.Total = c.Ordering + c.Review + c.Purchase + c.Holding + c.Shortage + c.Closing
	c.Net = c.Total - c.Revenue
	if sum := c.Net + c.Objective + c.Gap.Value + r.OrderNow + r.FillRate; math.IsNaN(sum) || math.IsInf(sum, 0) {
		return finding.Fail("", 0, plan.Say("costs-too-large", "The costs of this item are too large to work with."), "Look for an input that is far too large or too small.")
	}
	if unsold := problem.Sum(p.dated.Unsold, 0, math.Inf(1)); unsold > 0 {
		c.Gap = plan.Maybe{}
		r.Notes = append(r.Notes, fmt.Sprintf("About %s of the stock on hand is expected to go out of date unsold. How much depends on demand, so the plan has no proof.", rough(unsold)))
	}
	switch {
	case !c.Gap.Set:
		r.Status = plan.Approximate
	case finding.Optimal(c.Gap.Value, models[p.Model].scale(*c)):
		r.Status = plan.Optimal
	default:
		r.Status = plan.NearOptimal
	}
	r.Demand.Method, r.Demand.Why = cmp.Or(r.Demand.Method, p.assumed.Method), cmp.Or(r.Demand.Why, p.assumed.Why)
	r.Demand.Borrowed, r.Demand.SetAside, r.Demand.HeldOut = p.assumed.Borrowed, p.assumed.SetAside, p.assumed.HeldOut
	r.Demand.Rolling = p.assumed.Rolling
	if r.Demand.Mean == nil {
		r.Demand.Mean, r.Demand.StdDev = demand.Moments(&p.Problem)
	}
	if p.Model.Honours(plan.FieldAfterLast) {
		r.Used.AfterLast = p.AfterLast
	}
	r.Used.OwnPeriods = !p.time.Aligned()
	if p.time.Resized() {
		r.Used.PeriodLength = plan.Some(p.OrderEvery)
	}
	stock := newProjection(p)
	stock.summarise(r)
	stock.addOutlook(r)
	stock.warnOfEarlyCount(r)
	stock.warnOfLostBookings(r)
	stock.warnOfUnservedBookings(r)
	stock.warnOfFarEnd(r)
	guard(r, p)
	return nil
}

// summarise answers a buyer's first questions.
func (s projection) summarise(r *plan.Result) {
	if slices.Max(s.UnitCost) > 0 {
		r.OrderValue = plan.Some(r.OrderNow * demand.UnitCost(&s.Problem, 0, r.OrderNow))
	}
	lead := int(s.arrival(0))
	if r.OrderNow > 0 {
		r.ArrivesIn, r.Why = 1+lead, cmp.Or(r.Why, plan.Needed)
	}
	r.StockNow = s.dated.OnHand + problem.Sum(s.deliveries, 0, math.Inf(1))
	r.Cover = cover(r.StockNow-problem.Sum(s.dated.Unsold, 0, math.Inf(1)), r.Demand.Mean)
	if !r.SafetyStock.Set {
		r.SafetyStock = s.safetyStock(r)
	}
	switch {
	case !s.Discontinued && s.runsOut():
		r.Flag = plan.RunsOut
	case overstocked(r, lead):
		r.Flag = plan.Overstocked
	}
}

// cover returns the periods that a stock lasts. Beyond the horizon, demand is taken to keep its average.
func cover(stock float64, means []float64) plan.Maybe {
	total := floats.Sum(means)
	if total == 0 {
		return plan.Maybe{}
	}
	stock = max(0, stock)
	for t, mean := range means {
		if mean > stock {
			return plan.Some(float64(t) + stock/mean)
		}
		stock -= mean
	}
	return plan.Some(float64(len(means)) * (1 + stock/total))
}

// overstocked reports whether the stock is over twice the most that the plan would ever hold,
// and lasts more than three periods beyond the lead time.
func overstocked(r *plan.Result, lead int) bool {
	most := 0.0
	for _, p := range r.Policy {
		most = max(most, p.OrderUpTo.Value, p.ExpectedOrder)
	}
	if most == 0 {
		most = floats.Sum(r.Demand.Mean)
	}
	return r.OrderNow == 0 && r.StockNow > 2*most && r.Cover.Or(math.Inf(1)) > float64(lead+3)
}
