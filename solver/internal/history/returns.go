package history

import (
	"math"
	"slices"
)

// returnWindow is the number of months within which a return is matched with the sales that it cancels.
const returnWindow = 6

// netReturns takes each negative period off the demand before it: a sale that came back needed no replacing.
// One that is more than was sold lately is no return but, say, a write-off, and a usual period takes its place.
func (s *series) netReturns() {
	usual := -1.0
	for t, y := range s.demand {
		if y >= 0 {
			continue
		}
		if usual < 0 {
			usual = s.usual()
		}
		if s.cancel(t, usual) {
			s.returns++
		} else {
			s.demand[t], s.writeOffs = usual, append(s.writeOffs, replaced{s.past(t), y, usual})
		}
	}
}

// cancel nets the negative period at index t against earlier ones, and reports whether they hold enough.
//
// It takes the latest period that is large enough to hold the order. What is left is the ordinary demand of both
// periods, so up to half of it stays in t. Without such a period, the return comes off the latest demand.
func (s *series) cancel(t int, usual float64) bool {
	recent, returned := s.demand[max(0, t-int(math.Ceil(returnWindow*s.month()))):t], -s.demand[t]
	sold := 0.0
	for then, y := range slices.Backward(recent) {
		if net := y - returned; net >= 0 {
			s.demand[t] = min(net/2, usual)
			recent[then] = net - s.demand[t]
			return true
		}
		sold += y
	}
	if sold < returned*(1-dust) {
		return false
	}
	s.demand[t] = 0
	for then, y := range slices.Backward(recent) {
		recent[then], returned = tidy(max(0, y-returned)), max(0, returned-y)
	}
	return true
}

// usual is the median of the known periods that are not negative.
func (s *series) usual() float64 {
	var values []float64
	for t, y := range s.demand {
		if s.exposure[t] > 0 && y >= 0 {
			values = append(values, y)
		}
	}
	return median(values)
}
