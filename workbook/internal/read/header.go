package read

import (
	"slices"
	"strings"

	"stockdrop/solver/plan"
	"stockdrop/workbook/internal/cells"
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
	scenario scenario
	bare     bool // a period that is written as a mere number, so that it could be a quantity
}

// isCorner reports whether a title heads what the rows are for.
func (t title) isCorner() bool { return t.is(fieldItem) || t.is(fieldPeriod) }

// header is one reading of the top of a sheet.
type header struct {
	sheet    *cells.Sheet
	titles   []title
	last     int         // the position in the sheet of the header's last row
	periods  int         // how many columns are periods; 0 in the long form
	score    int         // how much of it is understood
	unit     period.Unit // that a heading above the periods names
	top      []cells.Row // see topRows
	topAfter int         // the value of last for which top was read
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

func isPeriod(c cells.Cell) bool {
	_, ok := stampOf(c)
	return ok
}

// yearIn returns the year that a cell names, or 0.
func yearIn(c cells.Cell) int {
	stamp, _ := stampOf(c)
	if year, ok := stamp.AsYear(); ok {
		return year
	}
	return 0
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
		t.heading, t.bare = heading{}, isNumber(c) && (c.Kind == cells.Number || t.stamp.IsPlain()) || t.stamp.MayBeFraction()
	} else if c.Kind == cells.Text && s.columns.byKey[key(c.Text)].field == nil {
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
			if !h.holdsValues() {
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

// topRows returns the first rows below the header.
func (h *header) topRows() []cells.Row {
	if h.top == nil || h.topAfter != h.last {
		h.top, h.topAfter = nil, h.last
		for at := h.last + 1; at < min(h.sheet.Len(), h.last+1+sampleRows); at++ {
			h.top = append(h.top, h.sheet.Row(at, nil))
		}
	}
	return h.top
}

// isEmpty reports whether a column has nothing near the top.
func (h *header) isEmpty(col int) bool {
	return !slices.ContainsFunc(h.topRows(), func(row cells.Row) bool { return row.At(col).Kind != cells.Blank })
}

func (h *header) isPeriodColumn(t title) bool { return h.periods > 0 && t.isPeriod }

// findHeader returns the row, or the pair of rows, near the top of a sheet that is best understood as its header.
func (s *spec) findHeader(sheet *cells.Sheet) header {
	best := header{sheet: sheet}
	var above []title
	for at := range min(sheet.Len(), headerDepth) {
		row := sheet.Row(at, nil)
		titles := s.titlesOf(row)
		if best.periods == 0 && at+1 < sheet.Len() {
			s.readCorner(titles, sheet.Row(at+1, nil))
		}
		single := s.rate(header{sheet: sheet, last: at, titles: slices.DeleteFunc(slices.Clone(titles), func(t title) bool { return t.cell.Across })})
		if name := best.find(fieldItem); name != nil && single.isBareRun() && row.At(name.cell.Col).Kind != cells.Blank {
			single.score = 0 // an item whose demand happens to be 5, 6, 7
		}
		if single.score > best.score || single.score == best.score && single.periods > best.periods && (!single.isBareRun() || best.isBareRun()) {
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
	return slices.ContainsFunc(h.titles, func(t title) bool { return (h.isPeriodColumn(t) || t.holdsValues()) && isNumber(row.At(t.cell.Col)) })
}

// rate decides between the long and the wide form, and scores the header.
func (s *spec) rate(h header) header {
	fields, values := map[*field]bool{}, 0
	var periods []title
	for _, t := range h.titles {
		switch {
		case t.isPeriod:
			periods = append(periods, t)
		case t.field != nil && !t.is(fieldValue) && !t.is(fieldScenario) || s.kind == ellipsoidSheet && t.field != nil:
			if t.field.holdsValues() && !fields[t.field] {
				values++
			}
			fields[t.field] = true
		}
	}
	h.score = scorePerField * len(fields)
	if len(periods) > 1 && values > 0 && h.last+1 < h.sheet.Len() && !slices.ContainsFunc(h.titles, func(t title) bool { return t.holdsValues() && !t.isPeriod && !h.isEmpty(t.cell.Col) }) {
		h.score, values = h.score-scorePerField*values, 0 // on a turned sheet, they are captions
	}
	isLong := values > 0 && (h.find(fieldPeriod) != nil || len(periods) < 2)
	if !isLong && (s.kind == correlationSheet || !h.hasPeriodsDown(periods)) && (len(periods) > 0 && h.find(fieldItem) != nil || isRun(periods)) {
		h.periods, h.score = len(periods), h.score+scoreForPeriods-scorePerField*values
	}
	return h
}

// hasPeriodsDown reports whether a Period column beside the items outweighs the titles that are periods: a single one,
// such as Out, which is a month in Portuguese, or years beside months.
func (h *header) hasPeriodsDown(across []title) bool {
	column := h.find(fieldPeriod)
	if column == nil || h.find(fieldItem) == nil || len(across) == 0 || h.last+1 == h.sheet.Len() {
		return false
	}
	down, ok := stampOf(h.sheet.Row(h.last+1, nil).At(column.cell.Col))
	return ok && (len(across) == 1 && !across[0].stamp.HasYear() || across[0].stamp.Unit() == period.Year && !down.HasYear())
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
	if h.periods > 0 || slices.ContainsFunc(h.titles, func(t title) bool { return t.scenario.name != "" }) || h.find(fieldMeasure) != nil && h.find(fieldValue) != nil {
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

func (h *header) holdsValues() bool {
	return slices.ContainsFunc(h.titles, title.holdsValues)
}
