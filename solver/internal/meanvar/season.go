package meanvar

import (
	"iter"
	"math"
	"slices"

	"stockdrop/solver/internal/demand"
	"stockdrop/solver/plan"
)

// season is an item laid out on a grid of stock levels. Stock counts steps; money is discounted to period 1.
type season struct {
	item    *plan.Item
	step    float64
	lot     lot
	periods []period
}

// period holds the terms of one period. Its prices are per step of stock.
type period struct {
	demand   demand.Distribution
	open     bool // whether an order may be placed
	arriving int  // stock that arrives at the start, with the opening stock in period 1
	saleable int  // the highest demand of the rest of the season
	limit    int  // the highest order-up-to level: more could not be sold before it can be bought as cheaply
	top      int  // the highest stock after ordering

	// Stock that the grid does not hold, in steps. It never meets demand.
	odd  float64 // what was rounded off arriving; it is valued at cost
	idle float64 // what arrived beyond saleable

	price, cost, holding, shortage float64
	nextCost                       float64 // what leftover stock is worth: the next unit cost, or the salvage value
	received                       float64 // the worth, at cost, of all that arrives at the start
	windfall                       float64 // the part of the period's gain that neither demand nor orders can change
}

func newSeason(it *plan.Item, step float64) *season {
	s := &season{item: it, step: step, lot: newLot(it, step), periods: make([]period, it.Periods)}
	worth := step
	for t, d := range demand.Distributions(it, step) {
		s.periods[t] = period{
			demand:   d,
			open:     t >= len(it.Reviews) || it.Reviews[t] != plan.Forbidden,
			price:    worth * it.UnitPrice.At(t),
			cost:     worth * it.UnitCost.At(t),
			holding:  worth * it.HoldingCost.At(t),
			shortage: worth * it.ShortageCost.At(t),
		}
		worth *= it.DiscountFactor.Or(1)
		s.periods[t].nextCost = worth * it.UnitCost.At(t+1)
	}
	s.periods[it.Periods-1].nextCost = worth * it.SalvageValue.Value
	s.placeArrivals()
	s.placeLimits()
	return s
}

// placeArrivals puts the opening stock and the orders under way on the grid.
func (s *season) placeArrivals() {
	saleable, idle := 0, 0.0
	for _, p := range s.periods {
		saleable += p.demand.High()
	}
	for t := range s.periods {
		p := &s.periods[t]
		steps := s.arrives(t) / s.step
		whole := math.Round(steps)
		if !demand.Divides(1, steps) {
			p.odd = steps - whole
		}
		p.saleable, p.arriving = saleable, int(min(whole, float64(saleable)))
		idle += whole - float64(p.arriving)
		p.idle, p.received = idle, p.cost*steps
		p.windfall = -p.overage() * idle
		if t > 0 {
			s.periods[t-1].windfall += p.received
		}
		saleable -= p.demand.High()
	}
}

// arrives returns the units that join the stock at the start of period t without being ordered.
func (s *season) arrives(t int) float64 {
	units := 0.0
	if t == 0 {
		units = max(0, s.item.OnHand)
	}
	if t < len(s.item.Arriving) {
		units += s.item.Arriving[t]
	}
	return units
}

// placeLimits derives the top of each period's grid.
func (s *season) placeLimits() {
	left := 0
	for t := range s.periods {
		p := &s.periods[t]
		p.top = left + p.arriving
		if p.open {
			p.limit = s.worthBuying(t)
			if s.lot.least > s.lot.pack { // only an order of twice the minimum can be split, and part of it put off
				p.limit = min(p.limit+2*s.lot.least, p.saleable)
			}
			p.top = max(p.top, p.limit+s.lot.least-1)
		}
		left = max(0, p.top-p.demand.Low)
	}
}

// worthBuying returns the highest demand from period t until stock can be bought as cheaply as it can be carried.
func (s *season) worthBuying(t int) int {
	highest, carried := 0, s.periods[t].cost
	for i, p := range s.periods[t:] {
		if i > 0 && p.open && p.cost <= carried*(1+1e-12) {
			break
		}
		highest += p.demand.High()
		carried += p.holding
	}
	return highest
}

// opening returns the profit so far at the start of the season: the stock, at cost.
func (s *season) opening() float64 { return s.periods[0].received }

// arrivingAfter returns the stock that joins what period t leaves.
func (s *season) arrivingAfter(t int) int {
	if t+1 == len(s.periods) {
		return 0
	}
	return s.periods[t+1].arriving
}

// margin is earned on each step of stock that sells.
func (p *period) margin() float64 { return p.price - p.cost }

// overage is lost on each step of stock that is left.
func (p *period) overage() float64 { return p.holding + p.cost - p.nextCost }

// sellOut returns the period's gain when demand equals the stock.
func (p *period) sellOut(stock int) float64 { return p.margin()*float64(stock) + p.windfall }

// mismatch returns how far the gain falls below sellOut when stock exceeds demand by surplus, which may be negative.
func (p *period) mismatch(surplus int) float64 {
	if surplus < 0 {
		return p.shortage * float64(-surplus)
	}
	return (p.margin() + p.overage()) * float64(surplus)
}

// surpluses yields each amount by which the stock may exceed demand, with its probability.
// Where a shortage costs nothing beyond the sale, all shortages come as one surplus of 0.
func (p *period) surpluses(stock int) iter.Seq2[int, float64] {
	return func(yield func(int, float64) bool) {
		soldOut := 0.0
		for i, chance := range p.demand.P {
			surplus := stock - p.demand.Low - i
			if surplus <= 0 && p.shortage == 0 {
				soldOut += chance
			} else if chance > 0 && !yield(surplus, chance) {
				return
			}
		}
		if soldOut > 0 {
			yield(0, soldOut)
		}
	}
}

// size returns the number of stock levels, and of pairs of a level and a demand, over all periods.
func (s *season) size() (levels, pairs float64) {
	for _, p := range s.periods {
		possible := len(slices.DeleteFunc(slices.Clone(p.demand.P), func(chance float64) bool { return chance == 0 }))
		levels += float64(p.top + 1)
		pairs += float64(p.top+1) * float64(possible)
	}
	return levels, pairs
}
