package read

import "testing"

const (
	twoItems     = "\n== Items\nItem\nA\nB"
	twoForecasts = "\n== Forecast\nItem | 1 | 2\nA | 5 | 6\nB | 7 | 8"
	steady       = "\n== Forecast\nItem | Mean\n | 5"

	numbered = "A periods:2 forecast:[5 6]; B periods:2 forecast:[7 8]"
	monthly  = "A periods:2 periods_per_year:12 forecast:[5 6] from Dec 2026; B periods:2 periods_per_year:12 forecast:[7 8] from Dec 2026"
	spread   = "A periods:2 forecast:[5±1 6±2]; B periods:2 forecast:[7±3 8±4]"
	stocked  = "A forecast:[5] holding_cost:[1] on_hand:10; B forecast:[5] holding_cost:[2] on_hand:20"
)

func forecast(rows string) string { return twoItems + "\n== Forecast\n" + rows }

var layouts = []example{
	{"no Items sheet", twoForecasts, numbered, ""},
	{"title and export details", forecast("Plan | < | <\nItem: | all\nFrom | @2026-12-01 | To | @2027-01-01\n\n| SKU | 1 | 2\n| A | 5 | 6\n\n| B | 7 | 8\n\n| Source: the ERP"), numbered, ""},
	{"numbers among the export details", forecast("Item: | 4711\nRows: | 2\n\nItem | 1 | 2\nA | 5 | 6\nB | 7 | 8"), numbered, ""},
	{"periods that belong to another table", forecast("Item | | Item | 1 | 2\nA | | B | 7 | 8"), "A failed; B failed", "warning Forecast!C1: second table; error Forecast!A1: no Mean column"},
	{"totals", forecast("Item | 1 | 2 | Total | Average\nA | 5 | 6 | 11 | 5.5\nA Total | 5 | 6 | 11\nB | 7 | 8 | 15 | 7.5\nGrand Total | 12 | 14 | 26"), numbered, ""},
	{"a total without a name", "== Forecast\nItem | 1 | 2\nA | 5 | 6\nB | 7 |\n | 12 | 6", "A periods:2 forecast:[5 6]; B failed", "error Forecast!C3: forecast for period 2 is missing"},
	{"subtotals in the long form", forecast("Item | Period | Mean\nA | 1 | 5\nA | 2 | 6\nA | Total | 11\nB | 2 | 8\nB | 1 | 7\nTotal | | 26"), numbered, ""},
	{"pivot table", forecast("Sum of Qty | Column Labels\nRow Labels | 1 | 2 | Grand Total\nA | 5 | 6 | 11\nB | 7 | 8 | 15"), numbered, ""},
	{"blank corner", forecast(" | 1 | 2\nA | 5 | 6\nB | 7 | 8"), numbered, ""},
	{"unknown corner", forecast("Artikel | Text | 1 | 2\nA | bolt | 5 | 6\nB | nut | 7 | 8"), numbered, ""},
	{"items across", forecast("Period | A | B\n2 | 6 | 8\n1 | 5 | 7\nTotal | 11 | 15"), numbered, ""},
	{"items across under Item", forecast("Item | A | B\n@2026-12-01 | 5 | 7\n@2027-01-01 | 6 | 8"), monthly, ""},
	{"numbered items across", "== Items\nItem\n1001\n1002\n== Forecast\nItem | 1001 | 1002\n1 | 5 | 7\n2 | 6 | 8", "1001 periods:2 forecast:[5 6]; 1002 periods:2 forecast:[7 8]", ""},
	{"numbered items across, not listed", "== Forecast\nPeriod | 1001 | 1002\n1 | 5 | 7\n2 | 6 | 8", "1001 periods:2 forecast:[5 6]; 1002 periods:2 forecast:[7 8]", ""},
	{"numbered items with one mean each", "== Forecast\nItem | Mean\n1001 | 5\n1002 | 7", "1001 forecast:[5]; 1002 forecast:[7]", ""},
	{"one item, sideways", "== Forecast\nPeriod | 1 | 2\nMean | 5 | 6\nStd dev | 1 | 2", "Item 1 periods:2 forecast:[5±1 6±2]", ""},
	{"years above months", "== Forecast\n | 2026 | 2027 | <\nItem | Dec | Jan | Feb\nA | 5 | 6 | 7", "A periods:3 periods_per_year:12 forecast:[5 6 7] from Dec 2026", ""},
	{"one year above each month", forecast(" | 2026 | 2027\nItem | Dec | Jan\nA | 5 | 6\nB | 7 | 8"), monthly, ""},
	{"years above weeks", "== Forecast\nItem | 2026 | | 2027\n | 51 | 52 | 1\nA | 5 | 6 | 7", "A periods:3 periods_per_year:52 forecast:[5 6 7] from 2026-W51", ""},
	{"years above weeks, merged", "== Forecast\nItem | 2027 | 2026 | <\n^ | 1 | 53 | 52\nA | 7 | 6 | 5", "A periods:3 periods_per_year:52 forecast:[5 6 7] from 2026-W52", ""},
	{"one year above numbers", "== Forecast\nItem | 2027\n | 1 | 2 | 3\nA | 5 | 6 | 7", "A periods:3 forecast:[5 6 7]", ""},
	{"items that look like periods", "== Forecast\nItem | 1 | 2\nP1 | 5 | 6\nP2 | 7 | 8", "P1 periods:2 forecast:[5 6]; P2 periods:2 forecast:[7 8]", ""},
	{"demand that looks like periods", "== Forecast\nItem | Spring | Summer\nA | 5 | 6\nB | 7 | 9", "", "error Forecast!A1: no Mean column"},
	{"a total typed as text", "== Items\nItem\nA\nB\nC\n== Forecast\nItem | 1\nA | '1\nB | '2\n | '3", "A periods:1 forecast:[1]; B periods:1 forecast:[2]; C failed", "error Items!A4: no demand"},
	{"a subtotal in a column of its own", "== Demand history\nItem | Shop | Period | Qty\nA | x | 1 | 2\nA | y | 1 | 3\nA | Total | 1 | 5", "A history:[5] from 2", ""},
	{"rows for all shops together", "== Demand history\nItem | Shop | Period | Qty\nA | Total | 1 | 2\nA | Total | 2 | 2", "A history:[2 2] from 3", ""},
	{"the history of an item that sounds like a total", "== Demand history\nItem | Period | Qty\nTotal Care | 1 | 2\nTotal Care | 2 | 2", "Total Care history:[2 2] from 3", ""},
	{"a financial year above months", "== Forecast\n | FY26 | < | <\nItem | Nov | Dec | Jan\nA | 5 | 6 | 7", "A periods:3 periods_per_year:12 forecast:[5 6 7] from Nov 2026", "warning Forecast!D2: order in which they stand"},
	{"year and month columns", forecast("Item | Year | Month | Mean\nA | 2027 | 1 | 6\nA | 2026 | 12 | 5\nB | 2026 | 12 | 7\nB | 2027 | 1 | 8"), monthly, ""},
	{"dates above numbers", forecast(" | @2026-12-01 | @2027-01-01\nItem | 1 | 2\nA | 5 | 6\nB | 7 | 8"), monthly, ""},
	{"a word above the periods", forecast("Item | Forecast | <\n^ | 1 | 2\nA | 5 | 6\nB | 7 | 8"), numbered, ""},
	{"names with periods", forecast("Item | Forecast Dec 2026 | Forecast Jan 2027\nA | 5 | 6\nB | 7 | 8"), monthly, ""},
	{"measure column", forecast("Item | Measure | 1 | 2\nA | Mean | 5 | 6\n^ | Std dev | 1 | 2\nB | SD | 3 | 4\nB | | 7 | 8"), spread, ""},
	{"measures without a heading", forecast("Item | | 1 | 2\nA | Mean | 5 | 6\nA | Std dev | 1 | 2\nB | Mean | 7 | 8\nB | Std dev | 3 | 4"), spread, ""},
	{"measures under periods", forecast("Item | 1 | < | 2 | <\n^ | Mean | SD | Mean | SD\nA | 5 | 1 | 6 | 2\nB | 7 | 3 | 8 | 4"), spread, ""},
	{"measures above periods", forecast(" | Mean | | Std dev\nItem | 1 | 2 | 1 | 2\nA | 5 | 6 | 1 | 2\nB | 7 | 8 | 3 | 4"), spread, ""},
	{"measures in the long form", "== Forecast\nItem | Period | Measure | Value\nA | 1 | Mean | 5\nA | 1 | Std dev | 1", "A periods:1 forecast:[5±1]", ""},
	{"one deviation for all periods", "== Forecast\nItem | Std dev | 1 | 2\nA | 2 | 5 | 6", "A periods:2 forecast:[5±2 6±2]", ""},
	{"unknown measure", "== Forecast\nItem | Measure | 1\nA | Mean | 5\nA | Std dve | 1", "A periods:1 forecast:[5]", "warning Forecast!B3: Did you mean Std dev?"},
	{"each item named once", forecast("Item | Period | Mean\nA | 1 | 5\n | 2 | 6\nB | 1 | 7\n | 2 | 8"), numbered, "warning Forecast!A3: the item above"},
	{"a header on each page", forecast("Item | 1 | 2\nA | 5 | 6\nItem | 1 | 2\nB | 7 | 8"), numbered, ""},
	{"a second table", forecast("Item | 1 | 2\nA | 5 | 6\nItem | 3 | 4\nA | 7 | 8"), "A failed; B failed", "error Forecast!A3: second table"},
	{"hidden rows", forecast("Item | 1 | 2\nA | 5 | 6\nhidden:B | 7 | 8"), numbered, "warning Forecast!B3: hidden"},
	{"a quarter among months", forecast("Item | Dec 2026 | Q4 2026 | Jan 2027\nA | 5 | 99 | 6\nB | 7 | 99 | 8"), monthly, "warning Forecast!C1: not the same kind"},
	{"a misspelt period", forecast("Item | Dec 2026 | Jan 2027 | Fbe 2027\nA | 5 | 6 | 1\nB | 7 | 8 | 1"), "A failed; B failed", "error Forecast!D1: cannot be read as a period"},
	{"a column without a heading", forecast("Item | 1 | 2\nA | 5 | 6 | 1\nB | 7 | 8 | 1"), numbered, "warning Forecast!D1: no heading"},
	{"merged across periods", "== Forecast\nItem | 1 | 2\nA | 10 | <", "A failed", "error Forecast!C2: merged across"},
	{"no Mean column", forecast("Item | Period | Meen\nA | 1 | 5"), "A failed; B failed", "error Forecast!A1: Meen | | Mean"},

	{"fields down", "== Items\nItem | A | B\nHolding cost | 1 | 2\nOn hand | 10 | 20" + steady, stocked, ""},
	{"names over two rows", "== Items\nItem | Holding | On\n | cost | hand\nA | 1 | 10\nB | 2 | 20" + steady, stocked, ""},
	{"groups above names", "== Items\nProduct | Costs | Stock\nSKU | Holding | On hand\nA | 1 | 10\nB | 2 | 20" + steady, stocked, ""},
	{"a row of units", "== Items\nItem | Holding cost | On hand\n(code) | EUR/year | units\nA | 12 | 10\nB | 24 | 20" + steady, stocked, "warning Items!B3: taken to be a month; warning Items!B4: month"},
	{"headings and remarks among items", "== Items\nItem | Holding cost | On hand\nFasteners | < | <\nA | 1 | 10\nB | 2 | 20\nTotal | | 30\nNote: counted in May" + steady, stocked, "warning Items!A6: remark"},
	{"a table beside the items", "== Items\nItem | Holding cost | On hand | | Item | Order cost\nA | 1 | 10 | | B | 9\nB | 2 | 20" + steady, stocked, "warning Items!E1: second table"},
	{"an item that only sounds like a total", "== Items\nItem | On hand\nA | 1\nTotal Care | 5" + steady, "A forecast:[5] on_hand:1; Total Care forecast:[5] on_hand:5", ""},
	{"a setting above the table", "== Items\nOrder cost | 5\n\nItem | On hand\nA | 1" + steady, "A forecast:[5] on_hand:1", "warning Items!A1: above the table"},
	{"a row without an item", "== Items\nItem | On hand\nA | 1\n | 5" + steady, "A forecast:[5] on_hand:1", "warning Items!A3: no Item"},
	{"near misses", "== Items\nItem | Review cots | Longest lead time | Buyer | Bin | Sensitivity\nA | 1 | 2 | x | 3 | no" + steady, "A forecast:[5]",
		"warning Items!B1: Did you mean Review cost?; warning Items!C1: Did you mean Lead time?; warning Items!F1: Settings sheet"},
	{"look-alikes", "== Items\nItem | Days on hand | Stock (€) | Price unit\nA | 1 | 2 | 100" + steady, "A forecast:[5]", "warning Items!B1: does not suit On hand; warning Items!C1: does not suit On hand"},
	{"two names for one field", "== Items\nItem | Setup cost | Order cost\nA | 1 | 2" + steady, "A forecast:[5] order_cost:[2]", "warning Items!B1: already gives"},
	{"one name twice", "== Items\nItem | On hand | On hand\nA | 1 | 1\nB | 1 | 2" + steady, "A forecast:[5] on_hand:1; B failed", "error Items!C3: given twice"},

	{"settings without a header", "== Settings\nMy plan\n\nOn hand: | | 3 | counted" + steady, "Item 1 forecast:[5] on_hand:3", ""},
	{"settings across", "== Settings\nModel | On hand\nReview | 3" + steady, "Item 1 model:review forecast:[5] on_hand:3", ""},
	{"one setting across", "== Settings\nModel\nreview" + steady, "Item 1 model:review forecast:[5]", ""},
	{"settings in reverse, with units", "== Settings\nUnit | Value | Setting\n | 52 | Periods per year\ndays | 14 | Lead time" + steady, "Item 1 periods_per_year:52 forecast:[5] lead_time:2", ""},
	{"settings that are not read", "== Settings\nSetting | Value\nOn hnad | 3 | | Order cots | 4\nPeriods | 2" + steady, "Item 1 periods:2 forecast:[5]",
		"warning Settings!A2: Did you mean On hand?; warning Settings!D2: Did you mean Order cost?"},

	{"other names for sheets", "== 1. products\nSKU\nA\n== Demand_Forecast \nSKU | Demand\nA | 5\n== Notes\nItem | Mean\nA | 9", "A forecast:[5]", ""},
	{"a misspelt sheet", "== Items\nItem\nA\n== Forcast\nItem | Mean\nA | 5\n== Demand\nx", "A failed", `warning Forcast!: Did you mean Forecast?; error Items!A2: "Demand" was not read`},
	{"a sheet of demand that shows its kind", "== Demand\nItem | Mean\nA | 5", "A forecast:[5]", ""},
	{"a sheet of demand that does not", "== Demand\nItem | 1 | 2\nA | 5 | 6", "", `error !: "Demand" was not read`},
	{"a signature below the items", "== Items\nItem | On hand\nA | 1\n\nChecked twice\n== Forecast\nItem | Mean\nA | 5", "A forecast:[5] on_hand:1", "warning Items!A4: remark"},
	{"a copy of a sheet", "== Forecast (2)\nItem | Mean\nA | 9\n== Forecast\nItem | Mean\nA | 5", "A forecast:[5]", "warning Forecast (2)!: already serves"},
	{"own sheet with a known name", "== Scenarios\nWhat if prices rise?" + twoForecasts, numbered, "warning Scenarios!A1: no header row"},
	{"empty sheets of a template", "== Scenarios\nItem | Period | Demand | Probability\n== By period\n== Settings\nSetting | Value\nModel" + twoForecasts, numbered, ""},
	{"nothing to plan", "== Sheet1\na | b", "", "error !: no items"},
}

