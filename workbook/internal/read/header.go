package read

import (
	"cmp"
	"math"
	"slices"
	"strings"

	"stockdrop/solver/plan"
	"stockdrop/workbook/internal/cells"
	"stockdrop/workbook/internal/numeral"
	"stockdrop/workbook/internal/period"
)

// headerDepth is how many rows that are not blank may stand above a table.
const headerDepth = 60

// title is what a cell of a header says: a field, a period, both (as in "Mean Jan 27") or neither.
type title struct {
	heading
	cell     cells.Cell
	stamp    period.Stamp
	isPeriod bool
	bare     bool // a period that is written as a mere number, so that it could be a quantity
}

// header is one reading of the top of a sheet.
type header struct {
	sheet   *cells.Sheet
	titles  []title
	last    int         // the position in the sheet of the header's last row
	periods int         // how many columns are periods; 0 in the long form
	score   int         // how much of it is understood
	unit    period.Unit // that a heading above the periods names
}

// The parts of a header's score. A row of periods stands for a Period column and more.
const (
	scorePerField   = 3
	scoreForPeriods = 4
	scoreForJoining = 1
)

func stampOf(c cells.Cell) (period.Stamp, bool) {
	switch {
	case c.IsDate():
		return period.FromDate(c.Time(), c.Format.NoYear)
	case c.Kind == cells.Number:
		return period.FromNumber(c.Number, c.Time())
	case c.Kind == cells.Text:
		return period.Parse(c.Text)
	}
	return period.Stamp{}, false
}

func (s *spec) titleOf(c cells.Cell) title {
	t := title{cell: c}
	if c.Kind == cells.Text {
		t.heading = s.columns.match(c.Text)
	}
	if t.field == nil && (s.kind == historySheet || s.kind == byPeriodSheet) && namesDates(c.Text) {
		t.heading = heading{field: s.columns.named(fieldPeriod), rank: guessedRank}
	}
	if !s.mayBeWide {
		return t
	}
	if t.stamp, t.isPeriod = stampOf(c); t.isPeriod {
		_, isNumber := numeral.Parse(c.Text)
		t.heading, t.bare = heading{}, !c.IsDate() && (c.Kind == cells.Number || isNumber && t.stamp.IsPlain())
	} else if c.Kind == cells.Text {
		s.splitTitle(&t)
	}
	return t
}

// splitTitle reads a title that names both a field and a period, as in "Forecast Jan 27" or "Jan 27 (actual)".
func (s *spec) splitTitle(t *title) {
	const mostWords = 7
	list := strings.FieldsFunc(t.cell.Text, func(r rune) bool { return strings.ContainsRune(" \n_()[]", r) })
	for i := 1; i < len(list) && len(list) <= mostWords; i++ {
		front, back := strings.Join(list[:i], " "), strings.Join(list[i:], " ")
		for _, parts := range [][2]string{{front, back}, {back, front}} {
			h := s.columns.byKey[key(parts[0])]
			if h.field == nil || !h.field.holdsValues() {
				continue
			}
			if stamp, ok := period.Parse(parts[1]); ok && (t.field == nil || !stamp.IsPlain()) {
				t.heading, t.stamp, t.isPeriod = h, stamp, true
				return
			}
		}
	}
}

func (s *spec) titlesOf(row cells.Row) []title {
	titles := make([]title, len(row.Cells))
	for i, c := range row.Cells {
		titles[i] = s.titleOf(c)
	}
	if s.kind == correlationSheet {
		s.namePair(titles)
	}
	return titles
}

// namePair reads "Period 1, Period 2, Correlation" as a list of pairs, and not as a matrix of two periods.
func (s *spec) namePair(titles []title) {
	i := slices.IndexFunc(titles, func(t title) bool { return t.isPeriod })
	if i < 0 || i+2 >= len(titles) || !titles[i+1].isPeriod || titles[i].bare || !titles[i+2].is(plan.FieldCorrelation) {
		return
	}
	for j, name := range []plan.Field{fieldPeriod, fieldOtherPeriod} {
		titles[i+j] = title{cell: titles[i+j].cell, heading: heading{field: s.columns.named(name)}}
	}
}

