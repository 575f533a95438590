package lostsales

import (
	"cmp"
	"context"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"stockdrop/solver/internal/demand"
	"stockdrop/solver/internal/evaluate"
	"stockdrop/solver/internal/minmax"
	"stockdrop/solver/internal/stock"
	"stockdrop/solver/plan"
)

// firstOrder costs the orders that period 1 may place, with a policy followed from then on.
type firstOrder struct {
	ctx        context.Context //nolint:containedctx // lives for one call of Plan or FirstOrders
	sys, proxy *stock.System
	policy     stock.Policy
	simulation *evaluate.Simulation
	costs      map[float64]float64 // by units
	err        error
}

func newFirstOrder(ctx context.Context, sys, proxy *stock.System, policy stock.Policy) *firstOrder {
	return &firstOrder{ctx: ctx, sys: sys, proxy: proxy, policy: policy,
		simulation: evaluate.NewSimulation(sys, evaluate.Paths), costs: map[float64]float64{}}
}

// cost returns the objective of ordering so many units.
func (f *firstOrder) cost(units float64) float64 {
	cost, known := f.costs[units]
	if known {
		return cost
	}
	cost = f.simulation.Run(f.policy, units, false).Cost.Net
	if f.sys.Doubt.Any && f.err == nil {
		policy := slices.Clone(f.policy)
		policy[0] = firstRule(f.sys, policy[0], units)
		var extra float64
		extra, f.err = costOfDoubt(f.ctx, f.proxy, policy)
		cost += extra
	}
	f.costs[units] = cost
	return cost
}

// best returns the cheapest order that the terms allow: nothing, or the local best nearest to what the policy would
// order or to a price break. Ties go to the smaller order.
func (f *firstOrder) best() float64 {
	sys, rule := f.sys, f.policy[0]
	if sys.First.Set || !rule.Review || sys.MostNow() == 0 {
		return sys.First.Value
	}
	starts := []float64{cmp.Or(sys.OrderNow(f.policy), rule.Max.Value-sys.Units(0, sys.Start))}
	for _, b := range sys.Item.PriceBreaks {
		starts = append(starts, b.From)
	}
	best := 0.0
	for _, start := range starts {
		if units := f.descend(start); f.cheaper(units, best) {
			best = units
		}
	}
	return f.amongEquals(best)
}

// amongEquals returns the middle of the orders that are as good as the best one found.
//
// With an order cost, there is a best order for each number of periods that it may last, and their costs can lie closer than a
// simulation tells apart. Chance would then choose between them, and a day more of lead time could double the order. So each
// is weighed by the odds that it is the best, which moves smoothly with the inputs. The emptier the shelf will be, the more
// the smaller ones count: they restock it as well, and commit less.
func (f *firstOrder) amongEquals(best float64) float64 {
	const (
		reach   = 4  // standard errors above the least cost, beyond which an order has no weight
		strides = 12 // to each side, at most
	)
	sys := f.sys
	if best == 0 || sys.Order[0] == 0 || len(sys.Breaks) > 0 {
		return best
	}
	period, deviation := total(sys, sys.Item.Arrival(0), sys.Item.Arrival(1))
	// A stock-out loses about half a deviation, so what a path loses has a variance of about its mean times a deviation.
	outcome := f.simulation.Run(f.policy, best, false)
	lost := (floats.Sum(outcome.Demand[sys.Lead:]) - floats.Sum(outcome.Served[sys.Lead:])) / sys.Step
	noise := margin(sys, sys.Lead) * math.Sqrt(max(0, lost)*deviation/evaluate.Paths)
	if noise == 0 {
		return best
	}
	waiting, _ := total(sys, 0, sys.Item.Arrival(0))
	span := max(period*sys.Step, best/4)
	leaning := 3 * floats.Sum(f.simulation.Lost()) / max(waiting, 1e-9) / span
	stride, least := grainOf(sys)*math.Ceil(span/3/grainOf(sys)), f.cost(best)
	weights, moment := 1.0, 0.0
	for _, by := range [...]float64{-stride, stride} {
		for units := best + by; units >= sys.OrderUnits(0) && units <= sys.MostNow() && math.Abs(units-best) <= strides*stride; units += by {
			excess := (f.cost(units) - least) / noise
			weight := math.Exp(-max(excess, -reach) - leaning*(units-best))
			weights, moment = weights+weight, moment+weight*(units-best)
			if excess > reach || units > best && weight < weights/100 {
				break
			}
		}
	}
	// The middle is known to a few percent. Its last digits would only flicker, so it is a round number on top of what is owed.
	round, owed := max(sys.OrderUnit(), demand.RoundStep(span/12)), sys.Owed*sys.Step
	middle := min(sys.OrderUnits(owed+round*math.Round((best+moment/weights-owed)/round)-sys.OrderUnit()/2), sys.MostNow())
	if f.cost(middle) > least+reach*noise { // two that are far apart, with worse between
		return best
	}
	return middle
}

