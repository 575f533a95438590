package simulate

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"stockdrop/solver/internal/demand"
	"stockdrop/solver/internal/problem"
	"stockdrop/solver/plan"
)

func levels(low, high float64) Rule {
	return func(int) plan.Period {
		return plan.Period{Review: true, ReorderPoint: plan.Some(low), OrderUpTo: plan.Some(high)}
	}
}

// byPeriod returns a future of four days a period, through which each period's sales run evenly.
func byPeriod(sales ...float64) Future {
	return Future{Days: Days(0.25, float64(len(sales))), Sales: func(from, to float64) float64 { return demand.Over(sales, from, to) }}
}

func TestOrderQuantities(t *testing.T) {
	for _, c := range []struct{ position, low, high, minimum, pack, want float64 }{
		{4, 4, 10, 0, 10, 10},
		{0, 0, 5.1, 0, 0.1, 5.1},
		{-1.11, 0, 10, 0, 1, 12},
		{4, 4, 10, 13, 6, 18},
		{0.1 + 0.2, 0.3, 1.3, 0, 0, 1},
		{5, 4, 10, 0, 0, 0},
		{4, 4, 4, 10, 0, 0},
	} {
		w := warehouse{Problem: &problem.Problem{MinimumOrder: c.minimum, PackSize: c.pack}}
		if got := w.quantity(levels(c.low, c.high)(0), c.position); math.Abs(got-c.want) > 1e-9 {
			t.Errorf("%+v: ordered %g", c, got)
		}
	}
}

// With backorders, ordering up to a level in every period leaves that level less the demand of the lead time and one period.
func TestOrdersInTransitCountOnce(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 1))
	for leadTime := range 6 {
		demand := make([]float64, 30)
		for k := range demand {
			demand[k] = float64(random.IntN(9))
		}
		level, want := float64(5*leadTime+4), 0.0
		for last := leadTime; last < len(demand); last++ {
			left := level
			for _, d := range demand[last-leadTime : last+1] {
				left -= d
			}
			want += max(left, -10*left)
		}
		got := 0.0
		for _, span := range Play(&problem.Problem{LeadTime: leadTime}, levels(level, level), byPeriod(demand...)).Spans {
			got += span.Left + 10*span.Short
		}
		if got != want {
			t.Errorf("lead time %d: cost %g, want %g", leadTime, got, want)
		}
	}
}

// Of 40 sold in a period, 30 fall before a delivery of 100, when 10 are on hand.
func TestStockIsChargedJustBeforeADelivery(t *testing.T) {
	for unmet, want := range map[plan.Unmet]Stretch{
		plan.Backorder: {Demand: 40, Served: 20, Left: 0.25 * 70, Short: 0.75 * 20},
		plan.Lost:      {Demand: 40, Served: 20, Left: 0.25 * 90, Short: 20},
	} {
		p := &problem.Problem{OnHand: 10, Unmet: unmet, Dated: problem.Dated{Midway: []problem.Event{{At: 0.75, Quantity: 100}}}}
		if got := Play(p, Printed(nil), byPeriod(40)).Spans; len(got) != 1 || got[0] != want {
			t.Errorf("%s: got %+v, want %+v", unmet, got, want)
		}
	}
}

func TestTheBatchThatExpiresFirstIsSoldFirst(t *testing.T) {
	p := &problem.Problem{OnHand: 100, Dated: problem.Dated{Batches: []problem.Event{{At: 0.5, Quantity: 30}, {At: 1.5, Quantity: 50}}}}
	got := Play(p, Printed(nil), byPeriod(40, 40))
	// The first batch sells 20 and the second 40, so 10 of each are thrown away. The other 20 last to the end.
	if want := []Stretch{{40, 40, 50, 0}, {40, 40, 0, 0}}; got.Expired != 20 || !slices.Equal(got.Spans, want) {
		t.Errorf("got %+v, want 20 expired and %+v", got, want)
	}
}
