// Package value turns one cell into a number or a choice: in the units and periods of its item, and within the range of its field.
package value

import (
	"cmp"
	"fmt"
	"math"
	"slices"
	"strconv"
	"strings"

	"stockdrop/solver/plan"
	"stockdrop/templates"
	"stockdrop/workbook/internal/cells"
	"stockdrop/workbook/internal/numeral"
	"stockdrop/workbook/internal/period"
	"stockdrop/workbook/internal/read/index"
	"stockdrop/workbook/internal/read/journal"
	"stockdrop/workbook/internal/read/words"
)

// largest is beyond any real quantity or cost, and far below where sums stop being finite.
const largest = 1e15

// Reader reads the cells of one item. Each method reports false for a cell that it has failed the item for.
type Reader struct {
	journal.Findings
	PerYear  float64        // periods
	Guess    string         // what a period was taken to be, when nothing says
	Unit     words.Size     // in which the item is counted; until that is known, the first that a cell has
	PackSize func() float64 // 0 if it has none

	// Bought returns how many of the item's units a size holds, if that is a Purchase unit for the row of a fact. Else it returns 0. It may be nil.
	Bought func(index.Fact, words.Size) float64

	misfits []cells.Cell // the units of measure that have been reported
}

// amount is a number as a cell gives it.
type amount struct {
	size    words.Size // that the cell names; see meaning.Table.HasUnitsInCells
	value   float64
	percent bool // the cell says so, and value is already the fraction
	unit    words.Unit
}

// Agreed parses facts that give the same thing, and reports those that differ from the first.
func Agreed[T comparable](r *Reader, facts []index.Fact, parse func(index.Fact) (T, bool)) (value T, ok bool) {
	if len(facts) == 0 {
		return value, false
	}
	value, ok = parse(facts[0])
	for _, f := range facts[1:] {
		if other, fine := parse(f); !fine {
			ok = false
		} else if ok && other != value {
			r.Fail(f.Place(), plan.Say("value-twice", "%s is given twice: as %s here, and as %s in %s.", plan.Field(f.Field.Name), words.Quote(Shown(f.Cell)), words.Quote(Shown(facts[0].Cell)), facts[0].Place()),
				"Keep the one that you mean.")
			ok = false
		}
	}
	return value, ok
}

// FaultAdvice says how to mend a cell that has no usable value.
func FaultAdvice(c cells.Cell) string {
	if strings.Contains(c.Text, "formula") {
		return "Open the workbook in Excel or LibreOffice and save it, or type the value in."
	}
	return "Correct the cell, or type the value in."
}

// usable reports a cell that holds no value of its own.
func (r *Reader) usable(f index.Fact) bool {
	switch {
	case f.Cell.Kind == cells.Fault:
		r.Fail(f.Place(), plan.Say("value-unreadable", "%s %s.", plan.Field(f.Field.Name), f.Cell.Text), FaultAdvice(f.Cell))
	case f.Cell.Across && f.Field.Kind >= templates.Number && f.Column.When != index.EveryPeriod:
		r.Fail(f.Place(), plan.Say("merged-periods", "A cell is merged across several periods. It could be the value of each, or their total."), "Unmerge the cells, and give each period its own value.")
	case f.Cell.Across && f.Column.When == index.EveryPeriod:
		r.Fail(f.Place(), plan.Say("merged-columns", "%s is merged with the column beside it.", plan.Field(f.Field.Name)), "Unmerge the cells, and give each column its own value.")
	default:
		return true
	}
	return false
}

// ChoiceOf returns the choice that a cell names.
func (r *Reader) ChoiceOf(f index.Fact) (string, bool) {
	if !r.usable(f) {
		return "", false
	}
	text := f.Cell.String()
	if choice := f.Field.Choice(words.Key(text)); choice != "" && !strings.HasPrefix(text, "-") && (f.Cell.Kind == cells.Text || len(text) == 1) {
		return choice, true
	}
	var list, keys []string
	for _, choice := range f.Field.Choices {
		list, keys = append(list, choice.Name), append(keys, words.Key(choice.Name))
	}
	fix := "Use " + strings.Join(list[:len(list)-1], ", ") + " or " + list[len(list)-1] + "."
	if i := words.Closest(words.Key(text), keys); i >= 0 {
		fix = "Did you mean " + list[i] + "? " + fix
	}
	r.Fail(f.Place(), plan.Say("choice-unknown", "%s is %s, which is not one of its choices.", plan.Field(f.Field.Name), words.Quote(text)), fix)
	return "", false
}

