package opc

import (
	"errors"
	"slices"
	"strconv"
	"strings"
)

// Sheet is one tab of a workbook.
type Sheet struct {
	Name   string
	Part   string // empty when the file has none for it
	Kind   string // "worksheet" for one with cells; else "chartsheet", "dialogsheet", "xlMacrosheet"...
	Hidden bool
	File   string // the file that it came from, if stockdrop made the workbook of that and maybe others
	Result bool   // written by stockdrop in an earlier run, and so never input
}

// Name is a defined name.
type Name struct {
	Name    string
	Formula string
	Sheet   int // the index in Package.Sheets of the sheet that it is local to, or -1
}

// Quoted returns the name of a sheet as a formula has it.
func Quoted(sheet string) string { return "'" + strings.ReplaceAll(sheet, "'", "''") + "'" }

func (p *Package) readWorkbook() error {
	doc, err := p.keep(p.Workbook)
	if err != nil {
		return err
	}
	links, err := p.Relationships(p.Workbook)
	if err != nil {
		return err
	}
	byID := map[string]Relationship{}
	for _, link := range links {
		byID[link.ID] = link
	}
	root := doc.Root
	p.Strict = strings.HasPrefix(root.Namespace(), "http://purl.oclc.org/ooxml/")
	p.Date1904 = root.Child("workbookPr").Flag("date1904")
	p.Recalculate = root.Child("calcPr").Flag("fullCalcOnLoad")
	p.Manual = root.Child("calcPr").Attr("calcMode") == "manual"
	names := root.Child("definedNames").All("definedName")
	p.Names = slices.Grow(p.Names, len(names))
	for _, e := range names {
		local, err := strconv.Atoi(e.Attr("localSheetId"))
		if err != nil {
			local = -1
		}
		p.Names = append(p.Names, Name{Name: e.Attr("name"), Formula: strings.TrimSpace(e.Text()), Sheet: local})
	}
	for _, e := range root.Child("sheets").All("sheet") {
		link := byID[e.Attr("id")]
		sheet := Sheet{Name: e.Attr("name"), Kind: link.Kind()}
		sheet.Hidden = e.Attr("state") == "hidden" || e.Attr("state") == "veryHidden"
		if p.Has(link.Part) {
			sheet.Part = link.Part
		}
		p.Sheets = append(p.Sheets, sheet)
	}
	if len(p.Sheets) == 0 {
		return errors.New("no sheets")
	}
	p.findResults()
	p.findFiles()
	return nil
}
