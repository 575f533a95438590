package joint

import (
	"cmp"
	"context"
	"slices"

	"stockdrop/solver/internal/basket"
	"stockdrop/solver/internal/cadence"
	"stockdrop/solver/internal/knapsack"
)

const (
	rotaSample    = 64 // the items of a rota on which its calendar is chosen
	tightestDrawn = 8  // and so many more, whose limits leave the least room
)

// rota is those items of a supplier that have their chances to order on the same days, and so can share a calendar.
type rota struct {
	members []*member
	perYear float64
	drawn   []draw
	flows   []cadence.Flow // of those

	sold, holding     float64       // a period's demand at cost, and what it costs to hold that for a period
	load              knapsack.Sums // the weight and volume of that demand
	orderCost         float64       // what each later order pays
	comesFree         bool          // that is nothing, because they are spaced to reach free freight
	loaded            int           // the longest interval whose demand fits in a load
	economic          int           // the interval that would be best for steady and certain demand
	shortest, longest int           // intervals: for the supplier's minimum, and for the items' limits and targets
	continues         bool

	calendar cadence.Calendar
	ledger   cadence.Ledger
}

// formRotas divides a supplier's robust and review items by their rhythm. The rota with the most items comes first.
func (c *coordinator) formRotas(ctx context.Context, s *supplier) error {
	rhythms := make([]cadence.Rhythm, len(s.members))
	err := forEach(ctx, s.members, func(k int, m *member) {
		if !m.minMax {
			return
		}
		given, _ := c.Item(m.index)
		if it := c.Prepare(&given, m.poolPrices(0)); it != nil {
			rhythms[k], m.room = cadence.RhythmOf(&given), roomOf(it)
		}
	})
	byRhythm := map[cadence.Rhythm]*rota{}
	for k, m := range s.members {
		own := rhythms[k]
		if own.PerYear == 0 {
			continue
		}
		if byRhythm[own] == nil {
			byRhythm[own] = &rota{perYear: own.PerYear}
			s.rotas = append(s.rotas, byRhythm[own])
		}
		m.rota = byRhythm[own]
		m.rota.members = append(m.rota.members, m)
	}
	slices.SortStableFunc(s.rotas, func(a, b *rota) int { return cmp.Compare(len(b.members), len(a.members)) })
	return err
}

// draft gives each of a supplier's rotas the intervals that it may have, and a first calendar at which prices can be guessed.
func (c *coordinator) draft(ctx context.Context, s *supplier) error {
	if err := c.formRotas(ctx, s); err != nil {
		return err
	}
	drafts := make([]*calendarSearch, len(s.rotas))
	for k, r := range s.rotas {
		r.draw()
		list, err := c.openAll(ctx, r.drawn, c.prepare)
		if err != nil {
			return err
		}
		r.weigh(list)
		s.soldYearly += r.sold * r.perYear
		drafts[k] = newCalendarSearch(ctx, s, r, list)
	}
	for _, search := range drafts {
		if err := c.space(ctx, search); err != nil {
			return err
		}
	}
	return nil
}

// space settles whether a rota's later orders pay the order cost or are spaced to come free, and the intervals that follow from that.
func (c *coordinator) space(ctx context.Context, search *calendarSearch) error {
	s, r := search.supplier, search.rota
	lasts, _ := basket.LoadTakes(s.SupplierTerms, r.load)
	r.loaded, r.shortest = int(max(1, min(lasts+1e-9, cadence.LongestInterval))), 1
	targeted := slices.ContainsFunc(search.list, func(x *candidate) bool { return x.target() > 0 })
	if r.continues && s.soldYearly > 0 { // else each new plan could wait for a smaller order that never comes
		r.shortest = max(1, cadence.Reaching(min(min(s.yearsToMinimum(), topUpYears)*r.perYear, cadence.LongestInterval), targeted))
	}
	r.orderCost, r.economic = s.OrderCost, cadence.Economic(r.flows, s.OrderCost)
	if len(search.list) == 0 {
		return nil
	}
	paying, toFree := *r, s.FreeFreightFrom.Value/max(r.sold, 1e-12)
	shortest, longest := float64(r.shortest), max(1, lasts)
	if s.hasFreeFreight() && toFree <= min(lasts, topUpYears*r.perYear, cadence.LongestInterval) &&
		cadence.SteadyCost(r.flows, 0, max(shortest, toFree), longest) <= cadence.SteadyCost(r.flows, s.OrderCost, shortest, longest) {
		r.comesFree, r.orderCost, r.economic = true, 0, cadence.Economic(r.flows, 0)
		r.shortest = max(r.shortest, min(r.loaded, cadence.Reaching(toFree, targeted)))
		if err := c.firstCalendar(ctx, search); err != nil || r.shortest <= max(1, r.longest) {
			return err
		}
		*r = paying // its items' limits need orders more often than that
	}
	return c.firstCalendar(ctx, search)
}

// firstCalendar gives a rota a calendar, if its items have a reason to order together.
func (c *coordinator) firstCalendar(ctx context.Context, search *calendarSearch) error {
	r := search.rota
	if r.orderCost == 0 && r.shortest == 1 {
		return nil
	}
	err := c.limit(ctx, search)
	r.calendar = search.regular(0, min(max(r.economic, r.shortest), r.longest))
	return err
}

// draw takes the rota's sample. It favours the items of most value, and leaves out none of those with the tightest limits.
func (r *rota) draw() {
	r.drawn = drawFrom(r.members, rotaSample, func(m *member) float64 { return m.usualDemand * max(m.unitCost, 1e-9) })
	tightest := slices.SortedStableFunc(slices.Values(r.members), func(a, b *member) int { return cmp.Compare(a.room.lasts, b.room.lasts) })
	for _, m := range tightest[:min(len(tightest), tightestDrawn)] {
		if m.room.field != "" && !slices.ContainsFunc(r.drawn, func(d draw) bool { return d.member == m }) {
			r.drawn = append(r.drawn, draw{m, 1})
		}
	}
}

// weigh works out the rota's size.
func (r *rota) weigh(list []*candidate) {
	for _, x := range list {
		mean := x.meanDemand()
		units := x.weight * mean
		r.flows = append(r.flows, cadence.Flow{Items: x.weight, OrderCost: x.item.OrderCost[0], Holding: x.item.HoldingCost[0] * mean})
		r.sold, r.holding = r.sold+units*x.unitCost, r.holding+units*x.item.HoldingCost[0]
		r.load, r.continues = r.load.Plus(units, x.load), r.continues || x.item.Continues()
	}
}
