package cells

import (
	"slices"
	"strconv"
	"strings"
)

func lookUps() map[string]function {
	return map[string]function{
		"VLOOKUP":    {3, 4, func(e *evaluation, args []*node) value { return e.lookUp(args, false) }},
		"HLOOKUP":    {3, 4, func(e *evaluation, args []*node) value { return e.lookUp(args, true) }},
		"XLOOKUP":    {3, 4, (*evaluation).lookUpBeside},
		"MATCH":      {2, 3, (*evaluation).match},
		"INDEX":      {2, 3, (*evaluation).index},
		"SUMPRODUCT": {1, many, (*evaluation).sumOfProducts},
		"SUMIF":      {2, 3, func(e *evaluation, args []*node) value { return e.total(valuesOf(args), args[:2], false) }},
		"AVERAGEIF":  {2, 3, func(e *evaluation, args []*node) value { return e.total(valuesOf(args), args[:2], true) }},
		"SUMIFS":     {3, many, func(e *evaluation, args []*node) value { return e.total(args[0], args[1:], false) }},
		"AVERAGEIFS": {3, many, func(e *evaluation, args []*node) value { return e.total(args[0], args[1:], true) }},
		"COUNTIF":    {2, 2, (*evaluation).count},
		"COUNTIFS":   {2, many, (*evaluation).count},
	}
}

// rangeOf returns the range that an argument must be. If like is given, it must have that shape.
func (e *evaluation) rangeOf(n *node, like *reference) reference {
	switch {
	case n.ref == nil:
		e.refuse("it works out a range, or gives a value in place of one")
	case like != nil && (n.ref.bottom-n.ref.top != like.bottom-like.top || n.ref.right-n.ref.left != like.right-like.left):
		e.refuse("it pairs ranges of different sizes")
	case e.err == nil:
		return *n.ref
	}
	return reference{}
}

// search returns the place of a value in one row or column: of its first occurrence, or in rising numbers of the last not above it.
func (e *evaluation) search(wanted value, line reference, exact bool) (entry, value) {
	switch {
	case wanted.kind == errorValue:
		return entry{}, wanted
	case line.top != line.bottom && line.left != line.right || strings.ContainsAny(wanted.text, "*?~") || !exact && wanted.kind != numberValue:
		return entry{}, e.refuse("it looks up by a pattern, or by the order of texts")
	}
	best, failed := entry{}, failure("#N/A")
	highest := value{}
	for _, found := range e.entries(line) {
		switch {
		case found.kind != wanted.kind:
		case exact && same(found.number, wanted.number) && strings.EqualFold(found.text, wanted.text):
			return found, value{}
		case exact:
		case highest.kind == numberValue && found.number < highest.number:
			return entry{}, e.refuse("it looks for the nearest match in a list that is not sorted")
		case found.number <= wanted.number:
			best, failed, highest = found, value{}, found.value
		default:
			highest = found.value
		}
	}
	return best, failed
}

// lookUp is VLOOKUP, or across, HLOOKUP.
func (e *evaluation) lookUp(args []*node, across bool) value {
	wanted, table := e.single(args[0]), e.rangeOf(args[1], nil)
	return ofNumbers(1, 2, func(x []float64) value {
		keys, size := table, table.right-table.left+1
		if keys.right = keys.left; across {
			keys.right, keys.bottom, size = table.right, table.top, table.bottom-table.top+1
		}
		found, failed := e.search(wanted, keys, len(args) == 4 && x[1] == 0)
		switch {
		case failed.kind == errorValue:
			return failed
		case x[0] < 1 || x[0] >= float64(size+1):
			return failure("#REF!")
		case across:
			return e.cellOf(table, int(x[0])-1, int(found.col))
		}
		return e.cellOf(table, int(found.row), int(x[0])-1)
	}).call(e, args[2:])
}

// lookUpBeside is XLOOKUP, for an exact match.
func (e *evaluation) lookUpBeside(args []*node) value {
	wanted, keys := e.single(args[0]), e.rangeOf(args[1], nil)
	results := e.rangeOf(args[2], &keys)
	switch found, failed := e.search(wanted, keys, true); {
	case wanted.kind == blankValue:
		return e.refuse("it looks up a blank")
	case failed.kind != errorValue:
		return e.cellOf(results, int(found.row), int(found.col))
	case len(args) == 4 && wanted.kind != errorValue:
		return e.single(args[3])
	default:
		return failed
	}
}

func (e *evaluation) match(args []*node) value {
	wanted, line := e.single(args[0]), e.rangeOf(args[1], nil)
	return ofNumbers(0, 1, func(x []float64) value {
		if x[0] < 0 {
			return e.refuse("it looks for the nearest match in a falling list")
		}
		found, failed := e.search(wanted, line, len(args) == 3 && x[0] == 0)
		if failed.kind == errorValue {
			return failed
		}
		return number(float64(found.row + found.col + 1))
	}).call(e, args[2:])
}

