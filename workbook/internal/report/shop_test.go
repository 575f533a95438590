package report

import (
	"bytes"
	"cmp"
	"fmt"
	"math"
	"testing"
	"time"

	"stockdrop/solver"
	"stockdrop/solver/plan"
	"stockdrop/workbook/internal/graft"
	"stockdrop/workbook/internal/input"
	"stockdrop/workbook/internal/opc"
	"stockdrop/workbook/internal/opc/opctest"
	"stockdrop/workbook/internal/report/earlier"
)

// newYear is a calendar of months from January 2027.
var newYear = plan.Calendar{Start: plan.DateOf(time.Date(2027, 1, 1, 0, 0, 0, 0, time.UTC)), Months: 1}

// stocked returns item i of a made-up shop, with so many months of history from January 2025.
func stocked(i, past int) plan.Item {
	level := float64(20 + 37*i%180)
	it := plan.Item{
		Name: fmt.Sprintf("P-%02d", i), Supplier: []string{"Northern", "Acme", "Delta"}[i%3], Group: []string{"Seals", "Pumps"}[i%2],
		UnitCost: plan.Series{float64(2 + i*i%23)}, HoldingRate: plan.Some(0.24), OrderCost: plan.Series{10},
		LeadTime: 1 + i%2, OnHand: math.Round(level * float64(1+i%5) * 0.8), Sensitivity: true,
		CurrentReorderPoint: plan.Some(2 * level), CurrentOrderUpTo: plan.Some(6 * level),
	}
	for p := range past {
		it.History = append(it.History, plan.Some(math.Round(level*(1+0.25*math.Sin(float64(p*p*(i+3)))))))
	}
	return it
}

// dated joins a result to its item, as a workbook with a calendar does.
func dated(given plan.Item, solved plan.Result) Item {
	label := func(p int) string {
		return time.Date(2025, time.Month(1+p), 1, 0, 0, 0, 0, time.UTC).Format("Jan 2006")
	}
	it := Item{Result: solved, Given: given, Fitted: true, Description: "made-up part"}
	for p := range given.History {
		it.Facts.PastLabels = append(it.Facts.PastLabels, label(p))
	}
	it.NamePeriods(func(n int) (labels []string) {
		for p := range n {
			labels = append(labels, label(len(given.History)+p))
		}
		return labels
	})
	lines := func(prefix string, orders []plan.Delivery) (all []input.OpenOrder) {
		for k, d := range orders {
			all = append(all, input.OpenOrder{Delivery: d, Reference: fmt.Sprint(prefix, k+1), Date: newYear.Day(d.Due).Time(), Late: d.Due < given.Elapsed})
		}
		return all
	}
	it.Facts.OpenOrders, it.Facts.CustomerOrders = lines("PO-", given.Deliveries), lines("SO-", given.CustomerOrders)
	for _, f := range solved.Findings {
		f.Item = given.Name
		it.Problems = append(it.Problems, f)
	}
	return it
}

// shop plans items together, and writes their result into an earlier one, which may be nil.
func shop(t *testing.T, into []byte, terms plan.Terms, items ...plan.Item) (book []byte, r *Report, totals plan.Totals) {
	t.Helper()
	r = New(graft.New(nil))
	if into != nil {
		pkg, err := opc.Open(into)
		opctest.Must(t, err)
		r = New(graft.New(pkg))
		r.Replace(earlier.Read(t.Context(), pkg))
	}
	for i := range items {
		items[i].Calendar = cmp.Or(items[i].Calendar, newYear)
	}
	all := solver.Catalogue{Len: len(items), Terms: terms, Item: func(i int) (plan.Item, bool) { return items[i], true }}
	totals, err := solver.SolveAll(t.Context(), all, func(i int, solved plan.Result) { r.Add(dated(items[i], solved)) })
	opctest.Must(t, err)
	var out bytes.Buffer
	opctest.Must(t, r.Write(&out, Source{Totals: totals, Account: input.Account{PlanDate: newYear.Start.Time()}}))
	opctest.Conforms(t, out.Bytes())
	return out.Bytes(), r, totals
}