// amountOf returns the number in a cell, before any conversion.
func (r *Reader) amountOf(f index.Fact) (amount, bool) {
	c := f.Cell
	a := amount{value: c.Number, percent: c.IsPercent(), unit: f.Unit}
	switch {
	case !r.usable(f):
		return a, false
	case c.IsDate():
		r.Fail(f.Place(), plan.Say("date-for-number", "%s is a date (%s), not a number.", plan.Field(f.Field.Name), c), "Format the cell as a number, and type the number again.")
		return a, false
	case c.Kind == cells.Text:
		return r.amountInText(f)
	case c.Format != nil && c.Format.Unit != "":
		if u, _ := words.UnitIn(c.Format.Unit); u.Span != period.Unknown {
			a.unit = u
		} else if u.Percent {
			a.value, a.percent = hundredths(a.value), true // the sign is only painted on, as in 0"%"
		}
	}
	return a, true
}

// spanLetters are lengths of time only in a field of those, as in a Lead time of 1M.
var spanLetters = map[string]period.Unit{"m": period.Month, "q": period.Quarter, "y": period.Year}

func (r *Reader) amountInText(f index.Fact) (amount, bool) {
	n, ok := numeral.Parse(f.Cell.Text)
	if u, isUnit := words.UnitIn(f.Cell.Text); !ok && isUnit && u.Span != period.Unknown && f.Is(plan.FieldOrderEvery) {
		return amount{value: 1, unit: u}, true // such as weekly
	}
	a := amount{percent: n.Percent, unit: f.Unit}
	size := words.SizeOf(n.Unit)
	switch {
	case !ok || n.Unit == "", f.Field.Kind == templates.Quantity && size.IsPiece():
	case f.Field.Kind == templates.Quantity && f.Column.Table.HasUnitsInCells:
		a.size = size
	default:
		if span, isLetter := spanLetters[n.Unit]; isLetter && f.Field.Time == templates.Duration {
			n.Unit = span.String()
		}
		a.unit, ok = words.UnitIn(n.Unit)
		ok = ok && a.unit.Scale == 0 && (a.unit.Span == period.Unknown || f.TakesSpan())
		if a.percent = a.percent || a.unit.Percent; a.unit.Span == period.Unknown && !strings.Contains(n.Unit, "period") {
			a.unit = f.Unit
		}
	}
	if !ok {
		fix := "Type the number alone, or leave the cell empty."
		if f.Field.Time == templates.Duration {
			fix = "Type one number and its unit, as in 14 days or 1 month, or leave the cell empty."
		}
		r.Fail(f.Place(), plan.Say("not-a-number", "%s is %s, which is not a number.", plan.Field(f.Field.Name), words.Quote(f.Cell.Text)), fix)
		return a, false
	}
	if a.value, ok = n.Value(*f.Column.Mark); !ok {
		const fix = "Type it as a number, not as text, or write it without a thousands separator and with other than three decimals."
		doubt := fmt.Sprintf("%s is the text %s, in which the mark could be a decimal mark or a thousands separator.", f.Field.Name, words.Quote(f.Cell.Text))
		if a.value, ok = n.Value(f.Column.Table.Mark); !ok {
			r.Fail(f.Place(), plan.Say("number-unclear", "%s", doubt), fix)
			return a, false
		}
		r.Warn(f.Place(), plan.Say("number-assumed", "%s It was read as %s, like the other columns of this sheet.", doubt, words.Plain(a.value)), fix)
	}
	if a.percent {
		a.value = hundredths(a.value)
	}
	return a, true
}