// find returns the best title of a column that holds the field, or nil.
func (h *header) find(name plan.Field) (best *title) {
	for i := range h.titles {
		if t := &h.titles[i]; t.is(name) && !h.isPeriodColumn(*t) && (best == nil || t.rank < best.rank) {
			best = t
		}
	}
	return best
}

func (h *header) isPeriodColumn(t title) bool { return h.periods > 0 && t.isPeriod }

// findHeader returns the row, or the pair of rows, near the top of a sheet that is best understood as its header.
func (s *spec) findHeader(sheet *cells.Sheet) header {
	best := header{sheet: sheet}
	var above []title
	for at := range min(sheet.Len(), headerDepth) {
		row := sheet.Row(at, nil)
		titles := s.titlesOf(row)
		single := s.rate(header{sheet: sheet, last: at, titles: slices.DeleteFunc(slices.Clone(titles), func(t title) bool { return t.cell.Across })})
		if name := best.find(fieldItem); name != nil && single.isBareRun() && row.At(name.cell.Col).Kind != cells.Blank {
			single.score = 0 // an item whose demand happens to be 5, 6, 7
		}
		if single.score > best.score || single.score == best.score && single.periods > best.periods {
			best = single
		}
		if at > 0 && above[0].cell.Row == row.Index-1 {
			if pair := s.join(header{sheet: sheet, last: at}, above, titles); pair.score > best.score {
				best = pair
			}
		}
		if above = titles; best.last < at && s.heads(&best, row) {
			break // rows of data can look like a header too
		}
	}
	for up := 1; up <= 2 && up <= best.last && best.periods > 0; up++ {
		addYears(best.titles, sheet.Row(best.last-up, nil))
	}
	best.absorbUnits()
	return best
}

// isBareRun reports whether all that is understood of a header is a run of mere numbers.
func (h *header) isBareRun() bool {
	return h.score == scoreForPeriods && !slices.ContainsFunc(h.titles, func(t title) bool { return t.isPeriod && !t.bare })
}

// heads reports whether a header lacks nothing, and has a number of the row beneath one of its columns.
func (s *spec) heads(h *header, row cells.Row) bool {
	if h.score <= scorePerField || h.periods == 1 || s.missing(h) != nil || s.kind == itemsSheet && h.find(fieldItem) == nil {
		return false
	}
	return slices.ContainsFunc(h.titles, func(t title) bool {
		c := row.At(t.cell.Col)
		_, isNumber := numeral.Parse(c.Text)
		return (h.isPeriodColumn(t) || t.field != nil && t.field.holdsValues()) && (isNumber || c.Kind == cells.Number && !c.IsDate())
	})
}

// rate decides between the long and the wide form, and scores the header.
func (s *spec) rate(h header) header {
	fields, values := map[*field]bool{}, 0
	var periods []title
	for _, t := range h.titles {
		switch {
		case t.isPeriod:
			periods = append(periods, t)
		case t.field != nil && !t.is(fieldValue) || s.kind == ellipsoidSheet && t.field != nil:
			if t.field.holdsValues() && !fields[t.field] {
				values++
			}
			fields[t.field] = true
		}
	}
	h.score = scorePerField * len(fields)
	isLong := values > 0 && (h.find(fieldPeriod) != nil || len(periods) < 2)
	if !isLong && (len(periods) > 0 && h.find(fieldItem) != nil || isRun(periods)) {
		h.periods, h.score = len(periods), h.score+scoreForPeriods-scorePerField*values
	}
	return h
}

// isRun reports whether titles are periods beyond doubt: several labels, or numbers with none left out.
func isRun(periods []title) bool {
	var numbers []int
	for _, t := range periods {
		if n, _ := t.stamp.Count(); t.stamp.IsPlain() {
			numbers = append(numbers, n)
		}
	}
	if len(periods)-len(numbers) >= 2 {
		return true
	}
	slices.Sort(numbers)
	numbers = slices.Compact(numbers)
	gaps := 0
	for i := 1; i < len(numbers); i++ {
		if numbers[i] != numbers[i-1]+1 {
			gaps++
		}
	}
	if len(numbers) < 2 {
		return false
	}
	last := numbers[len(numbers)-1]
	passesNewYear := gaps == 1 && numbers[0] == 1 && (last == 12 || last == 52 || last == 53)
	return gaps == 0 || passesNewYear || gaps == 1 && last > 1900 // a year's total after the periods
}

