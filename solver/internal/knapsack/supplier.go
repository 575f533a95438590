package knapsack

import (
	"math"
	"slices"
)

// Supplier is a set of items that are ordered together. It waits when each of them takes its first option,
// which must be to order nothing unless Committed.
type Supplier struct {
	Menus     []Menu
	OrderCost float64 // paid unless it waits
	Minimum   float64 // the least spend, unless it waits
	Load      []Limit // the most weight, and the most volume. One that the first options break is raised to hold them

	Rebate, RebateFrom float64 // so much is saved by an order that spends at least so much, which is above 0

	Committed bool // it cannot wait. If no choice reaches the Minimum, that is ignored
}

// Earns reports whether an order gets the Rebate.
func (s Supplier) Earns(order Sums) bool {
	return s.Rebate > 0 && Limit{Spend, s.RebateFrom, true}.Keeps(order)
}

// Reaches reports whether an order was found that has the Minimum and fits the Load.
func (s Supplier) Reaches() bool {
	s.Committed = false
	return newVendor(s).canOrder()
}

// vendor is a supplier with the ways to order from it.
type vendor struct {
	Supplier
	outline outline
	waiting Option
	deals   []deal
}

// deal is one way to order: at a fixed cost, within some limits.
type deal struct {
	fee    float64
	limits []Limit
	best   []int   // with no budget; nil if none was found
	bound  float64 // on its cost, without the fee
}

// offer is a choice for all of a supplier's items that keeps its terms.
type offer struct {
	Option
	picks func() []int
}

func newVendor(s Supplier) *vendor {
	v := &vendor{Supplier: s, outline: outlineOf(s.Menus), waiting: Total(s.Menus, make([]int, len(s.Menus)))}
	v.addDeal(s.OrderCost, s.Minimum)
	if s.Rebate > 0 {
		v.addDeal(s.OrderCost-s.Rebate, max(s.Minimum, s.RebateFrom))
	}
	if s.Committed && s.Minimum > 0 && !v.canOrder() {
		s.Minimum = 0
		return newVendor(s)
	}
	return v
}

// addDeal adds a way to order, unless no order can keep its limits.
func (v *vendor) addDeal(fee, least float64) {
	d := deal{fee: fee}
	for _, l := range v.Load {
		l.Amount = max(l.Amount, v.waiting.Sums[l.Of])
		d.limits = append(d.limits, l)
	}
	if least > 0 {
		d.limits = append(d.limits, Limit{Spend, least, true})
	}
	d.best, d.bound = fit(v.Menus, d.limits, Sums{}, v.width())
	if !math.IsInf(d.bound, 1) {
		v.deals = append(v.deals, d)
	}
}

func (v *vendor) width() int { return widthFor(len(v.Menus) / 4) }

// hasTerms reports whether the supplier's terms tie its items together.
func (v *vendor) hasTerms() bool {
	return v.OrderCost > 0 || v.Minimum > 0 || v.Rebate > 0 || len(v.Load) > 0
}

func (v *vendor) canOrder() bool {
	return slices.ContainsFunc(v.deals, func(d deal) bool { return d.best != nil })
}

// relaxed returns the best that the supplier can do at some prices, if orders may be fractions of options.
func (v *vendor) relaxed(prices Sums) Option {
	best, found := v.waiting, !v.Committed
	for _, d := range v.deals {
		r, ok := relax(d.limits, prices, v.outline.best)
		r.Cost += d.fee
		if ok && (!found || r.at(prices) < best.at(prices)) {
			best, found = r.Option, true
		}
	}
	return best
}

// waits returns the offer to order nothing, if there is one.
func (v *vendor) waits() []offer {
	if v.Committed {
		return nil
	}
	return []offer{{v.waiting, func() []int { return make([]int, len(v.Menus)) }}}
}

// charged returns an order with what the supplier charges for it.
func (v *vendor) charged(o offer) offer {
	o.Cost += v.OrderCost
	if v.Earns(o.Sums) {
		o.Cost -= v.Rebate
	}
	return o
}

// withOrder adds some picks to a list of offers, unless they are nil.
func (v *vendor) withOrder(offers []offer, picks []int) []offer {
	if picks == nil {
		return offers
	}
	return append(offers, v.charged(offer{Total(v.Menus, picks), func() []int { return picks }}))
}

// cheapest returns the best offer with no budget, and a bound on its cost.
func (v *vendor) cheapest() (best offer, bound float64) {
	offers, bound := v.waits(), math.Inf(1)
	for _, d := range v.deals {
		offers, bound = v.withOrder(offers, d.best), min(bound, d.bound+d.fee)
	}
	best = offers[0]
	for _, o := range offers {
		if o.Cost < best.Cost {
			best = o
		}
	}
	return best, min(bound, best.Cost)
}

// usual returns the offers that need little search: waiting, and of each deal the best order at a price on money, that at none, and its ladder.
func (v *vendor) usual(prices Sums) []offer {
	if !v.hasTerms() {
		return nil
	}
	offers := v.waits()
	for _, d := range v.deals {
		picks, _ := fit(v.Menus, d.limits, prices, v.width())
		offers = v.withOrder(v.withOrder(offers, picks), d.best)
		if v.Committed { // a tight budget may allow only the least order that meets the Minimum
			picks, _ = fit(v.Menus, d.limits, Sums{Spend: 1e6}, v.width())
			offers = v.withOrder(offers, picks)
		}
		offers = append(offers, v.ladder(d, prices)...)
	}
	return offers
}

// ladder returns orders of a deal for ever more money: the points of a path on which the load has its price.
func (v *vendor) ladder(d deal, prices Sums) (offers []offer) {
	relaxed, _ := relax(d.limits, prices, v.outline.best)
	relaxed.shadow[Spend] = 0
	p := newPath(v.Menus, Sums{Spend: 1}, relaxed.shadow)
	last := p.cheapest()
	for k, point := range p.points {
		if k > last && offers != nil {
			break
		}
		if keepsAll(d.limits, point.Sums) {
			offers = append(offers, v.charged(offer{point, func() []int { return p.picks(k) }}))
		}
	}
	return offers
}

// near returns the orders that are less than a slack above the supplier's relaxation at a price on money.
// Those that it had to leave out are at least dropped above it.
func (v *vendor) near(prices Sums, slack float64, width int) (offers []offer, dropped float64) {
	dropped = math.Inf(1)
	if !v.hasTerms() {
		return nil, dropped
	}
	if v.Load != nil { // few states beat each other in several measures, so the search would use all its time
		width = max(32, width/4)
	}
	least := v.relaxed(prices).at(prices)
	for _, d := range v.deals {
		c := newCore(v.Menus, d.limits, prices)
		if c == nil {
			continue
		}
		above := c.floor + d.fee - least
		found, missed := c.all(slack-above, width)
		for _, o := range found {
			offers = append(offers, v.charged(o))
		}
		dropped = min(dropped, above+missed)
	}
	return offers, dropped
}
