package joint

import (
	"slices"

	"stockdrop/solver/internal/problem"
	"stockdrop/solver/plan"
)

// calendar says in which periods a supplier is ordered from. Once it is chosen, period 1 is always open: whether to
// order now is decided afterwards, with the costs of all its items. The zero value is no calendar.
type calendar struct {
	open     []bool
	interval int // of a regular calendar, at which it goes on; otherwise 0
}

// closures marks the periods in which no item can be ordered.
type closures []bool

func closuresOf(list []*candidate) (closed closures) {
	for _, x := range list {
		closed = append(closed, make(closures, max(0, len(x.item.Reviews)-len(closed)))...)
	}
	for t := range closed {
		closed[t] = !slices.ContainsFunc(list, func(x *candidate) bool {
			if t >= len(x.item.Reviews) {
				return x.item.Continues()
			}
			return x.item.Reviews[t] != plan.Forbidden
		})
	}
	for len(closed) > 0 && !closed[len(closed)-1] {
		closed = closed[:len(closed)-1]
	}
	return closed
}

func (c closures) has(t int) bool { return t < len(c) && c[t] }

// chance returns the last open period after one index and up to another. If there is none, it returns the first that follows.
func (c closures) chance(after, upTo int) int {
	for t := upTo; t > after; t-- {
		if !c.has(t) {
			return t
		}
	}
	for c.has(upTo) {
		upTo++
	}
	return upTo
}

// regular returns a calendar of at least so many periods that begins at an index. An order that would fall in a closure
// comes before it, and the beat goes on from there, so no wait is longer than the interval or the closure.
func (c closures) regular(periods, first, interval int) calendar {
	var open []bool
	for t := c.chance(-1, first); len(open) <= max(periods, len(c)); t = c.chance(t, t+interval) {
		open = append(append(open, make([]bool, t-len(open))...), true)
	}
	return calendar{open: open, interval: interval}
}

// periods returns the calendar as a problem takes it.
func (c calendar) periods() problem.Calendar {
	return problem.Calendar{Listed: c.open, Every: c.interval}
}

// next returns the first open period from an index on.
func (c calendar) next(t int) int {
	for !c.periods().Has(t) {
		t++
	}
	return t
}

// longestWait returns the most periods that one order must last, among the first so many.
func (c calendar) longestWait(periods int) (longest int) {
	wait := 0
	for _, open := range c.open[:min(periods, len(c.open))] {
		if open {
			wait = 0
		}
		wait++
		longest = max(longest, wait)
	}
	return longest
}

// flipped returns the calendar with some periods opened or closed.
func (c calendar) flipped(periods ...int) calendar {
	other := calendar{open: slices.Clone(c.open)}
	for _, t := range periods {
		other.open[t] = !other.open[t]
	}
	return other
}

// stretched returns the calendar with every period from t on moved one later, or with by = -1 one earlier.
func (c calendar) stretched(t, by int) calendar {
	if by > 0 {
		return calendar{open: slices.Insert(slices.Clone(c.open), t, false)[:len(c.open)]}
	}
	return calendar{open: append(slices.Delete(slices.Clone(c.open), t-1, t), false)}
}

// neighbours returns the calendars that differ a little from this one at index t.
func (c calendar) neighbours(t int) []calendar {
	near := []calendar{c.flipped(t)}
	if !c.open[t] {
		return near
	}
	if t > 1 && !c.open[t-1] {
		near = append(near, c.flipped(t, t-1), c.stretched(t, -1))
	}
	if t+1 < len(c.open) && !c.open[t+1] {
		near = append(near, c.flipped(t, t+1))
	}
	return append(near, c.stretched(t, 1))
}

// owed returns the part of one order's cost that belongs to the first periods, beyond that of the orders in them.
// It is high when the next order comes right after them, and on average 0, so that no calendar gains by where a plan is cut off.
func (c calendar) owed(periods int) float64 {
	if c.interval == 0 {
		return 0
	}
	return (float64(c.interval-1)/2 - float64(c.next(periods)-periods)) / float64(c.interval)
}
