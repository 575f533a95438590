package backtest

import (
	"stockdrop/solver/internal/demand"
	"stockdrop/solver/internal/problem"
	"stockdrop/solver/internal/simulate"
	"stockdrop/solver/internal/timeline"
	"stockdrop/solver/plan"
)

// replay is the real demand of some periods, and the terms under which every rule is played through it.
type replay struct {
	*problem.Problem
	future simulate.Future
}

// newReplay takes the sales of each period to be spread evenly over it.
func newReplay(p *problem.Problem, tl *timeline.Timeline, sales []float64) replay {
	r := replay{Problem: p}
	for k := range sales {
		r.future.Days = append(r.future.Days, tl.Place(float64(k+1)))
	}
	r.future.Sales = func(from, to float64) float64 { return demand.Over(sales, tl.Own(from), tl.Own(to)) }
	return r
}

// unitCosts returns the cost of a unit left, and of a unit short, at the end of a period of the usual length.
//
// Shortage is priced in the planner's own money alone. The cost that a fill rate target implies is left out: it is the plan's
// own choice, and can be so high that it would win any comparison for the plan. Purchases and sales are left out too, since they
// would swamp the rest and mostly show who ends with more stock. What remains of them is the margin on demand that is lost.
func unitCosts(p *problem.Problem) (left, short float64) {
	waiting, price := p.BackorderShare.Or(1), p.UnitPrice.At(0)
	if p.Unmet == plan.Lost {
		waiting = 0
	}
	short = max(0, p.ShortageCost.At(0)+(1-waiting)*(price-p.UnitCost.At(0)))
	if p.Unmet == plan.BackorderUnpaid {
		short += waiting * price
	}
	return p.HoldingCost.At(0), short
}

// score plays a rule, and counts only what it decides. The time before the first arrival runs on the opening stock
// whatever the rule, and an order whose span outlasts the replay is not charged. It also returns the spans and their demand.
func (r replay) score(rule simulate.Rule) (outcome plan.Replay, spans int, demanded float64) {
	played, charged := simulate.Play(r.Problem, rule, r.future), *r.Problem
	left, short := unitCosts(r.Problem)
	charged.HoldingCost, charged.ShortageCost = make(plan.Series, len(played.Spans)), make(plan.Series, len(played.Spans))
	for t := range played.Spans {
		charged.HoldingCost[t], charged.ShortageCost[t] = left, short
	}
	holding, shortage := charged.ByLength(0)
	for t, span := range played.Spans {
		if played.Orders[t].Reviewed {
			outcome.Cost += r.ReviewCost.At(0)
		}
		if played.Orders[t].Quantity > 0 {
			outcome.Cost += r.OrderCost.At(0)
		}
		outcome.Cost += holding[t]*span.Left + shortage[t]*span.Short
		outcome.Served, demanded = outcome.Served+span.Served, demanded+span.Demand
	}
	return outcome, len(played.Spans), demanded
}

// fixedRule reviews at every chance to order, and keeps the same levels.
func (r replay) fixedRule(reorderPoint, orderUpTo float64) simulate.Rule {
	return func(t int) plan.Period {
		open := t >= len(r.Reviews) || r.Reviews[t] != plan.Forbidden
		return plan.Period{Review: open, ReorderPoint: plan.Some(reorderPoint), OrderUpTo: plan.Some(orderUpTo)}
	}
}