// NumberOf returns the number in a cell in the field's own unit, and checks its range.
func (r *Reader) NumberOf(f index.Fact) (float64, bool) {
	a, ok := r.amountOf(f)
	if !ok {
		return 0, false
	}
	v := a.value
	switch kind := f.Field.Kind; {
	case kind == templates.Share && !a.percent:
		v = r.shareOf(f, a)
	case kind == templates.Number && !a.percent && a.unit.Percent && v > 1:
		v = hundredths(v)
	case kind == templates.Quantity && f.Cell.IsMoney():
		r.Warn(f.Place(), plan.Say("money-for-units", "%s is shown as money, but was read as a number of units.", plan.Field(f.Field.Name)), "If it is a value in money, give the units in its place. If not, remove the currency sign.")
	case a.percent && v != 0 && kind != templates.Share && kind != templates.Number:
		r.Fail(f.Place(), plan.Say("percent-unsuited", "%s is %s, but it cannot be a percentage.", plan.Field(f.Field.Name), words.Quote(Shown(f.Cell))), percentAdvice(f))
		return 0, false
	}
	if a.unit.Span != period.Unknown && f.TakesSpan() && v > 0 {
		v = r.Convert(f, v, a.unit)
	}
	if a.size.Name != "" {
		size, converts := r.sizeOf(f, words.Unit{Size: a.size}, f.Column.Cell)
		v, ok = v*size, converts
	} else if f.Field.Kind == templates.Quantity || f.Field.Kind == templates.Money {
		v, ok = r.inOwnUnit(f, v)
	}
	return v, ok && r.inRange(f, v)
}

// inOwnUnit converts a quantity, or a price, from the unit of its column and its row to the item's own.
func (r *Reader) inOwnUnit(f index.Fact, v float64) (float64, bool) {
	size, ok := 1.0, true
	if u := f.Unit; u.Size.Name != "" || f.Told && u.Packs {
		size, ok = r.sizeOf(f, u, f.Column.Cell)
	} else if m := f.Measure(); m != nil && (f.Field.Kind == templates.Quantity || f.Field.Unit == "per unit") {
		size, ok = r.sizeOf(f, m.Unit, m.Cell)
		size *= cmp.Or(m.Scale, 1)
	}
	if f.Told && f.Unit.Scale != 0 {
		v *= f.Unit.Scale
	}
	switch {
	case size == 1 || !ok:
		return v, ok
	case f.Field.Kind == templates.Money:
		return v / size, true
	}
	return math.Round(v*size*1e9) / 1e9, true // so that 98,000 g are 98 kg to the last digit
}

// sizeOf returns how many of the item's own units make one that a cell names.
func (r *Reader) sizeOf(f index.Fact, u words.Unit, named cells.Cell) (float64, bool) {
	t := f.Column.Table
	if u.Packs && !f.Is(plan.FieldPackSize) {
		pack := r.PackSize()
		if pack == 0 {
			r.Fail(f.Place(), plan.Say("packs-without-size", "%s is counted in packs, but this item has no Pack size.", plan.Field(f.Field.Name)), "Give it one on the Items sheet.")
		}
		return pack, pack > 0
	}
	if r.Bought != nil && u.Size.Name != r.Unit.Name {
		if units := r.Bought(f, u.Size); units > 0 {
			return units, true
		}
	}
	r.Unit = cmp.Or(r.Unit, u.Size)
	size, ok := u.Size.In(r.Unit)
	if !ok && !slices.Contains(r.misfits, named) {
		r.misfits = append(r.misfits, named)
		at, fix := t.At(named), "Convert the item's quantities to one unit."
		if named != f.Column.Cell {
			rule := t.Rule(t.Top.At(t.Size), "", "packs")
			at.Row, rule.Value = f.Cell.Row, named.String()
			fix = journal.Paste(fix+" Or, if one is the item's Pack size (else put the number in place of packs)", rule)
		}
		r.Fail(at, plan.Say("units-differ", "This counts in %s, but the item in %s, and it is not known how many of one make the other.", words.Quote(named.String()), words.Quote(r.Unit.Name)), fix)
	}
	return size, ok
}

func percentAdvice(f index.Fact) string {
	if f.Field.Instead != "" {
		return fmt.Sprintf("Give a percentage under %s. Or format the cell as a number, and type the cost of one unit.", f.Field.Instead)
	}
	return "Format the cell as a number, and type the number again."
}

