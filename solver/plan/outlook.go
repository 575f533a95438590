package plan

// Moment is a time in a plan.
type Moment struct {
	After float64 `json:"after"`          // periods of the demand from the start of the plan
	Date  Date    `json:"date,omitempty"` // if the item has a Calendar
}

// Outlook is how an item's stock is expected to run until the order after today's can arrive.
type Outlook struct {
	Arrives     Moment `json:"arrives"`      // an order that is placed now
	NextArrives Moment `json:"next_arrives"` // an order that is placed at the next chance
	End         Moment `json:"end"`          // of the last period of the Policy

	LeadDemand float64 `json:"lead_demand"`         // expected until Arrives
	DueLater   float64 `json:"due_later,omitempty"` // on order, and due no sooner than NextArrives
	Expiring   float64 `json:"expiring,omitempty"`  // on hand, and expected to go out of date unsold

	// Usual is the first period, from 1, whose levels owe nothing to a delivery, a booked order, an expiry or a closure; 0 if there is none.
	Usual int `json:"usual,omitempty"`

	// Forecast is the one fitted to a History, for the first whole periods of the demand and without booked orders.
	// It is given where the plan has other periods.
	Forecast []Estimate `json:"forecast,omitempty"`

	// Stock follows the expected demand from now until NextArrives, with the open orders and OrderNow.
	// It runs evenly from one point to the next. Where it jumps, two points have the same time.
	Stock []StockPoint `json:"stock,omitempty"`

	Short       *Shortfall `json:"short,omitempty"`         // before a new order can arrive
	ShortIfLate *Shortfall `json:"short_if_late,omitempty"` // before the next one can, should the overdue orders not come
	Rescue      *Rescue    `json:"rescue,omitempty"`        // the cheapest of the item's Offers that would prevent Short
}

// StockPoint is the stock on hand, less backlog, at one time.
type StockPoint struct {
	Moment
	Units float64 `json:"units"`
}

// Shortfall is demand that is expected to find no stock.
type Shortfall struct {
	Units float64 `json:"units"` // the most that is owed at one time
	From  Moment  `json:"from"`  // when stock ends
	Until Moment  `json:"until"` // when a new order can arrive
}
