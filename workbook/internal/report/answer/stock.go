package answer

import (
	"cmp"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"stockdrop/solver/plan"
	"stockdrop/workbook/internal/prose"
)

// UnitCost returns what a unit costs now, or 0 if that is not known.
func (it *Prepared) UnitCost() float64 { return it.Given.UnitCost.At(0) }

// HoldingCost returns the cost of keeping a unit for one period of the demand.
func (it *Prepared) HoldingCost() float64 {
	return cmp.Or(it.Given.HoldingCost.At(0), it.Given.HoldingRate.Value*it.UnitCost()/it.PerYear())
}

// OnHand returns the units on the shelf that can be sold, and are not promised to a customer.
func (it *Prepared) OnHand() float64 {
	units := it.Given.OnHand - it.Given.Unusable - it.Given.Reserved
	for _, b := range it.Expired() {
		units -= b.Quantity
	}
	return max(0, units)
}

// Expired returns the batches that are out of date when the plan starts.
func (it *Prepared) Expired() []plan.Batch {
	return slices.DeleteFunc(slices.Clone(it.Given.Batches), func(b plan.Batch) bool { return b.Expires >= it.Start(0).Date })
}

// Batches lists some batches for a sentence or a cell: "400 until 15 Nov 2026 and 100 until 1 Jun 2027".
func Batches(batches []plan.Batch) string {
	const mostNamed = 6
	var names []string
	for _, b := range batches[:min(len(batches), mostNamed)] {
		names = append(names, prose.Quantity(b.Quantity)+" until "+Day(b.Expires))
	}
	if names == nil {
		return ""
	}
	return prose.Listed(names, len(batches), mostNamed)
}

// Excess returns how far an overstocked item's stock, on hand and on order, is above the most that its plan would hold.
// For one that is discontinued, that is a year's demand.
func (it *Prepared) Excess() float64 {
	if it.Given.Discontinued && it.Given.ReplacedBy == "" {
		return max(0, it.StockNow-it.DemandOver(it.PerYear()))
	}
	if it.Flag != plan.Overstocked {
		return 0
	}
	most := 0.0
	for _, p := range it.Policy {
		most = max(most, p.OrderUpTo.Value, p.ExpectedOrder)
	}
	return max(0, it.StockNow-cmp.Or(most, floats.Sum(it.Demand.Mean)))
}

// Dead reports whether the item has stock for which there is no demand: none is expected,
// or the forecast rests on a history whose last year had none.
func (it *Prepared) Dead() bool {
	if !it.Solved() || it.StockNow <= 0 || it.OrderNow > 0 {
		return false
	}
	history, year := it.Given.History, int(math.Ceil(it.PerYear()-0.5))
	sold := func(m plan.Maybe) bool { return m.Value > 0 }
	return floats.Sum(it.Demand.Mean) == 0 && it.Given.ReplacedBy == "" ||
		it.Fitted && len(history) >= year && !slices.ContainsFunc(history[len(history)-year:], sold)
}

// lasts returns the time, at most limit, until expected demand has used up a supply.
func (it *Prepared) lasts(supply, limit float64) float64 {
	low, high := 0.0, limit
	for range 40 {
		if middle := (low + high) / 2; it.DemandOver(middle) > supply {
			high = middle
		} else {
			low = middle
		}
	}
	return low
}
