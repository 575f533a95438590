// Package simulate plays a printed policy through one future, day by day. It knows nothing of grids or distributions:
// it places orders, receives goods, sells, and throws away what is out of date, as a warehouse would.
//
// It keeps the models' accounts. An order governs the stock from its own arrival until the next could arrive. Holding and
// shortage are charged just before each delivery in that span and at its end, each for the part of the span that ends there.
package simulate

import (
	"math"
	"slices"

	"stockdrop/solver/internal/problem"
	"stockdrop/solver/plan"
)

// Rule gives the review and the levels of the period at index t.
type Rule func(t int) plan.Period

// Printed returns the rule of a result. It orders nothing after the last period.
func Printed(policy []plan.Period) Rule {
	return func(t int) plan.Period {
		if t < len(policy) {
			return policy[t]
		}
		return plan.Period{}
	}
}

// Future is what happens to an item. Times are those of its problem.
type Future struct {
	Days    []float64                      // when each day ends. The play stops with the last
	Sales   func(from, to float64) float64 // the demand of a day, or of a part of one. A negative one is a return
	Arrival func(t int) float64            // of an order in the period at index t, and not before the last; nil for the mean lead time
}

// Stretch is what a stretch of time brought. Left and Short are the units that are charged for it.
type Stretch struct {
	Demand, Served float64
	Left, Short    float64
}

// Order is what was done at one chance to order.
type Order struct {
	Reviewed bool
	Quantity float64
}

// Outcome is what came of a policy. It leaves out a span that had not ended when the play did.
type Outcome struct {
	Orders  []Order
	Opening []Stretch // the whole periods of the lead time
	Early   Stretch   // from those until the first order can arrive. Nothing is charged for it
	Spans   []Stretch // one for each order
	Expired float64
}

// Play runs a rule through a future.
func Play(p *problem.Problem, rule Rule, future Future) Outcome {
	if future.Arrival == nil {
		future.Arrival = p.Arrival
	}
	w := newWarehouse(p)
	end, days := future.Days[len(future.Days)-1], future.Days
	var out Outcome
	var open Stretch
	arrivals := []float64{future.Arrival(0)} // of each order, up to the first that is still to come
	start, lastCharge := 0.0, 0.0            // of the open stretch

	// closes returns when the open stretch ends.
	closes := func() float64 {
		if len(out.Opening) < p.LeadTime && len(arrivals) == 1 {
			return min(float64(len(out.Opening)+1), arrivals[0])
		}
		return arrivals[len(arrivals)-1]
	}
	for now := 0.0; ; {
		due := func(at float64) bool { return at < now+problem.Hair }
		if until := closes(); now > 0 && (due(until) || due(w.nextDelivery())) {
			share := 1.0
			if until > start+problem.Hair {
				share = (now - lastCharge) / (until - start)
			}
			w.charge(&open, share)
			lastCharge = now
		}
		if due(float64(len(out.Orders))) {
			out.Orders = append(out.Orders, w.order(rule(len(out.Orders))))
		}
		if due(closes()) {
			switch {
			case len(arrivals) > 1:
				out.Spans = append(out.Spans, open)
			case len(out.Opening) < p.LeadTime:
				out.Opening = append(out.Opening, open)
			default:
				out.Early = Stretch{Demand: open.Demand, Served: open.Served}
			}
			open, start = Stretch{}, now
			if due(arrivals[len(arrivals)-1]) {
				w.receive(out.Orders[len(arrivals)-1].Quantity)
				arrivals = append(arrivals, future.Arrival(len(arrivals)))
			}
			continue // the next may be due too
		}
		out.Expired += w.open(now)
		if due(end) {
			return out
		}
		days = days[slices.IndexFunc(days, func(at float64) bool { return !due(at) }):]
		next := min(days[0], float64(len(out.Orders)), closes(), w.nextDelivery(), w.nextExpiry())
		w.sell(&open, future.Sales(now, next))
		now = next
	}
}

// Days returns the ends of days that are equally long, up to a time.
func Days(length, until float64) []float64 {
	days := make([]float64, int(math.Ceil(until/length-problem.Hair)))
	for i := range days {
		days[i] = min(float64(i+1)*length, until)
	}
	return days
}
