package search

import (
	"math"
	"math/bits"
	"slices"

	"stockdrop/solver/plan"
)

// chains is the graph whose paths are the plans worth looking at.
//
// Its nodes are the periods 1 to T, with 0 for the start and T+1 for the end. An arc joins two setups in a
// row. A setup that another one undercuts in its own period is undercut in every period, so it is left out;
// in the chains that remain, the rates from one setup to the next depend on those two alone.
// Forced setups are in no chain: like a lost sale, they put a ceiling on the rates.
type chains struct {
	at         []node // the nodes, and one more so that a look two periods ahead stays in range
	end        int
	backorders bool
	firstNeed  int     // the first period that only a setup of the chain can serve, or end
	reach      []int   // the furthest node that an arc from each node leads to
	work       float64 // steps counted so far
}

// node is a period with its costs summed so that any rate takes O(1).
type node struct {
	mean, stdDev, price float64
	setup, unit         float64
	ceiling             float64 // the cost per unit with no help from the chain
	hold, wait          total   // per unit held, or owed, from here to the end
	open                bool    // a chain may pass through
}

// total is a sum that keeps what rounding took from it. Planners forbid things with costs such as
// 999,999,999,999, and a plain sum would then lose the ordinary costs beside them.
type total struct{ sum, lost float64 }

func (a total) plus(v float64) total {
	sum := a.sum + v
	return total{sum, a.lost + (max(a.sum, v) - sum + min(a.sum, v))}
}

func (a total) minus(b total) float64 { return a.sum - b.sum + (a.lost - b.lost) }

func newChains(p *Problem) *chains {
	end := len(p.Periods) + 1
	c := &chains{at: make([]node, end+2), end: end, backorders: p.Backorders, firstNeed: end, reach: make([]int, end)}
	c.at[0] = node{unit: math.Inf(1), open: true}
	c.at[end] = c.at[0]
	for t := end - 1; t > 0; t-- {
		in, n := &p.Periods[t-1], &c.at[t]
		n.hold, n.wait = c.at[t+1].hold.plus(in.Hold), c.at[t+1].wait.plus(in.Wait)
		n.setup, n.unit, n.open = in.Setup, in.Unit, in.Choice == plan.Free
		if in.Mean > 0 {
			n.mean, n.stdDev, n.price, n.ceiling = in.Mean, in.StdDev, in.Price, in.Lose
		}
	}
	c.applyForced(p.Periods)
	for t := end - 1; t >= 0; t-- {
		c.reach[t] = end
		if math.IsInf(c.at[t].ceiling, 1) {
			c.firstNeed = t
		}
	}
	return c
}

// applyForced lowers each ceiling to the cost from the forced setups.
func (c *chains) applyForced(periods []Period) {
	for t, j := 1, 0; t < c.end; t++ {
		if periods[t-1].Choice == plan.Forced && c.at[t].unit < c.early(j, t) {
			j = t
		}
		c.at[t].ceiling = min(c.at[t].ceiling, c.early(j, t))
	}
	for t, k := c.end-1, c.end; t > 0 && c.backorders; t-- {
		if periods[t-1].Choice == plan.Forced && c.at[t].unit < c.late(k, t) {
			k = t
		}
		c.at[t].ceiling = min(c.at[t].ceiling, c.late(k, t))
	}
}

// early returns the cost of a unit made in j and held until t.
func (c *chains) early(j, t int) float64 { return c.at[j].unit + c.at[j].hold.minus(c.at[t].hold) }

// late returns the cost of a unit owed from t until it is made in k.
func (c *chains) late(k, t int) float64 { return c.at[k].unit + c.at[t].wait.minus(c.at[k].wait) }

// follows reports whether k can be the next setup after j: neither undercuts the other, and no demand is stranded.
func (c *chains) follows(j, k int) bool {
	switch {
	case !c.at[k].open:
		return false
	case j == 0:
		return k <= c.firstNeed || c.backorders && k < c.end
	case k == c.end:
		return true
	}
	return c.at[k].unit < c.early(j, k) && (!c.backorders || c.at[j].unit < c.late(k, j))
}

// waits reports whether period t, between the setups j and k, is served more cheaply by the later one.
func (c *chains) waits(j, k, t int) bool { return c.late(k, t) < c.early(j, t) }

// held returns the rate of period t when the earlier setup j supplies it.
func (c *chains) held(j, t int) float64 { return c.at[t].rate(c.early(j, t)) }

// owed returns the rate of period t when the setup k, in t or later, supplies it.
func (c *chains) owed(k, t int) float64 { return c.at[t].rate(c.late(k, t)) }

// rate returns the rate of a period t after j, and up to k, on the arc between those two.
func (c *chains) rate(j, k, t int) float64 {
	if t == k || c.backorders && c.waits(j, k, t) {
		return c.owed(k, t)
	}
	return c.held(j, t)
}

// rate returns the node's rate when the chain offers units at the given cost.
func (n *node) rate(cost float64) float64 {
	if cost > n.ceiling {
		cost = n.ceiling
	}
	return cost - n.price
}

// detours tells, for each setup, the least that an arc from it adds to the cheapest cost:
// among arcs longer than 1 period, longer than 2, than 4, and so on.
type detours [][]float64

// nominal returns the chain of least mean cost, that cost, and the detours from it.
func (c *chains) nominal() ([]int, float64, detours) {
	d := make(detours, c.end)
	cost, chain := c.shortest(c.weights(0), func(j int, totals []float64, least float64) {
		d[j] = make([]float64, bits.Len(uint(c.end-j)))
		beyond, k := math.Inf(1), c.end
		for power := len(d[j]) - 1; power >= 0; power-- {
			for ; k > j+1<<power; k-- {
				if totals[k] < beyond {
					beyond = totals[k]
				}
			}
			d[j][power] = beyond - least
		}
	})
	return chain, cost, d
}

// shorten drops the long arcs whose detour is above slack. With the nominal plan's risk as slack,
// a plan that uses one has a mean above that plan's whole objective. Later paths then take about O(T).
func (c *chains) shorten(d detours, slack float64) {
	for j := range d {
		if power := slices.IndexFunc(d[j], func(detour float64) bool { return detour > slack }); power >= 0 {
			c.reach[j] = j + 1<<power
		}
	}
}
