package mapping

import (
	"path"
	"slices"
	"strings"
	"sync"

	"stockdrop/workbook/internal/cells"
	"stockdrop/workbook/internal/lexicon"
	"stockdrop/workbook/internal/read/journal"
	"stockdrop/workbook/internal/read/names"
	"stockdrop/workbook/internal/read/words"
)

// Export is a table as a known system writes it.
type Export struct {
	Name string // as in "Shopify orders"
	Kind names.Kind

	signs    []words.Set     // of each, the header has one
	headings []lexicon.Entry // a field's name or ignore, and the headings that mean it
	codes    []*Codes
}

// Codes is what a system's codes mean in the columns with some headings.
type Codes struct {
	kind     names.Kind
	under    words.Set
	patterns []lexicon.Entry // what Means takes for a Value, and the codes. The first that fits decides
}

// systems holds the exports of all files, and the lists of codes that hold in any table.
type systems struct {
	exports []*Export
	codes   []*Codes
}

var knownSystems = sync.OnceValue(func() (all systems) {
	for _, file := range lexicon.Systems() {
		var export *Export
		for _, section := range file.Sections {
			name, isExport := strings.CutPrefix(section.Name, "export ")
			switch {
			case isExport:
				export = newExport(name, section.Entries)
				all.exports = append(all.exports, export)
			case export != nil:
				export.codes = append(export.codes, newCodes(export.Kind, section))
			default:
				all.codes = append(all.codes, newCodes(names.History, section))
			}
		}
	}
	return all
})

func keysOf(list string) words.Set {
	set := words.Set{}
	for _, name := range lexicon.Names(list) {
		set[names.ToldKey(name)] = true
	}
	return set
}

func newExport(name string, entries []lexicon.Entry) *Export {
	export := &Export{Name: name}
	for _, e := range entries {
		switch e.Key {
		case "sheet":
			export.Kind = names.KindOf(names.Tabs().Match(e.Value).Field)
		case "known by":
			export.signs = append(export.signs, keysOf(e.Value))
		default:
			export.headings = append(export.headings, e)
		}
	}
	return export
}

func newCodes(kind names.Kind, section lexicon.Section) *Codes {
	return &Codes{kind: kind, under: keysOf(strings.TrimPrefix(section.Name, "codes under ")), patterns: section.Entries}
}

// Recognise returns the known export whose header is among the first rows of a sheet, or nil.
func Recognise(top *cells.Sheet) *Export {
	const depth = 12
	for at := range min(top.Len(), depth) {
		var keys []string
		for _, c := range top.Row(at, nil).Cells {
			keys = append(keys, names.ToldKey(c.Text))
		}
		for _, export := range knownSystems().exports {
			isLacking := func(sign words.Set) bool {
				return !slices.ContainsFunc(keys, func(key string) bool { return sign[key] })
			}
			if !slices.ContainsFunc(export.signs, isLacking) {
				return export
			}
		}
	}
	return nil
}

// With returns the rules, and after them what is known of an export, which may be nil.
func (rs Rules) With(export *Export) Rules {
	if export == nil {
		return rs
	}
	return append(slices.Clip(rs), &Rule{export: export, Used: true})
}

// Export returns the known export that With has added, or nil.
func (rs Rules) Export() *Export {
	if len(rs) == 0 {
		return nil
	}
	return rs[len(rs)-1].export
}

// head enters the export's headings among those of a sheet. They rank in their order, before all other names, but values can still rule them out.
func (e *Export) head(s *names.Sheet, own, beside map[string]names.Heading) {
	const firstRank = -1_000
	rank := firstRank
	for _, entry := range e.headings {
		r := &Rule{Rule: journal.Rule{Means: entry.Key}}
		for _, text := range lexicon.Names(entry.Value) {
			rank++
			key, into, other := names.ToldKey(text), own, beside
			h, ok := r.In(s.Columns, text)
			if !ok && s.Beside != nil {
				into, other = beside, own
				h, ok = r.In(s.Beside, text)
			}
			if h.Field != nil {
				h.Rank, h.Told = rank, false
			}
			if ok {
				into[key], other[key] = h, names.Heading{Told: h.Field == nil}
			}
		}
	}
}

// CodesUnder returns a known system's list for the codes under a heading, or nil.
func (rs Rules) CodesUnder(kind names.Kind, heading string) *Codes {
	lists := knownSystems().codes
	if export := rs.Export(); export != nil {
		lists = slices.Concat(export.codes, lists)
	}
	key := names.ToldKey(heading)
	for _, list := range lists {
		if list.kind == kind && list.under[key] {
			return list
		}
	}
	return nil
}

// Means returns what a code means, or "". In a pattern, ? stands for one character and * for any. A nil list knows no code.
func (l *Codes) Means(code string) string {
	if l == nil {
		return ""
	}
	code = strings.ToLower(strings.ReplaceAll(code, "/", " "))
	for _, e := range l.patterns {
		for _, pattern := range lexicon.Names(strings.ToLower(e.Value)) {
			if matches, _ := path.Match(pattern, code); matches { // a malformed pattern fits nothing
				return e.Key
			}
		}
	}
	return ""
}
