// Package search chooses the setups of the two-stage lot-sizing model of Zhang, Shen and Song (2016):
//
//	minimise  setup costs + μ'q + ε·sqrt(q'Σq)
//
// where q, called the rates, holds each period's cost per unit of demand from its cheapest source, less its price.
//
// The paper's shortest path may serve a period from a dearer source when that lowers the variance, which
// negative correlation or a price can make it do. Here the rates are always the cheapest.
package search

import (
	"context"
	"math"

	"gonum.org/v1/gonum/floats"

	"stockdrop/solver/internal/lots/correlation"
	"stockdrop/solver/plan"
)

// Period holds one period's demand and costs, all discounted to the same date. No cost is negative.
type Period struct {
	Mean, StdDev float64 // of the demand that setups must make; a Mean of 0 is no demand
	Choice       plan.Choice
	Setup        float64 // K
	Unit         float64 // c, per unit made
	Hold         float64 // h, per unit carried into the next period
	Wait         float64 // b, per unit still owed at the end of the period, with Backorders
	Lose         float64 // per unit given up; +Inf where that is not allowed
	Price        float64 // r, earned per unit of demand
}

// Problem is one search. Some set of setups must be able to meet its demand.
type Problem struct {
	Periods     []Period
	Backorders  bool
	Correlation *correlation.Matrix
	Epsilon     float64
	WorkLimit   float64 // counted steps; the plan for an Epsilon of 0 is found whatever the limit
}

// Answer is the best plan found. Plans list the indices of their setups in order, without the forced ones.
type Answer struct {
	Setups  []int
	Nominal []int   // the best plan for an Epsilon of 0
	Gap     float64 // no plan has an objective lower by more
	Work    float64 // counted steps taken
}

const (
	// exact is the share of the objective below which a gap is put down to rounding.
	exact = 1e-10
	// enough is the share of the cost below which a gap is not worth a long search: half of what counts as optimal.
	enough = 0.5e-4
	// polishWork is the most steps spent on closing a gap that is small enough already.
	polishWork = 20e6
)

// Minimise solves p. When no correlation spans more than two periods it is a series of shortest paths,
// each O(T²) at most; any other matrix needs branch and bound. The error is that of ctx.
func Minimise(ctx context.Context, p Problem) (Answer, error) {
	s := &searcher{chains: newChains(&p), Problem: p, ctx: ctx, size: float64(p.Correlation.Size())}
	nominal, least, detours := s.nominal()
	s.best = s.measure(nominal)
	risk := p.Epsilon * s.best.deviation
	if risk == 0 {
		return Answer{Setups: indices(nominal), Nominal: indices(nominal), Work: s.work}, ctx.Err()
	}
	s.shorten(detours, risk)
	s.envelope = envelope{epsilon: p.Epsilon, widest: s.best.deviation, floors: []floor{{value: least}}}
	s.noise = exact * (math.Abs(least) + risk)
	if err := s.prove(); err != nil {
		return Answer{}, err
	}
	return Answer{Setups: indices(s.best.chain), Nominal: indices(nominal), Gap: s.gap(), Work: s.work}, ctx.Err()
}

// searcher is the state of one search.
type searcher struct {
	Problem
	*chains
	envelope
	ctx   context.Context
	size  float64 // of the correlation matrix
	noise float64 // differences in the objective below this mean nothing
	best  candidate
}

// candidate is a plan with its figures.
type candidate struct {
	chain                      []int
	mean, deviation, objective float64
	spent                      float64   // the mean before revenue
	scaled                     []float64 // each rate times the deviation of its demand, indexed from 0
	linked                     []float64 // the correlation matrix times scaled
}

func (s *searcher) prove() error {
	if s.Correlation.Lags() <= mostLags {
		s.cover(func() float64 { return s.best.objective - s.noise }, func(lambda, _ float64) float64 {
			value, chain := s.shortest(s.banded(lambda), nil)
			s.consider(chain)
			return value
		})
		return nil
	}
	split, err := s.Correlation.Split(s.ctx)
	if err == nil {
		s.branchAndBound(split)
	}
	return err
}

// banded returns the weights of mean + λ·variance for a matrix of at most two lags.
func (s *searcher) banded(lambda float64) *weights {
	w := s.weights(s.Correlation.Lags())
	for t := 1; t < s.end; t++ {
		scale := lambda * s.at[t].stdDev
		w.at[t].square = scale * s.at[t].stdDev
		w.at[t].next = 2 * scale * s.at[t+1].stdDev * s.Correlation.At(t-1, 1)
		w.at[t].second = 2 * scale * s.at[t+2].stdDev * s.Correlation.At(t-1, 2)
	}
	return w
}

// measure returns the figures of a chain.
func (s *searcher) measure(chain []int) candidate {
	c := candidate{chain: chain, scaled: make([]float64, len(s.Periods))}
	for i, k := range chain[1:] {
		j := chain[i]
		c.mean += s.at[k].setup
		c.spent += s.at[k].setup
		for t := j + 1; t <= k && t < s.end; t++ {
			n, rate := &s.at[t], s.rate(j, k, t)
			c.mean += n.mean * rate
			c.scaled[t-1] = n.stdDev * rate
			if rate < s.Periods[t-1].Lose-n.price {
				c.spent += n.mean * (rate + n.price)
			} else {
				c.spent += n.mean * rate // a lost sale forfeits its price, which is no cost
			}
		}
	}
	c.linked = s.Correlation.Times(c.scaled)
	c.deviation = math.Sqrt(max(0, floats.Dot(c.scaled, c.linked)))
	c.objective = c.mean + s.Epsilon*c.deviation
	s.work += s.size + stepsPerArc*float64(s.end)
	return c
}

// consider measures a chain and keeps it when it is the best so far.
func (s *searcher) consider(chain []int) candidate {
	c := s.measure(chain)
	if c.objective < s.best.objective-s.noise/2 {
		s.best = c
	}
	return c
}

// gap returns how much better than the best plan another could be.
func (s *searcher) gap() float64 {
	if gap := s.best.objective - s.lowest(); gap > 2*s.noise {
		return gap
	}
	return 0
}

// stopped reports whether the search has reached its work limit or been cancelled.
func (s *searcher) stopped() bool { return s.work >= s.WorkLimit || s.ctx.Err() != nil }

// indices returns the setups of a chain, indexed from 0.
func indices(chain []int) []int {
	setups := make([]int, len(chain)-2)
	for i := range setups {
		setups[i] = chain[i+1] - 1
	}
	return setups
}
