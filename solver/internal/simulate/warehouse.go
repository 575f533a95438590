package simulate

import (
	"math"
	"slices"

	"stockdrop/solver/internal/problem"
	"stockdrop/solver/plan"
)

// dust is the relative rounding error that is overlooked, so that a need of 5.1 in packs of 0.1 is 5.1.
const dust = 1e-9

// warehouse is the stock of one item, and the terms on which it is bought.
type warehouse struct {
	*problem.Problem
	waiting    float64 // the share of a shortfall that is carried on for a period
	stock      float64 // on hand, less backlog
	promised   float64 // owed from the start, where later shortfalls are lost
	onOrder    float64
	lost       float64 // since the last charge
	deliveries []problem.Event
	batches    []problem.Event // what is left of each
}

func newWarehouse(p *problem.Problem) *warehouse {
	w := &warehouse{Problem: p, stock: p.OnHand, deliveries: p.Deliveries(), batches: slices.Clone(p.Batches)}
	w.onOrder = problem.Sum(w.deliveries, 0, math.Inf(1))
	if p.Unmet != plan.Lost {
		w.waiting = p.BackorderShare.Or(1)
	}
	if w.waiting == 0 && w.stock < 0 {
		w.stock, w.promised = 0, -w.stock
	}
	return w
}

func first(events []problem.Event) float64 {
	if len(events) == 0 {
		return math.Inf(1)
	}
	return events[0].At
}

func (w *warehouse) nextDelivery() float64 { return first(w.deliveries) }
func (w *warehouse) nextExpiry() float64   { return first(w.batches) }

// open starts a day: it takes in the deliveries that are due, and returns the stock that is thrown away.
func (w *warehouse) open(now float64) (expired float64) {
	for ; w.nextDelivery() < now+problem.Hair; w.deliveries = w.deliveries[1:] {
		w.receive(w.deliveries[0].Quantity)
	}
	for ; w.nextExpiry() < now+problem.Hair; w.batches = w.batches[1:] {
		expired += w.batches[0].Quantity
	}
	w.stock -= expired
	return expired
}

func (w *warehouse) receive(quantity float64) {
	kept := min(quantity, w.promised)
	w.stock, w.promised, w.onOrder = w.stock+quantity-kept, w.promised-kept, w.onOrder-quantity
}

// sell meets some demand, from the batches that expire first.
func (w *warehouse) sell(s *Stretch, demand float64) {
	served := max(0, min(w.stock, demand))
	s.Demand, s.Served, w.stock = s.Demand+max(0, demand), s.Served+served, w.stock-demand
	for i := range w.batches {
		taken := min(served, w.batches[i].Quantity)
		w.batches[i].Quantity, served = w.batches[i].Quantity-taken, served-taken
	}
	if w.waiting == 0 && w.stock < 0 {
		w.lost, w.stock = w.lost-w.stock, 0
	}
}

// charge books the stock for a share of a stretch. Of a shortfall, that share of a period's loss is lost.
func (w *warehouse) charge(s *Stretch, share float64) {
	short, kept := max(0, -w.stock), math.Pow(w.waiting, share)
	s.Left += share * max(0, w.stock)
	if w.waiting < 1 {
		share = (1 - kept) / (1 - w.waiting)
	}
	s.Short, w.lost = s.Short+share*short+w.lost, 0
	w.stock += (1 - kept) * short
}

// order does what a period's rule says, given the stock on hand and on order, less backlog.
func (w *warehouse) order(rule plan.Period) Order {
	order := Order{Reviewed: rule.Review}
	if rule.Review {
		order.Quantity = w.quantity(rule, w.stock+w.onOrder-w.promised)
	}
	w.onOrder += order.Quantity
	return order
}

func (w *warehouse) quantity(rule plan.Period, position float64) float64 {
	slack := dust * max(1, math.Abs(position))
	need := rule.OrderUpTo.Value - position
	if !rule.ReorderPoint.Set || position > rule.ReorderPoint.Value+slack || need <= slack {
		return 0
	}
	need = max(need, w.MinimumOrder)
	room := min(w.MaximumOrder.Or(math.Inf(1)), w.StockLimit.Or(math.Inf(1))-position)
	if w.PackSize > 0 {
		need, room = RoundUp(need, w.PackSize), w.PackSize*math.Floor(room/w.PackSize*(1+dust))
	}
	if room < w.MinimumOrder*(1-dust) {
		return 0
	}
	return min(need, room, rule.OrderAtMost.Or(need))
}

// RoundUp returns the least multiple that reaches a quantity.
func RoundUp(quantity, multiple float64) float64 {
	return multiple * math.Ceil(quantity/multiple*(1-dust))
}
