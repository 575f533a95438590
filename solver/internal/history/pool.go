package history

import (
	"cmp"
	"context"
	"maps"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"stockdrop/solver/plan"
)

const longestPast = 8 // years of history that are learnt from

// member is an item that is learnt from.
type member struct {
	*series
	span, worth float64
	keepOneOffs bool
	longest     int         // of all members' histories
	prior       *plan.Prior // of its family
}

// Pool is what the items of a catalogue show together.
type Pool struct {
	whole  *family
	groups map[string]*family
}

// family is the catalogue, or one Group of it.
type family struct {
	members []*series
	prior   plan.Prior
}

// Learn pools the histories of items, which all have the same PeriodsPerYear and end at the same time.
// It returns nil if there is nothing to share. The error is that of ctx.
func Learn(ctx context.Context, items []plan.Item) (*Pool, error) {
	p := &Pool{whole: &family{}, groups: map[string]*family{}}
	members := p.enrol(items)
	if len(members) == 0 || len(items) < 2 {
		return nil, ctx.Err()
	}
	p.findSeasons()
	for _, f := range p.families() {
		f.prior.Terms[trustTerm] = rounded([]float64{f.trust()})
	}
	examples, err := tryOut(ctx, members)
	if err != nil {
		return nil, err
	}
	terms := train(examples)
	for _, f := range p.families() {
		f.prior.Items, f.members = len(members), nil
		maps.Copy(f.prior.Terms, terms)
	}
	return p, ctx.Err()
}

// Essence returns as much of an item as Learn needs.
func Essence(it *plan.Item) plan.Item {
	return plan.Item{
		Name: it.Name, Site: it.Site, Model: it.Model, Group: it.Group, History: it.History, PeriodsPerYear: it.PeriodsPerYear, KeepOneOffs: it.KeepOneOffs,
		Calendar: it.Calendar, Past: plan.Past{Running: it.Past.Running, Periods: it.Past.Periods},
		LeadTime: it.LeadTime, LeadFraction: it.LeadFraction, OrderEvery: it.OrderEvery, OnHand: it.OnHand - it.Reserved,
		UnitCost: plan.Series{worth(it)},
	}
}

// Prior returns what an item of a Group may borrow. One that is planned to a fill rate gets a spread that is made for that.
func (p *Pool) Prior(group string, target plan.Maybe) plan.Prior {
	if p == nil {
		return plan.Prior{}
	}
	prior := cmp.Or(p.groups[group], p.whole).prior
	if target.Set && target.Value < 1 {
		prior.Terms = maps.Clone(prior.Terms)
		prior.Terms[marginTerm] = []float64{marginFor(prior.Terms[marginsTerm], target.Value)}
	}
	return prior
}

func (p *Pool) families() []*family {
	all := []*family{p.whole}
	for _, f := range p.groups {
		all = append(all, f)
	}
	return all
}

// byFigures orders items by their histories. Names decide only between those that sold the same.
func byFigures(a, b plan.Item) int {
	sold := slices.CompareFunc(a.History, b.History, func(x, y plan.Maybe) int { return cmp.Compare(x.Or(-1), y.Or(-1)) })
	return cmp.Or(sold, cmp.Compare(a.LeadTime, b.LeadTime), cmp.Compare(a.LeadFraction, b.LeadFraction), cmp.Compare(a.Name, b.Name), cmp.Compare(a.Site, b.Site))
}

