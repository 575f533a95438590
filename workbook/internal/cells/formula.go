package cells

import (
	"regexp"
	"slices"
	"strings"

	"stockdrop/workbook/internal/opc"
)

// The functions that are worked out. The list leaves out those that depend on the clock, on chance or on where
// a cell lies (TODAY, RAND, OFFSET, ROW), and those that can take any amount of time or memory (REPT, SEQUENCE).
var (
	valueFunctions = strings.Fields(`ABS CEILING CEILING.MATH CHOOSE DATE DAY EDATE EOMONTH EXP FALSE FLOOR FLOOR.MATH
		IF IFERROR IFNA IFS INT ISBLANK ISNUMBER ISTEXT LEFT LEN LN LOG LOG10 LOWER MID MOD MONTH MROUND NOT
		NORM.INV NORM.S.INV NORMINV NORMSINV PI POWER RIGHT ROUND ROUNDDOWN ROUNDUP SIGN SQRT TRIM TRUE TRUNC
		UPPER VALUE YEAR CONCATENATE`)
	rangeFunctions = strings.Fields(`AND AVERAGE AVERAGEIF CONCAT COUNT COUNTA COUNTIF COUNTIFS HLOOKUP INDEX MATCH MAX MEDIAN
		MIN OR PRODUCT STDEV STDEV.P STDEV.S STDEVP SUM SUMIF SUMIFS SUMPRODUCT VAR VAR.P VAR.S VLOOKUP XLOOKUP`)
)

// reference is a range of a sheet.
type reference struct {
	sheet int
	area
}

// piece is a stretch of a formula: a reference, or else text to keep.
type piece struct {
	text string
	ref  *reference
}

// token matches, in this order: a string; a name or reference with its sheet, and the bracket that makes it
// a function; any other character.
var token = regexp.MustCompile(`(?s)^(?:"(?:[^"]|"")*"|(?:('(?:[^']|'')+'|[\pL\pN_.]+)!)?([$\pL\pN_.]+(?::[$A-Za-z0-9]+)?)(\()?|.)`)

// parseFormula splits a formula of a sheet at its references, which it moves by shift unless they are absolute.
// It refuses whatever excelize might get wrong without an error.
func (b *Book) parseFormula(text string, sheet int, shift position) ([]piece, error) {
	const longest = 8192 // as in Excel
	if text = strings.TrimLeft(text, "=+ "); text == "" || len(text) > longest {
		return nil, because("it is not well formed")
	}
	var pieces []piece
	var calls []string // the open brackets, each with its function or ""
	for before := ""; text != ""; {
		match := token.FindStringSubmatch(text)
		all, sheetName, word, isCall := match[0], match[1], match[2], match[3] != ""
		text = text[len(all):]
		p := piece{text: all}
		switch {
		case all == "[":
			return nil, because("it refers to a table or to another file")
		case all == ":" || all == "{" || all == "#" || all == "!" || all == "@":
			return nil, because("it holds an error, an array or an unusual reference")
		case isCall:
			name := strings.TrimPrefix(strings.ToUpper(word), "_XLFN.")
			if !slices.Contains(valueFunctions, name) && !slices.Contains(rangeFunctions, name) {
				return nil, because("it uses the function %.40s", name)
			}
			calls, p.text = append(calls, name), name+"("
		case all == "(":
			calls = append(calls, "")
		case all == ")" && len(calls) > 0:
			calls = calls[:len(calls)-1]
		case word != "":
			var err error
			if p, err = b.parseOperand(sheetName, word, sheet, shift); err != nil {
				return nil, err
			}
		}
		if p.ref != nil && p.ref.size() > 1 && !isRangeArgument(calls, before, text) {
			return nil, because("it uses the range %.40s as one value", word)
		}
		if strings.TrimSpace(all) != "" {
			before = all
		}
		pieces = append(pieces, p)
	}
	return pieces, nil
}

// isRangeArgument reports whether a range is a whole argument of a function that takes ranges.
func isRangeArgument(calls []string, before, after string) bool {
	after = strings.TrimSpace(after)
	return len(calls) > 0 && slices.Contains(rangeFunctions, calls[len(calls)-1]) &&
		(before == "," || strings.HasSuffix(before, "(")) && (strings.HasPrefix(after, ",") || strings.HasPrefix(after, ")"))
}

var (
	plainNumber    = regexp.MustCompile(`^(?i:[0-9.]+(E[0-9]*)?|TRUE|FALSE)$`) // the sign of an exponent is a token of its own
	nameDefinition = regexp.MustCompile(`^(?:(-?[0-9.]+)|('(?:[^']|'')+'|[\pL\pN_.]+)!((?:\$[A-Z]+|\$[0-9]+|:)+))$`)
)

// parseOperand reads a number, a reference or a defined name.
func (b *Book) parseOperand(sheetName, word string, sheet int, shift position) (piece, error) {
	if sheetName == "" && plainNumber.MatchString(word) {
		return piece{text: word}, nil
	}
	if sheetName != "" {
		sheetName = strings.ReplaceAll(strings.TrimSuffix(strings.TrimPrefix(sheetName, "'"), "'"), "''", "'")
		sheet = slices.IndexFunc(b.pkg.Sheets, func(s opc.Sheet) bool { return strings.EqualFold(s.Name, sheetName) && s.Kind == "worksheet" })
		if sheet < 0 {
			return piece{}, because("it refers to another file, or to a sheet that is gone")
		}
	}
	if within, ok := shiftedArea(word, shift); ok {
		return piece{ref: &reference{sheet, within}}, nil
	}
	switch match := nameDefinition.FindStringSubmatch(b.definition(word, sheet)); {
	case match == nil || strings.Contains(word, "$"):
		return piece{}, because("the name %.40s is not a plain reference or number", word)
	case match[1] != "":
		return piece{text: "(" + match[1] + ")"}, nil
	default:
		return b.parseOperand(match[2], match[3], sheet, position{})
	}
}

// definition returns what a name means on a sheet, or "".
func (b *Book) definition(name string, sheet int) (formula string) {
	b.calculator.work += len(b.pkg.Names) / 32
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
