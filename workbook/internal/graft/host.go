package graft

import (
	"bytes"
	"fmt"
	"regexp"
	"slices"
	"strings"

	"stockdrop/solver/plan"
	"stockdrop/workbook/internal/markup"
	"stockdrop/workbook/internal/opc"
)

// host is what a result keeps of the workbook that it is grafted onto.
type host struct {
	*opc.Package
	dialect dialect
	types   contentTypes
	styles  *styleSheet
	strings stringTable
	listing *markup.Document // the workbook part

	stylesPart string
	links      []opc.Relationship   // from the workbook part
	entries    []entry              // every part that is carried, but for the listings
	kept       map[string]bool      // those parts and the workbook and styles, by opc.Key
	sheets     map[string]opc.Sheet // the sheets that stay, by the opc.Key of their parts
	cut        map[string]bool      // the parts of those that go
	stale      []*staleSheet
	hadMacros  bool
}

// survey decides what is kept, and checks all of it. An error means that the workbook cannot be carried safely.
func survey(p *opc.Package) (*host, error) {
	h := &host{Package: p, dialect: dialect{p.Strict}, kept: map[string]bool{}, sheets: map[string]opc.Sheet{}, cut: map[string]bool{}}
	for _, step := range []func() error{h.sortSheets, h.findStale, h.checkTables, h.readContentTypes, h.readStyles, h.readStrings, h.carryParts} {
		if err := step(); err != nil {
			return nil, err
		}
	}
	return h, nil
}

// stays reports whether a sheet is carried. One without a kind is the stub that old Excel left for a macro module.
func stays(s opc.Sheet) bool {
	return !s.Result && s.Kind != "" && !slices.Contains(macroKinds, s.Kind)
}

func (h *host) sortSheets() (err error) {
	if h.listing, err = h.Parse(h.Workbook); err != nil {
		return err
	}
	for _, sheet := range h.Sheets {
		switch {
		case !stays(sheet):
			h.cut[opc.Key(sheet.Part)] = sheet.Part != ""
			if sheet.Part != "" && h.Related(sheet.Part, "slicer")+h.Related(sheet.Part, "timeline") != "" {
				return fmt.Errorf("the earlier result sheet %s holds a slicer", sheet.Name)
			}
		case sheet.Part == "":
			return fmt.Errorf("sheet %s is missing from the file", sheet.Name)
		default:
			h.sheets[opc.Key(sheet.Part)] = sheet
		}
	}
	return nil
}

// checkTables tests that no formula of the planner's needs an Excel table that they made on an earlier result sheet.
// The table goes with its sheet, and a formula that names a table which is not there damages the file.
func (h *host) checkTables() error {
	for _, sheet := range h.Sheets {
		if stays(sheet) || sheet.Part == "" {
			continue
		}
		for _, table := range h.tables(sheet) {
			if h.refersTo(table) {
				return fmt.Errorf("a formula uses the table %s on the earlier result sheet %s", table, sheet.Name)
			}
		}
	}
	return nil
}

// tables returns the names of the Excel tables on a sheet.
func (h *host) tables(sheet opc.Sheet) (names []string) {
	links, _ := h.Relationships(sheet.Part) // links that cannot be read lead nowhere
	for _, link := range links {
		if link.Kind() != "table" {
			continue
		}
		if doc, err := h.Parse(link.Part); err == nil {
			names = append(names, doc.Root.Attr("displayName"))
		}
	}
	return names
}

// refersTo reports whether a defined name, or a sheet that stays, names a table.
func (h *host) refersTo(table string) bool {
	reference := regexp.MustCompile(`[^\pL\pN_.]` + regexp.QuoteMeta(table) + `\[`)
	return h.mentions(h.Workbook, reference) ||
		slices.ContainsFunc(h.Sheets, func(s opc.Sheet) bool { return stays(s) && h.mentions(s.Part, reference) })
}

func (h *host) hasSheet(name string) bool {
	return slices.ContainsFunc(h.Sheets, func(s opc.Sheet) bool { return stays(s) && strings.EqualFold(s.Name, name) })
}

func (h *host) hasPart(name string) bool { return h.kept[opc.Key(name)] }

// freePart returns the usual name of a part of which a workbook has one, with a number if that is taken.
func (h *host) freePart(name string) string {
	if usual := h.beside(name + ".xml"); !h.hasPart(usual) {
		return usual
	}
	return (&namer{taken: h.hasPart}).next(h.beside(name + "%d.xml"))
}

func (h *host) warnings() []plan.Finding {
	if !h.hadMacros {
		return nil
	}
	return []plan.Finding{{
		Severity: plan.Warning, Code: "parts-not-copied",
		Problem: "Your workbook holds macros. They were not run, and this result leaves them out.",
		Fix:     "Nothing to fix: keep working in your original if you need the macros.",
	}}
}

// emptyHost returns the host of a result that stands alone: a workbook of nothing but an earlier result sheet.
func emptyHost() *host {
	const workbook, sheet = "xl/workbook.xml", "xl/sheet.xml"
	var d dialect
	marker := opc.Marker("Result")
	entries, err := checked(
		text(opc.ContentTypes, "<Types/>"),
		relationshipsPart("", []opc.Relationship{d.link("rId1", "officeDocument", "", workbook)}),
		relationshipsPart(workbook, []opc.Relationship{d.link("rId1", "worksheet", workbook, sheet)}),
		text(workbook, `<workbook xmlns="`+mainSpace+`" xmlns:r="`+linkSpace+`"><sheets><sheet name="Result" sheetId="1" r:id="rId1"/></sheets>`+
			`<definedNames><definedName name="`+marker.Name+`">`+marker.Formula+`</definedName></definedNames></workbook>`),
		text(sheet, "<worksheet/>"),
	)
	must(err)
	var file bytes.Buffer
	must(writeArchive(&file, entries))
	p, err := opc.Open(file.Bytes())
	must(err)
	h, err := survey(p)
	must(err)
	return h
}

// must guards steps whose input is constant.
func must(err error) {
	if err != nil {
		panic(err)
	}
}
