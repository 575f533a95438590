package meaning

import (
	"fmt"
	"math"
	"slices"
	"strings"

	"stockdrop/solver/plan"
	"stockdrop/workbook/internal/cells"
	"stockdrop/workbook/internal/read/journal"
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

// maxCodes is the most kinds that one column sorts its rows into.
const maxCodes = 30

// filter is a rule about the rows that hold a value.
type filter struct {
	col     int
	value   string
	verdict Verdict
	what    string
}

// sorter is a column whose codes tell the kinds of row.
type sorter struct {
	heading cells.Cell
	codes   []*code
	byText  map[string]*code
	first   map[string]*code // by item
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
	what                       string
}

var verdicts = map[string]Verdict{"demand": Counts, "open": Counts, "count": Counts, "use": Counts, "include": Counts, "return": Return, "returns": Return}

func (d *decider) addFilter(col int, r *Rule) {
	verdict := verdicts[words.Key(r.Means)]
	if r.ignores() {
		verdict = LeftOut
	}
	if _, known := r.unit(); r.Unit != "" && known && d.titleAt(col) != nil && d.titleAt(col).Is(names.UnitOfMeasure) {
		d.sizes, r.used = append(d.sizes, r), true
	}
	if verdict != Unsorted {
		what := fmt.Sprintf("%s is %s", words.Tidy(d.headingAt(col).String()), words.Quote(r.Value))
		d.filters, r.used = append(d.filters, filter{col, r.Value, verdict, what}), true
	}
}

func (f filter) matches(c cells.Cell) bool {
	switch f.value {
	case ">0":
		return shape.NumberIn(c, nil) > 0
	case "<0":
		return shape.NumberIn(c, nil) < 0
	case "(blank)":
		return c.Kind == cells.Blank
	}
	return fits(f.value, words.Tidy(c.String()))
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
			j.LeaveOut(t.At(c), 1, f.what, "The Columns sheet says so.")
			return verdict
		}
	}
	for _, s := range t.sorters {
		c := row.At(s.heading.Col)
		if k := s.byText[c.String()]; k == nil || k.told {
			continue
		} else if verdict = max(verdict, k.verdict); verdict == LeftOut {
			j.LeaveOut(t.At(c), 1, k.what, lexicons[t.Schema.Kind].why)
			return verdict
		}
	}
	return verdict
}

// sortRows finds the columns that tell the kinds of row, and judges their codes.
func (d *decider) sortRows() {
	for _, f := range d.filters {
		if d.isFree(f.col) {
			d.use(f.col, asKind, "The Columns sheet says what its values mean.")
		}
	}
	lexicon := lexicons[d.Schema.Kind]
	if lexicon == nil || len(d.Values) == 0 {
		return
	}
	var candidates []*sorter
	for _, t := range d.Titles {
		col := t.Cell.Col
		if (d.isFree(col) && !t.Told || d.uses[col].as == asKind) && !t.IsPeriod && (t.Is(names.Status) || !d.Schema.Kind.IsOrders() && !d.describes(t.Cell)) {
			candidates = append(candidates, newSorter(t.Cell))
		}
	}
	for _, s := range d.survey(candidates) {
		if d.judgeCodes(s, lexicon) {
			d.sorters = append(d.sorters, s)
			d.use(s.heading.Col, asKind, "Its values say which rows count.")
			d.reportCodes(s)
		}
	}
}

const asKind = "the kind of row"

// describes reports whether a heading is that of a figure or a remark, whose values are no codes however few they are.
func (d *decider) describes(heading cells.Cell) bool {
	last, _ := lastWord(heading.Text)
	h := d.besideHeading(heading)
	return !kindWords[last] && (h.Field != nil || figureWords.In(heading.Text))
}

