// Package sample orders the items of a catalogue, and draws some that stand for all, whatever the order of their rows.
package sample

import (
	"cmp"
	"slices"
)

// Draw is an item in a sample, and the number of items that it stands for.
type Draw[T any] struct {
	Item   T
	Weight float64
}

// Of returns at most n of the items, each with a chance in proportion to its size, so that sums over the sample
// estimate sums over them all (Horvitz and Thompson). The largest are certain. It goes through the others at even steps
// in order of size, so it uses no random numbers.
func Of[T any](items []T, n int, size func(T) float64) []Draw[T] {
	all := make([]Draw[T], len(items))
	for k, it := range items {
		all[k] = Draw[T]{it, 1}
	}
	if len(all) <= n {
		return all
	}
	rest := 0.0
	for _, it := range items {
		rest += size(it)
	}
	least := cmp.Or(rest/float64(10*len(all)), 1) // even an item of no size has a chance
	rest += least * float64(len(all))
	slices.SortStableFunc(all, func(a, b Draw[T]) int { return cmp.Compare(size(b.Item), size(a.Item)) })
	certain := 0
	for certain < n-1 && (size(all[certain].Item)+least)*float64(n-certain) >= rest {
		rest -= size(all[certain].Item) + least
		certain++
	}
	drawn, step := slices.Clone(all[:certain]), rest/float64(n-certain)
	reached := step / 2
	for _, d := range all[certain:] {
		own := size(d.Item) + least
		if reached += own; reached >= step {
			drawn, reached = append(drawn, Draw[T]{d.Item, step / own}), reached-step
		}
	}
	return drawn
}
