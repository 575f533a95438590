package solver_test

import (
	"cmp"
	"fmt"
	"math"
	"math/rand/v2"
	"slices"
	"testing"
	"time"

	"stockdrop/solver"
	"stockdrop/solver/plan"
)

func date(month time.Month, day int) plan.Date {
	return plan.DateOf(time.Date(2027, month, day, 0, 0, 0, 0, time.UTC))
}

// monthly returns an item that sells 300 ± 30 a month, planned on a day. Its costs ask for the 95th percentile.
func monthly(today plan.Date, leadDays float64) plan.Item {
	lead := leadDays * 12 / 365
	return plan.Item{
		Calendar: plan.Calendar{Start: today - plan.Date(today.Time().Day()-1), PlanDate: today, Months: 1},
		Forecast: []plan.Estimate{{Mean: 300, StdDev: plan.Some(30)}}, LeadTime: int(lead), LeadFraction: math.Mod(lead, 1),
		HoldingCost: plan.Series{0.2}, ShortageCost: plan.Series{3.8},
	}
}

// weekly returns an item that sells 70 ± 7 a week and takes two weeks to come, planned on Monday 4 January.
func weekly() plan.Item {
	return plan.Item{
		Calendar: plan.Calendar{Start: date(1, 4), PlanDate: date(1, 4), Days: 7}, PeriodsPerYear: 52, LeadTime: 2, OnHand: 100,
		Forecast: []plan.Estimate{{Mean: 70, StdDev: plan.Some(7)}}, HoldingCost: plan.Series{0.05}, ShortageCost: plan.Series{0.95},
	}
}

func on(it *plan.Item, day plan.Date, quantity float64) []plan.Delivery {
	return []plan.Delivery{{Quantity: quantity, Due: it.Calendar.At(day)}}
}

// Each order is worked out by hand: the demand that it must cover, 1.645 deviations of that, less the stock.
func TestAnEventCountsOnItsDay(t *testing.T) {
	for name, c := range map[string]struct {
		change func(*plan.Item)
		want   float64
	}{
		"none":                            {func(*plan.Item) {}, 210 + 20 - 100},
		"a delivery before the order":     {func(it *plan.Item) { it.Deliveries = on(it, date(1, 17), 100) }, 30},
		"a delivery with the next order":  {func(it *plan.Item) { it.Deliveries = on(it, date(1, 25), 50) }, 130},
		"a delivery a day sooner":         {func(it *plan.Item) { it.Deliveries = on(it, date(1, 24), 50) }, 200 + 18.5 - 100},
		"an extra order on the last day":  {func(it *plan.Item) { it.ExtraOrders = on(it, date(1, 24), 500) }, 630},
		"an extra order that can wait":    {func(it *plan.Item) { it.ExtraOrders = on(it, date(1, 25), 500) }, 130},
		"an extra order that has left":    {func(it *plan.Item) { it.ExtraOrders = on(it, date(1, 3), 500) }, 130},
		"a customer's order for its week": {func(it *plan.Item) { it.CustomerOrders = on(it, date(1, 20), 500) }, 640 + 16 - 100},
		"a small one, which was forecast": {func(it *plan.Item) { it.CustomerOrders = on(it, date(1, 20), 35) }, 210 + 18 - 100},
		"an overdue one":                  {func(it *plan.Item) { it.CustomerOrders = on(it, date(1, 1), 50) }, 180},
		"one that is Reserved too":        {func(it *plan.Item) { it.CustomerOrders, it.Reserved = on(it, date(1, 1), 50), 60 }, 190},
		"a batch that is out of date":     {func(it *plan.Item) { it.Batches = []plan.Batch{{Quantity: 40, Expires: date(1, 3)}} }, 170},
		"a batch that sells in time":      {func(it *plan.Item) { it.Batches = []plan.Batch{{Quantity: 40, Expires: date(1, 10)}} }, 130},
		"a batch that does not": {func(it *plan.Item) {
			it.OnHand, it.Batches = 600, []plan.Batch{{Quantity: 600, Expires: date(1, 17)}}
		}, 70 + 11.5},
		"sales from the second week": {func(it *plan.Item) { it.SellFrom = date(1, 11) }, 140 + 16 - 100},
		"sales until the third":      {func(it *plan.Item) { it.SellUntil = date(1, 20) }, 170 + 18 - 100},
		"sales that are over":        {func(it *plan.Item) { it.SellUntil = date(1, 1) }, 0},
		"closed today":               {func(it *plan.Item) { it.ClosedUntil = date(1, 4) }, 0},
		"closed next week":           {func(it *plan.Item) { it.ClosedFrom, it.ClosedUntil = date(1, 9), date(1, 12) }, 280 + 1.28*14 - 100},
		"Mondays and Thursdays":      {func(it *plan.Item) { it.OrderDays = []time.Weekday{time.Thursday, time.Monday} }, 170 + 18 - 100},
		"Tuesdays":                   {func(it *plan.Item) { it.OrderDays = []time.Weekday{time.Tuesday} }, 0},
	} {
		it := weekly()
		c.change(&it)
		r := solved(t, it)
		if near(t, name, r.OrderNow, c.want, 1.5); len(r.Findings) > 0 {
			t.Errorf("%s: a needless finding: %v", name, r.Findings)
		}
	}
}

