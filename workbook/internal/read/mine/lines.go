package mine

import (
	"cmp"
	"slices"
	"strconv"
	"strings"

	"gonum.org/v1/gonum/floats/scalar"

	"stockdrop/solver/plan"
	"stockdrop/workbook/internal/cells"
	"stockdrop/workbook/internal/input"
	"stockdrop/workbook/internal/read/words"
)

// line is a row of a result sheet, read by the names of its columns.
type line struct {
	cells.Row
	columns map[string]int

	solved input.Solved
	isOurs bool // stockdrop wrote it, for the item that it still names
}

func (l line) cell(column string) cells.Cell {
	at, found := l.columns[column]
	if !found {
		return cells.Cell{}
	}
	return l.At(at)
}

func (l line) text(column string) string { return words.Tidy(l.cell(column).String()) }

func (l line) key() input.Key { return input.Key{Item: l.text("Item"), Site: l.text("Site")} }

// number returns a column's quantity, which is blank for anything but a number of 0 or more.
func (l line) number(column string) plan.Maybe {
	c := l.cell(column)
	if c.Kind == cells.Number {
		return plan.Maybe{Value: c.Number, Set: c.Number >= 0 && !c.IsDate()}
	}
	digits, err := strconv.ParseUint(l.text(column), 10, 53)
	return plan.Maybe{Value: float64(digits), Set: err == nil}
}

// linesOf returns the rows below a sheet's header, and what stands above it in the column As solved. The sheet may be nil.
func linesOf(sheet *cells.Sheet) (lines []line, whole input.Solved) {
	var columns map[string]int
	for at := 0; sheet != nil && at < sheet.Len(); at++ {
		l := line{Row: sheet.Row(at, nil), columns: columns}
		switch {
		case columns != nil:
			solved, ok := input.ParseSolved(l.cell(input.AsSolved).Text)
			whole.Start = cmp.Or(whole.Start, solved.Start)
			if ok && l.key() == (input.Key{Item: words.Tidy(solved.Item), Site: words.Tidy(solved.Site)}) {
				l.solved, l.isOurs = solved, true
			}
			lines = append(lines, l)
		case slices.ContainsFunc(l.Cells, func(c cells.Cell) bool { return c.Text == "Item" }):
			columns = map[string]int{}
			for _, c := range slices.Backward(l.Cells) {
				columns[c.Text] = c.Col
			}
		default:
			for _, c := range l.Cells {
				if strings.HasPrefix(c.Text, "{") {
					whole, _ = input.ParseSolved(c.Text)
				}
			}
		}
	}
	return lines, whole
}

func same(a, b float64) bool { return scalar.EqualWithinAbsOrRel(a, b, 1e-9, 1e-9) }

// typed returns the different quantities that the buyer gives on a line: under My quantity, or over one of the formulas that
// follow it. A saved value that is out of date is not one of them. What was typed now displaces what was typed before.
func (l line) typed() (quantities []float64) {
	was, mine := l.solved, l.number(input.MyQuantity)
	shown := mine.Or(was.Planned)
	before := cmp.Or(was.Typed, was.OnItems)
	if mine.Set && !(before.Set && same(mine.Value, before.Value)) {
		quantities = append(quantities, mine.Value)
	}
	expected := []float64{shown, was.Quantity}
	if !l.isOurs && !mine.Set {
		expected = nil
	}
	over := func(v plan.Maybe, per float64) {
		if v.Set && !slices.ContainsFunc(expected, func(e float64) bool { return same(e, v.Value*per) }) {
			quantities, expected = append(quantities, v.Value*per), append(expected, v.Value*per)
		}
	}
	if l.isOurs || !mine.Set && l.text("Item") != "" {
		over(l.number(input.Quantity), 1)
	}
	if was.Per > 0 {
		over(l.number(input.PurchaseUnits), was.Per)
	}
	if quantities == nil && mine.Set && was.Typed.Set {
		return []float64{mine.Value}
	}
	return quantities
}
