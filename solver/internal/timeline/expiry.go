package timeline

import (
	"cmp"
	"slices"

	"gonum.org/v1/gonum/mathext"

	"stockdrop/solver/internal/problem"
	"stockdrop/solver/plan"
)

// negligible is the share of a batch that may be expected to go out of date without a change to the plan.
const negligible = 0.001

// Expired returns the stock on hand that is out of date when the plan starts.
func (tl *Timeline) Expired() (quantity float64) {
	for _, b := range tl.item.Batches {
		if b.Expires < tl.today {
			quantity += b.Quantity
		}
	}
	return quantity
}

// Expire takes out of stock what is left of each batch after its last day. The earliest to expire is sold first,
// and serves what is owed now. The periods beyond a time on the plan's scale do not count.
//
// By that day a batch is gone either way, so the stock has fallen by the larger of the batch and the demand. That has a higher
// mean than the demand, which is booked as certain demand on the day, and a lower variance, which is taken off the days before.
// The two moments are exact for one batch and gamma distributed demand, and the shape is not.
func (d *Demand) Expire(owed, end float64) {
	tl := d.tl
	batches := slices.SortedStableFunc(slices.Values(tl.item.Batches), func(a, b plan.Batch) int { return cmp.Compare(a.Expires, b.Expires) })
	stock := 0.0 // of the batches so far
	for _, b := range batches {
		if b.Expires < tl.today {
			continue
		}
		left := max(0, b.Quantity-owed)
		owed, stock = owed-(b.Quantity-left), stock+left
		at := tl.at(b.Expires + 1)
		if left == 0 || tl.place(at) >= end {
			continue
		}
		d.batches = append(d.batches, problem.Event{At: at, Quantity: left})
		mean, variance := d.over(0, at)
		lasts := stock - problem.Sum(d.certain, 0, at) - problem.Sum(d.unsold, at, at+2*hair)
		beyond, spread := Excess(lasts, mean, variance)
		unsold := problem.Event{At: at, Quantity: min(left, lasts-mean+beyond)}
		if unsold.Quantity <= negligible*left {
			continue
		}
		if variance > 0 {
			d.scale(0, at, 1, min(1, spread/variance))
		}
		d.unsold, d.certain = append(d.unsold, unsold), append(d.certain, unsold)
	}
}

// Excess returns the mean and the variance of what a gamma distributed demand has beyond a level.
func Excess(level, mean, variance float64) (beyond, spread float64) {
	if level <= 0 || mean == 0 || variance == 0 {
		return max(0, mean-level), variance
	}
	shape, x := mean*mean/variance, level*mean/variance
	above := func(more float64) float64 { return mathext.GammaIncRegComp(shape+more, x) }
	beyond = mean*above(1) - level*above(0)
	square := (variance+mean*mean)*above(2) - 2*level*mean*above(1) + level*level*above(0)
	return beyond, max(0, square-beyond*beyond)
}
