package cells

import (
	"encoding/binary"
	"math"
	"slices"
)

// Sheet holds the rows of a worksheet that are not blank, packed into a few bytes a cell.
// It is safe for concurrent use.
type Sheet struct {
	Name   string
	Hidden bool
	Linked []Cell // the first cell whose saved value came from another file, if there is one
	Stale  []Cell // the first formula that gave another value than the one saved with it, if there is one

	pool          *pool
	rows          []packedRow
	width         int
	hiddenRows    []int32 // in order
	hiddenColumns []int32 // in order
	transposed    bool

	// Of a sheet that an Assembly made:
	top        *Sheet   // the one that it started with
	firstAdded int      // the index of the first row that was added
	origins    []Origin // of those rows
}

type packedRow struct {
	index int32
	data  string
}

// Len returns the number of rows that are not blank.
func (s *Sheet) Len() int { return len(s.rows) }

// Width returns how many columns there are, up to the last in use.
func (s *Sheet) Width() int { return s.width }

// Address returns the name that the planner sees for a row and column of s, transposed or not.
func (s *Sheet) Address(row, col int) string {
	if s.transposed {
		row, col = col, row
	}
	return Address(max(row, 0), max(col, 0))
}

// RowHidden reports whether the row of that index is hidden or filtered out.
func (s *Sheet) RowHidden(index int) bool {
	_, found := slices.BinarySearch(s.hiddenRows, int32(index))
	return found
}

// ColumnHidden reports whether a column is hidden.
func (s *Sheet) ColumnHidden(col int) bool {
	_, found := slices.BinarySearch(s.hiddenColumns, int32(col))
	return found
}

// Find returns the position of the first row whose index is at least the one given.
func (s *Sheet) Find(index int) int {
	i, _ := slices.BinarySearchFunc(s.rows, index, func(r packedRow, index int) int { return int(r.index) - index })
	return i
}

// A packed cell is a tag, then its distance from the last cell, its format and its value, each only if needed.
const (
	kindBits   = 7
	tagCompact = 1 << 3 // a Number is a whole number of hundredths; a Text is shared
	tagGap     = 1 << 4
	tagFormat  = 1 << 5
	tagAcross  = 1 << 6
	tagDown    = 1 << 7
)

func flag(set bool, bit byte) byte {
	if set {
		return bit
	}
	return 0
}

// pack appends a cell that follows one in the column given.
func pack(to []byte, c *Cell, lastCol int) []byte {
	hundredths := math.Round(c.Number * 100)
	compact := c.shared > 0 || c.Kind == Number && hundredths >= 0 && hundredths < 1<<48 && hundredths/100 == c.Number
	gap := c.Col - lastCol - 1
	to = append(to, byte(c.Kind)|flag(compact, tagCompact)|flag(gap > 0, tagGap)|
		flag(c.Format != nil, tagFormat)|flag(c.Across, tagAcross)|flag(c.Down, tagDown))
	if gap > 0 {
		to = binary.AppendUvarint(to, uint64(gap))
	}
	if c.Format != nil {
		to = binary.AppendUvarint(to, uint64(c.Format.index))
	}
	switch {
	case c.Kind == Number && compact:
		return binary.AppendUvarint(to, uint64(hundredths))
	case c.Kind == Number:
		return binary.AppendUvarint(to, math.Float64bits(c.Number))
	case compact:
		return binary.AppendUvarint(to, uint64(c.shared))
	}
	return append(binary.AppendUvarint(to, uint64(len(c.Text))), c.Text...)
}

// Row unpacks the i-th row that is not blank. It overwrites the cells of buffer, which may be nil.
func (s *Sheet) Row(i int, buffer []Cell) Row {
	data, index, col := s.rows[i].data, int(s.rows[i].index), -1
	number := func() (n uint64) {
		for shift := 0; ; shift += 7 {
			b := data[0]
			data, n = data[1:], n|uint64(b&0x7f)<<shift
			if b < 0x80 {
				return n
			}
		}
	}
	for buffer = buffer[:0]; data != ""; {
		tag := data[0]
		data, col = data[1:], col+1
		if tag&tagGap != 0 {
			col += int(number())
		}
		buffer = append(buffer, Cell{Row: index, Col: col, Kind: Kind(tag & kindBits), Across: tag&tagAcross != 0, Down: tag&tagDown != 0})
		c := &buffer[len(buffer)-1]
		if tag&tagFormat != 0 {
			c.Format = s.pool.formats[number()]
		}
		switch n, compact := number(), tag&tagCompact != 0; {
		case c.Kind == Number && compact:
			c.Number = float64(n) / 100
		case c.Kind == Number:
			c.Number = math.Float64frombits(n)
		case compact:
			c.Text, c.shared = s.pool.strings[n-1], int32(n)
		default:
			c.Text, data = data[:n], data[n:]
		}
	}
	return Row{index, buffer}
}

// packRow packs the cells that are not blank. They must be in order. It returns buffer for the next call.
func packRow(buffer []byte, cells []Cell) []byte {
	buffer = buffer[:0]
	last := -1
	for i := range cells {
		if cells[i].Kind != Blank {
			buffer, last = pack(buffer, &cells[i], last), cells[i].Col
		}
	}
	return buffer
}

// Transpose returns the sheet with rows and columns exchanged. It takes only the first rows that are not blank,
// as many as given, so that a caller can try the top of a long sheet cheaply.
func (s *Sheet) Transpose(rows int) *Sheet {
	t := *s
	t.rows, t.width, t.transposed = nil, 0, !s.transposed
	t.hiddenRows, t.hiddenColumns = s.hiddenColumns, s.hiddenRows
	packed, ends := make([][]byte, s.width), make([]int, s.width)
	var row Row
	for i := range min(rows, s.Len()) {
		row = s.Row(i, row.Cells)
		for _, c := range row.Cells {
			to := c.Col
			c.Col, c.Across, c.Down = row.Index, c.Down, c.Across
			packed[to], ends[to] = pack(packed[to], &c, ends[to]-1), row.Index+1
		}
		t.width = row.Index + 1
	}
	for i, data := range packed {
		if data != nil {
			t.rows, packed[i] = append(t.rows, packedRow{int32(i), string(data)}), nil
		}
	}
	return &t
}
