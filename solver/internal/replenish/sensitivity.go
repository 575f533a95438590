package replenish

import (
	"context"
	"errors"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"stockdrop/solver/internal/evaluate"
	"stockdrop/solver/internal/minmax"
	"stockdrop/solver/internal/problem"
	"stockdrop/solver/internal/sensitivity"
	"stockdrop/solver/internal/stock"
	"stockdrop/solver/plan"
)

// addSensitivity solves the item again with each main input changed, and with more and less uncertainty.
func (s *Solution) addSensitivity(ctx context.Context) error {
	base := s.System
	if !base.Item.Sensitivity {
		return nil
	}
	for _, change := range sensitivity.Changes(base.Item) {
		if change.Variation.Input == plan.FieldUnitCost && s.addRepriced(change) {
			continue
		}
		demand, doubt := base.Demand, base.Doubt
		if change.OfDemand() {
			demand = stock.NewDemand(change.Item, base.Step)
			doubt = stock.NewDoubt(change.Item, demand, 1)
		}
		sys, err := stock.New(change.Item, demand, doubt)
		if err == nil {
			_, err = s.vary(ctx, sys, change.Variation)
		}
		if change.OfDemand() {
			demand.Close()
		}
		if refusal, ok := errors.AsType[plan.Finding](err); ok {
			s.Note("Sensitivity has no row for %s %+.0f%%. %s", change.Variation.Input, 100*change.Variation.Change.Value, refusal.Problem)
		} else if err != nil {
			return err
		}
	}
	return s.sweep(ctx)
}

// addRepriced adds the row for another Unit cost without solving, if that only adds a constant to the cost of the best plan.
//
// It does where each unit of demand is paid for at one cost in the end, whatever is ordered. In doubt, high demand must
// also stay the worst case: it does while a spare unit saves more than its price and all the holding that it can run up.
func (s *Solution) addRepriced(change sensitivity.Change) bool {
	sys, cost := s.System, s.Result.Cost
	old, changed := sys.Purchase[0], change.Item.UnitCost[0]*sys.Step
	oneCost := slices.Min(sys.Purchase) == slices.Max(sys.Purchase) && sys.Salvage == old && sys.Closing == old && sys.Discount == 1
	if !oneCost || cost.Gap != plan.Some(0) || sys.Continues || sys.Limited || sys.Carried < 1 || sys.Reach > sys.Lead {
		return false
	}
	if sys.Doubt.Any && (sys.Lead > 0 || sys.Minimum > 1 || slices.Max(sys.Price)+floats.Sum(sys.Holding) > min(old, changed)) {
		return false
	}
	bought := -sys.Start - sys.Offset[0]
	for _, period := range sys.Doubt.Periods {
		if period.Count > 1 && sys.Doubt.Any && !period.Stacked {
			return false
		}
		bought += period.Highest().Mean
	}
	objective := cost.Objective + (changed-old)*bought
	s.addRow(change.Variation, minmax.Plan{Policy: s.policy, Objective: objective}, objective)
	return true
}

// vary solves a changed system, adds its row and returns its best policy.
func (s *Solution) vary(ctx context.Context, sys *stock.System, row plan.Variation) (stock.Policy, error) {
	best, err := s.schedule(ctx, sys, s.policy.Reviews())
	if err != nil {
		return nil, err
	}
	keeping := best.Objective
	if !slices.Equal(best.Policy, s.policy) {
		if keeping, err = s.objective(ctx, sys, s.policy); err != nil {
			return nil, err
		}
	}
	return s.addRow(row, best, keeping), nil
}

// addRow sets the best plan for a change beside the cost of keeping the present one, and returns the better policy.
func (s *Solution) addRow(row plan.Variation, best minmax.Plan, keeping float64) stock.Policy {
	// A rule for packs is not always the best one. But plans whose levels differ only where the stock never is
	// cost the same, and then rounding error must not choose between them.
	policy := best.Policy
	if keeping < best.Objective-1e-10*math.Abs(keeping) {
		policy = s.policy
	}
	row.Objective, row.Keeping = min(best.Objective, keeping), plan.Some(keeping)
	row.ReorderPoint, row.OrderUpTo = policy[0].Min, policy[0].Max
	s.Result.Sensitivity = append(s.Result.Sensitivity, row)
	return policy
}

// usualSizes are the middle of the sweep for an item that has no uncertainty. One of no kind is swept as a box.
var usualSizes = map[plan.Uncertainty]float64{plan.None: 0.02, plan.Box: 0.02, plan.Ellipsoid: 0.1, plan.Likelihood: 0.05}

// sweep varies the size of the uncertainty from 0 to twice the item's own.
func (s *Solution) sweep(ctx context.Context) error {
	base := s.System
	it := *base.Item
	size := it.UncertaintySize.Value
	for t := range it.Periods {
		if ownShape(&it, t) {
			size = 1
		}
	}
	switch {
	case !base.Doubt.Any:
		size = usualSizes[it.Uncertainty]
		if it.Uncertainty == plan.None {
			it.Uncertainty, it.Scenarios = plan.Box, withoutBounds(it.Scenarios)
		}
		it.UncertaintySize = plan.Some(size)
	case size != it.UncertaintySize.Value:
		s.Note("In Sensitivity, the uncertainty size is a multiple of the bounds or ellipsoid that you gave.")
	}
	for _, scale := range [...]float64{0, 0.5, 1, 2} {
		policy, err := s.resize(ctx, &it, scale, plan.Variation{Input: plan.FieldUncertaintySize, Value: scale * size})
		if err != nil {
			return err
		}
		row := &s.Result.Sensitivity[len(s.Result.Sensitivity)-1]
		switch {
		case slices.Equal(policy, s.policy):
			row.NetCost = plan.Some(s.Result.Cost.Net)
		case scale == 0 && base.Item.Prices.Order == nil:
			row.NetCost = plan.Some(row.Objective)
		default:
			row.NetCost = plan.Some(evaluate.Policy(base, policy, false).Stated.Net)
		}
	}
	return nil
}

// resize adds the row for an item's uncertainty times a scale, and returns its best policy.
func (s *Solution) resize(ctx context.Context, it *problem.Problem, scale float64, row plan.Variation) (stock.Policy, error) {
	switch cost, doubted := s.Result.Cost, s.System.Doubt.Any; {
	case doubted && scale == 1, !doubted && scale == 0:
		return s.addRow(row, minmax.Plan{Policy: s.policy, Objective: cost.Objective}, cost.Objective), nil
	case scale == 0:
		return s.addRow(row, s.nominal, cost.Net+cost.SupplierShare), nil
	}
	sys, err := newSystem(it, s.System.Demand, scale)
	if err != nil {
		return nil, err
	}
	return s.vary(ctx, sys, row)
}

func withoutBounds(periods [][]plan.Scenario) [][]plan.Scenario {
	plain := make([][]plan.Scenario, len(periods))
	for t, scenarios := range periods {
		for _, sc := range scenarios {
			plain[t] = append(plain[t], plan.Scenario{Demand: sc.Demand, Probability: sc.Probability})
		}
	}
	return plain
}
