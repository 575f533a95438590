package words

import (
	"slices"
	"strings"
	"sync"
	"unicode"

	"stockdrop/workbook/internal/lexicon"
)

// Set is a set of words, or of keys. A * at one end of a member stands for any letters.
type Set map[string]bool

// SetOf returns the words of a list with spaces between them.
func SetOf(list string) Set {
	set := Set{}
	for word := range strings.FieldsSeq(list) {
		set[word] = true
	}
	return set
}

// lists holds the words of all languages, by the name of their list.
var lists = sync.OnceValue(func() map[string][]string {
	all := map[string][]string{}
	for _, e := range lexicon.Entries("words") {
		for word := range strings.FieldsSeq(e.Value) {
			stem := strings.Trim(word, "*")
			all[e.Key] = append(all[e.Key], strings.Replace(word, stem, Key(stem), 1))
		}
	}
	return all
})

// List returns the words of some lists, in all languages. It panics if no language has one of them.
func List(names ...string) Set {
	set := Set{}
	for _, name := range names {
		if lists()[name] == nil {
			panic("no list of words is called " + name)
		}
		for _, word := range lists()[name] {
			set[word] = true
		}
	}
	return set
}

// In reports whether a name has one of the words, or is one of the keys.
func (s Set) In(text string) bool { return s.Among(All(text)) }

// Among is In for a name that has been split into its words.
func (s Set) Among(list []string) bool {
	return len(list) > 1 && s[strings.Join(list, "")] || slices.ContainsFunc(list, s.Has)
}

// Has reports whether a word is in the set. In a script without spaces, it is enough that a part of it is.
func (s Set) Has(word string) bool {
	const shortestStem, longestPart = 2, 18 // bytes
	if s[word] {
		return true
	}
	var buffer [64]byte
	for n := shortestStem; n <= min(len(word), len(buffer)-1); n++ {
		if s[string(append(append(buffer[:0], word[:n]...), '*'))] || s[string(append(append(buffer[:0], '*'), word[len(word)-n:]...))] {
			return true
		}
	}
	for from, r := range word {
		if r <= unicode.MaxLatin1 || !unicode.In(r, unicode.Han, unicode.Hiragana, unicode.Katakana) {
			continue
		}
		for to := from + 1; to <= min(len(word), from+longestPart); to++ {
			if s[word[from:to]] {
				return true
			}
		}
	}
	return false
}
