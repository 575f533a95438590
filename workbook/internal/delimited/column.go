package delimited

import (
	"cmp"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"stockdrop/solver/plan"
	"stockdrop/workbook/internal/numeral"
)

var markNames = map[numeral.Mark]string{numeral.Point: "point", numeral.Comma: "comma"}

// column is what is known of the values under one heading.
//
// When in doubt a value stays text, which loses nothing: the reader takes a number from a text where it needs one,
// but cannot get the code 1.10 back from the number 1.1.
type column struct {
	width          int  // of its longest value
	namesCodes     bool // by its heading or its place, or by a value such as 00123
	amounts, words int
	proves         numeral.Mark
	ambiguous      sample // the first value that depends on the decimal mark
	sizes          numeral.Sizes
	hasDottedDates bool
	decimals       uint32 // a bit for each number of decimals that occurs

	mark numeral.Mark // as settled; 0 leaves ambiguous values as text
}

var (
	codeHeading = regexp.MustCompile(`(?i)(item|sku|code|part|article|artikel|material|product|number|nummer|n[or]\.?|\bid|_id|ref|reference|version|#)$`)
	dottedDate  = regexp.MustCompile(`^\d\d?\.\d\d?\.\d\d(\d\d)?\b`)
	yearMonth   = regexp.MustCompile(`^(?:(?:19|20)\d\d\.\d\d?|\d\d?\.(?:19|20)\d\d)$`)
)

func (c *column) see(at sample, heading int) {
	if at.row < heading {
		return
	}
	if c.width = max(c.width, len(at.text)); at.row == heading {
		c.namesCodes = at.col == 0 || codeHeading.MatchString(at.text)
		return
	}
	if isWhole(at.text) {
		whole, _ := strconv.Atoi(at.text)
		c.sizes.Add(float64(whole))
		c.amounts++
		return
	}
	n, ok := amount(at.text)
	if !ok {
		c.words++
		c.hasDottedDates = c.hasDottedDates || c.words <= 3 && dottedDate.MatchString(at.text)
		c.namesCodes = c.namesCodes || at.text[0] == '0' && strings.Trim(at.text, digits) == ""
		return
	}
	c.amounts, c.proves = c.amounts+1, c.proves|n.Proves
	c.sizes.AddNumeral(n)
	c.decimals |= 1 << len(fraction(at.text))
	if _, sure := n.Value(0); !sure {
		c.ambiguous = cmp.Or(c.ambiguous, at)
	}
}

// holdsAmounts reports whether values with a decimal mark are numbers here.
func (c *column) holdsAmounts() bool { return !c.namesCodes && c.amounts >= c.words }

// number returns the value of a text that is surely a number.
func (c *column) number(text string) (float64, bool) {
	if isWhole(text) {
		n, err := strconv.Atoi(text)
		return float64(n), err == nil
	}
	if !c.holdsAmounts() {
		return 0, false
	}
	// A program pads every amount or none, so 1.10 beside 1.1 is a code.
	if f := fraction(text); len(f) != 3 && strings.HasSuffix(f, "0") && strings.Trim(f, "0") != "" && c.decimals&^1 != 1<<len(f) {
		return 0, false
	}
	n, ok := amount(text)
	v, sure := n.Value(c.mark)
	return v, ok && sure
}

const digits = "0123456789"

// isWhole reports whether a text is a whole number that a spreadsheet shows just as it is written.
func isWhole(text string) bool {
	const longest = 11 // a barcode would be shown as 4.00638E+12
	size := strings.TrimPrefix(text, "-")
	return text == "0" || size != "" && len(size) <= longest && size[0] != '0' && strings.Trim(size, digits) == ""
}

// fraction returns the digits after the last point or comma.
func fraction(text string) string {
	if at := strings.LastIndexAny(text, ".,"); at >= 0 {
		return strings.TrimRight(text[at+1:], "-) ")
	}
	return ""
}

// amount reads digits with a decimal mark, separators or a sign. Letters, a leading zero, too many digits
// and the look of a month, such as 2026.10, make a text none.
func amount(text string) (numeral.Numeral, bool) {
	const longest = 24
	size := strings.Trim(text, "-()")
	if len(text) > longest || size == "" || strings.Trim(size, digits+".,' \u00a0\u202f’") != "" || !strings.ContainsAny(size, digits) ||
		len(size) > 1 && size[0] == '0' && size[1] != '.' && size[1] != ',' ||
		strings.Trim(size, digits) == "" && !isWhole(size) || len(size) >= len("1.2026") && yearMonth.MatchString(text) {
		return numeral.Numeral{}, false
	}
	return numeral.Parse(text)
}

// settleMarks gives each column its decimal mark, and warns of the first that is a guess.
func (t *Table) settleMarks(told numeral.Mark) {
	for i := range t.columns {
		if t.columns[i].holdsAmounts() {
			t.mark |= t.columns[i].proves
		}
	}
	var guessed *column
	for i := range t.columns {
		c := &t.columns[i]
		c.mark = c.proves
		if c.proves != 0 || !c.ambiguous.found() || !c.holdsAmounts() {
			continue
		}
		mark, sure := t.markFor(c, told)
		c.mark = mark
		if mark != 0 && !sure {
			guessed = cmp.Or(guessed, c)
		}
	}
	if guessed == nil {
		return
	}
	n, _ := amount(guessed.ambiguous.text)
	read, _ := n.Value(guessed.mark)
	other, _ := n.Value(guessed.mark ^ (numeral.Point | numeral.Comma))
	t.warn(plan.Say("decimal-mark-guessed", "The value %s could be %v or %v. It was read as %v, and others like it with a decimal %s too.", guessed.ambiguous, read, other, read, markNames[guessed.mark]),
		"If that is right, nothing is wrong. If not, or to end this warning, give Decimal mark on the Settings sheet of the standing workbook: point or comma.")
}

// markFor returns the decimal mark of a column that proves none itself, or 0. A point among semicolons may be part of a size,
// a comma between values only suggests a point, and most who write dates with dots have a decimal comma.
func (t *Table) markFor(c *column, told numeral.Mark) (mark numeral.Mark, sure bool) {
	bySize := c.sizes.Show()
	switch {
	case told != 0:
		return told, true
	case t.mark == numeral.Comma:
		return numeral.Comma, true
	case t.mark == numeral.Point && t.separator == ',':
		return numeral.Point, true
	case bySize != 0:
		return bySize, t.mark == 0 || t.mark == bySize
	case t.mark == numeral.Point, t.separator == ',':
		return numeral.Point, false
	case t.mark != 0 || !slices.ContainsFunc(t.columns, func(c column) bool { return c.hasDottedDates }):
		return 0, false
	case strings.Contains(c.ambiguous.text, ",") || c.sizes.Grouping() == numeral.Comma:
		return numeral.Comma, false
	}
	return 0, false
}
