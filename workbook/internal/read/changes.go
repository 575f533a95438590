package read

import (
	"slices"

	"stockdrop/workbook/internal/cells"
	"stockdrop/workbook/internal/input"
	"stockdrop/workbook/internal/opc"
	"stockdrop/workbook/internal/read/items"
	"stockdrop/workbook/internal/read/mine"
)

// readChanges reads the buyer's quantities from the result that a workbook holds, or else from that of its standing one.
func (r *reader) readChanges(pkg, standing *opc.Package, source *items.Source) (mine.Quantities, error) {
	files := r.own
	if standing != nil && lastResult(pkg, input.OrdersSheet) < 0 {
		pkg, files = standing, r.standing
	}
	var sheets [2]*cells.Sheet
	for k, name := range []string{input.OrdersSheet, input.LapsedSheet} {
		i := lastResult(pkg, name)
		if i < 0 {
			continue
		}
		sheet, err := files[0].source.Sheet(i)
		if err != nil {
			return nil, err
		}
		sheets[k] = sheet
	}
	return mine.Read(sheets[0], sheets[1], source, r.Journal), nil
}

// lastResult returns the index of the result sheet of a name, of the latest file if several have one, or -1.
func lastResult(pkg *opc.Package, name string) int {
	for i, s := range slices.Backward(pkg.Sheets) {
		if s.Result && input.Unsuffixed(s.Name) == name {
			return i
		}
	}
	return -1
}
