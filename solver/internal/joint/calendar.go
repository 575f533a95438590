package joint

import (
	"slices"

	"stockdrop/solver/internal/problem"
)

// calendar says in which periods a supplier is ordered from. Once it is chosen, period 1 is always open: whether to
// order now is decided afterwards, with the costs of all its items.
type calendar struct {
	open            []bool
	first, interval int // of a regular calendar, whose periods are first, first+interval... Otherwise both are 0
}

// regular returns a calendar of at least so many periods, long enough to show its beat.
func regular(periods, first, interval int) calendar {
	c := calendar{open: make([]bool, max(periods, first+2*interval+1)), first: first, interval: interval}
	c.open[0] = true
	for t := first; t < len(c.open); t += interval {
		c.open[t] = true
	}
	return c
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

// periods returns the calendar as a problem takes it.
func (c calendar) periods() problem.Calendar {
	return problem.Calendar{Listed: c.open, Every: c.interval}
}

// owed returns the part of one order's cost that belongs to the first periods, beyond that of the orders in them.
// It is high when the next order comes right after them, and on average 0, so that no calendar gains by where a plan is cut off.
func (c calendar) owed(periods int) float64 {
	if c.interval == 0 {
		return 0
	}
	wait := c.first - periods
	if wait < 0 {
		wait = (wait%c.interval + c.interval) % c.interval
	}
	return (float64(c.interval-1)/2 - float64(wait)) / float64(c.interval)
}
