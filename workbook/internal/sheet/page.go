package sheet

import (
	"fmt"
	"maps"
	"slices"
	"strconv"
	"strings"

	"stockdrop/workbook/internal/graft"
	"stockdrop/workbook/internal/opc"
)

// Page is a sheet laid out cell by cell and held in memory until Close.
type Page struct {
	Widths   []float64 // of the columns from A, in characters
	Hidden   []int     // columns
	Freeze   Cell      // the last row and column that stay in view; 0 for none
	Print    Area      // the part that is printed; all of it when zero
	Portrait bool
	OnePage  bool   // it is shrunk to print on a single page
	Tab      string // the colour of its tab; may be empty

	book    *Book
	sheet   *graft.Sheet
	rows    map[int]map[int]entry
	heights map[int]float64
	charts  []placedChart
	filter  Area
	breaks  []int
	shading string // an element of XML

	narrow   bool // it prints one page wide, however many columns it has
	unshaded int  // a column that no shading covers, or 0

	merges, links, checks []string // elements of XML
}

type entry struct {
	Expr
	style int
}

// NewPage starts a sheet, under another name if the planner has one called that.
func NewPage(book *Book, name string) *Page {
	return &Page{book: book, sheet: book.NewSheet(name), rows: map[int]map[int]entry{}, heights: map[int]float64{}}
}

// Set puts a value in a cell and returns a reference to it.
func (p *Page) Set(at Cell, v Value, style graft.Style) Expr {
	p.link(at, v)
	style.Text, style.Underline = v.looksLikeFormula(), style.Underline || v.link != ""
	return p.Calculate(at, Expr{value: v}, v.tone.apply(style))
}

// Calculate puts a formula in a cell, saves its value with it, and returns a reference to the cell.
func (p *Page) Calculate(at Cell, e Expr, style graft.Style) Expr {
	if p.rows[at.Row] == nil {
		p.rows[at.Row] = map[int]entry{}
	}
	p.rows[at.Row][at.Column] = entry{e, p.book.Style(style)}
	return Expr{formula: at.absolute(), value: e.value}
}

// Merge joins the cells of an area, which takes the style, and returns its first cell.
func (p *Page) Merge(a Area, style graft.Style) Cell {
	for column := a.From.Column; column <= a.To.Column; column++ {
		p.Set(Cell{column, a.From.Row}, Value{}, style)
	}
	if a.From != a.To {
		p.merges = append(p.merges, `<mergeCell ref="`+a.String()+`"/>`)
	}
	return a.From
}

// Write wraps text across part of a row, and makes the row tall enough for it.
func (p *Page) Write(a Area, v Value, style graft.Style) {
	p.Set(p.Merge(a, style), v, style)
	p.Fit(a, v.text, style)
}

// Fit makes the row of an area tall enough to show s there.
func (p *Page) Fit(a Area, s string, style graft.Style) {
	const ordinarySize = 11
	scale := 1.0
	if style.Size != 0 {
		scale = float64(style.Size) / ordinarySize
	}
	p.Heighten(a.From.Row, height(s, p.width(a)/scale)*scale+3)
}

// Heighten makes a row at least so many points tall.
func (p *Page) Heighten(row int, points float64) {
	p.heights[row] = min(max(p.heights[row], points), tallestRow)
}

// KeepTogether starts a new printed page above some rows, if a page would otherwise end among them.
// It is for an upright page whose rows are finished down to the last of these.
func (p *Page) KeepTogether(first, last int) {
	const pointsPerCharacter, pageShape = 5.5, 1.41 // of Calibri 11; of A4 within the margins
	top, used := 1, 0.0
	if len(p.breaks) > 0 {
		top = p.breaks[len(p.breaks)-1] + 1
	}
	for row := top; row <= last; row++ {
		used += max(p.heights[row], lineHeight)
	}
	if first > top && used > p.width(Across(1, 1, len(p.Widths)))*pointsPerCharacter*pageShape {
		p.breaks = append(p.breaks, first-1)
	}
}