func (e *evaluation) index(args []*node) value {
	table := e.rangeOf(args[0], nil)
	rows, cols := float64(table.bottom-table.top+1), float64(table.right-table.left+1)
	return ofNumbers(1, 2, func(x []float64) value {
		row, col := x[0], x[1]
		if len(args) == 2 && rows == 1 {
			row, col = 1, row
		} else if len(args) == 2 && cols == 1 {
			col = 1
		}
		switch {
		case row < 1 || col < 1:
			return e.refuse("it picks a whole row or column")
		case row >= rows+1 || col >= cols+1:
			return failure("#REF!")
		}
		return e.cellOf(table, int(row)-1, int(col)-1)
	}).call(e, args[1:])
}

// beside returns the entries of a range at the places of others. Both are in order.
func (e *evaluation) beside(places []entry, ref reference) []entry {
	all, found := e.entries(ref), make([]entry, len(places))
	e.spend(workPerCell * len(places))
	for i, p := range places {
		for len(all) > 0 && (all[0].row < p.row || all[0].row == p.row && all[0].col < p.col) {
			all = all[1:]
		}
		if found[i] = (entry{row: p.row, col: p.col}); len(all) > 0 && all[0].row == p.row && all[0].col == p.col {
			found[i] = all[0]
		}
	}
	return found
}

func (e *evaluation) sumOfProducts(args []*node) value {
	first := e.rangeOf(args[0], nil)
	places := e.entries(first)
	products := slices.Repeat([]float64{1}, len(places))
	for _, arg := range args {
		ref := e.rangeOf(arg, &first)
		for _, found := range e.entries(ref) {
			if found.kind == errorValue {
				return found.value
			}
		}
		for i, found := range e.beside(places, ref) {
			products[i] *= found.number * boolean(found.kind == numberValue).number
		}
	}
	return number(sum(products))
}

// criterion returns the test that a criterion such as "bolt" or ">5" stands for. It refuses those that blank cells pass.
func (e *evaluation) criterion(c value) func(value) bool {
	comparison := "="
	for _, operator := range operators[0] {
		if rest, ok := strings.CutPrefix(c.text, operator); ok {
			comparison, c.text = operator, rest
			break
		}
	}
	if n, err := strconv.ParseFloat(c.text, 64); err == nil && strings.Trim(c.text, "-.0123456789") == "" {
		c = number(n)
	}
	const unusual = "*?~,/%"
	if comparison == "<>" || c.kind != numberValue && (c.kind != textValue || c.text == "" || strings.ContainsAny(c.text, unusual)) {
		e.refuse("it has an unusual criterion")
	}
	return func(v value) bool {
		if v.kind == textValue && c.kind == numberValue && comparison == "=" && v.text != "" && strings.Trim(v.text, "0123456789") == "" {
			v = e.numeric(v) // Excel matches a code whether it is a number or a text
		}
		return v.kind == c.kind && e.holds(v, comparison, c)
	}
}

// matching returns the places that pass every criterion. The arguments are pairs of a range and its criterion.
func (e *evaluation) matching(pairs []*node) (places []entry, shape reference) {
	if shape = e.rangeOf(pairs[0], nil); len(pairs)%2 != 0 {
		e.refuse("it has a range without its criterion")
	}
	for i := 0; i+1 < len(pairs) && e.err == nil; i += 2 {
		passes, candidates := e.criterion(e.single(pairs[i+1])), []entry(nil)
		if i == 0 {
			candidates = e.entries(shape)
		} else {
			candidates = e.beside(places, e.rangeOf(pairs[i], &shape))
		}
		places = nil
		for _, candidate := range candidates {
			if passes(candidate.value) {
				places = append(places, candidate)
			}
		}
	}
	return places, shape
}

func (e *evaluation) count(args []*node) value {
	places, _ := e.matching(args)
	return number(float64(len(places)))
}

// valuesOf returns the argument of SUMIF or AVERAGEIF that holds the numbers.
func valuesOf(args []*node) *node { return args[2*(len(args)-2)] }

// total is the sum, or the average, of the numbers at the places that pass the criteria.
func (e *evaluation) total(values *node, pairs []*node, average bool) value {
	places, shape := e.matching(pairs)
	var x []float64
	for _, found := range e.beside(places, e.rangeOf(values, &shape)) {
		switch found.kind {
		case errorValue:
			return found.value
		case numberValue:
			x = append(x, found.number)
		}
	}
	if average {
		return divide(sum(x), float64(len(x)))
	}
	return number(sum(x))
}
