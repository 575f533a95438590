package simulate

import (
	"math"
	"slices"

	"stockdrop/solver/internal/demand"
	"stockdrop/solver/internal/problem"
	"stockdrop/solver/plan"
)

// Shown returns what a result would state of an outcome: the costs of the problem's Periods, without any closing value,
// and the demand in them with the part that was served.
func (o *Outcome) Shown(p *problem.Problem) (cost plan.Cost, demanded, served float64) {
	worth := func(t int) float64 { return math.Pow(p.DiscountFactor.Or(1), float64(t)) }
	for t, order := range o.Orders[:min(len(o.Orders), p.Periods)] {
		if order.Reviewed {
			cost.Review += worth(t) * p.ReviewCost.At(t)
		}
		if order.Quantity > 0 {
			cost.Ordering += worth(t) * p.OrderCost.At(t)
			cost.Purchase += worth(t) * order.Quantity * demand.UnitCost(p, t, order.Quantity)
		}
	}
	holding, shortage := p.ByLength(p.LeadTime)
	rows := slices.Concat(o.Opening, make([]Stretch, p.LeadTime-len(o.Opening)), o.Spans)
	demanded, served = o.Early.Demand, o.Early.Served
	for t, s := range rows[:min(len(rows), p.Periods)] {
		cost.Holding += worth(t) * holding.At(t) * s.Left
		cost.Shortage += worth(t) * shortage.At(t) * s.Short
		demanded, served = demanded+s.Demand, served+s.Served
	}
	cost.Total = cost.Ordering + cost.Review + cost.Purchase + cost.Holding + cost.Shortage
	return cost, demanded, served
}
