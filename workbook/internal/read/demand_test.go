package read

import (
	"errors"
	"fmt"
	"strings"
	"testing"

	"stockdrop/solver/plan"
	"stockdrop/workbook/internal/cells/cellstest"
	"stockdrop/workbook/internal/opc"
	"stockdrop/workbook/internal/opc/opctest"
	"stockdrop/workbook/internal/read/index"
	"stockdrop/workbook/internal/read/shape"
)

const (
	zeros     = "== Settings\nBlank demand | zero\n"
	past      = "== Demand history\n"
	scenarios = "== Scenarios\nItem | Period | Demand | Probability\n"
)

var demands = []example{
	{"a gap in a forecast", "== Forecast\nItem | 1 | 2 | 3\nA | 5 | | 7", "A failed", "error Forecast!C2: set Blank demand to zero"},
	{"blank means zero", zeros + "== Forecast\nItem | 1 | 2\nA | | 6\nB | 7 |", "A periods:2 forecast:[0 6]; B periods:2 forecast:[7 0]", ""},
	{"an empty first period", "== Forecast\nItem | 1 | 2\nA | | 6", "A failed", "error Forecast!B2: starts later"},
	{"empty last periods", "== Forecast\nItem | 1 | 2 | 3\nA | 5 | 6", "A periods:2 forecast:[5 6]", ""},
	{"empty last periods as zeros", zeros + past + "Item | 1 | 2\nA | 5", "A history:[5 0] from 3", "warning Demand history!C1: not happened yet"},
	{"a history without periods", past + "Item | Period | Qty\nA | | 5\nB | 1 |", "A failed; B failed", "error Demand history!B2: no period; error Demand history!C3: no quantities"},
	{"a late start", "== Forecast\nItem | Period | Mean\nA | 1 | 5\nA | 2 | 6\nB | 2 | 8", "A periods:2 forecast:[5 6]; B failed", "error Forecast!A4: period 1 is missing"},
	{"an early end", "== Forecast\nItem | Period | Mean\nA | 1 | 5\nA | 2 | 6\nB | 1 | 7", "A periods:2 forecast:[5 6]; B periods:1 forecast:[7]", "warning Forecast!C4: shorter"},
	{"fewer periods than given", "== Settings\nPeriods | 1\n== Forecast\nItem | 1 | 2\nA | 5 | oops", "A periods:1 forecast:[5]", ""},
	{"more periods than given", "== Settings\nPeriods | 4\n== Forecast\nItem | 1\nA | 5", "A failed", "error Settings!B1: missing after period 1"},
	{"a period twice", "== Forecast\nItem | Period | Mean\nA | 1 | 5\nA | 1 | 6", "A failed", "error Forecast!C3: given twice"},
	{"a row twice", "== Forecast\nItem | Period | Mean\nA | 1 | 5\nA | 1 | 5", "A periods:1 forecast:[5]", "warning Forecast!C3: counted once"},
	{"weeks and then months, with zeros", zeros + "== Forecast\nItem | @2027-01-18 | @2027-01-25 | @2027-02-08\nA | 1 | 1 | 4", "A periods:4 periods_per_year:52 forecast:[1 1 0 4] from 2027-01-18", "warning Forecast!A1: no column"},
	{"not a period", "== Forecast\nItem | Period | Mean\nA | 1 | 5\nB | soon | 6", "A periods:1 forecast:[5]; B failed", `error Forecast!B3: "soon"`},
	{"own rows before those for all", "== Settings\nPeriods | 2" + forecast("Item | Period | Mean\n | | 5\n | 2 | 6\nB | 2 | 8"), "A periods:2 forecast:[5 6]; B periods:2 forecast:[5 8]", ""},
	{"the first sheet with rows wins", scenarios + "A | | 1 | 1\n== Forecast\nItem | Mean\nA | 2\nB | 2\n" + past + "Item | 1\nA | 3\nB | 3\nC | 3",
		"A scenarios:[[1@1]]; B forecast:[2]; C history:[3] from 2", "warning Scenarios!A2: in place of the history; warning Forecast!A2: in place of the history"},
	{"a history that loses to all items", "== Items\nItem\nA" + steady + "\n" + past + "Item | 1\nA | 3", "A forecast:[5]", "warning Demand history!A2: comes first"},
	{"ambiguous dates", "== Forecast\nItem | '03/04/2027 | '05/06/2027 | '07/08/2027\nA | 1 | 2 | 3", "A failed", "error Forecast!B1: day or the month"},

	{"wide history", past + "Item | 2026-12 | 2026-11 | 2026-10 | 2027-01\nA | -1 | | 0", "A periods_per_year:12 history:[0 null -1] from 2027-01", ""},
	{"wide history with zeros left out", zeros + past + "Item | 1 | 2\nA | | 4", "A history:[0 4] from 3", ""},
	{"a month left out", past + "Item | Oct 26 | Dec 26\nA | 1 | n/a", "A periods_per_year:12 history:[1 null null] from Jan 2027", "warning Demand history!C1: no column; warning Demand history!C2: missing"},
	{"two years without names", past + "Item | Q1 | Q2 | Q3 | Q4 | Q1\nA | 1 | 2 | 3 | 4 | 5", "A periods_per_year:4 history:[1 2 3 4 5] from Q2", ""},
	{"an item twice in a wide history", past + "Item | 1\nA | 1\nA | 2", "A failed", "error Demand history!B3: twice"},
	{"long history", past + "Item | Period | Qty\nA | 1 | 2\nA | 3 | 4\nA | 1 | 1\nB | 2 |\nB | 4 | 1", "A history:[3 0 4 0] from 5; B history:[0 null 0 1] from 5", ""},
	{"sales by the day", "== Settings\nPeriods per year | 12\n" + past + "Date | SKU | Qty\n@2026-10-05 | A | 2\n@2026-10-21 | A | 1\n@2026-12-30 | A | 4",
		"A periods_per_year:12 history:[3 0 4] from Jan 2027", ""},
	{"a date beside a month", past + "Item | Month | Date | Qty\nA | 12 | @2026-12-01 | 2\nA | 1 | @2027-01-01 | 1", "A periods_per_year:12 history:[2 1] from Feb 2027", ""},
	{"too many periods", past + "Item | Period | Qty\nA | 1 | 2\nA | 20000 | 1", "A failed", "error Demand history!B3: limit of 10,000"},

	{"scenarios by period", scenarios + "A | 1 | 2 | 50%\n^ | ^ | 4 | 0.5\nA | 2 | 3 | 1", "A periods:2 scenarios:[[2@0.5 4@0.5] [3@1]]", ""},
	{"probabilities out of 100", scenarios + "A | | 2 | 1\nA | | 4 | 99", "A scenarios:[[2@0.01 4@0.99]]", ""},
	{"bounds", "== Scenarios\nDemand | Prob | Lowest probability | Highest probability\n2 | 1 | 0.9 | 1", "Item 1 scenarios:[[2@1 lowest:0.9 highest:1]]", ""},
	{"half a scenario", scenarios + "A | | 2 |\nB | | | 1", "A failed; B failed", "error Scenarios!D2: no Probability; error Scenarios!C3: no Demand"},
	{"too many scenarios", scenarios + strings.Repeat("A | | 2 | 0.001\n", shape.MaxScenarios+1), "A failed", "error Scenarios!C1002: limit of 1,000"},
}

