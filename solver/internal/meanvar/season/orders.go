package season

import (
	"math"

	"gonum.org/v1/gonum/floats"

	"stockdrop/solver/internal/demand"
)

// unlimited stands for a Most or a Ceiling that was not given.
const unlimited = 1 << 30

// Orders holds what may be ordered in one period, in steps: nothing, or Least, Least+Pack and so on up to Most,
// without taking the stock above Ceiling. Least and Most are whole packs.
type Orders struct {
	Least, Pack, Most, Ceiling int
	Limit                      int // the highest order-up-to level worth trying
}

// orders returns those of period t, given the most stock that it can start with and that the season can still sell.
func (s *Season) orders(t, stock, saleable int) Orders {
	it, p := s.Item, &s.Periods[t]
	o := Orders{Pack: max(1, int(math.Round(it.PackSize/s.Step)))}
	o.Least = o.Pack * max(1, int(math.Ceil(it.MinimumOrder/(s.Step*float64(o.Pack))-1e-9)))
	within := func(steps float64) int { return int(min(max(steps+1e-9, 0), unlimited)) }
	o.Most = within(it.MaximumOrder.Or(math.Inf(1))/s.Step) / o.Pack * o.Pack
	ceiling := it.StockLimit.Or(math.Inf(1)) - s.Due(t)
	if it.ShelfLife > 0 {
		atOnce := *it
		atOnce.LeadTime, atOnce.LeadFraction = 0, 0
		fresh, _ := demand.NewExpected(&atOnce).Fresh(t, float64(o.Least)*s.Step)
		ceiling = min(ceiling, fresh)
	}
	o.Ceiling = within(ceiling/s.Step - p.Idle - max(0, p.Odd))
	if p.Open && o.Least <= min(o.Most, o.Ceiling) {
		o.Limit = s.worthBuying(t, o.Most)
		if o.Least > o.Pack { // only an order of twice the minimum can be split, and part of it put off
			o.Limit = min(o.Limit+2*o.Least, saleable)
		}
		o.Limit = min(o.Limit, o.Ceiling, stock+o.Most)
	}
	return o
}

// worthBuying returns the highest demand from period t on that later orders of at most a size cannot meet
// as cheaply as stock can be carried.
func (s *Season) worthBuying(t, most int) int {
	highest, short, carried := 0, 0, s.Periods[t].Cost
	for i, p := range s.Periods[t:] {
		if i > 0 && p.Open && p.Cost <= carried*(1+1e-12) {
			short -= most
		}
		short += p.Demand.High()
		highest, carried = max(highest, short), carried+p.Holding
	}
	return highest
}

// highest returns the most stock that an order can lead to.
func (o *Orders) highest() int {
	if o.Limit == 0 {
		return 0
	}
	return min(o.Limit+o.Least-1, o.Ceiling)
}

// free reports whether one order can reach every level up to Limit exactly.
func (o *Orders) free() bool { return o.Least == 1 && o.Most >= o.Limit }

// TopUp returns the stock after the smallest order that reaches level, or else after the largest allowed.
func (o *Orders) TopUp(stock, level int) int {
	room := min(o.Most, o.Ceiling-stock)
	if stock >= level || room < o.Least {
		return stock
	}
	return stock + max(o.Least, min(level-stock+o.Pack-1, room)/o.Pack*o.Pack)
}

// ByLevel sets totals[level], for every order-up-to level, to Σ weight[x]·value[TopUp(x, level)]. Raising the
// level by one moves only the weight that sat exactly on it, so all levels take O(len(value)) together.
// The slice ordered is scratch space, as long as weight and value.
func (o *Orders) ByLevel(totals, weight, value, ordered []float64) {
	total, below := floats.Dot(weight, value), 0.0
	totals[0] = total
	if o.free() {
		for y := range len(totals) - 1 {
			below += weight[y]
			total += below * (value[y+1] - value[y])
			totals[y+1] = total
		}
		return
	}
	clear(ordered)
	for y := range len(totals) - 1 {
		if to := y + o.Least; to <= o.Ceiling {
			total += weight[y] * (value[to] - value[y])
			ordered[to] += weight[y]
		}
		if to, moving := y+o.Pack, ordered[y]; to <= o.Ceiling {
			if y >= o.Most {
				moving -= weight[y-o.Most]
			}
			total += moving * (value[to] - value[y])
			ordered[to] += moving
		}
		totals[y+1] = total
	}
}

// Cheapest sets before[x] to the least of after[TopUp(x, level)] over all levels up to Limit.
// The slice onward is scratch space of the same length.
func (o *Orders) Cheapest(before, after, onward []float64) {
	copy(before, after)
	if o.free() {
		for x, least := o.Limit, after[o.Limit]; x >= 0; x-- {
			if after[x] < least {
				least = after[x]
			}
			before[x] = least
		}
		return
	}
	copy(onward, after) // becomes the least of after[y], after[y+Pack] and so on, as far as one order can go
	for span, whole := o.Pack, min(o.Most-o.Least, o.Limit)/o.Pack*o.Pack+o.Pack; span < whole; span *= 2 {
		ahead := min(span, whole-span)
		for y := range min(o.Limit+o.Pack-1, o.Ceiling) - ahead + 1 {
			if onward[y+ahead] < onward[y] {
				onward[y] = onward[y+ahead]
			}
		}
	}
	for x := range min(o.Limit, o.Ceiling-o.Least+1) {
		if v := onward[x+o.Least]; v < before[x] {
			before[x] = v
		}
	}
}