func TestAnOrderBridgesTheDaysUntilALateDelivery(t *testing.T) {
	it := monthly(date(12, 1), 3)
	it.OnHand, it.Deliveries = 50, on(&it, date(12, 30), 1000)
	r := solved(t, it)
	// A spare unit is held for the three more months that the delivery lasts, which leaves room for 0.7 deviations.
	near(t, "Order now", r.OrderNow, 29*300/31.0+0.7*29-50, 4)
	if r.Status != plan.Optimal || r.Outlook.Arrives.Date != date(12, 4) || r.Outlook.NextArrives.Date != date(13, 4) || r.Outlook.Short != nil {
		t.Errorf("it is %s, with the outlook %+v", r.Status, r.Outlook)
	}
}

func TestTheOutlookSaysWhenStockEnds(t *testing.T) {
	it := weekly()
	it.OnHand, it.Deliveries = 30, slices.Concat(on(&it, date(1, 1), 20), on(&it, date(1, 14), 80))
	o := solved(t, it).Outlook
	var course []string
	for _, p := range o.Stock[:5] {
		course = append(course, fmt.Sprintf("%d:%.0f", p.Date.Time().Day(), p.Units))
	}
	if want := []string{"4:30", "4:50", "14:-50", "14:30", "18:-10"}; !slices.Equal(course, want) {
		t.Errorf("the stock runs %v, want %v", course, want)
	}
	if o.Short.From.Date != date(1, 9) || o.Short.Until.Date != date(1, 18) || o.ShortIfLate.From.Date != date(1, 7) || o.ShortIfLate.Until.Date != date(1, 25) {
		t.Errorf("short %+v, and without the late order %+v", o.Short, o.ShortIfLate)
	}
	near(t, "the units short", o.Short.Units, 50, 1e-6)
}

func TestPeriodsStartOnTheChancesToOrder(t *testing.T) {
	everyOtherFriday := weekly()
	everyOtherFriday.OrderDays, everyOtherFriday.OrderEvery = []time.Weekday{time.Friday}, 2
	eachMonth := weekly()
	eachMonth.OrderEvery = 52.0 / 12
	workingDays := weekly()
	workingDays.Calendar, workingDays.PeriodsPerYear = plan.Calendar{Start: date(1, 7), PlanDate: date(1, 7), WorkingDays: 5}, 260
	for name, c := range map[string]struct {
		item plan.Item
		want []plan.Date
	}{
		"month ends":         {monthly(date(1, 31), 0), []plan.Date{date(1, 31), date(2, 28), date(3, 31), date(4, 30)}},
		"every other Friday": {everyOtherFriday, []plan.Date{date(1, 4), date(1, 8), date(1, 22), date(2, 5)}},
		"months of weeks":    {eachMonth, []plan.Date{date(1, 4), date(2, 4), date(3, 4), date(4, 4)}},
		"working days":       {workingDays, []plan.Date{date(1, 7), date(1, 8), date(1, 11), date(1, 12)}},
	} {
		for k, p := range solved(t, c.item).Policy[:len(c.want)] {
			if p.Start.Date != c.want[k] {
				t.Errorf("%s: period %d starts on %v, want %v", name, k+1, p.Start.Date.Time(), c.want[k].Time())
			}
		}
	}
}

func TestTheOrderIsForTheDaysAhead(t *testing.T) {
	for _, model := range []plan.Model{plan.Robust, plan.Review, plan.LotSizing, plan.MeanVariance} {
		it := monthly(date(11, 28), 0)
		it.Model, it.UnitCost, it.UnitPrice = model, plan.Series{1}, plan.Series{2}
		it.Forecast = []plan.Estimate{{Mean: 300, StdDev: plan.Some(0)}, {Mean: 930, StdDev: plan.Some(0)}, {Mean: 310, StdDev: plan.Some(0)}}
		r := solved(t, it)
		near(t, string(model), r.OrderNow, 30+27*30, 1e-6)
		near(t, "the demand of the last period", r.Demand.Mean[2], 40, 1e-6)
	}
}

