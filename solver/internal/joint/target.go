package joint

import (
	"cmp"
	"context"
	"math"
	"slices"

	"stockdrop/solver/internal/bisect"
	"stockdrop/solver/internal/replenish"
	"stockdrop/solver/plan"
)

const (
	priceSample = 160 // the items of a pool on which its price is searched for
	mostPasses  = 6   // over all its items, to correct the sample's answer
	priceRange  = 1e5 // how far from its first guess a price may lie, either way
)

// pool is the items that answer for one fill rate target together.
type pool struct {
	group   string
	target  float64
	members []*member
	limited []*member // those that cannot reach the target at any price, where that puts it out of reach
	price   float64   // the shortage cost of one unit of weight
	guess   float64
	reserve float64 // the share of demand that is served on top of the target, for orders that wait
	tally   tally
	floors  bool // some item has another shortage cost than the price gives it
}

// guessPrices gives each pool a rough price, at which the suppliers' calendars can be chosen. It reports whether any has moved far.
func (c *coordinator) guessPrices(ctx context.Context) (moved bool, err error) {
	for _, p := range c.pools {
		list, err := c.poolSample(ctx, p)
		if err != nil {
			return false, err
		}
		before := p.price
		if p.price, err = p.search(ctx, list, 1-p.target, 0.05); err != nil {
			return false, err
		}
		moved = moved || max(p.price, before) > 1.2*min(p.price, before)
	}
	return moved, nil
}

func (c *coordinator) poolSample(ctx context.Context, p *pool) ([]*candidate, error) {
	counted := slices.DeleteFunc(slices.Clone(p.members), func(m *member) bool { return m.limited })
	list, err := c.openAll(ctx, drawFrom(counted, priceSample, func(m *member) float64 { return m.usualDemand * m.unit }), c.open)
	p.guess = firstPrice(list, c.Terms.ByValue, p.target)
	return list, err
}

// firstPrice returns the price at which one period of a typical item would run out with the chance 1-target.
func firstPrice(list []*candidate, byValue bool, target float64) float64 {
	var prices []float64
	for _, x := range list {
		if cost := cmp.Or(x.item.HoldingCost[0], x.item.UnitCost[0], x.item.OrderCost[0]); cost > 0 {
			prices = append(prices, cost/unitOf(x.item.UnitCost[0], byValue)*target/(1-target))
		}
	}
	if prices == nil {
		return 1
	}
	slices.Sort(prices)
	return prices[len(prices)/2]
}

// shortAt returns the share of a sample's demand that is not served at a price.
func shortAt(ctx context.Context, list []*candidate, price float64) (float64, error) {
	figures := make([]replenish.Figures, len(list))
	err := forEach(ctx, list, func(k int, x *candidate) {
		figures[k] = x.lifted(ctx, func() replenish.Options { return unproved(x.options(price)) })
		x.planner.Shrink()
	})
	var sum service
	for k, x := range list {
		sum.add(x.serviceOf(figures[k]), x.weight*x.unit)
	}
	return sum.worst(), err
}

// search returns the least price at which a sample leaves no more than a share of its demand unserved.
// If there is none, it returns the least that comes within a tenth of a point of the best.
func (p *pool) search(ctx context.Context, list []*candidate, allowed, tolerance float64) (float64, error) {
	s := bisect.Search{Low: p.guess / priceRange, High: p.guess * priceRange, Guess: p.guess, Tolerance: tolerance, Digits: 3}
	if p.price > 0 {
		s.Guess, s.Stride = p.price, 1.2
	}
	least := 1.0
	excess := func(price float64) (float64, error) {
		short, err := shortAt(ctx, list, price)
		least = min(least, short)
		return math.Log(allowed / max(short, 1e-12)), err
	}
	price, err := s.Least(excess)
	if err == nil && math.IsInf(price, 1) {
		allowed = least + 0.001
		price, err = s.Least(excess)
	}
	return min(price, s.High), err
}

