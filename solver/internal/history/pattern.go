package history

import (
	"math"
	"slices"
)

const (
	untestedShare = 0.5  // of a pattern that items agree on, which is expected to come again before that can be tested
	strengthDoubt = 0.3  // the deviation of that share
	leastCV2      = 0.05 // added to each item's squared relative noise, so that no steady item outweighs the rest
	yearKeep      = 0.8  // the weight of a year against the one after it
	nextToNothing = 0.02 // as a share of demand: the lowest index, and twice the least that a pattern must move on average
)

// cycle is a length of time after which demand may repeat.
type cycle struct {
	length int
	keep   float64 // the weight of each cycle against the one after it
	blur   int     // the number of neighbouring periods, on each side, that may be pooled with a period
	later  int     // how much later a base pattern has taken in what a period showed
}

var week = cycle{length: 7, keep: 0.97}

func (s *series) yearly() cycle {
	c := cycle{length: s.year(), keep: yearKeep, blur: s.year() / monthsAYear / 2}
	if !s.daily() { // or the weekdays would lose their place
		c.later = c.length
	}
	return c
}

// pooled is the demand of many items in one period, each weighted by its precision.
type pooled struct {
	demand, usual float64
	// The sums of squares and products of the items' shares in those two, which show how far the items agree.
	demand2, both, usual2 float64
}

func (p pooled) ratio() float64 {
	if p.usual <= 0 {
		return 1
	}
	return p.demand / p.usual
}

// noise is the variance of ratio that comes of the items' differences. With one item, all of it may be noise.
func (p pooled) noise() float64 {
	r, others := p.ratio(), p.usual*p.usual-p.usual2
	if others <= dust*p.usual2 {
		return square(r - 1)
	}
	return max(0, p.demand2-2*r*p.both+r*r*p.usual2) / others
}

// pattern returns base times the pattern over a cycle that members share, or nil if they show none. Base covers
// past periods of history, at whose end the members' histories end, and then some periods more. Unless the members
// are known to be alike, they must also agree with each other.
//
// The pattern of each period after the first cycle rests only on earlier cycles, so forecasts made with it are held out.
func (c cycle) pattern(members []*series, base []float64, past int, alike bool) []float64 {
	if c.length < 2 || past < c.length {
		return nil
	}
	pool := c.pool(members, base, past)
	sharp, smooth := c.echoes(pool, len(base), 0), c.echoes(pool, len(base), c.blur)

	// The smooth part of the pattern and the rest are each given the strength at which they came again.
	var broad, fine slope
	var signal, noise float64
	for t, p := range pool {
		signal, noise = signal+p.usual*square(p.ratio()-1), noise+p.usual*p.noise()
		if t >= c.length && p.usual > 0 {
			came := p.ratio()*c.hindsight(base, t)/base[t] - 1
			broad.add(smooth[t]-1, came-(sharp[t]-smooth[t])*untestedShare, p.usual)
			fine.add(sharp[t]-smooth[t], came-(smooth[t]-1)*untestedShare, p.usual)
		}
	}
	if signal == 0 {
		return nil
	}
	agreement, limit := max(0, 1-noise/signal), 1.0
	if !alike {
		limit = min(1, 2*agreement)
	}
	expected := untestedShare * agreement * agreement
	a, b := min(limit, broad.estimate(expected, float64(c.blur+1))), min(limit, fine.estimate(expected, 1))

	index, moved := slices.Clone(base), 0.0
	for t := range index {
		change := max(nextToNothing-1, a*(smooth[t]-1)+b*(sharp[t]-smooth[t]))
		index[t] *= 1 + change
		moved += math.Abs(change)
	}
	if 2*moved < nextToNothing*float64(len(index)) {
		return nil
	}
	return index
}

