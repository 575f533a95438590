package history

import (
	"math"

	"gonum.org/v1/gonum/floats"
)

// How quickly the past is forgotten, in months unless said otherwise.
const (
	usualMemory  = 3    // of the smoother by which patterns are judged
	scoreMemory  = 18   // of the errors by which smoothers are compared, and which give the spread
	trendGain    = 0.2  // the share of a change in level that passes into a trend
	trendDamping = 0.95 // the share of a trend that survives a month
)

// outOfSeason is the share of its usual demand below which an item is out of season.
const outOfSeason = 0.25

// spare is the part of an average sale that is added to each level and spread, so that neither fades to nothing in a lull.
const spare = 0.1

// smoother follows the level of a series under a season. It is exponential smoothing with exact start-up weights,
// so that no first value has to be guessed, and may have Gardner and McKenzie's (1985) damped trend.
type smoother struct {
	memory float64 // in months
	trend  bool
	index  []float64

	level, slope float64 // per period, out of season
	weight       float64 // the faded exposure that the level rests on
	keep         float64 // of that weight, each period
	forecast     float64 // of the latest period, from those before it
	loss         float64 // the faded sum of its held-out errors, each squared and weighted
	squares      float64 // the same without the weights
	scales       float64 // the faded sum of what the variance of those periods is proportional to
}

// race runs smoothers through a series side by side, scoring each period from index first on before learning from it.
// It returns the log-likelihood of each one's errors, up to a constant that they share. A difference of 2 makes one
// about seven times as likely as another. If after is not nil, it is called with the index of each known period.
func (s *series) race(runners []smoother, first int, after func(t int)) (evidence []float64) {
	month := s.month()
	fade, damping := math.Exp(-1/(scoreMemory*month)), math.Pow(trendDamping, 1/month)
	for i := range runners {
		runners[i].keep = math.Exp(-1 / (runners[i].memory * month))
	}
	floor, perAverage, regularity := spare*s.average(), 1/s.average(), s.regularity()
	scored, seen := 0.0, 0
	for t, y := range s.demand {
		exposure, all := s.exposure[t], 0.0
		for i := range runners {
			r := &runners[i]
			if r.trend {
				r.slope *= damping
				r.level = max(0, r.level+r.slope)
			}
			r.forecast = r.level * r.index[t] * exposure
			all += r.forecast
		}
		if exposure == 0 {
			continue
		}
		// An error is weighted as in Pearson's chi-square, by the same figure for all, so that no smoother gains by forecasting high.
		precision, counts := 1/(all/float64(len(runners))+floor*exposure), t >= first && seen > 0
		seen++
		for i := range runners {
			r := &runners[i]
			// A part of a period, or one that is out of season, shows little and so makes little forgotten.
			miss, shown := y-r.forecast, min(1, exposure)*min(1, r.index[t]/outOfSeason)
			r.weight += r.index[t]*exposure - r.weight*(1-r.keep)*shown
			step := miss / r.weight
			r.level = max(0, r.level+step)
			if r.trend && seen > 2 {
				r.slope += trendGain / month * step
			}
			if counts {
				r.loss, r.squares = r.loss*fade+miss*miss*precision, r.squares*fade+miss*miss
				r.scales = r.scales*fade + exposure*scale(r.level*r.index[t]*perAverage, regularity)
			}
		}
		if counts {
			scored = scored*fade + 1
		}
		if after != nil {
			after(t)
		}
	}
	evidence = make([]float64, len(runners))
	for i, r := range runners {
		evidence[i] = -scored / 2 * math.Log(r.loss/s.average()+dust)
	}
	return evidence
}

// scale is what the variance of demand is proportional to, at a multiple of the item's average. Sparse sales add up like
// independent events. Regular demand also swells and shrinks as a whole, so its variance grows faster (Taylor's law).
func scale(multiple, regularity float64) float64 {
	return multiple * (1 - regularity + regularity*math.Sqrt(multiple))
}

// normalise turns log-likelihoods into weights that add up to 1.
func normalise(evidence []float64) {
	best := floats.Max(evidence)
	for i, e := range evidence {
		evidence[i] = math.Exp(e - best)
	}
	floats.Scale(1/floats.Sum(evidence), evidence)
}

// chance turns log odds into a probability.
func chance(odds float64) float64 { return 1 / (1 + math.Exp(-odds)) }
