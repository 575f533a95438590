package meanvar

import (
	"errors"
	"iter"
	"math"
	"slices"

	"stockdrop/solver/internal/finding"
)

// spread is the joint distribution of stock and of the tally: the profit so far as the buyer writes it down,
// counted in grains of money. It holds one strip for each stock level.
type spread struct {
	strips []strip
	store  []cell
}

// strip holds the cells of consecutive tallies.
type strip struct {
	first int
	cells []cell
}

// cell holds a chance, and the first two moments, weighted by that chance, of what rounding has left out of the
// tally. With them the mean and variance of the true profit are exact at any grain.
type cell struct{ chance, rest, restSquared float64 }

// move sends a share of a strip to another stock level and adds a gain to its profit.
type move struct {
	from   strip
	to     int
	share  float64
	grains int     // the gain, as the tally counts it
	rest   float64 // what is left of the gain
}

const (
	negligible = 1e-13   // a chance that is dropped: a cell at the end of a strip, or a whole move
	mostCells  = 600_000 // in one spread
)

var errCrowded = errors.New("the grain is too fine for the range of profit")

// gather makes the spread anew from moves to stock levels up to top. It returns the number of cells moved.
func (s *spread) gather(top int, moves iter.Seq[move]) (int, error) {
	s.strips = zeroed(s.strips, top+1)
	ends := make([]int, top+1)
	for x := range s.strips {
		s.strips[x], ends[x] = strip{first: math.MaxInt}, math.MinInt
	}
	moved, size := 0, 0
	for m := range moves {
		first := m.from.first + m.grains
		s.strips[m.to].first, ends[m.to] = min(s.strips[m.to].first, first), max(ends[m.to], first+len(m.from.cells))
		moved += len(m.from.cells)
	}
	for x, to := range s.strips {
		if ends[x] > to.first {
			size += ends[x] - to.first
		}
	}
	if size > mostCells {
		return 0, errCrowded
	}
	s.store = zeroed(s.store, size)
	free := s.store
	for x, to := range s.strips {
		if ends[x] > to.first {
			s.strips[x].cells, free = free[:ends[x]-to.first], free[ends[x]-to.first:]
		}
	}
	for m := range moves {
		s.strips[m.to].add(m)
	}
	for x := range s.strips {
		s.strips[x].trim()
	}
	return moved, nil
}

func (s strip) add(m move) {
	from, share, rest := m.from.cells, m.share, m.rest
	to := s.cells[m.from.first+m.grains-s.first:][:len(from)]
	for i, c := range from {
		sum := c.rest + rest*c.chance
		to[i].chance += share * c.chance
		to[i].rest += share * sum
		to[i].restSquared += share * (c.restSquared + rest*(c.rest+sum))
	}
}

func (s *strip) trim() {
	for len(s.cells) > 0 && s.cells[0].chance < negligible {
		s.first, s.cells = s.first+1, s.cells[1:]
	}
	for len(s.cells) > 0 && s.cells[len(s.cells)-1].chance < negligible {
		s.cells = s.cells[:len(s.cells)-1]
	}
}

// cut splits the strip into the tallies below tally and the rest.
func (s strip) cut(tally int) (below, rest strip) {
	n := min(max(tally-s.first, 0), len(s.cells))
	return strip{s.first, s.cells[:n]}, strip{s.first + n, s.cells[n:]}
}

func (s strip) chance() float64 {
	sum := 0.0
	for _, c := range s.cells {
		sum += c.chance
	}
	return sum
}

// occupied yields the stock levels that have a chance.
func (s *spread) occupied() iter.Seq2[int, strip] {
	return func(yield func(int, strip) bool) {
		for x, at := range s.strips {
			if len(at.cells) > 0 && !yield(x, at) {
				return
			}
		}
	}
}

// lowestStock returns the lowest stock level that has a chance.
func (s *spread) lowestStock() int {
	return slices.IndexFunc(s.strips, func(at strip) bool { return len(at.cells) > 0 })
}

// tallies returns the distribution of the tally alone.
func (s *spread) tallies() strip {
	first, end := math.MaxInt, math.MinInt
	for _, at := range s.occupied() {
		first, end = min(first, at.first), max(end, at.first+len(at.cells))
	}
	all := strip{first, make([]cell, end-first)}
	for _, at := range s.occupied() {
		all.add(move{from: at, share: 1})
	}
	return all
}

// moments returns the mean and the variance of the true profit.
func (s strip) moments(grain float64) (mean, variance float64) {
	total := s.chance()
	for i, c := range s.cells {
		mean += (c.chance*float64(i)*grain + c.rest) / total
	}
	for i, c := range s.cells {
		away := float64(i)*grain - mean
		variance += (away*(away*c.chance+2*c.rest) + c.restSquared) / total
	}
	return mean + float64(s.first)*grain, max(0, variance)
}

// chanceBelow returns the chance of a true profit below a sum. Within a cell whose profits differ
// it takes them as evenly spread, with their mean and variance.
func (s strip) chanceBelow(sum, grain float64) float64 {
	below := 0.0
	for i, c := range s.cells {
		if c.chance == 0 {
			continue
		}
		rest := c.rest / c.chance
		room := sum - float64(s.first+i)*grain - rest
		if half := math.Sqrt(3 * max(0, c.restSquared/c.chance-rest*rest)); half > 1e-6*grain {
			below += c.chance * min(max(0.5+room/(2*half), 0), 1)
		} else if room > 1e-6*grain {
			below += c.chance
		}
	}
	return min(1, below)
}

// percentile returns the least true profit that has the given chance of not being exceeded.
func (s strip) percentile(chance, grain float64) float64 {
	mean, variance := s.moments(grain)
	reach := math.Sqrt(variance/min(chance, 1-chance)) + grain // by Chebyshev's inequality
	low, high := mean-reach, mean+reach
	for high-low > 1e-7*max(grain, 1e-6*reach, 1e-6*math.Abs(mean)) {
		if middle := (low + high) / 2; s.chanceBelow(middle, grain) < chance-1e-12 {
			low = middle
		} else {
			high = middle
		}
	}
	return finding.Significant(math.Round(high/grain*1e4)/1e4*grain, 12)
}

// zeroed returns size zero values, in the room of buffer where it is enough, and else with room to grow.
func zeroed[T cell | strip | float64](buffer []T, size int) []T {
	if size > cap(buffer) {
		return make([]T, size, size+size/2)
	}
	clear(buffer[:size])
	return buffer[:size]
}
