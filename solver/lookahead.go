package solver

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"stockdrop/solver/internal/check"
	"stockdrop/solver/internal/demand"
	"stockdrop/solver/plan"
)

// An item that continues is planned on past its Periods, with its demand as it is expected to be, and from there for ever
// with its average demand. That look-ahead lasts for so many order cycles, within so many years.
const (
	cyclesAhead = 3
	yearsAhead  = 3
)

// year returns the periods of a year, within what is worth planning.
func (p *prepared) year() int { return int(min(max(1, math.Round(p.PeriodsPerYear)), 1000)) }

// farthest returns the periods, of the length in which demand is given, that the plan and any look-ahead can take in.
func (p *prepared) farthest() int {
	if p.AfterLast != plan.Continues {
		return p.Periods
	}
	given := p.given
	last := max(p.Periods, len(given.Arriving), len(given.ExpectedDemand), len(given.DemandChange), len(given.ExtraDemand))
	ahead := max(yearsAhead*float64(p.year()), cyclesAhead*p.OrderEvery) + 4*p.OrderEvery
	return min(last, check.MaxPeriods) + demand.LeadReach(&p.Problem) + int(math.Ceil(ahead)) + 1
}

// carriedOn returns a demand by period for n periods. It repeats its last year, if it has one, or else its last period.
func carriedOn[T any](given []T, n, year int) []T {
	all, back := make([]T, n), 1
	if len(given) >= year {
		back = year
	}
	for t := copy(all, given); t < n; t++ {
		all[t] = all[t-back]
	}
	return all
}

// settle cuts the look-ahead to what matters, and ends it with the steady periods that stand for all later ones.
func (p *prepared) settle() {
	undated := p.Problem
	undated.Certain = nil
	means, _ := demand.Moments(&undated)
	reach, lastYear := demand.LeadReach(&p.Problem), max(0, len(means)-p.year())
	average := floats.Sum(means[lastYear:]) / float64(len(means)-lastYear)
	settled := min(len(means), p.Periods+p.LeadTime+cyclesAhead*int(math.Ceil(min(demand.Cycle(&p.Problem, len(means), average), check.MaxPeriods))))
	if len(p.Scenarios) > 0 {
		typical := len(means) - 1
		for t := typical; t >= lastYear; t-- {
			if math.Abs(means[t]-average) < math.Abs(means[typical]-average) {
				typical = t
			}
		}
		steady := p.Scenarios[typical]
		for settled > p.Periods && len(p.Ellipsoids) <= 1 && slices.Equal(p.Scenarios[settled-1], steady) {
			settled--
		}
		if len(p.Ellipsoids) > 1 {
			p.Ellipsoids = stretched(p.Ellipsoids[:settled], p.span(settled, reach), p.Ellipsoids[typical])
		}
		p.Scenarios = stretched(p.Scenarios[:settled], p.span(settled, reach), steady)
	} else {
		steady := averageOf(p.Forecast[lastYear:], average)
		for settled > p.Periods && p.Forecast[settled-1] == steady {
			settled--
		}
		p.Forecast = stretched(p.Forecast[:settled], p.span(settled, reach), steady)
		p.level(p.Periods+reach, settled, reach)
	}
	n := demand.Span(&p.Problem)
	for _, series := range costsOf(&p.Problem) {
		*series = stretched(*series, n, series.At(n))
	}
	p.Arriving, p.Reviews = stretched(p.Arriving, n, 0), stretched(p.Reviews, n, plan.Free)
}

// level evens out the forecast between two periods in stretches that grow with their distance, as periods that are alike share their
// work. Where periods are longer than a week it changes nothing.
func (p *prepared) level(from, to, reach int) {
	for t, month := from, p.year()/12; t < to && month >= 4; {
		stretch := p.Forecast[t:min(to, t+max(month/2, min(max(t/4, reach+1), 3*month)))]
		mean := 0.0
		for _, e := range stretch {
			mean += e.Mean / float64(len(stretch))
		}
		even := averageOf(stretch, mean)
		for i := range stretch {
			stretch[i] = even
		}
		t += len(stretch)
	}
}

// span returns the periods that a model needs, given where demand settles: it must also see each dated input.
func (p *prepared) span(settled, reach int) int {
	for t := settled; t < len(p.Arriving); t++ {
		changes := slices.ContainsFunc(new(costsOf(&p.Problem))[:], func(c *plan.Series) bool { return (*c)[t] != (*c)[t-1] })
		if changes || p.Arriving[t] > 0 || p.Reviews[t] != plan.Free {
			settled = t + 1
		}
	}
	return max(settled, p.Plain(p.LeadTime)) + reach + 2
}

// averageOf returns the forecast of a typical period, given its mean.
func averageOf(forecast []plan.Estimate, mean float64) plan.Estimate {
	if !slices.ContainsFunc(forecast, func(e plan.Estimate) bool { return e != forecast[0] }) {
		return forecast[0]
	}
	variance, stated := 0.0, false
	for _, e := range forecast {
		variance, stated = variance+demand.Variance(e), stated || e.StdDev.Set
	}
	if !stated {
		return plan.Estimate{Mean: mean}
	}
	return plan.Estimate{Mean: mean, StdDev: plan.Some(math.Sqrt(variance / float64(len(forecast))))}
}
