package read

import "testing"

func TestFindsThePeriodColumn(t *testing.T) { check(t, periodColumns()) }

func periodColumns() []example {
	const (
		december = "A periods:2 periods_per_year:12 forecast:[5 6] from Dec 2026"
		dated    = "== Forecast\nItem | Dec 2026 | Jan 2027\nA | 5 | 6\n== By period\n"
		arriving = "A periods:2 periods_per_year:12 forecast:[5 6] deliveries:[quantity:9 due:1.25] from Dec 2026"
	)
	return []example{
		{"by its dates", "== Forecast\nItem | Bucket start | Mean\nA | @2026-12-01 | 5\nA | @2027-01-01 | 6", december, "warning Forecast!B1: read as Period"},
		{"not by the day of setting up", "== Forecast\nItem | Since | Mean\nA | @2026-12-01 | 5\nB | @2027-01-01 | 6", "A forecast:[5]; B forecast:[6]", ""},
		{"weeks beside months", "== Forecast\nItem | Month | Week | Mean\nA | Jan 27 | 2027-W01 | 5\nA | Jan 27 | 2027-W02 | 6", "A periods:2 periods_per_year:52 forecast:[5 6] from 2027-W01", ""},
		{"not the day of the export", "== Demand history\nItem | Date | Month | Qty\nA | @2027-03-05 | Jan | 5\nA | @2027-03-05 | Feb | 6", "A periods_per_year:12 history:[5 6] from Mar", ""},
		{"the due date and not the order's", dated + "Item | Order date | Due date | On order\nA | @2026-12-02 | @2027-01-09 | 9", arriving, ""},
		{"a date of another name", dated + "Item | Order date | Promised date | Arriving\nA | @2026-12-02 | @2027-01-09 | 9", arriving, ""},
		{"none", steady + "\n== By period\nValid from | Order cost\n2 | 4\n== Settings\nPeriods | 2", "Item 1 periods:2 forecast:[5] order_cost:[4 4]", "warning By period!A1: no Period column"},
		{"a corner beside the items", twoItems + twoForecasts + "\n== By period\nItem | Period | 1 | 2\nA | Unit cost | 1 | 2\nA | Order cost | 3 | 4",
			"A periods:2 forecast:[5 6] order_cost:[3 4] unit_cost:[1 2]; B periods:2 forecast:[7 8]", ""},
		{"two periods of a pair", "== Forecast\nItem | 1 | 2\nA | 5 | 6\n== Correlation\nPeriod 1 | Period 2 | Correlation\n1 | 2 | 0.5",
			"A periods:2 forecast:[5 6] correlations:[period:1 other_period:2 value:0.5]", ""},
	}
}

func TestPlacesNumbersOfMonths(t *testing.T) { check(t, monthNumbers()) }

func monthNumbers() []example {
	const (
		winter = "== Forecast\nItem | Nov 2026 | Dec 2026 | Jan 2027\nA | 5 | 5 | 5\n== By period\nMonth | Arriving\n"
		plan   = "A periods:3 periods_per_year:12 forecast:[5 5 5] arriving:"
	)
	return []example{
		{"a run over New Year", winter + "11 | 1\n12 | 2\n1 | 3", plan + "[1 2 3] from Nov 2026", ""},
		{"beyond the plan's count", winter + "1 | 3\n11 | 1", plan + "[1 0 3] from Nov 2026", ""},
		{"as the demand has them", "== Forecast\nItem | Year | Month | Mean\nA | 2026 | 11 | 5\nA | 2026 | 12 | 5\nA | 2027 | 1 | 5\n== By period\nMonth | Arriving\n1 | 3", plan + "[0 0 3] from Nov 2026", ""},
		{"January or the first", winter + "1 | 3", "A failed", "error By period!A2: one of the year or one of the plan"},
	}
}

func TestReadsExportsOfDemand(t *testing.T) { check(t, demandExports()) }

