package period

import (
	"regexp"
	"slices"
	"strconv"
	"strings"
	"time"
	"unicode"

	"github.com/agnivade/levenshtein"
	"golang.org/x/text/unicode/norm"
)

var (
	weekOf     = regexp.MustCompile(`^(w/[ce]|wc|we|(week|wk)\.? (of|commencing|starting|beginning|ending))\b`)
	timeOfDay  = regexp.MustCompile(`(,? |t)(\p{Han}{2} ?)?\d{1,2}(:\d\d(:\d\d([.,]\d+)?)?|\.\d\d\.\d\d)( ?[ap]\.? ?m\.?)?( ?z| [a-z]{3,4})? ?([+-]\d\d?(:?\d\d)?)?$`)
	hasYear    = regexp.MustCompile(`\d{4}`)       // after which 10.30.00 is a time, and no date
	dayLetter  = regexp.MustCompile(`\(\p{Han}\)`) // a weekday in Japanese
	countsBack = regexp.MustCompile(`^(\pL+) ?[-–−] ?[1-9]\d*$`)
	twoLabels  = regexp.MustCompile(`^(.+?)(?: [-–—] | to | ?\(|\n)(.+?)\)?$`)
	piece      = regexp.MustCompile(`\d+|\pL+`)
)

// Parse reads a label such as 7, P7, Week 7, 2027-W05, 2027-01, Jan 27, NOV'24, Q1 2027, 31/01/2027, 5 Jan 2027 or 5 Jan.
func Parse(text string) (Stamp, bool) {
	const longest = 60
	if len(text) > longest {
		return Stamp{}, false
	}
	text = strings.ToLower(strings.TrimSpace(norm.NFKC.String(text)))
	if n, err := strconv.Atoi(strings.TrimSuffix(text, ".0")); err == nil {
		return FromNumber(float64(n), time.Date(1899, 12, 30+max(min(n, 1e6), 0), 0, 0, 0, 0, time.UTC))
	}
	text = weekOf.ReplaceAllString(text, "")
	if at := timeOfDay.FindStringIndex(text); at != nil && (strings.Contains(text[at[0]:], ":") || hasYear.MatchString(text[:at[0]])) {
		text = text[:at[0]]
	}
	if strings.Contains(text, "(") {
		text = dayLetter.ReplaceAllString(text, "")
	}
	if strings.ContainsFunc(text, func(r rune) bool { return unicode.IsSymbol(r) && r != '+' || r == '%' }) {
		return Stamp{}, false
	}
	l, ok := split(text)
	if !ok && !strings.Contains(text, " to ") {
		return Stamp{}, false
	}
	s, ok := l.stamp()
	if !ok {
		return dateAmongTwo(text)
	}
	if m := countsBack.FindStringSubmatch(text); m != nil && l.shape == "Un" {
		s.minus, s.letter = true, m[1] == "m" || m[1] == "t"
	}
	return s, true
}

// dateAmongTwo reads the first date of a label that names its period twice, as "Wk 1 (4 Jan)" and "4 Jan - 10 Jan" do.
func dateAmongTwo(text string) (Stamp, bool) {
	parts := twoLabels.FindStringSubmatch(text)
	if parts == nil {
		return Stamp{}, false
	}
	first, ok := Parse(parts[1])
	second, alsoOK := Parse(parts[2])
	switch {
	case first.unit == Week:
		return second, ok && alsoOK && (second.isDate() || second.shortYear)
	case first.shortYear && second.shortYear && first.year != second.year: // as months, they would span years
		return first, ok && alsoOK && (second.n-first.n+12)%12 <= 1
	}
	return first, ok && alsoOK && (first.isDate() || second.isDate())
}

// nowWords name the present period.
var nowWords = regexp.MustCompile(`^(current|this|now|today)$`)

// Resembles reports whether a text that is no period may have been meant for one, as Jna 27, 31/02/2027 and This month may.
func Resembles(text string) bool {
	const longest = 30
	hasNumber, hasWord, hasName := strings.ContainsFunc(text, unicode.IsDigit), false, false
	for _, p := range piece.FindAllString(strings.ToLower(text[:min(len(text), longest)]), -1) {
		_, isUnit := known.units[p]
		isUnit = isUnit || known.suffixes[p] != Unknown
		switch {
		case unicode.IsDigit(rune(p[0])):
			continue
		case known.months[p] > 0 || isUnit || nowWords.MatchString(p) || missesMonth(p, hasNumber):
			hasName = true
		case len(p) > 1 && !known.idle[p]:
			return false
		}
		hasWord = true
	}
	return hasName || hasNumber && !hasWord
}

// missesMonth reports whether a word is the name of a month with two letters swapped, or with one wrong.
// Max is one letter from May, so a short word needs a number beside it.
func missesMonth(word string, hasNumber bool) bool {
	for i := 1; i < len(word); i++ {
		if slices.Contains(known.starts, word[:i-1]+word[i:i+1]+word[i-1:i]+word[i+1:]) {
			return true
		}
	}
	const long = 6
	for _, name := range known.starts {
		if (hasNumber || len(word) >= long) && levenshtein.ComputeDistance(word, name) == 1 {
			return true
		}
	}
	return false
}

