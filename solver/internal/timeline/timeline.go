// Package timeline is the one place where an item's time is worked out. It starts on the Plan date, and holds the chances
// to order, which divide it into the periods of the plan. It cuts the demand to those periods and puts each dated input on its day.
//
// Three scales meet here:
//
//   - The item's own counts periods of its demand, from the start of period 1, as [plan.Delivery] does.
//   - The plan's counts its periods from its start, as a [problem.Problem] does.
//   - The clock runs evenly from the start of the plan. It counts days where the demand is by months, which differ
//     in length, and periods of the demand otherwise. It does not leave this package.
package timeline

import (
	"cmp"
	"math"
	"slices"
	"sort"

	"stockdrop/solver/internal/problem"
	"stockdrop/solver/plan"
)

const (
	hair        = problem.Hair
	daysAYear   = 365
	weeksAYear  = 52
	mostPeriods = 20_000 // keeps a date that is far off from taking all memory
)

// Timeline is the time of one item. It works out the chances to order on request, so it serves one goroutine at a time.
type Timeline struct {
	// Length is the usual time from one chance to order to the next, in periods of the demand.
	Length float64

	item    *plan.Item
	perYear float64
	origin  float64   // the start of the plan, on the item's scale
	today   plan.Date // the same; none without a calendar
	byDates bool      // the plan is for a known day, so that months and days are counted as they fall
	inDays  bool      // the clock counts days
	step    float64   // Length on the clock
	months  int       // Length, if the chances fall on the same day of each month

	chances []float64             // on the clock, as far as they have been asked for
	next    func(t int) plan.Date // returns chance t, for each t from 1 in turn; nil if chances are a step apart
}

// New returns the timeline of an item whose numbers are within their ranges.
func New(it *plan.Item) *Timeline {
	c := it.Calendar
	tl := &Timeline{Length: cmp.Or(it.OrderEvery, 1), item: it, perYear: cmp.Or(it.PeriodsPerYear, 12), origin: it.Elapsed, chances: []float64{0}}
	if c.Start != 0 && c.PlanDate != 0 {
		tl.origin = c.At(c.PlanDate)
	}
	tl.origin = min(max(tl.origin, 0), 1-10*hair)
	tl.today = c.Day(tl.origin)
	tl.byDates = c.Start != 0 && (c.PlanDate != 0 || len(it.OrderDays) > 0)
	tl.inDays = tl.byDates && c.Months > 0
	tl.step, tl.months = tl.duration(tl.Length)
	switch {
	case tl.byDates && len(it.OrderDays) > 0:
		tl.followOrderDays()
	case tl.months > 0:
		tl.next = func(t int) plan.Date { return addMonths(tl.today, t*tl.months) }
	}
	return tl
}

// duration returns so many periods of the demand as the clock usually counts them. Where that is a number of
// calendar months, it returns those too.
func (tl *Timeline) duration(periods float64) (clock float64, months int) {
	if !tl.byDates {
		return periods, 0
	}
	c := tl.item.Calendar
	perPeriod, daysPerUnit := 1.0, float64(c.Days)
	if tl.inDays {
		perPeriod, daysPerUnit = daysAYear/tl.perYear, 1
	}
	clock = periods * perPeriod
	inMonths, whole := problem.Snap(12*periods/tl.perYear), problem.Snap(periods) == math.Round(periods)
	switch days := clock * daysPerUnit; {
	case inMonths >= 1 && inMonths == math.Round(inMonths) && (tl.inDays || !whole):
		return clock, int(inMonths)
	case days >= 1 && (tl.inDays || c.Days > 1):
		return math.Round(days) / daysPerUnit, 0
	}
	return clock, 0
}

// followOrderDays makes the chances the days on which orders are taken. With an Order every, they are the first such day
// in each stretch of that length. The plan starts today all the same, and its first period may then have no order.
func (tl *Timeline) followOrderDays() {
	days := slices.Compact(slices.Sorted(slices.Values(tl.item.OrderDays)))
	week, every := tl.at(tl.today+7), tl.step
	if densest := week / float64(len(days)); tl.item.OrderEvery == 0 || every < densest-hair {
		tl.step, tl.Length, every = densest, densest, 0
		if tl.inDays {
			tl.Length = tl.perYear / weeksAYear / float64(len(days))
		}
	}
	tl.months = 0
	day, taken, first := tl.today, 0, 0.0
	if tl.takesOrdersNow() {
		taken = 1
	}
	tl.next = func(t int) plan.Date {
		earliest := max(first+float64(taken)*every-hair, tl.chances[t-1]+hair)
		day = max(day, tl.day(earliest))
		for !tl.takesOrders(day) || tl.at(day) < earliest {
			day++
		}
		if taken == 0 {
			first = tl.at(day)
		}
		taken++
		return day
	}
}

func (tl *Timeline) takesOrders(day plan.Date) bool {
	return len(tl.item.OrderDays) == 0 || slices.Contains(tl.item.OrderDays, day.Time().Weekday())
}

