package leadtime

import (
	"math"
	"math/rand/v2"
	"testing"
)

func ordersOf(item string, days ...int) (orders []Order[string]) {
	for n, took := range days {
		orders = append(orders, Order[string]{item, 10 * n, 10*n + took})
	}
	return orders
}

func TestAnItemLeansOnOthersAsFarAsTheyAreAlike(t *testing.T) {
	estimate := func(own []int, others ...[]int) Estimate {
		orders := ordersOf("A", own...)
		for n, days := range others {
			orders = append(orders, ordersOf(string(rune('B'+n)), days...)...)
		}
		e, ok := New(orders, true).Of("A")
		if !ok {
			t.Fatal("there is no estimate")
		}
		return e
	}
	usual := []int{8, 14, 20, 10, 18}
	for name, c := range map[string]struct {
		Estimate
		low, high float64
	}{
		"enough of its own":        {estimate([]int{42, 42, 42, 42, 42}, usual), 42, 42},
		"none":                     {estimate(nil, usual, usual), 14, 14},
		"one, among alike items":   {estimate([]int{20}, usual, usual, usual), 14, 16},
		"two, where items differ":  {estimate([]int{60, 62}, usual, []int{30, 32, 34}), 59, 61},
		"one with a mistyped year": {estimate([]int{14, 14, 14, 379}), 14, 14},
	} {
		if c.Days < c.low || c.Days > c.high {
			t.Errorf("%s: %v days, not %v to %v", name, c.Days, c.low, c.high)
		}
	}
}

func TestTooFewOrdersSayNothing(t *testing.T) {
	twice := append(ordersOf("A", 7, 9), ordersOf("A", 7, 9)...)
	if e, ok := New(twice, true).Of("A"); ok {
		t.Errorf("two orders, each on two lines, give %v", e)
	}
	if e, ok := New(ordersOf("B", 7, 7, 7), false).Of("A"); ok {
		t.Errorf("an item of another supplier gives %v", e)
	}
}

// With made-up orders, leaning must beat an item's own mean, and a true lead time must seldom be contradicted.
func TestOnRandomOrders(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 2))
	var leaning, alone, alarms, judged float64
	for range 50 {
		var orders []Order[int]
		truth := make([]float64, 20)
		for item := range truth {
			truth[item] = 28 + 3*random.NormFloat64()
			for n := range 1 + random.IntN(6) {
				orders = append(orders, Order[int]{item, 30 * n, 30*n + int(math.Round(truth[item]+5*random.NormFloat64()))})
			}
		}
		record := New(orders, true)
		for item, days := range truth {
			e, _ := record.Of(item)
			leaning, alone, judged = leaning+math.Abs(e.Days-days), alone+math.Abs(e.OwnDays-days), judged+1
			if e.Contradicts(days) {
				alarms++
			}
		}
	}
	t.Log(leaning/judged, alone/judged, alarms/judged)
	if leaning > 0.85*alone || alarms > 0.02*judged {
		t.Errorf("the error is %v against %v alone, with %v false alarms in %v", leaning, alone, alarms, judged)
	}
}
