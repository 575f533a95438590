package period

import (
	"strings"

	"stockdrop/workbook/internal/lexicon"
)

// vocabulary is the words of dates and periods in all languages, in lower case.
type vocabulary struct {
	months   map[string]int  // 0 for a start that two months share
	starts   []string        // of the names that may be cut anywhere; a slip in one of these is noticed
	units    map[string]Unit // that stand before a number, as in Week 5
	suffixes map[string]Unit // that follow one, as in 5月
	days     map[string]bool // that show a number to be a day: weekdays, and endings such as th
	idle     map[string]bool // that say nothing
}

var known = newVocabulary(lexicon.Entries("dates"))

func newVocabulary(entries []lexicon.Entry) *vocabulary {
	v := &vocabulary{months: map[string]int{}, units: map[string]Unit{}, suffixes: map[string]Unit{}, days: map[string]bool{}, idle: map[string]bool{}}
	units := map[string]Unit{}
	for u := Unknown; u <= Year; u++ {
		units[u.String()] = u
	}
	for _, e := range entries {
		if e.Key == "months" {
			v.addMonths(lexicon.Names(e.Value))
			continue
		}
		unit, isSuffix := strings.CutPrefix(e.Key, "after ")
		for word := range strings.FieldsSeq(e.Value) {
			switch {
			case e.Key == "weekday":
				v.days[word] = true
			case e.Key == "idle":
				v.idle[word] = true
			case isSuffix:
				v.suffixes[word] = units[unit]
			default:
				v.units[word] = units[unit]
			}
		}
	}
	return v
}

// addMonths takes the names of each of the twelve months. One such as jan(uary) may be cut anywhere within its brackets.
func (v *vocabulary) addMonths(year []string) {
	for i, names := range year {
		for name := range strings.FieldsSeq(names) {
			start, rest, mayBeCut := strings.Cut(strings.TrimSuffix(name, ")"), "(")
			letters := []rune(rest)
			for n := range len(letters) + 1 {
				word, month := start+string(letters[:n]), i+1
				if other, taken := v.months[word]; taken && other != month {
					month = 0
				}
				v.months[word] = month
				if mayBeCut {
					v.starts = append(v.starts, word)
				}
			}
		}
	}
}
