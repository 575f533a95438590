package lots

import (
	"context"
	"errors"
	"fmt"
	"math"
	"strings"

	"stockdrop/solver/internal/problem"
	"stockdrop/solver/internal/sensitivity"
	"stockdrop/solver/plan"
)

// sweep holds the multiples of epsilon that are tried; usualEpsilon stands in for an epsilon of 0.
var sweep = []float64{0, 0.25, 0.5, 1, 1.5, 2, 4}

const (
	usualEpsilon = 2
	// rerunShare is the share of the work limit that one rerun gets, so that all together take about as much again.
	rerunShare = 1.0 / 20
)

// addSensitivity solves the item again with each main input changed, and for a range of epsilon.
func addSensitivity(ctx context.Context, res *plan.Result, base solution, set ellipsoid) error {
	r := reruns{base: base}
	for _, change := range sensitivity.Changes(base.line.given) {
		input := change.Variation.Input
		if input == plan.FieldReviewCost || input == plan.FieldShortageCost && base.line.Unmet == plan.NotAllowed {
			continue
		}
		_, err := r.add(ctx, change.Variation, change.Item, set)
		if errors.As(err, new(plan.Finding)) {
			res.Notes = append(res.Notes, fmt.Sprintf("With the %s changed by %+.0f%%, stock would run out before any setup could supply it.",
				strings.ToLower(string(input)), 100*change.Variation.Change.Value))
		} else if err != nil {
			return err
		}
	}
	scale := set.epsilon
	if scale == 0 {
		scale = usualEpsilon
	}
	for _, multiple := range sweep {
		swept := ellipsoid{set.correlation, multiple * scale}
		if err := r.addSwept(ctx, swept, swept.epsilon == set.epsilon); err != nil {
			return err
		}
	}
	res.Sensitivity = r.rows
	if r.stranded {
		res.Notes = append(res.Notes, "Where Cost of keeping the plan is blank, stock would run out before the plan's first setup could supply it.")
	}
	if r.unproved {
		res.Notes = append(res.Notes, "Some Sensitivity rows show the best plan found within their share of the Work limit, not a proved best.")
	}
	return nil
}

// reruns collects the rows of a sensitivity analysis.
type reruns struct {
	base               solution
	rows               []plan.Variation
	stranded, unproved bool // whether the plan failed, or a search was cut short, in any row
}

// add solves a changed item, adds its row, and returns the cost of its best plan.
func (r *reruns) add(ctx context.Context, row plan.Variation, it *problem.Problem, set ellipsoid) (plan.Cost, error) {
	best, err := optimise(ctx, it, set, it.WorkLimit*rerunShare)
	if err != nil {
		return plan.Cost{}, err
	}
	r.unproved = r.unproved || !best.proved()
	kept := best.line.run(r.base.setups, set).cost
	if kept.Objective <= best.cost.Objective {
		best.cost = kept
	}
	if math.IsInf(kept.Objective, 1) {
		r.stranded = true
	} else {
		row.Keeping = plan.Some(kept.Objective)
	}
	row.Objective = best.cost.Objective
	r.rows = append(r.rows, row)
	return best.cost, nil
}

// addSwept adds the row of one epsilon. That of the item's own epsilon shows the plan itself.
func (r *reruns) addSwept(ctx context.Context, set ellipsoid, own bool) error {
	row, cost := plan.Variation{Input: plan.FieldUncertaintySize, Value: set.epsilon}, r.base.cost
	if own {
		row.Objective, row.Keeping = cost.Objective, plan.Some(cost.Objective)
		r.rows = append(r.rows, row)
	} else {
		var err error
		if cost, err = r.add(ctx, row, r.base.line.given, set); err != nil {
			return err
		}
	}
	added := &r.rows[len(r.rows)-1]
	added.NetCost, added.StdDev = plan.Some(cost.Net), cost.StdDev
	return nil
}