func TestMovingAllDatesMovesTheOrderOnlyAsTheMonthsDo(t *testing.T) {
	rng := rand.New(rand.NewPCG(22, 1))
	for range 12 {
		today, lead, due, booked := date(1, 1+rng.IntN(365)), float64(rng.IntN(45)), plan.Date(rng.IntN(70)), plan.Date(rng.IntN(20))
		every := []float64{0, 12.0 / 52}[rng.IntN(2)]
		order := func(by plan.Date) float64 {
			it := monthly(today+by, lead)
			it.OrderEvery, it.OnHand = every, 50
			it.Deliveries, it.ExtraOrders = on(&it, today+by+due, 100), on(&it, today+by+booked, 80)
			return solved(t, it).OrderNow
		}
		// Each month that the order covers may sell up to 31/28 as fast, and the next order may be three days nearer.
		explained, first := (lead+31)*(300.0/28-300.0/31)+3*300.0/28, order(0)
		if every > 0 {
			explained = 1
		}
		for by := plan.Date(1); by <= 30; by += 1 + plan.Date(rng.IntN(4)) {
			near(t, fmt.Sprintf("the order of %v, %d days later", today.Time(), by), order(by), first, explained)
		}
	}
}

func TestScenariosKeepWholePeriodsAndSaySo(t *testing.T) {
	it := monthly(date(3, 20), 0)
	it.Forecast, it.Scenarios = nil, [][]plan.Scenario{{{Demand: 10, Probability: 1}}, {{Demand: 50, Probability: 1}}}
	r := solved(t, it)
	wantFinding(t, r, plan.Warning, plan.FieldDemand, "61% of it is over")
	if it.Scenarios = it.Scenarios[:1]; r.OrderNow != 10 || len(solved(t, it).Findings) > 0 {
		t.Errorf("it orders %v; and scenarios that are the same throughout need no warning", r.OrderNow)
	}
}

func TestAModelOfWholePeriodsWarnsOfADeliveryThatComesTooLate(t *testing.T) {
	it := monthly(date(12, 1), 0)
	it.Model, it.OnHand, it.Deliveries = plan.LotSizing, 50, on(&it, date(12, 30), 1000)
	wantFinding(t, solved(t, it), plan.Warning, plan.FieldDeliveries, "About 230 will be short")
}

func TestDatesThatCannotBePlacedAreErrors(t *testing.T) {
	for field, change := range map[plan.Field]func(*plan.Item){
		plan.FieldSellFrom:    func(it *plan.Item) { it.Calendar, it.SellFrom = plan.Calendar{}, date(2, 1) },
		plan.FieldSellUntil:   func(it *plan.Item) { it.SellFrom, it.SellUntil = date(3, 1), date(2, 1) },
		plan.FieldClosedUntil: func(it *plan.Item) { it.ClosedFrom = date(2, 1) },
		plan.FieldExpiryDate:  func(it *plan.Item) { it.Batches = []plan.Batch{{Quantity: 101, Expires: date(2, 1)}} },
		plan.FieldOrderDays:   func(it *plan.Item) { it.OrderDays = []time.Weekday{9} },
		plan.FieldPlanDate:    func(it *plan.Item) { it.Calendar.Months = 1 },
	} {
		it := weekly()
		change(&it)
		wantFinding(t, solver.Solve(t.Context(), it), plan.Error, field, string(field))
	}
}

// The shelf is empty long before any of these orders arrives, so each only has to last from then on.
func TestWithLostSalesADayOfLeadTimeMovesTheOrderLittle(t *testing.T) {
	for _, orderCost := range []float64{0, 20} {
		last := 0.0
		for _, days := range []float64{41, 42, 43, 48, 49, 50, 51} {
			it := monthly(date(3, 17), days)
			it.Forecast, it.OnHand, it.OrderEvery, it.Unmet = []plan.Estimate{{Mean: 300, StdDev: plan.Some(90)}}, 90, 12.0/52, plan.Lost
			it.HoldingCost, it.ShortageCost, it.OrderCost = plan.Series{10.0 / 12}, nil, plan.Series{orderCost}
			it.UnitCost, it.UnitPrice = plan.Series{40}, plan.Series{64}
			r := solved(t, it)
			if near(t, fmt.Sprint(days, " days"), r.OrderNow, cmp.Or(last, 195), 30); r.Policy[1].ExpectedOrder > 300 {
				t.Errorf("with %v days, the printed rule goes on to order %v", days, r.Policy[1].ExpectedOrder)
			}
			last = r.OrderNow
		}
	}
}

func TestASuccessorTakesOverBatchesAndBookedOrders(t *testing.T) {
	old, heir := weekly(), weekly()
	old.Name, old.ReplacedBy, heir.Name, heir.Forecast, heir.OnHand = "old", "new", "new", nil, 0
	old.Batches, old.ExtraOrders = []plan.Batch{{Quantity: 40, Expires: date(1, 3)}}, on(&old, date(1, 20), 500)
	results := solveTogether(t, old, heir)
	near(t, "the successor's order", results[1].OrderNow, 210+20+500-60, 1.5)
	near(t, "the old item's demand", results[0].Demand.Mean[2], 0, 0)
}
