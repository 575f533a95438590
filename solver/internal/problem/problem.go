// Package problem is what the models solve: an item that has been checked, given its defaults and laid on its timeline.
//
// Time counts the periods of the plan, from 0 for its start. Each period runs from one chance to order to the next,
// so 1.5 is halfway between the second chance and the third.
package problem

import "stockdrop/solver/plan"

// Problem is a prepared item. Its costs, Arriving, Reviews, and Scenarios or else Forecast have one entry a period.
// If it continues, they go on past Periods through a look-ahead, whose last periods stand for all later ones.
//
// A member that has a namesake in [plan.Item] means the same, in the periods of the plan.
type Problem struct {
	Model          plan.Model
	Periods        int // that the result shows
	PeriodsPerYear float64
	OrderEvery     float64 // the usual length of a period, in those of the demand as it was given; 0 is 1
	AfterLast      plan.Ending
	Discontinued   bool

	Scenarios    [][]plan.Scenario
	Forecast     []plan.Estimate
	History      []plan.Maybe // as given, if the Forecast was fitted to it
	Distribution plan.Distribution
	Correlations []plan.Correlation

	HoldingCost, ShortageCost, OrderCost, ReviewCost, UnitCost, UnitPrice plan.Series

	FillRateTarget, LowestFillRate                                     plan.Maybe
	Unmet                                                              plan.Unmet
	BackorderShare, SalvageValue, ClosingBackorderCost, DiscountFactor plan.Maybe

	OnHand   float64   // less all that is owed now
	Arriving []float64 // at the start of each period
	Reviews  []plan.Choice

	LeadTime       int     // the whole periods that every order takes
	LeadFraction   float64 // what an order usually takes on top of those
	LeadTimeStdDev float64

	KeepAtLeast                          float64
	MinimumOrder, PackSize, ShelfLife    float64
	MaximumOrder, StockLimit, FixedOrder plan.Maybe
	PriceBreaks                          []plan.PriceBreak // by rising From

	Uncertainty                           plan.Uncertainty
	UncertaintySize, Confidence           plan.Maybe
	Ellipsoids                            [][][]float64
	RiskAversion, ProfitToGiveUp          plan.Maybe
	CurrentReorderPoint, CurrentOrderUpTo plan.Maybe

	Dated
	Prices Prices // that it is Under

	UnitStep, WorkLimit float64
	Sensitivity         bool
}
