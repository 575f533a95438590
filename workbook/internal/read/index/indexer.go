package index

import (
	"cmp"
	"fmt"
	"strings"

	"stockdrop/solver/plan"
	"stockdrop/workbook/internal/cells"
	"stockdrop/workbook/internal/input"
	"stockdrop/workbook/internal/period"
	"stockdrop/workbook/internal/read/codes"
	"stockdrop/workbook/internal/read/journal"
	"stockdrop/workbook/internal/read/meaning"
	"stockdrop/workbook/internal/read/names"
	"stockdrop/workbook/internal/read/rows"
	"stockdrop/workbook/internal/read/shape"
	"stockdrop/workbook/internal/read/sieve"
	"stockdrop/workbook/internal/read/words"
)

// ownedRow is a row of input and the item that it is for.
type ownedRow struct{ at, item int32 }

// presence says how much the rows of one period hold.
type presence uint8

const (
	onlyBlanks presence = iota + 1
	onlyZeros
	someDemand
)

// indexer takes in the rows of one table.
type indexer struct {
	*Table
	book *Builder
	keys *codes.Catalogue
	rows []ownedRow

	receipts []Receipt

	calendar *period.Calendar // that a joined table has from its parts; nil if its stamps are to show it

	labels        map[label]int32    // to the index of a stamp
	present       map[int32]presence // by stamp, of the rows that count
	years         map[int]int32      // see Table.rowYear
	periodColumns int
	siteOf        map[string]int32 // by the text of a cell; see Table.rowSite
	unitOf        map[string]int32 // likewise

	signs [sieve.Counts + 1]struct{ positives, negatives int } // of the values, by the verdict on their rows

	strangers    map[string]bool // the names that are not listed
	strayRows    int
	firstStray   cells.Cell
	quantityName string // the key of the Measure under which a long history has its demand
	hasHidden    bool
}

func (b *Builder) newIndexer(t *Table) *indexer {
	t.Wholes, t.measures, t.sites = map[int]bool{}, map[string]*names.Heading{}, map[string]int32{}
	return &indexer{
		Table: t, book: b, keys: b.Keys(t.Schema.Kind), periodColumns: len(t.Stamps),
		labels: map[label]int32{}, present: map[int32]presence{}, strangers: map[string]bool{}, years: map[int]int32{},
	}
}

func (x *indexer) warn(c cells.Cell, problem plan.Message, fix string) {
	x.book.Journal.Warn(x.At(c), problem, fix)
}

// take notes a row of input, and reports whether the totals of its table include it.
func (x *indexer) take(l *rows.Line) bool {
	verdict := x.Judge(l.Row, x.book.Journal)
	if x.Schema.Kind == names.OpenOrders && x.noteReceipt(l, verdict) {
		return true
	}
	if verdict == sieve.LeftOut || x.keys.Len() > MaxItems {
		return false
	}
	measure, known := x.measureIn(l)
	if !known {
		return false
	}
	if x.Schema.Form == names.Log && x.hasNoRealDate(l) {
		return true
	}
	if x.IsKnownExport && x.Schema.Form == names.Log && l.Key.Kind == cells.Blank { // a shop need not give every product a code
		l.Key = l.At(x.Description)
	}
	item := x.owner(l)
	x.place(l)
	x.note(l, verdict, item, measure)
	return true
}

// note keeps a row whose item and period are known.
func (x *indexer) note(l *rows.Line, verdict sieve.Verdict, item int32, measure *names.Heading) {
	at := int32(l.Position)
	x.noteLabels(l, measure)
	x.noteWhole(l.Row)
	if item == allItems && x.Schema.Kind == names.ByPeriod {
		x.noteAudience(l)
	}
	x.rows = append(x.rows, ownedRow{at, item})
	if verdict == sieve.Return {
		set(x.Table, &x.rowReturn, l.Position, true)
	}
	counts := item != noItem || x.Schema.Form == names.Log
	if counts && x.rowStamp != nil && x.present[x.rowStamp[at]] == 0 {
		x.present[x.rowStamp[at]] = onlyBlanks
	}
	for i := range x.Columns {
		column := &x.Columns[i]
		c := l.At(column.Cell.Col)
		if c.Kind == cells.Blank {
			continue
		}
		column.filled, column.hasText = true, column.hasText || c.Kind == cells.Text
		v, holds := column.Observe(c), onlyZeros
		if v != 0 {
			holds = someDemand
		}
		if v > 0 && verdict != sieve.Return {
			x.signs[verdict].positives++
		} else if v < 0 && verdict != sieve.Return {
			x.signs[verdict].negatives++
		}
		if stamp := x.StampAt(at, column); counts && x.present[stamp] < holds {
			x.present[stamp] = holds
		}
		x.checkHidden(c)
	}
	for i := range x.Fields {
		column := &x.Fields[i]
		kind := l.At(column.Cell.Col).Kind
		column.filled, column.hasText = column.filled || kind != cells.Blank, column.hasText || kind == cells.Text
	}
	x.checkHidden(l.At(max(x.Key, 0)))
}

