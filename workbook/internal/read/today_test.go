package read

import (
	"fmt"
	"slices"
	"strings"
	"testing"
	"time"
)

// on sets the Plan date. A quarter of February 2027 is over on the 8th.
func on(day string) string { return "== Settings\nPlan date | " + day + "\n" }

var (
	february = on("@2027-02-08")
	today    = time.Date(2027, time.February, 8, 23, 30, 0, 0, time.FixedZone("west", -8*3600))
)

// inFebruary is an example of a monthly plan that starts in that month.
func inFebruary(name, drawing, want, problems string) example {
	return example{name, february + drawing, "A periods_per_year:12 elapsed:0.25 " + want + " from Feb 2027", problems}
}

const untilJanuary = past + "Item | Dec 26 | Jan 27\nA | 5 | 6\n"

var dated = []example{
	inFebruary("a history up to the plan", untilJanuary, "history:[5 6]", ""),
	inFebruary("the running month", past+"Item | Dec 26 | Jan 27 | Feb 27 | Mar 27\nA | 5 | 6 | 1 | 0", "history:[5 6] past:running:1 periods:[past:0 missed:0.75]", ""),
	inFebruary("an old history", past+"Item | Oct 26 | Nov 26\nA | 5 | 6", "history:[5 6 null null] unreported:2", "warning Demand history!C1: taken to be unknown"),
	inFebruary("a sale next June", past+"Item | Month | Qty\nA | Dec 26 | 5\nA | Jan 27 | 6\nA | Jun 27 | 1", "history:[5 6]", "warning Demand history!B4: after the Plan date"),
	inFebruary("a steady demand", "Periods per year | 12\n== Forecast\nItem | Mean\nA | 5", "forecast:[5]", ""),
	inFebruary("a forecast for some months", untilJanuary+"== Forecast\nItem | Jan 27 | Feb 27 | Mar 27\nA | 1 | | 9", "history:[5 6] expected_demand:[null 9]", "warning Forecast!A2: history gives the other periods"),
	inFebruary("a promotion", untilJanuary+"== By period\nItem | Period | Uplift | Extra demand\nA | Mar 27 | 30% | 2\nA | Mar 27 | | 3\nA | Jan 27 | 9%", "history:[5 6] demand_change:[0 0.3] extra_demand:[0 5] past:periods:[past:1 change:0.09]", ""),
	inFebruary("open orders", untilJanuary+"== Open orders\nItem | Due date | Qty | Received | Status\nA | @2027-01-01 | 30 | 10 | Partially received\nA | @2027-03-01 | 40 | | Open\n"+
		"A | @2027-03-01 | 70 | | Cancelled\nA | @2027-03-01 | 20 | 20\nA | | 7", "history:[5 6] deliveries:[quantity:20 due:-1 quantity:40 due:1 quantity:7 due:0.25]", ""),
	inFebruary("an order for the running month", untilJanuary+"== Open orders\nItem | Period | Qty\nA | Feb 27 | 7", "history:[5 6] deliveries:[quantity:7 due:0.25]", ""),
	inFebruary("a deletion flag", untilJanuary+"== Open orders\nItem | Qty | Deletion flag\nA | 7\nA | 9 | L", "history:[5 6] deliveries:[quantity:7 due:0.25]", ""),
	inFebruary("a status that is not known", untilJanuary+"== Open orders\nItem | Outstanding | Status\nA | 7 | Z1", "history:[5 6] deliveries:[quantity:7 due:0.25]", "warning Open orders!C2: still to come"),
	inFebruary("orders of long ago", untilJanuary+"== Purchase orders\nItem | Date | Qty\nA | @2026-02-01 | 7", "history:[5 6] deliveries:[quantity:7 due:-12]", "warning Purchase orders!B2: more than 90 days"),
	inFebruary("orders in two places", "== Items\nItem | On order\nA | 7\n"+untilJanuary+"== Open orders\nItem | Qty\nA | 7", "history:[5 6] on_order:7 deliveries:[quantity:7 due:0.25]", "warning Items!B1: added up"),
	{"a forecast that has begun", february + "== Forecast\nItem | Jan 2027 | Feb 2027 | Mar 2027\nA | 1 | 2 | 3", "A periods:2 periods_per_year:12 elapsed:0.25 forecast:[2 3] from Feb 2027", ""},
	{"one that is yet to begin", february + "== Forecast\nItem | Apr 27 | May 27\nA | 1 | 2", "A periods:4 periods_per_year:12 elapsed:0.25 forecast:[0 0 1 2] from Feb 2027", "warning Forecast!B1: before Apr 27"},
	{"the same for so many Periods", february + "== Items\nItem | Periods\nA | 1\n== Forecast\nItem | Apr 27 | May 27\nA | 1 | 2",
		"A periods:3 periods_per_year:12 elapsed:0.25 forecast:[0 0 1] from Feb 2027", "warning Forecast!B1: before Apr 27"},
	{"the same without a lead time", february + "== Items\nItem | Model | Unit cost | Unit price\nA | mean-variance | 1 | 2\n== Forecast\nItem | Apr 27 | May 27\nA | 1 | 2",
		"A model:mean-variance periods:2 periods_per_year:12 forecast:[1 2] unit_cost:[1] unit_price:[2] from Apr 27", "warning Forecast!B1: before Apr 27"},
	{"the same beside another's history", february + untilJanuary + "== Forecast\nItem | Apr 27 | May 27\nB | 1 | 2",
		"B periods:4 periods_per_year:12 elapsed:0.25 forecast:[0 0 1 2] from Feb 2027; A periods_per_year:12 elapsed:0.25 history:[5 6] from Feb 2027", "warning Forecast!B1: before Apr 27"},
	{"one that is over", february + "== Forecast\nItem | Dec 26 | Jan 27\nA | 1 | 2", "A failed", "error Forecast!C1: before the period of the Plan date"},
	{"a history that is not", february + past + "Item | Feb 27 | Mar 27\nA | 1 | 2", "A failed", "error Demand history!B1: no period that is over"},
	{"months without a year", february + past + "Item | Oct | Nov\nA | 1 | 2", "A periods_per_year:12 history:[1 2] from Dec", "warning Demand history!C1: could not place"},
	{"dates beside numbered periods", february + "== Forecast\nItem | 1 | 2\nA | 1 | 2\n== By period\nDate | Arriving\n@2027-03-09 | 4", "A periods:2 elapsed:0.25 forecast:[1 2] deliveries:[quantity:4 due:1.25]", ""},
	{"the same without a Plan date", "== Forecast\nItem | 1 | 2\nA | 1 | 2\n== Open orders\nItem | Due date | Qty\nA | @2027-03-09 | 4", "A failed", "error Open orders!B2: Give a Plan date"},
	{"weeks by their last day", february + past + "Item | Week ending | Qty\nA | @2027-01-31 | 1\nA | @2027-02-07 | 2\nA | @2027-02-14 | 1", "A periods_per_year:52 history:[1 2] from 2027-02-14", ""},
	{"a day that could be two", on("'03/04/2027") + untilJanuary, "A failed", "error Settings!B1: not one certain day"},
}