// setPrices finds for each pool the price that just meets its target. If none does, it leaves out the items whose
// own limits keep them below it, so that the others are not stocked without end to make up for them.
func (c *coordinator) setPrices(ctx context.Context) error {
	for _, p := range c.pools {
		if err := c.setPrice(ctx, p); err != nil {
			return err
		}
		if p.service(nil).worst() <= 1-p.target+1e-9 {
			continue
		}
		utmost, _, err := c.tryPrice(ctx, p, p.guess*priceRange)
		if err != nil {
			return err
		}
		for k, m := range p.members {
			if utmost[k].worst() > 1-p.target {
				m.limited, p.limited = true, append(p.limited, m)
			}
		}
		if len(p.limited) < len(p.members) {
			p.price = 0
			if err := c.setPrice(ctx, p); err != nil {
				return err
			}
		}
	}
	return nil
}

// service adds up what counts towards a pool's target. Services, unless nil, stand in for those of the members.
func (p *pool) service(services []service) (sum service) {
	for k, m := range p.members {
		own := m.service
		if services != nil {
			own = services[k]
		}
		if !m.limited {
			sum.add(own, m.unit)
		}
	}
	return sum
}

// setPrice searches on a sample, tries its answer on all items, and corrects the sample by the ratio between the two.
func (c *coordinator) setPrice(ctx context.Context, p *pool) error {
	list, err := c.poolSample(ctx, p)
	if err != nil {
		return err
	}
	allowed := 1 - p.target - p.reserve
	whole, room := len(p.members) <= priceSample, min(0.001, allowed/20) // room is by how much the target may be passed
	aim, tried := allowed, map[float64]bool{}
	var best struct {
		price, short float64
		services     []service
	}
	for pass := range mostPasses {
		if p.price, err = p.search(ctx, list, aim, 0.01); err != nil || tried[p.price] {
			break
		}
		tried[p.price] = true
		services, short, err := c.tryPrice(ctx, p, p.price)
		if err != nil {
			return err
		}
		if pass == 0 || short < best.short && best.short > allowed || short <= allowed && p.price < best.price {
			best.price, best.short, best.services = p.price, short, services
		}
		if short <= allowed && (whole || short >= allowed-room) {
			break
		}
		estimate, err := shortAt(ctx, list, p.price)
		if err != nil {
			return err
		}
		aim = max(estimate, 1e-9) * (allowed - room*float64(1+pass)/2) / max(short, 1e-9)
	}
	if err != nil {
		return err
	}
	p.price = best.price
	for k, m := range p.members {
		m.service = best.services[k]
	}
	return nil
}

// makeUpFor raises the price of each pool that met its target, and misses it with the orders chosen for its suppliers.
// Each round allows for more of a miss.
func (c *coordinator) makeUpFor(ctx context.Context, purchases []*purchase, round int) (raised bool, err error) {
	services := make([]service, c.Len)
	for i, m := range c.members {
		services[i] = m.service
	}
	for _, p := range purchases {
		if err := forEach(ctx, p.members, func(k int, m *member) {
			quantity := p.Wanted(k)
			if quantity == p.Menus[k].Own || !m.priced {
				return
			}
			if x := c.open(ctx, draw{m, 1}); x != nil {
				services[m.index] = m.serviceOf(x.settled(ctx, plan.Some(quantity)))
			}
		}); err != nil {
			return false, err
		}
	}
	for _, p := range c.pools {
		chosen := make([]service, len(p.members))
		for k, m := range p.members {
			chosen[k] = services[m.index]
		}
		before, after := p.service(nil), p.service(chosen)
		if allowed := 1 - p.target; before.worst() <= allowed && after.worst() > allowed+1e-9 {
			p.reserve, raised = min(allowed/2, max(p.reserve, after.worst()-before.worst())*(1+float64(round)/5)), true
			if err := c.setPrice(ctx, p); err != nil {
				return false, err
			}
		}
	}
	return raised, nil
}

// tryPrice solves every item of a pool at a price. It returns their service, and the share of all demand that is not served.
func (c *coordinator) tryPrice(ctx context.Context, p *pool, price float64) (services []service, short float64, err error) {
	services = make([]service, len(p.members))
	err = forEach(ctx, p.members, func(k int, m *member) {
		if x := c.open(ctx, draw{m, 1}); x != nil {
			services[k] = x.serviceOf(x.lifted(ctx, func() replenish.Options { return x.options(price) }))
		}
	})
	return services, p.service(services).worst(), err
}
