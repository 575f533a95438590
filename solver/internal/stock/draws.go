package stock

import (
	"math"
	"math/rand/v2"
)

// generators give good Korobov lattices, by the number of points. Each came out best in a search by the
// weighted P2 criterion over eight dimensions (Sloan and Joe, 1994).
var generators = map[int]int{256: 35, 512: 227, 1024: 43, 2048: 691, 4096: 1077, 8192: 4013, 16384: 741}

// sample is the draws of one period for one number of paths.
type sample struct {
	paths, dimension int
	from, to         float64
	values           []float64
}

// Draws returns n demands, in whole steps, for the period at index t. They are the same on every call.
//
// Each stands for a slice of equal probability, and together they have the period's mean. Where n is a power of two
// from 256 to 16,384, the slices of successive periods are paired as in a shifted lattice (quasi-Monte Carlo), which
// covers their combinations far more evenly than chance would. For any other n they are shuffled.
func (d *Demand) Draws(t, n int) []float64 { return d.PartDraws(t, t, 0, 1, n) }

// PartDraws is Draws between two shares of the period. Dimension counts the parts of all periods before this one.
func (d *Demand) PartDraws(t, dimension int, from, to float64, n int) []float64 {
	if t >= len(d.draws) {
		d.draws = append(d.draws, make([][]sample, max(t+1, len(d.Periods))-len(d.draws))...)
	}
	for _, known := range d.draws[t] {
		if known.paths == n && known.dimension == dimension && known.from == from && known.to == to {
			return known.values
		}
	}
	draws, random := make([]float64, n), rand.New(rand.NewPCG(1, uint64(dimension)))
	generator, stride := generators[n], 1
	for i := 0; generator > 0 && i < dimension%n; i++ {
		stride = stride * generator & (n - 1)
	}
	d.Part(t, from, to).slice(draws, random.IntN(n), stride, random.Float64())
	if generator == 0 {
		random.Shuffle(n, func(i, j int) { draws[i], draws[j] = draws[j], draws[i] })
	}
	d.draws[t] = append(d.draws[t], sample{n, dimension, from, to, draws})
	return draws
}

// slice puts the mean of each slice of the distribution in dst, lowest first, starting at an index and going round
// by a stride. Means are rounded down, and what that leaves over, starting with carry, is added to the next.
func (t *Table) slice(dst []float64, at, stride int, carry float64) {
	n, done := len(dst), 0
	put := func(value float64, count int) {
		for range count {
			dst[at] = value
			if at += stride; at >= n {
				at -= n
			}
		}
		done += count
	}
	room := 1.0 // in the slice being filled; probability is counted in slices
	for k, p := range t.P {
		level, left := float64(t.Low+k), p*float64(n)
		if k == len(t.P)-1 {
			left = float64(n-done) + room - 1
		}
		if left >= room && done < n {
			sum := carry + room*level
			whole := math.Floor(sum)
			put(whole, 1)
			full := min(int(left-room), n-done)
			put(level, full)
			carry, left, room = sum-whole, left-room-float64(full), 1
		}
		carry, room = carry+left*level, room-left
	}
	put(math.Floor(carry), n-done) // the last slice, if rounding error left it open
}
