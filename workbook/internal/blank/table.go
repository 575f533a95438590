package blank

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"github.com/xuri/excelize/v2"

	"stockdrop/solver/plan"
	"stockdrop/templates"
)

// Every input sheet has a title, a hint, a header and then its rows.
const (
	hintRow   = 2
	headerRow = 3
	firstRow  = 4
	lastRow   = excelize.TotalRows

	hintWidth = 100.0 // characters
)

// table writes a sheet of one row an item, or an item and period.
func (w *writer) table(sheet templates.Sheet) {
	table := w.content.Tables[sheet.Name]
	columns := w.layout.columns(sheet, table)
	widths, headerLines := make([]float64, len(columns)), 1
	for i, field := range columns {
		header := w.header(field)
		widths[i] = columnWidth(field, isWide(sheet, table))
		headerLines = max(headerLines, lines(header, widths[i]))
		w.note(w.file.SetColStyle(sheet.Name, columnName(i), w.style(inputStyle(field))))
		w.text(sheet.Name, cellName(i, headerRow), header, headerStyle(side(field), w.layout.requires(field)))
		w.guardColumn(sheet.Name, i, field)
		if at := slices.Index(table.Columns, field.Name); at >= 0 {
			for r, row := range table.Rows {
				w.value(sheet.Name, cellName(i, firstRow+r), field, row[at])
			}
		}
	}
	w.frame(sheet.Name, w.hint(sheet, table), widths, 1)
	w.height(sheet.Name, headerRow, headerLines)
	w.shadeExamples(sheet.Name, len(columns))
}

func (w *writer) header(f templates.Field) string {
	if f.Name == "Review" && w.layout.model == plan.LotSizing {
		return "Setup" // the other name of the column, and the one that this model's results use
	}
	return f.Name + when(w.layout.requires(f), " *") + when(f.Unit != "", "\n("+f.Unit+")")
}

func when(condition bool, text string) string {
	if condition {
		return text
	}
	return ""
}

func columnWidth(f templates.Field, wide bool) float64 {
	switch {
	case f.Name == "Description":
		return 32
	case f.Name == "Item":
		return 17
	case wide:
		return 9
	}
	return 15
}

// frame gives an input sheet its title, its hint and its widths, and holds its header and some columns in view.
func (w *writer) frame(sheet, hint string, widths []float64, frozen int) {
	const defaultWidth = 9
	w.widths(sheet, widths...)
	w.printable(sheet, pagesAcross(widths))
	from := min(pagesAcross(widths)-1, 1) // the first column repeats on later pages, where it would show a scrap of the hint
	span, room := from, 0.0
	for widths = append(widths, slices.Repeat([]float64{defaultWidth}, 12)...); room < hintWidth; span++ {
		room += widths[span]
	}
	w.text(sheet, "A1", sheet, titleStyle)
	w.note(w.file.SetRowHeight(sheet, 1, 24))
	w.text(sheet, cellName(from, hintRow), hint, hintStyle)
	w.note(w.file.MergeCell(sheet, cellName(from, hintRow), cellName(span-1, hintRow)))
	w.height(sheet, hintRow, lines(hint, room))

	corner, pane := cellName(frozen, firstRow), "bottomLeft"
	if frozen > 0 {
		pane = "bottomRight"
	}
	w.note(w.file.SetPanes(sheet, &excelize.Panes{Freeze: true, XSplit: frozen, YSplit: headerRow, TopLeftCell: corner, ActivePane: pane}))
	w.note(w.file.SetDefinedName(&excelize.DefinedName{
		Name: "_xlnm.Print_Titles", Scope: sheet, RefersTo: fmt.Sprintf("'%s'!$A:$A,'%[1]s'!$%d:$%[2]d", sheet, headerRow),
	}))
}

// shadeExamples tints the rows of the worked example, for as long as they keep its name.
func (w *writer) shadeExamples(sheet string, columns int) {
	tint, err := w.file.NewConditionalStyle(&excelize.Style{Fill: fill(yellow)})
	w.note(err)
	w.note(w.file.SetConditionalFormat(sheet, cellName(0, firstRow)+":"+cellName(columns-1, firstRow+999), []excelize.ConditionalFormatOptions{{
		Type: "formula", Format: &tint, Criteria: fmt.Sprintf(`LEFT($A%d,%d)="%s"`, firstRow, len(examplePrefix), examplePrefix),
	}}))
}

