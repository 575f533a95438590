package items

import (
	"fmt"
	"slices"

	"stockdrop/solver/plan"
	"stockdrop/workbook/internal/cells"
	"stockdrop/workbook/internal/read/codes"
	"stockdrop/workbook/internal/read/names"
	"stockdrop/workbook/internal/read/shape"
	"stockdrop/workbook/internal/read/words"
)

// An export often has several rows for one item and period. Its own columns say whether they are parts of one demand.

// dropWholes leaves out the item's totals for all sites where the sites are there too, and add up to them.
// If they do not, a name such as Total Tools is that of a customer.
func (b *builder) dropWholes(t *table) {
	isWhole := func(f fact) bool { _, ok := t.Wholes[f.Cell.Row]; return ok }
	if len(t.Wholes) == 0 || !slices.ContainsFunc(b.Facts, isWhole) {
		return
	}
	sums := map[int]float64{}
	for _, f := range b.Facts {
		if !isWhole(f) && f.Field == t.Schema.Across && f.Cell.Kind != cells.Blank {
			sums[t.OrdinalOf(f)] += f.Number()
		}
	}
	hasParts := func(f fact) bool { _, ok := sums[t.OrdinalOf(f)]; return ok && isWhole(f) }
	odd := slices.IndexFunc(b.Facts, func(f fact) bool {
		return hasParts(f) && f.Field == t.Schema.Across && shape.IsNumber(f.Cell) && !shape.Near(f.Number(), sums[t.OrdinalOf(f)])
	})
	if odd < 0 {
		b.Facts = slices.DeleteFunc(b.Facts, hasParts)
	} else if f := b.Facts[odd]; t.Wholes[f.Cell.Row] {
		b.Fail(f.Place(), plan.Say("total-differs", "This total is not what the item's other rows add up to."), "Keep either the total or its parts.")
	}
}

// dropUnnamedTotals leaves out the rows of a long history that name no site or customer, if each that shares
// its period with named rows is their sum. Otherwise they are demand from nobody in particular.
func (b *builder) dropUnnamedTotals(t *table) {
	if t.Schema.Kind != names.History || t.Wide || len(t.Parts) == 0 {
		return
	}
	sums, unnamed := map[int]float64{}, map[int]bool{}
	for _, f := range b.Facts {
		if b.partOf(f) == "" {
			unnamed[f.Cell.Row] = true
		} else {
			sums[t.OrdinalOf(f)] += f.Number()
		}
	}
	mayBeTotal := func(f fact) bool { return unnamed[f.Cell.Row] && sums[t.OrdinalOf(f)] != 0 }
	isNoSum := func(f fact) bool { return mayBeTotal(f) && !shape.Near(f.Number(), sums[t.OrdinalOf(f)]) }
	if first := slices.IndexFunc(b.Facts, mayBeTotal); first >= 0 && !slices.ContainsFunc(b.Facts, isNoSum) {
		name := words.Tidy(t.Top.At(t.Parts[0]).Text)
		b.Warn(b.Facts[first].Place(), plan.Say("total-rows", "Rows with a blank %s hold the sum of the item's other rows for their period. They were taken for subtotals and left out.", name),
			fmt.Sprintf("If they are demand too, fill in their %s.", name))
		b.Facts = slices.DeleteFunc(b.Facts, mayBeTotal)
	}
}

// hasParts reports whether the item's rows differ by site or customer wherever they are for the same period, so that they add up.
func (b *builder) hasParts(t *table) bool {
	type part struct {
		name    string
		ordinal int
		field   *names.Field
		own     bool
	}
	seen, parts := map[part]bool{}, map[int]string{}
	for _, f := range b.Facts {
		if _, ok := parts[f.Cell.Row]; !ok && t.Nested {
			parts[f.Cell.Row] = fmt.Sprint(f.Cell.Row)
		} else if !ok {
			parts[f.Cell.Row] = b.partOf(f)
		}
		p := part{parts[f.Cell.Row], t.OrdinalOf(f), f.Field, f.Own}
		if p.name == "" && f.Own == b.Facts[0].Own || seen[p] {
			return false
		}
		seen[p] = true
	}
	return true
}

func (b *builder) warnOfBlankPart(at place) {
	if !b.blankIsZero {
		b.Warn(at, plan.Say("parts-partly-given", "This item's rows were added up. Where only some of them have a value for a period, the others counted as no demand."),
			"If that is right, set Blank demand to zero on the Settings sheet. If not, fill in the blanks.")
	}
}

// partOf returns the site, customer and so on of a fact's row.
func (b *builder) partOf(f fact) string {
	row := f.Column.Table.Sheet.Row(int(f.Position), b.Cells)
	b.Cells = row.Cells
	return f.Column.Table.PartOf(row)
}

// checkSites warns if the item's demand is for several sites, and Items gives it just one.
func (b *builder) checkSites(t *table) {
	all, list := t.RowsOf(b.planned.ID), b.Tables[names.Items]
	if b.planned.SiteKey != "" || !t.HasSites() || len(all) == 0 || !list.HasSites() || len(list.RowsOf(b.planned.ID)) != 1 {
		return
	}
	same, anywhere := t.RowsAt(all, codes.Loose(t.CellAt(all[0], t.Site)))
	if i := slices.IndexFunc(all, func(at int32) bool {
		_, found := slices.BinarySearch(same, at)
		_, blank := slices.BinarySearch(anywhere, at)
		return !found && !blank
	}); i >= 0 {
		b.Warn(t.At(t.CellAt(all[i], t.Site)), plan.Say("parts-added-up", "This item's rows were added up whatever their %s, though Items names one for it.", words.Tidy(t.Top.At(t.Site).Text)),
			"If they are served from different stocks, give the item a row for each site on the Items sheet, or delete the other rows.")
	}
}
