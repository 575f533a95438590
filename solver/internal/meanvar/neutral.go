package meanvar

import "slices"

// neutral is the solution with no regard for risk: the textbook dynamic program over stock alone.
type neutral struct {
	levels []int       // by period, the order-up-to level
	after  [][]float64 // by period and stock after ordering, the expected gain to the end of the season
	best   [][]float64 // the same by stock before ordering, with the best order
	profit float64     // the highest expected profit of any plan
}

// solveNeutral takes O(periods · levels · demands).
func solveNeutral(s *season) neutral {
	n := len(s.periods)
	found := neutral{levels: make([]int, n), after: make([][]float64, n), best: make([][]float64, n+1)}
	found.best[n] = make([]float64, s.periods[n-1].top+1)
	for t, p := range slices.Backward(s.periods) {
		after, next := make([]float64, p.top+1), found.best[t+1][s.arrivingAfter(t):]
		for y := range after {
			after[y] = p.sellOut(y)
			for surplus, chance := range p.surpluses(y) {
				after[y] += chance * (next[max(0, surplus)] - p.mismatch(surplus))
			}
		}
		best := negated(after)
		s.lot.cheapest(best, p.limit, make([]float64, len(best)))
		best = negated(best)
		level := 0
		for level < p.limit && exceeds(best[level], after[level]) {
			level++
		}
		found.levels[t], found.after[t], found.best[t] = level, after, best
	}
	found.profit = s.opening() + found.best[0][s.periods[0].arriving]
	return found
}

func negated(values []float64) []float64 {
	opposite := make([]float64, len(values))
	for i, v := range values {
		opposite[i] = -v
	}
	return opposite
}

// exceeds reports whether a is above b by more than rounding error.
func exceeds(a, b float64) bool { return a-b > 1e-11*max(a, -a, b, -b) }
