package read

import "testing"

const ofAcme = "== Items\nItem | Supplier\nA | Acme" + steady + "\n== Suppliers\n"

var buying = []example{
	{"a minimum that is a value", ofAcme + "Supplier | Min order\nAcme | 5000", "A supplier:Acme forecast:[5]", "warning Suppliers!B1: the whole order"},
	{"one that plainly is", ofAcme + "Supplier | Minimum order (EUR)\nAcme | 5000", "A supplier:Acme forecast:[5]", ""},
	{"an order cost for each item", ofAcme + "Supplier | Order cost\nAcme | 9", "A supplier:Acme forecast:[5] order_cost:[9]", "warning Suppliers!B1: each item"},
	{"a longer name", ofAcme + "Supplier | MOQ\nAcme Ltd | 3", "A supplier:Acme forecast:[5]", `warning Suppliers!A2: Did you mean "Acme"?`},
	{"two currencies", ofAcme + "Supplier | MOV | Currency\nAcme | 3 | EUR\nCee | 3 | USD", "A failed", `error Suppliers!C2: no Exchange rate`},
	{"not active", "== Items\nItem | Active\nA | N\nB | Y" + steady, "A discontinued:true forecast:[5]; B forecast:[5]", ""},
	{"due in and owed", "== Items\nItem | On hand | Qty due in | Backorders\nA | 1 | 2 | 3" + steady, "A forecast:[5] on_hand:1 on_order:2", "warning Items!D1: no other gives Reserved"},
	{"one blank lead time", "== Items\nItem | Lead time\nA | 1\nB | 1\nC" + steady, "A forecast:[5] lead_time:1; B forecast:[5] lead_time:1; C forecast:[5]", `warning Items!B4: blank for "C"`},
	{"orders every week", "== Settings\nPeriods per year | 52\nOrder every | weekly" + steady, "Item 1 periods_per_year:52 order_every:1 forecast:[5]", ""},
	{"bins", "== Items\nItem | Batch | On hand | Unit cost | MOQ\nA | 1 | 5 | 2 | 9\nA | 2 | 5 | 4 | 9" + steady, "A forecast:[5] unit_cost:[3] on_hand:10 minimum_order:9", ""},
	{"blocked stock", "== Items\nItem | Stock type | On hand\nA | Free | 5\nA | Blocked | 4" + steady, "A forecast:[5] on_hand:9 unusable:4", ""},
	{"a sheet of bins", "== Items\nItem | MOQ\nA | 2\n== Stock\nItem | Bin | Qty\nA | x | 5\nA | y | 4" + steady, "A forecast:[5] on_hand:9 minimum_order:2",
		"warning Stock!: second list"},
	{"a value that names a field", "== Items\nItem\nA\n== Stock\nItem | Bin | Stock type | Qty\nA | 1 | Unrestricted | 5\nA | 2 | Unrestricted | 4\nA | 3 | Blocked | 1" + steady,
		"A forecast:[5] on_hand:10 unusable:1", "warning Stock!: second list"},
	{"a bare cost beside a template's", "== Items\nItem | Cost | Unit cost\nA | 2" + steady, "A forecast:[5] unit_cost:[2]", "warning Items!B1: read as Unit cost"},
	{"an item coded SUM", "== Items\nItem | On hand\nSUM | 0\nA | 1\n== Forecast\nItem | Mean\nA | 5\nSUM | 5", "SUM forecast:[5]; A forecast:[5] on_hand:1", ""},
	{"sales with cents", past + "Item | Period | Sales\nA | 1 | 7222.11", "A history:[7222.11] from 2", "warning Demand history!C1: as money has"},
	{"sheets that bear on the plan", steady + "\n== Inbound\nPO | Item | Qty | ETA\n1 | A | 5 | @2027-01-01\n== Sales orders\nItem | Qty\nA | 9", "Item 1 forecast:[5]",
		"warning Inbound!: columns of the Open orders sheet; warning Sales orders!: Sales orders | | | Customer orders"},
	{"extra demand for no site", "== Items\nItem | Site\nA | N\nA | S" + steady + "\n== By period\nItem | Period | Extra demand\nA | 1 | 9", "A failed; A failed", "error By period!C2: to which it goes"},
	{"a site that never sold it", "== Items\nItem | Site\nA | N\nA | S\nB | S\n" + past + "Item | Site | Period | Qty\nA | N | 1 | 5\nB | S | 1 | 6",
		"A site:N history:[5] from 2; A site:S history:[0] from 2; B site:S history:[6] from 2", ""},
	{"a month in a plan of weeks", past + "Item | 2027-W02 | 2027-W03\nA | 5 | 6\n== By period\nPeriod | Demand change | Extra demand\nFeb 2027 | 30% | 8",
		"A periods_per_year:52 history:[5 6] demand_change:[0 0.3 0.3 0.3 0.3] extra_demand:[0 2 2 2 2] from 2027-W04", ""},
	{"a unit that fails once", past + "Item | Period | Qty | UoM\nA | 1 | 1 | EA\nA | 2 | 1 | CS\nA | 3 | 1 | CS", "A failed", `error Demand history!D3: "CS"`},
}

func TestReadsTermsOfBuying(t *testing.T) { check(t, buying) }
