package cells

import (
	"regexp"
	"slices"
	"strconv"
	"strings"

	"stockdrop/workbook/internal/opc"
)

// reference is a range of a sheet.
type reference struct {
	sheet int
	area
}

// node is a part of a formula: a reference, a constant, or else an operator or function with its arguments.
type node struct {
	ref      *reference
	constant value
	name     string
	args     []*node
}

// token matches, in this order: a string; a range of rows; a number; a name or reference with its sheet, and the
// bracket that makes it a function; a comparison; any other character.
var token = regexp.MustCompile(`(?s)^(?:"(?:[^"]|"")*"|(?:('(?:[^']|'')+'|[\pL\pN_.]+)!)?` +
	`(?:(\$?\d+:\$?\d+|[$\pL_][$\pL\pN_.]*(?::[$A-Za-z0-9]+)?)(\()?)|([\d.]+(?:[eE][+-]?\d+)?)|<>|<=|>=|.)`)

// operators are in order of precedence, from the loosest. In a spreadsheet all of them group from the left.
var operators = [][]string{{"=", "<>", "<=", ">=", "<", ">"}, {"&"}, {"+", "-"}, {"*", "/"}, {"^"}}

// parser reads a formula by recursive descent.
type parser struct {
	book  *Book
	sheet int
	shift position
	rest  string
	depth int
	err   error
}

// parseFormula reads a formula of a sheet, moving its references by shift unless they are absolute.
func (b *Book) parseFormula(formula string, sheet int, shift position) (*node, error) {
	const longest = 8192 // as in Excel
	p := &parser{book: b, sheet: sheet, shift: shift, rest: strings.TrimPrefix(formula, "=")}
	if len(formula) > longest {
		return nil, because("it is too long")
	}
	tree := p.expression(0)
	if strings.TrimSpace(p.rest) != "" {
		p.unexpected()
	}
	return tree, p.err
}

func (p *parser) refuse(format string, args ...any) *node {
	if p.err == nil {
		p.err, p.rest = because(format, args...), ""
	}
	return &node{}
}

func (p *parser) unexpected() *node {
	if strings.HasPrefix(p.rest, "[") {
		return p.refuse("it refers to a table or to another file")
	}
	return p.refuse("it holds an error, an array or an unusual reference")
}

// take consumes the first of the symbols that comes next, and returns it or "".
func (p *parser) take(symbols ...string) string {
	p.rest = strings.TrimLeft(p.rest, " \r\n")
	for _, symbol := range symbols {
		if rest, ok := strings.CutPrefix(p.rest, symbol); ok {
			p.rest = rest
			return symbol
		}
	}
	return ""
}

func (p *parser) expression(level int) *node {
	if level == len(operators) {
		return p.signed()
	}
	left := p.expression(level + 1)
	for operator := p.take(operators[level]...); operator != ""; operator = p.take(operators[level]...) {
		left = &node{name: operator, args: []*node{left, p.expression(level + 1)}}
	}
	return left
}

// signed reads an operand with its signs and percent signs, which bind tighter than any operator: -2^2 is 4.
func (p *parser) signed() (n *node) {
	const deepest = 64 // as in Excel
	if p.depth++; p.depth > deepest {
		return p.refuse("it is nested too deeply")
	}
	switch p.take("+", "-") {
	case "+":
		n = p.signed()
	case "-":
		n = &node{name: "-", args: []*node{{constant: number(0)}, p.signed()}}
	default:
		n = p.operand()
	}
	for p.depth--; p.take("%") != ""; {
		n = &node{name: "/", args: []*node{n, {constant: number(100)}}}
	}
	return n
}

func (p *parser) operand() *node {
	match := token.FindStringSubmatch(p.rest)
	if match == nil {
		return p.unexpected()
	}
	all, sheetName, word, isCall, digits := match[0], match[1], match[2], match[3] != "", match[4]
	n, notNumber := strconv.ParseFloat(digits, 64)
	isText := all[0] == '"' && len(all) > 1
	if all != "(" && word == "" && notNumber != nil && !isText {
		return p.unexpected()
	}
	switch p.rest = p.rest[len(all):]; {
	case all == "(":
		inner := p.expression(0)
		if p.take(")") == "" {
			return p.unexpected()
		}
		return inner
	case isText:
		return &node{constant: text(strings.ReplaceAll(all[1:len(all)-1], `""`, `"`))}
	case notNumber == nil:
		return &node{constant: number(n)}
	case strings.HasPrefix(p.rest, "["):
		return p.unexpected()
	case isCall:
		return p.call(strings.TrimPrefix(strings.ToUpper(word), "_XLFN."))
	case strings.EqualFold(all, "TRUE") || strings.EqualFold(all, "FALSE"):
		return &node{constant: boolean(strings.EqualFold(all, "TRUE"))}
	}
	return p.reference(sheetName, word, p.shift)
}

