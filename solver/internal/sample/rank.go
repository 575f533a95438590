package sample

import (
	"cmp"
	"encoding/json"
	"hash/fnv"
	"math"

	"stockdrop/solver/plan"
)

// Rank puts items in an order of their own, by which every tie is broken and every sum is taken. So no answer depends on the order
// of the rows. Names decide only between items that are alike in all else.
type Rank struct {
	demand, unitCost, onHand float64
	digest                   uint64
	name, site               string
}

// RankOf returns that of an item.
func RankOf(it plan.Item) Rank {
	r := Rank{demand: UsualDemand(&it), unitCost: it.UnitCost.At(0), onHand: it.OnHand - it.Unusable, name: it.Name, site: it.Site}
	it.Name, it.Site, it.Supplier, it.Group, it.LikeItem, it.Prior = "", "", "", "", "", nil
	digest := fnv.New64a()
	_ = json.NewEncoder(digest).Encode(it) // only a number that is none fails, and then so does its item
	r.digest = digest.Sum64()
	return r
}

// Compare puts the items that sell most first.
func (r Rank) Compare(other Rank) int {
	return cmp.Or(cmp.Compare(other.demand, r.demand), cmp.Compare(other.unitCost, r.unitCost), cmp.Compare(r.onHand, other.onHand),
		cmp.Compare(r.digest, other.digest), cmp.Compare(r.name, other.name), cmp.Compare(r.site, other.site))
}

// UsualDemand returns a rough demand a period, which is good enough to choose a sample by.
func UsualDemand(it *plan.Item) float64 {
	sum, n := 0.0, 0
	switch {
	case len(it.Scenarios) > 0:
		for _, s := range it.Scenarios[0] {
			sum, n = sum+s.Probability*s.Demand, 1
		}
	case len(it.Forecast) > 0:
		for _, e := range it.Forecast {
			sum, n = sum+e.Mean, n+1
		}
	default:
		for _, past := range it.History {
			if past.Set {
				sum, n = sum+past.Value, n+1
			}
		}
	}
	if !(sum > 0) || math.IsInf(sum, 1) {
		return 0
	}
	return sum / float64(n)
}
