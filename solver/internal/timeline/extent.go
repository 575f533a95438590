package timeline

import (
	"math"
	"slices"

	"stockdrop/solver/plan"
)

// Extent is how far an item's plan reaches.
type Extent struct {
	Ending  plan.Ending
	Assumed bool // an end that the planner did not ask for
	Shown   int  // the periods of the plan that its result shows
	Given   int  // the periods of the demand that those touch
	CutOff  bool // there is no demand after the last of those
	SoldOut bool // the plan ends with Sell until
}

// Extent returns that of the item.
func (tl *Timeline) Extent() Extent {
	it := tl.item
	e := Extent{Shown: tl.Periods(), Given: it.Horizon()}
	e.Ending, e.Assumed = EndingOf(it)
	hasLength := it.Periods > 0 || ByPeriod(it)
	e.CutOff = e.Ending == plan.Ends && hasLength
	if it.SellUntil != 0 {
		last := Covering(tl.PlaceDay(it.SellUntil + 1))
		askedToEnd := e.CutOff && !e.Assumed || it.Discontinued
		e.SoldOut = last <= e.Shown || tl.isNear(it.SellUntil) && !askedToEnd
		if e.SoldOut {
			e.Ending, e.Assumed, e.CutOff, e.Shown, hasLength = plan.Ends, false, false, last, false
		}
	}
	if e.Ending == plan.Ends && it.Model.Honours(plan.FieldLeadTime) && (!it.Discontinued || it.FixedOrder.Value > 0) { // there is always room for one order
		lead := tl.UsualLead()
		if it.Model == plan.LotSizing && (e.SoldOut || tl.Elapsed() > 0) { // it counts whole periods
			lead = math.Ceil(lead)
		}
		e.Shown = max(e.Shown, 1+int(lead))
	}
	if !hasLength {
		e.Given = Covering(tl.Own(float64(e.Shown)))
	}
	return e
}

// Periods returns the periods of the plan that cover the Periods or the demand given, or else twelve beyond the lead time.
// Those count from Sell from, and go on to the first chance after a closure, so that a target is judged on the time that matters.
func (tl *Timeline) Periods() int {
	it := tl.item
	if it.Periods > 0 || ByPeriod(it) {
		return Covering(tl.Place(float64(it.Horizon())))
	}
	n := 12
	if it.SellFrom != 0 && tl.isNear(it.SellFrom) {
		n += int(tl.PlaceDay(it.SellFrom))
	}
	if it.ClosedUntil != 0 && tl.isNear(it.ClosedUntil) && tl.PlaceDay(it.ClosedFrom) < float64(n) {
		n = max(n, 1+Covering(tl.PlaceDay(it.ClosedUntil+1)))
	}
	return n + int(tl.UsualLead())
}

// isNear reports whether a day is near enough for a plan to reach.
func (tl *Timeline) isNear(day plan.Date) bool {
	const years, periods = 3, 400
	return day <= tl.Today()+years*daysAYear && Covering(tl.PlaceDay(day+1)) <= periods
}

// EndingOf returns what follows an item's last period, and whether that is an end which the planner did not ask for.
// An item continues unless one of its inputs gives it an end.
func EndingOf(it *plan.Item) (ending plan.Ending, assumed bool) {
	switch {
	case !it.Model.Honours(plan.FieldAfterLast) || FreeToHold(it) != "":
		return plan.Ends, false
	case it.AfterLast != "":
		return it.AfterLast, false
	case it.Periods > 0:
		return plan.Ends, false
	case ByPeriod(it) || (it.SalvageValue.Set || it.ClosingBackorderCost.Set) && it.SellUntil == 0:
		return plan.Ends, true
	}
	return plan.Continues, false
}

// FreeToHold returns the input by which stock costs nothing to hold in the long run, if there is one. No order would then be too large.
func FreeToHold(it *plan.Item) plan.Field {
	switch {
	case len(it.HoldingCost) > 0 && it.HoldingCost.At(mostPeriods) == 0:
		return plan.FieldHoldingCost
	case len(it.HoldingCost) > 0:
	case it.HoldingRate.Value == 0:
		return plan.FieldHoldingRate
	case len(it.UnitCost) > 0 && it.UnitCost.At(mostPeriods) == 0, len(it.UnitCost) == 0 && slices.ContainsFunc(it.PriceBreaks, func(b plan.PriceBreak) bool { return b.UnitCost == 0 }):
		return plan.FieldUnitCost
	}
	return ""
}

// ByPeriod reports whether an item's demand is given period by period, and so has a last period.
func ByPeriod(it *plan.Item) bool {
	return len(it.Scenarios) > 1 || len(it.Scenarios) == 0 && len(it.Forecast) > 1
}
