package history

import (
	"math"
	"slices"
	"strings"
	"testing"
	"time"

	"stockdrop/solver/plan"
)

func day(year int, month time.Month, n int) plan.Date {
	return plan.DateOf(time.Date(year, month, n, 0, 0, 0, 0, time.UTC))
}

func TestWhatThePlannerKnowsIsAllowedFor(t *testing.T) {
	last := func(n int, p plan.PastPeriod) (periods []plan.PastPeriod) {
		for p.Past = n; p.Past > 0; p.Past-- {
			periods = append(periods, p)
		}
		return periods
	}
	for name, c := range map[string]struct {
		end  []float64
		past plan.Past
		want float64
	}{
		"a promotion":              {repeat(3, 300), plan.Past{Periods: last(3, plan.PastPeriod{Promotion: true})}, 100},
		"nothing but promotions":   {nil, plan.Past{Periods: last(25, plan.PastPeriod{Promotion: true})}, 100},
		"a change that is over":    {repeat(4, 150), plan.Past{Periods: last(4, plan.PastPeriod{Change: 0.5})}, 100},
		"a shutdown":               {repeat(4, 0), plan.Past{Periods: last(4, plan.PastPeriod{Change: -1})}, 100},
		"mostly out of stock":      {repeat(5, 25), plan.Past{Periods: last(5, plan.PastPeriod{Missed: 0.75})}, 100},
		"a promotion that ran out": {repeat(2, 100), plan.Past{Periods: last(2, plan.PastPeriod{Missed: 0.5, Change: 1})}, 100},
		"the running period":       {nil, plan.Past{Running: plan.Some(80), Periods: []plan.PastPeriod{{Missed: 0.2}}}, 100},
		"a rise that it confirms":  {[]float64{200}, plan.Past{Running: plan.Some(160), Periods: []plan.PastPeriod{{Missed: 0.2}}}, 175},
	} {
		it := item(12, repeat(5, 95, 105, 100, 97, 103), c.end)
		it.Past = c.past
		got := fit(t, it)
		if e := got.Forecast[0]; math.Abs(e.Mean/c.want-1) > 0.15 || c.want == 100 && (math.Abs(e.Mean-100) > 2 || e.StdDev.Value > 10) || len(got.Findings) > 0 {
			t.Errorf("%s: got %v with %v, want a mean of %g", name, e, got.Findings, c.want)
		}
	}
	impossible := item(12, repeat(12, 100))
	impossible.Past.Periods = last(1, plan.PastPeriod{Missed: 1.5})
	if _, err := Fit(impossible); err == nil {
		t.Error("a period was out of stock for longer than it lasted")
	}
}

func TestALargeSalePullsSmoothlyAndOnlySoFar(t *testing.T) {
	level := func(sale float64, keep bool) float64 {
		it := item(52, repeat(4, 12, 3, 20, 7, 35, 2, 16, 5, 17, 22), []float64{sale})
		it.KeepOneOffs = keep
		e := fit(t, it).Forecast[0]
		return e.Mean + 2*e.StdDev.Value
	}
	before := level(20, false)
	for sale := 21.0; sale < 1e6; sale *= 1.05 {
		now := level(sale, false)
		if now < 0.995*before || now > 1.06*before || now > 85 {
			t.Fatalf("a sale of %g moves the level from %g to %g", sale, before, now)
		}
		before = now
	}
	if kept := level(1500, true); kept < 400 {
		t.Errorf("a sale that is kept gives a level of only %g", kept)
	}
}

func TestAQuietItemFades(t *testing.T) {
	before := math.Inf(1)
	for quiet := 1; quiet <= 60; quiet++ {
		e := fit(t, item(52, []float64{12, 5}, repeat(quiet, 0))).Forecast[0]
		now := e.Mean + 2*e.StdDev.Value
		if now > before*1.02 || now < 0.7*before-0.3 && quiet > 1 || quiet >= 38 && now > 0.5 {
			t.Fatalf("after %d quiet weeks the level goes from %g to %g", quiet, before, now)
		}
		before = now
	}
}

func TestTheDaysOfTheFeasts(t *testing.T) {
	for _, want := range []plan.Date{day(1981, 4, 19), day(2008, 3, 23), day(2024, 3, 31), day(2025, 4, 20), day(2027, 3, 28), day(2038, 4, 25), day(2049, 4, 18)} {
		if got := easter(want.Time().Year()); got != want {
			t.Errorf("Easter is on %v, not %v", want.Time(), got.Time())
		}
	}
	for _, want := range []plan.Date{day(2015, 2, 19), day(2020, 1, 25), day(2023, 1, 22), day(2024, 2, 10), day(2025, 1, 29), day(2026, 2, 17), day(2028, 1, 26)} {
		if got := lunarNewYear(want.Time().Year()); got != want {
			t.Errorf("the lunar new year is on %v, not %v", want.Time(), got.Time())
		}
	}
}

// dated returns an item with so many periods of Poisson demand before 2027, and the true mean of each period, given that of each day.
func dated(seed uint64, c plan.Calendar, perYear float64, n int, daily func(plan.Date) float64) (*plan.Item, func(t int) float64) {
	mean := func(t int) (sum float64) {
		for d := c.Day(float64(t)); d < c.Day(float64(t+1)); d++ {
			sum += daily(d)
		}
		return sum
	}
	it := item(perYear, counts(seed, n, func(t int) float64 { return mean(t - n) }))
	it.Calendar, it.Periods = c, int(perYear/2)
	return it, mean
}

