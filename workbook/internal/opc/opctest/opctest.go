// Package opctest builds and takes apart workbooks part by part, for tests.
package opctest

import (
	"archive/zip"
	"bytes"
	"fmt"
	"io"
	"maps"
	"slices"
	"strings"
	"testing"
)

// The namespaces of a Transitional workbook.
const (
	Main  = "http://schemas.openxmlformats.org/spreadsheetml/2006/main"
	Links = "http://schemas.openxmlformats.org/officeDocument/2006/relationships"
)

// The parts of a Workbook that tests edit most.
const (
	Types         = "[Content_Types].xml"
	WorkbookPart  = "xl/workbook.xml"
	WorkbookLinks = "xl/_rels/workbook.xml.rels"
	FirstSheet    = "xl/worksheets/sheet1.xml"
)

// Parts is a package as text by part name.
type Parts map[string]string

// Workbook returns the least workbook that has these sheets, each with its own name in A1. It has no styles.
func Workbook(sheets ...string) Parts {
	const kind = "application/vnd.openxmlformats-officedocument.spreadsheetml."
	p := Parts{
		Types: `<Types xmlns="http://schemas.openxmlformats.org/package/2006/content-types">` +
			`<Default Extension="rels" ContentType="application/vnd.openxmlformats-package.relationships+xml"/>` +
			`<Override PartName="/xl/workbook.xml" ContentType="` + kind + `sheet.main+xml"/></Types>`,
		WorkbookPart: `<workbook xmlns="` + Main + `" xmlns:r="` + Links + `"><sheets></sheets></workbook>`,
	}
	p.Link("_rels/.rels", "rId1", "officeDocument", WorkbookPart)
	for i, name := range sheets {
		part := fmt.Sprintf("worksheets/sheet%d.xml", i+1)
		p["xl/"+part] = `<worksheet xmlns="` + Main + `" xmlns:r="` + Links + `"><sheetData><row r="1"><c r="A1" t="inlineStr"><is><t>` +
			name + `</t></is></c></row></sheetData></worksheet>`
		p.Insert(WorkbookPart, "</sheets>", fmt.Sprintf(`<sheet name="%s" sheetId="%d" r:id="rId%[2]d"/>`, name, i+1))
		p.Insert(Types, "</Types>", `<Override PartName="/xl/`+part+`" ContentType="`+kind+`worksheet+xml"/>`)
		p.Link(WorkbookLinks, fmt.Sprint("rId", i+1), "worksheet", part)
	}
	return p
}

// Replace changes every occurrence of a text in a part. It panics when there is none, as the test is then void.
func (p Parts) Replace(part, old, with string) {
	if !strings.Contains(p[part], old) {
		panic(fmt.Sprintf("%s lacks %s", part, old))
	}
	p[part] = strings.ReplaceAll(p[part], old, with)
}

// Insert puts XML before a text in a part.
func (p Parts) Insert(part, before, xml string) { p.Replace(part, before, xml+before) }

// Link adds a relationship to a part of relationships, which it makes if need be.
func (p Parts) Link(part, id, kind, target string) {
	if p[part] == "" {
		p[part] = `<Relationships xmlns="http://schemas.openxmlformats.org/package/2006/relationships"></Relationships>`
	}
	p.Insert(part, "</Relationships>", fmt.Sprintf(`<Relationship Id="%s" Type="%s/%s" Target="%s"/>`, id, Links, kind, target))
}

// MakeStrict changes the namespaces to those of Strict Open XML.
func (p Parts) MakeStrict() {
	strict := strings.NewReplacer(Main, "http://purl.oclc.org/ooxml/spreadsheetml/main", Links, "http://purl.oclc.org/ooxml/officeDocument/relationships")
	for name, text := range p {
		p[name] = strict.Replace(text)
	}
}

// Zip returns the parts as a file.
func (p Parts) Zip(tb testing.TB) []byte {
	tb.Helper()
	var file bytes.Buffer
	archive := zip.NewWriter(&file)
	for _, name := range slices.Sorted(maps.Keys(p)) {
		w, err := archive.Create(name)
		Must(tb, err)
		_, err = io.WriteString(w, p[name])
		Must(tb, err)
	}
	Must(tb, archive.Close())
	return file.Bytes()
}

// Unzip returns the parts of a file, whose checksums must hold and whose names must differ.
func Unzip(tb testing.TB, file []byte) Parts {
	tb.Helper()
	archive, err := zip.NewReader(bytes.NewReader(file), int64(len(file)))
	Must(tb, err)
	p := Parts{}
	for _, f := range archive.File {
		r, err := f.Open()
		Must(tb, err)
		text, err := io.ReadAll(r)
		Must(tb, err)
		if _, again := p[f.Name]; again {
			tb.Fatalf("two parts are called %s", f.Name)
		}
		p[f.Name] = string(text)
	}
	return p
}

// Must ends a test at an error.
func Must(tb testing.TB, err error) {
	tb.Helper()
	if err != nil {
		tb.Fatal(err)
	}
}
