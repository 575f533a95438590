package lostsales

import (
	"math"

	"stockdrop/solver/internal/stock"
	"stockdrop/solver/plan"
)

// adjustment says how a policy differs from the proxy's. It counts steps in a period of average spread,
// and other periods move in proportion to theirs. So periods that are alike keep the same rule.
type adjustment struct {
	both    int // added to the min and the max
	min     int // added to the min alone
	cap     int // above the usual order
	capped  bool
	stopped bool // nothing is ordered
}

// family is the policies that can be made from one of the proxy's.
type family struct {
	sys     *stock.System
	reviews []bool
	rules   []shape
	// The average deviation of the demand from an order until the next can arrive, and from its arrival until then.
	spread, cycleSpread float64
	batches             bool // the min is more than a step below the max, or has reason to be
}

// shape is one of the proxy's rules, in levels of the real system.
type shape struct {
	period              int
	low, high           int
	usual               float64 // the order that the rule places when demand is as expected
	spread, cycleSpread float64
}

func newFamily(sys, proxy *stock.System, base stock.Policy) *family {
	f := &family{sys: sys, reviews: base.Reviews()}
	expected := math.Inf(1) // the proxy's level, if the last rule ordered
	counted := sys
	if sys.Steady() { // one rule must serve throughout, so the first are not lowered by what will be lost
		counted = proxy
	}
	for t, rule := range base {
		if rule.Min.Set && (sys.Carried > 0 || paysFromEmpty(sys, t)) {
			s, next := shape{period: t}, sys.Item.Arrival(nextReview(sys, base, t))
			s.low, s.high = counted.Levels(t, rule)
			_, s.spread = total(sys, float64(t), next)
			s.usual, s.cycleSpread = total(sys, sys.Item.Arrival(t), next)
			_, high := proxy.Levels(t, rule)
			s.usual = max(s.usual, float64(high)-expected) + float64(s.high-s.low-1)
			f.rules, expected = append(f.rules, s), float64(high)
			f.spread, f.cycleSpread = f.spread+s.spread, f.cycleSpread+s.cycleSpread
			f.batches = f.batches || sys.Order[t] > 0 || sys.Bulk() > sys.Pack
		}
		expected += sys.Inflow(t+1) - sys.Demand.Periods[t].Mean
	}
	n := float64(max(1, len(f.rules)))
	f.spread, f.cycleSpread = f.spread/n, f.cycleSpread/n
	return f
}

// nextReview returns the index of the first review after period t, or that from which an order would come too late.
func nextReview(sys *stock.System, policy stock.Policy, t int) int {
	for t++; t+sys.Lead < sys.Periods; t++ {
		if policy[t].Review {
			return t
		}
	}
	for sys.Tail != nil && !sys.Reviewed(t, sys.Tail.Calendar) {
		t++
	}
	return t
}

// figuresAt returns the index that holds the figures of period t, and whether there is such a period.
// The last period of a look-ahead goes on for ever.
func figuresAt(sys *stock.System, t int) (index int, ok bool) {
	return min(t, len(sys.Demand.Periods)-1), sys.Continues || t < sys.Periods
}

// total returns the mean and the deviation of the demand from one time to another, counted in periods from now.
// The deviation is never 0, so that levels for certain demand can be moved too.
func total(sys *stock.System, from, to float64) (mean, deviation float64) {
	variance := 0.01
	for t := math.Floor(from); t < to; t++ {
		if i, ok := figuresAt(sys, int(t)); ok {
			period, share := sys.Demand.Periods[i], min(t+1, to)-max(t, from)
			mean, variance = mean+share*period.Mean, variance+share*period.Variance
		}
	}
	return mean, math.Sqrt(variance)
}

// paysFromEmpty reports whether the sales that an order in period t could win are worth its cost, were demand certain.
// If not, it pays at no stock. The proxy cannot tell, since there a demand that waits must be bought some day.
func paysFromEmpty(sys *stock.System, t int) bool {
	const farthest = 1000 // periods
	gain, holding := -sys.Order[t], 0.0
	for u := t + sys.Lead; u < t+farthest && gain <= 0; u++ {
		i, ok := figuresAt(sys, u)
		if !ok {
			break
		}
		worth := sys.Shortage[i] + sys.Price[i] - min(sys.Purchase[t], sys.BulkCost(t)) - holding
		if i < u && worth <= 0 {
			break
		}
		gain += sys.Doubt.Periods[i].Highest().Mean * max(0, worth)
		holding += sys.Holding[i]
	}
	return gain > 0
}

// policy returns the member of the family with an adjustment.
func (f *family) policy(a adjustment) stock.Policy {
	sys := f.sys
	policy := make(stock.Policy, sys.Periods)
	for t, review := range f.reviews {
		policy[t].Review = review
	}
	for i := 0; i < len(f.rules) && !a.stopped; i++ {
		policy[f.rules[i].period] = f.rule(&f.rules[i], a)
	}
	if sys.First.Set {
		policy[0] = firstRule(sys, policy[0], sys.First.Value)
	}
	return policy
}

// rule returns an adjusted rule that keeps to the item's limits. It has levels only if it can fire, and a cap only if that can bind.
func (f *family) rule(s *shape, a adjustment) stock.Rule {
	sys, t := f.sys, s.period
	scaled := func(steps int) int { return int(math.Round(float64(steps) * s.spread / f.spread)) }
	lowest := math.MinInt
	if sys.Carried == 0 {
		lowest = 0
	}
	high := min(s.high+scaled(a.both), sys.Ceiling[t]-sys.Pack+1)
	low := max(lowest, max(lowest, s.low)+scaled(a.both+a.min))
	low = min(low, high-1, sys.Ceiling[t]-sys.Minimum)
	most := sys.Most[t]
	if a.capped {
		usual := s.usual
		if t > 0 && t == sys.FirstOpen() {
			usual += sys.Owed
		}
		most = min(most, sys.OrderSteps(max(1, int(math.Round(usual+float64(a.cap)*s.cycleSpread/f.cycleSpread)))))
	}
	if sys.Carried == 0 && low < 0 || most < sys.Minimum {
		return stock.Rule{Review: true}
	}
	rule := sys.Rule(t, low, high)
	if most < high || sys.Carried > 0 && most < stock.NoLimit {
		rule.Cap = plan.Some(sys.OrderUnits(float64(most) * sys.Step))
	}
	return rule
}