func (f *firstOrder) cheaper(a, b float64) bool {
	return f.cost(a) < f.cost(b)-1e-10*math.Abs(f.cost(b))
}

// descend returns the order above 0 that the costs lead down to from a start.
func (f *firstOrder) descend(start float64) float64 {
	sys, grain := f.sys, grainOf(f.sys)
	allowed := func(units float64) float64 { return min(sys.OrderUnits(units), sys.MostNow()) }
	_, deviation := total(sys, float64(sys.Lead), float64(sys.Lead+1))
	units := allowed(start)
	for stride := max(1, int(deviation*sys.Step/grain/4)); stride > 0 && f.ctx.Err() == nil; {
		switch smaller, larger := allowed(units-float64(stride)*grain), allowed(units+float64(stride)*grain); {
		case smaller < units && !f.cheaper(units, smaller):
			units, stride = smaller, 2*stride
		case f.cheaper(larger, units):
			units, stride = larger, 2*stride
		default:
			stride /= 2
		}
	}
	return units
}

// curve returns the cost of any order. It simulates those near a given one, and ever fewer further away, and interpolates.
func (f *firstOrder) curve(around float64) func(units float64) float64 {
	sys, grain := f.sys, grainOf(f.sys)
	least := sys.OrderUnits(0)
	around = max(around, least)
	unpaid := func(units float64) float64 { return f.cost(units) - sys.Cost(0, units/sys.Step) } // smooth across a price break
	return func(units float64) float64 {
		away := math.Abs(units-around) / grain
		if units <= least || away <= 6 {
			return f.cost(units)
		}
		near, far := 6.0, 8.0
		for far < away {
			near, far = far, math.Ceil(1.25*far)
		}
		a, b := around+math.Copysign(near*grain, units-around), max(least, around+math.Copysign(far*grain, units-around))
		return sys.Cost(0, units/sys.Step) + unpaid(a) + (unpaid(b)-unpaid(a))*(units-a)/(b-a)
	}
}

// grainOf returns the least difference between orders that is worth costing: a pack or a unit, or as many as make a step.
func grainOf(sys *stock.System) float64 {
	return sys.OrderUnit() * max(1, math.Floor(sys.Step/sys.OrderUnit()))
}

// firstRule returns the rule of period 1, changed as little as will make it order the given units.
// Only the opening position can occur in that period, so nothing else is lost.
func firstRule(sys *stock.System, rule stock.Rule, units float64) stock.Rule {
	position := sys.Units(0, sys.Start)
	if units > 0 && !sys.First.Set && !sys.Steady() && sys.Apply(rule, position) > units && rule.Cap.Or(math.Inf(1)) >= rule.Max.Value-position {
		rule.Max = plan.Some(position) // which FirstRule raises: a lower max says more than a new cap would, unless later periods share it
	}
	rule = minmax.FirstRule(sys, rule, units)
	if sys.Carried == 0 && rule.Min.Value < min(position, sys.Units(0, 0)) {
		return stock.Rule{Review: rule.Review}
	}
	return rule
}
