package meanvar

import (
	"context"
	"math"
	"slices"

	"stockdrop/solver/plan"
)

// bestFixed returns the best table with one level a period that a search finds. It starts from the boldest plan,
// from the expected path of the table given, and from plans that stock only what is all but sure to sell.
func (p *planner) bestFixed(ctx context.Context, guide *outcome, aversion float64) (*outcome, error) {
	if aversion == 0 || p.riskless() {
		return p.boldest.outcome, nil
	}
	starts := make([][]int, 3)
	for t, at := range p.season.periods {
		starts[0] = append(starts[0], p.boldest.rows[t][0].level)
		starts[1] = append(starts[1], guide.levelAt(t, guide.periods[t].profit))
		starts[2] = append(starts[2], min(at.limit, at.demand.Trim(0.01).Low))
	}
	var best []int
	highest := 0.0
	try := func(start []int, pinned int) {
		if levels, value := improveLevels(p.season, start, pinned, aversion); best == nil || exceeds(value, highest) {
			best, highest = levels, value
		}
	}
	for _, start := range starts {
		if err := ctx.Err(); err != nil {
			return nil, err
		}
		try(start, noPeriod)
	}
	// With a few lumpy demands, two levels may have to jump together. Where it is cheap, hold
	// each level of each period in turn and let the others settle around it.
	if p.small {
		for t, at := range p.season.periods {
			for level := range at.limit + 1 {
				start := slices.Clone(best)
				start[t] = level
				try(start, t)
			}
		}
	}
	return p.walker.follow(ctx, p.season, fixedTable(best, untallied))
}

// currentTable returns the item's current min/max rule, on the grid. It reports false for a rule that is
// not given in full, or that orders far beyond any stock that the grid was made for.
func (s *season) currentTable() (table, bool) {
	low, high := s.item.CurrentReorderPoint, s.item.CurrentOrderUpTo
	if !low.Set || !high.Set || high.Value > 25*mostTop*s.step {
		return table{}, false
	}
	current := table{grain: untallied}
	for t, p := range s.periods {
		elsewhere := s.due(t)/s.step + p.idle
		r := row{reorder: int(math.Floor(low.Value/s.step - elsewhere + 1e-9)), level: int(math.Round(high.Value/s.step - elsewhere))}
		if !p.open {
			r = upTo(0, 0)
		}
		current.rows = append(current.rows, []row{r})
	}
	return current, true
}

func (o *outcome) alternative(kind plan.Rival, aversion float64) plan.Alternative {
	return plan.Alternative{
		Kind:      kind,
		NetCost:   -o.mean,
		StdDev:    plan.Some(math.Sqrt(o.variance)),
		Objective: -o.value(aversion),
		FillRate:  o.fillRate(),
	}
}
