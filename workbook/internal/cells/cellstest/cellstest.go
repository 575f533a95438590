// Package cellstest builds workbooks from a plain drawing of their cells, for tests.
package cellstest

import (
	"fmt"
	"math"
	"slices"
	"strconv"
	"strings"
	"time"

	"stockdrop/workbook/internal/markup"
	"stockdrop/workbook/internal/opc/opctest"
)

// Workbook returns the parts of the workbook that a drawing shows. A line "== Name" starts a sheet, and every other
// line is a row, with | between its cells. A row that starts with "hidden:" is hidden. In a cell:
//
//	12.5           a number        '12.5     a text that looks like something else
//	@2027-01-31    a date          #N/A      an error
//	=A1*2          a formula       =A1*2 -> 4    one with its saved value
//	123~00000      a number with its format
//	<  and  ^      merged with the cell to the left, or above
//
// Before the first sheet, the words 1904 and recalculate set those options of the workbook.
func Workbook(drawing string) opctest.Parts {
	sections := strings.Split("\n"+strings.ReplaceAll(drawing, "\t", ""), "\n== ")
	b := builder{from1904: strings.Contains(sections[0], "1904")}
	var names, sheets []string
	for _, section := range sections[1:] {
		name, rows, _ := strings.Cut(section, "\n")
		names, sheets = append(names, markup.Escape(name)), append(sheets, b.sheet(rows))
	}
	parts := opctest.Workbook(names...)
	for i, sheet := range sheets {
		parts[fmt.Sprintf("xl/worksheets/sheet%d.xml", i+1)] = sheet
	}
	parts["xl/styles.xml"] = b.styles()
	parts.Link(opctest.WorkbookLinks, "styles", "styles", "styles.xml")
	parts.Insert(opctest.Types, "</Types>", `<Override PartName="/xl/styles.xml" ContentType="application/vnd.openxmlformats-officedocument.spreadsheetml.styles+xml"/>`)
	if b.from1904 {
		parts.Insert(opctest.WorkbookPart, "<sheets>", `<workbookPr date1904="1"/>`)
	}
	if strings.Contains(sections[0], "recalculate") {
		parts.Insert(opctest.WorkbookPart, "</workbook>", `<calcPr fullCalcOnLoad="1"/>`)
	}
	return parts
}

type builder struct {
	from1904 bool
	formats  []string
}

func address(row, col int) string {
	if col >= 26 {
		return strings.TrimSuffix(address(0, col/26-1), "1") + address(row, col%26)
	}
	return fmt.Sprintf("%c%d", 'A'+col, row+1)
}

func (b *builder) sheet(drawing string) string {
	var grid [][]string
	var data, merges strings.Builder
	for line := range strings.SplitSeq(drawing, "\n") {
		line, hidden := strings.CutPrefix(line, "hidden:")
		row := strings.Split(line, "|")
		fmt.Fprintf(&data, `<row r="%d" hidden="%t">`, len(grid)+1, hidden)
		for col := range row {
			row[col] = strings.Trim(row[col], " ")
			data.WriteString(b.cell(address(len(grid), col), row[col]))
		}
		data.WriteString("</row>")
		grid = append(grid, row)
	}
	for top, row := range grid {
		for left, text := range row {
			bottom, right := top, left
			for text != "<" && text != "^" && right+1 < len(row) && row[right+1] == "<" {
				right++
			}
			for text != "<" && text != "^" && bottom+1 < len(grid) && left < len(grid[bottom+1]) && grid[bottom+1][left] == "^" {
				bottom++
			}
			if bottom > top || right > left {
				fmt.Fprintf(&merges, `<mergeCell ref="%s:%s"/>`, address(top, left), address(bottom, right))
			}
		}
	}
	sheet := `<worksheet xmlns="` + opctest.Main + `"><sheetData>` + data.String() + `</sheetData>`
	if merges.Len() > 0 {
		sheet += "<mergeCells>" + merges.String() + "</mergeCells>"
	}
	return sheet + "</worksheet>"
}

func (b *builder) cell(at, text string) string {
	if text == "" || text == "<" || text == "^" {
		return ""
	}
	text, format, _ := strings.Cut(text, "~")
	formula := ""
	if source, ok := strings.CutPrefix(text, "="); ok {
		source, text, _ = strings.Cut(source, " -> ")
		formula = "<f>" + markup.Escape(source) + "</f>"
	}
	if day, err := time.Parse("@"+time.DateOnly, text); err == nil {
		serial := day.Unix()/86400 + 25569
		if b.from1904 {
			serial -= 1462
		}
		if text = fmt.Sprint(serial); format == "" {
			format = "yyyy-mm-dd"
		}
	}
	if format != "" && !slices.Contains(b.formats, format) {
		b.formats = append(b.formats, format)
	}
	open := fmt.Sprintf(`<c r="%s" s="%d"`, at, slices.Index(b.formats, format)+1)
	switch n, err := strconv.ParseFloat(text, 64); {
	case text == "":
		return open + ">" + formula + "</c>"
	case err == nil && !math.IsNaN(n) && !math.IsInf(n, 0):
		return open + ">" + formula + "<v>" + text + "</v></c>"
	case text[0] == '#':
		return open + ` t="e">` + formula + "<v>" + markup.Escape(text) + "</v></c>"
	case formula != "":
		return open + ` t="str">` + formula + "<v>" + markup.Escape(strings.TrimPrefix(text, "'")) + "</v></c>"
	}
	return open + ` t="inlineStr"><is><t xml:space="preserve">` + markup.Escape(strings.TrimPrefix(text, "'")) + "</t></is></c>"
}

func (b *builder) styles() string {
	const firstCustom = 164
	formats, styles := "", `<xf numFmtId="0"/>`
	for i, code := range b.formats {
		formats += fmt.Sprintf(`<numFmt numFmtId="%d" formatCode="%s"/>`, firstCustom+i, markup.Escape(code))
		styles += fmt.Sprintf(`<xf numFmtId="%d" applyNumberFormat="1"/>`, firstCustom+i)
	}
	return `<styleSheet xmlns="` + opctest.Main + `"><numFmts>` + formats + `</numFmts><cellXfs>` + styles + `</cellXfs></styleSheet>`
}
