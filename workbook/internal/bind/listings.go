package bind

import (
	"fmt"
	"strings"

	"stockdrop/workbook/internal/cells"
	"stockdrop/workbook/internal/markup"
	"stockdrop/workbook/internal/opc"
)

const (
	mainSpace    = "http://schemas.openxmlformats.org/spreadsheetml/2006/main"
	linkSpace    = "http://schemas.openxmlformats.org/officeDocument/2006/relationships"
	packageSpace = "http://schemas.openxmlformats.org/package/2006"
	partType     = "application/vnd.openxmlformats-officedocument.spreadsheetml."
)

// listings returns the name and the XML of each part other than the sheets.
func (w *writer) listings() [][2]string {
	var types, links, tabs, names strings.Builder
	for i, s := range w.sheets {
		part := fmt.Sprint("worksheets/sheet", i+1)
		types.WriteString(override(part, "worksheet"))
		links.WriteString(link(part, "worksheet", part+".xml"))
		fmt.Fprintf(&tabs, `<sheet name="%s" sheetId="%d"%s r:id="%s"/>`, markup.Escape(s.name), i+1, when(s.hidden, ` state="hidden"`), linkID(part))
		mark := opc.FileMark(s.file)
		if s.isResult {
			mark = opc.Marker(s.name)
		}
		fmt.Fprintf(&names, `<definedName name="%s" localSheetId="%d" hidden="1">%s</definedName>`, mark.Name, i, markup.Escape(mark.Formula))
	}
	const linksStart = `<Relationships xmlns="` + packageSpace + `/relationships">`
	return [][2]string{
		{opc.ContentTypes, `<Types xmlns="` + packageSpace + `/content-types">` + override("workbook", "sheet.main") + types.String() +
			override("styles", "styles") + override("sharedStrings", "sharedStrings") + `</Types>`},
		{"_rels/.rels", linksStart + link("workbook", "officeDocument", "xl/workbook.xml") + `</Relationships>`},
		{"xl/_rels/workbook.xml.rels", linksStart + links.String() + link("styles", "styles", "styles.xml") +
			link("strings", "sharedStrings", "sharedStrings.xml") + `</Relationships>`},
		{"xl/workbook.xml", `<workbook xmlns="` + mainSpace + `" xmlns:r="` + linkSpace + `"><sheets>` + tabs.String() +
			`</sheets><definedNames>` + names.String() + `</definedNames></workbook>`},
		{"xl/styles.xml", w.styles.String()},
		{"xl/sharedStrings.xml", `<sst xmlns="` + mainSpace + `">` + string(w.shared) + `</sst>`},
	}
}

func linkID(part string) string { return strings.TrimPrefix(part, "worksheets/") }

func link(part, kind, target string) string {
	return fmt.Sprintf(`<Relationship Id="%s" Type="%s/%s" Target="%s"/>`, linkID(part), linkSpace, kind, target)
}

func override(part, kind string) string {
	return `<Override PartName="/xl/` + part + `.xml" ContentType="` + partType + kind + `+xml"/>`
}

// textStyle is the attribute by which a cell stays text when it is edited. The styles of number formats follow it.
const textStyle = ` s="1"`

// styles gathers the number formats that the cells have.
type styles struct {
	attributes   map[numberFormat]string
	codes, cells strings.Builder
}

// numberFormat has a code, or else the ID of one that is built in.
type numberFormat struct {
	code string
	id   int
}

// of returns the attribute by which a cell takes a format, which may be nil.
func (s *styles) of(format *cells.Format) string {
	if format == nil {
		return ""
	}
	f := numberFormat{format.Code, format.ID}
	if s.attributes[f] != "" {
		return s.attributes[f]
	}
	if s.attributes == nil {
		s.attributes = map[numberFormat]string{}
	}
	const firstCustom, firstStyle = 164, 2
	id := f.id
	if f.code != "" {
		id = firstCustom + len(s.attributes)
		fmt.Fprintf(&s.codes, `<numFmt numFmtId="%d" formatCode="%s"/>`, id, markup.Escape(f.code))
	}
	fmt.Fprintf(&s.cells, `<xf numFmtId="%d" fontId="0" fillId="0" borderId="0" xfId="0" applyNumberFormat="1"/>`, id)
	s.attributes[f] = fmt.Sprintf(` s="%d"`, firstStyle+len(s.attributes))
	return s.attributes[f]
}

func (s *styles) String() string {
	const plain = `numFmtId="0" fontId="0" fillId="0" borderId="0"`
	return `<styleSheet xmlns="` + mainSpace + `">` + when(s.codes.Len() > 0, `<numFmts>`+s.codes.String()+`</numFmts>`) +
		`<fonts count="1"><font><sz val="11"/><name val="Calibri"/></font></fonts>` +
		`<fills count="2"><fill><patternFill patternType="none"/></fill><fill><patternFill patternType="gray125"/></fill></fills>` +
		`<borders count="1"><border/></borders><cellStyleXfs count="1"><xf ` + plain + `/></cellStyleXfs>` +
		`<cellXfs><xf ` + plain + ` xfId="0"/><xf ` + plain + ` xfId="0" quotePrefix="1"/>` + s.cells.String() + `</cellXfs></styleSheet>`
}
