package read

import (
	"encoding/json"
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
		february + "== Forecast\nItem | Apr 2027 | May 2027\nA | 1 | 2": "start:2027-04-01 plan_date:2027-02-08 months:1",
		past + "Item | 1 | 2\nA | 5 | 6":                                "start:0001-01-01",
	} {
		text, _ := json.Marshal(readDrawing(t, drawing).Entry(0).Item.Calendar) // a Calendar always encodes
		if got := terse.Replace(string(text)); got != want {
			t.Errorf("%s\n got %s\nwant %s", drawing, got, want)
		}
	}
}
