// Package plan holds the words that every model shares: the [Item] that goes in and the [Result] that comes out.
//
// Both are plain data that survive a round trip through JSON. Slices over periods start at index 0;
// a field named Period counts as a planner does, from 1. Quantities are in the item's own units and
// money is in the workbook's own currency.
package plan

import "encoding/json"

// Series is a value that may change by period. Its last entry repeats to the end of the horizon,
// so one entry is a constant. An empty Series was not given.
type Series []float64

// At returns the value at index t, or 0 when the series is empty.
func (s Series) At(t int) float64 {
	if len(s) == 0 {
		return 0
	}
	return s[min(t, len(s)-1)]
}

// Maybe is a number that may be blank, which is never the same as zero. In JSON a blank is null.
type Maybe struct {
	Value float64
	Set   bool
}

// Some returns a Maybe that holds v.
func Some(v float64) Maybe { return Maybe{Value: v, Set: true} }

// Or returns the number, or fallback when it is blank.
func (m Maybe) Or(fallback float64) float64 {
	if m.Set {
		return m.Value
	}
	return fallback
}

// MarshalJSON writes the number, or null.
func (m Maybe) MarshalJSON() ([]byte, error) {
	if !m.Set {
		return []byte("null"), nil
	}
	return json.Marshal(m.Value)
}

// UnmarshalJSON reads a number, or null.
func (m *Maybe) UnmarshalJSON(data []byte) error {
	*m = Maybe{Set: string(data) != "null"}
	return json.Unmarshal(data, &m.Value)
}
