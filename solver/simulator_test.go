package solver

import (
	"flag"
	"fmt"
	"math"
	"math/rand/v2"
	"testing"
	"time"

	"gonum.org/v1/gonum/stat/distuv"

	"stockdrop/solver/internal/simulate"
	"stockdrop/solver/plan"
)

var mixtures = flag.Uint64("mixtures", 24, "how many made-up items with dated events to play through the simulator")

// eventful returns a made-up item with Poisson demand by month or by week, and a random choice of dated events.
func eventful(rng *rand.Rand) plan.Item {
	today := plan.DateOf(time.Date(2027, 1, 1+rng.IntN(365), 0, 0, 0, 0, time.UTC))
	it := plan.Item{Periods: 6, PeriodsPerYear: 12, AfterLast: plan.Continues, Model: []plan.Model{plan.Robust, plan.Robust, plan.Review}[rng.IntN(3)]}
	it.Calendar = plan.Calendar{Start: today - plan.Date(today.Time().Day()-1), PlanDate: today, Months: 1}
	sometimes := func() bool { return rng.IntN(3) == 0 }
	if sometimes() {
		it.Calendar, it.Periods, it.PeriodsPerYear = plan.Calendar{Start: today - plan.Date(rng.IntN(7)), PlanDate: today, Days: 7}, 14, 52
	}
	perDay, days := it.PeriodsPerYear/365, 90
	for range 2 * it.Periods {
		it.Forecast = append(it.Forecast, plan.Estimate{Mean: (0.5 + rng.Float64()) / perDay})
	}
	leadDays := float64(rng.IntN(40))
	it.LeadTime, it.LeadFraction = int(leadDays*perDay), math.Mod(leadDays*perDay, 1)
	it.HoldingCost, it.ShortageCost, it.OrderCost = plan.Series{0.03 / perDay}, plan.Series{0.15 / perDay}, plan.Series{float64(10 * rng.IntN(3))}
	it.OnHand, it.ReviewCost = math.Round(leadDays*rng.Float64()*2), plan.Series{2}
	some := func(most int) (events []plan.Delivery) {
		for range rng.IntN(most + 1) {
			events = append(events, plan.Delivery{Quantity: float64(1 + rng.IntN(40)), Due: it.Calendar.At(today + plan.Date(rng.IntN(days)-3))})
		}
		return events
	}
	it.Deliveries, it.CustomerOrders, it.ExtraOrders = some(3), some(1), some(1)
	if sometimes() {
		it.Unmet, it.ShortageCost = plan.Lost, plan.Series{5}
	}
	switch rng.IntN(6) {
	case 0:
		it.OrderDays, it.Periods = []time.Weekday{time.Monday, time.Friday}[:1+rng.IntN(2)], it.Periods/2
	case 1:
		it.OrderEvery = 14 * perDay
	case 2:
		it.SellUntil = today + plan.Date(days+rng.IntN(30))
	case 3:
		it.PackSize = 6
	}
	if sometimes() {
		it.ClosedFrom = today + plan.Date(rng.IntN(days))
		it.ClosedUntil = it.ClosedFrom + plan.Date(rng.IntN(20))
	}
	if sometimes() {
		it.SellFrom = today + plan.Date(rng.IntN(20))
	}
	switch rng.IntN(6) {
	case 0:
		if leadDays > 12 && it.Calendar.Months > 0 && it.OrderEvery == 0 && it.OrderDays == nil { // so that no order overtakes another
			it.LeadTimeStdDev, it.CustomerOrders, it.ExtraOrders = 3*perDay, nil, nil // its lengths lie a day apart, which a large order feels
		}
	case 1:
		it.BackorderShare = plan.Some(0.5)
	}
	return it
}

// dailySales returns the mean of each day's random sales and the units booked for it, from the item itself.
func dailySales(it *plan.Item, days int) (means, booked []float64) {
	means, booked = make([]float64, days), make([]float64, days)
	c := it.Calendar
	periodOf := func(day int) int { return int(c.At(c.PlanDate + plan.Date(day))) }
	left := map[int]float64{}
	for day := range 2 * days {
		date, k := c.PlanDate+plan.Date(day), periodOf(day)
		if date < it.SellFrom || it.SellUntil != 0 && date > it.SellUntil {
			continue
		}
		mean := it.Forecast[min(k, len(it.Forecast)-1)].Mean / float64(c.Day(float64(k+1))-c.Day(float64(k)))
		if left[k] += mean; day < days {
			means[day] = mean
		}
	}
	for i, order := range append(it.CustomerOrders, it.ExtraOrders...) {
		day := int(c.Day(order.Due) - c.PlanDate)
		if day < 0 || day >= days {
			continue
		}
		booked[day] += order.Quantity
		for other := range means {
			if k := periodOf(day); i < len(it.CustomerOrders) && periodOf(other) == k && left[k] > 0 {
				means[other] *= max(0, 1-order.Quantity/left[k])
			}
		}
	}
	return means, booked
}

