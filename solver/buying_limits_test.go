package solver_test

import (
	"math"
	"math/rand/v2"
	"reflect"
	"slices"
	"testing"

	"stockdrop/solver/plan"
)

// bolt is a made-up item that sells 50 a week for ever.
func bolt(name string, onHand float64) plan.Item {
	return plan.Item{
		Name: name, Supplier: "Acme", PeriodsPerYear: 52, Periods: 13, AfterLast: plan.Continues, OnHand: onHand, Weight: 20, Volume: 0.1,
		Forecast: []plan.Estimate{{Mean: 50, StdDev: plan.Some(8)}}, UnitCost: plan.Series{10}, HoldingCost: plan.Series{0.05}, ShortageCost: plan.Series{5},
	}
}

func acme(s plan.SupplierTerms) plan.Terms {
	s.Name = "Acme"
	return plan.Terms{Suppliers: []plan.SupplierTerms{s}}
}

func TestFreeFreightIsReachedOnlyWhereThatPays(t *testing.T) {
	for _, c := range []struct {
		name        string
		terms       plan.SupplierTerms
		least, most float64
		free        bool
	}{
		{"always", plan.SupplierTerms{FreeFreightFrom: plan.Some(0)}, 55, 80, true},
		{"within a week's demand", plan.SupplierTerms{FreeFreightFrom: plan.Some(300)}, 55, 80, true},
		{"four weeks' demand", plan.SupplierTerms{FreeFreightFrom: plan.Some(2000)}, 200, 240, true},
		{"eighteen months' demand", plan.SupplierTerms{FreeFreightFrom: plan.Some(40_000)}, 500, 750, false},
		{"more than a load", plan.SupplierTerms{FreeFreightFrom: plan.Some(4000), MaximumWeight: plan.Some(6400)}, 290, 320, false},
	} {
		if c.terms.MinimumValue == 0 {
			c.terms.OrderCost = 200
		}
		results, totals := solvedTogether(t, acme(c.terms), bolt("a", 0))
		order, s := results[0].OrderNow, totals.Suppliers[0]
		if order < c.least || order > c.most || s.ComesFree != c.free || s.LaterFree != c.free || (s.ExpectedCost == 0) != c.free {
			t.Errorf("%s: %v are ordered, with %+v", c.name, order, s)
		}
	}
}

func TestLinesNameTheLimitThatMovedThem(t *testing.T) {
	for _, c := range []struct {
		terms        plan.SupplierTerms
		stock, order float64
		why          plan.Reason
		limit        plan.Field
	}{
		{plan.SupplierTerms{OrderCost: 200, FreeFreightFrom: plan.Some(500)}, 30, 50, plan.TopUp, plan.FieldFreeFreightFrom},
		{plan.SupplierTerms{MinimumValue: 700}, 3, 70, plan.TopUp, plan.FieldMinimumOrderValue},
		{plan.SupplierTerms{MaximumWeight: plan.Some(1100), MaximumVolume: plan.Some(6)}, 3, 55, plan.Cut, plan.FieldMaximumWeight},
		{plan.SupplierTerms{MaximumWeight: plan.Some(1100), MaximumVolume: plan.Some(5.2)}, 3, 52, plan.Cut, plan.FieldMaximumVolume},
	} {
		results, totals := solvedTogether(t, acme(c.terms), bolt("a", c.stock))
		r, s := results[0], totals.Suppliers[0]
		if r.OrderNow != c.order || r.Why != c.why || r.MovedBy != c.limit || !r.Alone.Set || s.CutsCost+s.MinimumCost+s.FreeFreightCost <= 0 || len(totals.Findings) > 0 {
			t.Errorf("%s: %v are ordered, as %q for %q, with %+v", c.limit, r.OrderNow, r.Why, r.MovedBy, totals)
		}
	}
}

