package read

import (
	"encoding/json"
	"strings"
	"testing"
)

func TestGivesAnItemItsCalendar(t *testing.T) {
	for drawing, want := range map[string]string{
		february + untilJanuary: "start:2027-02-01 plan_date:2027-02-08 months:1",
		untilJanuary:            "start:2027-02-01 months:1",
		february + past + "Item | 2026-Q3 | 2026-Q4\nA | 5 | 6":         "start:2027-01-01 plan_date:2027-02-08 months:3",
		past + "Item | 2026-W52 | 2026-W53\nA | 5 | 6":                  "start:2027-01-04 days:7",
		past + "Item | @2027-01-06 | @2027-01-20\nA | 5 | 6":            "start:2027-02-03 days:14",
		on("@2027-02-10") + "Periods per year | 52" + steady:            "start:2027-02-08 plan_date:2027-02-10 days:7",
		on("@2027-02-10") + "Periods per year | 260" + steady:           "start:2027-02-10 plan_date:2027-02-10 working_days:5",
		february + "== Forecast\nItem | Apr 2027 | May 2027\nA | 1 | 2": "start:2027-02-01 plan_date:2027-02-08 months:1",
		past + "Item | 1 | 2\nA | 5 | 6":                                "start:0001-01-01",
	} {
		text, _ := json.Marshal(readDrawing(t, drawing).Entry(0).Item.Calendar) // a Calendar always encodes
		if got := terse.Replace(string(text)); got != want {
			t.Errorf("%s\n got %s\nwant %s", drawing, got, want)
		}
	}
}

// withItems is an example of February whose Items sheet has one more column.
func withItems(heading, value, want, problems string) example {
	e := inFebruary(heading+" "+value, "== Items\nItem | "+heading+"\nA | "+value+"\n"+untilJanuary, strings.TrimSpace(want+" history:[5 6]"), problems)
	if strings.HasPrefix(problems, "error") {
		e.items = "A failed"
	}
	return e
}

func TestReadsDaysOfOrderingAndSelling(t *testing.T) {
	check(t, []example{
		withItems("Order days", "Mon, Fri", "order_days:[1 5]", ""),
		withItems("Order day", "Mondays", "order_days:[1]", ""),
		withItems("Order days", "Mon-Fri", "order_days:[1 2 3 4 5]", ""),
		withItems("Order days", "Sat to Mon; Thurs", "order_days:[1 4 6 0]", ""),
		withItems("Order days", "Mon-Wed-Fri", "order_days:[1 3 5]", ""),
		withItems("Order days", "Mo/Mittwoch", "order_days:[1 3]", ""),
		withItems("Order days", "Mon - Wed - Fri", "order_days:[1 3 5]", ""),
		withItems("Order days", "Mon-Tue Thu-Sat", "order_days:[1 2 4 5 6]", ""),
		withItems("Order days", "lunes a miércoles", "order_days:[1 2 3]", ""),
		withItems("Order days", "weekdays", "order_days:[1 2 3 4 5]", ""),
		withItems("Order days", "any", "", ""),
		withItems("Order days", "14", "", "error Items!B2: goes under Order every"),
		withItems("Order days", "Mon, Fir", "", "error Items!B2: not a list of weekdays"),
		withItems("Order days", "every 2nd Monday", "", "error Items!B2: not a list of weekdays"),
		withItems("Sell until", "@2027-06-30", "sell_until:2027-06-30", ""),
		withItems("Sell until", "Jun 2027", "sell_until:2027-06-30", ""),
		withItems("Sell from", "Jun 2027", "sell_from:2027-06-01", ""),
		withItems("Sell until", "'03.04.2027", "sell_until:2027-04-03", ""),
		withItems("Sell until", "'31.12.9999", "", ""),
		withItems("Sell until", "@9999-12-31", "", ""),
		withItems("Sell until", "'03/04/2027", "", "error Items!B2: the day or the month first"),
		withItems("Sell until", "3 Apr", "", "error Items!B2: with its year"),
		withItems("Sell until", "12", "", "error Items!B2: not a date"),
		withItems("Sell from | Sell until", "@2027-06-30 | @2027-06-01", "", "error Items!C2: before Sell from"),
		withItems("Closed from | Closed until", "@2027-06-01 | @2027-06-01", "closed_from:2027-06-01 closed_until:2027-06-01", ""),
		withItems("Closed until", "@2027-06-01", "closed_until:2027-06-01", ""),
		withItems("Closed from", "@2027-06-01", "", "error Items!B2: no Closed until"),
		inFebruary("among the settings", "Order days | Tue\n"+untilJanuary, "order_days:[2] history:[5 6]", ""),
		inFebruary("of a supplier", "Supplier | Acme\nOrder days | Tue\n"+untilJanuary+"== Suppliers\nSupplier | Order days\nAcme | Wed", "order_days:[3] supplier:Acme history:[5 6]", ""),
		inFebruary("the weekday of a sale", past+"Item | Month | Order day | Expiry date | Qty\nA | Dec 26 | Mon | @2027-03-01 | 5\nA | Jan 27 | Tue | @2027-03-01 | 6", "history:[5 6]", ""),
		{"a plan without dates", "== Items\nItem | Order days\nA | Mon" + steady, "A failed", "error Items!B2: as Plan date"},
	})
}

