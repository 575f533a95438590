package intake

import (
	"regexp"
	"slices"
	"strings"
	"unicode"
)

// footerWord matches how the last line of a report often starts.
var footerWord = regexp.MustCompile(`(?i)^[\s"*=-]*(grand|(sub)?total[es]?|totaal|sum(me|a)?|gesamt\pL*|razem|toplam|jumlah|итого|всего|合计|总计|合計|end|count|rows|records|page)(\PL|$)`)

// isFooter reports whether a short last row is a total or a closing remark, and not the start of a row like those above it.
func isFooter(last string, rows []string, mark rune) bool {
	fields := fieldsOf(last, mark)
	var above [][]string
	for _, row := range rows {
		above = append(above, fieldsOf(row, mark))
	}
	if footerWord.MatchString(fields[0]) && !slices.ContainsFunc(above, func(row []string) bool { return strings.HasPrefix(row[0], fields[0]) }) {
		return true
	}
	for i, field := range fields {
		form, isCut := formOf(field), i == len(fields)-1
		fits := func(row []string) bool {
			other := formOf(row[i])
			return other == form || isCut && strings.HasPrefix(other, form) || form != "" && isText(other) && (isCut || isText(form))
		}
		if !slices.ContainsFunc(above, fits) {
			return true
		}
	}
	return false
}

// fieldsOf cuts a row at each separator outside quotes.
func fieldsOf(row string, mark rune) (fields []string) {
	start, quoted := 0, false
	for i, r := range row {
		if r == '"' {
			quoted = !quoted
		} else if r == mark && !quoted {
			fields, start = append(fields, row[start:i]), i+1
		}
	}
	return append(fields, row[start:])
}

// formOf returns a value with one a for each run of letters, one 9 for each of digits, and of all else only the spaces.
func formOf(value string) string {
	var form []rune
	for _, r := range strings.TrimSpace(value) {
		switch {
		case unicode.IsDigit(r):
			form = append(form, '9')
		case unicode.IsLetter(r) || r > unicode.MaxASCII:
			form = append(form, 'a')
		case r == ' ':
			form = append(form, r)
		}
	}
	return string(slices.Compact(form))
}

// isText reports whether a form is that of words, in whose column anything may stand.
func isText(form string) bool { return strings.Contains(form, "a ") || strings.Contains(form, " a") }
