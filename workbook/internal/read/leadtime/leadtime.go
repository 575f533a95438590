// Package leadtime estimates the lead time of each of a supplier's items, and its spread, from orders that have come.
//
// An item with few orders leans on the supplier's other items: the more, the less those differ from each other
// (the credibility weight of a one-way random effects model).
package leadtime

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/stat"
)

const (
	fewest  = 3   // orders from which anything is said
	enough  = 5   // orders with which an item leans on no other
	longest = 730 // days before the newest receipt, beyond which one is forgotten
)

// Order is a line that has come. Days count from any origin.
type Order[K comparable] struct {
	Item         K
	Placed, Came int
}

// Record is what one supplier's orders show.
type Record[K comparable] struct {
	items           map[K]sample
	alike           bool
	orders          int
	sumOfMeans      float64
	within, between float64 // the variance of one item's orders, and that of the items' true means
}

// sample is the orders of one item.
type sample struct{ n, mean, squares float64 }

// New returns the record of some orders. Unless their items are alike, as those of one supplier are, each stands alone.
// Lines of an item with the same two dates count once.
func New[K comparable](orders []Order[K], alike bool) *Record[K] {
	newest := math.MinInt
	for _, o := range orders {
		newest = max(newest, o.Came)
	}
	var keys []K // so that sums are taken in one order
	days, seen := map[K][]float64{}, map[Order[K]]bool{}
	for _, o := range orders {
		if seen[o] || o.Came < newest-longest {
			continue
		}
		if days[o.Item] == nil {
			keys = append(keys, o.Item)
		}
		seen[o], days[o.Item] = true, append(days[o.Item], float64(o.Came-o.Placed))
	}
	r := &Record[K]{items: map[K]sample{}, alike: alike}
	var means []float64
	noise := 0.0
	for _, key := range keys {
		s := sampleOf(days[key])
		r.items[key], means = s, append(means, s.mean)
		r.orders, r.sumOfMeans, r.within, noise = r.orders+int(s.n), r.sumOfMeans+s.mean, r.within+s.squares, noise+1/s.n
	}
	r.within /= float64(max(1, r.orders-len(keys)))
	if len(keys) > 1 {
		r.between = max(0, stat.Variance(means, nil)-r.within*noise/float64(len(keys)))
	}
	return r
}

// sampleOf leaves out an order that took several times as long as most, as one with a mistyped year does.
func sampleOf(days []float64) sample {
	slices.Sort(days)
	limit := 4*days[(len(days)-1)/2] + 60
	days = slices.DeleteFunc(days, func(d float64) bool { return d > limit })
	s := sample{n: float64(len(days)), mean: stat.Mean(days, nil)}
	for _, d := range days {
		s.squares += (d - s.mean) * (d - s.mean)
	}
	return s
}

// Estimate is the lead time of one item.
type Estimate struct {
	Days, StdDev float64
	OwnDays      float64 // the mean of its own orders
	Orders       int     // its own
	Borrowed     int     // those of other items that it leans on
}

// Of returns the estimate for an item, which may have no order. It reports false if there are too few to go by.
func (r *Record[K]) Of(item K) (Estimate, bool) {
	own := r.items[item]
	e := Estimate{Days: own.mean, OwnDays: own.mean, Orders: int(own.n), StdDev: math.Sqrt(own.squares / max(1, own.n-1))}
	if !r.alike || own.n >= enough || r.orders == e.Orders {
		return e, e.Orders >= fewest
	}
	e.Borrowed = r.orders - e.Orders
	others, lacking := (r.sumOfMeans-own.mean)/(float64(len(r.items))-min(1, own.n)), enough-own.n
	if own.n == 0 {
		e.Days, e.StdDev = others, math.Sqrt(r.within+r.between)
		return e, r.orders >= fewest
	}
	weight, within := lacking, r.within // of the others, counted in orders
	switch {
	case r.orders == len(r.items): // no item has two orders, so the two variances cannot be told apart
		weight, within = 1, r.between/2
	case r.between > 0:
		weight = min(lacking, r.within/r.between)
	}
	e.Days = (own.n*own.mean + weight*others) / (own.n + weight)
	e.StdDev = math.Sqrt((own.squares + lacking*within) / (own.n - 1 + lacking))
	return e, r.orders >= fewest
}

// Contradicts reports whether the item's own orders took clearly more or less than so many days: by over two days,
// a fifth, and what chance explains.
func (e Estimate) Contradicts(days float64) bool {
	return e.Orders >= fewest && math.Abs(e.OwnDays-days) > max(2, days/5, 2.5*e.StdDev/math.Sqrt(float64(e.Orders)))
}
