package plan

// Result is the answer for one item. Every figure in it is that of its Policy.
// A Failed result holds only Item, Model, Status and Findings.
type Result struct {
	Item     string    `json:"item"`
	Site     string    `json:"site,omitempty"`
	Supplier string    `json:"supplier,omitempty"` // that the plan buys from, if the item has Offers: see [Item.From]
	Model    Model     `json:"model"`
	Status   Status    `json:"status"`
	Findings []Finding `json:"findings,omitempty"`
	Notes    []string  `json:"notes,omitempty"` // sentences that help to read the answer and ask for no fix
	Said     []Message `json:"said,omitempty"`  // those of Notes that name a PeriodNumber, with their arguments

	StockNow    float64 `json:"stock_now"` // on hand plus on order, less backlog: what period 1's levels are compared with
	OrderNow    float64 `json:"order_now"`
	OrderValue  Maybe   `json:"order_value,omitzero"`  // OrderNow at UnitCost; blank without one
	ArrivesIn   int     `json:"arrives_in,omitempty"`  // the period at whose start OrderNow arrives; 0 with no order
	SafetyStock Maybe   `json:"safety_stock,omitzero"` // Order up to or Reorder point beyond the demand that it must cover
	Cover       Maybe   `json:"cover,omitzero"`        // periods of expected demand that stock on hand and on order lasts
	Flag        Flag    `json:"flag,omitempty"`
	Why         Reason  `json:"why,omitempty"`      // of OrderNow
	Alone       Maybe   `json:"alone,omitzero"`     // what OrderNow would be but for a budget or a supplier's terms; blank if the same
	MovedBy     Field   `json:"moved_by,omitempty"` // the limit for which the order was cut or topped up

	Change *Change `json:"change,omitempty"` // of an item of a catalogue that has a FixedOrder

	Outlook Outlook `json:"outlook,omitzero"`

	Policy   []Period `json:"policy,omitempty"`
	Rounding string   `json:"rounding,omitempty"` // how MinimumOrder and PackSize turn the levels into an order
	Cost     Cost     `json:"cost,omitzero"`
	FillRate float64  `json:"fill_rate"` // expected share of demand served from stock in its own period

	Used         Used          `json:"used,omitzero"`
	Demand       Assumption    `json:"demand,omitzero"`
	Alternatives []Alternative `json:"alternatives,omitempty"`
	Sensitivity  []Variation   `json:"sensitivity,omitempty"`
	WorstCase    []Weight      `json:"worst_case,omitempty"` // Robust and Review, under an uncertainty set
	Intervals    []float64     `json:"intervals,omitempty"`  // Review: the Objective of a review every 1, 2, 3... periods
	ByProfit     []ProfitRule  `json:"by_profit,omitempty"`  // MeanVariance
	Backtest     *Backtest     `json:"backtest,omitempty"`
}

// Status says how good a Result is proved to be.
type Status string

// The statuses.
const (
	Optimal     Status = "optimal"      // Gap is at most 0.01% of the total cost; for Robust and Review, of that apart from purchases
	NearOptimal Status = "near-optimal" // a proven Gap above that
	Approximate Status = "approximate"  // no proof; a warning says why
	Failed      Status = "failed"
)

// Flag marks an item that needs a buyer's attention.
type Flag string

// The flags.
const (
	RunsOut     Flag = "runs out"    // stock is expected to end before an order can arrive
	Overstocked Flag = "overstocked" // stock is far above anything that the plan would order up to
)

// Period is the rule for one period and what is expected to come of it. Order when stock on hand plus
// on order, less backlog, is at or below ReorderPoint. Both levels are blank where nothing is to be ordered.
type Period struct {
	Start         Moment  `json:"start"`  // when its order is placed
	Review        bool    `json:"review"` // a setup, in LotSizing
	ReorderPoint  Maybe   `json:"reorder_point"`
	OrderUpTo     Maybe   `json:"order_up_to"`
	OrderAtMost   Maybe   `json:"order_at_most,omitzero"` // a cap on the order that the levels ask for
	ExpectedOrder float64 `json:"expected_order"`
	ExpectedStock float64 `json:"expected_stock"`      // at the end of the period, less backlog
	LowStock      Maybe   `json:"low_stock,omitzero"`  // 5th percentile of that stock
	HighStock     Maybe   `json:"high_stock,omitzero"` // 95th percentile

	// LotSizing only. With ServedBy 0 and Lost false, the period needs no setup: it has no demand, or stock covers it.
	ServedBy    int   `json:"served_by,omitempty"`   // the period whose setup makes this period's demand
	Lost        bool  `json:"lost,omitempty"`        // the demand is given up
	WorstDemand Maybe `json:"worst_demand,omitzero"` // mean demand in the worst case

	// MeanVariance only.
	FixedLevel Maybe `json:"fixed_level,omitzero"` // the best order-up-to level that ignores the profit so far
}

