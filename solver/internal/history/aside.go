package history

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/stat"
)

const (
	highShare = 0.9 // of an item's sales are no larger than a high one
	fewSales  = 8   // with so many, the room above a high sale is at least as large again
)

// What makes closing zeros an empty shelf.
const (
	steadyShare  = 0.9 // of the periods before them had demand
	longestEmpty = 6   // months; after that the item is taken to have stopped selling
)

// pull limits what each large sale counts as. Up to a high sale of the item and some room above that, it counts in
// full. From there it counts ever less, and never passes twice that room.
//
// A sale is as believable as the periods next to it, or as the same time of another year, or as the season of like
// items makes it. So a new level counts from its second period, and a yearly peak from its second year.
func (s *series) pull(shared []float64) {
	sold := make([]float64, 0, s.sales)
	for t, y := range s.demand {
		if y > 0 {
			sold = append(sold, y/max(1, s.exposure[t]))
		}
	}
	n := len(sold)
	if n < 2 {
		return
	}
	slices.Sort(sold)
	high := sold[int(highShare*float64(n-1))]
	// The room grows with the range of the sales, with their fewness, and with the noise of counting.
	relativeRoom := 1 - sold[(n-1)/4]/high + square(fewSales/float64(n)) + math.Sqrt(min(1, sold[0])/high)
	var pulled []float64
	for t, y := range s.demand {
		scale := max(s.exposure[t], math.Sqrt(s.exposure[t])) // a part of a period varies more than the whole
		if y <= scale*high*(1+relativeRoom) {
			continue
		}
		believed := scale * max(high*max(1, entry(shared, t)), s.witness(t))
		room := believed * relativeRoom
		if y <= believed+room {
			continue
		}
		if pulled == nil {
			pulled = slices.Clone(s.demand)
		}
		pulled[t] = believed + room*(2-room/(y-believed))
		s.pulled = append(s.pulled, replaced{s.past(t), y, pulled[t]})
	}
	if pulled != nil {
		s.demand = pulled
		s.count()
	}
}

// witness returns the largest rate in the periods next to index t, and around the same time of the years on either side.
func (s *series) witness(t int) float64 {
	largest, year := max(s.rate(t-1), s.rate(t+1)), s.year()
	if year < 2 || year > len(s.demand) {
		return largest
	}
	slack := year / monthsAYear // a feast moves by as much
	for d := -slack; d <= slack; d++ {
		largest = max(largest, s.rate(t-year+d), s.rate(t+year+d))
	}
	return largest
}

// dropEmptyShelf leaves out the zeros that end the history of an item without stock, if it sold too steadily
// for them to be chance, and they are not its off season. The period in which it ran out goes with them.
func (s *series) dropEmptyShelf(shared []float64) {
	end := len(s.demand)
	stop := end - s.silent
	if s.silent == 0 || s.stale > 0 || float64(s.silent) > longestEmpty*s.month() || stop < max(shortHistory, s.silent) || s.demand[stop-1] == 0 {
		return
	}
	var before []float64
	for t := max(0, stop-max(s.year(), 2*shortHistory)); t < stop; t++ {
		before = append(before, s.rate(t))
	}
	sold := slices.DeleteFunc(slices.Clone(before), func(y float64) bool { return y == 0 })
	share := float64(len(sold)) / float64(len(before))
	usual, lately := median(sold), median(slices.Clone(before[len(before)-shortHistory/2:]))
	mean, variance := stat.MeanVariance(before, nil)
	ratio := max(variance/mean, 1+unlikely)
	zero := max(1-share, math.Pow(ratio, -mean/(ratio-1))) // the chance of one: as seen, or under a negative binomial
	quiet := stat.Mean(s.exposure[stop:], nil) * float64(s.silent)
	if share < steadyShare || lately < usual/2 || math.Pow(zero, quiet) > unlikely || s.offSeason(stop, usual, shared) {
		return
	}
	if s.rate(stop-1) < sold[1]*steadyShare {
		stop--
	}
	s.demand, s.exposure = slices.Clone(s.demand), slices.Clone(s.exposure)
	for t := stop; t < end; t++ {
		s.demand[t], s.exposure[t], s.emptyShelf = 0, 0, append(s.emptyShelf, s.past(t))
	}
	s.count()
}

// offSeason reports whether the periods from index stop on were quiet a year earlier too, or are quiet for like items.
func (s *series) offSeason(stop int, usual float64, shared []float64) bool {
	if shared != nil && stat.Mean(shared[stop:len(s.demand)], nil) < outOfSeason {
		return true
	}
	for t := max(stop, s.year()); t < len(s.demand); t++ {
		if then := t - s.year(); s.exposure[then] > 0 && s.rate(then) < outOfSeason*usual {
			return true
		}
	}
	return false
}
