package read

import (
	"fmt"
	"reflect"
	"strings"
	"testing"

	"stockdrop/solver/plan"
)

const (
	ledger    = "== Demand history\nItem | Month | Qty | Type\n"
	someSales = "Item | Date | Qty\nA | @2027-01-12 | 1\nA | @2027-01-20 | 2\nA | @2027-02-04 | 4"
	untilFeb  = "A periods_per_year:12 history:[%s] from Mar 2027"
	twoMonths = "\n== Demand history\nItem | Jan 27 | Feb 27\nA | 5 | 6"
)

func sold(name, drawing, history, problems string) example {
	return example{name, drawing, fmt.Sprintf(untilFeb, history), problems}
}

var ledgers = []example{
	sold("in and out", ledger+"A | Jan 27 | 5 | OUT\nA | Jan 27 | 60 | IN\nA | Feb 27 | 6 | OUT", "5 6", `warning Demand history!D3: "IN" were not read`),
	sold("a positive sale among negative ones", ledger+"A | Jan 27 | -5 | Sale\nA | Feb 27 | -8 | Sale\nA | Feb 27 | 2 | Sale", "5 6", ""),
	sold("codes", ledger+"A | Jan 27 | 5 | 261\nA | Feb 27 | 60 | 101", "5 60", `warning Demand history!D2: "261" and "101" were counted`),
	sold("codes with signs", ledger+"A | Jan 27 | -5 | 261\nA | Feb 27 | -6 | 261\nA | Feb 27 | 60 | 101", "5 6", `warning Demand history!D2: "101" were not read`),
	sold("SAP's codes", past+"Item | Month | Qty | Movement type\nA | Jan 27 | 5 | 261\nA | Feb 27 | 8 | 601\nA | Feb 27 | 60 | 101\nA | Feb 27 | 9 | 311\nA | Feb 27 | 2 | 262",
		"5 6", `warning Demand history!D4: "101" and "311" were not read`),
	{"items under an unknown heading", past + "Month | Invoice no | Zork | Qty\nJan 27 | 1001 | A | 5\nFeb 27 | 1002 | B | 6",
		"A periods_per_year:12 history:[5 0] from Mar 2027; B periods_per_year:12 history:[0 6] from Mar 2027", "warning Demand history!C1: Zork | | Item"},
	sold("a purchase return", ledger+"A | Jan 27 | 5 | Sale\nA | Feb 27 | 6 | Sale\nA | Feb 27 | 2 | Purchase return", "5 6", "warning Demand history!D4: were not read"),
	sold("a line that cancels", ledger+"A | Jan 27 | 5 | Sale\nA | Jan 27 | 900 | Sale\nA | Feb 27 | 6 | Sale\nA | Feb 27 | -900 | Cancelled", "5 6", "warning Demand history!D5: as returns"),
	sold("kinds under any heading", past+"Item | Month | Qty | Flow\nA | Jan 27 | 5 | Issue\nA | Feb 27 | 6 | Issue\nA | Feb 27 | 60 | Receipt", "5 6", "warning Demand history!D4: were not read"),
	sold("codes that nothing explains", past+"Item | Month | Qty | X\n"+strings.Repeat("A | Jan 27 | 1 | a\nA | Feb 27 | 20 | b\n", 5), "5 100", "warning Demand history!D1: may say which rows count"),
	sold("kinds of customer", past+"Item | Month | Qty | Payment type\nA | Jan 27 | 5 | Cash\nA | Feb 27 | 6 | Card", "5 6", ""),
	sold("an order and its cancellation", past+"Item | Month | Qty\nA | Jan 27 | 5\nA | Jan 27 | 900\nA | Feb 27 | -900\nA | Feb 27 | 6", "5 6", ""),
	sold("another customer's return", past+"Item | Month | Qty | Customer\nA | Jan 27 | 5 | x\nA | Feb 27 | -5 | y\nA | Feb 27 | 6 | y", "5 1", ""),
	sold("a quantity under another name", past+"Item | Month | Weekly units dispatched\nA | Jan 27 | 5\nA | Feb 27 | 6", "5 6", ""),
	{"receipts that nothing marks", past + "Item | Month | Qty\nA | Jan 27 | -1\nA | Jan 27 | -2\nA | Feb 27 | -3\nA | Feb 27 | 50", "A failed", "error Demand history!C1: >0 | ignore"},
}

