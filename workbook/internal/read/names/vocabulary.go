// Package names knows what sheets and columns are called: the table in package templates, made ready for look-ups,
// with the names that ERP systems and other languages use.
package names

import (
	"maps"
	"slices"
	"strconv"
	"strings"
	"sync"

	"stockdrop/solver/plan"
	"stockdrop/templates"
	"stockdrop/workbook/internal/lexicon"
	"stockdrop/workbook/internal/period"
	"stockdrop/workbook/internal/read/words"
)

// Role is the part that a column plays in its table.
type Role uint8

// The roles.
const (
	Label   Role = iota // says something about its row
	Key                 // names what the row is for
	Period              // says when
	Other               // the second period of a pair
	Year                // of the periods in its row
	Measure             // names the field that the row holds
	Amount              // holds whatever a Measure names
	Case                // names a scenario
	Value               // the input itself
)

// Field is an entry of the table in package templates.
type Field struct {
	templates.Field
	Role    Role
	ID      int // its index in Fields; -1 for a column that no Settings sheet may hold
	choices map[string]string
}

// Choice returns the choice that a key names, or "".
func (f *Field) Choice(key string) string { return f.choices[key] }

// IsEveryday reports whether the field's names are words that exports use for much else, so that only the very name counts: Height is no slip for Weight.
func (f *Field) IsEveryday() bool {
	return slices.Contains([]plan.Field{plan.FieldWeight, plan.FieldVolume, plan.FieldStocked, plan.FieldUnusable}, plan.Field(f.Name))
}

// Heading is what a column's name, or a setting's, says.
type Heading struct {
	Field *Field // nil for a name of the planner's own
	Rank  int    // 0 for the field's own name; higher for a less likely one
	Unit  words.Unit
	Told  bool // the Columns sheet says so. Without a Field, the column is not for this vocabulary
	Adds  bool // the Columns sheet says to add it to another column of the field
}

// The ranks outside those of names.
const (
	Told    = -1
	Guessed = 1 << 15 // the column only seems to hold the field, and any known name wins over it
)

// Is reports whether the heading names a field.
func (h Heading) Is(name plan.Field) bool { return h.Field != nil && h.Field.Name == string(name) }

// Plays reports whether the heading names a field with a role.
func (h Heading) Plays(role Role) bool { return h.Field != nil && h.Field.Role == role }

// HoldsValues reports whether the column holds the input itself, and not what it belongs to.
func (h Heading) HoldsValues() bool { return h.Plays(Value) }

// TakesSpan reports whether the field can be given in, or per, a length of time.
func (h Heading) TakesSpan() bool { return h.Field != nil && h.Field.Time != templates.Timeless }

// Misfit reports whether the unit shows that a column is not what its name suggests, as in "Stock (days)".
func (h Heading) Misfit() bool {
	switch f := h.Field; {
	case f.Time == templates.Duration:
		return h.Unit.Hours // a day may have 8 or 24
	case f.Kind == templates.Quantity:
		return h.Unit.Percent || h.Unit.Currency || h.Unit.Span != period.Unknown && f.Scope != templates.OwnSheet
	case f.Kind == templates.Money:
		return h.Unit.Percent
	}
	return false
}

// WithUnit gives a heading its unit, under which a Holding cost in percent is a Holding rate.
func (h Heading) WithUnit(u words.Unit) Heading {
	if u.When && !h.Is(Mean) {
		u.Span, u.When = period.Unknown, false
	}
	if h.Unit = u; u.Unknown && !h.Told {
		h.Rank++ // so that Unit cost wins over Unit cost (old)
	}
	if h.Is(plan.FieldHoldingCost) && u.Percent {
		h.Field, h.Rank = Setting(plan.FieldHoldingRate), h.Rank+2
	}
	return h
}

// Vocabulary holds the names that are known in one place, such as the columns of one sheet.
type Vocabulary struct {
	Fields []*Field
	Keys   []string // of the names in package templates, in order of fields and rank

	byKey   map[string]Heading
	byWords map[string]Heading // see bagOf
	told    map[string]Heading
	matched *memo
}

// newVocabulary knows some fields by their names in package templates, and after those by the names in some sections of the languages' files.
func newVocabulary(fields []*Field, sections ...string) *Vocabulary {
	v := &Vocabulary{Fields: fields, byKey: map[string]Heading{}, byWords: map[string]Heading{}, matched: &memo{}}
	add := func(f *Field, rank int, s spelling) {
		if v.byKey[s.key].Field == nil {
			v.byKey[s.key] = Heading{Field: f, Rank: 2 * rank}
		}
		if v.byWords[s.bag].Field == nil {
			v.byWords[s.bag] = Heading{Field: f, Rank: 2*rank + 1}
		}
	}
	for _, f := range fields {
		for rank, name := range slices.Concat([]string{f.Name}, f.Aliases) {
			s := spell(name)
			add(f, rank, s)
			v.Keys = append(v.Keys, s.key)
		}
	}
	for _, language := range translations() {
		for _, f := range fields {
			rank := len(f.Aliases)
			for _, section := range sections {
				for _, s := range language[[2]string{section, f.Name}] {
					rank++
					add(f, rank, s)
				}
			}
		}
	}
	return v
}

