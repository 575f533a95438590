// Package cells reads the raw values of a workbook's cells, and keeps them in little memory.
//
// It scans the XML itself, because excelize's row reader ends early without an error on broken XML,
// drops cells whose style is empty, and cannot tell a number from a text without loading a whole sheet.
// It also works out the formulas that were saved without a value, because excelize gets some of the commonest
// wrong without an error: ROUNDDOWN(2,2) is 1.99 there, ROUND(1/0,0) is 0, and a blank cell is not equal to "".
package cells

import (
	"math"
	"slices"
	"strconv"
	"strings"
	"time"
)

// The size of a sheet in Excel.
const (
	maxRows    = 1 << 20
	maxColumns = 1 << 14
)

// Kind is the sort of value in a cell.
type Kind uint8

// The kinds.
const (
	Blank   Kind = iota
	Number       // a date too; see Cell.IsDate
	Text         // never empty; TRUE and FALSE are texts
	Fault        // no usable value; Cell.Text says why, as in "shows the error #N/A"
	unsaved      // a formula that is yet to be worked out; never leaves this package
)

// Cell is one value. Row and Col count from 0.
type Cell struct {
	Row, Col int
	Number   float64 // finite; for a date, a serial in the 1900 system
	Text     string
	Format   *Format // nil for General
	Kind     Kind
	Across   bool  // a copy of the cell to its left, with which it is merged
	Down     bool  // a copy of the cell above, with which it is merged
	shared   int32 // 1 + the index of Text among the shared strings, or 0
}

// IsDate reports whether the cell is a number that is shown as a date.
func (c Cell) IsDate() bool { return c.Kind == Number && c.Format != nil && c.Format.Date }

// IsPercent reports whether the cell is a number that is shown as a percentage.
func (c Cell) IsPercent() bool { return c.Kind == Number && c.Format != nil && c.Format.Percent }

// IsMoney reports whether the cell is shown, or typed, with the sign of a currency.
func (c Cell) IsMoney() bool {
	return c.Kind == Number && c.Format != nil && c.Format.Money || c.Kind == Text && hasCurrency(c.Text)
}

// ErrorValue returns what a spreadsheet shows in place of a Fault, such as #DIV/0!.
func (c Cell) ErrorValue() string {
	value := strings.TrimPrefix(c.Text, showsError)
	if slices.Contains([]string{"#NULL!", "#DIV/0!", "#VALUE!", "#REF!", "#NAME?", "#NUM!"}, value) {
		return value
	}
	return "#N/A"
}

// 1 January 1970 and 31 December 9999 in the 1900 date system.
const serialOfUnixEpoch, lastSerial = 25_569, 2_958_465

const secondsPerDay = 86_400

func serialOfDay(day time.Time) int64 { return day.Unix()/secondsPerDay + serialOfUnixEpoch }

// Time returns the day that the cell's number stands for.
func (c Cell) Time() time.Time {
	const halfSecond = 0.5 / secondsPerDay
	day := math.Floor(min(max(c.Number, 0), lastSerial) + halfSecond)
	return time.Unix(int64(day-serialOfUnixEpoch)*secondsPerDay, 0).UTC()
}

// String returns the cell as a name or a code: a text as it is, a date as 2027-01-31,
// and a number in full, with the zeros and letters that its format adds.
func (c Cell) String() string {
	switch {
	case c.Kind != Number:
		return c.Text
	case c.IsDate():
		return c.Time().Format(time.DateOnly)
	case c.Format != nil && c.Format.mask != "" && c.Number >= 0 && c.Number == math.Trunc(c.Number):
		return c.Format.fill(strconv.FormatFloat(c.Number, 'f', 0, 64))
	case math.Abs(c.Number) >= 1e21:
		return strconv.FormatFloat(c.Number, 'g', -1, 64)
	}
	return strconv.FormatFloat(c.Number, 'f', -1, 64)
}

// Row holds the cells of one row that are not blank, from left to right.
type Row struct {
	Index int // from 0
	Cells []Cell
}

// At returns the cell in a column, which may be blank. A negative column is always blank.
func (r Row) At(col int) Cell {
	if col < 0 {
		return Cell{Row: r.Index, Col: col}
	}
	if col < len(r.Cells) && r.Cells[col].Col == col {
		return r.Cells[col]
	}
	if i, ok := slices.BinarySearchFunc(r.Cells, col, func(c Cell, col int) int { return c.Col - col }); ok {
		return r.Cells[i]
	}
	return Cell{Row: r.Index, Col: col}
}

// Address returns the name of a cell, such as B7.
func Address(row, col int) string {
	letters := ""
	for ; col >= 0; col = col/26 - 1 {
		letters = string(rune('A'+col%26)) + letters
	}
	return letters + strconv.Itoa(row+1)
}

// parseAddress reads B7, $B$7, a column alone or a row alone. The part that is left out is -1.
func parseAddress[T string | []byte](s T) (row, col int, ok bool) {
	for i := range len(s) {
		switch c := s[i]; {
		case c >= '0' && c <= '9':
			row = row*10 + int(c-'0')
		case row == 0 && c|0x20 >= 'a' && c|0x20 <= 'z':
			col = col*26 + int(c|0x20-'a') + 1
		case c != '$':
			return 0, 0, false
		}
		if row > maxRows || col > maxColumns {
			return 0, 0, false
		}
	}
	return row - 1, col - 1, row+col > 0
}

// area is a rectangle of cells, its edges included.
type area struct{ top, left, bottom, right int }

// parseArea reads B7 or B7:D9.
func parseArea(s string) (area, bool) {
	from, to, isRange := strings.Cut(s, ":")
	if !isRange {
		to = from
	}
	top, left, ok := parseAddress(from)
	bottom, right, alsoOK := parseAddress(to)
	a := area{min(top, bottom), min(left, right), max(top, bottom), max(left, right)}
	return a, ok && alsoOK && a.top >= 0 && a.left >= 0
}

func (a area) size() int { return max(0, a.bottom-a.top+1) * max(0, a.right-a.left+1) }
