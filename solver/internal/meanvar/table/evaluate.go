package table

import (
	"cmp"
	"context"
	"errors"
	"slices"

	"stockdrop/solver/internal/meanvar/season"
)

// Precision is a chance so small that the total in such a case need not be known. The case keeps its stock and its
// true profit, but may read the wrong row.
type Precision float64

// The precisions.
const (
	Exact Precision = 1e-12
	Rough Precision = 1e-7
)

// Evaluator costs tables by carrying the joint distribution of stock and total forward through the season,
// in O(periods · bins · demands). Its zero value is ready for use, and it keeps its memory from table to table.
type Evaluator struct {
	before                []histogram // by stock before ordering
	after                 []stocked   // by rising stock after ordering
	sold, ordered, totals arena       // for before, after and their sum over all stocks
	parts                 []histogram // of before, by row
	byStock               [][]move    // of those parts, by stock after ordering
	moves                 []move
	bands                 []band
	weights               []float64 // the memory of bands
}

// stocked is the part of the distribution that has one stock after ordering.
type stocked struct {
	histogram
	stock int
	all   bin
	whole histogram // all, at its mean total
}

// Follow returns the outcome of a table when the total is kept in a unit, or in a coarser one if that would take too much memory.
func (e *Evaluator) Follow(ctx context.Context, s *season.Season, tab Table, unit float64, precision Precision) (*Outcome, error) {
	return e.cost(ctx, s, unit, precision, func(t int, o *Outcome) ([]Row, error) {
		rows := slices.Clone(tab.Rows[t])
		for i := range rows {
			rows[i].From = o.Total(float64(rows[i].From) * tab.Unit)
		}
		return rows, nil
	})
}

// rowsOf writes the rows of a period, in view of the outcome so far.
type rowsOf func(t int, o *Outcome) ([]Row, error)

// cost returns the outcome of a table in the finest unit that fits in memory, from the one given.
func (e *Evaluator) cost(ctx context.Context, s *season.Season, unit float64, precision Precision, rows rowsOf) (*Outcome, error) {
	for ; ; unit = season.Coarser(unit) {
		o := &Outcome{Table: Table{unit, make([][]Row, len(s.Periods))}, Periods: make([]PeriodOutcome, len(s.Periods)), Mean: s.Opening(), rounded: s.Rounds(unit)}
		o.Cost.Purchase = s.Settled()
		if err := e.run(ctx, s, o, float64(precision), rows); !errors.Is(err, errTooFine) {
			return o, err
		}
	}
}

func (e *Evaluator) run(ctx context.Context, s *season.Season, o *Outcome, rare float64, rows rowsOf) (err error) {
	e.before = append(zeroed(e.before, s.Periods[0].Arriving), histogram{o.Total(o.Mean), []bin{{chance: 1}}})
	for t := range s.Periods {
		p, at := &s.Periods[t], &o.Periods[t]
		at.Profit, at.Variance = o.Mean, o.Variance
		if o.Rows[t], err = rows(t, o); err == nil {
			err = e.order(s, t, o)
		}
		if err == nil {
			err = cmp.Or(e.sell(p, o, &at.Left, e.addGain(p, o), rare), ctx.Err())
		}
		if err != nil {
			return err
		}
		e.book(s, t, o)
	}
	o.profit, err = e.overAllStocks()
	o.profit.bins = slices.Clone(o.profit.bins)
	return err
}

// overAllStocks returns the distribution of the total alone, until the next call.
func (e *Evaluator) overAllStocks() (histogram, error) {
	e.moves, e.totals = e.moves[:0], arena{bins: e.totals.bins[:0]}
	for x, h := range e.before {
		if len(h.bins) > 0 {
			e.moves = append(e.moves, move{from: &e.before[x], share: 1})
		}
	}
	return e.totals.gather(e.moves, 0)
}

