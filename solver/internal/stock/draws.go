package stock

import "math/rand/v2"

// Draws returns n demands for the period at index t, the same on every call. They are the means of n slices of
// equal probability, shuffled, so together they have exactly the period's mean.
func (d *Demand) Draws(t, n int) []float64 {
	if d.draws == nil {
		d.draws = make([][]float64, len(d.Periods))
	}
	if len(d.draws[t]) == n {
		return d.draws[t]
	}
	period, draws := d.Periods[t], make([]float64, n)
	k, left := 0, period.P[0]*float64(n) // probability is counted in slices
	for i := range draws {
		room, first := 1.0, k
		for ; left < room && k < len(period.P)-1; k, left = k+1, period.P[k+1]*float64(n) {
			draws[i], room = draws[i]+left*float64(k-first), room-left
		}
		draws[i], left = draws[i]+room*float64(k-first)+float64(period.Low+first), left-room
	}
	rand.New(rand.NewPCG(1, uint64(t))).Shuffle(n, func(i, j int) { draws[i], draws[j] = draws[j], draws[i] })
	d.draws[t] = draws
	return draws
}