// noteLabels notes the measure, the site and the unit of measure of a row.
func (x *indexer) noteLabels(l *rows.Line, measure *names.Heading) {
	if measure != nil {
		set(x.Table, &x.rowMeasure, l.Position, measure)
	}
	number := func(known *map[string]int32, c cells.Cell, first func() int32) int32 {
		if *known == nil {
			*known = map[string]int32{}
		}
		text := c.String()
		if (*known)[text] == 0 {
			(*known)[text] = first()
		}
		return (*known)[text]
	}
	if c := l.At(x.Site); c.Kind != cells.Blank {
		set(x.Table, &x.rowSite, l.Position, number(&x.siteOf, c, func() int32 {
			x.sites[codes.Loose(c)] = cmp.Or(x.sites[codes.Loose(c)], int32(len(x.sites)+1))
			return x.sites[codes.Loose(c)]
		}))
	}
	if c := l.At(x.Size); c.Kind == cells.Text {
		set(x.Table, &x.rowUnit, l.Position, number(&x.unitOf, c, func() int32 {
			x.units = append(x.units, Measure{x.UnitIn(c), c})
			return int32(len(x.units))
		}))
	}
}

// measureIn returns what a row says that it holds, and reports whether that is a field of the sheet.
func (x *indexer) measureIn(l *rows.Line) (*names.Heading, bool) {
	if l.Measure.Kind != cells.Blank {
		h := x.measureOf(l.Measure)
		if h.Field == nil {
			x.book.Journal.LeaveOut(x.At(l.Measure), 1, "Measure is "+words.Quote(l.Measure.String()), "It names no field of this sheet.")
		}
		return h, h.Field != nil
	}
	if x.Measure != shape.NoColumn && x.Schema.Across == nil && x.Columns[0].Field == nil {
		x.warn(l.Measure, plan.Say("measure-missing", "This row was not read, because it has no Measure."), "Name the field that the row holds, such as Unit cost.")
		return nil, false
	}
	return nil, true
}

// measureOf returns what a Measure or a caption says that rows hold. It has no field if they are not to be read.
func (x *indexer) measureOf(c cells.Cell) *names.Heading {
	if h, seen := x.measures[c.String()]; seen {
		return h
	}
	h := x.Schema.Columns.Match(c.Text)
	if x.IsDemand(c) || h.Field == x.Usual.Field && x.Usual.Told {
		h = x.Usual
	}
	if !h.HoldsValues() || h.Misfit() {
		h = names.Heading{}
		x.reportMeasure(c)
	} else if problem := names.UnusedUnit(c.Text, h); problem.Text != "" {
		x.warn(c, problem, "Make sure that all quantities are in one unit, and all costs are for that unit and in one currency.")
	}
	if x.Schema.Form == names.Log && !x.Wide && h.Field != nil { // its rows add up, so nothing else would tell
		if x.quantityName = cmp.Or(x.quantityName, words.Key(c.Text)); x.quantityName != words.Key(c.Text) {
			x.Fail(c, plan.Say("measure-twice", "Two measures give Quantity."), "Keep the rows of the one that you mean.")
		}
	}
	x.measures[c.String()] = &h
	return &h
}