func TestDemand(t *testing.T) { check(t, demands) }

const (
	quarter   = "\n== Forecast\nItem | Nov 2026 | Dec 2026 | Jan 2027\nA | 1 | 2 | 3"
	ofQuarter = "A periods:3 periods_per_year:12 forecast:[1 2 3] %s from Nov 2026"
)

func byPeriod(name, drawing, want, problems string) example {
	if want == "" {
		return example{name, drawing + quarter, "A failed", problems}
	}
	return example{name, drawing + quarter, fmt.Sprintf(ofQuarter, want), problems}
}

var schedules = []example{
	byPeriod("the most specific wins", "== Settings\nOrder cost | 1\nUnit cost | 1\n== Items\nItem | Order cost\nA | 2\n== By period\nItem | Period | Order cost\n | 2 | 3\n | 3 | 3\nA | 3 | 4",
		"order_cost:[2 3 4] unit_cost:[1]", ""),
	byPeriod("a rate on Items beats a cost on Settings", "== Settings\nHolding cost | 1\n== Items\nItem | Holding rate\nA | 0.2", "holding_rate:0.2", ""),
	byPeriod("a rate fills the gaps", "== Settings\nHolding rate | 0.25\nUnit cost | 48\n== By period\nPeriod | Holding cost\nDec | 5", "holding_cost:[1 5 1] unit_cost:[48]", ""),
	byPeriod("nothing fills the gaps", "== By period\nPeriod | Holding cost\n1 | 5", "", "error By period!B2: not for period Dec 2026"),
	byPeriod("zero fills the gaps", "== By period\nPeriod | Order cost\n1 | 5", "order_cost:[5 0 0]", "warning By period!B2: 0 in the others"),
	byPeriod("reviews", "== By period\nItem | Period | Setup\nA | | N\nA | 2026-12 | TRUE", "reviews:[no yes no]", ""),
	byPeriod("deliveries add up", "== By period\nItem | Date | Arriving\nA | @2026-12-03 | 5\nA | @2026-12-29 | 6\nA | @2026-10-30 | 7\nA | @2027-02-01 | 8", "deliveries:[quantity:5 due:1.06 quantity:6 due:1.90 quantity:7 due:-0.06]",
		"warning By period!C4: counted as late; warning By period!B5: outside the plan"),
	byPeriod("wide", "== By period\nItem | Measure | 1 | 2 | 3\nA | Unit cost | 4 | 5 | 6\n | Review | | no", "unit_cost:[4 5 6] reviews:[ no ]", ""),
	byPeriod("weeks in a plan of months", "== By period\nPeriod | Review\n2026-W50 | no", "", "error By period!A2: cannot be matched"),
	{"after a dated history", past + "Item | Nov 26 | Dec 26\nA | 1 | 2\n== Settings\nPeriods | 2\n== By period\nPeriod | Arriving\nFeb 27 | 5",
		"A periods:2 periods_per_year:12 history:[1 2] arriving:[0 5] from Jan 2027", ""},
	{"numbers that continue a history", past + "Item | 23 | 24\nA | 1 | 2\n== Settings\nPeriods | 2\n== By period\nPeriod | Arriving\n26 | 5", "A periods:2 history:[1 2] arriving:[0 5] from 25", ""},
	{"numbers that start again", past + "Item | 23 | 24\nA | 1 | 2\n== Settings\nPeriods | 2\n== By period\nPeriod | Arriving\n2 | 5", "A periods:2 history:[1 2] arriving:[0 5] from 25", ""},
	{"week numbers", "== Forecast\nItem | Week | Mean\nA | 40 | 1\nA | 41 | 2\n== By period\nWeek | Arriving\n41 | 5", "A periods:2 periods_per_year:52 forecast:[1 2] arriving:[0 5] from W40", ""},
	{"dates with a steady demand", "== Settings\nPeriods | 2" + steady + "\n== By period\nPeriod | Unit cost\nJan 27 | 5\nFeb 27 | 6",
		"Item 1 periods:2 periods_per_year:12 forecast:[5] unit_cost:[5 6] from Jan 27", "warning By period!A2: start with the first period"},

	byPeriod("pairs", "== Correlation\nItem | Period | Other period | Correlation\nA | 3 | 2 | -0.2\n | Nov 2026 | Dec 2026 | 0.3\n | 2 | 3 | 0.9",
		"correlations:[period:1 other_period:2 value:0.3 period:2 other_period:3 value:-0.2]", ""),
	byPeriod("all pairs", "== Correlation\nPeriod | Other period | Correlation\n | | 0.1\n1 | 2 | 0", "correlations:[period:1 other_period:3 value:0.1 period:2 other_period:3 value:0.1]", ""),
	byPeriod("a square", "== Correlation\n | 1 | 2 | 3\n1 | 1 | 0.3 | 0\n2 | 0.3 | 1 | 0\n3 | 0 | 0 | 1", "correlations:[period:1 other_period:2 value:0.3]", ""),
	byPeriod("a triangle with its item", "== Correlation\nItem | Period | Nov 26 | Dec 26\nA | Nov 26 | 1\nA | Dec 26 | 0.3 | 1", "correlations:[period:1 other_period:2 value:0.3]", ""),
	byPeriod("a lopsided square", "== Correlation\nPeriod | 1 | 2\n1 | 2 | 0.3\n2 | 0.4 | 1", "", "error Correlation!B2: at most 1; error Correlation!B3: given twice"),
	{"an ellipsoid", scenarios + "A | | 1 | 0.5\nA | | 2 | 0.5\n== Ellipsoid\nItem | Period | Row | Column | Value\nA | | 1 | 1 | 0.2\nA | | 1 | 2 | 0.1",
		"A scenarios:[[1@0.5 2@0.5]] ellipsoids:[[[0.2 0.1] [0 0]]]", ""},
	{"an ellipsoid too large", scenarios + "A | | 1 | 1\n== Ellipsoid\nRow | Column | Value\n1 | 2 | 0.1", "A failed", "error Ellipsoid!A2: only 1"},
}

