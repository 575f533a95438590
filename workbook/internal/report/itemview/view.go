// Package itemview lays out the sheet Item view, which shows whichever item a planner picks.
package itemview

import (
	"maps"
	"slices"

	"stockdrop/solver/plan"
	"stockdrop/workbook/internal/graft"
	"stockdrop/workbook/internal/opc"
	"stockdrop/workbook/internal/prose"
	"stockdrop/workbook/internal/report/actions"
	"stockdrop/workbook/internal/report/tables"
	"stockdrop/workbook/internal/sheet"
)

// view is the sheet Item view while it is laid out, from the top down. Everything on it is a formula that
// looks up the picked item in the tables.
type view struct {
	*sheet.Page
	Extent
	book    *sheet.Book
	tables  tables.Set
	scratch *sheet.Scratch
	blocks  map[string]sheet.Block // by the name of their table
	pairs   []pair                 // of the picked item's Sensitivity; none when no item has any
	row     int                    // the last one used
}

const (
	viewColumns  = 10
	columnWidth  = 12.5
	mostPeriods  = 160 // three years of weeks
	mostNotes    = 6
	mostTiles    = 10 // two rows
	pickerRow    = 2
	choicesName  = opc.NamePrefix + "items"
	viewOverflow = "This item has more periods than fit here. Policy has them all."
)

var (
	one  = sheet.Constant(1)
	zero = sheet.Constant(0)
)

// Sheet lays out the view, given the tables and that of Orders, which must all be closed.
func (e Extent) Sheet(book *sheet.Book, all tables.Set, orders *sheet.Table) *graft.Sheet {
	v := &view{Page: sheet.NewPage(book, "Item view"), Extent: e, book: book, tables: all, blocks: map[string]sheet.Block{}}
	v.Widths, v.Portrait, v.Tab = slices.Repeat([]float64{columnWidth}, viewColumns), true, sheet.Navy
	v.Freeze = sheet.Cell{Row: pickerRow}
	v.scratch = v.Scratch()

	picked := v.picker()
	for _, name := range []string{tables.Summary, tables.Policy, tables.Cost, tables.Sensitivity, tables.Intervals, tables.Demand, tables.Notes, tables.Inputs} {
		v.blocks[name] = all.Named(name).Find(v.scratch, picked...)
	}
	v.pairs = v.findPairs()
	v.advice()
	v.working(orders.Find(v.scratch, picked...))
	v.keyFigures()
	v.notes()
	charts := v.reserveCharts()
	v.comparison()
	v.drawCharts(charts, v.periods())
	v.Print = sheet.Area{From: sheet.Cell{Column: 1, Row: 1}, To: sheet.Cell{Column: viewColumns, Row: v.row}}
	return v.Close(false)
}

// line returns the next row.
func (v *view) line() sheet.Area {
	v.row++
	return sheet.Across(v.row, 1, viewColumns)
}

// show puts a formula across an area.
func (v *view) show(a sheet.Area, e sheet.Expr, style graft.Style) {
	v.Calculate(v.Merge(a, style), e, style)
}

func (v *view) cell(column int) sheet.Area { return sheet.Across(v.row, column, column) }

// is is the condition that the picked item is of a model.
func (v *view) is(model plan.Model) sheet.Expr {
	return v.blocks[tables.Summary].First("Model").Is(sheet.Quote(string(model)))
}

