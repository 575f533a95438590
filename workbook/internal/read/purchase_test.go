package read

import (
	"fmt"
	"strings"
	"testing"
	"time"

	"stockdrop/solver/plan"
	"stockdrop/workbook/internal/input"
)

func TestOrdersAreWholePurchaseUnits(t *testing.T) {
	const items = "== Items\nItem | Purchase unit | Units per purchase unit | Pack size | UoM\n"
	check(t, []example{
		{"boxes", items + "A | Box | 48" + steady, "A forecast:[5] pack_size:48", ""},
		{"boxes and packs", items + "A | Box | 48 | 36" + steady, "A forecast:[5] pack_size:144", ""},
		{"a box that is a pack", items + "A | Box | | 36" + steady, "A forecast:[5] pack_size:36", ""},
		{"dozens", items + "A | Dozen" + steady, "A forecast:[5] pack_size:12", ""},
		{"kilos of grams", items + "A | kg | | | g" + steady, "A forecast:[5] pack_size:1000", ""},
		{"bought as it is kept", items + "A | Box | | | boxes\nB | EA\nC | kg" + steady, "A forecast:[5]; B forecast:[5]; C forecast:[5]", ""},
		{"a box of no size", items + "A | Box" + steady, "A forecast:[5]", "warning Items!B2: nothing says how many"},
	})
}

func TestWeightCountsWhereTheSupplierLimitsIt(t *testing.T) {
	const limits = steady + "\n== Suppliers\nSupplier | Max weight (t) | Free freight from\nAcme | 2 | 900\nBirch | | 5"
	drawing := "== Items\nItem | Supplier | Weight (g)\nA | Acme | 500\nB | Acme | 3 kg\nC | Birch | heavy" + limits
	book := readDrawing(t, drawing)
	example{"weights", drawing, "A supplier:Acme weight:0.5 forecast:[5]; B supplier:Acme weight:3 forecast:[5]; C supplier:Birch forecast:[5]", ""}.expect(t, book)
	if got, want := book.Terms.Suppliers[0], (plan.SupplierTerms{Name: "Acme", MaximumWeight: plan.Some(2000), FreeFreightFrom: plan.Some(900)}); got != want {
		t.Errorf("got %v, want %v", got, want)
	}
}

const planned = "== Settings\nPlan date | @2027-02-08\nPeriods per year | 52\n"

// checkPlanned is check for workbooks with a Plan date. In an item, ": " stands for what all such items have.
func checkPlanned(t *testing.T, examples []example) {
	t.Helper()
	for _, e := range examples {
		book := readDrawing(t, planned+e.drawing)
		e.items = strings.ReplaceAll(strings.ReplaceAll(e.items, ": ", " periods_per_year:52 "), ";", " from 2027-02-08;") + " from 2027-02-08"
		e.items = strings.ReplaceAll(e.items, "failed from 2027-02-08", "failed")
		e.expect(t, book)
	}
}

func TestStockThatCannotBeSold(t *testing.T) {
	const two = "\n== Forecast\nItem | Site | Mean\nA | N | 5\nA | S | 6"
	check(t, []example{
		{"a column", "== Items\nItem | On hand | Damaged\nA | 9 | 4" + steady, "A forecast:[5] on_hand:9 unusable:4", ""},
		{"beside what is available", "== Items\nItem | Unrestricted | Blocked stock\nA | 3 | 4" + steady, "A forecast:[5] on_hand:7 unusable:4", ""},
		{"a flag", "== Items\nItem | On hand | Damaged\nA | 9 | no" + steady, "A forecast:[5] on_hand:9", "warning Items!C1: no quantities"},
		{"batches", "== Items\nItem | Lot | Status | On hand | Unusable\nA | 1 | Not blocked | 5 | 1\nA | 2 | On hold | 4 | 4\nA | 3 | Gesperrt | 2" + steady, "A forecast:[5] on_hand:11 unusable:7", ""},
		{"rows without a batch", "== Items\nItem | Status | On hand\nA | OK | 5\nA | Blocked | 4" + steady, "A forecast:[5] on_hand:9 unusable:4", ""},
		{"the only row", "== Items\nItem | Status | On hand\nA | Quarantine | 5" + steady, "A forecast:[5] on_hand:5 unusable:5", ""},
		{"a warehouse", "== Items\nItem | Warehouse | On hand\nA | Main | 5\nA | Damaged goods | 4" + steady, "A forecast:[5] on_hand:9 unusable:4", ""},
		{"a warehouse among sites", "== Items\nItem | Site | On hand\nA | N | 5\nA | Quarantine | 4\nA | S | 3" + two, "A site:N forecast:[5] on_hand:5; A site:S forecast:[6] on_hand:3", ""},
		{"a site that sells", "== Items\nItem | Site | Status | On hand\nA | N | | 5\nA | S | Blocked | 3" + two, "A site:N forecast:[5] on_hand:5; A site:S forecast:[6] on_hand:3 unusable:3", ""},
		{"owed beside damaged", "== Items\nItem | Bin | On hand\nA | 1 | -2\nA | Scrap | 4" + steady, "A forecast:[5] on_hand:4 reserved:2 unusable:4", ""},
	})
}

