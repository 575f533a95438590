package numeral

import "math"

// Sizes weighs the values of a column in which no text proves a decimal mark. The zero value is ready for use.
type Sizes struct {
	plain, doubtful       int
	plainLog, doubtfulLog float64 // sums of logarithms; of the doubtful ones, read as thousands
	thousandsUnder        Mark    // the decimal marks under which the doubtful ones are thousands
	hasFraction           bool
}

// Add takes a number that has one reading.
func (s *Sizes) Add(v float64) {
	if v != 0 {
		s.plain++
		s.plainLog += math.Log10(math.Abs(v))
		s.hasFraction = s.hasFraction || v != math.Trunc(v)
	}
}

// AddNumeral takes a text, which may have two.
func (s *Sizes) AddNumeral(n Numeral) {
	if n.point == n.comma {
		s.Add(n.point)
		return
	}
	mark, large := Point, math.Abs(n.point)
	if math.Abs(n.comma) > large {
		mark, large = Comma, math.Abs(n.comma)
	}
	s.doubtful++
	s.doubtfulLog += math.Log10(large)
	s.thousandsUnder |= mark
}

// Grouping returns the decimal mark under which the doubtful values are thousands, if whole numbers stand beside them. Else it returns 0.
func (s *Sizes) Grouping() Mark {
	if s.plain == 0 || s.hasFraction || s.thousandsUnder == Point|Comma {
		return 0
	}
	return s.thousandsUnder
}

// Show returns Grouping if thousands also fit the size of the others far better, as 1.062 does among hundreds. Else it returns 0.
func (s *Sizes) Show() Mark {
	const fewest, within = 2, 1.2 // powers of ten; at 1.5 both readings would fit alike
	if s.plain < fewest || s.doubtful == 0 || s.doubtfulLog/float64(s.doubtful)-s.plainLog/float64(s.plain) > within {
		return 0
	}
	return s.Grouping()
}
