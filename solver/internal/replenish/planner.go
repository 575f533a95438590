package replenish

import (
	"context"
	"errors"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"stockdrop/solver/internal/evaluate"
	"stockdrop/solver/internal/lostsales"
	"stockdrop/solver/internal/minmax"
	"stockdrop/solver/internal/problem"
	"stockdrop/solver/internal/stock"
	"stockdrop/solver/plan"
)

// Planner answers many questions about one item on one grid, with none of a result's extras. It serves one goroutine at a time.
type Planner struct{ base Solution }

// Options change an item for one question. The zero value changes nothing.
type Options struct {
	problem.Prices
	Schedule Scheduler // nil for EveryPeriod
}

// Figures are what a policy is expected to bring over the item's Periods.
type Figures struct {
	Objective, Bound float64
	OrderNow, Spend  float64

	Demand, Served                   float64 // in units
	ReachableDemand, ReachableServed float64 // from the first period that an order can reach
	MeanStock                        float64 // on hand at the end of a period
	RunningCost                      float64 // holding, ordering and review
	Reviews                          []bool
	OrderChance                      []float64

	// Of an item that continues; see stock.Tail.
	Unshown         float64
	LongRunFillRate plan.Maybe
}

// FirstOrder is an order placed now, and the Objective of the best plan that starts with it.
type FirstOrder struct{ Quantity, Spend, Objective float64 }

// NewPlanner puts a prepared item on a grid. The error is a plan.Finding.
func NewPlanner(it *problem.Problem) (*Planner, error) {
	p := new(Planner)
	return p, p.base.build(it)
}

// Coarsen trades a little accuracy for much time and memory, where the item's grid is far finer than its demand varies.
func (p *Planner) Coarsen() {
	if coarse := coarser(p.base.System); coarse != nil {
		p.base.System = coarse
	}
}

// Shrink frees what is large and can be worked out again.
func (p *Planner) Shrink() { p.base.System.Demand.Shrink() }

// with returns a solution to work on, for the item as the options change it.
func (p *Planner) with(o Options) (s *Solution, err error) {
	s = new(p.base)
	s.Result = plan.Result{}
	if s.schedule = o.Schedule; s.schedule == nil {
		s.schedule = EveryPeriod
	}
	s.schedule = s.keeping(s.schedule)
	s.System, err = stock.New(s.System.Item.Under(o.Prices), s.System.Demand, s.System.Doubt)
	return s, err
}

// Best returns the figures of the best plan. It does not look at the item's fill rate target: see TargetCost.
func (p *Planner) Best(ctx context.Context, o Options) (Figures, error) {
	s, err := p.with(o)
	if err != nil {
		return Figures{}, err
	}
	best, err := s.schedule(ctx, s.System, nil)
	if err != nil {
		return Figures{}, err
	}
	f := figuresOf(s.System, best)
	if tail := s.System.Tail; tail != nil {
		f.Unshown = tail.Unshown * math.Pow(s.System.Discount, float64(s.System.Shown))
	}
	return f, nil
}

// LongRun returns the steady state of an item that continues, as the figures of one cycle of its calendar:
// the Objective apart from revenue and purchases, and the OrderChance of its one review.
func (p *Planner) LongRun(o Options) (Figures, error) {
	s, err := p.with(o)
	if err != nil {
		return Figures{}, err
	}
	tail := minmax.LongRun(proxyOf(s.System), nil)
	return Figures{Objective: tail.Cost * float64(s.System.Allowed().Every), OrderChance: []float64{tail.OrderChance}}, nil
}

// TargetCost returns the shortage cost that the item's own fill rate target implies, or 0 if it needs none.
func (p *Planner) TargetCost(ctx context.Context, o Options) (float64, error) {
	s, err := p.with(o)
	if err == nil && s.System.Item.FillRateTarget.Set {
		_, err = s.meetTarget(ctx)
		p.base.lastCost = s.lastCost
	}
	return s.Result.Used.ShortageCost.Value, err
}

// FloorCost is TargetCost for the item's Lowest fill rate.
func (p *Planner) FloorCost(ctx context.Context, o Options) (float64, error) {
	s, err := p.with(o)
	if err == nil {
		_, err = s.keepFloor(ctx)
	}
	return s.Result.Used.ShortageCost.Value, err
}

// Serves returns the fill rate of the best plan, as a target measures it.
func (p *Planner) Serves(ctx context.Context, o Options) (float64, error) {
	s, err := p.with(o)
	if err != nil {
		return 0, err
	}
	best, err := s.findBest(ctx)
	if err != nil {
		return 0, err
	}
	return measured(s.System, best).rate, nil
}