func TestItemsThatAreNotBoughtForStock(t *testing.T) {
	check(t, []example{
		{"switched off", "== Items\nItem | Enabled\nA | FALSE\nB | 1" + steady, "A discontinued:true forecast:[5]; B forecast:[5]", ""},
		{"disabled", "== Items\nItem | Disabled\nA | 1\nB | 0" + steady, "A discontinued:true forecast:[5]; B forecast:[5]", ""},
		{"blocked as a whole", "== Items\nItem | Status | On hand\nA | Blocked | 5" + steady, "A discontinued:true forecast:[5] on_hand:5", "warning Items!B2: none of this item is bought"},
		{"not stocked, and never sold", "== Items\nItem | Stocked\nA | no\nB\n== Forecast\nItem | Mean\nB | 5", "A to_order:true; B forecast:[5]", ""},
	})
}

func TestOpenOrdersInOtherUnitsOrForCustomers(t *testing.T) {
	const boxes = "== Items\nItem | Purchase unit | Units per purchase unit\nA | Box | 48" + steady + "\n== Open orders\n"
	const two = "== Items\nItem\nA" + steady + "\n== Supplier items\nItem | Supplier | Preferred | Purchase unit | Units per purchase unit\nA | X | yes | Box | 10\nA | Y | | Box | 12\n== Open orders\n"
	check(t, []example{
		{"boxes", boxes + "Item | Qty | Received | UoM\nA | 3 | 1 | Boxes\nA | 5 | | EA", "A forecast:[5] pack_size:48 deliveries:[quantity:96 due:0 quantity:5 due:0]", ""},
		{"another supplier's boxes", two + "Item | Supplier | Qty | Order unit\nA | Y | 2 | Box\nA | | 2 | Box",
			"A supplier:X offers:[supplier:Y pack_size:12] preferred:true forecast:[5] pack_size:10 deliveries:[quantity:24 due:0 quantity:20 due:0]", ""},
		{"straight to a customer", boxes + "Item | Qty | Drop shipment | Status\nA | 3 | Yes | Open\nA | 4 | | Dropship\nA | 5 | No | Open\n== Customer orders\nItem | Qty | Drop ship | Status\nA | 3 | x | Open",
			"A forecast:[5] pack_size:48 deliveries:[quantity:5 due:0]", ""},
	})
}

