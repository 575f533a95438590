package sheet

import (
	"math"
	"strconv"
	"strings"

	"stockdrop/workbook/internal/prose"
)

// Expr is a formula together with its present value, so that a saved value cannot differ from what the
// formula gives. It uses only functions that Excel 2016 and LibreOffice share, and no array formulas.
// A blank value is the empty text.
type Expr struct {
	formula string
	value   Value
}

// Empty is the formula that shows nothing.
var Empty = Quote("")

// Constant returns a whole number as a formula.
func Constant(n int) Expr {
	v := Number(float64(n))
	return Expr{v.String(), v}
}

// Quote returns text of our own as a formula. A planner's text belongs in a cell.
func Quote(s string) Expr {
	return Expr{`"` + strings.ReplaceAll(s, `"`, `""`) + `"`, Text(s)}
}

func call(name string, v Value, args ...Expr) Expr {
	formulas := make([]string, len(args))
	for i, arg := range args {
		formulas[i] = arg.formula
	}
	return Expr{name + "(" + strings.Join(formulas, ",") + ")", v}
}

func (e Expr) infix(operator string, other Expr, v Value) Expr {
	return Expr{"(" + e.formula + operator + other.formula + ")", v}
}

func truth(b bool) Value {
	if b {
		return Number(1)
	}
	return Number(0)
}

// If returns then when the condition holds, and otherwise the other.
func If(condition, then, otherwise Expr) Expr {
	v := otherwise.value
	if condition.value.number != 0 {
		v = then.value
	}
	return call("IF", v, condition, then, otherwise)
}

// And is the condition that both hold.
func (e Expr) And(other Expr) Expr {
	return call("AND", truth(e.value.number != 0 && other.value.number != 0), e, other)
}

// IsNumber is the condition that e is a number.
func (e Expr) IsNumber() Expr { return call("ISNUMBER", truth(e.value.kind == number), e) }

// Is is the condition that two texts are the same, letter for letter.
func (e Expr) Is(other Expr) Expr {
	return call("EXACT", truth(e.value.String() == other.value.String()), e, other)
}

// AtMost is the condition that one number is no more than another.
func (e Expr) AtMost(other Expr) Expr {
	return e.infix("<=", other, truth(e.value.number <= other.value.number))
}

// Or returns e when it is a number, and otherwise the fallback.
func (e Expr) Or(fallback Expr) Expr { return If(e.IsNumber(), e, fallback) }

// Plus adds two numbers.
func (e Expr) Plus(other Expr) Expr {
	return e.infix("+", other, Number(e.value.number+other.value.number))
}

// Minus subtracts two numbers.
func (e Expr) Minus(other Expr) Expr {
	return e.infix("-", other, Number(e.value.number-other.value.number))
}

// Min returns the lesser of two numbers.
func (e Expr) Min(other Expr) Expr {
	return call("MIN", Number(math.Min(e.value.number, other.value.number)), e, other)
}

// Largest returns the greatest of 1 to 255 numbers.
func Largest(numbers ...Expr) Expr {
	most := math.Inf(-1)
	for _, e := range numbers {
		most = max(most, e.value.number)
	}
	return call("MAX", Number(most), numbers...)
}

// Tenths rounds a number to one decimal.
func (e Expr) Tenths() Expr {
	return call("ROUND", Number(math.Round(e.value.number*10)/10), e, Constant(1))
}

// Fixed returns an amount as text with two decimals. Unlike TEXT, it works in every locale.
func (e Expr) Fixed() Expr {
	return call("FIXED", Text(prose.Cents(e.value.number)), e, Constant(2))
}

// Then joins two texts.
func (e Expr) Then(other Expr) Expr {
	return e.infix("&", other, Text(e.value.String()+other.value.String()))
}

// Without returns a text with every occurrence of some characters removed.
func (e Expr) Without(s string) Expr {
	return call("SUBSTITUTE", Text(strings.ReplaceAll(e.value.text, s, "")), e, Quote(s), Empty)
}

// Parsed returns the number that a text spells with a decimal point, whatever the locale, or else 0.
func (e Expr) Parsed() Expr {
	v, _ := strconv.ParseFloat(e.value.text, 64)
	return call("IFERROR", Number(v), call("_xlfn.NUMBERVALUE", Number(v), e, Quote("."), Quote(",")), Constant(0))
}

// Cents rounds an amount to two decimals.
func (e Expr) Cents() Expr {
	return call("ROUND", Number(math.Round(e.value.number*100)/100), e, Constant(2))
}

// Exactly returns a number as a formula, to as many digits as a spreadsheet keeps.
func Exactly(v float64) Expr {
	text := Number(v).String()
	kept, _ := strconv.ParseFloat(text, 64)
	return Expr{strings.ToUpper(text), Number(kept)}
}

// Times multiplies two numbers.
func (e Expr) Times(other Expr) Expr {
	return e.infix("*", other, Number(e.value.number*other.value.number))
}

// Over divides a number by another, which is not 0.
func (e Expr) Over(other Expr) Expr {
	return e.infix("/", other, Number(e.value.number/other.value.number))
}

// In returns e shown in a tone.
func (e Expr) In(tone Tone) Expr {
	e.value.tone = tone
	return e
}

// Expected returns e shown as [Value.Expected] says.
func (e Expr) Expected() Expr {
	e.value.rough = true
	return e
}
