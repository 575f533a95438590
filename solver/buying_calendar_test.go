package solver_test

import (
	"fmt"
	"math"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"
	"time"

	"stockdrop/solver/plan"
)

// tenAWeek returns an item of the supplier "A" that sells about 10 a week, with a target of 95%.
func tenAWeek(name string) plan.Item {
	return plan.Item{
		Name: name, Supplier: "A", PeriodsPerYear: 52, Forecast: []plan.Estimate{{Mean: 10, StdDev: plan.Some(3)}}, OnHand: 20,
		UnitCost: plan.Series{3}, HoldingRate: plan.Some(0.25), FillRateTarget: plan.Some(0.95),
	}
}

func withOrderCost(cost float64) plan.Terms {
	return plan.Terms{Suppliers: []plan.SupplierTerms{{Name: "A", OrderCost: cost}}}
}

// limits each allow an order for about so many weeks.
var limits = []func(it *plan.Item, weeks float64){
	func(it *plan.Item, weeks float64) { it.ShelfLife = weeks },
	func(it *plan.Item, weeks float64) { it.StockLimit = plan.Some(10 * (weeks + float64(it.LeadTime))) },
	func(it *plan.Item, weeks float64) { it.MaximumOrder = plan.Some(10 * weeks) },
}

func TestACalendarKeepsItsItemsLimitsAndTargets(t *testing.T) {
	for seed := range uint64(18) {
		rng := rand.New(rand.NewPCG(seed, 22))
		items, terms := []plan.Item{tenAWeek("limited"), tenAWeek("free"), tenAWeek("other")}, withOrderCost(30+200*rng.Float64())
		for i := range items {
			it := &items[i]
			it.LeadTime, it.OnHand = int(seed/9%2), float64(15+10*(seed/9%2)+rng.Uint64N(20))
			switch seed / 3 % 3 {
			case 1:
				it.Periods = 16
			case 2:
				it.Unmet = plan.Lost
			}
		}
		if seed%5 == 4 {
			terms.FillRateTarget, items[0].FillRateTarget, items[1].FillRateTarget, items[2].FillRateTarget = plan.Some(0.95), plan.Maybe{}, plan.Maybe{}, plan.Maybe{}
		}
		limits[seed%3](&items[0], float64(3+rng.IntN(5)))
		results, _ := solvedTogether(t, terms, items...)
		for i, r := range results { // the periods shown are few, and may hold one more wait for an order than the long run does
			if least := []float64{0.93, 0.9, 0.9}[i]; r.FillRate < least || len(r.Findings) > 0 {
				t.Errorf("seed %d: %s serves %.3f, with %v", seed, r.Item, r.FillRate, r.Findings)
			}
		}
	}
}

func TestOneLimitAmongManyItemsIsKeptAndNamed(t *testing.T) {
	items := make([]plan.Item, 80)
	for i := range items {
		items[i] = tenAWeek(fmt.Sprint(i))
		items[i].FillRateTarget, items[i].UnitCost = plan.Maybe{}, plan.Series{0.05 + float64(i)/100}
	}
	items[0].ShelfLife = 4
	terms := withOrderCost(200)
	terms.FillRateTarget, terms.ByValue = plan.Some(0.95), true
	results, totals := solvedTogether(t, terms, items...)
	if results[0].FillRate < 0.93 || !strings.Contains(strings.Join(totals.Notes, " "), `Shelf life of "0"`) {
		t.Errorf("it serves %v, with the notes %q", results[0].FillRate, totals.Notes)
	}
}

func TestPlanningAnewDoesNotPutOffWhatALimitNeeds(t *testing.T) {
	for k, limit := range limits {
		items := []plan.Item{tenAWeek("limited"), tenAWeek("free")}
		limit(&items[0], 5)
		if items[0].OnHand, items[1].OnHand = 0, 0; k == 0 {
			items[0].Unmet = plan.Lost
		}
		orders := weeksOrdered(t, 11, withOrderCost(100), items)
		if len(orders) < 3 || len(orders) > 4 || orders[0] != 0 || items[0].OnHand < 0 {
			t.Errorf("limit %d: orders are placed in weeks %v, and %v are left", k, orders, items[0].OnHand)
		}
	}
}

