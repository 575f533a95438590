package minmax

import (
	"math"
	"sort"

	"stockdrop/solver/internal/demand"
	"stockdrop/solver/internal/stock"
	"stockdrop/solver/plan"
)

// roof bounds the levels that are worth ordering up to.
type roof struct {
	sys     *stock.System
	choices []plan.Choice
	later   stock.Calendar // of the reviews after the periods shown
	slack   float64

	// Bounds on what a lead time adds to the demand of its whole periods.
	mean, variance, most float64
}

func newRoof(sys *stock.System, choices []plan.Choice, slack float64) *roof {
	r := &roof{sys: sys, choices: choices, slack: slack}
	if sys.Reach == sys.Lead {
		return r
	}
	for t, period := range sys.Doubt.Periods {
		high := period.Highest()
		r.mean, r.variance, r.most = max(r.mean, high.Mean), max(r.variance, high.Variance), max(r.most, float64(sys.Demand.Periods[t].High()))
	}
	spread := sys.Item.LeadTimeStdDev
	extra := demand.Overhang(sys.Item) + spread/2
	r.mean, r.variance, r.most = extra*r.mean, extra*r.variance+1.1*spread*spread*r.mean*r.mean+1, float64(sys.Reach-sys.Lead)*r.most
	return r
}

// at returns the index that holds the figures of period t. The last period of a look-ahead goes on for ever.
func (r *roof) at(t int) int { return min(t, len(r.sys.Holding)-1) }

func (r *roof) choice(t int) plan.Choice {
	switch {
	case t < r.sys.Shown:
		return r.choices[t]
	case r.sys.Reviewed(t, r.later):
		return plan.Forced
	}
	return plan.Forbidden
}

// ceiling returns the highest level worth ordering up to in period t, and the least that ordering above it loses.
func (r *roof) ceiling(t int) (level, margin float64) {
	sys := r.sys
	level, margin = r.unlimited(t)
	level += float64(2*sys.Minimum) + sys.Demand.Pending(t)
	if !sys.Limited {
		return level, margin
	}
	level += r.forBreaks(t, level) + r.forMostOrder(t)
	if limit := float64(sys.Ceiling[t] + 1); limit < level {
		return limit, math.Inf(1)
	}
	return level, margin
}

// unlimited is the ceiling of Veinott and Wagner (1965).
//
// Compare an order with one that is smaller by Δ and is made up for n periods later. That saves A·Δ in holding
// and the price of buying early, and costs a further order, the toll, and at most B for each step of demand
// beyond the smaller level. By Scarf's (1958) bound on the expected excess of any demand with mean μ and
// deviation σ, the smaller order wins above μ + σ·sqrt(B/A - 1) + toll/A. The best n gives the ceiling.
func (r *roof) unlimited(t int) (level, margin float64) {
	const farthest = 5000 // periods, for a demand that all but stops
	sys := r.sys
	mean, variance, most := r.mean, r.variance, r.most
	add := func(u int) {
		high := sys.Doubt.Periods[r.at(u)].Highest()
		mean, variance, most = mean+high.Mean, variance+high.Variance, most+float64(sys.Demand.Periods[r.at(u)].High())
	}
	// Lost sales leave a gap that is no whole number of packs, so only a stock that cannot run out is compared.
	scarf, single := sys.Carried == 1 || sys.Minimum == 1 && len(sys.Breaks) == 0, sys.Reach == 0
	bound := func(saving, risk, toll float64) float64 {
		safe := most
		if saving > 0 && scarf {
			safe = min(safe, mean+math.Sqrt(variance*max(1, risk/saving-1)))
			if single {
				safe = min(safe, newsvendor(sys.Doubt.Periods[t].Highest(), risk/saving, int(safe)))
			}
		}
		if toll == 0 && saving >= -1e-9*sys.Purchase[t] {
			return safe
		}
		return safe + toll/max(saving, 0)
	}
	for u := t; u < t+sys.Lead; u++ {
		add(u)
	}
	level, margin = math.Inf(1), math.Inf(1)
	holding, risk := 0.0, 0.0
	arrival, weight := math.Pow(sys.Discount, float64(sys.Lead)), 1.0
	// Later bounds are above the mean. The order covers t..u; weight discounts u, and then u+1, to t.
	for u := t; mean < level && u < len(sys.Holding)+farthest; u, single = u+1, false {
		add(u + sys.Lead)
		end, next := r.at(u+sys.Lead), r.at(u+1)
		h, b := sys.Holding[end], sys.Shortage[end]+sys.Forfeited*sys.Price[end]
		holding, risk = holding+weight*arrival*h, risk+weight*arrival*(h+b)
		weight *= sys.Discount
		if u+sys.Lead+1 == sys.Periods && !sys.Continues {
			closing := math.Abs(sys.Closing) + math.Abs(sys.Salvage)
			if y := bound(max(0, sys.BulkCost(t)+holding-weight*arrival*sys.Salvage), risk+closing, 0); y < level {
				level, margin = y, math.Inf(1)
			}
			break
		}
		toll, loses, choice := weight*sys.Order[next], math.Inf(1), r.choice(u+1)
		if choice == plan.Forbidden || sys.Ceiling[next] < sys.Ceiling[t] && float64(sys.Ceiling[next]) < 2*most {
			continue // no order can make up for it there
		}
		if certain := choice == plan.Forced && (toll <= sys.Order[t] || u+1 >= sys.Shown); !certain {
			if r.slack == 0 {
				continue
			}
			toll += weight * sys.Review[next]
			toll, loses = toll*(1+r.slack), toll*r.slack
		}
		if y := bound(sys.BulkCost(t)+holding-weight*sys.BulkCost(next), risk, toll); y < level {
			level, margin = y, loses
		} else if u > len(sys.Holding) && y > level+1 && toll/holding < 1 { // all is steady, and the toll has had its say
			break
		}
	}
	return level, margin
}