func TestPlansFromThePlanDate(t *testing.T) { check(t, dated) }

func TestKnowsWhatDayItIs(t *testing.T) {
	days := "Periods per year | 12\n== Demand history\nItem | Date | Qty"
	for day := time.Date(2026, time.September, 20, 0, 0, 0, 0, time.UTC); day.Year() == 2026 || day.Day() < 10; day = day.AddDate(0, 0, 1) {
		days += "\nA | @" + day.Format(time.DateOnly) + " | 1"
	}
	for _, e := range []example{
		{"today", on("Today") + untilJanuary, "A periods_per_year:12 elapsed:0.25 history:[5 6] from Feb 2027", ""},
		{"no Plan date", past + "Item | Oct 26 | Nov 26\nA | 5 | 6", "A periods_per_year:12 history:[5 6] from Dec 2026", "warning Demand history!C1: no Plan date"},
		{"none needed", past + "Item | Nov 26 | Dec 26\nA | 5 | 6", "A periods_per_year:12 history:[5 6] from Jan 2027", ""},
		{"parts of months", "== Settings\n" + days, "A periods_per_year:12 history:[31 30 31 null] unreported:1 from Feb 2027", "warning Demand history!B105: part-way through Jan 2027"},
		{"past months on any sheet", "== Sheet1\nItem | On hand | Dec 26 | Jan 27\nA | 1 | 5 | 6", "A periods_per_year:12 history:[5 6] on_hand:1 from Feb 2027", ""},
		{"the same without stock", "== Sheet1\nItem | Dec 26 | Jan 27\nA | 5 | 6", "A periods_per_year:12 history:[5 6] from Feb 2027", "warning Sheet1!A1: Nothing gives On hand"},
		{"coming months", "== Sheet1\nItem | Feb 27 | Mar 27\nA | 5 | 6", "A periods:2 periods_per_year:12 forecast:[5 6] from Feb 27", ""},
	} {
		e.expect(t, readWith(t, e.drawing, Options{Today: today}))
	}
}

func TestDatesThePlanAndItsOrders(t *testing.T) {
	e := readDrawing(t, february+untilJanuary+"== Open orders\nItem | PO | Due date | Qty\nA | 4501 | @2027-02-03 | 9\nA | 4502 | @2027-03-17 | 4").Entry(0)
	facts := e.Facts()
	var got []string
	for _, o := range facts.OpenOrders {
		got = append(got, fmt.Sprint(o.Reference, " ", o.Cell, " ", e.Item.Calendar.Day(o.Due).Time().Format(time.DateOnly), " ", o.Late))
	}
	got = slices.Concat(got, facts.PastLabels, e.Labels(2))
	const want = "4501 D2 2027-02-03 true; 4502 D3 2027-03-17 false; Dec 2026; Jan 2027; Feb 2027; Mar 2027"
	if strings.Join(got, "; ") != want {
		t.Errorf("got %s", strings.Join(got, "; "))
	}
}
