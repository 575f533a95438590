package meanvar

import (
	"context"
	"errors"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"stockdrop/solver/internal/demand"
	"stockdrop/solver/internal/finding"
)

// coarsening repeats a walk at coarser grains until it fits in memory.
func coarsening(grain float64, walk func(grain float64) (*outcome, error)) (*outcome, error) {
	for ; ; grain = coarser(grain) {
		if o, err := walk(grain); !errors.Is(err, errCrowded) {
			return o, err
		}
	}
}

// tallied costs a table of fixed levels again with a tally, which gives the distribution of its profit.
func (p *planner) tallied(ctx context.Context, fixed *outcome) (*outcome, error) {
	return coarsening(p.roughGrain(p.spread), func(grain float64) (*outcome, error) {
		return p.walker.follow(ctx, p.season, table{grain, fixed.rows})
	})
}

// roughGrain returns a grain that resolves a profit with the given standard deviation at little cost.
func (p *planner) roughGrain(spread float64) float64 {
	grain := max(spread/20, p.spread/2000, 1e-9*p.turnover())
	if grain == 0 {
		return 1
	}
	if p.lattice >= grain/3 || p.small && p.lattice >= grain/30 {
		return p.lattice
	}
	return finding.Significant(demand.RoundStep(grain), 9)
}

// fineGrain returns the best grain at which a table like o can be costed in a number of moves:
// one that needs no rounding if possible.
func (p *planner) fineGrain(o *outcome, moves float64) float64 {
	spread := math.Sqrt(o.variance)
	if moves == 0 || o.grain == untallied {
		return p.roughGrain(spread)
	}
	affordable := o.finestGrain(moves)
	if p.lattice >= max(affordable, 1e-9*p.turnover()) {
		return p.lattice
	}
	return min(p.roughGrain(spread), coarser(max(affordable, spread/1000, p.spread/1e4)))
}

// finestGrain estimates the finest grain at which the table could be costed in a number of moves, and in memory.
func (o *outcome) finestGrain(moves float64) float64 {
	return o.grain * max(float64(o.moved)/moves, 1.5*float64(o.cells)/mostCells)
}

// rounds reports whether a tally kept in this grain differs from the true profit so far.
func (p *planner) rounds(grain float64) bool {
	return p.lattice < grain/2 || !demand.Divides(grain, p.lattice)
}

// lattice returns the largest sum of money of which every profit so far is a multiple, and so are the sums given.
// It is 0 when there is none.
func (s *season) lattice(sums ...float64) float64 {
	sums = append(sums, s.opening())
	for _, p := range s.periods {
		sums = append(sums, p.margin(), p.overage(), p.shortage, p.windfall)
	}
	return commonMeasure(sums...)
}

// commonMeasure returns the greatest common divisor of decimal numbers, or 0 if they have none of a useful size.
func commonMeasure(numbers ...float64) float64 {
	measure, noise := 0.0, 1e-12*floats.Norm(numbers, math.Inf(1))
	for _, n := range numbers {
		for rest := math.Abs(n); rest > 100*noise; {
			measure, rest = rest, math.Abs(math.Remainder(measure, rest))
		}
		measure = finding.Significant(measure, 8)
	}
	if measure < 1e4*noise || slices.ContainsFunc(numbers, func(n float64) bool { return math.Abs(math.Remainder(n, measure)) > noise }) {
		return 0
	}
	return measure
}