// pool adds up the members that have a cycle of history, each beside what it sells in an average period of the cycle around then.
func (c cycle) pool(members []*series, base []float64, past int) []pooled {
	pool := make([]pooled, past)
	growth := c.growth(members, past)
	trend := make([]float64, c.length) // by place in the window, which is off centre near the ends of a history
	trend[0] = math.Exp(-growth * float64(c.length-1) / 2)
	for i, factor := 1, math.Exp(growth); i < len(trend); i++ {
		trend[i] = trend[i-1] * factor
	}
	type sums struct{ demand, expected, exposure float64 }
	before := make([]sums, past+1)
	for _, s := range members {
		if s.now < c.length {
			continue
		}
		start, weight := past-s.now, s.precision()
		for t, e := range s.exposure[:s.now] {
			b := before[t]
			before[t+1] = sums{b.demand + s.demand[t], b.expected + e*c.hindsight(base, start+t), b.exposure + e}
		}
		for t, e := range s.exposure[:s.now] {
			from := max(0, min(t-c.length/2, s.now-c.length))
			a, b := before[from], before[from+c.length]
			if e > 0 && 2*(b.exposure-a.exposure) > float64(c.length) {
				usual := max(0, b.demand-a.demand) / (b.expected - a.expected) * e * c.hindsight(base, start+t) * trend[t-from]
				d, u, p := weight*s.demand[t], weight*usual, &pool[start+t]
				*p = pooled{p.demand + d, p.usual + u, p.demand2 + d*d, p.both + d*u, p.usual2 + u*u}
			}
		}
	}
	return pool
}

// hindsight returns the index of period t as it was known a cycle later, which is what an echo of t is multiplied by.
func (c cycle) hindsight(base []float64, t int) float64 {
	if t+c.later < len(base) {
		return base[t+c.later]
	}
	return base[t]
}

// growth is the members' rate of growth per period, from periods a cycle apart. With little more than one cycle,
// its two ends are compared, so that a steady rise never passes for a season.
func (c cycle) growth(members []*series, past int) float64 {
	lag := max(1, min(c.length, past-max(1, 2*c.blur)))
	var before, after float64
	for _, s := range members {
		weight := s.precision()
		for t := lag; t < s.now; t++ {
			both := weight * min(s.exposure[t-lag], s.exposure[t])
			before, after = before+both*s.rate(t-lag), after+both*s.rate(t)
		}
	}
	if before == 0 || after == 0 {
		return 0
	}
	return clamp(math.Log(after/before), 2) / float64(lag)
}

// precision is the weight of a unit of an item's demand among other items: its mean over its variance.
// It makes the units in which items are counted of no account.
func (s *series) precision() float64 {
	var squares, pairs float64
	for t := 1; t < len(s.demand); t++ {
		both := min(s.exposure[t-1], s.exposure[t])
		squares, pairs = squares+both*square(s.rate(t)-s.rate(t-1)), pairs+both
	}
	mean := s.average()
	return mean / (squares/(2*max(1, pairs)) + leastCV2*mean*mean)
}

// echoes returns, for each of n periods, the pool's ratio at the same point of earlier cycles.
// The first cycle has that of the second.
func (c cycle) echoes(pool []pooled, n, blur int) []float64 {
	n = max(n, 2*c.length)
	demand, usual, ratios := make([]float64, c.length), make([]float64, c.length), make([]float64, n)
	for t := c.length; t < n; t++ {
		then, place := t-c.length, t%c.length
		if then < len(pool) {
			d, u := c.keep*demand[place], c.keep*usual[place]
			for i := max(0, then-blur); i < min(len(pool), then+blur+1); i++ {
				d, u = d+pool[i].demand, u+pool[i].usual
			}
			demand[place], usual[place] = d, u
		}
		ratios[t] = pooled{demand: demand[place], usual: usual[place]}.ratio()
	}
	copy(ratios, ratios[c.length:2*c.length])
	return ratios
}

// slope is a weighted regression through the origin.
type slope struct{ xx, xy, yy, n float64 }

func (s *slope) add(x, y, weight float64) {
	*s = slope{s.xx + weight*x*x, s.xy + weight*x*y, s.yy + weight*y*y, s.n + 1}
}

// estimate returns the slope, not below 0, drawn towards what was expected. So many points count as one.
func (s *slope) estimate(expected, points float64) float64 {
	if s.xx == 0 || s.n <= 2 {
		return expected
	}
	residual := max(0, s.yy-s.xy*s.xy/s.xx) / (s.n - 2)
	pull := points * residual / square(strengthDoubt)
	return max(0, (s.xy+pull*expected)/(s.xx+pull))
}
