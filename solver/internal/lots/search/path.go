package search

import (
	"math"
	"slices"
)

const (
	// mostLags is the furthest apart that two rates of one product may be in a shortest path.
	mostLags = 2
	// stepsPerArc counts the work of an arc in steps, a step being about one multiplication and addition.
	stepsPerArc = 10
)

// weights price a chain at its setup costs plus, for each period t with rate q[t],
//
//	q[t]·(linear + square·q[t] + next·q[t+1] + second·q[t+2])
type weights struct {
	at   []weight
	lags int // 0 when every next and second is 0, 1 when every second is
}

type weight struct{ linear, square, next, second float64 }

// weights returns those of the mean cost, for the caller to add to.
func (c *chains) weights(lags int) *weights {
	w := &weights{at: make([]weight, len(c.at)), lags: lags}
	for t := range w.at {
		w.at[t].linear = c.at[t].mean
	}
	return w
}

// exit is the cheapest way from a setup to the end, among those that give the period after it the same rate.
// With two lags that rate multiplies the one before the setup, so the best exit depends on the way in.
type exit struct {
	rate, cost float64
	to, then   int // the next setup, and which of its exits follows
}

// backlog is the price of the periods that wait for one setup, from the period first on.
type backlog struct {
	first int
	cost  float64
}

// pathFinder is the state of one shortest path.
type pathFinder struct {
	*chains
	w        *weights
	exits    [][]exit
	backlogs []backlog // by setup, as the last arc into it left them
	rates    []float64 // by period, when supplied by the setup in hand
	heads    []float64 // by period, the price of that setup and of those rates before it
	totals   []float64 // by next setup, the cheapest cost to the end through it
}

// shortest returns the cheapest chain, with its start and end, and its price. If visit is given, it sees for
// each setup j the cheapest cost to the end by way of every next setup within reach, and the least of them.
//
// An arc costs O(1): its head is a running sum, and its backlog differs little from that of the last arc
// into the same setup. Without backorders a setup has at most two exits, which are the paper's extended
// graphs; with them it has one more for each later setup that the very next period would wait for.
func (c *chains) shortest(w *weights, visit func(j int, totals []float64, least float64)) (float64, []int) {
	n := len(c.at)
	f := pathFinder{chains: c, w: w, exits: make([][]exit, n), backlogs: make([]backlog, n),
		rates: make([]float64, n), heads: make([]float64, n), totals: make([]float64, n)}
	for k := range f.backlogs {
		f.backlogs[k].first = k
	}
	f.exits[c.end] = []exit{{}}
	for j := c.end - 1; j >= 0; j-- {
		if !c.at[j].open {
			continue
		}
		f.priceHeads(j)
		f.findExits(j)
		c.work += stepsPerArc * float64(c.reach[j]-j)
		if visit != nil {
			least, _ := cheapest(f.exits[j], 0)
			visit(j, f.totals, least)
		}
	}
	cost, which := cheapest(f.exits[0], 0)
	chain := []int{0}
	for j := 0; j < c.end; {
		e := f.exits[j][which]
		j, which = e.to, e.then
		chain = append(chain, j)
	}
	return cost, chain
}

// priceHeads fills rates and heads for the setup j.
func (f *pathFinder) priceHeads(j int) {
	w, sum := f.w.at, f.at[j].setup
	var carried, ahead float64 // what the rates so far add to the linear weights of this period and the next
	for t := j; t < f.reach[j]; t++ {
		q := f.held(j, t)
		sum += q * (w[t].linear + w[t].square*q + carried)
		carried, ahead = ahead+w[t].next*q, w[t].second*q
		f.rates[t], f.heads[t+1] = q, sum
	}
}

// findExits prices every arc from j, and keeps the best for each rate of the period after j.
func (f *pathFinder) findExits(j int) {
	usual := exit{rate: f.held(j, j+1), cost: math.Inf(1)}
	for k := j + 1; k <= f.reach[j]; k++ {
		if !f.follows(j, k) {
			f.totals[k] = math.Inf(1)
			continue
		}
		b := backlog{first: k}
		if f.backorders {
			b = f.moveBacklog(j, k)
		}
		cost, slope := f.heads[b.first]+b.cost, 0.0
		if f.w.lags > 0 {
			cost += f.seam(j, k, b.first)
			slope = f.w.at[k-1].second * f.rateBefore(k, b.first)
		}
		onward, then := cheapest(f.exits[k], slope)
		cost += onward
		f.totals[k] = cost
		if f.w.lags == mostLags && j > 0 && b.first == j+1 {
			f.exits[j] = append(f.exits[j], exit{f.owed(k, j+1), cost, k, then})
		} else if cost < usual.cost {
			usual.cost, usual.to, usual.then = cost, k, then
		}
	}
	if usual.to > 0 {
		f.exits[j] = slices.Insert(f.exits[j], 0, usual)
	}
}

// moveBacklog brings the backlog of k to where the arc from j needs it.
func (f *pathFinder) moveBacklog(j, k int) backlog {
	b := &f.backlogs[k]
	for b.first > j+1 && f.waits(j, k, b.first-1) {
		b.first--
		b.cost += f.owedPrice(k, b.first)
	}
	for b.first < k && !f.waits(j, k, b.first) {
		b.cost -= f.owedPrice(k, b.first)
		b.first++
	}
	return *b
}

// owedPrice returns the terms of a period t that waits for k, as far as they involve no period after k.
func (f *pathFinder) owedPrice(k, t int) float64 {
	f.work += stepsPerArc
	w, q := &f.w.at[t], f.owed(k, t)
	factor := w.linear + w.square*q + w.next*f.owed(k, t+1)
	if t+2 <= k {
		factor += w.second * f.owed(k, t+2)
	}
	return q * factor
}

// seam returns the products of a rate supplied by j and one supplied by k, which takes over in period first.
func (f *pathFinder) seam(j, k, first int) float64 {
	w, q := f.w.at, f.owed(k, first)
	sum := w[first-1].next * f.rates[first-1] * q
	if first-2 >= j {
		sum += w[first-2].second * f.rates[first-2] * q
	}
	if first < k {
		sum += w[first-1].second * f.rates[first-1] * f.owed(k, first+1)
	}
	return sum
}

// rateBefore returns the rate of the period before k, which supplies the periods from first on.
func (f *pathFinder) rateBefore(k, first int) float64 {
	if first < k {
		return f.owed(k, k-1)
	}
	return f.rates[k-1]
}

// cheapest returns the least of cost + slope·rate among the exits, and which one has it.
func cheapest(exits []exit, slope float64) (least float64, which int) {
	least = math.Inf(1)
	for i := range exits {
		cost := exits[i].cost
		if slope != 0 {
			cost += slope * exits[i].rate
		}
		if cost < least {
			least, which = cost, i
		}
	}
	return least, which
}
