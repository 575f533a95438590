package joint

import (
	"cmp"
	"context"
	"math"
	"slices"

	"stockdrop/solver/internal/finding"
	"stockdrop/solver/internal/timeline"
	"stockdrop/solver/plan"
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

	sold, holding     float64 // a period's demand at cost, and what it costs to hold that for a period
	economic          int     // the interval that would be best for steady and certain demand
	shortest, longest int     // intervals: for the supplier's minimum, and for the items' limits and targets
	continues         bool

	calendar calendar
	ledger   ledger
}

// rhythm tells apart the items whose chances to order fall on different days.
type rhythm struct {
	perYear float64
	chances [4]float64 // the first ones, in years from now
}

func rhythmOf(it *plan.Item) (r rhythm) {
	tl, perYear := timeline.New(it), cmp.Or(it.PeriodsPerYear, 12)
	r.perYear = finding.Significant(perYear/tl.Length, 6)
	for t := range r.chances {
		r.chances[t] = finding.Significant(tl.Moment(float64(t+1)).After/perYear, 6)
	}
	return r
}

// formRotas divides a supplier's robust and review items by their rhythm. The rota with the most items comes first.
func (c *coordinator) formRotas(ctx context.Context, s *supplier) error {
	rhythms := make([]rhythm, len(s.members))
	err := forEach(ctx, s.members, func(k int, m *member) {
		if !m.minMax {
			return
		}
		given, _ := c.Item(m.index)
		if it := c.Prepare(&given, m.poolPrices(0)); it != nil {
			rhythms[k], m.room = rhythmOf(&given), roomOf(it)
		}
	})
	byRhythm := map[rhythm]*rota{}
	for k, m := range s.members {
		own := rhythms[k]
		if own.perYear == 0 {
			continue
		}
		if byRhythm[own] == nil {
			byRhythm[own] = &rota{perYear: own.perYear}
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
		r.weigh(list, s.OrderCost)
		s.soldYearly += r.sold * r.perYear
		drafts[k] = newCalendarSearch(ctx, s, r, list)
	}
	for k, r := range s.rotas {
		if r.shortest = 1; r.continues && s.soldYearly > 0 { // else each new plan could wait for a smaller order that never comes
			r.shortest = int(max(1, math.Round(min(min(s.yearsToMinimum(), topUpYears)*r.perYear, longestInterval))))
		}
		if len(drafts[k].list) == 0 || s.OrderCost == 0 && r.shortest == 1 {
			continue
		}
		if err := c.limit(ctx, drafts[k]); err != nil {
			return err
		}
		r.calendar = drafts[k].regular(0, min(max(r.economic, r.shortest), r.longest))
	}
	return nil
}

// draw takes the rota's sample. It favours the items of most value, and leaves out none of those with the tightest limits.
func (r *rota) draw() {
	r.drawn = sample(r.members, rotaSample, func(m *member) float64 { return m.usualDemand * max(m.unitCost, 1e-9) })
	tightest := slices.SortedStableFunc(slices.Values(r.members), func(a, b *member) int { return cmp.Compare(a.room.lasts, b.room.lasts) })
	for _, m := range tightest[:min(len(tightest), tightestDrawn)] {
		if m.room.field != "" && !slices.ContainsFunc(r.drawn, func(d draw) bool { return d.member == m }) {
			r.drawn = append(r.drawn, draw{m, 1})
		}
	}
}

// weigh works out the rota's size and its economic interval. Items that would order more seldom than that for their own
// order cost take no part in the latter.
func (r *rota) weigh(list []*candidate, orderCost float64) {
	for _, x := range list {
		units := x.weight * x.meanDemand()
		r.sold, r.holding = r.sold+units*x.unitCost, r.holding+units*x.item.HoldingCost[0]
		r.continues = r.continues || x.item.Continues()
	}
	interval := 0.0
	for range 3 {
		fixed, holding := orderCost, 0.0
		for _, x := range list {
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
	r.economic = int(min(longestInterval, max(1, math.Round(interval))))
}
