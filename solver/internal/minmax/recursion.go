// Package minmax is the recursion that the robust and review models share (Qiu, Sun and Lim, 2017):
//
//	V_t(x) = min over y ≥ x of  K·[y > x] + c·(y - x) + J_t(y)
//	J_t(y) = max over p in P_t of  Σ_k p_k·(cost of the period + γ·V_{t+1}(y - d_k))
//
// The paper solves a convex program a period, but V is only K-convex, so this works on a grid of levels.
// A period takes O(levels · width of demand) time, and two curves are all that is kept.
//
// For an item that continues, the terminal cost is the relative value (bias) function of the average-cost problem, found by policy iteration.
package minmax

import (
	"math"
	"slices"
	"sync"

	"gonum.org/v1/gonum/floats"

	"stockdrop/solver/internal/stock"
	"stockdrop/solver/internal/vector"
)

// Recursion steps cost curves back through the periods of one system.
type Recursion struct {
	sys   *stock.System
	grid  Grid
	floor int // no level below this can be reached
	work  int64

	// Scratch space.
	bend          vector.Signal
	costs, best   []float64
	sizes         []int // of the best orders that decideWithin found last, from the level sizesLow
	sizesLow      int
	queue         []int
	ahead, within Curve
	transit       [2]Curve
	transitFor    int // the period that transit[0] belongs to, or -1
	curves        [2]Curve
	bought        Curve // G(y) = c·y + J(y)
}

var recursions = sync.Pool{New: func() any { return new(Recursion) }}

// NewRecursion returns a recursion over a grid. Call Close when it is done with.
func NewRecursion(sys *stock.System, grid Grid) *Recursion {
	LookAhead(sys)
	return newRecursion(sys, grid)
}

func newRecursion(sys *stock.System, grid Grid) *Recursion {
	r := recursions.Get().(*Recursion)
	r.sys, r.grid, r.floor, r.work, r.transitFor = sys, grid, floor(sys), 0, -1
	return r
}

// Close hands the recursion's memory on to the next one.
func (r *Recursion) Close() {
	r.sys, r.grid = nil, Grid{}
	recursions.Put(r)
}

// Work returns the steps counted so far, each about a nanosecond. The count is the same on every machine.
func (r *Recursion) Work() int64 { return r.work }

// Closing sets dst to the cost of the stock that is left, or owed, after the last period. In a system that continues,
// it is the closing value after the periods shown, which Expect hands on unchanged through the later ones.
func (r *Recursion) Closing(dst *Curve) {
	pack := r.sys.Pack
	if sys := r.sys; sys.Continues {
		tail := sys.Tail
		high := min(r.grid.Top[sys.Shown-1]+int(min(sys.Inflow(sys.Shown), MaxLevels))+2, tail.Straight+1)
		values := dst.reset(tail.Low, max(high, tail.Low+len(tail.Values)-1), pack, tail.Slope)
		for i := copy(values, tail.Values); i < len(values); i++ {
			values[i] = tail.At(tail.Low + i)
		}
		return
	}
	values := dst.reset(1-pack, 2, pack, -r.sys.Closing)
	vector.Line(values[:pack], r.sys.Closing*float64(pack-1), -r.sys.Closing)
	vector.Line(values[pack:], -r.sys.Salvage, -r.sys.Salvage)
}

// Expect sets dst to J_t, the cost from the level after ordering, given next = V_{t+1}.
func (r *Recursion) Expect(dst *Curve, t int, next *Curve) {
	r.expectFrom(dst, t, next, r.floor)
}

// expectFrom is Expect for a caller that needs no level below from.
func (r *Recursion) expectFrom(dst *Curve, t int, next *Curve, from int) {
	if t >= r.sys.Shown {
		dst.Set(next)
		return
	}
	r.meet(dst, r.outcome(t, next), from, r.grid.Top[t])
}

// expectNearReorder is Expect for a period with a review, leaving out what it can of the levels that surely order.
//
// Where demand can only leave levels at which next is a straight line, c·y + J(y) is convex. So once it is
// falling there, and is an order's cost above its least value, the same holds for every lower level.
func (r *Recursion) expectNearReorder(dst *Curve, t int, next *Curve) {
	sys, demand := r.sys, r.sys.Demand.Periods[t]
	o := r.outcome(t, next)
	from := next.Low - int(math.Ceil(sys.Inflow(t+1))) + demand.Low - 1
	if t+1 < sys.Periods { // the reorder point tends to move with the demand
		from = min(from, next.Low+int(2*(demand.Mean-sys.Demand.Periods[t+1].Mean))-(r.grid.Top[t]-next.Low)/16-2)
	}
	convex := o.weight*next.Slope*(1-sys.Carried)+o.shortage+o.holding >= 0
	free := t > 0 || !sys.First.Set // a fixed order may leave the stock at a level that would surely order
	if convex && free && sys.Minimum == 1 && !sys.Limited && from > demand.Low {
		r.meet(dst, o, from, r.grid.Top[t])
		c, v := sys.Purchase[t], dst.Values
		for i := 1; i < len(v) && v[0]-c > v[1]; i++ {
			if v[0] > sys.Order[t]+c*float64(i)+v[i] {
				return
			}
		}
	}
	r.meet(dst, o, r.floor, r.grid.Top[t])
}

// outcome gathers what follows from the level that is left once the demand of period t is met.
// With a lead time, that includes the holding and shortage of the period in which an order would arrive.
func (r *Recursion) outcome(t int, next *Curve) outcome {
	sys := r.sys
	o := outcome{period: t, next: next, weight: sys.Discount, price: sys.Price[t]}
	var transit *Curve
	switch span := sys.Demand.Span(t); {
	case t+sys.Lead >= sys.Periods:
	case span != nil:
		o.within, transit = r.ofSpan(t, span, r.rateOfOrder(t), r.grid.Top[t])
	case sys.Reach == 0:
		o.rate = r.rate(t)
	default:
		transit = r.inTransit(t)
	}
	if inflow := sys.Inflow(t + 1); inflow != 0 || transit != nil {
		o.next, o.weight = r.combine(t, next, inflow, transit, r.grid.Top[t]), 1
	}
	return o
}

// combine returns γ·next(x + inflow) + extra(x) for the levels x that period t can leave from top. Extra may be nil.
func (r *Recursion) combine(t int, next *Curve, inflow float64, extra *Curve, top int) *Curve {
	gamma, pack, demand := r.sys.Discount, next.Pack, r.sys.Demand.Periods[t]
	low, slope := next.Low-int(math.Ceil(inflow)), gamma*next.Slope
	if extra != nil {
		low, slope = min(low, extra.Low-pack+1), slope+extra.Slope
	}
	high := max(top-demand.Low, 1)
	low = min(max(low, r.floor-demand.High()), high-pack-1)
	values := r.ahead.reset(low, high, pack, slope)
	if whole := math.Round(inflow); whole == inflow {
		next.read(values, low+int(whole))
	} else {
		for i := range values {
			values[i] = next.Between(float64(low+i) + inflow)
		}
	}
	if gamma != 1 {
		floats.Scale(gamma, values)
	}
	if extra != nil {
		r.add(values, extra, low)
	}
	return &r.ahead
}

// add adds to dst the costs of a curve from a level upwards.
func (r *Recursion) add(dst []float64, curve *Curve, from int) {
	r.best = slices.Grow(r.best[:0], len(dst))[:len(dst)]
	curve.read(r.best, from)
	floats.Add(dst, r.best)
}
