package items

import (
	"cmp"
	"maps"
	"math"
	"slices"

	"stockdrop/solver/plan"
	"stockdrop/workbook/internal/read/index"
	"stockdrop/workbook/internal/read/names"
	"stockdrop/workbook/internal/read/pricelist"
	"stockdrop/workbook/internal/read/words"
)

const (
	purchaseUnit     plan.Field = "Purchase unit"
	unitsPerPurchase plan.Field = "Units per purchase unit"
)

// purchaseSize returns how many of the item's units one Purchase unit holds, or 0. Where that is not given,
// the names may tell, as dozen and piece do, or else the Pack size.
func (b *builder) purchaseSize() float64 {
	name := index.TextOf(b.given(purchaseUnit))
	if len(b.given(unitsPerPurchase)) > 0 || name == "" {
		return b.number(unitsPerPurchase).Value
	}
	size := words.SizeOf(name)
	if units, converts := size.In(cmp.Or(b.Unit, words.SizeOf("pieces"))); converts {
		return units
	}
	if u := words.UnitOf(words.All(name)); b.Unit.Name == "" && u.Size.Name != "" { // what is bought by the kilo is counted so
		return 1
	}
	return b.packSize()
}

// readPurchaseUnit makes every order whole Purchase units, as well as whole packs.
func (b *builder) readPurchaseUnit() {
	const mostInAPack = 1000
	it, given := &b.entry.Item, b.given(purchaseUnit)
	name, units := index.TextOf(given), b.purchaseSize()
	if units == 0 {
		if name != "" && !b.Failed() {
			b.Warn(given[0].Place(), plan.Say("purchase-unit-without-size", "%s is %s, but nothing says how many units that holds. Orders are in stock units.", purchaseUnit, words.Quote(name)),
				"Give that under Units per purchase unit, or 1 if the stock is counted in the same way.")
		}
		return
	}
	b.entry.purchase.Unit, b.entry.purchase.Units = name, units
	if name != "" {
		b.use(given[0], figure{text: name})
	}
	if units == 1 && len(b.given(unitsPerPurchase)) == 0 {
		return
	}
	at := slices.Concat(b.given(unitsPerPurchase), given)[0].Place()
	b.record(plan.FieldPackSize, 0, at)
	for n := 1.0; n <= mostInAPack; n++ {
		if packs := n * units / cmp.Or(it.PackSize, units); math.Abs(packs-math.Round(packs)) < 1e-9*packs {
			it.PackSize = math.Round(n*units*1e9) / 1e9
			return
		}
	}
	b.Fail(at, plan.Say("purchase-unit-and-pack", "No order is both whole purchase units of %s and whole packs of %s.", words.Plain(units), words.Plain(it.PackSize)),
		"Correct one of the two, or clear the Pack size.")
}

// unitsIn returns how many of the item's units a size holds, if that is the Purchase unit of the supplier that a fact's row names,
// or else of the item's own, or else of the only supplier that has such a unit. Otherwise it returns 0.
func (b *builder) unitsIn(f fact, size words.Size) float64 {
	t, sizes := f.Column.Table, map[string]float64{}
	for _, row := range b.supply.offered {
		if units := index.Only(row.Facts, unitsPerPurchase); units != nil && words.SizeOf(index.TextOf(index.Only(row.Facts, purchaseUnit))) == size && (row.IsValid || sizes[row.Supplier] == 0) {
			sizes[row.Supplier] = units[0].Number()
		}
	}
	if column := t.ColumnOf(plan.FieldSupplier); column != nil && len(sizes) > 0 {
		if units := sizes[pricelist.Key(b.Input, t.CellAt(f.Position, column.Cell.Col))]; units > 0 {
			return units
		}
	}
	all := slices.Compact(slices.Sorted(maps.Values(sizes)))
	isOwn := words.SizeOf(index.TextOf(b.given(purchaseUnit))) == size && !f.Is(plan.FieldPackSize)
	switch {
	case isOwn && (len(all) < 2 || b.supply.isSettled && b.supply.rank == 0):
		return b.purchaseSize()
	case len(all) == 1:
		return all[0]
	case len(all) > 1 && b.supply.isSettled:
		return sizes[pricelist.Key(b.Input, b.supply.suppliers[0].Cell)]
	case len(all) > 1:
		b.Fail(f.Place(), plan.Say("purchase-unit-unclear", "This counts in %s, which holds more from one supplier than from another.", words.Quote(size.Name)),
			"Say who it is from, in a column headed Supplier.")
	}
	return 0
}

// checkPriceUnit warns of a listed price that is about what Items gives for a whole Purchase unit.
func (b *builder) checkPriceUnit() {
	const fewest, slack = 4, 1.5
	price, own, units := b.given(plan.FieldUnitCost), index.Only(b.own.Facts, plan.FieldUnitCost), b.entry.purchase.Units
	if len(price) == 0 || own == nil || units < fewest || price[0].Column.Table.Schema.Kind != names.SupplierItems {
		return
	}
	if ratio := b.entry.Item.UnitCost.At(0) / (units * own[0].Number()); ratio > 1/slack && ratio < slack {
		b.Warn(price[0].Place(), plan.Say("price-of-a-box", "%s was read as that of one stock unit, but is about %s times the one in %s, as that of a Purchase unit would be.", plan.FieldUnitCost, words.Plain(units), own[0].Place()),
			"Give the cost of one stock unit, or name the Purchase unit beside the price, in a column headed Unit of measure.")
	}
}
