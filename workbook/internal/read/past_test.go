package read

import (
	"encoding/json"
	"regexp"
	"testing"

	"stockdrop/solver/plan"
)

func TestWhatIsKnownOfThePast(t *testing.T) {
	on := func(day string) string { return "== Settings\nPlan date | " + day + "\n== Demand history\n" }
	const months = "Item | Nov 26 | Dec 26 | Jan 27\nA | 5 | 6 | 7\n"
	const days = "Item | Date | Quantity\nA | 2027-01-04 | 1\nA | 2027-01-06 | 2\nA | 2027-01-08 | 1\nA | 2027-01-11 | 3\nA | 2027-01-13 | 3\nA | 2027-01-15 | 3\n"
	inWeeks := func(day string) string {
		return "== Settings\nPlan date | " + day + "\nPeriods per year | 52\n== Demand history\n"
	}
	for name, c := range map[string]struct{ drawing, past string }{
		"the running month":    {on("2027-02-08") + "Item | Dec 26 | Jan 27 | Feb 27\nA | 5 | 6 | 2", "running:2 periods:[past:0 missed:0.75]"},
		"not yet filled in":    {on("2027-02-08") + "Item | Dec 26 | Jan 27 | Feb 27\nA | 5 | 6 | 0", ""},
		"on its first day":     {on("2027-02-01") + "Item | Dec 26 | Jan 27 | Feb 27\nA | 5 | 6 | 2", ""},
		"a row for the month":  {on("2027-02-15") + "Item | Month | Quantity\nA | Dec 26 | 5\nA | Jan 27 | 6\nA | Feb 27 | 2", "running:2 periods:[past:0 missed:0.5]"},
		"days up to the plan":  {inWeeks("2027-01-21") + days + "A | 2027-01-18 | 4\nA | 2027-01-19 | 1\nA | 2027-01-23 | 50", "running:5 periods:[past:0 missed:0.57]"},
		"days that stop early": {inWeeks("2027-01-24") + days + "A | 2027-01-18 | 4", "running:4 periods:[past:0 missed:0.85]"},
		"promotions": {on("2027-02-01") + "Item | Month | Promo | Quantity\nA | Oct 26 | Autumn sale | 9\nA | Nov 26 | no | 5\nA | Dec 26 | 1 | 9\nA | Jan 27 | 0 | 5",
			"periods:[past:4 promotion:true past:2 promotion:true]"},
		"a small line on promotion": {on("2027-02-01") + "Item | Month | Quantity | Promotion\nA | Dec 26 | 9 |\nA | Dec 26 | 1 | yes\nA | Jan 27 | 5 | none", ""},
		"days out of stock": {on("2026-12-01") + "Item | Month | Quantity | Days out of stock\nA | Sep 26 | 0 | 30\nA | Oct 26 | 5 | -\nA | Nov 26 | 3 | 15",
			"periods:[past:3 missed:1 past:1 missed:0.5]"},
		"a change that is over": {on("2027-02-01") + months + "== By period\nPeriod | Demand change\n2026-12 | 50%\n2026-01 | 10%", "periods:[past:2 change:0.5]"},
		"without a Plan date":   {"== Demand history\n" + months + "== By period\nItem | Period | Demand change\nA | Jan 27 | -100%", "periods:[past:1 change:-1]"},
		"a part week 53":        {"== Demand history\nItem | 2025-W52 | 2025-W53 | 2026-W01 | 2026-W02\nA | 70 | 30 | 40 | 70", "periods:[past:3 missed:1 past:2 missed:1]"},
		"a whole week 53":       {"== Demand history\nItem | 2026-W52 | 2026-W53 | 2027-W01 | 2027-W02\nA | 70 | 66 | 72 | 70", ""},
		"cut in a long year":    {"== Demand history\nItem | 2026-W51 | 2026-W52 | 2026-W53\nA | 70 | 66 | 40", "periods:[past:1 missed:1 past:0 missed:1]"},
	} {
		e := readDrawing(t, c.drawing).Entry(0)
		if got := describePast(e.Item.Past); got != c.past || e.Failed() {
			t.Errorf("%s: got %s with %v, want %s", name, got, e.Problems, c.past)
		}
	}
}

func TestImpossibleDaysOutOfStockAreNamed(t *testing.T) {
	const history = "== Demand history\nItem | Week | Quantity | Days out of stock\nA | 2027-W01 | 5 | 0\nA | 2027-W02 | 5 | "
	check(t, []example{
		{"more than a week has", history + "9", "A failed", "error Demand history!D3: That period has only 7"},
		{"not a number", history + "some", "A failed", "error Demand history!D3: not a number"},
	})
}

var longShare = regexp.MustCompile(`(\.\d\d)\d+`)

func describePast(past plan.Past) string {
	text, _ := json.Marshal(past) // it always encodes
	return longShare.ReplaceAllString(terse.Replace(string(text)), "$1")
}
