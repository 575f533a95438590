package shape

import (
	"slices"
	"strings"

	"stockdrop/workbook/internal/cells"
	"stockdrop/workbook/internal/period"
	"stockdrop/workbook/internal/read/names"
	"stockdrop/workbook/internal/read/words"
)

// The parts of a header's score. A row of periods stands for a Period column and more.
const (
	scorePerField   = 3
	scoreForPeriods = 4
	scoreForJoining = 1
)

func (s schema) titleOf(c cells.Cell) Title {
	t := Title{Cell: c}
	if told, ok := s.Columns.Telling(c.String()); ok {
		return Title{Cell: c, Heading: told}
	}
	if c.Kind == cells.Text {
		t.Heading = s.Columns.Match(c.Text)
	}
	if t.Field == nil && (s.Form == names.Log || s.Form == names.Events) && namesDates(c.Text) {
		t.Heading = names.Heading{Field: s.Columns.Playing(names.Period), Rank: names.Guessed}
	}
	if t.Field == nil && s.Form == names.Log && s.namesQuantities(c.Text) {
		t.Heading = names.Heading{Field: s.Across, Rank: names.Guessed}
	}
	if !s.MayBeWide() {
		return t
	}
	if t.Stamp, t.IsPeriod = StampOf(c); t.IsPeriod {
		t.Heading, t.bare = names.Heading{}, IsNumber(c) && (c.Kind == cells.Number || t.Stamp.IsPlain()) || t.Stamp.MayBeFraction()
	} else if c.Kind == cells.Text && s.Columns.Exactly(c.Text).Field == nil {
		s.splitTitle(&t)
	}
	return t
}

// splitTitle reads a title that names both a field and a period, as in "Forecast Jan 27" or "Jan 27 (actual)".
func (s schema) splitTitle(t *Title) {
	const mostWords = 7
	list := strings.FieldsFunc(t.Cell.Text, func(r rune) bool { return strings.ContainsRune(" \n_()[]", r) })
	for i := 1; i < len(list) && len(list) <= mostWords; i++ {
		front, back := strings.Join(list[:i], " "), strings.Join(list[i:], " ")
		for _, parts := range [][2]string{{front, back}, {back, front}} {
			h := s.Columns.Exactly(parts[0])
			if !h.HoldsValues() {
				continue
			}
			if stamp, ok := period.Parse(parts[1]); ok && (t.Field == nil || !stamp.IsPlain()) {
				t.Heading, t.Stamp, t.IsPeriod = h, stamp, true
				return
			}
		}
	}
}

func (s schema) titlesOf(row cells.Row) []Title {
	titles := make([]Title, len(row.Cells))
	for i, c := range row.Cells {
		titles[i] = s.titleOf(c)
	}
	if s.Form == names.Matrix {
		s.namePair(titles)
	}
	return titles
}

// namePair reads "Period 1, Period 2, Correlation" as a list of pairs, and not as a matrix of two periods.
func (s schema) namePair(titles []Title) {
	i := slices.IndexFunc(titles, func(t Title) bool { return t.IsPeriod })
	if i < 0 || i+2 >= len(titles) || !titles[i+1].IsPeriod || titles[i].bare || !titles[i+2].HoldsValues() {
		return
	}
	for j, role := range []names.Role{names.Period, names.Other} {
		titles[i+j] = Title{Cell: titles[i+j].Cell, Heading: names.Heading{Field: s.Columns.Playing(role)}}
	}
}

// findHeader returns the row, or the pair of rows, near the top of a sheet that is best understood as its header.
func (s schema) findHeader(sheet *cells.Sheet) Header {
	best := Header{Schema: s.Sheet, Sheet: sheet}
	var above []Title
	for at := range min(sheet.Len(), headerDepth) {
		row := sheet.Row(at, nil)
		titles := s.titlesOf(row)
		if best.Periods == 0 && at+1 < sheet.Len() {
			s.readCorner(titles, sheet.Row(at+1, nil))
		}
		single := s.rate(Header{Schema: s.Sheet, Sheet: sheet, Last: at, Titles: slices.DeleteFunc(slices.Clone(titles), func(t Title) bool { return t.Cell.Across })})
		if name := best.Find(names.Key); name != nil && single.isBareRun() && row.At(name.Cell.Col).Kind != cells.Blank {
			single.Score = 0 // an item whose demand happens to be 5, 6, 7
		}
		if at > 0 && single.isBareRun() && single.isHeadedBy(above) {
			break // a row of data, under headings that are not understood
		}
		if best.Last == at-1 && single.supersedes(&best) {
			if best = single; best.Periods == 0 {
				above = titles
				continue
			}
		}
		if single.Score > best.Score || single.Score == best.Score && single.Periods > best.Periods && (!single.isBareRun() || best.isBareRun()) {
			best = single
		}
		if at > 0 && above[0].Cell.Row == row.Index-1 {
			if pair := s.join(Header{Schema: s.Sheet, Sheet: sheet, Last: at}, above, titles); pair.Score > best.Score {
				best = pair
			}
		}
		if above = titles; best.Last < at && s.heads(&best, row) {
			break // rows of data can look like a header too
		}
	}
	for up := 1; up <= 2 && up <= best.Last && best.Periods > 0; up++ {
		addYears(best.Titles, sheet.Row(best.Last-up, nil))
	}
	best.absorbUnits()
	return best
}