func TestATargetOnLostSalesDoesNotStretchTheInterval(t *testing.T) {
	items := []plan.Item{tenAWeek("one"), tenAWeek("two"), tenAWeek("three")}
	for i := range items {
		items[i].Unmet, items[i].OnHand, items[i].Forecast[0].StdDev = plan.Lost, 0, plan.Some(1)
	}
	results, _ := solvedTogether(t, withOrderCost(20), items...)
	economic := 10 * math.Sqrt(2*20/(30*0.75/52))
	near(t, "Order now", results[0].OrderNow, economic, economic/4)
}

func TestNoTokenOrderJoinsAnother(t *testing.T) {
	for seed := range uint64(12) {
		rng := rand.New(rand.NewPCG(seed, 23))
		items := []plan.Item{tenAWeek("stocked"), tenAWeek("empty")}
		items[0].Forecast, items[1].OnHand = []plan.Estimate{{Mean: 60, StdDev: plan.Some(15)}}, 0
		items[0].OrderEvery, items[0].UnitCost = float64(1+seed%3), plan.Series{10 + 20*rng.Float64()}
		items[1].ShortageCost = plan.Series{50}
		terms := withOrderCost(20 + 100*rng.Float64())
		results, _ := solvedTogether(t, terms, items...)
		items[0].OnHand += results[0].OrderNow - float64(1+rng.IntN(3)) // just short of what it would like
		results, _ = solvedTogether(t, terms, items...)
		if q := results[0].OrderNow; q > 0 && q < 10 || results[1].OrderNow == 0 {
			t.Errorf("seed %d: %v and %v are ordered", seed, q, results[1].OrderNow)
		}
	}
}

func TestNoAnswerDependsOnTheOrderOrTheNamesOfItems(t *testing.T) {
	for seed := range uint64(8) {
		rng, items, worth := rand.New(rand.NewPCG(seed, 24)), pricedShelf(6), 0.0
		for i := range items {
			it := &items[i]
			it.OrderEvery, it.Periods = float64(1+i/2%2), 8*int(seed%2)
			if i >= 3 { // alike but for their stock, so that many choices tie
				it.Forecast, it.UnitCost, it.OnHand = items[0].Forecast, items[0].UnitCost, float64(i-3)
			}
			worth += it.Forecast[0].Mean * it.UnitCost[0]
		}
		terms := plan.Terms{Budget: plan.Some(worth * (0.3 + rng.Float64())), FillRateTarget: plan.Some(0.9), Suppliers: []plan.SupplierTerms{
			{Name: "supplier 0", OrderCost: worth * rng.Float64() / 5}, {Name: "supplier 1", OrderCost: 10, MinimumValue: worth * rng.Float64() / 2},
		}}
		before, _ := solvedTogether(t, terms, items...)
		order, shuffled := rng.Perm(len(items)), make([]plan.Item, len(items))
		for k, i := range order {
			shuffled[k] = items[i]
			shuffled[k].Name = fmt.Sprint(k)
		}
		slices.Reverse(terms.Suppliers)
		after, _ := solvedTogether(t, terms, shuffled...)
		for k, i := range order {
			if after[k].OrderNow != before[i].OrderNow || !slices.Equal(after[k].Policy, before[i].Policy) {
				t.Errorf("seed %d: %s orders %v, and then %v", seed, items[i].Name, before[i].OrderNow, after[k].OrderNow)
			}
		}
	}
}

// onCalendar puts a weekly item in the week of Monday 1 March 2027, so many days after that day.
func onCalendar(it *plan.Item, days int) (today plan.Date) {
	monday := plan.DateOf(time.Date(2027, 3, 1, 0, 0, 0, 0, time.UTC))
	it.Calendar = plan.Calendar{Start: monday, Days: 7, PlanDate: monday + plan.Date(days)}
	return it.Calendar.PlanDate
}

