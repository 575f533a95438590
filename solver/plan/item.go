package plan

import "time"

// Item is everything needed to plan one stock item. A field left at its zero value takes its default.
type Item struct {
	Name           string  `json:"name"`
	Model          Model   `json:"model,omitempty"`            // default Robust
	Periods        int     `json:"periods,omitempty"`          // see Horizon
	PeriodsPerYear float64 `json:"periods_per_year,omitempty"` // default 12

	AfterLast Ending `json:"after_last_period,omitempty"` // by default Continues, unless other inputs give the plan an end

	// Every input counts time in periods of the demand. With OrderEvery, the Result counts it in periods of that length.
	OrderEvery float64 `json:"order_every,omitempty"` // periods from one chance to order to the next; default 1
	Elapsed    float64 `json:"elapsed,omitempty"`     // the share of period 1 that is over when the plan starts

	// These need a Calendar.
	Calendar    Calendar       `json:"calendar,omitzero"`
	OrderDays   []time.Weekday `json:"order_days,omitempty"`  // on which orders are taken; any if empty
	ClosedFrom  Date           `json:"closed_from,omitempty"` // no order is placed from this day to ClosedUntil
	ClosedUntil Date           `json:"closed_until,omitempty"`
	SellFrom    Date           `json:"sell_from,omitempty"`  // the first day with demand
	SellUntil   Date           `json:"sell_until,omitempty"` // the last, with which the plan ends
	Batches     []Batch        `json:"batches,omitempty"`    // parts of OnHand

	Site         string `json:"site,omitempty"`
	Group        string `json:"group,omitempty"` // items that are alike
	Supplier     string `json:"supplier,omitempty"`
	Discontinued bool   `json:"discontinued,omitempty"` // none is bought
	ReplacedBy   string `json:"replaced_by,omitempty"`  // the Name of the item, at the same Site, that takes over this one's demand

	ToOrder   bool    `json:"to_order,omitempty"`  // it is not stocked: none is bought but for orders that are known
	Offers    []Offer `json:"offers,omitempty"`    // of other suppliers. The one whose plan costs least is taken...
	Preferred bool    `json:"preferred,omitempty"` // ...unless Supplier is settled
	Weight    float64 `json:"weight,omitempty"`    // of one unit, in the unit of its supplier's MaximumWeight
	Volume    float64 `json:"volume,omitempty"`    // likewise

	// Demand comes from the first of Scenarios, Forecast and History that is given.
	// Scenarios and Forecast hold one entry a period, or a single entry for all periods.
	Scenarios    [][]Scenario  `json:"scenarios,omitempty"`
	Forecast     []Estimate    `json:"forecast,omitempty"`
	History      []Maybe       `json:"history,omitempty"`      // oldest first, up to the period before the plan; blank is missing
	Unreported   int           `json:"unreported,omitempty"`   // how many blanks at the end of History only lead up to the plan, and need no warning
	Distribution Distribution  `json:"distribution,omitempty"` // default Auto
	Correlations []Correlation `json:"correlations,omitempty"` // pairs not listed are uncorrelated

	// These shape the forecast that is fitted to a History. Nothing applies after a slice's last entry.
	ExpectedDemand []Maybe   `json:"expected_demand,omitempty"` // by period, in place of the fitted mean
	DemandChange   []float64 `json:"demand_change,omitempty"`   // by period: 0.3 is 30% more
	ExtraDemand    []float64 `json:"extra_demand,omitempty"`    // by period, in units on top
	KeepOneOffs    bool      `json:"keep_one_offs,omitempty"`   // no period of the History is set aside as a one-off
	Prior          *Prior    `json:"prior,omitempty"`           // what like items show
	Past           Past      `json:"past,omitzero"`
	LikeItem       string    `json:"like_item,omitempty"` // the Name of the item whose demand a new one takes after

	// These are certain demand on their day, whatever the source of the rest.
	CustomerOrders []Delivery `json:"customer_orders,omitempty"` // each first uses up the forecast of its period. One that is late is owed now
	ExtraOrders    []Delivery `json:"extra_orders,omitempty"`    // on top of the forecast. One that is past has left

	HoldingCost    Series `json:"holding_cost,omitempty"`    // h, per unit left at the end of a period
	HoldingRate    Maybe  `json:"holding_rate,omitzero"`     // yearly share of UnitCost, in place of HoldingCost
	ShortageCost   Series `json:"shortage_cost,omitempty"`   // b, per unit short at the end of a period, or per unit lost
	FillRateTarget Maybe  `json:"fill_rate_target,omitzero"` // in place of ShortageCost
	LowestFillRate Maybe  `json:"lowest_fill_rate,omitzero"` // a floor under what a shared target plans for the item
	OrderCost      Series `json:"order_cost,omitempty"`      // K, per order or setup
	ReviewCost     Series `json:"review_cost,omitempty"`     // W, per stock review
	UnitCost       Series `json:"unit_cost,omitempty"`       // c, paid when ordered
	UnitPrice      Series `json:"unit_price,omitempty"`      // r, earned per unit sold

	Unmet                Unmet `json:"unmet_demand,omitempty"`          // default Backorder; Lost for MeanVariance
	BackorderShare       Maybe `json:"backorder_share,omitzero"`        // part of a shortfall that waits; default 1
	SalvageValue         Maybe `json:"salvage_value,omitzero"`          // per unit left at the end; default the last UnitCost
	ClosingBackorderCost Maybe `json:"closing_backorder_cost,omitzero"` // per unit owed at the end; default the last UnitCost
	DiscountFactor       Maybe `json:"discount_factor,omitzero"`        // per period; default 1

	OnHand       float64   `json:"on_hand,omitempty"`   // opening stock; negative is backlog
	OnOrder      float64   `json:"on_order,omitempty"`  // arrives at the start of period max(1, LeadTime)
	Arriving     []float64 `json:"arriving,omitempty"`  // by period, on top of OnOrder; nothing arrives after the last entry
	LeadTime     int       `json:"lead_time,omitempty"` // whole periods from order to arrival
	MinimumOrder float64   `json:"minimum_order,omitempty"`
	PackSize     float64   `json:"pack_size,omitempty"`
	Reviews      []Choice  `json:"reviews,omitempty"` // reviews or setups by period; Free after the last entry

	Reserved       float64    `json:"reserved,omitempty"`          // promised to customers, and taken off OnHand
	Deliveries     []Delivery `json:"deliveries,omitempty"`        // on top of OnOrder and Arriving
	LeadFraction   float64    `json:"lead_fraction,omitempty"`     // the part of a period, below 1, on top of LeadTime
	LeadTimeStdDev float64    `json:"lead_time_std_dev,omitempty"` // in periods. Orders do not overtake each other

	Unusable    float64 `json:"unusable,omitempty"`      // the part of OnHand that cannot be sold. Batches are parts of the rest
	KeepAtLeast float64 `json:"keep_at_least,omitempty"` // a floor under the safety stock

	MaximumOrder Maybe        `json:"maximum_order,omitzero"`
	StockLimit   Maybe        `json:"stock_limit,omitzero"`   // on hand plus on order
	ShelfLife    float64      `json:"shelf_life,omitempty"`   // in periods
	PriceBreaks  []PriceBreak `json:"price_breaks,omitempty"` // below the least From, a unit costs UnitCost
	FixedOrder   Maybe        `json:"fixed_order,omitzero"`   // what is ordered now, when that is settled already

	Uncertainty     Uncertainty   `json:"uncertainty,omitempty"` // default None; Ellipsoid for LotSizing
	UncertaintySize Maybe         `json:"uncertainty_size,omitzero"`
	Confidence      Maybe         `json:"confidence,omitzero"`  // sizes the uncertainty from the length of History
	Ellipsoids      [][][]float64 `json:"ellipsoids,omitempty"` // a square matrix a period (nil for none), or one for all

	RiskAversion   Maybe `json:"risk_aversion,omitzero"`     // profit given up per unit of variance
	ProfitToGiveUp Maybe `json:"profit_to_give_up,omitzero"` // share of expected profit, in place of RiskAversion

	CurrentReorderPoint Maybe `json:"current_reorder_point,omitzero"`
	CurrentOrderUpTo    Maybe `json:"current_order_up_to,omitzero"`

	UnitStep        float64 `json:"unit_step,omitempty"`  // spacing of stock levels; by default chosen from the demand
	WorkLimit       float64 `json:"work_limit,omitempty"` // millions of counted steps that a search may take
	Sensitivity     bool    `json:"sensitivity,omitempty"`
	BacktestPeriods int     `json:"backtest_periods,omitempty"`
}

