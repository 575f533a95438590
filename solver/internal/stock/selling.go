package stock

import (
	"slices"

	"stockdrop/solver/internal/demand"
	"stockdrop/solver/internal/problem"
)

// Moments are those of a demand, in steps.
type Moments struct{ Mean, Variance float64 }

// Selling returns the demand, not in doubt, with other moments in each period until the first order arrives.
// The last of those are for the part of its period until then. It is kept, so they must be the same on every call.
func (d *Demand) Selling(opening []Moments) (*Demand, *Doubt) {
	if d.selling == nil {
		d.selling = d.withOpening(opening)
	}
	trust := &Doubt{Periods: make([]*PeriodDoubt, len(d.Periods))}
	for t, table := range d.selling.Periods {
		trust.Periods[t] = &PeriodDoubt{Count: 1, Set: certain, demand: d.selling, period: t}
		if t > 0 && table == d.selling.Periods[t-1] {
			trust.Periods[t] = trust.Periods[t-1]
		}
	}
	return d.selling, trust
}

func (d *Demand) withOpening(opening []Moments) *Demand {
	it, arrival := *d.item, d.item.Arrival(0)
	other := &Demand{
		Step: d.Step, Periods: slices.Clone(d.Periods), plain: slices.Clone(d.plain), Leads: d.Leads, Reach: d.Reach,
		item: &it, deliveries: d.deliveries,
	}
	it.Certain = slices.DeleteFunc(slices.Clone(it.Certain), func(e problem.Event) bool { return e.At < arrival-problem.Hair })
	it.Profiles = make([]problem.Profile, max(len(d.item.Profiles), len(opening)))
	copy(it.Profiles, d.item.Profiles)
	for t, m := range opening[:min(len(opening), len(d.Periods))] {
		whole, until := m, min(1, arrival-float64(t))
		mean, variance := d.item.Shares(t, until, 1)
		whole.Mean, whole.Variance = m.Mean+mean*d.plain[t].Mean, m.Variance+variance*d.plain[t].Variance
		it.Profiles[t] = nil
		if until < 1 && whole.Mean > 0 {
			it.Profiles[t] = problem.Profile{{At: until, Mean: m.Mean / whole.Mean, Variance: m.Variance / max(whole.Variance, 1e-12)}}
		}
		other.plain[t] = new(newTable(demand.Part(whole.Mean, whole.Variance)))
		other.Periods[t] = new(newTable(other.plain[t].Shifted(it.CertainIn(t) / d.Step)))
	}
	other.setSpans()
	return other
}
