package read

import (
	"cmp"
	"math"
	"slices"

	"stockdrop/workbook/internal/cells"
)

// orient returns the sheet's header, read with items down or else with items across.
func (r *reader) orient(s *spec, sheet *cells.Sheet) header {
	const sample = 4 * headerDepth
	plain := s.findHeader(sheet)
	if across, ok := s.findScenariosAcross(plain); ok {
		return across
	}
	if plain.periods == 0 && plain.find(fieldItem) != nil && plain.find(fieldPeriod) != nil {
		return plain // the long form, whatever else it has or lacks
	}
	turned := s.findHeader(sheet.Transpose(sample))
	works := func(h *header) bool {
		return h.score > 0 && s.missing(h) == nil && (s.kind == itemsSheet || h.periods > 0 || repeatedFields(h.titles) == 0)
	}
	plainWorks, turnedWorks := works(&plain), works(&turned)
	turn := false
	switch {
	case !plainWorks || !turnedWorks:
		turn = turnedWorks && (turned.periods == 0 || !plain.holdsValues() || repeatedFields(plain.titles) > 0 || plain.find(fieldItem) == nil)
	case plain.periods == 0:
		isTitle := !slices.ContainsFunc(plain.titles, title.isCorner) && slices.ContainsFunc(turned.titles, title.isCorner)
		turn = turned.score > plain.score && (turned.periods == 0 || isTitle || s.kind == byPeriodSheet && !plain.holdsValues())
	case s.kind == correlationSheet || turned.periods == 1 && plain.periods > 1:
	case turned.periods == 0:
		namesItems := plain.find(fieldItem) != nil && plain.find(fieldPeriod) != nil // turned, the items would be lost
		turn = turned.find(fieldPeriod) != nil && turned.holdsValues() && !namesItems
	default:
		turn = slices.Compare(r.evidence(&turned, true), r.evidence(&plain, false)) > 0
	}
	if turn {
		turned = s.findHeader(sheet.Transpose(math.MaxInt))
		turned.dropPreamble()
		return turned
	}
	return plain
}

// dropPreamble takes out of a turned header what stood above the table, such as the date of an export.
func (h *header) dropPreamble() {
	corner := cmp.Or(h.find(fieldItem), h.find(fieldPeriod))
	if corner == nil || h.periods == 0 || h.last+1 == h.sheet.Len() {
		return
	}
	start, below := corner.cell.Col, h.sheet.Row(h.last+1, nil)
	kept := slices.DeleteFunc(slices.Clone(h.titles), func(t title) bool {
		return t.cell.Col < start && (t.cell.Col < start-1 || !t.holdsValues()) && below.At(t.cell.Col).Kind == cells.Blank
	})
	if slices.ContainsFunc(kept, h.isPeriodColumn) {
		h.titles = kept
	}
}

// evidence says how plausible a wide reading is, the weightiest point first: none of its periods is the name of an item,
// they are more than mere numbers, and a corner that says Period stands above them and not beside them.
func (r *reader) evidence(h *header, turned bool) []int {
	items, labels := 0, 0
	for _, t := range h.titles {
		if _, ok := r.catalogue.find(t.cell); t.isPeriod && ok {
			items++
		}
		if _, counted := t.stamp.Count(); t.isPeriod && !t.bare && !counted {
			labels++
		}
	}
	points := func(holds bool) int {
		if holds {
			return 1
		}
		return 0
	}
	return []int{points(items == 0), points(2*labels > h.periods), points(turned && h.find(fieldPeriod) != nil)}
}
