package cells

import (
	"maps"
	"math"
	"slices"
	"strconv"
	"strings"
	"sync"
	"time"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/stat"
)

// function is a spreadsheet function with the least and the most arguments that it takes.
type function struct {
	least, most int
	call        func(e *evaluation, args []*node) value
}

const many = 255

// functions returns those that are worked out. None depends on the clock, on chance or on where a cell lies.
var functions func() map[string]function

func init() { // a plain initialiser would refer to itself, through evaluation.single
	functions = sync.OnceValue(func() map[string]function {
		all := map[string]function{}
		for _, group := range []map[string]function{arithmetic(), statistics(), logic(), datesAndTexts(), lookUps()} {
			maps.Copy(all, group)
		}
		return all
	})
}

// ofNumbers makes a function of numbers. Arguments that are not given are 0.
func ofNumbers(least, most int, f func(x []float64) value) function {
	return function{least, most, func(e *evaluation, args []*node) value {
		x := make([]float64, most)
		for i, arg := range args {
			v := e.numeric(e.single(arg))
			if v.kind == errorValue {
				return v
			}
			x[i] = v.number
		}
		return f(x)
	}}
}

func ofOne(f func(float64) float64) function {
	return ofNumbers(1, 1, func(x []float64) value { return number(f(x[0])) })
}

// snap rounds to the 15 digits that a spreadsheet keeps, so that 1.15 times 100 is 115.
func snap(x float64) float64 {
	snapped, _ := strconv.ParseFloat(strconv.FormatFloat(x, 'g', 15, 64), 64) // an overflow gives infinity, which number refuses
	return snapped
}

func awayFromZero(x float64) float64 { return math.Copysign(math.Ceil(math.Abs(x)), x) }

func toDigits(least int, round func(float64) float64) function {
	return ofNumbers(least, 2, func(x []float64) value {
		scale := math.Pow(10, math.Trunc(x[1]))
		return number(snap(round(snap(x[0]*scale)) / scale))
	})
}

// toMultiple rounds to a multiple. Spreadsheets differ over negative and zero multiples, so those are refused.
func toMultiple(round func(float64) float64) function {
	return function{2, 2, func(e *evaluation, args []*node) value {
		return ofNumbers(2, 2, func(x []float64) value {
			if x[0] < 0 || x[1] <= 0 {
				return e.refuse("it rounds a negative number to a multiple, or to one that is not positive")
			}
			return number(snap(round(snap(x[0]/x[1])) * x[1]))
		}).call(e, args)
	}}
}

func arithmetic() map[string]function {
	normalQuantile := ofOne(func(p float64) float64 { return math.Sqrt2 * math.Erfinv(2*p-1) })
	return map[string]function{
		"ABS": ofOne(math.Abs), "SQRT": ofOne(math.Sqrt), "EXP": ofOne(math.Exp), "LN": ofOne(math.Log), "LOG10": ofOne(math.Log10),
		"INT": ofOne(func(x float64) float64 { return math.Floor(snap(x)) }), "NORMSINV": normalQuantile, "NORM.S.INV": normalQuantile,
		"ROUND": toDigits(2, math.Round), "ROUNDUP": toDigits(2, awayFromZero), "ROUNDDOWN": toDigits(2, math.Trunc), "TRUNC": toDigits(1, math.Trunc),
		"CEILING": toMultiple(math.Ceil), "FLOOR": toMultiple(math.Floor), "MROUND": toMultiple(math.Round),
		"PI":    ofNumbers(0, 0, func([]float64) value { return number(math.Pi) }),
		"POWER": ofNumbers(2, 2, func(x []float64) value { return power(x[0], x[1]) }),
		"MOD": ofNumbers(2, 2, func(x []float64) value {
			if x[1] == 0 {
				return failure("#DIV/0!")
			}
			return number(add(x[0], -x[1]*math.Floor(snap(x[0]/x[1]))))
		}),
	}
}

// each visits the values of the arguments. inRange tells a cell, whose text counts for nothing, from a value given outright.
func (e *evaluation) each(args []*node, visit func(v value, inRange bool)) {
	for _, arg := range args {
		if arg.ref == nil {
			v := e.single(arg)
			if v.kind == blankValue || v.kind == textValue && arg.name != "" {
				e.refuse("it counts a blank or a text that another function has picked") // which may or may not be skipped
			}
			visit(v, false)
			continue
		}
		for _, found := range e.entries(*arg.ref) {
			visit(found.value, true)
		}
	}
}

