package shape

import (
	"slices"
	"time"

	"stockdrop/workbook/internal/cells"
	"stockdrop/workbook/internal/period"
	"stockdrop/workbook/internal/read/names"
)

// findPlain returns the first row of texts that stands above columns of one type each, of which some hold no text.
// That is a header whether or not its words are known.
func (s schema) findPlain(sheet *cells.Sheet) (Header, bool) {
	const fewestRows = 3
	for at := range min(sheet.Len()-fewestRows, headerDepth) {
		row := sheet.Row(at, nil)
		if !isRowOfNames(row) {
			continue
		}
		h := Header{Schema: s.Sheet, Sheet: sheet, Last: at}
		if !h.headsTypedColumns(row) {
			continue
		}
		h.Titles = slices.DeleteFunc(s.titlesOf(row), func(t Title) bool { return t.Cell.Across })
		h = s.rate(h)
		h.Score = max(h.Score, 1)
		return h, h.Periods == 0
	}
	return Header{}, false
}

// isRowOfNames reports whether a row has several texts, nearly all different, and hardly anything else.
func isRowOfNames(row cells.Row) bool {
	texts := map[string]bool{}
	for _, c := range row.Cells {
		if c.Kind == cells.Text && !c.Across && typeOf(c) == aText {
			texts[c.Text] = true
		}
	}
	return len(texts) >= 2 && 6*len(texts) >= 5*len(row.Cells)
}

// headsTypedColumns reports whether most values below a row stand under its cells, and are of their column's type from the first row on.
func (h *Header) headsTypedColumns(row cells.Row) bool {
	all, alike, hasFigures := 0, 0, false
	for _, below := range h.TopRows() {
		all += len(below.Cells)
	}
	for _, heading := range row.Cells {
		var counts [cellTypes]int
		sample := h.Sample(heading.Col)
		for _, c := range sample {
			counts[typeOf(c)]++
		}
		most := slices.Max(counts[:])
		alike += most
		if len(sample) > 0 && counts[aText] < most {
			if typeOf(sample[0]) == aText && sample[0].Row == h.TopRows()[0].Index && counts[aText] == 1 {
				return false // the header goes on, or is yet to come
			}
			hasFigures = true
		}
	}
	return hasFigures && 5*alike >= 4*all
}

// isLedger reports whether a plain header is the sheet's first row, and has a column in which days come again.
// No other reading need then be tried.
func (h *Header) isLedger(keys Keys) bool {
	if h.Last > 0 || h.Find(names.Measure) != nil || slices.ContainsFunc(h.Titles, func(t Title) bool { return keys.Has(t.Cell) }) {
		return false
	}
	return slices.ContainsFunc(h.Titles, func(t Title) bool {
		sample, days := h.Sample(t.Cell.Col), map[string]bool{}
		for _, c := range sample {
			if typeOf(c) != aDate {
				return false
			}
			days[c.String()] = true
		}
		return len(days) < len(sample)-1
	})
}

// outweighs reports whether a plain header is likelier than the one that names or periods have shown.
func (h *Header) outweighs(other *Header, keys Keys) bool {
	key := other.Find(names.Key)
	switch {
	case other.Score == 0:
		return true
	case other.Sheet == h.Sheet: // a row of data may have a date, a run of numbers or a word that is a heading too
		return other.Last > h.Last && !isRowOfNames(h.Sheet.Row(other.Last, nil)) && other.resemblesItsRows() && (key == nil || key.Rank > 0)
	case h.Schema.Form == names.Log && h.Missing() == nil && h.Named(names.Quantity) != nil:
		return true
	case key != nil && key.Cell.Col == h.Titles[0].Cell.Row || slices.ContainsFunc(h.Titles, func(t Title) bool { return keys.Has(t.Cell) }):
		return false // the items run across
	case other.Periods > 0 && other.Find(names.Period) == nil && other.firstPeriod().bare && other.firstPeriod().Stamp.Unit() == period.Day && typeOf(other.firstPeriod().Cell) == aNumber:
		return true // codes of five digits are no days
	}
	return other.Periods == 0 && other.Score <= max(h.Score, scorePerField) || other.Periods > 0 && slices.ContainsFunc(h.Titles, func(t Title) bool {
		return t.Cell.Col > other.firstPeriod().Cell.Row && !t.Plays(names.Measure) && !t.Plays(names.Period) && h.holdsNoFigures(t.Cell.Col)
	}) || other.hasLedgerDates() && h.Find(names.Measure) == nil
}

// resemblesItsRows reports whether a header is made like the rows below it, and is not mostly a run of numbers.
func (h *Header) resemblesItsRows() bool {
	var periods []Title
	for _, t := range h.Titles {
		if sample := h.Sample(t.Cell.Col); len(sample) > 0 && typeOf(sample[0]) != typeOf(t.Cell) {
			return false
		}
		if t.bare && typeOf(t.Cell) == aNumber {
			periods = append(periods, t)
		}
	}
	const fewest = 4
	return len(periods) < fewest || 2*len(periods) <= len(h.Titles) || !isRun(periods)
}

func (h *Header) firstPeriod() Title { return h.Titles[slices.IndexFunc(h.Titles, h.IsPeriodColumn)] }

// holdsNoFigures reports whether a column is full of texts or dates.
func (h *Header) holdsNoFigures(col int) bool {
	sample := h.Sample(col)
	return len(sample) == len(h.TopRows()) && !slices.ContainsFunc(sample, func(c cells.Cell) bool { return typeOf(c) == aNumber })
}

// hasLedgerDates reports whether the periods of a wide header are like the dates of a ledger: some come again, or they fall on any days.
func (h *Header) hasLedgerDates() bool {
	const mostRepeats, mostGaps = 1, 7
	seen, gaps := map[Title]bool{}, map[time.Duration]bool{}
	var last time.Time
	for _, t := range h.Titles {
		if !h.IsPeriodColumn(t) {
			continue
		}
		seen[Title{Heading: t.Heading, Stamp: t.Stamp}] = true
		day, isDate := t.Stamp.Date()
		if isDate && !last.IsZero() {
			gaps[day.Sub(last)] = true
		}
		if last = day; !isDate {
			last = time.Time{}
		}
	}
	return h.Periods-len(seen) > mostRepeats || len(gaps) > mostGaps
}
