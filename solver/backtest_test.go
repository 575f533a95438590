package solver_test

import (
	"math/rand/v2"
	"reflect"
	"slices"
	"testing"

	"gonum.org/v1/gonum/stat/distuv"

	"stockdrop/solver"
	"stockdrop/solver/plan"
)

// backtested has a made-up history of Poisson demand, of which the last year is replayed.
func backtested(seed uint64, model plan.Model, mean func(month int) float64) plan.Item {
	it := plan.Item{
		Model: model, LeadTime: 1, BacktestPeriods: 12, PackSize: 2,
		HoldingCost: plan.Series{1}, ShortageCost: plan.Series{9}, OrderCost: plan.Series{20},
	}
	source := rand.NewPCG(seed, 1)
	for t := range 48 {
		it.History = append(it.History, plan.Some(distuv.Poisson{Lambda: mean(t % 12), Src: source}.Rand()))
	}
	return it
}

func summerPeak(month int) float64 { return []float64{10, 40, 10}[month/4] }

func TestBacktestLeavesThePlanAlone(t *testing.T) {
	for _, model := range []plan.Model{plan.Robust, plan.Review} {
		it := backtested(1, model, summerPeak)
		with := solver.Solve(t.Context(), it)
		if with.Backtest == nil || with.Backtest.Periods != 11 {
			t.Fatalf("%s: the backtest is %+v, with %v", model, with.Backtest, with.Findings)
		}
		it.BacktestPeriods, with.Backtest, with.Demand.Rolling = 0, nil, nil
		if without := solver.Solve(t.Context(), it); !reflect.DeepEqual(with, without) {
			t.Errorf("%s: got %+v, want %+v", model, with, without)
		}
	}
}

func TestBacktestRewardsFollowingASeason(t *testing.T) {
	var ours, usual float64
	for seed := range uint64(20) {
		test := solver.Solve(t.Context(), backtested(seed, plan.Robust, summerPeak)).Backtest
		ours, usual = ours+test.Plan.Cost, usual+test.Usual.Cost
	}
	if ours > 0.7*usual {
		t.Errorf("the plans cost %g, and the usual rule %g", ours, usual)
	}
}

func TestBacktestComesNearTheFillRateTarget(t *testing.T) {
	var served, demand float64
	for seed := range uint64(40) {
		it := backtested(seed, plan.Robust, func(int) float64 { return 20 })
		it.ShortageCost, it.FillRateTarget, it.LeadTime = nil, plan.Some(0.9), 2
		test := solver.Solve(t.Context(), it).Backtest
		served, demand = served+test.Plan.Served, demand+test.Demand
	}
	if rate := served / demand; rate < 0.87 || rate > 0.94 {
		t.Errorf("the fill rate is %.3f, want about 0.9", rate)
	}
}

func TestAModelWithoutABacktestWarnsOnce(t *testing.T) {
	result := solver.Solve(t.Context(), backtested(1, plan.LotSizing, summerPeak))
	warnings := slices.DeleteFunc(result.Findings, func(f plan.Finding) bool { return f.Field != plan.FieldBacktestPeriods })
	if result.Status == plan.Failed || result.Backtest != nil || len(warnings) != 1 {
		t.Errorf("status %s, backtest %v, warnings %v", result.Status, result.Backtest, warnings)
	}
}
