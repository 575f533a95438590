// Package stock describes one item's stock on a grid of levels, for the min/max models: its demand, its
// costs and the policies that may run it. The optimiser and the costing both start from here and share no more.
//
// A level counts steps. It is a position: stock on hand, less backlog, plus all that arrives no later than an
// order placed now. An amount due after that joins the level when the lead time reaches it.
package stock

import (
	"math"
	"slices"

	"stockdrop/solver/internal/finding"
	"stockdrop/solver/internal/problem"
	"stockdrop/solver/plan"
)

// System is a prepared item in steps. Slices have one entry a period, and all but Choices go on through any look-ahead.
type System struct {
	Item    *problem.Problem
	Periods int     // the periods shown and, if the item continues, those until their last order has arrived
	Shown   int     // the item's own Periods
	Lead    int     // the whole periods of the mean lead time
	Reach   int     // the periods that the longest lead time touches
	Step    float64 // units a level
	Demand  *Demand
	Doubt   *Doubt

	Holding, Shortage, Purchase, Price []float64 // h, b, c and r, per step
	Order, Review                      []float64 // K, with any charge, and W
	Salvage, Closing                   float64   // per step left or owed at the end
	Discount                           float64   // γ
	Carried                            float64   // β, the share of a shortfall that waits
	Forfeited                          float64   // the share of a shortfall whose price is not earned

	Choices       []plan.Choice // Forbidden where an order would arrive too late
	Minimum, Pack int           // orders are Minimum, Minimum+Pack, ... steps; Minimum is a multiple of Pack
	Most          []int         // the largest order, in whole packs, or NoLimit
	Ceiling       []int         // the highest level that an order may reach, or NoLimit
	Breaks        []Break       // by rising size
	Limited       bool          // there is a limit or a price break
	First         plan.Maybe    // the order of period 1 in units, if it is settled

	OnHand   float64
	Owed     float64         // promised already, where later shortfalls are lost. The first order serves it, and it is no part of OnHand
	Due      []problem.Event // the deliveries, less what was promised of them
	Arriving []float64       // the same, by the first period at whose start they are in
	Start    float64         // the level at the start of period 1
	Offset   []float64       // what a planner's own count of the position adds to the level

	Continues bool
	Interval  int   // between the reviews of the look-ahead; 0 leaves it to be chosen
	Tail      *Tail // worked out by the optimiser, for a system that continues

	inflow           []float64
	largest, highest []float64 // Most and Ceiling in units, as a planner counts them
}

// New returns the system of a prepared item. The demand and doubt may be shared between items that differ only in costs.
func New(it *problem.Problem, demand *Demand, doubt *Doubt) (*System, error) {
	step := demand.Step
	holding, shortage := it.ByLength(it.LeadTime)
	s := &System{
		Item: it, Periods: it.Periods, Shown: it.Periods, Lead: it.LeadTime, Reach: demand.Reach, Continues: it.AfterLast == plan.Continues,
		Step: step, Demand: demand, Doubt: doubt,
		Holding: times(holding, step), Shortage: times(shortage, step),
		Purchase: times(it.UnitCost, step), Price: times(it.UnitPrice, step),
		Order: tolls(it), Review: it.ReviewCost,
		Salvage: it.SalvageValue.Value * step, Closing: it.ClosingBackorderCost.Value * step,
		Discount: it.DiscountFactor.Value, Carried: it.BackorderShare.Value,
		OnHand: it.OnHand / step,
	}
	if s.Continues {
		s.Periods += s.Lead
	}
	s.Choices = slices.Clone(it.Reviews[:s.Periods])
	if it.Unmet == plan.Lost {
		s.Carried = 0
	}
	s.Forfeited = 1 - s.Carried
	if it.Unmet == plan.BackorderUnpaid {
		s.Forfeited = 1
	}
	for t := s.Periods - s.Lead; t < s.Periods; t++ {
		s.Choices[t] = plan.Forbidden
	}
	s.Pack = max(1, int(math.Round(it.PackSize/step)))
	s.Minimum = s.Pack * max(1, int(roundUp(it.MinimumOrder/(step*float64(s.Pack)))))
	s.setDeliveries()
	s.setTerms()
	return s, s.checkSalvage()
}

