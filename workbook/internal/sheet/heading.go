package sheet

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"stockdrop/workbook/internal/graft"
	"stockdrop/workbook/internal/prose"
)

// Heading is what stands above a table's header.
type Heading struct {
	Title    Value           // in place of the Layout's
	Lines    []Value         // as many as the Layout says; the last is set in small type
	Totals   []Value         // a total or a unit for every column; nil leaves the Layout's row of totals empty
	Sums     map[string]Expr // by column, formulas in place of Totals
	Always   bool            // it has a sheet even with no rows
	Selected bool            // the workbook opens on this table
}

// Close finishes the table and returns its sheets: none when it has no rows, unless a planner's formula reads it.
func (t *Table) Close(h Heading) []*graft.Sheet {
	t.Settle()
	if t.rows == 0 && (h.Always || t.book.Referenced(t.book.Name(t.Name))) {
		t.partFor(0)
	}
	var sheets []*graft.Sheet
	for n, p := range t.parts {
		t.fitColumns(p.Page, h.Totals)
		p.Freeze = Cell{t.frozen(), t.headerRow()}
		p.filter = Area{Cell{1, t.headerRow()}, Cell{len(p.Widths), p.last}}
		t.tint(p)
		t.writeHeading(p.Page, h, n)
		p.narrow = t.Live
		p.Print = Area{Cell{1, 1}, Cell{t.printed(len(p.Widths)), p.last}} // or text that spills to the right would widen the page
		if p.pagesAcross() > 1 {                                           // every page repeats the first column, which would show a stump of the heading
			p.Print = Area{Cell{1, t.Lines + 2}, p.filter.To}
		}
		sheets = append(sheets, p.Close(h.Selected && n == 0))
	}
	return sheets
}

// frozen returns how many columns stay in view: the keys, as far as they lead the table.
func (t *Table) frozen() int {
	n := 1
	for n < len(t.order) && t.order[n] != gap && t.order[n] < t.Keys {
		n++
	}
	return n
}

// tint marks the row that opens each item or group or, where that would tell nothing, every other row.
func (t *Table) tint(p *part) {
	rows, keys := Area{Cell{1, t.headerRow() + 1}, p.filter.To}, t.columns[:t.Keys]
	for _, c := range t.Columns {
		if c.Input { // whose own fill must show
			p.unshaded = t.columns[t.index(c.Name)].number
		}
	}
	switch {
	case t.rows == 0:
		return
	case t.offers != nil:
		t.writeOffers(p)
		return
	case t.Grouped && keys[0].used:
		keys = keys[:1]
	case t.most == 1 || t.most == t.rows || !keys[0].used:
		p.Stripe(rows, t.columns[slices.IndexFunc(t.columns, func(c column) bool { return c.used })].number)
		return
	}
	var same []string
	for _, c := range keys {
		if c.used {
			same = append(same, fmt.Sprintf("EXACT($%[1]s%d,$%[1]s%[3]d)", c.letters, t.headerRow()+1, t.headerRow()))
		}
	}
	p.shade(rows, "NOT(AND("+strings.Join(same, ",")+"))")
}

// headerMargin is the characters of a column's width that its header leaves free.
const headerMargin = 2

func (t *Table) fitColumns(p *Page, totals []Value) {
	const narrowest, widest, filterButton, shortName, portraitWidth = 9, 44, 3, 12, 110
	for k, i := range t.order {
		if !t.shows(i) {
			p.Widths, p.Hidden = append(p.Widths, narrowest), append(p.Hidden, k+1)
			continue
		}
		c, spec := t.columns[i], t.Columns[i]
		width := max(c.width+1, narrowest)
		if totals != nil && (i == 0 || totals[i].kind == number) {
			width = max(width, spec.Format.width(totals[i])+2)
		}
		for word := range strings.FieldsSeq(spec.Name) {
			width = max(width, textWidth(word)+filterButton)
		}
		if len(spec.Name) <= shortName { // stays on one line
			width = max(width, textWidth(spec.Name)+headerMargin)
		}
		for Lines(spec.Name, float64(width-headerMargin)) > 2 {
			width++
		}
		p.Widths = append(p.Widths, min(float64(width), cmp.Or(spec.Width, widest)))
	}
	p.Portrait = p.width(Across(1, 1, t.printed(len(p.Widths)))) <= portraitWidth
}

func (t *Table) writeHeading(p *Page, h Heading, part int) {
	// Text runs as far as a small screen is wide, past the end of a narrow table if need be.
	// It takes in one wide column more, where stopping short of that would make the frozen rows tall.
	const longest, stretched, ample, shortest = 125, 165, 110, 80
	columns := t.printed(len(p.Widths))
	last := 1
	for last < columns && p.width(Across(1, 1, last+1)) <= longest {
		last++
	}
	if last < columns && p.width(Across(1, 1, last)) < ample && p.width(Across(1, 1, last+1)) <= stretched {
		last++
	}
	if lack := shortest - p.width(Across(1, 1, last)); lack > 0 && last == len(p.Widths) {
		p.Widths = append(p.Widths, lack)
		last++
	}
	title := cmp.Or(h.Title, Text(t.Title))
	if len(t.parts) > 1 {
		title.text = fmt.Sprintf("%s (sheet %d of %d)", title.text, part+1, len(t.parts))
	}
	p.Write(Across(1, 1, last), title, Title)
	for k, line := range h.Lines {
		style := Lead
		if k == len(h.Lines)-1 {
			style = Aside
		}
		p.Write(Across(2+k, 1, last), line, style)
	}
	for i, c := range t.columns {
		if c.number != 0 {
			t.writeHeader(p, i, h)
		}
	}
}

func (t *Table) writeHeader(p *Page, i int, h Heading) {
	totals := h.Totals
	spec, at := t.Columns[i], Cell{t.columns[i].number, t.headerRow()}
	style := spec.Format.Header()
	style.Vertical = "top"
	p.Set(at, Text(spec.Name), style)
	// The spare line keeps the filter button, which sits at the bottom, off the words.
	if t.shows(i) {
		p.Heighten(at.Row, height(spec.Name, p.Widths[at.Column-1]-headerMargin)+lineHeight-2)
	}
	if t.shows(i) && spec.Help != "" {
		p.explain(at, spec.Name, spec.Help)
	}
	if totals != nil {
		style = spec.Format.style(spec.Format.grade(totals[i]))
		style.Bold, style.Fill = true, Mist
		if totals[i].kind == text && i > 0 { // a unit
			style.Bold, style.Size, style.Colour, style.Wrap = false, 9, Grey, true
			p.Fit(Area{Cell{at.Column, at.Row - 1}, Cell{at.Column, at.Row - 1}}, prose.Choose(t.shows(i), totals[i].text, ""), style)
		}
		p.Set(Cell{at.Column, at.Row - 1}, totals[i], style)
		if sum, found := h.Sums[spec.Name]; found {
			p.Calculate(Cell{at.Column, at.Row - 1}, sum, style)
		}
	}
}
