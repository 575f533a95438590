package meaning

import (
	"fmt"
	"math"
	"slices"

	"stockdrop/workbook/internal/cells"
	"stockdrop/workbook/internal/read/journal"
	"stockdrop/workbook/internal/read/mapping"
	"stockdrop/workbook/internal/read/names"
	"stockdrop/workbook/internal/read/shape"
	"stockdrop/workbook/internal/read/words"
)

// A ledger's rows are of several kinds: sales, returns, receipts, write-offs. So are the lines of purchase orders.

// Verdict is what a row counts as. Where a row's codes disagree, the highest wins.
type Verdict uint8

// The verdicts.
const (
	Unsorted Verdict = iota // no code says
	Counts
	Return // it takes back demand, whatever its sign
	LeftOut
)

// blank is the Value of the rows that have none.
const blank = "(blank)"

// maxCodes is the most kinds that one column sorts its rows into.
const maxCodes = 30

// filter is a rule about the rows that hold a value.
type filter struct {
	col       int
	value     string
	verdict   Verdict
	what, why string // of the rows that it leaves out
}

// sorter is a column whose codes tell the kinds of row.
type sorter struct {
	heading cells.Cell
	codes   []*code
	byText  map[string]*code
	first   map[string]*code // by item
	isFlag  bool             // a blank is one of its codes
	varies  bool             // among the rows of some item
}

func newSorter(heading cells.Cell) *sorter {
	return &sorter{heading: heading, byText: map[string]*code{}, first: map[string]*code{}}
}

// code is one value of a sorter.
type code struct {
	first                      cells.Cell
	rows, positives, negatives int
	size                       float64 // the sum of its quantities, without their signs
	verdict                    Verdict
	told, known                bool
	usual                      bool // a known system has it
	what                       string
}

var verdicts = map[string]Verdict{"demand": Counts, "open": Counts, "count": Counts, "use": Counts, "include": Counts, "return": Return, "returns": Return}

// VerdictOf returns what a word under Means makes of the rows with a Value, or Unsorted.
func VerdictOf(means string) Verdict {
	if mapping.Ignores(means) {
		return LeftOut
	}
	return verdicts[words.Key(means)]
}

func (d *decider) addFilter(col int, r *mapping.Rule) {
	verdict := VerdictOf(r.Means)
	size := *r
	if verdict == Unsorted && r.Unit == "" { // an answer has only one cell
		size.Unit = r.Means
	}
	if _, known := size.Counts(); size.Unit != "" && known && d.titleAt(col) != nil && d.titleAt(col).Is(names.UnitOfMeasure) {
		d.sizes, r.Used = append(d.sizes, &size), true
	}
	if verdict != Unsorted {
		what := fmt.Sprintf("%s is %s", words.Tidy(d.headingAt(col).String()), words.Quote(r.Value))
		d.filters, r.Used = append(d.filters, filter{col, r.Value, verdict, what, "The Columns sheet says so."}), true
	}
}

func (f filter) matches(c cells.Cell) bool {
	switch f.value {
	case ">0":
		return shape.NumberIn(c, nil) > 0
	case "<0":
		return shape.NumberIn(c, nil) < 0
	case blank:
		return c.Kind == cells.Blank
	}
	return mapping.Fits(f.value, words.Tidy(c.String()))
}

// told returns the first rule about a cell's value, or nil.
func (t *Table) told(c cells.Cell) *filter {
	for i := range t.filters {
		if f := &t.filters[i]; f.col == c.Col && f.matches(c) {
			return f
		}
	}
	return nil
}

// IsDemand reports whether the Columns sheet says that the rows with a value are demand.
func (t *Table) IsDemand(c cells.Cell) bool {
	f := t.told(c)
	return f != nil && f.verdict == Counts
}

// Judge returns what a row counts as. It enters one that is left out in the journal.
func (t *Table) Judge(row cells.Row, j *journal.Journal) (verdict Verdict) {
	for i := range t.filters {
		f := &t.filters[i]
		if c := row.At(f.col); !f.matches(c) || t.told(c) != f {
			continue
		} else if verdict = max(verdict, f.verdict); verdict == LeftOut {
			j.LeaveOut(t.At(c), 1, f.what, f.why)
			return verdict
		}
	}
	for _, heading := range t.flags {
		if c := row.At(heading.Col); c.Kind != cells.Blank && !unsetFlags[words.Key(c.String())] && words.Key(c.String()) != "" {
			j.LeaveOut(t.At(c), 1, "Marked under "+words.Quote(heading.Text), mapping.GlossaryOf(t.Schema.Kind).Why)
			return LeftOut
		}
	}
	if t.route != nil && verdict == Unsorted {
		verdict = t.route.judge(row)
		if c := row.At(t.route.to); verdict == LeftOut {
			j.LeaveOut(t.At(c), 1, "Moves to "+words.Quote(c.String()), "They neither go to a customer or into production, nor come from a customer.")
			return verdict
		}
	}
	for _, s := range t.sorters {
		c := row.At(s.heading.Col)
		if k := s.byText[c.String()]; k == nil || k.told {
			continue
		} else if verdict = max(verdict, k.verdict); verdict == LeftOut {
			j.LeaveOut(t.At(c), 1, k.what, mapping.GlossaryOf(t.Schema.Kind).Why)
			return verdict
		}
	}
	return verdict
}

// survey counts the codes of some columns in all rows that have a number. It returns the columns that have few codes.
func (d *decider) survey(sorters []*sorter) []*sorter {
	var row cells.Row
	item := ""
	for at := d.Last + 1; at < d.Sheet.Len() && len(sorters) > 0; at++ {
		row = d.Sheet.Row(at, row.Cells)
		sum, hasNumber := 0.0, len(d.Values) == 0 // the quantities may be yet to be named
		for _, t := range d.Values {
			if c := row.At(t.Cell.Col); shape.IsNumber(c) {
				sum, hasNumber = sum+shape.NumberIn(c, nil), true
			}
		}
		if c := row.At(d.Key); c.Kind != cells.Blank {
			item = c.String()
		}
		sorters = slices.DeleteFunc(sorters, func(s *sorter) bool {
			if c := row.At(s.heading.Col); hasNumber && (c.Kind != cells.Blank || s.isFlag) {
				s.count(c, item, sum)
			}
			return len(s.codes) > maxCodes
		})
	}
	return sorters
}

func (s *sorter) count(c cells.Cell, item string, quantity float64) {
	k := s.byText[c.String()]
	if k == nil {
		k = &code{first: c, what: fmt.Sprintf("%s is %s", words.Tidy(s.heading.String()), words.Quote(c.String()))}
		s.byText[c.String()], s.codes = k, append(s.codes, k)
	}
	k.rows, k.size = k.rows+1, k.size+math.Abs(quantity)
	if quantity > 0 {
		k.positives++
	} else if quantity < 0 {
		k.negatives++
	}
	if first := s.first[item]; first == nil && !s.varies {
		s.first[item] = k
	} else if first != k {
		s.varies = true
	}
}

// examples says how common a code is, and how large its quantities are.
func (k *code) examples() []string {
	text := fmt.Sprintf("%s rows, of %s on average", words.Plain(float64(k.rows)), words.Plain(math.Round(10*k.size/float64(k.rows))/10))
	if k.rows == 1 {
		text = "1 row, of " + words.Plain(k.size)
	}
	if k.negatives == k.rows {
		text += ", with a minus sign"
	}
	return []string{text}
}
