package meaning

import (
	"cmp"
	"slices"

	"stockdrop/solver/plan"
	"stockdrop/workbook/internal/cells"
	"stockdrop/workbook/internal/read/names"
	"stockdrop/workbook/internal/read/shape"
)

// slot is a meaning that a table needs one column for, and that any column may compete for.
type slot struct {
	field      *names.Field
	candidates []candidate // the best first
	least      float64     // the score of having no such column
	needed     bool        // the table says nothing without one

	chosen *candidate // may be nil
	unsure bool
}

// mayTake reports whether a column could still turn out to fill the slot.
func (s *slot) mayTake(heading cells.Cell) bool {
	return s.unsure && slices.ContainsFunc(s.candidates, func(c candidate) bool { return c.Cell.Col == heading.Col })
}

// mostCandidates are weighed for a slot, and asked about.
const mostCandidates = 12

// slots returns those of the table, each with its candidates.
func (d *decider) slots() (all []*slot) {
	const never = listedScore - margin // only a name fills it
	form, columns := d.Schema.Form, d.Schema.Columns
	key := &slot{field: columns.Playing(names.Key), least: wordScore + margin}
	switch {
	case form == names.List || d.Periods > 0 && form != names.Matrix && form != names.Cases:
		key.least = -listedScore
	case form == names.Log && !d.Evidence.Keys.Closed():
		key.least = 12
		if d.Missing() != nil {
			key.least = 0
		}
	case key.field.Required != nil:
		key.needed = true
	}
	if d.Pivot == 0 {
		all = append(all, key)
	}
	if f := columns.Playing(names.Period); f != nil && d.Periods == 0 && d.HasRows() {
		when := &slot{field: f, least: -1, needed: form == names.Log && d.Find(names.Year) == nil}
		switch {
		case d.Schema.Kind.IsOrders():
			when.least = wordScore
		case !when.needed:
			when.least = 10
		}
		all = append(all, when)
	}
	lacking := d.Lacking()
	for _, f := range d.Schema.Required {
		if isNamed := d.Named(plan.Field(f.Name)) != nil; slices.Contains(lacking, f) || isNamed && d.Periods == 0 && form == names.Log {
			s := &slot{field: f, least: never, needed: true}
			if form == names.Log {
				s.least = 0
			}
			all = append(all, s)
		}
	}
	if d.Schema.Kind == names.Items && d.Named(plan.FieldOnHand) == nil && !d.Evidence.Gives(plan.FieldOnHand) {
		all = append(all, &slot{field: names.Setting(plan.FieldOnHand), least: 49})
	}
	for _, s := range all {
		d.findCandidates(s)
	}
	return all
}

func (d *decider) findCandidates(s *slot) {
	const mostColumns = 200 // without a known name
	weighed := 0
	for _, col := range d.columns() {
		t := shape.Title{Cell: d.Top.At(col)}
		if own := d.titleAt(col); own != nil {
			t = *own
		} else if s.field.Role != names.Key {
			continue
		}
		if !d.isFree(col) || d.IsPeriodColumn(t) || t.Field != s.field && (weighed == mostColumns || s.field.Role == names.Value && d.isShared(t.Cell)) {
			continue
		}
		weighed = min(weighed+1, mostColumns)
		if c, ok := d.rate(t, s.field); ok {
			s.candidates = append(s.candidates, c)
			if c.listed {
				s.least = ruledOut
			}
		}
	}
	if s.field.Role == names.Key {
		d.creditSharedCodes(s.candidates)
		if len(s.candidates) > 0 && !s.candidates[0].listed && (d.Schema.Form != names.Log || d.Periods > 0) {
			s.candidates[0].values += 12 // a list starts with its items
		}
	}
	slices.SortStableFunc(s.candidates, func(a, b candidate) int { return cmp.Compare(b.score(), a.score()) })
	s.candidates = s.candidates[:min(len(s.candidates), mostCandidates)]
}