func TestPriceLists(t *testing.T) {
	const plain, named = "== Items\nItem\nA" + steady + "\n== Supplier items\n", "== Items\nItem | Supplier | Lead time | Unit cost\nA | X | 2 | 10" + steady + "\n"
	checkPlanned(t, []example{
		{"the preferred one", plain + "Item | Supplier | Preferred | Price\nA | X | no | 8\nA | Y | yes | 9", "A: supplier:Y offers:[supplier:X unit_cost:[8]] preferred:true forecast:[5] unit_cost:[9]", ""},
		{"an open choice", plain + "Item | Supplier | Price\nA | X | 8\nA | Y | 9", "A: supplier:X offers:[supplier:Y unit_cost:[9]] forecast:[5] unit_cost:[8]", ""},
		{"one without a price", plain + "Item | Supplier | Price | MOQ\nA | X | | 3\nA | Y | 9", "A: supplier:Y forecast:[5] unit_cost:[9]", "warning Supplier items!B2: no Unit cost"},
		{"one without a lead time", plain + "Item | Supplier | Lead time\nA | X | 2\nA | Y", "A: supplier:X forecast:[5] lead_time:2", "warning Supplier items!B3: no Lead time"},
		{"a fault in another's row", plain + "Item | Supplier | Price\nA | X | ask\nA | Y | 9", "A: supplier:Y forecast:[5] unit_cost:[9]", "warning Supplier items!B2: not a number"},
		{"the one on Items stands, and its terms are its own", named + "== Supplier items\nItem | Supplier | Price\nA | Y | 8\n== Suppliers\nSupplier | Lead time\nY | 6",
			"A: supplier:X offers:[supplier:Y unit_cost:[8] lead_time:6] preferred:true forecast:[5] unit_cost:[10] lead_time:2", ""},
		{"dates", plain + "Item | Supplier | Price | Lead time | Valid from | Valid to\nA | X | 5 | 3 | | @2026-12-31\nA | X | 6 | | @2026-06-01\nA | X | 7 | | @2027-02-08 | Feb 2027\nA | X | 8 | | @2027-02-09\nA | Y | 1 | 1 | | @2027-02-07",
			"A: supplier:X forecast:[5] unit_cost:[7] lead_time:3", ""},
		{"all out of date", named + "== Supplier items\nItem | Supplier | Price | Valid to\nA | X | 8 | @2027-01-01", "A: supplier:X forecast:[5] unit_cost:[10] lead_time:2", "warning Supplier items!B2: were not used"},
		{"two prices at once", plain + "Item | Supplier | Price\nA | X | 8\nA | X | 9", "A failed", "error Supplier items!C3: given twice"},
		{"quantities", plain + "Item | Supplier | Min qty | Price\nA | X | 100 | 7\nA | X | 1 | 8", "A: supplier:X forecast:[5] unit_cost:[8] price_breaks:[from:100 unit_cost:7]", ""},
		{"no price for few", plain + "Item | Supplier | Min qty | Price\nA | X | 100 | 7", "A: supplier:X forecast:[5] minimum_order:100 price_breaks:[from:100 unit_cost:7]", ""},
		{"a price for a box", plain + "Item | Supplier | Price | UoM | Purchase unit | Units per purchase unit\nA | X | 96 | Box | Box | 48", "A: supplier:X forecast:[5] unit_cost:[2] pack_size:48", ""},
		{"a price that may be for a box", named + "== Supplier items\nItem | Supplier | Price | Units per purchase unit\nA | X | 450 | 48",
			"A: supplier:X forecast:[5] unit_cost:[450] lead_time:2 pack_size:48", "warning Supplier items!C2: about 48 times"},
		{"only its own breaks", named + "== Price breaks\nItem | Supplier | From | Price | Valid to\nA | Y | 50 | 1\nA | x | 50 | 9\nA | X | 90 | 2 | @2027-01-01\nA | | 70 | 8",
			"A: supplier:X forecast:[5] unit_cost:[10] lead_time:2 price_breaks:[from:50 unit_cost:9 from:70 unit_cost:8]", ""},
	})
}

func TestCurrencies(t *testing.T) {
	const items = "== Items\nItem | Supplier | Unit cost\nA | X | 1600\nB | Y | 10" + steady + "\n== Suppliers\n"
	const a, b = "A supplier:X forecast:[5] unit_cost:[10]", "; B supplier:Y forecast:[5] unit_cost:[10]"
	check(t, []example{
		{"yen", items + "Supplier | Currency | Exchange rate\nX | JPY | 0.00625\nY | EUR | 1", a + b, ""},
		{"no rate", items + "Supplier | Currency | Exchange rate\nX | JPY\nY | EUR | 1", "A failed" + b, "error Suppliers!B2: no Exchange rate"},
		{"one supplier has a currency", items + "Supplier | Currency\nX | JPY", "A failed" + b, "error Suppliers!B2: no Exchange rate"},
		{"all have the same", items + "Supplier | Currency\nX | EUR\nY | eur", "A supplier:X forecast:[5] unit_cost:[1600]" + b, ""},
		{"the rate of another row", items + "Supplier | Currency | Exchange rate\nX | JPY\nZ | JPY | 0.00625", a + b, ""},
		{"a row in another currency", items + "Supplier | Currency | Exchange rate\nX | JPY | 0.00625\nZ | USD | 0.5\n== Supplier items\nItem | Supplier | Price | Currency\nA | X | 20 | USD", a + b, ""},
		{"Items names another", "== Items\nItem | Supplier | Unit cost | Currency\nA | X | 10 | EUR" + steady + "\n== Suppliers\nSupplier | Currency | Exchange rate\nX | JPY | 0.00625\nY | EUR | 1", a, ""},
		{"suppliers known only by number", "== Items\nItem | Vendor number | Unit cost\nA | 7 | 20" + steady + "\n== Suppliers\nVendor number | Exchange rate\n7 | 0.5\n8 | 2", "A supplier:7 forecast:[5] unit_cost:[10]", ""},
		{"a cost from the books", "== Items\nItem | Supplier | Average cost\nA | X | 10" + steady + "\n== Suppliers\nSupplier | Currency | Exchange rate\nX | JPY | 0.00625", a, ""},
	})
	book := readDrawing(t, "== Items\nItem | Vendor no\nA | 701"+steady+"\n== Suppliers\nName | Supplier number | Currency | Exchange rate | MOV | Purchase order cost\nKita | 701 | JPY | 0.01 | 5000 | 30"+
		"\n== Supplier items\nItem | Supplier | Vendor item no | Price\nA | Kita | '007 | 300")
	if got, want := book.Terms.Suppliers[0], (plan.SupplierTerms{Name: "Kita", MinimumValue: 50, OrderCost: 30}); got != want {
		t.Errorf("got %v, want %v", got, want)
	}
	if got, want := book.Entry(0).Facts().Purchase, (input.Purchase{SupplierNumber: "701", Code: "007", Currency: "JPY", Rate: 0.01}); got != want {
		t.Errorf("got %v, want %v", got, want)
	}
}

