package lots

import (
	"fmt"
	"math"
	"math/rand/v2"
	"testing"

	"stockdrop/solver/internal/problem"
	"stockdrop/solver/plan"
)

// reference is the model written out from its definition. Stock is opening stock only.
type reference struct {
	*problem.Problem
	need, stdDev []float64
	fixed        float64     // the net cost that no setup changes
	supply       [][]float64 // the discounted cost of a unit, by the period of its setup and that of its demand
}

func newReference(it *problem.Problem) *reference {
	ref := &reference{Problem: it}
	stock := it.OnHand
	for t, e := range it.Forecast {
		need, stdDev := max(0, e.Mean-stock), e.StdDev.Value
		if need == 0 || e.Mean == 0 {
			stdDev = 0
		}
		stock = max(0, stock-e.Mean)
		ref.need, ref.stdDev = append(ref.need, need), append(ref.stdDev, stdDev)
		ref.fixed += ref.discount(t) * (stock*it.HoldingCost[t] - (e.Mean-need)*it.UnitPrice[t])
		ref.supply = append(ref.supply, make([]float64, it.Periods))
		for u := range it.Periods {
			ref.supply[t][u] = ref.unitCost(t, u)
		}
	}
	ref.fixed -= ref.discount(it.Periods) * stock * it.SalvageValue.Value
	return ref
}

func (r *reference) discount(t int) float64 { return math.Pow(r.DiscountFactor.Value, float64(t)) }

func (r *reference) unitCost(setup, t int) float64 {
	arrival := setup + r.LeadTime
	if arrival >= r.Periods || arrival > t && (r.Unmet == plan.Lost || r.Unmet == plan.NotAllowed) {
		return math.Inf(1)
	}
	cost := r.discount(setup) * r.UnitCost[setup]
	for u := arrival; u < t; u++ {
		cost += r.discount(u) * r.HoldingCost[u]
	}
	for u := t; u < arrival; u++ {
		cost += r.discount(u) * r.ShortageCost[u]
		if r.Unmet == plan.BackorderUnpaid {
			cost += r.discount(u) * r.UnitPrice[u]
		}
	}
	return cost
}

// figures returns the mean and deviation of the net cost of the setups, one bit a period.
func (r *reference) figures(setups uint) (mean, deviation float64) {
	mean = r.fixed
	swing, variance := make([]float64, r.Periods), 0.0
	for t := range r.Periods {
		if setups>>t&1 == 1 {
			mean += r.discount(t) * r.OrderCost[t]
		}
		if r.need[t] == 0 {
			continue
		}
		rate := math.Inf(1)
		if r.Unmet == plan.Lost {
			rate = r.discount(t) * r.ShortageCost[t]
		}
		for k := range r.Periods {
			if setups>>k&1 == 1 {
				rate = min(rate, r.supply[k][t]-r.discount(t)*r.UnitPrice[t])
			}
		}
		if math.IsInf(rate, 1) {
			return rate, 0
		}
		mean += rate * r.need[t]
		swing[t] = rate * r.stdDev[t]
		variance += swing[t] * swing[t]
	}
	for _, c := range r.Correlations {
		variance += 2 * c.Value * swing[c.Period-1] * swing[c.OtherPeriod-1]
	}
	return mean, math.Sqrt(max(0, variance))
}

// best tries every set of setups that the item allows, and returns the lowest objective and the lowest mean.
func (r *reference) best() (objective, nominal float64) {
	var forced, forbidden uint
	for t, choice := range r.Reviews {
		if choice == plan.Forbidden || t+r.LeadTime >= r.Periods {
			forbidden |= 1 << t
		} else if choice == plan.Forced {
			forced |= 1 << t
		}
	}
	objective, nominal = math.Inf(1), math.Inf(1)
	for setups := range uint(1) << r.Periods {
		if setups&forced == forced && setups&forbidden == 0 {
			mean, deviation := r.figures(setups)
			objective, nominal = min(objective, mean+r.UncertaintySize.Value*deviation), min(nominal, mean)
		}
	}
	return objective, nominal
}

func bits(res plan.Result) (setups uint) {
	for _, period := range setupsOf(res) {
		setups |= 1 << (period - 1)
	}
	return setups
}

// complicate gives an item each of the model's other features by chance.
func complicate(r *rand.Rand, it *problem.Problem) {
	sometimes := func() bool { return r.IntN(3) == 0 }
	chosen, idle, priced, whole, scale := sometimes(), sometimes(), sometimes(), sometimes(), []float64{0.05, 1, 1, 8}[r.IntN(4)]
	for t := range it.Periods {
		it.UnitCost[t] *= scale
		if chosen {
			it.Reviews[t] = []plan.Choice{plan.Forced, plan.Forbidden, plan.Forbidden, "", "", ""}[r.IntN(6)]
		}
		if idle && sometimes() {
			it.Forecast[t].Mean = 0
		}
		if priced {
			it.UnitPrice[t] = 4 * r.Float64()
		}
		if whole { // many ties, and costs of 0
			for _, costs := range []plan.Series{it.UnitCost, it.HoldingCost, it.ShortageCost, it.OrderCost} {
				costs[t] = math.Round(costs[t])
			}
		}
	}
	if sometimes() {
		it.DiscountFactor = plan.Some(0.7 + 0.3*r.Float64())
	}
	if sometimes() {
		it.OnHand, it.SalvageValue = 30*r.Float64()-5, plan.Some(r.Float64())
	}
	if sometimes() {
		it.LeadTime = r.IntN(min(3, it.Periods))
	}
	if it.Unmet == plan.Backorder && sometimes() {
		it.Unmet = plan.BackorderUnpaid
	}
}