// Horizon returns the number of periods planned: Periods when given, else what Scenarios or Forecast
// cover period by period, else twelve periods beyond the lead time.
func (it *Item) Horizon() int {
	switch {
	case it.Periods != 0:
		return it.Periods
	case len(it.Scenarios) > 1:
		return len(it.Scenarios)
	case len(it.Scenarios) == 0 && len(it.Forecast) > 1:
		return len(it.Forecast)
	}
	return 12 + it.LeadTime
}

// Delivery is an open order, from a supplier or to a customer.
type Delivery struct {
	Quantity float64 `json:"quantity"`
	Due      float64 `json:"due"` // in periods from the start of period 1: 0.5 is its middle. One that is late comes at once
}

// PriceBreak is the cost of every unit of an order of at least From.
type PriceBreak struct {
	From     float64 `json:"from"`
	UnitCost float64 `json:"unit_cost"`
}

// Ending says what follows the last period.
type Ending string

// The endings.
const (
	Continues Ending = "continues" // the item goes on being sold
	Ends      Ending = "ends"      // SalvageValue and ClosingBackorderCost settle what is left
)

// Scenario is one demand that a period may bring. Lowest and Highest bound its probability in a Box.
type Scenario struct {
	Demand      float64 `json:"demand"`
	Probability float64 `json:"probability"`
	Lowest      Maybe   `json:"lowest,omitzero"`
	Highest     Maybe   `json:"highest,omitzero"`
}

