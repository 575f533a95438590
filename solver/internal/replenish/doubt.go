package replenish

import (
	"context"
	"slices"

	"stockdrop/solver/internal/finding"
	"stockdrop/solver/internal/minmax"
	"stockdrop/solver/internal/problem"
	"stockdrop/solver/internal/stock"
	"stockdrop/solver/plan"
)

// checkDoubt settles the size of the item's uncertainty, and tells of any input about it that has no effect.
func (s *Solution) checkDoubt(it *problem.Problem) error {
	own := 0 // periods whose set has a shape of the planner's own
	bounds := false
	for t := range it.Periods {
		bounds = bounds || stock.HasBounds(it, t)
		if !ownShape(it, t) {
			continue
		}
		own++
		if err := checkShape(it, t); err != nil {
			return err
		}
	}
	if bounds && it.Uncertainty != plan.Box {
		s.warn(plan.FieldUncertainty, 0, plan.Say("bounds-unused", "The lowest and highest probabilities of the scenarios were not used."), "Set Uncertainty to box to use them.")
	}
	if len(it.Ellipsoids) > 0 && it.Uncertainty != plan.Ellipsoid {
		s.warn(plan.FieldUncertainty, 0, plan.Say("ellipsoid-unused", "The Ellipsoid sheet was not used."), "Set Uncertainty to ellipsoid to use it.")
	}
	size := &it.UncertaintySize
	switch {
	case it.Uncertainty == plan.None:
		if size.Value > 0 || it.Confidence.Set {
			s.warn(plan.FieldUncertainty, 0, plan.Say("size-without-uncertainty", "Uncertainty size and Confidence were not used, because Uncertainty is none."), "Set Uncertainty to box, ellipsoid or likelihood.")
		}
		return nil
	case it.Uncertainty == plan.Ellipsoid && own == it.Periods && (size.Set || it.Confidence.Set):
		s.warn(plan.FieldUncertaintySize, 0, plan.Say("size-beside-ellipsoid", "Uncertainty size and Confidence were not used, because the Ellipsoid sheet gives the size."), "Clear them, or this item's rows on that sheet.")
		return nil
	case size.Set && it.Confidence.Set:
		s.warn(plan.FieldConfidence, 0, plan.Say("confidence-beside-size", "Confidence was not used, because Uncertainty size is given."), "Clear one of the two.")
	case it.Confidence.Set && len(it.History) > 0:
		*size = plan.Some(sizeFromConfidence(it.Uncertainty, it.Confidence.Value, observations(it.History)))
	case it.Confidence.Set:
		s.warn(plan.FieldConfidence, 0, plan.Say("confidence-needs-history", "Confidence was not used: it needs a Demand history to tell how much is known."), "Give an Uncertainty size instead.")
	case !size.Set && own == 0:
		s.warn(plan.FieldUncertaintySize, 0, plan.Say("uncertainty-without-size", "Uncertainty is %s but has no size, so the plan trusts the demand as stated.", it.Uncertainty),
			"Give an Uncertainty size, such as 0.02, or a Confidence with a Demand history.")
	}
	if size.Set || own == 0 {
		s.Result.Used.UncertaintySize = plan.Some(it.UncertaintySize.Value)
	}
	return nil
}

func observations(history []plan.Maybe) int {
	n := 0
	for _, h := range history {
		if h.Set {
			n++
		}
	}
	return n
}

// ownShape reports whether the set of the period at index t has the planner's own bounds or matrix.
func ownShape(it *problem.Problem, t int) bool {
	return it.Uncertainty == plan.Box && stock.HasBounds(it, t) || it.Uncertainty == plan.Ellipsoid && stock.Matrix(it, t) != nil
}

func checkShape(it *problem.Problem, t int) error {
	if it.Uncertainty == plan.Box {
		for _, sc := range it.Scenarios[t] {
			if p := sc.Probability; !(sc.Lowest.Or(p) <= p+1e-6 && sc.Highest.Or(p) >= p-1e-6) {
				return finding.Fail(plan.FieldDemand, t+1,
					plan.Say("chance-outside-bounds", "The probability %s of a demand of %s is not between its lowest and highest probability.", finding.Number(p), finding.Number(sc.Demand)),
					"Change the probability or its bounds.")
			}
		}
		return nil
	}
	if len(it.Scenarios) == 0 {
		return finding.Fail(plan.FieldEllipsoid, t+1, plan.Say("ellipsoid-needs-scenarios", "The Ellipsoid sheet numbers scenarios, and this item has none."),
			"Give its demand on the Scenarios sheet, or clear its Ellipsoid rows and give an Uncertainty size.")
	}
	matrix, n := stock.Matrix(it, t), len(it.Scenarios[t])
	for _, row := range matrix {
		if len(matrix) != n || len(row) != n {
			return finding.Fail(plan.FieldEllipsoid, t+1,
				plan.Say("ellipsoid-wrong-size", "The ellipsoid has %d rows and %d columns, but period %d has %d scenarios.", len(matrix), len(row), plan.PeriodNumber(t+1), n),
				"Give one row and one column for each scenario.")
		}
	}
	return nil
}

func (s *Solution) addWorstCase(ctx context.Context) (err error) {
	if s.System.Doubt.Any {
		s.Result.WorstCase, err = minmax.WorstCase(ctx, proxyOf(s.System), s.policy)
	}
	return err
}

// addNominal costs the plan that trusts the stated demand: what it saves if that is right, and risks if it is not.
func (s *Solution) addNominal(ctx context.Context) error {
	if !s.System.Doubt.Any {
		return nil
	}
	trusting, err := newSystem(s.System.Item, s.System.Demand, 0)
	if err != nil {
		return err
	}
	if s.nominal, err = s.schedule(ctx, trusting, s.policy.Reviews()); err != nil {
		return err
	}
	s.warnOfLowWorstCase()
	return s.AddAlternative(ctx, plan.Alternative{Kind: plan.Nominal}, s.nominal.Policy)
}

// warnOfLowWorstCase warns when a Unit price makes selling little the worst case, so that caution lowers the first level by a tenth or more.
func (s *Solution) warnOfLowWorstCase() {
	first := slices.IndexFunc(s.nominal.Policy, func(r stock.Rule) bool { return r.Max.Set })
	if first < 0 || slices.Max(s.System.Price) == 0 {
		return
	}
	shift := 0.0
	for _, w := range s.Result.WorstCase {
		shift += (w.Worst - w.Stated) * w.Demand
	}
	cautious, trusting := s.policy[first].Max.Value, s.nominal.Policy[first].Max.Value
	if shift < 0 && cautious <= 0.9*trusting && cautious < trusting-s.System.Step {
		s.warn(plan.FieldUnitPrice, 0,
			plan.Say("worst-case-is-low", "With a Unit price, the worst case is that little is sold. So allowing for Uncertainty lowers Order up to from %s to %s, and with it the fill rate.",
				finding.Number(trusting), finding.Number(cautious)),
			"To guard against running short instead, clear the Unit price and count any lost margin in the Shortage cost.")
	}
}
