package read

import (
	"fmt"
	"slices"
	"strings"
	"testing"

	"stockdrop/solver/plan"
	"stockdrop/templates"
	"stockdrop/workbook/internal/input"
	"stockdrop/workbook/internal/read/names"
)

// cell is an example of one value under one heading, in a plan of weeks.
func cell(heading, value, want, problem string) example {
	const weekly = "\n== Settings\nSetting | Value\nPeriods per year | 52" + steady
	items := strings.TrimSpace("A periods_per_year:52 forecast:[5] " + want)
	if strings.HasPrefix(problem, "error") {
		items = "A failed"
	}
	return example{heading + " = " + value, "== Items\nItem | " + heading + "\nA | " + value + weekly, items, problem}
}

func TestValues(t *testing.T) {
	check(t, []example{
		cell("On hand", "'(5)", "on_hand:-5", ""),
		cell("On hand", "12 pcs", "on_hand:12", ""),
		cell("On hand", "3 boxes", "", "error Items!B2: not a number"),
		cell("On hand", "@2027-05-01", "", "error Items!B2: is a date"),
		cell("On hand", "#DIV/0!", "", "error Items!B2: #DIV/0!"),
		cell("On hand", "=LET(x,1,x)", "", "error Items!B2: function LET"),
		cell("On hand", "=[1]Stock!A1 -> 4", "on_hand:4", "warning Items!B2: another file"),
		cell("On hand", "1e300", "", "error Items!B2: 15 digits"),
		cell("On hand ('000)", "4", "on_hand:4", "warning Items!B1: multiple"),
		cell("Order cost", "1.234,50 €", "order_cost:[1234.5]", ""),
		cell("Order cost", "1,234", "", "error Items!B2: decimal mark or a thousands separator"),
		cell("Order cost | Unit cost", "1,234 | 0,5", "order_cost:[1.234] unit_cost:[0.5]", "warning Items!B2: read as 1.234"),
		cell("Order cost", "-", "order_cost:[0]", ""),
		cell("Order cost", "-1", "", "error Items!B2: at least 0"),
		cell("Pack size", "none", "", ""),
		cell("Lead time", "14 days", "lead_time:2", ""),
		cell("Lead time", "10.5d", "lead_time:1 lead_fraction:0.5", ""),
		cell("Lead time", "10 working days", "lead_time:2", ""),
		cell("Lead time", "3M", "lead_time:13", ""),
		cell("Lead time", "2-3 weeks", "", "error Items!B2: and its unit"),
		cell("Lead time", "3 months", "lead_time:13", ""),
		cell("Lead time", `21~0 "days"`, "lead_time:3", ""),
		cell("Lead time (days)", "2 wks", "lead_time:2", ""),
		cell("Lead time (days)", "3 periods", "lead_time:3", ""),
		cell("Lead time | Lead time unit", "14 | days", "lead_time:2", ""),
		cell("Lead time | LT UoM", "14 | moons", "", `error Items!B2: "moons"`),
		cell("lead_time_days", "364", "lead_time:52", ""),
		cell("Lead time", "1.5", "lead_time:1 lead_fraction:0.5", ""),
		cell("Annual holding cost", "26", "holding_cost:[0.5]", ""),
		cell("Holding cost (€/unit/year)", "26", "holding_cost:[0.5]", ""),
		cell("holding_eur_per_unit_year", "26", "holding_cost:[0.5]", ""),
		cell("Holding cost (last year)", "26", "holding_cost:[26]", ""),
		cell("Holding cost (% p.a.)", "25", "holding_rate:0.25", ""),
		cell("Holding cost", "25%", "", "error Items!B2: Holding rate"),
		cell("Holding cost", "0.25~0%", "", "error Items!B2: Holding rate"),
		cell("Holding cost (per year)", "0.25~0%", "holding_rate:0.25", ""),
		cell("Annual holding cost", "25 %", "holding_rate:0.25", ""),
		cell("Shortage cost", "0.95~0%", "", "error Items!B2: Fill rate target"),
		cell("On hand", "0.05~0%", "", "error Items!B2: cannot be a percentage"),
		cell("Unit cost | Price per", "250 | 100", "unit_cost:[250]", "warning Items!C2: for several units"),
		cell("Unit cost | Price unit", "250 | 1", "unit_cost:[250]", ""),
		cell("Holding rate (per month)", "0.02~0%", "holding_rate:0.24", ""),
		cell("Fill rate target", "0.975~0%", "fill_rate_target:0.975", ""),
		cell("Fill rate target", "97,3 %", "fill_rate_target:0.973", ""),
		cell("Fill rate target (%)", "95", "fill_rate_target:0.95", ""),
		cell("Fill rate target (%)", "0.95", "fill_rate_target:0.95", ""),
		cell("Fill rate target", "95", "fill_rate_target:0.95", "warning Items!B2: read as a percentage"),
		cell("Fill rate target", "100%", "", "error Items!B2: below 100%"),
		cell("Profit to give up (%)", "1", "profit_to_give_up:0.01", ""),
		cell("Unmet demand", "Lost Sales.", "unmet_demand:lost", ""),
		cell("Uncertainty", "elipsoid", "", "error Items!B2: Did you mean ellipsoid?"),
		{"the column tells the decimal mark", "== Items\nItem | On hand\nA | '1.234\nB | '2,5" + steady, "A forecast:[5] on_hand:1234; B forecast:[5] on_hand:2.5", ""},
		{"all faults at once", "== Items\nItem | On hand | Order cost\nA | x | y\n== Forecast\nItem | 1 | 2\nA | -1 | z", "A failed",
			`error Items!B2: "x"; error Forecast!B2: "-1"; error Forecast!C2: "z"; error Items!C2: "y"`},
		{"weeks in a plan of days", "== Items\nItem | Lead time\nA | 2 weeks\n== Forecast\nItem | @2027-01-09 | @2027-01-10\nA | 5 | 6", "A periods:2 periods_per_year:365 forecast:[5 6] lead_time:14 from 2027-01-09", ""},
		{"days in a plan of unknown periods", "== Items\nItem | Lead time\nA | 365 days" + steady, "A forecast:[5] lead_time:12", "warning Items!B2: taken to be a month"},
		{"demand per week sets the period", "== Forecast\nItem | Weekly demand\nA | 5", "A periods_per_year:52 forecast:[5]", ""},
		{"demand per year in a plan of months", "== Settings\nPeriods per year | 12\n== Forecast\nItem | Annual demand\nA | 120", "A periods_per_year:12 forecast:[10]", ""},
		{"demand per year under months", "== Forecast\nItem | Month | Annual demand\nA | Jan 27 | 120\nA | Feb 27 | 120", "A failed", "error Forecast!C1: per year"},
	})
}

