package solver

import (
	"fmt"
	"math"

	"gonum.org/v1/gonum/floats"

	"stockdrop/solver/internal/demand"
	"stockdrop/solver/internal/finding"
	"stockdrop/solver/internal/timeline"
	"stockdrop/solver/plan"
)

// The stock that a fill rate target may always ask for, whatever the item has sold.
const (
	leadTimesAllowed = 2    // times the demand expected until the next order can arrive
	quickLead        = 0.25 // years; a shortage that would last longer justifies more stock in proportion
	unitsAllowed     = 50   // so that spare parts, which sell a few in years, keep their target
)

// temperTarget lowers a fill rate target that would take more stock than the item has sold in its whole history.
// Such a target is met only by stocking for an order far larger than any on record, which is a one-off.
func (p *prepared) temperTarget() {
	if !p.FillRateTarget.Set || p.given.KeepOneOffs || p.given.LikeItem != "" || p.StockLimit.Set || !isMinMax(p.Model) {
		return
	}
	mean, variance := p.hardestLeadTime()
	if mean == 0 || variance == 0 {
		return
	}
	sold := 0.0
	for _, y := range p.History {
		sold += max(0, y.Value)
	}
	lead, order := p.UsualLead(), mean*demand.Cycle(&p.Problem, 0, mean)
	allowed := sold * max(1, (lead+1)/(quickLead*p.PeriodsPerYear))
	position := max(allowed-order/2, leadTimesAllowed*(lead+1)*mean, unitsAllowed)
	atEnd, _ := timeline.Excess(position, (lead+1)*mean, (lead+1)*variance)
	atStart, _ := timeline.Excess(position, lead*mean, lead*variance)
	short := atEnd - atStart
	target, reached := p.FillRateTarget.Value, max(0.01, math.Floor(100*(1-short/mean))/100)
	if 1-short/mean >= target || reached >= target {
		return
	}
	p.FillRateTarget.Value = reached
	p.warn(plan.FieldFillRateTarget, 0,
		plan.Say("target-lowered", "Demand is so uneven that the Fill rate target would take more stock than was sold in the whole Demand history, so the plan aims lower."),
		fmt.Sprintf("If rare large orders must be met from stock, set %s to yes.", plan.FieldKeepOneOffs))
	p.notes = append(p.notes, fmt.Sprintf("The plan aims to serve %s, not %s: the item sold only %s in all.",
		finding.Percent(reached), finding.Percent(target), finding.Number(sold)))
}

// hardestLeadTime returns the mean and variance of a period, in the lead time of the plan whose demand varies most.
func (p *prepared) hardestLeadTime() (mean, variance float64) {
	means, variances := demand.Moments(&p.Problem)
	floats.Mul(variances, variances)
	for t := range means {
		means[t] -= p.CertainIn(t) // what is booked is bought on top
	}
	span := p.UsualLead() + 1
	for t := range max(1, p.Periods-p.LeadTime) {
		if v := demand.Over(variances, float64(t), float64(t)+span) / span; v > variance {
			mean, variance = demand.Over(means, float64(t), float64(t)+span)/span, v
		}
	}
	return mean, variance
}
