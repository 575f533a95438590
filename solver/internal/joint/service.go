package joint

import (
	"stockdrop/solver/internal/problem"
	"stockdrop/solver/internal/replenish"
	"stockdrop/solver/plan"
)

// service is demand and the part of it that is served from stock, from the first period that an order can reach.
type service struct {
	demand, served float64
	lasting        float64 // what would be served of it at the fill rates of the long run
	judged         float64 // served, or lasting where served depends on how many of a supplier's cycles end in the periods shown
}

func (m *member) serviceOf(f replenish.Figures) service {
	s := service{f.ReachableDemand, f.ReachableServed, f.ReachableServed, f.ReachableServed}
	if f.LongRunFillRate.Set {
		if s.lasting = f.LongRunFillRate.Value * s.demand; m.onCalendar() && m.rota.calendar.Interval > 1 && m.order.Why != plan.Cut {
			s.judged = s.lasting
		}
	}
	return s
}

// yearly scales the demand of an item that continues to a year, so that it counts the same whatever its periods.
func yearly(it *problem.Problem, f replenish.Figures) replenish.Figures {
	if it.AfterLast == plan.Continues {
		factor := it.PeriodsPerYear / float64(max(1, it.Periods-it.LeadTime))
		f.ReachableDemand, f.ReachableServed = factor*f.ReachableDemand, factor*f.ReachableServed
	}
	return f
}

func (s *service) add(other service, weight float64) {
	s.demand, s.served = s.demand+weight*other.demand, s.served+weight*other.served
	s.lasting, s.judged = s.lasting+weight*other.lasting, s.judged+weight*other.judged
}

// short returns the share of demand that is not served.
func (s service) short() float64 {
	if s.demand == 0 {
		return 0
	}
	return min(1, max(0, 1-s.served/s.demand))
}

// worst returns the share that a target limits. Stock that is in excess today must not hide rules that would miss it later.
func (s service) worst() float64 {
	s.served = min(s.judged, s.lasting)
	return s.short()
}
