package solver_test

import (
	"testing"
	"time"

	"stockdrop/solver/plan"
)

func withTarget(it plan.Item) plan.Item {
	it.ShortageCost, it.FillRateTarget = nil, plan.Some(0.95)
	return it
}

// The closure outlasts the twelve periods that are usually shown. Today's order must last 28 weeks, which sell 1,960.
func TestATargetHoldsThroughALongClosure(t *testing.T) {
	lots := weekly()
	lots.Model, lots.OrderCost = plan.LotSizing, plan.Series{5}
	for name, it := range map[string]plan.Item{"a target": withTarget(weekly()), "lot-sizing": lots} {
		it.ClosedFrom, it.ClosedUntil = date(1, 6), date(7, 1)
		r := solved(t, it)
		near(t, name, r.OrderNow, 0.95*1960-100, 60)
		if next := r.Outlook.NextArrives.Date; next != date(7, 19) {
			t.Errorf("%s: the next order arrives on %v", name, next.Time())
		}
	}
}

func TestAShortageLastsUntilAnOrderCanFollowTheClosure(t *testing.T) {
	for _, periods := range []int{0, 6} {
		it := weekly()
		it.Periods, it.AfterLast, it.ClosedUntil = periods, plan.Continues, date(7, 1)
		short := solved(t, it).Outlook.Short
		if short == nil || short.Until.Date != date(7, 19) {
			t.Fatalf("with %d Periods, it is short %+v", periods, short)
		}
		near(t, "the units short", short.Units, 28*70-100, 1e-6)
	}
}

func TestAnItemIsJudgedFromWhenItSells(t *testing.T) {
	it := withTarget(weekly())
	it.SellFrom = date(7, 5)
	r := solved(t, it)
	near(t, "the fill rate", r.FillRate, 0.96, 0.015)
	if r.OrderNow != 0 || r.Flag != "" {
		t.Errorf("it orders %v, and its stock for the first days is flagged %q", r.OrderNow, r.Flag)
	}
}

func TestNothingArrivesAfterSellUntilButWhatIsOwed(t *testing.T) {
	for name, c := range map[string]struct {
		until  plan.Date
		onHand float64
		orders bool
	}{
		"a day too late":  {date(1, 17), 100, false},
		"on the last day": {date(1, 18), 100, true},
		"owed already":    {date(1, 1), -20, true},
	} {
		for _, model := range []plan.Model{plan.Robust, plan.Review} {
			it := weekly()
			it.Model, it.SellUntil, it.OnHand = model, c.until, c.onHand
			if r := solved(t, it); r.OrderNow > 0 != c.orders {
				t.Errorf("%s: %s orders %v", name, model, r.OrderNow)
			}
		}
	}
}

func TestACustomersOrderIsNeverLeftOutInSilence(t *testing.T) {
	late := weekly()
	late.SellUntil, late.CustomerOrders = date(1, 31), on(&late, date(2, 10), 500)
	wantFinding(t, solved(t, late), plan.Warning, plan.FieldCustomerOrders, "The 500 that customers have ordered")

	gone := weekly()
	gone.Discontinued, gone.CustomerOrders = true, on(&gone, date(2, 10), 500)
	wantFinding(t, solved(t, gone), plan.Warning, plan.FieldCustomerOrders, "400 more than is left")

	early := weekly()
	early.Unmet, early.CustomerOrders = plan.Lost, on(&early, date(1, 6), 1000)
	wantFinding(t, solved(t, early), plan.Warning, plan.FieldCustomerOrders, "At least 900")

	early.CustomerOrders = on(&early, date(1, 18), 1000)
	if r := solved(t, early); r.OrderNow < 1000 || len(r.Findings) > 0 {
		t.Errorf("for the day on which an order arrives, it orders %v and finds %v", r.OrderNow, r.Findings)
	}
}

func TestAnOrderDayMayBeADayOff(t *testing.T) {
	it := weekly()
	it.Calendar, it.PeriodsPerYear, it.LeadTime = plan.Calendar{Start: date(1, 11), PlanDate: date(1, 9), WorkingDays: 5}, 260, 10
	it.Forecast, it.OrderDays = []plan.Estimate{{Mean: 14, StdDev: plan.Some(3)}}, []time.Weekday{time.Saturday}
	near(t, "Order now", solved(t, it).OrderNow, 210+19-100, 1.5)
}

func TestTheUsualRuleLastsTheLongestTimeBetweenOrderDays(t *testing.T) {
	it := weekly()
	it.Forecast, it.OrderDays, it.BacktestPeriods = nil, []time.Weekday{time.Monday, time.Tuesday}, 8
	for k := range 40 {
		it.History = append(it.History, plan.Some(float64(64+7*k%13)))
	}
	test := solved(t, it).Backtest
	near(t, "the share served", test.Usual.Served/test.Demand, 1, 0.02)
}

func TestNoItemMakesUpForOneThatCannotBeOrdered(t *testing.T) {
	open, over := withTarget(weekly()), weekly()
	open.Name, open.FillRateTarget, over.Name, over.ShortageCost = "open", plan.Maybe{}, "over", nil
	over.OnHand, over.LeadTime, over.SellUntil = 0, 10, date(3, 1)
	terms := plan.Terms{FillRateTarget: plan.Some(0.95)}
	alone, _ := solvedTogether(t, terms, open)
	both, _ := solvedTogether(t, terms, open, over)
	near(t, "Order now", both[0].OrderNow, alone[0].OrderNow, 1)
}
