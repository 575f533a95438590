package joint

import (
	"context"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"stockdrop/solver/internal/replenish"
	"stockdrop/solver/plan"
)

// longestInterval is the most periods between two orders of a calendar.
const longestInterval = 366

// calendarSearch looks for the ordering periods at which a supplier's items cost least together (Viswanathan, 1997).
type calendarSearch struct {
	ctx       context.Context
	orderCost float64
	list      []*candidate
	periods   int
	continues bool
	committed bool // an item that is not on the calendar orders now
	shortest  int  // interval
	trials    int  // that are left for anything but the interval
	err       error

	minimum       float64 // the value that every order should have; 0 where only the order placed now must
	sold, holding float64 // a period's demand at cost, and what it costs to hold that for a period
	unshownOrder  float64 // the cost of each ordering period after the plan, where items continue
}

// trial is a calendar, the charge on each item's orders, and what comes of them.
type trial struct {
	calendar calendar
	charges  []float64
	figures  []replenish.Figures
	cost     float64
}

func newCalendarSearch(ctx context.Context, terms plan.SupplierTerms, list []*candidate, trials int) *calendarSearch {
	s := &calendarSearch{ctx: ctx, orderCost: terms.OrderCost, list: list, trials: trials, shortest: 1}
	for _, x := range list {
		s.periods, s.continues = max(s.periods, x.item.Periods), s.continues || x.item.AfterLast == plan.Continues
		units := x.weight * x.meanDemand()
		s.sold, s.holding = s.sold+units*x.unitCost, s.holding+units*x.item.HoldingCost[0]
	}
	if s.continues && s.sold > 0 { // else each new plan could wait for a smaller order that never comes
		s.minimum = terms.MinimumValue
		s.shortest = int(max(1, math.Round(min(s.minimum/s.sold, topUpYears*list[0].item.PeriodsPerYear, longestInterval))))
	}
	return s
}

// run finds the interval between orders, the charges, and when to begin. For items that continue it settles the first two
// in the long run, where no calendar gains by where a plan is cut off.
func (s *calendarSearch) run() trial {
	free, longest := make([]float64, len(s.list)), s.periods
	try := s.try
	if s.continues {
		longest, try = longestInterval, s.tryForEver
	}
	best := descend(s.economicInterval(), s.shortest, longest, func(n int) trial { return try(regular(s.periods, n, n), free) })
	if !s.continues { // a plan that goes on needs a beat that can go on too
		best = s.refine(s.begin(best))
	}
	// Where few items order at a time, each should weigh the order cost itself, with or without a calendar.
	if len(s.list) < supplierSample && floats.Sum(s.marginal(best)) > s.orderCost/20 {
		best = s.respond(best, try)
		floats.AddConst(s.orderCost, free)
		if alone := s.respond(try(regular(s.periods, s.shortest, s.shortest), free), try); alone.cost <= best.cost {
			best = alone
		}
	}
	if s.continues && best.calendar.interval > 1 {
		s.unshownOrder = s.orderCostBeyondCharges(best)
		best = s.begin(s.try(best.calendar, best.charges))
	}
	best.calendar.open[0] = true
	return best
}

// solve returns a calendar with the figures of each item on it, and their sum. Its cost is left infinite.
func (s *calendarSearch) solve(c calendar, charges []float64, figures func(*candidate, replenish.Options) replenish.Figures) (t trial, l ledger, ok bool) {
	t = trial{calendar: c, charges: slices.Clone(charges), figures: make([]replenish.Figures, len(s.list)), cost: math.Inf(1)}
	s.trials--
	if s.err = forEach(s.ctx, s.list, func(k int, x *candidate) {
		o := x.options(x.price())
		o.Open, o.Order, o.Schedule = c.periods(), plan.Series{charges[k]}, nil
		t.figures[k] = figures(x, o)
	}); s.err != nil {
		return t, l, false
	}
	for k, x := range s.list {
		if t.figures[k].OrderChance == nil && !x.failing(s.ctx) {
			return t, l, false // a calendar that an item cannot be solved on is no gain
		}
		l.add(t.figures[k], charges[k], x.weight, x.item.DiscountFactor.Value)
	}
	return t, l, true
}

// try solves the items on a calendar. It adds to their costs that of the orders, in place of the charges.
func (s *calendarSearch) try(c calendar, charges []float64) trial {
	t, l, ok := s.solve(c, charges, func(x *candidate, o replenish.Options) replenish.Figures {
		f := x.best(s.ctx, o)
		f.Objective += f.Unshown
		return f
	})
	if ok {
		t.cost = l.net + s.orderCost*l.orders() + s.unshownOrder*c.owed(len(l.quiet))
	}
	return t
}

// tryForEver is try for the long run of items that continue. Its cost is that of a period.
func (s *calendarSearch) tryForEver(c calendar, charges []float64) trial {
	t, l, ok := s.solve(c, charges, func(x *candidate, o replenish.Options) (f replenish.Figures) {
		if x.item.AfterLast != plan.Continues {
			return replenish.Figures{OrderChance: []float64{0}}
		}
		f, _ = x.planner.LongRun(o) // blank if the calendar allows no plan
		return f
	})
	if ok {
		t.cost = (l.net + s.orderCost*l.orders()) / float64(c.interval)
	}
	return t
}

