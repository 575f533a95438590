package evaluate

import (
	"math"
	"slices"
	"sync"

	"gonum.org/v1/gonum/floats"

	"stockdrop/solver/internal/problem"
	"stockdrop/solver/internal/stock"
	"stockdrop/solver/internal/vector"
)

// Paths is the number of futures simulated where no exact costing exists.
const Paths = 4096

// Simulate costs a policy by running the physical system, orders in transit and all, along many paths.
func Simulate(sys *stock.System, policy stock.Policy, paths int, percentiles bool) *Outcome {
	return NewSimulation(sys, paths).Run(policy, sys.OrderNow(policy), percentiles)
}

// Simulation costs policies of one system on the same demands, so that a small difference between two of them shows.
//
// What is on hand and each delivery are known. So until the first order has arrived, and in that period, the
// distribution of the stock is carried forward exactly, and those figures hold no sampling error.
type Simulation struct {
	sys                 *stock.System
	paths               int
	early               []stretch // of the whole periods before an order can arrive
	lost                []float64 // in each period until it does
	earlyLow, earlyHigh []float64 // the percentiles of their stock, in units
	arrival             *spread   // of the stock that the first order joins
}

// NewSimulation returns a simulation along a number of paths, which must be a multiple of 4.
func NewSimulation(sys *stock.System, paths int) *Simulation {
	cut := 0
	if sys.Carried > 0 {
		cut = math.MinInt / 2
	}
	s := &Simulation{sys: sys, paths: paths, arrival: newSpread(sys.OnHand+sys.Arriving[0], cut)}
	for t := 0; float64(t) < sys.Item.Arrival(0); t++ {
		period, lost := s.wait(t, min(1, sys.Item.Arrival(0)-float64(t)))
		if s.lost = append(s.lost, lost); t < sys.Lead {
			s.early = append(s.early, period)
		}
	}
	return s
}

// wait carries the stock through a share of the period at index t, in which no order arrives, and takes in what is due by its end.
func (s *Simulation) wait(t int, until float64) (period stretch, lost float64) {
	sys, x, start := s.sys, s.arrival, float64(t)
	for from := 0.0; from < until-problem.Hair; {
		to := until
		if next := slices.IndexFunc(sys.Due, func(d problem.Event) bool { return d.At > start+from+problem.Hair }); next >= 0 {
			to = min(to, sys.Due[next].At-start)
		}
		demand := sys.Demand.Part(t, from, to)
		sales := x.sales(demand, 0)
		share, charged := lossOver(sys.Carried, to-from)
		period.demand, period.unmet, period.last = period.demand+demand.Mean, period.unmet+sales.Unmet, level{sales.Left, sales.Short}
		period.charged = level{period.charged.left + (to-from)*sales.Left, period.charged.short + charged*sales.Short}
		x.subtract(demand)
		x.carry(1 - share)
		if from, lost = to, lost+share*sales.Short; to == 1 && t < sys.Lead && sys.Split() {
			s.earlyLow, s.earlyHigh = append(s.earlyLow, x.percentile(0.05)*sys.Step), append(s.earlyHigh, x.percentile(0.95)*sys.Step)
		}
		x.shift(problem.Sum(sys.Due, start+to, start+to+2*problem.Hair))
	}
	return period, lost
}

// Lost returns the steps of demand that are expected to be lost in each period, until the first order can arrive.
func (s *Simulation) Lost() []float64 { return s.lost }

// Sales returns what leaves the stock in each of those periods. Sales that are high in one period leave less for the next,
// so their variances are scaled to add up to that of the stock which the first order joins.
func (s *Simulation) Sales() []stock.Moments {
	sales, sum := make([]stock.Moments, len(s.lost)), 1e-12
	for t, lost := range s.lost {
		demand := s.sys.Demand.Part(t, 0, min(1, s.sys.Item.Arrival(0)-float64(t)))
		if demand.Mean > lost {
			sales[t] = stock.Moments{Mean: demand.Mean - lost, Variance: demand.Variance * (1 - lost/demand.Mean)}
		}
		sum += sales[t].Variance
	}
	_, variance := s.arrival.Moments()
	for t := range sales {
		sales[t].Variance *= variance / sum
	}
	return sales
}

// sales returns what a demand is expected to do to the stock plus an amount.
func (x *spread) sales(d *stock.Table, amount float64) vector.Sales {
	whole := math.Floor(amount)
	leftover := func(d *stock.Table) float64 {
		left := x.leftover(d, int(whole))
		if amount > whole {
			left += (amount - whole) * (x.leftover(d, int(whole)+1) - left)
		}
		return left
	}
	left := leftover(d)
	return vector.Sales{Unmet: d.Mean - leftover(&stock.NoDemand) + left, Left: left, Short: max(0, left-(x.mean+amount-d.Mean))}
}

// shelves is the memory of a run.
type shelves struct {
	store  []float64
	counts []int32
}

// rows returns a way to each of so many rows of zeros.
func (m *shelves) rows(n, paths int) func(i int) []float64 {
	m.store = slices.Grow(m.store[:0], n*paths)[:n*paths]
	clear(m.store)
	return func(i int) []float64 { return m.store[i*paths:][:paths] }
}

var spareShelves = sync.Pool{New: func() any { return new(shelves) }}

