package joint

import (
	"cmp"
	"context"
	"math"
	"slices"

	"gonum.org/v1/gonum/stat"

	"stockdrop/solver/internal/cadence"
	"stockdrop/solver/internal/demand"
	"stockdrop/solver/internal/finding"
	"stockdrop/solver/internal/problem"
	"stockdrop/solver/internal/replenish"
	"stockdrop/solver/plan"
)

// room is what an item's limits mean for its supplier's calendar.
type room struct {
	field plan.Field // the tightest of Shelf life, Stock limit and Maximum order; empty if it has none
	lasts float64    // the periods of average demand in the largest order that this allows

	longest int     // interval at which the item can keep its goal; 0 if it sets no bound
	goal    float64 // the fill rate that no calendar may put out of its reach; 0 if there is none
	early   service // of a plan that ends: what no order can reach, which does not count
	held    float64 // what it costs to hold a unit for a period, in the unit of a shortage cost
	holding float64 // the same for a period's demand, in money
}

func roomOf(it *problem.Problem) room {
	means, _ := demand.Moments(it)
	mean, r := stat.Mean(means, nil), room{lasts: math.Inf(1)}
	consider := func(field plan.Field, given bool, lasts float64) {
		if given && mean > 0 && lasts < r.lasts {
			r.field, r.lasts = field, max(0, lasts)
		}
	}
	consider(plan.FieldShelfLife, it.ShelfLife > 0, max(it.ShelfLife, max(1, demand.SmallestOrder(it))/mean))
	consider(plan.FieldStockLimit, it.StockLimit.Set, it.StockLimit.Value/mean-it.UsualLead())
	consider(plan.FieldMaximumOrder, it.MaximumOrder.Set, it.MaximumOrder.Value/mean)
	return r
}

func (x *candidate) ownTarget() float64 {
	return max(x.item.FillRateTarget.Value, x.item.LowestFillRate.Value)
}

// target returns the highest fill rate that is asked of an item, or of its pool.
func (x *candidate) target() float64 {
	if x.pool != nil {
		return max(x.ownTarget(), x.pool.target)
	}
	return x.ownTarget()
}

// limit finds the longest interval of a rota. An item with a Shortage cost shows in its costs what a long one does to it,
// but the cost that a target implies tells nothing of a calendar on which no plan meets that target.
func (c *coordinator) limit(ctx context.Context, s *calendarSearch) error {
	r := s.rota
	r.longest = cadence.LongestInterval
	if !r.continues {
		r.longest = s.periods
	}
	r.longest = min(r.longest, r.loaded)
	// Where sales are lost, a target implies a cost at which it is about as cheap to sell nothing, so ever longer intervals seem to pay.
	for _, x := range s.list {
		if target := x.target(); target > 0 && (x.item.Unmet == plan.Lost || x.item.BackorderShare.Value < 1) {
			r.longest = min(r.longest, max(r.shortest, r.economic+1, int(1.2*float64(r.economic)/max(target, 0.8))))
		}
	}
	likely := min(r.longest, 3*max(r.economic, r.shortest))
	tight := slices.DeleteFunc(slices.Clone(r.members), func(m *member) bool { return m.room.lasts > 2*float64(likely) })
	err := forEach(ctx, tight, func(_ int, m *member) {
		if x := c.prepare(ctx, draw{m, 1}); x != nil {
			s.findLongest(x, r.longest)
		}
	})
	// A plan that ends cannot make up later for a start that is put off, so there every target of an item's own is watched.
	err = cmp.Or(err, forEach(ctx, s.list, func(_ int, x *candidate) {
		if x.room.goal == 0 && x.ownTarget() > 0 && !r.continues {
			x.setGoal(ctx, x.ownTarget())
		}
	}))
	for _, m := range tight {
		if m.room.longest > 0 {
			r.longest = min(r.longest, m.room.longest)
		}
	}
	return err
}

// findLongest sets the goal of an item, and its longest interval if that is below a bound.
func (s *calendarSearch) findLongest(x *candidate, bound int) {
	fails := bound + 1
	if most := x.item.MaximumOrder; most.Set && x.item.Continues() { // orders must keep up with demand
		means, _ := demand.Moments(x.item)
		largest := most.Value
		if pack := x.item.PackSize; pack > 0 {
			largest = pack * math.Floor(largest/pack+1e-9)
		}
		fails = int(max(2, min(float64(fails), math.Ceil(largest/max(means[len(means)-1], 1e-12)-1e-9))))
	}
	if target := x.target(); target > 0 {
		x.setGoal(s.ctx, target)
		keeps := 1
		for next := min(fails-1, int(x.room.lasts)+1); fails > keeps+1; next = (keeps + fails) / 2 {
			if x.keeps(s.ctx, s.regular(0, next)) {
				keeps = next
			} else {
				fails = next
			}
		}
	}
	if fails <= bound {
		x.room.longest, x.room.held, x.room.holding = fails-1, x.heldFor()/x.item.ShortageFactor(), x.heldFor()*x.meanDemand()
	}
}

