package evaluate

import (
	"slices"

	"stockdrop/solver/internal/stock"
)

// Paths is the number of futures simulated where no exact costing exists.
const Paths = 4000

// Simulate costs a policy by running the physical system, orders in transit and all, along many paths.
// The seed is fixed, so policies are compared on the same demands.
func Simulate(sys *stock.System, policy stock.Policy, paths int, percentiles bool) *Outcome {
	l, n := newLedger(sys, percentiles), float64(paths)
	onHand, ordered := make([]float64, paths), make([]float64, paths) // ordered: by the policy, and still on its way
	transit := make([]float64, paths*(sys.Lead+1))                    // a ring of those orders, by period of arrival
	expected := 0.0                                                   // arrivals that were dated beforehand and are still to come
	for _, amount := range sys.Arriving {
		expected += amount
	}
	for i := range onHand {
		onHand[i] = sys.OnHand
	}
	for t, rule := range policy {
		placed, due := transit[(t+sys.Lead)%(sys.Lead+1)*paths:][:paths], transit[t%(sys.Lead+1)*paths:][:paths]
		var orders, quantity, served, left, short float64
		for i, d := range sys.Demand.Draws(t, paths) {
			placed[i] = sys.Apply(rule, (onHand[i]+ordered[i]+expected)*sys.Step) / sys.Step
			if placed[i] > 0 {
				orders, quantity = orders+1, quantity+placed[i]
			}
			ordered[i] += placed[i] - due[i]
			x := onHand[i] + due[i] + sys.Arriving[t]
			served += min(d, max(x, 0))
			x -= d
			left, short, onHand[i] = left+max(x, 0), short+max(-x, 0), x
		}
		expected -= sys.Arriving[t]
		l.order(t, rule.Review, orders/n, quantity/n)
		l.end(t, served/n, left/n, short/n)
		if percentiles {
			sorted := slices.Sorted(slices.Values(onHand))
			l.bounds(t, sorted[paths/20], sorted[paths-1-paths/20])
		}
		for i, x := range onHand {
			onHand[i] = max(x, 0) + sys.Carried*min(x, 0)
		}
	}
	return l.close()
}
