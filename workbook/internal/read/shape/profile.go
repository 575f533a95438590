package shape

import (
	"math"
	"strings"
	"time"

	"stockdrop/workbook/internal/cells"
	"stockdrop/workbook/internal/numeral"
	"stockdrop/workbook/internal/period"
)

// profileRows is how many rows, spread over a table, show what its columns hold.
const profileRows = 500

// Profile is what the values of a column are like, whatever its heading says.
type Profile struct {
	Cells    []cells.Cell // one for each row that was looked at
	Values   []float64    // likewise; 0 for a cell that is no number
	IDs      []int        // likewise: equal for equal cells, and 0 for a blank
	Filled   int          // cells that are neither blank nor faulty
	Distinct int

	Numbers, Whole int
	Dates          int  // that cannot be anything else
	Periods        int  // that may be periods, such as Jan or 3
	Serial         bool // whole numbers that rise from row to row
	Even           bool // all are of one length
	Longest        int  // in bytes
}

// Share returns a count as a part of the filled cells.
func (p *Profile) Share(count int) float64 { return float64(count) / float64(max(1, p.Filled)) }

// Decides reports whether the rows that agree in this column agree in another too.
func (p *Profile) Decides(other *Profile) bool {
	with := make([]int, p.Distinct+1)
	for i, id := range p.IDs {
		if id == 0 || other.IDs[i] == 0 {
			continue
		}
		if with[id] != 0 && with[id] != other.IDs[i] {
			return false
		}
		with[id] = other.IDs[i]
	}
	return true
}

// After returns the part of the cells that are dates after a day, or 0 if that is zero.
func (p *Profile) After(today time.Time) float64 {
	future := 0
	for _, c := range p.Cells {
		stamp, _ := StampOf(c)
		if day, isDate := stamp.Date(); isDate && !today.IsZero() && day.After(today) {
			future++
		}
	}
	return p.Share(future)
}

// Examples returns the first few different values.
func (p *Profile) Examples() (texts []string) {
	const most = 4
	for i, id := range p.IDs {
		if id > len(texts) && len(texts) < most {
			texts = append(texts, p.Cells[i].String())
		}
	}
	return texts
}

// Profile returns that of a column.
func (h *Header) Profile(col int) *Profile {
	if h.profiles == nil || h.spreadAfter != h.Last {
		h.profiles, h.spread, h.spreadAfter = map[int]*Profile{}, h.spreadRows(), h.Last
	}
	if h.profiles[col] == nil {
		h.profiles[col] = profileOf(h.spread, col)
	}
	return h.profiles[col]
}

// spreadRows returns runs of rows from all over the table. A run shows what neighbours have in common.
func (h *Header) spreadRows() (rows []cells.Row) {
	const run, mostCells = 25, 200_000
	total, read := h.Sheet.Len()-h.Last-1, 0
	for i := 0; i < min(total, profileRows) && read < mostCells; i++ {
		at := i
		if total > profileRows {
			at = i/run*(total/(profileRows/run)) + i%run
		}
		row := h.Sheet.Row(h.Last+1+at, nil)
		rows, read = append(rows, row), read+len(row.Cells)
	}
	return rows
}

func profileOf(rows []cells.Row, col int) *Profile {
	p := &Profile{Cells: make([]cells.Cell, len(rows)), Values: make([]float64, len(rows)), IDs: make([]int, len(rows)), Serial: true, Even: true}
	ids, last := map[string]int{}, math.Inf(-1)
	for i, row := range rows {
		c := row.At(col)
		if c.Kind == cells.Blank || c.Kind == cells.Fault || c.Across {
			continue
		}
		text := c.String()
		if ids[text] == 0 {
			ids[text] = len(ids) + 1
		}
		p.Even, p.Longest = p.Even && (p.Filled == 0 || len(text) == p.Longest), max(p.Longest, len(text))
		p.Cells[i], p.IDs[i], p.Filled = c, ids[text], p.Filled+1
		switch typeOf(c) {
		case aDate:
			p.Dates++
		case aNumber:
			p.Values[i], p.Numbers = NumberIn(c, nil), p.Numbers+1
			if p.Values[i] == math.Trunc(p.Values[i]) {
				p.Whole++
			}
		}
		if IsPeriod(c) {
			p.Periods++
		}
		p.Serial, last = p.Serial && p.Values[i] > last, p.Values[i]
	}
	p.Distinct, p.Serial = len(ids), p.Serial && p.Whole == p.Filled
	return p
}

// cellType is the plainest thing that a cell holds.
type cellType uint8

const (
	aText cellType = iota
	aNumber
	aDate
	cellTypes
)

func typeOf(c cells.Cell) cellType {
	const firstOfEightDigits = 10_000_000
	stamp, isPeriod := StampOf(c)
	isDated := isPeriod && stamp.HasYear()
	if c.Kind != cells.Text {
		if c.IsDate() || isDated && c.Number >= firstOfEightDigits {
			return aDate
		}
		return aNumber
	}
	n, isNumber := numeral.Parse(c.Text)
	switch {
	case isDated && (!isNumber || n.Unit != "" || stamp.Unit() == period.Day && len(c.Text) >= len("20270131")):
		return aDate
	case isNumber && !strings.Contains(n.Unit, " "):
		return aNumber
	}
	return aText
}
