package score

import (
	"cmp"
	"slices"
	"time"

	"stockdrop/solver/plan"
	"stockdrop/workbook/internal/cells"
	"stockdrop/workbook/internal/read/names"
	"stockdrop/workbook/internal/read/shape"
)

// Table is a header, with what else is known when its columns are weighed.
type Table struct {
	*shape.Header
	Columns []shape.Title                       // that may compete. One without a heading has a blank cell
	Beside  func(cells.Cell) names.Heading      // returns the field of Items that a heading names beside the demand, if any
	Barred  func(cells.Cell, *names.Field) bool // reports whether a column cannot hold a field that it is not named for
	Codes   func(cells.Cell) bool               // reports whether another sheet has a key; may be nil
	Today   time.Time                           // may be zero

	IsListed      bool // another sheet has listed all the keys
	IsPivot       bool // its keys and periods share a column
	IsKnownExport bool
	LacksStock    bool // it lists items, and nothing gives On hand
}

// Slot is a meaning that a table needs one column for, and that any column may compete for.
type Slot struct {
	Field      *names.Field
	Candidates []Candidate // the best first
	least      float64     // the score of having no such column
	Needed     bool        // the table says nothing without one

	Chosen *Candidate // may be nil
	Unsure bool
}

// MayTake reports whether a column could still turn out to fill the slot.
func (s *Slot) MayTake(heading cells.Cell) bool {
	return s.Unsure && slices.ContainsFunc(s.Candidates, func(c Candidate) bool { return c.Cell.Col == heading.Col })
}

// MostCandidates are weighed for a slot, and asked about.
const MostCandidates = 12

// slots returns those of the table, each with its candidates.
func (d *Table) slots() (all []*Slot) {
	const never = listedScore - Margin // only a name fills it
	form, columns := d.Schema.Form, d.Schema.Columns
	key := &Slot{Field: columns.Playing(names.Key), least: WordScore + Margin}
	switch {
	case form == names.List || d.Periods > 0 && form != names.Matrix && form != names.Cases:
		key.least = -listedScore
	case form == names.Log && !d.IsListed:
		key.least = 12
		if d.Missing() != nil {
			key.least = 0
		}
	case key.Field.Required != nil:
		key.Needed = true
	}
	if !d.IsPivot {
		all = append(all, key)
	}
	if f := columns.Playing(names.Period); f != nil && d.Periods == 0 && d.HasRows() {
		when := &Slot{Field: f, least: -1, Needed: form == names.Log && d.Find(names.Year) == nil}
		switch {
		case d.Schema.Kind.IsOrders():
			when.least = WordScore
		case !when.Needed:
			when.least = 10
		}
		all = append(all, when)
	}
	lacking := d.Lacking()
	for _, f := range d.Schema.Required {
		if isNamed := d.Named(plan.Field(f.Name)) != nil; slices.Contains(lacking, f) || isNamed && d.Periods == 0 && form == names.Log {
			s := &Slot{Field: f, least: never, Needed: true}
			if form == names.Log {
				s.least = 0
			}
			all = append(all, s)
		}
	}
	if d.LacksStock {
		all = append(all, &Slot{Field: names.Setting(plan.FieldOnHand), least: 49})
	}
	for _, s := range all {
		d.findCandidates(s)
	}
	return all
}

func (d *Table) findCandidates(s *Slot) {
	const mostColumns = 200 // without a known name
	weighed := 0
	for _, t := range d.Columns {
		if d.IsPeriodColumn(t) || t.Field != s.Field && weighed == mostColumns {
			continue
		}
		weighed = min(weighed+1, mostColumns)
		if c, ok := d.rate(t, s.Field); ok {
			s.Candidates = append(s.Candidates, c)
			if c.Listed {
				s.least = ruledOut
			}
		}
	}
	if s.Field.Role == names.Key {
		d.creditSharedCodes(s.Candidates)
		if len(s.Candidates) > 0 && !s.Candidates[0].Listed && (d.Schema.Form != names.Log || d.Periods > 0) {
			s.Candidates[0].Values += 12 // a list starts with its items
		}
	}
	slices.SortStableFunc(s.Candidates, func(a, b Candidate) int { return cmp.Compare(b.Score(), a.Score()) })
	s.Candidates = s.Candidates[:min(len(s.Candidates), MostCandidates)]
}

// reading gives each slot one of its candidates, or nil.
type reading struct {
	picks []*Candidate
	score float64
}

