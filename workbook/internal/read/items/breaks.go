package items

import (
	"slices"

	"stockdrop/solver/plan"
	"stockdrop/workbook/internal/read/index"
	"stockdrop/workbook/internal/read/pricelist"
	"stockdrop/workbook/internal/read/words"
)

// readPriceBreaks reads the chosen supplier's. If Supplier items has no price below its least quantity, and nothing else has, that is the least order.
func (b *builder) readPriceBreaks() {
	it, least := &b.entry.Item, plan.Maybe{}
	for _, row := range pricelist.Breaks(b.supply.rows) {
		isOwnSheet := row.IsOnPriceBreaks()
		from, cost := index.Only(row.Facts, pricelist.FromQuantity), index.Only(row.Facts, plan.FieldUnitCost)
		if len(from) == 0 || len(cost) == 0 {
			if isOwnSheet {
				b.Fail(row.Facts[0].Place(), plan.Say("price-break-incomplete", "This price break lacks its From quantity or its Unit cost."), "Fill in both, or delete the row.")
			}
			continue
		}
		b.record(plan.FieldPriceBreaks, 0, from[0].Place())
		price := plan.PriceBreak{From: b.numberIn(from, pricelist.FromQuantity).Value, UnitCost: b.numberIn(cost, plan.FieldUnitCost).Value}
		it.PriceBreaks = append(it.PriceBreaks, price)
		if !isOwnSheet && (!least.Set || price.From < least.Value) {
			least = plan.Some(price.From)
		}
	}
	isLower := func(p plan.PriceBreak) bool { return p.From < least.Value }
	if it.UnitCost == nil && least.Value > it.MinimumOrder && !slices.ContainsFunc(it.PriceBreaks, isLower) {
		it.MinimumOrder = least.Value
		b.entry.note("Supplier items has no price for fewer than %s, so that is the least order.", words.Plain(least.Value))
	}
}
