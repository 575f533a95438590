package timeline

import (
	"math"
	"slices"

	"stockdrop/solver/internal/problem"
	"stockdrop/solver/plan"
)

// Demand is an item's demand from the start of the plan. Sales are taken to be spread evenly and independently
// over a period of the demand, so the mean and the variance of any stretch are both the sums of its days'.
type Demand struct {
	tl      *Timeline
	pieces  []piece         // one after another, from 0
	certain []problem.Event // on the clock, as are the next two
	unsold  []problem.Event
	batches []problem.Event
}

// piece is a stretch of the clock through which demand runs evenly.
type piece struct{ from, to, mean, variance float64 }

// within returns the part of a piece that lies between two times.
func (p piece) within(from, to float64) piece {
	from, to = min(max(from, p.from), p.to), max(min(to, p.to), p.from)
	share := max(0, to-from) / (p.to - p.from)
	return piece{from, to, share * p.mean, share * p.variance}
}

// Spread lays the means and variances of the demand's periods on the timeline. There is none after the last of them,
// nor outside the days on which the item is sold. If withEnd is false, Sell until is too far off to count.
func (tl *Timeline) Spread(means, variances []float64, withEnd bool) *Demand {
	d := &Demand{tl: tl, pieces: make([]piece, 0, len(means)+2)}
	// Where every month is given the same demand and orders go by days, so is every day: one rule then serves throughout.
	byTheDay := tl.inDays && tl.months == 0 && isFlat(means) && isFlat(variances)
	from := tl.clockOf(0)
	for k, mean := range means {
		p := piece{from, tl.clockOf(float64(k + 1)), mean, variances[k]}
		if byTheDay {
			periods := (p.to - p.from) / tl.step * tl.Length
			p.mean, p.variance = periods*p.mean, periods*p.variance
		}
		from = p.to
		if p.to > max(0, p.from) {
			d.pieces = append(d.pieces, p.within(0, p.to))
		}
	}
	if first := tl.item.SellFrom; first != 0 {
		d.scale(0, tl.at(first), 0, 0)
	}
	if last := tl.item.SellUntil; last != 0 && withEnd {
		d.scale(tl.at(last+1), math.Inf(1), 0, 0)
	}
	return d
}

// scale multiplies the mean and the variance between two times.
func (d *Demand) scale(from, to, mean, variance float64) {
	for _, at := range [...]float64{from, to} {
		if i := slices.IndexFunc(d.pieces, func(p piece) bool { return p.from+hair < at && at < p.to-hair }); i >= 0 {
			p := d.pieces[i]
			d.pieces = slices.Replace(d.pieces, i, i+1, p.within(p.from, at), p.within(at, p.to))
		}
	}
	for i := range d.pieces {
		if p := &d.pieces[i]; p.from >= from-hair && p.to <= to+hair {
			p.mean, p.variance = mean*p.mean, variance*p.variance
		}
	}
}

// over returns the demand that is not certain between two times.
func (d *Demand) over(from, to float64) (mean, variance float64) {
	for _, p := range d.pieces {
		part := p.within(from, to)
		mean, variance = mean+part.mean, variance+part.variance
	}
	return mean, variance
}

// Book adds the orders that are known and still to come as certain demand.
// A customer's order first uses up what is left of the forecast of its own period.
func (d *Demand) Book() {
	tl := d.tl
	for _, order := range tl.item.CustomerOrders {
		if tl.IsPast(order.Due) {
			continue
		}
		period := math.Floor(order.Due + hair)
		from, to := tl.clockOf(period), tl.clockOf(period+1)
		if forecast, _ := d.over(from, to); forecast > 0 {
			left := max(0, 1-order.Quantity/forecast)
			d.scale(from, to, left, left)
		}
	}
	for _, order := range slices.Concat(tl.item.CustomerOrders, tl.item.ExtraOrders) {
		if !tl.IsPast(order.Due) && order.Quantity > 0 {
			d.certain = append(d.certain, problem.Event{At: tl.clockOf(order.Due) + tl.halfADay(), Quantity: order.Quantity})
		}
	}
	d.certain = problem.InOrder(d.certain)
}

// halfADay puts a booked order at noon, so that it is served by whatever arrives on its day, also where the lead time varies.
func (tl *Timeline) halfADay() float64 {
	switch {
	case !tl.byDates:
		return 0
	case tl.inDays:
		return 0.5
	}
	return 0.5 / float64(max(1, tl.item.Calendar.Days))
}

// Cut returns the mean and the variance of the plan's first n periods, and the profiles of the first detailed ones.
func (d *Demand) Cut(n, detailed int) (means, variances []float64, profiles []problem.Profile) {
	means, variances = make([]float64, n), make([]float64, n)
	pieces := d.pieces
	var knots problem.Profile
	for t := range n {
		from, to := d.tl.chance(t), d.tl.chance(t+1)
		for knots = knots[:0]; len(pieces) > 0; pieces = pieces[1:] {
			part := pieces[0].within(from, to)
			means[t], variances[t] = means[t]+part.mean, variances[t]+part.variance
			if at := (pieces[0].to - from) / (to - from); at > 1-hair {
				break
			} else if at > hair {
				knots = append(knots, problem.Knot{At: at, Mean: means[t], Variance: variances[t]})
			}
		}
		if t > 0 && alike(means[t], means[t-1]) && alike(variances[t], variances[t-1]) { // so that the two share their work
			means[t], variances[t] = means[t-1], variances[t-1]
		}
		if t < detailed && inShares(knots, means[t], variances[t]) {
			profiles = append(append(profiles, make([]problem.Profile, t-len(profiles))...), slices.Clone(knots))
		}
	}
	return means, variances, profiles
}

func alike(a, b float64) bool { return math.Abs(a-b) <= 1e-9*math.Abs(b) }

// inShares turns the sums in some knots into shares of a period's, and reports whether they differ from an even run.
func inShares(knots problem.Profile, mean, variance float64) (uneven bool) {
	share := func(sum, whole, otherwise float64) float64 {
		if whole == 0 {
			return otherwise
		}
		return min(1, sum/whole)
	}
	for i := range knots {
		k := &knots[i]
		k.Mean = share(k.Mean, mean, k.At)
		k.Variance = share(k.Variance, variance, k.Mean)
		uneven = uneven || math.Abs(k.Mean-k.At) > hair || math.Abs(k.Variance-k.At) > hair
	}
	return uneven
}

// Events returns the certain demand, the part of it that goes out of date, and the batches, all on the plan's scale
// and within its first n periods.
func (d *Demand) Events(n int) (certain, unsold, batches []problem.Event) {
	placed := func(events []problem.Event) (within []problem.Event) {
		for _, e := range events {
			e.At = d.tl.place(e.At)
			if e.At < float64(n) {
				within = append(within, e)
			}
		}
		return problem.InOrder(within)
	}
	return placed(d.certain), placed(d.unsold), placed(d.batches)
}

// Overdue returns the customers' orders that were due before the plan starts, and all of them together.
func (tl *Timeline) Overdue() (overdue, all float64) {
	for _, order := range tl.item.CustomerOrders {
		all += order.Quantity
		if tl.IsPast(order.Due) {
			overdue += order.Quantity
		}
	}
	return overdue, all
}

// HasEvents reports whether an item has an input that Spread, Book or Expire looks at.
func HasEvents(it *plan.Item) bool {
	return it.SellFrom != 0 || it.SellUntil != 0 || len(it.CustomerOrders)+len(it.ExtraOrders)+len(it.Batches) > 0
}
