package review

import (
	"cmp"
	"math"
	"slices"

	"stockdrop/solver/internal/minmax"
	"stockdrop/solver/internal/stock"
)

// probeCount is the number of levels at which curves are compared.
const probeCount = 16

// probeLevels spreads the probes of each period over the levels that plans like the best so far
// are likely to start it with. Later rounds widen the range, until it is the whole grid.
func probeLevels(sys *stock.System, best stock.Policy, grid minmax.Grid, round int) [][]int {
	lowest, highest := 0.0, 0.0 // of the levels after ordering
	for t, rule := range best {
		if rule.Min.Set {
			_, high := sys.Levels(t, rule)
			highest = max(highest, float64(high+sys.Minimum-1))
		}
	}
	widen := 1 + 0.25*float64(round*round)
	probes := make([][]int, sys.Periods)
	mean, variance := sys.Start, 0.0 // of the level if nothing is ever ordered
	for t := 1; t < sys.Periods; t++ {
		demand := sys.Demand.Periods[t-1]
		mean, variance = mean-demand.Mean+sys.Inflow(t), variance+demand.Variance
		if best[t-1].Min.Set {
			low, _ := sys.Levels(t-1, best[t-1])
			lowest = float64(low)
		}
		lowest -= demand.Mean
		spread := 2 * widen * math.Sqrt(demand.Variance)
		high := max(widen*highest-demand.Mean+spread+sys.Inflow(t), mean+2*widen*math.Sqrt(variance), 1)
		high = min(high, float64(grid.Top[t]))
		low := min(0, widen*min(lowest, sys.Start)) - spread
		if sys.Carried == 0 {
			low = 0
		}
		for i := range probeCount {
			probes[t] = append(probes[t], int(math.Round(low+(high-low)*float64(i)/(probeCount-1))))
		}
	}
	return probes
}

// merge folds each curve into one that matches it, raising the tolerance until no more than width are left.
func (p *pass) merge(nodes []*node, t, width int) []*node {
	for _, n := range nodes {
		n.sum = 0
		for i, level := range p.probes[t] {
			n.probed[i] = n.curve.At(level)
			n.sum += n.probed[i]
		}
	}
	slices.SortStableFunc(nodes, func(a, b *node) int { return cmp.Compare(a.sum, b.sum) }) // a curve comes after those below it
	for tolerance := p.tolerance; ; tolerance = max(2*tolerance, 1e-9) {
		p.spent += 4 * float64(len(nodes)*len(nodes))
		kept := nodes[:0]
		for _, n := range nodes {
			if host := nearest(kept, n, tolerance); host != nil {
				host.curve.Lower(&n.curve, &p.scratch)
				p.spare = append(p.spare, n)
			} else {
				kept = append(kept, n)
			}
		}
		if nodes = kept; len(nodes) <= width {
			return nodes
		}
	}
}

// nearest returns a node that is at most tolerance above n at every probe, or nil. Of several it takes
// the one that is least above n, or most below it, so that merging lowers it least.
func nearest(kept []*node, n *node, tolerance float64) *node {
	var host *node
candidates:
	for _, k := range kept {
		excess := math.Inf(-1)
		for i := probeCount - 1; i >= 0; i-- {
			d := k.probed[i] - n.probed[i]
			if d > tolerance {
				continue candidates
			}
			if d > excess {
				excess = d
			}
		}
		host, tolerance = k, excess
	}
	return host
}