// survey counts the codes of some columns in all rows that have a number. It returns the columns that have few codes.
func (d *decider) survey(sorters []*sorter) []*sorter {
	var row cells.Row
	item := ""
	for at := d.Last + 1; at < d.Sheet.Len() && len(sorters) > 0; at++ {
		row = d.Sheet.Row(at, row.Cells)
		sum, hasNumber := 0.0, false
		for _, t := range d.Values {
			if c := row.At(t.Cell.Col); shape.IsNumber(c) {
				sum, hasNumber = sum+shape.NumberIn(c, nil), true
			}
		}
		if c := row.At(d.Key); c.Kind != cells.Blank {
			item = c.String()
		}
		sorters = slices.DeleteFunc(sorters, func(s *sorter) bool {
			if c := row.At(s.heading.Col); hasNumber && c.Kind != cells.Blank {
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

// judgeCodes gives each code its verdict, and reports whether the column sorts the rows.
func (d *decider) judgeCodes(s *sorter, l *glossary) bool {
	last, all := lastWord(s.heading.Text)
	var known, told, others, positives, negatives int
	for _, k := range s.codes {
		if f := d.told(k.first); f != nil {
			k.verdict, k.told, told = f.verdict, true, told+1
		} else if k.verdict, k.known = l.judge(k.first.Text); !k.known && sapHeadings[all] && d.Schema.Kind == names.History {
			k.verdict, k.known = judgeMovement(k.first.String())
		}
		if k.known {
			known++
		}
		if k.verdict <= Counts {
			positives, negatives = positives+k.positives, negatives+k.negatives
		} else {
			others++
		}
	}
	isOrders, namesMovements := d.Schema.Kind.IsOrders(), movementHeadings[all]
	switch {
	case isOrders || told > 0, namesMovements && known == len(s.codes) && others == 0:
	case !s.varies && (!namesMovements || all == "type") && last != "status":
		if i := slices.IndexFunc(s.codes, func(k *code) bool { return k.verdict == LeftOut }); i >= 0 && kindWords[last] {
			d.warn(s.codes[i].first, plan.Say("codes-describe-item", "Rows marked %s were read as demand: no item has rows of two kinds, so the word was taken to describe the item.", words.Quote(s.codes[i].first.Text)),
				journal.Paste("If they are not demand", d.codeRule(s, s.codes[i], "ignore")))
		}
		return false
	case others > 0 && (kindWords[last] || namesMovements || 2*known > len(s.codes)):
	case d.Schema.Form != names.Log || d.Wide || len(s.codes) == 1 && known == 0 || !namesMovements && !s.separates():
		return false
	}
	for _, k := range s.codes {
		against := k.rows == k.positives && negatives > positives || k.rows == k.negatives && positives > negatives
		switch {
		case k.told || isOrders:
		case against && cancelling.In(k.first.Text):
			k.verdict = Return // it is not the order that was cancelled, but the line that undoes it
		case k.known:
		case against && k.positives > 0:
			k.verdict = LeftOut // stock came in, where demand takes it out
		default:
			k.verdict = Counts
		}
	}
	return true
}

// separates reports whether the quantities of some codes are unlike those of the others, in their sign or by far in their size.
func (s *sorter) separates() bool {
	const fewest, far, most = 5, 8, 8
	least, greatest, signs := math.Inf(1), 0.0, map[bool]bool{}
	for _, k := range s.codes {
		if k.rows >= fewest {
			least, greatest = min(least, k.size/float64(k.rows)), max(greatest, k.size/float64(k.rows))
			if k.rows == k.positives || k.rows == k.negatives {
				signs[k.positives > 0] = true
			}
		}
	}
	return len(s.codes) <= most && (len(signs) == 2 || least > 0 && greatest >= far*least)
}

func (d *decider) codeRule(s *sorter, k *code, means string) journal.Rule {
	r := d.Rule(s.heading, means, "")
	r.Value = k.first.String()
	return r
}

// reportCodes tells, once for the column, of the codes that were left out or guessed at without the planner's word.
func (d *decider) reportCodes(s *sorter) {
	isOrders := d.Schema.Kind.IsOrders()
	means := [...]string{Unsorted: "open", Counts: "demand", Return: "return", LeftOut: "ignore"}
	var rules []journal.Rule
	var texts [LeftOut + 1][]string
	at := s.heading
	for _, k := range s.codes {
		if k.told || k.known && (isOrders || k.verdict <= Counts) {
			continue
		}
		if len(rules) == 0 {
			at = k.first
		}
		texts[k.verdict], rules = append(texts[k.verdict], k.first.String()), append(rules, d.codeRule(s, k, means[k.verdict]))
	}
	var sentences []string
	for verdict, outcome := range [...]string{
		Unsorted: "were counted as still to come, though the word is not known", Counts: "were counted as demand, though they could be receipts or the like",
		Return: "were taken off the demand, as returns", LeftOut: "were not read",
	} {
		if texts[verdict] != nil {
			sentences = append(sentences, fmt.Sprintf("Rows marked %s %s.", words.QuoteAll(texts[verdict]), outcome))
		}
	}
	if rules != nil {
		choices := "demand, return or ignore"
		if isOrders {
			choices = "open or ignore"
		}
		d.warn(at, plan.Say("codes-sort-rows", "The column %s sorts the rows into kinds. %s", words.Quote(s.heading.String()), strings.Join(sentences, " ")),
			journal.Paste("To settle it, with "+choices+" as the last word", rules...))
	}
}
