package knapsack

import (
	"math"
	"slices"
)

// Measure is something of which each order has an amount.
type Measure int

// The measures.
const (
	Spend Measure = iota
	Weight
	Volume
	measures
)

// Sums is an amount of each measure, or a price on each.
type Sums [measures]float64

// Plus returns s with a multiple of other added.
func (s Sums) Plus(times float64, other Sums) Sums {
	return Sums{s[Spend] + times*other[Spend], s[Weight] + times*other[Weight], s[Volume] + times*other[Volume]}
}

func (s Sums) abs() Sums { return Sums{math.Abs(s[Spend]), math.Abs(s[Weight]), math.Abs(s[Volume])} }

func (s Sums) at(prices Sums) float64 {
	return s[Spend]*prices[Spend] + s[Weight]*prices[Weight] + s[Volume]*prices[Volume]
}

// Limit bounds the sum of one measure over some orders.
type Limit struct {
	Of     Measure
	Amount float64
	Least  bool // the sum must reach the Amount. Otherwise it must stay within it
}

// Keeps reports whether some sums are on the right side of the limit, but for rounding.
func (l Limit) Keeps(s Sums) bool { return l.over(s) <= l.dust() }

// over returns how far some sums are on the wrong side.
func (l Limit) over(s Sums) float64 { return l.sign() * (s[l.Of] - l.Amount) }

func (l Limit) sign() float64 {
	if l.Least {
		return -1
	}
	return 1
}

// unit returns the prices that charge 1 for each unit towards the wrong side.
func (l Limit) unit() (prices Sums) {
	prices[l.Of] = l.sign()
	return prices
}

// dust is how far rounding may take a sum past the limit.
func (l Limit) dust() float64 { return 1e-9 + 1e-11*math.Abs(l.Amount) }

func keepsAll(limits []Limit, s Sums) bool {
	return !slices.ContainsFunc(limits, func(l Limit) bool { return !l.Keeps(s) })
}

// relaxation is the cheapest way to keep some limits if choices may be mixed. No real choice costs less.
type relaxation struct {
	Option
	shadow Sums // the prices on the limits, beside those given, at which the mix is the best with no limits
}

// relax solves the relaxation at some prices, given the best choice at any prices. It reports whether the limits can be kept.
//
// It prices one limit, and at each price relaxes the others. The next price is the one at which the nearest
// choices on either side of the limit cost the same: the cutting planes of Kelley (1960), in one dimension.
func relax(limits []Limit, prices Sums, best func(prices Sums) Option) (relaxation, bool) {
	const mostCuts, priceRange = 100, 1e12
	if len(limits) == 0 {
		return relaxation{Option: best(prices)}, true
	}
	l := limits[0]
	at := func(price float64) (relaxation, bool) {
		r, ok := relax(limits[1:], prices.Plus(price, l.unit()), best)
		r.shadow = r.shadow.Plus(price, l.unit())
		return r, ok
	}
	inside, ok := at(0)
	if !ok || l.Keeps(inside.Sums) {
		return inside, ok
	}
	var outside relaxation
	first := max(1, math.Abs(prices[Spend]), prices[Weight], prices[Volume])
	for price := first; !l.Keeps(inside.Sums); price *= 16 {
		outside = inside
		inside, ok = at(price)
		if !ok || price > priceRange*first {
			return inside, false
		}
	}
	shadow := inside.shadow
	for range mostCuts {
		price := max(0, inside.at(prices)-outside.at(prices)) / (l.over(outside.Sums) - l.over(inside.Sums))
		next, ok := at(price)
		if !ok {
			break
		}
		shadow = next.shadow
		both := prices.Plus(price, l.unit())
		if next.at(both) >= inside.at(both)-1e-12*(math.Abs(inside.Cost)+math.Abs(inside.Sums.at(both))) {
			break
		}
		if l.Keeps(next.Sums) {
			inside = next
		} else {
			outside = next
		}
	}
	share := max(0, l.over(inside.Sums)/(l.over(inside.Sums)-l.over(outside.Sums)))
	return relaxation{inside.plus(share, outside.plus(-1, inside.Option)), shadow}, true
}
