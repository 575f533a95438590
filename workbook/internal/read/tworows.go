package read

import (
	"math"
	"slices"

	"stockdrop/templates"
	"stockdrop/workbook/internal/cells"
	"stockdrop/workbook/internal/period"
)

// join reads two rows as one header. Its score is 0 if the lower row is more likely data.
func (s *spec) join(h header, upper, lower []title) header {
	byColumn := map[int]title{}
	for _, t := range upper {
		byColumn[t.cell.Col] = t
	}
	joined, carried := false, title{}
	for _, low := range lower {
		up, hasUpper := byColumn[low.cell.Col]
		if delete(byColumn, low.cell.Col); low.cell.Across {
			continue
		}
		if hasUpper && !low.cell.Down {
			if carried = up; low.isCorner() && up.unit.span == period.Year {
				carried.unit = unit{} // Annual forecast is only a title there
			}
		}
		t, changed, ok := s.joinTitles(up, carried, low)
		if !ok {
			return header{}
		}
		if low.isPeriod && carried.is(fieldPeriod) {
			h.unit = spanIn(carried.cell.Text)
		}
		h.titles, joined = append(h.titles, t), joined || changed
	}
	for _, up := range byColumn {
		if !up.cell.Across {
			h.titles = append(h.titles, up)
		}
	}
	slices.SortFunc(h.titles, func(a, b title) int { return a.cell.Col - b.cell.Col })
	if h = s.rate(h); h.periods == 1 {
		return header{}
	}
	if h.periods > 0 {
		row := h.sheet.Row(h.last-1, nil)
		joined = addYears(h.titles, row) || preferDates(h.titles, upper, lower) || spansYears(upper, lower) || joined
	}
	if joined || h.unit != period.Unknown {
		h.score += scoreForJoining
	}
	if h.periods > 0 {
		h.score += scorePerField * repeatedFields(lower)
	}
	return h
}

// repeatedFields returns how many fields head several columns, as Mean and Std dev do under each period.
func repeatedFields(titles []title) (count int) {
	columns := map[*field]int{}
	for _, t := range titles {
		if t.holdsValues() && !t.cell.Across {
			if columns[t.field]++; columns[t.field] == 2 {
				count++
			}
		}
	}
	return count
}

// joinTitles reads the two cells of one column. carried is the last upper title at or before the column.
func (s *spec) joinTitles(up, carried, low title) (t title, changed, ok bool) {
	isCaption := low.isCorner() && up.holdsValues()
	if up.cell.Kind == cells.Text && low.cell.Kind == cells.Text && !low.cell.Down && !low.isPeriod && key(low.cell.Text) != "" && !isCaption {
		for _, name := range []string{up.cell.Text + " " + low.cell.Text, low.cell.Text + " " + up.cell.Text} {
			if h := s.columns.match(name); h.field != nil && !h.unit.unknown && (h.field != low.field || h.addsSpanTo(low.heading)) {
				low.heading, low.cell.Text = h, name
				return low, true, true
			}
		}
	}
	_, isYear := carried.stamp.AsYear()
	switch {
	case low.isPeriod && carried.holdsValues():
		low.heading = carried.heading
		return low, true, true
	case low.holdsValues() && !low.isPeriod && !low.cell.Down && carried.isPeriod && (!isYear || up.isPeriod):
		carried.heading, carried.cell.Col = low.heading, low.cell.Col
		return carried, true, true
	}
	return low, false, up.field == nil || low.field != nil || low.isPeriod && (up.is(fieldPeriod) || up.is(fieldYear))
}

// addsSpanTo reports whether a heading gives the length of time that another of the same field lacks, as "days" above Lead time does.
func (h heading) addsSpanTo(other heading) bool {
	return h.takesSpan() && h.unit.span != period.Unknown && other.unit.span == period.Unknown
}

// addYears gives the periods the years that stand above them, each year holding until the next.
// It reports whether it did.
func addYears(titles []title, above cells.Row) bool {
	dated, years, count, labelled := slices.Clone(titles), map[int]bool{}, 0, false
	year, next, lowest := 0, 0, math.MaxInt
	for i, t := range dated {
		for ; next < len(above.Cells) && above.Cells[next].Col <= t.cell.Col; next++ {
			stamp, _ := stampOf(above.Cells[next])
			if y, ok := stamp.AsYear(); ok {
				year = y
			}
		}
		if _, isYear := t.stamp.AsYear(); !t.isPeriod || isYear || t.stamp.HasYear() {
			continue
		}
		var ok bool
		if dated[i].stamp, ok = t.stamp.In(year); !ok {
			return false
		}
		n, _ := t.stamp.Count()
		years[year], count, labelled, lowest = true, count+1, labelled || !t.stamp.IsPlain(), min(lowest, n)
	}
	if !labelled && (count <= len(years) || len(years) == 1 && lowest <= 12) {
		return false // the numbers may be the demand of each year, or count anything
	}
	copy(titles, dated)
	return true
}

