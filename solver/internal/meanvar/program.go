package meanvar

import (
	"context"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"
)

// program is the solved dynamic program for the least expected squared miss of a target, E[(Z-g)²].
// The target enters only through the lead u = w - g, so one program serves every target.
//
// It stores the miss less u². For any one plan that is linear in u, so for the best plan it is concave,
// and a straight line between two points of an axis never lies above it. Every value here is therefore
// a lower bound on the true one, whatever the prices and however coarse the axes.
type program struct {
	season *season
	reach  float64  // the furthest that a target may lie above the expected profit
	axes   []axis   // by period
	after  []curves // by period and stock after ordering; empty where no order may be placed
	start  []float64
}

// curves holds one curve over an axis for each stock level.
type curves struct {
	points int
	values []float64
}

func (c curves) at(level int) []float64 { return c.values[level*c.points:][:c.points] }

// resize makes room for a number of curves, all 0.
func (c *curves) resize(levels int) {
	c.values = zeroed(c.values, levels*c.points)
}

// solveProgram works back from the last period in O(periods · levels · demands · points). There is one focus
// for the start of each period and one for the end of the season; highest is the greatest expected profit.
func solveProgram(ctx context.Context, s *season, highest, reach float64, foci []focus, points int) (*program, error) {
	n := len(s.periods)
	axes, soldOut := layAxes(s, highest, reach, foci, points)
	found := &program{season: s, reach: reach, axes: axes, after: make([]curves, n)}
	best, mismatched := curves{points: points}, curves{points: points}
	best.resize(s.periods[n-1].top + 1) // at the end, the miss is the lead
	expected := make([]float64, points)
	for t, p := range slices.Backward(s.periods) {
		if err := ctx.Err(); err != nil {
			return nil, err
		}
		// The gain is sellOut(stock) less mismatch(surplus). Taking the two steps apart makes
		// the expectation over demand a plain weighted sum of whole curves.
		lowest := -p.demand.High()
		if p.shortage == 0 {
			lowest = 0
		}
		count := max(0, p.top-p.demand.Low) - lowest + 1
		mismatched.resize(count)
		for i := range count {
			next := best.at(max(0, lowest+i) + s.arrivingAfter(t))
			soldOut[t].shift(mismatched.at(i), -p.mismatch(lowest+i), axes[t+1], next)
		}
		best.resize(p.top + 1)
		for y := range p.top + 1 {
			clear(expected)
			for surplus, chance := range p.surpluses(y) {
				floats.AddScaled(expected, chance, mismatched.at(surplus-lowest))
			}
			axes[t].shift(best.at(y), p.sellOut(y), soldOut[t], expected)
		}
		if p.open {
			found.after[t] = curves{points, slices.Clone(best.values)}
			best.order(s.lot, p.limit)
		}
	}
	found.start = slices.Clone(best.at(s.periods[0].arriving))
	return found, nil
}

// order turns curves by stock after ordering into curves by stock before, with the best order at each point.
func (c curves) order(l lot, limit int) {
	levels := limit + l.least
	column, scratch := make([]float64, levels), make([]float64, levels)
	for i := range c.points {
		c.column(column, i, 0)
		l.cheapest(column, limit, scratch)
		for x, v := range column {
			c.values[x*c.points+i] = v
		}
	}
}

// column fills dst with the value of each curve at a point, or part of the way along to the next.
func (c curves) column(dst []float64, point int, along float64) {
	next := min(1, c.points-1-point)
	for level := range dst {
		i := level*c.points + point
		dst[level] = c.values[i] + along*(c.values[i+next]-c.values[i])
	}
}

// layAxes returns an axis for the start of each period and the end of the season, and one a period for the lead
// after its sellOut. Each covers all that can be reached from the one before, so nothing is extrapolated.
func layAxes(s *season, highest, reach float64, foci []focus, points int) (starts, soldOut []axis) {
	// The best target is the best plan's expected profit plus 1/(2·aversion), which is at most reach.
	low, high := s.opening()-highest-reach, 0.0
	for _, p := range s.periods {
		high -= min(p.sellOut(0), p.sellOut(p.top)) - max(0, p.mismatch(p.top), p.mismatch(-p.demand.High()))
	}
	high = max(high, low+reach)
	for t, p := range s.periods {
		starts = append(starts, newAxis(low, high, foci[t], points))
		low, high = low+min(p.sellOut(0), p.sellOut(p.top)), high+max(p.sellOut(0), p.sellOut(p.top))
		soldOut = append(soldOut, newAxis(low, high, foci[t+1], points))
		short, over := p.mismatch(-p.demand.High()), p.mismatch(p.top)
		low, high = low-max(0, short, over), high-min(0, short, over)
	}
	return append(starts, newAxis(low, high, foci[len(s.periods)], points)), soldOut
}

// bound returns a value that no plan's E[Z] - aversion·Var[Z] exceeds, and the target at which it is reached.
// It is infinite for an aversion so slight that the target would lie beyond reach.
//
// The value is the largest g - 1/(4·aversion) - aversion·E[(Z-g)²] over all targets g, on or between the points.
func (p *program) bound(aversion float64) (value, target float64) {
	ahead, opening := 1/(2*aversion), p.season.opening()
	if ahead > p.reach*(1+1e-9) {
		return math.Inf(1), 0
	}
	value = math.Inf(-1)
	leads := p.axes[0]
	for i := range len(leads) - 1 {
		width := leads[i+1] - leads[i]
		if width <= 0 {
			continue
		}
		slope := (p.start[i+1] - p.start[i]) / width
		u := min(max(-ahead-slope/2, leads[i]), leads[i+1]) // the top of this segment's parabola
		v := opening - aversion*((u+ahead)*(u+ahead)+p.start[i]+slope*(u-leads[i]))
		if v = min(v, opening-leads[i]-ahead/2); v > value { // a squared miss is never negative
			value, target = v, opening-u
		}
	}
	return value, target
}
