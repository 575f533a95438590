package meanvar

import (
	"context"
	"math"
	"slices"

	"stockdrop/solver/internal/sensitivity"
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
		if exceeds(c.value(aversion), best.value(aversion)) {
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

// vary solves the item again with each main input moved, at the aversion of the plan chosen,
// and follows that plan's table under the same change.
func (p *planner) vary(ctx context.Context, chosen answer) ([]plan.Variation, error) {
	var rows []plan.Variation
	for _, change := range sensitivity.Changes(p.season.item) {
		v := change.Variation
		if slices.Contains(Ignored, v.Input) {
			continue
		}
		change.Item.UnitStep = p.season.step
		same := newSeason(change.Item, p.season.step)
		kept, err := p.keep(ctx, same, chosen.outcome)
		if err != nil {
			return nil, err
		}
		s := layOut(change.Item)
		best, err := solveQuickly(ctx, s, chosen.aversion)
		if err != nil {
			return nil, err
		}
		if kept.value(chosen.aversion) >= best.value(chosen.aversion) {
			s, best.outcome = same, kept
		}
		v.Objective, v.Keeping = -best.value(chosen.aversion), plan.Some(-kept.value(chosen.aversion))
		v.ReorderPoint, v.OrderUpTo = s.levels(0, best.rows[0][0].level)
		rows = append(rows, v)
	}
	return rows, nil
}

// keep follows a plan's table in a changed season. If the plan needs no rounding of its tally, the changed
// profits are not rounded either, as far as time allows.
func (p *planner) keep(ctx context.Context, s *season, o *outcome) (*outcome, error) {
	grain := o.grain
	switch affordable := o.finestGrain(p.moves / 10); {
	case !o.readsTally():
		grain = untallied
	case p.rounds(grain) || affordable >= grain:
	case s.lattice(grain) >= affordable:
		grain = s.lattice(grain)
	default:
		grain /= math.Floor(grain / affordable)
	}
	return coarsening(grain, func(grain float64) (*outcome, error) { return p.walker.follow(ctx, s, o.regrained(grain)) })
}

func solveQuickly(ctx context.Context, s *season, aversion float64) (answer, error) {
	p, err := newPlanner(ctx, s, quick)
	if err == nil && aversion > 0 {
		err = p.makeSurvey(ctx, aversion)
	}
	if err != nil {
		return answer{}, err
	}
	return p.forAversion(ctx, aversion)
}
