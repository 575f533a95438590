package solver_test

import (
	"testing"

	"stockdrop/solver"
	"stockdrop/solver/plan"
)

// twoSuppliers has the item from Acme at 10 in two weeks, and from Birch as given.
func twoSuppliers(birch plan.Offer) plan.Item {
	it := bolts()
	birch.Supplier = "Birch"
	it.Supplier, it.UnitCost, it.Offers, it.OnHand = "Acme", plan.Series{10}, []plan.Offer{birch}, 500
	return it
}

func TestTheSupplierWhosePlanCostsLeastIsChosen(t *testing.T) {
	for name, c := range map[string]struct {
		birch     plan.Offer
		change    func(*plan.Item)
		want, why string
	}{
		"cheaper and slower":        {birch: plan.Offer{UnitCost: plan.Series{8}, LeadTime: 6}, want: "Birch", why: "the goods 7,280 more"},
		"the same":                  {birch: plan.Offer{UnitCost: plan.Series{10}, LeadTime: 2}, want: "Acme", why: "the same"},
		"only slower":               {birch: plan.Offer{UnitCost: plan.Series{10}, LeadTime: 6}, want: "Acme", why: "mainly in stock"},
		"a huge minimum":            {birch: plan.Offer{UnitCost: plan.Series{9.9}, LeadTime: 2, MinimumOrder: 3000}, want: "Acme", why: "the goods 364 less"},
		"a break in reach":          {birch: plan.Offer{UnitCost: plan.Series{11}, PriceBreaks: []plan.PriceBreak{{From: 200, UnitCost: 9}}, LeadTime: 2}, want: "Birch"},
		"with stock for years":      {birch: plan.Offer{UnitCost: plan.Series{12}, LeadTime: 2}, change: func(it *plan.Item) { it.OnHand = 9000 }, want: "Acme"},
		"a season's last buy":       {birch: plan.Offer{UnitCost: plan.Series{12}, LeadTime: 2}, change: func(it *plan.Item) { it.Periods = 10 }, want: "Acme"},
		"preferred":                 {birch: plan.Offer{UnitCost: plan.Series{1}, LeadTime: 2}, change: func(it *plan.Item) { it.Preferred = true }, want: "Acme", why: "preferred"},
		"terms that cannot be kept": {birch: plan.Offer{UnitCost: plan.Series{1}, MinimumOrder: 50, MaximumOrder: plan.Some(10)}, want: "Acme"},
	} {
		it := twoSuppliers(c.birch)
		if c.change != nil {
			c.change(&it)
		}
		r := solved(t, it)
		alone := it.From(c.want)
		alone.Offers = nil
		if want := solved(t, alone); r.Supplier != c.want || r.OrderNow != want.OrderNow || r.Cost != want.Cost {
			t.Errorf("%s: %v from %s, not %v from %s", name, r.OrderNow, r.Supplier, want.OrderNow, c.want)
		}
		if c.why != "" {
			wantNote(t, r, c.why)
		}
	}
}

func TestAQuickerSupplierThatPreventsARunOutIsNamed(t *testing.T) {
	it := twoSuppliers(plan.Offer{UnitCost: plan.Series{14}, LeadTime: 1})
	it.Preferred = true
	for onHand, want := range map[float64]bool{500: false, 100: true, 20: false} {
		it.OnHand = onHand
		got := solved(t, it).Outlook.Rescue
		if (got != nil) != want || want && *got != (plan.Rescue{Supplier: "Birch", Arrives: plan.Moment{After: 1}, UnitCost: plan.Some(14)}) {
			t.Errorf("with %v on hand the rescue is %v", onHand, got)
		}
	}
}

func TestACatalogueChoosesWithItsSharedTerms(t *testing.T) {
	it := twoSuppliers(plan.Offer{UnitCost: plan.Series{9.9}, LeadTime: 2})
	it.ShortageCost, it.OnHand = nil, 200
	for charge, want := range map[float64]string{0: "Birch", 300: "Acme"} {
		terms := plan.Terms{FillRateTarget: plan.Some(0.95), Suppliers: []plan.SupplierTerms{{Name: "Birch", OrderCost: charge, MinimumValue: 1}}}
		var r plan.Result
		totals, err := solver.SolveAll(t.Context(), solver.Catalogue{Len: 1, Item: func(int) (plan.Item, bool) { return it, true }, Terms: terms}, func(_ int, got plan.Result) { r = got })
		if err != nil || r.Supplier != want || r.Status == plan.Failed || (len(totals.Suppliers) == 1) != (want == "Birch") {
			t.Errorf("at a charge of %v it is bought from %q: %v, %v, %v", charge, r.Supplier, totals.Suppliers, r.Findings, err)
		}
	}
}

func TestABudgetCutsAFloorBeforeANeed(t *testing.T) {
	kept, needed := bolts(), bolts()
	kept.UnitCost, kept.KeepAtLeast, needed.UnitCost, needed.OnHand = plan.Series{1}, 150, plan.Series{1}, 140
	for budget, want := range map[float64][2]float64{1000: {160, 93}, 150: {70, 80}} {
		item := func(i int) (plan.Item, bool) { return []plan.Item{kept, needed}[i], true }
		_, err := solver.SolveAll(t.Context(), solver.Catalogue{Len: 2, Item: item, Terms: plan.Terms{Budget: plan.Some(budget)}}, func(i int, r plan.Result) {
			near(t, "Order now", r.OrderNow, want[i], 8)
		})
		if err != nil {
			t.Fatal(err)
		}
	}
}
