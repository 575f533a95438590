package knapsack

import "sort"

// outline holds those options of some menus that are the best at some prices, in a form that finds them quickly.
// An item's orders at one unit cost lie on a line, and along the convex hull of their costs a bisection will do.
type outline [][]run

// run is options whose sums lie on a line, and whose costs are convex along it.
type run []Option

func outlineOf(menus []Menu) outline {
	all := make(outline, len(menus))
	for i, menu := range menus {
		var r run
		for _, o := range menu {
			if !r.leadsTo(o) {
				all[i], r = append(all[i], r), nil
			}
			for n := len(r); n > 1 && rise(r[n-2], r[n-1]) >= rise(r[n-1], o); n-- {
				r = r[:n-1]
			}
			r = append(r, o)
		}
		all[i] = append(all[i], r)
	}
	return all
}

// leadsTo reports whether an option lies further along the run's line.
func (r run) leadsTo(o Option) bool {
	if len(r) == 0 {
		return true
	}
	further := length(o.Sums.Plus(-1, r[len(r)-1].Sums))
	if further == 0 || len(r) == 1 {
		return further > 0
	}
	along := r[len(r)-1].Sums.Plus(-1, r[0].Sums)
	expected := r[len(r)-1].Sums.Plus(further/length(along), along)
	return length(o.Sums.Plus(-1, expected)) <= 1e-12*length(o.Sums)
}

func length(s Sums) float64 { return s.abs().at(Sums{1, 1, 1}) }

func rise(from, to Option) float64 {
	return (to.Cost - from.Cost) / length(to.Sums.Plus(-1, from.Sums))
}

// best returns the total of the options that cost least at some prices.
func (all outline) best(prices Sums) (sum Option) {
	for _, runs := range all {
		best := runs[0].best(prices)
		for _, r := range runs[1:] {
			other := r.best(prices)
			if other.at(prices) < best.at(prices) {
				best = other
			}
		}
		sum = sum.plus(1, *best)
	}
	return sum
}

func (r run) best(prices Sums) *Option {
	return &r[sort.Search(len(r)-1, func(k int) bool { return r[k+1].at(prices) >= r[k].at(prices) })]
}
