package solver

import (
	"math"
	"slices"

	"stockdrop/solver/internal/demand"
	"stockdrop/solver/internal/finding"
	"stockdrop/solver/internal/problem"
	"stockdrop/solver/plan"
)

// projection follows an item's stock through its expected demand. Times are on the plan's scale.
type projection struct {
	*prepared
	expected   demand.Expected
	deliveries []problem.Event
}

func newProjection(p *prepared) projection {
	return projection{p, demand.NewExpected(&p.dated).Ending(), p.dated.Deliveries()}
}

// arrival returns when an order in the period at index t arrives, as the item's model has it.
func (s projection) arrival(t int) float64 {
	switch s.Model {
	case plan.MeanVariance:
		return float64(t)
	case plan.LotSizing:
		return math.Ceil(s.Arrival(t))
	}
	return s.Arrival(t)
}

// nextOrder returns the index of the first period, from one on, in which a result's policy may order. If it shows none,
// that is the first chance after it, or, in a plan that ends, the first whose order would come too late.
func (s projection) nextOrder(r *plan.Result, from int) int {
	shown := len(r.Policy)
	for t := from; t < shown; t++ {
		if r.Policy[t].Review {
			return t
		}
	}
	switch {
	case s.Discontinued:
		return min(from, shown)
	case s.Continues():
		return s.nextChance(shown)
	}
	for from < shown && s.arrival(from) < s.endOfSales()-problem.Hair {
		from++
	}
	return from
}

// nextChance returns the index of the first period, from one on, in which an order is allowed.
func (s projection) nextChance(from int) int {
	for from < len(s.Reviews) && s.Reviews[from] == plan.Forbidden {
		from++
	}
	return from
}

// addOutlook dates a result's periods, and projects its stock until the next order can arrive.
func (s projection) addOutlook(r *plan.Result) {
	for t := range r.Policy {
		r.Policy[t].Start = s.time.Moment(float64(t))
	}
	first, next := s.arrival(0), s.arrival(s.nextOrder(r, 1))
	supply := problem.InOrder(append(slices.Clone(s.deliveries), problem.Event{At: first, Quantity: r.OrderNow}))
	r.Outlook = plan.Outlook{
		Arrives: s.time.ArrivalMoment(first), NextArrives: s.time.ArrivalMoment(next), End: s.time.Moment(float64(len(r.Policy))),
		LeadDemand: s.expected.Over(0, first) - problem.Sum(s.dated.Unsold, 0, first), DueLater: problem.Sum(s.deliveries, next, math.Inf(1)),
		Expiring: problem.Sum(s.dated.Unsold, 0, math.Inf(1)), Usual: s.firstUsual(r), Forecast: s.fitted, Stock: s.course(supply, next),
	}
	if s.Discontinued {
		return
	}
	r.Outlook.Short = s.shortfall(s.dated.OnHand, supply, s.arrival(s.nextOrder(r, 0)))
	if s.overdue > 0 { // today's order counts on them, so only the next can make up for them
		r.Outlook.ShortIfLate = s.shortfall(s.dated.OnHand-s.overdue, supply, next)
	}
}

// firstUsual returns the first period, from 1, whose rule owes nothing to a dated event, or 0.
func (s projection) firstUsual(r *plan.Result) int {
	for t, rule := range r.Policy {
		next := s.nextOrder(r, t+1)
		covered := s.arrival(next)
		if rule.ReorderPoint.Set { // a large order lasts longer
			covered = max(covered, s.expected.Lasts(s.expected.Over(0, float64(t))+rule.OrderUpTo.Value, float64(len(r.Policy))))
		}
		closed := s.given.ClosedUntil != 0 && slices.Contains(s.Reviews[t:min(next, len(s.Reviews))], plan.Forbidden)
		events := problem.Sum(s.deliveries, s.arrival(t)+2*problem.Hair, math.Inf(1)) + problem.Sum(s.dated.Certain, float64(t), covered)
		if rule.OrderUpTo.Set && !closed && events == 0 {
			return t + 1
		}
	}
	return 0
}

// course returns the stock now, on both sides of each jump until a time, and at that time.
func (s projection) course(supply []problem.Event, until float64) []plan.StockPoint {
	jumps := slices.Clone(supply)
	for _, e := range s.dated.Certain {
		jumps = append(jumps, problem.Event{At: e.At, Quantity: -e.Quantity})
	}
	var points []plan.StockPoint
	stock, now := s.dated.OnHand, 0.0
	move := func(by float64) {
		if lowest := min(0, stock); s.Unmet == plan.Lost { // only what was promised stays owed
			by = max(by, lowest-stock)
		}
		stock += by
		points = append(points, plan.StockPoint{Moment: s.time.Moment(now), Units: stock})
	}
	runUntil := func(at float64) {
		sold := s.expected.Over(now, at) - problem.Sum(s.dated.Certain, now, at)
		now = at
		move(-sold)
	}
	move(0)
	for _, jump := range problem.InOrder(jumps) {
		if jump.At >= until-problem.Hair || jump.Quantity == 0 {
			continue
		}
		if jump.At > now {
			runUntil(jump.At)
		}
		move(jump.Quantity)
	}
	runUntil(until)
	return points
}

