package meanvar

import (
	"math"

	"stockdrop/solver/internal/finding"
	"stockdrop/solver/plan"
)

// result writes out the plan chosen, with the best fixed levels beside it.
func (s *season) result(chosen answer, fixed *outcome) plan.Result {
	r := plan.Result{
		OrderNow:     finding.Significant(chosen.periods[0].order*s.step, 12),
		Cost:         chosen.cost,
		FillRate:     chosen.fillRate(),
		Rounding:     s.rounding(),
		Used:         plan.Used{UnitStep: plan.Some(s.step), RiskAversion: plan.Some(chosen.aversion)},
		Alternatives: []plan.Alternative{fixed.alternative(plan.FixedLevels, chosen.aversion)},
	}
	r.Cost.Total = chosen.total()
	r.Cost.Net = r.Cost.Total - r.Cost.Revenue
	r.Cost.StdDev = plan.Some(math.Sqrt(chosen.variance))
	r.Cost.Objective = r.Cost.Net + chosen.aversion*chosen.variance
	if !s.blurred() {
		r.Cost.Gap = plan.Some(chosen.gap())
	}
	for t := range s.periods {
		r.Policy = append(r.Policy, s.policy(t, chosen.outcome, fixed))
		r.ByProfit = append(r.ByProfit, s.byProfit(t, chosen.table)...)
	}
	if position := finding.Significant(s.arrives(0)+s.due(0), 12); r.OrderNow > 0 && position > r.Policy[0].ReorderPoint.Value {
		r.Policy[0].ReorderPoint = plan.Some(position) // opening stock between two levels of the grid
	}
	return r
}

func (s *season) policy(t int, o, fixed *outcome) plan.Period {
	p, at := &s.periods[t], o.periods[t]
	out := plan.Period{
		Review:        p.open,
		ExpectedOrder: at.order * s.step,
		ExpectedStock: p.idle * s.step,
		LowStock:      plan.Some(s.units(quantile(at.left, 0.05)) + p.idle*s.step),
		HighStock:     plan.Some(s.units(quantile(at.left, 0.95)) + p.idle*s.step),
	}
	for x, chance := range at.left {
		out.ExpectedStock += chance * float64(x) * s.step
	}
	out.ReorderPoint, out.OrderUpTo = s.levels(t, o.levelAt(t, at.profit))
	_, out.FixedLevel = s.levels(t, fixed.rows[t][0].level)
	return out
}

func (s *season) byProfit(t int, tab table) []plan.ProfitRule {
	if !s.periods[t].open {
		return nil
	}
	var rules []plan.ProfitRule
	for i, r := range tab.rows[t] {
		_, upTo := s.levels(t, r.level)
		rule := plan.ProfitRule{Period: t + 1, OrderUpTo: upTo.Or(0)}
		if i > 0 {
			rule.From = plan.Some(finding.Significant(float64(r.from)*tab.grain, 13))
		}
		rules = append(rules, rule)
	}
	return rules
}

// levels returns an order-up-to level as it is printed, with its reorder point: in units of stock on hand
// plus on order. Both are blank for a level that orders nothing.
func (s *season) levels(t, level int) (reorderPoint, orderUpTo plan.Maybe) {
	if level == 0 {
		return plan.Maybe{}, plan.Maybe{}
	}
	return plan.Some(s.units(level-1) + s.due(t)), plan.Some(s.units(level) + s.due(t))
}

// due returns the units that are on order in period t and arrive later in the season.
func (s *season) due(t int) float64 {
	units := 0.0
	for later := t + 1; later < len(s.periods); later++ {
		units += s.arrives(later)
	}
	return units
}

// quantile returns the least level that has the given chance of not being exceeded.
func quantile(chances []float64, chance float64) int {
	for level, c := range chances {
		if chance -= c; chance <= 1e-12 {
			return level
		}
	}
	return len(chances) - 1
}

func (o *outcome) fillRate() float64 {
	if o.demanded == 0 {
		return 1
	}
	return min(max(o.sold/o.demanded, 0), 1)
}
