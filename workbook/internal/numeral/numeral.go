// Package numeral reads numbers that were typed as text: with either decimal mark, thousands separators,
// a currency, a percent sign, brackets or a trailing sign for minus, or a dash for zero.
//
// A text such as 1,234 has two readings. Parse keeps both, and the caller picks one by the [Mark] that
// the other texts of its column prove.
package numeral

import (
	"math"
	"slices"
	"strconv"
	"strings"
	"unicode"

	"golang.org/x/text/width"
)

// Mark is a set of decimal marks. The evidence of several texts is their union.
type Mark uint8

// The decimal marks.
const (
	Point Mark = 1 << iota
	Comma
)

// Numeral is a text that reads as a number.
type Numeral struct {
	Proves  Mark   // the decimal mark that the text must have been written with, or 0
	Percent bool   // the value is still as typed: 95 for 95%
	Unit    string // the words after the number, in lower case and without a currency

	point, comma float64 // the value under each decimal mark
}

// Value returns the number. It reports false when that depends on the decimal mark, and mark is not exactly one.
func (n Numeral) Value(mark Mark) (float64, bool) {
	if mark == Comma {
		return n.comma, true
	}
	return n.point, mark == Point || n.point == n.comma
}

var (
	currencies = strings.Fields(`aed aud brl cad chf cny czk dkk dollar dollars eur euro euros fr ft gbp hkd huf idr inr jpy kč kr krw
		mxn myr nok nzd pln rmb ron rs sek sgd thb usd zar zł us$ a$ au$ c$ ca$ hk$ nz$ r$ s$`)
	typography = strings.NewReplacer("−", "-", "–", "-", "—", "-", "‐", "-", "‑", "-", "’", "'", "\u00a0", " ", "\u202f", " ",
		"\u2009", " ", "\u2007", " ", "\u200b", "", "\u200e", "", "\u200f", "", "\ufeff", "")
)

// IsCurrency reports whether a word in lower case is the sign or the code of a currency. The cent is none, as 50¢ is not 50.
func IsCurrency(word string) bool {
	runes := []rune(word)
	return len(runes) == 1 && unicode.Is(unicode.Sc, runes[0]) && runes[0] != '¢' || slices.Contains(currencies, strings.TrimSuffix(word, "."))
}

func isDigit(r rune) bool { return r >= '0' && r <= '9' }

// Parse reads a text. The values are always finite.
func Parse(text string) (Numeral, bool) {
	const longest = 100
	if len(text) > longest {
		return Numeral{}, false
	}
	if strings.ContainsFunc(text, func(r rune) bool { return r > unicode.MaxASCII }) {
		text = typography.Replace(width.Fold.String(text))
	}
	text = strings.TrimPrefix(strings.ToLower(strings.TrimSpace(text)), "'")
	from, to := strings.IndexFunc(text, isDigit), strings.LastIndexFunc(text, isDigit)+1
	if from < 0 {
		return Numeral{}, isDash(text)
	}
	if from > 0 && strings.ContainsRune(".,", rune(text[from-1])) && (from == 1 || !unicode.IsLetter(rune(text[from-2]))) {
		from-- // .5, but not Rs.5
	}
	n, ok := parseDigits(text[from:to])
	if !ok || from == 0 && to == len(text) {
		return n, ok
	}
	return n.dress(text[:from], text[to:])
}

// isDash reports whether the text is an accountant's zero.
func isDash(text string) bool {
	rest := strings.TrimSpace(strings.ReplaceAll(text, "-", ""))
	return strings.Contains(text, "-") && (rest == "" || IsCurrency(rest))
}

// dress applies what stands before and after the digits.
func (n Numeral) dress(before, after string) (Numeral, bool) {
	if len(after) >= 2 && (after[:2] == ",-" || after[:2] == ".-") { // 12,- is twelve and no cents
		after = after[2:]
	}
	minuses := strings.Count(before, "-")
	if opens, closes := strings.Count(before, "("), strings.Count(after, ")")-strings.Count(after, "("); opens != closes {
		return Numeral{}, false
	} else if opens > 0 {
		minuses, after = minuses+opens, strings.Replace(after, ")", " ", 1)
	}
	if rest, trailing := strings.CutPrefix(strings.TrimSpace(after), "-"); trailing {
		minuses, after = minuses+1, rest
	}
	currency := strings.Trim(before, "+-( ")
	if minuses > 1 || currency != "" && !IsCurrency(currency) {
		return Numeral{}, false
	}
	if minuses == 1 {
		n.point, n.comma = 0-n.point, 0-n.comma // never minus zero
	}
	if (currency == "$" || currency == "£") && n.Proves == 0 {
		n.comma = n.point // those who write these signs first use a decimal point
	}
	after, n.Percent = strings.CutPrefix(strings.TrimSpace(strings.TrimPrefix(after, ".")), "%")
	words := strings.Fields(strings.ReplaceAll(after, "/", " per "))
	n.Unit = strings.Join(slices.DeleteFunc(words, IsCurrency), " ")
	return n, !strings.ContainsFunc(n.Unit, func(r rune) bool { return !unicode.IsLetter(r) && !strings.ContainsRune(" .()", r) })
}

// parseDigits reads digits with their separators and exponent under both decimal marks.
func parseDigits(text string) (Numeral, bool) {
	point, pointFits := read(text, ".")
	if !strings.ContainsAny(text, ".,") {
		return Numeral{point: point, comma: point}, pointFits
	}
	switch comma, commaFits := read(text, ","); {
	case pointFits && commaFits:
		return Numeral{point: point, comma: comma}, true
	case pointFits:
		return Numeral{Proves: Point, point: point, comma: point}, true
	default:
		return Numeral{Proves: Comma, point: comma, comma: comma}, commaFits
	}
}

func read(text, mark string) (float64, bool) {
	mantissa, exponent, scientific := strings.Cut(text, "e")
	whole, fraction, _ := strings.Cut(mantissa, mark)
	digits, grouped := ungroup(whole)
	if !grouped || !allDigits(fraction) || scientific && (digits != whole || !allDigits(strings.TrimLeft(exponent, "+-"))) {
		return 0, false
	}
	if fraction != "" {
		digits += "." + fraction
	}
	if scientific {
		digits += "e" + exponent
	}
	v, err := strconv.ParseFloat(digits, 64)
	return v, err == nil && !math.IsInf(v, 0)
}

func allDigits(text string) bool {
	return !strings.ContainsFunc(text, func(r rune) bool { return !isDigit(r) })
}

// ungroup takes the thousands separators out of a whole number, and reports whether they stood
// where they belong: after every three digits, or after every two above the thousands, as in India.
func ungroup(text string) (string, bool) {
	i := strings.IndexAny(text, ".,' ")
	if i < 0 {
		return text, allDigits(text)
	}
	groups := strings.Split(text, text[i:i+1])
	inner := groups[1 : len(groups)-1]
	size := 3
	if len(inner) > 0 && len(inner[0]) == 2 && text[i] == ',' {
		size = 2
	}
	digits := strings.Join(groups, "")
	return digits, allDigits(digits) && i >= 1 && i <= 3 && text[0] != '0' && len(groups[len(groups)-1]) == 3 &&
		!slices.ContainsFunc(inner, func(group string) bool { return len(group) != size })
}