func TestReadsBatches(t *testing.T) {
	const both = "batches:[quantity:3 expires:2027-03-04 quantity:5 expires:2027-03-20] history:[5 6] on_hand:"
	stock := func(name, rows, want, problems string) example {
		return inFebruary(name, untilJanuary+"== Items\n"+rows, want, problems)
	}
	check(t, []example{
		stock("a row each", "Item | Lot no | Best before | On hand\nA | 1 | @2027-03-20 | 5\nA | 2 | @2027-03-04 | 3\nA | 3 | | 2\nA | 4 | @2026-01-01 | 0", both+"10", ""),
		stock("only their dates", "Item | Expiry date | On hand\nA | '03/20/2027 | 5\nA | '03/04/2027 | 3", both+"8", ""),
		stock("a negative row", "Item | Batch | Expiry date | On hand\nA | 1 | @2027-03-20 | 5\nA | 2 | @2027-03-04 | 7\nA | 3 | | -4", both+"8", ""),
		stock("a stock list", "Item\nA\n== Stock\nItem | Batch | Expiry | On hand\nA | 1 | @2027-03-20 | 5\nA | 2 | @2027-03-04 | 3", both+"8", "warning Stock!: second list"),
		stock("apart from the stock", "Item | Expiry date\nA | @2027-03-20\n== Stock\nItem | On hand\nA | 5", "history:[5 6] on_hand:5", "warning Stock!: second list; warning Items!B2: another sheet"),
		inFebruary("beside the demand", past+"Item | On hand | Expiry date | Dec 26 | Jan 27\nA | 5 | Mar 2027 | 5 | 6", "batches:[quantity:5 expires:2027-03-31] history:[5 6] on_hand:5", ""),
		{"a plan without dates", "== Items\nItem | Expiry date | On hand\nA | @2027-03-20 | 5" + steady, "A failed", "error Items!B2: as Plan date"},
	})
}

