package history

import (
	"slices"

	"gonum.org/v1/gonum/floats"

	"stockdrop/solver/plan"
)

// negligible is the chance below which a pattern or a trend is left out.
const negligible = 0.2

// trustTerm names, in a plan.Prior, the log odds that an item follows the patterns of like items before its own history is heard.
const trustTerm = "trust"

// season is a repeating pattern in demand, or the lack of one.
type season struct {
	index []float64 // demand as a multiple of the level, for the history and then the plan; positive
	first int       // the first period that can be forecast with it

	borrowed       bool     // from like items
	yearly, weekly bool     // the item's own
	tested         bool     // the history was long enough to look for a yearly pattern
	feasts         []string // that the item follows
}

// findSeason starts from the season of like items, and looks for what the item adds to it: over the week in
// a daily history, around feasts that move, and over the year.
func findSeason(s *series, prior *plan.Prior, horizon int) *season {
	n := s.now + horizon
	found := &season{index: ones(n)}
	shared := sharedIndex(prior, s.now, horizon)
	if shared != nil {
		found.borrowed = found.try(s, shared, 0, entry(termOf(prior, trustTerm), 0))
	}
	if s.daily() && s.known >= enough(2*week.length) {
		found.weekly = found.tryOwn(s, week)
	}
	year := s.yearly()
	moving := found.findFeasts(s, prior, n)
	if moving != nil {
		s = s.under(moving)
	}
	found.tested = year.length > 1 && s.known >= enough(year.length)
	if found.tested {
		found.yearly = found.tryOwn(s, year)
	}
	if moving != nil {
		floats.Mul(found.index, moving)
	}
	return found
}

// findFeasts returns the effect of the feasts that an item shows, or else that it shares with like items. It is nil if there are none.
func (found *season) findFeasts(s *series, prior *plan.Prior, n int) (moving []float64) {
	if !s.hasFeasts() {
		return nil
	}
	var own []pooled // too much work for each of the many cuts of a trial
	if s.now > s.year() && !s.tried {
		own = s.yearly().pool([]*series{s}, ones(n), s.now)
	}
	for _, f := range feasts {
		effect, odds := f.effect(own, s)
		if shared := termOf(prior, f.name); chance(odds) < negligible && len(shared) == len(effect) {
			effect = [feastWeeks]float64(shared)
			with := f.index(effect, s, n)
			floats.Mul(with, found.index)
			odds = s.support(with, found.index, 0) + entry(termOf(prior, trustTerm), 0)
		}
		if chance(odds) < negligible {
			continue
		}
		floats.Scale(chance(odds), effect[:])
		if moving == nil {
			moving = ones(n)
		}
		floats.Mul(moving, f.index(effect, s, n))
		found.feasts = append(found.feasts, f.name)
	}
	return moving
}

// under returns the series with a known pattern as part of its exposure.
func (s *series) under(index []float64) *series {
	other := *s
	other.exposure = floats.MulTo(make([]float64, len(s.exposure)), s.exposure, index[:len(s.exposure)])
	other.count()
	return &other
}

// enough returns the periods that hold one cycle to learn a pattern from, and enough after it to test the pattern.
func enough(length int) int { return length + max(shortHistory, length/2) }

func (found *season) tryOwn(s *series, c cycle) bool {
	index := c.pattern([]*series{s}, found.index, s.now, true)
	return index != nil && found.try(s, index, c.length, -patternDoubt)
}

// try mixes in another index by the chance that it forecasts better, from the period at index first on, given the log odds beforehand.
func (found *season) try(s *series, index []float64, first int, odds float64) bool {
	first = max(first, found.first)
	share := chance(s.support(index, found.index, first) + odds)
	if share < negligible {
		return false
	}
	floats.Scale(1-share, found.index)
	floats.AddScaled(found.index, share, index)
	found.first = first
	return true
}

// support is the evidence of a history for one index against another.
func (s *series) support(index, other []float64, first int) float64 {
	evidence := s.race([]smoother{{memory: usualMemory, index: index}, {memory: usualMemory, index: other}}, first, nil)
	return evidence[0] - evidence[1]
}

// sharedIndex returns the season of like items over so many periods of history and of plan, or nil if there is none.
func sharedIndex(prior *plan.Prior, past, horizon int) []float64 {
	if prior == nil || prior.Past < 0 || prior.Past >= len(prior.Season) {
		return nil
	}
	length := len(prior.Season) - prior.Past
	index := make([]float64, past+horizon)
	for t := range index {
		at := prior.Past + t - past
		if at < 0 || at >= len(prior.Season) {
			at = prior.Past + ((t-past)%length+length)%length
		}
		if index[t] = prior.Season[at]; !(index[t] > 0) {
			return nil
		}
	}
	return index
}

func termOf(prior *plan.Prior, name string) []float64 {
	if prior == nil {
		return nil
	}
	return prior.Terms[name]
}

func ones(n int) []float64 { return slices.Repeat([]float64{1}, n) }
