package period

import (
	"regexp"
	"strconv"
	"strings"
	"time"
	"unicode"

	"golang.org/x/text/unicode/norm"
)

// months maps the names of the months in English, German, French, Spanish, Italian, Dutch and Portuguese,
// and their first three or more letters, to their numbers. A start that two months share maps to 0.
var months = func() map[string]int {
	all := map[string]int{}
	for i, names := range []string{
		"january januar jänner janvier enero gennaio januari janeiro", "february februar février fevrier febrero febbraio februari fevereiro",
		"march märz maerz mrz mars marzo maart mrt março", "april avril abril aprile", "may mai mayo maggio mei maio",
		"june juni juin junio giugno junho", "july juli juillet julio luglio julho", "august août aout agosto augustus",
		"september septembre septiembre settembre setembro", "october oktober octobre octubre ottobre outubro",
		"november novembre noviembre novembro", "december dezember décembre decembre diciembre dicembre dezembro",
	} {
		for name := range strings.FieldsSeq(names) {
			for letters := []rune(name); len(letters) >= 3; letters = letters[:len(letters)-1] {
				if other, taken := all[string(letters)]; taken && other != i+1 {
					all[string(letters)] = 0
				} else {
					all[string(letters)] = i + 1
				}
			}
		}
	}
	return all
}()

var (
	unitWords = map[string]Unit{
		"p": Unknown, "t": Unknown, "per": Unknown, "period": Unknown, "d": Day, "day": Day,
		"w": Week, "wk": Week, "week": Week, "cw": Week, "kw": Week, "ww": Week,
		"m": Month, "mo": Month, "mth": Month, "month": Month, "q": Quarter, "qtr": Quarter, "quarter": Quarter,
	}
	idleWords  = regexp.MustCompile(`^(of|de|st|nd|rd|th|no|y|fy|cy|year|年|月|日|mon|tue|tues|wed|thu|thur|thurs|fri|sat|sun|(mon|tues|wednes|thurs|fri|satur|sun)day)$`)
	weekOf     = regexp.MustCompile(`^(w/[ce]|wc|we|(week|wk)\.? (of|commencing|starting|beginning|ending))\b`)
	timeOfDay  = regexp.MustCompile(`[ t]\d{1,2}:\d\d(:\d\d(\.\d+)?)? ?(am|pm)? ?(z|utc|[+-]\d\d:?\d\d)?$`)
	countsBack = regexp.MustCompile(`^(\pL+) ?[-–−] ?[1-9]\d*$`)
	piece      = regexp.MustCompile(`\d+|\pL+`)
)

// Parse reads a label such as 7, P7, Week 7, 2027-W05, 2027-01, Jan 27, NOV'24, Q1 2027, 31/01/2027 or 5 Jan 2027.
func Parse(text string) (Stamp, bool) {
	const longest = 60
	if len(text) > longest {
		return Stamp{}, false
	}
	text = strings.ToLower(strings.TrimSpace(norm.NFKC.String(text)))
	if n, err := strconv.Atoi(strings.TrimSuffix(text, ".0")); err == nil {
		return FromNumber(float64(n), time.Date(1899, 12, 30+max(min(n, 1e6), 0), 0, 0, 0, 0, time.UTC))
	}
	text = timeOfDay.ReplaceAllString(weekOf.ReplaceAllString(text, ""), "")
	if strings.ContainsFunc(text, func(r rune) bool { return unicode.IsSymbol(r) && r != '+' || r == '%' }) {
		return Stamp{}, false
	}
	l, ok := split(text)
	if !ok {
		return Stamp{}, false
	}
	s, ok := l.stamp()
	if m := countsBack.FindStringSubmatch(text); m != nil && l.shape == "Un" {
		s.minus, s.letter = true, m[1] == "m" || m[1] == "t"
	}
	return s, ok
}

// label is a text taken apart. Its shape has a letter for each piece: Y for four digits, n for another number,
// M for the name of a month, and U for the name of a unit.
type label struct {
	shape   string
	numbers []int
	lengths []int // of the numbers, in digits
	month   int
	unit    Unit
	dotted  bool
	fiscal  bool // the word FY or Year stood in it
}

func split(text string) (label, bool) {
	l := label{dotted: strings.Count(text, ".") >= 2}
	for _, p := range piece.FindAllString(text, -1) {
		n, err := strconv.Atoi(p)
		unit, isUnit := unitWords[p]
		switch {
		case err == nil && len(p) == 4 && isYear(n):
			l.shape, l.numbers, l.lengths = l.shape+"Y", append(l.numbers, n), append(l.lengths, 4)
		case err == nil && len(p) <= 4:
			l.shape, l.numbers, l.lengths = l.shape+"n", append(l.numbers, n), append(l.lengths, len(p))
		case months[p] > 0:
			l.shape, l.month = l.shape+"M", months[p]
		case isUnit:
			l.shape, l.unit = l.shape+"U", unit
		case !idleWords.MatchString(p):
			return label{}, false
		case p == "fy" || p == "cy" || p == "year":
			l.fiscal = true
		}
	}
	return l, true
}

// year returns the i-th number as a year, or 0 if it is none.
func (l label) year(i int) int {
	const pivot = 70
	switch n := l.numbers[i]; {
	case l.lengths[i] == 4:
		return n
	case l.lengths[i] != 2:
		return 0
	case n < pivot:
		return 2000 + n
	default:
		return 1900 + n
	}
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
		s, ok := inYear(Month, l.year(0), l.month, false)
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
	case "nnY", "nnn":
		s, ok := date(l.year(2), n[1], n[0])
		_, swappedOK := date(l.year(2), n[0], n[1])
		s.swappable, s.dotted = true, l.dotted
		return s, ok || swappedOK
	}
	return Stamp{}, false
}
