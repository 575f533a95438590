package meanvar

import (
	"slices"

	"gonum.org/v1/gonum/floats"
)

const noPeriod = -1

// moments holds, by stock level, the expectations of a sum of money and of its square.
type moments struct{ first, second []float64 }

func newMoments(levels int) moments { return moments{make([]float64, levels), make([]float64, levels)} }

// improveLevels changes fixed order-up-to levels, one period at a time, until no single change raises the mean
// of profit less aversion times its variance. The level of period pinned, unless that is noPeriod, stays as it is.
// It returns the levels and their value.
//
// With the moments of the profit so far and of the profit to come both known by stock, every level of a period
// is valued exactly, so a sweep over the season takes O(periods · levels · demands).
func improveLevels(s *season, start []int, pinned int, aversion float64) (levels []int, value float64) {
	const mostSweeps = 60
	levels = slices.Clone(start)
	for range mostSweeps {
		before := slices.Clone(levels)
		toCome := profitToCome(s, levels)
		chance, soFar := make([]float64, s.periods[0].top+1), newMoments(s.periods[0].top+1)
		chance[s.periods[0].arriving] = 1
		for t := range s.periods {
			values := levelValues(s, t, chance, soFar, toCome[t], aversion)
			if best := floats.MaxIdx(values); t != pinned && exceeds(values[best], values[levels[t]]) {
				levels[t] = best
			}
			value = s.opening() + values[levels[t]]
			if t+1 < len(s.periods) {
				chance, soFar = profitSoFar(s, t, levels[t], chance, soFar)
			}
		}
		if slices.Equal(before, levels) {
			break
		}
	}
	return levels, value
}

// levelValues returns the mean less aversion times the variance of the season's gain, for each level of period t.
func levelValues(s *season, t int, chance []float64, soFar, toCome moments, aversion float64) []float64 {
	scratch := make([]float64, len(chance))
	expect := func(weight, value []float64) []float64 {
		totals := make([]float64, s.periods[t].limit+1)
		s.lot.byLevel(totals, weight, value, scratch)
		return totals
	}
	values, cross, square := expect(chance, toCome.first), expect(soFar.first, toCome.first), expect(chance, toCome.second)
	first, second := floats.Sum(soFar.first), floats.Sum(soFar.second)
	for level := range values {
		mean := first + values[level]
		values[level] = mean - aversion*(second+2*cross[level]+square[level]-mean*mean)
	}
	return values
}

// profitToCome returns, by period and stock after ordering, the moments of the gain to the end of the season.
func profitToCome(s *season, levels []int) []moments {
	all := make([]moments, len(s.periods))
	for t, p := range slices.Backward(s.periods) {
		all[t] = newMoments(p.top + 1)
		for y := range p.top + 1 {
			for surplus, chance := range p.surpluses(y) {
				gain, first, second := p.sellOut(y)-p.mismatch(surplus), 0.0, 0.0
				if t+1 < len(s.periods) {
					next := s.lot.topUp(max(0, surplus)+s.arrivingAfter(t), levels[t+1])
					first, second = all[t+1].first[next], all[t+1].second[next]
				}
				all[t].first[y] += chance * (gain + first)
				all[t].second[y] += chance * (gain*(gain+2*first) + second)
			}
		}
	}
	return all
}

// profitSoFar carries the chance of each stock, and the moments of the gain so far weighted by it, through period t.
func profitSoFar(s *season, t, level int, chance []float64, soFar moments) ([]float64, moments) {
	p, size := &s.periods[t], s.periods[t+1].top+1
	nextChance, next := make([]float64, size), newMoments(size)
	for x, weight := range chance {
		if weight == 0 {
			continue
		}
		y := s.lot.topUp(x, level)
		for surplus, share := range p.surpluses(y) {
			gain, to := p.sellOut(y)-p.mismatch(surplus), max(0, surplus)+s.arrivingAfter(t)
			nextChance[to] += share * weight
			next.first[to] += share * (soFar.first[x] + gain*weight)
			next.second[to] += share * (soFar.second[x] + gain*(2*soFar.first[x]+gain*weight))
		}
	}
	return nextChance, next
}
