package cadence

import (
	"slices"
	"testing"

	"stockdrop/solver/internal/problem"
	"stockdrop/solver/plan"
)

func TestACalendarThatBeginsLaterGoesOnThroughALookAhead(t *testing.T) {
	c := Closures{}.Regular(6, 2, 3)
	it := &problem.Problem{AfterLast: plan.Continues, Reviews: make([]plan.Choice, 40)}
	it.Reviews[4] = plan.Forced
	for period, choice := range it.Under(problem.Prices{Open: c.Periods()}).Reviews {
		if want := period%3 == 2 || period == 4; (choice != plan.Forbidden) != want {
			t.Errorf("index %d is %q", period, choice)
		}
	}
}

func TestACalendarStepsAroundAClosure(t *testing.T) {
	for _, c := range []struct {
		from, to int
		want     []int
	}{
		{0, 0, []int{1, 5, 9, 13, 17}},
		{5, 6, []int{0, 4, 8, 12, 16}},
		{8, 8, []int{0, 4, 7, 11, 15, 19}},
		{7, 14, []int{0, 4, 6, 15, 19}},
	} {
		closed := make(Closures, c.to+1)
		for period := c.from; period <= c.to; period++ {
			closed[period] = true
		}
		var got []int
		calendar := closed.Regular(6, 0, 4)
		for period := calendar.Next(0); period < 20; period = calendar.Next(period + 1) {
			got = append(got, period)
		}
		if !slices.Equal(got, c.want) {
			t.Errorf("closed from %d to %d: got %v, want %v", c.from, c.to, got, c.want)
		}
	}
}