func TestInputsByPeriod(t *testing.T) { check(t, schedules) }

func TestRefusesTooManyItems(t *testing.T) {
	var rows strings.Builder
	for i := range index.MaxItems + 1 {
		fmt.Fprintf(&rows, "<row><c><v>%d</v></c></row>", i)
	}
	parts := cellstest.Workbook("== Items\nItem")
	parts.Insert(opctest.FirstSheet, "</sheetData>", rows.String())
	pkg, err := opc.Open(parts.Zip(t))
	opctest.Must(t, err)
	_, err = Read(t.Context(), pkg, Options{})
	if refusal, ok := errors.AsType[plan.Finding](err); !ok || !strings.Contains(refusal.Problem, "250,000 items") {
		t.Errorf("got %v", err)
	}
}

func TestSkipsEarlierResults(t *testing.T) {
	pkg, err := opc.Open(cellstest.Workbook("== Forecast\nItem | Mean\nA | 9\n== Forecasts\nItem | Mean\nA | 5").Zip(t))
	opctest.Must(t, err)
	pkg.Sheets[0].Result = true
	book, err := Read(t.Context(), pkg, Options{})
	opctest.Must(t, err)
	if items, problems := outcome(book); items[0] != "A forecast:[5]" || problems != nil {
		t.Errorf("got %v with problems %v", items, problems)
	}
}
