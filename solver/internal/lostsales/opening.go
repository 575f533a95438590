package lostsales

import (
	"context"
	"slices"

	"gonum.org/v1/gonum/floats"

	"stockdrop/solver/internal/evaluate"
	"stockdrop/solver/internal/minmax"
	"stockdrop/solver/internal/stock"
)

// move is a change to the levels of one rule, in units.
type move struct{ low, high float64 }

// openingMoves returns how the first rules of a policy of the proxy's change, once it is known that the shelf may be empty
// before the first order arrives.
//
// The proxy gives back what is expected to be lost by then, but still guards against all the spread of that demand. An empty
// shelf has none: it is empty whatever is asked for. So the proxy is solved again, with the sales of that time in place of its demand.
func openingMoves(ctx context.Context, sys, proxy *stock.System, policy stock.Policy) ([]move, error) {
	const negligible = 0.05 // steps
	early := evaluate.NewSimulation(sys, 0)
	if floats.Sum(early.Lost()) < negligible {
		return nil, nil
	}
	selling := *proxy
	selling.Start, selling.Offset, selling.Ceiling = sys.Start, sys.Offset, sys.Ceiling
	selling.Demand, selling.Doubt = sys.Demand.Selling(early.Sales())
	selling.Adopt(proxy.Tail)
	best, err := minmax.Optimise(ctx, &selling, policy.Reviews())
	if err != nil {
		return nil, err
	}
	moves := make([]move, min(len(early.Lost()), len(policy)))
	for t := range moves {
		if old, rule := policy[t], best.Policy[t]; old.Min.Set && rule.Min.Set {
			moves[t] = move{rule.Min.Value - old.Min.Value, rule.Max.Value - old.Max.Value}
		}
	}
	return moves, nil
}

// moved returns a copy of a policy with its first rules moved.
func moved(policy stock.Policy, moves []move) stock.Policy {
	policy = slices.Clone(policy)
	for t, m := range moves {
		if rule := &policy[t]; rule.Min.Set {
			rule.Min.Value, rule.Max.Value = rule.Min.Value+m.low, rule.Max.Value+m.high
		}
	}
	return policy
}

// following returns the policy that the first order is chosen for. A steady system prints one rule for all periods, which orders
// too much while the shelf is empty. But its planner solves again before each order, so that one is taken to allow for it.
func following(sys, proxy *stock.System, printed stock.Policy, moves []move) stock.Policy {
	if !sys.Steady() {
		return slices.Clone(printed)
	}
	moves = slices.Clone(moves)
	for t := range moves {
		lost := (sys.Offset[t] - proxy.Offset[t]) * sys.Step
		moves[t] = move{moves[t].low - lost, moves[t].high - lost}
	}
	return moved(printed, moves)
}
