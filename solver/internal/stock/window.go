package stock

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"stockdrop/solver/internal/demand"
	"stockdrop/solver/internal/problem"
	"stockdrop/solver/internal/vector"
	"stockdrop/solver/plan"
)

// NoDemand is the table of a demand that is always 0.
var NoDemand = Table{Distribution: demand.Point(0), Leftovers: []float64{0}}

// part names the demand of a part of a period.
type part struct {
	whole                   *Table
	mean, variance, certain float64 // shares of the whole, and steps on top
}

// Part returns the demand between two shares of the period at index t. After the last period there is none.
func (d *Demand) Part(t int, from, to float64) *Table {
	switch {
	case t >= len(d.Periods) || to <= from:
		return &NoDemand
	case from == 0 && to == 1:
		return d.Periods[t]
	}
	mean, variance := d.item.Shares(t, from, to)
	key := part{d.plain[t], math.Round(mean*1e9) / 1e9, math.Round(variance*1e9) / 1e9, problem.Sum(d.item.Certain, float64(t)+from, float64(t)+to) / d.Step}
	if d.parts == nil {
		d.parts = map[part]*Table{}
	}
	if d.parts[key] == nil {
		distribution := demand.Part(key.mean*key.whole.Mean, key.variance*key.whole.Variance)
		if key.certain > 0 {
			distribution = distribution.Shifted(key.certain)
		}
		d.parts[key] = new(newTable(distribution))
	}
	return d.parts[key]
}

// Rest returns the demand of a reading's last period, which has the index t, less its shift.
func (d *Demand) Rest(t int, r Reading) *Table {
	rest := d.Part(t, 0, r.Periods-math.Floor(r.Periods))
	if r.Shift == 0 {
		return rest
	}
	return new(newTable(rest.Shifted(-r.Shift)))
}

// widen makes sure that windows hold up to a level.
func (d *Demand) widen(limit int) {
	if d.windows == nil || limit > d.limit {
		d.windows, d.limit, d.runs = make([]*Table, len(d.Periods)+1), max(64, limit+limit/8, d.limit+d.limit/2), runs{}
	}
}

// Window returns the total demand of a lead time that starts with the period at index t.
// Its mean is whole, but its probabilities and Leftover hold only up to the level limit:
// a lumpy item's tail is long, and costs nothing to leave out.
func (d *Demand) Window(t, limit int) *Table {
	if d.Reach == 0 {
		return &NoDemand
	}
	if d.widen(limit); d.windows[t] != nil {
		return d.windows[t]
	}
	if even := d.EvenStart(t); even != t {
		d.windows[t] = d.Window(even, limit)
		return d.windows[t]
	}
	for _, u := range [...]int{t - 1, t + 1} {
		if u >= 0 && u < len(d.windows) && d.windows[u] != nil && d.slides(min(t, u)) {
			d.windows[t] = d.windows[u]
			return d.windows[t]
		}
	}
	d.windows[t] = d.mixture(t, d.LeadsOf(t), 1)
	return d.windows[t]
}

// EvenStart returns t, or the start of a window to use in its place: in a look-ahead, a long window
// that lies mostly in a long stretch of like periods counts as lying wholly in it.
func (d *Demand) EvenStart(t int) int {
	middle := t + d.Reach/2
	if d.Reach < 7 || d.item.AfterLast != plan.Continues || t <= d.item.Periods || middle >= len(d.Periods) {
		return t
	}
	from, to := middle, middle+1
	for from > 0 && d.Periods[from-1] == d.Periods[middle] {
		from--
	}
	for to < len(d.Periods) && d.Periods[to] == d.Periods[middle] {
		to++
	}
	if to-from <= d.Reach || !d.Regular(min(from, t), max(from, t)+d.Reach+1) {
		return t
	}
	return from
}

// Shrink forgets the windows if they take much memory, for a demand that is kept while many others are worked on.
func (d *Demand) Shrink() {
	const mostLevels = 10_000
	d.selling = nil
	if d.limit*len(slices.Compact(slices.Clone(d.windows))) > mostLevels {
		d.windows, d.runs, d.limit = nil, runs{}, 0
	}
}

// slides reports whether the windows from index t and from the next are alike.
func (d *Demand) slides(t int) bool {
	if t+d.Reach >= len(d.Periods) {
		return false
	}
	if d.Leads[0].Periods == float64(d.Reach) && d.item.Leads == nil { // one whole period is swapped for another
		return d.Periods[t] == d.Periods[t+d.Reach]
	}
	return d.Regular(t, t+d.Reach+1) && !slices.ContainsFunc(d.Periods[t:t+d.Reach+1], func(other *Table) bool { return other != d.Periods[t] })
}