func TestReadsLedgers(t *testing.T) { check(t, ledgers) }

func TestALedgerSpeaksForTheItemsThatItLacks(t *testing.T) {
	list, sales := "== Settings\nOn hand | 0\n== Items\nItem\nIdle", "\n== Demand history\nItem | Month | Qty"
	for i := range 10 {
		list, sales = list+fmt.Sprint("\nP-", i), sales+fmt.Sprint("\nP-", i, " | Feb 27 | 5")
	}
	got, problems := outcome(readDrawing(t, list+sales))
	if got[0] != "Idle periods_per_year:12 history:[0] from Mar 2027" || len(problems) != 1 || !strings.Contains(problems[0], `no row for "Idle"`) {
		t.Errorf("got %s with problems %q", got[0], problems)
	}
}

var evidence = []example{
	{"fields beside the months", past + "Item | On hand | Lead time (months) | Min | Jan 27 | Feb 27\nA | 50 | 2 | 5 | 5 | 6", "A periods_per_year:12 history:[5 6] on_hand:50 lead_time:2 from Mar 2027", ""},
	{"a field headed one row up", past + " | Stock on hand | Units sold\nSKU | | Jan 27 | Feb 27\nA | 50 | 5 | 6", "A periods_per_year:12 history:[5 6] on_hand:50 from Mar 2027", ""},
	{"Items before the fields beside", "== Items\nItem | On hand\nA | 1\n" + past + "Item | On hand | MOQ | 1\nA | 50 | 9 | 5", "A history:[5] on_hand:1 minimum_order:9 from 2", ""},
	{"the latest stock and the usual cost", past + "Item | Date | Qty | On hand | Unit cost\nA | Feb 27 | 6 | 40 | 2\nA | Jan 27 | 4 | 46 | 2\nA | Jan 27 | 1 | 45 | 90",
		"A periods_per_year:12 history:[5 6] unit_cost:[2] on_hand:40 from Mar 2027", ""},
	{"a cost that changes in a long forecast", "== Forecast\nItem | Period | Mean | Unit cost\nA | 1 | 5 | 1\nA | 2 | 6 | 2", "A periods:2 forecast:[5 6]", "warning Forecast!D1: By period"},
	{"the column whose codes match", "== Items\nProduct | Ref | On hand\nBolt | A | 1" + twoMonths, "A periods_per_year:12 history:[5 6] on_hand:1 from Mar 2027", ""},
	{"the same for the demand", "== Items\nItem\nA\n== Forecast\nSKU | Material | Mean\n4711 | A | 5", "A forecast:[5]", ""},
	{"the only quantity", "== Items\nItem | Qty\nA | 50" + steady, "A forecast:[5] on_hand:50", "warning Items!B1: read as On hand"},
	{"the first and the last stock", "== Items\nItem | qtd_inicio | qtd_final\nA | 1 | 2" + steady, "A forecast:[5] on_hand:2", "warning Items!C1: read as On hand"},
	{"receipts alone", ledger + "A | Jan 27 | 5 | Receipt\nA | Feb 27 | 6 | Transfer\n== Open orders\nItem | Qty\nA | 1", "", "warning Demand history!D2: were not read; error Demand history!A1: None of the rows"},
	{"numbers, and no stock", "== Items\nItem | Best. | Bin\nA | 50 | 3" + steady, "A forecast:[5]", "warning Items!B1: Nothing gives On hand"},
	{"words that change nothing", "== Items\nItem | Current stock quantity | Average lead time\nA | 50 | 1" + steady, "A forecast:[5] on_hand:50 lead_time:1", ""},
	{"models of car", "== Items\nItem | Model\nA | 308\nB | Golf\nC | Polo" + steady, "A forecast:[5]; B forecast:[5]; C forecast:[5]", "warning Items!B1: none of its values"},
	{"more that may be on order", "== Items\nItem | On hand | On order | Pipeline\nA | 1 | 2 | 3" + steady, "A forecast:[5] on_hand:1 on_order:2", "warning Items!D1: add to On order"},
	{"an export under a template's header", "== Items\nItem | Description | On hand | Unit cost\nPart no | Cost price | Qty in stock\nA | 2 | 5" + steady, "A forecast:[5] unit_cost:[2] on_hand:5", ""},
	{"a length of period that matters to nothing", past + someSales, "A periods_per_year:12 history:[3 4] from Mar 2027", ""},
	{"one that does", "== Settings\nShortage cost | 2\n" + past + someSales, "A periods_per_year:12 history:[3 4] shortage_cost:[2] from Mar 2027", "warning Demand history!B2: how long a period is"},
	{"one that Order every suggests", "== Settings\nOrder every | 1 week\n" + past + someSales, "A periods_per_year:52 order_every:1 history:[1 2 0 4] from 2027-02-08", ""},
	{"stock on a second list", "== Products\nItem | Unit cost\nA | 2\n== Inventory\nSite | Item | Qty on hand\nN | A | 5\nS | A | 6\n== Forecast\nItem | Mean\nA | 5",
		"A forecast:[5] unit_cost:[2] on_hand:11", "warning Inventory!: second list; warning Inventory!A1: added up"},
	{"one of another name", "== Products\nItem | Unit cost\nA | 2\n== Count\nItem | Qty on hand\nA | 5" + steady, "A forecast:[5] unit_cost:[2]", "warning Count!: Count | | | Items"},
	{"the same beside demand", "== Forecast\nItem | Mean | On hand | On order | Pipeline\nA | 5 | 1 | 2 | 3", "A forecast:[5] on_hand:1 on_order:2", "warning Forecast!E1: add to On order"},
	{"and once told to add up", "== Forecast\nItem | Mean | On hand | PO | Pipeline\nA | 5 | 1 | 2 | 3\n== Columns\nHeading | Means\nPO | On order\nPipeline | On order",
		"A forecast:[5] on_hand:1 on_order:5", ""},
	{"fields named after their subject", "== Items\nItem | Item discontinued? | Product MOQ\nA | Yes | 4" + steady, "A discontinued:true forecast:[5] minimum_order:4", ""},
	{"days that may be a lead time", "== Items\nItem | On hand | Days per reorder | Days since delivery\nA | 1 | 14 | 3" + steady, "A forecast:[5] on_hand:1", "warning Items!C1: no other gives Lead time"},
	{"and once told so", "== Items\nItem | Days per reorder\nA | 365" + twoMonths + "\n== Columns\nHeading | Means | Unit\nDays per reorder | Lead time",
		"A periods_per_year:12 history:[5 6] lead_time:12 from Mar 2027", ""},
	{"rows of no item", past + "Jan 27 | Feb 27\n5 | 6\n7 | 8\n1 | 2", "Item 1 failed", "error Demand history!A1: no column that says which item"},
	{"several columns that may be demand", "== Items\nItem | On hand | X | Y\nA | 1 | 5 | 6", "A failed", "error Items!A2: see \"X\" and \"Y\""},
	{"a stock list beside its pivot table", "== Inventory\nItem | Current stock\nA | 5\n== Pivot\nRow labels | Sum of current stock\nBolts | 5" + steady,
		"A forecast:[5] on_hand:5", "warning Inventory!: read as the Items sheet"},
	{"a stock list with no demand", "== Item inventory\nItem | Cost price\nA | 2\n== Notes\nx | y", "A failed", "warning Item inventory!: read as the Items sheet; error Item inventory!A2: has no demand"},
	{"demand in the list, and a pivot table", "== Items\nItem | On hand | Sales of late\nA | 1 | 5\n== Pivot\nGroup | 1 | 2\nBolts | 5 | 6", "A failed", "error Items!A2: Sales of late | | Mean"},
	{"a pivot table of the sheet of demand", "== Forecast\nItem | Category | On hand | Mean\nA | Bolts | 1 | 5\n== Sheet2\nRow labels | Sum of on hand\nBolts | 1", "A group:Bolts forecast:[5] on_hand:1", ""},
	{"an empty double", "== Items\nItem | Stock | On hand\nA | 50" + steady, "A forecast:[5] on_hand:50", ""},
	{"a bare lead time", "== Items\nItem | Lead time\nA | 2" + twoMonths, "A periods_per_year:12 history:[5 6] lead_time:2 from Mar 2027", "warning Items!B1: could be in days"},
	{"one that cannot be months", "== Items\nItem | Lead time\nA | 365" + twoMonths, "A periods_per_year:12 history:[5 6] lead_time:12 from Mar 2027", "warning Items!B1: read in days"},
	{"demand for 73 days", "== Settings\nPeriods per year | 20\n== Forecast\nItem | Forecast (next 73 days) | Std dev\nA | 200 | 40", "A periods_per_year:20 forecast:[50±20]", ""},
	{"a row of data is no header", past + " | latest | last -1 | last -2\nA | 9 | 8 | 7\nB | 3 | 1 | 4", "", "error Demand history!B1: no header row"},
	{"a list that may hold its demand", "== Items\nItem | On hand | M.D.\nA | 1 | 5", "A failed", "error Items!A2: M.D. | | Mean (per month)"},
	{"stock on a sheet of that name", "== Settings\nHolding cost | 1\n== Stock\nItem | Qty in stock\nA | 50" + steady, "A forecast:[5] holding_cost:[1] on_hand:50", "warning Stock!: read as the Items sheet"},

	{"grams and kilograms", "== Items\nItem | UoM | On hand\nA | KG | 2\n" + past + "Item | UoM | 1\nA | g | 98000", "A history:[98] on_hand:2 from 2", ""},
	{"a unit in a heading", "== Items\nItem | On hand (t) | Unit cost (per kg)\nA | 2 | 3\n== Forecast\nItem | Mean (kg)\nA | 500", "A forecast:[0.5] unit_cost:[3000] on_hand:2", ""},
	{"kilograms and pieces", "== Items\nItem | UoM | Pack size\nA | EA | 4\n" + past + "Item | UoM | 1\nA | KG | 9", "A failed", `error Demand history!B2: "KG"`},

	{"a plan for each site", "== Items\nItem | Site | On hand\nA | N | 1\nA | S | 2\nB | N | 3\n== Forecast\nItem | Site | Mean\nA | s | 6\nA | N | 5\nA | W | 9\nB | N | 7",
		"A site:N forecast:[5] on_hand:1; A site:S forecast:[6] on_hand:2; B site:N forecast:[7] on_hand:3", "warning Forecast!B4: not listed at"},
	{"sites beside the periods", past + "Item | Site | On hand | 1\nA | N | 1 | 5\nA | S | 2 | 6", "A site:N history:[5] on_hand:1 from 2; A site:S history:[6] on_hand:2 from 2", ""},
	{"bins", "== Items\nItem | Location | On hand | MOQ\nA | R1 | 1 | 9\nA | R2 | 2 | 9\n== Forecast\nItem | Mean\nA | 5", "A forecast:[5] on_hand:3 minimum_order:9", "warning Items!B1: added up"},
	{"a site without demand", "== Items\nItem | Site\nA | N\nA | S\n== Forecast\nItem | Site | Mean\nA | N | 5", "A site:N forecast:[5]; A failed", `error Items!A3: no demand at "S"`},
	{"an order for no site", "== Items\nItem | Site\nA | N\nA | S" + steady + "\n== Open orders\nItem | Qty\nA | 9", "A failed; A failed", "error Open orders!B2: to which it goes"},

	{"a status", "== Items\nItem | Status\nA | Phase out\nB | Active" + steady, "A discontinued:true forecast:[5]; B forecast:[5]", ""},
	{"a successor that was never sold", "== Items\nItem | Replaced by\nA | b\nB\n" + past + "Item | 1\nA | 5", "A replaced_by:B history:[5] from 2; B history:[0] from 2", ""},
	{"price breaks", "== Items\nItem\nA" + steady + "\n== Price breaks\nItem | Price | From qty\nA | 7 | 24", "A forecast:[5] price_breaks:[from:24 unit_cost:7]", ""},
	{"half a price break", "== Items\nItem\nA" + steady + "\n== Price breaks\nItem | From qty | Price\nA | 24", "A failed", "error Price breaks!B2: lacks"},
	{"supplier before group before settings", "== Settings\nMOQ | 1\nPack size | 1\n== Items\nItem | Supplier | Group\nA | acme | Bolts" + steady +
		"\n== Suppliers\nSupplier | MOQ\nAcme | 3\n== Groups\nGroup | MOQ | Pack size\nBolts | 2 | 2", "A group:Bolts supplier:Acme forecast:[5] minimum_order:3 pack_size:2", ""},
	{"suppliers by their code", "== Items\nItem | Vendor\nA | V1" + steady + "\n== Suppliers\nSupplier name | Vendor no | MOQ\nAcme | V1 | 3", "A supplier:V1 forecast:[5] minimum_order:3", ""},
	{"a misspelt supplier", "== Items\nItem | Supplier\nA | Acmee" + steady + "\n== Suppliers\nSupplier | MOQ\nAcme | 3", "A supplier:Acmee forecast:[5]", `warning Items!B2: Did you mean "Acme"?`},
	{"a budget that is no number", "== Settings\nBudget | lots" + steady, "Item 1 failed", "error Settings!B1: not a number"},
}