// received returns lines of Open orders for an item that took so many days each.
func received(item string, days ...int) (rows string) {
	for n, took := range days {
		ordered := time.Date(2026, time.June, 1+10*n, 0, 0, 0, 0, time.UTC)
		rows += fmt.Sprintf("\n%s | @%s | @%s | 5 | Closed", item, ordered.Format(time.DateOnly), ordered.AddDate(0, 0, took).Format(time.DateOnly))
	}
	return rows
}

func TestLeadTimesAreMeasured(t *testing.T) {
	const orders = steady + "\n== Open orders\nItem | Order date | Receipt date | Qty | Status"
	const blank = "== Items\nItem | Supplier\nA | X"
	checkPlanned(t, []example{
		{"a blank", blank + orders + received("A", 7, 14, 21), "A: supplier:X forecast:[5] lead_time:2 lead_time_std_dev:1", ""},
		{"from the supplier's other items", blank + "\nB | X\nC | Y" + orders + received("A", 14, 14, 14),
			"A: supplier:X forecast:[5] lead_time:2; B: supplier:X forecast:[5] lead_time:2; C: supplier:Y forecast:[5]", "warning Items!A4: no Lead time"},
		{"only its own supplier's", blank + strings.Replace(orders, "Item | Order", "Item | Vendor | Order", 1) + received("A | X.", 14, 14, 14) + received("A | Y", 70, 70, 70),
			"A: supplier:X forecast:[5] lead_time:2", ""},
		{"one that is confirmed", "== Items\nItem | Lead time\nA | 2" + orders + received("A", 15, 15, 15), "A: forecast:[5] lead_time:2", ""},
		{"one that is contradicted", "== Items\nItem | Lead time\nA | 2" + orders + received("A", 42, 42, 42), "A: forecast:[5] lead_time:2", "warning Items!B2: 3 received orders took 42 days"},
		{"cancelled and open lines", blank + orders + received("A", 14, 14, 14) + "\nA | @2026-01-01 | @2026-02-20 | 5 | Cancelled\nA | @2027-01-01 | @2027-02-15 | 7 | Open",
			"A: supplier:X forecast:[5] lead_time:2 deliveries:[quantity:7 due:1]", ""},
		{"dates as text, beside a due date", blank + steady + "\n== Open orders\nItem | Order date | Due date | Date received | Qty\nA | '01.06.2026 | '05.06.2026 | '15.06.2026 | 5\nA | '01.07.2026 | '05.07.2026 | '15.07.2026 | 5" +
			"\nA | '01.08.2026 | '05.08.2026 | '15.08.2026 | 5\nA | '01.02.2027 | '15.02.2027 | | 7", "A: supplier:X forecast:[5] lead_time:2 deliveries:[quantity:7 due:1]", ""},
	})
}

func TestASuppliersCodeOnItemsIsItsOwn(t *testing.T) {
	book := readDrawing(t, "== Items\nItem | Supplier | Supplier's code\nA | X | X-1\nB | X | X-2"+steady+"\n== Supplier items\nItem | Supplier | Preferred\nB | Y | yes")
	if a, b := book.Entry(0).Facts().Purchase.Code, book.Entry(1).Facts().Purchase.Code; a != "X-1" || b != "" {
		t.Errorf("the codes are %q and %q", a, b)
	}
	check(t, []example{{"the only code", "== Items\nVendor SKU | On hand\nA | 2" + steady, "A forecast:[5] on_hand:2", "warning Items!A1: that is a guess"}})
}
