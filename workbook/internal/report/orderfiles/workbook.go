package orderfiles

import (
	"bytes"
	"slices"
	"time"

	"stockdrop/solver/plan"
	"stockdrop/workbook/internal/graft"
	"stockdrop/workbook/internal/prose"
	"stockdrop/workbook/internal/sheet"
)

const sheetName = "Purchase order"

var columns = []sheet.Column{
	{Name: "Our code", Always: true},
	{Name: "Your code"},
	{Name: "Description", Format: sheet.Prose, Width: 34},
	{Name: "Deliver to"},
	{Name: "Date wanted"},
	{Name: "Quantity", Always: true, Format: sheet.Level},
	{Name: "Unit"},
	{Name: "Price", Format: sheet.Rate},
	{Name: "Amount", Format: sheet.Money},
	{Name: "Currency"},
}

// workbookOf returns one supplier's order. A column that no line uses is left out.
func workbookOf(o Order, day time.Time) ([]byte, error) {
	book := sheet.NewBook(graft.New(nil))
	table := sheet.NewTable(book, sheet.Layout{Name: sheetName, Title: sheetName, Columns: columns, Lines: 3, Precise: true, Addressed: true})
	for _, l := range o.Lines {
		var wanted sheet.Value
		if !l.Wanted.IsZero() {
			wanted = sheet.Date(l.Wanted, false)
		}
		table.Add([][]sheet.Value{{
			sheet.Text(l.Item), sheet.Text(l.Code), sheet.Text(l.Description), sheet.Text(l.Site), wanted,
			sheet.Number(l.Quantity), sheet.Text(l.Unit), sheet.Maybe(l.Price), sheet.Maybe(l.amount()), sheet.Text(l.Currency),
		}})
	}
	addTotals(table, o.Lines)
	to := prose.Choose(o.Supplier == "", "", "To: "+o.Supplier) + prose.Choose(o.Number == "", "", " (supplier number "+o.Number+")")
	date := prose.Choose(day.IsZero(), "", "Date: "+prose.Day(day))
	unpriced := slices.ContainsFunc(o.Lines, func(l Line) bool { return !l.Price.Set }) && table.Has("Price")
	lines := []sheet.Value{sheet.Text(to).In(sheet.Strong), sheet.Text(date), sheet.Text(prose.Choose(unpriced, "The total leaves out the lines that have no price.", ""))}
	var out bytes.Buffer
	err := book.Write(&out, table.Close(sheet.Heading{Lines: lines, Selected: true})...)
	return out.Bytes(), err
}

// addTotals adds a row for each currency.
func addTotals(table *sheet.Table, lines []Line) {
	var currencies []string
	totals := map[string]plan.Maybe{}
	for _, l := range lines {
		if !l.Price.Set {
			continue
		}
		if !totals[l.Currency].Set {
			currencies = append(currencies, l.Currency)
		}
		totals[l.Currency] = plan.Some(totals[l.Currency].Value + l.amount().Value)
	}
	for _, currency := range currencies {
		row := make([]sheet.Value, len(columns))
		row[0], row[len(row)-2], row[len(row)-1] = sheet.Text("Total"), sheet.Maybe(totals[currency]), sheet.Text(currency)
		for i := range row {
			row[i] = row[i].In(sheet.Strong)
		}
		table.Add([][]sheet.Value{row})
	}
}
