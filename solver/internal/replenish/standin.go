package replenish

import (
	"context"
	"math"
	"slices"

	"stockdrop/solver/internal/evaluate"
	"stockdrop/solver/internal/minmax"
	"stockdrop/solver/internal/stock"
)

// optimise runs a scheduler on any system. Where the level does not tell all, it plans on a stand-in.
func (s *Solution) optimise(ctx context.Context, sys *stock.System, schedule Scheduler, hint []bool) (minmax.Plan, error) {
	best, err := schedule(ctx, s.standIn(sys), hint)
	if err == nil && !sys.Exact() {
		best.Objective, err = s.objective(ctx, sys, best.Policy)
	}
	return best, err
}

// objective returns the worst expected net cost of a policy. Where it must be simulated,
// the stand-in tells how much the worst case adds.
func (s *Solution) objective(ctx context.Context, sys *stock.System, policy stock.Policy) (float64, error) {
	if sys.Exact() {
		return minmax.Follow(ctx, sys, policy)
	}
	net := evaluate.Policy(sys, policy, false).Cost.Net
	if !sys.Doubt.Any {
		return net, nil
	}
	standIn := s.standIn(sys)
	worst, err := minmax.Follow(ctx, standIn, policy)
	return net + worst - evaluate.Policy(standIn, policy, false).Cost.Net, err
}

// standIn returns sys itself if it is exact. If demand is lost during a lead time, it returns a system in which
// all of it waits, at a cost of s.penalty times what losing it costs. What is expected to be lost
// before the first order can arrive is given back to the level, since no order needs to make up for it.
func (s *Solution) standIn(sys *stock.System) *stock.System {
	if sys.Exact() {
		return sys
	}
	in := *sys
	in.Carried, in.Forfeited = 1, 0
	in.Shortage, in.Offset = make([]float64, sys.Periods), slices.Clone(sys.Offset)
	for t := range in.Shortage {
		in.Shortage[t] = s.penalty * max(0, sys.Shortage[t]+sys.Forfeited*sys.Price[t]-(1-sys.Carried)*sys.Purchase[t])
	}
	idle := evaluate.Policy(sys, make(stock.Policy, sys.Periods), false)
	// By the end of period t, the stock is higher than it would be with backorders by all that was lost.
	lost, backordered := make([]float64, sys.Lead+1), sys.OnHand
	for t := range sys.Lead {
		backordered += sys.Arriving[t] - sys.Demand.Periods[t].Mean
		lost[t+1] = math.Round(idle.Stock[t]/sys.Step - backordered)
	}
	in.Start += lost[sys.Lead]
	for t := range sys.Lead {
		in.Offset[t] -= lost[sys.Lead] - lost[t]
	}
	return &in
}

// tunePenalty picks the stand-in whose plan does best in simulation. A backlog is charged in every period
// that it lasts and a lost sale only once, so the best penalty is often well below 1.
func (s *Solution) tunePenalty(ctx context.Context) error {
	if s.System.Exact() {
		return nil
	}
	trusting, err := newSystem(s.System.Item, s.System.Demand, 0)
	if err != nil {
		return err
	}
	chosen, least := 1.0, math.Inf(1)
	for _, s.penalty = range []float64{1.5, 1, 0.7, 0.5, 0.35, 0.25, 0.15, 0.08, 0} {
		best, err := s.optimise(ctx, trusting, EveryPeriod, nil)
		if err != nil {
			return err
		}
		if best.Objective < least {
			chosen, least = s.penalty, best.Objective
		}
	}
	s.penalty = chosen
	return nil
}