// shortfall returns the demand that is expected to find no stock before a time, or nil.
func (s projection) shortfall(stock float64, supply []problem.Event, until float64) *plan.Shortfall {
	const slack = 1e-9
	var short *plan.Shortfall
	for _, d := range append(slices.Clip(supply), problem.Event{At: math.Inf(1)}) {
		at := min(d.At, until)
		if owed := s.expected.Over(0, at) - stock; at > 0 && owed > slack {
			if short == nil {
				short = &plan.Shortfall{From: s.time.Moment(s.expected.Lasts(stock, at)), Until: s.time.ArrivalMoment(until)}
			}
			short.Units = max(short.Units, owed)
		}
		if at == until {
			break
		}
		stock += d.Quantity
	}
	return short
}

// runsOut reports whether stock is expected to end before the first order that is allowed can arrive.
func (s projection) runsOut() bool {
	return s.shortfall(s.dated.OnHand, s.deliveries, s.arrival(s.nextChance(0))) != nil
}

// safetyStock returns the least that the first rule is expected to leave until the next review's order can arrive.
// It counts from the reorder point, or from the order-up-to level when every review is expected to order.
func (s projection) safetyStock(r *plan.Result) plan.Maybe {
	first := slices.IndexFunc(r.Policy, func(p plan.Period) bool { return p.OrderUpTo.Set })
	if first < 0 {
		return plan.Maybe{}
	}
	next := s.nextOrder(r, first+1)
	if s.AfterLast == plan.Ends {
		next = min(next, max(first+1, s.Periods-int(s.arrival(0))))
	}
	rule, from := r.Policy[first], float64(first)
	level := rule.OrderUpTo.Value
	if rule.ReorderPoint.Set && level-s.expected.Over(from, float64(next)) > rule.ReorderPoint.Value {
		level = rule.ReorderPoint.Value
	}
	before := func(at float64) float64 {
		return level - problem.Sum(s.deliveries, at, math.Inf(1)) - s.expected.Over(from, at)
	}
	least := before(s.arrival(next))
	for _, d := range s.deliveries {
		if d.At > s.arrival(first)+problem.Hair && d.At < s.arrival(next) {
			least = min(least, before(d.At))
		}
	}
	return plan.Some(max(0, least))
}

// warnOfLostBookings warns where customers' orders are due before any order can arrive, and so count as lost sales.
func (s projection) warnOfLostBookings(r *plan.Result) {
	if s.Unmet != plan.Lost || s.Discontinued {
		return
	}
	first, booked := s.arrival(s.nextChance(0)), 0.0
	for _, order := range s.given.CustomerOrders {
		if !s.time.IsPast(order.Due) && s.time.Place(order.Due) < min(first, float64(s.Periods))-problem.Hair {
			booked += order.Quantity
		}
	}
	lost := booked - max(0, s.dated.OnHand+problem.Sum(s.deliveries, 0, first))
	if lost < 1 {
		return
	}
	r.Findings = append(r.Findings, finding.Warn(plan.FieldCustomerOrders, 0,
		plan.Say("booked-and-lost", "At least %s that customers have ordered are due before stock can come. Unmet demand is lost, so the plan does not buy them.", finding.Number(lost)),
		"If those customers will wait, date their orders on a day by which an order can arrive."))
}

// warnOfUnservedBookings warns where a discontinued item has too little left for its customers' orders.
func (s projection) warnOfUnservedBookings(r *plan.Result) {
	overdue, booked := s.time.Overdue()
	short := booked - overdue - r.StockNow - r.OrderNow
	if !s.Discontinued || booked == 0 || short < 1 {
		return
	}
	r.Findings = append(r.Findings, finding.Warn(plan.FieldCustomerOrders, 0,
		plan.Say("booked-and-discontinued", "Customers have ordered %s more than is left, and the item is discontinued, so none is bought.", finding.Number(short)),
		"Tell the customers, or give a last order as My quantity."))
}

// warnOfEarlyCount warns where a model that counts a delivery from the start of its period hides that stock ends before it comes.
func (s projection) warnOfEarlyCount(r *plan.Result) {
	if isMinMax(s.Model) {
		return
	}
	made := 0.0
	for t, p := range r.Policy {
		made += p.ExpectedOrder
		i := slices.IndexFunc(s.dated.Midway, func(d problem.Event) bool { return int(d.At) == int(s.arrival(t)) })
		if i < 0 {
			continue
		}
		d := s.dated.Midway[i]
		if short := s.expected.Over(0, d.At) - s.dated.OnHand - made - problem.Sum(s.deliveries, 0, d.At); short >= 1 {
			r.Findings = append(r.Findings, finding.Warn(plan.FieldDeliveries, 0,
				plan.Say("counted-early", "The %s model counts a delivery from the start of its period. About %s will be short before the one of %s in period %d comes.",
					s.Model, rough(short), finding.Number(d.Quantity), plan.PeriodNumber(d.At+1)),
				"Order that much more, or have it delivered sooner. The robust model counts each delivery on its day."))
			return
		}
	}
}