// spansYears reports whether the upper row holds years, and the lower a longer run of periods.
func spansYears(upper, lower []title) bool {
	years := 0
	for _, t := range upper {
		if _, isYear := t.stamp.AsYear(); t.isPeriod && !isYear {
			return false
		} else if t.isPeriod && !t.cell.Across {
			years++
		}
	}
	periods := slices.DeleteFunc(slices.Clone(lower), func(t title) bool { return !t.isPeriod })
	return years > 0 && len(periods) > years+1 && isRun(periods)
}

// preferDates picks the dates where one row of a header has dates and the other numbers. It reports whether that is so.
func preferDates(titles, upper, lower []title) bool {
	labelled := slices.ContainsFunc(lower, func(t title) bool { return t.field != nil && !t.cell.Down })
	chosen, seen, count := slices.Clone(titles), map[period.Stamp]bool{}, 0
	for i, low := range titles {
		at, found := slices.BinarySearchFunc(upper, low.cell.Col, func(t title, col int) int { return t.cell.Col - col })
		if !low.isPeriod {
			continue
		}
		if !found || !upper[at].isPeriod || upper[at].cell == low.cell || seen[upper[at].stamp] {
			return false
		}
		up := upper[at]
		seen[up.stamp], count = true, count+1
		if n, _ := low.stamp.Count(); low.bare && !labelled && (n != count || len(lower) < 4) {
			return false // more likely a forecast for all items
		}
		if _, isYear := up.stamp.AsYear(); !low.stamp.HasYear() && !up.bare && !isYear {
			chosen[i] = up
		}
	}
	copy(titles, chosen)
	return true
}

func spanIn(text string) period.Unit {
	u, _ := unitIn(text)
	return u.span
}

// absorbUnits adds a row of units beneath the header to the header.
func (h *header) absorbUnits() {
	if h.score == 0 || h.last+1 == h.sheet.Len() {
		return
	}
	row, found := h.sheet.Row(h.last+1, nil), false
	withUnits := slices.Clone(h.titles)
	for i, t := range withUnits {
		c := row.At(t.cell.Col)
		isNumeric := h.isPeriodColumn(t) || t.field != nil && t.field.Kind >= templates.Number
		if isNumeric && (c.Kind == cells.Number || isNumber(c) && key(c.Text) != "") {
			return
		}
		outside, inside := words(c.Text)
		if u, isUnit := unitIn(c.Text); isNumeric && c.Kind == cells.Text && (isUnit || len(outside) == 0 && len(inside) > 0) {
			found = true
			if u.unknown = false; u != (unit{}) {
				withUnits[i].unit = u
			}
		}
	}
	if found {
		h.titles, h.last = withUnits, h.last+1
	}
}

// dateByYearTotals gives months their year where a column for each year stands before or after them and holds their sum,
// as in a pivot table. Those columns are left out.
func (t *table) dateByYearTotals(h *header) {
	isYear := func(c title) bool { return h.isPeriodColumn(c) && c.stamp.Unit() == period.Year }
	if !slices.ContainsFunc(h.titles, isYear) {
		return
	}
	for _, step := range []int{1, -1} {
		dated, fits := slices.Clone(h.titles), true
		for i, total := range h.titles {
			if fits && isYear(total) {
				months := dateRun(dated, i, step)
				fits = len(months) > 0 && (h.isSumOf(total.cell.Col, months) || step == 1 && h.isEmpty(total.cell.Col))
			}
		}
		if fits {
			h.titles = slices.DeleteFunc(dated, func(c title) bool {
				t.dropped[c.cell.Col] = t.dropped[c.cell.Col] || isYear(c)
				return isYear(c)
			})
			return
		}
	}
}

// dateRun gives the year of one title to the periods next to it in one direction, and returns their columns but for quarters.
func dateRun(titles []title, from, step int) (columns []column) {
	year, _ := titles[from].stamp.AsYear()
	for i := from + step; i >= 0 && i < len(titles) && titles[i].isPeriod; i += step {
		stamp, fits := titles[i].stamp.In(year)
		if !fits {
			break
		}
		if titles[i].stamp = stamp; stamp.Unit() != period.Quarter {
			columns = append(columns, column{title: titles[i].cell})
		}
	}
	return columns
}