// supersedes reports whether a header is a whole one right under another, as when an export is pasted below a template's.
func (h *Header) supersedes(above *Header) bool {
	key := h.Find(names.Key)
	return key != nil && !key.Cell.Down && above.Find(names.Key) != nil && above.Periods == 0 && (h.HoldsValues() || h.Periods > 1) && h.Missing() == nil &&
		!slices.ContainsFunc(h.Titles, func(t Title) bool { return IsNumber(t.Cell) })
}

// isBareRun reports whether all that is understood of a header is a run of mere numbers.
func (h *Header) isBareRun() bool {
	return h.Score == scoreForPeriods && !slices.ContainsFunc(h.Titles, func(t Title) bool { return t.IsPeriod && !t.bare })
}

// isHeadedBy reports whether a run of numbers has a name before it and a different text above each, as data has.
func (h *Header) isHeadedBy(above []Title) bool {
	texts := map[string]bool{}
	for _, t := range above {
		if t.Cell.Kind == cells.Text && t.Cell.Row == h.Titles[0].Cell.Row-1 && t.Cell.Col > h.Titles[0].Cell.Col && !t.IsPeriod && !t.HoldsValues() {
			texts[t.Cell.Text] = true
		}
	}
	return !h.Titles[0].IsPeriod && h.Periods > 1 && len(texts) >= h.Periods
}

// heads reports whether a header lacks nothing, and has a number of the row beneath one of its columns.
func (s schema) heads(h *Header, row cells.Row) bool {
	if h.Score <= scorePerField || h.Periods == 1 || h.Missing() != nil || s.Form == names.List && h.Find(names.Key) == nil {
		return false
	}
	return slices.ContainsFunc(h.Titles, func(t Title) bool { return (h.IsPeriodColumn(t) || t.HoldsValues()) && IsNumber(row.At(t.Cell.Col)) })
}

// rate decides between the long and the wide form, and scores the header.
func (s schema) rate(h Header) Header {
	fields, values := map[*names.Field]bool{}, 0
	var periods []Title
	for _, t := range h.Titles {
		switch {
		case t.IsPeriod:
			periods = append(periods, t)
		case t.Field != nil && !t.Plays(names.Amount) && !t.Plays(names.Case):
			if t.HoldsValues() && !fields[t.Field] {
				values++
			}
			fields[t.Field] = true
		}
	}
	h.Score = scorePerField * len(fields)
	if len(periods) > 1 && values > 0 && h.Last+1 < h.Sheet.Len() && !slices.ContainsFunc(h.Titles, func(t Title) bool { return t.HoldsValues() && !t.IsPeriod && !h.IsEmpty(t.Cell.Col) }) {
		h.Score, values = h.Score-scorePerField*values, 0 // on a turned sheet, they are captions
	}
	isLong := values > 0 && (h.Find(names.Period) != nil || len(periods) < 2)
	if !isLong && (s.Form == names.Matrix || !h.hasPeriodsDown(periods)) && (len(periods) > 0 && h.Find(names.Key) != nil || isRun(periods)) {
		h.Periods, h.Score = len(periods), h.Score+scoreForPeriods-scorePerField*values
	}
	return h
}

// hasPeriodsDown reports whether a Period column beside the items outweighs the titles that are Periods: a single one,
// such as Out, which is a month in Portuguese, or years beside months.
func (h *Header) hasPeriodsDown(across []Title) bool {
	column := h.Find(names.Period)
	if column == nil || h.Find(names.Key) == nil || len(across) == 0 || h.Last+1 == h.Sheet.Len() {
		return false
	}
	down, ok := StampOf(h.Sheet.Row(h.Last+1, nil).At(column.Cell.Col))
	return ok && (len(across) == 1 && !across[0].Stamp.HasYear() || across[0].Stamp.Unit() == period.Year && !down.HasYear())
}

// isRun reports whether titles are periods beyond doubt: several labels, or numbers with none left out.
func isRun(periods []Title) bool {
	var numbers []int
	for _, t := range periods {
		if n, _ := t.Stamp.Count(); t.Stamp.IsPlain() {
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

var (
	// PeriodWords end the heading of a column of periods.
	PeriodWords    = words.List("period")
	notPeriodWords = words.List("not period", "other date")
)

// namesQuantities reports whether a heading has a word for what a log counts, and none for anything else.
func (s schema) namesQuantities(text string) bool {
	return s.Hints.In(text) && !s.NotHints.In(text) && !strings.ContainsAny(text, "0123456789") && s.Beside.Match(text).Field == nil
}

// namesDates reports whether a heading is a word or two and then Date, Month, Week or Period, as in "Promised date".
func namesDates(text string) bool {
	list, _ := words.Split(text)
	return len(list) > 1 && len(list) <= 3 && PeriodWords[list[len(list)-1]] && !words.Tenses.In(text) && !notPeriodWords.In(text)
}

// HasOnlyPeriods reports whether nothing of a header is understood but its periods.
func (h *Header) HasOnlyPeriods() bool { return h.Score == scoreForPeriods && !h.HoldsValues() }
