package words

import "strings"

// Size is a unit of measure. The zero Size is none.
type Size struct {
	Name   string
	kind   sizeKind
	amount float64 // in the least common unit of its kind
}

type sizeKind uint8

const (
	unknownSize sizeKind = iota // such as a box, which only equals itself
	pieces
	weight
	volume
	length
)

var sizes = func() map[string]Size {
	all := map[string]Size{}
	for word := range List("piece") {
		all[word] = Size{"pieces", pieces, 1}
	}
	for kind, amounts := range map[sizeKind]map[string]float64{
		pieces: {"pairs pair pr paa": 2, "dozens dozen doz dz": 12},
		weight: {
			"mg": 0.001, "g gr gram grams gramm": 1, "kg kgs kilo kilos kilogram kilograms kgm": 1e3, "t tonne tonnes": 1e6,
			"lb lbs": 453.59237, "oz ounce ounces": 28.349523125,
		},
		volume: {"ml": 1, "cl": 10, "l lt ltr litre litres liter liters": 1e3, "hl": 1e5, "m3": 1e6},
		length: {"mm": 1, "cm": 10, "m mtr metre metres meter meters": 1e3, "km": 1e6, "ft feet foot": 304.8, "inch inches": 25.4, "yd yard yards": 914.4},
	} {
		for list, amount := range amounts {
			spellings := strings.Fields(list)
			for _, word := range spellings {
				all[word] = Size{spellings[0], kind, amount}
			}
		}
	}
	return all
}()

// SizeOf returns the unit of measure that a cell names, in a form that is the same for EA, each and pcs.
func SizeOf(text string) Size {
	key := Key(text)
	if size, ok := sizes[key]; ok {
		return size
	}
	if strings.HasSuffix(key, "xes") {
		return Size{Name: strings.TrimSuffix(key, "es")}
	}
	return Size{Name: strings.TrimSuffix(key, "s")}
}

// IsPiece reports whether a size counts single things.
func (s Size) IsPiece() bool { return s.kind == pieces && s.amount == 1 }

// In returns how many of another size make this one. It reports false if that cannot be told.
func (s Size) In(other Size) (float64, bool) {
	switch {
	case s.Name == "" || other.Name == "" || s.Name == other.Name:
		return 1, true
	case s.kind == other.kind && s.kind != unknownSize:
		return s.amount / other.amount, true
	}
	return 0, false
}
