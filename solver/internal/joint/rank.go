package joint

import (
	"cmp"
	"encoding/json"
	"hash/fnv"

	"stockdrop/solver/plan"
)

// rank puts items in an order of their own, by which every tie is broken and every sum is taken. So no answer depends on the order
// of the rows. Names decide only between items that are alike in all else.
type rank struct {
	demand, unitCost, onHand float64
	digest                   uint64
	name, site               string
}

func rankOf(it plan.Item) rank {
	r := rank{demand: usualDemand(&it), unitCost: it.UnitCost.At(0), onHand: it.OnHand - it.Unusable, name: it.Name, site: it.Site}
	it.Name, it.Site, it.Supplier, it.Group, it.LikeItem, it.Prior = "", "", "", "", "", nil
	digest := fnv.New64a()
	_ = json.NewEncoder(digest).Encode(it) // only a number that is none fails, and then so does its item
	r.digest = digest.Sum64()
	return r
}

func (r rank) compare(other rank) int {
	return cmp.Or(cmp.Compare(other.demand, r.demand), cmp.Compare(other.unitCost, r.unitCost), cmp.Compare(r.onHand, other.onHand),
		cmp.Compare(r.digest, other.digest), cmp.Compare(r.name, other.name), cmp.Compare(r.site, other.site))
}
