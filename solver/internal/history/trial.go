package history

import (
	"context"
	"math"

	"stockdrop/solver/internal/parallel"
	"stockdrop/solver/plan"
)

const (
	mostTrials  = 20_000 // of all members together
	usualLength = 100    // periods; longer histories get fewer trials, so that the work stays the same
	trialYears  = 2      // how far back a history is cut
	laterOrders = 2      // that are tried from each cut, beside the next
)

// draft is a forecast before any correction.
type draft struct {
	mean, variance float64 // of one period
	span           float64 // the periods that an order has to cover
	looseness      float64
	lump           float64 // the largest sale that the spread may stand for
}

// example is the forecast of the periods that one order had to cover, made at a cut in a history, beside their demand.
type example struct {
	draft
	signs     signs
	demand    float64
	deviation float64 // of that demand by the draft, if the item still sold
	grain     float64 // the step in which demand is counted
	worth     float64 // of a unit
	age       float64 // in months
	overlap   float64 // how many of the member's examples have seen the same demand
	next      bool    // the order is the first after the cut
}

// tryOut cuts each member's history at several points and forecasts what followed. The cuts differ from member
// to member, so that together they fall in every period.
func tryOut(ctx context.Context, members []member) ([]example, error) {
	periods := 0
	for _, m := range members {
		periods += len(m.demand)
	}
	cuts := max(1, mostTrials/max(len(members), periods/usualLength))
	var all []example
	err := parallel.InOrder(ctx, len(members), func(i int) (some []example) {
		m := &members[i]
		room := m.room()
		n := min(cuts, room)
		for k := range n {
			unseen := 1 + int((float64(k)+evenly(i))*float64(room)/float64(n))
			some = m.try(some, min(unseen, room), evenly(i*cuts+k))
		}
		for k := range some {
			some[k].overlap = max(1, m.span*float64(n)/float64(room))
		}
		return some
	}, func(_ int, some []example) { all = append(all, some...) })
	return all, err
}

// evenly returns the i-th of a sequence from 0 to 1 of which any stretch is evenly spread.
func evenly(i int) float64 {
	_, part := math.Modf(float64(i) * math.Phi)
	return part
}

// room is the most periods that a cut may leave unseen. It keeps a third of the longest history, and enough
// to show the member's own season: the misses of a forecast without it say nothing of one that has it.
func (m *member) room() int {
	room := min(int(trialYears*monthsAYear*m.month()), m.longest-max(2, m.longest/3))
	whole := *m.series
	whole.prepare(m.keepOneOffs, false, m.prior)
	if findSeason(&whole, m.prior, 1).yearly {
		return min(room, whole.known-enough(m.year()))
	}
	return room
}

// try forecasts the last periods of a member's history from the rest, as Fit would have done then. It adds an example for
// the next order, and some for later ones, whose places a draw from 0 to 1 decides.
func (m *member) try(examples []example, unseen int, draw float64) []example {
	if unseen >= m.now {
		return examples
	}
	s, prior := m.before(unseen), rewound(m.prior, unseen, m.year())
	if s.sales == 0 {
		return examples
	}
	s.prepare(m.keepOneOffs, false, prior)
	r := newReader(newOutlook(newBlend(s, findSeason(s, prior, unseen))), m.span, m.worth, m.keepOneOffs)
	length := int(min(float64(unseen), math.Round(m.span)))
	examples = m.compare(examples, r, unseen, 0, length)
	for k, last := 1.0, 0; k <= laterOrders; k++ { // the distances are spread evenly on a log scale
		from := int(math.Round(math.Pow(float64(unseen-length+1), (k-draw)/laterOrders))) - 1
		if from > last {
			examples, last = m.compare(examples, r, unseen, from, from+length), from
		}
	}
	return examples
}

// compare adds the example for the periods in [from, to) after a cut, unless there is nothing to learn from it.
func (m *member) compare(examples []example, r *reader, unseen, from, to int) []example {
	var expected, demand, known float64
	for t := from; t < to; t++ {
		came := m.now - unseen + t
		expected, demand, known = expected+r.expected(t)*m.exposure[came], demand+m.demand[came], known+m.exposure[came]
	}
	if !(expected*r.alive > dust) {
		return examples
	}
	d := r.draft(expected/known, float64(from)+(known-1)/2, known)
	deviation := math.Sqrt(known * d.variance / r.alive)
	if !(deviation > math.Sqrt(dust)*expected) {
		return examples
	}
	return append(examples, example{
		draft: d, signs: r.at(from, to, float64(from)), demand: demand, deviation: deviation,
		grain: min(1, r.size()), worth: m.worth, age: (float64(unseen) - float64(from+to)/2) / m.month(), next: from == 0,
	})
}

// rewound returns a prior as it stood so many periods earlier. Within its first year it had no yearly season.
func rewound(prior *plan.Prior, periods, year int) *plan.Prior {
	past := prior.Past - periods
	if past < 0 || past < year && prior.Past >= year {
		return &plan.Prior{Terms: prior.Terms}
	}
	return &plan.Prior{Season: prior.Season[:len(prior.Season)-periods], Past: past, Terms: prior.Terms}
}