func TestReadsCustomerOrders(t *testing.T) {
	const booked = untilJanuary + "== Customer orders\n"
	const ofLastYear = "Item | Date | Qty\nA | @2026-09-01 | 5\nA | @2026-10-01 | 6"
	check(t, []example{
		inFebruary("lines of all kinds", booked+"Item | Due date | Qty | Shipped | Status\nA | @2027-02-01 | 30 | 10 | Partly shipped\nA | @2027-03-01 | 40 | | Open\nA | | 7 | | To be delivered\n"+
			"A | @2027-03-01 | 70 | | Cancelled\nA | @2027-03-01 | 70 | | Delivered\nA | @2027-03-01 | 70 | | Shipped\nA | @2027-03-01 | 70 | | Closed",
			"history:[5 6] customer_orders:[quantity:20 due:0 quantity:40 due:1 quantity:7 due:0.25]", ""),
		inFebruary("beside Reserved", "== Items\nItem | Reserved\nA | 7\n"+booked+"Item | Qty\nA | 7", "history:[5 6] customer_orders:[quantity:7 due:0.25] reserved:7", "warning Items!B1: added up"),
		inFebruary("only the days of ordering", booked+"Item | Order date | Qty\nA | @2027-01-05 | 7", "history:[5 6] customer_orders:[quantity:7 due:0.25]", "warning Customer orders!A1: owed now"),
		inFebruary("all orders ever", booked+ofLastYear, "history:[5 6]", "warning Customer orders!B2: long past"),
		{"past orders as the history", on("@2026-11-01") + "== Customer orders\n" + ofLastYear, "A periods_per_year:12 history:[5 6] from Nov 2026", "warning Customer orders!A1: Nothing gives On hand"},
	})
}

func TestARowOfByPeriodCountsOnItsDay(t *testing.T) {
	const sheet = untilJanuary + "== By period\n"
	check(t, []example{
		inFebruary("days", sheet+"Item | Date | Arriving | Extra demand\nA | @2027-02-15 | 4 | 9\nA | @2027-03-01 | | 2\n | @2027-03-01 | | 50",
			"history:[5 6] extra_orders:[quantity:9 due:0.5 quantity:2 due:1] deliveries:[quantity:4 due:0.5]", ""),
		inFebruary("firsts of the month", sheet+"Date | Extra demand\n@2027-02-01 | 9\n@2027-03-01 | 2", "history:[5 6] extra_demand:[9 2]", ""),
		inFebruary("headed as months", sheet+"Month | Extra demand\n@2027-03-15 | 2", "history:[5 6] extra_demand:[0 2]", ""),
		inFebruary("a month's last day", sheet+"Date | Extra demand\n@2027-02-28 | 2", "history:[5 6] extra_orders:[quantity:2 due:0.96]", ""),
		inFebruary("last days, like the demand's", past+"Item | @2026-12-31 | @2027-01-31\nA | 5 | 6\n== By period\nDate | Extra demand\n@2027-02-28 | 2", "history:[5 6] extra_demand:[2]", ""),
		inFebruary("a late delivery", sheet+"Date | Arriving\n@2027-02-03 | 4", "history:[5 6] deliveries:[quantity:4 due:0.07]", "warning By period!B2: counted as late"),
		inFebruary("far ahead", sheet+"Date | Extra demand\n@2037-02-03 | 4", "history:[5 6]", "warning By period!A2: outside the plan"),
	})
}

func TestARowOfByPeriodHoldsForTheItemsThatItNames(t *testing.T) {
	const drawing = "== Items\nItem | Supplier | Group\nA | Acme | Bolts\nB | Acme | Bolts\nC | Birch | Bolts\nD | Birch | Nuts\nE | Cole | Nuts\nF" + steady +
		"\n== By period\nItem | Vendor | Group | Period | Unit cost\n"
	rows := []string{"A | | | 1 | 1", " | ACME | | 1 | 2", " | | Bolts | 1 | 3", " | Birch | Nuts | 1 | 4", " | | | 1 | 5", " | Brich | | 1 | 6"}
	for range rows {
		rows = append(rows[1:], rows[0])
		book := readDrawing(t, drawing+strings.Join(rows, "\n"))
		for i, want := range []float64{1, 2, 3, 4, 5, 5} {
			if got := book.Entry(i).Item.UnitCost.At(0); got != want {
				t.Errorf("with the rows %q, %s costs %v and not %v", rows, book.Name(i), got, want)
			}
		}
		if len(book.Problems) != 1 || !strings.Contains(book.Problems[0].Fix, `Did you mean "Birch"?`) {
			t.Errorf("with the rows %q, the problems are %v", rows, book.Problems)
		}
	}
}
