package history

import (
	"iter"
	"math"
	"slices"

	"stockdrop/solver/internal/finding"
	"stockdrop/solver/plan"
)

// likeness is the relative deviation of a new item's level from that of its Like item.
const likeness = 0.4

// allowFor turns what the planner knows of past periods into their exposure.
func (s *series) allowFor(periods []plan.PastPeriod) error {
	var promoted []bool
	for _, p := range periods {
		if !(p.Missed >= 0 && p.Missed <= 1 && p.Change >= -1 && p.Change <= largestChange) {
			f := finding.Fail(plan.FieldDemand, 0,
				plan.Say("bad-past-period", "A past period cannot have been %s out of stock with a Demand change of %s.", finding.Percent(p.Missed), finding.Percent(p.Change)),
				"Give a share from 0% to 100%, and a change of -100% or more.")
			f.Past = p.Past
			return f
		}
		t := s.now - p.Past
		if t < 0 || t >= len(s.demand) || s.exposure[t] == 0 {
			continue
		}
		s.exposure[t] *= tidy((1 - p.Missed) * (1 + p.Change))
		if s.exposure[t] == 0 {
			s.demand[t] = 0
		}
		if p.Missed > 0 && p.Past > 0 {
			s.partial++
		}
		switch {
		case p.Change != 0: // it says by how much, which a Promotion does not
			s.changed++
		case p.Promotion && s.exposure[t] > 0:
			if promoted == nil {
				promoted = make([]bool, len(s.demand))
			}
			promoted[t] = true
		}
	}
	s.allowForPromotions(promoted)
	return nil
}

// allowForPromotions compares the promoted periods with the ordinary ones around them, and gives them that lift as their exposure.
func (s *series) allowForPromotions(promoted []bool) {
	if promoted == nil {
		return
	}
	// Ordinary demand and exposure, summed from both sides with weights that fade by their distance.
	nearby, weights := make([]float64, len(promoted)), make([]float64, len(promoted))
	keep := math.Exp(-1 / (usualMemory * s.month()))
	for _, side := range []func([]bool) iter.Seq2[int, bool]{slices.All[[]bool], slices.Backward[[]bool]} {
		var demand, exposure float64
		for t, isPromoted := range side(promoted) {
			if !isPromoted && s.exposure[t] > 0 {
				demand, exposure = keep*demand+s.demand[t], keep*exposure+s.exposure[t]
			}
			nearby[t], weights[t] = nearby[t]+demand, weights[t]+exposure
		}
	}
	var sold, ordinary, periods float64
	for t, isPromoted := range promoted {
		if isPromoted && weights[t] > 0 {
			sold, ordinary, periods = sold+s.demand[t], ordinary+s.exposure[t]*nearby[t]/weights[t], periods+1
		}
	}
	if sold == 0 || ordinary == 0 { // there is nothing to compare
		return
	}
	s.promotions, s.lift = int(periods), max(1, sold/ordinary)
	for t, isPromoted := range promoted {
		if isPromoted {
			s.exposure[t] *= s.lift
		}
	}
}

// takeAfter puts the history of a Like item before the item's first sale, scaled to what the item has sold since.
// The Like item's own scale counts as a month of such sales at first, and as less with each one.
func (s *series) takeAfter(like *plan.Item) {
	model, err := clean(like)
	if err != nil || model.sales == 0 {
		return
	}
	if !like.KeepOneOffs {
		model.pull(nil)
	}
	first := slices.IndexFunc(s.demand, positive)
	if first < 0 {
		first = len(s.demand)
	}
	shift := model.now - s.now
	borrowed := min(first+shift, len(model.demand))
	if first == len(s.demand) {
		borrowed = len(model.demand)
	}
	if borrowed <= 0 {
		return
	}
	var own, theirs, onSale float64
	for t := first; t < len(s.demand); t++ {
		if entry(model.exposure, t+shift) > 0 {
			own, theirs, onSale = own+s.demand[t], theirs+s.exposure[t]*model.rate(t+shift), onSale+s.exposure[t]
		}
	}
	share := s.month() / (s.month() + onSale)
	assumed := share * s.month() * model.average()
	n := max(borrowed, len(s.demand)+shift)
	demand, exposure := make([]float64, n), make([]float64, n)
	for t := range borrowed {
		demand[t], exposure[t] = model.demand[t]*(own+assumed)/(theirs+assumed), model.exposure[t]
	}
	for t := first; t < len(s.demand); t++ {
		demand[t+shift], exposure[t+shift] = s.demand[t], s.exposure[t]
	}
	s.demand, s.exposure, s.now = demand, exposure, model.now
	s.likeDoubt = square(likeness * share)
}

// Before returns an item whose History, Past and Calendar are as they stood so many periods earlier.
func Before(it *plan.Item, periods int) plan.Item {
	earlier := *it
	if periods == 0 {
		return earlier
	}
	earlier.History, earlier.Unreported = it.History[:max(0, len(it.History)-periods)], max(0, it.Unreported-periods)
	earlier.Calendar, earlier.Past = rewind(it.Calendar, periods), plan.Past{}
	for _, p := range it.Past.Periods {
		if p.Past > periods {
			p.Past -= periods
			earlier.Past.Periods = append(earlier.Past.Periods, p)
		}
	}
	if it.Past.Like != nil {
		earlier.Past.Like = new(Before(it.Past.Like, periods))
	}
	return earlier
}

func rewind(c plan.Calendar, periods int) plan.Calendar {
	c.Start, c.PlanDate = c.Day(float64(-periods)), 0
	return c
}

// Doubted returns the demand that is given for a Like item, as the forecast of the new item that takes after it.
func Doubted(like, it *plan.Item) []plan.Estimate {
	given := like.Forecast
	if len(like.Scenarios) > 0 {
		given = make([]plan.Estimate, len(like.Scenarios))
	}
	doubted := make([]plan.Estimate, len(given))
	for t, e := range given {
		mean, variance := e.Mean, square(e.StdDev.Or(math.Sqrt(e.Mean)))
		for _, s := range entry(like.Scenarios, t) {
			mean, variance = mean+s.Probability*s.Demand, variance+s.Probability*square(s.Demand)
		}
		if len(like.Scenarios) > 0 {
			variance = max(0, variance-square(mean))
		}
		doubted[t] = estimate(mean, variance+span(it)*square(likeness*mean))
	}
	return doubted
}