// order applies the rows of period t, and books the purchases.
func (e *Evaluator) order(s *season.Season, t int, o *Outcome) error {
	p, it, rows := &s.Periods[t], s.Item, o.Rows[t]
	e.parts = e.parts[:0]
	for y := range e.byStock {
		e.byStock[y] = e.byStock[y][:0]
	}
	for x, rest := range e.before {
		for i := 0; len(rest.bins) > 0; i++ {
			part, y := rest, x
			if i+1 < len(rows) {
				part = rest.within(rest.first, rows[i+1].From)
			}
			rest = histogram{rest.first + len(part.bins), rest.bins[len(part.bins):]}
			chance := sum(part.bins).chance
			if chance == 0 {
				continue
			}
			if x <= rows[i].Reorder {
				y = p.TopUp(x, rows[i].Level)
			}
			// An order that may be of any size makes up for the part of a step that was rounded off the stock.
			size := float64(y - x)
			if exact := (size - p.Odd) * s.Step; size > 0 && it.PackSize == 0 && exact >= it.MinimumOrder && exact <= it.MaximumOrder.Or(exact) {
				size -= p.Odd
			} else {
				o.Cost.Closing -= chance * p.Odd * p.Cost
			}
			o.Periods[t].Order += chance * size
			e.byStock, e.parts = append(e.byStock, make([][]move, max(0, y+1-len(e.byStock)))...), append(e.parts, part)
			e.byStock[y] = append(e.byStock[y], move{from: &e.parts[len(e.parts)-1], share: 1})
		}
	}
	e.ordered, e.after = arena{bins: e.ordered.bins[:0]}, e.after[:0]
	for y, moves := range e.byStock {
		h, err := e.ordered.gather(moves, 0)
		if err != nil {
			return err
		}
		if all := sum(h.bins); all.chance > 0 {
			mean := min(max(o.Total(o.Mean+all.ahead/all.chance), h.first), h.first+len(h.bins)-1)
			e.after = append(e.after, stocked{h, y, all, histogram{mean, []bin{all}}})
		}
	}
	return nil
}

// addGain brings the mean and variance of profit to the end of the period, and returns the mean gain.
func (e *Evaluator) addGain(p *season.Period, o *Outcome) (gain float64) {
	top := e.after[len(e.after)-1].stock
	mismatch := p.Expected(top, p.Mismatch)
	square := p.Expected(top, func(surplus int) float64 { return p.Mismatch(surplus) * p.Mismatch(surplus) })
	for _, at := range e.after {
		gain += at.all.chance * (p.SellOut(at.stock) - mismatch[at.stock])
	}
	for _, at := range e.after {
		ahead := p.SellOut(at.stock) - mismatch[at.stock] - gain
		o.Variance += 2*at.all.ahead*ahead + at.all.chance*(ahead*ahead+max(0, square[at.stock]-mismatch[at.stock]*mismatch[at.stock]))
	}
	o.Mean, o.Variance = o.Mean+gain, max(0, o.Variance)
	return gain
}

// sell takes the distribution through the period's demand, one leftover stock at a time, and lists the chance of each.
func (e *Evaluator) sell(p *season.Period, o *Outcome, left *[]float64, meanGain, rare float64) error {
	e.sold, e.before = arena{bins: e.sold.bins[:0]}, zeroed(e.before, p.Next)
	sources, moves, chance, perUnit := e.after, e.moves[:0], 0.0, 1/o.Unit
	for surplus := p.LowestSurplus(); surplus <= max(0, e.after[len(e.after)-1].stock-p.Demand.Low); surplus++ {
		for surplus > 0 && sources[0].stock < surplus+p.Demand.Low {
			sources = sources[1:]
		}
		for i, mismatch := 0, p.Mismatch(surplus); i < len(sources); i++ {
			at := &sources[i]
			if share := p.Chance(at.stock, surplus); share > 0 {
				from, gain := &at.histogram, p.SellOut(at.stock)-mismatch
				if share*at.all.chance < rare {
					from = &at.whole
				}
				moves, chance = append(moves, move{from, share, gain - meanGain, nearest(gain * perUnit)}), chance+share*at.all.chance
			}
		}
		if surplus >= 0 { // the surpluses up to 0 all leave no stock
			h, err := e.sold.gather(moves, rare)
			if err != nil {
				return err
			}
			e.before, *left, moves, chance = append(e.before, h), append(*left, chance), moves[:0], 0
		}
	}
	e.moves, o.moved, o.bins = moves, o.moved+e.sold.moved, max(o.bins, len(e.sold.bins), len(e.ordered.bins))
	return nil
}

// book adds the expected sales and costs of period t to the outcome.
func (e *Evaluator) book(s *season.Season, t int, o *Outcome) {
	p, at := &s.Periods[t], &o.Periods[t]
	stock, left := 0.0, 0.0
	for _, from := range e.after {
		stock += from.all.chance * float64(from.stock)
	}
	for x, chance := range at.Left {
		left += chance * float64(x)
	}
	demanded, _ := p.Demand.Moments()
	o.sold, o.demanded = o.sold+stock-left, o.demanded+demanded
	o.Cost.Purchase += p.Cost * at.Order
	o.Cost.Revenue += p.Price * (stock - left)
	o.Cost.Shortage += p.Shortage * max(0, demanded-stock+left)
	o.Cost.Holding += p.Holding * (left + p.Idle)
	if t+1 == len(s.Periods) {
		o.Cost.Closing -= p.NextCost * (left + p.Idle)
	}
}
