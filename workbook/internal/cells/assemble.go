package cells

import "slices"

// Origin says where the cells of an assembled row came from.
type Origin struct {
	Sheet   *Sheet
	Row     int         // its index there
	Columns map[int]int // by the new column, the one there; nil if they are the same
}

// Assembly makes one sheet of rows from several of the same Book. The cells keep their first addresses: see Sheet.Locate.
type Assembly struct {
	sheet  Sheet
	buffer []byte
}

// Assemble starts with the first rows of a sheet, as many as given, which stay where they are.
func Assemble(top *Sheet, rows int) *Assembly {
	a := &Assembly{sheet: Sheet{Name: top.Name, pool: top.pool, rows: slices.Clone(top.rows[:rows]), width: top.width, top: top}}
	if rows > 0 {
		a.sheet.firstAdded = int(top.rows[rows-1].index) + 1
	}
	return a
}

// Add appends a row and returns its position. Its cells must be in the order of their columns, and not all blank.
func (a *Assembly) Add(cells []Cell, from Origin) int {
	s := &a.sheet
	a.buffer = packRow(a.buffer, cells)
	s.rows = append(s.rows, packedRow{int32(s.firstAdded + len(s.origins)), string(a.buffer)})
	s.origins, s.width = append(s.origins, from), max(s.width, cells[len(cells)-1].Col+1)
	return len(s.rows) - 1
}

// Sheet returns the sheet, which grows with each Add.
func (a *Assembly) Sheet() *Sheet { return &a.sheet }

// Locate returns the sheet and the cell that the planner sees for a row and column of s.
func (s *Sheet) Locate(row, col int) (sheet, cell string) {
	at := row - s.firstAdded
	switch {
	case s.top == nil:
		return s.Name, s.Address(row, col)
	case at < 0 || at >= len(s.origins):
		return s.top.Locate(row, col)
	}
	from := s.origins[at]
	if from.Columns != nil {
		col = from.Columns[col]
	}
	return from.Sheet.Locate(from.Row, col)
}