// rush returns a daily demand that is fourfold in the two weeks up to a day of each year.
func rush(usual float64, feast func(year int) plan.Date) func(plan.Date) float64 {
	return func(d plan.Date) float64 {
		if wait := feast(d.Time().Year()) - d; wait >= 0 && wait < 14 {
			return 4 * usual
		}
		return usual
	}
}

func missedShare(f Fitted, mean func(t int) float64) float64 {
	var missed, total float64
	for t, e := range f.Forecast {
		missed, total = missed+math.Abs(e.Mean-mean(t)), total+mean(t)
	}
	return missed / total
}

func TestDemandIsMovedWithAFeast(t *testing.T) {
	weeks, months := plan.Calendar{Start: day(2027, 1, 4), Days: 7}, plan.Calendar{Start: day(2027, 1, 1), Months: 1}
	for name, c := range map[string]struct {
		calendar plan.Calendar
		perYear  float64
		years    int
		feast    func(int) plan.Date
		method   string
	}{
		"Easter by week":  {weeks, 52, 2, easter, "Easter"},
		"Easter by month": {months, 12, 6, easter, "Easter"},
		"Easter by day":   {plan.Calendar{Start: day(2027, 1, 1), Days: 1}, 365, 2, easter, "Easter"},
		"the new year":    {weeks, 52, 3, lunarNewYear, "the lunar new year"},
		"a fixed day":     {weeks, 52, 3, func(year int) plan.Date { return day(year, 2, 14) }, "season"},
	} {
		it, mean := dated(1, c.calendar, c.perYear, c.years*int(c.perYear), rush(30, c.feast))
		got := fit(t, it)
		if missed := missedShare(got, mean); !strings.Contains(got.account.Method, c.method) || c.method == "season" && strings.Contains(got.account.Why, "moved with") || missed > 0.1 {
			t.Errorf("%s: %q misses by %.0f%%, want %q within 10%%", name, got.account.Method, 100*missed, c.method)
		}
	}
	fooled := 0
	for seed := range uint64(100) {
		it, _ := dated(seed, weeks, 52, 156, func(plan.Date) float64 { return 1 })
		if why := fit(t, it).account.Why; strings.Contains(why, "moved with") {
			fooled++
		}
	}
	if fooled > 2 {
		t.Errorf("%d of 100 flat histories follow a feast", fooled)
	}
}

func TestSlowMoversShowAFeastTogether(t *testing.T) {
	items, mean := make([]plan.Item, 40), func(int) float64 { return 0 }
	for i := range items {
		var it *plan.Item
		it, mean = dated(uint64(i), plan.Calendar{Start: day(2027, 1, 4), Days: 7}, 52, 104, rush(0.2, easter))
		items[i] = *it
	}
	sum := Fitted{Forecast: make([]plan.Estimate, items[0].Periods)}
	for _, f := range fitTogether(t, items) {
		for k, e := range f.Forecast {
			sum.Forecast[k].Mean += e.Mean / float64(len(items))
		}
	}
	if missed := missedShare(sum, mean); missed > 0.12 {
		t.Errorf("together they miss by %.0f%%: %v", 100*missed, sum.Forecast)
	}
}

func TestANewItemTakesAfterAnotherUntilItHasSalesOfItsOwn(t *testing.T) {
	model := item(12, counts(1, 36, wave(12)))
	theirs := fit(t, model).Forecast
	var shares, doubts []float64
	for _, months := range []int{0, 1, 6} {
		it := item(12, repeat(36-months, 0))
		for _, y := range model.History[36-months:] {
			it.History = append(it.History, plan.Some(y.Value/4))
		}
		it.Past.Like = model
		own := fit(t, it).Forecast
		shares, doubts = append(shares, own[3].Mean/theirs[3].Mean), append(doubts, own[3].StdDev.Value/own[3].Mean)
	}
	if math.Abs(shares[0]-1) > 0.01 || shares[1] > 0.75 || math.Abs(shares[2]-0.25) > 0.06 || doubts[0] < 0.4 || doubts[2] > doubts[0]/2 {
		t.Errorf("its shares of the other's peak are %v, and its relative deviations %v", shares, doubts)
	}
}

func TestTheRollingTestSeesOnlyThePast(t *testing.T) {
	it := item(12, repeat(20, 100), repeat(4, 200))
	it.BacktestPeriods = 4
	got := fit(t, it).account.Rolling
	// The first of four forecasts misses the step by 100, and a naive one misses no other.
	if got.Forecasts != 4 || got.Demand != 200 || got.NaiveError != 50 || got.Above < 0.25 ||
		slices.Min([]float64{got.Error, got.SmoothingError, got.TSBError}) < 50 || got.Bias > -25 {
		t.Errorf("got %+v", got)
	}
	unsold := item(12, repeat(24, 0))
	unsold.BacktestPeriods, unsold.Past.Like = 4, it
	if got := fit(t, unsold).account.Rolling; got != nil {
		t.Errorf("an item is tested on the sales of its Like item: %+v", got)
	}
	seasonal := item(12, counts(1, 48, wave(12)))
	seasonal.BacktestPeriods, seasonal.LeadTime = 12, 2
	if got := fit(t, seasonal).account.Rolling; got.Forecasts != 10 || got.Covers != 3 || got.Error > min(got.NaiveError, got.SmoothingError, got.TSBError)/3 {
		t.Errorf("with a season, got %+v", got)
	}
}
