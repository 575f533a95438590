package sheet

import (
	"fmt"
	"slices"
)

// Row is the next row of a Live table, by the names of its columns. Its cells may be formulas.
type Row struct {
	table *Table
	part  *part
	cells []Expr
}

// NewRow starts a row, which must be added before the next is started.
func (t *Table) NewRow() Row {
	t.Settle()
	return Row{t, t.partFor(1), make([]Expr, len(t.Columns))}
}

// Set puts a value in a column, and returns a reference to its cell.
func (r Row) Set(column string, v Value) Expr { return r.Calculate(column, Expr{value: v}) }

// Calculate puts a formula in a column, and returns a reference to its cell that stays with the row when it is sorted.
func (r Row) Calculate(column string, e Expr) Expr {
	r.cells[r.table.index(column)] = e
	return Expr{r.At(column).String(), e.value}
}

// At returns the row's cell in a column.
func (r Row) At(column string) Cell {
	return Cell{r.table.columns[r.table.index(column)].number, r.part.last + 1}
}

// Add appends the row. If it is marked, it is the one whose values Find saves.
func (r Row) Add(marked bool) {
	t, block := r.table, [][]Value{make([]Value, len(r.cells))}
	for i, e := range r.cells {
		block[0][i], t.columns[i].used = e.value, t.columns[i].used || e.formula != ""
	}
	if marked {
		t.Mark(block)
	}
	t.formulas = r.cells
	t.Add(block)
	t.formulas = nil
}

// Sum returns the sum of a column over the first rows of a Live table, whose present value is given.
// Over more than a sheet, it is that value alone.
func (t *Table) Sum(column string, rows int, value Value) Expr {
	if t.headerRow()+rows > t.book.MaxRows {
		return Expr{value.String(), value}
	}
	return Expr{"SUM(" + t.firstRows(column, rows) + ")", value}
}

// SumIf is Sum over the rows that have a key, which is a number: SUMIF would read a text as a pattern.
func (t *Table) SumIf(key Key, column string, rows int, value Value) Expr {
	if t.headerRow()+rows > t.book.MaxRows {
		return Expr{value.String(), value}
	}
	return Expr{"SUMIF(" + t.firstRows(key.Column, rows) + "," + key.Value.formula + "," + t.firstRows(column, rows) + ")", value}
}

func (t *Table) firstRows(column string, rows int) string {
	area := Down(t.columns[t.index(column)].number, t.headerRow()+1, t.headerRow()+rows)
	return area.From.absolute() + ":" + area.To.absolute()
}

// appendFormula appends a cell with a formula and its saved value.
func appendFormula(b []byte, at Cell, style int, e Expr) []byte {
	if e.value.kind == number {
		return fmt.Appendf(b, `<c r="%s" s="%d"><f>%s</f><v>%s</v></c>`, at, style, escape(e.formula), e.value)
	}
	return fmt.Appendf(b, `<c r="%s" s="%d" t="str"><f>%s</f><v>%s</v></c>`, at, style, escape(e.formula), cellText(e.value.text))
}

// isAside reports whether column i is one that is not printed.
func (t *Table) isAside(i int) bool { return i != gap && t.Columns[i].Aside }

// printed returns how many columns are, of those that a sheet has.
func (t *Table) printed(columns int) int {
	if t.isAside(t.order[len(t.order)-1]) {
		return len(t.order) - 1
	}
	return columns
}

// isStranded reports whether column i is an Aside that an earlier table left among the others, where it has no room.
func (t *Table) isStranded(i int) bool {
	return t.isAside(i) && t.settled && slices.Index(t.order, i) < len(t.order)-1
}
