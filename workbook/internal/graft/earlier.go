package graft

import (
	"fmt"
	"regexp"
	"slices"
	"strings"

	"stockdrop/solver/plan"
	"stockdrop/workbook/internal/markup"
	"stockdrop/workbook/internal/opc"
)

// staleSheet is a sheet whose values do not hold in the new result: one of an earlier result, or one of the planner's
// with a formula that reads a stale sheet.
type staleSheet struct {
	opc.Sheet
	reference *regexp.Regexp
	names     []string // in lower case: the defined names and tables that stand for some of it
	first     *use     // nil when nothing reads it
}

// use is where a formula stands: in a cell, elsewhere on a sheet, in a defined name, or else in a chart.
type use struct{ sheet, cell, name string }

// findStale lists the sheets of an earlier result, and then those that depend on them, at any remove.
func (h *host) findStale() error {
	for _, sheet := range h.Sheets {
		if sheet.Result {
			h.addStale(sheet)
		}
	}
	for known := 0; known < len(h.stale); {
		known = len(h.stale)
		for _, sheet := range h.Sheets {
			if stays(sheet) && !h.isStale(sheet.Name) && h.readsStale(sheet.Part, sheet.Name) {
				h.addStale(sheet)
			}
		}
	}
	for _, sheet := range h.Sheets {
		if len(h.stale) == 0 || !stays(sheet) {
			continue
		}
		links, _ := h.Relationships(h.Related(sheet.Part, "drawing")) // links that cannot be read lead nowhere
		for _, link := range links {
			if link.Kind() == "chart" {
				h.readsStale(link.Part, "")
			}
		}
	}
	return nil
}

func (h *host) isStale(sheet string) bool {
	return slices.ContainsFunc(h.stale, func(s *staleSheet) bool { return s.Name == sheet })
}

func (h *host) addStale(sheet opc.Sheet) {
	const longest = 255 // far more than Excel allows, and little enough for a pattern
	name := regexp.QuoteMeta(strings.ReplaceAll(fmt.Sprintf("%.*s", longest, sheet.Name), "'", "''"))
	s := &staleSheet{Sheet: sheet, reference: regexp.MustCompile(`(?i)(?:^|[^\pL\pN_.'\]])(?:` + name + `|'` + name + `')!`)}
	for _, table := range h.tables(sheet) {
		s.names = append(s.names, strings.ToLower(table))
	}
	for _, name := range h.Names {
		goes := name.Sheet >= 0 && name.Sheet < len(h.Sheets) && !stays(h.Sheets[name.Sheet])
		if goes || !s.isReadBy(name.Formula) {
			continue
		}
		lower := strings.ToLower(name.Name)
		if s.names = append(s.names, lower); s.first == nil && !strings.HasPrefix(lower, opc.NamePrefix) {
			s.first = &use{name: name.Name}
		}
	}
	h.stale = append(h.stale, s)
}

var word = regexp.MustCompile(`[\pL_\\][\pL\pN_.]*`)

func (s *staleSheet) isReadBy(formula string) bool {
	lower := strings.ToLower(formula)
	return strings.Contains(formula, "!") && s.reference.MatchString(formula) || slices.ContainsFunc(s.names, func(name string) bool {
		return strings.Contains(lower, name) && slices.Contains(word.FindAllString(lower, -1), name)
	})
}

// readsStale reports whether a formula in a part reads a stale sheet, and remembers the first cell that reads each.
func (h *host) readsStale(part, sheet string) (reads bool) {
	var cell, formula []byte // the start tag of the cell that is open, and the text of the formula
	inFormula := false
	_ = h.walk(part, func(t markup.Token) { // a fault is met again when the part is carried
		switch string(t.Name) {
		case "":
			if inFormula {
				formula = append(formula, t.Text()...)
			}
		case "c":
			if cell = cell[:0]; !t.Closes {
				cell = append(cell, t.Source...)
			}
		case "f", "formula", "formula1", "formula2": // of cells, charts, conditional formats and validations
			inFormula = !t.Closes
			for _, s := range h.stale {
				if len(formula) == 0 || !s.isReadBy(string(formula)) {
					continue
				}
				if reads = true; s.first == nil || s.first.cell == "" && len(cell) > 0 {
					s.first = &use{sheet: sheet}
					if len(cell) > 0 {
						s.first.cell = markup.Token{Source: cell}.Tag().Attr("r")
					}
				}
			}
			formula = formula[:0]
		}
	})
	return reads
}

// readsEarlier reports whether anything of the planner's reads an earlier result.
func (h *host) readsEarlier() bool {
	return slices.ContainsFunc(h.stale, func(s *staleSheet) bool { return s.Result && s.first != nil })
}

// Referenced reports whether a formula, name or chart of the planner's reads the earlier result sheet of that name.
func (b *Book) Referenced(name string) bool {
	return slices.ContainsFunc(b.host.stale, func(s *staleSheet) bool { return s.Result && s.first != nil && s.Name == name })
}

// Orphans returns a warning for each earlier result sheet that the planner reads and that is not among the names to be written.
func (b *Book) Orphans(written []string) []plan.Finding {
	var orphans []plan.Finding
	for _, sheet := range b.host.stale {
		if !b.Referenced(sheet.Name) || slices.Contains(written, sheet.Name) {
			continue
		}
		what := "A formula of yours"
		switch at := sheet.first; {
		case at.name != "":
			what = fmt.Sprintf("Your defined name %q", at.name)
		case at.sheet == "":
			what = "A chart of yours"
		}
		orphans = append(orphans, plan.Finding{
			Severity: plan.Warning, Code: "result-sheet-gone",
			Sheet: sheet.first.sheet, Cell: sheet.first.cell,
			Problem: fmt.Sprintf("%s reads the result sheet %q, which this plan does not have. It no longer has a value.", what, sheet.Name),
			Fix:     "Point it at another sheet, or delete it. To keep a result sheet for good, rename it before you solve again.",
		})
	}
	return orphans
}
