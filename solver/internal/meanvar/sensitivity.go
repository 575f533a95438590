package meanvar

import (
	"context"
	"math"
	"slices"

	"stockdrop/solver/internal/demand"
	"stockdrop/solver/internal/meanvar/season"
	"stockdrop/solver/internal/meanvar/table"
	"stockdrop/solver/internal/problem"
	"stockdrop/solver/internal/sensitivity"
	"stockdrop/solver/plan"
)

// sensitivity solves the item again with each main input moved, at the aversion of the plan chosen,
// and follows that plan's table under the same change.
func (p *planner) sensitivity(ctx context.Context, chosen answer) (rows []plan.Variation, err error) {
	var unchanged []demand.Distribution
	for _, at := range p.season.Periods {
		unchanged = append(unchanged, at.Demand)
	}
	for _, change := range changesOf(p.season.Item) {
		it, demands := change.Item, unchanged
		if it.UnitStep = p.season.Step; change.OfDemand() {
			demands = demand.Distributions(it, it.UnitStep)
		}
		same := season.New(it, it.UnitStep, demands)
		kept, err := p.Follow(ctx, same, chosen.Table, p.unitFor(same, chosen.Outcome), p.rough)
		if err != nil {
			return nil, err
		}
		s := same
		if !s.Fits() {
			s = season.LayOut(it)
		}
		best, err := p.replan(ctx, s, chosen)
		if err != nil {
			return nil, err
		}
		v, keeping := change.Variation, kept.Value(chosen.aversion)
		v.Objective, v.Keeping = -max(keeping, best.value()), plan.Some(-keeping)
		if kept.Beats(best.Outcome, chosen.aversion) { // a tie shows the levels that the change calls for
			s, best.Outcome = same, kept
		}
		v.ReorderPoint, v.OrderUpTo = levels(s, 0, best.Rows[0][0].Level)
		rows = append(rows, v)
	}
	return rows, nil
}

// changesOf returns the changes to the inputs that this model uses. For a season they include
// the salvage value, unless that moves with the unit cost.
func changesOf(it *problem.Problem) []sensitivity.Change {
	all := slices.DeleteFunc(sensitivity.Changes(it), func(c sensitivity.Change) bool { return !plan.MeanVariance.Honours(c.Variation.Input) })
	if salvage := it.SalvageValue.Value; salvage != 0 && salvage != it.UnitCost.At(it.Periods-1) {
		for _, by := range [...]float64{-0.2, 0.2} {
			changed := *it
			changed.SalvageValue.Value *= 1 + by
			v := plan.Variation{Input: plan.FieldSalvageValue, Change: plan.Some(by), Value: changed.SalvageValue.Value}
			all = append(all, sensitivity.Change{Variation: v, Item: &changed})
		}
	}
	return all
}

// unitFor returns the unit in which a plan's table is followed in a changed season. If the plan needs no rounding
// of its total, the changed profits are not rounded either, as far as time allows.
func (p *planner) unitFor(s *season.Season, o *table.Outcome) float64 {
	switch affordable, exact := o.FinestUnit(p.moves/10), season.CommonMeasure(s.Exact, o.Unit); {
	case !o.ReadsTotal():
		return table.NoTotal
	case p.season.Rounds(o.Unit) || affordable >= o.Unit:
		return o.Unit
	case s.Exact > 0 && exact >= affordable:
		return exact
	default:
		return o.Unit / math.Floor(o.Unit/affordable)
	}
}

// replan solves a changed season at the aversion of the plan chosen, in this planner's memory. It tries no level
// much higher, beside the risk-neutral one, than those of that plan: most of a grid serves only the bound.
func (p *planner) replan(ctx context.Context, s *season.Season, chosen answer) (answer, error) {
	other, err := newPlanner(ctx, s, quick, p.workspace)
	if err == nil && chosen.aversion > 0 {
		limits := make([]int, len(s.Periods))
		for t, rows := range chosen.Rows {
			above := max(0, slices.MaxFunc(rows, func(a, b table.Row) int { return a.Level - b.Level }).Level-p.solution.Levels[t])
			limits[t] = max(other.solution.Levels[t], other.neutral.Rows[t][0].Level) + 2*above + s.Periods[t].Least + s.Periods[t].Limit/25
		}
		if !other.small {
			s.Narrow(limits)
		}
		err = other.solveFirst(ctx, chosen.aversion, chosen.Mean-p.neutral.Mean+1/(2*chosen.aversion))
	}
	if err != nil {
		return answer{}, err
	}
	return other.forAversion(ctx, chosen.aversion)
}