// readings returns all the ways to fill the slots with different columns.
func (d *Table) readings(slots []*Slot) []reading {
	all := []reading{{}}
	for n, s := range slots {
		var longer []reading
		add := func(r reading, c *Candidate, score float64) {
			longer = append(longer, reading{append(r.picks[:n:n], c), r.score + score})
		}
		for _, r := range all {
			for i := range s.Candidates {
				c := &s.Candidates[i]
				if !slices.ContainsFunc(r.picks, func(other *Candidate) bool { return other != nil && other.Cell.Col == c.Cell.Col }) {
					add(r, c, c.Score()+d.fitWithKey(slots[0], r, s, c))
				}
			}
			add(r, nil, max(s.least, -toldScore))
		}
		slices.SortStableFunc(longer, func(a, b reading) int { return cmp.Compare(b.score, a.score) })
		const kept = 1_000 // all, for three slots
		all = longer[:min(len(longer), kept)]
	}
	return all
}

// fitWithKey scores a column of a ledger beside that of its items. An item has rows on several days and of several sizes,
// where the number of an order has one day, and a price is the same for all of an item's rows.
func (d *Table) fitWithKey(first *Slot, r reading, s *Slot, c *Candidate) float64 {
	if d.Schema.Form != names.Log || first.Field.Role != names.Key || len(r.picks) == 0 || r.picks[0] == nil {
		return 0
	}
	key := r.picks[0]
	keys, values := d.Profile(key.Cell.Col), d.Profile(c.Cell.Col)
	switch {
	case keys.Filled < EnoughRows || values.Distinct < 2 || !keys.Decides(values):
		return 0
	case s.Field.Role == names.Period && !key.Listed:
		return -min(key.Values, Margin)
	case s.Field.Role == names.Value && !c.Listed && 2*keys.Distinct < keys.Filled:
		return -15
	}
	return 0
}

// Choose fills the slots with the reading that scores best as a whole, and notes where another comes close.
func (d *Table) Choose() []*Slot {
	slots := d.slots()
	all := d.readings(slots)
	for i, s := range slots {
		s.Chosen = all[0].picks[i]
		s.Unsure = d.restsOnValues(s) || slices.ContainsFunc(all, func(r reading) bool {
			return all[0].score-r.score < Margin && d.isRival(s, r.picks[i])
		})
	}
	return slots
}

// restsOnValues reports whether a choice has nothing for it but that the values fit, which those of other things do too.
func (d *Table) restsOnValues(s *Slot) bool {
	c := s.Chosen
	switch {
	case c == nil:
		return s.Needed || s.Field.Role == names.Key && slices.ContainsFunc(s.Candidates, func(other Candidate) bool { return d.isRival(s, &other) })
	case c.Listed || c.Shared:
		return false
	case s.Field.Role == names.Key:
		p := d.Profile(c.Cell.Col)
		isPlain := p.Numbers == 0 && p.Distinct == p.Filled && c.Cell.Col <= d.Titles[0].Cell.Col || c.Words > 0 || len(s.Candidates) == 1
		return (c.Words < 0 || !isPlain) && d.Schema.Form == names.List || c.Words < WordScore/2 && !d.headsGroups(c.Cell.Col) && d.Schema.Form == names.Log && d.Periods == 0
	}
	isStock := stockWords.In(c.Cell.Text) || stockWords.In(d.Sheet.Name)
	return c.Words < WordScore || s.Field.ID >= 0 && !isStock // a Quantity in a list need not be the stock
}

// isRival reports whether another choice for a slot would give another plan, and is not settled by the order of known names.
func (d *Table) isRival(s *Slot, other *Candidate) bool {
	c := s.Chosen
	switch {
	case other == c:
		return false
	case other == nil:
		return d.Schema.Form == names.Log && d.Periods == 0
	case c == nil && s.Field.Role == names.Key:
		return d.Schema.Form == names.Log && other.Words >= 0 && d.Profile(other.Cell.Col).Distinct > 1
	case c == nil:
		return other.Words >= 0 && (s.Field.Role != names.Period || other.Values > s.least/2)
	case c.Listed && (other.Listed || c.Shared && other.Shared):
		return false
	}
	a, b := d.Profile(c.Cell.Col), d.Profile(other.Cell.Col)
	if s.Field.Role == names.Key {
		isFiner, isCoarser := !a.Decides(b), !b.Decides(a)
		if d.Schema.Form == names.Log && d.Periods == 0 || other.Words > 0 {
			return isFiner || isCoarser || a.Filled < b.Filled
		}
		return isFiner && b.Share(b.Numbers) < 0.5 && d.Schema.Form == names.List
	}
	return !slices.EqualFunc(a.Cells, b.Cells, shape.SameValue)
}
