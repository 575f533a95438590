package check

import "stockdrop/solver/plan"

// costFields are the costs that may change by period, in the order of Costs.
var costFields = [...]plan.Field{
	plan.FieldHoldingCost, plan.FieldShortageCost, plan.FieldOrderCost, plan.FieldReviewCost, plan.FieldUnitCost, plan.FieldUnitPrice,
}

// Costs returns those of an item that may change by period: holding, shortage, order, review, unit cost and price.
func Costs(it *plan.Item) [len(costFields)]plan.Series {
	return [...]plan.Series{it.HoldingCost, it.ShortageCost, it.OrderCost, it.ReviewCost, it.UnitCost, it.UnitPrice}
}
