package read

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"stockdrop/workbook/internal/cells"
)

// An export often has several rows for one item and period. Its own columns say whether they are parts of one demand.

var (
	partWords = setOf("site customer client account store shop branch outlet warehouse whse wh depot dc plant location region country market territory channel shipto soldto")
	codeWords = setOf("code id no number name party group")
	kindWords = setOf("type status version scenario category kind movement metric")
	sizeNames = setOf("uom um unit unitofmeasure baseunit baseunitofmeasure bun salesunit")

	returnNames = setOf("return returns salesreturn credit creditnote creditmemo refund")
	notDemand   = [sheetKinds]map[string]bool{
		forecastSheet: setOf("actual actuals history lastyear"),
		historySheet: setOf("budget forecast fcst plan target quote quotation cancelled canceled void voided " +
			"receipt receipts goodsreceipt purchase purchasereceipt poreceipt transfer adjustment stockadjustment openingbalance revenue turnover value salesvalue amount cost margin"),
	}
)

// qualifiers are the planner's own columns that bear on how the rows of a Forecast or a Demand history add up.
type qualifiers struct {
	parts []int // such as Site and Customer
	kinds []int // such as Status and Version
	site  int   // the one of those parts that Items has too; or noColumn
	size  int   // the unit of measure; or noColumn
}

func (r *reader) findQualifiers(t *table, h *header) {
	t.site, t.size = noColumn, noColumn
	if t.kind != forecastSheet && t.kind != historySheet {
		return
	}
	for _, title := range h.titles {
		list, _ := words(title.cell.Text)
		if len(list) > 1 && codeWords[list[len(list)-1]] {
			list = list[:len(list)-1]
		}
		switch col := title.cell.Col; {
		case title.field != nil || title.isPeriod || len(list) == 0 || col == t.item || col == t.measure:
		case partWords[list[len(list)-1]] || partWords[strings.Join(list, "")]:
			t.parts = append(t.parts, col)
			if r.listsItems() && slices.ContainsFunc(r.tables[itemsSheet].top.Cells, func(c cells.Cell) bool { return key(c.Text) == key(title.cell.Text) }) {
				t.site = col
			}
		case kindWords[list[len(list)-1]] && list[0] != "item" && list[0] != "product":
			t.kinds = append(t.kinds, col)
		case sizeNames[strings.Join(list, "")]:
			t.size = col
		}
	}
}

// partOf returns the site, customer and so on of a row, as one text.
func (t *table) partOf(row cells.Row) string {
	var names []string
	for _, col := range t.parts {
		names = append(names, strings.ToLower(tidy(row.At(col).String())))
	}
	return strings.Trim(strings.Join(names, "|"), "|")
}

// isOtherKind reports whether a row is marked as something else than the sheet's demand, such as Budget or Cancelled.
// It warns of a return that has no minus sign.
func (x *indexer) isOtherKind(row cells.Row) bool {
	for _, col := range x.kinds {
		c := row.At(col)
		other, seen := x.otherKinds[c.Text]
		if !seen && len(x.otherKinds) < maxItems {
			if other = notDemand[x.kind][key(c.Text)]; other && !x.variesWithinAnItem(col) {
				other = false
				x.warn(x.at(c), fmt.Sprintf("Rows marked %s were read as demand: no item has rows of two kinds, so the word was taken to describe the item.", quote(c.Text)),
					"If they are not demand, delete them.")
			} else if other {
				x.warn(x.at(c), fmt.Sprintf("Rows marked %s were not read.", quote(c.Text)), "If they should count as demand, remove that word. If not, nothing needs doing.")
			} else if first := &x.columns[0]; returnNames[key(c.Text)] && valueOf(row.At(first.title.Col), first) > 0 {
				x.warn(x.at(c), fmt.Sprintf("Rows marked %s have no minus sign, so they were counted as demand.", quote(c.Text)), "Give returns a minus sign, or delete them.")
			}
			x.otherKinds[c.Text] = other
		}
		if other {
			return true
		}
	}
	return false
}

// variesWithinAnItem reports whether a column tells some item's rows apart. One that does not, such as a Type
// of Make or Purchase, describes the items.
func (x *indexer) variesWithinAnItem(col int) bool {
	var row cells.Row
	item, first := "", map[string]string{}
	for at := x.sheet.Find(x.top.Index) + 1; at < x.sheet.Len(); at++ {
		row = x.sheet.Row(at, row.Cells)
		item = cmp.Or(row.At(x.item).String(), item)
		kind := key(row.At(col).Text)
		if before, seen := first[item]; seen && before != kind {
			return true
		}
		first[item] = kind
	}
	return false
}

// noteWhole remembers a row that may be for all sites or customers together.
func (x *indexer) noteWhole(row cells.Row) {
	for _, col := range x.parts {
		text := row.At(col).Text
		first, rest, _ := strings.Cut(text, " ")
		saysAll := strings.EqualFold(first, "all") && (rest == "" || partWords[strings.TrimSuffix(key(rest), "s")])
		if saysAll || mentionsTotal(text) {
			x.wholes[row.Index] = x.wholes[row.Index] || saysAll || isTotal(text)
		}
	}
}

