package index

import (
	"cmp"
	"slices"
	"time"

	"stockdrop/solver/plan"
	"stockdrop/workbook/internal/cells"
	"stockdrop/workbook/internal/read/rows"
	"stockdrop/workbook/internal/read/shape"
	"stockdrop/workbook/internal/read/words"
)

const year = 366 * 24 * time.Hour

// dropStrayDates leaves out the rows of a ledger whose dates lie far from all others, as 1900 or a slip for 2026 does.
// They would give every item decades of no demand.
func (x *indexer) dropStrayDates() {
	counts := x.countByStamp()
	var dated []datedRows
	for i, stamp := range x.Stamps {
		if day, ok := stamp.Near(); ok && counts[i] > 0 {
			dated = append(dated, datedRows{int32(i), day, counts[i]})
		}
	}
	slices.SortFunc(dated, func(a, b datedRows) int { return a.day.Compare(b.day) })
	from, to := mainRun(dated, x.book.PlanDate)
	strays := map[int32]bool{}
	for _, d := range slices.Concat(dated[:from], dated[to:]) {
		strays[d.stamp] = true
		x.reportStrayDate(x.StampCells[d.stamp], d.rows)
		x.Stamps[d.stamp], x.StampCells[d.stamp] = x.Stamps[dated[from].stamp], x.StampCells[dated[from].stamp]
		delete(x.present, d.stamp)
	}
	x.rows = slices.DeleteFunc(x.rows, func(r ownedRow) bool { return len(strays) > 0 && strays[x.rowStamp[r.at]] })
}

// datedRows are the rows that share a stamp.
type datedRows struct {
	stamp int32
	day   time.Time
	rows  int
}

// mainRun returns the part of some dates, given in order, that is no stray. Strays are few, lie beyond a gap of more
// than a year that is also longer than the rest, up to five years, and are not near the Plan date, which may be zero.
func mainRun(dated []datedRows, planDate time.Time) (from, to int) {
	const fewestKept = 3
	total := 0
	for _, d := range dated {
		total += d.rows
	}
	areFew := func(part []datedRows) bool {
		rows := 0
		for _, d := range part {
			rows += d.rows
		}
		isNear := slices.ContainsFunc(part, func(d datedRows) bool { return !planDate.IsZero() && d.day.Sub(planDate).Abs() < year/2 })
		return !isNear && (rows == 1 || 20*rows <= total || len(part) == 1 && 4*rows <= total)
	}
	var gaps []int // the index after each
	for i := 1; i < len(dated); i++ {
		if dated[i].day.Sub(dated[i-1].day) > year {
			gaps = append(gaps, i)
		}
	}
	width := func(i int) time.Duration { return dated[i].day.Sub(dated[i-1].day) }
	slices.SortStableFunc(gaps, func(a, b int) int { return cmp.Compare(width(b), width(a)) })
	isFar := func(gap int, rest []datedRows) bool {
		span := rest[len(rest)-1].day.Sub(rest[0].day)
		isSparse := 4*span/time.Duration(len(rest)) > width(gap) // as one row a year is
		return len(rest) >= fewestKept && width(gap) > min(span, 5*year) && (!isSparse || width(gap) > 20*year)
	}
	from, to = 0, len(dated)
	for _, gap := range gaps {
		switch {
		case gap <= from || gap >= to:
		case areFew(dated[from:gap]) && isFar(gap, dated[gap:to]):
			from = gap
		case areFew(dated[gap:to]) && isFar(gap, dated[from:gap]):
			to = gap
		}
	}
	return from, to
}

// hasNoRealDate leaves out a row of a ledger whose date cell holds a stand-in, such as the first day of 1900 or the last of 9999.
func (x *indexer) hasNoRealDate(l *rows.Line) bool {
	if !l.Period.IsDate() || shape.IsPeriod(l.Period) {
		return false
	}
	x.reportStrayDate(l.Period, 1)
	return true
}

func (x *indexer) reportStrayDate(c cells.Cell, rows int) {
	if x.book.Journal.LeaveOut(x.At(c), rows, "Stray dates", "They lie far from all the other dates.") {
		x.warn(c, plan.Say("date-stray", "The date %s lies far from all the others. Rows with such dates were left out.", words.Quote(c.String())),
			"If they are demand, correct their dates. The Reading sheet says how many there are.")
	}
}
