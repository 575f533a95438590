package words

import (
	"cmp"
	"strconv"
	"strings"

	"stockdrop/workbook/internal/numeral"
	"stockdrop/workbook/internal/period"
)

var (
	spans = func() map[string]period.Unit {
		all := map[string]period.Unit{}
		for span := period.Day; span <= period.Year; span++ {
			for word := range List(span.String()) {
				all[word] = span
			}
		}
		return all
	}()
	workingWords = List("working")
	percentWords = List("percent")
	scales       = map[string]float64{"100": 100, "hundred": 100, "k": 1e3, "000": 1e3, "000s": 1e3, "1000": 1e3, "thousand": 1e3, "thousands": 1e3, "million": 1e6, "millions": 1e6, "mn": 1e6}
	packWords    = List("pack")
	centWords    = List("cent")
	hourWords    = List("hour")
	countWords   = List("counting")

	// Tenses are the words that place a length of time, as in "last year".
	Tenses = List("tense")
)

// Unit is what a heading, a number format or the words after a number say that the number measures.
type Unit struct {
	Span     period.Unit // a length of time, as in "days" or "per year"
	Count    float64     // of Span, as in "next 60 days"; 0 stands for 1
	When     bool        // Span may only say when, as in "last year", and not how long
	Working  bool        // its days are working days
	Periods  bool        // it says "periods"
	Hours    bool
	Percent  bool
	Currency bool
	Scale    float64 // 1000 for "thousands", 0.01 for "per 100" or "cents"; 0 if there is none
	Packs    bool    // as in "cases", which may not be what the other columns count
	Size     Size    // a weight, a volume or a length
	Unknown  bool    // there were other words
}

// UnitOf returns the unit that some words name.
func UnitOf(list []string) (u Unit) {
	for i, word := range list {
		u.Working, u.Packs, u.Hours = u.Working || workingWords[word], u.Packs || packWords[word], u.Hours || hourWords[word]
		u.When, u.Periods = u.When || Tenses[word], u.Periods || strings.HasPrefix(word, "period")
		switch count := countOf(list[i:]); {
		case count > 0:
			u.Count, u.Unknown = count, true
		case spans[word] != period.Unknown:
			u.Span = spans[word]
		case percentWords[word]:
			u.Percent = true
		case numeral.IsCurrency(word):
			u.Currency = true
		case scales[word] > 0 && i > 0 && list[i-1] == "per":
			u.Scale = 1 / scales[word]
		case scales[word] > 0:
			u.Scale = scales[word]
		case centWords[word]:
			u.Scale, u.Unknown = 0.01, true
		case !countWords[word] && !workingWords[word]:
			if u.Unknown = true; sizes[word].kind > pieces {
				u.Size = sizes[word]
			}
		}
	}
	if strings.HasSuffix(" "+strings.Join(list, " "), " p a") {
		u.Span, u.Unknown = period.Year, false
	}
	u.When = u.When && u.Count == 0 && u.Span != period.Unknown
	return u
}

// countOf returns the number with which a length of time starts, as in "60 days", or 0.
func countOf(list []string) float64 {
	if len(list) < 2 || spans[list[1]] == period.Unknown && !workingWords[list[1]] {
		return 0
	}
	n, _ := strconv.Atoi(list[0]) // 0 for any other word
	return float64(n)
}

// UnitIn returns the unit that a whole text names, and reports whether it names nothing else.
func UnitIn(text string) (Unit, bool) {
	list := All(text)
	u := UnitOf(list)
	return u, len(list) > 0 && !u.Unknown
}

// SpanIn returns the length of time that a text names, if any.
func SpanIn(text string) period.Unit {
	if u, _ := UnitIn(text); !u.When {
		return u.Span
	}
	return period.Unknown
}

// PerYear returns how many of the unit's length of time make a year, or 0.
func (u Unit) PerYear() float64 {
	if u.Working && u.Span == period.Day {
		return 5 * period.Week.PerYear() / cmp.Or(u.Count, 1)
	}
	return u.Span.PerYear() / cmp.Or(u.Count, 1)
}

// Time names the unit's length of time, as in "working day" or "60 days".
func (u Unit) Time() string {
	name := u.Span.String()
	if u.Working && u.Span == period.Day {
		name = "working day"
	}
	if u.Count > 0 {
		return Plain(u.Count) + " " + name + "s"
	}
	return name
}
