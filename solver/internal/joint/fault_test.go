package joint

import (
	"context"
	"strings"
	"testing"

	"stockdrop/solver/internal/problem"
	"stockdrop/solver/plan"
)

func TestAFaultFailsItsItemAndNoOther(t *testing.T) {
	names := []string{"first", "faulty", "last"}
	catalogue := Catalogue{
		Len:   len(names),
		Terms: plan.Terms{Budget: plan.Some(100), FillRateTarget: plan.Some(0.9), Suppliers: []plan.SupplierTerms{{Name: "A", OrderCost: 10}}},
		Item:  func(i int) (plan.Item, bool) { return plan.Item{Name: names[i], Supplier: "A"}, true },
		Prepare: func(it *plan.Item, _ problem.Prices) *problem.Problem {
			if it.Name == "faulty" {
				panic("out of range")
			}
			return nil
		},
		Solve: func(_ context.Context, it *plan.Item, _ problem.Prices) (plan.Result, *problem.Problem) {
			return plan.Result{Item: it.Name, Status: plan.Optimal}, &problem.Problem{Model: plan.LotSizing}
		},
	}
	var results []plan.Result
	totals, err := Solve(t.Context(), catalogue, func(_ int, r plan.Result) { results = append(results, r) })
	if err != nil || len(results) != 3 || results[0].Status != plan.Optimal || results[2].Status != plan.Optimal {
		t.Fatal(err, results)
	}
	if r := results[1]; r.Item != "faulty" || r.Status != plan.Failed || len(r.Findings) != 1 || !strings.Contains(r.Findings[0].Problem, "out of range") {
		t.Errorf("got %+v", r)
	}
	if len(totals.Findings) != 1 || totals.Findings[0].Code != "items-uncounted" {
		t.Errorf("got %+v", totals.Findings)
	}
}