func TestWeighsTheEvidence(t *testing.T) { check(t, evidence) }

func TestReadsAndLocatesTerms(t *testing.T) {
	book := readDrawing(t, "== Settings\nBudget | 900\nFill rate counts | value\n== Items\nItem | Supplier | Group\nA | Acme | Bolts"+steady+
		"\n== Suppliers\nSupplier | Purchase order cost | Minimum order value\nAcme | 15 | 200\n== Groups\nGroup | Overall fill rate target\nBolts | 98%")
	want := plan.Terms{
		Budget: plan.Some(900), ByValue: true, Groups: []plan.GroupTerms{{Name: "Bolts", FillRateTarget: plan.Some(0.98)}},
		Suppliers: []plan.SupplierTerms{{Name: "Acme", OrderCost: 15, MinimumValue: 200}},
	}
	if !reflect.DeepEqual(book.Terms, want) {
		t.Errorf("got %+v", book.Terms)
	}
	for field, want := range map[plan.Field]string{plan.FieldMinimumOrderValue: "Suppliers!C2", plan.FieldBudget: "Settings!B1"} {
		if sheet, cell := book.Locate(plan.SharedFinding{Finding: plan.Finding{Field: field}, Supplier: "Acme"}); sheet+"!"+cell != want {
			t.Errorf("%s is at %s!%s, want %s", field, sheet, cell, want)
		}
	}
}

