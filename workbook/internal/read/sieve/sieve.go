// Package sieve sorts the rows of a table by what they are marked with: sales, returns, receipts and write-offs in a
// ledger, or open and closed lines of orders. It counts the codes and applies the verdicts. Package meaning gives them.
package sieve

import (
	"stockdrop/workbook/internal/cells"
	"stockdrop/workbook/internal/read/journal"
	"stockdrop/workbook/internal/read/mapping"
	"stockdrop/workbook/internal/read/shape"
	"stockdrop/workbook/internal/read/words"
)

// Verdict is what a row counts as. Where a row's codes disagree, the highest wins.
type Verdict uint8

// The verdicts.
const (
	Unsorted Verdict = iota // no code says
	Counts
	Return // it takes back demand, whatever its sign
	LeftOut
)

var verdicts = map[string]Verdict{"demand": Counts, "open": Counts, "count": Counts, "use": Counts, "include": Counts, "return": Return, "returns": Return}

// VerdictOf returns what a word under Means makes of the rows with a Value, or Unsorted.
func VerdictOf(means string) Verdict {
	if mapping.Ignores(means) {
		return LeftOut
	}
	return verdicts[words.Key(means)]
}

// Blank is the Value of the rows that have none.
const Blank = "(blank)"

// Filter is a rule about the rows that hold a value.
type Filter struct {
	Col       int
	Value     string
	Verdict   Verdict
	What, Why string // of the rows that it leaves out
}

func (f Filter) matches(c cells.Cell) bool {
	switch f.Value {
	case ">0":
		return shape.NumberIn(c, nil) > 0
	case "<0":
		return shape.NumberIn(c, nil) < 0
	case Blank:
		return c.Kind == cells.Blank
	}
	return mapping.Fits(f.Value, words.Tidy(c.String()))
}

// Sieve is all that sorts the rows of one table.
type Sieve struct {
	Filters []Filter
	Flags   []cells.Cell // the headings of columns that mark the rows which do not count
	Route   *Route       // may be nil
	Columns []*Column
}

// Told returns the first filter for a cell's value, or nil.
func (s *Sieve) Told(c cells.Cell) *Filter {
	for i := range s.Filters {
		if f := &s.Filters[i]; f.Col == c.Col && f.matches(c) {
			return f
		}
	}
	return nil
}

var noWords = words.List("no")

// IsSet reports whether the text of a flag says anything but no.
func IsSet(text string) bool {
	key := words.Key(text)
	return key != "" && !noWords[key]
}

// Judge returns what a row under a header counts as. It enters one that is left out in the journal.
func (s *Sieve) Judge(h *shape.Header, row cells.Row, j *journal.Journal) (verdict Verdict) {
	leave := func(col int, what, why string) Verdict {
		j.LeaveOut(h.At(row.At(col)), 1, what, why)
		return LeftOut
	}
	for i := range s.Filters {
		f := &s.Filters[i]
		if c := row.At(f.Col); f.matches(c) && s.Told(c) == f {
			verdict = max(verdict, f.Verdict)
		}
		if verdict == LeftOut {
			return leave(f.Col, f.What, f.Why)
		}
	}
	for _, heading := range s.Flags {
		if c := row.At(heading.Col); c.Kind != cells.Blank && IsSet(c.String()) {
			return leave(c.Col, "Marked under "+words.Quote(heading.Text), mapping.GlossaryOf(h.Schema.Kind).Why)
		}
	}
	if s.Route != nil && verdict == Unsorted {
		verdict = s.Route.judge(row)
		if verdict == LeftOut {
			return leave(s.Route.To, "Moves to "+words.Quote(row.At(s.Route.To).String()), "They neither go to a customer or into production, nor come from a customer.")
		}
	}
	for _, column := range s.Columns {
		k := column.byText[column.CodeIn(row.At(column.Heading.Col))]
		if k == nil || k.Told {
			continue
		}
		verdict = max(verdict, k.Verdict)
		if verdict == LeftOut {
			return leave(column.Heading.Col, k.what, mapping.GlossaryOf(h.Schema.Kind).Why)
		}
	}
	return verdict
}
