// Package cadence describes when a supplier is ordered from: a calendar of periods, the interval that steady demand
// would want, and how many orders a set of plans comes to. Package joint searches among such calendars.
package cadence

import (
	"slices"

	"stockdrop/solver/internal/problem"
	"stockdrop/solver/plan"
)

// Calendar says in which periods a supplier is ordered from. Once it is chosen, period 1 is always open: whether to
// order now is decided afterwards, with the costs of all its items. The zero value is no calendar.
type Calendar struct {
	Open     []bool
	Interval int // of a regular calendar, at which it goes on; otherwise 0
}

// Closures marks the periods in which no item can be ordered.
type Closures []bool

// ClosuresOf returns those of some items.
func ClosuresOf(list []*problem.Problem) (closed Closures) {
	for _, it := range list {
		closed = append(closed, make(Closures, max(0, len(it.Reviews)-len(closed)))...)
	}
	for t := range closed {
		closed[t] = !slices.ContainsFunc(list, func(it *problem.Problem) bool {
			if t >= len(it.Reviews) {
				return it.Continues()
			}
			return it.Reviews[t] != plan.Forbidden
		})
	}
	for len(closed) > 0 && !closed[len(closed)-1] {
		closed = closed[:len(closed)-1]
	}
	return closed
}

// Has reports whether a period is closed.
func (c Closures) Has(t int) bool { return t < len(c) && c[t] }

// chance returns the last open period after one index and up to another. If there is none, it returns the first that follows.
func (c Closures) chance(after, upTo int) int {
	for t := upTo; t > after; t-- {
		if !c.Has(t) {
			return t
		}
	}
	for c.Has(upTo) {
		upTo++
	}
	return upTo
}

// Regular returns a calendar of at least so many periods that begins at an index. An order that would fall in a closure
// comes before it, and the beat goes on from there, so no wait is longer than the interval or the closure.
func (c Closures) Regular(periods, first, interval int) Calendar {
	var open []bool
	for t := c.chance(-1, first); len(open) <= max(periods, len(c)); t = c.chance(t, t+interval) {
		open = append(append(open, make([]bool, t-len(open))...), true)
	}
	return Calendar{Open: open, Interval: interval}
}

// Periods returns the calendar as a problem takes it.
func (c Calendar) Periods() problem.Calendar {
	return problem.Calendar{Listed: c.Open, Every: c.Interval}
}

// Next returns the first open period from an index on.
func (c Calendar) Next(t int) int {
	for !c.Periods().Has(t) {
		t++
	}
	return t
}

// LongestWait returns the most periods that one order must last, among the first so many.
func (c Calendar) LongestWait(periods int) (longest int) {
	wait := 0
	for _, open := range c.Open[:min(periods, len(c.Open))] {
		if open {
			wait = 0
		}
		wait++
		longest = max(longest, wait)
	}
	return longest
}

// Flipped returns the calendar with some periods opened or closed.
func (c Calendar) Flipped(periods ...int) Calendar {
	other := Calendar{Open: slices.Clone(c.Open)}
	for _, t := range periods {
		other.Open[t] = !other.Open[t]
	}
	return other
}

// stretched returns the calendar with every period from t on moved one later, or with by = -1 one earlier.
func (c Calendar) stretched(t, by int) Calendar {
	if by > 0 {
		return Calendar{Open: slices.Insert(slices.Clone(c.Open), t, false)[:len(c.Open)]}
	}
	return Calendar{Open: append(slices.Delete(slices.Clone(c.Open), t-1, t), false)}
}

// Neighbours returns the calendars that differ a little from this one at index t.
func (c Calendar) Neighbours(t int) []Calendar {
	near := []Calendar{c.Flipped(t)}
	if !c.Open[t] {
		return near
	}
	if t > 1 && !c.Open[t-1] {
		near = append(near, c.Flipped(t, t-1), c.stretched(t, -1))
	}
	if t+1 < len(c.Open) && !c.Open[t+1] {
		near = append(near, c.Flipped(t, t+1))
	}
	return append(near, c.stretched(t, 1))
}

// Owed returns the part of one order's cost that belongs to the first periods, beyond that of the orders in them.
// It is high when the next order comes right after them, and on average 0, so that no calendar gains by where a plan is cut off.
func (c Calendar) Owed(periods int) float64 {
	if c.Interval == 0 {
		return 0
	}
	return (float64(c.Interval-1)/2 - float64(c.Next(periods)-periods)) / float64(c.Interval)
}
