// Package correlation holds the correlations of demand between periods: as a planner lists them,
// as a history suggests them, and in the split form that the lot-sizing search needs.
package correlation

import (
	"math"

	"gonum.org/v1/gonum/floats"

	"stockdrop/solver/internal/finding"
	"stockdrop/solver/plan"
)

// rounding is how far two correlations may differ, or an eigenvalue fall below 0, through arithmetic alone.
const rounding = 1e-9

// Matrix is a correlation matrix whose periods are indexed from 0. Each row is kept from the diagonal
// to its last correlation, so a long horizon with few links stays small. It is not safe for concurrent use.
type Matrix struct {
	rows  [][]float64 // rows[t][lag] links t with t+lag
	split *Split      // made on first use
}

// Identity returns the matrix of periods that are uncorrelated.
func Identity(periods int) *Matrix {
	m := &Matrix{rows: make([][]float64, periods)}
	ones := make([]float64, periods)
	for t := range m.rows {
		ones[t] = 1
		m.rows[t] = ones[t : t+1 : t+1]
	}
	return m
}

// FromPairs returns the matrix of the pairs listed, leaving out those beyond the horizon.
// The error is a plan.Finding that names the periods at fault.
func FromPairs(periods int, pairs []plan.Correlation) (*Matrix, error) {
	m := Identity(periods)
	seen := make(map[[2]int]float64, len(pairs))
	for _, pair := range pairs {
		first, second := min(pair.Period, pair.OtherPeriod), max(pair.Period, pair.OtherPeriod)
		if err := checkPair(first, second, pair.Value); err != nil {
			return nil, err
		}
		if before, ok := seen[[2]int{first, second}]; ok && math.Abs(before-pair.Value) > rounding {
			return nil, finding.Fail(plan.FieldCorrelation, first,
				plan.Say("correlation-twice", "The correlation of periods %d and %d is given as both %s and %s.",
					first, second, finding.Number(before), finding.Number(pair.Value)),
				"Give each pair one value; it holds in both directions.")
		}
		seen[[2]int{first, second}] = pair.Value
		if first < second && second <= periods {
			m.set(first-1, second-1, pair.Value)
		}
	}
	if !m.possible() {
		return nil, m.contradiction()
	}
	return m, nil
}

func checkPair(first, second int, value float64) error {
	switch {
	case first < 1:
		return finding.Fail(plan.FieldCorrelation, 0,
			plan.Say("correlation-before-plan", "A correlation names period %d, which is before the plan starts.", first),
			"Number the periods from 1.")
	case !(math.Abs(value) <= 1+rounding):
		return finding.Fail(plan.FieldCorrelation, first,
			plan.Say("correlation-out-of-range", "The correlation of periods %d and %d is %s.", first, second, finding.Number(value)),
			"Enter a number from -1 to 1.")
	case first == second && value < 1-rounding:
		return finding.Fail(plan.FieldCorrelation, first,
			plan.Say("correlation-with-itself", "The correlation of period %d with itself is %s, but can only be 1.", first, finding.Number(value)),
			"Correct the other period, or remove the entry.")
	}
	return nil
}

// set links t with a later period u.
func (m *Matrix) set(t, u int, value float64) {
	if value == 0 {
		return
	}
	if short := u - t + 1 - len(m.rows[t]); short > 0 {
		m.rows[t] = append(m.rows[t], make([]float64, short)...)
	}
	m.rows[t][u-t] = value
}

// At returns the correlation of t with the period that comes lag later.
func (m *Matrix) At(t, lag int) float64 {
	if lag >= len(m.rows[t]) {
		return 0
	}
	return m.rows[t][lag]
}

// Lags returns the greatest distance between two periods that are correlated.
func (m *Matrix) Lags() int {
	lags := 0
	for _, row := range m.rows {
		lags = max(lags, len(row)-1)
	}
	return lags
}

// Size returns the number of entries kept, which measures the work of one call of Times.
func (m *Matrix) Size() int {
	size := 0
	for _, row := range m.rows {
		size += len(row)
	}
	return size
}

// Times returns the product of the matrix and x.
func (m *Matrix) Times(x []float64) []float64 {
	product := make([]float64, len(x))
	for t, row := range m.rows {
		product[t] += floats.Dot(row, x[t:t+len(row)])
		floats.AddScaled(product[t+1:t+len(row)], x[t], row[1:])
	}
	return product
}
