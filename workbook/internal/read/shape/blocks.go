package shape

import (
	"slices"

	"stockdrop/solver/plan"
	"stockdrop/workbook/internal/cells"
	"stockdrop/workbook/internal/period"
	"stockdrop/workbook/internal/read/journal"
	"stockdrop/workbook/internal/read/names"
)

// The corner of a header is the heading of its items, or on a turned sheet that of its periods.

// readCorner reads the measure in the corner of a wide header, as in "Mean | Jan | Feb" above the items.
func (s schema) readCorner(titles []Title, below cells.Row) {
	corner := &titles[0]
	if !corner.HoldsValues() || corner.IsPeriod || len(titles) < 3 || !titles[1].IsPeriod || !titles[2].IsPeriod {
		return
	}
	name := below.At(corner.Cell.Col)
	if name.Kind != cells.Text || IsNumber(name) || s.Columns.Match(name.Text).Field != nil || !IsNumber(below.At(titles[1].Cell.Col)) {
		return
	}
	for i := range titles {
		if titles[i].IsPeriod && titles[i].Field == nil {
			titles[i].Heading = corner.Heading
		}
	}
	corner.Heading = names.Heading{Field: s.Columns.Playing(names.Key)}
}

// joinBlocks reads blocks that stand side by side as one table, where each repeats the first column, row for row.
// A measure in, before or above the corner of a block holds for its periods.
func (h *Header) joinBlocks() {
	first := slices.IndexFunc(h.Titles, func(t Title) bool { return t.Plays(names.Key) || h.Periods > 0 && t.Plays(names.Period) })
	if first < 0 {
		return
	}
	var joined []Title
	var measure names.Heading
	corner := h.Titles[first]
	for i, c := range h.Titles {
		mayBeCorner := i > first+1 && !c.IsPeriod && (c.Field == corner.Field || h.Periods > 0 && c.HoldsValues())
		if i != first && (!mayBeCorner || !h.columnsAgree(corner.Cell.Col, c.Cell.Col)) {
			if c.IsPeriod && c.Field == nil && measure.Field != h.Schema.Across {
				c.Heading = measure
			}
			joined = append(joined, c)
			continue
		}
		switch before := h.Titles[max(i-1, 0)]; {
		case c.HoldsValues():
			measure = c.Heading
		case h.Periods > 0 && before.HoldsValues() && !before.IsPeriod && h.IsEmpty(before.Cell.Col):
			measure, joined = before.Heading, joined[:len(joined)-1]
		default:
			measure = h.measureAbove(c.Cell)
		}
		if i == first {
			joined = append(joined, c)
		} else {
			h.Dropped[c.Cell.Col] = "It repeats the first column."
		}
	}
	h.Titles = joined
}

// measureAbove returns the field of values that the caption above the corner of a header names, if any.
func (h *Header) measureAbove(corner cells.Cell) names.Heading {
	const reach = 2 // a row of years may lie between
	top := h.Sheet.Find(corner.Row)
	for at := top - 1; at >= max(0, top-reach); at-- {
		row := h.Sheet.Row(at, nil)
		if named := h.Schema.Columns.Match(row.At(corner.Col).Text); named.HoldsValues() && !IsNumber(row.At(corner.Col+1)) {
			return named
		}
	}
	return names.Heading{}
}

func (h *Header) columnsAgree(one, other int) bool {
	var row cells.Row
	for at := h.Last + 1; at < h.Sheet.Len(); at++ {
		if row = h.Sheet.Row(at, row.Cells); row.At(one).String() != row.At(other).String() {
			return false
		}
	}
	return true
}

// cutSideTable ends a header where, after a gap, another table starts with an Item column of its own.
func (h *Header) cutSideTable(j *journal.Journal) {
	titles := h.Titles
	first := slices.IndexFunc(titles, func(t Title) bool { return t.Plays(names.Key) })
	for i := first + 1; first >= 0 && i < len(titles); i++ {
		if !titles[i].Plays(names.Key) || titles[i].Rank != titles[first].Rank || titles[i].Cell.Col == titles[i-1].Cell.Col+1 {
			continue
		}
		for _, t := range titles[i:] {
			h.Dropped[t.Cell.Col] = "It belongs to a second table."
		}
		if h.Titles = titles[:i]; slices.ContainsFunc(titles[i:], func(t Title) bool { return t.IsPeriod || t.HoldsValues() }) {
			j.Warn(h.At(titles[i].Cell), plan.Say("second-table", "A second table starts here. It was not read."), "If it is input, give it the same items as the first, in the same order. If not, nothing needs doing.")
		}
		return
	}
}

// dateByYearTotals gives months their year where a column for each year stands before or after them and holds their sum,
// as in a pivot table. Those columns are left out.
func (h *Header) dateByYearTotals() {
	isYear := func(c Title) bool { return h.IsPeriodColumn(c) && c.Stamp.Unit() == period.Year }
	if !slices.ContainsFunc(h.Titles, isYear) {
		return
	}
	for _, step := range []int{1, -1} {
		dated, fits := slices.Clone(h.Titles), true
		for i, total := range h.Titles {
			if fits && isYear(total) {
				months := dateRun(dated, i, step)
				fits = len(months) > 0 && (h.isSumOf(total.Cell.Col, months) || step == 1 && h.IsEmpty(total.Cell.Col))
			}
		}
		if fits {
			h.Titles = slices.DeleteFunc(dated, func(c Title) bool {
				if isYear(c) {
					h.Dropped[c.Cell.Col] = "It holds the sum of a year."
				}
				return isYear(c)
			})
			return
		}
	}
}

// dateRun gives the year of one title to the periods next to it in one direction, and returns their columns but for quarters.
func dateRun(titles []Title, from, step int) (columns []Title) {
	year, _ := titles[from].Stamp.AsYear()
	for i := from + step; i >= 0 && i < len(titles) && titles[i].IsPeriod; i += step {
		stamp, fits := titles[i].Stamp.In(year)
		if !fits {
			break
		}
		if titles[i].Stamp = stamp; stamp.Unit() != period.Quarter {
			columns = append(columns, titles[i])
		}
	}
	return columns
}
