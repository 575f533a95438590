package solver_test

import (
	"fmt"
	"math"
	"math/rand/v2"
	"reflect"
	"runtime"
	"slices"
	"strings"
	"testing"

	"gonum.org/v1/gonum/stat/distuv"

	"stockdrop/solver"
	"stockdrop/solver/plan"
)

// sold returns an item with a made-up history, in which NaN stands for a blank.
func sold(name string, demand ...[]float64) plan.Item {
	it := plan.Item{Name: name, HoldingCost: plan.Series{1}, ShortageCost: plan.Series{9}, OnHand: 1}
	for _, y := range slices.Concat(demand...) {
		it.History = append(it.History, plan.Maybe{Value: y, Set: !math.IsNaN(y)})
	}
	return it
}

func months(n int, demand float64) []float64 { return slices.Repeat([]float64{demand}, n) }

func solveTogether(t *testing.T, items ...plan.Item) []plan.Result {
	t.Helper()
	var results []plan.Result
	c := solver.Catalogue{Len: len(items), Item: func(i int) (plan.Item, bool) { return items[i], true }}
	if _, err := solver.SolveAll(t.Context(), c, func(_ int, r plan.Result) { results = append(results, r) }); err != nil {
		t.Fatal(err)
	}
	return results
}

func warnedOf(r *plan.Result, field plan.Field) bool {
	return slices.ContainsFunc(r.Findings, func(f plan.Finding) bool { return f.Field == field && f.Severity == plan.Warning })
}

// summerShop has slow movers that share a season, with their last year to be replayed.
func summerShop() []plan.Item {
	items := make([]plan.Item, 30)
	for i := range items {
		source, demand := rand.NewPCG(uint64(i), 1), make([]float64, 36)
		for t := range demand {
			demand[t] = distuv.Poisson{Lambda: summerPeak(t%12) / 10, Src: source}.Rand()
		}
		items[i] = sold(strings.Repeat("x", 1+i), demand)
		items[i].BacktestPeriods = 12
	}
	return items
}

func TestLearningIsTheSameOnAnyNumberOfCores(t *testing.T) {
	defer runtime.GOMAXPROCS(runtime.GOMAXPROCS(1))
	one := solveTogether(t, summerShop()...)
	runtime.GOMAXPROCS(5)
	if five := solveTogether(t, summerShop()...); !reflect.DeepEqual(one, five) || one[0].Demand.Borrowed == "" {
		t.Errorf("got %+v and %+v", one[0], five[0])
	}
}

func TestLearningIsTheSameInAnyOrderAndUnderAnyNames(t *testing.T) {
	items := summerShop()
	for i := range items {
		items[i].BacktestPeriods = 0
	}
	want := solveTogether(t, items...)
	slices.Reverse(items)
	for i := range items[1:] {
		items[i].Name = fmt.Sprint("renamed ", i)
	}
	if got := solveTogether(t, items...)[len(items)-1]; !reflect.DeepEqual(got, want[0]) {
		t.Errorf("got %+v, want %+v", got.Demand, want[0].Demand)
	}
}

func TestABacktestLearnsFromOtherItemsOnlyUpToItsCut(t *testing.T) {
	items := summerShop()
	before := solveTogether(t, items...)
	var together, alone float64
	for i, it := range items {
		together, alone = together+before[i].Backtest.Plan.Cost, alone+solver.Solve(t.Context(), it).Backtest.Plan.Cost
	}
	if together > 0.95*alone {
		t.Errorf("the replays cost %g together and %g alone", together, alone)
	}
	for _, it := range items[1:] {
		for k := 24; k < 36; k++ {
			it.History[k].Value = float64(k % 5 * 3)
		}
	}
	after := solveTogether(t, items...)[0]
	if !reflect.DeepEqual(after.Backtest, before[0].Backtest) || slices.Equal(after.Demand.Mean, before[0].Demand.Mean) {
		t.Errorf("the backtest went from %+v to %+v, and the means from %v to %v", before[0].Backtest, after.Backtest, before[0].Demand.Mean, after.Demand.Mean)
	}
}

func TestABacktestEndsWhereTheHistoryWasReportedTo(t *testing.T) {
	items := summerShop()
	want := solveTogether(t, items...)[0].Backtest
	for i := range items {
		items[i].History, items[i].Unreported = append(items[i].History, plan.Maybe{}, plan.Maybe{}), 2
	}
	if got := solveTogether(t, items...)[0].Backtest; !reflect.DeepEqual(got, want) {
		t.Errorf("got %+v, want %+v", got, want)
	}
}

