package read

import (
	"slices"
	"strings"
	"unicode"

	"golang.org/x/text/unicode/norm"

	"stockdrop/workbook/internal/numeral"
	"stockdrop/workbook/internal/period"
)

// tidy removes what cannot be seen: spaces at the ends, repeated spaces and formatting characters.
func tidy(text string) string {
	if !strings.ContainsFunc(text, func(r rune) bool { return r < ' ' || r > '~' }) && !strings.Contains(text, "  ") {
		return strings.TrimSpace(text)
	}
	visible := strings.Map(func(r rune) rune {
		if !unicode.IsSpace(r) && (unicode.Is(unicode.Cf, r) || unicode.IsControl(r)) {
			return -1
		}
		return r
	}, text)
	return norm.NFC.String(strings.Join(strings.Fields(visible), " "))
}

var symbolWords = strings.NewReplacer("/", " per ", "%", " percent ", "#", " no ", "'", "", "’", "")

// words splits a name into its words in lower case, without punctuation. It returns those in brackets apart.
// A text that is too long to be a name has none.
func words(text string) (outside, inside []string) {
	const longest = 200
	if len(text) > longest {
		return nil, nil
	}
	var plain, bracketed strings.Builder
	depth, last := 0, ' '
	for _, r := range symbolWords.Replace(norm.NFKC.String(text)) {
		to := &plain
		if depth > 0 {
			to = &bracketed
		}
		switch {
		case r == '(' || r == '[' || r == '{':
			depth++
			to.WriteByte(' ')
		case r == ')' || r == ']' || r == '}':
			depth = max(0, depth-1)
			to.WriteByte(' ')
		case unicode.Is(unicode.Sc, r):
			to.WriteString(" " + string(r) + " ")
		case !unicode.IsLetter(r) && !unicode.IsDigit(r):
			to.WriteByte(' ')
		case unicode.IsUpper(r) && unicode.IsLower(last):
			to.WriteString(" " + string(unicode.ToLower(r)))
		default:
			to.WriteRune(unicode.ToLower(r))
		}
		last = r
	}
	return strings.Fields(plain.String()), strings.Fields(bracketed.String())
}

// key is the form in which two spellings of a name are equal.
func key(text string) string {
	outside, inside := words(strings.ReplaceAll(text, "/", " "))
	return strings.Join(outside, "") + strings.Join(inside, "")
}

func setOf(list string) map[string]bool {
	set := map[string]bool{}
	for word := range strings.FieldsSeq(list) {
		set[word] = true
	}
	return set
}

// hasWord reports whether a name has one of the words.
func hasWord(text string, set map[string]bool) bool {
	outside, inside := words(text)
	return slices.ContainsFunc(slices.Concat(outside, inside), func(word string) bool { return set[word] })
}

var (
	spans = func() map[string]period.Unit {
		all := map[string]period.Unit{}
		for span, names := range map[period.Unit]string{
			period.Day: "d day days daily workday workdays", period.Week: "w wk wks week weeks weekly",
			period.Month: "mo mos mth mths month months monthly", period.Quarter: "qtr qtrs quarter quarters quarterly",
			period.Year: "yr yrs year years yearly annum annual annually pa",
		} {
			for name := range strings.FieldsSeq(names) {
				all[name] = span
			}
		}
		return all
	}()
	workingWords = setOf("working work business workday workdays")
	percentWords = setOf("percent pct percentage")
	scaleWords   = setOf("k 000 000s 100 1000 hundred thousand thousands million millions mn")
	sizeWords    = setOf("case cases carton cartons box boxes pallet pallets pack packs dozen dozens ¢ cent cents pence")
	hourWords    = setOf("h hr hrs hour hours")
	tenseWords   = setOf("last this next prior previous")
	countWords   = setOf("per a in of unit units each ea pc pcs piece pieces item items qty order review short period periods calendar")
)

// unit is what a heading, a number format or the words after a number say that the number measures.
type unit struct {
	span      period.Unit // a length of time, as in "days" or "per year"
	working   bool        // its days are working days
	percent   bool
	currency  bool
	scaled    bool // as in "thousands" or "per 100"
	otherSize bool // as in "cases" or "cents", which may not be what the other columns count
	hours     bool
	unknown   bool // there were other words
}

func unitOf(list []string) (u unit) {
	for _, word := range list {
		u.working, u.otherSize, u.hours = u.working || workingWords[word], u.otherSize || sizeWords[word], u.hours || hourWords[word]
		switch {
		case spans[word] != period.Unknown:
			u.span = spans[word]
		case percentWords[word]:
			u.percent = true
		case numeral.IsCurrency(word):
			u.currency = true
		case scaleWords[word]:
			u.scaled = true
		case !countWords[word] && !workingWords[word]:
			u.unknown = true
		}
	}
	if strings.HasSuffix(" "+strings.Join(list, " "), " p a") {
		u.span, u.unknown = period.Year, false
	}
	if slices.ContainsFunc(list, func(word string) bool { return tenseWords[word] }) {
		u.span = period.Unknown // "last year" says when, not how long
	}
	return u
}

// unitIn returns the unit that a whole text names, and reports whether it names nothing else.
func unitIn(text string) (unit, bool) {
	outside, inside := words(text)
	all := slices.Concat(outside, inside)
	u := unitOf(all)
	return u, len(all) > 0 && !u.unknown
}

// perYear returns how many of the unit's span make a year, or 0.
func (u unit) perYear() float64 {
	if u.working && u.span == period.Day {
		return 5 * period.Week.PerYear()
	}
	return u.span.PerYear()
}

var totalWords = setOf("total totals subtotal subtotals grandtotal sum summe gesamt gesamtergebnis totaal totale totalgénéral overalltotal overallresult gesamtsumme average avg ytd")

// isTotal reports whether a text says "Total" and no more.
func isTotal(text string) bool {
	const longest = 20
	if len(text) > longest || strings.ContainsFunc(text, unicode.IsDigit) || !strings.ContainsAny(text, "TtSsVv") {
		return false // most item codes end here, which is much quicker
	}
	return totalWords[key(text)]
}

// mentionsTotal reports whether a text starts or ends with such a word, as "North Total" does.
func mentionsTotal(text string) bool {
	text = strings.TrimSpace(text)
	first, _, several := strings.Cut(text, " ")
	return isTotal(first) || several && isTotal(text[strings.LastIndexByte(text, ' ')+1:])
}

// isProse reports whether a text looks more like a remark than like a name or a value.
func isProse(text string) bool {
	return len(strings.Fields(text)) > 4 || strings.Contains(text, ": ") || strings.HasPrefix(text, "*") || strings.HasSuffix(text, ":")
}

// isRule reports whether a text is a line that a report draws with dashes or the like.
func isRule(text string) bool {
	return len(text) >= 3 && text[0] == text[1] && strings.Trim(text, "-=_") == ""
}

func isPageNumber(text string) bool {
	rest, ok := strings.CutPrefix(text, "Page")
	return ok && rest != "" && strings.Trim(rest, " :/of0123456789") == ""
}
