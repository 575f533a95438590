package solver

import (
	"cmp"
	"slices"

	"stockdrop/solver/plan"
)

// prepareBreaks sorts the price breaks. Without a Unit cost, the first of them gives the price of small orders too.
func (p *prepared) prepareBreaks() {
	if len(p.PriceBreaks) == 0 {
		return
	}
	p.PriceBreaks = slices.SortedFunc(slices.Values(p.PriceBreaks), func(a, b plan.PriceBreak) int { return cmp.Compare(a.From, b.From) })
	if len(p.UnitCost) == 0 {
		p.UnitCost = plan.Series{p.PriceBreaks[0].UnitCost}
	}
	if !p.Model.Honours(plan.FieldPriceBreaks) {
		p.PriceBreaks = nil
	}
}

// retire leaves of a discontinued item only what tells how its stock runs down. That is the same in every model.
func retire(it *plan.Item) {
	it.Discontinued, it.Model, it.AfterLast = true, plan.Robust, plan.Ends
	if it.Unmet == plan.NotAllowed {
		it.Unmet = plan.Lost
	}
	if len(it.HoldingCost) == 0 && (!it.HoldingRate.Set || len(it.UnitCost) == 0) {
		it.HoldingCost = plan.Series{0}
	}
	if len(it.HoldingCost) > 0 {
		it.HoldingRate = plan.Maybe{}
	}
	if len(it.ShortageCost) == 0 {
		it.ShortageCost = plan.Series{0}
	}
	if len(it.Scenarios)+len(it.Forecast) == 0 && !slices.ContainsFunc(it.History, func(h plan.Maybe) bool { return h.Set }) {
		it.Forecast = []plan.Estimate{{}}
	}
	for _, unused := range [...]*plan.Maybe{
		&it.FillRateTarget, &it.MaximumOrder, &it.StockLimit, &it.UncertaintySize, &it.Confidence,
		&it.RiskAversion, &it.ProfitToGiveUp, &it.CurrentReorderPoint, &it.CurrentOrderUpTo,
	} {
		*unused = plan.Maybe{}
	}
	it.Uncertainty, it.Ellipsoids, it.Correlations, it.Reviews = plan.None, nil, nil, nil
	it.MinimumOrder, it.PackSize, it.ShelfLife, it.OrderEvery, it.LeadTimeStdDev = 0, 0, 0, 0, 0
	if it.FixedOrder.Value == 0 { // a last order has its price and its day
		it.PriceBreaks, it.LeadFraction = nil, 0
	}
	it.OrderDays, it.ClosedFrom, it.ClosedUntil, it.Sensitivity, it.BacktestPeriods = nil, 0, 0, false, 0
}
