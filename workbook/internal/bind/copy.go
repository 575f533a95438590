package bind

import (
	"cmp"
	"context"
	"fmt"
	"regexp"
	"slices"
	"strings"

	"stockdrop/solver/plan"
	"stockdrop/workbook/internal/cells"
	"stockdrop/workbook/internal/input"
	"stockdrop/workbook/internal/opc"
)

// maxSheets is how many of one workbook are copied.
const maxSheets = 200

// unnamed matches the name that a program gives a new sheet, such as Sheet1 or Лист1.
var unnamed = regexp.MustCompile(`^(\pL+[ _]?\d|Sheet|Worksheet|Data)$`)

// holdsAnswers reports whether a sheet of an earlier result keeps what the planner has said.
func holdsAnswers(tab opc.Sheet) bool {
	return slices.Contains([]string{input.QuestionsSheet, input.AnswersSheet, input.OrdersSheet, input.LapsedSheet}, input.Unsuffixed(tab.Name))
}

// copyWorkbook writes the values of a workbook's sheets, with their formats, merges and what is hidden.
func copyWorkbook(ctx context.Context, w *writer, from source, export *opc.Export) error {
	book, err := cells.Open(ctx, from.workbook)
	if err != nil {
		return err
	}
	if len(from.workbook.Sheets) > maxSheets {
		return plan.Say("too-many-sheets", "It passes the limit of %d sheets for a workbook that comes with other files.", maxSheets).Error(fewer)
	}
	var tabs []opc.Sheet
	var all []*cells.Sheet
	for i, tab := range from.workbook.Sheets {
		if tab.Kind != "worksheet" || tab.Result && !holdsAnswers(tab) {
			continue
		}
		values, err := book.Sheet(i)
		if err != nil {
			return err
		}
		if values.Len() > 0 {
			tabs, all = append(tabs, tab), append(all, values)
		}
	}
	files := map[string]string{} // a result may itself have been made of several
	for _, tab := range tabs {
		files[tab.File] = w.freeFile(cmp.Or(tab.File, from.Name))
	}
	var names []string
	for i, tab := range tabs {
		if len(tabs) == 1 && unnamed.MatchString(tab.Name) {
			tab.Name = stem(from.Name)
		}
		s := sheet{name: w.freeName(tab.Name), file: files[tab.File], hidden: tab.Hidden, isResult: tab.Result, original: all[i], rows: rowsOf(all[i]), widths: widthsOf(all[i])}
		if err := w.write(s); err != nil {
			return err
		}
		names = append(names, quoted(s.name))
		for _, c := range all[i].Linked {
			warning := plan.Say("formulas-linked", "This sheet had formulas that link to another file. The values last saved with them were used.").
				Warning("If that file has changed, open the workbook in Excel, update the links and save it.")
			warning.Sheet, warning.Cell = s.name, cells.Address(c.Row, c.Col)
			export.Warnings = append(export.Warnings, warning)
		}
	}
	export.Remarks = append(export.Remarks, fmt.Sprintf("The values of the file %s are on %s.", quoted(from.Name), cmp.Or(strings.Join(names, ", "), "no sheet, as it has none")))
	return nil
}

func rowsOf(s *cells.Sheet) func(func(cells.Row) bool) {
	return func(yield func(cells.Row) bool) {
		var row cells.Row
		for i := range s.Len() {
			row = s.Row(i, row.Cells)
			if !yield(row) {
				return
			}
		}
	}
}

// widthsOf returns the length of the longest value near the top of each column.
func widthsOf(s *cells.Sheet) (widths []int) {
	const near = 200
	for i := range min(s.Len(), near) {
		for _, c := range s.Row(i, nil).Cells {
			for len(widths) <= c.Col {
				widths = append(widths, 0)
			}
			widths[c.Col] = max(widths[c.Col], len(c.String()))
		}
	}
	return widths
}

// merges finds the merged ranges of a sheet again, from the copies that its cells were spread over.
type merges struct {
	all  []*merge
	open map[int]*merge // by column, the range that the last cell there started or was part of
}

type merge struct{ top, left, bottom, right int }

// see takes the cells in order, and reports whether one is only a copy.
func (m *merges) see(c cells.Cell) bool {
	if !c.Across && !c.Down {
		delete(m.open, c.Col)
		return false
	}
	if m.open == nil {
		m.open = map[int]*merge{}
	}
	first := merge{top: c.Row - 1, left: c.Col}
	if c.Across {
		first = merge{top: c.Row, left: c.Col - 1}
	}
	of := m.open[first.left]
	if of == nil || !c.Down && of.top != c.Row {
		of = &first
		m.all, m.open[first.left] = append(m.all, of), of
	}
	of.bottom, of.right, m.open[c.Col] = c.Row, max(of.right, c.Col), of
	return true
}

func (m *merges) String() string {
	if len(m.all) == 0 {
		return ""
	}
	var xml strings.Builder
	for _, r := range m.all {
		fmt.Fprintf(&xml, `<mergeCell ref="%s:%s"/>`, cells.Address(r.top, r.left), cells.Address(r.bottom, r.right))
	}
	return "<mergeCells>" + xml.String() + "</mergeCells>"
}