func (v *view) picker() []sheet.Key {
	// A workbook that calculates only on request would show the last item's figures under the new name.
	v.Write(v.line(), sheet.Text("One item at a time"+prose.Choose(v.book.Manual(), ": pick it, then press F9 to see its figures", "")), sheet.Title)
	v.row = pickerRow
	v.Heighten(v.row, 24)
	v.Set(v.cell(1).From, sheet.Text("Pick an item"), graft.Style{Bold: true, Vertical: "center"})

	// The text format keeps a picked 00123 or =A1+1 from turning into a number or a formula.
	box := graft.Border{Left: "thin", Right: "thin", Top: "thin", Bottom: "thin", Colour: sheet.Navy}
	style := graft.Style{Format: "@", Bold: true, Size: 12, Fill: sheet.Cream, Border: box, Vertical: "center", Horizontal: "left", Indent: 1}
	at := v.Merge(sheet.Across(v.row, 2, 5), style)
	v.book.Define(choicesName, v.tables.Named(tables.Summary).Choices())
	v.Offer(at, choicesName, "Pick an item from the list, or type its name exactly as on Summary.")
	picked := []sheet.Key{{Column: "Item", Value: v.Set(at, sheet.Text(v.shown), style)}}
	if len(v.sites) == 0 {
		return picked
	}
	at = v.Merge(sheet.Across(v.row, 9, viewColumns), style)
	sites := slices.Sorted(maps.Keys(v.sites))
	list := v.scratch.List(len(sites), func(k int) sheet.Expr { return sheet.Literal(sheet.Text(sites[k-1])) })
	v.Offer(at, list.Reference, "Pick a site from the list, or clear the cell for an item without one.")
	v.Set(v.cell(8).From, sheet.Text("and a site"), graft.Style{Bold: true, Vertical: "center", Horizontal: "right", Indent: 1})
	return append(picked, sheet.Key{Column: "Site", Value: v.Set(at, sheet.Text(v.shownSite), style)})
}

func (v *view) advice() {
	summary := v.blocks[tables.Summary]
	v.show(sheet.Across(pickerRow, 6, prose.Choose(len(v.sites) > 0, 7, viewColumns)), summary.First("Description"),
		graft.Style{Colour: sheet.Grey, Vertical: "center", Horizontal: "left", Indent: 1})

	text := sheet.If(one.AtMost(summary.Count), summary.First("What to do"), sheet.Quote("Pick an item from the list above"+prose.Choose(len(v.sites) > 0, ", and a site that has it.", ".")))
	for _, name := range []string{tables.Policy, tables.Sensitivity, tables.Intervals, tables.Notes} {
		sorted := sheet.Quote("The sheet " + v.book.Name(name) + " has been sorted, so this item's rows cannot be found. Sort it by Item" + prose.Choose(len(v.sites) > 0, " and Site.", "."))
		text = sheet.If(v.blocks[name].Broken, sorted, text)
	}
	style := graft.Style{Bold: true, Size: 13, Colour: sheet.Navy, Vertical: "center", Wrap: true}
	v.show(v.line(), text, style)
	v.Heighten(v.row, 36)
	v.Fit(sheet.Across(v.row, 1, viewColumns), v.longestAdvice, style)
}

// working says how the quantity of the item's order comes about.
func (v *view) working(orders sheet.Block) {
	if orders.Has(actions.Working) {
		v.show(v.line(), orders.First(actions.Working), graft.Style{Vertical: "top", Wrap: true})
		v.Heighten(v.row, 34)
	}
}

// keyFigures shows the item's row of Summary as tiles.
func (v *view) keyFigures() {
	summary := v.blocks[tables.Summary]
	var tiles []sheet.Tile
	for _, name := range []string{
		"Order now", "Order value", prose.Choose(summary.Has("Arrives on"), "Arrives on", "Arrives in"), "Total cost", "Fill rate",
		"Expected profit", "Saving", "Flag", "Status", "Stock now", "Safety stock", "Periods of cover", "Model",
	} {
		if !summary.Has(name) || len(tiles) == mostTiles {
			continue
		}
		value := summary.First(name)
		if name == "Order now" && v.blocks[tables.Policy].Has("Setup") {
			value = sheet.If(value.IsNumber().And(v.is(plan.LotSizing)), value.Tenths(), value) // an expected quantity
		}
		tiles = append(tiles, sheet.Tile{Label: name, Format: summary.Style(name).Format, Value: sheet.If(value.Is(sheet.Empty), sheet.Quote("–"), value)})
	}
	v.row = v.Tiles(v.row+1, viewColumns, tiles)
}

func (v *view) notes() {
	notes := v.blocks[tables.Notes]
	_, most := v.tables.Named(tables.Notes).Blocks()
	for k := 1; k <= min(most, mostNotes); k++ {
		row := sheet.Constant(k)
		text := notes.Get("Note", row)
		text = sheet.If(notes.Get("Kind", row).Is(sheet.Quote(string(plan.Warning))), sheet.Quote("Warning. ").Then(text), text)
		if k == mostNotes {
			text = sheet.If(notes.Count.AtMost(row), text, sheet.Quote("There is more on the sheet Notes."))
		}
		style := sheet.Aside
		style.Vertical = "center"
		area := v.line()
		v.show(area, text, style)
		v.Fit(area, "Warning. "+v.longestNotes[k-1], style)
	}
}