// Cost is what a policy is expected to cost under the stated demand, discounted to period 1.
type Cost struct {
	Ordering float64 `json:"ordering"`
	Review   float64 `json:"review"`
	Purchase float64 `json:"purchase"`
	Holding  float64 `json:"holding"`
	Shortage float64 `json:"shortage"`
	Closing  float64 `json:"closing"` // backlog settled at the end, less salvage
	Total    float64 `json:"total"`   // the sum of the six parts above
	Revenue  float64 `json:"revenue"`
	Net      float64 `json:"net"`              // Total less Revenue
	StdDev   Maybe   `json:"std_dev,omitzero"` // of Net

	// SupplierShare is what the orders are taken to add to their supplier's order costs. Of the figures here, only Objective holds it.
	SupplierShare float64 `json:"supplier_share,omitempty"`

	Objective float64 `json:"objective"`    // what the model minimises
	Gap       Maybe   `json:"gap,omitzero"` // in money: no policy has an Objective lower by more; blank without a proof
}

// Used holds the values that the solver chose or derived for itself.
type Used struct {
	UnitStep        Maybe  `json:"unit_step,omitzero"`
	UncertaintySize Maybe  `json:"uncertainty_size,omitzero"`
	ShortageCost    Maybe  `json:"shortage_cost,omitzero"` // implied by FillRateTarget
	RiskAversion    Maybe  `json:"risk_aversion,omitzero"` // given, or implied by ProfitToGiveUp
	PeriodLength    Maybe  `json:"period_length,omitzero"` // of the Result's periods, in the Item's; blank when they are the same
	AfterLast       Ending `json:"after_last_period,omitempty"`
	OwnPeriods      bool   `json:"own_periods,omitempty"` // the Result's periods do not start and end with those of the Item's demand
}

// Alternative is another policy for the same item, costed in the same way.
type Alternative struct {
	Kind      Rival   `json:"kind"`
	Interval  int     `json:"interval,omitempty"` // periods between reviews, for FixedInterval
	NetCost   float64 `json:"net_cost"`           // expected under the stated demand
	StdDev    Maybe   `json:"std_dev,omitzero"`
	Objective float64 `json:"objective"`
	FillRate  float64 `json:"fill_rate"`

	SupplierShare float64 `json:"supplier_share,omitempty"` // as in Cost
}

// Rival names a policy that the plan is compared with.
type Rival string

// The rivals.
const (
	Nominal       Rival = "ignoring uncertainty"
	EveryPeriod   Rival = "review every period"
	FixedInterval Rival = "best fixed interval"
	FixedLevels   Rival = "best fixed levels"
	CurrentRule   Rival = "current rule"
)

// Variation is the item solved again with one input changed. The variations of FieldUncertaintySize and of
// FieldRiskAversion are sweeps, in rising order from 0; every other input is moved down and then up.
type Variation struct {
	Input        Field   `json:"input"`
	Change       Maybe   `json:"change"` // relative: -0.2 is a fifth less; blank in a sweep
	Value        float64 `json:"value"`  // the changed input, averaged over the periods
	Objective    float64 `json:"objective"`
	ReorderPoint Maybe   `json:"reorder_point"` // of period 1
	OrderUpTo    Maybe   `json:"order_up_to"`
	Keeping      Maybe   `json:"keeping"` // the Objective of the unchanged plan under the changed input

	// Sweeps only: how the plan of this row fares under the stated demand.
	NetCost    Maybe `json:"net_cost,omitzero"`
	StdDev     Maybe `json:"std_dev,omitzero"`
	LossChance Maybe `json:"loss_chance,omitzero"` // MeanVariance: the chance of a profit below 0
	LowProfit  Maybe `json:"low_profit,omitzero"`  // MeanVariance: the 5th percentile of profit
}

// Weight is the probability of one scenario, or one band of demand, as stated and in the worst case of the first decision.
type Weight struct {
	Demand float64 `json:"demand"` // the mean, for a band
	Stated float64 `json:"stated"`
	Worst  float64 `json:"worst"`
}

// ProfitRule is one row of a look-up table. It applies in its Period while the profit so far, with stock
// counted at cost, is at least From and below the From of the period's next row. The first From is blank.
type ProfitRule struct {
	Period    int     `json:"period"`
	From      Maybe   `json:"from"`
	OrderUpTo float64 `json:"order_up_to"`
}

// Backtest is what three rules would have done on the last periods of the history, which none of them saw.
type Backtest struct {
	Periods int     `json:"periods"`
	Demand  float64 `json:"demand"` // in total
	Plan    Replay  `json:"plan"`
	Usual   Replay  `json:"usual"` // safety stock plus economic order quantity
	Current *Replay `json:"current,omitempty"`
}

// Replay is the outcome of one rule in a Backtest.
type Replay struct {
	Cost   float64 `json:"cost"`
	Served float64 `json:"served"` // units of demand met from stock in their own period
}
