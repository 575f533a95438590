package read

import (
	"stockdrop/workbook/internal/cells"
	"stockdrop/workbook/internal/read/meaning"
	"stockdrop/workbook/internal/read/names"
	"stockdrop/workbook/internal/read/roles"
)

// evidence returns what the rest of the job tells about a tab that is read as some kind.
func (r *reader) evidence(f *file, kind names.Kind, tab roles.Tab) meaning.Evidence {
	e := meaning.Evidence{Name: tab.Name, Rules: f.Rules(tab, kind), Today: r.AsOf(), Keys: r.Keys(kind), Codes: r.codesFor(f, kind), Gives: r.gives, UnitOf: r.unitOf}
	if f.isExport {
		e.Name = kind.String()
	}
	return e
}

// unitOf returns the cell that gives an item its unit on Items, or a blank.
func (r *reader) unitOf(item cells.Cell) cells.Cell {
	list := r.Tables[names.Items]
	id, found := r.Items.Find(item)
	if !found || len(list.RowsOf(id)) == 0 {
		return cells.Cell{}
	}
	if m := list.MeasureOf(list.RowsOf(id)[0]); m != nil {
		return m.Cell
	}
	return cells.Cell{}
}
