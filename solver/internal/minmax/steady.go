package minmax

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"stockdrop/solver/internal/demand"
	"stockdrop/solver/internal/stock"
	"stockdrop/solver/internal/vector"
)

// steady solves the problem in which every period is alike, for ever, by policy iteration. A stage is the time from
// one review to the next.
//
// Between orders the level only falls. So one sweep down the levels gives how often each occurs in an order cycle,
// and one sweep up gives each level's cost until the next order, however many periods that takes. Each round steps
// back one stage with the full recursion, and spreads what that changed over a whole cycle with the sweeps. Where an
// order does not always reach the same level, or demand is in doubt, the sweeps are only near the truth. That costs
// rounds and not accuracy: the answer is the curve that the recursion leaves unchanged.
type steady struct {
	*Recursion
	t, every int
	low, top int // the levels that are swept
	base     int // the level at index 0 of the slices: as far below low as a stage's demand reaches
	stage    demand.Distribution
	near     [vector.Block]float64 // its probabilities of a demand of 0, 1, 2...
	done     vector.Signal         // what a sweep has settled, in the order of the sweep
	orders   []bool                // at a review
	byRule   bool                  // orders are those of the nearest min/max rule, though better ones are known
	reach    func(level int) int
	exits    demand.Distribution // the levels at which an order is placed
	visits   []float64           // after a review, in one cycle
	arrivals []float64           // before a review
	ahead    []float64           // the changes expected from the level after a review
	change   []float64
}

// mostRounds bounds the work where no steady state is near, as with certain demand and packs.
const mostRounds = 40

// sweepWork is the steps counted for one level in the sweeps of a round.
const sweepWork = 100

// settle sets curve to the relative values at a review, and returns the figures of the long run.
// It stops when a stage changes all levels alike, to within a share of its cost. Near may be the answer for like costs, to start from.
func (r *Recursion) settle(curve *Curve, every int, precision float64, near *stock.Tail) stock.Tail {
	sys := r.sys
	s := &steady{Recursion: r, t: sys.Shown - 1, every: every, top: r.grid.Top[0]}
	period, stages := sys.Demand.Periods[s.t], float64(every)
	if s.guess(curve); near != nil && period.Mean > 0 && near.Low+sys.Pack+2 < s.top {
		values := curve.reset(near.Low, s.top, sys.Pack, near.Slope)
		for i := range values {
			values[i] = near.At(near.Low + i)
		}
	}
	if period.Mean == 0 {
		return stock.Tail{FillRate: 1}
	}
	s.meets(period.Distribution)
	var next, after, last Curve
	unavoidable := stages * (sys.Purchase[s.t] - sys.Price[s.t]) * period.Mean
	for round := 1; ; round++ {
		last.Set(curve)
		for range every - 1 {
			r.stepBack(&last, &after, s.t, false)
		}
		next.Set(&last)
		r.stepBack(&next, &after, s.t, true)
		middle := s.decisions(curve, &next, &after)
		if sys.Doubt.Any {
			s.meets(s.worstDemand(&last, middle))
		}
		for range s.passes() {
			s.cycle()
		}
		gain, spread := s.changes(curve, &next)
		if spread <= precision*math.Abs(gain-unavoidable)+1e-11*math.Abs(next.At(s.top)) || round == mostRounds {
			curve.Set(&next)
			return s.figures(curve, gain-unavoidable)
		}
		s.improve(curve, &next, gain)
	}
}

// passes returns how often a round repeats each sweep. Under limits, orders reach levels that differ widely, and each tells on the next.
func (s *steady) passes() int {
	if s.sys.Limited {
		return 5 + min(2*s.top/max(1, s.sys.Most[s.t]), 30) // enough for the largest orders to climb the grid
	}
	return 1
}

// guess sets curve to the relative values of the economic order quantity, or to a year's costs where nothing sells.
func (s *steady) guess(curve *Curve) {
	sys, t := s.sys, s.t
	holding, shortage := s.rate(t).holding, s.rate(t).shortage
	c, mean, most := sys.Purchase[t], sys.Demand.Periods[t].Mean, float64(max(1, sys.Most[t]))
	for _, tier := range sys.Tiers(t) {
		c = tier.Cost
	}
	if year := sys.Item.PeriodsPerYear; mean == 0 {
		values := curve.reset(1-sys.Pack, s.top, sys.Pack, -min(c+sys.Order[t]+shortage, year*shortage))
		for i := range values {
			x := float64(curve.Low + i)
			values[i] = max(curve.Slope*x, year*holding*x)
		}
		return
	}
	quantity := max(1, math.Sqrt(2*sys.Order[t]*mean/holding))
	from := math.Floor(mean*(sys.Item.UsualLead()+1) + math.Sqrt(sys.Demand.Periods[t].Variance))
	if quantity < 2*mean { // an order in almost every period
		from = float64(s.top)
	}
	slope := 0.0
	if most < stock.NoLimit { // a backlog takes more orders than one, and the next must seem to pay
		quantity, slope = min(quantity, most), 2*sys.Order[t]/most+shortage
	}
	values := curve.reset(min(int(from), s.top-2)-sys.Pack, s.top, sys.Pack, -c-slope)
	for i := range values {
		x := float64(curve.Low + i)
		above := max(0, x-from)
		values[i] = holding/mean*above*(above/2-quantity) - c*x + slope*max(0, from-x)
	}
}

