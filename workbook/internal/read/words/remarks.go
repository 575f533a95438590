package words

import (
	"strings"
	"unicode"
)

var totalWords = List("total")

// totalStarts holds the first two letters of each of totalWords. Most item codes have other ones, which is quick to tell.
var totalStarts = func() map[[2]rune]bool {
	starts := map[[2]rune]bool{}
	for word := range totalWords {
		starts[startOf(word)] = true
	}
	return starts
}()

// startOf returns the first two letters of a text, in lower case.
func startOf(text string) (start [2]rune) {
	n := 0
	for _, r := range text {
		if unicode.IsLetter(r) && n < len(start) {
			start[n] = unicode.ToLower(r)
			n++
		}
	}
	return start
}

// IsTotal reports whether a text says "Total" and no more.
func IsTotal(text string) bool {
	const longest = 20
	if len(text) > longest || strings.ContainsFunc(text, unicode.IsDigit) || isPlain(text) && !totalStarts[startOf(text)] {
		return false
	}
	return totalWords[Key(text)]
}

// MentionsTotal reports whether a text starts or ends with such a word, as "North Total" does.
func MentionsTotal(text string) bool {
	text = strings.TrimSpace(text)
	first, _, several := strings.Cut(text, " ")
	return IsTotal(first) || several && IsTotal(text[strings.LastIndexByte(text, ' ')+1:])
}

// IsProse reports whether a text looks more like a remark than like a name or a value.
func IsProse(text string) bool {
	return len(strings.Fields(text)) > 4 || strings.Contains(text, ": ") || strings.HasPrefix(text, "*") || strings.HasSuffix(text, ":")
}

// IsRule reports whether a text is a line that a report draws with dashes or the like.
func IsRule(text string) bool {
	return len(text) >= 3 && text[0] == text[1] && strings.Trim(text, "-=_") == ""
}

// IsPageNumber reports whether a text is such as "Page 2 of 9".
func IsPageNumber(text string) bool {
	rest, ok := strings.CutPrefix(text, "Page")
	return ok && rest != "" && strings.Trim(rest, " :/of0123456789") == ""
}
