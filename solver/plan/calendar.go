package plan

import (
	"math"
	"time"
)

// Date is a day, counted from 1 for 1 January of the year 1. The zero value is no date. In JSON it is text such as "2027-01-31".
type Date int32

const (
	unixDate    = 719_163 // 1 January 1970
	secondsADay = 86_400
)

// DateOf returns the day that a time falls on, in its own zone. The zero time gives no date.
func DateOf(t time.Time) Date {
	if t.IsZero() {
		return 0
	}
	year, month, day := t.Date()
	return Date(time.Date(year, month, day, 0, 0, 0, 0, time.UTC).Unix()/secondsADay + unixDate)
}

// Time returns the start of the day in UTC, or the zero time for no date.
func (d Date) Time() time.Time {
	if d == 0 {
		return time.Time{}
	}
	return time.Unix((int64(d)-unixDate)*secondsADay, 0).UTC()
}

// MarshalText writes the date as 2027-01-31.
func (d Date) MarshalText() ([]byte, error) {
	return d.Time().AppendFormat(nil, time.DateOnly), nil
}

// UnmarshalText reads what MarshalText writes.
func (d *Date) UnmarshalText(text []byte) error {
	t, err := time.Parse(time.DateOnly, string(text))
	*d = DateOf(t)
	return err
}

// Calendar dates the periods in which an item's demand is given. The zero value has no dates.
// One of Months, Days and WorkingDays gives the length of a period.
type Calendar struct {
	Start    Date `json:"start"`               // the first day of period 1
	PlanDate Date `json:"plan_date,omitempty"` // the day of the stock figures, on which the plan starts. It takes the place of Elapsed

	Months      int `json:"months,omitempty"`
	Days        int `json:"days,omitempty"`
	WorkingDays int `json:"working_days,omitempty"` // a period is one of so many days in each week, from Monday
}

// At returns how many periods after the start of period 1 a day begins: 0.5 is that period's middle.
// A day off begins with the next working day. The calendar must have a Start.
func (c Calendar) At(day Date) float64 {
	switch {
	case c.WorkingDays > 0:
		return float64(c.worked(day) - c.worked(c.Start))
	case c.Months > 0:
		from, to := c.Start.Time(), day.Time()
		period := floorDiv(12*(to.Year()-from.Year())+int(to.Month()-from.Month()), c.Months)
		if c.first(period) > day {
			period--
		}
		start := c.first(period)
		return float64(period) + float64(day-start)/float64(c.first(period+1)-start)
	}
	return float64(day-c.Start) / float64(max(1, c.Days))
}

// Day returns the day that lies t periods after the start of period 1, or before it if t is negative.
// It undoes At, and gives no date if the calendar has none.
func (c Calendar) Day(t float64) Date {
	const dust = 1e-6
	if c.Start == 0 {
		return 0
	}
	period := int(math.Floor(t + dust))
	start := c.first(period)
	if c.WorkingDays > 0 {
		return start
	}
	return start + Date((t+dust-float64(period))*float64(c.first(period+1)-start))
}

// first returns the first day of the period that lies so many after period 1.
func (c Calendar) first(period int) Date {
	switch {
	case c.WorkingDays > 0:
		worked := c.worked(c.Start) + period
		weeks := floorDiv(worked, c.WorkingDays)
		return Date(1 + 7*weeks + worked - weeks*c.WorkingDays)
	case c.Months > 0:
		return DateOf(c.Start.Time().AddDate(0, period*c.Months, 0))
	}
	return c.Start + Date(period*max(1, c.Days))
}

// worked counts the working days before a day. Day 1 was a Monday.
func (c Calendar) worked(day Date) int {
	weeks := floorDiv(int(day)-1, 7)
	return weeks*c.WorkingDays + min(int(day)-1-7*weeks, c.WorkingDays)
}

func floorDiv(a, b int) int { return int(math.Floor(float64(a) / float64(b))) }

// Batch is a part of the stock on hand that goes out of date.
type Batch struct {
	Quantity float64 `json:"quantity"`
	Expires  Date    `json:"expires"` // the last day on which it may be sold
}

// The inputs that have dates.
const (
	FieldPlanDate       Field = "Plan date"
	FieldOrderDays      Field = "Order days"
	FieldClosedFrom     Field = "Closed from"
	FieldClosedUntil    Field = "Closed until"
	FieldSellFrom       Field = "Sell from"
	FieldSellUntil      Field = "Sell until"
	FieldExpiryDate     Field = "Expiry date"
	FieldCustomerOrders Field = "Customer orders"
)
