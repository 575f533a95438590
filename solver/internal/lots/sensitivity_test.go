package lots

import (
	"math/rand/v2"
	"slices"
	"testing"

	"stockdrop/solver/internal/sensitivity"
	"stockdrop/solver/plan"
)

func TestEverySensitivityRowMatchesEverySetOfSetups(t *testing.T) {
	r := rand.New(rand.NewPCG(10, 1))
	for trial := range 12 {
		it := generated(r, 8, shortageKinds[trial%3], float64(trial%4))
		it.Correlations, it.OnHand, it.Sensitivity = factored(r, 8, 12), 2, true
		res := mustSolve(t, it)
		changes := sensitivity.Changes(it)
		if len(res.Sensitivity) != len(changes)+len(sweep) {
			t.Fatalf("trial %d: %d rows", trial, len(res.Sensitivity))
		}
		for i, row := range res.Sensitivity {
			changed := *it
			if i < len(changes) {
				changed = *changes[i].Item
			} else {
				changed.UncertaintySize = plan.Some(row.Value)
			}
			ref := newReference(&changed)
			best, _ := ref.best()
			mean, deviation := ref.figures(bits(res))
			if keeping := mean + changed.UncertaintySize.Value*deviation; !near(row.Objective, best) || !near(row.Keeping.Value, keeping) {
				t.Errorf("trial %d: row %+v, want objective %v and keeping %v", trial, row, best, keeping)
			}
		}
	}
}

func TestSweepTradesMeanForDeviation(t *testing.T) {
	it := generated(rand.New(rand.NewPCG(11, 1)), 40, plan.Lost, 4)
	it.Sensitivity = true
	res := mustSolve(t, it)
	rows := res.Sensitivity[len(res.Sensitivity)-len(sweep):]
	if rows[0].Value != 0 || !near(rows[0].NetCost.Value, res.Alternatives[0].NetCost) {
		t.Errorf("the sweep starts with %+v, not with the nominal plan", rows[0])
	}
	for i, row := range rows[1:] {
		if before := rows[i]; row.Value <= before.Value || row.NetCost.Value < before.NetCost.Value || row.StdDev.Value > before.StdDev.Value {
			t.Errorf("%+v follows %+v", row, before)
		}
	}
	if last := rows[len(rows)-1]; last.StdDev.Value >= rows[0].StdDev.Value {
		t.Errorf("the deviation never falls below %v", last.StdDev.Value)
	}
}

func TestMoreDemandThanThePlanCanMeet(t *testing.T) {
	moreDemand := func(row plan.Variation) bool { return row.Input == plan.FieldDemandLevel && row.Change.Value > 0 }
	it := steady(plan.NotAllowed, 10, 10, 10)
	it.OnHand, it.Sensitivity = 10, true
	res := mustSolve(t, it)
	if i := slices.IndexFunc(res.Sensitivity, moreDemand); i < 0 || res.Sensitivity[i].Keeping.Set || !notes(res, "is blank") {
		t.Errorf("another plan could: rows %+v, notes %q", res.Sensitivity, res.Notes)
	}
	it.LeadTime = 1
	res = mustSolve(t, it)
	if slices.ContainsFunc(res.Sensitivity, moreDemand) || !notes(res, "demand level changed by +20%") {
		t.Errorf("no plan could: rows %+v, notes %q", res.Sensitivity, res.Notes)
	}
}
