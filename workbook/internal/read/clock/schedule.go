package clock

import (
	"slices"

	"stockdrop/workbook/internal/read/index"
)

// Schedule sorts the facts of one field by period, and keeps the most specific for each: the closest to the item,
// and within each of these, those for the period before those for all periods.
type Schedule struct {
	Always   []index.Fact
	byPeriod [][]index.Fact
}

// Put files a fact under the index of its period, or under all periods if it has none.
// facts is the list that holds it at index i, which spares a copy in the usual case of one fact a period.
func (s *Schedule) Put(facts []index.Fact, i, t int) {
	slot := &s.Always
	if t >= 0 {
		if t >= len(s.byPeriod) {
			s.byPeriod = append(s.byPeriod, make([][]index.Fact, t+1-len(s.byPeriod))...)
		}
		slot = &s.byPeriod[t]
	}
	switch {
	case len(*slot) == 0 || facts[i].Closeness() > (*slot)[0].Closeness():
		*slot = facts[i : i+1 : i+1]
	case facts[i].Closeness() == (*slot)[0].Closeness():
		*slot = append(*slot, facts[i])
	}
}

// Grow makes room for some periods.
func (s *Schedule) Grow(periods int) { s.byPeriod = slices.Grow(s.byPeriod, periods) }

// AllPeriods stands for the index of a period where a fact has none.
const AllPeriods = -1

// At returns the facts that hold in a period. Several are rivals, or the parts of a whole.
func (s *Schedule) At(t int) []index.Fact {
	if dated := s.Dated(t); len(dated) > 0 && (len(s.Always) == 0 || dated[0].Closeness() >= s.Always[0].Closeness()) {
		return dated
	}
	return s.Always
}

// Dated returns the facts that name a period.
func (s *Schedule) Dated(t int) []index.Fact {
	if t < len(s.byPeriod) {
		return s.byPeriod[t]
	}
	return nil
}

// Covered returns how many periods there are up to the last whose own facts hold.
func (s *Schedule) Covered() int {
	for t := len(s.byPeriod) - 1; t >= 0; t-- {
		if facts := s.At(t); len(facts) > 0 && facts[0].When != index.EveryPeriod {
			return t + 1
		}
	}
	return 0
}

// HasGaps reports whether a period before the last that has facts of its own has none.
func (s *Schedule) HasGaps() bool {
	return slices.ContainsFunc(s.byPeriod, func(facts []index.Fact) bool { return len(facts) == 0 })
}

// HasRivals reports whether some period has several facts.
func (s *Schedule) HasRivals() bool {
	return len(s.Always) > 1 || slices.ContainsFunc(s.byPeriod, func(facts []index.Fact) bool { return len(facts) > 1 })
}

// IsEmpty reports whether there is no fact.
func (s *Schedule) IsEmpty() bool { return len(s.Always) == 0 && len(s.byPeriod) == 0 }