// Offer gives a cell a drop-down of the values that a reference names.
func (p *Page) Offer(at Cell, choices, refusal string) {
	p.checks = append(p.checks, fmt.Sprintf(
		`<dataValidation type="list" allowBlank="1" showErrorMessage="1" error="%s" sqref="%s"><formula1>%s</formula1></dataValidation>`,
		escape(refusal), at, escape(choices)))
}

// Stripe tints every other row of an area, as far as one of its columns shows anything.
func (p *Page) Stripe(a Area, column int) {
	p.shade(a, fmt.Sprintf(`AND($%s<>"",MOD(ROW()-%d,2)=1)`, Cell{column, a.From.Row}, a.From.Row))
}

// shade tints the rows of an area for which a condition, written for its first row, holds.
func (p *Page) shade(a Area, condition string) {
	if p.unshaded > 0 {
		condition = fmt.Sprintf("AND(COLUMN()<>%d,%s)", p.unshaded, condition)
	}
	p.shadeIn(Mist, a, condition)
}

func (p *Page) shadeIn(colour string, a Area, condition string) {
	p.shading = fmt.Sprintf(
		`<conditionalFormatting sqref="%s"><cfRule type="expression" dxfId="%d" priority="1"><formula>%s</formula></cfRule></conditionalFormatting>`,
		a, p.book.Tint(colour), escape(condition))
}

// explain shows help while a cell is selected.
func (p *Page) explain(at Cell, title, help string) {
	const longestTitle, longestPrompt = 32, 255
	p.checks = append(p.checks, fmt.Sprintf(`<dataValidation showInputMessage="1" promptTitle="%s" prompt="%s" sqref="%s"/>`,
		escape(clip(title, longestTitle)), escape(clip(help, longestPrompt)), at))
}

func (p *Page) link(at Cell, v Value) {
	const mostLinks = 65000 // a sheet takes 65,530
	if v.link != "" && len(p.links) < mostLinks {
		p.links = append(p.links, fmt.Sprintf(`<hyperlink ref="%s" location="%s"/>`, at, escape(v.link)))
	}
}

// width returns the visible width of an area, in characters.
func (p *Page) width(a Area) float64 {
	total := 0.0
	for i, w := range p.Widths {
		if column := i + 1; column >= a.From.Column && column <= a.To.Column && !slices.Contains(p.Hidden, column) {
			total += w
		}
	}
	return total
}

// pagesAcross returns over how many pages the columns are spread, so that they stay legible in print.
func (p *Page) pagesAcross() int {
	const columnsToAPage = 20
	if p.narrow {
		return 1
	}
	return 1 + (len(p.Widths)-len(p.Hidden)-1)/columnsToAPage
}

// Close finishes the sheet. The one that the workbook opens on must be selected.
func (p *Page) Close(selected bool) *graft.Sheet {
	p.sheet.Head = p.head(selected) + "<sheetData>" + p.cells()
	p.sheet.Tail = "</sheetData>" + p.tail()
	if p.Print != (Area{}) {
		p.sheet.Define("_xlnm.Print_Area", p.Print.on(p.sheet.Name))
	}
	if p.filter != (Area{}) {
		p.sheet.Define("_xlnm._FilterDatabase", p.filter.on(p.sheet.Name))
		p.sheet.Define("_xlnm.Print_Titles", fmt.Sprintf("%[1]s!$A:$A,%[1]s!$%[2]d:$%[2]d", opc.Quoted(p.sheet.Name), p.filter.From.Row))
	}
	p.attachCharts()
	return p.sheet
}