func TestASuccessorTakesOverDemandAndStock(t *testing.T) {
	first, second := sold("A", months(12, 100), months(12, 0)), sold("B", months(10, 100), months(2, 40))
	last := sold("C", months(2, 60))
	first.ReplacedBy, first.OnHand, second.ReplacedBy, second.OnHand = "B", 10, "C", 19
	got := solveTogether(t, first, second, last)
	if r := got[2]; r.Demand.Mean[0] != 100 || r.StockNow != 30 || r.OrderNow != 70 {
		t.Errorf("C has a mean of %g and a stock of %g, and orders %g", r.Demand.Mean[0], r.StockNow, r.OrderNow)
	}
	for _, r := range got[:2] {
		if r.Status == plan.Failed || r.OrderNow != 0 || r.StockNow != 0 || r.Demand.Mean[0] != 0 {
			t.Errorf("%s is still planned: %+v", r.Item, r)
		}
	}
}

func TestASuccessorThatCannotBeFoundIsNamed(t *testing.T) {
	a, b, c := sold("A", months(12, 100)), sold("B", months(12, 100)), sold("C", months(12, 100))
	a.ReplacedBy, b.ReplacedBy, c.ReplacedBy = "B", "A", "Z"
	for i, r := range solveTogether(t, a, b, c) {
		if want := []float64{99, 99, 0}[i]; r.OrderNow != want || !warnedOf(&r, plan.FieldReplacedBy) {
			t.Errorf("%s orders %g with %v, want %g and a warning", r.Item, r.OrderNow, r.Findings, want)
		}
	}
}

func TestASuccessorInOtherUnitsIsSuspected(t *testing.T) {
	for cost, suspected := range map[float64]bool{10: true, 100: false} {
		box, successor := sold("A", months(12, 25)), sold("B")
		box.ReplacedBy, box.UnitCost, successor.UnitCost = "B", plan.Series{120}, plan.Series{cost}
		if r := solveTogether(t, box, successor)[1]; warnedOf(&r, plan.FieldReplacedBy) != suspected {
			t.Errorf("at a cost of %g the findings are %v", cost, r.Findings)
		}
	}
}

func TestANewItemSellsLikeAnother(t *testing.T) {
	model, given := sold("A", months(12, 100)), sold("G")
	given.Forecast = []plan.Estimate{{Mean: 30}}
	items := []plan.Item{model, given}
	for _, like := range []string{"A", "G", "Z"} {
		it := sold("like " + like)
		it.LikeItem = like
		if like == "Z" {
			it.History = []plan.Maybe{plan.Some(0)}
		}
		items = append(items, it)
	}
	got := solveTogether(t, items...)
	for i, r := range got[2:4] {
		if r.Status == plan.Failed || math.Abs(r.Demand.Mean[0]-got[i].Demand.Mean[0]) > 0.01 || r.OrderNow <= got[i].OrderNow || len(r.Findings) > 0 {
			t.Errorf("%s has a mean of %g and orders %g with %v, and its model %g", r.Item, r.Demand.Mean[0], r.OrderNow, r.Findings, got[i].OrderNow)
		}
	}
	if r := got[4]; !warnedOf(&r, plan.FieldLikeItem) {
		t.Errorf("an unknown Like item gives %v", r.Findings)
	}
}

func TestATargetBuysNoMoreThanWasEverSold(t *testing.T) {
	for _, lumpy := range []plan.Item{
		sold("three sales", months(8, 0), []float64{300, 0, 10}, months(12, 0), []float64{20}),
		sold("one sale", months(14, 0), []float64{330}, months(9, 0)),
	} {
		lumpy.ShortageCost, lumpy.OnHand, lumpy.FillRateTarget = nil, 0, plan.Some(0.95)
		if r := solver.Solve(t.Context(), lumpy); r.OrderNow < 100 || r.OrderNow > 360 {
			t.Errorf("%s of 330 in all: it orders %g", lumpy.Name, r.OrderNow)
		}
		lumpy.KeepOneOffs = true
		if r := solver.Solve(t.Context(), lumpy); r.OrderNow < 400 {
			t.Errorf("%s: with one-offs kept it orders %g", lumpy.Name, r.OrderNow)
		}
	}
}

func TestATargetThatWouldTakeMoreThanWasEverSoldIsLoweredWithAWarning(t *testing.T) {
	lumpy := sold("A", months(8, 0), []float64{300, 0, 10}, months(12, 0), []float64{20})
	lumpy.ShortageCost, lumpy.OnHand = nil, 0
	last := 0.0
	for _, target := range []float64{0.3, 0.6, 0.9, 0.999} {
		lumpy.FillRateTarget = plan.Some(target)
		r := solver.Solve(t.Context(), lumpy)
		if r.OrderNow < last || r.OrderNow > 360 || warnedOf(&r, plan.FieldFillRateTarget) != (r.FillRate < target) {
			t.Errorf("a target of %g orders %g and serves %g, with %v", target, r.OrderNow, r.FillRate, r.Findings)
		}
		last = r.OrderNow
	}

	young := sold("B", []float64{90, 110})
	young.ShortageCost, young.FillRateTarget, young.LeadTime = nil, plan.Some(0.98), 3
	if r := solver.Solve(t.Context(), young); warnedOf(&r, plan.FieldFillRateTarget) || r.OrderNow < 400 {
		t.Errorf("a new item orders %g, with %v", r.OrderNow, r.Findings)
	}
}
