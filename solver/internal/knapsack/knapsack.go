// Package knapsack chooses the orders that are placed now: one option for each item, at the least cost, within limits on
// their sums. A budget, a minimum, a threshold of free freight and the size of a load are each such a [Limit].
// That is a multiple-choice knapsack problem in several dimensions, with setups.
//
// A price on each limit gives a lower bound and nearly the answer (limit.go). A dynamic program over the options that are
// nearly as good at those prices finishes it: the expanding core of Pisinger (1995), of bounded width (core.go).
// Where the width is too small, the bound says what may have been missed. A supplier's order is such a choice
// among its items' options (supplier.go), and a budget is kept by another among the suppliers' orders.
package knapsack

import (
	"math"
	"slices"
)

// Option is one order that an item may get.
type Option struct {
	Sums Sums    // of the order
	Cost float64 // expected, of the item's whole plan
}

func (o Option) at(prices Sums) float64 { return o.Cost + o.Sums.at(prices) }

func (o Option) plus(times float64, other Option) Option {
	return Option{o.Sums.Plus(times, other.Sums), o.Cost + times*other.Cost}
}

// Menu is the options of one item. It is never empty, and no option has less weight or volume than the first.
type Menu []Option

// best returns the first option that costs least at some prices.
func (m Menu) best(prices Sums) (pick int) {
	least := math.Inf(1)
	for k := range m {
		cost := m[k].at(prices)
		if cost < least {
			pick, least = k, cost
		}
	}
	return pick
}

// Total adds up one option of each menu.
func Total(menus []Menu, picks []int) (sum Option) {
	for i, k := range picks {
		sum = sum.plus(1, menus[i][k])
	}
	return sum
}

// Choice is an option for every item.
type Choice struct {
	Picks  [][]int // by supplier and menu
	Option         // their total, with the order costs
	Bound  float64 // no choice costs less

	Relaxed float64 // nor does any that may mix the options of a menu
}

// Alone returns the best choice for one supplier, with no budget.
func Alone(s Supplier) Choice {
	v := newVendor(s)
	best, bound := v.cheapest()
	return Choice{Picks: [][]int{best.picks()}, Option: best.Option, Bound: bound, Relaxed: v.relaxed(Sums{}).Cost}
}

// Within returns the best choice that spends no more than a budget. If there is none, it returns one that spends least.
func Within(suppliers []Supplier, budget float64) Choice {
	vendors := make([]*vendor, len(suppliers))
	for k, s := range suppliers {
		vendors[k] = newVendor(s)
	}
	limit := Limit{Of: Spend, Amount: budget}
	relaxed, _ := relax([]Limit{limit}, Sums{}, func(prices Sums) (sum Option) {
		for _, v := range vendors {
			sum = sum.plus(1, v.relaxed(prices))
		}
		return sum
	})
	offers := make([][]offer, len(vendors))
	for k, v := range vendors {
		offers[k] = v.usual(relaxed.shadow)
	}
	best := assemble(vendors, offers, limit)
	best.Relaxed = min(best.Cost, relaxed.Cost)
	if !limit.Keeps(best.Sums) || !slices.ContainsFunc(vendors, (*vendor).hasTerms) {
		return best
	}

	// Any better choice is made of offers that are each less than the gap above their vendor's best at that price.
	slack := best.Cost - relaxed.Cost
	missed := slack
	for k, v := range vendors {
		more, dropped := v.near(relaxed.shadow, slack, widthFor(len(vendors)))
		offers[k], missed = append(offers[k], more...), min(missed, dropped)
	}
	second := assemble(vendors, offers, limit)
	if second.Cost < best.Cost {
		best = second
	}
	best.Bound, best.Relaxed = min(best.Cost, max(relaxed.Cost, min(second.Bound, relaxed.Cost+missed))), min(best.Cost, relaxed.Cost)
	return best
}

// assemble fits the budget with one offer of each vendor that has terms, and one option of every other item.
// Its Bound holds for those offers only.
func assemble(vendors []*vendor, offers [][]offer, budget Limit) Choice {
	var menus []Menu
	for k, v := range vendors {
		if !v.hasTerms() {
			menus = append(menus, v.Menus...)
			continue
		}
		menu := make(Menu, len(offers[k]))
		for j, o := range offers[k] {
			menu[j] = o.Option
		}
		menus = append(menus, menu)
	}
	picks, bound := fit(menus, []Limit{budget}, Sums{}, widthFor(1))
	if picks == nil {
		picks = newPath(menus, budget.unit(), Sums{}).first
	}
	c := Choice{Picks: make([][]int, len(vendors)), Option: Total(menus, picks)}
	c.Bound = min(bound, c.Cost)
	for k, v := range vendors {
		if v.hasTerms() {
			c.Picks[k], picks = offers[k][picks[0]].picks(), picks[1:]
		} else {
			c.Picks[k], picks = picks[:len(v.Menus)], picks[len(v.Menus):]
		}
	}
	return c
}

// widthFor returns how many states a search may keep, when so many such searches share the time.
func widthFor(searches int) int { return max(32, 4096/max(1, searches)) }