// reading gives each slot one of its candidates, or nil.
type reading struct {
	picks []*candidate
	score float64
}

// readings returns all the ways to fill the slots with different columns.
func (d *decider) readings(slots []*slot) []reading {
	all := []reading{{}}
	for n, s := range slots {
		var longer []reading
		add := func(r reading, c *candidate, score float64) {
			longer = append(longer, reading{append(r.picks[:n:n], c), r.score + score})
		}
		for _, r := range all {
			for i := range s.candidates {
				c := &s.candidates[i]
				if !slices.ContainsFunc(r.picks, func(other *candidate) bool { return other != nil && other.Cell.Col == c.Cell.Col }) {
					add(r, c, c.score()+d.fitWithKey(slots[0], r, s, c))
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
func (d *decider) fitWithKey(first *slot, r reading, s *slot, c *candidate) float64 {
	if d.Schema.Form != names.Log || first.field.Role != names.Key || len(r.picks) == 0 || r.picks[0] == nil {
		return 0
	}
	key := r.picks[0]
	keys, values := d.Profile(key.Cell.Col), d.Profile(c.Cell.Col)
	switch {
	case keys.Filled < enoughRows || values.Distinct < 2 || !keys.Decides(values):
		return 0
	case s.field.Role == names.Period && !key.listed:
		return -min(key.values, margin)
	case s.field.Role == names.Value && !c.listed && 2*keys.Distinct < keys.Filled:
		return -15
	}
	return 0
}

// choose fills the slots with the reading that scores best as a whole, and notes where another comes close.
func (d *decider) choose() []*slot {
	slots := d.slots()
	all := d.readings(slots)
	for i, s := range slots {
		s.chosen = all[0].picks[i]
		s.unsure = d.restsOnValues(s) || slices.ContainsFunc(all, func(r reading) bool {
			return all[0].score-r.score < margin && d.isRival(s, r.picks[i])
		})
	}
	return slots
}

// restsOnValues reports whether a choice has nothing for it but that the values fit, which those of other things do too.
func (d *decider) restsOnValues(s *slot) bool {
	c := s.chosen
	switch {
	case c == nil:
		return s.needed || s.field.Role == names.Key && slices.ContainsFunc(s.candidates, func(other candidate) bool { return d.isRival(s, &other) })
	case c.listed || c.shared:
		return false
	case s.field.Role == names.Key:
		p := d.Profile(c.Cell.Col)
		isPlain := p.Numbers == 0 && p.Distinct == p.Filled && c.Cell.Col <= d.Titles[0].Cell.Col || c.words > 0 || len(s.candidates) == 1
		return (c.words < 0 || !isPlain) && d.Schema.Form == names.List || c.words < wordScore/2 && !d.headsGroups(c.Cell.Col) && d.Schema.Form == names.Log && d.Periods == 0
	}
	isStock := stockWords.In(c.Cell.Text) || stockWords.In(d.Sheet.Name)
	return c.words < wordScore || s.field.ID >= 0 && !isStock // a Quantity in a list need not be the stock
}

// isRival reports whether another choice for a slot would give another plan, and is not settled by the order of known names.
func (d *decider) isRival(s *slot, other *candidate) bool {
	c := s.chosen
	switch {
	case other == c:
		return false
	case other == nil:
		return d.Schema.Form == names.Log && d.Periods == 0
	case c == nil && s.field.Role == names.Key:
		return d.Schema.Form == names.Log && other.words >= 0 && d.Profile(other.Cell.Col).Distinct > 1
	case c == nil:
		return other.words >= 0 && (s.field.Role != names.Period || other.values > s.least/2)
	case c.listed && (other.listed || c.shared && other.shared):
		return false
	}
	a, b := d.Profile(c.Cell.Col), d.Profile(other.Cell.Col)
	if s.field.Role == names.Key {
		isFiner, isCoarser := !a.Decides(b), !b.Decides(a)
		if d.Schema.Form == names.Log && d.Periods == 0 || other.words > 0 {
			return isFiner || isCoarser || a.Filled < b.Filled
		}
		return isFiner && b.Share(b.Numbers) < 0.5 && d.Schema.Form == names.List
	}
	return !slices.EqualFunc(a.Cells, b.Cells, sameValue)
}

// apply heads the chosen columns with their fields.
func (d *decider) apply(slots []*slot) {
	for i, t := range d.Titles {
		if t.Rank == names.Guessed && !t.IsPeriod {
			d.Titles[i].Heading = names.Heading{}
		}
	}
	for _, s := range slots {
		c := s.chosen
		if c == nil {
			continue
		}
		col := c.Cell.Col
		if d.titleAt(col) == nil {
			d.insert(c.Title)
		}
		for i, t := range d.Titles {
			if t.Field == s.field && t.Cell.Col != col && !d.IsPeriodColumn(t) && (!c.listed || t.Rank < c.Rank || t.Rank == c.Rank && !t.HoldsValues()) {
				d.passOver(&d.Titles[i], c.Title)
			}
		}
		if !c.listed {
			t := d.titleAt(col)
			t.Heading, t.IsPeriod = names.Heading{Field: s.field, Rank: names.Guessed}, false
			d.uses[col] = use{why: whyChosen(c)}
		}
	}
}

func whyChosen(c *candidate) string {
	switch {
	case c.shared:
		return "Its codes are those of the other sheets."
	case c.words > 0:
		return "Its values fit, and so does a word in its heading."
	}
	return "Of all the columns, its values fit best."
}

// Sketch is what a table would be as some kind of sheet, before anything is recorded or asked.
type Sketch struct {
	Key, Period, Value *shape.Profile // nil for a column that it would lack
	Codes              []cells.Cell   // of every column that could be Key
	MayHaveStock       bool           // a column could be On hand
	Future             float64        // the share of its dates that are still to come
	Named              bool           // the heading of Value speaks for it
}

// SketchOf scores the columns under a header, and returns the likeliest reading.
func SketchOf(h shape.Header, e Evidence) Sketch {
	h.Titles, h.Dropped = slices.Clone(h.Titles), map[int]string{}
	d := &decider{Table: &Table{Layout: shape.Layout{Header: h, Top: h.Sheet.Row(h.Last, nil)}}, Evidence: e}
	var sketch Sketch
	for _, s := range d.choose() {
		sketch.MayHaveStock = sketch.MayHaveStock || s.unsure && s.field.ID >= 0
		if s.chosen == nil && s.field.Role == names.Key && s.unsure && len(s.candidates) > 0 {
			s.chosen = &s.candidates[0]
		}
		if s.chosen == nil {
			continue
		}
		p := d.Profile(s.chosen.Cell.Col)
		switch s.field.Role {
		case names.Key:
			sketch.Key = p
			for _, c := range s.candidates {
				if c.score() > s.chosen.score()-margin || s.unsure && c.words >= 0 {
					sketch.Codes = append(sketch.Codes, slices.DeleteFunc(slices.Clone(d.Profile(c.Cell.Col).Cells), func(c cells.Cell) bool { return c.Kind == cells.Blank })...)
				}
			}
		case names.Period:
			if s.chosen.words > 0 || p.Share(p.Numbers) < 0.5 { // codes of five digits could be days too
				sketch.Period, sketch.Future = p, d.futureShare(p)
			}
		default:
			sketch.Value, sketch.Named = p, s.chosen.words > 0
		}
	}
	return sketch
}

// CouldHold reports whether a table has, by their names or plainly by their values, the columns that its kind needs.
func CouldHold(h shape.Header, e Evidence) bool {
	if h.Schema.Form == names.Log && h.Missing() != nil && h.HasRows() {
		sketch := SketchOf(h, e)
		return sketch.Period != nil && sketch.Value != nil
	}
	return h.Missing() == nil && (h.Schema.Kind < names.OpenOrders || h.Find(names.Key) != nil)
}