var matrices = []struct {
	name string
	make func(r *rand.Rand, periods int) []plan.Correlation
}{
	{"uncorrelated", func(*rand.Rand, int) []plan.Correlation { return nil }},
	{"one lag", func(r *rand.Rand, n int) []plan.Correlation { return banded(r, n, 1) }},
	{"two lags", func(r *rand.Rand, n int) []plan.Correlation { return banded(r, n, 2) }},
	{"four lags", func(r *rand.Rand, n int) []plan.Correlation { return banded(r, n, 4) }},
	{"full", func(r *rand.Rand, n int) []plan.Correlation { return factored(r, n, 2*n) }},
	{"singular", func(r *rand.Rand, n int) []plan.Correlation { return factored(r, n, 1+r.IntN(3)) }},
	{"fading", func(r *rand.Rand, n int) []plan.Correlation { return fading(n, 1.9*r.Float64()-0.95) }},
}

func TestMatchesEverySetOfSetups(t *testing.T) {
	for i, matrix := range matrices {
		for k, unmet := range shortageKinds {
			t.Run(fmt.Sprintf("%s, %s", matrix.name, unmet), func(t *testing.T) {
				r := rand.New(rand.NewPCG(uint64(i), uint64(k)))
				for trial := range 200 {
					it := generated(r, 1+r.IntN(10), unmet, []float64{0, 1, 3, 12}[r.IntN(4)])
					it.Correlations = matrix.make(r, it.Periods)
					if trial%4 > 0 {
						complicate(r, it)
					}
					if fault := compareWithReference(t, it); fault != "" {
						t.Fatalf("trial %d: %s\n%+v", trial, fault, *it)
					}
				}
			})
		}
	}
}

func compareWithReference(t *testing.T, it *problem.Problem) string {
	ref := newReference(it)
	want, nominal := ref.best()
	res, err := Solve(t.Context(), it)
	if impossible := math.IsInf(want, 1); impossible != (err != nil) {
		return fmt.Sprintf("error %v, but the best objective is %v", err, want)
	} else if impossible {
		return ""
	}
	mean, deviation := ref.figures(bits(res))
	switch cost := res.Cost; {
	case math.Abs(cost.Objective-want) > 1e-5 || cost.Gap.Value > 1e-5:
		return fmt.Sprintf("objective %v with gap %v, want %v", cost.Objective, cost.Gap.Value, want)
	case !near(cost.Net, mean) || math.Abs(cost.StdDev.Value-deviation) > 1e-6:
		return fmt.Sprintf("mean %v and deviation %v, but the setups have %v and %v", cost.Net, cost.StdDev.Value, mean, deviation)
	case len(res.Alternatives) > 0 && !near(res.Alternatives[0].NetCost, nominal):
		return fmt.Sprintf("nominal plan costs %v, want %v", res.Alternatives[0].NetCost, nominal)
	}
	return checkPolicy(it, res)
}

// checkPolicy follows the stock from period to period.
func checkPolicy(it *problem.Problem, res plan.Result) string {
	stock := it.OnHand
	for t, p := range res.Policy {
		if t >= it.LeadTime {
			stock += res.Policy[t-it.LeadTime].ExpectedOrder
		}
		stock += it.Arriving[t] - it.Forecast[t].Mean
		switch choice := it.Reviews[t]; {
		case p.Review && choice == plan.Forbidden, !p.Review && choice == plan.Forced && t+it.LeadTime < it.Periods:
			return fmt.Sprintf("period %d goes against Setup %q", t+1, choice)
		case p.Review != (p.ExpectedOrder > 0) && choice != plan.Forced:
			return fmt.Sprintf("period %d has setup %v and makes %v", t+1, p.Review, p.ExpectedOrder)
		case p.ServedBy > 0 && !res.Policy[p.ServedBy-1].Review:
			return fmt.Sprintf("period %d is served by %d, which has no setup", t+1, p.ServedBy)
		case p.Lost:
			stock = p.ExpectedStock
		case !near(stock, p.ExpectedStock):
			return fmt.Sprintf("period %d ends with %v, want %v", t+1, p.ExpectedStock, stock)
		}
	}
	return ""
}

func TestGapIsTrueAtAnyWorkLimit(t *testing.T) {
	r := rand.New(rand.NewPCG(7, 7))
	cutShort := 0
	for trial := range 150 {
		it := generated(r, 11, shortageKinds[trial%3], 8)
		it.Correlations = matrices[trial%len(matrices)].make(r, it.Periods)
		want, _ := newReference(it).best()
		for _, it.WorkLimit = range []float64{1e-6, 0.003, 0.01, 0.03, 0.1} {
			res := mustSolve(t, it)
			got, gap := res.Cost.Objective, res.Cost.Gap.Value
			if got < want-1e-5 || got-gap > want+1e-5 {
				t.Fatalf("trial %d, limit %v: objective %v with gap %v, but the best is %v", trial, it.WorkLimit, got, gap, want)
			}
			if warned := warnsOf(res, plan.FieldWorkLimit); warned != (gap > 1e-4*res.Cost.Total) {
				t.Fatalf("trial %d: gap %v, warned %v", trial, gap, warned)
			}
			if got > want+1e-5 {
				cutShort++
			}
		}
	}
	if cutShort < 50 {
		t.Errorf("only %d searches were cut short of the best plan", cutShort)
	}
}
