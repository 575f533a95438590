package plan

import (
	"encoding/json"
	"testing"
	"time"
)

func day(year int, month time.Month, n int) Date {
	return DateOf(time.Date(year, month, n, 0, 0, 0, 0, time.UTC))
}

func TestADayIsPlacedWithinItsPeriod(t *testing.T) {
	monday := day(2026, 12, 21)
	for _, c := range []struct {
		calendar Calendar
		day      Date
		want     float64
	}{
		{Calendar{Start: day(2026, 12, 1), Months: 1}, day(2027, 2, 15), 2.5},
		{Calendar{Start: day(2026, 12, 1), Months: 1}, day(2026, 11, 16), -0.5},
		{Calendar{Start: day(2026, 10, 1), Months: 3}, day(2027, 2, 15), 1.5},
		{Calendar{Start: monday, Days: 14}, monday + 21, 1.5},
		{Calendar{Start: monday + 2, WorkingDays: 5}, monday + 8, 4},
		{Calendar{Start: monday + 2, WorkingDays: 5}, monday - 3, -3},
	} {
		if got := c.calendar.At(c.day); got != c.want || c.calendar.Day(got) != c.day {
			t.Errorf("%+v has %v at %v, which is %v; want %v", c.calendar, c.day.Time(), got, c.calendar.Day(got).Time(), c.want)
		}
	}
	if week := (Calendar{Start: monday, WorkingDays: 5}); week.At(monday+5) != week.At(monday+7) {
		t.Error("a Saturday does not begin with the Monday after it")
	}
}

func TestADateSurvivesJSON(t *testing.T) {
	text, err := json.Marshal(Batch{Quantity: 2, Expires: day(2027, 1, 31)})
	if want := `{"quantity":2,"expires":"2027-01-31"}`; err != nil || string(text) != want {
		t.Fatalf("got %s and %v, want %s", text, err, want)
	}
	var back Batch
	if err := json.Unmarshal(text, &back); err != nil || back.Expires != day(2027, 1, 31) {
		t.Errorf("got %+v and %v", back, err)
	}
}
