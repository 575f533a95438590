package timeline

import (
	"math"
	"slices"

	"stockdrop/solver/internal/problem"
	"stockdrop/solver/plan"
)

func (tl *Timeline) givenLead() float64 { return float64(tl.item.LeadTime) + tl.item.LeadFraction }

// UsualLead returns the lead time in periods of the plan's usual length.
func (tl *Timeline) UsualLead() float64 {
	lead, months := tl.duration(tl.givenLead())
	if months > 0 && tl.months > 0 {
		return float64(months) / float64(tl.months)
	}
	return problem.Snap(min(lead/tl.step, mostPeriods))
}

// arrival returns the clock at which an order in the period at index t arrives.
func (tl *Timeline) arrival(t int) float64 {
	switch lead, months := tl.duration(tl.givenLead()); {
	case months > 0 && tl.months > 0: // counted from today, so that a short month moves no later day
		return tl.at(addMonths(tl.today, t*tl.months+months))
	case months > 0:
		return tl.at(addMonths(tl.day(tl.chance(t)), months))
	default:
		return tl.chance(t) + lead
	}
}

// Leads returns the lead times of the first n orders on the plan's scale, or nil if each is the usual one.
func (tl *Timeline) Leads(n int) []float64 {
	leads, usual := make([]float64, n), tl.UsualLead()
	for t := range leads {
		leads[t] = problem.Snap(tl.place(tl.arrival(t)) - float64(t))
	}
	return unlessAll(leads, usual)
}

// Lengths returns those of the first n periods as multiples of the usual one, or nil if Order days leave them alike.
// A month counts as a month, however many days it has.
func (tl *Timeline) Lengths(n int) []float64 {
	if len(tl.item.OrderDays) == 0 {
		return nil
	}
	lengths := make([]float64, n)
	for t := range lengths {
		lengths[t] = (tl.chance(t+1) - tl.chance(t)) / tl.step
	}
	return unlessAll(lengths, 1)
}

// unlessAll returns values up to the last that is not the usual one.
func unlessAll(values []float64, usual float64) []float64 {
	last := -1
	for t, v := range values {
		if math.Abs(v-usual) < hair {
			values[t] = usual
		} else {
			last = t
		}
	}
	if last < 0 {
		return nil
	}
	return values[:last+1]
}

// source returns the index of the demand's period in which the plan's period at index t starts.
func (tl *Timeline) source(t int) int { return int(tl.own(tl.chance(t)) + hair) }

// AtChances returns, for n periods, what holds when each starts, of a cost that is given by period of the demand.
func (tl *Timeline) AtChances(given plan.Series, n int) plan.Series {
	if isFlat(given) {
		return slices.Repeat(plan.Series{given.At(0)}, n)
	}
	costs := make(plan.Series, n)
	for t := range costs {
		costs[t] = given.At(tl.source(t))
	}
	return costs
}

// Averaged returns, for n periods, the average over each of a cost that is given by period of the demand.
func (tl *Timeline) Averaged(given plan.Series, n int) plan.Series {
	costs := tl.AtChances(given, n)
	for t := 0; t < n && !isFlat(given); t++ {
		from, to, beyondFirst := tl.Own(float64(t)), tl.Own(float64(t+1)), 0.0
		for k := math.Floor(from); k < to; k++ {
			beyondFirst += (given.At(int(k)) - costs[t]) * (min(to, k+1) - max(from, k))
		}
		costs[t] += beyondFirst / (to - from)
	}
	return costs
}

func isFlat[T comparable](values []T) bool {
	return !slices.ContainsFunc(values, func(v T) bool { return v != values[0] })
}

// Reviews returns the choices of n periods. One is forbidden if it starts in a period of the demand that is, or on a day
// on which no order is taken. A forced period of the demand forces its first chance, or the one before if it has none.
func (tl *Timeline) Reviews(n int) []plan.Choice {
	it, choices := tl.item, make([]plan.Choice, n)
	for t := 0; t < n && len(it.Reviews) > 0; t++ {
		if k := tl.source(t); k < len(it.Reviews) && it.Reviews[k] == plan.Forbidden {
			choices[t] = plan.Forbidden
		}
	}
	for k, choice := range it.Reviews {
		if choice != plan.Forced {
			continue
		}
		t := int(tl.Place(float64(k)))
		if tl.Length < 1+hair && tl.source(t) < k {
			t++
		}
		if t < n {
			choices[t] = plan.Forced
		}
	}
	if !tl.takesOrdersNow() {
		choices[0] = plan.Forbidden
	}
	for t := 0; t < n && tl.day(tl.chance(t)) <= it.ClosedUntil && it.ClosedUntil != 0; t++ {
		if tl.day(tl.chance(t)) >= it.ClosedFrom {
			choices[t] = plan.Forbidden
		}
	}
	return choices
}

// Deliveries returns what is on order, on the plan's scale, and how much of it is overdue. That is due at once.
func (tl *Timeline) Deliveries() (events []problem.Event, overdue float64) {
	it := tl.item
	add := func(at, quantity float64) {
		if quantity > 0 {
			events = append(events, problem.Event{At: at, Quantity: quantity})
		}
	}
	add(max(0, math.Floor(tl.UsualLead())-1), it.OnOrder)
	for k, quantity := range it.Arriving {
		add(tl.Place(float64(k)), quantity)
	}
	for _, d := range it.Deliveries {
		add(tl.Place(d.Due), d.Quantity)
		if tl.IsPast(d.Due) {
			overdue += d.Quantity
		}
	}
	return problem.InOrder(events), overdue
}
