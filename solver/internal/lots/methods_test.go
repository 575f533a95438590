package lots

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"stockdrop/solver/internal/problem"
	"stockdrop/solver/plan"
)

// level returns an item with the same demand and costs in every period, for which many plans nearly tie.
func level(periods int, unmet plan.Unmet, orderCost, epsilon float64) *problem.Problem {
	it := steady(unmet, constant(periods, 10)...)
	it.OrderCost, it.UncertaintySize = constant(periods, orderCost), plan.Some(epsilon)
	if unmet != plan.NotAllowed {
		it.ShortageCost = constant(periods, 3)
	}
	return it
}

// A vanishing correlation of the first period with the last changes no figure, but calls for branch and bound.
func TestBranchingAgreesWithShortestPathsBeyondBruteForce(t *testing.T) {
	r := rand.New(rand.NewPCG(3, 1))
	for trial := range 90 {
		periods, unmet := 25+r.IntN(30), shortageKinds[trial%3]
		it := generated(r, periods, unmet, 1+7*r.Float64())
		if trial%2 == 0 {
			it = level(periods, unmet, 5+60*r.Float64(), 1+7*r.Float64())
		}
		it.Correlations = banded(r, periods, 1+r.IntN(2))
		paths := mustSolve(t, it).Cost
		it.Correlations = append(it.Correlations, plan.Correlation{Period: 1, OtherPeriod: periods, Value: 1e-13})
		tree := mustSolve(t, it).Cost
		if paths.Gap.Value != 0 || !near(paths.Objective, tree.Objective) {
			t.Errorf("trial %d: shortest paths give %v (gap %v), branching %v (gap %v)",
				trial, paths.Objective, paths.Gap.Value, tree.Objective, tree.Gap.Value)
		}
	}
}

func TestNearTiesUnderAFullMatrixMatchEverySetOfSetups(t *testing.T) {
	r := rand.New(rand.NewPCG(4, 1))
	for trial := range 24 {
		it := level(14, shortageKinds[trial%3], 5+30*r.Float64(), 2+8*r.Float64())
		it.Correlations = fading(it.Periods, -0.3-0.6*r.Float64())
		if trial%2 == 0 {
			it.Correlations = factored(r, it.Periods, 4)
		}
		if fault := compareWithReference(t, it); fault != "" {
			t.Errorf("trial %d: %s", trial, fault)
		}
	}
}

func TestAProhibitiveCostLeavesTheOthersExact(t *testing.T) {
	r := rand.New(rand.NewPCG(12, 1))
	for trial := range 120 {
		it := generated(r, 9, plan.Backorder, 2)
		it.Correlations = matrices[trial%len(matrices)].make(r, it.Periods)
		[]plan.Series{it.ShortageCost, it.HoldingCost, it.OrderCost, it.UnitCost}[trial%4][4+r.IntN(4)] = 1e15
		if fault := compareWithReference(t, it); fault != "" {
			t.Errorf("trial %d: %s", trial, fault)
		}
	}
}

// The limit is a fraction of the default, so a weaker bound fails here on any machine.
func TestProvesAYearOfWeeksWithAFullMatrix(t *testing.T) {
	for _, c := range fullMatrixCases() {
		c.item.WorkLimit = 300
		if cost := mustSolve(t, c.item).Cost; cost.Gap.Value > 1e-4*cost.Total {
			t.Errorf("%s: gap %v on a cost of %v", c.name, cost.Gap.Value, cost.Total)
		}
	}
}

func TestProvesAThousandPeriodsInAFewPasses(t *testing.T) {
	for _, c := range longCases(1000) {
		c.item.WorkLimit = 25
		if gap := mustSolve(t, c.item).Cost.Gap; gap != plan.Some(0) {
			t.Errorf("%s: gap %v", c.name, gap)
		}
	}
}

// Wagner and Whitin (1958), the worked example.
func TestWagnerWhitin(t *testing.T) {
	it := steady(plan.NotAllowed, 69, 29, 36, 61, 61, 26, 34, 67, 45, 67, 79, 56)
	it.OrderCost = plan.Series{85, 102, 102, 101, 98, 114, 105, 86, 119, 110, 98, 114}
	res := mustSolve(t, it)
	if got := setupsOf(res); res.Cost.Objective != 864 || res.OrderNow != 98 || !slices.Equal(got, []int{1, 3, 5, 8, 10, 11}) {
		t.Errorf("setups %v cost %v and make %v now", got, res.Cost.Objective, res.OrderNow)
	}
}

// Table 5 of the paper: at ε = √T, about 2% more mean cost buys about 20% less variance.
func TestPapersTradeOfMeanForVariance(t *testing.T) {
	const periods, items = 50, 40
	lastMean, lastVariance := 1.0, 1.0
	for _, kappa := range []float64{0.4, 1, 2.7} {
		r := rand.New(rand.NewPCG(5, 1))
		var mean, variance, objective float64
		for range items {
			res := mustSolve(t, generated(r, periods, plan.Lost, kappa*math.Sqrt(periods)))
			nominal := res.Alternatives[0]
			mean += res.Cost.Net / nominal.NetCost / items
			deviation := res.Cost.StdDev.Value / nominal.StdDev.Value
			variance += deviation * deviation / items
			objective += res.Cost.Objective / nominal.Objective / items
		}
		t.Logf("ε/√T %v: mean %.3f, variance %.3f, objective %.3f of the nominal plan's", kappa, mean, variance, objective)
		if mean <= lastMean || variance >= lastVariance || objective >= 1 || 1-variance < 3*(mean-1) {
			t.Errorf("ε/√T %v does not trade a little more mean for much less variance", kappa)
		}
		lastMean, lastVariance = mean, variance
	}
}