// setDeliveries counts each delivery in the level of the first period whose order arrives no sooner than it does.
func (s *System) setDeliveries() {
	n, t := len(s.Demand.Periods), 0
	s.Due, s.inflow = s.Demand.deliveries, make([]float64, n+1)
	for _, d := range s.Due {
		for t < n && s.Item.Arrival(t) < d.At-problem.Hair {
			t++
		}
		s.inflow[t] += d.Quantity
	}
	s.Start, s.Offset, s.Arriving = s.OnHand+s.inflow[0], make([]float64, n), make([]float64, n+1)
	for t, later := n-1, 0.0; t >= 0; t-- {
		later += s.inflow[t+1]
		s.Offset[t] = later
	}
	if s.Carried == 0 && !s.Exact() && s.OnHand < 0 {
		s.keepPromises()
	}
	for _, d := range s.Due {
		s.Arriving[int(math.Ceil(d.At))] += d.Quantity
	}
}

// keepPromises takes a backlog off what arrives before the first order does, and leaves the rest Owed.
func (s *System) keepPromises() {
	s.OnHand, s.Owed, s.Due = 0, -s.OnHand, slices.Clone(s.Due)
	for i, d := range s.Due {
		if d.At < s.Item.Arrival(0)+problem.Hair {
			taken := min(d.Quantity, s.Owed)
			s.Due[i].Quantity, s.Owed = d.Quantity-taken, s.Owed-taken
		}
	}
}

func tolls(it *problem.Problem) []float64 {
	if it.Prices.Order == nil {
		return it.OrderCost
	}
	all := make([]float64, len(it.OrderCost))
	for t := range all {
		all[t] = it.OrderToll(t)
	}
	return all
}

func times(values []float64, factor float64) []float64 {
	scaled := make([]float64, len(values))
	for t, v := range values {
		scaled[t] = v * factor
	}
	return scaled
}

// Inflow returns what joins the level at the start of the period at index t, which is not the first.
func (s *System) Inflow(t int) float64 {
	if t >= len(s.inflow) {
		return 0
	}
	return s.inflow[t]
}

// Exact reports whether the level tells all that matters. It does not when demand is lost while goods are on their way.
func (s *System) Exact() bool { return s.Carried == 1 || s.Reach == 0 && len(s.Item.Midway) == 0 }

// Split reports whether goods may arrive within a period.
func (s *System) Split() bool { return s.Reach > s.Lead || len(s.Item.Midway) > 0 }

// Unsold returns the revenue that is not earned after all, on the demand that stands for stock going out of date.
func (s *System) Unsold() (revenue float64) {
	for _, e := range s.Item.Unsold {
		if t := int(e.At); t < s.Shown {
			revenue += math.Pow(s.Discount, float64(t)) * s.Price[t] * e.Quantity / s.Step
		}
	}
	return revenue
}

// checkSalvage refuses a system in which buying stock only to salvage it earns without limit.
func (s *System) checkSalvage() error {
	if s.Continues {
		return nil
	}
	worth := s.Salvage // of a step that is never sold, as seen from the start of period t
	for t := s.Periods - 1; t >= 0; t-- {
		worth = s.Discount*worth - s.Holding[t]
		order := t - s.Lead
		if order < 0 || s.Choices[order] == plan.Forbidden || min(s.Most[order], s.Ceiling[order]) < NoLimit || order == 0 && s.First.Set {
			continue
		}
		if worth*math.Pow(s.Discount, float64(s.Lead)) > s.BulkCost(order)*(1+1e-9) {
			return finding.Fail(plan.FieldSalvageValue, 0,
				plan.Say("salvage-unbounded", "Leftover stock is valued at %s a unit, more than it costs to buy in period %d and hold to the end, so the best order has no limit.",
					finding.Number(s.Item.SalvageValue.Value), plan.PeriodNumber(order+1)),
				"Give a lower Salvage value. When it is blank, the last Unit cost is used.")
		}
	}
	return nil
}
