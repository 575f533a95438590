package meanvar

import (
	"context"
	"math"
	"slices"

	"stockdrop/solver/plan"
)

// The frontier runs over round aversions whose product with the deviation of the boldest plan lies in this range:
// from one that hardly changes the plan to one that takes out most of the risk.
const slightest, strongest = 0.02, 8.0

// sketch returns the aversions of the frontier, and a table for each from the survey.
func (p *planner) sketch(ctx context.Context) (aversions []float64, tables []candidate, err error) {
	bold, err := p.tallied(ctx, p.boldest.outcome)
	if err != nil {
		return nil, nil, err
	}
	aversions, tables = []float64{0}, []candidate{{outcome: bold}}
	if p.survey == nil {
		return aversions, tables, nil
	}
	for aversion := coarser(slightest / p.spread); aversion*p.spread <= strongest; aversion = coarser(aversion) {
		// Each table is steadier than the last, and needs a finer grain.
		grain := p.roughGrain(math.Sqrt(tables[len(tables)-1].variance))
		found, err := p.aim(ctx, p.survey, aversion, grain)
		if err != nil {
			return nil, nil, err
		}
		aversions, tables = append(aversions, aversion), append(tables, found.candidate)
	}
	return aversions, tables, nil
}

// bestOf returns the first table with the highest value at an aversion.
func bestOf(tables []candidate, aversion float64) candidate {
	best := tables[0]
	for _, c := range tables[1:] {
		if c.beats(best.outcome, aversion) {
			best = c
		}
	}
	return best
}

// frontier returns a row for each aversion and for that of the plan chosen. Every row takes the best of
// the same tables, which makes both mean and variance fall from row to row.
func (p *planner) frontier(aversions []float64, tables []candidate, chosen answer) []plan.Variation {
	aversions = append(slices.Clone(aversions), chosen.aversion)
	slices.Sort(aversions)
	tables = slices.DeleteFunc(append([]candidate{chosen.candidate}, tables...), func(c candidate) bool {
		ahead := c.value(chosen.aversion) - chosen.value(chosen.aversion)
		return ahead > 0 && ahead <= p.trifle() && c.readsTally() // the plan chosen stands in for these
	})
	var rows []plan.Variation
	for _, aversion := range slices.Compact(aversions) {
		c := chosen.candidate
		if aversion != chosen.aversion {
			c = bestOf(tables, aversion)
		}
		v := plan.Variation{
			Input:      plan.FieldRiskAversion,
			Value:      aversion,
			Objective:  -c.value(aversion),
			Keeping:    plan.Some(-chosen.value(aversion)),
			NetCost:    plan.Some(-c.mean),
			StdDev:     plan.Some(math.Sqrt(c.variance)),
			LossChance: plan.Some(c.profit.chanceBelow(0, c.grain)),
			LowProfit:  plan.Some(c.profit.percentile(0.05, c.grain)),
		}
		v.ReorderPoint, v.OrderUpTo = p.season.levels(0, c.rows[0][0].level)
		rows = append(rows, v)
	}
	return rows
}
