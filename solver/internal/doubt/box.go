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
	for i := 0; i < n; {
		if i > 0 && i+4 <= n && b.weighFour((*[4]float64)(dst[i:]), costs[i:], n) {
			i += 4
			continue
		}
		b.fill(costs[i:], n)
		dst[i] = 0
		for place, k := range b.order {
			dst[i] += b.weight[place] * costs[k*n+i]
		}
		i++
	}
}

// weighFour weighs four successive sets of costs by the last worst probabilities,
// and reports whether those are still the worst for all four.
func (b *Box) weighFour(dst *[4]float64, costs []float64, stride int) bool {
	order, weight := b.order, b.weight[:len(b.order)]
	middle := (*[4]float64)(costs[order[b.pivot]*stride:])
	m0, m1, m2, m3 := middle[0], middle[1], middle[2], middle[3]
	var s0, s1, s2, s3 float64
	for place, k := range order {
		c := (*[4]float64)(costs[k*stride:])
		c0, c1, c2, c3, w := c[0], c[1], c[2], c[3], weight[place]
		if place < b.pivot && (c0 < m0 || c1 < m1 || c2 < m2 || c3 < m3) ||
			place > b.pivot && (c0 > m0 || c1 > m1 || c2 > m2 || c3 > m3) {
			return false
		}
		s0, s1, s2, s3 = s0+w*c0, s1+w*c1, s2+w*c2, s3+w*c3
	}
	*dst = [4]float64{s0, s1, s2, s3}
	return true
}
