package solver

import (
	"cmp"
	"fmt"
	"slices"

	"stockdrop/solver/internal/finding"
	"stockdrop/solver/plan"
)

// withoutUnusable takes what cannot be sold off an item's stock. It returns a note of that, if there is any.
func withoutUnusable(it *plan.Item) (notes []string) {
	if it.Unusable > 0 {
		notes = append(notes, fmt.Sprintf("Of the stock on hand, %s is unusable and does not count.", finding.Number(it.Unusable)))
	}
	it.OnHand, it.Unusable = it.OnHand-it.Unusable, 0
	return notes
}

// onlyToOrder leaves an item that is not stocked no demand but the orders that are known. Those are waited for, and are
// always worth buying: their shortage cost is raised above whatever an order of the least of them could cost.
func onlyToOrder(it *plan.Item) (notes []string) {
	if !it.ToOrder {
		return nil
	}
	it.Forecast, it.Scenarios, it.History, it.Past = []plan.Estimate{{StdDev: plan.Some(0)}}, nil, nil, plan.Past{}
	it.ExpectedDemand, it.DemandChange, it.Distribution, it.Correlations = nil, nil, plan.Auto, nil
	it.Uncertainty, it.UncertaintySize, it.Confidence, it.Ellipsoids = plan.None, plan.Maybe{}, plan.Maybe{}, nil
	it.CurrentReorderPoint, it.CurrentOrderUpTo, it.BacktestPeriods, it.Sensitivity = plan.Maybe{}, plan.Maybe{}, 0, false
	it.Model, it.Unmet, it.BackorderShare, it.FillRateTarget = plan.Robust, plan.Backorder, plan.Maybe{}, plan.Maybe{}
	it.RiskAversion, it.ProfitToGiveUp = plan.Maybe{}, plan.Maybe{}
	it.ExtraOrders = slices.Clone(it.ExtraOrders)
	for t, extra := range it.ExtraDemand {
		if extra != 0 {
			it.ExtraOrders = append(it.ExtraOrders, plan.Delivery{Quantity: extra, Due: max(float64(t), it.Elapsed)})
		}
	}
	it.ExtraDemand = nil

	const periods = 100 // of holding what an order leaves over
	least := 0.0
	for _, order := range slices.Concat(it.CustomerOrders, it.ExtraOrders, []plan.Delivery{{Quantity: it.Reserved}, {Quantity: -it.OnHand}}) {
		if order.Quantity > 0 && (least == 0 || order.Quantity < least) {
			least = order.Quantity
		}
	}
	least = max(least, 1)
	holding := max(it.HoldingCost.At(0), it.HoldingRate.Value*it.UnitCost.At(0)/cmp.Or(it.PeriodsPerYear, 12), 1e-6)
	bought := max(least, it.MinimumOrder+it.PackSize)
	it.ShortageCost = plan.Series{max(it.ShortageCost.At(0), (periods*holding*bought+it.OrderCost.At(0))/least)}
	return []string{"The item is not stocked, so it is bought only for customers' orders."}
}