func TestLayouts(t *testing.T) { check(t, layouts) }

func TestMatchesItems(t *testing.T) {
	const means = "\n== Forecast\nItem | Mean\n"
	check(t, []example{
		{"a number here and text there", "== Items\nItem\n'00123\n45\n7~000" + means + "123 | 1\n'045 | 2\n7 | 3", "00123 forecast:[1]; 45 forecast:[2]; 007 forecast:[3]", ""},
		{"case, spaces and accents", "== Items\nItem\nÉcrou M8" + means + "e\u0301crou\u00a0 m8\u200b | 1", "Écrou M8 forecast:[1]", ""},
		{"codes that differ only so", "== Items\nItem\nab\nAB\n'01\n'001" + means + "AB | 2\nab | 1\n'001 | 4\n'01 | 3\n1 | 9",
			"ab forecast:[1]; AB forecast:[2]; 01 forecast:[3]; 001 forecast:[4]", "warning Forecast!A6: not among the items"},
		{"texts whose zeros differ", "== Items\nItem\n'00123" + means + "'123 | 1", "00123 failed", `warning Forecast!A2: Did you mean "00123"?; error Items!A2: "123", in Forecast A2`},
		{"a dash left out", "== Items\nItem\nA-06" + means + "a6 | 1", "A-06 failed", `warning Forecast!A2: Did you mean "A-06"?; error Items!A2: "a6", in Forecast A2`},
		{"a code with its description", "== Items\nItem\nA6" + means + "A6 - Hex bolt | 1", "A6 failed", `warning Forecast!A2: Did you mean "A6"?; error Items!A2: Hex bolt`},
		{"a line of dashes", "== Items\nItem | On hand\n---- | ----\nA | 1" + steady, "A forecast:[5] on_hand:1", ""},
		{"an item listed twice", "== Items\nItem | On hand\nA | 1\nA | 1\nB | 1\nB | 2" + steady, "A forecast:[5] on_hand:1; B failed",
			"warning Items!A3: more than once; warning Items!A5: more than once; error Items!B5: given twice"},
		{"an error in place of a code", "== Items\nItem\nA" + means + "A | 1\n#REF! | 2", "A forecast:[1]", "warning Forecast!A3: #REF!"},
	})
}
