package graft

import (
	"cmp"
	"fmt"
	"strings"
)

// Style is the look of a cell. Colours are six hex digits, such as "1F3864". The zero value is plain Calibri 11.
type Style struct {
	Format string // a number format, such as "#,##0.00"
	Text   bool   // the cell stays text when it is edited, even if it starts with = + - or @

	Bold, Underline bool
	Size            float64 // in points
	Colour          string

	Fill   string
	Border Border

	Horizontal string // as in the file format, such as "right"
	Vertical   string // likewise, such as "top"
	Wrap       bool
	Indent     int
}

// Border holds a line style, such as "thin", for each side that has a line.
type Border struct {
	Left, Right, Top, Bottom string
	Colour                   string
}

func when(condition bool, xml string) string {
	if condition {
		return xml
	}
	return ""
}

func colour(tag, rgb string) string { return when(rgb != "", "<"+tag+` rgb="FF`+rgb+`"/>`) }

func (s Style) font() string {
	return fmt.Sprintf(`<font>%s<sz val="%g"/>%s<name val="Calibri"/><family val="2"/></font>`,
		when(s.Bold, "<b/>")+when(s.Underline, "<u/>"), cmp.Or(s.Size, 11), colour("color", s.Colour))
}

func (s Style) fill() string {
	if s.Fill == "" {
		return noFill
	}
	return `<fill><patternFill patternType="solid">` + colour("fgColor", s.Fill) + colour("bgColor", s.Fill) + `</patternFill></fill>`
}

func (s Style) alignment() string {
	attrs := when(s.Horizontal != "", ` horizontal="`+s.Horizontal+`"`) + when(s.Vertical != "", ` vertical="`+s.Vertical+`"`) +
		when(s.Wrap, ` wrapText="1"`) + when(s.Indent > 0, fmt.Sprintf(` indent="%d"`, s.Indent))
	return when(attrs != "", "<alignment"+attrs+"/>")
}

func (b Border) xml(d dialect) string {
	sides := []string{"left", "right", "top", "bottom"}
	if d.strict {
		sides[0], sides[1] = "start", "end"
	}
	var xml strings.Builder
	for i, line := range []string{b.Left, b.Right, b.Top, b.Bottom} {
		if line == "" {
			fmt.Fprintf(&xml, "<%s/>", sides[i])
		} else {
			fmt.Fprintf(&xml, `<%s style="%s">%s</%[1]s>`, sides[i], line, colour("color", b.Colour))
		}
	}
	return "<border>" + xml.String() + "</border>"
}
