package stock

import "stockdrop/solver/plan"

// Calendar is a review in every so many periods.
type Calendar struct{ Every, First int }

// Has reports whether the period at index t has a review.
func (c Calendar) Has(t int) bool { return t%c.Every == c.First%c.Every }

// Tail is what follows the periods shown, for an item that goes on being sold: the closing value of each level,
// and the figures of the long run. Only differences between the values have a meaning.
type Tail struct {
	Of       *System
	Calendar Calendar

	// Values start at the level Low. Below it they fall by Slope a level and repeat with the pack.
	// Above them the slope grows by Bend a level, up to the level Straight.
	Low, Straight int
	Values        []float64
	Slope, Bend   float64

	// Unshown is the cost of the look-ahead that Values leave out. With it, calendars that differ only in First can be compared.
	Unshown float64

	// Of the best orders, once demand has settled at its average.
	Cost        float64 // a period, apart from revenue and purchases at the Unit cost
	FillRate    float64
	OrderChance float64 // at a review
}

// At returns the cost of all later periods, from a level at the start of the first of them.
func (t *Tail) At(level int) float64 {
	i, last := level-t.Low, len(t.Values)-1
	switch pack := t.Of.Pack; {
	case i < 0:
		back := (pack - 1 - i) / pack * pack
		return t.Values[i+back] - t.Slope*float64(back)
	case i <= last:
		return t.Values[i]
	}
	above, bent := float64(i-last), float64(min(level, t.Straight)-t.Low-last)
	return t.Values[last] + above*(t.Values[last]-t.Values[last-1]) + t.Bend*bent*(above-(bent-1)/2)
}

// Adopt gives a system the Tail of one much like it, which may be nil.
func (s *System) Adopt(tail *Tail) {
	if tail != nil {
		s.Tail = new(*tail)
		s.Tail.Of = s
	}
}

// Settled returns the index of the period from which all is steady, in a system that continues.
func (s *System) Settled() int { return len(s.Demand.Periods) - s.Reach - 2 }

// Allowed returns the calendar of the item's supplier, or else the one that its own choices keep to, as when it may be ordered
// in every third period. That takes two such periods, and the first period may be off the beat. Without a pattern it is every period.
func (s *System) Allowed() Calendar {
	if open := s.Item.Prices.Open; open.Every > 1 {
		return Calendar{open.Every, open.Last()}
	}
	for from := range 2 {
		if pattern, ok := s.pattern(from); ok {
			return pattern
		}
	}
	return Calendar{Every: 1}
}

// pattern returns the calendar that the item's choices keep to from an index on, if there is one.
func (s *System) pattern(from int) (Calendar, bool) {
	choices, end := s.Item.Reviews, s.Shown
	var allowed []int
	for t := from; t < len(choices); t++ {
		if choices[t] == plan.Forbidden {
			end = max(end, t+1)
		} else if len(allowed) < 2 {
			allowed = append(allowed, t)
		}
	}
	if len(allowed) < 2 || allowed[1] >= end {
		return Calendar{}, false
	}
	pattern := Calendar{allowed[1] - allowed[0], allowed[0]}
	for t := from; t < end; t++ {
		if pattern.Has(t) == (choices[t] == plan.Forbidden) {
			return Calendar{}, false
		}
	}
	return pattern, true
}

// Reviewed reports whether the period at index t, after those shown, has a review when the rest follow a calendar.
func (s *System) Reviewed(t int, c Calendar) bool {
	if t < s.Settled() && s.Item.Reviews[t] != plan.Free {
		return s.Item.Reviews[t] == plan.Forced
	}
	if open := s.Item.Prices.Open; t < min(s.Settled(), open.Last()) && open.Every > 1 { // it may not have found its beat yet
		return true
	}
	return c.Has(t)
}

// Steady reports whether the system continues, with the same demand, costs and limits in every period.
func (s *System) Steady() bool {
	if !s.Continues || s.Offset[0] != 0 || !s.Demand.Regular(0, len(s.Offset)) {
		return false
	}
	for t, doubt := range s.Doubt.Periods {
		if doubt != s.Doubt.Periods[0] {
			return false
		}
		for _, cost := range [...][]float64{s.Holding, s.Shortage, s.Purchase, s.Price, s.Order, s.Review} {
			if cost[t] != cost[0] {
				return false
			}
		}
	}
	return true
}