// orderCostBeyondCharges returns what a period of a long-run calendar costs, beyond what the items are charged.
func (s *calendarSearch) orderCostBeyondCharges(t trial) float64 {
	var l ledger
	for k, x := range s.list {
		l.add(t.figures[k], t.charges[k], x.weight, 1)
	}
	return s.orderCost*l.orders() - l.charges
}

// failing reports whether an item cannot be solved even on its own terms.
func (x *candidate) failing(ctx context.Context) bool {
	failing := true
	x.attempt(func() { failing = x.settled(ctx, plan.Maybe{}).OrderChance == nil })
	return failing
}

// begin returns a regular calendar that starts now, or a better one with the same interval that starts later.
func (s *calendarSearch) begin(now trial) trial {
	n := now.calendar.interval
	if n == 1 || s.committed {
		return now
	}
	spend := 0.0
	for k, x := range s.list {
		spend += x.weight * now.figures[k].Spend
	}
	// Roughly, what an order lacks of the minimum is bought one interval early.
	topUp := func(first int) float64 {
		return max(0, s.minimum-spend-float64(first)*s.sold) * s.holding / max(s.sold, 1e-12) * float64(n)
	}
	later := descend(s.cover(), 1, n, func(first int) trial {
		c := regular(s.periods, first, n)
		c.open[0] = false
		t := s.try(c, now.charges)
		t.cost += topUp(first)
		return t
	})
	if later.cost-topUp(0) < now.cost {
		later.cost -= topUp(later.calendar.first)
		return later
	}
	return now
}

// cover returns a first guess of the periods that the next order can wait: until a quarter of the items need one.
func (s *calendarSearch) cover() int {
	var covers []float64
	for _, x := range s.list {
		if mean := x.meanDemand(); mean > 0 {
			covers = append(covers, (x.item.OnHand+floats.Sum(x.item.Arriving))/mean-x.item.UsualLead())
		}
	}
	if slices.Sort(covers); covers == nil {
		return 1
	}
	return int(min(max(1, covers[len(covers)/4]), longestInterval))
}

// descend returns the best trial near a start, among those numbered first to last. Its strides halve.
func descend(start, first, last int, try func(int) trial) trial {
	start = min(max(start, first), last)
	at, best, seen := start, try(start), map[int]bool{start: true}
	for stride := max(1, start/4); stride > 0; {
		moved := false
		for _, next := range [2]int{at - stride, at + stride} {
			if moved || next < first || next > last || seen[next] {
				continue
			}
			seen[next] = true
			if t := try(next); t.cost < best.cost {
				at, best, moved = next, t, true
			}
		}
		if !moved {
			stride /= 2
		}
	}
	return best
}

// economicInterval returns the interval that would be best for steady and certain demand. Items that would order more
// seldom than that for their own order cost take no part.
func (s *calendarSearch) economicInterval() int {
	interval := 0.0
	for range 3 {
		fixed, holding := s.orderCost, 0.0
		for _, x := range s.list {
			own, rate := x.item.OrderCost[0], x.item.HoldingCost[0]*x.meanDemand()
			if interval == 0 || 2*own <= interval*interval*rate {
				fixed, holding = fixed+x.weight*own, holding+x.weight*rate
			}
		}
		if holding == 0 {
			break
		}
		interval = math.Sqrt(2 * fixed / holding)
	}
	return int(min(longestInterval, max(1, math.Round(interval))))
}

// refine opens, closes and moves single periods for as long as that pays, which fits a calendar to a season.
func (s *calendarSearch) refine(best trial) trial {
	for improved := true; improved; {
		improved = false
		for t := 1; t < s.periods; t++ {
			for _, c := range neighbours(best.calendar, t) {
				if s.trials <= 0 || s.err != nil {
					return best
				}
				if other := s.try(c, best.charges); other.cost < best.cost-1e-3*s.orderCost {
					best, improved = other, true
					break
				}
			}
		}
	}
	return best
}

func neighbours(c calendar, t int) []calendar {
	near := []calendar{c.flipped(t)}
	if !c.open[t] {
		return near
	}
	if t > 1 && !c.open[t-1] {
		near = append(near, c.flipped(t, t-1), c.stretched(t, -1))
	}
	if t+1 < len(c.open) && !c.open[t+1] {
		near = append(near, c.flipped(t, t+1))
	}
	return append(near, c.stretched(t, 1))
}

// marginal returns what an order of each item adds to the supplier's order costs: that cost, times the chance that
// no other item orders in the same period.
func (s *calendarSearch) marginal(t trial) []float64 {
	charges := make([]float64, len(s.list))
	for k := range s.list {
		alone, orders := 0.0, 0.0
		for period, chance := range t.figures[k].OrderChance {
			if period == 0 && len(t.figures[k].OrderChance) > 1 || !t.calendar.open[period] {
				continue
			}
			chance += 1e-9
			orders += chance
			for other, f := range t.figures {
				if other != k && period < len(f.OrderChance) {
					chance *= max(0, 1-f.OrderChance[period])
				}
			}
			alone += chance
		}
		if charges[k] = s.orderCost; orders > 0 {
			charges[k] *= alone / orders
		}
	}
	return charges
}

// respond charges each item what its orders add, for as long as that pays.
func (s *calendarSearch) respond(best trial, try func(calendar, []float64) trial) trial {
	for range 4 {
		other := try(best.calendar, s.marginal(best))
		if other.cost >= best.cost {
			break
		}
		best = other
	}
	return best
}
