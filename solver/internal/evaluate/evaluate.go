// Package evaluate costs a finished min/max policy under the stated demand. It goes forward over the
// distribution of stock and shares no code with the optimiser, so each checks the other.
package evaluate

import (
	"math"
	"sort"

	"gonum.org/v1/gonum/floats"

	"stockdrop/solver/internal/problem"
	"stockdrop/solver/internal/stock"
	"stockdrop/solver/internal/vector"
	"stockdrop/solver/plan"
)

// Outcome is what a policy is expected to bring. Its slices have one entry a period, in units.
type Outcome struct {
	Cost      plan.Cost // all that the optimiser counts, with Total and Net
	Stated    plan.Cost // the same for a result: the charge on orders is on its own line, and in neither sum
	Orders    []float64
	Chances   []float64 // of an order
	OnHand    []float64 // at the end of the period
	Stock     []float64 // at the end of the period, less backlog
	Demand    []float64
	Served    []float64 // from stock, in the period itself
	Low, High []float64 // the 5th and 95th percentiles of Stock, when asked for

	// With a lead time that is no whole number of periods, a period's figures run from one possible arrival to the next.
	// The stretch before the first of these is counted here.
	EarlyDemand, EarlyServed float64

	shown int
}

// FillRate returns the share of demand served from stock, from the period at index from onwards. Without demand it is 1.
func (o *Outcome) FillRate(from int) float64 {
	return share(floats.Sum(o.Served[from:]), floats.Sum(o.Demand[from:]))
}

// Overall returns the fill rate from now to the end of the periods shown.
func (o *Outcome) Overall() float64 {
	return share(o.EarlyServed+floats.Sum(o.Served[:o.shown]), o.EarlyDemand+floats.Sum(o.Demand[:o.shown]))
}

func share(served, demand float64) float64 {
	if demand <= 0 {
		return 1
	}
	return min(1, max(0, served/demand))
}

// Policy costs a policy: exactly where the system allows, else by simulation. Percentiles take longer.
// Until the optimiser has given a system that continues its Tail, the closing value is left out.
func Policy(sys *stock.System, policy stock.Policy, percentiles bool) *Outcome {
	if sys.Exact() {
		return exact(sys, policy, percentiles)
	}
	return Simulate(sys, policy, Paths, percentiles)
}

// ledger is the one accounting: it turns expected quantities, in steps, into an Outcome.
type ledger struct {
	Outcome
	sys *stock.System
}

func newLedger(sys *stock.System, percentiles bool) *ledger {
	l, n := &ledger{sys: sys}, sys.Periods
	l.shown = sys.Shown
	store := make([]float64, 6*n)
	for i, figure := range [...]*[]float64{&l.Orders, &l.Chances, &l.OnHand, &l.Stock, &l.Demand, &l.Served} {
		*figure = store[i*n:][:n]
	}
	if percentiles {
		l.Low, l.High = make([]float64, n), make([]float64, n)
	}
	return l
}

func (l *ledger) weight(t int) float64 {
	if l.sys.Discount == 1 {
		return 1
	}
	return math.Pow(l.sys.Discount, float64(t))
}

// order books the review of period t, the chance of an order and its expected size.
func (l *ledger) order(t int, review bool, chance, quantity float64) {
	sys, weight := l.sys, l.weight(t)
	if review {
		l.Cost.Review += weight * sys.Review[t]
	}
	l.Cost.Ordering += weight * sys.Order[t] * chance
	l.Stated.Ordering += weight * sys.Item.OrderCost[t] * chance
	l.Stated.SupplierShare += weight * sys.Item.Prices.Order.At(t) * chance
	l.Cost.Purchase += weight * sys.Purchase[t] * quantity
	l.Orders[t], l.Chances[t] = quantity*sys.Step, chance
}

// rebate books what price breaks are expected to take off the order of period t.
func (l *ledger) rebate(t int, saved float64) { l.Cost.Purchase -= l.weight(t) * saved }

// level is the stock that is expected to be left, and short, in steps.
type level struct{ left, short float64 }

// stretch is what is expected, in steps, of the time that one period accounts for.
type stretch struct {
	demand, unmet float64
	charged, last level // what holding and shortage are paid on, and what the stretch ends with
}

// plainly returns the stretch of a period with no delivery in it.
func plainly(demand float64, sales vector.Sales) stretch {
	end := level{sales.Left, sales.Short}
	return stretch{demand, sales.Unmet, end, end}
}

// end books the stretch of period t.
func (l *ledger) end(t int, s stretch) {
	sys, weight := l.sys, l.weight(t)
	left, short := s.charged.left, max(0, s.charged.short)
	l.Stock[t], l.OnHand[t] = (s.last.left-sys.Carried*max(0, s.last.short))*sys.Step, s.last.left*sys.Step
	l.Demand[t], l.Served[t] = s.demand*sys.Step, (s.demand-s.unmet)*sys.Step
	if t >= sys.Shown {
		l.Cost.Closing += weight * (sys.Holding[t]*left + (sys.Shortage[t]+sys.Forfeited*sys.Price[t])*short)
		return
	}
	l.Cost.Holding += weight * sys.Holding[t] * left
	l.Cost.Shortage += weight * sys.Shortage[t] * short
	l.Cost.Revenue += weight * sys.Price[t] * (sys.Demand.Periods[t].Mean - sys.Forfeited*short)
	if t == sys.Periods-1 && !sys.Continues {
		l.settle(s.last.left, max(0, s.last.short))
	}
}

// dropUnsold takes the stock that goes out of date, which was planned as demand, out of what is sold.
func (l *ledger) dropUnsold() {
	sys := l.sys
	l.Cost.Revenue -= sys.Unsold()
	for _, e := range sys.Item.Unsold {
		t, demand, served := int(e.At+problem.Hair), &l.EarlyDemand, &l.EarlyServed
		if t >= sys.Lead {
			t = sys.Lead - 1 + sort.Search(sys.Periods+1, func(t int) bool { return sys.Item.Arrival(t) > e.At+problem.Hair })
		}
		switch {
		case t >= sys.Periods:
			continue
		case t >= sys.Lead || e.At < float64(sys.Lead)-problem.Hair:
			demand, served = &l.Demand[t], &l.Served[t]
		}
		*demand, *served = *demand-e.Quantity, *served-e.Quantity
	}
}

// settle books what is left and owed after the last period of a system that ends.
func (l *ledger) settle(left, short float64) {
	sys := l.sys
	l.Cost.Closing = l.weight(sys.Periods) * (sys.Closing*sys.Carried*short - sys.Salvage*left)
}

// goOn books the expected closing value of the level that follows the periods shown, in a system that continues.
func (l *ledger) goOn(value float64) { l.Cost.Closing += l.weight(l.sys.Shown) * value }

// bounds books the percentiles of the stock that period t leaves, before any shortfall is lost.
func (l *ledger) bounds(t int, low, high float64) {
	kept := func(x float64) float64 { return (max(x, 0) + l.sys.Carried*min(x, 0)) * l.sys.Step }
	l.Low[t], l.High[t] = kept(low), kept(high)
}

func (l *ledger) close() *Outcome {
	l.dropUnsold()
	ordering, share := l.Stated.Ordering, l.Stated.SupplierShare
	l.Stated = l.Cost
	l.Stated.Ordering, l.Stated.SupplierShare = ordering, share
	for _, c := range [...]*plan.Cost{&l.Cost, &l.Stated} {
		c.Total = c.Ordering + c.Review + c.Purchase + c.Holding + c.Shortage + c.Closing
		c.Net = c.Total - c.Revenue
	}
	return &l.Outcome
}