// spelling is a name in the two forms by which it is looked up.
type spelling struct{ key, bag string }

func spell(name string) spelling { return spelling{words.Key(name), bagOf(words.All(name))} }

// translations holds the names of each language, by their section and what they stand for.
var translations = sync.OnceValue(func() (all []map[[2]string][]spelling) {
	for _, file := range lexicon.Languages() {
		language := map[[2]string][]spelling{}
		for _, section := range file.Sections {
			if section.Name != "sheets" && !strings.HasPrefix(section.Name, "headings") {
				continue
			}
			for _, e := range section.Entries {
				at := [2]string{section.Name, e.Key}
				for _, name := range lexicon.Names(e.Value) {
					language[at] = append(language[at], spell(name))
				}
			}
		}
		all = append(all, language)
	}
	return all
})

var (
	abbreviations = func() map[string]string {
		all := map[string]string{}
		for _, e := range lexicon.Entries("abbreviations") {
			for short := range strings.FieldsSeq(e.Value) {
				all[short] = e.Key
			}
		}
		return all
	}()
	fillers = words.List("filler")
)

// bagOf is the form in which two names are equal if they have the same words in any order, spelt out or not.
func bagOf(list []string) string {
	var bag []string
	for _, word := range list {
		if long, ok := abbreviations[word]; ok {
			word = long
		}
		if !fillers[word] {
			bag = append(bag, word)
		}
	}
	slices.Sort(bag)
	return strings.Join(bag, " ")
}

// Tell returns the vocabulary with the planner's own headings, by key, which beat all others.
func (v *Vocabulary) Tell(headings map[string]Heading) *Vocabulary {
	with := *v
	with.told = maps.Clone(headings)
	return &with
}

// Named returns the field of a name, or nil.
func (v *Vocabulary) Named(name plan.Field) *Field {
	if i := slices.IndexFunc(v.Fields, func(f *Field) bool { return f.Name == string(name) }); i >= 0 {
		return v.Fields[i]
	}
	return nil
}

// Playing returns the first field with a role, or nil.
func (v *Vocabulary) Playing(role Role) *Field {
	if i := slices.IndexFunc(v.Fields, func(f *Field) bool { return f.Role == role }); i >= 0 {
		return v.Fields[i]
	}
	return nil
}

// Exactly returns the heading of a name that has no unit or other word with it.
func (v *Vocabulary) Exactly(text string) Heading { return v.byKey[words.Key(text)] }

// Telling returns what the planner has said of a heading, if anything.
func (v *Vocabulary) Telling(text string) (Heading, bool) {
	if len(v.told) == 0 {
		return Heading{}, false
	}
	h, ok := v.told[ToldKey(text)]
	return h, ok
}

// ToldKey is the form in which the Columns sheet's spelling of a heading or a code equals that on its sheet.
func ToldKey(text string) string {
	if key := words.Key(text); key != "" {
		return key
	}
	return words.Tidy(text)
}

func (v *Vocabulary) lookUp(list []string) Heading {
	key := strings.Join(list, "")
	if h, ok := v.byKey[key]; ok {
		return h
	}
	if h, ok := v.byKey[strings.TrimSuffix(key, "s")]; ok || len(list) < 2 || list[len(list)-1] == "unit" {
		return h // a Price unit is no Unit price
	}
	if h := v.byWords[bagOf(list)]; h.Field != nil && (!slices.Contains(list, "total") || h.Field.Kind == templates.Quantity && h.Field.ID >= 0) {
		return h // Total stock is the stock, but a Total holding cost is not that of a unit
	}
	return Heading{}
}

// Match finds the field that a name means, whatever its letter case, punctuation and unit.
func (v *Vocabulary) Match(text string) Heading {
	if h, ok := v.Telling(text); ok {
		return h
	}
	return v.matched.get(text, v.match)
}

func (v *Vocabulary) match(text string) Heading {
	outside, inside := words.Split(text)
	if h, ok := v.byKey[words.Key(text)]; ok && len(inside) == 0 {
		return h
	}
	if len(outside) > 2 && outside[0] == "sum" && outside[1] == "of" {
		outside = outside[2:] // as a pivot table heads its values
	}
	h, rest := v.lookUp(slices.Concat(outside, inside)), []string(nil)
	if h.Field == nil && len(outside) == 1 && len(outside[0]) == 1 && len(inside) > 1 {
		outside, inside = inside, nil // a symbol, as in "H (annual holding cost)"
	}
	if h.Field == nil {
		h, rest = v.withoutUnit(outside)
		rest = append(rest, inside...)
	}
	if h.Field == nil {
		h, rest = v.withoutModifiers(outside)
		rest = append(rest, inside...)
	}
	if h.Field == nil {
		return v.rateOfDemand(slices.Concat(outside, inside))
	}
	return h.WithUnit(words.UnitOf(rest))
}

