package lots

import (
	"math"

	"gonum.org/v1/gonum/floats"

	"stockdrop/solver/plan"
)

// outcome is what comes of one set of setups. Its Objective is +Inf when they leave demand stranded.
type outcome struct {
	policy   []plan.Period
	cost     plan.Cost
	fillRate float64
}

// source is where a period's demand comes from, and the discounted cost of one unit from there.
type source struct {
	setup int // the period in which it is made, or noSetup
	cost  float64
}

const noSetup = -1

// sources returns the cheapest source of each period. A tie goes to serving the demand, and to serving it on time.
func (l *line) sources(setups []bool) []source {
	none := source{noSetup, math.Inf(1)}
	fresh := func(t int, other source) source {
		if made := t - l.LeadTime; made >= 0 && setups[made] && l.worth[made]*l.UnitCost[made] <= other.cost {
			return source{made, l.worth[made] * l.UnitCost[made]}
		}
		return other
	}
	sources := make([]source, l.Periods)
	held := none
	for t := range sources {
		held = fresh(t, held)
		sources[t] = held
		held.cost += l.worth[t] * l.HoldingCost[t]
	}
	later := none
	for t := l.Periods - 1; t >= 0; t-- {
		short := l.worth[t] * (l.ShortageCost[t] + l.forfeit(t))
		other := none
		if l.Unmet == plan.Lost {
			other.cost = short
		} else if l.backorders() {
			later.cost += short
			other, later = later, fresh(t, later)
		}
		if other.cost < sources[t].cost*(1-1e-12) {
			sources[t] = other
		}
	}
	return sources
}

// forfeit returns the price that a unit short in period t fails to earn.
func (l *line) forfeit(t int) float64 {
	if l.Unmet == plan.Backorder {
		return 0
	}
	return l.UnitPrice[t]
}

// run costs a set of setups by following the mean demand through the line.
func (l *line) run(setups []bool, set ellipsoid) outcome {
	o := outcome{policy: make([]plan.Period, l.Periods), fillRate: 1}
	sources := l.sources(setups)
	swing := make([]float64, l.Periods) // what one deviation more demand in each period adds to the net cost
	served := floats.Sum(l.onTime)
	for t, s := range sources {
		p := &o.policy[t]
		p.Review = setups[t]
		switch {
		case l.need[t] == 0:
			continue
		case math.IsInf(s.cost, 1):
			return outcome{cost: plan.Cost{Objective: math.Inf(1)}}
		case s.setup == noSetup:
			p.Lost = true
		default:
			p.ServedBy = s.setup + 1
			o.policy[s.setup].ExpectedOrder += l.need[t]
			if s.setup+l.LeadTime <= t {
				served += min(l.need[t], l.mean[t])
			}
		}
		swing[t] = l.stdDev[t] * (s.cost - l.worth[t]*l.UnitPrice[t])
	}
	if total := floats.Sum(l.mean); total > 0 {
		o.fillRate = min(1, served/total)
	}
	if l.FixedOrder.Value > 0 {
		o.policy[0].Review, o.policy[0].ExpectedOrder = true, l.FixedOrder.Value
	}
	l.charge(&o)
	l.addWorstCase(&o, swing, set)
	return o
}

// flows returns the units held and the units short at the end of each period.
func (l *line) flows(policy []plan.Period) (held, short []float64) {
	held, short = append([]float64(nil), l.stock...), append([]float64(nil), l.owed...)
	for t, p := range policy {
		if p.Lost {
			short[t] += l.need[t]
		}
		if p.ServedBy == 0 {
			continue
		}
		if arrival := p.ServedBy - 1 + l.LeadTime; arrival <= t {
			floats.AddConst(l.need[t], held[arrival:t])
		} else {
			floats.AddConst(l.need[t], short[t:arrival])
		}
	}
	return held, short
}

// charge fills in the expected stock and the parts of the mean cost.
func (l *line) charge(o *outcome) {
	held, short := l.flows(o.policy)
	c := &o.cost
	for t := range o.policy {
		p, worth := &o.policy[t], l.worth[t]
		if p.Review {
			c.Ordering += worth * l.OrderCost[t]
		}
		c.Purchase += worth * l.UnitCost[t] * p.ExpectedOrder
		c.Holding += worth * l.HoldingCost[t] * held[t]
		c.Shortage += worth * l.ShortageCost[t] * short[t]
		c.Revenue += worth * (l.UnitPrice[t]*l.mean[t] - l.forfeit(t)*short[t])
		p.ExpectedStock = held[t]
		if l.backorders() || l.late > 0 {
			p.ExpectedStock -= short[t]
		}
	}
	c.Closing -= l.worth[l.Periods] * l.SalvageValue.Value * held[l.Periods-1]
	c.Total = c.Ordering + c.Purchase + c.Holding + c.Shortage + c.Closing
	c.Net = c.Total - c.Revenue
}

// addWorstCase fills in the deviation of the cost, and the point of the ellipsoid at which the cost is highest.
func (l *line) addWorstCase(o *outcome, swing []float64, set ellipsoid) {
	linked := set.correlation.Times(swing)
	deviation := math.Sqrt(max(0, floats.Dot(swing, linked)))
	o.cost.StdDev = plan.Some(deviation)
	o.cost.Objective = o.cost.Net + set.epsilon*deviation
	for t := range o.policy {
		worst := l.mean[t]
		if deviation > 0 {
			worst += set.epsilon * l.stdDev[t] * linked[t] / deviation
		}
		o.policy[t].WorstDemand = plan.Some(worst)
	}
}
