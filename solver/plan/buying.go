package plan

// Terms are the limits and targets that the items of a catalogue share. The zero value has none.
type Terms struct {
	Budget         Maybe           `json:"budget,omitzero"`           // for the orders placed now
	FillRateTarget Maybe           `json:"fill_rate_target,omitzero"` // of all items whose Group has none
	ByValue        bool            `json:"by_value,omitempty"`        // a fill rate target weighs each unit by its UnitCost
	ByUnits        bool            `json:"by_units,omitempty"`        // it counts units by choice, and not by default, so no warning asks about that
	Groups         []GroupTerms    `json:"groups,omitempty"`
	Suppliers      []SupplierTerms `json:"suppliers,omitempty"`
}

// FieldLowestFillRate names Item.LowestFillRate.
const FieldLowestFillRate Field = "Lowest fill rate"

// GroupTerms apply to the items whose Group is Name.
type GroupTerms struct {
	Name           string `json:"name"`
	FillRateTarget Maybe  `json:"fill_rate_target,omitzero"`
}

// SupplierTerms apply to the items whose Supplier is Name.
type SupplierTerms struct {
	Name         string  `json:"name"`
	OrderCost    float64 `json:"order_cost,omitempty"`    // paid once in each period in which anything is ordered
	MinimumValue float64 `json:"minimum_value,omitempty"` // of the order placed now

	FreeFreightFrom Maybe `json:"free_freight_from,omitzero"` // an order that is worth this much pays no OrderCost
	MaximumWeight   Maybe `json:"maximum_weight,omitzero"`    // of one order
	MaximumVolume   Maybe `json:"maximum_volume,omitzero"`
}

// Reason says why an order is as large as it is.
type Reason string

// The reasons.
const (
	Needed       Reason = "needed"
	TopUp        Reason = "top-up"      // raised to reach the supplier's minimum, or its free freight
	AtPriceBreak Reason = "price break" // raised to reach a lower price
	Cut          Reason = "cut"         // lowered, perhaps to nothing, to stay within the budget, or the supplier's maximum weight or volume
	Waiting      Reason = "waiting"     // put off until the supplier's next order
)

// Totals is what was decided for a catalogue as a whole. Figures that are sums of Results are not repeated here.
type Totals struct {
	Findings []SharedFinding `json:"findings,omitempty"`
	Notes    []string        `json:"notes,omitempty"`

	Targets   []TargetOutcome   `json:"targets,omitempty"`
	Suppliers []SupplierOutcome `json:"suppliers,omitempty"` // those with SupplierTerms, in that order
	Budget    *BudgetOutcome    `json:"budget,omitempty"`
	TradeOff  *TradeOff         `json:"trade_off,omitempty"`

	// ChangesCostOthers is what the items' FixedOrders add to the cost of the other orders, through a budget or a supplier's terms.
	ChangesCostOthers float64 `json:"changes_cost_others,omitempty"`
}

// SharedFinding is a Finding about Terms. Supplier or Group says whose.
type SharedFinding struct {
	Finding
	Supplier string `json:"supplier,omitempty"`
	Group    string `json:"group,omitempty"`
}

// Proof says how good a joint answer is known to be.
type Proof struct {
	Status Status `json:"status"`
	Gap    Maybe  `json:"gap,omitzero"`  // in money: no answer costs less by more; blank without a proof
	Why    string `json:"why,omitempty"` // there is no proof
}

// TargetOutcome is how an overall fill rate target was met.
type TargetOutcome struct {
	Group         string  `json:"group,omitempty"` // empty for the catalogue
	Items         int     `json:"items"`
	Target        float64 `json:"target"`
	ByValue       bool    `json:"by_value,omitempty"`
	ShortageCost  float64 `json:"shortage_cost"` // implied: for each unit short, or with ByValue as a share of its UnitCost
	FillRate      float64 `json:"fill_rate"`     // by units
	ValueFillRate Maybe   `json:"value_fill_rate,omitzero"`
	Proof
}

// SupplierOutcome is the plan for one supplier.
type SupplierOutcome struct {
	SupplierTerms
	Items        int     `json:"items"`
	Value        float64 `json:"value"`                   // of the order placed now
	Periods      []int   `json:"periods,omitempty"`       // in which to order; empty if any will do
	ExpectedCost float64 `json:"expected_cost,omitempty"` // the OrderCost over those periods, which no item's Cost includes
	Waits        bool    `json:"waits,omitempty"`         // nothing is ordered now, because of the MinimumValue
	MinimumCost  float64 `json:"minimum_cost,omitempty"`  // what topping up or waiting is expected to cost

	ComesFree       bool    `json:"comes_free,omitempty"`        // the order placed now reaches FreeFreightFrom
	FreeFreightCost float64 `json:"free_freight_cost,omitempty"` // what topping up for that is expected to cost, beside the OrderCost that it saves
	LaterFree       bool    `json:"later_free,omitempty"`        // later orders are taken to reach it too, so ExpectedCost has nothing for them

	Weight   float64 `json:"weight,omitempty"` // of the order placed now
	Volume   float64 `json:"volume,omitempty"`
	ItemsCut int     `json:"items_cut,omitempty"` // to keep MaximumWeight or MaximumVolume
	CutBy    Field   `json:"cut_by,omitempty"`    // which of the two; if both, the one that cuts the item that sells most
	CutsCost float64 `json:"cuts_cost,omitempty"` // what those cuts are expected to cost, with any top-up beside them
	Proof
}

// BudgetOutcome is how the orders placed now were fitted to the budget.
type BudgetOutcome struct {
	Limit      float64 `json:"limit"`
	Wanted     float64 `json:"wanted"` // the spend with no limit
	Spent      float64 `json:"spent"`
	ItemsCut   int     `json:"items_cut"`
	CutsCost   float64 `json:"cuts_cost"`   // the expected cost that the cuts add
	MoreSpends float64 `json:"more_spends"` // with a limit that is 10% higher: the further spend...
	MoreSaves  float64 `json:"more_saves"`  // ...and how much of CutsCost it takes away
	Proof
}

// TradeOff is what each level of service takes, for the Robust and Review items of a catalogue.
type TradeOff struct {
	Items   int            `json:"items"`
	Sampled int            `json:"sampled"` // the items solved at each point, from which the rest are estimated
	ByValue bool           `json:"by_value,omitempty"`
	Points  []ServicePoint `json:"points"` // by rising fill rate, each with one shortage cost for all items
	Plan    ServicePoint   `json:"plan"`
	Current *ServicePoint  `json:"current,omitempty"` // today's rule, where items have one; the others follow the plan
}

// ServicePoint is one way to run a catalogue.
type ServicePoint struct {
	ShortageCost Maybe   `json:"shortage_cost,omitzero"` // as in TargetOutcome
	FillRate     float64 `json:"fill_rate"`
	Stock        float64 `json:"stock"`                // units on hand, on average
	StockValue   Maybe   `json:"stock_value,omitzero"` // the same at UnitCost; blank if no item has one
	Cost         float64 `json:"cost"`                 // of holding, ordering and reviewing, a year
}