func TestALoadSaysWhatItCannotCountOrKeep(t *testing.T) {
	for code, change := range map[plan.Code]func(*plan.Item, *plan.SupplierTerms){
		"":                   func(*plan.Item, *plan.SupplierTerms) {},
		"load-unknown":       func(it *plan.Item, _ *plan.SupplierTerms) { it.Weight = 0 },
		"item-above-load":    func(it *plan.Item, _ *plan.SupplierTerms) { it.MinimumOrder = 200 },
		"load-not-kept":      func(it *plan.Item, _ *plan.SupplierTerms) { it.FixedOrder = plan.Some(200) },
		"load-below-demand":  func(it *plan.Item, _ *plan.SupplierTerms) { it.Weight = 70 },
		"minimum-above-load": func(_ *plan.Item, s *plan.SupplierTerms) { s.MinimumValue = 2000 },
		"term-unused":        func(_ *plan.Item, s *plan.SupplierTerms) { s.MaximumVolume = plan.Some(math.NaN()) },
	} {
		it, terms := bolt("a", 0), plan.SupplierTerms{MaximumWeight: plan.Some(3000)}
		change(&it, &terms)
		results, totals := solvedTogether(t, acme(terms), it)
		var got plan.Code
		for _, f := range results[0].Findings {
			got += f.Code
		}
		for _, f := range totals.Findings {
			got += f.Code
		}
		if got != code {
			t.Errorf("the warnings are %q, and not %q", got, code)
		}
	}
}

func TestAllLimitsHoldTogetherInAnyOrderOfRows(t *testing.T) {
	items := shelf(8)
	for i := range items {
		items[i].Supplier, items[i].ShortageCost = "Acme", plan.Series{2 * items[i].UnitCost[0]}
		items[i].Weight, items[i].Volume = float64(1+i%3), float64(1+i%4)
	}
	items[0].FixedOrder, items[0].Discontinued = plan.Some(7), true
	terms := acme(plan.SupplierTerms{OrderCost: 30, MinimumValue: 100, FreeFreightFrom: plan.Some(400), MaximumWeight: plan.Some(90), MaximumVolume: plan.Some(110)})
	terms.Budget = plan.Some(450)
	results, totals := solvedTogether(t, terms, items...)
	weight, volume := 0.0, 0.0
	for i, r := range results {
		weight, volume = weight+r.OrderNow*items[i].Weight, volume+r.OrderNow*items[i].Volume
	}
	s := totals.Suppliers[0]
	if results[0].OrderNow != 7 || weight > 90 || volume > 110 || s.Weight != weight || s.Volume != volume || s.Value > 450 || !s.ComesFree {
		t.Errorf("a weight of %v and a volume of %v, with %+v", weight, volume, s)
	}
	slices.Reverse(items)
	reversed, _ := solvedTogether(t, terms, items...)
	slices.Reverse(reversed)
	if !reflect.DeepEqual(results, reversed) {
		t.Error("the order of the rows changes the results")
	}
}

// The order cost would want far larger orders than these limits give, so it must not put each order off anew.
func TestWeeklyDropsKeepTheirServiceUnderEachLimit(t *testing.T) {
	const weeks, weeklyWeight, weeklyValue = 30, 2000, 1000
	for _, c := range []struct {
		terms      plan.SupplierTerms
		target     bool
		mostOrders float64
	}{
		{plan.SupplierTerms{MaximumWeight: plan.Some(1.6 * weeklyWeight)}, true, 30},
		{plan.SupplierTerms{MaximumWeight: plan.Some(3.5 * weeklyWeight)}, true, 11},
		{plan.SupplierTerms{MaximumWeight: plan.Some(2.5 * weeklyWeight)}, false, 16},
		{plan.SupplierTerms{FreeFreightFrom: plan.Some(1.4 * weeklyValue)}, true, 22},
		{plan.SupplierTerms{MinimumValue: 1.4 * weeklyValue}, true, 16},
		{plan.SupplierTerms{MinimumValue: 2.4 * weeklyValue}, true, 11},
	} {
		rng := rand.New(rand.NewPCG(1, 19))
		items := []plan.Item{bolt("a", 60), bolt("b", 70)}
		for i := range items {
			items[i].ShortageCost = plan.Series{0.95}
			if c.target {
				items[i].ShortageCost, items[i].FillRateTarget = nil, plan.Some(0.95)
			}
		}
		if c.terms.MinimumValue == 0 {
			c.terms.OrderCost = 200
		}
		demand, served, orders := 0.0, 0.0, 0.0
		for range weeks {
			results, totals := solvedTogether(t, acme(c.terms), items...)
			orders += min(1, totals.Suppliers[0].Value)
			for i, r := range results {
				stock, sold := items[i].OnHand+r.OrderNow, math.Round(50+8*rng.NormFloat64())
				demand, served, items[i].OnHand = demand+sold, served+min(sold, max(0, stock)), stock-sold
			}
		}
		if served/demand < 0.93 || orders > c.mostOrders {
			t.Errorf("%+v: %.1f%% is served with %v orders", c.terms, 100*served/demand, orders)
		}
	}
}
