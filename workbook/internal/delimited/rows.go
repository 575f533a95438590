package delimited

import (
	"fmt"
	"strings"
	"time"

	"stockdrop/workbook/internal/cells"
)

var (
	dayFormat  = &cells.Format{Date: true, Code: cells.ISODateCode}
	timeFormat = &cells.Format{Date: true, Code: cells.ISODateCode + `\ hh:mm`}
)

// Rows yields the rows that are not blank. Each is valid until the next.
func (t *Table) Rows(yield func(cells.Row) bool) {
	var row cells.Row
	for r := t.records(); r.next(); {
		row.Index, row.Cells = r.row, row.Cells[:0]
		for col, text := range r.fields {
			if text != "" && !isNull(text) {
				row.Cells = append(row.Cells, t.cellOf(sample{r.row, col, text}))
			}
		}
		if len(row.Cells) > 0 && !yield(row) {
			return
		}
	}
}

// Widths returns the length of the longest value in each column.
func (t *Table) Widths() []int {
	widths := make([]int, len(t.columns))
	for i, c := range t.columns {
		widths[i] = c.width
	}
	return widths
}

func (t *Table) cellOf(at sample) cells.Cell {
	c := cells.Cell{Row: at.row, Col: at.col, Kind: cells.Number}
	c.Number, c.Format = date(at.text)
	isNumber := c.Format != nil
	if !isNumber && (at.row > t.heading || isWhole(at.text)) {
		c.Number, isNumber = t.columns[at.col].number(at.text)
	}
	if isNumber {
		return c
	}
	text := at.text
	if len(text) > len(`=""`) && strings.HasPrefix(text, `="`) && strings.IndexByte(text[2:], '"') == len(text)-3 {
		text = text[2 : len(text)-1] // how an export stops Excel from dropping leading zeros
	}
	if len(text) > maxText {
		text = fmt.Sprintf("%.*s", maxText, text)
	}
	return cells.Cell{Row: at.row, Col: at.col, Kind: cells.Text, Text: text}
}

// date returns the serial and the format of an ISO date, which may have a time of day, or else no format.
// The order of day and month in any other form is for the reader to settle.
func date(text string) (float64, *cells.Format) {
	if len(text) < len(time.DateOnly) || text[4] != '-' || text[7] != '-' {
		return 0, nil
	}
	form, format := time.DateOnly, dayFormat
	if len(text) > len(form) {
		form, format, text = time.DateTime, timeFormat, strings.Replace(text, "T", " ", 1)
	}
	const serialOfUnixEpoch, secondsPerDay = 25_569, 86_400
	t, err := time.Parse(form, text)
	if err != nil || t.Year() <= 1900 {
		return 0, nil
	}
	return serialOfUnixEpoch + float64(t.Unix())/secondsPerDay, format
}
