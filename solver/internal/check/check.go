// Package check finds what is wrong with an item as it was given, and which of its inputs its model has no place for.
package check

import (
	"fmt"
	"math"
	"slices"
	"strings"

	"stockdrop/solver/internal/finding"
	"stockdrop/solver/internal/timeline"
	"stockdrop/solver/plan"
)

// Limits far above real use. They keep a slip of the keyboard from taking all memory.
const (
	MaxPeriods   = 10_000 // in a plan, or in a lead time
	maxScenarios = 1_000
	MaxNumber    = 1e15 // of any input
)

// span is a range of allowed values, and the words for it.
type span struct {
	low, high float64
	words     string
}

var (
	anyNumber   = span{-MaxNumber, MaxNumber, "a number of ordinary size"}
	notNegative = span{0, MaxNumber, "0 or more"}
	share       = span{0, 1, "a share from 0 to 1, or from 0% to 100%"}
	openShare   = span{1e-9, 1 - 1e-9, "a share above 0% and below 100%, such as 95%"}
	discount    = span{1e-9, 1, "a factor above 0 and at most 1, such as 0.99"}
	periodCount = span{0, MaxPeriods, fmt.Sprintf("a number of periods up to %d", MaxPeriods)}
)

// checker collects all that is wrong with an item.
type checker []plan.Finding

func (c *checker) fail(field plan.Field, period int, m plan.Message, fix string) {
	*c = append(*c, finding.Fail(field, period, m, fix))
}

// within reports whether v is in its span, and records a fault if not.
func (c *checker) within(field plan.Field, period int, v float64, s span) bool {
	ok := v >= s.low && v <= s.high
	if !ok {
		c.fail(field, period, plan.Say("out-of-range", "%s cannot be %s.", field, finding.Number(v)), fmt.Sprintf("Give %s.", s.words))
	}
	return ok
}

func (c *checker) maybe(field plan.Field, v plan.Maybe, s span) {
	if v.Set {
		c.within(field, 0, v.Value, s)
	}
}

func (c *checker) series(field plan.Field, values []float64) {
	for t, v := range values {
		if !c.within(field, PeriodOf(t, len(values)), v, notNegative) {
			return
		}
	}
}

// PeriodOf returns the period of entry t of n, or 0 when a single entry stands for all periods.
func PeriodOf(t, n int) int {
	if n == 1 {
		return 0
	}
	return t + 1
}

func oneOf[T ~string](c *checker, field plan.Field, v T, allowed ...T) {
	if v == "" || slices.Contains(allowed, v) {
		return
	}
	words := make([]string, len(allowed))
	for i, a := range allowed {
		words[i] = string(a)
	}
	c.fail(field, 0, plan.Say("no-such-choice", "%s cannot be %q.", field, v), fmt.Sprintf("Choose one of: %s.", strings.Join(words, ", ")))
}

// Item returns every error in an item as it was given.
func Item(it *plan.Item) []plan.Finding {
	c := new(checker)
	oneOf(c, plan.FieldModel, it.Model, plan.LotSizing, plan.MeanVariance, plan.Review, plan.Robust)
	oneOf(c, plan.FieldUnmet, it.Unmet, plan.Backorder, plan.BackorderUnpaid, plan.Lost, plan.NotAllowed)
	oneOf(c, plan.FieldDistribution, it.Distribution, plan.Auto, plan.Poisson, plan.Normal, plan.Gamma, plan.NegativeBinomial)
	oneOf(c, plan.FieldUncertainty, it.Uncertainty, plan.None, plan.Box, plan.Ellipsoid, plan.Likelihood)
	for _, choice := range it.Reviews {
		oneOf(c, plan.FieldReview, choice, plan.Forced, plan.Forbidden)
	}
	oneOf(c, plan.FieldAfterLast, it.AfterLast, plan.Continues, plan.Ends)
	c.numbers(it)
	c.terms(it)
	c.stock(it)
	c.dates(it)
	c.required(it)
	if c.within(plan.FieldPeriods, 0, float64(it.Periods), periodCount) && c.within(plan.FieldLeadTime, 0, float64(it.LeadTime), periodCount) {
		c.horizon(it)
		c.demand(it)
	}
	return *c
}

