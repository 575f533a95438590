package delimited

import (
	"cmp"
	"fmt"
	"slices"
	"strings"
	"unicode"
	"unicode/utf8"

	"stockdrop/solver/plan"
	"stockdrop/workbook/internal/numeral"
)

// Table is what one pass over a file shows about it.
type Table struct {
	Values   int            // how many are not blank
	Warnings []plan.Finding // about what the file did not prove

	file
	encoding decoding
	mark     numeral.Mark // the decimal marks that its amounts prove
	heading  int          // the row of the headings
	columns  []column
	hasNull  bool
}

// oddities are the first signs that a file was not read as it was meant.
type oddities struct {
	accented, swallowing, overlong sample
	wideRows                       []int
	headingWidth, lastWidth        int
	lastRow, shortRows             int
}

// survey goes through the file once, before any value is converted.
func survey(f file, encoding decoding, told numeral.Mark) (*Table, error) {
	t := &Table{file: f, encoding: encoding, heading: f.headingRow()}
	var odd oddities
	for r := f.records(); r.next(); {
		if err := r.err(); err != nil {
			return nil, err
		}
		for len(t.columns) < len(r.fields) {
			t.columns = append(t.columns, column{})
		}
		for col, text := range r.fields {
			if t.hasNull = t.hasNull || isNull(text); text == "" || isNull(text) {
				continue
			}
			at := sample{r.row, col, text}
			t.Values++
			t.columns[col].see(at, t.heading)
			odd.seeValue(t, at)
		}
		if t.Values > maxCells {
			return nil, refusal("This file is too large: it passes the limit of 20 million values.", "Export only the columns and the periods that the plan needs.")
		}
		odd.seeRow(t, r)
	}
	odd.report(t)
	t.settleMarks(told)
	return t, nil
}

// isNull reports whether a value is how a database writes a blank.
func isNull(text string) bool { return text == "NULL" || text == `\N` }

// headingRow returns the first row that is at least half as full as the fullest near the top. Titles stand above it.
func (f *file) headingRow() int {
	const near = 30
	var filled []int
	for r := f.records(); r.row < near && r.next(); {
		filled = append(filled, len(slices.DeleteFunc(r.fields, func(text string) bool { return text == "" })))
	}
	fullest := slices.Max(filled)
	return slices.IndexFunc(filled, func(n int) bool { return 2*n > fullest })
}

func (o *oddities) seeValue(t *Table, at sample) {
	if t.encoding.unsure && !o.accented.found() && strings.ContainsFunc(at.text, func(r rune) bool { return r > unicode.MaxASCII && r != '\u00a0' }) {
		o.accented = at
	}
	if strings.ContainsAny(at.text, "\r\n") && strings.Count(at.text, string(t.separator)) >= max(t.width-1, 2) {
		o.swallowing = cmp.Or(o.swallowing, at)
	}
	if len(at.text) > maxText && utf8.RuneCountInString(at.text) > maxText {
		o.overlong = cmp.Or(o.overlong, at)
	}
}

func (o *oddities) seeRow(t *Table, r *records) {
	switch n := len(r.fields); {
	case r.row < t.heading, n == 1 && r.fields[0] == "":
		return
	case r.row == t.heading:
		o.headingWidth = n
	case n < t.width:
		o.shortRows++
	case n > o.headingWidth && (n > t.width || r.fields[n-1] != ""):
		o.wideRows = append(o.wideRows, r.row)
	}
	o.lastRow, o.lastWidth = r.row, len(r.fields)
}

func (o *oddities) report(t *Table) {
	if o.accented.found() {
		t.warn(plan.Say("encoding-unsure", "The file does not say how its letters are encoded. They were read as %s, which gives %s.", t.encoding.name, o.accented),
			`If that is spelt rightly, nothing is wrong. If not, or to end this warning, give Encoding on the Settings sheet of the standing workbook, or export the file as UTF-8: in Excel, the type "CSV UTF-8".`)
	}
	if o.swallowing.found() {
		t.warn(plan.Say("value-over-lines", "The value %s runs over several lines, and may hold whole rows that were therefore not read.", o.swallowing),
			"If it starts with a stray quotation mark, delete that in a text editor.")
	}
	if o.overlong.found() {
		t.warn(plan.Say("value-cut", "The value %s was cut to the 32,767 characters that a cell holds.", o.overlong), "Leave that column out of the export.")
	}
	if len(o.wideRows) > 0 {
		rows := fmt.Sprintf("Row %d has", o.wideRows[0]+1)
		if more := len(o.wideRows) - 1; more > 0 {
			rows = fmt.Sprintf("Row %d and %d more have", o.wideRows[0]+1, more)
		}
		t.warn(plan.Say("row-too-wide", "%s more values than row %d has headings, so some may stand under the wrong heading.", rows, t.heading+1),
			fmt.Sprintf("Give every column a heading, and put quotation marks around any value that has %s in it.", separatorNames[t.separator]))
	}
	if unfinished := !strings.ContainsAny(t.text[len(t.text)-1:], "\r\n"); unfinished && o.shortRows == 1 && o.lastWidth < t.width && o.lastRow > t.heading+1 {
		t.warn(plan.Say("file-cut-off", "The file may be cut off: its last row, %d, has %d values where the others have %d.", o.lastRow+1, o.lastWidth, t.width),
			"If rows are missing, export it again, and let the copy finish before you move or close anything.")
	}
}