// Every field of the table must reach the item, or else a planner's input would be dropped in silence.
func TestEveryFieldIsRead(t *testing.T) {
	read := func(settings string) string {
		book := readDrawing(t, "== Settings\nSetting | Value\nPlan date | @2027-02-08\n"+settings+steady)
		return fmt.Sprint(book.Entry(0).Item, book.Terms)
	}
	for _, f := range templates.Fields() {
		value := "0.5"
		switch {
		case f.Name == string(names.EmailTo) || f.Name == string(names.BlankDemand) || f.Name == "Plan date",
			slices.Contains([]string{"Files", "Order files", "Encoding", "Decimal mark", "Date order", "Purchase unit", "Weight", "Volume"}, f.Name):
			continue // they have tests of their own
		case f.Kind == templates.Period:
			value = "@2027-03-01"
		case f.Name == string(plan.FieldOrderDays):
			value = "Mon"
		case f.Kind == templates.Whole:
			value = "3"
		case f.Kind == templates.OneOf:
			value = f.Choices[slices.IndexFunc(f.Choices, func(c templates.Choice) bool { return c.Name != f.Default })].Name
		}
		for _, name := range append([]string{f.Header()}, f.Aliases...) {
			if h := names.Fields().Match(name); !h.Is(plan.Field(f.Name)) || h.Misfit() {
				t.Errorf("%q does not name %s", name, f.Name)
			}
		}
		if read(f.Header()+" | "+value) == read("") {
			t.Errorf("%s has no effect", f.Name)
		}
	}
}

