package solver

import (
	"context"
	"math"

	"stockdrop/solver/internal/demand"
	"stockdrop/solver/internal/finding"
	"stockdrop/solver/internal/problem"
	"stockdrop/solver/internal/timeline"
	"stockdrop/solver/plan"
)

// solveBeside is solveUnder for an item whose buyer may have settled today's order. That order stands, and is set beside
// the one that the prices lead to. Both are costed at the shortage cost of the latter: a fill rate target would otherwise
// answer a small order with more stock later, and the two could not be compared.
func solveBeside(ctx context.Context, item *plan.Item, prices problem.Prices) (plan.Result, *problem.Problem) {
	if !item.FixedOrder.Set {
		return solveUnder(ctx, item, prices)
	}
	plain := *item
	plain.FixedOrder, plain.Sensitivity, plain.BacktestPeriods = plan.Maybe{}, false, 0
	suggested, _ := solveUnder(ctx, &plain, prices)
	if suggested.Status != plan.Failed {
		prices.Implied = plan.Some(max(prices.Implied.Value, suggested.Used.ShortageCost.Value))
		plain.FixedOrder, prices.First = plan.Some(suggested.OrderNow), plan.Maybe{}
		suggested, _ = solveUnder(ctx, &plain, prices)
	}
	prices.First = plan.Maybe{}
	r, p := solveUnder(ctx, item, prices)
	if r.Status == plan.Failed {
		return r, p
	}
	r.Why, r.Findings = plan.Mine, append(r.Findings, breaches(item, p, r.StockNow, suggested.OrderNow)...)
	if prices.Implied.Value > max(item.ShortageCost.At(0), prices.Shortage.Value) {
		r.Used.ShortageCost = prices.Implied
	}
	if suggested.Status != plan.Failed {
		r.Change = &plan.Change{Suggested: suggested.OrderNow, Cost: r.Cost.Objective - suggested.Cost.Objective}
	}
	return r, p
}

// breaches warns of each of an item's terms and limits that its settled order breaks.
func breaches(it *plan.Item, p *problem.Problem, stock, suggested float64) (warnings []plan.Finding) {
	const slack = 1e-9
	units := it.FixedOrder.Value
	if units == 0 {
		return nil
	}
	warn := func(breaks bool, code plan.Code, what string, args ...any) {
		if breaks {
			m := plan.Say(code, "My quantity is %s, and was kept, though "+what+".", append([]any{finding.Number(units)}, args...)...)
			warnings = append(warnings, finding.Warn(plan.FieldFixedOrder, 0, m, "Change it, unless that is what you mean."))
		}
	}
	if it.PackSize > 0 {
		packs := units / it.PackSize
		warn(math.Abs(packs-math.Round(packs)) > slack*packs, "mine-breaks-pack", "the item comes in packs of %s", finding.Number(it.PackSize))
	}
	warn(units < it.MinimumOrder*(1-slack), "mine-below-minimum", "the Minimum order is %s", finding.Number(it.MinimumOrder))
	warn(units > it.MaximumOrder.Or(units)*(1+slack), "mine-above-maximum", "the Maximum order is %s", finding.Number(it.MaximumOrder.Value))
	reached := stock + units
	warn(reached > it.StockLimit.Or(reached)+slack*units, "mine-above-limit",
		"it brings the stock to %s and the Stock limit is %s", finding.Number(reached), finding.Number(it.StockLimit.Value))
	if p.ShelfLife > 0 && units > suggested { // the plan's own order is within it, by a finer count than this
		fresh, _ := demand.NewExpected(p).Fresh(0, demand.SmallestOrder(p))
		warn(reached > fresh+slack*units, "mine-outlasts-shelf-life", "part of it is not expected to sell within the Shelf life")
	}
	warn(p.Discontinued, "mine-discontinued", "the item is no longer bought")
	warn(!p.Discontinued && !takesOrdersNow(it), "mine-on-closed-day", "no order is taken on the Plan date")
	return warnings
}

// takesOrdersNow reports whether an item's own calendar allows an order in its first period.
func takesOrdersNow(it *plan.Item) bool { return timeline.New(it).Reviews(1)[0] != plan.Forbidden }
