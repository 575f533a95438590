package answer

import (
	"slices"
	"testing"

	"stockdrop/solver/plan"
)

func TestALevelMeanHasOneRowUntilItHasDrifted(t *testing.T) {
	d := plan.Assumption{Mean: []float64{138.2, 137.1, 136, 134.9}, StdDev: []float64{40, 41, 42, 43}}
	if got, want := demandRuns(d, true), []Run{{0, 2}, {3, 3}}; !slices.Equal(got, want) {
		t.Errorf("got %v, want %v", got, want)
	}
}

func TestAdvice(t *testing.T) {
	levels := func(low, high float64) plan.Period {
		return plan.Period{Review: true, ReorderPoint: plan.Some(low), OrderUpTo: plan.Some(high)}
	}
	setup := plan.Period{Review: true}
	for want, r := range map[string]plan.Result{
		"Order 5.1 now. Rule for period 1: order up to 1,500 if stock is 0.25 or less.":                       {OrderNow: 5.1, Policy: []plan.Period{levels(0.25, 1500)}},
		"Order nothing now. Rule for period 2: order up to 8 if you owe customers 3 or more.":                 {Policy: []plan.Period{{}, levels(-3, 8)}},
		"Order nothing now. Rule for period 1: order up to 1 if no stock is left.":                            {Policy: []plan.Period{levels(0, 1)}},
		"Order nothing now. Rule for period 2: order up to 9 if stock is 8 or less.":                          {Policy: []plan.Period{levels(-1, 0), levels(8, 9)}, Demand: plan.Assumption{Mean: []float64{0, 7}}},
		"Order nothing now. No order is planned for any period.":                                              {Policy: []plan.Period{{}}},
		"Order nothing now. Rule for period 1: order up to 9 if stock is 2 or less. Count again in period 3.": {Model: plan.Review, Policy: []plan.Period{levels(2, 9), {}, levels(1, 5)}},
		"Make about 33 now. Set up in periods 1 and 3.":                                                       {Model: plan.LotSizing, OrderNow: 100.0 / 3, Policy: []plan.Period{setup, {}, setup}},
	} {
		if got := Prepare(Item{Result: r}, Host{}).Advice; got != want {
			t.Errorf("got %q, want %q", got, want)
		}
	}
}

func TestNotesNamePeriodsAsThePlannerDoes(t *testing.T) {
	m := plan.Say("note", "Period %d and period %d of %d periods, not period %d.", plan.PeriodNumber(1), plan.PeriodNumber(2), 2, plan.PeriodNumber(12))
	it := Prepare(Item{Result: plan.Result{Notes: []string{m.Text}, Said: []plan.Message{m}}, Labels: []string{"Jan 2027", "Feb 2027"}}, Host{})
	if got, want := it.Remarks[0].Text, "Period 1 (Jan 2027) and period 2 (Feb 2027) of 2 periods, not period 12."; got != want {
		t.Errorf("%q, want %q", got, want)
	}
}