func (c *checker) numbers(it *plan.Item) {
	c.within(plan.FieldWeight, 0, it.Weight, notNegative)
	c.within(plan.FieldVolume, 0, it.Volume, notNegative)
	for i, series := range Costs(it) {
		c.series(costFields[i], series)
	}
	c.series(plan.FieldArriving, it.Arriving)
	c.within(plan.FieldOnHand, 0, it.OnHand, anyNumber)
	c.within(plan.FieldOnOrder, 0, it.OnOrder, notNegative)
	c.within(plan.FieldPeriodsPerYear, 0, it.PeriodsPerYear, notNegative)
	c.within(plan.FieldMinimumOrder, 0, it.MinimumOrder, notNegative)
	c.within(plan.FieldPackSize, 0, it.PackSize, notNegative)
	c.within(plan.FieldUnitStep, 0, it.UnitStep, notNegative)
	c.within(plan.FieldWorkLimit, 0, it.WorkLimit, notNegative)
	c.within(plan.FieldBacktestPeriods, 0, float64(it.BacktestPeriods), periodCount)
	c.maybe(plan.FieldHoldingRate, it.HoldingRate, notNegative)
	c.maybe(plan.FieldFillRateTarget, it.FillRateTarget, openShare)
	c.maybe(plan.FieldLowestFillRate, it.LowestFillRate, span{0, openShare.high, "a share below 100%, such as 80%"})
	c.maybe(plan.FieldBackorderShare, it.BackorderShare, share)
	c.maybe(plan.FieldSalvageValue, it.SalvageValue, anyNumber)
	c.maybe(plan.FieldClosingBackorderCost, it.ClosingBackorderCost, notNegative)
	c.maybe(plan.FieldDiscountFactor, it.DiscountFactor, discount)
	c.maybe(plan.FieldUncertaintySize, it.UncertaintySize, notNegative)
	c.maybe(plan.FieldConfidence, it.Confidence, openShare)
	c.maybe(plan.FieldRiskAversion, it.RiskAversion, notNegative)
	c.maybe(plan.FieldProfitToGiveUp, it.ProfitToGiveUp, share)
	c.maybe(plan.FieldCurrentReorderPoint, it.CurrentReorderPoint, anyNumber)
	c.maybe(plan.FieldCurrentOrderUpTo, it.CurrentOrderUpTo, anyNumber)
	for t, matrix := range it.Ellipsoids {
		for _, v := range slices.Concat(matrix...) {
			c.within(plan.FieldEllipsoid, PeriodOf(t, len(it.Ellipsoids)), v, anyNumber)
		}
	}
}

// required checks that holding and shortage each have a price.
func (c *checker) required(it *plan.Item) {
	switch {
	case len(it.HoldingCost) > 0:
	case !it.HoldingRate.Set:
		c.fail(plan.FieldHoldingCost, 0, plan.Say("holding-missing", "Holding cost is missing."), "Give the cost of keeping one unit for one period, or a yearly Holding rate and a Unit cost.")
	case len(it.UnitCost) == 0 && len(it.PriceBreaks) == 0:
		c.fail(plan.FieldUnitCost, 0, plan.Say("rate-needs-cost", "Holding rate is a share of Unit cost, which is missing."), "Give a Unit cost, or a Holding cost instead.")
	}
	forfeits := it.Unmet == plan.Lost || it.Unmet == plan.BackorderUnpaid || it.BackorderShare.Or(1) < 1
	optional := forfeits && anyPositive(it.UnitPrice) || it.Unmet == plan.NotAllowed || it.Model == plan.MeanVariance
	targeted := it.FillRateTarget.Set && it.Model.Honours(plan.FieldFillRateTarget)
	switch {
	case len(it.ShortageCost) > 0 || optional || targeted:
	case !it.Model.Honours(plan.FieldFillRateTarget):
		c.fail(plan.FieldShortageCost, 0, plan.Say("shortage-missing", "Shortage cost is missing, and the %s model cannot work it out from a Fill rate target.", it.Model),
			"Give the cost of being one unit short, or set Unmet demand to not allowed.")
	default:
		c.fail(plan.FieldShortageCost, 0, plan.Say("shortage-missing", "Shortage cost is missing."), "Give the cost of being one unit short for one period, or a Fill rate target such as 95%.")
	}
}