// newsvendor returns about the least y + ratio·E max(0, demand - y) for y from 0 to high.
// Over one period the excess is known exactly, which is well below Scarf's bound.
func newsvendor(period *stock.Table, ratio float64, high int) float64 {
	stride := 1 + high/32
	cost := func(i int) float64 { return float64(i*stride) + ratio*period.Excess(i*stride) }
	return cost(sort.Search(high/stride, func(i int) bool { return cost(i+1) >= cost(i) }))
}

// forBreaks returns the room that price breaks need above a level: an order may be split only into two that each keep
// its price. A break counts unless holding so large an order costs more than its rebate and all the orders that it replaces.
func (r *roof) forBreaks(t int, level float64) (room float64) {
	sys := r.sys
	busiest, holding, all := 0.0, math.Inf(1), 0.0
	for u := t; u < len(sys.Holding) && len(sys.Breaks) > 0; u++ {
		mean := sys.Doubt.Periods[u].Highest().Mean
		busiest, holding, all = max(busiest, mean), min(holding, sys.Holding[u]), all+float64(sys.Demand.Periods[u].High())
	}
	for _, b := range sys.Breaks {
		size, rebate := float64(b.From), max(0, sys.Purchase[t]-b.Cost)
		pays := 2*(level-min(0, sys.Start)) + 2*busiest*rebate/holding
		if !sys.Continues { // what outlasts all demand is held to the end and salvaged
			loss := b.Cost + math.Pow(sys.Discount, float64(sys.Periods-t))*(holding*float64(sys.Periods-t-sys.Lead)-sys.Salvage)
			all := all - min(0, sys.Start)
			pays = all + (sys.Order[t]+all*rebate)/max(loss, 0)
			if t > 0 {
				pays += pays // a backlog may have built up
			}
		}
		if b.From <= sys.Most[t] && !(size > pays) {
			room = 2 * size
		}
	}
	return room
}

// forMostOrder returns the stock that may be worth building up because later orders are limited:
// the most by which demand, five deviations high, outruns them.
func (r *roof) forMostOrder(t int) (room float64) {
	sys, end := r.sys, len(r.sys.Holding)
	if sys.Most[t] == stock.NoLimit {
		return 0
	}
	if sys.Continues {
		end += 100
	}
	deficit, variance, worst := 0.0, 0.0, 0.0
	for u := t; u < end; u++ {
		high := sys.Doubt.Periods[r.at(u)].Highest()
		deficit, variance, worst = deficit+high.Mean, variance+high.Variance, worst+float64(sys.Demand.Periods[r.at(u)].High())
		if supply := float64(sys.Most[r.at(u)]); u > t+sys.Lead && r.choice(u-sys.Lead) == plan.Forced {
			deficit, worst = deficit-supply, worst-supply
		}
		room = max(room, min(worst, deficit+5*math.Sqrt(variance)))
	}
	return room
}
