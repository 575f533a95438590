package solver_test

import (
	"fmt"
	"math"
	"math/rand/v2"
	"testing"

	"gonum.org/v1/gonum/stat/distuv"

	"stockdrop/solver/plan"
)

// dayByDay follows a result's rules through months of 30 days with Poisson sales, and returns the share served from stock.
func dayByDay(it plan.Item, r plan.Result) float64 {
	rng := rand.New(rand.NewPCG(1, 11))
	sales := distuv.Poisson{Lambda: it.Forecast[0].Mean / 30, Src: rng}
	every, lead, spread := int(math.Round(30*r.Used.PeriodLength.Or(1))), 30*(float64(it.LeadTime)+it.LeadFraction), 30*it.LeadTimeStdDev
	days, served, demand := every*len(r.Policy), 0.0, 0.0
	for range 500_000 / days {
		stock, onOrder, due, last := it.OnHand, 0.0, make([]float64, days+1), 0
		for day := range days {
			if rule := r.Policy[day/every]; day%every == 0 && rule.ReorderPoint.Set && stock+onOrder <= rule.ReorderPoint.Value {
				wait := lead
				if spread > 0 {
					wait = distuv.Gamma{Alpha: lead * lead / (spread * spread), Beta: lead / (spread * spread), Src: rng}.Rand()
				}
				order := min(rule.OrderUpTo.Value-stock-onOrder, rule.OrderAtMost.Or(1e9))
				last = min(days, max(last, day+int(math.Round(wait))))
				due[last], onOrder = due[last]+order, onOrder+order
			}
			stock, onOrder = stock+due[day], onOrder-due[day]
			sold := sales.Rand()
			served, demand = served+max(0, min(sold, stock)), demand+sold
			if stock -= sold; it.Unmet == plan.Lost {
				stock = max(0, stock)
			}
		}
	}
	return served / demand
}

func TestTheFillRateIsThatOfADayByDaySimulation(t *testing.T) {
	for _, unmet := range []plan.Unmet{plan.Backorder, plan.Lost} {
		for _, days := range [][3]float64{{3, 0, 30}, {45, 0, 30}, {60, 9, 30}, {20, 8, 30}, {14, 0, 6}, {14, 2, 6}, {20, 0, 60}} {
			t.Run(fmt.Sprint(unmet, days), func(t *testing.T) {
				it := plan.Item{
					Periods: 24, AfterLast: plan.Continues, Forecast: means(30), Unmet: unmet, OnHand: days[0] + 10,
					HoldingCost: plan.Series{1}, ShortageCost: plan.Series{2}, OrderCost: plan.Series{5},
					LeadTime: int(days[0] / 30), LeadFraction: math.Mod(days[0], 30) / 30, LeadTimeStdDev: days[1] / 30, OrderEvery: days[2] / 30,
				}
				r := solved(t, it)
				if near(t, "the fill rate", r.FillRate, dayByDay(it, r), 0.005); r.FillRate > 0.98 {
					t.Errorf("a fill rate of %v tells little", r.FillRate)
				}
			})
		}
	}
}

// With no order cost, the level is a quantile of the demand until the next order can arrive.
func TestALevelCoversTheLeadTimeAndOnePeriod(t *testing.T) {
	for _, c := range []struct{ lead, every float64 }{{0.1, 1}, {1.5, 1}, {0.46, 0.23}, {0.5, 3}} {
		it := plan.Item{
			Forecast: []plan.Estimate{{Mean: 300, StdDev: plan.Some(30)}}, Distribution: plan.Normal,
			HoldingCost: plan.Series{1}, ShortageCost: plan.Series{19}, LeadTime: int(c.lead), LeadFraction: math.Mod(c.lead, 1), OrderEvery: c.every,
		}
		span := c.lead + c.every
		near(t, fmt.Sprint(c), solved(t, it).Policy[0].OrderUpTo.Value, 300*span+1.645*30*math.Sqrt(span), 1.5)
	}
}

func TestOrderEveryIsTheSameItemInOtherPeriods(t *testing.T) {
	for _, model := range []plan.Model{plan.Robust, plan.Review, plan.LotSizing, plan.MeanVariance} {
		monthly := plan.Item{
			Model: model, OrderEvery: 0.25, Elapsed: 0.5, AfterLast: plan.Ends, Forecast: means(40, 80), Arriving: []float64{0, 7}, OnHand: 5,
			HoldingCost: plan.Series{1, 2}, ShortageCost: plan.Series{8}, UnitCost: plan.Series{3}, UnitPrice: plan.Series{6}, SalvageValue: plan.Some(1),
		}
		weekly := monthly
		weekly.OrderEvery, weekly.Elapsed, weekly.Forecast, weekly.Arriving = 0, 0, means(10, 10, 20, 20, 20, 20), []float64{0, 0, 7}
		if weekly.HoldingCost = (plan.Series{0.25, 0.25, 0.5}); model != plan.MeanVariance { // whose sales are lost
			weekly.ShortageCost = plan.Series{2}
		}
		got, want := solved(t, monthly), solved(t, weekly)
		near(t, string(model), got.Cost.Objective, want.Cost.Objective, 1e-6)
		if got.OrderNow != want.OrderNow || len(got.Policy) != 6 || got.Used.PeriodLength != plan.Some(0.25) {
			t.Errorf("%s orders %v over %d periods of %v, want %v", model, got.OrderNow, len(got.Policy), got.Used.PeriodLength, want.OrderNow)
		}
	}
}

func TestTheImpliedShortageCostIsInThePlannersUnit(t *testing.T) {
	it := steady(100)
	it.OrderEvery, it.ShortageCost, it.FillRateTarget = 0.25, nil, plan.Some(0.97)
	r := solved(t, it)
	it.ShortageCost, it.FillRateTarget = plan.Series{r.Used.ShortageCost.Value}, plan.Maybe{}
	near(t, "Objective", solved(t, it).Cost.Objective, r.Cost.Objective, 1e-6)
}

func TestWhatIsPromisedIsBoughtThoughLaterSalesAreLost(t *testing.T) {
	for _, lead := range []float64{0.46, 2} {
		it := steady(300)
		it.Unmet, it.UnitCost, it.UnitPrice, it.LeadTime, it.LeadFraction = plan.Lost, plan.Series{5}, plan.Series{9}, int(lead), math.Mod(lead, 1)
		empty := solved(t, it).OrderNow
		it.OnHand, it.Reserved, it.Arriving = 100, 400, []float64{50}
		near(t, "Order now", solved(t, it).OrderNow, empty+250, 1)
	}
}
