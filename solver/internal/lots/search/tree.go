package search

import (
	"cmp"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"
)

// tree finds the least mean + λ·variance of any chain, or shows that none is below a goal.
// It chooses setups from the start, depth first.
//
// A chain's value is exactly the root's, plus the detour of each of its arcs from the shortest path under the
// tangent, plus the height of the shared variance above the tangent. That height is one square a period,
// known once the setups up to that period are. No term is negative, so those known so far are a bound.
type tree struct {
	*relaxation
	lambda   float64
	root     tangent
	goal     float64    // falls to the value of each chain found below it
	branches [][]branch // by setup, least detour first
	chain    []int
	echoes   [][]float64 // by setup, the buffer of the opening in hand that ends there
	seen     []opening   // a hash table, by how the openings end
	nextPoll float64     // the work at which to see whether the search must stop
}

type branch struct {
	to     int
	detour float64
}

// opening is a chain as far as one of its setups.
type opening struct {
	setup int
	bound float64
	echo  []float64 // what its rates add to the number that is squared in each period after setup
}

// The size of the table of openings seen.
const (
	recall       = 4       // an opening is filed under its last setup, its last two, and so on to this many
	slotsAPeriod = 200     // enough that a useful opening is seldom overwritten
	mostEchoes   = 2 << 20 // numbers held by the whole table
)

// search reports whether it finished before the search was stopped.
func (t *tree) search() bool {
	t.branches, t.echoes, t.chain = make([][]branch, t.end), make([][]float64, t.end+1), []int{0}
	t.seen = make([]opening, min(slotsAPeriod*t.end, 1+mostEchoes/(recall+t.Correlation.Lags())))
	t.shortest(t.root.weights, func(j int, totals []float64, least float64) {
		for k := j + 1; k <= t.reach[j]; k++ {
			if detour := totals[k] - least; t.root.value+detour < t.goal {
				t.branches[j] = append(t.branches[j], branch{k, detour})
			}
		}
		slices.SortStableFunc(t.branches[j], func(a, b branch) int { return cmp.Compare(a.detour, b.detour) })
	})
	return t.descend(opening{bound: t.root.value})
}

// descend tries every way to continue an opening. It reports false when it was stopped.
func (t *tree) descend(o opening) bool {
	if t.work >= t.nextPoll {
		if t.stopped() {
			return false
		}
		t.nextPoll = min(t.WorkLimit, t.work+1e6)
	}
	if o.setup == t.end {
		t.consider(slices.Clone(t.chain))
		t.goal = o.bound - t.noise/4
		return true
	}
	if t.outdone(o) {
		return true
	}
	for _, b := range t.branches[o.setup] {
		if o.bound+b.detour >= t.goal {
			break
		}
		if next := t.extend(o, b); next.bound < t.goal {
			t.chain = append(t.chain, b.to)
			if !t.descend(next) {
				return false
			}
			t.chain = t.chain[:len(t.chain)-1]
		}
	}
	return true
}

// extend returns an opening with one more arc. It gives up as soon as the bound reaches the goal.
func (t *tree) extend(o opening, b branch) opening {
	bound, done, echo := o.bound+b.detour, 0, t.echoes[b.to][:0]
	echo = append(echo, o.echo...)
	for p := o.setup + 1; p <= b.to && p < t.end && bound < t.goal; p++ {
		row := t.split.Rows[p-1]
		if short := done + len(row) - len(echo); short > 0 {
			echo = append(echo, make([]float64, short)...)
		}
		away := t.at[p].stdDev*t.rate(o.setup, b.to, p) - t.root.touch[p-1]
		floats.AddScaled(echo[done:done+len(row)], away, row)
		bound += t.lambda * echo[done] * echo[done]
		done++
		t.work += 2*stepsPerArc + float64(len(row))/2
	}
	t.echoes[b.to] = echo
	return opening{b.to, bound, echo[done:]}
}

// outdone reports whether an opening seen before is at least as good as o, however the chain goes on.
// It looks at the best of those that end as o does. When none is, o takes the place of each with a higher bound.
func (t *tree) outdone(o opening) bool {
	rivals, hash := make([]*opening, 0, recall), uint64(0)
	for i := len(t.chain) - 1; i >= max(1, len(t.chain)-recall); i-- {
		hash = (hash + uint64(t.chain[i])) * 0x9e3779b97f4a7c15 // Fibonacci hashing
		rival := &t.seen[(hash>>32)%uint64(len(t.seen))]
		t.work += 2*stepsPerArc + float64(len(o.echo))
		if rival.setup != o.setup || o.bound < rival.bound {
			rivals = append(rivals, rival)
		} else if t.outdoes(rival, o) {
			return true
		}
	}
	for _, rival := range rivals {
		*rival = opening{o.setup, o.bound, append(rival.echo[:0], o.echo...)}
	}
	return false
}

// outdoes reports whether a's lead over b is more than their different echoes could make up.
// The squares still to come are those of a vector. For b to stay below the goal its length is at most room,
// and for a it is then at most apart longer.
func (t *tree) outdoes(a *opening, b opening) bool {
	squares := 0.0
	for i, v := range a.echo {
		squares += (v - b.echo[i]) * (v - b.echo[i])
	}
	apart, room := math.Sqrt(squares), math.Sqrt((t.goal-b.bound)/t.lambda)
	return a.bound+t.lambda*apart*(2*room+apart) <= b.bound
}