func TestNoNameHasTwoMeanings(t *testing.T) {
	vocabularies := []*names.Vocabulary{names.Tabs(), names.Fields()}
	for kind := range names.Kinds {
		vocabularies = append(vocabularies, names.Of(kind).Columns)
	}
	for _, v := range vocabularies {
		for i, k := range v.Keys {
			if slices.Contains(v.Keys[:i], k) {
				t.Errorf("%s is listed twice", k)
			}
		}
	}
}

func TestEmailAndSettings(t *testing.T) {
	book := readDrawing(t, "== Settings\nEmail to | a@example.org; Buying <b@example.org>, nobody\nConfidence | 0.9~0%\n== Items\nItem | Description | On hand\nA | Hex  bolt | 1"+steady)
	if want := []string{"a@example.org", "b@example.org"}; !slices.Equal(book.EmailTo, want) || book.EmailCell != "B1" || len(book.Problems) != 1 {
		t.Errorf("got %v at %s with problems %v", book.EmailTo, book.EmailCell, book.Problems)
	}
	for _, want := range []input.Setting{{Name: "Confidence", Value: "90%", Source: "Settings B2", Given: true}, {Name: "On hand", Value: "0", ByItem: true}, {Name: "Model", Value: "robust"}} {
		if !slices.Contains(book.Settings, want) {
			t.Errorf("%v is not among %v", want, book.Settings)
		}
	}
	if got := book.Entry(0).Description; got != "Hex bolt" {
		t.Errorf("the description is %q", got)
	}
}

func TestAFailedItemAlsoHearsOfItsMissingCosts(t *testing.T) {
	problems := readDrawing(t, "== Items\nItem | On hand | Holding cost | Fill rate target\nA | x | | 95%"+steady).Entry(0).Problems
	if len(problems) != 2 || problems[1].Cell != "C2" || problems[1].Problem != "Holding cost is missing." {
		t.Errorf("got %v", problems)
	}
}

func TestLocatesFindings(t *testing.T) {
	e := readDrawing(t, `== Settings
		Order cost | 5
		== Items
		Item | A
		Shortage cost |
		On hand | 3
		== Forecast
		Item | 2 | 1
		A | 6 | 5
		== By period
		Period | Order cost
		2 | 9`).Entry(0)
	for finding, want := range map[plan.Finding]string{
		{Field: plan.FieldOnHand}: "Items!B3", {Field: plan.FieldShortageCost}: "Items!B2", {Field: plan.FieldFillRateTarget}: "Items!B2", {}: "Items!B1",
		{Field: plan.FieldOrderCost, Period: 1}: "Settings!B1", {Field: plan.FieldOrderCost, Period: 2}: "By period!B2",
		{Field: plan.FieldDemand, Period: 2}: "Forecast!B2", {Field: plan.FieldDemandLevel}: "Forecast!C2",
	} {
		if sheet, cell := e.Locate(finding); sheet+"!"+cell != want {
			t.Errorf("%s in period %d is at %s!%s, want %s", finding.Field, finding.Period, sheet, cell, want)
		}
	}
}

func TestEmailToHasALimit(t *testing.T) {
	var addresses []string
	for i := range maxRecipients + 2 {
		addresses = append(addresses, fmt.Sprintf("buyer%d@example.org", i))
	}
	book := readDrawing(t, "== Settings\nEmail to | "+strings.Join(addresses, ", ")+"\n== Forecast\nItem | Mean\nA | 5")
	if !slices.Equal(book.EmailTo, addresses[:maxRecipients]) || len(book.Problems) != 1 || !strings.Contains(book.Problems[0].Problem, addresses[maxRecipients]) {
		t.Errorf("got %d addresses with problems %v", len(book.EmailTo), book.Problems)
	}
}
