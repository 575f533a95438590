package report

import (
	"math"
	"strings"
	"testing"
	"time"

	"stockdrop/solver"
	"stockdrop/solver/plan"
	"stockdrop/workbook/internal/report/answer"
)

// january returns a day of January 2027, or one so many days before or after.
func january(day int) plan.Date { return newYear.Start + plan.Date(day-1) }

// plannedOn returns an item whose plan starts on a day of January.
func plannedOn(day int, it plan.Item) plan.Item {
	it.Calendar = newYear
	it.Calendar.PlanDate, it.Elapsed = january(day), newYear.At(january(day))
	return it
}

// due returns an order for a day that january gives.
func due(day int, quantity float64) plan.Delivery {
	return plan.Delivery{Quantity: quantity, Due: newYear.At(january(day))}
}

func TestAnOrderArrivesWithinThePeriodThatIsNamed(t *testing.T) {
	for _, day := range []int{1, 13, 25, 31} {
		for days := 0; days <= 65; days += 1 + day%4 {
			given := plannedOn(day, steady("bolt", 0))
			lead := float64(days) * 12 / 365
			given.LeadTime, given.LeadFraction, given.History = int(lead), lead-float64(int(lead)), nil
			it := answer.Prepare(dated(given, solver.Solve(t.Context(), given)), answer.Host{})
			arrives, _ := it.ArrivalDay()
			name := it.ArrivalPeriod().String()
			within := name == arrives.AddDate(-2, 0, 0).Format("Jan 2006") // without a history, the labels start in 2025
			if from, to, isSpan := strings.Cut(name, " to "); isSpan {
				first, _ := time.Parse("2 Jan 2006", from)
				last, _ := time.Parse("2 Jan 2006", to)
				within = !arrives.Before(first) && !arrives.After(last)
			}
			if !within || plan.DateOf(arrives) != january(day+days) {
				t.Errorf("ordered on day %d with %d days to wait, it arrives in %s on %v", day, days, name, arrives)
			}
		}
	}
}

func TestTheSheetsTellOfDatedInputs(t *testing.T) {
	old, owing, bridged, closed := steady("old", 130), steady("owing", 20), steady("bridged", 60, due(110, 500)), steady("closed", 90)
	old.Batches = []plan.Batch{{Quantity: 40, Expires: january(24)}, {Quantity: 90, Expires: january(54)}}
	owing.CustomerOrders = []plan.Delivery{due(18, 30), due(90, 50)}
	closed.ClosedFrom, closed.ClosedUntil = january(20), january(40)
	book, _, _ := shop(t, nil, plan.Terms{}, plannedOn(25, old), plannedOn(25, owing), plannedOn(25, bridged), plannedOn(25, closed))
	f := opened(t, book)
	wantText(t, says(cells(t, f, "Attention")),
		"Stock of 40, worth 400.00, is out of date (40 until 24 Jan 2027)",
		"is expected to go out of date unsold, of 90 until 23 Feb 2027",
		"Order SO-1 (30, due 18 Jan 2027) is still owed. Stock is 10 short of it")
	wantText(t, says(cells(t, f, "Orders")), "that will go out of date", "known demand of 50", "until the 500 on order arrive on 20 Apr 2027")
	wantText(t, says(cells(t, f, "Summary")), "25 Mar 2027 to 24 Apr 2027", "No order is taken until after 9 Feb 2027. Rule for 25 Feb 2027")
	wantCells(t, records(t, f, "Policy")[1], map[string]string{"Period": "2027-02-25"})
	wantCells(t, records(t, f, "Inputs")[0], map[string]string{"Batches": "40 until 24 Jan 2027 and 90 until 23 Feb 2027"})
	wantCells(t, records(t, f, "Inputs")[1], map[string]string{"Customer orders": "80"})
}

func TestChangesComparesThePeriodThatStartsNearest(t *testing.T) {
	it := steady("peak", 0)
	it.LeadTime, it.Forecast = 0, []plan.Estimate{{Mean: 30}, {Mean: 300}, {Mean: 30}, {Mean: 30}}
	first, _, _ := shop(t, nil, plan.Terms{}, plannedOn(2, it))
	second, _, _ := shop(t, first, plan.Terms{}, plannedOn(31, it))
	want := records(t, opened(t, first), "Policy")[1]
	wantCells(t, records(t, opened(t, second), "Changes")[0], map[string]string{"Order up to then": want["Order up to"]})
}

func TestThereIsNoDemandAfterTheLastDayOfSale(t *testing.T) {
	given := plannedOn(1, steady("tinsel", 0))
	given.LeadTime, given.SellUntil, given.OrderCost = 0, january(59), plan.Series{500}
	given.ShortageCost = plan.Series{400}
	it := answer.Prepare(dated(given, solver.Solve(t.Context(), given)), answer.Host{})
	if got := it.DemandOver(12); math.Abs(got-60) > 0.01 {
		t.Errorf("a year's demand is %v, want that of January and February", got)
	}
	wantText(t, it.Working(), "the rest of its time on sale")
}
