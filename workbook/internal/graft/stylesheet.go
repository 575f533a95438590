package graft

import (
	"errors"
	"fmt"
	"regexp"
	"strconv"
	"strings"
	"sync"

	"stockdrop/workbook/internal/markup"
)

const (
	noFill        = `<fill><patternFill patternType="none"/></fill>`
	maxCellStyles = 64_000 // Excel holds 65,490, and the result needs some
	lastBuiltIn   = 163    // number formats up to this id are Excel's own
)

// styleLists are the children of <styleSheet> that are added to, in the order of the schema.
var styleLists = []string{"numFmts", "fonts", "fills", "borders", "cellStyleXfs", "cellXfs", "cellStyles", "dxfs"}

// styleSheet is the planner's styles part with the result's styles after theirs, so that their ids hold.
// A style that is there already is used again, so a result that is solved again and again does not grow.
type styleSheet struct {
	mu         sync.Mutex
	doc        *markup.Document
	dialect    dialect
	lists      map[string]*styleList
	formats    map[string]int // ids by format code
	lastFormat int
	cells      map[Style]int
}

// styleList is one list of a styleSheet, such as its fonts. An entry's id is its position.
type styleList struct {
	entries []string
	ids     map[string]int
}

func (l *styleList) push(xml string) {
	if _, known := l.ids[xml]; !known {
		l.ids[xml] = len(l.entries)
	}
	l.entries = append(l.entries, xml)
}

var formatID = regexp.MustCompile(`numFmtId=["'](\d{1,6})["']`)

func (h *host) readStyles() error {
	doc, err := markup.Parse(h.dialect.translate(`<styleSheet xmlns="` + mainSpace + `"></styleSheet>`))
	must(err)
	if part := h.Related(h.Workbook, "styles"); part != "" {
		theirs, err := h.Parse(part)
		if err != nil {
			return err
		}
		if h.stylesPart = h.Spelling(part); len(theirs.Root.Children) > 0 {
			doc = theirs
		}
	}
	if len(doc.Root.Child("cellXfs").All("xf")) > maxCellStyles {
		return errors.New("it has nearly as many cell formats as Excel allows")
	}
	h.styles = newStyleSheet(doc, h.dialect)
	return nil
}

// addStyles gives a styles part to a workbook that has none.
func (h *host) addStyles() {
	if h.stylesPart != "" {
		return
	}
	h.stylesPart = (&namer{taken: h.hasPart}).next(h.beside("styles%d.xml"))
	if usual := h.beside("styles.xml"); !h.hasPart(usual) {
		h.stylesPart = usual
	}
	h.links = append(h.links, h.dialect.link("rIdResultStyles", "styles", h.Workbook, h.stylesPart))
}

func newStyleSheet(doc *markup.Document, d dialect) *styleSheet {
	s := &styleSheet{doc: doc, dialect: d, lists: map[string]*styleList{}, formats: map[string]int{}, lastFormat: lastBuiltIn, cells: map[Style]int{}}
	// What a list must start with. Excel ignores whatever else stands in the first two places of the fills.
	required := map[string][]string{
		"fonts":        {Style{}.font()},
		"fills":        {noFill, `<fill><patternFill patternType="gray125"/></fill>`},
		"borders":      {Border{}.xml(d)},
		"cellStyleXfs": {`<xf numFmtId="0" fontId="0" fillId="0" borderId="0"/>`},
		"cellXfs":      {`<xf numFmtId="0" fontId="0" fillId="0" borderId="0" xfId="0"/>`},
		"cellStyles":   {`<cellStyle name="Normal" xfId="0" builtinId="0"/>`},
	}
	for _, name := range styleLists {
		list := &styleList{ids: map[string]int{}}
		if present := doc.Root.Child(name); present != nil {
			for _, e := range present.Children {
				list.push(doc.Source(e))
			}
		}
		for len(list.entries) < len(required[name]) {
			list.push(doc.Qualify(required[name][len(list.entries)]))
		}
		s.lists[name] = list
	}
	for _, e := range doc.Root.Child("numFmts").All("numFmt") {
		if id, err := strconv.Atoi(e.Attr("numFmtId")); err == nil {
			s.formats[e.Attr("formatCode")] = id
		}
	}
	for _, match := range formatID.FindAllStringSubmatch(doc.Source(doc.Root), -1) {
		id, _ := strconv.Atoi(match[1]) // digits, by the pattern
		s.lastFormat = max(s.lastFormat, id)
	}
	return s
}

// id returns the position of an entry in a list, adding it if need be.
func (s *styleSheet) id(name, xml string) int {
	list, xml := s.lists[name], s.doc.Qualify(xml)
	if _, known := list.ids[xml]; !known {
		list.push(xml)
	}
	return list.ids[xml]
}

func (s *styleSheet) format(code string) int {
	if code == "" || code == "General" {
		return 0
	}
	if _, known := s.formats[code]; !known {
		s.lastFormat++
		s.formats[code] = s.lastFormat
		s.id("numFmts", formatXML(s.lastFormat, code))
	}
	return s.formats[code]
}

func formatXML(id int, code string) string {
	return fmt.Sprintf(`<numFmt numFmtId="%d" formatCode="%s"/>`, id, markup.Escape(code))
}

func (s *styleSheet) cell(style Style) int {
	s.mu.Lock()
	defer s.mu.Unlock()
	if _, known := s.cells[style]; !known {
		s.cells[style] = s.id("cellXfs", fmt.Sprintf(
			`<xf numFmtId="%d" fontId="%d" fillId="%d" borderId="%d" xfId="0"%s applyNumberFormat="1" applyFont="1" applyFill="1" applyBorder="1" applyAlignment="1">%s</xf>`,
			s.format(style.Format), s.id("fonts", style.font()), s.id("fills", style.fill()), s.id("borders", style.Border.xml(s.dialect)),
			when(style.Text, ` quotePrefix="1"`), style.alignment()))
	}
	return s.cells[style]
}

func (s *styleSheet) highlight(style Style) int {
	s.mu.Lock()
	defer s.mu.Unlock()
	font := style.emphasis() + colour("color", style.Colour)
	return s.id("dxfs", "<dxf>"+when(font != "", "<font>"+font+"</font>")+
		when(style.Format != "", formatXML(s.format(style.Format), style.Format))+
		when(style.Fill != "", style.fill())+"</dxf>")
}

// String returns the styles part as it stands.
func (s *styleSheet) String() string {
	s.mu.Lock()
	defer s.mu.Unlock()
	doc := s.doc.Unedited()
	for i, name := range styleLists {
		entries, present := s.lists[name].entries, doc.Root.Child(name)
		if len(entries) > 0 && (present == nil || len(entries) > len(present.Children)) {
			doc.Put(name, doc.Wrap(name, fmt.Sprintf(` count="%d"`, len(entries)), strings.Join(entries, "")), styleLists[:i])
		}
	}
	return doc.String()
}