// missing returns the first column that the long form needs and lacks, or nil.
func (s *spec) missing(h *header) *field {
	if h.periods > 0 || h.find(fieldMeasure) != nil && h.find(fieldValue) != nil {
		return nil
	}
	for _, f := range s.required {
		if h.find(plan.Field(f.Name)) == nil {
			return f
		}
	}
	if s.kind == historySheet && h.find(fieldPeriod) == nil && h.find(fieldYear) == nil {
		return s.columns.named(fieldPeriod)
	}
	return nil
}

// orient returns the sheet's header, read with items down or else with items across.
func (r *reader) orient(s *spec, sheet *cells.Sheet) header {
	const sample = 4 * headerDepth
	plain := s.findHeader(sheet)
	if plain.periods == 0 && plain.find(fieldItem) != nil && plain.find(fieldPeriod) != nil {
		return plain // the long form, whatever else it has or lacks
	}
	turned := s.findHeader(sheet.Transpose(sample))
	works := func(h *header) bool {
		return h.score > 0 && s.missing(h) == nil && (s.kind == itemsSheet || h.periods > 0 || repeatedFields(h.titles) == 0)
	}
	plainWorks, turnedWorks := works(&plain), works(&turned)
	turn := false
	switch {
	case !plainWorks || !turnedWorks:
		turn = turnedWorks && (turned.periods == 0 || !plain.holdsValues() || repeatedFields(plain.titles) > 0 || plain.find(fieldItem) == nil)
	case plain.periods == 0:
		turn = turned.periods == 0 && turned.score > plain.score || s.kind == byPeriodSheet && turned.score > plain.score && !plain.holdsValues()
	case s.kind == correlationSheet || turned.periods == 1 && plain.periods > 1:
	case turned.periods == 0:
		namesItems := plain.find(fieldItem) != nil && plain.find(fieldPeriod) != nil // turned, the items would be lost
		turn = turned.find(fieldPeriod) != nil && turned.holdsValues() && !namesItems
	default:
		turn = slices.Compare(r.evidence(&turned, true), r.evidence(&plain, false)) > 0
	}
	if turn {
		turned = s.findHeader(sheet.Transpose(math.MaxInt))
		turned.dropPreamble()
		return turned
	}
	return plain
}

// dropPreamble takes out of a turned header what stood above the table, such as the date of an export.
func (h *header) dropPreamble() {
	corner := cmp.Or(h.find(fieldItem), h.find(fieldPeriod))
	if corner == nil || h.periods == 0 || h.last+1 == h.sheet.Len() {
		return
	}
	start, below := corner.cell.Col, h.sheet.Row(h.last+1, nil)
	kept := slices.DeleteFunc(slices.Clone(h.titles), func(t title) bool { return t.cell.Col < start && below.At(t.cell.Col).Kind == cells.Blank })
	if slices.ContainsFunc(kept, h.isPeriodColumn) {
		h.titles = kept
	}
}

func (h *header) holdsValues() bool {
	return slices.ContainsFunc(h.titles, func(t title) bool { return t.field != nil && t.field.holdsValues() })
}

// evidence says how plausible a wide reading is, the weightiest point first: none of its periods is the name of an item,
// they are more than mere numbers, and a corner that says Period stands above them and not beside them.
func (r *reader) evidence(h *header, turned bool) []int {
	items, labels := 0, 0
	for _, t := range h.titles {
		if _, ok := r.catalogue.find(t.cell); t.isPeriod && ok {
			items++
		}
		if _, counted := t.stamp.Count(); t.isPeriod && !t.bare && !counted {
			labels++
		}
	}
	points := func(holds bool) int { return map[bool]int{true: 1}[holds] }
	return []int{points(items == 0), points(2*labels > h.periods), points(turned && h.find(fieldPeriod) != nil)}
}
