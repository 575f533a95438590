package cells

import (
	"cmp"
	"slices"
)

// Top returns the first rows of pkg.Sheets[index], enough to see what kind of table it holds. It is quick on a sheet
// of any size and counts against no limit. Merged cells are not spread, formulas without a value are blank,
// and a damaged sheet is empty.
func (b *Book) Top(index int) *Sheet {
	const rows, cells = 100, 5_000
	scratch := *b
	scratch.cells, scratch.bytes, scratch.formulas = 0, 0, 0
	top := b.newSheet(index)
	err := b.scan(b.pkg.Sheets[index].Part, func(s *scanner) error {
		r := sheetReader{scanner: s, book: &scratch, sheet: top, masters: map[string]formula{}, rowAt: -1}
		r.enough = func() bool { return r.rowAt >= rows || scratch.cells >= cells }
		return r.read()
	})
	if err != nil {
		top.rows = nil
	}
	return top.filter(func(c Cell) bool { return c.Kind != unsaved })
}

// Table is a range that has been made an Excel table.
type Table struct {
	Name string
	area area
}

// Tables returns the Excel tables of pkg.Sheets[index]. It passes over those that cannot be read.
func (b *Book) Tables(index int) (tables []Table) {
	const most = 50
	links, _ := b.pkg.Relationships(b.pkg.Sheets[index].Part) // links that cannot be read lead nowhere
	for _, link := range links {
		if link.Kind() != "table" || len(tables) == most {
			continue
		}
		if doc, err := b.pkg.Parse(link.Part); err == nil {
			if a, ok := parseArea(doc.Root.Attr("ref")); ok {
				tables = append(tables, Table{cmp.Or(doc.Root.Attr("displayName"), doc.Root.Attr("name")), a})
			}
		}
	}
	return tables
}

// Cut returns the cells of the table's sheet that lie in the table. They keep their addresses.
func (t Table) Cut(s *Sheet) *Sheet {
	return s.filter(func(c Cell) bool {
		return c.Row >= t.area.top && c.Row <= t.area.bottom && c.Col >= t.area.left && c.Col <= t.area.right
	})
}

// filter returns a sheet of the cells that pass a test.
func (s *Sheet) filter(keep func(Cell) bool) *Sheet {
	kept, _ := s.rewrite(func(row Row) ([]Cell, error) { // never fails
		return slices.DeleteFunc(row.Cells, func(c Cell) bool { return !keep(c) }), nil
	})
	return kept
}
