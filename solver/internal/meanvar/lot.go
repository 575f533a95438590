package meanvar

import (
	"math"

	"stockdrop/solver/plan"
)

// lot holds the sizes that an order may have, in steps: least, least+pack, least+2·pack and so on.
type lot struct{ least, pack int }

// newLot expects a step that divides the pack size or is a multiple of it.
func newLot(it *plan.Item, step float64) lot {
	pack := max(1, int(math.Round(it.PackSize/step)))
	packs := max(1, int(math.Ceil(it.MinimumOrder/(step*float64(pack))-1e-9)))
	return lot{least: packs * pack, pack: pack}
}

// topUp returns the stock after the smallest order that reaches level.
func (l lot) topUp(stock, level int) int {
	if stock >= level {
		return stock
	}
	return stock + max(l.least, (level-stock+l.pack-1)/l.pack*l.pack)
}

// byLevel sets totals[level], for every order-up-to level, to Σ weight[x]·value[topUp(x, level)]. Raising the
// level by one moves only the weight that sat exactly on it, so all levels take O(len(value)) together.
// The slice ordered is scratch space, as long as weight and value.
func (l lot) byLevel(totals, weight, value, ordered []float64) {
	clear(ordered)
	total := 0.0
	for x, w := range weight {
		total += w * value[x]
	}
	totals[0] = total
	for y := range len(totals) - 1 {
		total += weight[y]*(value[y+l.least]-value[y]) + ordered[y]*(value[y+l.pack]-value[y])
		ordered[y+l.least] += weight[y]
		ordered[y+l.pack] += ordered[y]
		totals[y+1] = total
	}
}

// cheapest turns the cost of each stock after ordering into the least cost of each stock before, in place.
// Orders are those that topUp gives for any level up to limit.
func (l lot) cheapest(cost []float64, limit int, scratch []float64) {
	onward := scratch[:copy(scratch, cost)] // the least of cost[y], cost[y+pack], ...
	for y := limit - 1; y >= 0; y-- {
		onward[y] = min(onward[y], onward[y+l.pack])
		cost[y] = min(cost[y], onward[y+l.least])
	}
}
