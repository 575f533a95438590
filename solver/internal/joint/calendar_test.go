package joint

import (
	"testing"

	"stockdrop/solver/internal/problem"
	"stockdrop/solver/plan"
)

func TestACalendarThatBeginsLaterGoesOnThroughALookAhead(t *testing.T) {
	c := regular(6, 2, 3)
	c.open[0] = false
	it := &problem.Problem{AfterLast: plan.Continues, Reviews: make([]plan.Choice, 40)}
	it.Reviews[4] = plan.Forced
	for period, choice := range it.Under(problem.Prices{Open: c.periods()}).Reviews {
		if want := period%3 == 2 || period == 4; (choice != plan.Forbidden) != want {
			t.Errorf("index %d is %q", period, choice)
		}
	}
}
