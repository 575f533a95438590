package meaning

import (
	"slices"

	"stockdrop/solver/plan"
	"stockdrop/workbook/internal/cells"
	"stockdrop/workbook/internal/read/names"
	"stockdrop/workbook/internal/read/score"
	"stockdrop/workbook/internal/read/shape"
	"stockdrop/workbook/internal/read/words"
)

var (
	soldWords     = words.List("sold")
	quantityWords = words.List("quantity")
	stockWords    = words.List("stock")
	documentWords = words.List("document")
)

// choose lets the columns about which nothing is decided compete for the meanings that the table needs.
func (d *decider) choose() []*score.Slot {
	t := &score.Table{
		Header: &d.Header, Beside: d.besideHeading, Barred: d.isBarred, Codes: d.Evidence.Codes, Today: d.Evidence.Today,
		IsListed: d.Evidence.Keys.Closed(), IsPivot: d.Pivot != 0, IsKnownExport: d.IsKnownExport,
		LacksStock: d.Schema.Kind == names.Items && d.Named(plan.FieldOnHand) == nil && !d.Evidence.Gives(plan.FieldOnHand),
	}
	for _, col := range d.columns() {
		if own := d.titleAt(col); own != nil && d.isFree(col) {
			t.Columns = append(t.Columns, *own)
		} else if d.isFree(col) {
			t.Columns = append(t.Columns, shape.Title{Cell: d.Top.At(col)})
		}
	}
	return t.Choose()
}

// isBarred reports whether a column that is not named for a field is known to hold something else.
func (d *decider) isBarred(c cells.Cell, f *names.Field) bool {
	return f.Role != names.Key && d.titleAt(c.Col) == nil || f.Role == names.Value && d.isShared(c) || d.holdsKnownCodes(c) || f.ID >= 0 && d.looksLikeOther(c, f)
}

// apply heads the chosen columns with their fields.
func (d *decider) apply(slots []*score.Slot) {
	for i, t := range d.Titles {
		if t.Rank == names.Guessed && !t.IsPeriod {
			d.Titles[i].Heading = names.Heading{}
		}
	}
	for _, s := range slots {
		c := s.Chosen
		if c == nil {
			continue
		}
		col := c.Cell.Col
		if d.titleAt(col) == nil {
			d.insert(c.Title)
		}
		for i, t := range d.Titles {
			if t.Field == s.Field && t.Cell.Col != col && !d.IsPeriodColumn(t) && (!c.Listed || t.Rank < c.Rank || t.Rank == c.Rank && !t.HoldsValues()) {
				d.passOver(&d.Titles[i], c.Title)
			}
		}
		if !c.Listed {
			t := d.titleAt(col)
			t.Heading, t.IsPeriod = names.Heading{Field: s.Field, Rank: names.Guessed}, false
			d.uses[col] = use{why: whyChosen(c)}
		}
	}
}

func whyChosen(c *score.Candidate) string {
	switch {
	case c.Shared:
		return "Its codes are those of the other sheets."
	case c.Words > 0:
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
		sketch.MayHaveStock = sketch.MayHaveStock || s.Unsure && s.Field.ID >= 0
		if s.Chosen == nil && s.Field.Role == names.Key && s.Unsure && len(s.Candidates) > 0 {
			s.Chosen = &s.Candidates[0]
		}
		if s.Chosen == nil {
			continue
		}
		p := d.Profile(s.Chosen.Cell.Col)
		switch s.Field.Role {
		case names.Key:
			sketch.Key = p
			for _, c := range s.Candidates {
				if c.Score() > s.Chosen.Score()-score.Margin || s.Unsure && c.Words >= 0 {
					sketch.Codes = append(sketch.Codes, slices.DeleteFunc(slices.Clone(d.Profile(c.Cell.Col).Cells), func(c cells.Cell) bool { return c.Kind == cells.Blank })...)
				}
			}
		case names.Period:
			if s.Chosen.Words > 0 || p.Share(p.Numbers) < 0.5 { // codes of five digits could be days too
				sketch.Period, sketch.Future = p, p.After(e.Today)
			}
		default:
			sketch.Value, sketch.Named = p, s.Chosen.Words > 0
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

// holdsKnownCodes reports whether a column has a system's codes for the kinds of row.
func (d *decider) holdsKnownCodes(heading cells.Cell) bool {
	list := d.knownCodes(heading)
	return list != nil && slices.ContainsFunc(d.Profile(heading.Col).Examples(), func(code string) bool { return list.Means(code) != "" })
}

// looksLikeOther reports whether a heading is more like the name of another field than a clue to this one.
func (d *decider) looksLikeOther(c cells.Cell, f *names.Field) bool {
	like := d.nearMiss(c.Text)
	_, hasHome := names.HomeOf(c.Text)
	return like != nil && like != f || hasHome || safetyWords.In(c.Text) || leadWords.In(c.Text) || incomingWords.In(c.Text) || isWait(c.Text)
}
