package joint

import (
	"cmp"
	"context"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"stockdrop/solver/internal/cadence"
	"stockdrop/solver/internal/problem"
	"stockdrop/solver/internal/replenish"
	"stockdrop/solver/plan"
)

// calendarSearch looks for the ordering periods at which a supplier's items cost least together (Viswanathan, 1997).
type calendarSearch struct {
	ctx       context.Context
	supplier  *supplier
	rota      *rota
	list      []*candidate
	periods   int
	closed    cadence.Closures
	committed bool // an item that is not on the calendar orders now
	pressed   bool // limits hold the interval down
	trials    int  // that are left for anything but the interval
	err       error

	unshownOrder float64 // the cost of each ordering period after the plan, where items continue
}

// trial is a calendar, the charge on each item's orders, and what comes of them.
type trial struct {
	calendar cadence.Calendar
	charges  []float64
	figures  []replenish.Figures
	cost     float64
}

// Cost returns that of the items and of their orders.
func (t trial) Cost() float64 { return t.cost }

func newCalendarSearch(ctx context.Context, of *supplier, r *rota, list []*candidate) *calendarSearch {
	s := &calendarSearch{ctx: ctx, supplier: of, rota: r, list: list}
	var problems []*problem.Problem
	for _, x := range list {
		s.periods, problems = max(s.periods, x.item.Periods), append(problems, x.item)
	}
	s.closed = cadence.ClosuresOf(problems)
	return s
}

func (s *calendarSearch) regular(first, interval int) cadence.Calendar {
	return s.closed.Regular(s.periods, first, interval)
}

// run finds the interval between orders, the charges, and when to begin. For items that continue it settles the first two
// in the long run, where no calendar gains by where a plan is cut off.
func (s *calendarSearch) run() trial {
	r, orderCost, try := s.rota, s.rota.orderCost, s.try
	if r.continues {
		try = s.tryForEver
	}
	free, shortest := make([]float64, len(s.list)), min(r.shortest, r.longest)
	best := cadence.Descend(r.economic, shortest, r.longest, func(n int) trial { return try(s.regular(0, n), free) })
	s.pressed = s.press(best.calendar.Interval)
	if s.pressed {
		best = try(best.calendar, free)
	}
	if !r.continues {
		best = s.begin(best)
	}
	if !r.continues && !r.comesFree { // a plan that goes on needs a beat that can go on too, and free freight one that fills each order
		best = s.refine(best)
	}
	// Where few items order at a time, each should weigh the order cost itself, with or without a calendar, unless its orders would outgrow a load.
	if len(s.list) < rotaSample && !r.heldByLoad() && floats.Sum(cadence.Marginal(best.figures, best.calendar, orderCost)) > orderCost/20 {
		best = s.respond(best, try)
		floats.AddConst(orderCost, free)
		if alone := s.respond(try(s.regular(0, shortest), free), try); alone.cost <= best.cost {
			best = alone
		}
	}
	if r.continues && best.calendar.Interval > 1 {
		s.unshownOrder = s.orderCostBeyondCharges(best)
		s.reprice(best)
		best = s.begin(s.try(best.calendar, best.charges))
	}
	return best
}

// reprice works out anew the shortage costs that the items' own targets imply, if a trial is far from what they were found for.
func (s *calendarSearch) reprice(t trial) {
	if before, n := s.rota.calendar.Interval, t.calendar.Interval; 10*max(before, n) <= 11*min(before, n) {
		return
	}
	s.rota.calendar = t.calendar
	s.err = cmp.Or(s.err, forEach(s.ctx, s.list, func(k int, x *candidate) {
		x.charge = t.charges[k]
		x.forgetFloors()
		if x.findFloor(s.ctx) {
			x.findLift(s.ctx)
		}
	}))
}

// solve returns a calendar with the figures of each item on it, and their sum. Its cost is left infinite.
func (s *calendarSearch) solve(c cadence.Calendar, charges []float64, figures func(*candidate, replenish.Options) replenish.Figures) (t trial, l cadence.Ledger, ok bool) {
	t = trial{calendar: c, charges: slices.Clone(charges), figures: make([]replenish.Figures, len(s.list)), cost: math.Inf(1)}
	s.trials--
	if s.err = forEach(s.ctx, s.list, func(k int, x *candidate) {
		o := x.options(x.price())
		o.Open, o.Order, o.Schedule = c.Periods(), plan.Series{charges[k]}, nil
		t.figures[k] = figures(x, o)
	}); s.err != nil {
		return t, l, false
	}
	for k, x := range s.list {
		if t.figures[k].OrderChance == nil && !x.failing(s.ctx) {
			return t, l, false // a calendar that an item cannot be solved on is no gain
		}
		l.Add(t.figures[k], charges[k], x.weight, x.item.DiscountFactor.Value)
	}
	return t, l, true
}