// played returns the mean of the costs other than purchases, and the fill rate, of a result's policy over many futures.
func played(it *plan.Item, r *plan.Result, futures int) (cost, fillRate float64) {
	p, _ := ready(it)
	days := int(p.time.Moment(p.Arrival(p.Periods-p.LeadTime)).Date - it.Calendar.PlanDate)
	if it.LeadTimeStdDev > 0 {
		days += 20
	}
	means, booked := dailySales(it, days)
	var future simulate.Future
	for day := range days {
		future.Days = append(future.Days, p.time.PlaceDay(it.Calendar.PlanDate+plan.Date(day+1)))
	}
	// Each day's sales are a shuffled, even sample of its distribution, which settles far sooner than chance would.
	rng, sales := rand.New(rand.NewPCG(1, 2)), make([][]float64, days)
	for day, mean := range means {
		sales[day] = make([]float64, futures)
		for k, units, below := 0, 0.0, math.Exp(-mean); k < futures; k++ {
			for chance := (float64(k) + rng.Float64()) / float64(futures); chance > below; {
				units++
				below += distuv.Poisson{Lambda: mean}.Prob(units)
			}
			sales[day][k] = booked[day] + units
		}
		rng.Shuffle(futures, func(i, j int) { sales[day][i], sales[day][j] = sales[day][j], sales[day][i] })
	}
	if mean, spread := (float64(it.LeadTime)+it.LeadFraction)*365/12, it.LeadTimeStdDev*365/12; spread > 0 {
		lead := distuv.Gamma{Alpha: mean * mean / (spread * spread), Beta: mean / (spread * spread), Src: rng}
		future.Arrival = func(t int) float64 {
			return p.time.PlaceDay(p.time.Moment(float64(t)).Date + plan.Date(math.Round(lead.Rand())))
		}
	}
	demanded, served := 0.0, 0.0
	for k := range futures {
		day := -1
		future.Sales = func(_, _ float64) float64 { day++; return sales[day][k] }
		outcome := simulate.Play(&p.Problem, simulate.Printed(r.Policy), future)
		own, asked, met := outcome.Shown(&p.Problem)
		cost, demanded, served = cost+(own.Total-own.Purchase)/float64(futures), demanded+asked, served+met
	}
	return cost, served / demanded
}

func TestTheStatedFiguresAreThoseOfTheSimulator(t *testing.T) {
	for seed := range *mixtures {
		t.Run(fmt.Sprint(seed), func(t *testing.T) {
			t.Parallel()
			it := eventful(rand.New(rand.NewPCG(seed, 22)))
			r := Solve(t.Context(), it)
			if r.Status == plan.Failed || r.Status == plan.Approximate && it.Unmet != plan.Lost && !it.BackorderShare.Set {
				t.Fatalf("%s with %v\n%+v", r.Status, r.Findings, it)
			}
			stated := r.Cost.Ordering + r.Cost.Review + r.Cost.Holding + r.Cost.Shortage
			cost, fillRate := played(&it, &r, 6000)
			if math.Abs(cost/stated-1) > 0.01 || math.Abs(fillRate-r.FillRate) > 0.005 {
				t.Errorf("it states a cost of %.2f and a fill rate of %.4f, and plays at %.2f and %.4f\n%+v", stated, r.FillRate, cost, fillRate, it)
			}
		})
	}
}

// What goes out of date is planned by its mean and variance alone, so the figures agree less closely.
func TestStockThatExpiresPlaysAboutAsStated(t *testing.T) {
	for seed := range *mixtures / 3 {
		rng := rand.New(rand.NewPCG(seed, 23))
		it := eventful(rng)
		it.OnHand = 60
		for _, quantity := range []float64{20, 40} {
			it.Batches = append(it.Batches, plan.Batch{Quantity: quantity, Expires: it.Calendar.PlanDate + plan.Date(rng.IntN(60))})
		}
		r := Solve(t.Context(), it)
		stated := r.Cost.Ordering + r.Cost.Review + r.Cost.Holding + r.Cost.Shortage
		cost, fillRate := played(&it, &r, 3000)
		if math.Abs(cost/stated-1) > 0.05 || math.Abs(fillRate-r.FillRate) > 0.015 || r.Outlook.Expiring > 0 && r.Status != plan.Approximate {
			t.Errorf("seed %d is %s and states a cost of %.2f and a fill rate of %.4f, and plays at %.2f and %.4f", seed, r.Status, stated, r.FillRate, cost, fillRate)
		}
	}
}

// The optimiser goes backward and the costing forward, and a result has a proof only if the two agree.
func TestEventsKeepTheProofUnderEveryTerm(t *testing.T) {
	for seed := range 2 * *mixtures {
		rng := rand.New(rand.NewPCG(seed, 24))
		it := eventful(rng)
		it.Unmet, it.BackorderShare, it.UnitCost, it.UnitPrice = "", plan.Maybe{}, plan.Series{4}, plan.Series{6}
		for range 2 {
			switch rng.IntN(8) {
			case 0:
				it.Uncertainty, it.UncertaintySize = []plan.Uncertainty{plan.Box, plan.Likelihood}[rng.IntN(2)], plan.Some(0.03)
			case 1:
				it.AfterLast, it.Periods = plan.Ends, len(it.Forecast)
			case 2:
				it.DiscountFactor = plan.Some(0.98)
			case 3:
				it.MinimumOrder, it.MaximumOrder = 12, plan.Some(60)
			case 4:
				it.ShelfLife, it.PriceBreaks = it.PeriodsPerYear/4, []plan.PriceBreak{{From: 40, UnitCost: 3.8}}
			case 5:
				it.LeadTimeStdDev, it.Unmet = it.PeriodsPerYear/60, plan.BackorderUnpaid
			case 6:
				it.OnHand, it.Deliveries = -7.5, append(it.Deliveries, plan.Delivery{Quantity: 300.4, Due: 1.7})
			case 7:
				it.FillRateTarget, it.Sensitivity = plan.Some(0.95), it.Model == plan.Robust
			}
		}
		if r := Solve(t.Context(), it); r.Status == plan.Failed || r.Status == plan.Approximate {
			t.Errorf("seed %d is %s, with %v\n%+v", seed, r.Status, r.Findings, it)
		}
	}
}