// ofList makes a function of all the numbers among its arguments. With fewer than needed it gives otherwise.
func ofList(needed int, otherwise value, f func(x []float64) float64) function {
	return function{1, many, func(e *evaluation, args []*node) value {
		var x []float64
		var failed value
		e.each(args, func(v value, inRange bool) {
			if !inRange {
				v = e.numeric(v)
			}
			switch {
			case v.kind == numberValue && len(x) < maxEntries:
				x = append(x, v.number)
			case v.kind == numberValue:
				e.err = incalculable(tooMuchWork)
			case v.kind == errorValue && failed.kind != errorValue:
				failed = v
			}
		})
		switch {
		case failed.kind == errorValue || !e.spend(4*len(x)):
			return failed
		case len(x) < needed:
			return otherwise
		}
		return number(f(x))
	}}
}

func counting(counts func(value) bool) function {
	return function{1, many, func(e *evaluation, args []*node) value {
		count := 0.0
		e.each(args, func(v value, _ bool) { count += boolean(counts(v)).number })
		return number(count)
	}}
}

func median(x []float64) float64 {
	slices.Sort(x)
	return (x[len(x)/2] + x[(len(x)-1)/2]) / 2
}

func sum(x []float64) (total float64) {
	for _, v := range x {
		total = add(total, v)
	}
	return total
}

func statistics() map[string]function {
	zero, undefined := number(0), failure("#DIV/0!")
	unweighted := func(needed int, f func(x, weights []float64) float64) function {
		return ofList(needed, undefined, func(x []float64) float64 { return f(x, nil) })
	}
	return map[string]function{
		"SUM": ofList(0, zero, sum), "PRODUCT": ofList(1, zero, floats.Prod), "MIN": ofList(1, zero, floats.Min), "MAX": ofList(1, zero, floats.Max),
		"AVERAGE": ofList(1, undefined, func(x []float64) float64 { return sum(x) / float64(len(x)) }), "MEDIAN": ofList(1, failure("#NUM!"), median),
		"STDEV": unweighted(2, stat.StdDev), "STDEV.S": unweighted(2, stat.StdDev), "STDEVP": unweighted(1, stat.PopStdDev), "STDEV.P": unweighted(1, stat.PopStdDev),
		"VAR": unweighted(2, stat.Variance), "VAR.S": unweighted(2, stat.Variance), "VARP": unweighted(1, stat.PopVariance), "VAR.P": unweighted(1, stat.PopVariance),
		"COUNT": counting(func(v value) bool { return v.kind == numberValue }), "COUNTA": counting(func(value) bool { return true }),
	}
}

func isKind(kind valueKind) function {
	return function{1, 1, func(e *evaluation, args []*node) value { return boolean(e.single(args[0]).kind == kind) }}
}

func catching(catches func(code string) bool) function {
	return function{2, 2, func(e *evaluation, args []*node) value {
		if v := e.single(args[0]); v.kind != errorValue || !catches(v.text) {
			return v
		}
		return e.single(args[1])
	}}
}

// deciding makes AND or OR, which one argument of the given truth decides.
func deciding(decisive bool) function {
	return function{1, many, func(e *evaluation, args []*node) value {
		result := failure("#VALUE!") // until there is something to judge
		var failed value
		e.each(args, func(v value, inRange bool) {
			if inRange && v.kind == textValue {
				return
			}
			if v = e.truth(v); v.kind == errorValue && failed.kind != errorValue {
				failed = v
			} else if result != boolean(decisive) {
				result = v
			}
		})
		if failed.kind == errorValue {
			return failed
		}
		return result
	}}
}

func logic() map[string]function {
	return map[string]function{
		"AND": deciding(false), "OR": deciding(true),
		"ISBLANK": isKind(blankValue), "ISNUMBER": isKind(numberValue), "ISTEXT": isKind(textValue), "ISERROR": isKind(errorValue),
		"IFERROR": catching(func(string) bool { return true }), "IFNA": catching(func(code string) bool { return code == "#N/A" }),
		"TRUE":  ofNumbers(0, 0, func([]float64) value { return boolean(true) }),
		"FALSE": ofNumbers(0, 0, func([]float64) value { return boolean(false) }),
		"NOT":   ofNumbers(1, 1, func(x []float64) value { return boolean(x[0] == 0) }),
		"IF": {2, 3, func(e *evaluation, args []*node) value {
			condition := e.truth(e.single(args[0]))
			if branch := 2 - int(condition.number); condition.kind != errorValue && branch < len(args) {
				return e.single(args[branch])
			}
			return condition
		}},
		"CHOOSE": {2, many, func(e *evaluation, args []*node) value {
			return ofNumbers(1, 1, func(x []float64) value {
				if x[0] < 1 || x[0] >= float64(len(args)) {
					return failure("#VALUE!")
				}
				return e.single(args[int(x[0])])
			}).call(e, args[:1])
		}},
	}
}

