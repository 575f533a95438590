// Package codes matches the codes of items, suppliers and groups across sheets, however each sheet spells them.
package codes

import (
	"cmp"
	"strings"
	"unicode"

	"golang.org/x/text/unicode/norm"

	"stockdrop/workbook/internal/cells"
	"stockdrop/workbook/internal/read/journal"
	"stockdrop/workbook/internal/read/words"
)

// Key is an item, a supplier or a group.
type Key struct {
	Name string
	ID   int           // its number in the tables
	At   journal.Place // where it is first named
	Cell cells.Cell
}

// Catalogue finds keys by the ways in which the sheets spell them. The zero value is empty.
type Catalogue struct {
	keys    []Key
	closed  bool
	exact   map[string]int
	loose   map[string]int // by looseName; ambiguous where two keys share one
	numeric map[string]int // by digits without leading zeros; likewise
	bare    map[string]int // by bareName; likewise; made when first needed
}

const ambiguous = -1

// Len returns the number of keys.
func (k *Catalogue) Len() int { return len(k.keys) }

// Key returns a key by its ID.
func (k *Catalogue) Key(id int) Key { return k.keys[id] }

// All returns the keys in the order of their IDs. The caller must not change them.
func (k *Catalogue) All() []Key { return k.keys }

// Close says that a sheet has listed all the keys.
func (k *Catalogue) Close() { k.closed = true }

// Closed reports whether a sheet has listed all the keys.
func (k *Catalogue) Closed() bool { return k.closed }

// Has reports whether a cell names a key.
func (k *Catalogue) Has(c cells.Cell) bool {
	_, ok := k.Find(c)
	return ok
}

// Of returns the keys that some cells name.
func Of(list []cells.Cell) *Catalogue {
	k := &Catalogue{}
	for _, c := range list {
		k.Add(c, journal.Place{})
	}
	return k
}

var plainPunctuation = strings.NewReplacer("‘", "'", "’", "'", "“", `"`, "”", `"`, "–", "-", "—", "-", "‐", "-", "−", "-")

// looseName ignores letter case and what a word processor does to quotes and dashes.
func looseName(name string) string {
	if strings.ContainsFunc(name, func(r rune) bool { return r > unicode.MaxASCII }) {
		name = plainPunctuation.Replace(norm.NFKC.String(name))
	}
	return strings.ToUpper(name)
}

// digitsOf returns the number that a code is, without leading zeros, or "".
func digitsOf(c cells.Cell) string {
	if c.Kind == cells.Number && !c.IsDate() {
		c.Format = nil
	}
	digits := strings.TrimSuffix(strings.TrimPrefix(words.Tidy(c.String()), "'"), ".0")
	if digits == "" || strings.Trim(digits, "0123456789") != "" {
		return ""
	}
	return "0" + strings.TrimLeft(digits, "0")
}

// Add lists a key unless it is there, and returns its ID.
func (k *Catalogue) Add(c cells.Cell, at journal.Place) int {
	name := words.Tidy(c.String())
	if id, ok := k.exact[name]; ok {
		return id
	}
	if k.exact == nil {
		k.exact, k.loose, k.numeric = map[string]int{}, map[string]int{}, map[string]int{}
	}
	id := len(k.keys)
	k.keys, k.exact[name] = append(k.keys, Key{name, id, at, c}), id
	claim(k.loose, looseName(name), id)
	claim(k.numeric, digitsOf(c), id)
	return id
}

// Alias makes a cell another name for a key, unless it is blank or names one already.
func (k *Catalogue) Alias(c cells.Cell, id int) {
	name := words.Tidy(c.String())
	if _, taken := k.exact[name]; !taken && name != "" {
		k.exact[name] = id
	}
}

func claim(index map[string]int, key string, id int) {
	if _, taken := index[key]; taken {
		index[key] = ambiguous
	} else if key != "" {
		index[key] = id
	}
}

// Find returns the key that a cell names. Leading zeros may differ only where a number cell has lost them.
func (k *Catalogue) Find(c cells.Cell) (int, bool) {
	name := words.Tidy(c.String())
	if id, ok := k.exact[name]; ok {
		return id, true
	}
	if id, ok := k.loose[looseName(name)]; ok && id != ambiguous {
		return id, true
	}
	id, ok := k.numeric[digitsOf(c)]
	return id, ok && id != ambiguous && (c.Kind == cells.Number || k.keys[id].Cell.Kind == cells.Number)
}

// bareName is what is left of a code without its punctuation, spaces and the zeros that start its numbers.
func bareName(name string) string {
	var bare []rune
	inNumber := false
	for _, r := range looseName(name) {
		if unicode.IsLetter(r) || unicode.IsDigit(r) && (r != '0' || inNumber) {
			bare, inNumber = append(bare, r), unicode.IsDigit(r)
		}
	}
	return string(bare)
}

// Alike returns the item whose code differs from a name only as A-06 does from A6, or starts it, as in "A6 Hex bolt".
// Such codes may well be different items, so they are only suggested.
func (k *Catalogue) Alike(name string) (int, bool) {
	if k.bare == nil {
		k.bare = map[string]int{}
		for _, item := range k.keys {
			claim(k.bare, bareName(item.Name), item.ID)
		}
	}
	code, _, _ := strings.Cut(name, " ")
	for _, text := range []string{name, code} {
		if id, ok := k.bare[bareName(text)]; ok && id != ambiguous {
			return id, true
		}
	}
	return 0, false
}

// nearest returns the name of a listed item that is a near miss of name, or "".
func (k *Catalogue) nearest(name string) string {
	const longest = 60
	if len(name) > longest {
		return ""
	}
	list := make([]string, len(k.keys))
	for i, item := range k.keys {
		list[i] = item.Name
	}
	if i := words.Closest(name, list); i >= 0 {
		return list[i]
	}
	return ""
}

// Like returns the name of a key that is alike, or else the nearest, or "".
func (k *Catalogue) Like(name string) string {
	if id, ok := k.Alike(name); ok {
		return k.keys[id].Name
	}
	return k.nearest(name)
}

// Loose returns the form in which two spellings of a label, such as a site, are equal.
func Loose(c cells.Cell) string { return cmp.Or(digitsOf(c), looseName(words.Tidy(c.String()))) }
