package items

import (
	"slices"

	"stockdrop/solver/plan"
	"stockdrop/workbook/internal/read/names"
	"stockdrop/workbook/internal/read/value"
	"stockdrop/workbook/internal/read/words"
)

var (
	noWords     = words.List("no")
	endedWords  = words.List("ended")
	switchWords = words.List("switch")
	soundStock  = words.List("net", "usable")
)

// isEnded reports whether a fact is a Status under which nothing is bought.
func isEnded(f fact) bool {
	switch {
	case !f.Is(names.Status):
		return false
	case switchWords.In(f.Column.Cell.Text) && noWords[words.Key(f.Cell.String())], f.Column.Table.IsStopped(f.Cell):
		return true
	}
	return endedWords.In(f.Cell.Text) && !slices.Contains(words.All(f.Cell.Text), "not")
}

// readStatus discontinues an item that its Status switches off.
func (b *builder) readStatus() {
	it := &b.entry.Item
	i := slices.IndexFunc(b.own.Facts, isEnded)
	if i < 0 || it.Discontinued {
		return
	}
	f := b.own.Facts[i]
	if f.Column.Table.IsStopped(f.Cell) {
		b.Warn(f.Place(), plan.Say("item-stopped", "%s is %s, so none of this item is bought. Its stock counts as usual.", names.Status, words.Quote(value.Shown(f.Cell))),
			"If it is the stock that cannot be sold, clear the Status, and give that stock under Unusable.")
	}
	it.Discontinued, f.Heading = true, &names.Heading{Field: names.Setting(plan.FieldDiscontinued)}
	b.restate(f, figure{text: "yes"})
}

// restate records a value in place of the one that its field had.
func (b *builder) restate(f fact, used figure) {
	b.entry.figures = slices.DeleteFunc(b.entry.figures, func(old figure) bool { return old.field == f.Field })
	b.use(f, used)
}

// inRow returns the sum of those of a field's facts that stand in the row of another fact.
func (b *builder) inRow(facts []fact, of fact) (sum float64) {
	for _, f := range facts {
		if f.Column.Table == of.Column.Table && f.Position == of.Position {
			part, _ := b.NumberOf(f)
			sum += part
		}
	}
	return sum
}

// stockRows returns the facts that add up to On hand.
func (b *builder) stockRows() []fact {
	stock := b.given(plan.FieldOnHand)
	if b.addsUp(plan.FieldOnHand) {
		return stock
	}
	return stock[:min(1, len(stock))]
}

// isStockNet reports whether On hand is headed as what can be sold, such as Available, and so leaves the Unusable out.
func (b *builder) isStockNet() bool {
	stock := b.given(plan.FieldOnHand)
	return len(stock) > 0 && soundStock.In(stock[0].Column.Cell.Text)
}

// usableIn returns the stock that can be sold in the row of a fact.
func (b *builder) usableIn(row fact) float64 {
	switch stock := b.inRow(b.stockRows(), row); {
	case row.Column.Table.IsUnusable(row.Position):
		return 0
	case b.isStockNet():
		return stock
	default:
		return stock - b.inRow(b.given(plan.FieldUnusable), row)
	}
}

// readUnusable adds to Unusable the rows of stock that are marked so.
func (b *builder) readUnusable() {
	it, isNet, seen := &b.entry.Item, b.isStockNet(), int32(-1)
	if isNet {
		it.OnHand += it.Unusable
	}
	for _, f := range b.stockRows() {
		if f.Position == seen || !f.Own || !f.Column.Table.IsUnusable(f.Position) {
			continue
		}
		seen = f.Position
		marked := b.inRow(b.stockRows(), f)
		if !isNet {
			marked -= b.inRow(b.given(plan.FieldUnusable), f)
		}
		it.Unusable, f.Heading = it.Unusable+max(0, marked), &names.Heading{Field: names.Setting(plan.FieldUnusable)}
		b.restate(f, figure{number: plan.Some(it.Unusable)})
	}
	if seen >= 0 && it.Unusable > it.OnHand { // another row is negative, and what it owes is not served from these
		it.OnHand, it.Reserved = it.Unusable, it.Reserved+it.Unusable-it.OnHand
	}
}