// serialOf returns the serial of a date whose month and day may overflow.
func serialOf(year, month, day float64) value {
	const firstSure, bound = 61, 1e6 // before 1 March 1900, spreadsheets disagree
	clamp := func(x float64) int { return int(max(-bound, min(x, bound))) }
	serial := serialOfDay(time.Date(clamp(year), time.Month(clamp(month)), clamp(day), 0, 0, 0, 0, time.UTC))
	if serial < firstSure || serial > lastSerial {
		return failure("#NUM!")
	}
	return number(float64(serial))
}

func ofDate(arguments int, f func(year, month, day, months float64) value) function {
	return ofNumbers(arguments, arguments, func(x []float64) value {
		year, month, day := Cell{Number: x[0]}.Time().Date()
		if checked := serialOf(float64(year), float64(month), float64(day)); checked.kind == errorValue {
			return checked
		}
		return f(float64(year), float64(month), float64(day), math.Trunc(x[arguments-1]))
	})
}

// ofText makes a function of a text and then numbers, each of which is 1 if it is not given.
func ofText(least, most int, f func(letters []rune, counts []int) value) function {
	return function{least, most, func(e *evaluation, args []*node) value {
		v := e.single(args[0])
		if v.kind == errorValue || !e.spend(len(v.text)) {
			return v
		}
		letters := []rune(e.textOf(v))
		return ofNumbers(0, len(args)-1, func(x []float64) value {
			counts := []int{1, 1}
			for i, n := range x {
				if counts[i] = int(min(n, float64(len(letters)+1))); n < 0 {
					return failure("#VALUE!")
				}
			}
			return f(letters, counts)
		}).call(e, args[1:])
	}}
}

func changingText(change func(string) string) function {
	return ofText(1, 1, func(letters []rune, _ []int) value { return text(change(string(letters))) })
}

func datesAndTexts() map[string]function {
	concatenate := function{1, many, func(e *evaluation, args []*node) value {
		joined := text("")
		for _, arg := range args {
			joined = e.operate("&", joined, e.single(arg))
		}
		return joined
	}}
	return map[string]function{
		"DATE":    ofNumbers(3, 3, func(x []float64) value { return serialOf(x[0], x[1], x[2]) }),
		"YEAR":    ofDate(1, func(year, _, _, _ float64) value { return number(year) }),
		"MONTH":   ofDate(1, func(_, month, _, _ float64) value { return number(month) }),
		"DAY":     ofDate(1, func(_, _, day, _ float64) value { return number(day) }),
		"EOMONTH": ofDate(2, func(year, month, _, months float64) value { return serialOf(year, month+months+1, 0) }),
		"EDATE": ofDate(2, func(year, month, day, months float64) value {
			last, same := serialOf(year, month+months+1, 0), serialOf(year, month+months, day)
			if same.number < last.number {
				return same
			}
			return last
		}),
		"CONCATENATE": concatenate, "CONCAT": concatenate, "UPPER": changingText(strings.ToUpper), "LOWER": changingText(strings.ToLower),
		"TRIM": changingText(func(s string) string {
			return strings.Join(strings.FieldsFunc(s, func(r rune) bool { return r == ' ' }), " ")
		}),
		"VALUE": ofOne(func(x float64) float64 { return x }),
		"LEN":   ofText(1, 1, func(s []rune, _ []int) value { return number(float64(len(s))) }),
		"LEFT":  ofText(1, 2, func(s []rune, n []int) value { return text(string(s[:min(n[0], len(s))])) }),
		"RIGHT": ofText(1, 2, func(s []rune, n []int) value { return text(string(s[max(len(s)-n[0], 0):])) }),
		"MID": ofText(3, 3, func(s []rune, n []int) value {
			if n[0] < 1 {
				return failure("#VALUE!")
			}
			return text(string(s[n[0]-1 : min(n[0]-1+n[1], len(s))]))
		}),
	}
}