// withoutUnit matches a name that may have a unit without brackets, as in "Annual holding cost" or "lead_time_weeks".
func (v *Vocabulary) withoutUnit(list []string) (h Heading, unit []string) {
	if h = v.lookUp(list); h.Field != nil || len(list) < 2 {
		return h, nil
	}
	if first := list[0]; words.SpanIn(first) != period.Unknown && (first == "annual" || strings.HasSuffix(first, "ly") || first == "days" || first == "weeks") {
		list, unit = list[1:], list[:1:1]
	}
	for end := len(list); end > 0 && !words.UnitOf(list[end:]).Unknown; end-- {
		tail := list[end:]
		if len(tail) == 1 && (tail[0] == "unit" || tail[0] == "per" || tail[0] == "in") {
			continue // a Price unit is not a price, nor is Qty in a demand
		}
		if h = v.lookUp(list[:end]); h.HoldsValues() && h.Field.Kind != templates.Text {
			return h, append(unit, tail...)
		}
	}
	return Heading{}, nil
}

var (
	// stockModifiers leave a stock figure what it is, and usualModifiers a cost or a lead time.
	stockModifiers = words.List("same stock")
	usualModifiers = words.List("same figure")
	// subjects say only that a figure or a flag is the item's.
	subjects = words.List("subject")
)

// ofItems are the fields that may be named after their subject, as in "Item lead time". A Product model is no Model.
var ofItems = []plan.Field{
	plan.FieldDiscontinued, plan.FieldOnHand, plan.FieldOnOrder, plan.FieldLeadTime, plan.FieldUnitCost, plan.FieldMinimumOrder, plan.FieldPackSize, plan.FieldShelfLife,
}

// withoutModifiers matches a name with words that change nothing, as in "Current stock quantity" or "Average lead time".
func (v *Vocabulary) withoutModifiers(list []string) (h Heading, unit []string) {
	const penalty = 200 // any listed name wins
	without := func(modifiers words.Set) (Heading, []string) {
		h, unit := v.withoutUnit(slices.DeleteFunc(slices.Clone(list), func(word string) bool { return modifiers[word] }))
		h.Rank += penalty
		return h, unit
	}
	if h, unit = without(stockModifiers); h.Is(plan.FieldOnHand) || h.Is(plan.FieldOnOrder) || h.Is(plan.FieldReserved) {
		return h, unit
	}
	if h, unit = without(usualModifiers); h.Is(plan.FieldLeadTime) || h.Is(plan.FieldUnitCost) {
		return h, unit
	}
	if h, unit = without(subjects); slices.ContainsFunc(ofItems, h.Is) {
		return h, unit
	}
	return Heading{}, nil
}

var (
	demandWords = words.List("demand")
	rateWords   = words.List("same rate")
)

// rateOfDemand matches a name such as "Average daily sales" or "Usage last 12 months" as a Mean.
func (v *Vocabulary) rateOfDemand(list []string) Heading {
	rest := slices.DeleteFunc(slices.Clone(list), func(word string) bool { return rateWords[word] })
	at := slices.IndexFunc(rest, func(word string) bool { return demandWords[word] })
	if at < 0 || v.Named(Mean) == nil {
		return Heading{}
	}
	rest = slices.Delete(rest, at, at+1)
	u := words.UnitOf(rest)
	rest = slices.DeleteFunc(rest, func(word string) bool { return words.Tenses[word] || word == strconv.Itoa(int(u.Count)) })
	if u.Span == period.Unknown || words.UnitOf(rest).Unknown {
		return Heading{}
	}
	return Heading{Field: v.Named(Mean), Rank: Guessed - 1, Unit: u}
}

// Nearest returns the field whose name the text misses by a slip of the finger, or nil.
func (v *Vocabulary) Nearest(text string) *Field {
	outside, _ := words.Split(text)
	if i := words.Closest(strings.Join(outside, ""), v.Keys); i >= 0 && !v.byKey[v.Keys[i]].Field.IsEveryday() {
		return v.byKey[v.Keys[i]].Field
	}
	return nil
}

// Within returns the field of numbers or choices whose name of several words is part of the text, as in "Longest lead time", or nil.
func (v *Vocabulary) Within(text string) *Field {
	list, _ := words.Split(text)
	for length := len(list) - 1; length >= 1; length-- {
		for from := 0; from+length <= len(list); from++ {
			part := list[from : from+length]
			if h := v.lookUp(part); h.HoldsValues() && h.Field.Kind != templates.Text && !h.Field.IsEveryday() && (length > 1 || part[0] == "moq") {
				return h.Field
			}
		}
	}
	return nil
}