func (p *parser) call(name string) *node {
	f, known := functions()[name]
	if !known {
		return p.refuse("it uses the function %.40s", name)
	}
	call := &node{name: name}
	for closed := p.take(")") != ""; !closed && p.err == nil; {
		if p.take(); strings.HasPrefix(p.rest, ",") || strings.HasPrefix(p.rest, ")") {
			call.args = append(call.args, &node{constant: number(0)}) // an argument that is left out
		} else {
			call.args = append(call.args, p.expression(0))
		}
		if closed = p.take(")") != ""; !closed && p.take(",") == "" {
			return p.unexpected()
		}
	}
	if len(call.args) < f.least || len(call.args) > f.most {
		return p.refuse("it gives %s an unusual number of arguments", name)
	}
	return call
}

var nameDefinition = regexp.MustCompile(`^(?:(-?[0-9.]+)|('(?:[^']|'')+'|[\pL\pN_.]+)!((?:\$[A-Z]+|\$[0-9]+|:)+))$`)

// reference reads a range or a defined name.
func (p *parser) reference(sheetName, word string, shift position) *node {
	sheet := p.sheet
	if sheetName != "" {
		sheetName = strings.ReplaceAll(strings.TrimSuffix(strings.TrimPrefix(sheetName, "'"), "'"), "''", "'")
		sheet = slices.IndexFunc(p.book.pkg.Sheets, func(s opc.Sheet) bool { return strings.EqualFold(s.Name, sheetName) && s.Kind == "worksheet" })
		if p.book.calculator.work += len(p.book.pkg.Sheets); sheet < 0 {
			return p.refuse("it refers to another file, or to a sheet that is gone")
		}
	}
	if within, ok := shiftedArea(word, shift); ok {
		return &node{ref: &reference{sheet, within}}
	}
	if match := nameDefinition.FindStringSubmatch(p.book.definition(word, sheet)); match != nil && word != "" && !strings.ContainsAny(word, "$:") {
		if n, err := strconv.ParseFloat(match[1], 64); err == nil {
			return &node{constant: number(n)}
		}
		return p.reference(match[2], match[3], position{})
	}
	return p.refuse("the name %.40s is not a plain reference or number", word)
}

// definition returns what a name means on a sheet, or "".
func (b *Book) definition(name string, sheet int) (formula string) {
	b.calculator.work += len(b.pkg.Names)
	for _, n := range b.pkg.Names {
		if strings.EqualFold(n.Name, name) && (n.Sheet == sheet || n.Sheet < 0 && formula == "") {
			formula = n.Formula
		}
	}
	return formula
}

// shiftedArea reads B7, B7:D9, B:D or 7:9, and moves the edges that have no dollar sign.
func shiftedArea(word string, shift position) (area, bool) {
	from, to, isRange := strings.Cut(word, ":")
	if !isRange {
		to = from
	}
	first, ok := shiftedCorner(from, shift)
	last, alsoOK := shiftedCorner(to, shift)
	a := area{min(first.row, last.row), min(first.col, last.col), max(first.row, last.row), max(first.col, last.col)}
	switch {
	case isRange && a.bottom < 0:
		a.top, a.bottom = 0, maxRows-1
	case isRange && a.right < 0:
		a.left, a.right = 0, maxColumns-1
	}
	return a, ok && alsoOK && a.top >= 0 && a.left >= 0
}

func shiftedCorner(address string, shift position) (position, bool) {
	row, col, ok := parseAddress(address)
	if col >= 0 && !strings.HasPrefix(address, "$") {
		col += shift.col
		ok = ok && col >= 0 && col < maxColumns
	}
	if row >= 0 && !strings.HasSuffix(strings.TrimRight(address, "0123456789"), "$") {
		row += shift.row
		ok = ok && row >= 0 && row < maxRows
	}
	return position{row, col}, ok
}
