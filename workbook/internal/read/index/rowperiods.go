package index

import (
	"stockdrop/solver/plan"
	"stockdrop/workbook/internal/cells"
	"stockdrop/workbook/internal/period"
	"stockdrop/workbook/internal/read/rows"
	"stockdrop/workbook/internal/read/shape"
	"stockdrop/workbook/internal/read/words"
)

// label is the content of a period's cell and of its year's.
type label struct {
	number float64
	text   string
	isDate bool
	year   int
}

// place notes the period of a row.
func (x *indexer) place(l *rows.Line) {
	year := 0
	if l.Year.Kind != cells.Blank {
		year = shape.YearIn(l.Year)
	}
	if x.Period != shape.NoColumn {
		set(x.Table, &x.rowStamp, l.Position, x.stampOf(l.Period, year))
	} else if x.Wide && year != 0 {
		x.placeInYear(l.Position, year)
	}
	if x.Other != shape.NoColumn && !x.Wide {
		set(x.Table, &x.rowOther, l.Position, x.stampOf(l.At(x.Other), year))
	}
}

// placeInYear gives a wide row the stamps of the columns in its year. Those of the first row replace the columns' own.
func (x *indexer) placeInYear(at, year int) {
	offset, seen := x.years[year]
	if !seen {
		var dated []period.Stamp
		for _, c := range x.StampCells[:x.periodColumns] {
			stamp, _ := shape.StampOf(c)
			if stamp, ok := stamp.In(year); ok {
				dated = append(dated, stamp)
			}
		}
		switch {
		case len(dated) < x.periodColumns: // they have years of their own
		case len(x.rows) == 0:
			copy(x.Stamps, dated)
		case !x.hasRoomForStamps(x.StampCells[0]):
		default:
			offset = int32(len(x.Stamps))
			x.Stamps, x.StampCells = append(x.Stamps, dated...), append(x.StampCells, x.StampCells[:x.periodColumns]...)
		}
		x.years[year] = offset
	}
	set(x.Table, &x.rowYear, at, offset)
}

// stampOf returns the index of the stamp of a row's period.
func (x *indexer) stampOf(c cells.Cell, year int) int32 {
	if c.Kind == cells.Blank {
		return EveryPeriod
	}
	l := label{number: c.Number, text: c.Text, isDate: c.IsDate(), year: year}
	if l.isDate {
		l.number = float64(c.Time().Unix()) // one label for a day, whatever the time
	}
	if i, seen := x.labels[l]; seen {
		return i
	}
	stamp, ok := shape.StampOf(c)
	if !ok {
		if k := words.Key(c.Text); k == "all" || k == "allperiods" {
			return EveryPeriod
		}
		return NotAPeriod
	}
	stamp, _ = stamp.In(l.year)
	if !x.hasRoomForStamps(c) {
		return NotAPeriod
	}
	x.labels[l] = x.addStamp(stamp, c)
	return x.labels[l]
}

// hasRoomForStamps refuses a table that names far more periods than a plan may have.
func (t *Table) hasRoomForStamps(at cells.Cell) bool {
	if len(t.Stamps) >= 10*MaxPeriods {
		t.Fail(at, plan.Say("too-many-periods", "This sheet has too many different periods."), "Keep to 10,000 periods, written in one way.")
	}
	return len(t.Stamps) < 10*MaxPeriods
}
