package lostsales

import (
	"context"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"stockdrop/solver/internal/evaluate"
	"stockdrop/solver/internal/stock"
	"stockdrop/solver/plan"
)

// capMustSave is the share of the avoidable cost that a cap must save to be worth a planner's attention.
const capMustSave = 0.001

// looseCap is how many deviations above the usual order a cap lies that seldom binds. It keeps a rule from ordering
// a whole lead time's demand at once when the shelf is empty.
const looseCap = 2

// tuner compares the policies of a family.
type tuner struct {
	ctx        context.Context //nolint:containedctx // lives for one call of tune
	family     *family
	simulation *evaluate.Simulation
	costs      map[adjustment]float64
}

// tune returns the best adjustment that a pattern search finds: first without a cap, and then with one.
func tune(ctx context.Context, f *family) (adjustment, error) {
	if len(f.rules) == 0 {
		return adjustment{}, nil
	}
	t := &tuner{ctx, f, evaluate.NewSimulation(f.sys, tuningPaths(f.sys)), map[adjustment]float64{}}
	moves := []adjustment{{both: 1}}
	if f.batches {
		moves = append(moves, adjustment{min: 1}, adjustment{both: 1, min: -1})
	}
	best := t.descend(adjustment{}, moves)
	capped := best
	capped.capped, capped.cap = true, int(math.Round(f.cycleSpread/2))
	// A lower cap goes with higher levels, so the search must be able to follow that valley.
	capped = t.descend(capped, append(moves, adjustment{cap: 1}, adjustment{both: 1, cap: -1}))
	if t.prefers(capped, best) {
		best = capped
	} else if loose := best; f.sys.Steady() && f.sys.Lead > 1 {
		loose.capped, loose.cap = true, int(math.Round(looseCap*f.cycleSpread))
		if t.fromEmpty().prefers(loose, best) && !t.prefers(best, loose) {
			best = loose
		}
	}
	if stopped := (adjustment{stopped: true}); t.cost(stopped) < t.cost(best) {
		best = stopped
	}
	return best, ctx.Err()
}

// prefers reports whether one adjustment saves enough on another to be worth a planner's attention.
func (t *tuner) prefers(a, other adjustment) bool {
	saving := t.cost(other) - t.cost(a)
	if saving <= 0 {
		return false
	}
	cost := t.run(other).Cost
	return saving > capMustSave*(cost.Ordering+cost.Holding)
}

// fromEmpty returns the tuner of the same policies, where nothing is on hand or on order.
func (t *tuner) fromEmpty() *tuner {
	f := *t.family
	f.sys = startingAt(f.sys, 0)
	return &tuner{t.ctx, &f, evaluate.NewSimulation(f.sys, tuningPaths(f.sys)), map[adjustment]float64{}}
}

// startingAt returns a steady system with so many steps on hand, and nothing on order.
func startingAt(sys *stock.System, level int) *stock.System {
	other := *sys
	other.OnHand, other.Start = float64(level), float64(level)
	other.Due, other.Arriving, other.First, other.Owed = nil, make([]float64, len(sys.Arriving)), plan.Maybe{}, 0
	other.Adopt(sys.Tail)
	return &other
}

// underWay returns the system to tune a policy on. A steady one starts at the reorder point, so that its one rule
// does not depend on today's stock, which may be so high that nothing is ordered in the periods shown.
func underWay(sys, proxy *stock.System, policy stock.Policy) *stock.System {
	later := 1 + slices.IndexFunc(policy[1:], func(r stock.Rule) bool { return r.Min.Set })
	if later == 0 || !sys.Steady() {
		return sys
	}
	low, _ := proxy.Levels(later, policy[later])
	return startingAt(sys, max(0, low))
}

// tuningPaths returns enough paths to meet several hundred stock-outs, within bounds.
func tuningPaths(sys *stock.System) int {
	holding, short := floats.Sum(sys.Holding), 0.0
	for t := range sys.Periods {
		short += margin(sys, t)
	}
	paths := 256
	for paths < evaluate.Paths && float64(paths*sys.Periods)*holding < 600*(holding+short) {
		paths *= 2
	}
	return paths
}

// descend makes whichever move lowers the cost, forwards or backwards, with strides that halve down to a step or
// to a sixteenth of a deviation.
func (t *tuner) descend(at adjustment, moves []adjustment) adjustment {
	f := t.family
	for share := 0.25; ; share /= 2 {
		level, limit := max(1, int(math.Round(share*f.spread))), max(1, int(math.Round(share*f.cycleSpread)))
		for failed, i := 0, 0; failed < len(moves) && t.ctx.Err() == nil; i++ {
			move, from := moves[i%len(moves)], at
			for _, sign := range [...]int{1, -1} {
				for n := sign; ; n *= 2 {
					next := at
					next.both, next.min, next.cap = at.both+n*level*move.both, at.min+n*level*move.min, at.cap+n*limit*move.cap
					if !(t.cost(next) < t.cost(at)-1e-10*math.Abs(t.cost(at))) {
						break
					}
					at = next
				}
			}
			if failed++; at != from {
				failed = 0
			}
		}
		if level == 1 || share < 0.1 {
			return at
		}
	}
}

func (t *tuner) cost(a adjustment) float64 {
	cost, known := t.costs[a]
	if !known {
		cost = t.run(a).Cost.Net
		t.costs[a] = cost
	}
	return cost
}

func (t *tuner) run(a adjustment) *evaluate.Outcome {
	policy := t.family.policy(a)
	return t.simulation.Run(policy, t.family.sys.OrderNow(policy), false)
}