func (x *indexer) reportMeasure(c cells.Cell) {
	problem, example := plan.Say("measure-unread", "Rows with the Measure %s were not read.", words.Quote(c.String())), string(plan.FieldUnitCost)
	if f := x.Schema.Columns.Nearest(c.Text); f != nil && f.Role == names.Value {
		problem = plan.Say("measure-misspelt", "%s Did you mean %s?", problem, f.Name)
	}
	if x.Schema.Across != nil {
		example = x.Schema.Across.Name
	}
	fix := fmt.Sprintf("If they are input, name a field of this sheet, such as %s.", example)
	if c.Col == x.Measure {
		rule := x.Rule(x.Top.At(x.Measure), "ignore", "")
		rule.Value = c.String()
		fix = journal.Paste(fix+" If they are not", rule)
	}
	x.warn(c, problem, fix)
}

// noteWhole remembers a row that may be for all sites or customers together.
func (x *indexer) noteWhole(row cells.Row) {
	for _, col := range x.Parts {
		text := row.At(col).Text
		first, rest, _ := strings.Cut(text, " ")
		saysAll := strings.EqualFold(first, "all") && (rest == "" || meaning.IsPart(strings.TrimSuffix(words.Key(rest), "s")))
		if saysAll || words.MentionsTotal(text) {
			x.Wholes[row.Index] = x.Wholes[row.Index] || saysAll || words.IsTotal(text)
		}
	}
}

// settleSign turns round a history whose quantities are negative, as a stock ledger books its issues.
func (x *indexer) settleSign() {
	const fewest = 3
	sorted, rest := x.signs[sieve.Counts], x.signs[sieve.Unsorted]
	if x.Schema.Form != names.Log {
		return
	}
	heading := x.Columns[0].Cell
	ask := func(f plan.Finding) plan.Finding {
		if x.Wide {
			return f
		}
		questions := []input.Question{x.AboutRows(heading, "<0", "demand", fmt.Sprint(rest.negatives, " rows"))}
		if rest.positives > 0 {
			questions = append(questions, x.AboutRows(heading, ">0", journal.Ignore, fmt.Sprint(rest.positives, " rows")))
		}
		return x.book.Journal.Pose(f, questions...)
	}
	x.Negated = sorted.negatives > sorted.positives || sorted.positives == 0 && rest.negatives >= fewest && rest.negatives > rest.positives
	switch {
	case x.Negated && rest.positives > 0:
		problem := plan.Say("signs-unclear", "Most quantities here are negative, as issues from stock are in a ledger. The others could be returns or receipts.")
		x.Fail(heading, problem, ask(problem.Error("Demand is best given as positive numbers, without the receipts.")).Fix)
	case x.Negated && sorted.negatives == 0 && !x.IsKnownExport:
		fix, rule := "If that is right, nothing needs doing.", x.Rule(heading, "demand", "")
		if rule.Value = "<0"; !x.Wide {
			fix = journal.Paste(fix+" To end this warning", rule)
		}
		x.warn(heading, plan.Say("signs-all-negative", "Every quantity here is negative. They were read as issues from stock, so as demand, and not as returns."), fix)
	case !x.Negated && sorted.positives == 0 && rest.negatives >= fewest && 3*rest.negatives > rest.positives && !x.Wide:
		problem := plan.Say("signs-many-negative", "Many quantities here are negative. They were read as returns, and the positive ones as demand.")
		x.warn(heading, problem, ask(problem.Warning("")).Fix)
	}
}

func (x *indexer) checkHidden(c cells.Cell) {
	if !x.hasHidden {
		x.hasHidden = warnIfHidden(x.book.Journal, x.Sheet, c)
	}
}

// warnIfHidden warns of a cell that is read though it cannot be seen, and reports whether it is one.
func warnIfHidden(j *journal.Journal, sheet *cells.Sheet, c cells.Cell) bool {
	hidden := sheet.RowHidden(c.Row) || c.Kind != cells.Blank && sheet.ColumnHidden(c.Col)
	if hidden {
		j.Warn(journal.At(sheet, c), plan.Say("rows-hidden", "This sheet has hidden or filtered rows or columns. They were read like the others."), "Delete them if they should not count.")
	}
	return hidden
}

// noteNumbers lets other sheets name a supplier by its Supplier number.
func (x *indexer) noteNumbers() {
	if x.ColumnOf(names.SupplierNumber) == nil {
		return
	}
	for id, positions := range x.own {
		for _, at := range positions {
			x.keys.Alias(x.cellOf(x.Sheet.Row(int(at), nil), names.SupplierNumber), id)
		}
	}
}