func (p *Page) head(selected bool) string {
	var b strings.Builder
	b.WriteString(`<sheetPr>`)
	if p.Tab != "" {
		fmt.Fprintf(&b, `<tabColor rgb="FF%s"/>`, p.Tab)
	}
	b.WriteString(`<pageSetUpPr fitToPage="1"/></sheetPr><sheetViews><sheetView showGridLines="0"`)
	if selected {
		b.WriteString(` tabSelected="1"`)
	}
	b.WriteString(` workbookViewId="0">`)
	corner := Cell{p.Freeze.Column + 1, p.Freeze.Row + 1}
	switch {
	case p.Freeze.Column > 0:
		fmt.Fprintf(&b, `<pane xSplit="%d" ySplit="%d" topLeftCell="%s" activePane="bottomRight" state="frozen"/>`,
			p.Freeze.Column, p.Freeze.Row, corner)
	case p.Freeze.Row > 0:
		fmt.Fprintf(&b, `<pane ySplit="%d" topLeftCell="%s" activePane="bottomLeft" state="frozen"/>`, p.Freeze.Row, corner)
	}
	b.WriteString(`</sheetView></sheetViews><sheetFormatPr defaultRowHeight="15" customHeight="1"/><cols>`)
	for i, width := range p.Widths {
		fmt.Fprintf(&b, `<col min="%[1]d" max="%[1]d" width="%g" customWidth="1"`, i+1, width)
		if slices.Contains(p.Hidden, i+1) {
			b.WriteString(` hidden="1"`)
		}
		b.WriteString("/>")
	}
	return b.String() + "</cols>"
}

func (p *Page) cells() string {
	var b []byte
	for _, row := range slices.Sorted(maps.Keys(p.rows)) {
		digits := []byte(strconv.Itoa(row))
		b = appendRowStart(b, digits, p.heights[row])
		for _, column := range slices.Sorted(maps.Keys(p.rows[row])) {
			e := p.rows[row][column]
			if e.formula == "" {
				b = appendCell(b, letters(column), digits, e.style, e.value, allDigits, p.book)
			} else {
				b = appendFormula(b, Cell{column, row}, e.style, e.Expr)
			}
		}
		b = append(b, "</row>"...)
	}
	return string(b)
}

// appendRowStart opens a row, which is of the ordinary height when that is 0.
func appendRowStart(b, row []byte, height float64) []byte {
	b = append(b, `<row`...)
	if height > 0 {
		b = append(strconv.AppendFloat(append(b, ` ht="`...), height, 'f', 0, 64), `" customHeight="1"`...)
	}
	return append(append(append(b, ` r="`...), row...), `">`...)
}

// tail returns what follows the cells, in the order that the schema demands.
func (p *Page) tail() string {
	var b strings.Builder
	group := func(name string, elements []string) {
		if len(elements) > 0 {
			fmt.Fprintf(&b, "<%[1]s>%s</%[1]s>", name, strings.Join(elements, ""))
		}
	}
	if p.filter != (Area{}) {
		fmt.Fprintf(&b, `<autoFilter ref="%s"/>`, p.filter)
	}
	group("mergeCells", p.merges)
	b.WriteString(p.shading)
	group("dataValidations", p.checks)
	group("hyperlinks", p.links)
	orientation := "landscape"
	if p.Portrait {
		orientation = "portrait"
	}
	fmt.Fprintf(&b, `<pageMargins left="0.4" right="0.4" top="0.5" bottom="0.6" header="0.3" footer="0.3"/>`+
		`<pageSetup paperSize="9" fitToWidth="%d" fitToHeight="%.0f" orientation="%s"/>`+
		`<headerFooter><oddFooter>&amp;L&amp;A&amp;RPage &amp;P of &amp;N</oddFooter></headerFooter>`, p.pagesAcross(), truth(p.OnePage).number, orientation)
	if len(p.breaks) > 0 {
		fmt.Fprintf(&b, `<rowBreaks count="%[1]d" manualBreakCount="%[1]d">`, len(p.breaks))
		for _, row := range p.breaks {
			fmt.Fprintf(&b, `<brk id="%d" max="16383" man="1"/>`, row)
		}
		b.WriteString("</rowBreaks>")
	}
	fmt.Fprintf(&b, `<ignoredErrors><ignoredError sqref="A1:AZ%d" numberStoredAsText="1" twoDigitTextYear="1" formula="1"/></ignoredErrors>`, MaxRows)
	if len(p.charts) > 0 {
		b.WriteString(`<drawing r:id="rId1"/>`)
	}
	return b.String()
}