// enrol returns the items that have sold, and puts them in their families. It takes them in an order of their own,
// so that what is learnt depends neither on the order of the rows nor on the names.
func (p *Pool) enrol(items []plan.Item) []member {
	var members []member
	longest := 0
	for _, it := range slices.SortedStableFunc(slices.Values(items), byFigures) {
		it.History = it.History[max(0, len(it.History)-int(longestPast*max(monthsAYear, perYear(&it)))):]
		s, err := clean(&it)
		if err != nil || s.sales == 0 {
			continue
		}
		prepared := *s
		prepared.prepare(it.KeepOneOffs, it.OnHand <= 0, nil)
		f := p.whole
		f.members = append(f.members, &prepared)
		if it.Group != "" {
			if p.groups[it.Group] == nil {
				p.groups[it.Group] = &family{}
			}
			f = p.groups[it.Group]
			f.members = append(f.members, &prepared)
		}
		for _, past := range prepared.emptyShelf {
			s.demand[s.now-past], s.exposure[s.now-past] = 0, 0
		}
		members = append(members, member{series: s, span: span(&it), worth: worth(&it), keepOneOffs: it.KeepOneOffs, prior: &f.prior})
		longest = max(longest, s.now)
	}
	for i := range members {
		members[i].longest = longest
	}
	return members
}

// findSeasons finds the season of the catalogue, and what each Group adds to it.
func (p *Pool) findSeasons() {
	for _, f := range p.families() {
		f.prior.Terms = map[string][]float64{}
	}
	longest := p.whole.members[0]
	for _, s := range p.whole.members {
		if s.now > longest.now {
			longest = s
		}
	}
	past, ahead := longest.now, longest.year()
	cycles := []cycle{longest.yearly()}
	if longest.daily() {
		ahead -= ahead % week.length // so that the weekdays keep their place
		cycles = []cycle{week, longest.yearly()}
	}
	if ahead > 2*past && !longest.daily() {
		return
	}
	refine := func(f *family, index []float64, alike bool) (refined []float64, found bool) {
		f.findFeasts(longest)
		for _, c := range cycles {
			if pattern := c.pattern(f.members, index, past, alike); pattern != nil {
				index, found = pattern, true
			}
		}
		if found {
			f.prior.Season, f.prior.Past = rounded(index[:past+ahead]), past
		}
		return index, found
	}
	whole, _ := refine(p.whole, ones(past+longest.year()), false)
	for name, f := range p.groups {
		f.prior = p.whole.prior
		f.prior.Terms = maps.Clone(f.prior.Terms)
		if _, found := refine(f, whole, true); found {
			f.prior.Group = name
		}
	}
}

// trust returns the log odds that a member follows the family's season. It is the share that best explains all their
// histories, found by expectation maximisation. Two followers are added, since a few histories can prove little.
func (f *family) trust() float64 {
	var evidence []float64
	for _, s := range f.members {
		if shared := sharedIndex(&f.prior, s.now, 1); shared != nil {
			evidence = append(evidence, s.support(shared, ones(len(shared)), 0))
		}
	}
	odds := float64(patternDoubt)
	for last := math.Inf(1); math.Abs(odds-last) > nextToNothing; {
		followers := 0.0
		for _, e := range evidence {
			followers += chance(e + odds)
		}
		last, odds = odds, min(patternDoubt, math.Log((followers+2)/(float64(len(evidence))-followers+dust)))
	}
	return odds
}

// findFeasts notes the feasts that a family follows, and makes them part of its members' exposure, so that its season is without them.
func (f *family) findFeasts(longest *series) {
	if !longest.hasFeasts() || longest.now <= longest.year() {
		return
	}
	pool := longest.yearly().pool(f.members, ones(longest.now), longest.now)
	for _, feast := range feasts {
		if effect, odds := feast.effect(pool, longest); chance(odds) >= negligible {
			floats.Scale(chance(odds), effect[:])
			f.prior.Terms[feast.name] = rounded(effect[:])
		}
		effect := f.prior.Terms[feast.name]
		if effect == nil {
			continue
		}
		index := feast.index([feastWeeks]float64(effect), longest, longest.now+1)
		for i, s := range f.members {
			f.members[i] = s.under(index[longest.now-s.now:])
		}
	}
}

// rounded returns values to four decimal places, which keeps a Prior short in JSON.
func rounded(values []float64) []float64 {
	short := make([]float64, len(values))
	for i, v := range values {
		short[i] = math.Round(v*1e4) / 1e4
	}
	return short
}
