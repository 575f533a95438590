package stock

import (
	"slices"

	"stockdrop/solver/internal/demand"
	"stockdrop/solver/internal/problem"
	"stockdrop/solver/internal/vector"
)

// Demand is an item's demand in steps. It works out tables on request and keeps them,
// so it serves one goroutine at a time.
type Demand struct {
	Step    float64
	Periods []*Table  // periods that are alike share one
	Leads   []Reading // the lengths that the lead time may have, where periods have their usual length
	Reach   int       // the periods that the longest lead time touches

	item    *problem.Problem
	owned   []*Table
	bands   map[*Table][]Band
	draws   [][]sample
	parts   map[part]*Table
	windows []*Table
	runs    runs
	limit   int // the level up to which the windows are known
	selling *Demand
	courses map[[2]int]*Course

	plain           []*Table        // Periods without what is certain
	deliveries      []problem.Event // in steps
	spans, openings []*Span
	waiting         *Span
	mostShift       float64 // of any span
}

// NewDemand puts the demand of a problem on a grid.
func NewDemand(it *problem.Problem, step float64) *Demand {
	n := demand.Span(it)
	d := &Demand{Step: step, Periods: make([]*Table, n), plain: make([]*Table, n), Reach: demand.LeadReach(it), item: it, bands: map[*Table][]Band{}}
	for _, lead := range demand.Leads(it) {
		d.Leads = append(d.Leads, Reading{Periods: lead.Periods, Weight: lead.Chance})
	}
	for t, distribution := range demand.Distributions(it, step) {
		if demand.Repeats(it, t) {
			d.Periods[t], d.plain[t] = d.Periods[t-1], d.plain[t-1]
			continue
		}
		d.plain[t] = d.own(distribution)
		if d.Periods[t] = d.plain[t]; it.CertainIn(t) > 0 {
			d.Periods[t] = d.own(distribution.Shifted(it.CertainIn(t) / step))
		}
	}
	d.deliveries = it.Deliveries()
	for i := range d.deliveries {
		d.deliveries[i].Quantity /= step
	}
	d.setSpans()
	return d
}

// LeadsOf returns the lengths that the lead time of an order in the period at index t may have.
func (d *Demand) LeadsOf(t int) []Reading {
	drift := d.item.Lead(t) - d.item.UsualLead()
	if drift == 0 {
		return d.Leads
	}
	leads := slices.Clone(d.Leads)
	for k := range leads {
		leads[k].Periods = problem.Snap(max(0, leads[k].Periods+drift))
	}
	return leads
}

// own returns the table of a distribution that nothing else holds, and keeps it for Close.
func (d *Demand) own(distribution demand.Distribution) *Table {
	table := new(tabulate(distribution, vector.Get(len(distribution.P))))
	d.owned = append(d.owned, table)
	return table
}

// Close hands the memory of the tables on to the next demand. Nothing that was built on this one may be used afterwards.
// Calling it only saves time.
func (d *Demand) Close() {
	for _, table := range d.owned {
		vector.Put(table.P)
		vector.Put(table.Leftovers)
		*table = Table{}
	}
	d.owned = nil
}

// Table is a distribution with its moments and the stock that it is expected to leave.
type Table struct {
	demand.Distribution
	Mean, Variance float64
	Leftovers      []float64 // Leftover at the levels Low to High
}

func newTable(d demand.Distribution) Table { return tabulate(d, make([]float64, len(d.P))) }

// tabulate is newTable, given room for the leftovers. It is d.Moments too, as the processor can run the sums side by side.
func tabulate(d demand.Distribution, leftovers []float64) Table {
	var below, left, mean, square float64
	leftovers = leftovers[:len(d.P)]
	for i, p := range d.P {
		x := float64(i)
		leftovers[i] = left
		below += p
		left, mean, square = left+below, mean+p*x, square+p*x*x
	}
	return Table{d, mean + float64(d.Low), max(0, square-mean*mean), leftovers}
}

// Leftover returns E max(0, level - demand).
func (t *Table) Leftover(level int) float64 {
	switch {
	case level <= t.Low:
		return 0
	case level <= t.High():
		return t.Leftovers[level-t.Low]
	}
	return float64(level) - t.Mean
}

// Excess returns E max(0, demand - level).
func (t *Table) Excess(level int) float64 {
	if level >= t.High() {
		return 0
	}
	return t.Leftover(level) + t.Mean - float64(level)
}

// Band is a scenario, or a slice of a forecast, with its stated probability.
type Band struct {
	Table
	Mass float64
}

// Bands returns the scenarios of a period, in the order given, or the bands of its forecast.
func (d *Demand) Bands(t int) []Band {
	whole := d.Periods[t]
	if bands, ok := d.bands[whole]; ok {
		return bands
	}
	var parts []demand.Band
	if len(d.item.Scenarios) > 0 {
		parts = demand.ScenarioBands(d.item.Scenarios[t], d.Step)
		for k := 0; k < len(parts) && whole != d.plain[t]; k++ {
			parts[k].Distribution = parts[k].Shifted(d.item.CertainIn(t) / d.Step)
		}
	} else {
		parts = whole.Bands()
	}
	levels := 0
	for _, part := range parts {
		levels += len(part.P)
	}
	bands, room := make([]Band, len(parts)), vector.Get(levels)
	for k, part := range parts {
		bands[k], room = Band{tabulate(part.Distribution, room), part.Mass}, room[len(part.P):]
	}
	d.bands[whole], d.owned = bands, append(d.owned, &bands[0].Table) // the others lie in the room behind it
	return bands
}

// forecastMasses are the probabilities of a forecast's bands.
var forecastMasses = slices.Repeat([]float64{1.0 / demand.BandCount}, demand.BandCount)

// masses returns the stated probabilities of Bands, which callers must not change.
func (d *Demand) masses(t int) []float64 {
	if len(d.item.Scenarios) == 0 {
		return forecastMasses
	}
	stated := make([]float64, len(d.item.Scenarios[t]))
	for k, s := range d.item.Scenarios[t] {
		stated[k] = s.Probability
	}
	return stated
}