func TestWorkingAddsUp(t *testing.T) {
	ordering := func(change func(*Item)) Item {
		it := Item{Result: plan.Result{
			Outlook:  plan.Outlook{Arrives: plan.Moment{After: 2}, End: plan.Moment{After: 1}, LeadDemand: 60.6},
			StockNow: 50, OrderNow: 70, SafetyStock: plan.Some(14.6), Demand: plan.Assumption{Mean: []float64{30.3}},
			Policy: []plan.Period{{ReorderPoint: plan.Some(80), OrderUpTo: plan.Some(120)}},
		}}
		change(&it)
		return it
	}
	const start = "Stock is 50 (reorder point 80). The order brings it to "
	for want, it := range map[string]Item{
		"120: 61 for the lead time, 15 of safety stock and 44 to last about 1.5 months more.": ordering(func(*Item) {}),
		"120: 50 towards the lead time's demand of 61, 15 of safety stock and 55 to last about 1.8 weeks more.": ordering(func(it *Item) {
			it.Given.Unmet, it.Given.PeriodsPerYear = plan.Lost, 52.18
		}),
		"150, enough for about 5 months. It comes in packs of 50.": ordering(func(it *Item) {
			it.Given, it.OrderNow, it.SafetyStock = plan.Item{PackSize: 50}, 100, plan.Maybe{}
			it.Outlook.Arrives, it.Outlook.LeadDemand = plan.Moment{}, 0
		}),
	} {
		if got := Prepare(it, Host{}).Working(); got != start+want {
			t.Errorf("got %q, want %q", got, start+want)
		}
	}
	cut := ordering(func(it *Item) { it.OrderNow, it.Why, it.Alone = 10, plan.Cut, plan.Some(70) })
	if got, want := Prepare(cut, Host{}).Working(), "Stock is 50. The order brings it to 60. It is cut from 70 to fit the Budget."; got != want {
		t.Errorf("got %q, want %q", got, want)
	}
}

func TestSpansAreInThePlainestUnit(t *testing.T) {
	for periods, want := range map[float64]string{4.15: "4.2 months", 1: "1 month", 3: "3 months", 2.5: "2.5 months", 12.0 / 52: "1 week", 7 * 7 * 12.0 / 365: "7 weeks", 0.1: "3 days"} {
		if got := Prepare(Item{}, Host{}).Span(periods); got != want {
			t.Errorf("%v months are %q, want %q", periods, got, want)
		}
	}
}

func TestProblemsOfOneKindDifferOnlyInTheirArguments(t *testing.T) {
	kind := func(code plan.Code, field plan.Field, n int) Kind {
		return KindOf(plan.Say(code, "%s is %d.", field, n).Warning("Check it."))
	}
	one := kind("negative", plan.FieldOnHand, -1)
	if one != kind("negative", plan.FieldOnHand, -2) || one == kind("large", plan.FieldOnHand, -1) || one == kind("negative", plan.FieldOnOrder, -1) {
		t.Errorf("the kind is %v", one)
	}
}

func TestTodaysCircumstancesAreNoRule(t *testing.T) {
	levels := func(low float64) plan.Period {
		return plan.Period{Review: true, ReorderPoint: plan.Some(low), OrderUpTo: plan.Some(low + 10)}
	}
	waits := Prepare(Item{Result: plan.Result{
		Model: plan.Robust, Why: plan.Waiting, Alone: plan.Some(441), Policy: []plan.Period{levels(-1), {}, levels(440), {}, levels(440), {}},
		Outlook: plan.Outlook{Usual: 1},
	}}, Host{})
	opening, period := waits.Opening()
	standing, interval := waits.Standing()
	if opening != levels(440) || period != 3 || standing != opening || interval != 2 {
		t.Errorf("the rule is %v for period %d, and stands as %v every %d", opening, period, standing, interval)
	}
	if want := "Order nothing now. An order of 441 waits for the supplier's next order. Rule for period 3: order up to 450 if stock is 440 or less."; waits.Advice != want {
		t.Errorf("got %q, want %q", waits.Advice, want)
	}

	far := Prepare(Item{Result: plan.Result{
		Model: plan.Robust, StockNow: 950, OrderNow: 60, Demand: plan.Assumption{Mean: []float64{440}}, Policy: []plan.Period{levels(1000), levels(1000), levels(100)},
		Outlook: plan.Outlook{DueLater: 900, Usual: 3},
	}}, Host{})
	far.Policy[1].Start.After = 1
	if standing, _ = far.Standing(); standing != levels(100) {
		t.Errorf("beside a distant delivery, the rule stands as %v", standing)
	}
	if want := "Stock is 950 (reorder point 1,000). The order brings it to 1,010: 900 on order for later and 110 to last about 8 days."; far.Working() != want {
		t.Errorf("got %q, want %q", far.Working(), want)
	}
}
