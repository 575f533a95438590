package report

import (
	"slices"

	"stockdrop/solver/plan"
	"stockdrop/workbook/internal/graft"
	"stockdrop/workbook/internal/prose"
	"stockdrop/workbook/internal/report/answer"
	"stockdrop/workbook/internal/sheet"
)

// problemList folds repeats in two steps. The same words about the same cell are one entry, whatever items they
// affect. Entries of one kind, which differ only in their numbers and quoted values, get a row each while they
// are few, and otherwise share one.
type problemList struct {
	kinds  []*problemKind
	byKind map[problemKey]*problemKind
}

type problemKey struct {
	answer.Kind
	sheet string
}

type problemKind struct {
	entries []*problemEntry // the first namesKept
	more    int             // findings beyond those
}

type problemEntry struct {
	plan.Finding
	site   string   // of the item
	others []string // the first namesKept further items
	times  int
}

const (
	errorsListed   = 20 // of one kind, before they share a row
	warningsListed = 5
	namesKept      = 50
)

func (l *problemList) add(p plan.Finding, site string) {
	key := problemKey{answer.KindOf(p), p.Sheet}
	kind := l.byKind[key]
	if kind == nil {
		if l.byKind == nil {
			l.byKind = map[problemKey]*problemKind{}
		}
		kind = &problemKind{}
		l.kinds, l.byKind[key] = append(l.kinds, kind), kind
	}
	for _, e := range kind.entries {
		if e.repeatedBy(p, site) {
			e.repeat(answer.AtSite(p.Item, site))
			return
		}
	}
	if len(kind.entries) == namesKept {
		kind.more++
		return
	}
	kind.entries = append(kind.entries, &problemEntry{Finding: p, site: site, times: 1})
}

// repeatedBy reports whether p says the same about the same cell, or lacking one, about the same item.
func (e *problemEntry) repeatedBy(p plan.Finding, site string) bool {
	if p.Cell != "" {
		p.Item, site = e.Item, e.site
	}
	return p.Problem == e.Problem && p.Fix == e.Fix && p.Cell == e.Cell && p.Item == e.Item && site == e.site
}

func (e *problemEntry) name() string { return answer.AtSite(e.Item, e.site) }

func (e *problemEntry) repeat(name string) {
	if name == e.name() || slices.Contains(e.others, name) {
		return
	}
	if e.times++; len(e.others) < namesKept {
		e.others = append(e.others, name)
	}
}

// rows returns the rows of the sheet: errors first, then in the order found.
func (l *problemList) rows() []*problemEntry {
	var errors, warnings []*problemEntry
	for _, kind := range l.kinds {
		if kind.entries[0].Severity == plan.Error {
			errors = append(errors, kind.rows(errorsListed)...)
		} else {
			warnings = append(warnings, kind.rows(warningsListed)...)
		}
	}
	return append(errors, warnings...)
}

func (k *problemKind) rows(most int) []*problemEntry {
	if len(k.entries) <= most {
		return k.entries
	}
	shared := &problemEntry{Finding: k.entries[0].Finding, site: k.entries[0].site, times: k.more + k.entries[0].times}
	for _, e := range k.entries[1:] {
		shared.times += e.times
		name := e.name() + e.Cell
		if e.Item != "" && e.Cell != "" {
			name = e.name() + " (" + e.Cell + ")"
		}
		if name != "" {
			shared.others = append(shared.others, name)
		}
	}
	return []*problemEntry{shared}
}

// count returns the number of rows of a severity.
func (l *problemList) count(severity plan.Severity) int {
	n := 0
	for _, e := range l.rows() {
		n += prose.Choose(e.Severity == severity, 1, 0)
	}
	return n
}

// Problems returns the rows of the Problems sheet, each as one line of text.
func (r *Report) Problems() []string {
	var lines []string
	for _, e := range r.problems.rows() {
		where := answer.Place(e.Finding)
		if e.Item != "" {
			where = prose.Choose(where == "", "", where+", ") + "item " + e.name()
		}
		if e.times > 1 {
			where = prose.Say("%s and %d more", where, e.times-1)
		}
		lines = append(lines, prose.OneLine(prose.Sentences(string(e.Severity)+":", prose.Choose(where == "", "", where+":"), e.Problem, e.Fix)))
	}
	return lines
}

const problemsName = "Problems"

var problemColumns = []sheet.Column{
	{Name: "Severity", Always: true, Help: "Error: the item, or the workbook, got no plan. Warning: there is a plan, but check that it rests on what you meant."},
	{Name: "Sheet", Always: true, Help: "The sheet of your workbook that is at fault."},
	{Name: "Cell", Always: true, Help: "The cell at fault. Click it to go there."},
	{Name: "Item", Always: true, Help: "The item affected, or the first of several. Blank: the workbook as a whole."},
	{Name: "Site", Help: "That item's site."},
	{Name: "Problem", Always: true, Format: sheet.Prose, Width: 50, Help: "What is wrong."},
	{Name: "Fix", Always: true, Format: sheet.Prose, Width: 44, Help: "What to do about it."},
	{Name: "Times", Format: sheet.Level, Help: "How often this kind of problem was found, when more than once."},
	{Name: "Also", Format: sheet.Prose, Width: 40, Help: "The other items or cells that have it."},
}

func (l *problemList) close(book *sheet.Book, host answer.Host, selected bool) []*graft.Sheet {
	table := sheet.NewTable(book, sheet.Layout{
		Name: problemsName, Title: "What needs mending in your workbook", Columns: problemColumns, Lines: 1, Addressed: true, Tab: sheet.Orange,
	})
	for _, e := range l.rows() {
		var times, also sheet.Value
		if e.times > 1 {
			times = sheet.Number(float64(e.times))
		}
		if len(e.others) > 0 {
			also = sheet.Text(prose.Listed(e.others, e.times-1, prose.Choose(e.Severity == plan.Error, namesKept, 2*warningsListed)))
		}
		table.Add([][]sheet.Value{{
			answer.SeverityCell(e.Finding), sheet.Text(e.Sheet), answer.LinkFrom(e.Finding, e.Cell, host), sheet.Text(e.Item), sheet.Text(e.site),
			sheet.Text(e.Problem), sheet.Text(e.Fix), times, also,
		}})
	}
	hint := "An error stops its item. A warning does not, but check it. " + prose.Choose(book.Carried(),
		"Your own sheets are in this file: click a cell's name to go there, mend it, save, and solve or drop this file again.",
		"Mend your own file, then solve or drop it again.")
	return table.Close(sheet.Heading{Lines: []sheet.Value{sheet.Text(hint)}, Selected: selected})
}