// setGoal makes a target the item's goal. One that cannot meet it on any calendar is to come within a point of what it can.
func (x *candidate) setGoal(ctx context.Context, target float64) {
	if !x.item.Continues() {
		f := x.best(ctx, x.atAnyCost(cadence.Calendar{}, target))
		x.room.early = service{demand: f.Demand - f.ReachableDemand, served: f.Served - f.ReachableServed}
	}
	if x.room.goal = x.utmost(ctx, cadence.Calendar{}, target) - 0.01; x.room.goal >= target-0.01 {
		x.room.goal = target
	}
}

// atAnyCost returns the options of an item on a calendar, with a shortage cost far above what a target takes without limits.
func (x *candidate) atAnyCost(c cadence.Calendar, target float64) replenish.Options {
	price := 100 * (x.heldFor() + x.item.OrderCost[0]/max(x.meanDemand(), 1e-9)) / (1 - target) / x.item.ShortageFactor()
	return replenish.Options{Prices: problem.Prices{Shortage: plan.Some(price), Open: c.Periods()}}
}

// utmost returns the fill rate of an item under those options.
func (x *candidate) utmost(ctx context.Context, c cadence.Calendar, target float64) float64 {
	if x.item.Continues() {
		rate, _ := x.planner.Serves(ctx, x.atAnyCost(c, target)) // 0 if the calendar allows no plan
		return rate
	}
	f := x.best(ctx, x.atAnyCost(c, target))
	if f.OrderChance == nil {
		return 0
	}
	return 1 - service{demand: f.Demand - x.room.early.demand, served: f.Served - x.room.early.served}.short()
}

// heldFor returns what it costs to hold a unit for a period, or else a small cost of about its size.
func (x *candidate) heldFor() float64 {
	return cmp.Or(x.item.HoldingCost[0], x.item.UnitCost[0]/100, 1)
}

// keeps reports whether a calendar leaves an item's goal within reach.
func (x *candidate) keeps(ctx context.Context, c cadence.Calendar) bool {
	return x.room.goal <= 0 || x.utmost(ctx, c, x.room.goal) >= x.room.goal
}

// suits reports whether a calendar leaves the goals of all items in the sample within reach.
func (s *calendarSearch) suits(c cadence.Calendar) bool {
	spoils := make([]bool, len(s.list))
	s.err = cmp.Or(s.err, forEach(s.ctx, s.list, func(k int, x *candidate) { spoils[k] = !x.keeps(s.ctx, c) }))
	return !slices.Contains(spoils, true)
}

// binding returns the items for whose sake the rota's interval may be no longer than it is.
func (r *rota) binding(interval int) []*member {
	return slices.DeleteFunc(slices.Clone(r.members), func(m *member) bool { return m.room.longest == 0 || m.room.longest != interval })
}

// press raises the shortage cost of the items that hold an interval down. Whether to order now is decided by costs alone, so each
// new plan would otherwise put the order off again. The shortage that their goals allow in a cycle is to cost what a period's wait
// saves, and a whole period's shortage more. It reports whether there are such items.
func (s *calendarSearch) press(interval int) (pressed bool) {
	r, n, allowed := s.rota, float64(interval), 0.0
	binding := slices.DeleteFunc(r.binding(interval), func(m *member) bool { return m.room.goal <= 0 })
	for _, m := range binding {
		allowed += m.room.holding * min(0.8, (1-m.room.goal)*n)
	}
	early := max(0, float64(r.shortest)-n) // by so many periods, a minimum makes each order buy ahead
	saved := r.orderCost/n + r.holding*early
	for _, m := range binding {
		m.pressed = finding.Significant(m.room.held*saved/allowed, 3)
	}
	return len(binding) > 0
}

// latest returns the last period, within an interval, to which the first order can be put off with no more demand going short
// than the items' targets allow in a cycle.
func (s *calendarSearch) latest(soonest, interval int) int {
	excess := make([]float64, interval+1) // by the periods waited
	for _, x := range s.list {
		if x.target() == 0 {
			continue
		}
		expected, deliveries := demand.NewExpected(x.item).Ending(), x.item.Deliveries()
		short := func(t int) float64 {
			arrival := x.item.Arrival(t)
			return max(0, expected.Over(0, arrival)-x.item.OnHand-problem.Sum(deliveries, 0, arrival))
		}
		allowed := short(soonest) + (1-x.target())*float64(interval)*x.meanDemand()
		for wait := range excess {
			excess[wait] += x.weight * x.heldFor() * (short(soonest+wait) - allowed)
		}
	}
	wait := 0
	for wait < interval && excess[wait+1] <= 0 {
		wait++
	}
	return soonest + wait
}
