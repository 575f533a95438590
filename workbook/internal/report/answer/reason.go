package answer

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/floats/scalar"

	"stockdrop/solver/plan"
	"stockdrop/workbook/internal/prose"
)

// Working says how the quantity of the order placed now comes about.
func (it *Prepared) Working() string {
	if it.Why == plan.Mine {
		reached := prose.Choose(it.OrderNow > 0, ", and the order brings it to "+prose.Quantity(it.StockNow+it.OrderNow), "")
		return prose.Sentences("Stock is "+prose.Quantity(it.StockNow)+reached+".", it.mine())
	}
	if it.Model == plan.LotSizing {
		served := 0
		for _, p := range it.Policy {
			if p.ServedBy == 1 {
				served++
			}
		}
		return prose.Say("One run for the expected demand of %s. Adjust it to the actual orders.", prose.Counted(served, "period"))
	}
	reached := it.StockNow + it.OrderNow
	rule, period := it.Opening()
	stock := "Stock is " + prose.Quantity(it.StockNow)
	if period == 1 && rule.ReorderPoint.Set && it.StockNow <= rule.ReorderPoint.Value && it.Model != plan.MeanVariance {
		stock += " (reorder point " + prose.Quantity(rule.ReorderPoint.Value) + ")"
	}
	return prose.Sentences(stock+". The order brings it to "+prose.Quantity(reached)+it.uses(reached)+".", it.bridge(), it.booked(), it.closure(), it.adjustment(rule))
}

// uses splits a stock into the demand until the order arrives, safety stock and the rest, in parts that add up as printed.
func (it *Prepared) uses(stock float64) string {
	if it.Model == plan.MeanVariance {
		return ", against an expected demand of " + prose.Roughly(it.DemandOver(it.Start(1).After)) + prose.Choose(it.isByDays(), " before "+Day(it.Start(1).Date), " in "+it.PeriodName(1))
	}
	round := func(v float64) float64 {
		return scalar.Round(v, max(0, 1-int(math.Floor(math.Log10(max(stock, slack))))))
	} // to two digits of the whole
	lead, expected, later := it.Outlook.Arrives.After, it.Outlook.LeadDemand, it.Outlook.DueLater
	waiting, safety, expiring := round(expected), round(max(0, it.SafetyStock.Value)), round(it.Outlook.Expiring)
	if it.Given.Unmet == plan.Lost { // what finds no stock takes none of the order
		waiting = min(waiting, max(0, it.StockNow-later-expiring))
	}
	rest := stock - later - expiring - waiting - safety
	if rest <= 0 {
		return ""
	}
	var parts []string
	if later > 0 {
		parts = append(parts, prose.Quantity(later)+" on order for later")
	}
	if expiring > 0 {
		parts = append(parts, prose.Quantity(expiring)+" that will go out of date")
	}
	if waiting > 0 && waiting < round(expected) {
		parts = append(parts, prose.Quantity(waiting)+" towards the lead time's demand of "+prose.Quantity(round(expected)))
	} else if waiting > 0 {
		parts = append(parts, prose.Quantity(waiting)+" for the lead time")
	}
	if safety > 0 {
		parts = append(parts, prose.Quantity(safety)+" of safety stock")
	}
	horizon, supply := lead+2*it.PerYear(), it.DemandOver(lead)+rest
	lasts, more := "over 2 years", prose.Choose(waiting > 0, " more", "")
	if it.DemandOver(horizon) > supply {
		lasts = "about " + it.Span(it.lasts(supply, horizon)-lead)
	} else if it.SalesEnd() {
		lasts, more = "the rest of its time on sale", ""
	}
	if parts == nil {
		return ", enough for " + lasts
	}
	parts = append(parts, prose.Quantity(rest)+" to last "+lasts+more)
	return ": " + prose.Listed(parts, len(parts), len(parts))
}

// bridge names the delivery before which stock is lowest, if that is not when the next order arrives.
func (it *Prepared) bridge() string {
	points := it.Outlook.Stock
	lowest := len(points) - 1
	for i := len(points) - 2; i >= 0 && points[i].After > it.Outlook.Arrives.After+slack; i-- {
		if points[i].Units < points[lowest].Units-slack {
			lowest = i
		}
	}
	if lowest == len(points)-1 || points[lowest+1].After > points[lowest].After+slack {
		return ""
	}
	delivered := prose.Quantity(points[lowest+1].Units - points[lowest].Units)
	return "It is needed to last until the " + delivered + " on order " + prose.Choose(delivered == "1", "arrives ", "arrive ") + it.When(points[lowest].Moment) + "."
}