func TestLocatesAOneOffOrder(t *testing.T) {
	e := readDrawing(t, past+"Item | Month | Qty\nA | Jan 27 | 5\nA | Jan 27 | 900\nA | Jan 27 | 2\nA | Feb 27 | 6").Entry(0)
	if _, cell := e.Locate(plan.Finding{Field: plan.FieldDemand, Past: 2}); cell != "C3" {
		t.Errorf("got %s", cell)
	}
}

func TestAccountsForEveryColumnAndRow(t *testing.T) {
	book := readDrawing(t, "== Items\nSKU | Lead time (weeks) | Buyer | Stock\nA | 13 | x | 4\n"+ledger+"A | Jan 27 | 5 | OUT\nA | Jan 27 | 60 | IN\nA | Feb 27 | 9 | IN\nTotal | | 5")
	var got []string
	for _, c := range book.Account.Columns {
		if got = append(got, fmt.Sprintf("%s=%s(%s)", c.Cell, c.ReadAs, c.Unit)); c.Why == "" {
			t.Errorf("%s has no reason", c.Heading)
		}
	}
	for _, l := range book.Account.LeftOut {
		got = append(got, fmt.Sprint(l.Rows, " ", l.What))
	}
	for _, f := range book.Entry(0).Facts().Figures {
		got = append(got, fmt.Sprint(f.Field, " ", f.Number.Value, " ", f.Unit))
	}
	const want = `A1=Item(); B1=Lead time(weeks); C1=not read(); D1=On hand(units); A1=Item(); B1=Period(); C1=Quantity(units); D1=the kind of row(); ` +
		`2 Type is "IN"; 1 Totals; On hand 4 units; Lead time 3 months`
	if strings.Join(got, "; ") != want {
		t.Errorf("got %s", strings.Join(got, "; "))
	}
}
