package shape

import (
	"cmp"
	"math"
	"slices"

	"stockdrop/workbook/internal/cells"
	"stockdrop/workbook/internal/read/names"
)

// Find returns the header of a sheet, read with its keys down or else across. Its Score is 0 if there is none.
func Find(of *names.Sheet, sheet *cells.Sheet, keys Keys) Header {
	s := schema{of}
	plain, isPlain := s.findPlain(sheet)
	hasRows := s.Form == names.Log || s.Form == names.List || s.Form == names.Lines // each complete in itself
	if isPlain && hasRows && plain.isLedger(keys) {
		return plain
	}
	named, isTurned := s.findByNames(sheet, keys)
	if isPlain && (named.Score == 0 || !isTurned || s.Form != names.Cases && s.Form != names.Matrix) && plain.outweighs(&named, keys) {
		return plain
	}
	if isTurned {
		named = s.findHeader(sheet.Transpose(math.MaxInt))
		named.dropPreamble()
	}
	return named
}

// findByNames returns the header that known names and periods show. One that is turned has only the first rows of the sheet.
func (s schema) findByNames(sheet *cells.Sheet, keys Keys) (h Header, isTurned bool) {
	const sample = 4 * headerDepth
	plain := s.findHeader(sheet)
	if across, ok := s.findScenariosAcross(plain); ok {
		return across, false
	}
	if plain.Periods == 0 && plain.Find(names.Key) != nil && plain.Find(names.Period) != nil {
		return plain, false // the long form, whatever else it has or lacks
	}
	turned := s.findHeader(sheet.Transpose(sample))
	works := func(h *Header) bool {
		return h.Score > 0 && h.Missing() == nil && (s.Form == names.List || h.Periods > 0 || repeatedFields(h.Titles) == 0)
	}
	plainWorks, turnedWorks := works(&plain), works(&turned)
	turn := false
	switch {
	case s.Form == names.List && plainWorks && plain.Find(names.Key) != nil && turned.Find(names.Key) == nil: // a value may be the name of a field
	case !plainWorks || !turnedWorks:
		turn = turnedWorks && (turned.Periods == 0 || !plain.HoldsValues() || repeatedFields(plain.Titles) > 0 || plain.Find(names.Key) == nil)
	case plain.Periods == 0:
		isTitle := !slices.ContainsFunc(plain.Titles, Title.IsCorner) && slices.ContainsFunc(turned.Titles, Title.IsCorner)
		turn = turned.Score > plain.Score && (turned.Periods == 0 || isTitle || s.Form == names.Events && !plain.HoldsValues())
	case s.Form == names.Matrix || turned.Periods == 1 && plain.Periods > 1:
	case turned.Periods == 0:
		namesItems := plain.Find(names.Key) != nil && plain.Find(names.Period) != nil // turned, the items would be lost
		turn = turned.Find(names.Period) != nil && turned.HoldsValues() && !namesItems
	default:
		turn = slices.Compare(turned.evidence(keys, true), plain.evidence(keys, false)) > 0
	}
	if turn {
		return turned, true
	}
	return plain, false
}

// dropPreamble takes out of a turned header what stood above the table, such as the date of an export.
func (h *Header) dropPreamble() {
	corner := cmp.Or(h.Find(names.Key), h.Find(names.Period))
	if corner == nil || h.Periods == 0 || h.Last+1 == h.Sheet.Len() {
		return
	}
	start, below := corner.Cell.Col, h.Sheet.Row(h.Last+1, nil)
	kept := slices.DeleteFunc(slices.Clone(h.Titles), func(t Title) bool {
		return t.Cell.Col < start && (t.Cell.Col < start-1 || !t.HoldsValues()) && below.At(t.Cell.Col).Kind == cells.Blank
	})
	if slices.ContainsFunc(kept, h.IsPeriodColumn) {
		h.Titles = kept
	}
}

// evidence says how plausible a wide reading is, the weightiest point first: none of its periods is the name of an item,
// they are more than mere numbers, and a corner that says Period stands above them and not beside them.
func (h *Header) evidence(keys Keys, turned bool) []int {
	items, labels := 0, 0
	for _, t := range h.Titles {
		if t.IsPeriod && keys.Has(t.Cell) {
			items++
		}
		if _, counted := t.Stamp.Count(); t.IsPeriod && !t.bare && !counted {
			labels++
		}
	}
	points := func(holds bool) int {
		if holds {
			return 1
		}
		return 0
	}
	return []int{points(items == 0), points(2*labels > h.Periods), points(turned && h.Find(names.Period) != nil)}
}
