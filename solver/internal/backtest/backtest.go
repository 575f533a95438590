// Package backtest shows what a plan would have done on demand that it had not seen.
//
// It plans without the last periods of an item's history and then plays them through the simulator,
// under the policy that is printed, under the usual spreadsheet rule and under the planner's current rule.
package backtest

import (
	"cmp"
	"fmt"
	"math"
	"slices"

	"stockdrop/solver/internal/finding"
	"stockdrop/solver/internal/history"
	"stockdrop/solver/internal/problem"
	"stockdrop/solver/internal/simulate"
	"stockdrop/solver/internal/timeline"
	"stockdrop/solver/plan"
)

// leastPast is the known periods that it takes to plan.
const leastPast = 3

// Solver plans an item. Unless that fails, it also returns the problem that it solved.
type Solver func(plan.Item) (plan.Result, *problem.Problem)

// Run backtests an item on its last BacktestPeriods, calling solve once.
// An item that cannot be backtested gets no Backtest and a warning that says why.
func Run(given *plan.Item, solve Solver) (*plan.Backtest, []plan.Finding) {
	it := *given
	it.History = it.History[:len(it.History)-unreported(given)]
	rhythm := timeline.New(&it).Length
	if why, fix := obstacle(&it, rhythm); fix != "" {
		return nil, refusal(why, fix)
	}
	cut := len(it.History) - it.BacktestPeriods
	recent := summarise(it.History[:cut], cmp.Or(it.PeriodsPerYear, 12))
	earlier := rewind(given, recent.roundUp((leadTime(&it)+rhythm)*recent.mean))
	result, p := solve(earlier)
	if result.Status == plan.Failed {
		return nil, failure(result.Findings)
	}

	r := newReplay(p, timeline.New(&earlier), known(it.History[cut:]))
	test, spans := new(plan.Backtest), 0
	test.Plan, spans, test.Demand = r.score(simulate.Printed(result.Policy))
	test.Periods = int(math.Round(float64(spans) * rhythm))
	test.Usual, _, _ = r.score(r.fixedRule(usualLevels(p, recent)))
	if low, high := it.CurrentReorderPoint, it.CurrentOrderUpTo; low.Set && high.Set && low.Value <= high.Value {
		current, _, _ := r.score(r.fixedRule(low.Value, high.Value))
		test.Current = &current
	}
	if rhythm < 1-problem.Hair {
		return test, []plan.Finding{finding.Warn(plan.FieldBacktestPeriods, 0,
			plan.Say("backtest-smooth", "The backtest orders more often than the Demand history shows sales, so it spreads those evenly. That flatters every rule."),
			"Give the history in periods as short as the time between orders.")}
	}
	return test, nil
}

// Unseen returns the number of last entries of an item's History that the plan of its backtest does not see.
func Unseen(it *plan.Item) int {
	if it.BacktestPeriods <= 0 {
		return 0
	}
	return it.BacktestPeriods + unreported(it)
}

func unreported(it *plan.Item) int { return max(0, min(it.Unreported, len(it.History))) }

func leadTime(it *plan.Item) float64 { return float64(it.LeadTime) + it.LeadFraction }

// obstacle returns what keeps an item from being backtested and how to remove it, or no fix. Rhythm is the time between its orders.
func obstacle(it *plan.Item, rhythm float64) (why plan.Message, fix string) {
	n := it.BacktestPeriods
	cut, least := max(0, len(it.History)-n), timeline.Covering(leadTime(it)+rhythm)
	switch {
	case it.Model != plan.Robust && it.Model != plan.Review:
		return plan.Say("backtest-model", "The item was not backtested: the %s model gives no reorder points to replay.", it.Model),
			"Use the robust or review model to backtest this item."
	case len(it.History) == 0:
		return plan.Say("backtest-no-history", "The item was not backtested: its demand does not come from a Demand history."),
			"To backtest it, give it a Demand history and no Scenarios or Forecast."
	case n < least:
		return plan.Say("backtest-lead", "The item was not backtested: its Lead time is so long that no order would arrive within the Backtest periods."),
			fmt.Sprintf("Raise Backtest periods to more than %d.", least-1)
	case len(known(it.History[:cut])) < leastPast:
		return plan.Say("backtest-short", "The item was not backtested: fewer than %d periods of its Demand history come before the last %d.", leastPast, n),
			"Lower Backtest periods, or add older history."
	case len(known(it.History[cut:])) < n:
		return plan.Say("backtest-blanks", "The item was not backtested: some of the last %d periods of its Demand history are blank.", n),
			"Fill them in. If blank means no demand, set Blank demand to zero."
	}
	return why, ""
}