// dropWholes leaves out the item's totals for all sites where the sites are there too, and add up to them.
// If they do not, a name such as Total Tools is that of a customer.
func (b *builder) dropWholes(t *table) {
	isWhole := func(f fact) bool { _, ok := t.wholes[f.cell.Row]; return ok }
	if len(t.wholes) == 0 || !slices.ContainsFunc(b.facts, isWhole) {
		return
	}
	sums := map[int]float64{}
	for _, f := range b.facts {
		if !isWhole(f) && f.field == t.spec.across && f.cell.Kind != cells.Blank {
			sums[t.ordinalOf(f)] += valueOf(f.cell, f.column)
		}
	}
	hasParts := func(f fact) bool { _, ok := sums[t.ordinalOf(f)]; return ok && isWhole(f) }
	odd := slices.IndexFunc(b.facts, func(f fact) bool {
		return hasParts(f) && f.field == t.spec.across && isNumber(f.cell) && !near(valueOf(f.cell, f.column), sums[t.ordinalOf(f)])
	})
	if odd < 0 {
		b.facts = slices.DeleteFunc(b.facts, hasParts)
	} else if f := b.facts[odd]; t.wholes[f.cell.Row] {
		b.fail(f.place(), "This total is not what the item's other rows add up to.", "Keep either the total or its parts.")
	}
}

// dropUnnamedTotals leaves out the rows of a long history that name no site or customer, if each that shares
// its period with named rows is their sum. Otherwise they are demand from nobody in particular.
func (b *builder) dropUnnamedTotals(t *table) {
	if t.kind != historySheet || t.wide || len(t.parts) == 0 {
		return
	}
	sums, unnamed := map[int]float64{}, map[int]bool{}
	for _, f := range b.facts {
		row := t.sheet.Row(t.sheet.Find(f.cell.Row), b.cells)
		if b.cells = row.Cells; t.partOf(row) == "" {
			unnamed[f.cell.Row] = true
		} else {
			sums[t.ordinalOf(f)] += valueOf(f.cell, f.column)
		}
	}
	mayBeTotal := func(f fact) bool { return unnamed[f.cell.Row] && sums[t.ordinalOf(f)] != 0 }
	isNoSum := func(f fact) bool { return mayBeTotal(f) && !near(valueOf(f.cell, f.column), sums[t.ordinalOf(f)]) }
	if first := slices.IndexFunc(b.facts, mayBeTotal); first >= 0 && !slices.ContainsFunc(b.facts, isNoSum) {
		name := tidy(t.top.At(t.parts[0]).Text)
		b.warn(b.facts[first].place(), fmt.Sprintf("Rows with a blank %s hold the sum of the item's other rows for their period. They were taken for subtotals and left out.", name),
			fmt.Sprintf("If they are demand too, fill in their %s.", name))
		b.facts = slices.DeleteFunc(b.facts, mayBeTotal)
	}
}

// checkRows refuses an item whose rows count in different units, such as boxes and pieces.
// It warns if they are for several sites, and Items gives the item just one.
func (b *builder) checkRows(t *table) {
	if one, other, differ := b.differIn(t, t.size, sizeOf); differ {
		b.fail(t.at(other), fmt.Sprintf("This row counts in %s, but another of the item's rows in %s.", quote(other.String()), quote(one.String())), "Convert the item's quantities to one unit.")
	}
	if _, other, differ := b.differIn(t, t.site, cells.Cell.String); differ {
		b.warn(t.at(other), fmt.Sprintf("This item's rows were added up whatever their %s, though Items names one for it.", tidy(t.top.At(t.site).Text)),
			"If they are served from different stocks, give each its own item code, or delete the other rows.")
	}
}

// differIn returns the first two of the item's cells in a column that mean different things.
func (b *builder) differIn(t *table, col int, meaning func(cells.Cell) string) (one, other cells.Cell, differ bool) {
	if col == noColumn {
		return one, other, false
	}
	for _, at := range t.rowsOf(b.id) {
		row := t.sheet.Row(int(at), b.cells)
		switch b.cells, other = row.Cells, row.At(col); {
		case one.Kind == cells.Blank:
			one = other
		case other.Kind != cells.Blank && other.String() != one.String() && meaning(other) != meaning(one):
			return one, other, true
		}
	}
	return one, other, false
}

// sizeOf returns a unit of measure in a form that is the same for EA, each and pcs.
func sizeOf(c cells.Cell) string {
	if k := key(c.String()); !countWords[k] {
		return strings.TrimSuffix(k, "s")
	}
	return ""
}

// hasParts reports whether the item's rows differ by site or customer wherever they are for the same period, so that they add up.
func (b *builder) hasParts(t *table) bool {
	type part struct {
		name    string
		ordinal int
		field   *field
		own     bool
	}
	seen, names := map[part]bool{}, map[int]string{}
	for _, f := range b.facts {
		if _, ok := names[f.cell.Row]; !ok && t.nested {
			names[f.cell.Row] = fmt.Sprint(f.cell.Row)
		} else if !ok {
			names[f.cell.Row] = t.partOf(t.rowAt(f.cell.Row))
		}
		p := part{names[f.cell.Row], t.ordinalOf(f), f.field, f.own}
		if p.name == "" && f.own == b.facts[0].own || seen[p] {
			return false
		}
		seen[p] = true
	}
	return true
}

func (b *builder) warnOfBlankPart(at place) {
	if !b.blankIsZero {
		b.warn(at, "This item's rows were added up. Where only some of them have a value for a period, the others counted as no demand.",
			"If that is right, set Blank demand to zero on the Settings sheet. If not, fill in the blanks.")
	}
}
