package stock

import (
	"math"

	"stockdrop/solver/internal/demand"
	"stockdrop/solver/plan"
)

// NoLimit is a number of steps beyond any grid.
const NoLimit = 1 << 30

// Break is the cost of each step of an order of at least From steps, which is a size that the terms allow.
type Break struct {
	From int
	Cost float64
}

// Tier is the sizes of order, in steps, that have one price.
type Tier struct {
	From, To int
	Cost     float64
}

// Tiers returns the orders that the terms allow in period t, by price. It leaves the Ceiling to the caller.
func (s *System) Tiers(t int) []Tier {
	tiers, open := make([]Tier, 0, len(s.Breaks)+1), Tier{s.Minimum, s.Most[t], s.Purchase[t]}
	for _, b := range s.Breaks {
		if b.From > open.To {
			break
		}
		if b.From > open.From {
			tiers = append(tiers, Tier{open.From, b.From - s.Pack, open.Cost})
		}
		open.From, open.Cost = b.From, b.Cost
	}
	if open.From > open.To {
		return nil
	}
	return append(tiers, open)
}

// Within lowers a rule's levels until no order of theirs, once rounded, passes the Ceiling.
func (s *System) Within(t, low, high int) (int, int) {
	high = min(high, s.Ceiling[t]-s.Pack+1)
	return min(low, high-1, s.Ceiling[t]-s.Minimum), high
}

// RuleWithin is Rule, within the limits of period t.
func (s *System) RuleWithin(t, low, high int) Rule {
	low, high = s.Within(t, low, high)
	rule := s.Rule(t, low, high)
	if most := s.Most[t]; most < NoLimit && (s.Carried > 0 || most < s.OrderSteps(high-min(0, int(math.Floor(s.Start))))) {
		rule.Cap = plan.Some(tidy(float64(most) * s.Step))
	}
	return rule
}

// stepsWithin returns the whole steps in a quantity, or NoLimit.
func stepsWithin(steps float64) int {
	return int(max(min(-roundUp(-min(steps, NoLimit)), NoLimit), -NoLimit))
}

// setTerms puts the limits and the price breaks on the grid.
func (s *System) setTerms() {
	it, n := s.Item, len(s.Demand.Periods)
	if s.First = it.FixedOrder; s.First.Value > 0 {
		s.Choices[0] = plan.Forced
	}
	for _, b := range it.PriceBreaks {
		if from := roundUp(b.From / s.Step); from < NoLimit/2 {
			s.Breaks = append(s.Breaks, Break{s.OrderSteps(int(from)), b.UnitCost * s.Step})
		}
	}
	s.Limited = len(s.Breaks) > 0 || it.MaximumOrder.Set || it.StockLimit.Set || it.ShelfLife > 0
	var expected demand.Expected
	if it.ShelfLife > 0 {
		expected = demand.NewExpected(it)
	}
	units, steps := make([]float64, 2*n), make([]int, 2*n)
	s.largest, s.highest, s.Most, s.Ceiling = units[:n], units[n:], steps[:n], steps[n:]
	for t := range n {
		s.largest[t], s.highest[t] = it.MaximumOrder.Or(math.Inf(1)), it.StockLimit.Or(math.Inf(1))
		if s.Most[t], s.Ceiling[t] = NoLimit, NoLimit; !s.Limited {
			continue
		}
		if it.ShelfLife > 0 {
			position, order := expected.Fresh(t, s.OrderUnit())
			s.highest[t] = min(s.highest[t], position+s.Offset[t]*s.Step)
			if s.Carried < 1 && it.UsualLead() > 0 { // what is lost before the order arrives takes none of it
				s.largest[t] = min(s.largest[t], order)
			}
		}
		if most := stepsWithin(s.largest[t] / s.Step); most < NoLimit {
			s.Most[t] = most / s.Pack * s.Pack
		}
		s.Ceiling[t] = stepsWithin(s.highest[t]/s.Step - s.Offset[t])
	}
}

// Room returns the largest real order, in units, that the limits allow in period t at a position in units. It is 0 if they allow none.
func (s *System) Room(t int, position float64) float64 {
	room, unit := min(s.largest[t], s.highest[t]-position), s.OrderUnit()
	if math.IsInf(room, 1) {
		return room
	}
	if room = tidy(-unit * roundUp(-room/unit)); room < s.OrderUnits(0) {
		return 0
	}
	return room
}

// MostNow returns the largest real order that the limits allow in period 1, in units.
func (s *System) MostNow() float64 { return s.Room(0, s.Units(0, s.Start)) }

// SupplierCap returns the Maximum order as the cap of a rule.
func (s *System) SupplierCap() plan.Maybe {
	most := stepsWithin(s.Item.MaximumOrder.Or(math.Inf(1)) / s.Step)
	if most == NoLimit {
		return plan.Maybe{}
	}
	return plan.Some(tidy(float64(max(s.Minimum, most/s.Pack*s.Pack)) * s.Step))
}

// Cost returns the purchase cost of an order of so many steps in period t.
func (s *System) Cost(t int, steps float64) float64 {
	if len(s.Breaks) == 0 {
		return s.Purchase[t] * steps
	}
	return demand.UnitCost(s.Item, t, steps*s.Step) * s.Step * steps
}

// Rebate returns what price breaks take off the cost of an order at the Unit cost.
func (s *System) Rebate(t int, steps float64) float64 { return s.Purchase[t]*steps - s.Cost(t, steps) }

// Bulk returns the size, in steps, from which every order is allowed and has the same price.
func (s *System) Bulk() int {
	if len(s.Breaks) == 0 {
		return s.Minimum
	}
	return s.Breaks[len(s.Breaks)-1].From
}

// BulkCost returns the cost of a step in an order of at least Bulk steps.
func (s *System) BulkCost(t int) float64 {
	if len(s.Breaks) == 0 {
		return s.Purchase[t]
	}
	return s.Breaks[len(s.Breaks)-1].Cost
}