func anyPositive(values []float64) bool {
	return slices.ContainsFunc(values, func(v float64) bool { return v > 0 })
}

func (c *checker) horizon(it *plan.Item) {
	if !c.within(plan.FieldPeriods, 0, float64(it.Horizon()), periodCount) || len(*c) > 0 && (it.OrderEvery != 0 || it.Calendar.Start != 0) {
		return
	}
	tl := timeline.New(it)
	periods := tl.Periods()
	if longest := max(float64(periods), float64(periods)*tl.Length, it.LeadTimeStdDev/tl.Length); tl.Resized() && longest > MaxPeriods {
		c.fail(plan.FieldOrderEvery, 0, plan.Say("too-many-periods", "With this Order every, the plan would span %s periods.", finding.Number(math.Ceil(longest))),
			"Check its unit, as in \"1 week\", or plan for fewer Periods.")
	}
	ending, _ := timeline.EndingOf(it)
	if ending == plan.Ends && it.LeadTime >= it.Horizon() && !it.Discontinued && it.Model.Honours(plan.FieldLeadTime) {
		c.fail(plan.FieldLeadTime, 0,
			plan.Say("lead-beyond-plan", "With a Lead time of %d periods, no order arrives within the %d periods planned.", it.LeadTime, it.Horizon()),
			fmt.Sprintf("Plan for at least %d Periods, with demand for each; %d would be better. If you meant days, write \"%d days\".",
				it.LeadTime+1, it.LeadTime+12, it.LeadTime))
	}
}

func (c *checker) demand(it *plan.Item) {
	covered := len(it.Scenarios)
	if covered == 0 {
		covered = len(it.Forecast)
	}
	if covered == 0 && len(it.History) == 0 {
		c.fail(plan.FieldDemand, 0, plan.Say("demand-missing", "This item has no demand."), "Give it rows on the Forecast, Demand history or Scenarios sheet.")
	}
	if covered > 1 && covered < it.Horizon() {
		c.fail(plan.FieldDemand, covered+1, plan.Say("demand-short", "The demand covers %d of the %d periods planned.", covered, it.Horizon()),
			"Give demand for the other periods, or plan for fewer Periods.")
	}
	used := min(covered, it.Horizon())
	if it.AfterLast == plan.Continues {
		used = covered
	}
	for t, scenarios := range it.Scenarios[:min(len(it.Scenarios), used)] {
		if !c.scenarios(PeriodOf(t, covered), scenarios) {
			return
		}
	}
	if len(it.Scenarios) > 0 {
		return
	}
	for t, e := range it.Forecast[:used] {
		if !c.within(plan.FieldDemand, PeriodOf(t, covered), e.Mean, notNegative) || !c.within(plan.FieldDemand, PeriodOf(t, covered), e.StdDev.Value, notNegative) {
			return
		}
	}
}

func (c *checker) scenarios(period int, scenarios []plan.Scenario) bool {
	if len(scenarios) > maxScenarios {
		c.fail(plan.FieldDemand, period, plan.Say("too-many-scenarios", "There are %d scenarios in one period.", len(scenarios)), fmt.Sprintf("Group them into at most %d.", maxScenarios))
		return false
	}
	sum := 0.0
	for _, s := range scenarios {
		if !c.within(plan.FieldDemand, period, s.Demand, notNegative) {
			return false
		}
		for _, p := range [...]float64{s.Probability, s.Lowest.Value, s.Highest.Value} {
			if !(p >= 0 && p <= 1) {
				c.fail(plan.FieldDemand, period, plan.Say("bad-probability", "A probability cannot be %s.", finding.Number(p)), fmt.Sprintf("Give %s.", share.words))
				return false
			}
		}
		sum += s.Probability
	}
	if math.Abs(sum-1) > probabilitySlack {
		c.fail(plan.FieldDemand, period, plan.Say("chances-not-one", "The probabilities of the scenarios add up to %s.", finding.Number(sum)), "Make them add up to 1, or 100%, in each period.")
		return false
	}
	return true
}

// probabilitySlack is how far rounding, as in three times 0.33, may take a sum of probabilities from 1.
const probabilitySlack = 0.0101
