package meaning

import (
	"fmt"
	"slices"

	"stockdrop/workbook/internal/cells"
	"stockdrop/workbook/internal/read/journal"
	"stockdrop/workbook/internal/read/mapping"
	"stockdrop/workbook/internal/read/names"
	"stockdrop/workbook/internal/read/sieve"
	"stockdrop/workbook/internal/read/words"
)

// Judge returns what a row counts as. It enters one that is left out in the journal.
func (t *Table) Judge(row cells.Row, j *journal.Journal) sieve.Verdict {
	return t.sieve.Judge(&t.Header, row, j)
}

// IsDemand reports whether the Columns sheet says that the rows with a value are demand.
func (t *Table) IsDemand(c cells.Cell) bool {
	f := t.sieve.Told(c)
	return f != nil && f.Verdict == sieve.Counts
}

func (d *decider) addFilter(col int, r *mapping.Rule) {
	verdict := sieve.VerdictOf(r.Means)
	size := *r
	if verdict == sieve.Unsorted && r.Unit == "" { // an answer has only one cell
		size.Unit = r.Means
	}
	if _, known := size.Counts(); size.Unit != "" && known && d.titleAt(col) != nil && d.titleAt(col).Is(names.UnitOfMeasure) {
		d.sizes, r.Used = append(d.sizes, &size), true
	}
	if verdict != sieve.Unsorted {
		what := fmt.Sprintf("%s is %s", words.Tidy(d.headingAt(col).String()), words.Quote(r.Value))
		d.sieve.Filters, r.Used = append(d.sieve.Filters, sieve.Filter{Col: col, Value: r.Value, Verdict: verdict, What: what, Why: "The Columns sheet says so."}), true
	}
}

// searchTexts looks for the kinds of row where no column is plainly for them: in remarks, and in how the numbers of documents start.
func (d *decider) searchTexts(g *mapping.Glossary) {
	isSorted := d.sieve.Route != nil || slices.ContainsFunc(d.sieve.Columns, func(s *sieve.Column) bool { return !statusWords.In(s.Heading.Text) })
	if d.Schema.Kind != names.History || d.Wide || d.IsKnownExport || isSorted {
		return
	}
	var found []*sieve.Column
	for _, t := range d.Titles {
		col := t.Cell.Col
		isOpen := d.isFree(col) && !t.Told || col == d.Description || d.uses[col].as == asKind
		if isOpen && !d.sorts(col) && !traitWords.In(t.Cell.Text) {
			found = append(found, d.withMovements(t.Cell, g)...)
		}
	}
	for _, s := range sieve.Survey(&d.Layout, found...) {
		for _, k := range s.Codes {
			d.judgeCode(s, k, g)
			k.Known, k.Doubted = k.Known || k.Text == sieve.Blank, k.Verdict > sieve.Counts
			if !k.Known && !k.Told {
				k.Verdict = sieve.Counts
			}
		}
		s.ReadTenders()
		if s.Varies && slices.ContainsFunc(s.Codes, func(k *sieve.Code) bool { return k.Verdict > sieve.Counts }) {
			d.sortBy(s)
			return
		}
	}
}

// withMovements returns a column, or none, whose texts or their starts are few, and include a word for something else than a sale.
func (d *decider) withMovements(heading cells.Cell, g *mapping.Glossary) []*sieve.Column {
	s, p, codes := sieve.NewColumn(heading), d.Profile(heading.Col), map[string]bool{}
	s.IsFlag, s.ByStart = true, p.Distinct > someCodes || 2*p.Distinct > p.Filled && p.Distinct > fewCodes
	for _, c := range p.Cells {
		codes[s.CodeIn(c)] = true
	}
	if len(codes) > someCodes+1 {
		return nil
	}
	for code := range codes {
		if means, _ := g.Means(code); sieve.VerdictOf(means) > sieve.Counts {
			return []*sieve.Column{s}
		}
	}
	return nil
}

// sorts reports whether the rows are sorted by the codes of a column.
func (d *decider) sorts(col int) bool {
	return slices.ContainsFunc(d.sieve.Columns, func(s *sieve.Column) bool { return s.Heading.Col == col })
}

func (d *decider) sortBy(s *sieve.Column) {
	d.sieve.Columns = append(d.sieve.Columns, s)
	d.use(s.Heading.Col, asKind, "Its values say which rows count.")
	d.reportCodes(s)
}
