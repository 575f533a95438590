package history

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"
)

// The names in plan.Prior.Terms, beside those of the feasts. A change in what one means needs a new name.
const (
	rulerTerm   = "signs"
	networkTerm = "networks"
)

const (
	// outsize bounds a miss, in deviations, and the weight of an example, as a multiple of the mean one.
	outsize       = 10
	mostCorrected = 3 // as a logarithm
)

// correction is the logarithms of the factors for a mean and its variance. That of the mean is per unit of looseness.
type correction [2]float64

// The parts of a correction.
const (
	levelPart = iota
	spreadPart
)

// factors returns what a correction multiplies a mean by, and its variance.
// Sales become both more and larger, so the variance grows with the mean by the power 1.5.
func (c correction) factors(looseness float64) (level, spread float64) {
	level = math.Exp(clamp(c[levelPart]*looseness, mostCorrected))
	return level, level * math.Sqrt(level) * math.Exp(clamp(c[spreadPart], mostCorrected))
}

// corrected returns the mean and the variance of one period.
func (d *draft) corrected(c correction) (mean, variance float64) {
	level, spread := c.factors(d.looseness)
	mean = d.mean * level
	return mean, min(d.variance*spread, mean*(d.lump+d.span*mean))
}

// lesson is an example as a network takes it.
type lesson struct {
	*example
	x      state
	weight float64
}

// slope returns that of a lesson's loss in each part of a correction. The mean is fitted by Poisson's
// deviance, which leaves it unbiased, and the variance by the quantiles that stock is held for.
func (l *lesson) slope(c correction) correction {
	mean, variance := l.corrected(c)
	mean, variance = mean*l.span, variance*l.span
	level := (mean - l.demand) / l.deviation
	spread := pinball(l.demand/mean, variance/(mean*mean), l.grain/mean) * mean / l.deviation
	return correction{l.weight * clamp(level, outsize), l.weight * clamp(spread, outsize)}
}

// recency is the weight of an example for its age.
func (e *example) recency() float64 { return math.Exp(-e.age / monthsAYear) }

// train returns the terms that correct forecasts like the examples.
//
// Items live through the same events, so a network can fit one stretch of time well and another not at all.
// Two are trained, each on every other quarter. Each is trusted only as far as they were right about each other's quarters.
func train(examples []example) map[string][]float64 {
	if len(examples) == 0 {
		return nil
	}
	r := newRuler(examples)
	halves := split(examples, r)
	networks := [...]network{fitNetwork(halves[1]), fitNetwork(halves[0])}
	var tests []test
	for k, n := range networks {
		for i := range halves[k] {
			tests = append(tests, test{&halves[k][i], n.forward(&halves[k][i].x)})
		}
	}
	for part, share := range provenShares(tests) {
		for _, n := range networks {
			floats.Scale(share/float64(len(networks)), n.output(part))
		}
		for i := range tests {
			tests[i].found[part] *= share
		}
	}
	return map[string][]float64{
		rulerTerm:   r, // not rounded, as its centres move with the unit of money
		networkTerm: rounded(slices.Concat(networks[:]...)), marginsTerm: rounded(margins(tests)),
	}
}

// split sorts the examples by quarter into two halves. Each counts by the root of the money at stake in it,
// so that large items matter more without drowning the rest.
func split(examples []example, r ruler) (halves [2][]lesson) {
	weights := make([]float64, len(examples))
	for i := range examples {
		weights[i] = examples[i].recency() * math.Sqrt(examples[i].deviation*examples[i].worth)
	}
	usual := floats.Sum(weights) / float64(len(weights))
	for i := range examples {
		e := &examples[i]
		half := &halves[int(e.age/usualMemory)%len(halves)]
		*half = append(*half, lesson{e, r.measure(&e.signs), min(outsize, weights[i]/usual)})
	}
	return halves
}

// test is a lesson with the correction that was found for it by the network that has not seen it.
type test struct {
	*lesson
	found correction
}

// provenShares returns how much of each part of the corrections should have been applied, from 0 to 1.
// That is the share at which the loss is least, less its standard error from month to month.
func provenShares(tests []test) (shares correction) {
	var without, with correction // the slope of the loss in the share, at 0 and at 1
	var months []correction
	for _, t := range tests {
		for int(t.age) >= len(months) {
			months = append(months, correction{})
		}
		after := t.slope(t.found)
		before := correction{t.slope(correction{})[levelPart], t.slope(correction{levelPart: t.found[levelPart]})[spreadPart]}
		for part, size := range t.found {
			without[part] += before[part] * size
			with[part] += after[part] * size
			months[int(t.age)][part] += after[part] * size
		}
	}
	for part := range shares {
		squares := 0.0
		for _, m := range months {
			squares += square(m[part])
		}
		if gain := -without[part] - math.Sqrt(squares); gain > 0 {
			shares[part] = gain / max(gain, with[part]-without[part])
		}
	}
	return shares
}
