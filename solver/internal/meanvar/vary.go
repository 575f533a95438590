package meanvar

import (
	"context"
	"math"
	"slices"

	"stockdrop/solver/internal/sensitivity"
	"stockdrop/solver/plan"
)

// vary solves the item again with each main input moved, at the aversion of the plan chosen,
// and follows that plan's table under the same change.
func (p *planner) vary(ctx context.Context, chosen answer) ([]plan.Variation, error) {
	var rows []plan.Variation
	for _, change := range changesOf(p.season.item) {
		v := change.Variation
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
		keeping, anew := kept.value(chosen.aversion), best.value(chosen.aversion)
		if kept.beats(best.outcome, chosen.aversion) { // a tie shows the levels that the change calls for
			s, best.outcome = same, kept
		}
		v.Objective, v.Keeping = -max(keeping, anew), plan.Some(-keeping)
		v.ReorderPoint, v.OrderUpTo = s.levels(0, best.rows[0][0].level)
		rows = append(rows, v)
	}
	return rows, nil
}

// changesOf returns the changes to the inputs that this model uses. For a season they include
// the salvage value, unless that moves with the unit cost.
func changesOf(it *plan.Item) []sensitivity.Change {
	all := slices.DeleteFunc(sensitivity.Changes(it), func(c sensitivity.Change) bool { return slices.Contains(Ignored, c.Variation.Input) })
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
