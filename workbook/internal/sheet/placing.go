package sheet

import "slices"

// gap stands in Table.order for a column of an earlier table that this one does not have.
const gap = -1

// follow gives columns the places that they had in an earlier table, whose header is among the rows.
func (t *Table) follow(rows [][]string) {
	most := 1 // a header has at least two of our columns
	for _, row := range rows {
		order, known := make([]int, len(row)), 0
		for k, name := range row {
			i := slices.IndexFunc(t.Columns, func(c Column) bool { return c.Name == name })
			if order[k] = gap; i >= 0 && !slices.Contains(order[:k], i) {
				order[k] = i
				known++
			}
		}
		if known > most {
			t.order, most = order, known
		}
	}
	for len(t.order) > 0 && t.order[len(t.order)-1] == gap {
		t.order = t.order[:len(t.order)-1]
	}
}

// Settle fixes the table's columns, so that formulas can point into it. No row may be added after it, unless it is Live.
func (t *Table) Settle() {
	if !t.settled {
		t.settle(false)
	}
}

// settle gives each column its place, with new ones right of those of an earlier table, and writes the rows that were held back.
func (t *Table) settle(moreToCome bool) {
	t.follow(t.book.Earlier[t.Name])
	for i, c := range t.columns {
		if (moreToCome || t.Live || c.used || t.Columns[i].Always) && !slices.Contains(t.order, i) {
			t.order = append(t.order, i)
		}
	}
	for k, i := range t.order {
		if i != gap {
			t.columns[i].number, t.columns[i].letters = k+1, letters(k+1)
		}
	}
	t.long = moreToCome && t.most > 1
	for _, block := range t.held {
		t.write(block)
	}
	t.held, t.settled = nil, true
}

func (t *Table) shows(i int) bool {
	return i != gap && !t.Columns[i].Hidden && !t.isStranded(i) && (t.columns[i].used || t.Columns[i].Always)
}

// Shown returns the columns that a reader of the table sees.
func (t *Table) Shown() []Column {
	var shown []Column
	for i, c := range t.Columns {
		if t.shows(i) {
			shown = append(shown, c)
		}
	}
	return shown
}
