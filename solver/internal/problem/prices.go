package problem

import (
	"math"
	"slices"

	"stockdrop/solver/plan"
)

// Prices is all that the other items of a catalogue lay on one of them. The zero value lays nothing on it.
// Shortage costs are in the unit in which a planner gives them, and periods are those of the plan.
type Prices struct {
	Shortage plan.Maybe // what it is worth to serve a unit. It sets a floor under the ShortageCost
	Target   plan.Maybe // a floor under the FillRateTarget, for an item that can take no such price
	Implied  plan.Maybe // the shortage cost that the item's targets imply, in their place

	Order plan.Series // a charge on each order, which is no part of the item's own costs
	Open  Calendar    // the periods in which its supplier is ordered from
	First plan.Maybe  // the order placed now
}

// Calendar is a set of periods. The zero value holds them all.
type Calendar struct {
	Listed []bool // the first periods
	Every  int    // later ones follow the last of those at this interval; 0 is 1
}

// Has reports whether the period at index t is in the calendar.
func (c Calendar) Has(t int) bool {
	if t < len(c.Listed) {
		return c.Listed[t]
	}
	return c.Every <= 1 || (t-c.Last())%c.Every == 0
}

// Last returns the index of the last of the Listed periods that is in the calendar, or 0.
func (c Calendar) Last() int {
	last := len(c.Listed) - 1
	for last > 0 && !c.Listed[last] {
		last--
	}
	return max(0, last)
}

// Under returns the problem with prices laid on it. A period that the planner forced stays open.
func (p *Problem) Under(prices Prices) *Problem {
	it := *p
	it.Prices = prices
	if least := p.LeastShortageCost(prices); least > 0 {
		it.ShortageCost = make(plan.Series, len(p.ShortageCost))
		for t, own := range p.ShortageCost {
			it.ShortageCost[t] = max(own, least*p.ShortageFactor())
		}
	}
	if prices.Target.Value > it.FillRateTarget.Value {
		it.FillRateTarget = prices.Target
	}
	if prices.Implied.Set {
		it.FillRateTarget, it.LowestFillRate = plan.Maybe{}, plan.Maybe{}
	}
	if prices.First.Set {
		it.FixedOrder = prices.First
	}
	if prices.Open.Listed != nil {
		it.Reviews = slices.Clone(p.Reviews)
		for t, own := range it.Reviews {
			if own == plan.Free && !prices.Open.Has(t) {
				it.Reviews[t] = plan.Forbidden
			}
		}
	}
	return &it
}

// LeastShortageCost returns the floor that prices set under the shortage cost. A lost sale spares its purchase, so that is
// added unless the UnitPrice makes up for it: a plan would otherwise save money by not selling.
func (p *Problem) LeastShortageCost(prices Prices) float64 {
	if !prices.Shortage.Set {
		return prices.Implied.Value
	}
	lost := 1.0
	if p.Unmet != plan.Lost {
		lost -= p.waiting()
	}
	return max(prices.Implied.Value, prices.Shortage.Value+lost*max(0, p.UnitCost.At(0)-p.UnitPrice.At(0)))
}

// waiting returns the BackorderShare for a period of the demand.
func (p *Problem) waiting() float64 {
	if p.OrderEvery == 0 {
		return p.BackorderShare.Value
	}
	return math.Pow(p.BackorderShare.Value, 1/p.OrderEvery)
}

// ShortageFactor turns a Shortage cost as the planner gives it into that of a period of the plan.
// A backlog is charged for as long as it lasts, and a lost sale once.
func (p *Problem) ShortageFactor() float64 {
	switch {
	case p.OrderEvery == 0 || p.Unmet == plan.Lost:
		return 1
	case p.BackorderShare.Value == 1:
		return p.OrderEvery
	}
	return (1 - p.BackorderShare.Value) / (1 - p.waiting())
}

// OrderToll returns what an order in the period at index t counts for: its OrderCost, and the charge on it.
func (p *Problem) OrderToll(t int) float64 { return p.OrderCost.At(t) + p.Prices.Order.At(t) }
