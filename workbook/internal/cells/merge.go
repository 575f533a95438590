package cells

import "slices"

// spread returns the sheet with the value of each merged range copied over the range.
// It leaves blank rows blank, and stops at the last column in use.
func (b *Book) spread(s *Sheet, merges []area) (*Sheet, error) {
	if len(merges) == 0 {
		return s, nil
	}
	type openMerge struct {
		area
		value Cell
	}
	slices.SortStableFunc(merges, func(a, b area) int { return a.top - b.top })
	var open []openMerge
	return s.rewrite(func(row Row) ([]Cell, error) {
		open = slices.DeleteFunc(open, func(m openMerge) bool { return m.bottom < row.Index })
		for ; len(merges) > 0 && merges[0].top <= row.Index; merges = merges[1:] {
			if first := row.At(merges[0].left); merges[0].top == row.Index && first.Kind != Blank {
				open = append(open, openMerge{merges[0], first})
			}
		}
		var copies []Cell
		for _, m := range open {
			c, right := m.value, min(m.right, s.width-1)
			for ; c.Col <= right; c.Col++ {
				c.Down, c.Across = row.Index > m.top, c.Col > m.left
				copies = append(copies, c)
			}
			if len(copies) > 2*maxColumns { // only ranges that overlap can give so many
				return nil, errTooLarge
			}
			width := right - m.left + 1
			if err := b.spend(width, width*c.packedSize()); err != nil {
				return nil, err
			}
		}
		all := slices.Concat(copies, row.Cells) // the copies come first, so that they win over values hidden under a merge
		slices.SortStableFunc(all, func(a, b Cell) int { return a.Col - b.Col })
		return slices.CompactFunc(all, func(a, b Cell) bool { return a.Col == b.Col }), nil
	})
}

// packedSize is about the most bytes that the cell takes in a sheet.
func (c Cell) packedSize() int {
	if c.shared > 0 {
		return 8
	}
	return 8 + len(c.Text)
}

// rewrite returns a copy of the sheet in which each row, from the top, is replaced by what change makes of it.
func (s *Sheet) rewrite(change func(Row) ([]Cell, error)) (*Sheet, error) {
	changed := *s
	changed.rows = make([]packedRow, 0, len(s.rows))
	var row Row
	var data []byte
	for i, old := range s.rows {
		row = s.Row(i, row.Cells)
		cells, err := change(row)
		if err != nil {
			return nil, err
		}
		if data = packRow(data, cells); string(data) != old.data {
			old.data = string(data)
		}
		if len(data) > 0 {
			changed.rows = append(changed.rows, old)
		}
	}
	return &changed, nil
}
