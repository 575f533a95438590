package stock

import (
	"cmp"
	"slices"

	"stockdrop/solver/internal/problem"
)

// Reading is one look at the stock that a level leaves: the level, plus Shift, less the demand of so many Periods.
type Reading struct {
	Periods, Weight float64
	Shift           float64 // the steps delivered by then that the level does not count, less those that it counts and are still to come
}

// Readings is a mixture of them that start with one period, by rising Periods.
type Readings struct {
	List   []Reading
	Weight float64 // of them all

	demand *Demand
	from   int
	table  *Table
	limit  int // of the windows, when table was worked out
}

// Table returns the mixture of the demands less the shifts, as a distribution. Like a Window, it holds up to the level limit.
func (r *Readings) Table(limit int) *Table {
	if r.demand.widen(limit); r.table == nil || r.limit != r.demand.limit {
		r.table, r.limit = r.demand.mixture(r.from, r.List, r.Weight), r.demand.limit
	}
	return r.table
}

// Span is the time in which one level governs the stock, where deliveries fall within it. Stock is lowest just before
// each of those and at the end. So holding and shortage are charged at these points, each for the part of the span that ends there.
// With backorders the cost still depends on the one level.
type Span struct {
	Starts, Ends Readings // of each part: what it serves is the difference between the stock on hand at the two
	Charged      Readings // the Ends, weighted by the lengths of their parts

	// Charged once more, as the recursion takes it: what falls Within the level's own period, and what falls After it.
	// After counts from the next period, and so does Last, the end of the span.
	Within, After, Last Readings
}

// stretch is one course that a span may take.
type stretch struct{ from, to, chance float64 }

// Span returns that of an order in the period at index t: from its own arrival until the next could arrive.
// It is nil if no delivery falls within it, and the Window of the next period then tells all.
//
// Orders do not overtake each other, so a lead time that varies is the mixture of the spans of its lengths.
func (d *Demand) Span(t int) *Span {
	if t < len(d.spans) {
		return d.spans[t]
	}
	return nil
}

// Opening returns the Span of the period at index t for the stock on hand at its start, or nil if no delivery falls within it.
func (d *Demand) Opening(t int) *Span {
	if t < len(d.openings) {
		return d.openings[t]
	}
	return nil
}

// Waiting returns the Span of the stock on hand now, until the first order can arrive. It is nil if that takes whole periods.
func (d *Demand) Waiting() *Span { return d.waiting }

// setSpans finds the spans that hold a delivery.
func (d *Demand) setSpans() {
	if d.Reach > d.item.LeadTime {
		var stretches []stretch
		for _, lead := range d.LeadsOf(0) {
			stretches = append(stretches, stretch{0, lead.Periods, lead.Weight})
		}
		d.waiting = d.newSpan(0, 0, stretches)
	}
	if len(d.deliveries) == 0 {
		return
	}
	holds := func(from, to float64) bool { return problem.Sum(d.deliveries, from+2*problem.Hair, to) > 0 }
	last := int(d.deliveries[len(d.deliveries)-1].At)
	d.spans, d.openings = make([]*Span, last+1), make([]*Span, min(last+1, d.item.LeadTime))
	for t := range d.spans {
		now := float64(t)
		if t < len(d.openings) && holds(now, now+1) {
			d.openings[t] = d.newSpan(t, now, []stretch{{now, now + 1, 1}})
		}
		own, next := d.LeadsOf(t), d.LeadsOf(t+1)
		if !holds(now+own[0].Periods, now+1+next[len(next)-1].Periods) {
			continue
		}
		stretches := make([]stretch, len(own))
		for k, lead := range own {
			stretches[k] = stretch{now + lead.Periods, now + max(lead.Periods, 1+next[k].Periods), lead.Weight}
		}
		d.spans[t] = d.newSpan(t, d.item.Arrival(t), stretches)
	}
}

// newSpan returns the span of a level of the period at index t, which counts the deliveries up to a time.
func (d *Demand) newSpan(t int, counted float64, stretches []stretch) *Span {
	s := &Span{}
	deliveredBy := func(at float64) float64 { return problem.Sum(d.deliveries, 0, at+2*problem.Hair) }
	read := func(r *Readings, from int, at, weight, shift float64) {
		r.List = append(r.List, Reading{problem.Snap(at - float64(from)), weight, shift})
		r.Weight, r.demand, r.from = r.Weight+weight, d, from
	}
	for _, whole := range stretches {
		for from, done := whole.from, false; !done; {
			to, shift, share := whole.to, deliveredBy(from)-deliveredBy(counted), 1.0
			next := slices.IndexFunc(d.deliveries, func(e problem.Event) bool { return e.At > from+problem.Hair })
			done = next < 0 || d.deliveries[next].At > to-problem.Hair
			if !done {
				to = d.deliveries[next].At
			}
			if whole.to > whole.from {
				share = (to - from) / (whole.to - whole.from)
			}
			d.mostShift = max(d.mostShift, shift)
			read(&s.Starts, t, from, whole.chance, shift)
			read(&s.Ends, t, to, whole.chance, shift)
			read(&s.Charged, t, to, share*whole.chance, shift)
			if to < float64(t+1)-problem.Hair {
				read(&s.Within, t, to, share*whole.chance, shift)
			} else {
				read(&s.After, t+1, to, share*whole.chance, shift)
			}
			from = to
			if done && to > float64(t+1)-problem.Hair {
				read(&s.Last, t+1, to, whole.chance, shift)
			}
		}
	}
	for _, r := range [...]*Readings{&s.Starts, &s.Ends, &s.Charged, &s.Within, &s.After, &s.Last} {
		r.List = joined(r.List)
	}
	return s
}

// joined sorts readings, and adds up those that are the same.
func joined(readings []Reading) []Reading {
	slices.SortStableFunc(readings, func(a, b Reading) int {
		return cmp.Or(cmp.Compare(a.Periods, b.Periods), cmp.Compare(a.Shift, b.Shift))
	})
	kept := readings[:0]
	for _, r := range readings {
		if last := len(kept) - 1; last >= 0 && kept[last].Periods == r.Periods && kept[last].Shift == r.Shift {
			kept[last].Weight += r.Weight
		} else {
			kept = append(kept, r)
		}
	}
	return kept
}

// Pending returns the most steps that the level of the period at index t counts, and that may come only after its order has.
func (d *Demand) Pending(t int) (steps float64) {
	if s := d.Span(t); s != nil {
		for _, r := range s.Starts.List {
			steps = max(steps, -r.Shift)
		}
	}
	return steps
}