// Run costs a policy that starts with an order of the given units, whatever its first rule says.
func (s *Simulation) Run(policy stock.Policy, first float64, percentiles bool) *Outcome {
	sys, paths, n := s.sys, s.paths, float64(s.paths)
	l, memory := newLedger(sys, percentiles), spareShelves.Get().(*shelves)
	defer spareShelves.Put(memory)
	first /= sys.Step
	l.order(0, policy[0].Review || first > 0, min(1, math.Ceil(first)), first)
	l.rebate(0, sys.Rebate(0, first))
	counted := sys.Start + sys.Offset[0] + first // as the planner counts the position, less what is still owed
	if sys.FirstOpen() == 0 {
		counted += s.breakPromises(l, sys.Owed-first)
		first = max(0, first-sys.Owed)
	}
	if sys.Split() {
		s.runSplit(l, memory, policy, first, counted)
		return l.close()
	}
	rows, gone := memory.rows(sys.Lead+4, paths), 0.0
	onHand, position, closing := rows(0), rows(1), rows(2)
	placedIn := func(t int) []float64 { return rows(3 + t%(sys.Lead+1)) }
	vector.Line(onHand, sys.OnHand, 0)
	vector.Line(position, counted, 0)
	vector.Line(placedIn(0), first, 0)
	for t, rule := range policy {
		if t == sys.Shown {
			copy(closing, position)
		}
		if t > 0 {
			s.place(l, t, rule, placedIn(t), position)
		}
		demand := sys.Demand.Periods[t]
		sales := vector.Sell(onHand, position, placedIn(t+1), sys.Demand.Draws(t, paths), sys.Arriving[t], 1-sys.Carried)
		period := plainly(demand.Mean, vector.Sales{Unmet: sales.Unmet / n, Left: sales.Left / n, Short: sales.Short / n})
		if t < sys.Lead {
			period = s.early[t]
		} else if t == sys.Lead {
			period = plainly(demand.Mean, s.arrival.sales(demand, first))
		}
		if l.end(t, period); t >= sys.Shown {
			gone += (1 - sys.Carried) * period.last.short
		}
		if percentiles {
			low, high := memory.percentiles(onHand)
			l.Low[t], l.High[t] = low*sys.Step, high*sys.Step
		}
	}
	if sys.Tail != nil {
		l.goOn(s.closingValue(closing, gone))
	}
	return l.close()
}

// place sets placed to what a rule orders at each position, and books it.
func (s *Simulation) place(l *ledger, t int, rule stock.Rule, placed, position []float64) {
	if !rule.Min.Set || rule.Cap.Or(1) == 0 {
		clear(placed)
		l.order(t, rule.Review, 0, 0)
	} else {
		count, total := s.ordering(rule).Place(placed, position)
		l.order(t, rule.Review, count/float64(s.paths), total/float64(s.paths))
		l.rebate(t, meanRebate(s.sys, t, placed))
	}
	if owed := s.sys.Owed; owed > 0 && t == s.sys.FirstOpen() {
		short := 0.0
		for i, quantity := range placed {
			placed[i], position[i], short = max(0, quantity-owed), position[i]+max(0, owed-quantity), short+max(0, owed-quantity)
		}
		s.breakPromises(l, short/float64(s.paths))
	}
}

// breakPromises books as lost the steps that were promised and that the first order leaves short, and returns them.
func (s *Simulation) breakPromises(l *ledger, short float64) float64 {
	short = max(0, short)
	l.Cost.Shortage += (s.sys.Shortage[0] + s.sys.Price[0]) * short
	return short
}

// closingValue returns the mean closing value of the positions after the periods shown. That value takes all demand to wait,
// so the level is given back what is lost before another order could arrive.
func (s *Simulation) closingValue(positions []float64, gone float64) (value float64) {
	tail, shift := s.sys.Tail, gone-s.sys.Offset[s.sys.Shown]
	for _, position := range positions {
		below := math.Floor(position + shift)
		low := tail.At(int(below))
		value += low + (position+shift-below)*(tail.At(int(below)+1)-low)
	}
	return value / float64(len(positions))
}

// ordering returns a rule in steps.
func (s *Simulation) ordering(rule stock.Rule) *vector.Ordering {
	const slack = 1e-6 // keeps rounding error from moving a position across a level
	sys := s.sys
	return &vector.Ordering{
		Min: min(rule.Min.Value/sys.Step+slack, rule.Max.Value/sys.Step-slack), Max: rule.Max.Value / sys.Step,
		Least: sys.OrderUnits(0) / sys.Step, Most: rule.Cap.Or(math.Inf(1)) / sys.Step, Unit: sys.OrderUnit() / sys.Step,
	}
}

// meanRebate returns what price breaks take off the orders of period t, on average.
func meanRebate(sys *stock.System, t int, placed []float64) float64 {
	sum := 0.0
	for i := 0; len(sys.Breaks) > 0 && i < len(placed); i++ {
		if placed[i] > 0 {
			sum += sys.Rebate(t, placed[i])
		}
	}
	return sum / float64(len(placed))
}

// percentiles returns the 5th and the 95th percentile of the values, to within a step or a ten-thousandth of their range.
func (m *shelves) percentiles(values []float64) (low, high float64) {
	least := floats.Min(values)
	span := floats.Max(values) - least
	width := math.Ceil(max(span, 1) / 1e4)
	m.counts = append(m.counts[:0], make([]int32, int(span/width+0.5)+2)...)
	per := 1 / width
	for _, v := range values {
		m.counts[int((v-least)*per+0.5)]++
	}
	rank, below := len(values)/20, 0
	for i, count := range m.counts {
		if below <= rank {
			low = least + float64(i)*width
		}
		if below < len(values)-rank {
			high = least + float64(i)*width
		}
		below += int(count)
	}
	return low, high
}