// Current returns the figures of today's rule, if the item has one that can be costed.
func (p *Planner) Current(ctx context.Context, o Options) (f Figures, ok bool, err error) {
	s, err := p.with(o)
	if err != nil {
		return f, false, err
	}
	current := minmax.Plan{Policy: currentRule(s.System), Bound: math.Inf(-1)}
	if current.Policy == nil {
		return f, false, nil
	}
	switch current.Objective, err = s.objective(ctx, s.System, current.Policy); {
	case errors.Is(err, minmax.ErrTooFine):
		return f, false, nil
	case err != nil:
		return f, false, err
	}
	return figuresOf(s.System, current), true, nil
}

func figuresOf(sys *stock.System, p minmax.Plan) Figures {
	o, n := evaluate.Policy(sys, p.Policy, false), sys.Item.Periods
	from, now := min(firstReached(sys), n), sys.OrderNow(p.Policy)
	if !slices.ContainsFunc(sys.Choices, func(c plan.Choice) bool { return c != plan.Forbidden }) { // other items cannot make up for this one
		from = len(o.Demand)
	}
	var lasting plan.Maybe
	if sys.Tail != nil {
		lasting = plan.Some(longRunFillRate(sys, o))
	}
	return Figures{
		LongRunFillRate: lasting,
		Objective:       p.Objective, Bound: p.Bound, OrderNow: now, Spend: sys.Cost(0, now/sys.Step),
		Demand: o.EarlyDemand + floats.Sum(o.Demand[:n]), Served: o.EarlyServed + floats.Sum(o.Served[:n]),
		ReachableDemand: floats.Sum(o.Demand[from:]), ReachableServed: floats.Sum(o.Served[from:]),
		MeanStock: floats.Sum(o.OnHand[:n]) / float64(n), RunningCost: o.Cost.Holding + o.Cost.Ordering + o.Cost.Review,
		Reviews: p.Policy[:n].Reviews(), OrderChance: o.Chances[:n],
	}
}

// FirstOrders returns every order that the terms allow now, from none up to the first that reaches both most and the best
// order, with or without the charge on it.
// Where a step is coarser than a real order, it gives one a step, the best order and each price break.
func (p *Planner) FirstOrders(ctx context.Context, o Options, most float64) ([]FirstOrder, error) {
	s, err := p.with(o)
	if err != nil {
		return nil, err
	}
	sys := s.System
	best, err := s.schedule(ctx, sys, nil)
	if err != nil {
		return nil, err
	}
	if o.Order.At(0) > 0 { // if another item bears that charge, it pays to fill up though no order is due
		first := max(0, slices.IndexFunc(best.Policy, func(r stock.Rule) bool { return r.Max.Set }))
		most = max(most, best.Policy[first].Max.Value-sys.Units(0, sys.Start))
	}
	quantities := allowedNow(sys, sys.OrderNow(best.Policy), most)
	cost, err := s.firstCosts(ctx, best.Policy, slices.Max(quantities))
	if err != nil {
		return nil, err
	}
	cost = floored(sys, sys.OrderNow(best.Policy), cost)
	orders := make([]FirstOrder, len(quantities))
	for i, q := range quantities {
		orders[i] = FirstOrder{q, sys.Cost(0, q/sys.Step), cost(q)}
	}
	return orders, nil
}

// firstCosts returns the Objective of any first order up to most, given the best policy.
func (s *Solution) firstCosts(ctx context.Context, best stock.Policy, most float64) (func(units float64) float64, error) {
	if !s.System.Exact() {
		return lostsales.FirstOrders(ctx, s.System, best, most)
	}
	return minmax.FirstOrders(ctx, s.System, best.Reviews(), most)
}

// allowedNow lists the quantities of FirstOrders.
func allowedNow(sys *stock.System, best, most float64) []float64 {
	const mostSteps = minmax.MaxLevels / 20
	room := sys.MostNow()
	if sys.First.Set || sys.Choices[0] == plan.Forbidden || room == 0 {
		return []float64{best}
	}
	most = min(sys.OrderUnits(max(best, min(most, mostSteps*sys.Step))), room)
	quantities := []float64{0, best, most}
	for need := sys.OrderUnits(0); need < most; need += max(sys.Step, sys.OrderUnit()) {
		quantities = append(quantities, sys.OrderUnits(need))
	}
	for _, b := range sys.Item.PriceBreaks {
		quantities = append(quantities, min(sys.OrderUnits(b.From), most))
	}
	slices.Sort(quantities)
	return slices.Compact(quantities)
}
