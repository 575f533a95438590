package replenish

import (
	"context"
	"errors"

	"stockdrop/solver/internal/evaluate"
	"stockdrop/solver/internal/finding"
	"stockdrop/solver/internal/minmax"
	"stockdrop/solver/internal/stock"
	"stockdrop/solver/plan"
)

// AddAlternative costs another policy as the plan was costed, and reports it beside the plan.
func (s *Solution) AddAlternative(ctx context.Context, other plan.Alternative, policy stock.Policy) (err error) {
	if other.Objective, err = s.objective(ctx, s.System, policy); err != nil {
		return err
	}
	outcome := evaluate.Policy(s.System, policy, false)
	other.NetCost, other.SupplierShare, other.FillRate = outcome.Stated.Net, outcome.Stated.SupplierShare, outcome.Overall()
	s.Result.Alternatives = append(s.Result.Alternatives, other)
	return nil
}

// addCurrentRule costs today's min/max, applied in every period that allows an order.
func (s *Solution) addCurrentRule(ctx context.Context) error {
	low, high := s.System.Item.CurrentReorderPoint, s.System.Item.CurrentOrderUpTo
	switch {
	case !low.Set && !high.Set:
		return nil
	case !low.Set:
		s.warn(plan.FieldCurrentReorderPoint, 0, plan.Say("current-rule-half", "The current rule was not costed: it has no reorder point."), "Give a Current reorder point too.")
		return nil
	case !high.Set:
		s.warn(plan.FieldCurrentOrderUpTo, 0, plan.Say("current-rule-half", "The current rule was not costed: it has no level to order up to."), "Give a Current order up to as well.")
		return nil
	case high.Value < low.Value:
		s.warn(plan.FieldCurrentOrderUpTo, 0,
			plan.Say("current-rule-upside-down", "The current rule was not costed: it orders up to %s, below its reorder point of %s.", finding.Number(high.Value), finding.Number(low.Value)),
			"Give the level that an order brings the stock up to, not the quantity ordered.")
		return nil
	}
	var err error = minmax.ErrTooFine
	if policy := currentRule(s.System); policy != nil {
		err = s.AddAlternative(ctx, plan.Alternative{Kind: plan.CurrentRule}, policy)
	}
	if errors.Is(err, minmax.ErrTooFine) {
		s.warn(plan.FieldCurrentOrderUpTo, 0, plan.Say("current-rule-too-high", "The current rule was not costed: its levels are out of all proportion to the demand."), "Check that they are in the same unit as the demand.")
		return nil
	}
	return err
}

// currentRule returns today's min/max as a policy, or nil if there is none that can be costed. A first order that is
// settled does not bind it.
func currentRule(sys *stock.System) stock.Policy {
	low, high := sys.Item.CurrentReorderPoint, sys.Item.CurrentOrderUpTo
	if !low.Set || !high.Set || high.Value < low.Value || max(high.Value, -low.Value)/sys.Step >= minmax.MaxLevels/20 {
		return nil
	}
	policy := make(stock.Policy, sys.Periods)
	for t, review := range AtIntervals(sys, 1) {
		if review {
			policy[t] = stock.Rule{Review: true, Min: low, Max: high, Cap: sys.SupplierCap()}
		}
	}
	return policy
}
