package correlation

import (
	"context"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"
)

// factor returns the upper triangular U, stored as the matrix is, for which UU' is the matrix less
// shift on its diagonal. It reports false when that is not positive definite.
//
// This is Cholesky's method run from the last period to the first. gonum has it only for a full or an
// evenly banded matrix, where a single distant correlation would cost O(T³); here it costs O(T).
func (m *Matrix) factor(shift float64) (upper [][]float64, ok bool) {
	upper = make([][]float64, len(m.rows))
	for t := len(m.rows) - 1; t >= 0; t-- {
		row := slices.Clone(m.rows[t])
		for lag := len(row) - 1; lag > 0; lag-- {
			below := upper[t+lag]
			shared := min(len(row)-lag, len(below))
			row[lag] = (row[lag] - floats.Dot(row[lag+1:lag+shared], below[1:shared])) / below[0]
		}
		pivot := row[0] - shift - floats.Dot(row[1:], row[1:])
		if !(pivot > 0) {
			return nil, false
		}
		row[0] = math.Sqrt(pivot)
		upper[t] = row
	}
	return upper, true
}

// possible reports whether any demand could have these correlations: the matrix is positive semidefinite.
func (m *Matrix) possible() bool {
	_, ok := m.factor(-rounding)
	return ok
}

// Split writes x'Cx, for a correlation matrix C, as Own·x'x plus one square a period.
// The square of period t depends on no later period, so those of the first periods bound the rest from below.
type Split struct {
	Own  float64     // just under the least eigenvalue, and at least 0
	Rows [][]float64 // x[t] adds Rows[t][lag]·x[t] to what is squared in period t+lag
}

// Split returns the matrix in split form, at the cost of a dozen factorisations on the first call.
func (m *Matrix) Split(ctx context.Context) (*Split, error) {
	if m.split != nil {
		return m.split, nil
	}
	var upper [][]float64
	for _, nudge := range []float64{rounding / 1e4, rounding / 1e2, rounding} { // a singular matrix needs one
		if upper, _ = m.factor(-nudge); upper != nil {
			break
		}
	}
	low, high := 0.0, 1.0
	for high-low > 1.0/2000 {
		if err := ctx.Err(); err != nil {
			return nil, err
		}
		middle := (low + high) / 2
		if better, ok := m.factor(middle); ok {
			low, upper = middle, better
		} else {
			high = middle
		}
	}
	m.split = &Split{Own: low, Rows: upper}
	return m.split, nil
}
