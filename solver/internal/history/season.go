package history

import (
	"math"
	"slices"
)

// cautions are the strengths at which a pattern is tried: the number of flat cycles that are averaged in with it.
var cautions = []float64{3, 1, 0.1}

// season is a repeating pattern in demand, or the lack of one.
type season struct {
	index          []float64 // demand as a multiple of the level, for the history and then the plan; positive
	first          int       // the first period that can be forecast with it
	yearly, weekly bool
	tested         bool // the history was long enough to look for a yearly pattern
}

// cycle is a length of time after which demand may repeat.
type cycle struct {
	length int
	keep   float64 // the weight of each cycle against the one after it
	blurs  []int   // the numbers of neighbouring periods, on each side, that may be pooled with a period
}

// findSeason looks for a pattern over the year and, in a daily history, over the week.
func findSeason(s *series, horizon int) season {
	found := season{index: slices.Repeat([]float64{1}, len(s.demand)+horizon), first: 1}
	if daily := s.perYear >= 360 && s.perYear <= 366; daily && s.holds(14) {
		found.weekly = found.try(s, cycle{length: 7, keep: 0.97, blurs: []int{0}})
	}
	year := cycle{length: int(math.Round(min(s.perYear, 1e6))), keep: 0.8, blurs: []int{0}}
	if halfMonth := year.length / 24; halfMonth > 0 {
		year.blurs = append(year.blurs, halfMonth)
	}
	if found.tested = year.length > 1 && s.holds(year.length); found.tested {
		found.yearly = found.try(s, year)
	}
	return found
}

// holds reports whether the history has one cycle to learn a pattern from, and enough after it to test the pattern.
func (s *series) holds(length int) bool { return s.known >= length+max(4, length*3/4) }

// seasonDoubt is the evidence that a pattern must bring, from so many scored periods, to be kept. Sparse
// sales often fall in the same month by chance, so there it must take away some 70% of the error.
func (s *series) seasonDoubt(scored float64) float64 {
	if s.intermittent() {
		return max(4, 0.6*scored)
	}
	return 0.5
}

// try multiplies in the best pattern over a cycle, if that forecasts clearly better than doing without.
func (found *season) try(s *series, c cycle) bool {
	judge := method{fade: 0.2}
	without := *found
	without.first = max(found.first, c.length)
	k := judge.follow(s, without)
	best, kept := k.evidence()+s.seasonDoubt(k.scored), false
	for _, blur := range c.blurs {
		past := c.recall(s, blur, len(found.index))
		for _, caution := range cautions {
			with := without
			with.index = c.indexes(past, caution, without.index)
			if k := judge.follow(s, with); k.evidence() > best {
				*found, best, kept = with, k.evidence(), true
			}
		}
	}
	return kept
}

// echo sums up the same point of earlier cycles.
type echo struct {
	demand float64 // what was sold then
	usual  float64 // what an average period sold around then
	cycles float64 // how many cycles that is, after fading
}

// recall returns the echo of each of n periods. None draws on its own period or a later one, so that
// forecasts made with them are truly held out.
func (c cycle) recall(s *series, blur, n int) []echo {
	sums := newRunningSums(s)
	past := make([]echo, n)
	for t := c.length; t < n; t++ {
		then := t - c.length
		past[t] = past[then]
		demand, known := sums.mean(then-blur, then+blur+1)
		if then >= len(s.demand) || !known {
			continue
		}
		from := max(0, min(then-c.length/2, len(s.demand)-c.length))
		usual, _ := sums.mean(from, from+c.length)
		past[t] = echo{c.keep*past[t].demand + demand, c.keep*past[t].usual + usual, c.keep*past[t].cycles + 1}
	}
	return past
}

// indexes returns base times the pattern in past. The first cycle, which has no past and is never scored,
// borrows the pattern of the second.
func (c cycle) indexes(past []echo, caution float64, base []float64) []float64 {
	index := slices.Clone(base)
	for t := range index {
		e := past[t]
		if t < c.length && t+c.length < len(past) {
			e = past[t+c.length]
		}
		if e.usual > 0 {
			index[t] *= (caution + e.cycles*e.demand/e.usual) / (caution + e.cycles)
		}
	}
	return index
}

// runningSums holds, at index t, the total and the number of the known periods before t.
type runningSums []struct{ total, known float64 }

func newRunningSums(s *series) runningSums {
	sums := make(runningSums, len(s.demand)+1)
	for t, y := range s.demand {
		sums[t+1] = sums[t]
		if y.Set {
			sums[t+1].total += y.Value
			sums[t+1].known++
		}
	}
	return sums
}

// mean returns the average of the known periods in [from, to), and whether there are any.
func (r runningSums) mean(from, to int) (float64, bool) {
	last := len(r) - 1
	a, b := r[max(0, min(from, last))], r[min(to, last)]
	if a.known == b.known {
		return 0, false
	}
	return (b.total - a.total) / (b.known - a.known), true
}
