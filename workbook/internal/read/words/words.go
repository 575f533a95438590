// Package words takes apart the texts of a sheet: names, units and the words that mark a total or a remark.
package words

import (
	"slices"
	"strconv"
	"strings"
	"unicode"

	"github.com/agnivade/levenshtein"
	"golang.org/x/text/unicode/norm"

	"stockdrop/solver/plan"
)

func isPlain(text string) bool {
	return !strings.ContainsFunc(text, func(r rune) bool { return r < ' ' || r > '~' })
}

// Tidy removes what cannot be seen: spaces at the ends, repeated spaces and formatting characters.
func Tidy(text string) string {
	if isPlain(text) && !strings.Contains(text, "  ") {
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

var symbolWords = strings.NewReplacer("/", " per ", "%", " percent ", "#", " no ", "°", "o ", "'", "", "’", "", "ß", "ss", "ı", "i", "ł", "l", "Ł", "L")

// Split returns the words of a name in lower case, without punctuation or accents, and those in brackets apart.
// A text that is too long to be a name has none.
func Split(text string) (outside, inside []string) {
	const longest = 200
	if len(text) > longest {
		return nil, nil
	}
	var plain, bracketed strings.Builder
	depth, last := 0, ' '
	for _, r := range symbolWords.Replace(norm.NFKD.String(text)) {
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
		case r > unicode.MaxASCII && unicode.Is(unicode.Mn, r):
			continue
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

// All returns the words of a name, those in brackets last.
func All(text string) []string {
	outside, inside := Split(text)
	return append(outside, inside...)
}

// Key is the form in which two spellings of a name are equal.
func Key(text string) string { return strings.Join(All(strings.ReplaceAll(text, "/", " ")), "") }

// Closest returns the index of the candidate that is a near miss of text, or -1. Longer words may be further off.
func Closest(text string, candidates []string) int {
	const shortest, long = 4, 8
	best, least := -1, 3
	for i, candidate := range candidates {
		if len(text) < shortest || len(candidate) < shortest || max(len(text)-len(candidate), len(candidate)-len(text)) >= least {
			continue
		}
		distance := levenshtein.ComputeDistance(text, candidate)
		if distance == 2 && sameLetters(text, candidate) {
			distance = 1 // two letters have changed places
		}
		allowed := 1
		if len(candidate) >= long {
			allowed = 2
		}
		if distance < least && distance <= allowed && text[0] == candidate[0] || distance <= 1 && distance < least && len(text) >= long {
			best, least = i, distance
		}
	}
	return best
}

func sameLetters(a, b string) bool {
	return slices.Equal(slices.Sorted(slices.Values([]byte(a))), slices.Sorted(slices.Values([]byte(b))))
}

// Quote shows a planner's text within a message, shortened if need be.
func Quote(text string) string {
	const longest = 60
	letters := []rune(Tidy(text[:min(len(text), 8*longest)]))
	if len(letters) > longest {
		letters = append(letters[:longest], '…')
	}
	return `"` + string(letters) + `"`
}

// QuoteAll shows the first few of several texts, as in `"A", "B" and 3 more`.
func QuoteAll(texts []string) string {
	const most = 6
	var shown []string
	for _, text := range texts[:min(len(texts), most)] {
		shown = append(shown, Quote(text))
	}
	if len(texts) > most {
		shown = append(shown, strconv.Itoa(len(texts)-most)+" more")
	}
	if last := len(shown) - 1; last > 0 {
		return strings.Join(shown[:last], ", ") + " and " + shown[last]
	}
	return strings.Join(shown, "")
}

// Plain shows a number within a message.
func Plain(v float64) string { return plan.FormatNumber(v, 0) }
