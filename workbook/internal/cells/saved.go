package cells

import (
	"regexp"
	"slices"
	"strings"
)

// readFormula reads the formula element of a cell.
func (r *sheetReader) readFormula(c Cell) formula {
	f := formula{origin: position{c.Row, c.Col}, format: c.Format}
	var kind, number string
	for name, value, ok := r.attr(); ok; name, value, ok = r.attr() {
		switch string(name) {
		case "t":
			kind = string(value)
		case "si":
			number = string(value)
		case "ref":
			f.fills, _ = parseArea(string(value))
		}
	}
	r.skip()
	r.scratch = r.appendText(r.scratch[:0])
	f.text = string(r.scratch)
	if kind != "array" && kind != "dataTable" {
		f.fills = area{}
	}
	switch master, known := r.masters[number]; {
	case kind == "shared" && f.text != "":
		r.masters[number] = f
		r.spend(0, len(f.text)+256)
	case kind == "shared" && known:
		f.text, f.origin = master.text, master.origin
	}
	return f
}

// otherFile matches a reference to another workbook, such as [1]Prices!B2 or '[Book.xlsx]Prices'!B2.
var otherFile = regexp.MustCompile(`\[\d+\][^\[\]()"]*!|\[[^\[\]"]+\.xl\w+\]`)

// judgeFormula keeps a formula's saved value where it can be trusted, and otherwise marks the cell for calculation.
func (r *sheetReader) judgeFormula(c *Cell, f formula, saved bool) {
	placeholder := r.book.pkg.Recalculate && c.Kind == Number && c.Number == 0
	if saved && !placeholder {
		f.saved, f.hasSaved = *c, true
		if r.sheet.Linked == nil && strings.Contains(f.text, "[") && otherFile.MatchString(f.text) {
			r.sheet.Linked = []Cell{*c}
		}
		if !r.book.pkg.Recalculate || r.book.formulas >= maxFormulas || f.fills.size() > 1 {
			return
		}
	}
	*c = Cell{Row: c.Row, Col: c.Col, Kind: Fault}
	switch {
	case f.fills.size() > 1:
		c.Text = cannotCalculate("it fills several cells")
		r.arrays = append(r.arrays, f.fills)
	case r.book.formulas >= maxFormulas:
		c.Text = tooMuchWork
	default:
		kept := f
		c.Kind, r.sheet.formulas[position{c.Row, c.Col}] = unsaved, &kept
		r.book.formulas++
		r.spend(0, len(f.text)+256)
	}
}

func (r *sheetReader) inArray(c Cell) bool {
	r.arrays = slices.DeleteFunc(r.arrays, func(a area) bool { return a.bottom < c.Row })
	r.spend(len(r.arrays)/8, 0) // the search is work too
	return slices.ContainsFunc(r.arrays, func(a area) bool { return c.Col >= a.left && c.Col <= a.right })
}
