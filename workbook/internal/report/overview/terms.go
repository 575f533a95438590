package overview

import (
	"strings"

	"stockdrop/solver/plan"
	"stockdrop/workbook/internal/prose"
)

// Budget says what the budget cut, what that costs and what more would buy. It is empty without one.
func Budget(b *plan.BudgetOutcome) string {
	switch {
	case b == nil:
		return ""
	case b.ItemsCut == 0:
		return prose.Say("The orders take %s of the Budget of %s, and none was cut.", prose.Money(b.Spent), prose.Money(b.Limit))
	}
	more := "A Budget 10% higher would buy nothing more."
	if b.MoreSpends > 0 {
		more = prose.Say("A Budget 10%% higher would buy %s more and save %s of that.", prose.Money(b.MoreSpends), prose.Money(b.MoreSaves))
	}
	return prose.Sentences(prose.Say("The Budget of %s cuts the orders of %s, from %s to %s in all, which is expected to cost %s.",
		prose.Money(b.Limit), prose.Counted(b.ItemsCut, "item"), prose.Money(b.Wanted), prose.Money(b.Spent), prose.Money(b.CutsCost)), more, proved(b.Proof))
}

// Target says how an overall fill rate target was met.
func Target(t plan.TargetOutcome) string {
	whose := prose.Choose(t.Group == "", "The overall fill rate target", "The target of the Group "+t.Group)
	rates := prose.Percent(t.FillRate) + " of units"
	if t.ValueFillRate.Set {
		rates += " and " + prose.Percent(t.ValueFillRate.Value) + " of value"
	}
	return prose.Sentences(prose.Say("%s, %s by %s on %s, implies a shortage cost of %s. Once orders can arrive, the plan serves %s.",
		whose, prose.Percent(t.Target), prose.Choose(t.ByValue, "value", "units"), prose.Counted(t.Items, "item"), implied(t), rates), proved(t.Proof))
}

func implied(t plan.TargetOutcome) string {
	if t.ByValue {
		return prose.Percent(t.ShortageCost) + " of Unit cost"
	}
	return prose.Quantity(prose.Round(t.ShortageCost, 3)) + " a unit"
}

// proved says how good a joint answer is known to be.
func proved(p plan.Proof) string {
	switch {
	case p.Gap.Set && prose.Cents(p.Gap.Value) == prose.Cents(0):
		return "No other choice costs less (Gap 0)."
	case p.Gap.Set:
		return "No other choice could save more than " + prose.Money(p.Gap.Value) + " (Gap)."
	case p.Why != "":
		return "This is approximate. " + prose.Capitalised(strings.TrimSuffix(p.Why, ".")) + "."
	}
	return ""
}

// Minimums names the suppliers whose minimum makes an order wait. It is empty if there is none.
func Minimums(suppliers []plan.SupplierOutcome) string {
	var names []string
	for _, s := range suppliers {
		if s.Waits {
			names = append(names, s.Name)
		}
	}
	if names == nil {
		return ""
	}
	return "Nothing is ordered now from " + prose.Listed(names, len(names), 5) + ": waiting costs less than reaching the Minimum order value."
}

// Loads says whose orders were cut to fit a maximum weight or volume, and what that costs. It is empty if none was.
func Loads(suppliers []plan.SupplierOutcome) string {
	var names []string
	limit, items, cost := "", 0, 0.0
	for _, s := range suppliers {
		if s.ItemsCut > 0 {
			limit = prose.Choose(limit == "" || limit == string(s.CutBy), string(s.CutBy), "Maximum weight or volume")
			names, items, cost = append(names, s.Name), items+s.ItemsCut, cost+s.CutsCost
		}
	}
	if names == nil {
		return ""
	}
	return prose.Say("The %s of %s cuts the orders of %s, which is expected to cost %s.", limit, prose.Listed(names, len(names), 5), prose.Counted(items, "item"), prose.Money(cost))
}

// freeFreight says whose orders come free, and what that saves. It is empty if none does.
func freeFreight(suppliers []plan.SupplierOutcome) string {
	var names []string
	saved, cost := 0.0, 0.0
	for _, s := range suppliers {
		if s.ComesFree {
			names, saved, cost = append(names, s.Name), saved+s.OrderCost, cost+s.FreeFreightCost
		}
	}
	if names == nil {
		return ""
	}
	return prose.Sentences(prose.Say("What is ordered now from %s reaches free freight, which saves %s.", prose.Listed(names, len(names), 5), prose.Money(saved)),
		prose.Choose(cost >= 0.005, "Topping up for it is expected to cost "+prose.Money(cost)+".", ""))
}

// limits says where one supplier's order stands against its free freight and its load.
func limits(s plan.SupplierOutcome) string {
	load := func(field plan.Field, limit plan.Maybe, used float64) string {
		return prose.Choose(limit.Set && used > 0, prose.Say("The order takes %s of the %s of %s.", prose.Quantity(prose.Round(used, 4)), field, prose.Quantity(limit.Value)), "")
	}
	alone, charges := []plan.SupplierOutcome{s}, s.FreeFreightFrom.Set && s.OrderCost > 0
	return prose.Sentences(freeFreight(alone),
		prose.Choose(charges && !s.ComesFree && s.Value > 0, "The order is "+prose.Money(s.FreeFreightFrom.Value-s.Value)+" short of free freight.", ""),
		prose.Choose(charges, "Later orders are taken to "+prose.Choose(s.LaterFree, "come free.", "pay the Purchase order cost."), ""),
		load(plan.FieldMaximumWeight, s.MaximumWeight, s.Weight), load(plan.FieldMaximumVolume, s.MaximumVolume, s.Volume), Loads(alone))
}

// OrderCosts returns the Purchase order costs to expect, which no item's cost includes.
func OrderCosts(suppliers []plan.SupplierOutcome) float64 {
	total := 0.0
	for _, s := range suppliers {
		total += s.ExpectedCost
	}
	return total
}

// supplierTerms says in all what the suppliers' terms cost. Totals has each supplier.
func supplierTerms(suppliers []plan.SupplierOutcome, totals string) string {
	if len(suppliers) == 0 {
		return ""
	}
	var minimums float64
	var unproved int
	whole := plan.Proof{Gap: plan.Some(0)}
	for _, s := range suppliers {
		minimums += s.MinimumCost
		whole.Gap.Value += s.Gap.Value
		unproved += prose.Choose(s.Status == plan.Approximate, 1, 0)
	}
	if unproved > 0 {
		whole = plan.Proof{Why: "there is no proof for " + prose.Counted(unproved, "supplier")}
	}
	costs := OrderCosts(suppliers)
	return prose.Sentences(
		prose.Choose(costs > 0, "Purchase order costs are expected to come to "+prose.Money(costs)+".", ""),
		prose.Choose(minimums > 0, "Topping up or waiting for suppliers' minimums is expected to cost "+prose.Money(minimums)+".", ""),
		freeFreight(suppliers), Minimums(suppliers), Loads(suppliers), proved(whole), "The sheet "+totals+" has each supplier's terms and ordering periods.")
}