// Estimate is the forecast of one period. Without a StdDev, the variance is taken to equal the mean.
type Estimate struct {
	Mean   float64 `json:"mean"`
	StdDev Maybe   `json:"std_dev,omitzero"`
}

// Correlation links the demand of two periods.
type Correlation struct {
	Period      int     `json:"period"`
	OtherPeriod int     `json:"other_period"`
	Value       float64 `json:"value"`
}

// Model names the question that is asked of an item.
type Model string

// The models.
const (
	Robust       Model = "robust"        // min/max levels when the probabilities are in doubt
	Review       Model = "review"        // when to count stock, and min/max for each count
	LotSizing    Model = "lot-sizing"    // setups fixed now, quantities chosen once demand is known
	MeanVariance Model = "mean-variance" // a season's profit against its risk
)

// Unmet says what becomes of demand that finds no stock.
type Unmet string

// The fates of unmet demand.
const (
	Backorder       Unmet = "backorder"
	BackorderUnpaid Unmet = "backorder unpaid" // each unit short also forfeits its price, each period
	Lost            Unmet = "lost"
	NotAllowed      Unmet = "not allowed" // LotSizing only
)

// Distribution is the shape given to a Forecast.
type Distribution string

// The distributions.
const (
	Auto             Distribution = "auto" // keeps the mean and deviation given, for slow movers too
	Poisson          Distribution = "Poisson"
	Normal           Distribution = "normal"
	Gamma            Distribution = "gamma"
	NegativeBinomial Distribution = "negative binomial"
)

// Uncertainty is the shape of the set of demand distributions that a plan guards against.
type Uncertainty string

// The uncertainty sets.
const (
	None       Uncertainty = "none"
	Box        Uncertainty = "box"
	Ellipsoid  Uncertainty = "ellipsoid"
	Likelihood Uncertainty = "likelihood"
)

// Choice says whether a period has a review or setup.
type Choice string

// The choices.
const (
	Free      Choice = "" // the solver chooses
	Forced    Choice = "yes"
	Forbidden Choice = "no"
)