// heading starts a section, on a page with room for so many of its rows.
func (v *view) heading(text string, rows int) {
	v.row++
	v.KeepTogether(v.row+1, v.row+2+rows)
	v.Write(v.line(), sheet.Text(text), sheet.Section)
}

func (v *view) header(a sheet.Area, text string, format sheet.Format) {
	v.Write(a, sheet.Text(text), format.Header())
}

// comparison sets the plan beside each other rule that some item has.
func (v *view) comparison() {
	cost := v.blocks[tables.Cost]
	type line struct {
		name    string
		figures []sheet.Expr
	}
	lines := []line{{"This plan", []sheet.Expr{cost.First("Net cost"), cost.First("Objective"), v.blocks[tables.Summary].First("Fill rate")}}}
	for _, r := range tables.Rivals {
		get := func(figure string) sheet.Expr { return cost.First(tables.RivalName(r.Kind, figure)) }
		if cost.Has(tables.RivalName(r.Kind, "net cost")) {
			lines = append(lines, line{prose.Capitalised(string(r.Kind)), []sheet.Expr{get("net cost"), get("objective"), get("fill rate")}})
		}
	}
	if len(lines) == 1 {
		return
	}
	v.heading("How other rules compare"+prose.Choose(v.sold, " (a cost below zero is a profit)", ""), 1+len(lines))
	formats := []sheet.Format{sheet.Money, sheet.Money, sheet.Share}
	place := func(i int) sheet.Area { return sheet.Across(v.row, 5+2*i, 6+2*i) }
	v.row++
	v.header(sheet.Across(v.row, 1, 4), "Rule", sheet.Words)
	for i, name := range []string{"Expected net cost", "Net cost allowing for risk", "Fill rate"} {
		v.header(place(i), name, formats[i])
	}
	for _, l := range lines {
		v.row++
		v.Write(sheet.Across(v.row, 1, 4), sheet.Text(l.name), sheet.Words.Ruled())
		for i, figure := range l.figures {
			v.show(place(i), figure.Or(sheet.Quote("–")), formats[i].Ruled())
		}
	}
}

// periodTable is the item's rows of Policy, as they lie on Item view.
type periodTable struct {
	header, rows int            // the row of the headers, and the number of rows below it
	columns      map[string]int // by name
}

// periodColumns are the columns of Policy that the view shows, as far as it has room.
var periodColumns = []string{
	"Period", "Review", "Setup", "Reorder point", "Order up to", "Order at most", "Best fixed level",
	"Expected order", "Expected demand", "Expected stock", "Low stock", "High stock", "Served by", "Worst-case demand",
}

func (v *view) periods() periodTable {
	policy := v.blocks[tables.Policy]
	_, most := v.tables.Named(tables.Policy).Blocks()
	v.heading("Period by period", 2+min(most, 12))
	v.row++
	t := periodTable{header: v.row, rows: min(most, mostPeriods), columns: map[string]int{}}
	for _, name := range periodColumns {
		c := v.tables.Named(tables.Policy).Column(name)
		at := len(t.columns) + 1
		if !policy.Has(name) && !c.Always || at > viewColumns || name == "Setup" && policy.Has("Review") {
			continue
		}
		t.columns[name] = at
		shared := name == "Review" && policy.Has("Setup")
		v.header(sheet.Across(t.header, at, at), prose.Choose(shared, "Review or setup", name), c.Format)
		for k := 1; k <= t.rows; k++ {
			value := policy.Get(name, sheet.Constant(k))
			if shared {
				value = value.Then(policy.Get("Setup", sheet.Constant(k)))
			}
			v.Calculate(sheet.Cell{Column: at, Row: t.header + k}, value, policy.Style(name))
		}
	}
	v.row += t.rows
	v.Stripe(sheet.Area{From: sheet.Cell{Column: 1, Row: t.header + 1}, To: sheet.Cell{Column: len(t.columns), Row: v.row}}, 1)
	if most > mostPeriods {
		v.show(v.line(), sheet.If(policy.Count.AtMost(sheet.Constant(mostPeriods)), sheet.Empty, sheet.Quote(viewOverflow)), sheet.Aside)
	}
	return t
}
