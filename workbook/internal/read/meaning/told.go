package meaning

import (
	"slices"
	"strings"

	"stockdrop/workbook/internal/cells"
	"stockdrop/workbook/internal/read/journal"
	"stockdrop/workbook/internal/read/mapping"
	"stockdrop/workbook/internal/read/names"
	"stockdrop/workbook/internal/read/shape"
	"stockdrop/workbook/internal/read/sieve"
	"stockdrop/workbook/internal/read/words"
)

// columnOf returns the column that a rule is about, by its heading or its letter, or shape.NoColumn.
func (d *decider) columnOf(r *mapping.Rule) (col int, byLetter bool) {
	for _, t := range d.Titles {
		if names.ToldKey(t.Cell.String()) == names.ToldKey(r.Heading) {
			return t.Cell.Col, false
		}
	}
	for _, col := range d.columns() {
		if strings.EqualFold(letters(d.Sheet, d.Top.At(col)), r.Heading) {
			return col, true
		}
	}
	return shape.NoColumn, false
}

// applyRules does what the vocabulary could not: it heads the columns that are named by letter, and keeps the rules about values.
func (d *decider) applyRules() {
	for _, r := range d.Evidence.Rules {
		col, byLetter := d.columnOf(r)
		switch {
		case r.Heading == "":
			if u, known := r.Counts(); known && r.Unit != "" && d.Usual.Field != nil {
				d.Usual.Unit, d.Usual.Told, r.Used = u, true, true
			}
			d.Confirmed = d.Confirmed || r.Used && r.Rule != (journal.Rule{})
		case col == shape.NoColumn:
		case r.Value != "":
			d.addFilter(col, r)
		default:
			d.tell(col, r, byLetter)
		}
	}
}

func (d *decider) tell(col int, r *mapping.Rule, byLetter bool) {
	c, plain := d.headingAt(col), names.Of(d.Schema.Kind)
	h, ok := r.In(plain.Columns, c.Text)
	if !ok && plain.Beside != nil {
		h, ok = r.In(plain.Beside, c.Text)
	}
	if r.Used = r.Used || ok; !ok || !byLetter && d.titleAt(col).Told && d.titleAt(col).Field != nil || d.Dropped[col] != "" {
		return
	}
	d.Titles = slices.DeleteFunc(d.Titles, func(t shape.Title) bool { return t.Cell.Col == col })
	switch t := (shape.Title{Cell: c, Heading: h}); {
	case h.Field == nil:
		d.Dropped[col] = "The Columns sheet says to ignore it."
		d.insert(t)
	case slices.Contains(plain.Columns.Fields, h.Field):
		d.insert(t)
	default:
		d.insert(shape.Title{Cell: c, Heading: names.Heading{Told: true}})
		d.addBeside(t)
	}
}

func (d *decider) insert(t shape.Title) {
	at, _ := slices.BinarySearchFunc(d.Titles, t.Cell.Col, func(t shape.Title, col int) int { return t.Cell.Col - col })
	d.Titles = slices.Insert(d.Titles, at, t)
}

// UnitIn returns what a cell of the column Size counts.
func (t *Table) UnitIn(c cells.Cell) words.Unit {
	for _, r := range t.sizes {
		if mapping.Fits(r.Value, words.Tidy(c.String())) {
			u, _ := r.Counts()
			return u
		}
	}
	return words.Unit{Size: words.SizeOf(c.String())}
}

// knownVerdict returns what a known system means by a code under a heading.
func (d *decider) knownVerdict(heading cells.Cell, code string) (verdict sieve.Verdict, known bool) {
	means := d.knownCodes(heading).Means(code)
	return sieve.VerdictOf(means), means != ""
}

func (d *decider) knownCodes(heading cells.Cell) *mapping.Codes {
	return d.Evidence.Rules.CodesUnder(d.Schema.Kind, heading.Text)
}
