package read

import (
	"stockdrop/workbook/internal/cells"
	"stockdrop/workbook/internal/period"
)

// label is the content of a period's cell and of its year's.
type label struct {
	number float64
	text   string
	isDate bool
	year   int
}

// place notes the period and the measure of a row.
func (x *indexer) place(l *line) {
	if l.year.Kind != cells.Blank {
		x.block.year = l.year
	}
	year := 0
	if x.block.year.Kind != cells.Blank {
		year = yearIn(x.block.year)
	}
	if x.rowStamp != nil {
		x.rowStamp[l.at] = x.stampOf(l.period, year)
	} else if x.wide && year != 0 {
		x.placeInYear(l.at, year)
	}
	if x.rowOther != nil {
		x.rowOther[l.at] = x.stampOf(l.At(x.other), year)
	}
	if l.measure != nil {
		if x.rowMeasure == nil {
			x.rowMeasure = make([]*heading, x.sheet.Len())
		}
		x.rowMeasure[l.at] = l.measure
	}
}

// placeInYear gives a wide row the stamps of the columns in its year. Those of the first row replace the columns' own.
func (x *indexer) placeInYear(at, year int) {
	offset, seen := x.years[year]
	if !seen {
		var dated []period.Stamp
		for _, c := range x.stampCells[:x.periodColumns] {
			stamp, _ := stampOf(c)
			if stamp, ok := stamp.In(year); ok {
				dated = append(dated, stamp)
			}
		}
		switch {
		case len(dated) < x.periodColumns: // they have years of their own
		case len(x.rows) == 0:
			copy(x.stamps, dated)
		case !x.hasRoomForStamps(x.stampCells[0]):
		default:
			offset = int32(len(x.stamps))
			x.stamps, x.stampCells = append(x.stamps, dated...), append(x.stampCells, x.stampCells[:x.periodColumns]...)
		}
		x.years[year] = offset
	}
	if x.rowYear == nil {
		x.rowYear = make([]int32, x.sheet.Len())
	}
	x.rowYear[at] = offset
}

// stampOf returns the index of the stamp of a row's period.
func (x *indexer) stampOf(c cells.Cell, year int) int32 {
	if c.Kind == cells.Blank {
		return everyPeriod
	}
	l := label{number: c.Number, text: c.Text, isDate: c.IsDate(), year: year}
	if l.isDate {
		l.number = float64(c.Time().Unix()) // one label for a day, whatever the time
	}
	if i, seen := x.labels[l]; seen {
		return i
	}
	stamp, ok := stampOf(c)
	if !ok {
		if k := key(c.Text); k == "all" || k == "allperiods" {
			return everyPeriod
		}
		return notAPeriod
	}
	stamp, _ = stamp.In(l.year)
	if !x.hasRoomForStamps(c) {
		return notAPeriod
	}
	x.labels[l] = x.addStamp(stamp, c)
	return x.labels[l]
}

// hasRoomForStamps refuses a table that names far more periods than a plan may have.
func (t *table) hasRoomForStamps(at cells.Cell) bool {
	if len(t.stamps) >= 10*maxPeriods {
		t.fail(at, "This sheet has too many different periods.", "Keep to 10,000 periods, written in one way.")
	}
	return len(t.stamps) < 10*maxPeriods
}
