package items

import (
	"stockdrop/solver/plan"
	"stockdrop/workbook/internal/cells"
	"stockdrop/workbook/internal/numeral"
	"stockdrop/workbook/internal/read/index"
	"stockdrop/workbook/internal/read/names"
	"stockdrop/workbook/internal/read/value"
	"stockdrop/workbook/internal/read/words"
)

// isLoad reports whether a field is a weight or a volume.
func isLoad(f *names.Field) bool { return f.Unit == "kg" || f.Unit == "m3" }

// loadOf returns a weight or a volume in the unit of its field.
func (b *builder) loadOf(f fact) (float64, bool) {
	size := f.Unit.Size
	n, isNumber := numeral.Parse(f.Cell.Text)
	amount, isSure := n.Value(*f.Column.Mark)
	if f.Cell.Kind == cells.Text && isNumber && isSure && n.Unit != "" {
		size, f.Cell = words.SizeOf(n.Unit), cells.Cell{Row: f.Cell.Row, Col: f.Cell.Col, Kind: cells.Number, Number: amount}
	}
	factor, converts := size.In(words.SizeOf(f.Field.Unit))
	if !converts {
		b.Fail(f.Place(), plan.Say("load-unit-unknown", "%s is given in %s, which cannot be turned into %s.", plan.Field(f.Field.Name), words.Quote(size.Name), f.Field.Unit),
			"Give it in "+f.Field.Unit+".")
		return 0, false
	}
	v, ok := b.Reader.NumberOf(f)
	return v * factor, ok
}

// readLoad reads the weight and the volume of a unit, each only if the item's supplier limits it. Many exports have such columns for other ends.
func (b *builder) readLoad() {
	it := &b.entry.Item
	read := func(name, limit plan.Field) float64 {
		facts := b.given(name)
		if len(facts) == 0 || index.Only(b.supplierFacts, limit) == nil {
			return 0
		}
		v, _ := value.Agreed(&b.Reader, facts, b.loadOf)
		b.use(facts[0], figure{number: plan.Some(v)})
		return v
	}
	it.Weight, it.Volume = read(plan.FieldWeight, plan.FieldMaximumWeight), read(plan.FieldVolume, plan.FieldMaximumVolume)
}

// NumberOf returns the number in a cell, in the units of the plan.
func (b *builder) NumberOf(f fact) (float64, bool) {
	switch {
	case isLoad(f.Field):
		return b.loadOf(f)
	case f.Is(plan.FieldUnitCost):
		return b.costOf(f)
	}
	return b.Reader.NumberOf(f)
}
