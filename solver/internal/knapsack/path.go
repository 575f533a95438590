package knapsack

import (
	"cmp"
	"slices"
	"sort"
)

// path is the linear relaxation of a set of menus in one size: from the least size, the changes of option in the order
// of the cost that each adds for a unit of it. Every point along it is the cheapest way to that size.
type path struct {
	along  Sums  // what each measure counts for in the size
	first  []int // the picks at the start
	steps  []step
	points []Option // the totals before each step, and after the last
}

// step moves one menu to its next option on the lower convex hull.
type step struct {
	menu, option int32
	slope        float64
}

// corner is an option as a path sees it.
type corner struct {
	option     int
	size, cost float64
}

// newPath returns the path along a size, with costs at some prices.
func newPath(menus []Menu, along, prices Sums) *path {
	p := &path{along: along, first: make([]int, len(menus))}
	var corners []corner
	for i, menu := range menus {
		corners = corners[:0]
		for k, o := range menu {
			corners = append(corners, corner{k, o.Sums.at(along), o.at(prices)})
		}
		corners = hull(corners)
		p.first[i] = corners[0].option
		for k := 1; k < len(corners); k++ {
			p.steps = append(p.steps, step{int32(i), int32(corners[k].option), slope(corners[k-1], corners[k])})
		}
	}
	slices.SortStableFunc(p.steps, func(a, b step) int { return cmp.Compare(a.slope, b.slope) })
	picks, sum := slices.Clone(p.first), Total(menus, p.first)
	p.points = append(make([]Option, 0, len(p.steps)+1), sum)
	for _, s := range p.steps {
		from, to := menus[s.menu][picks[s.menu]], menus[s.menu][s.option]
		sum, picks[s.menu] = sum.plus(1, to.plus(-1, from)), int(s.option)
		p.points = append(p.points, sum)
	}
	return p
}

func slope(a, b corner) float64 { return (b.cost - a.cost) / (b.size - a.size) }

// hull keeps the corners on the lower convex hull, by rising size. Of equal ones it takes the first.
func hull(all []corner) []corner {
	slices.SortFunc(all, func(a, b corner) int {
		return cmp.Or(cmp.Compare(a.size, b.size), cmp.Compare(a.cost, b.cost), cmp.Compare(a.option, b.option))
	})
	kept := all[:1]
	for _, c := range all[1:] {
		n := len(kept)
		if c.size == kept[n-1].size {
			continue
		}
		for n > 1 && slope(kept[n-2], kept[n-1]) > slope(kept[n-1], c) {
			n--
		}
		kept = append(kept[:n], c)
	}
	return kept
}

// cheapest returns the first point with the least cost.
func (p *path) cheapest() int {
	return sort.Search(len(p.steps), func(k int) bool { return p.steps[k].slope >= 0 })
}

// within returns the last point of at most some size, or -1 if there is none.
func (p *path) within(size float64) int {
	return sort.Search(len(p.points), func(k int) bool { return p.points[k].Sums.at(p.along) > size }) - 1
}

// picks returns the options at a point.
func (p *path) picks(point int) []int {
	picks := slices.Clone(p.first)
	for _, s := range p.steps[:point] {
		picks[s.menu] = int(s.option)
	}
	return picks
}
