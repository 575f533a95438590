package meanvar

import (
	"stockdrop/solver/internal/demand"
	"stockdrop/solver/internal/finding"
	"stockdrop/solver/internal/meanvar/season"
	"stockdrop/solver/internal/meanvar/table"
	"stockdrop/solver/plan"
)

// result writes out the plan chosen, with the best fixed levels beside it.
func result(s *season.Season, chosen answer, fixed *table.Outcome) plan.Result {
	r := plan.Result{
		OrderNow:     finding.Significant(chosen.Periods[0].Order*s.Step, 12),
		Cost:         chosen.Cost,
		FillRate:     chosen.FillRate(),
		Rounding:     orderSizes(s),
		Used:         plan.Used{UnitStep: plan.Some(s.Step), RiskAversion: plan.Some(chosen.aversion)},
		Alternatives: []plan.Alternative{alternative(plan.FixedLevels, fixed, chosen.aversion)},
	}
	r.Cost.StdDev = plan.Some(chosen.StdDev())
	r.Cost.Objective = chosen.TotalCost() - r.Cost.Revenue + chosen.aversion*chosen.Variance
	if !s.Distorted() {
		r.Cost.Gap = plan.Some(chosen.gap())
	}
	for t := range s.Periods {
		r.Policy = append(r.Policy, policy(s, t, chosen.Outcome, fixed))
		r.ByProfit = append(r.ByProfit, byProfit(s, t, chosen.Table)...)
	}
	if position := finding.Significant(s.Arrives(0)+s.Due(0), 12); r.OrderNow > 0 && position > r.Policy[0].ReorderPoint.Value {
		r.Policy[0].ReorderPoint = plan.Some(position) // opening stock between two levels of the grid
	}
	if settled := s.Item.FixedOrder.Value; settled > 0 {
		r.OrderNow, r.Policy[0].Review, r.Policy[0].ExpectedOrder = settled, true, settled
	}
	return r
}

func policy(s *season.Season, t int, o, fixed *table.Outcome) plan.Period {
	p, at := &s.Periods[t], o.Periods[t]
	left := demand.Distribution{P: at.Left}
	mean, _ := left.Moments()
	out := plan.Period{
		Review:        p.Open,
		ExpectedOrder: at.Order * s.Step,
		ExpectedStock: (mean + p.Idle) * s.Step,
		LowStock:      plan.Some(s.Units(left.Trim(0.05-1e-12).Low) + p.Idle*s.Step),
		HighStock:     plan.Some(s.Units(left.Trim(0.05+1e-12).High()) + p.Idle*s.Step),
	}
	out.ReorderPoint, out.OrderUpTo = levels(s, t, o.LevelAt(t, at.Profit))
	_, out.FixedLevel = levels(s, t, fixed.Rows[t][0].Level)
	if p.Most < p.Top && p.Limit > 0 {
		out.OrderAtMost = plan.Some(s.Units(p.Most))
	}
	return out
}

func byProfit(s *season.Season, t int, tab table.Table) (rules []plan.ProfitRule) {
	if !s.Periods[t].Open {
		return nil
	}
	for i, r := range tab.Rows[t] {
		_, upTo := levels(s, t, r.Level)
		rule := plan.ProfitRule{Period: t + 1, OrderUpTo: upTo.Value}
		if i > 0 {
			rule.From = plan.Some(finding.Significant(float64(r.From)*tab.Unit, 13))
		}
		rules = append(rules, rule)
	}
	return rules
}

// levels returns an order-up-to level as it is printed, with its reorder point: in units of stock on hand
// plus on order. Both are blank for a level that orders nothing.
func levels(s *season.Season, t, level int) (reorderPoint, orderUpTo plan.Maybe) {
	if level == 0 {
		return plan.Maybe{}, plan.Maybe{}
	}
	return plan.Some(s.Units(level-1) + s.Due(t)), plan.Some(s.Units(level) + s.Due(t))
}

// orderSizes states the order sizes that the grid allows, which a coarse step makes larger than those given.
func orderSizes(s *season.Season) string {
	minimum, pack := 0.0, 0.0
	if s.Item.MinimumOrder > 0 {
		minimum = s.Units(s.Periods[0].Least)
	}
	if s.Item.PackSize > 0 {
		pack = s.Units(s.Periods[0].Pack)
	}
	sizes := finding.Rounding(minimum, pack)
	if sizes != "" && (s.Item.StockLimit.Set || s.Item.ShelfLife > 0) {
		sizes += " Where that would pass the Stock limit, or not sell within the Shelf life, order the most that fits, or nothing."
	}
	return sizes
}
