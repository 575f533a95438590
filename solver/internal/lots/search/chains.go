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

// node is a period with its costs summed so that any rate takes one addition.
type node struct {
	mean, stdDev, price float64
	ceiling             float64 // the cost per unit with no help from the chain
	hold, wait          float64 // per unit held, or owed, from here to the end
	early, late         float64 // a unit made here costs early-hold in a later period, and late+wait in an earlier one
	setup               float64
	open                bool // a chain may pass through
}

func newChains(p *Problem) *chains {
	end := len(p.Periods) + 1
	c := &chains{at: make([]node, end+2), end: end, backorders: p.Backorders, firstNeed: end, reach: make([]int, end)}
	c.at[0] = node{early: math.Inf(1), late: math.Inf(-1), open: true}
	c.at[end] = node{early: math.Inf(-1), late: math.Inf(1), open: true}
	for t := end - 1; t > 0; t-- {
		in, n := &p.Periods[t-1], &c.at[t]
		n.hold, n.wait = c.at[t+1].hold+in.Hold, c.at[t+1].wait+in.Wait
		n.early, n.late = in.Unit+n.hold, in.Unit-n.wait
		n.setup, n.open = in.Setup, in.Choice == plan.Free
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
	early, late := math.Inf(1), math.Inf(1)
	for t := 1; t < c.end; t++ {
		if periods[t-1].Choice == plan.Forced {
			early = min(early, c.at[t].early)
		}
		c.at[t].ceiling = min(c.at[t].ceiling, early-c.at[t].hold)
	}
	for t := c.end - 1; t > 0 && c.backorders; t-- {
		if periods[t-1].Choice == plan.Forced {
			late = min(late, c.at[t].late)
		}
		c.at[t].ceiling = min(c.at[t].ceiling, late+c.at[t].wait)
	}
}

// follows reports whether k can be the next setup after j: neither undercuts the other, and no demand is stranded.
func (c *chains) follows(j, k int) bool {
	from, to := &c.at[j], &c.at[k]
	if j == 0 && k > c.firstNeed && (k == c.end || !c.backorders) {
		return false
	}
	return to.open && to.early < from.early && (!c.backorders || from.late < to.late)
}

// waits reports whether period t, between the setups j and k, is served more cheaply by the later one.
func (c *chains) waits(j, k, t int) bool {
	return c.at[k].late+c.at[t].wait < c.at[j].early-c.at[t].hold
}

// held returns the rate of period t when the earlier setup j supplies it.
func (c *chains) held(j, t int) float64 { return c.at[t].rate(c.at[j].early - c.at[t].hold) }

// owed returns the rate of period t when the setup k, in t or later, supplies it.
func (c *chains) owed(k, t int) float64 { return c.at[t].rate(c.at[k].late + c.at[t].wait) }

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