// label is a text taken apart. Its shape has a letter for each piece: Y for four digits, n for another number,
// M for the name of a month, and U for the name of a unit.
type label struct {
	shape           string
	numbers         []int
	lengths         []int // of the numbers, in digits
	month           int
	unit            Unit
	dotted, slashed bool
	isDay           bool // a weekday or an ending such as th stood in it
	numbered        bool // its month has a number, and no name
	fiscal          bool // the word FY or Year stood in it
}

func split(text string) (label, bool) {
	l := label{dotted: strings.Count(text, ".") >= 2, slashed: strings.Contains(text, "/")}
	for _, p := range piece.FindAllString(text, -1) {
		n, err := strconv.Atoi(p)
		unit, isUnit := known.units[p]
		suffix, isSuffix := known.suffixes[p]
		switch {
		case isSuffix && l.takeSuffix(suffix):
		case err == nil && len(p) == 4 && isYear(n):
			l.shape, l.numbers, l.lengths = l.shape+"Y", append(l.numbers, n), append(l.lengths, 4)
		case err == nil && len(p) <= 4:
			l.shape, l.numbers, l.lengths = l.shape+"n", append(l.numbers, n), append(l.lengths, len(p))
		case known.months[p] > 0:
			l.shape, l.month = l.shape+"M", known.months[p]
		case isUnit:
			l.shape, l.unit = l.shape+"U", unit
		case known.days[p]:
			l.isDay = true
		case !known.idle[p]:
			return label{}, false
		case p == "fy" || p == "cy" || p == "year":
			l.fiscal = true
		}
	}
	return l, true
}

// takeSuffix gives the last number the unit that follows it, and reports whether that fits.
func (l *label) takeSuffix(unit Unit) bool {
	last := len(l.numbers) - 1
	before, isNumber := strings.CutSuffix(l.shape, "n")
	switch {
	case unit == Year && isNumber && l.lengths[last] == 2:
		l.shape, l.numbers[last], l.lengths[last] = before+"Y", fullYear(l.numbers[last]), 4
		l.fiscal = true
	case unit == Year:
		l.fiscal = true
		return strings.HasSuffix(l.shape, "Y")
	case !isNumber:
		return false
	case unit == Month && l.numbers[last] >= 1 && l.numbers[last] <= 12:
		l.shape, l.month, l.numbers, l.lengths = before+"M", l.numbers[last], l.numbers[:last], l.lengths[:last]
		l.numbered = true
	case unit == Month:
		return false
	default:
		l.shape, l.unit = before+"Un", unit
	}
	return true
}

// year returns the i-th number as a year, or 0 if it is none.
func (l label) year(i int) int {
	switch l.lengths[i] {
	case 4:
		return l.numbers[i]
	case 2:
		return fullYear(l.numbers[i])
	}
	return 0
}

func (l label) stamp() (Stamp, bool) {
	n := l.numbers
	switch l.shape {
	case "M":
		return Stamp{unit: Month, n: l.month, named: true}, true
	case "Un":
		return Stamp{unit: l.unit, n: n[0], named: l.unit == Quarter && n[0] <= 4}, l.unit != Quarter || n[0] > 0
	case "UY":
		return Stamp{n: n[0]}, l.unit == Unknown
	case "Y", "n":
		return Stamp{unit: Year, year: l.year(0), n: 1}, l.fiscal && isYear(l.year(0))
	case "MY", "YM", "Mn", "nM":
		if l.lengths[0] == 1 || l.isDay {
			return dayInYear(l.month, n[0])
		}
		s, ok := inYear(Month, l.year(0), l.month, l.numbered)
		s.shortYear = l.lengths[0] == 2
		return s, ok
	case "YUn", "nUn", "Yn":
		if l.shape == "nUn" && l.lengths[0] == 1 && l.unit == Quarter { // 1Q27
			return inYear(Quarter, l.year(1), n[0], false)
		}
		return inYear(l.unit, l.year(0), n[1], true)
	case "UnY", "Unn", "nUY", "nY":
		return inYear(l.unit, l.year(1), n[0], false)
	case "Ynn":
		return date(n[0], n[1], n[2])
	case "YMn":
		return date(n[0], l.month, n[1])
	case "nMY", "nMn", "MnY", "Mnn":
		return date(l.year(1), l.month, n[0])
	case "nn": // 04/01 and 04.01. are dates, and 01/27 may be a month
		s := Stamp{unit: Day, year: leapYear, n: n[1], day: n[0], yearless: true, swappable: true, dotted: l.dotted}
		return s, (l.slashed || l.dotted) && min(n[0], n[1]) >= 1 && min(n[0], n[1]) <= 12 && max(n[0], n[1]) <= 31
	case "nnY", "nnn":
		s, ok := date(l.year(2), n[1], n[0])
		_, swappedOK := date(l.year(2), n[0], n[1])
		s.swappable, s.dotted, s.shortDate = true, l.dotted, l.shape == "nnn" && l.lengths[0] == 2
		return s, ok || swappedOK
	}
	return Stamp{}, false
}