func demandExports() []example {
	const past = "== Demand history\n"
	return []example{
		{"months ago", past + "Item | M-1 | M-2 | M-3\nA | 3 | 2 | 1", "A periods_per_year:12 history:[1 2 3] from M0", "warning Demand history!B1: as the latest"},
		{"weeks with a dash", past + "Item | Week-1 | Week-2\nA | 1 | 2", "A periods_per_year:52 history:[1 2] from W3", "warning Demand history!B1: as the earliest"},
		{"issues as negatives", past + "Item | 1 | 2 | 3\nA | -1 | -2 | -3", "A history:[1 2 3] from 4", "warning Demand history!B1: issues from stock"},
		{"sales beside units", past + "Item | Period | Sales | Units\nA | 1 | 50 | 5\nA | 2 | 60 | 6", "A history:[5 6] from 3", `warning Demand history!C1: "Units" already gives`},
		{"sales in money", past + "Item | Period | Sales\nA | 1 | 50~[$€-407]0.00", "A history:[50] from 2", "warning Demand history!C2: shown as money"},
		{"a format that only names a locale", past + "Item | Period | Sales\nA | 1 | 50~[$-407]0.00_€", "A history:[50] from 2", ""},
		{"a subtotal without a word", past + "Item | Period | Qty\nA | 1 | 2\nA | 2 | 3\nA | | 5", "A history:[2 3] from 3", ""},
		{"actuals before the forecast", "== Forecast\n | Actual | < | Forecast\nItem | 1 | 2 | 3 | 4\nA | 9 | 9 | 5 | 6", "A periods:2 forecast:[5 6] from 3", `warning Forecast!B1: under "Actual"`},
		{"a forecast after the actuals", past + " | Actual | | Forecast\nItem | 1 | 2 | 3\nA | 5 | 6 | 9", "A history:[5 6] from 3", `warning Demand history!D1: under "Forecast"`},
		{"a sum of probabilities", "== Scenarios\nItem | Demand | Probability\nA | 1 | 0.5\nA | 2 | 0.5\n | | 1", "A scenarios:[[1@0.5 2@0.5]]", ""},
	}
}

func TestReadsExportsOfItems(t *testing.T) { check(t, itemExports()) }

func itemExports() []example {
	const weekly, twoWeeks = steady + "\n== Settings\nPeriods per year | 52\n== Items\n", "A periods_per_year:52 forecast:[5] lead_time:2"
	return []example{
		{"days above", weekly + " | days\nItem | Lead time\nA | 14", twoWeeks, ""},
		{"days beside", weekly + "Item | Lead time\nA | 14 | days", twoWeeks, ""},
		{"days in front", weekly + "Item | Days lead time\nA | 14", twoWeeks, ""},
		{"hours", weekly + "Item | Lead time (hours)\nA | 48", "A periods_per_year:52 forecast:[5]", "warning Items!B1: does not suit"},
		{"cases", steady + "\n== Items\nItem | On hand (cases)\nA | 4", "A forecast:[5] on_hand:4", "warning Items!B1: used as they stand"},
		{"a name that may be a field's", steady + "\n== Items\nItem | Available | Safety stock\nA | 4 | 1", "A forecast:[5]", "warning Items!B1: Available | | On hand; warning Items!C1: may bear on the orders"},
		{"numbers without a heading", steady + "\n== Items\nItem | On hand\nA | 4 | 1", "A forecast:[5] on_hand:4", "warning Items!C1: no heading"},
		{"cents", steady + "\n== Items\nItem | Unit cost\nA | 50¢", "A failed", "error Items!B2: not a number"},
		{"no pack size", steady + "\n== Items\nItem | Pack size\nA | n/a", "A forecast:[5]", ""},
		{"a code like a total", steady + "\n== Items\nItem | On hand\nA | 4\nSUM | 7", "A forecast:[5] on_hand:4", "warning Items!A3: taken for a total"},
		{"headings of groups", "== Items\nItem | On hand\nBolts\nA | 1\nNuts\nB | 2\n== Forecast\nItem | Mean\nA | 5\nB | 5", "A forecast:[5] on_hand:1; B forecast:[5] on_hand:2",
			"warning Items!A2: heading of a group; warning Items!A4: heading of a group"},
	}
}
