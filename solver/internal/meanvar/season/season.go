// Package season puts an item on a grid of stock levels, and solves what needs no more than the stock:
// the risk-neutral plan and the best fixed levels. Stock counts steps; money is discounted to period 1.
package season

import (
	"math"

	"gonum.org/v1/gonum/floats"

	"stockdrop/solver/internal/demand"
	"stockdrop/solver/internal/problem"
	"stockdrop/solver/internal/vector"
	"stockdrop/solver/plan"
)

// Season is an item on a grid. It is not safe for use by several goroutines.
type Season struct {
	Item    *problem.Problem
	Step    float64
	Periods []Period
	// Exact is the largest sum of which every profit so far is a multiple, or 0 if there is none.
	Exact float64
}

// Period holds the terms of one period. Its prices are per step of stock. With y in stock after ordering,
// the profit so far rises by SellOut(y) - Mismatch(y - demand).
type Period struct {
	Orders
	Demand   demand.Distribution
	Open     bool // whether an order may be placed
	Arriving int  // stock that arrives at the start, with the opening stock in period 1
	Next     int  // Arriving of the next period
	Top      int  // the highest stock after ordering

	// Stock that the grid does not hold, in steps. It never meets demand.
	Odd  float64 // what was rounded off Arriving; it is valued at cost
	Idle float64 // what arrived beyond the highest demand of the rest of the season

	Price, Cost, Holding, Shortage float64
	NextCost                       float64 // what leftover stock is worth: the next unit cost, or the salvage value

	windfall float64   // the part of the period's gain that neither demand nor orders can change
	above    []float64 // by stock, the chance of a higher demand
	runs     []demand.Distribution
	signal   *vector.Signal
}

// New returns the item's season at a step, given each period's demand at that step.
func New(it *problem.Problem, step float64, demands []demand.Distribution) *Season {
	s := &Season{Item: it, Step: step, Periods: make([]Period, it.Periods)}
	worth, signal := step, new(vector.Signal)
	for t, d := range demands {
		p := Period{
			Demand: d, Open: it.Reviews[t] != plan.Forbidden && (t > 0 || !it.FixedOrder.Set), signal: signal,
			Price: worth * it.UnitPrice[t], Cost: worth * it.UnitCost[t],
			Holding: worth * it.HoldingCost[t], Shortage: worth * it.ShortageCost[t],
		}
		worth *= it.DiscountFactor.Value
		if p.NextCost = worth * it.UnitCost.At(t+1); t+1 == it.Periods {
			p.NextCost = worth * it.SalvageValue.Value
		}
		p.indexDemand()
		s.Periods[t] = p
	}
	s.placeStock()
	sums := []float64{s.Opening()}
	for _, p := range s.Periods {
		sums = append(sums, p.Margin(), p.overage(), p.Shortage, p.windfall)
	}
	s.Exact = CommonMeasure(sums...)
	return s
}

// placeStock puts the opening stock and the orders under way on the grid, and derives the top of each period.
func (s *Season) placeStock() {
	saleable, left, idle := 0, 0, 0.0
	for _, p := range s.Periods {
		saleable += p.Demand.High()
	}
	for t := range s.Periods {
		p := &s.Periods[t]
		steps := s.Arrives(t) / s.Step
		whole := math.Round(steps)
		if !demand.Divides(1, steps) {
			p.Odd = steps - whole
		}
		p.Arriving = int(min(whole, float64(saleable)))
		idle += whole - float64(p.Arriving)
		p.Idle, p.windfall = idle, -p.overage()*idle
		if t > 0 {
			s.Periods[t-1].windfall += p.Cost * steps
			s.Periods[t-1].Next = p.Arriving
		}
		p.Orders = s.orders(t, left+p.Arriving, saleable)
		p.Top = max(left+p.Arriving, p.highest())
		left, saleable = max(0, p.Top-p.Demand.Low), saleable-p.Demand.High()
	}
}

// Narrow lowers each period's Limit to at most the level given. That saves much work, but a bound
// then holds only for plans that keep to those levels.
func (s *Season) Narrow(levels []int) {
	left := 0
	for t := range s.Periods {
		p := &s.Periods[t]
		p.Limit = min(p.Limit, levels[t])
		p.Top = max(left+p.Arriving, p.highest())
		left = max(0, p.Top-p.Demand.Low)
	}
}

// Arrives returns the units that join the stock at the start of period t whatever the plan: a FixedOrder is among them.
func (s *Season) Arrives(t int) float64 {
	if t == 0 {
		return max(0, s.Item.OnHand) + s.Item.Arriving[0] + s.Item.FixedOrder.Value
	}
	return s.Item.Arriving[t]
}

// Due returns the units that are on order in period t and arrive later in the season.
func (s *Season) Due(t int) float64 { return floats.Sum(s.Item.Arriving[t+1:]) }

// Opening returns the profit so far at the start of the season: the stock, at cost.
func (s *Season) Opening() float64 { return s.Periods[0].Cost*s.Arrives(0)/s.Step - s.Settled() }

// Settled returns what the FixedOrder costs.
func (s *Season) Settled() float64 { return s.Periods[0].Cost * s.Item.FixedOrder.Value / s.Step }

// Margin is earned on each step of stock that sells.
func (p *Period) Margin() float64 { return p.Price - p.Cost }

// overage is lost on each step of stock that is left.
func (p *Period) overage() float64 { return p.Holding + p.Cost - p.NextCost }

// SellOut returns the period's gain when demand equals the stock.
func (p *Period) SellOut(stock int) float64 { return p.Margin()*float64(stock) + p.windfall }

// Mismatch returns how far the gain falls below SellOut when stock exceeds demand by surplus, which may be negative.
func (p *Period) Mismatch(surplus int) float64 {
	if surplus < 0 {
		return p.Shortage * float64(-surplus)
	}
	return (p.Margin() + p.overage()) * float64(surplus)
}
