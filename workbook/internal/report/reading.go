package report

import (
	"slices"

	"stockdrop/solver/plan"
	"stockdrop/workbook/internal/graft"
	"stockdrop/workbook/internal/input"
	"stockdrop/workbook/internal/report/answer"
	"stockdrop/workbook/internal/sheet"
)

var readingColumns = []sheet.Column{
	{Name: "Sheet", Always: true, Help: "The sheet of your workbook."},
	{Name: "Cell", Help: "The heading's cell, or the first row left out. Click it to go there."},
	{Name: "Heading", Always: true, Format: sheet.Prose, Width: 34, Help: "The column's heading as you have it, or the rows that were left out."},
	{Name: "Read as", Always: true, Help: "The field that the column was taken for."},
	{Name: "Unit", Always: true, Help: "The unit in which its values were taken."},
	{Name: "Rows", Format: sheet.Level, Help: "How many rows were left out."},
	{Name: "Why", Always: true, Format: sheet.Prose, Width: 70, Help: "What that decision rests on."},
}

// reading says what each column of the input was taken for, and which rows were left out.
func (r *Report) reading(account input.Account) []*graft.Sheet {
	table := sheet.NewTable(r.book, sheet.Layout{
		Name: "Reading", Title: "How your workbook was read", Columns: readingColumns, Lines: 1, Grouped: true, Addressed: true,
	})
	var rows [][]sheet.Value
	rank := map[string]int{}
	add := func(at plan.Finding, rest ...sheet.Value) {
		if _, seen := rank[at.Sheet]; !seen {
			rank[at.Sheet] = len(rank)
		}
		rows = append(rows, append([]sheet.Value{sheet.Text(at.Sheet), answer.LinkFrom(at, at.Cell, r.host)}, rest...))
	}
	for _, c := range account.Columns {
		add(plan.Finding{Sheet: c.Sheet, Cell: c.Cell}, sheet.Text(c.Heading), sheet.Text(c.ReadAs), sheet.Text(c.Unit), sheet.Value{}, sheet.Text(c.Why))
	}
	for _, l := range account.LeftOut {
		add(plan.Finding{Sheet: l.Sheet, Cell: l.Cell}, sheet.Text(l.What), sheet.Text("left out").In(sheet.Caution), sheet.Value{}, sheet.Number(float64(l.Rows)), sheet.Text(l.Why))
	}
	slices.SortStableFunc(rows, func(a, b []sheet.Value) int { return rank[a[0].String()] - rank[b[0].String()] })
	for _, row := range rows {
		table.Add([][]sheet.Value{row})
	}
	hint := "To correct a reading for good, give the Sheet, the Heading and what it Means on a sheet called Columns. Inputs shows the figures that came of it."
	return table.Close(sheet.Heading{Lines: []sheet.Value{sheet.Text(hint)}})
}
