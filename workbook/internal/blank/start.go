package blank

import (
	"slices"
	"strings"

	"github.com/xuri/excelize/v2"

	"stockdrop/solver/plan"
	"stockdrop/templates"
)

// questions holds what each model answers, in a planner's words.
var questions = map[plan.Model]string{
	plan.Robust:       "What min and max should each item have, when the forecast may be wrong? Start here if in doubt.",
	plan.Review:       "Counting stock costs money. In which periods should I count, and with what min and max?",
	plan.LotSizing:    "Production runs must be booked now, but their quantities can wait until orders are in. Which periods should get a setup?",
	plan.MeanVariance: "How much should I stock for a short season, if I would give up a little profit for a steadier result?",
}

var startWidths = []float64{18, 110}

// start writes the first sheet: which model answers which question, and what to fill in.
func (w *writer) start() {
	p := page{w: w}
	w.widths(startSheet, startWidths...)
	p.across(w.content.Title, titleStyle, 26)
	p.across(w.content.About, hintStyle, 0)

	p.heading("Which model answers which question")
	for _, model := range templates.Models() {
		if model == w.layout.model {
			p.pair(string(model), questions[model]+" (This workbook.)", labelStyle, labelStyle)
		} else {
			p.pair(string(model), questions[model], bodyStyle, bodyStyle)
		}
	}

	p.heading("What to fill in")
	p.link(itemsSheet, "Required. One row an item, with its stock and costs"+when(w.layout.model == AllModels, " and its Model")+
		". Fill the columns marked *, or those that the sheet offers in their place. Click any cell for help.")
	demand, optional := w.otherSheets()
	p.link(forecastSheet, "Each item's demand, period by period. An item needs this or "+strings.Join(demand, " or ")+".")
	if slices.Contains(demand, historySheet) {
		_, backtests := find(w.layout.settings(), "Backtest periods")
		p.link(historySheet, "No forecast? Paste past sales here, and stockdrop makes one."+
			when(backtests, " To see how the plan would have done on them, give Backtest periods on Settings."))
	}
	p.link(settingsSheet, "Optional. What holds for all items, such as "+
		when(w.content.Settings["Uncertainty size"] != "", "how wrong the demand may be (Uncertainty size) and ")+"how many periods to plan.")
	p.pair("Other sheets", "Optional, and fine left empty: "+strings.Join(optional, ", ")+".", bodyStyle, bodyStyle)
	p.pair("Units", "Use one length of period, such as a month, and one currency throughout. A blank cell means not given, never zero.", bodyStyle, bodyStyle)

	p.heading("What happens next")
	p.pair("Save and drop", "Save as .xlsx and copy the file into the drop folder. Or run: stockdrop solve FILE", bodyStyle, bodyStyle)
	p.pair("Read the result", "It appears in the results folder, or beside your file, and opens on Summary: what to order now. "+
		"If anything needs mending, a Problems sheet names the cell and the fix.", bodyStyle, bodyStyle)

	w.note(w.file.SetSheetView(startSheet, 0, &excelize.ViewOptions{ShowGridLines: new(false)}))
	w.printable(startSheet, 1)
}

// otherSheets returns the sheets that may give demand in place of Forecast, and those that are never needed.
func (w *writer) otherSheets() (demand, optional []string) {
	for _, sheet := range w.layout.sheets() {
		switch {
		case sheet.Name == historySheet, sheet.Name == scenariosSheet:
			demand = append(demand, sheet.Name)
		case !slices.Contains([]string{itemsSheet, forecastSheet, settingsSheet}, sheet.Name):
			optional = append(optional, sheet.Name)
		}
	}
	return demand, optional
}

// page writes the first sheet from the top down.
type page struct {
	w   *writer
	row int
}

// across writes a line over both columns. A height of 0 fits the text.
func (p *page) across(text string, style excelize.Style, height float64) {
	p.row++
	p.w.text(startSheet, cellName(1, p.row), "", style)
	p.w.text(startSheet, cellName(0, p.row), text, style)
	p.w.note(p.w.file.MergeCell(startSheet, cellName(0, p.row), cellName(1, p.row)))
	if height == 0 {
		p.w.height(startSheet, p.row, lines(text, startWidths[0]+startWidths[1]))
		return
	}
	p.w.note(p.w.file.SetRowHeight(startSheet, p.row, height))
}

func (p *page) heading(text string) { p.across(text, headingStyle, 30) }

func (p *page) pair(label, text string, left, right excelize.Style) {
	p.row++
	p.w.text(startSheet, cellName(0, p.row), label, left)
	p.w.text(startSheet, cellName(1, p.row), text, right)
	p.w.height(startSheet, p.row, lines(text, startWidths[1]))
}

func (p *page) link(sheet, text string) {
	p.pair(sheet, text, linkStyle, bodyStyle)
	p.w.note(p.w.file.SetCellHyperLink(startSheet, cellName(0, p.row), "'"+sheet+"'!"+cellName(0, firstRow), "Location"))
}
