package joint

import (
	"cmp"
	"context"
	"math"
	"slices"

	"stockdrop/solver/internal/problem"
	"stockdrop/solver/internal/replenish"
	"stockdrop/solver/plan"
)

const (
	supplierSample = 64     // the items of a supplier on which its calendar is chosen
	calendarSolves = 40_000 // that all suppliers' searches share, beyond what each needs for a regular calendar
	mostCalendars  = 400    // tried for one supplier
	calendarRounds = 3
)

// supplier is a set of items with terms in common.
type supplier struct {
	plan.SupplierOutcome
	members []*member

	toMinimum float64 // the periods in which its items sell the MinimumValue
	calendar  calendar
	perYear   float64         // the periods of the calendar
	shares    map[int]float64 // by item, a split of the order cost that gives a lower bound; nil if there is none
	bound     float64
	unproved  string // why there is no bound
	ledger    ledger
	apart     float64 // the order costs of items that are not on the calendar
	tally     tally
}

// ledger adds up the plans of a supplier's items.
type ledger struct {
	quiet    []float64 // by period, the chance that no item orders
	net      float64   // the items' objectives, less the charges in them
	charges  float64
	discount float64
}

// add books an item that stands for so many like it. Items run by their own rules, so their orders are independent.
func (l *ledger) add(f replenish.Figures, charge, weight, discount float64) {
	l.discount = max(l.discount, discount)
	for len(l.quiet) < len(f.OrderChance) {
		l.quiet = append(l.quiet, 1)
	}
	for t, chance := range f.OrderChance {
		l.quiet[t] *= math.Pow(max(0, 1-chance), weight)
	}
	paid := charge * discounted(f.OrderChance, discount)
	l.net, l.charges = l.net+weight*(f.Objective-paid), l.charges+weight*paid
}

func discounted(byPeriod []float64, discount float64) (sum float64) {
	for t, v := range byPeriod {
		sum += v * math.Pow(discount, float64(t))
	}
	return sum
}

// orders returns the expected number of periods with an order, discounted.
func (l *ledger) orders() (n float64) {
	for t, quiet := range l.quiet {
		n += (1 - quiet) * math.Pow(l.discount, float64(t))
	}
	return n
}

// setCalendars chooses each supplier's ordering periods. They depend on the pools' prices and those on them, so the two take turns.
func (c *coordinator) setCalendars(ctx context.Context) error {
	solves := 0
	for _, s := range c.suppliers {
		solves += min(len(s.members), supplierSample)
	}
	for round := 0; round < calendarRounds && solves > 0; round++ {
		if moved, err := c.guessPrices(ctx); err != nil || round > 0 && !moved {
			return err
		}
		for _, s := range c.suppliers {
			if err := c.setCalendar(ctx, s, min(mostCalendars, calendarSolves/solves)); err != nil {
				return err
			}
		}
	}
	return nil
}

func (c *coordinator) setCalendar(ctx context.Context, s *supplier, trials int) error {
	drawn := sample(s.members, supplierSample, func(m *member) float64 { return m.usualDemand * max(m.unitCost, 1e-9) })
	list, err := c.openAll(ctx, drawn)
	if err != nil || len(list) == 0 {
		return err
	}
	s.perYear = commonestPeriod(list)
	list = slices.DeleteFunc(list, func(x *candidate) bool { return x.item.PeriodsPerYear != s.perYear })
	search := newCalendarSearch(ctx, s.SupplierTerms, list, trials)
	if search.sold > 0 {
		s.toMinimum = s.MinimumValue / search.sold
	}
	if s.OrderCost == 0 && search.shortest == 1 {
		return nil
	}
	if err := forEach(ctx, s.members, func(_ int, m *member) { c.join(s, m) }); err != nil {
		return err
	}
	search.committed = slices.ContainsFunc(drawn, func(d draw) bool {
		return !d.onCalendar && c.resultAlone(ctx, d.member).OrderNow > 0
	})
	best := search.run()
	if search.err != nil {
		return search.err
	}
	s.calendar = best.calendar
	for k, x := range list {
		x.charge = best.charges[k]
	}
	if search.continues {
		s.unproved = "Its items go on being sold, so its interval is the best regular one found, with no proof that none is better."
	} else {
		s.shares, err = splitOrderCost(ctx, s.OrderCost, list, min(6, 1+trials/8))
	}
	for _, m := range s.members {
		m.floor = plan.Maybe{} // a target takes another shortage cost on a calendar
	}
	return err
}

// join puts an item on its supplier's calendar. One with periods of another length pays the order cost itself.
func (c *coordinator) join(s *supplier, m *member) {
	it, _ := c.Item(m.index)
	if m.onCalendar = m.minMax && math.Abs(periodsPerYear(&it)/s.perYear-1) < 1e-6; m.minMax && !m.onCalendar {
		m.charge = s.OrderCost
	}
}

// periodsPerYear returns the length of the plan's periods for an item as it was given.
func periodsPerYear(it *plan.Item) float64 {
	perYear := cmp.Or(it.PeriodsPerYear, 12)
	if it.OrderEvery > 0 {
		perYear /= it.OrderEvery
	}
	return perYear
}

func commonestPeriod(list []*candidate) (perYear float64) {
	counts := map[float64]float64{}
	for _, x := range list {
		own := x.item.PeriodsPerYear
		if counts[own] += x.weight; counts[own] > counts[perYear] {
			perYear = own
		}
	}
	return perYear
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
