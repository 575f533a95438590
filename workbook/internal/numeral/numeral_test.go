package numeral

import (
	"math"
	"strconv"
	"testing"
)

var numerals = map[string]struct {
	value  float64
	proves Mark
}{
	"12": {12, 0}, " 4 ": {4, 0}, "'7": {7, 0}, "+3": {3, 0}, "１２": {12, 0}, "1e3": {1000, 0}, "1.5E-2": {0.015, Point},
	"0.5": {0.5, Point}, "0,5": {0.5, Comma}, ".5": {0.5, Point}, "0,125": {0.125, Comma}, "1234.567": {1234.567, Point}, "5.": {5, 0},
	"1,234.50": {1234.5, Point}, "1.234,50 €": {1234.5, Comma}, "1,234,567": {1234567, Point}, "1.234.567": {1234567, Comma},
	"1 234,567": {1234.567, Comma}, "1\u202f234": {1234, 0}, "CHF 1’234.5": {1234.5, Point}, "12,34,567": {1234567, Point},
	"$1,234": {1234, 0}, "-$5": {-5, 0}, "£-5": {-5, 0}, "Rs.5": {5, 0}, "12,- €": {12, 0}, "5 EUR": {5, 0},
	"(5)": {-5, 0}, "($1,234.50)": {-1234.5, Point}, "(5 €)": {-5, 0}, "5-": {-5, 0}, "−5": {-5, 0},
	"-": {0, 0}, "–": {0, 0}, "$ -": {0, 0},
}

func TestReadsWhatCanBeTold(t *testing.T) {
	for text, want := range numerals {
		n, ok := Parse(text)
		if v, sure := n.Value(0); !ok || !sure || v != want.value || n.Proves != want.proves || n.Unit != "" || n.Percent {
			t.Errorf("%q gives %+v, want %+v", text, n, want)
		}
	}
}

func TestKeepsBothReadings(t *testing.T) {
	for text, want := range map[string][2]float64{"1,234": {1234, 1.234}, "12.500 €": {12.5, 12500}} {
		n, _ := Parse(text)
		point, _ := n.Value(Point)
		comma, _ := n.Value(Comma)
		_, withoutEvidence := n.Value(0)
		_, withConflict := n.Value(Point | Comma)
		if [2]float64{point, comma} != want || withoutEvidence || withConflict {
			t.Errorf("%q gives %+v, want %v and no choice between them", text, n, want)
		}
	}
}

func TestKeepsUnits(t *testing.T) {
	for text, want := range map[string]Numeral{
		"95%": {Percent: true}, "25 % p.a.": {Percent: true, Unit: "p.a."}, "14 Days": {Unit: "days"}, "2wks": {Unit: "wks"}, "3 €/year": {Unit: "per year"},
	} {
		if n, ok := Parse(text); !ok || n.Unit != want.Unit || n.Percent != want.Percent {
			t.Errorf("%q gives %+v, want %+v", text, n, want)
		}
	}
}

func TestRefusesWhatIsNoNumber(t *testing.T) {
	for _, text := range []string{
		"", "tbd", "NaN", "inf", "about 5", "<5", "5+", "5?", "10-12", "1/2", "1,2,3", "1.2.2027", "12 34", "1,23.4", "--5", "(5", "(-5)", "0x10", "1_000", "1e999", "10²", "1½", "A12",
	} {
		if n, ok := Parse(text); ok {
			t.Errorf("%q gives %+v", text, n)
		}
	}
}

func FuzzParse(f *testing.F) {
	for text := range numerals {
		f.Add(text)
	}
	f.Fuzz(func(t *testing.T, text string) {
		n, ok := Parse(text)
		v, _ := n.Value(Point)
		if !ok {
			return
		}
		if math.IsNaN(v) || math.IsInf(v, 0) {
			t.Fatalf("%q gives %v", text, v)
		}
		if want, err := strconv.ParseFloat(text, 64); err == nil && v != want {
			t.Errorf("%q gives %v, but strconv reads %v", text, v, want)
		}
	})
}
