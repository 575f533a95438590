package plan

// Mine is the Reason of an order that an item's FixedOrder settled.
const Mine Reason = "my quantity"

// Change sets an item's FixedOrder beside the order that its catalogue's plan would have placed.
type Change struct {
	Suggested float64 `json:"suggested"`
	Cost      float64 `json:"cost"` // what the FixedOrder adds to the item's own Objective. It can be below 0 where other items pay for it
}
