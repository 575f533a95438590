package problem

import (
	"cmp"
	"math"
	"slices"

	"stockdrop/solver/plan"
)

// Hair is the share of a period that is taken for rounding error.
const Hair = 1e-6

// Dated is all that the calendar adds to a Problem. In its zero value periods are equally long, demand runs evenly
// through each, and nothing else happens between their starts. Slices by period may end early: later periods are plain.
type Dated struct {
	Midway  []Event // deliveries that are due within a period
	Certain []Event // demand on top of the Forecast or the Scenarios
	Unsold  []Event // the part of Certain that is no sale: stock that is expected to go out of date
	Batches []Event // the parts of OnHand that leave, at that time, unless they have been sold

	Leads    []float64 // the mean lead time of each period's order
	Lengths  []float64 // of each period, as a multiple of the usual one. Costs are given for the usual one
	Profiles []Profile // of each period's Forecast
}

// Event is a quantity at a time. Lists of them are in order of time.
type Event struct{ At, Quantity float64 }

// Sum returns the quantity of the events from one time up to, but not at, another.
func Sum(events []Event, from, to float64) (sum float64) {
	for _, e := range events {
		if e.At >= from-Hair && e.At < to-Hair {
			sum += e.Quantity
		}
	}
	return sum
}

// Profile says how the demand of a period builds up. It runs evenly from knot to knot, and throughout if there is none.
type Profile []Knot

// Knot holds the shares of a period's length, mean and variance that have passed at one time within it.
type Knot struct{ At, Mean, Variance float64 }

// until returns the knot at a share of the period.
func (p Profile) until(at float64) Knot {
	before, after := Knot{}, Knot{1, 1, 1}
	for _, k := range p {
		if k.At >= at {
			after = k
			break
		}
		before = k
	}
	along := (at - before.At) / (after.At - before.At)
	return Knot{at, before.Mean + along*(after.Mean-before.Mean), before.Variance + along*(after.Variance-before.Variance)}
}

// Shares returns the parts of the mean and of the variance that fall between two shares of the period at index t.
func (d *Dated) Shares(t int, from, to float64) (mean, variance float64) {
	if t >= len(d.Profiles) || d.Profiles[t] == nil {
		return to - from, to - from
	}
	start, end := d.Profiles[t].until(from), d.Profiles[t].until(to)
	return end.Mean - start.Mean, end.Variance - start.Variance
}

// CertainIn returns the certain demand of the period at index t.
func (d *Dated) CertainIn(t int) float64 { return Sum(d.Certain, float64(t), float64(t+1)) }

// Even reports whether demand runs evenly through each period from one index up to another.
func (d *Dated) Even(from, to int) bool {
	profiles := d.Profiles[min(from, len(d.Profiles)):min(to, len(d.Profiles))]
	return Sum(d.Certain, float64(from), float64(to)) == 0 && !slices.ContainsFunc(profiles, func(p Profile) bool { return p != nil })
}

// Length returns that of the period at index t, as a multiple of the usual one.
func (d *Dated) Length(t int) float64 {
	if t < len(d.Lengths) {
		return d.Lengths[t]
	}
	return 1
}

// Plain returns the index of the period from which the calendar adds nothing, given the lag of ByLength.
func (d *Dated) Plain(lag int) int {
	plain := max(len(d.Leads), len(d.Profiles))
	if d.Lengths != nil {
		plain = max(plain, len(d.Lengths)+lag)
	}
	for _, e := range slices.Concat(d.Midway, d.Certain) {
		plain = max(plain, int(e.At)+1)
	}
	return plain
}

// UsualLead returns the mean lead time, where periods have their usual length.
func (p *Problem) UsualLead() float64 { return float64(p.LeadTime) + p.LeadFraction }

// Lead returns the mean lead time of an order in the period at index t.
func (p *Problem) Lead(t int) float64 {
	if t < len(p.Leads) {
		return p.Leads[t]
	}
	return p.UsualLead()
}

// Arrival returns the time at which an order in the period at index t arrives, on average.
func (p *Problem) Arrival(t int) float64 { return float64(t) + p.Lead(t) }

// Deliveries returns all that is on order.
func (p *Problem) Deliveries() []Event {
	all := slices.Clone(p.Midway)
	for t, quantity := range p.Arriving {
		if quantity > 0 {
			all = append(all, Event{float64(t), quantity})
		}
	}
	return InOrder(all)
}

// InOrder sorts events by time, and joins those of one time. It reuses their memory.
func InOrder(events []Event) []Event {
	slices.SortStableFunc(events, func(a, b Event) int { return cmp.Compare(a.At, b.At) })
	joined := events[:0]
	for _, e := range events {
		if last := len(joined) - 1; last >= 0 && e.At-joined[last].At < Hair {
			joined[last].Quantity += e.Quantity
		} else {
			joined = append(joined, e)
		}
	}
	return joined
}

// Snap returns the whole number that a time is within a Hair of, or else the time.
func Snap(time float64) float64 {
	if whole := math.Round(time); math.Abs(time-whole) < Hair {
		return whole
	}
	return time
}

// ByLength returns the holding and shortage costs of each period, given how long it lasts. With a lag, an entry takes the
// length of the period so many before it. A lost sale costs the same however long its period is.
func (p *Problem) ByLength(lag int) (holding, shortage plan.Series) {
	if p.Lengths == nil {
		return p.HoldingCost, p.ShortageCost
	}
	holding, shortage = slices.Clone(p.HoldingCost), slices.Clone(p.ShortageCost)
	for t := range holding {
		length := p.Length(t)
		if t >= lag {
			length = p.Length(t - lag)
		}
		holding[t] *= length
		if p.Unmet != plan.Lost && p.BackorderShare.Value == 1 {
			shortage[t] *= length
		}
	}
	return holding, shortage
}

// Continues reports whether the item goes on being sold after its Periods.
func (p *Problem) Continues() bool { return p.AfterLast == plan.Continues }
