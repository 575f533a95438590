// Package input is plain data about how a workbook was read: what the reader tells the report beside the items themselves.
package input

import (
	"time"

	"stockdrop/solver/plan"
)

// Account is how a workbook as a whole was read.
type Account struct {
	PlanDate time.Time // zero if there is none
	Columns  []Column
	LeftOut  []LeftOut

	Questions []Question // that are open
	Answers   []Answer   // to those of earlier results
	Changes   Changes
}

// Setting is the value that a field has for items without one of their own.
type Setting struct {
	Name, Value string
	Source      string // a place, such as "Settings B3" or "the periods on Forecast"; empty for a default
	Given       bool   // a Settings sheet gives it
	ByItem      bool   // some items have their own
}

// Column is what was decided about one column of an input sheet.
type Column struct {
	Sheet, Cell, Heading string
	ReadAs, Unit, Why    string
}

// LeftOut is a set of rows that were not used, all for one reason.
type LeftOut struct {
	Sheet, Cell string // of the first
	What        string // such as: Type is "Receipt"
	Rows        int
	Why         string
}

// Facts is what the workbook says of one item, beyond its plan.Item.
type Facts struct {
	PastLabels []string    // the names of the entries of History; nil when they are just numbers
	Figures    []Figure    // the single values that it was given, as used, in the order of templates.Fields
	OpenOrders []OpenOrder // the lines behind Deliveries and Arriving

	CustomerOrders []OpenOrder
	Purchase       Purchase
}

// Figure is one input as it was used.
type Figure struct {
	Field  plan.Field
	Unit   string
	Number plan.Maybe
	Day    plan.Date
	Text   string // if it is neither
}

// OpenOrder is one line that is still to be delivered.
type OpenOrder struct {
	plan.Delivery
	Sheet, Cell string
	Reference   string    // the order's number, if given
	Date        time.Time // on which it is due; zero if unknown
	Late        bool
}

// Purchase is how the supplier that the plan buys from knows an item. What is not given is empty, or 0.
type Purchase struct {
	SupplierNumber string
	Code           string  // the supplier's own, for the item
	Unit           string  // such as Box
	Units          float64 // of the item in one Unit. The item's PackSize is a multiple of it
	Currency       string
	Rate           float64 // the worth of one unit of Currency. All money in a plan has been multiplied by it
}
