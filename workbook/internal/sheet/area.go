package sheet

import (
	"strconv"
	"strings"

	"stockdrop/workbook/internal/cells"
	"stockdrop/workbook/internal/opc"
)

// Cell is a place on a sheet. Both counts start at 1.
type Cell struct{ Column, Row int }

// String returns the cell's name, such as B7.
func (c Cell) String() string { return cells.Address(c.Row-1, c.Column-1) }

func (c Cell) absolute() string { return "$" + letters(c.Column) + "$" + strconv.Itoa(c.Row) }

func letters(column int) string { return strings.TrimSuffix(Cell{column, 1}.String(), "1") }

// Area is a rectangle of cells, both corners included.
type Area struct{ From, To Cell }

// Across returns the part of a row from one column to another.
func Across(row, first, last int) Area { return Area{Cell{first, row}, Cell{last, row}} }

// Down returns the part of a column from one row to another.
func Down(column, first, last int) Area { return Area{Cell{column, first}, Cell{column, last}} }

// String returns the area's name, such as A1:B7.
func (a Area) String() string { return a.From.String() + ":" + a.To.String() }

// on returns the absolute reference to the area from any sheet.
func (a Area) on(sheet string) string {
	return opc.Quoted(sheet) + "!" + a.From.absolute() + ":" + a.To.absolute()
}
