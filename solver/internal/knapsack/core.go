package knapsack

import (
	"cmp"
	"math"
	"slices"
)

// workPerState bounds the changes that a search tries, for each state that it may keep.
const workPerState = 1000

// core searches the choices near a base, which is the best at the limits' prices. A choice is judged by its excess
// over the relaxation: the reduced costs of its options, plus the price of what it leaves unused of each limit.
type core struct {
	menus         []Menu
	limits        []Limit // at most one on each measure
	given, shadow Sums    // the prices from outside, and those on the limits
	floor         float64 // the cost of the relaxation, at the former

	path  *path
	point int // of the base
	base  []int
	start Option // its total

	sense      Sums    // 1 where less is safer, -1 where more is, and 0 for a measure that does not matter
	scale      Sums    // makes the measures that matter comparable
	slack      float64 // only a lower excess is of interest
	width      int
	everySpend bool // the best choice for each spend is wanted, and not only the best of all
}

// state is a choice, as changes to the base.
type state struct {
	sums    Sums
	reduced float64
	bound   float64 // on the excess of all that can still be made of it
	last    *change
}

type change struct {
	menu, option int
	earlier      *change
}

// move is one option, measured from that of the base.
type move struct {
	option  int
	sums    Sums
	reduced float64
}

// stage is a menu with its moves.
type stage struct {
	menu  int
	moves []move
	rate  float64
	later rates // of the stages after it
}

// rates are the least reduced cost of moving a sum by one unit towards the wrong side of its limit, and away from that.
type rates struct{ towards, away Sums }

// stages returns the menus that have a move within the slack, the cheapest to change first.
func (c *core) stages() []stage {
	var stages []stage
	never, prices := math.Inf(1), c.given.Plus(1, c.shadow)
	for i, menu := range c.menus {
		s := stage{menu: i, rate: never}
		for k, o := range menu {
			o = o.plus(-1, menu[c.base[i]])
			m, size := move{k, o.Sums, max(0, o.at(prices))}, c.size(o.Sums)
			if size > 0 && m.reduced < c.slack {
				s.moves, s.rate = append(s.moves, m), min(s.rate, m.reduced/size)
			}
		}
		if s.moves != nil {
			slices.SortStableFunc(s.moves, func(a, b move) int { return cmp.Compare(a.reduced, b.reduced) })
			stages = append(stages, s)
		}
	}
	slices.SortStableFunc(stages, func(a, b stage) int { return cmp.Compare(a.rate, b.rate) })
	later := rates{Sums{never, never, never}, Sums{never, never, never}}
	for k := len(stages) - 1; k >= 0; k-- {
		stages[k].later = later
		for _, m := range stages[k].moves {
			for _, l := range c.limits {
				by := l.sign() * m.sums[l.Of]
				if by > 0 {
					later.towards[l.Of] = min(later.towards[l.Of], m.reduced/by)
				} else if by < 0 {
					later.away[l.Of] = min(later.away[l.Of], m.reduced/-by)
				}
			}
		}
	}
	return stages
}

// size returns how far a change moves the measures that matter.
func (c *core) size(s Sums) float64 { return s.abs().at(c.scale) }

// excess returns that of a state as it stands, which is infinite if it breaks a limit,
// and the least that it can come to if its sums can still be moved at some rates.
func (c *core) excess(s *state, r *rates) (now, least float64) {
	sums := c.start.Sums.Plus(1, s.sums)
	for _, l := range c.limits {
		over, price := l.over(sums), math.Abs(c.shadow[l.Of])
		switch {
		case over > l.dust():
			now, least = math.Inf(1), max(least, over*r.away[l.Of])
		case over < -l.dust():
			now, least = now-over*price, max(least, -over*min(price, r.towards[l.Of]))
		}
	}
	return s.reduced + now, s.reduced + least
}

// search returns the best choice within the slack, whose excess becomes the slack, or with everySpend all of them.
// Every choice that the bounds on width and work made it drop has an excess of at least dropped.
func (c *core) search() (found []state, dropped float64) {
	states, work := []state{{}}, workPerState*c.width
	var next []state
	dropped = math.Inf(1)
	for _, st := range c.stages() {
		if work < 0 || len(states) == 0 {
			for _, s := range states {
				dropped = min(dropped, s.bound)
			}
			break
		}
		next = next[:0]
		for _, s := range states {
			_, s.bound = c.excess(&s, &st.later)
			if s.bound < c.slack {
				next = append(next, s)
			}
			for _, m := range st.moves {
				n := state{sums: s.sums.Plus(1, m.sums), reduced: s.reduced + m.reduced}
				work--
				if n.reduced >= c.slack {
					break
				}
				now, least := c.excess(&n, &st.later)
				if least >= c.slack {
					continue
				}
				n.bound, n.last = least, &change{st.menu, m.option, s.last}
				next = append(next, n)
				if !c.everySpend && now < c.slack {
					found, c.slack = append(found[:0], n), now
				}
			}
			if len(next) > 8*c.width {
				next = c.narrow(next, &dropped)
			}
		}
		states, next = c.narrow(next, &dropped), states
	}
	if !c.everySpend {
		return found, dropped
	}
	return slices.DeleteFunc(states, func(s state) bool {
		now, _ := c.excess(&s, &rates{})
		return now >= c.slack
	}), dropped
}

// narrow removes the states that a neighbour beats, and then the least promising beyond the width.
func (c *core) narrow(states []state, dropped *float64) []state {
	slices.SortFunc(states, func(a, b state) int {
		for m, sense := range c.sense {
			if sense != 0 && a.sums[m] != b.sums[m] {
				return cmp.Compare(sense*a.sums[m], sense*b.sums[m])
			}
		}
		return cmp.Compare(a.reduced, b.reduced)
	})
	kept := states[:0]
	for _, s := range states {
		if s.bound < c.slack && (len(kept) == 0 || !c.beats(&kept[len(kept)-1], &s)) {
			kept = append(kept, s)
		}
	}
	if len(kept) > c.width {
		var target Sums
		for _, l := range c.limits {
			target[l.Of] = l.Amount - c.start.Sums[l.Of]
		}
		slices.SortFunc(kept, func(a, b state) int {
			if a.bound != b.bound {
				return cmp.Compare(a.bound, b.bound)
			}
			return cmp.Compare(c.size(a.sums.Plus(-1, target)), c.size(b.sums.Plus(-1, target)))
		})
		kept, *dropped = kept[:c.width], min(*dropped, kept[c.width].bound)
	}
	return kept
}

// beats reports whether one state costs no more than another, and is no nearer to breaking any limit.
func (c *core) beats(a, b *state) bool {
	const same = 1e-14
	more := b.sums.Plus(-1, a.sums)
	for m, sense := range c.sense {
		if sense*more[m]*c.scale[m] < -same {
			return false
		}
	}
	if c.everySpend && math.Abs(more[Spend])*c.scale[Spend] > same {
		return false
	}
	return b.reduced-more.at(c.shadow) >= a.reduced
}

func (c *core) picks(s state) []int {
	picks := slices.Clone(c.base)
	for ch := s.last; ch != nil; ch = ch.earlier {
		picks[ch.menu] = ch.option
	}
	return picks
}