// shareOf reads a share that has no percent sign: 0.95 and 95 can both only mean 95%.
func (r *Reader) shareOf(f index.Fact, a amount) float64 {
	const fix = "Type a percent sign, as in 2%."
	switch v := a.value; {
	case a.unit.Percent && (v > 1 || v == 1 && f.Is(plan.FieldProfitToGiveUp)):
		return hundredths(v)
	case v > 2 && v <= 100:
		r.Warn(f.Place(), plan.Say("percent-assumed", "%s has no percent sign, and was read as a percentage.", plan.Field(f.Field.Name)), fix)
		return hundredths(v)
	case a.unit.Percent && v > 0.1 && f.Is(plan.FieldProfitToGiveUp):
		r.Warn(f.Place(), plan.Say("share-assumed", "%s is %s with no percent sign, and was read as %s%%.", plan.Field(f.Field.Name), words.Plain(v), words.Plain(100*v)), fix)
	}
	return a.value
}

// Convert turns a length of time into periods, a cost into one per period, and a holding rate into a yearly one.
func (r *Reader) Convert(f index.Fact, v float64, u words.Unit) float64 {
	if f.Is(plan.FieldHoldingRate) {
		return v * u.PerYear()
	}
	if r.Guess != "" {
		r.Warn(f.Place(), plan.Say("period-length-assumed", "%s is given in terms of %ss, but nothing says how long a period is. It was taken to be a %s.", plan.Field(f.Field.Name), u.Span, r.Guess),
			"Give Periods per year on the Settings sheet: 12 for months, 52 for weeks or 365 for days.")
	}
	const daysInWeeks = 364 // so that 14 days are exactly 2 weeks
	perYear, ofUnit := r.PerYear, u.PerYear()
	if ofUnit == 365 && math.Mod(perYear, 13) == 0 {
		ofUnit = daysInWeeks
	} else if perYear == 365 && math.Mod(ofUnit, 13) == 0 {
		perYear = daysInWeeks
	}
	if f.Field.Kind == templates.Whole {
		return math.Ceil(v*perYear/ofUnit - 1e-9)
	}
	if f.Field.Time == templates.Duration {
		return v * perYear / ofUnit
	}
	return v * (ofUnit / perYear)
}

func (r *Reader) inRange(f index.Fact, v float64) bool {
	var rule string
	switch limits := f.Field.Range; {
	case !limits.Contains(v) && f.Field.Kind == templates.Share && (limits.Max.Set || limits.Min.Value != 0):
		limits.Min.Value, limits.Max.Value = 100*limits.Min.Value, 100*limits.Max.Value
		rule = limits.String() + "%"
	case !limits.Contains(v):
		rule = limits.String()
	case math.Abs(v) > largest || math.IsNaN(v):
		rule = "a number of at most 15 digits"
	case f.Field.Kind == templates.Whole && math.Abs(v-math.Round(v)) > 1e-9:
		rule = "a whole number"
	default:
		return true
	}
	r.Fail(f.Place(), plan.Say("out-of-range", "%s is %s, but it must be %s.", plan.Field(f.Field.Name), words.Quote(Shown(f.Cell)), rule), "Correct the number. "+f.Field.Help)
	return false
}

// Bare returns a number that has no percent sign as it stands, and 0 for one that has.
func (r *Reader) Bare(f index.Fact) float64 {
	if a, ok := r.amountOf(f); ok && !a.percent {
		return a.value
	}
	return 0
}

// ProbabilityOf returns a probability, which counts hundredths if inPercent even without the sign.
func (r *Reader) ProbabilityOf(f index.Fact, inPercent bool) (float64, bool) {
	a, ok := r.amountOf(f)
	if inPercent && !a.percent {
		a.value = hundredths(a.value)
	}
	return a.value, ok && r.inRange(f, a.value)
}

// hundredths divides by 100 in decimal, so that 97.3% is the very number that 0.973 is.
func hundredths(v float64) float64 {
	fraction, _ := strconv.ParseFloat(strconv.FormatFloat(v, 'f', -1, 64)+"e-2", 64) // v is finite
	return fraction
}

// Shown returns a value much as its cell shows it.
func Shown(c cells.Cell) string {
	if c.IsPercent() {
		return strconv.FormatFloat(100*c.Number, 'g', 12, 64) + "%"
	}
	return words.Tidy(c.String())
}
