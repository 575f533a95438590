package report

import (
	"bytes"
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

// months is a calendar of months of 30 days.
type months struct{ start time.Time }

func (m months) Day(t float64) time.Time { return m.start.AddDate(0, 0, int(math.Round(30*t))) }

var newYear = months{time.Date(2027, 1, 1, 0, 0, 0, 0, time.UTC)}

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
	it := Item{Result: solved, Given: given, Fitted: true, Description: "made-up part", Facts: input.Facts{Calendar: newYear}}
	for p := range given.History {
		it.Facts.PastLabels = append(it.Facts.PastLabels, label(p))
	}
	for p := range solved.Policy {
		it.Labels = append(it.Labels, label(len(given.History)+p))
	}
	for k, d := range given.Deliveries {
		it.Facts.OpenOrders = append(it.Facts.OpenOrders, input.OpenOrder{Delivery: d, Reference: fmt.Sprint("PO-", k+1), Date: newYear.Day(d.Due), Late: d.Due < 0})
	}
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
	all := solver.Catalogue{Len: len(items), Terms: terms, Item: func(i int) (plan.Item, bool) { return items[i], true }}
	totals, err := solver.SolveAll(t.Context(), all, func(i int, solved plan.Result) { r.Add(dated(items[i], solved)) })
	opctest.Must(t, err)
	var out bytes.Buffer
	opctest.Must(t, r.Write(&out, Source{Totals: totals, Account: input.Account{PlanDate: newYear.start}}))
	opctest.Conforms(t, out.Bytes())
	return out.Bytes(), r, totals
}
