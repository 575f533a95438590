package index

import (
	"fmt"
	"slices"
	"strings"

	"stockdrop/solver/plan"
	"stockdrop/workbook/internal/cells"
	"stockdrop/workbook/internal/read/codes"
	"stockdrop/workbook/internal/read/names"
	"stockdrop/workbook/internal/read/rows"
	"stockdrop/workbook/internal/read/words"
)

// audienceFields are those by which a row of By period may choose its items, the more specific first.
var audienceFields = [...]plan.Field{plan.FieldSupplier, plan.FieldGroup}

// audience holds the name that a row gives under each of audienceFields. Each is blank where any will do.
type audience [len(audienceFields)]cells.Cell

// noteAudience notes the supplier and the group that a row without an item names.
func (x *indexer) noteAudience(l *rows.Line) {
	var a audience
	for i, name := range audienceFields {
		if title := x.Named(name); title != nil {
			c := l.At(title.Cell.Col)
			if text := words.Tidy(c.String()); text != "" && text != "*" && !strings.EqualFold(text, "all") {
				a[i] = c
			}
		}
	}
	if a != (audience{}) {
		set(x.Table, &x.rowAudience, l.Position, a)
	}
}

// matchAudiences lists the suppliers and groups that the items have, and warns of the rows of By period that name another.
func (b *Builder) matchAudiences() {
	t := b.Tables[names.ByPeriod]
	if t == nil || t.rowAudience == nil {
		return
	}
	t.audienceKeys = make([][len(audienceFields)]int, len(t.Shared))
	for i, name := range audienceFields {
		known, told := b.Named(name), map[string]bool{}
		t.audienceNames[i] = known
		for n, at := range t.Shared {
			c := t.rowAudience[at][i]
			id, found := known.Find(c)
			switch {
			case c.Kind == cells.Blank:
				id = anyone
			case !found:
				id = nobody
				b.Journal.LeaveOut(t.At(c), 1, fmt.Sprintf("%s is %s", name, words.Quote(c.String())), "No item has it.")
				if !told[c.String()] && len(told) < namedStrangers {
					told[c.String()] = true
					b.warnOfAudience(t, c, name, known)
				}
			}
			t.audienceKeys[n][i] = id
		}
	}
}

// What a row has in place of the ID of a supplier or a group.
const (
	anyone = -1
	nobody = -2
)

func (b *Builder) warnOfAudience(t *Table, c cells.Cell, name plan.Field, known *codes.Catalogue) {
	fix := fmt.Sprintf("Name each item's %s on the Items sheet, as it is written here.", name)
	if like := known.Like(words.Tidy(c.String())); like != "" {
		fix = fmt.Sprintf("Did you mean %s? Write the name in one way on all sheets.", words.Quote(like))
	}
	b.Journal.Warn(t.At(c), plan.Say("rows-for-nobody", "No item has %s as its %s, so the rows that name it were not used.", words.Quote(c.String()), name), fix)
}

// SharedFor returns the rows without an item that hold for one with these fields.
func (t *Table) SharedFor(fields Fields) []int32 {
	if t.audienceKeys == nil {
		return t.Shared
	}
	own := [len(audienceFields)]int{anyone, anyone}
	for i, name := range audienceFields {
		if given := fields.Of(name); len(given) > 0 {
			if id, ok := t.audienceNames[i].Find(given[0].Cell); ok {
				own[i] = id
			}
		}
	}
	var shared []int32
	for n, keys := range t.audienceKeys {
		if slices.EqualFunc(keys[:], own[:], func(key, own int) bool { return key == anyone || key == own }) {
			shared = append(shared, t.Shared[n])
		}
	}
	return shared
}

// Closeness is the higher, the more specific a fact is: one for all items, for a group, for a supplier, for both, or for the item.
func (f Fact) Closeness() (closeness int) {
	if f.Own {
		return 1 << len(audienceFields)
	}
	if audiences := f.Column.Table.rowAudience; audiences != nil {
		for _, c := range audiences[f.Position] {
			closeness *= 2
			if c.Kind != cells.Blank {
				closeness++
			}
		}
	}
	return closeness
}
