package doubt

import "gonum.org/v1/gonum/floats"

// Box keeps each probability between its own bounds.
type Box struct {
	lowest, highest []float64
	spare           float64 // the probability left when every scenario has its lowest

	order  []int     // scenarios from the costliest, as last sorted
	weight []float64 // the worst probabilities, in that order
	pivot  int       // the place in order of the scenario that takes the last of the spare probability
}

// NewBox returns the box with the given bounds, which must hold some distribution.
func NewBox(lowest, highest []float64) *Box {
	b := &Box{lowest: lowest, highest: highest, spare: max(0, 1-floats.Sum(lowest)),
		order: make([]int, len(lowest)), weight: make([]float64, len(lowest))}
	for k := range b.order {
		b.order[k] = k
	}
	return b
}

// Worst implements Set: it fills the scenarios from the costliest down.
func (b *Box) Worst(p, cost []float64) float64 {
	b.fill(cost, 1)
	for place, k := range b.order {
		p[k] = b.weight[place]
	}
	return floats.Dot(p, cost)
}

// fill finds the worst probabilities for the costs cost[k*stride]. Successive costs are much alike,
// so an insertion sort from the last order takes about linear time.
func (b *Box) fill(cost []float64, stride int) {
	for i := 1; i < len(b.order); i++ {
		k, j := b.order[i], i
		for c := cost[k*stride]; j > 0 && cost[b.order[j-1]*stride] < c; j-- {
			b.order[j] = b.order[j-1]
		}
		b.order[j] = k
	}
	spare := b.spare
	b.pivot = 0
	for place, k := range b.order {
		extra := 0.0
		if spare > 0 {
			b.pivot, extra = place, min(spare, b.highest[k]-b.lowest[k])
			spare -= extra
		}
		b.weight[place] = b.lowest[k] + extra
	}
}

// worstOfEach keeps the same probabilities for as long as every scenario stays on its side of the pivot.
func (b *Box) worstOfEach(dst, costs []float64) {
	n := len(dst)
	b.fill(costs, n)
	for i := range dst {
		sum, holds := b.expected(costs[i:], n)
		if !holds {
			b.fill(costs[i:], n)
			sum, _ = b.expected(costs[i:], n)
		}
		dst[i] = sum
	}
}

// expected weighs the costs by the last worst probabilities, and reports whether they are still the worst.
func (b *Box) expected(cost []float64, stride int) (sum float64, holds bool) {
	order, weight := b.order, b.weight[:len(b.order)]
	middle := cost[order[b.pivot]*stride]
	for place, k := range order[:b.pivot] {
		c := cost[k*stride]
		if c < middle {
			return 0, false
		}
		sum += weight[place] * c
	}
	below := 0.0
	for place := b.pivot; place < len(order); place++ {
		c := cost[order[place]*stride]
		if c > middle {
			return 0, false
		}
		below += weight[place] * c
	}
	return sum + below, true
}
