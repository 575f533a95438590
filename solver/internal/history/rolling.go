package history

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/stat/distuv"

	"stockdrop/solver/plan"
)

// heldOut scores the blend's forecasts of the last year's periods, each made from the periods before it, beside a forecast
// that repeats the last known period. It returns nil if there are too few to say anything.
func (b *blend) heldOut() *plan.HeldOut {
	var h plan.HeldOut
	var before plan.Maybe
	runners := newSmoothers(b.season.index)
	b.race(runners, len(b.demand), func(t int) {
		if before.Set && t < b.now && b.past(t)-b.stale <= max(shortHistory, b.year()) {
			miss, naive := -b.demand[t], before.Value*b.exposure[t]-b.demand[t]
			for i, w := range b.weights {
				miss += w * runners[i].forecast
			}
			h.Periods++
			h.Error, h.Bias, h.NaiveError, h.NaiveBias = h.Error+math.Abs(miss), h.Bias+miss, h.NaiveError+math.Abs(naive), h.NaiveBias+naive
		}
		before = plan.Some(b.rate(t))
	})
	if h.Periods <= 2 {
		return nil
	}
	for _, sum := range []*float64{&h.Error, &h.Bias, &h.NaiveError, &h.NaiveBias} {
		*sum = tidy(*sum / float64(h.Periods))
	}
	return &h
}

const (
	statedLevel = 0.9 // the quantile at which the rolling test checks the spread
	mostRolls   = 52  // forecasts of one item; a longer test skips periods evenly
)

// rollingTest forecasts the demand that an order must cover from each of an item's last BacktestPeriods, knowing only the periods
// before it and what the catalogue had shown before the first. The baselines do the same. It returns nil if nothing could be tested.
func rollingTest(it *plan.Item, whole *series) *plan.RollingTest {
	test := plan.RollingTest{Covers: int(math.Round(span(it)))}
	unreported := max(0, min(it.Unreported, len(it.History)))
	first := it.BacktestPeriods + unreported
	for unseen := min(first, whole.now-1); unseen >= test.Covers+unreported; unseen -= 1 + (it.BacktestPeriods-1)/mostRolls {
		earlier := Before(it, unseen)
		earlier.Prior = nil
		if it.Prior != nil {
			earlier.Prior = advanced(it.Prior.Earlier, first-unseen)
		}
		s, err := clean(&earlier)
		if err != nil || !slices.ContainsFunc(earlier.History, func(y plan.Maybe) bool { return y.Value > 0 }) || s.sales == 0 {
			continue // the history that an item takes from its Like item is no test of it
		}
		naive, smoothing, tsb := s.baselines()
		s.prepare(it.KeepOneOffs, false, earlier.Prior)
		f := newForecaster(s, &earlier, test.Covers)
		var exposure, demand, mean, variance float64
		for k := range test.Covers {
			t, e := whole.now-unseen+k, f.estimate(k)
			exposure, demand = exposure+whole.exposure[t], demand+whole.demand[t]
			mean, variance = mean+whole.exposure[t]*e.Mean, variance+whole.exposure[t]*square(e.StdDev.Value)
		}
		if exposure == 0 {
			continue
		}
		test.Forecasts++
		test.Demand, test.Bias, test.Error = test.Demand+demand, test.Bias+mean-demand, test.Error+square(mean-demand)
		test.NaiveError += square(naive*exposure - demand)
		test.SmoothingError += square(smoothing*exposure - demand)
		test.TSBError += square(tsb*exposure - demand)
		test.Above += above(demand, mean, variance, min(1, s.size()))
	}
	if test.Forecasts == 0 {
		return nil
	}
	n := float64(test.Forecasts)
	test.Demand, test.Bias, test.Above = tidy(test.Demand/n), tidy(test.Bias/n), tidy(test.Above/n)
	for _, squares := range []*float64{&test.Error, &test.NaiveError, &test.SmoothingError, &test.TSBError} {
		*squares = tidy(math.Sqrt(*squares / n))
	}
	return &test
}

// above returns 1 if a demand passed the stated level of its forecast and 0 if not. One that is counted in steps of
// grain stands for all within half a step of it, and so may pass the level in part.
func above(demand, mean, variance, grain float64) float64 {
	if mean == 0 || variance < dust*mean*mean {
		return max(0, min(tidy(demand-mean)/grain, 1))
	}
	gamma := distuv.Gamma{Alpha: mean * mean / variance, Beta: mean / variance}
	low, high := gamma.CDF(demand-grain/2), gamma.CDF(demand+grain/2)
	return max(0, min((high-statedLevel)/max(high-low, dust), 1))
}

// advanced returns a prior as it stands so many periods after it was learnt.
func advanced(prior *plan.Prior, periods int) *plan.Prior {
	if prior == nil || prior.Past >= len(prior.Season) {
		return prior
	}
	later := *prior
	later.Season, later.Past = sharedIndex(prior, prior.Past, len(prior.Season)-prior.Past+periods), prior.Past+periods
	return &later
}

// gains are the smoothing constants among which a baseline takes the one that fits its history best.
var gains = [...]float64{0.05, 0.1, 0.2, 0.3, 0.5, 0.8}

// baselines returns three textbook forecasts of a period: the last known one; simple exponential smoothing; and that of
// Teunter, Syntetos and Babai (2011), which smooths the chance of a sale and its size apart.
func (s *series) baselines() (naive, smoothing, tsb float64) {
	bestSmoothing, bestTSB := math.Inf(1), math.Inf(1)
	for _, gain := range gains {
		level, chance, size := s.average(), s.regularity(), s.average()/s.regularity()
		var smoothingSquares, tsbSquares float64
		for t, exposure := range s.exposure {
			if exposure == 0 {
				continue
			}
			naive = s.rate(t)
			smoothingSquares, tsbSquares = smoothingSquares+square(naive-level), tsbSquares+square(naive-chance*size)
			level, chance = level+gain*(naive-level), (1-gain)*chance
			if naive > 0 {
				chance, size = chance+gain, size+gain*(naive-size)
			}
		}
		if smoothingSquares < bestSmoothing {
			bestSmoothing, smoothing = smoothingSquares, level
		}
		if tsbSquares < bestTSB {
			bestTSB, tsb = tsbSquares, chance*size
		}
	}
	return naive, smoothing, tsb
}
