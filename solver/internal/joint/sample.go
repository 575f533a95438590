package joint

import (
	"cmp"
	"slices"
)

// draw is an item in a sample, and the number of items that it stands for.
type draw struct {
	*member
	weight float64
}

// sample returns at most n of the items, each with a chance in proportion to its size, so that sums over the sample
// estimate sums over them all (Horvitz and Thompson). The largest are certain. It goes through the others at even steps
// in order of size, so it uses no random numbers.
func sample(members []*member, n int, size func(*member) float64) []draw {
	all := make([]draw, len(members))
	for k, m := range members {
		all[k] = draw{m, 1}
	}
	if len(all) <= n {
		return all
	}
	rest := 0.0
	for _, m := range members {
		rest += size(m)
	}
	least := cmp.Or(rest/float64(10*len(all)), 1) // even an item of no size has a chance
	rest += least * float64(len(all))
	slices.SortStableFunc(all, func(a, b draw) int { return cmp.Compare(size(b.member), size(a.member)) })
	certain := 0
	for certain < n-1 && (size(all[certain].member)+least)*float64(n-certain) >= rest {
		rest -= size(all[certain].member) + least
		certain++
	}
	drawn, step := slices.Clone(all[:certain]), rest/float64(n-certain)
	reached := step / 2
	for _, d := range all[certain:] {
		own := size(d.member) + least
		if reached += own; reached >= step {
			drawn, reached = append(drawn, draw{d.member, step / own}), reached-step
		}
	}
	return drawn
}
