package meanvar

import (
	"context"
	"iter"
	"math"

	"stockdrop/solver/plan"
)

// costingError is the share of a figure by which two walks of the same plan may differ, through the chances they drop.
const costingError = 1e-7

// outcome is what comes of following a table.
type outcome struct {
	table
	periods        []periodOutcome
	cost           plan.Cost // the six parts and Revenue
	sold, demanded float64   // in steps
	profit         strip     // the final tally
	mean, variance float64   // of the true profit
	moved, cells   int       // the work done and the largest spread met
}

// periodOutcome holds a period's figures. Stock is in steps.
type periodOutcome struct {
	profit, variance float64 // the profit so far at the start of the period
	order            float64
	left             []float64 // the chance of each stock at the end, idle stock apart
}

// value returns what the model maximises.
func (o *outcome) value(aversion float64) float64 { return o.mean - aversion*o.variance }

// beats reports whether o is better than other by more than the error of costing them.
func (o *outcome) beats(other *outcome, aversion float64) bool {
	return o.value(aversion)-other.value(aversion) > costingError*(math.Abs(o.mean)+aversion*o.variance)
}

// total returns the expected total cost.
func (o *outcome) total() float64 {
	return o.cost.Purchase + o.cost.Holding + o.cost.Shortage + o.cost.Closing
}

// walker costs tables by carrying the distribution of stock and tally forward through the season.
// It knows nothing of the optimiser and keeps its own books, from sales, purchases and stock.
type walker struct{ before, after spread }

// follow returns the outcome of a table, or errCrowded.
func (w *walker) follow(ctx context.Context, s *season, tab table) (*outcome, error) {
	return w.walk(ctx, s, tab.grain, func(t int, _ *spread) []row { return tab.rows[t] })
}

// walk is follow for a table that is written period by period, in view of where the season may stand.
// It takes O(periods · occupied cells · demands).
func (w *walker) walk(ctx context.Context, s *season, grain float64, write func(t int, now *spread) []row) (*outcome, error) {
	o := &outcome{table: table{grain: grain}, periods: make([]periodOutcome, len(s.periods))}
	start := move{from: strip{cells: []cell{{chance: 1}}}, to: s.periods[0].arriving, share: 1}
	start.grains, start.rest = grains(s.opening(), grain)
	if _, err := w.before.gather(start.to, func(yield func(move) bool) { yield(start) }); err != nil {
		return nil, err
	}
	for t := range s.periods {
		if err := ctx.Err(); err != nil {
			return nil, err
		}
		o.periods[t].profit, o.periods[t].variance = w.before.tallies().moments(grain)
		o.rows = append(o.rows, write(t, &w.before))
		if err := w.advance(s, t, o); err != nil {
			return nil, err
		}
	}
	o.profit = w.before.tallies()
	o.mean, o.variance = o.profit.moments(grain)
	return o, nil
}

// advance takes the spread through period t and books what is expected to happen.
func (w *walker) advance(s *season, t int, o *outcome) error {
	p, at := &s.periods[t], &o.periods[t]
	top, stock := 0, 0.0
	for x, m := range orders(s.lot, o.rows[t], &w.before) {
		chance := m.from.chance()
		top, stock = max(top, m.to), stock+chance*float64(m.to)
		// An order that may be of any size makes up for the part of a step that was rounded off the stock.
		if size := float64(m.to-x) - p.odd; m.to > x && s.item.PackSize == 0 && size*s.step >= s.item.MinimumOrder {
			at.order += chance * size
		} else {
			at.order += chance * float64(m.to-x)
			o.cost.Closing -= chance * p.odd * p.cost
		}
	}
	ordered, err := w.after.gather(top, func(yield func(move) bool) {
		for _, m := range orders(s.lot, o.rows[t], &w.before) {
			if !yield(m) {
				return
			}
		}
	})
	if err != nil {
		return err
	}
	arriving := s.arrivingAfter(t)
	traded, err := w.before.gather(top+arriving, trades(s, t, o.grain, &w.after))
	if err != nil {
		return err
	}
	o.moved, o.cells = o.moved+ordered+traded, max(o.cells, len(w.before.store), len(w.after.store))

	left := 0.0
	for x, next := range w.before.strips[arriving:] {
		at.left = append(at.left, next.chance())
		left += at.left[x] * float64(x)
	}
	demanded, _ := p.demand.Moments()
	sold := stock - left
	o.sold, o.demanded = o.sold+sold, o.demanded+demanded
	o.cost.Purchase += p.cost * at.order
	o.cost.Revenue += p.price * sold
	o.cost.Shortage += p.shortage * max(0, demanded-sold)
	o.cost.Holding += p.holding * (left + p.idle)
	if t+1 == len(s.periods) {
		o.cost.Closing -= p.nextCost * (left + p.idle)
	}
	return nil
}

// orders yields the moves that the rows of a period make, each with the stock before the order.
func orders(l lot, rows []row, now *spread) iter.Seq2[int, move] {
	return func(yield func(int, move) bool) {
		for x, rest := range now.occupied() {
			for i, r := range rows {
				m := move{from: rest, to: x, share: 1}
				if i+1 < len(rows) {
					m.from, rest = rest.cut(rows[i+1].from)
				}
				if x <= r.reorder {
					m.to = l.topUp(x, r.level)
				}
				if len(m.from.cells) > 0 && !yield(x, m) {
					return
				}
			}
		}
	}
}

// trades yields the moves that the demand of period t makes. The gain is the period's cash flow,
// plus the change in what the stock is worth at cost.
func trades(s *season, t int, grain float64, stocked *spread) iter.Seq[move] {
	p, received := &s.periods[t], 0.0
	if t+1 < len(s.periods) {
		received = s.periods[t+1].received
	}
	return func(yield func(move) bool) {
		for y, from := range stocked.occupied() {
			least := negligible / from.chance()
			for surplus, chance := range p.surpluses(y) {
				if chance < least {
					continue
				}
				left, lost := max(0, surplus), max(0, -surplus)
				held := float64(left) + p.idle
				cash := p.price*float64(y-left) - p.holding*held - p.shortage*float64(lost)
				worth := p.nextCost*held + received - p.cost*(float64(y)+p.idle)
				m := move{from: from, to: left + s.arrivingAfter(t), share: chance}
				m.grains, m.rest = grains(cash+worth, grain)
				if !yield(m) {
					return
				}
			}
		}
	}
}
