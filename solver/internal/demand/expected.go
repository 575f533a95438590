package demand

import (
	"math"
	"slices"

	"stockdrop/solver/internal/problem"
)

// Expected is the mean demand of a problem over any stretch of time.
type Expected struct {
	p      *problem.Problem
	spread []float64 // by period, without what is certain
}

// NewExpected returns that of a problem. That of its last period goes on for ever.
func NewExpected(p *problem.Problem) Expected {
	means, _ := Moments(p)
	for t := range means {
		means[t] -= p.CertainIn(t)
	}
	return Expected{p, append(means, means[len(means)-1])}
}

// Ending returns the same with no demand after the last period, unless the problem continues.
func (e Expected) Ending() Expected {
	if !e.p.Continues() {
		e.spread = append(slices.Clone(e.spread[:len(e.spread)-1]), 0)
	}
	return e
}

// Over returns the demand from one time up to another.
func (e Expected) Over(from, to float64) float64 {
	sum, last := problem.Sum(e.p.Certain, from, to), len(e.spread)-1
	for t := int(from); t < last && float64(t) < to; t++ {
		share, _ := e.p.Shares(t, max(0, from-float64(t)), min(1, to-float64(t)))
		sum += share * e.spread[t]
	}
	return sum + e.spread[last]*max(0, to-max(from, float64(last)))
}

// Lasts returns the time, at most limit, by which the demand has used up a stock.
func (e Expected) Lasts(stock, limit float64) float64 {
	low, high := 0.0, limit
	for range 40 {
		if middle := (low + high) / 2; e.Over(0, middle) > stock {
			high = middle
		} else {
			low = middle
		}
	}
	return math.Round(low*1e6) / 1e6
}
