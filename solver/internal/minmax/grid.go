package minmax

import (
	"math"
	"slices"

	"stockdrop/solver/internal/stock"
	"stockdrop/solver/plan"
)

// Grid is the highest level that each period's curves must hold.
type Grid struct {
	Top []int
	// Ordering above Top[t] loses at least Margin[t] to the best order, of the best review plan, that
	// reaches Rival[t] or more. The margin is infinite where such an order loses under every plan.
	Margin []float64
	Rival  []int
}

// NewGrid derives a grid that cuts off no optimal order. Where choices leave later reviews free,
// it proves less, as Margin says: ordering higher loses slack times the cost of a review and an order.
func NewGrid(sys *stock.System, choices []plan.Choice, slack float64) Grid {
	LookAhead(sys)
	return newGrid(sys, choices, slack)
}

func newGrid(sys *stock.System, choices []plan.Choice, slack float64) Grid {
	roof := newRoof(sys, choices, slack)
	if sys.Continues {
		roof.later = calendarOf(sys)
	}
	ceilings, margins := make([]float64, sys.Periods), make([]float64, sys.Periods)
	for t := range ceilings {
		if choices[t] != plan.Forbidden {
			ceilings[t], margins[t] = roof.ceiling(t)
		}
	}
	if sys.First.Set {
		ceilings[0], margins[0] = sys.Start+sys.First.Value/sys.Step+1, math.Inf(1)
	}
	headroom := 0.0
	if slack > 0 { // keeps an excess of stock below the rivals, which it could otherwise fall to for the margin
		headroom = slices.Max(ceilings)
	}
	tops, straight := reachable(sys, ceilings, headroom)
	rivals := make([]int, sys.Periods)
	for t, top := range tops {
		rivals[t] = int(max(0, float64(top)-ceilings[t]))
		if straight[t] {
			margins[t] = math.Inf(1)
		}
	}
	return Grid{Top: tops, Margin: margins, Rival: rivals}
}

// gridFor returns the grid for a fixed set of reviews.
func gridFor(sys *stock.System, reviews []bool) Grid { return NewGrid(sys, choicesOf(reviews), 0) }

func choicesOf(reviews []bool) []plan.Choice {
	choices := make([]plan.Choice, len(reviews))
	for t, review := range reviews {
		choices[t] = plan.Forbidden
		if review {
			choices[t] = plan.Forced
		}
	}
	return choices
}

// reachable raises each period's ceiling to the levels that the opening stock and earlier orders can leave,
// with headroom above the stock that no order of the plan brings.
// It stops where stock outlasts all demand, because cost goes on in a straight line from there, and reports where it did.
func reachable(sys *stock.System, ceilings []float64, headroom float64) (tops []int, stopped []bool) {
	straight := 2.0
	for t, level := range ceilings {
		straight = max(straight, level+2)
		ceilings[t] = max(level, float64(sys.Pack+2))
	}
	pending := 0.0
	for t := range ceilings {
		pending = max(pending, sys.Demand.Pending(t))
	}
	straight += float64(sys.Pack) + pending
	if hasTail(sys) {
		straight = max(straight, float64(sys.Tail.Straight+sys.Pack+2))
	} else if sys.Continues {
		straight *= bentReach
	}
	for _, demand := range sys.Demand.Periods[:min(sys.Periods+sys.Reach, len(sys.Demand.Periods))] {
		straight += float64(demand.High())
	}
	tops, stopped = make([]int, sys.Periods), make([]bool, sys.Periods)
	lifted := func(stock float64) float64 {
		if stock > 0 {
			return stock + headroom
		}
		return stock
	}
	left := lifted(sys.Start)
	for t, demand := range sys.Demand.Periods[:sys.Periods] {
		top := math.Ceil(min(max(ceilings[t], left), straight, math.MaxInt32))
		tops[t], stopped[t] = int(top), top >= straight
		left = max(top-float64(demand.Low), 1) + lifted(sys.Inflow(t+1))
		straight -= float64(demand.High())
	}
	return tops, stopped
}

// floor returns a level that the stock cannot fall to. With backorders it lies far lower still,
// so that a reorder point that could never be reached is printed all the same.
func floor(sys *stock.System) int {
	lowest := min(sys.Start, sys.OnHand, 0)
	if sys.Carried > 0 {
		owed, most := -lowest, -lowest
		for _, demand := range sys.Demand.Periods {
			owed = sys.Carried*(owed+float64(demand.High())) + 1
			most = max(most, owed)
		}
		lowest = -2*most - 2000*sys.Carried
	}
	return int(max(math.Floor(lowest), -MaxLevels)) - sys.Pack + 1
}

// MaxLevels limits a grid on each side of zero, and so the memory that an item takes.
const MaxLevels = 2_000_000

// Size returns the most levels that a curve holds, and about how many steps Optimise takes, for given reviews.
func Size(sys *stock.System, reviews []bool) (levels int, work float64) {
	count := func(t, top int, times float64) {
		n := top + sys.Minimum - int(min(sys.Start, sys.OnHand, 0))
		width := min(top/2, len(sys.Demand.Periods[t].P))
		if len(sys.Item.Scenarios) > 0 {
			width = min(width, 8*len(sys.Item.Scenarios[t]))
		}
		levels, work = max(levels, n), work+times*float64(n)*float64(levelWork(sys.Doubt.Periods[t], width))
	}
	times := 1.0
	if sys.Doubt.Any && !sys.Steady() { // each order looks a lead time ahead
		times += float64(sys.Reach*(sys.Periods-sys.Lead)) / float64(sys.Shown)
	}
	for t, top := range newGrid(sys, choicesOf(reviews), 0).Top[:sys.Shown] {
		count(t, top, times)
	}
	if sys.Continues {
		calendar := calendarOf(sys)
		steps := sys.Settled() - sys.Shown + 20 + 10*calendar.Every
		for t := sys.Shown; t < sys.Settled() && sys.Doubt.Any; t++ {
			if sys.Doubt.Periods[t] != sys.Doubt.Periods[t+1] {
				steps += sys.Reach
			}
		}
		top := tailTop(sys, calendar)
		count(sys.Settled(), top, float64(steps))
		work += float64(top) * mostRounds * sweepWork
	}
	return levels, work
}
