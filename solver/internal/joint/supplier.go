package joint

import (
	"context"
	"slices"

	"stockdrop/solver/internal/problem"
	"stockdrop/solver/internal/replenish"
	"stockdrop/solver/plan"
)

const (
	calendarSolves = 40_000 // that all suppliers' searches share, beyond what each needs for a regular calendar
	mostCalendars  = 400    // tried for one supplier
	calendarRounds = 3
)

// supplier is a set of items with terms in common.
type supplier struct {
	plan.SupplierOutcome
	members []*member

	rotas      []*rota
	soldYearly float64         // by its robust and review items, at cost
	shares     map[int]float64 // by item, a split of the order cost that gives a lower bound; nil if there is none
	bound      float64
	gapNow     float64 // of the order placed now, with its later orders as planned
	overloaded bool    // no load holds its minimum
	unproved   string  // why there is no bound
	net        float64 // the objectives of the items that are in no rota
	due        bool    // a target or a load needs an order now, so the order cost is no reason to wait
	ordered    bool    // something is, now
	tally      tally
}

// sunk returns the part of the order cost that has no say in whether to order now.
func (s *supplier) sunk() float64 {
	if s.due {
		return s.OrderCost
	}
	return 0
}

// hasFreeFreight reports whether a large order saves anything.
func (s *supplier) hasFreeFreight() bool { return s.FreeFreightFrom.Set && s.OrderCost > 0 }

// worthReaching returns the value up to which it may pay to top an order up.
func (s *supplier) worthReaching() float64 {
	if s.hasFreeFreight() {
		return max(s.MinimumValue, s.FreeFreightFrom.Value)
	}
	return s.MinimumValue
}

// yearsToMinimum returns the time in which the supplier's items sell its MinimumValue.
func (s *supplier) yearsToMinimum() float64 {
	if s.soldYearly == 0 {
		return 0
	}
	return s.MinimumValue / s.soldYearly
}

// setCalendars chooses each supplier's ordering periods. They depend on the pools' prices and those on them, so the two take turns.
func (c *coordinator) setCalendars(ctx context.Context) error {
	solves := 0
	for _, s := range c.suppliers {
		if err := c.draft(ctx, s); err != nil {
			return err
		}
		for _, r := range s.rotas {
			if r.calendar.Open != nil {
				solves += len(r.drawn)
			}
		}
	}
	for round := 0; round < calendarRounds && solves > 0; round++ {
		if moved, err := c.guessPrices(ctx); err != nil || round > 0 && !moved {
			return err
		}
		for _, s := range c.suppliers {
			if err := c.setSupplier(ctx, s, min(mostCalendars, calendarSolves/solves)); err != nil {
				return err
			}
		}
	}
	return nil
}

// setSupplier chooses the calendars of a supplier's rotas. They have only the order placed now in common:
// if one of them places it, the others begin with it too.
func (c *coordinator) setSupplier(ctx context.Context, s *supplier, trials int) error {
	rotas := slices.DeleteFunc(slices.Clone(s.rotas), func(r *rota) bool { return r.calendar.Open == nil })
	if len(rotas) == 0 {
		return nil
	}
	standing := slices.DeleteFunc(slices.Clone(s.members), (*member).onCalendar)
	orders := make([]bool, min(len(standing), rotaSample))
	err := forEach(ctx, standing[:len(orders)], func(k int, m *member) { orders[k] = c.resultAlone(ctx, m).OrderNow > 0 })
	committed := slices.Contains(orders, true)
	s.due = false
	for k := 0; k < len(rotas) && err == nil; k++ {
		var ordersNow bool
		ordersNow, err = c.setCalendar(ctx, s, rotas[k], committed, trials)
		if ordersNow && !committed {
			committed, rotas = true, append(rotas, rotas[:k]...)
		}
	}
	return err
}

func (c *coordinator) setCalendar(ctx context.Context, s *supplier, r *rota, committed bool, trials int) (ordersNow bool, err error) {
	for _, m := range r.members {
		m.pressed = 0
	}
	list, err := c.openAll(ctx, r.drawn, func(ctx context.Context, d draw) *candidate {
		x := c.open(ctx, d)
		if x != nil {
			x.findLift(ctx)
		}
		return x
	})
	if err != nil || len(list) == 0 {
		return false, err
	}
	search := newCalendarSearch(ctx, s, r, list)
	search.committed, search.trials = committed, trials
	best := search.run()
	if search.err != nil {
		return false, search.err
	}
	if (len(s.rotas) > 1 || r.heldByLoad()) && r.continues && best.calendar.Interval == 1 { // it has the figures of the long run
		best = search.try(best.calendar, best.charges)
	}
	s.due = s.due || !r.continues && best.calendar.Open[0] && !search.suits(best.calendar.Flipped(0))
	ordered, _ := search.loadNow(best)
	goesOn := r.continues || slices.Contains(best.calendar.Open[1:min(search.periods, len(best.calendar.Open))], true)
	if r.heldByLoad() && goesOn && best.calendar.Open[0] && ordered >= float64(r.loaded)/2 {
		s.due = true // to put it off saves no order, as the next load has no room to make it up
	}
	r.calendar, best.calendar.Open[0] = best.calendar, true
	for k, x := range list {
		x.charge = best.charges[k]
		if r.calendar.Interval == 1 && x.charge > r.orderCost/2 && r.shortest == 1 { // it times its own orders
			x.pressed = 0
		}
	}
	switch {
	case s.hasFreeFreight(): // a share of the order cost would be no bound
	case len(s.rotas) > 1:
		s.unproved = "Its items are ordered on different days, and each set of them has its own ordering periods."
	case r.continues:
		s.unproved = "Its items go on being sold, so its interval is the best regular one found, with no proof that none is better."
	default:
		s.shares, err = splitOrderCost(ctx, s.OrderCost, list, min(6, 1+trials/8))
	}
	for _, m := range r.members {
		m.forgetFloors() // a target takes another shortage cost on another calendar
	}
	return slices.ContainsFunc(best.figures, func(f replenish.Figures) bool { return f.OrderNow > 0 }), err
}

// splitOrderCost shares an order cost out among items. However it is split, no joint plan costs less than the items
// do alone with their shares (Atkins and Iyogun, 1988). The bound is best when the items that order most often bear it.
func splitOrderCost(ctx context.Context, cost float64, list []*candidate, rounds int) (map[int]float64, error) {
	shares := map[int]float64{}
	for _, x := range list {
		shares[x.index] = cost / float64(len(list))
	}
	for range rounds {
		figures, err := solveAll(ctx, list, func(x *candidate) replenish.Options { return x.relaxed(shares[x.index]) })
		if err != nil {
			return nil, err
		}
		sum := 0.0
		for k, x := range list {
			orders := 1e-3
			for _, chance := range figures[k].OrderChance {
				orders += chance
			}
			shares[x.index] *= orders * orders
			sum += shares[x.index]
		}
		for _, x := range list {
			shares[x.index] *= cost / sum
		}
	}
	return shares, nil
}

// relaxed returns the options of an item that may order in any period, and pays a share of its supplier's
// order cost for each order after the first period.
func (x *candidate) relaxed(share float64) replenish.Options {
	o := x.options(x.price())
	o.Open, o.Order = problem.Calendar{}, plan.Series{0, share}
	return o
}
