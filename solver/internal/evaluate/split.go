package evaluate

import (
	"math"

	"gonum.org/v1/gonum/floats"

	"stockdrop/solver/internal/problem"
	"stockdrop/solver/internal/stock"
	"stockdrop/solver/internal/vector"
)

// splitRun is a Run in which goods arrive within periods, so that each is sold in parts.
type splitRun struct {
	*Simulation
	ledger *ledger
	memory *shelves
	course *stock.Course

	onHand, position, closing, nothing []float64
	placedIn                           func(t int) []float64

	stretches []stretch // the first is that before any order can arrive
	arrived   int       // orders, where the lead time does not vary
	gone      float64   // lost after the last order
}

func (s *Simulation) runSplit(l *ledger, memory *shelves, policy stock.Policy, first, counted float64) {
	sys, orders := s.sys, s.sys.Periods-s.sys.Lead
	r := &splitRun{Simulation: s, ledger: l, memory: memory, course: sys.Demand.Course(orders, s.paths), stretches: make([]stretch, 1+orders)}
	ring := r.course.Longest + 1
	rows := memory.rows(4+ring, s.paths)
	r.onHand, r.position, r.closing, r.nothing = rows(0), rows(1), rows(2), rows(3)
	r.placedIn = func(t int) []float64 { return rows(4 + t%ring) }
	vector.Line(r.onHand, sys.OnHand, 0)
	vector.Line(r.position, counted, 0)
	vector.Line(r.placedIn(0), first, 0)
	for i := range r.course.Steps {
		step := &r.course.Steps[i]
		switch t := step.Period; {
		case step.From > 0:
		case t == orders:
			copy(r.closing, r.position)
		case 0 < t && t < orders:
			s.place(l, t, policy[t], r.placedIn(t), r.position)
		}
		if step.Stretch < len(r.stretches) || r.course.Varies {
			r.sell(i, step)
		}
	}
	r.book()
}

// lossOver returns the share of a shortfall that is lost at a point that stands for a share of a period,
// and the share of a period's shortage cost that it pays there.
func lossOver(carried, share float64) (lost, charged float64) {
	switch carried {
	case 0:
		return 1, 1
	case 1:
		return 0, share
	}
	lost = 1 - math.Pow(carried, share)
	return lost, lost / (1 - carried)
}

// sell receives what arrives at the start of a step, and meets its demand.
func (r *splitRun) sell(i int, step *stock.Step) {
	sys, n := r.sys, float64(r.paths)
	now := float64(step.Period) + step.From
	lost, charged := lossOver(sys.Carried, step.Share)
	sales := vector.Sell(r.onHand, r.position, r.receive(step), sys.Demand.PartDraws(step.Period, i, step.From, step.To, r.paths),
		problem.Sum(sys.Due, now, now+2*problem.Hair), lost)
	if step.Stretch >= len(r.stretches) {
		return
	}
	s := &r.stretches[step.Stretch]
	s.demand, s.unmet = s.demand+sys.Demand.Part(step.Period, step.From, step.To).Mean, s.unmet+sales.Unmet/n
	s.charged.short, s.last.short = s.charged.short+charged*sales.Short/n, sales.Short/n
	if step.Period >= len(r.stretches)-1 {
		r.gone += lost * sales.Short / n
	}
	if !r.course.Varies {
		s.charged.left, s.last.left = s.charged.left+step.Share*sales.Left/n, sales.Left/n
	}
	if l := r.ledger; l.Low != nil && step.Closes && step.Stretch > 0 {
		low, high := r.memory.percentiles(r.onHand)
		l.Low[sys.Lead+step.Stretch-1], l.High[sys.Lead+step.Stretch-1] = low*sys.Step, high*sys.Step
	}
}

// receive takes in the orders that arrive at the start of a step, but for one that all paths get, which it returns.
// What an order finds on its own path is what the one before it left.
func (r *splitRun) receive(step *stock.Step) []float64 {
	share := 1 / float64(r.paths)
	for _, c := range step.Charges {
		s, left := &r.stretches[c.Stretch], share*max(0, r.onHand[c.Path])
		s.charged.left += float64(c.Share) * left
		if !c.Closes {
			continue
		}
		s.last.left += left
		if int(c.Stretch) < len(r.stretches)-1 {
			r.onHand[c.Path] += r.placedIn(int(c.Stretch))[c.Path]
		}
	}
	due := r.nothing
	for ; !r.course.Varies && r.arrived < step.Stretch; r.arrived++ {
		due = r.placedIn(r.arrived)
		if r.arrived+1 < step.Stretch { // two arrive on one day
			floats.Add(r.onHand, due)
		}
	}
	return due
}

func (r *splitRun) book() {
	sys, l, first := r.sys, r.ledger, r.stretches[0]
	l.EarlyDemand, l.EarlyServed = first.demand*sys.Step, (first.demand-first.unmet)*sys.Step
	for t, s := range r.early {
		l.end(t, s)
		l.EarlyDemand, l.EarlyServed = l.EarlyDemand-l.Demand[t], l.EarlyServed-l.Served[t]
	}
	copy(l.Low, r.earlyLow)
	copy(l.High, r.earlyHigh)
	for t, s := range r.stretches[1:] {
		l.end(t+sys.Lead, s)
	}
	if sys.Tail != nil {
		l.goOn(r.closingValue(r.closing, r.gone))
	}
}
