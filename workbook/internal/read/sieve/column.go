package sieve

import (
	"cmp"
	"fmt"
	"math"
	"slices"
	"strings"
	"unicode"

	"stockdrop/workbook/internal/cells"
	"stockdrop/workbook/internal/read/shape"
	"stockdrop/workbook/internal/read/words"
)

// MostCodes is as many kinds as a column may sort its rows into, unless its heading says that it does.
const MostCodes = 30

// Column is one whose codes may tell the kinds of row.
type Column struct {
	Heading cells.Cell
	Codes   []*Code
	Most    int  // codes; with more, it is no such column
	IsFlag  bool // a blank is one of its codes
	ByStart bool // its codes are only how its texts start, as in PO-17 or Sold to Acme
	Varies  bool // among the rows of some item

	byText map[string]*Code
	first  map[string]*Code // by item
}

// NewColumn returns the column under a heading, with nothing counted yet.
func NewColumn(heading cells.Cell) *Column {
	return &Column{Heading: heading, Most: MostCodes, byText: map[string]*Code{}, first: map[string]*Code{}}
}

// Code is one value of a Column.
type Code struct {
	First                      cells.Cell
	Text                       string // as the Columns sheet names it
	Rows, Positives, Negatives int

	Verdict     Verdict
	Told, Known bool // by the planner; by its words or by a system
	Usual       bool // a known system has it
	Doubted     bool // its words are known, but may mean something else here

	size float64 // the sum of its quantities, without their signs
	what string
}

// CodeIn returns the code that a cell of the column has, which may be "".
func (s *Column) CodeIn(c cells.Cell) string {
	if !s.ByStart {
		return c.String()
	}
	text := words.Tidy(c.Text)
	if end := strings.IndexFunc(text, func(r rune) bool { return r == ' ' || unicode.IsDigit(r) }); end >= 0 {
		text = text[:end]
	}
	if text == "" {
		return ""
	}
	return text + "*"
}

// Survey counts the codes of some columns in all rows that have a number. It returns the columns that have few codes.
func Survey(l *shape.Layout, columns ...*Column) []*Column {
	var row cells.Row
	item := ""
	for at := l.Last + 1; at < l.Sheet.Len() && len(columns) > 0; at++ {
		row = l.Sheet.Row(at, row.Cells)
		sum, hasNumber := 0.0, len(l.Values) == 0 // the quantities may be yet to be named
		for _, t := range l.Values {
			if c := row.At(t.Cell.Col); shape.IsNumber(c) {
				sum, hasNumber = sum+shape.NumberIn(c, nil), true
			}
		}
		if c := row.At(l.Key); c.Kind != cells.Blank {
			item = c.String()
		}
		columns = slices.DeleteFunc(columns, func(s *Column) bool {
			if c := row.At(s.Heading.Col); hasNumber && (c.Kind != cells.Blank || s.IsFlag) {
				s.count(c, item, sum)
			}
			return len(s.Codes) > s.Most
		})
	}
	return columns
}

func (s *Column) count(c cells.Cell, item string, quantity float64) {
	text := s.CodeIn(c)
	k := s.byText[text]
	if k == nil {
		k = &Code{First: c, Text: cmp.Or(words.Tidy(text), Blank), what: fmt.Sprintf("%s is %s", words.Tidy(s.Heading.String()), words.Quote(text))}
		s.byText[text], s.Codes = k, append(s.Codes, k)
	}
	k.Rows, k.size = k.Rows+1, k.size+math.Abs(quantity)
	if quantity > 0 {
		k.Positives++
	} else if quantity < 0 {
		k.Negatives++
	}
	if first := s.first[item]; first == nil && !s.Varies {
		s.first[item] = k
	} else if first != k {
		s.Varies = true
	}
}

// Has reports whether some code is one of a set's keys.
func (s *Column) Has(set words.Set) bool {
	return slices.ContainsFunc(s.Codes, func(k *Code) bool { return set[words.Key(k.First.Text)] })
}

// PartsSigns reports whether some codes have only negative quantities, and others only positive ones.
func (s *Column) PartsSigns() bool {
	const fewest = 5
	signs := map[bool]bool{}
	for _, k := range s.Codes {
		if k.Rows >= fewest && (k.Rows == k.Positives || k.Rows == k.Negatives) {
			signs[k.Positives > 0] = true
		}
	}
	return len(signs) == 2
}

// Examples says how common a code is, and how large its quantities are.
func (k *Code) Examples() []string {
	text := fmt.Sprintf("%s rows, of %s on average", words.Plain(float64(k.Rows)), words.Plain(math.Round(10*k.size/float64(k.Rows))/10))
	if k.Rows == 1 {
		text = "1 row, of " + words.Plain(k.size)
	}
	if k.Negatives == k.Rows {
		text += ", with a minus sign"
	}
	return []string{text}
}
