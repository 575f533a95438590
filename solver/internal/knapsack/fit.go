package knapsack

import (
	"math"
	"slices"
)

// fit returns the picks that cost least at some prices and keep some limits, and a bound on that cost.
// They are nil if it finds none. A limit joins the search only once it is broken, so one that does not bind changes nothing.
func fit(menus []Menu, limits []Limit, prices Sums, width int) (picks []int, bound float64) {
	picks = make([]int, len(menus))
	for i, menu := range menus {
		picks[i] = menu.best(prices)
	}
	bound = Total(menus, picks).at(prices)
	var binding []Limit
	for picks != nil {
		sums := Total(menus, picks).Sums
		broken := slices.IndexFunc(limits, func(l Limit) bool { return !l.Keeps(sums) && !slices.Contains(binding, l) })
		if broken < 0 {
			break
		}
		binding = append(binding, limits[broken])
		c := newCore(menus, binding, prices)
		if c == nil {
			return nil, math.Inf(1)
		}
		var tighter float64
		picks, tighter = c.best(width)
		bound = max(bound, tighter)
	}
	return picks, bound
}

// newCore returns a search that starts where the relaxation is best, or nil if not even that can keep the limits.
// Their prices join the limits into one, and the path along that gives real options which are best at those prices.
func newCore(menus []Menu, limits []Limit, prices Sums) *core {
	var along Sums
	if len(limits) == 1 {
		along = limits[0].unit()
	} else {
		relaxed, ok := relax(limits, prices, outlineOf(menus).best)
		if !ok {
			return nil
		}
		along = relaxed.shadow
	}
	size := 0.0
	for _, l := range limits {
		size += along[l.Of] * (l.Amount + l.sign()*l.dust())
	}
	c := &core{menus: menus, limits: limits, given: prices, path: newPath(menus, along, prices)}
	c.point = min(c.path.within(size), c.path.cheapest())
	if c.point < 0 {
		return nil
	}
	if c.point < c.path.cheapest() {
		c.shadow = Sums{}.Plus(-c.path.steps[c.point].slope, along)
	}
	c.base = c.path.picks(c.point)
	c.start = Total(menus, c.base)
	c.floor = c.start.at(prices)
	for _, l := range limits {
		c.floor += math.Abs(c.shadow[l.Of]) * l.over(c.start.Sums)
		c.sense[l.Of], c.scale[l.Of] = l.sign(), 1/(1+math.Abs(l.Amount))
	}
	return c
}

// best returns the cheapest picks that it finds, or nil, and a bound on their cost at the prices given.
func (c *core) best(width int) (picks []int, bound float64) {
	picks, c.slack = c.rounded(), math.Inf(1)
	if picks != nil {
		c.slack = max(0, Total(c.menus, picks).at(c.given)-c.floor)
	}
	widths := []int{width}
	if len(c.limits) > 1 { // the rounded choice may be poor, and a narrow search soon finds a better one to beat
		widths = []int{32, max(width, 512)}
	}
	var dropped float64
	for _, c.width = range widths {
		var found []state
		found, dropped = c.search()
		if found != nil {
			picks = c.picks(found[0])
		}
	}
	return picks, c.floor + min(c.slack, dropped)
}

// rounded returns picks that keep the limits with no search: the nearest on the path, or else the first of each menu, or nil.
func (c *core) rounded() []int {
	for point := c.point; point >= 0; point-- {
		if keepsAll(c.limits, c.path.points[point].Sums) {
			return c.path.picks(point)
		}
	}
	first := make([]int, len(c.menus))
	if keepsAll(c.limits, Total(c.menus, first).Sums) {
		return first
	}
	return nil
}

// all returns the choices that cost less than a slack above the floor. Those that it had to leave out are at least dropped above it.
func (c *core) all(slack float64, width int) (offers []offer, dropped float64) {
	c.slack, c.width, c.everySpend = slack, width, true
	if c.sense[Spend] == 0 {
		c.sense[Spend], c.scale[Spend] = 1, 1/(1+c.start.Sums[Spend])
	}
	found, dropped := c.search()
	for _, s := range found {
		change := Option{s.sums, s.reduced - s.sums.at(c.given.Plus(1, c.shadow))}
		offers = append(offers, offer{c.start.plus(1, change), func() []int { return c.picks(s) }})
	}
	return offers, dropped
}
