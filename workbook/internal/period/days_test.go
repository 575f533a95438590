package period

import (
	"testing"
	"time"
)

func TestAPlansCalendarHasTheSamePeriods(t *testing.T) {
	start := time.Date(2027, time.December, 20, 0, 0, 0, 0, time.UTC)
	for _, perYear := range []float64{1, 4, 12, 26, 52, 260, 312, 365} {
		c := Around(start, perYear)
		first := c.Holding(start)
		for n := -60; n < 60; n++ {
			if got := c.From(first).Day(float64(n)).Time(); !got.Equal(c.Start(first + n)) {
				t.Fatalf("with %v periods a year, period %d starts on %v and not on %v", perYear, n, got, c.Start(first+n))
			}
		}
	}
}

func TestFindsPeriodsThatALedgerOnlyPartlyCovers(t *testing.T) {
	for _, c := range []struct {
		from, to    int // days of January 2027
		first, last bool
	}{{1, 90, false, false}, {3, 88, false, false}, {15, 90, true, false}, {1, 70, false, true}} {
		var stamps []Stamp
		for day := c.from; day <= c.to; day++ {
			stamp, _ := FromDate(time.Date(2027, time.January, day, 0, 0, 0, 0, time.UTC), false)
			stamps = append(stamps, stamp)
		}
		if first, last := calendarOf(Month).Partial(stamps); first != c.first || last != c.last {
			t.Errorf("days %d to %d: got %t and %t", c.from, c.to, first, last)
		}
	}
}
