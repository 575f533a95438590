package lostsales

import (
	"context"
	"math"
	"slices"

	"stockdrop/solver/internal/evaluate"
	"stockdrop/solver/internal/minmax"
	"stockdrop/solver/internal/stock"
)

// Proxy returns the backorder approximation of a system, or the system itself if it is exact.
//
// In it all demand waits. A backlog is charged in every period that it lasts and a lost sale only once, so
// the shortage cost is spread over the likely length of a stock-out. What is expected to be lost before the first
// order can arrive is given back to the level, since no order needs to make up for it.
func Proxy(sys *stock.System) *stock.System {
	if sys.Exact() {
		return sys
	}
	proxy, lost := *sys, 1-sys.Carried
	proxy.Carried, proxy.Forfeited = 1, 0
	proxy.Closing = sys.Carried*sys.Closing + lost*sys.Purchase[sys.Periods-1]
	proxy.Shortage, proxy.Offset, proxy.Ceiling = make([]float64, len(sys.Shortage)), slices.Clone(sys.Offset), slices.Clone(sys.Ceiling)
	for t := range proxy.Shortage {
		proxy.Shortage[t] = margin(sys, t) / (1 + lost*sys.Item.UsualLead()/4)
	}
	toCome := 0.0
	for t, early := range slices.Backward(evaluate.NewSimulation(sys, 0).Lost()) {
		if toCome += early; t >= len(proxy.Offset) {
			continue
		}
		proxy.Offset[t] -= math.Round(toCome)
		if proxy.Ceiling[t] < stock.NoLimit {
			proxy.Ceiling[t] += int(math.Round(toCome))
		}
	}
	proxy.Start += math.Round(toCome)
	proxy.Adopt(sys.Tail)
	return &proxy
}

// Closed is Proxy, and gives a system that continues the closing value of its proxy.
func Closed(sys *stock.System) *stock.System {
	proxy := Proxy(sys)
	minmax.LookAhead(proxy)
	sys.Adopt(proxy.Tail)
	return proxy
}

// margin returns what a step short at the end of the period at index t costs, less the purchase that it saves.
func margin(sys *stock.System, t int) float64 {
	return max(0, sys.Shortage[t]+sys.Forfeited*sys.Price[t]-(1-sys.Carried)*sys.Purchase[max(0, t-sys.Lead)])
}

func withoutDoubt(sys *stock.System) *stock.System {
	trusting := *sys
	trusting.Doubt = stock.NewDoubt(sys.Item, sys.Demand, 0)
	return &trusting
}

// costOfDoubt returns what the worst case adds to the cost of a policy in the proxy.
// Caps are left out: there they would hold back a backlog that does not exist.
func costOfDoubt(ctx context.Context, proxy *stock.System, policy stock.Policy) (float64, error) {
	policy = slices.Clone(policy)
	for t := 1; t < len(policy); t++ {
		policy[t].Cap.Set = false
	}
	worst, err := minmax.Follow(ctx, proxy, policy)
	if err != nil {
		return 0, err
	}
	stated, err := minmax.Follow(ctx, withoutDoubt(proxy), policy)
	return max(0, worst-stated), err
}
