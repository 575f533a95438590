package input

import (
	"encoding/json"
	"strings"

	"gonum.org/v1/gonum/floats"

	"stockdrop/solver/plan"
)

// The result sheets and columns from which a buyer's own quantities are read again.
const (
	OrdersSheet = "Orders"
	LapsedSheet = "Lapsed"

	MyQuantity    = string(plan.FieldFixedOrder)
	Quantity      = "Quantity"
	PurchaseUnits = "Purchase units"
	AsSolved      = "As solved" // a hidden column of Solved lines
	TypedOn       = "Typed on"  // Lapsed: Orders or Items
)

// Unsuffixed returns the name that a result sheet has when no other sheet is in its way.
func Unsuffixed(sheet string) string {
	name, _, _ := strings.Cut(sheet, " (")
	return name
}

// Key names an item that is planned.
type Key struct{ Item, Site string }

// Changes is what became of the quantities that a buyer gave in an earlier result.
type Changes struct {
	Start  string // names the day or the period on which this plan starts
	Typed  map[Key]Typed
	Strays []Stray
	Lapsed []Lapse
}

// Typed is a quantity on Orders that stands.
type Typed struct {
	Quantity float64
	OnItems  plan.Maybe // the My quantity that it overrules
}

// Stray is a line on Orders that cannot be used. It stays there until it is mended.
type Stray struct {
	Key
	Quantity plan.Maybe
	Text     string // in place of a Quantity
	Problem  plan.Finding
}

// Lapse is a quantity that no longer stands.
type Lapse struct {
	Key
	Quantity float64
	OnItems  bool // it is still there, and so must be remembered
	Why      string
}

// Solved is a line of Orders as it was written, by which a later reading tells what the buyer has changed and whether that still holds.
// The one above the header has only Start and Lines.
type Solved struct {
	Start string `json:"start"`
	Lines int    `json:"lines,omitempty"` // that order something

	Item     string     `json:"item,omitempty"`
	Site     string     `json:"site,omitempty"`
	Quantity float64    `json:"quantity,omitempty"`
	Planned  float64    `json:"planned,omitempty"` // what Quantity shows while My quantity is blank
	Per      float64    `json:"per,omitempty"`     // units in a purchase unit
	Typed    plan.Maybe `json:"typed,omitzero"`
	OnItems  plan.Maybe `json:"on_items,omitzero"`
	HasStock bool       `json:"has_stock,omitempty"` // the next two are known
	OnHand   float64    `json:"on_hand,omitempty"`
	OnOrder  float64    `json:"on_order,omitempty"`
}

// String returns the line as its cell holds it.
func (s Solved) String() string {
	text, _ := json.Marshal(s) // only a number that no cell can hold fails, and the line then counts as added
	return string(text)
}

// ParseSolved is the reverse of String.
func ParseSolved(text string) (s Solved, ok bool) {
	err := json.Unmarshal([]byte(text), &s)
	return s, err == nil
}

// OnOrder returns all that is still to be delivered of an item.
func OnOrder(it *plan.Item) float64 {
	units := it.OnOrder + floats.Sum(it.Arriving)
	for _, d := range it.Deliveries {
		units += d.Quantity
	}
	return units
}