// hints say how to fill in a sheet, where there is more to say than the table's own help.
var hints = map[string]string{
	forecastSheet: "One row an item and period. A period is a number, a date or a label such as Jan 2027. " +
		"If your forecast has one column a period, paste it over this table, headers and all.",
	historySheet: "Past demand, for items without a forecast: stockdrop makes one from it. One row a sale or a period, such as A-100, Jan 2026, 42. " +
		"If your history has one column a period, paste it over this table, headers and all.",
	scenariosSheet: "In place of a forecast: the demands that a period may bring, one a row, such as 80 at 30%, 100 at 50% and 150 at 20%. " +
		"A blank Period means every period.",
	"Ellipsoid": "Optional, and for specialists. Where Uncertainty is ellipsoid, this matrix can say how far each scenario's probability " +
		"may move, in place of one Uncertainty size. Entries not listed are 0.",
}

// itemHints say what a first user of each template would miss on Items.
var itemHints = map[plan.Model]string{
	AllModels:         "For mean-variance, give Unit cost and Unit price in place of Shortage cost. ",
	plan.Review:       "Give a Review cost too, or counting stock is free. ",
	plan.LotSizing:    "Give the cost of one setup under Order cost, or setups are free. ",
	plan.MeanVariance: "Give a Salvage value too, or leftovers count as losing nothing. ",
}

func (w *writer) hint(sheet templates.Sheet, table Table) string {
	switch {
	case isWide(sheet, table):
		return "One row an item and one column a period. A blank cell is missing; 0 is no demand."
	case sheet.Name == itemsSheet:
		return "One row an item. Columns marked * are required" + w.standIns(sheet) + ". " +
			itemHints[w.layout.model] + "Click any cell for help. Columns of your own are left alone."
	case hints[sheet.Name] != "":
		return hints[sheet.Name]
	}
	return "Optional. " + sheet.Help + " A blank Item means all items."
}

// standIns names the columns that may be filled in place of required ones.
func (w *writer) standIns(sheet templates.Sheet) string {
	var pairs []string
	for _, f := range w.layout.columns(sheet, Table{}) {
		if w.layout.requires(f) && slices.Contains(w.layout.items, f.Instead) {
			pairs = append(pairs, f.Instead+" instead of "+f.Name)
		}
	}
	return when(len(pairs) > 0, ", but you may give "+strings.Join(pairs, ", and "))
}

// settings writes the sheet of one row a field.
func (w *writer) settings(sheet templates.Sheet) {
	widths := []float64{32, 20, 84, 36}
	for i, header := range []string{sheet.Columns[0].Name, sheet.Columns[1].Name, "What it means", "If left blank"} {
		style := headerStyle("left", i == 1)
		if i > 1 {
			style = indented(style)
		}
		w.text(sheet.Name, cellName(i, headerRow), header, style)
	}
	for i, field := range w.layout.settings() {
		row, input := firstRow+i, withRule(inputStyle(field))
		input.Alignment.Horizontal, input.Fill = "left", fill("F7FAFD")
		blank := cmp.Or(field.Default, "not used")
		w.text(sheet.Name, cellName(0, row), field.Header(), withRule(labelStyle))
		w.note(w.file.SetCellStyle(sheet.Name, cellName(1, row), cellName(1, row), w.style(input)))
		w.value(sheet.Name, cellName(1, row), field, w.content.Settings[field.Name])
		w.text(sheet.Name, cellName(2, row), field.Help, indented(withRule(bodyStyle)))
		w.text(sheet.Name, cellName(3, row), blank, indented(withRule(hintStyle)))
		w.height(sheet.Name, row, max(lines(field.Help, widths[2]-2), lines(blank, widths[3]-2)))
		w.guard(sheet.Name, cellName(1, row), cellName(1, row), field)
	}
	w.frame(sheet.Name, "These hold for every item, and all may stay as they are. Most can be set item by item too: add a column of the same name to Items.", widths, 0)
	w.note(w.file.SetSheetView(sheet.Name, 0, &excelize.ViewOptions{ShowGridLines: new(false)}))
}
