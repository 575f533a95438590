package cadence

import "math"

// LongestInterval is the most periods between two orders of a calendar.
const LongestInterval = 366

// Flow is an item whose demand is taken to be steady and certain.
type Flow struct {
	Items     float64 // that it stands for
	OrderCost float64 // its own
	Holding   float64 // what it costs to hold a period's demand for a period
}

// skips reports whether the item's own order cost makes it order more seldom than at an interval.
func (f Flow) skips(interval float64) bool { return 2*f.OrderCost > interval*interval*f.Holding }

// Economic returns the best interval for some items that share an order cost. Those that would skip orders take no part.
func Economic(flows []Flow, orderCost float64) int {
	interval := 0.0
	for range 3 {
		fixed, holding := orderCost, 0.0
		for _, f := range flows {
			if interval == 0 || !f.skips(interval) {
				fixed, holding = fixed+f.Items*f.OrderCost, holding+f.Items*f.Holding
			}
		}
		if holding == 0 {
			break
		}
		interval = math.Sqrt(2 * fixed / holding)
	}
	return int(min(LongestInterval, max(1, math.Round(interval))))
}

// SteadyCost returns what a period costs at the best interval from shortest to longest. If those conflict, longest holds.
func SteadyCost(flows []Flow, orderCost, shortest, longest float64) float64 {
	interval := min(longest, max(shortest, float64(Economic(flows, orderCost))))
	cost := orderCost / interval
	for _, f := range flows {
		if f.skips(interval) {
			cost += f.Items * math.Sqrt(2*f.OrderCost*f.Holding)
		} else {
			cost += f.Items * (f.OrderCost/interval + f.Holding*interval/2)
		}
	}
	return cost
}

// Reaching returns the interval for orders that should hold so many periods' demand. One that falls short is topped up or waits,
// whichever costs less. A fill rate target implies too low a cost to decide that, so with one they fall short by a tenth at most.
func Reaching(periods float64, target bool) int {
	if target {
		return int(max(math.Round(periods), math.Ceil(0.9*periods)))
	}
	return int(math.Round(periods))
}

// Descend returns the cheapest trial near a start, among those numbered first to last. Its strides halve.
func Descend[T interface{ Cost() float64 }](start, first, last int, try func(int) T) T {
	start = min(max(start, first), last)
	at, best, seen := start, try(start), map[int]bool{start: true}
	for stride := max(1, start/4); stride > 0; {
		moved := false
		for _, next := range [2]int{at - stride, at + stride} {
			if moved || next < first || next > last || seen[next] {
				continue
			}
			seen[next] = true
			if t := try(next); t.Cost() < best.Cost() {
				at, best, moved = next, t, true
			}
		}
		if !moved {
			stride /= 2
		}
	}
	return best
}
