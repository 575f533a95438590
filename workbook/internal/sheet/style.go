package sheet

import (
	"math"
	"strings"

	"golang.org/x/text/width"

	"stockdrop/workbook/internal/graft"
	"stockdrop/workbook/internal/prose"
)

// The colours, as RGB. Blue and orange stay apart for the colour-blind and in grey print.
const (
	Navy       = "1F3864"
	Blue       = "2E75B6"
	PaleBlue   = "BDD7EE"
	Mist       = "EEF3FA"
	Orange     = "E58A2B"
	PaleOrange = "F8CF9E"
	Cream      = "FFF9E5" // of a cell to type in
	Grey       = "595959"
	hairline   = "D0D7E2"
)

// The styles that all sheets share.
var (
	Title   = graft.Style{Bold: true, Size: 15, Colour: Navy, Vertical: "center", Wrap: true}
	Lead    = graft.Style{Vertical: "top", Wrap: true}
	Section = graft.Style{Bold: true, Size: 12, Colour: Navy, Border: graft.Border{Bottom: "thin", Colour: Navy}}
	Aside   = graft.Style{Size: 10, Colour: Grey, Vertical: "top", Wrap: true}
	Header  = graft.Style{
		Bold: true, Colour: "FFFFFF", Fill: Navy, Horizontal: "left", Vertical: "center", Indent: 1, Wrap: true,
		Border: graft.Border{Left: "thin", Right: "thin", Colour: "FFFFFF"}, // or two headers that fill their cells read as one
	}
)

// Tone draws the eye to a value. It only ever repeats what the value's words say.
type Tone uint8

// The tones. The zero Tone is plain.
const (
	Strong Tone = iota + 1
	Caution
	Alarm
	link
	tones
)

func (t Tone) apply(s graft.Style) graft.Style {
	switch t {
	case Strong:
		s.Bold = true
	case Caution:
		s.Colour, s.Bold = "9C5700", true
	case Alarm:
		s.Colour, s.Bold = "C00000", true
	case link:
		s.Colour, s.Underline = "0563C1", true
	}
	return s
}

// Format says how a column shows its values.
type Format uint8

// The formats.
const (
	Words    Format = iota // a name, a label or a date, on one line
	Prose                  // sentences, wrapped
	Level                  // a quantity to act on, with every decimal that it has
	Quantity               // an expected quantity
	Money                  // an amount in the workbook's currency
	Share                  // a part of 1, as a percentage
	Change                 // a signed percentage
	Rate                   // an input of any size, such as a cost per unit
)

// A format has a code for ordinary numbers and, where those would hide something, finer ones.
const grades = 3

var codes = [...][grades]string{
	Words:    {"", "d mmm yyyy"},
	Level:    {"#,##0", "#,##0.0#####", "#,##0.0"},
	Quantity: {"#,##0.0_0", "0.00"},
	Money:    {"#,##0.00"},
	Share:    {"0.0%"},
	Change:   {"+0%;-0%;0%"},
	Rate:     {"#,##0.00", "0.00##", "0.00#####"},
}

// grade returns which of the format's codes suits v.
func (f Format) grade(v Value) int {
	size := math.Abs(v.number)
	switch {
	case f <= Prose:
		return int(truth(v.date).number)
	case f == Rate && size > 0 && size < 0.01, f == Level && v.rough:
		return 2
	case f == Level && size != math.Trunc(size), f == Quantity && size >= 0.005 && size < 1, f == Rate && size < 1:
		return 1
	}
	return 0
}

// shortened rounds an expected figure to hundredths, but keeps four significant digits. Levels and inputs stay as they are.
func (f Format) shortened(v float64) float64 {
	if f != Quantity && f != Money && f != Share {
		return v
	}
	return prose.Round(100*v, 4) / 100
}

// Style returns the style of a cell in this format whose value is not known beforehand.
func (f Format) Style() graft.Style {
	if f == Level {
		return graft.Style{Format: "General", Horizontal: "right", Vertical: "top"}
	}
	return f.style(0)
}

// Ruled returns Style with a line below, for a small table on a page.
func (f Format) Ruled() graft.Style {
	style := f.Style()
	style.Border = graft.Border{Bottom: "thin", Colour: hairline}
	return style
}

// Header returns the style of a header above cells in this format.
func (f Format) Header() graft.Style {
	style := Header
	style.Horizontal, style.Indent = f.style(0).Horizontal, f.style(0).Indent
	return style
}

func (f Format) style(grade int) graft.Style {
	if f <= Prose {
		return graft.Style{Format: codes[f][grade], Horizontal: "left", Vertical: "top", Indent: 1, Wrap: f == Prose}
	}
	return graft.Style{Format: codes[f][grade], Horizontal: "right", Vertical: "top"}
}

// width returns about how many characters wide v shows.
func (f Format) width(v Value) int {
	if v.kind != number {
		return textWidth(v.text) + 1
	}
	if v.date {
		return len("30 Sep 2027") + 2
	}
	digits := 1
	for size := math.Abs(v.number); size >= 9.5; size /= 10 {
		digits++
	}
	const signAndDecimals = 5
	shown := digits + (digits-1)/3 + signAndDecimals
	if grade := f.grade(v); grade > 0 && f != Quantity && !v.rough {
		shown += 4
	}
	return shown
}

// textWidth returns about how many digits wide s is: capitals are wider, and East Asian characters double.
func textWidth(s string) int {
	tenths := 9
	for _, r := range s {
		switch {
		case r >= 'A' && r <= 'Z':
			tenths += 13
		case r > 0x1000 && width.LookupRune(r).Kind() == width.EastAsianWide:
			tenths += 20
		default:
			tenths += 10
		}
	}
	return tenths / 10
}

// The heights of rows, in points.
const (
	lineHeight = 15
	tallestRow = 409
)

// height returns the height in points of a row in which s is wrapped to so many characters of ordinary type.
func height(s string, characters float64) float64 {
	return min(float64(Lines(s, characters)*lineHeight), tallestRow)
}

// Lines estimates how many lines s wraps to in a width of so many characters.
// Excel does not fit merged cells by itself, and previews fit nothing.
func Lines(s string, characters float64) int {
	room := max(int(characters*1.08), 1) // prose is narrower than digits
	lines := 0
	for line := range strings.SplitSeq(s, "\n") {
		lines++
		used := -1
		for word := range strings.FieldsSeq(line) {
			length := textWidth(word)
			if used += 1 + length; used > room {
				if used > length {
					lines++
				}
				lines, used = lines+(length-1)/room, (length-1)%room+1
			}
		}
	}
	return lines
}