// meets sets the demand of the sweeps from that of one period.
func (s *steady) meets(period demand.Distribution) {
	s.stage = stock.Repeated(period, s.every)
	clear(s.near[:])
	copy(s.near[min(s.stage.Low, len(s.near)):], s.stage.P)
}

// sweep visits the places from one index up to another, and sets the entry of done to what settle returns for it. Settle is given the
// entry of done that is expected a stage's demand earlier, leaving out a demand of 0. Whole blocks take that from one convolution.
func (s *steady) sweep(done []float64, from, to int, settle func(i int, expected float64) float64) {
	for ; from < to; from += vector.Block {
		var expected [vector.Block]float64
		s.done.AddTo(expected[:], s.stage.P, from-s.stage.Low)
		for k := range min(vector.Block, to-from) {
			v := settle(from+k, expected[k])
			if done[from+k] = v; v != 0 && s.stage.Low < vector.Block {
				floats.AddScaled(expected[k:], v, s.near[:vector.Block-k])
			}
		}
	}
}

// worstDemand returns the demand that is worst at a level. It spans the same levels as the stated one.
func (s *steady) worstDemand(next *Curve, level int) demand.Distribution {
	bands := s.sys.Doubt.Periods[s.t].Bands()
	parts := make([]demand.Band, len(bands))
	for k, p := range s.worstAt(s.t, next, level) {
		// A little of the stated demand keeps the level falling, should the worst case be to sell nothing.
		parts[k] = demand.Band{Distribution: bands[k].Distribution, Mass: 0.98*p + 0.02*bands[k].Mass}
	}
	return demand.Blend(parts)
}

// decisions notes where the review that made next from after orders, and up to what. It returns a level in mid cycle.
func (s *steady) decisions(curve, next, after *Curve) (middle int) {
	sys := s.sys
	s.low = min(curve.Low, next.Low) - sys.Pack
	low, high, most := -1, 0, stock.NoLimit
	if rule, _ := s.rule(s.t, next, after); rule.Min.Set {
		low, high = sys.Levels(s.t, rule)
		most = sys.CapSteps(rule)
	} else {
		s.low = min(s.low, 0)
	}
	floor := math.MinInt // the highest level that ends a cycle whether or not it orders
	if low < 0 && (high == 0 || sys.Carried < 1) {
		floor, s.low = 0, min(s.low, 0)
	}
	s.orders = slices.Grow(s.orders[:0], s.top-s.low+1)[:s.top-s.low+1]
	for i := range s.orders {
		x := s.low + i
		staying := after.At(x)
		s.orders[i] = x <= floor || x <= after.Low && x <= low || staying+sys.Review[s.t]-next.At(x) > tolerance(staying, staying)
	}
	s.reach = func(x int) int {
		if x > low && x <= floor || high == 0 && low == -1 {
			return min(max(x, 0), s.top)
		}
		if i := x - s.sizesLow; sys.Limited && !s.byRule && i >= 0 && s.sizes[i] > 0 {
			return max(x+s.sizes[i], s.low)
		}
		return min(max(x+min(sys.OrderSteps(max(1, high-x)), most), s.low), s.top)
	}
	if len(s.exits.P) == 0 {
		s.exits = demand.Point(float64(low))
	}
	return min((low+high+1)/2, s.top)
}

// ends reports whether a cycle ends at a level.
func (s *steady) ends(level int) bool {
	return level < s.low || level < 0 && s.sys.Carried < 1 || s.orders[level-s.low]
}

// carried returns the level that is left of a shortfall.
func (s *steady) carried(level int) int {
	if level >= 0 {
		return level
	}
	return int(math.Round(s.sys.Carried * float64(level)))
}

// cycle follows the stock from the orders at exits to the next ones, which become the exits.
func (s *steady) cycle() {
	stay := s.stay()
	s.base = s.low - s.stage.High()
	s.visits, s.arrivals = zeros(s.visits, s.top-s.base+1), zeros(s.arrivals, s.top-s.base+1)
	highest := s.low
	for i, p := range s.exits.P {
		if p > 0 {
			y := max(s.reach(s.carried(s.exits.Low+i)), s.low)
			s.visits[y-s.base], highest = s.visits[y-s.base]+p, max(highest, y)
		}
	}
	done := s.done.Reset(highest - s.low + 1)
	clear(done)
	s.sweep(done, 0, len(done), func(below int, arriving float64) float64 {
		i := highest - below - s.base
		if !s.ends(highest - below) {
			s.visits[i] = (s.visits[i] + arriving) / (1 - stay)
		}
		if s.visits[i] < 1e-12 {
			s.visits[i] = 0
		}
		s.arrivals[i] = arriving + stay*s.visits[i]
		return s.visits[i]
	})
	deep := s.arrivals[:s.low-s.base]
	s.done.AddTo(deep, s.stage.P, len(done)-s.stage.Low)
	slices.Reverse(deep)
	s.exits = demand.Distribution{Low: s.base, P: append(s.exits.P[:0], s.arrivals[:highest-s.base+1]...)}
	for y := s.low; y <= highest; y++ {
		if !s.ends(y) {
			s.exits.P[y-s.base] = 0
		}
	}
}

