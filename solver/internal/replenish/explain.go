package replenish

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"stockdrop/solver/internal/demand"
	"stockdrop/solver/internal/finding"
	"stockdrop/solver/internal/problem"
	"stockdrop/solver/plan"
)

// explain adds what a planner needs in order to read the levels rightly.
func (s *Solution) explain() {
	sys, it := s.System, s.System.Item
	s.Result.Rounding = finding.Rounding(it.MinimumOrder, it.PackSize)
	if sys.Step != 1 && it.UnitStep == 0 {
		s.Note("Stock levels are worked out in steps of %s.", finding.Number(sys.Step))
	}
	if sys.Offset[0] > 0 {
		s.Note("The levels count all that is on order, so they are raised by what is due too late to help: %s in period 1.", finding.Number(sys.Offset[0]*sys.Step))
	}
	if sys.Reach > 0 && sys.Doubt.Any && sys.Exact() {
		s.Note("With a lead time, the worst-case cost (Objective) assumes the worst for each period separately, so the true worst case may be a little lower.")
	}
	for t := sys.Periods - sys.Lead; t < sys.Shown; t++ {
		if it.Reviews[t] == plan.Forced {
			s.warn(plan.FieldReview, t+1, plan.Say("review-too-late", "The review in period %d was left out: its order would arrive after the last period.", plan.PeriodNumber(t+1)),
				"Plan for more Periods, or clear the cell.")
		}
	}
	if sys.Continues && sys.Reach > 0 && s.Result.FillRate < it.FillRateTarget.Value && showsCycles(sys) {
		s.Note("The Fill rate target applies from the time that an order can arrive. The fill rate shown also counts the time until then.")
	}
	s.warnOfCheapShortage()
	s.explainLimits()
	s.explainDemand()
}

// warnOfCheapShortage tells why a plan orders nothing when going short is priced below any way of avoiding it.
func (s *Solution) warnOfCheapShortage() {
	sys, it := s.System, s.System.Item
	if it.FillRateTarget.Set || it.Discontinued || it.FixedOrder.Set || s.Result.FillRate > 1-1e-6 ||
		slices.ContainsFunc(s.Result.Policy, func(p plan.Period) bool { return p.ExpectedOrder > 0 }) {
		return
	}
	switch short := floats.Max(it.ShortageCost) + sys.Forfeited*floats.Max(it.UnitPrice); {
	case short == 0:
		s.warn(plan.FieldShortageCost, 0, plan.Say("shortage-is-free", "The plan orders nothing, because a shortage costs nothing."), "Give a Shortage cost above 0, or a Fill rate target.")
	case sys.Carried == 0 && short <= floats.Min(it.UnitCost):
		s.warn(plan.FieldShortageCost, 0,
			plan.Say("loss-cheaper-than-buying", "The plan orders nothing, because losing a sale costs %s, which is no more than the Unit cost of %s that it saves.",
				finding.Number(short), finding.Number(floats.Min(it.UnitCost))),
			"Give the Unit price that a lost sale forfeits, or count that price in the Shortage cost.")
	}
}

// explainDemand states the demand as it is on the grid, and warns where that is not the demand given.
func (s *Solution) explainDemand() {
	sys, assumed := s.System, &s.Result.Demand
	for t, period := range sys.Demand.Periods[:sys.Shown] {
		assumed.Mean = append(assumed.Mean, max(0, period.Mean*sys.Step-problem.Sum(sys.Item.Unsold, float64(t), float64(t+1))))
		assumed.StdDev = append(assumed.StdDev, math.Sqrt(period.Variance)*sys.Step)
	}
	stated, _ := demand.Moments(sys.Item)
	if given, used := floats.Sum(stated[:sys.Shown])-problem.Sum(sys.Item.Unsold, 0, float64(sys.Shown)), floats.Sum(assumed.Mean); math.Abs(used-given) > 0.02*given {
		s.warn(plan.FieldDistribution, 0,
			plan.Say("shape-moves-mean", "A %s distribution, in whole steps and never below 0, gives a total demand of %s, not the %s forecast.",
				sys.Item.Distribution, finding.Number(used), finding.Number(given)),
			"Set Distribution to auto, which keeps the mean and deviation.")
	}
}