func TestSharedTermsOrderOnlyOnDaysOnWhichOrdersAreTaken(t *testing.T) {
	for seed := range uint64(12) {
		rng := rand.New(rand.NewPCG(seed, 25))
		items, day, closure := []plan.Item{tenAWeek("limited"), tenAWeek("free"), tenAWeek("unlike")}, rng.IntN(7), plan.Date(rng.IntN(3)*20)
		for i := range items {
			it := &items[i]
			today := onCalendar(it, day)
			it.OrderDays, it.OnHand, it.ClosedFrom, it.ClosedUntil = []time.Weekday{time.Monday, time.Thursday}[:1+seed%2], 30, today+closure, today+closure+12
		}
		items[0].ShelfLife, items[2].OrderDays, items[2].OnHand = 6, []time.Weekday{time.Friday}, 0
		if seed%3 == 0 {
			items[1].SellUntil = items[1].Calendar.PlanDate + 60
		}
		terms := plan.Terms{Budget: plan.Some(600), Suppliers: []plan.SupplierTerms{{Name: "A", OrderCost: 60, MinimumValue: 200 * rng.Float64()}}}
		results, _ := solvedTogether(t, terms, items...)
		for i, r := range results {
			it, ordered := &items[i], 0.0
			for k, p := range r.Policy {
				on := p.Start.Date
				open := slices.Contains(it.OrderDays, on.Time().Weekday()) && (on < it.ClosedFrom || on > it.ClosedUntil)
				if ordered += p.ExpectedOrder; !open && (p.ExpectedOrder > 0 || k == 0 && r.OrderNow > 0) {
					t.Errorf("seed %d: %s is ordered on %v", seed, r.Item, on.Time())
				}
			}
			if i < 2 && r.FillRate < 0.9 || ordered == 0 || ordered > 400 {
				t.Errorf("seed %d: %s serves %.3f, and orders %v in all", seed, r.Item, r.FillRate, ordered)
			}
		}
	}
}

func TestTheChargeOnOrdersHasItsOwnLine(t *testing.T) {
	it := steady(10)
	it.Supplier, it.Periods, it.Sensitivity, it.CurrentReorderPoint, it.CurrentOrderUpTo = "A", 12, true, plan.Some(10), plan.Some(20)
	results, totals := solvedTogether(t, withOrderCost(20), it)
	it.OrderCost = plan.Series{60}
	r, whole := results[0], solved(t, it)
	near(t, "Ordering", r.Cost.Ordering, whole.Cost.Ordering*2/3, 1e-6)
	near(t, "SupplierShare", r.Cost.SupplierShare, totals.Suppliers[0].ExpectedCost, 1e-6)
	near(t, "Total", r.Cost.Total+r.Cost.SupplierShare, whole.Cost.Total, 1e-6)
	near(t, "Objective", r.Cost.Objective, whole.Cost.Objective, 1e-6)
	current := rival(t, r, plan.CurrentRule)
	near(t, "today's rule", current.NetCost+current.SupplierShare, rival(t, whole, plan.CurrentRule).NetCost, 1e-6)
}

func TestAnItemThatJoinsAnotherOnesOrderFillsUp(t *testing.T) {
	items := []plan.Item{tenAWeek("stocked"), tenAWeek("empty")}
	items[0].OnHand, items[1].OnHand, items[1].OrderEvery, items[1].ShortageCost = 150, 0, 2, plan.Series{50}
	results, _ := solvedTogether(t, withOrderCost(100), items...)
	alone, _ := solvedTogether(t, withOrderCost(100), items[0])
	if alone[0].OrderNow > 0 {
		t.Fatal("it would order anyway")
	}
	near(t, "the stock after ordering", 150+results[0].OrderNow, alone[0].Policy[1].OrderUpTo.Value, 15)
}

func TestABacktestIsChargedTheOverallPriceAndNoSuppliersTerms(t *testing.T) {
	it := plan.Item{Supplier: "A", UnitCost: plan.Series{10}, HoldingRate: plan.Some(0.25), OrderCost: plan.Series{5}, BacktestPeriods: 8}
	for k := range 24 {
		it.History = append(it.History, plan.Some(float64(10+k*7%11)))
	}
	terms := withOrderCost(40)
	terms.FillRateTarget = plan.Some(0.9)
	results, totals := solvedTogether(t, terms, it)
	it.ShortageCost = plan.Series{totals.Targets[0].ShortageCost}
	if got, want := *results[0].Backtest, *solved(t, it).Backtest; got.Plan != want.Plan || got.Usual != want.Usual {
		t.Errorf("got %+v, want %+v", got, want)
	}
}