// stay returns the chance that a stage has no demand.
func (s *steady) stay() float64 {
	return min(s.near[0], 1-1e-12)
}

func zeros(old []float64, n int) []float64 {
	old = slices.Grow(old[:0], n)[:n]
	clear(old)
	return old
}

// atReview sets dst, from base up, to a curve at the level that is carried from each.
func (s *steady) atReview(dst []float64, curve *Curve) {
	curve.read(dst, s.base)
	for x := s.base; x < 0 && s.sys.Carried < 1; x++ {
		dst[x-s.base] = curve.At(s.carried(x))
	}
}

// changes notes what a stage added to each level. It returns the mean of that, and how far it is from being the same at all.
func (s *steady) changes(curve, next *Curve) (gain, spread float64) {
	s.change = zeros(s.change, 2*len(s.arrivals))
	old := s.change[len(s.arrivals):]
	s.change = s.change[:len(s.arrivals)]
	s.atReview(s.change, next)
	s.atReview(old, curve)
	floats.Sub(s.change, old)
	lowest := s.low - s.base
	for lowest < len(s.change)-1 && s.arrivals[lowest] < 1e-9 { // a deep backlog under a cap settles slowly, and never occurs
		lowest++
	}
	swept := s.change[lowest:]
	return floats.Dot(s.change, s.arrivals) / floats.Sum(s.arrivals), floats.Max(swept) - floats.Min(swept)
}

// improve sets curve to next, plus at each level the changes beyond the gain that are expected in the stages that follow.
func (s *steady) improve(curve, next *Curve, gain float64) {
	floats.AddConst(-gain, s.change)
	s.ahead = zeros(s.ahead, len(s.change))
	first, stay := s.low-s.base, s.stay()
	afterOrder := func(i int) float64 { // a single pass takes every order to reach a level with none ahead
		if s.passes() == 1 {
			return 0
		}
		return s.ahead[s.reach(s.carried(s.base+i))-s.base]
	}
	done := s.done.Reset(len(s.change))
	for range s.passes() {
		for i := range first {
			done[i] = s.change[i] + afterOrder(i)
		}
		clear(done[first:])
		s.sweep(done, first, len(done), func(i int, expected float64) float64 {
			total := (s.change[i] + expected) / (1 - stay)
			if s.ends(s.base + i) {
				total = s.change[i] + afterOrder(i)
			}
			s.ahead[i] = expected + stay*total
			return total
		})
	}
	values := curve.reset(s.low, s.top, next.Pack, next.Slope)
	next.read(values, s.low)
	for i := range values {
		values[i] += done[first+i] - s.change[first+i] - gain
	}
	curve.trim()
}

// figures returns those of the long run under the stated demand, and shifts curve so that the closing cost is on average the
// stock at cost. The recursion adds to it the holding and shortage of the periods until the last order arrives, so those are taken off.
func (s *steady) figures(curve *Curve, cost float64) stock.Tail {
	sys := s.sys
	period := sys.Demand.Periods[s.t]
	if s.byRule = true; sys.Doubt.Any {
		s.meets(period.Distribution)
	}
	for round, last := 0, math.Inf(1); round < mostRounds && (sys.Doubt.Any || sys.Minimum > 1 || sys.Limited); round++ {
		s.cycle() // the exits settle over a few cycles
		mean, _ := s.exits.Moments()
		if math.Abs(mean-last) < 1e-3 {
			break
		}
		last = mean
	}
	wait, stages := sys.Demand.Window(s.t, s.top), floats.Sum(s.arrivals)
	s.change = zeros(s.change, len(s.arrivals))
	s.atReview(s.change, curve)
	served, mean, level, left := 0.0, 0.0, 0.0, 0.0
	for i, p := range s.arrivals {
		served += (s.visits[i] - p) * wait.Leftover(s.base+i)
		level, left = level+p*(float64(s.base+i)-wait.Mean), left+p*wait.Leftover(s.base+i)
		mean += p * (s.change[i] + sys.Purchase[s.t]*float64(s.carried(s.base+i)))
	}
	every := float64(s.every)
	holding, shortage := s.rate(s.t).holding, s.rate(s.t).shortage
	running := holding*(level/stages+(every-1)/2*period.Mean) + (holding+shortage)*(left-level)/stages/every
	for t := range sys.Lead {
		mean += stages * running * math.Pow(sys.Discount, float64(t))
	}
	curve.raise(-mean / stages)
	return stock.Tail{Cost: cost / every, FillRate: min(1, served/(stages*every*period.Mean)), OrderChance: 1 / stages}
}