// Regular reports whether the periods from one index up to another have the usual lead time, and demand that runs evenly.
func (d *Demand) Regular(from, to int) bool {
	return from >= len(d.item.Leads) && d.item.Even(from, to)
}

// mixture mixes the demands of some readings from the period at index t, less their shifts, given their total weight.
// From the longest down, each whole period is added once for all that outlast it.
func (d *Demand) mixture(t int, readings []Reading, weight float64) *Table {
	var signal vector.Signal
	var sum demand.Distribution
	mean, chance := 0.0, 0.0
	shortest := int(readings[0].Periods)
	for whole := int(readings[len(readings)-1].Periods); whole >= shortest; whole-- {
		if chance > 0 {
			period := d.Part(t+whole, 0, 1)
			sum, mean = add(&signal, sum, period.Distribution, d.limit), mean+chance*period.Mean
		}
		for ; len(readings) > 0 && int(readings[len(readings)-1].Periods) == whole; readings = readings[:len(readings)-1] {
			r := readings[len(readings)-1]
			rest, share := d.Rest(t+whole, r), r.Weight/weight
			sum, mean, chance = mix(sum, rest.Distribution, share), mean+share*rest.Mean, chance+share
		}
	}
	if shortest > 0 {
		sum = add(&signal, sum, d.run(&signal, t, shortest), d.limit)
	}
	for u := range shortest {
		mean += chance * d.Part(t+u, 0, 1).Mean
	}
	table := newTable(sum)
	table.Mean = mean
	return &table
}

// runs holds the totals of the k periods before a pivot, and of the k from it on, by k.
type runs struct {
	pivot         int
	before, after []demand.Distribution
}

// run returns the total demand of n periods from index t. The n runs that cross the same multiple of n share their
// partial sums, so that in turn each takes three convolutions and not n.
func (d *Demand) run(signal *vector.Signal, t, n int) demand.Distribution {
	limit := d.limit + int(math.Ceil(d.mostShift)) // what is delivered meets that much more
	if t+n <= len(d.Periods) && !slices.ContainsFunc(d.Periods[t:t+n], func(other *Table) bool { return other != d.Periods[t] }) {
		return repeated(signal, d.Periods[t].Distribution, n, limit)
	}
	r := &d.runs
	if pivot := (t + n - 1) / n * n; r.before == nil || r.pivot != pivot {
		*r = runs{pivot, []demand.Distribution{demand.Point(0)}, []demand.Distribution{demand.Point(0)}}
	}
	for k := len(r.before); k <= r.pivot-t; k++ {
		r.before = append(r.before, add(signal, r.before[k-1], d.Part(r.pivot-k, 0, 1).Distribution, limit))
	}
	for k := len(r.after); k <= t+n-r.pivot; k++ {
		r.after = append(r.after, add(signal, r.after[k-1], d.Part(r.pivot+k-1, 0, 1).Distribution, limit))
	}
	return add(signal, r.before[r.pivot-t], r.after[t+n-r.pivot], limit)
}

// mix adds a distribution, times a chance, to the probabilities of sum.
func mix(sum, other demand.Distribution, chance float64) demand.Distribution {
	if len(sum.P) == 0 {
		return demand.Distribution{Low: other.Low, P: floats.ScaleTo(make([]float64, len(other.P)), chance, other.P)}
	}
	return demand.Blend([]demand.Band{{Distribution: sum, Mass: 1}, {Distribution: other, Mass: chance}})
}

// add returns the distribution of a sum, up to the level limit.
func add(signal *vector.Signal, a, b demand.Distribution, limit int) demand.Distribution {
	copy(signal.Reset(len(a.P)), a.P)
	low, high := a.Low+b.Low, a.High()+b.High()
	sum := demand.Distribution{Low: low, P: make([]float64, max(low, min(high, limit))-low+1)}
	signal.AddTo(sum.P, b.P, 0)
	if high > limit {
		return sum
	}
	return sum.Trim(1e-14)
}

// Repeated returns the total of n periods that each have the given demand.
func Repeated(period demand.Distribution, n int) demand.Distribution {
	return repeated(new(vector.Signal), period, n, NoLimit)
}

func repeated(signal *vector.Signal, period demand.Distribution, n, limit int) demand.Distribution {
	if n == 1 {
		return period
	}
	half := repeated(signal, period, n/2, limit)
	sum := add(signal, half, half, limit)
	if n%2 == 1 {
		sum = add(signal, sum, period, limit)
	}
	return sum
}
