package read

import (
	"slices"
	"strings"
	"testing"

	"stockdrop/workbook/internal/cells/cellstest"
	"stockdrop/workbook/internal/opc"
	"stockdrop/workbook/internal/opc/opctest"
)

func ruled(drawing, rules string) string {
	return drawing + "\n== Columns\nSheet | Heading | Value | Means | Unit\n" + rules
}

var ruledExamples = []example{
	{"headings", ruled("== Items\nArt | Best. | WBZ\nA | 50 | 365"+twoMonths, "Items | Art | | Item\n | Best. | | On hand\nItems | WBZ | | Lead time | days"),
		"A periods_per_year:12 history:[5 6] on_hand:50 lead_time:12 from Mar 2027", ""},
	{"a rule beats a name", ruled("== Items\nItem | On hand | Free\nA | 50 | 20"+steady, "Items | Free | | On hand"), "A forecast:[5] on_hand:20", ""},
	{"two stores", ruled("== Items\nItem | Front | Back\nA | 5 | 20"+steady, " | Front | | On hand\n | Back | | On hand"), "A forecast:[5] on_hand:25", ""},
	{"a stock that is net", ruled("== Items\nItem | Available | Allocated\nA | 100 | 80"+steady, " | Available | | On hand"), "A forecast:[5] on_hand:100", "warning Items!C1: net of it"},
	{"by letter", ruled("== Items\nItem | On hand\nA | 50 | 20"+steady, "Items | column C | | Reserved\nItems | column B | | ignore"), "A forecast:[5] reserved:20", ""},
	{"multiples", ruled("== Items\nItem | On hand | Unit cost | On order | Pack size\nA | 2 | 250 | 3 | 12"+steady, " | On hand | | | thousands\n | Unit cost | | | per 100\n | On order | | | packs"),
		"A forecast:[5] unit_cost:[2.5] on_hand:2000 on_order:36 pack_size:12", ""},
	sold("the unit of a whole sheet", ruled(twoMonths, "Demand history | | | | 10"), "50 60", ""),
	sold("a unit of measure", ruled(past+"Item | Month | Qty | UoM\nA | Jan 27 | 5 | EA\nA | Feb 27 | 2 | BOX", " | UoM | BOX | | 12"), "5 24", ""),
	sold("an answer about one", ruled(past+"Item | Month | Qty | UoM\nA | Jan 27 | 5 | EA\nA | Feb 27 | 2 | BOX", " | UoM | BOX | 12"), "5 24", ""),
	sold("codes", ruled(ledger+"A | Jan 27 | 5 | 261\nA | Feb 27 | 8 | 261\nA | Feb 27 | 2 | 262\nA | Feb 27 | 60 | 101", " | Type | 261 | demand\n | Type | 262 | return\n | Type | 1* | ignore"), "5 6", ""),
	sold("a code that no rule names", ruled(ledger+"A | Jan 27 | 5 | 261\nA | Feb 27 | 6 | 551", " | Type | 261 | demand"), "5 6", `warning Demand history!D3: "551" were counted`),
	sold("an item that is none", ruled(twoMonths+"\nPOST | 1 | 1", " | Item | POST | ignore"), "5 6", ""),
	{"sheets", ruled("== ZMM\nItem | 1\nA | 5\n== Forecast\nItem | Mean\nA | 9", "ZM* | | | Demand history\nForecast | | | ignore"), "A history:[5] from 2", ""},
	{"a field beside the periods", ruled(past+"Item | Best. | 1\nA | 50 | 5", " | Best. | | On hand"), "A history:[5] on_hand:50 from 2", ""},
	{"demand on the list", ruled("== Settings\nPeriods per year | 12\n== Items\nItem | On hand | M.D.\nA | 1 | 15", "Items | M.D. | | Mean | per quarter"), "A periods_per_year:12 forecast:[5] on_hand:1", ""},
	{"rules that fit nothing", ruled("== Items\nItem | On hand\nA | 1"+steady, "Items | Stock | | On hand\nItems | On hand | | Colour"), "A forecast:[5] on_hand:1",
		"warning Columns!A2: not used; warning Columns!A3: not used"},
}