// takesOrdersNow reports whether the plan starts on an Order day. A Plan date on a day off begins with the next working day, so either counts.
func (tl *Timeline) takesOrdersNow() bool {
	return tl.takesOrders(tl.today) || tl.takesOrders(cmp.Or(tl.item.Calendar.PlanDate, tl.today))
}

// addMonths returns the same day so many months later, or the last of a month that is too short.
func addMonths(day plan.Date, months int) plan.Date {
	from := day.Time()
	later := from.AddDate(0, months, 0)
	if later.Day() != from.Day() {
		later = later.AddDate(0, 0, -later.Day())
	}
	return plan.DateOf(later)
}

// at returns the clock at the start of a day.
func (tl *Timeline) at(day plan.Date) float64 {
	if tl.inDays {
		return float64(day - tl.today)
	}
	return tl.item.Calendar.At(day) - tl.origin
}

// day undoes at.
func (tl *Timeline) day(clock float64) plan.Date {
	if tl.inDays {
		return tl.today + plan.Date(math.Floor(clock+hair))
	}
	return tl.item.Calendar.Day(tl.origin + clock)
}

// clockOf returns the clock at a time on the item's scale.
func (tl *Timeline) clockOf(own float64) float64 {
	own = min(max(own, -mostPeriods), mostPeriods)
	if tl.inDays {
		return tl.at(tl.item.Calendar.Day(own))
	}
	return own - tl.origin
}

// own undoes clockOf.
func (tl *Timeline) own(clock float64) float64 {
	if !tl.inDays {
		return tl.origin + clock
	}
	c, day := tl.item.Calendar, tl.day(clock)
	return c.At(day) + (clock-tl.at(day))*(c.At(day+1)-c.At(day))
}

// chance returns the clock at the start of the plan's period at index t.
func (tl *Timeline) chance(t int) float64 {
	if tl.next == nil {
		return float64(t) * tl.step
	}
	for len(tl.chances) <= t {
		tl.chances = append(tl.chances, tl.at(tl.next(len(tl.chances))))
	}
	return tl.chances[t]
}

// place returns a time on the clock as one on the plan's scale. The past is 0.
func (tl *Timeline) place(clock float64) float64 {
	clock = min(max(0, clock), mostPeriods*tl.step)
	if tl.next == nil {
		return problem.Snap(clock / tl.step)
	}
	for tl.chances[len(tl.chances)-1] <= clock {
		tl.chance(len(tl.chances))
	}
	t := sort.Search(len(tl.chances), func(t int) bool { return tl.chances[t] > clock }) - 1
	return problem.Snap(float64(t) + (clock-tl.chances[t])/(tl.chances[t+1]-tl.chances[t]))
}

// clockAt undoes place.
func (tl *Timeline) clockAt(time float64) float64 {
	t := int(time)
	return tl.chance(t) + (time-float64(t))*(tl.chance(t+1)-tl.chance(t))
}

// Place returns a time on the item's scale as one on the plan's. The past is 0.
func (tl *Timeline) Place(own float64) float64 { return tl.place(tl.clockOf(own)) }

// PlaceDay returns the start of a day on the plan's scale. The past is 0.
func (tl *Timeline) PlaceDay(day plan.Date) float64 { return tl.place(tl.at(day)) }

// Own undoes Place.
func (tl *Timeline) Own(time float64) float64 { return problem.Snap(tl.own(tl.clockAt(time))) }

// IsPast reports whether a time on the item's scale is before the start of the plan.
func (tl *Timeline) IsPast(own float64) bool { return own < tl.origin-hair }

// Today returns the day on which the plan starts, if the item has a calendar.
func (tl *Timeline) Today() plan.Date { return tl.today }

// Elapsed returns the share of the demand's first period that is over when the plan starts.
func (tl *Timeline) Elapsed() float64 { return tl.origin }

// Moment returns a time on the plan's scale as a result states it.
func (tl *Timeline) Moment(time float64) plan.Moment {
	clock := tl.clockAt(time)
	return plan.Moment{After: problem.Snap(tl.own(clock) - tl.origin), Date: tl.day(clock)}
}

// ArrivalMoment is Moment for the end of a lead time. Without a Plan date, months count as equally long,
// so a part of one was most likely given in days, and is dated in days again.
func (tl *Timeline) ArrivalMoment(time float64) plan.Moment {
	m := tl.Moment(time)
	if months := math.Floor(m.After); tl.item.Calendar.Months > 0 && !tl.byDates && m.After > months {
		m.Date = tl.today + plan.Date(math.Round(m.After*daysAYear/tl.perYear))
	}
	return m
}

// Resized reports whether the plan's periods differ in length from those of the demand.
func (tl *Timeline) Resized() bool { return math.Abs(tl.Length-1) > hair }

// Aligned reports whether the plan's periods are those of the demand.
func (tl *Timeline) Aligned() bool {
	return !tl.Resized() && tl.origin == 0 && tl.takesOrdersNow()
}

// Covering returns the periods of the plan that it takes to reach a time on its scale: at least one.
func Covering(time float64) int { return max(1, int(math.Ceil(time-hair))) }
