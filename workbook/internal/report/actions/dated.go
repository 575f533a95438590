package actions

import (
	"math"
	"slices"

	"stockdrop/solver/plan"
	"stockdrop/workbook/internal/prose"
	"stockdrop/workbook/internal/report/answer"
)

// overdue is the customers' orders that should have left by now.
func overdue(it *answer.Prepared) (matter, bool) {
	var names []string
	units := 0.0
	for _, o := range it.Facts.CustomerOrders {
		if o.Late {
			names, units = append(names, named(it, o)), units+o.Quantity
		}
	}
	if names == nil {
		return matter{}, false
	}
	them := prose.Choose(len(names) == 1, "it", "them")
	remedy := "Stock covers " + them + ": send " + them + ", or correct the Status."
	if short := units - it.OnHand(); short > 0 {
		remedy = "Stock is " + prose.Quantity(short) + " short of " + them + ": tell the customer, or correct the Status."
	}
	action := prose.Capitalised(prose.Listed(names, len(names), mostOrdersNamed)) + prose.Choose(len(names) == 1, " is", " are") + " still owed. " + remedy
	return matter{kind: owed, stake: units * lossPerUnit(it), action: action}, true
}

// outOfDate is the stock that may no longer be sold.
func outOfDate(it *answer.Prepared) (matter, bool) {
	batches, units := it.Expired(), 0.0
	for _, b := range batches {
		units += b.Quantity
	}
	if units == 0 {
		return matter{}, false
	}
	action := prose.Say("Stock of %s%s is out of date (%s), and the plan does not count it. Take it off the shelf, or correct its Expiry date.",
		prose.Quantity(units), valued(it, units), answer.Batches(batches))
	return matter{kind: expired, stake: units * it.UnitCost(), action: action}, true
}

// expiry is the stock that is expected to go out of date before it is sold. A little of that is left by chance alone, and is no matter.
func expiry(it *answer.Prepared) (matter, bool) {
	const noticeable = 0.05 // of the stock on hand
	units := it.Outlook.Expiring
	if it.Given.OnHand == math.Trunc(it.Given.OnHand) {
		units = math.Round(units)
	}
	if units <= 0 || units < noticeable*it.OnHand() {
		return matter{}, false
	}
	batches := slices.DeleteFunc(slices.Clone(it.Given.Batches), func(b plan.Batch) bool { return b.Expires < it.Start(0).Date })
	action := prose.Say("Stock of about %s%s is expected to go out of date unsold, of %s. Sell it off, move it or return it while you can.",
		prose.Roughly(units), valued(it, units), answer.Batches(batches))
	return matter{kind: expiring, stake: units * it.UnitCost(), action: action}, true
}