func TestFollowsTheColumnsSheet(t *testing.T) { check(t, ruledExamples) }

func TestReadsRulesThatWerePastedIntoOneCell(t *testing.T) {
	parts := cellstest.Workbook("== Columns\nRULES\n== Items\nItem | X | Y\nA | 1 | 2" + steady)
	parts[opctest.FirstSheet] = strings.Replace(parts[opctest.FirstSheet], "RULES", "Items | X | | On hand\nItems | Y | | Reserved", 1)
	pkg, err := opc.Open(parts.Zip(t))
	opctest.Must(t, err)
	book, err := Read(t.Context(), pkg, Options{})
	opctest.Must(t, err)
	if got, problems := outcome(book); got[0] != "A forecast:[5] on_hand:1 reserved:2" || problems != nil {
		t.Errorf("got %s with problems %q", got, problems)
	}
}

// Whatever rows a finding offers must settle it at the first try.
func TestEveryOfferedRuleEndsItsFinding(t *testing.T) {
	tried := 0
	for _, drawing := range seeds() {
		_, problems := outcome(readDrawing(t, drawing))
		for _, problem := range problems {
			_, rules, offers := strings.Cut(problem, "a sheet named Columns:\n")
			if !offers || strings.Contains(drawing, "== Columns") {
				continue
			}
			tried++
			_, after := outcome(readDrawing(t, ruled(drawing, rules)))
			if slices.Contains(after, problem) || slices.ContainsFunc(after, func(p string) bool { return strings.HasPrefix(p, "warning Columns!") }) {
				t.Errorf("%s\n%s\nleaves %q", drawing, problem, after)
			}
		}
	}
	if tried < 40 {
		t.Errorf("only %d findings offered a rule", tried)
	}
}

func TestTakesTheRestFromAStandingWorkbook(t *testing.T) {
	const standing = "== Settings\nHolding cost | 1\nOrder cost | 2\n== Items\nItem | On hand | Supplier\nA | 9 | Acme\nZ | 1\n" +
		"== Suppliers\nSupplier | MOQ\nAcme | 3\n== Forecast\nItem | Mean\nA | 7\nZ | 7\n== Columns\nSheet | Heading | Means\n | Best. | On hand\n | Other | ignore"
	for _, e := range []example{
		{"an export of demand", past + "Item | 1\nA | 5", "A supplier:Acme history:[5] holding_cost:[1] order_cost:[2] on_hand:9 minimum_order:3 from 2", "warning Items (standing)!B1: out of date"},
		{"a blank stock", past + "Item | On hand | 1\nA | | 5\nB | 1 | 5", "A supplier:Acme history:[5] holding_cost:[1] order_cost:[2] minimum_order:3 from 2; " +
			"B history:[5] holding_cost:[1] order_cost:[2] on_hand:1 from 2", ""},
		{"an export of stock", "== Sheet1\nItem | Best.\nA | 4", "A supplier:Acme forecast:[7] holding_cost:[1] order_cost:[2] on_hand:4 minimum_order:3", ""},
		{"settings of its own", "== Settings\nHolding rate | 20%\nOrder cost | 5\n== Forecast\nItem | Mean\nB | 5", "B forecast:[5] holding_rate:0.2 order_cost:[5]", ""},
	} {
		e.expect(t, readWith(t, e.drawing, Options{Standing: packageOf(t, standing)}))
	}
	example{"a fault in it", "", "A failed", "warning Items (standing)!B1: out of date; error Items (standing)!B2: not a number"}.
		expect(t, readWith(t, "== Forecast\nItem | Mean\nA | 5", Options{Standing: packageOf(t, "== Items\nItem | On hand\nA | x")}))
}