// booked says how much of the demand that the order must meet is known for certain.
func (it *Prepared) booked() string {
	units := 0.0
	for _, d := range slices.Concat(it.Given.CustomerOrders, it.Given.ExtraOrders) {
		if d.Due >= it.Given.Elapsed-slack && it.Due(d).After < it.Outlook.NextArrives.After-slack {
			units += d.Quantity
		}
	}
	return prose.Choose(units > 0, "That includes known demand of "+prose.Quantity(units)+", due before the next order can arrive.", "")
}

// closure says that the order must last longer than usual, because the next chance to order is closed.
func (it *Prepared) closure() string {
	if len(it.Policy) < 2 || it.Policy[1].Review || !it.isClosed(it.Start(1).Date) {
		return ""
	}
	return "No further order is taken until after " + Day(it.Given.ClosedUntil) + "."
}

// mine says what the buyer's own quantity is expected to cost. It is empty for any other order.
func (it *Prepared) mine() string {
	switch {
	case it.Why != plan.Mine:
		return ""
	case it.Change == nil || it.Change.Suggested == it.OrderNow:
		return "That is My quantity."
	}
	suggested := prose.Choose(it.Model == plan.LotSizing, prose.Roughly(it.Change.Suggested), prose.Quantity(it.Change.Suggested))
	return "That is My quantity. Beside the plan's " + suggested + ", it is expected to " + CostOrSave(it.Change.Cost) + " on this item."
}

// CostOrSave returns "cost 12.50 more", or for an amount below zero "save 12.50".
func CostOrSave(amount float64) string {
	switch {
	case math.Abs(amount) < 0.005:
		return "cost no more"
	case amount < 0:
		return "save " + prose.Money(-amount)
	}
	return "cost " + prose.Money(amount) + " more"
}

// Limit names the limit for which the order was cut or topped up.
func (it *Prepared) Limit() string {
	switch it.MovedBy {
	case plan.FieldFreeFreightFrom:
		return "free freight"
	case plan.FieldMaximumWeight, plan.FieldMaximumVolume:
		return "the supplier's " + string(it.MovedBy)
	}
	return prose.Choose(it.Why == plan.TopUp, "the supplier's minimum", "the Budget")
}

// jointReason says how a budget or a supplier's terms moved the order. It is empty if neither did.
func (it *Prepared) jointReason() string {
	alone := prose.Quantity(it.Alone.Value)
	switch {
	case !it.Alone.Set:
		return ""
	case it.Why == plan.TopUp && it.Alone.Value == 0:
		return "It is brought forward to reach " + it.Limit() + "."
	case it.Why == plan.TopUp:
		return "It is raised from " + alone + " to reach " + it.Limit() + "."
	case it.Why == plan.Waiting:
		return "An order of " + alone + " waits for the supplier's next order."
	case it.Why == plan.Cut && it.OrderNow == 0:
		return "An order of " + alone + " is put off to fit " + it.Limit() + "."
	case it.Why == plan.Cut:
		return "It is cut from " + alone + " to fit " + it.Limit() + "."
	}
	return ""
}

// adjustment says what made the order differ from what the levels alone would ask for.
func (it *Prepared) adjustment(rule plan.Period) string {
	given := &it.Given
	switch asked := rule.OrderUpTo.Value - it.StockNow; {
	case it.jointReason() != "":
		return it.jointReason()
	case it.Why == plan.AtPriceBreak && it.OrderValue.Set:
		return "At this quantity a unit costs " + prose.Quantity(prose.Round(it.OrderValue.Value/it.OrderNow, 6)) + "."
	case !rule.OrderUpTo.Set || math.Abs(it.OrderNow-asked) < 1e-6:
		return ""
	case given.StockLimit.Set && it.StockNow+asked > given.StockLimit.Value:
		return "The Stock limit is " + prose.Quantity(given.StockLimit.Value) + "."
	case rule.OrderAtMost.Set && asked > rule.OrderAtMost.Value:
		return "An order is capped at " + prose.Quantity(rule.OrderAtMost.Value) + "."
	case asked < given.MinimumOrder:
		return "The Minimum order is " + prose.Quantity(given.MinimumOrder) + "."
	case given.PackSize > 0:
		return "It comes in packs of " + prose.Quantity(given.PackSize) + "."
	}
	return ""
}
