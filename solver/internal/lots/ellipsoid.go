package lots

import (
	"fmt"
	"slices"

	"stockdrop/solver/internal/finding"
	"stockdrop/solver/internal/lots/correlation"
	"stockdrop/solver/internal/problem"
	"stockdrop/solver/plan"
)

// ellipsoid is the shape and the size of the uncertainty set in which mean demand may lie. The line gives its centre and scale.
type ellipsoid struct {
	correlation *correlation.Matrix
	epsilon     float64
}

// newEllipsoid returns the item's ellipsoid, and tells in res where it came from and which inputs it could not use.
func newEllipsoid(it *problem.Problem, res *plan.Result) (ellipsoid, error) {
	var past correlation.Estimate
	if len(it.History) > 0 {
		past = correlation.FromHistory(it.Periods, it.History)
	}
	set := ellipsoid{correlation: past.Matrix, epsilon: chooseEpsilon(it, past, res)}
	if past.Matrix != nil && len(it.Correlations) == 0 {
		if it.Periods > 1 {
			res.Notes = append(res.Notes, describeShrinking(it.Periods, past))
		}
		return set, nil
	}
	if slices.ContainsFunc(it.Correlations, func(c plan.Correlation) bool { return max(c.Period, c.OtherPeriod) > it.Periods }) {
		warn(res, plan.FieldCorrelation, 0,
			plan.Say("correlations-after-plan", "Correlations with periods after period %d are not used, because the plan ends there.", plan.PeriodNumber(it.Periods)),
			"Raise Periods to plan for them, or remove them.")
	}
	var err error
	set.correlation, err = correlation.FromPairs(it.Periods, it.Correlations)
	return set, err
}

func chooseEpsilon(it *problem.Problem, past correlation.Estimate, res *plan.Result) float64 {
	size, confidence := it.UncertaintySize, it.Confidence
	switch it.Uncertainty {
	case plan.None:
		if size.Value > 0 || confidence.Set {
			warn(res, plan.FieldUncertainty, 0, plan.Say("size-without-uncertainty", "Uncertainty is none, so neither Uncertainty size nor Confidence is used."),
				"Set Uncertainty to ellipsoid to guard against a wrong forecast.")
		}
		return 0
	case plan.Box, plan.Likelihood:
		warn(res, plan.FieldUncertainty, 0,
			plan.Say("lots-uncertainty", "Lot-sizing has no %s uncertainty. It uses an ellipsoid, whose Uncertainty size counts standard deviations.", it.Uncertainty),
			"Set Uncertainty to ellipsoid for this item, with a size such as 1 or 2.")
	}
	switch {
	case size.Set && confidence.Set:
		warn(res, plan.FieldConfidence, 0, plan.Say("confidence-beside-size", "Confidence is not used, because an Uncertainty size is given."), "Clear one of the two.")
	case confidence.Set && past.Matrix == nil:
		warn(res, plan.FieldConfidence, 0, plan.Say("confidence-needs-history", "Confidence is not used, because this item's demand does not come from a Demand history."),
			"Give an Uncertainty size instead, such as 1 or 2.")
	case confidence.Set:
		epsilon := past.Epsilon(confidence.Value)
		res.Notes = append(res.Notes, fmt.Sprintf(
			"A Confidence of %s%% gives an Uncertainty size of %.2f, from %s of the %d periods planned. The formula is cautious, above all with few samples; a smaller Uncertainty size can be entered instead.",
			finding.Number(100*confidence.Value), epsilon, samples(past.Samples), it.Periods))
		return epsilon
	}
	return size.Value
}

func describeShrinking(periods int, past correlation.Estimate) string {
	if past.Kept == 0 {
		return fmt.Sprintf("The history is too short to show how the %d periods planned move together, so they are taken as independent: their correlations were shrunk to 0.", periods)
	}
	return fmt.Sprintf("The history holds %s of the %d periods planned. As correlations can appear by chance, those that it shows were shrunk to %.0f%% of their size.",
		samples(past.Samples), periods, 100*past.Kept)
}

func samples(count int) string {
	if count == 1 {
		return "1 sample"
	}
	return fmt.Sprintf("%d samples", count)
}
