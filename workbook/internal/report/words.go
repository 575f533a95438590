package report

import (
	"math"
	"strings"
	"unicode"

	"golang.org/x/text/language"
	"golang.org/x/text/message"
)

// say formats as fmt.Sprintf does, with a comma between thousands.
var say = message.NewPrinter(language.BritishEnglish).Sprintf

// quantity returns a number of units for a sentence, with the decimals that it has.
func quantity(v float64) string {
	return strings.TrimSuffix(strings.TrimRight(say("%.6f", v), "0"), ".")
}

// money returns an amount for a sentence. Cents only clutter a large one.
func money(v float64) string {
	if math.Abs(v) >= 1000 {
		return say("%.0f", v)
	}
	return say("%.2f", v)
}

// counted returns "1 item" or "2 items".
func counted(n int, noun string) string { return say("%d %s", n, choose(n == 1, noun, noun+"s")) }

func choose[T string | int](first bool, a, b T) T {
	if first {
		return a
	}
	return b
}

// listed returns "a, b and c", naming at most so many of total things.
func listed(names []string, total, most int) string {
	names = names[:min(len(names), most)]
	switch last := len(names) - 1; {
	case total > len(names):
		return say("%s and %d more", strings.Join(names, ", "), total-len(names))
	case last > 0:
		return strings.Join(names[:last], ", ") + " and " + names[last]
	}
	return strings.Join(names, "")
}

// sentences joins those that are not empty.
func sentences(parts ...string) string {
	return strings.Join(strings.Fields(strings.Join(parts, " ")), " ")
}

// oneLine makes a planner's text safe for a terminal, a log or a mail: it can neither start a line nor move the cursor.
func oneLine(s string) string {
	return strings.Map(func(r rune) rune {
		if unicode.IsControl(r) || unicode.In(r, unicode.Zl, unicode.Zp, unicode.Bidi_Control) {
			return ' '
		}
		return r
	}, s)
}

func allDigits(s string) bool { return strings.Trim(s, "0123456789") == "" }

func capitalised(s string) string { return strings.ToUpper(s[:1]) + s[1:] }

// roughly returns an expected quantity for a sentence: in whole units, unless it is small.
func roughly(v float64) string {
	if v >= 10 {
		return say("%.0f", v)
	}
	return say("%.2g", v)
}