// try solves the items on a calendar. It adds to their costs that of the orders, in place of the charges.
func (s *calendarSearch) try(c cadence.Calendar, charges []float64) trial {
	t, l, ok := s.solve(c, charges, func(x *candidate, o replenish.Options) replenish.Figures {
		f := x.best(s.ctx, o)
		f.Objective += f.Unshown
		return f
	})
	if ok {
		t.cost = l.Net + s.rota.orderCost*l.Orders() + s.unshownOrder*c.Owed(len(l.Quiet))
	}
	return t
}

// tryForEver is try for the long run of items that continue. Its cost is that of a period.
func (s *calendarSearch) tryForEver(c cadence.Calendar, charges []float64) trial {
	t, l, ok := s.solve(c, charges, func(x *candidate, o replenish.Options) (f replenish.Figures) {
		if !x.item.Continues() {
			return replenish.Figures{OrderChance: []float64{0}}
		}
		f, _ = x.planner.LongRun(o) // blank if the calendar allows no plan
		return f
	})
	if ok {
		t.cost = (l.Net + s.rota.orderCost*l.Orders()) / float64(c.Interval)
	}
	return t
}

// orderCostBeyondCharges returns what a period of a long-run calendar costs, beyond what the items are charged.
func (s *calendarSearch) orderCostBeyondCharges(t trial) float64 {
	var l cadence.Ledger
	for k, x := range s.list {
		l.Add(t.figures[k], t.charges[k], x.weight, 1)
	}
	return s.rota.orderCost*l.Orders() - l.Charges
}

// failing reports whether an item cannot be solved even on its own terms.
func (x *candidate) failing(ctx context.Context) bool {
	failing := true
	x.attempt(func() { failing = x.settled(ctx, plan.Maybe{}).OrderChance == nil })
	return failing
}

// begin returns a regular calendar that starts at the first chance, or a better one with the same interval that starts later.
func (s *calendarSearch) begin(now trial) trial {
	n, r := now.calendar.Interval, s.rota
	if n == 1 || s.committed && !s.closed.Has(0) {
		return now
	}
	// Roughly, what an order lacks of the minimum is bought one interval early.
	lacking := s.supplier.MinimumValue - now.spend(s.list)
	if r.comesFree {
		lacking = s.supplier.worthReaching() - now.spend(s.list)
	}
	topUp := func(first int) float64 {
		if !r.continues || r.sold == 0 {
			return 0
		}
		return max(0, lacking-float64(first)*s.supplier.soldYearly/r.perYear) * r.holding / r.sold * float64(n)
	}
	soonest := now.calendar.Next(0)
	latest := soonest + n
	if s.pressed || r.heldByLoad() { // the other items' prices do not know that
		latest = s.latest(soonest, n)
	}
	if r.heldByLoad() { // what is put off must still fit
		ordered, fit := s.loadNow(now)
		latest = min(latest, soonest+int(max(0, fit-ordered)))
	}
	for !r.continues && latest > soonest && !s.suits(s.regular(latest, n)) {
		latest = soonest + (latest-soonest)*2/3
	}
	if latest == soonest {
		return now
	}
	later := cadence.Descend(s.cover(), soonest+1, latest, func(first int) trial {
		t := s.try(s.regular(first, n), now.charges)
		t.cost += topUp(t.calendar.Next(0))
		return t
	})
	if later.cost-topUp(soonest) < now.cost && (r.continues || s.suits(later.calendar)) {
		later.cost -= topUp(later.calendar.Next(0))
		return later
	}
	return now
}

// spend returns what a trial orders now.
func (t trial) spend(list []*candidate) (sum float64) {
	for k, x := range list {
		sum += x.weight * t.figures[k].Spend
	}
	return sum
}

// cover returns a first guess of the periods that the next order can wait: until a quarter of the items need one.
func (s *calendarSearch) cover() int {
	var covers []float64
	for _, x := range s.list {
		if mean := x.meanDemand(); mean > 0 {
			covers = append(covers, (x.item.OnHand+problem.Sum(x.item.Deliveries(), 0, math.Inf(1)))/mean-x.item.UsualLead())
		}
	}
	if slices.Sort(covers); covers == nil {
		return 1
	}
	return int(min(max(1, covers[len(covers)/4]), cadence.LongestInterval))
}

// refine opens, closes and moves single periods for as long as that pays, which fits a calendar to a season.
func (s *calendarSearch) refine(best trial) trial {
	for improved := true; improved; {
		improved = false
		for t := 1; t < s.periods; t++ {
			for _, c := range best.calendar.Neighbours(t) {
				if c.LongestWait(s.periods) > max(s.rota.loaded, best.calendar.LongestWait(s.periods)) {
					continue
				}
				if s.trials <= 0 || s.err != nil {
					return best
				}
				if other := s.try(c, best.charges); other.cost < best.cost-1e-3*s.rota.orderCost && s.suits(c) {
					best, improved = other, true
					break
				}
			}
		}
	}
	return best
}

// respond charges each item what its orders add, for as long as that pays.
func (s *calendarSearch) respond(best trial, try func(cadence.Calendar, []float64) trial) trial {
	for range 4 {
		other := try(best.calendar, cadence.Marginal(best.figures, best.calendar, s.rota.orderCost))
		if other.cost >= best.cost {
			break
		}
		best = other
	}
	return best
}
