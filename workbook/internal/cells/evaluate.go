package cells

import (
	"cmp"
	"math"
	"regexp"
	"strconv"
	"strings"
)

// value is what a part of a formula comes to. The zero value is a blank cell.
type value struct {
	number float64 // for a boolean, 1 or 0
	text   string  // for an error, its code
	kind   valueKind
}

type valueKind uint8

// The kinds of value, in the order in which a spreadsheet compares them.
const (
	blankValue valueKind = iota
	numberValue
	textValue
	booleanValue
	errorValue
)

func text(s string) value       { return value{text: s, kind: textValue} }
func failure(code string) value { return value{text: code, kind: errorValue} }

func number(n float64) value {
	if math.IsNaN(n) || math.IsInf(n, 0) {
		return failure("#NUM!")
	}
	return value{number: cmp.Or(n, 0), kind: numberValue} // never minus zero
}

func boolean(b bool) value {
	if b {
		return value{number: 1, kind: booleanValue}
	}
	return value{kind: booleanValue}
}

// evaluation works out one formula. An error of the spreadsheet's, such as #N/A, is a value that IFERROR may catch.
// Whatever is not certain to come out as in Excel sets err instead, and the values are then of no account.
type evaluation struct {
	*calculator
	err error
}

func (e *evaluation) refuse(format string, args ...any) value {
	e.err = cmp.Or(e.err, because(format, args...))
	return failure("#N/A")
}

// spend counts work, and reports whether the evaluation may go on.
func (e *evaluation) spend(steps int) bool {
	if e.work += steps; e.work > maxWork && e.err == nil {
		e.err = incalculable(tooMuchWork)
	}
	return e.err == nil
}

// single returns the value of a node that must not be a range of several cells.
func (e *evaluation) single(n *node) value {
	switch {
	case e.err != nil:
		return failure("#N/A")
	case n.ref != nil && n.ref.size() > 1:
		return e.refuse("it uses a range as one value")
	case n.ref != nil:
		return e.cellOf(*n.ref, 0, 0)
	case n.name == "":
		return n.constant
	}
	if f, isFunction := functions()[n.name]; isFunction {
		return f.call(e, n.args)
	}
	return e.operate(n.name, e.single(n.args[0]), e.single(n.args[1]))
}

// cellOf returns the value of one cell of a range.
func (e *evaluation) cellOf(ref reference, row, col int) value {
	row, col = ref.top+row, ref.left+col
	if found := e.entries(reference{ref.sheet, area{row, col, row, col}}); len(found) > 0 {
		return found[0].value
	}
	return value{}
}

func (e *evaluation) operate(operator string, a, b value) value {
	if strings.ContainsAny(operator, "+-*/^") {
		a, b = e.numeric(a), e.numeric(b)
	}
	switch {
	case a.kind == errorValue:
		return a
	case b.kind == errorValue:
		return b
	}
	switch x, y := a.number, b.number; operator {
	case "+":
		return number(add(x, y))
	case "-":
		return number(add(x, -y))
	case "*":
		return number(x * y)
	case "/":
		return divide(x, y)
	case "^":
		return power(x, y)
	case "&":
		return e.joined(e.textOf(a) + e.textOf(b))
	}
	return boolean(e.holds(a, operator, b))
}

// add takes a sum that is only rounding noise for 0, as a spreadsheet does.
func add(x, y float64) float64 {
	if same(x, -y) {
		return 0
	}
	return x + y
}

// same reports whether two numbers agree in the 15 digits that a spreadsheet keeps.
func same(x, y float64) bool { return math.Abs(x-y) <= 2e-15*math.Abs(x) }

func divide(x, y float64) value {
	if y == 0 {
		return failure("#DIV/0!")
	}
	return number(x / y)
}

func power(x, y float64) value {
	if x == 0 && y == 0 {
		return failure("#NUM!")
	}
	return number(math.Pow(x, y))
}

func (e *evaluation) joined(s string) value {
	const longest = 32_767
	if !e.spend(len(s)) || len(s) > longest {
		return failure("#VALUE!")
	}
	return text(s)
}

// holds compares two values that are not errors. A blank is the 0, "" or FALSE that suits the other.
func (e *evaluation) holds(a value, comparison string, b value) bool {
	a.kind, b.kind = cmp.Or(a.kind, b.kind), cmp.Or(b.kind, a.kind)
	order := cmp.Compare(a.kind, b.kind)
	switch {
	case order != 0:
	case a.kind == textValue && !strings.EqualFold(a.text, b.text):
		if order = 1; comparison != "=" && comparison != "<>" {
			e.refuse("it compares the order of texts, which depends on the language")
		}
	case !same(a.number, b.number):
		order = cmp.Compare(a.number, b.number)
	}
	return strings.Contains(comparison, [...]string{"<", "=", ">"}[order+1])
}

var wholeNumber = regexp.MustCompile(`^ *-?\d{1,15} *$`)

// numeric returns a value as a number, or an error.
func (e *evaluation) numeric(v value) value {
	switch {
	case v.kind == errorValue:
		return v
	case v.kind != textValue:
		return number(v.number)
	case wholeNumber.MatchString(v.text):
		n, _ := strconv.ParseFloat(strings.TrimSpace(v.text), 64) // the pattern has made sure
		return number(n)
	case strings.ContainsAny(v.text, "0123456789"):
		return e.refuse("it counts with the text %.20q, which countries read differently", v.text)
	}
	return failure("#VALUE!")
}

// textOf returns a value that is not an error as text.
func (e *evaluation) textOf(v value) string {
	switch {
	case v.kind == booleanValue:
		return strings.ToUpper(strconv.FormatBool(v.number != 0))
	case v.kind == numberValue && (v.number != math.Trunc(v.number) || math.Abs(v.number) >= 1e15):
		e.refuse("it writes a fraction as text, which countries do differently")
	case v.kind == numberValue:
		return strconv.FormatFloat(v.number, 'f', 0, 64)
	}
	return v.text
}

// truth returns a value as a boolean, or an error.
func (e *evaluation) truth(v value) value {
	switch v.kind {
	case errorValue:
		return v
	case textValue:
		return e.refuse("it takes a text for true or false")
	}
	return boolean(v.number != 0)
}