func refusal(why plan.Message, fix string) []plan.Finding {
	return []plan.Finding{finding.Warn(plan.FieldBacktestPeriods, 0, why, fix)}
}

// failure passes on the reason why the shortened history could not be planned.
func failure(findings []plan.Finding) []plan.Finding {
	reason := ""
	if i := slices.IndexFunc(findings, func(f plan.Finding) bool { return f.Severity == plan.Error }); i >= 0 {
		reason = " " + findings[i].Problem
	}
	return refusal(plan.Say("backtest-failed", "The item was not backtested: it could not be planned without its last periods.%s", reason), "Try fewer Backtest periods.")
}

// rewind returns the item as it would have been planned before its Backtest periods, with the given stock and nothing on order.
// Its plan ends or continues as the item's own does, and shows at least those periods.
//
// Whatever is dated belongs to the future, so the first period's costs apply throughout.
// A history shows neither late deliveries nor purchases, so the lead time is fixed and there are no price breaks.
func rewind(it *plan.Item, stock float64) plan.Item {
	then := history.Before(it, Unseen(it))
	var prior *plan.Prior
	if it.Prior != nil {
		prior = it.Prior.Earlier
	}
	first := func(s plan.Series) plan.Series { return s[:min(1, len(s))] }
	unitCost := first(it.UnitCost)
	if len(unitCost) == 0 && len(it.PriceBreaks) > 0 {
		unitCost = plan.Series{slices.MinFunc(it.PriceBreaks, func(a, b plan.PriceBreak) int { return cmp.Compare(a.From, b.From) }).UnitCost}
	}
	return plan.Item{
		Name: it.Name, Model: it.Model, PeriodsPerYear: it.PeriodsPerYear,
		Periods: max(it.Horizon(), it.BacktestPeriods), AfterLast: cmp.Or(it.AfterLast, plan.Continues),
		Calendar: then.Calendar, OrderEvery: it.OrderEvery, OrderDays: it.OrderDays,
		History: then.History, Past: then.Past, LikeItem: it.LikeItem, Distribution: it.Distribution, KeepOneOffs: it.KeepOneOffs, Prior: prior,
		HoldingCost: first(it.HoldingCost), HoldingRate: it.HoldingRate,
		ShortageCost: first(it.ShortageCost), FillRateTarget: it.FillRateTarget,
		OrderCost: first(it.OrderCost), ReviewCost: first(it.ReviewCost), UnitCost: unitCost, UnitPrice: first(it.UnitPrice),
		SalvageValue: it.SalvageValue, ClosingBackorderCost: it.ClosingBackorderCost,
		Unmet: it.Unmet, BackorderShare: it.BackorderShare, DiscountFactor: it.DiscountFactor,
		OnHand: stock, LeadTime: it.LeadTime, LeadFraction: it.LeadFraction,
		MinimumOrder: it.MinimumOrder, PackSize: it.PackSize,
		MaximumOrder: it.MaximumOrder, StockLimit: it.StockLimit, ShelfLife: it.ShelfLife,
		Uncertainty: it.Uncertainty, UncertaintySize: it.UncertaintySize, Confidence: it.Confidence,
		Ellipsoids: it.Ellipsoids[:min(1, len(it.Ellipsoids))],
		UnitStep:   it.UnitStep, WorkLimit: it.WorkLimit,
	}
}

// known returns the quantities of a history that are not blank.
func known(history []plan.Maybe) []float64 {
	values := make([]float64, 0, len(history))
	for _, y := range history {
		if y.Set {
			values = append(values, y.Value)
		}
	}
	return values
}
