package delimited

import (
	"cmp"
	"fmt"
	"regexp"
	"strings"
)

// separators are in the order of trust: a comma is often part of a value, and a tab seldom.
const separators = "\t;|,"

var separatorNames = map[byte]string{'\t': "tabs", ';': "semicolons", '|': "bars", ',': "commas"}

// file is a text and the separator of its values.
type file struct {
	text      string
	separator byte
	width     int // the usual number of values in a row
}

var (
	separatorLine = regexp.MustCompile(`^"?(?i:sep)=([\t;|,])"?[\t;,]*(?:\r\n|\r|\n)`) // a hint that Excel takes, and does not show
	jsonStart     = regexp.MustCompile(`^\s*(?:\{\s*["\\]|\[\s*[{\[])`)

	// ErrNoTable refuses a text that is not divided into columns.
	ErrNoTable = refusal("This is a text file, but not a table: no commas, semicolons, tabs or bars divide it into columns.",
		"Export it as CSV, with a heading above each column, or fill in one of the stockdrop templates.")
)

// detect finds the separator that cuts the first rows most evenly.
func detect(text string) (file, error) {
	candidates := separators
	if hint := separatorLine.FindStringSubmatch(text); hint != nil {
		text, candidates = text[len(hint[0]):], hint[1]
	}
	best, bestScore := file{}, 0
	for i := range len(candidates) {
		f := file{text: text, separator: candidates[i]}
		if score := f.measure(); score > bestScore {
			best, bestScore = f, score
		}
	}
	if bestScore == 0 || jsonStart.MatchString(text[:min(len(text), 100)]) {
		return file{}, ErrNoTable
	}
	return best, nil
}

// measure sets the usual width. It scores a point for each row that is divided at all, and another for each of that width.
func (f *file) measure() (score int) {
	const enough = 500
	count := map[int]int{}
	for r := f.records(); r.row < enough && r.next(); {
		if n := len(r.fields); n > 1 {
			score, count[n] = score+1, count[n]+1
			if count[n] > count[f.width] {
				f.width = n
			}
		}
	}
	return score + count[f.width]
}

// records cuts a text into rows and values, as RFC 4180 has it, with any line ending.
//
// encoding/csv will not do: when strict it refuses the inch mark in 12" pipe, and when lazy it takes all that follows
// an unclosed quotation mark for one value, without an error.
type records struct {
	rest      string
	separator byte

	row      int // from 0, blank lines included, as a spreadsheet would show them
	fields   []string
	unclosed sample // the first value whose quotation mark never closes
}

func (f *file) records() *records { return &records{rest: f.text, separator: f.separator, row: -1} }

// next reads a row into fields, and reports whether there was one.
func (r *records) next() bool {
	if r.rest == "" {
		return false
	}
	r.row, r.fields = r.row+1, r.fields[:0]
	for {
		r.fields = append(r.fields, strings.TrimSpace(r.field()))
		if r.rest == "" {
			return true
		}
		end := r.rest[0]
		if r.rest = r.rest[1:]; end == '\r' {
			if strings.HasPrefix(r.rest, "\r\n") && !strings.HasPrefix(r.rest, "\r\n\r") {
				r.rest = r.rest[1:] // a line ending that was translated twice
			}
			r.rest = strings.TrimPrefix(r.rest, "\n")
		}
		if end != r.separator || len(r.fields) > maxColumns {
			return true
		}
	}
}

func (r *records) ends(text string) bool {
	return text == "" || text[0] == r.separator || text[0] == '\n' || text[0] == '\r'
}

// field reads a value, and stops at the separator or line ending after it.
func (r *records) field() string {
	end := 0
	for !r.ends(r.rest[end:]) {
		end++
	}
	plain := r.rest[:end]
	if start := strings.TrimLeft(plain, " "); strings.HasPrefix(start, `"`) {
		inside := r.rest[end-len(start)+1:]
		if value, ok := r.quoted(inside, false); ok {
			return value
		}
		if strings.Count(plain, `"`)%2 == 1 || strings.HasSuffix(plain, `"`) { // and so not like: "Special" bolt
			if value, ok := r.quoted(inside, true); ok {
				return value
			}
			r.unclosed = cmp.Or(r.unclosed, sample{r.row, len(r.fields), plain})
		}
	}
	r.rest = r.rest[end:]
	return plain
}

var unquote = strings.NewReplacer(`""`, `"`)

// quoted reads a value that starts just inside its opening quotation mark. Strictly, any mark within it is doubled.
// Loosely it need not be, as in "12" pipe" and "12\" pipe", but the value must then end on its own line.
func (r *records) quoted(inside string, loosely bool) (string, bool) {
	stops := `"`
	if loosely {
		stops = "\"\r\n"
	}
	for at := 0; ; at++ {
		i := strings.IndexAny(inside[at:], stops)
		if i < 0 || inside[at+i] != '"' {
			return "", false
		}
		at += i
		switch after := strings.TrimLeft(inside[at+1:], " "); {
		case loosely && strings.HasSuffix(inside[:at], `\`):
		case r.ends(after):
			value := inside[:at]
			if r.rest = after; loosely {
				return strings.ReplaceAll(value, `\"`, `"`), true
			} else if strings.Contains(value, `""`) {
				value = unquote.Replace(value)
			}
			return value, true
		case loosely:
		case inside[at+1] == '"':
			at++
		default:
			return "", false
		}
	}
}

// err refuses a file whose rows cannot be told apart, or that a sheet cannot hold.
func (r *records) err() error {
	const fewer = "Export fewer rows or columns: add up the sales by week or month, leave out old ones, or split the items over several files."
	switch {
	case r.unclosed.found():
		return refusal(fmt.Sprintf("This file is cut off or damaged: the value %s opens a quotation mark that is never closed.", r.unclosed),
			"Export it again, or delete that quotation mark in a text editor.")
	case r.row >= maxRows:
		return refusal("This file is too large: it has more than the 1,048,576 rows that a sheet holds.", fewer)
	case len(r.fields) > maxColumns:
		return refusal(fmt.Sprintf("This file is too large: row %d has more than the 16,384 columns that a sheet holds.", r.row+1), fewer)
	}
	return nil
}
