package opc

import (
	"archive/zip"
	"bytes"
	"encoding/binary"
	"errors"
	"fmt"
	"io"
	"reflect"
	"strings"
	"testing"

	"github.com/xuri/excelize/v2"
	"golang.org/x/text/encoding/unicode"

	"stockdrop/solver/plan"
	"stockdrop/workbook/internal/opc/opctest"
)

func utf16(text string, bom unicode.BOMPolicy) string {
	encoded, _ := unicode.UTF16(unicode.LittleEndian, bom).NewEncoder().String(text)
	return encoded
}

// compound returns the least Office 97 container that has a stream of that name.
func compound(stream string) []byte {
	const sector, free, end = 512, 0xffffffff, 0xfffffffe
	file := make([]byte, 3*sector)
	put := func(at int, values ...uint32) {
		for i, v := range values {
			binary.LittleEndian.PutUint32(file[at+4*i:], v)
		}
	}
	copy(file, "\xd0\xcf\x11\xe0\xa1\xb1\x1a\xe1")
	put(24, 0x0003003e, 0x0009fffe, 6, 0, 0, 1, 1, 0, 4096, end, 0, end, 0, 0)
	put(sector, 0xfffffffd, end)
	for i, name := range []string{"Root Entry", stream} {
		at := 2*sector + 128*i
		copy(file[at:], utf16(name, unicode.IgnoreBOM))
		put(at+64, uint32(2*len(name)+2)|[]uint32{5, 2}[i]<<16, free, free, []uint32{1, free}[i])
		put(at+116, end)
	}
	return file
}

func encrypted(t *testing.T) []byte {
	file, err := excelize.Encrypt(opctest.Workbook("Items").Zip(t), &excelize.Options{Password: "made up"})
	opctest.Must(t, err)
	return file
}

// claiming returns a zip file of empty parts that each claim a size.
func claiming(t *testing.T, parts int, size uint64) []byte {
	var file bytes.Buffer
	archive := zip.NewWriter(&file)
	for i := range parts {
		_, err := archive.CreateRaw(&zip.FileHeader{Name: fmt.Sprint(i), UncompressedSize64: size})
		opctest.Must(t, err)
	}
	opctest.Must(t, archive.Close())
	return file.Bytes()
}

func edited(t *testing.T, part, old, with string) []byte {
	p := opctest.Workbook("Items")
	p.Replace(part, old, with)
	return p.Zip(t)
}

func withNames(t *testing.T, names string) []byte {
	return edited(t, opctest.WorkbookPart, "</workbook>", "<definedNames>"+names+"</definedNames></workbook>")
}

func withStyles(t *testing.T, lists string) []byte {
	p := opctest.Workbook("Items")
	p["xl/styles.xml"] = "<styleSheet>" + lists + "</styleSheet>"
	p.Link(opctest.WorkbookLinks, "rId9", "styles", "styles.xml")
	return p.Zip(t)
}

func TestRefusalsSayWhatTheFileIs(t *testing.T) {
	whole := opctest.Workbook("Items").Zip(t)
	docx := opctest.Parts{"word/document.xml": "<document/>"}
	docx.Link("_rels/.rels", "rId1", "officeDocument", "word/document.xml")
	twice := opctest.Workbook("Items")
	twice["XL/Workbook.xml"] = twice[opctest.WorkbookPart]
	for name, c := range map[string]struct {
		file []byte
		says string
	}{
		"empty":             {nil, "empty"},
		"space not written": {make([]byte, 5000), "empty"},
		"half":              {whole[:len(whole)/2], "cut off"},
		"half an xls":       {compound("Workbook")[:700], "cut off"},
		"password":          {encrypted(t), "password"},
		"label":             {compound("EncryptedPackage"), "sensitivity label"},
		"xls":               {compound("Workbook"), "(.xls)"},
		"Excel 4":           {[]byte("\x09\x04\x06\x00\x00\x00\x10\x00"), "(.xls)"},
		"doc":               {compound("WordDocument"), "text document"},
		"docx":              {docx.Zip(t), "text document"},
		"xlsb":              {opctest.Parts{"xl/workbook.bin": ""}.Zip(t), "(.xlsb)"},
		"ods":               {opctest.Parts{"mimetype": "", "content.xml": ""}.Zip(t), "(.ods)"},
		"numbers":           {opctest.Parts{"Index/Document.iwa": ""}.Zip(t), "Apple Numbers"},
		"zip":               {opctest.Parts{"plan.xlsx": string(whole)}.Zip(t), "zip archive"},
		"csv starting PK":   {[]byte("PK,Mean\nA,3\n"), ErrUnknown.Problem},
		"gzip":              {[]byte("\x1f\x8b\x08"), "(.gz)"},
		"html":              {[]byte("\ufeff <html><table>"), "web page"},
		"pdf":               {[]byte("%PDF-1.7"), "PDF"},
		"picture":           {[]byte("\x89PNG\r\n\x1a\n\x00\x00"), "not an Excel workbook"},
		"broken XML":        {edited(t, opctest.WorkbookPart, "</sheets>", ""), "damaged"},
		"no sheets":         {edited(t, opctest.WorkbookPart, "<sheet ", "<other "), "damaged"},
		"a part twice":      {twice.Zip(t), "damaged"},
		"unpacks too large": {claiming(t, 3, 400<<20), "1 GB"},
		"sizes overflow":    {claiming(t, 4, 1<<62), "1 GB"},
		"too many parts":    {claiming(t, maxParts+1, 0), "50,000"},
		"too many names":    {withNames(t, strings.Repeat("<a/>", 400_000)), "400,000"},
		"too many styles":   {withStyles(t, strings.Repeat("<a/>", 400_000)), "cell formats and styles"},
		"too large":         {make([]byte, MaxFileSize+1), "200 MB"},
		"newer format":      {withNames(t, `<definedName name="stockdrop_format">4</definedName>`), "newer stockdrop"},
	} {
		_, err := Open(c.file)
		if refusal, ok := errors.AsType[plan.Finding](err); !ok || !strings.Contains(refusal.Problem, c.says) || refusal.Fix == "" {
			t.Errorf("%s: got %v, want a refusal that says %q", name, err, c.says)
		}
	}
}

func TestTheStylesAreParsedOnce(t *testing.T) {
	p, err := Open(withStyles(t, "<fonts/>"))
	opctest.Must(t, err)
	first, _ := p.Parse("xl/styles.xml")
	if second, _ := p.Parse("xl/styles.xml"); first.Root != second.Root || first == second {
		t.Error("two callers must share the elements, and each have its own edits")
	}
}

func TestEveryDialectOpensAlike(t *testing.T) {
	for name, change := range map[string]func(opctest.Parts){
		"plain":  func(opctest.Parts) {},
		"strict": opctest.Parts.MakeStrict,
		"prefixed": func(p opctest.Parts) {
			p[opctest.WorkbookPart] = strings.NewReplacer("</", "</x:", "<", "<x:", "xmlns=", "xmlns:x=").Replace(p[opctest.WorkbookPart])
		},
		"UTF-16": func(p opctest.Parts) {
			for part, text := range p {
				p[part] = utf16(`<?xml version="1.0" encoding="UTF-16"?>`+text, unicode.UseBOM)
			}
		},
		"absolute targets in other letters": func(p opctest.Parts) { p.Replace(opctest.WorkbookLinks, `"worksheets/`, `"/XL/Work%73heets/`) },
		"backslashes": func(p opctest.Parts) {
			p[`xl\worksheets\sheet1.xml`] = p[opctest.FirstSheet]
			delete(p, opctest.FirstSheet)
		},
	} {
		t.Run(name, func(t *testing.T) {
			parts := opctest.Workbook("R&amp;D", "Items")
			parts.Insert(opctest.WorkbookPart, "<sheets>", `<workbookPr date1904="true"/>`)
			parts.Insert(opctest.WorkbookPart, `sheetId="2"`, `state="veryHidden" `)
			change(parts)
			p, err := Open(parts.Zip(t))
			opctest.Must(t, err)
			if len(p.Sheets) != 2 || p.Sheets[0].Name != "R&D" || p.Sheets[0].Kind != "worksheet" || p.Sheets[0].Hidden || !p.Sheets[1].Hidden ||
				!p.Date1904 || p.Strict != (name == "strict") {
				t.Fatalf("got %+v, 1904 %v, strict %v", p.Sheets, p.Date1904, p.Strict)
			}
			r, err := p.Open(p.Sheets[0].Part)
			opctest.Must(t, err)
			if text, err := io.ReadAll(r); err != nil || !strings.HasPrefix(string(text), "<") || !strings.Contains(string(text), "R&amp;D") {
				t.Errorf("read %q, %v", text, err)
			}
		})
	}
}

func TestAResultSheetIsKnownByItsMarkerAlone(t *testing.T) {
	marker := Marker("Summary").Name
	for name, c := range map[string]struct {
		scope, refersTo string
		want            []bool
	}{
		"as written":         {"0", Marker("Summary").Formula, []bool{true, false}},
		"as Excel writes it": {"0", "Summary!$1:$1048576", []bool{true, false}},
		"made workbook-wide": {"", "Summary!$1:$1048576", []bool{true, false}},
		"renamed by a script, and the name used again": {"1", "Summary!$1:$1048576", []bool{false, false}},
		"renamed or copied":                            {"1", "March!$1:$1048576", []bool{false, false}},
		"deleted":                                      {"", "#REF!", []bool{false, false}},
	} {
		parts := opctest.Workbook("Summary", "March")
		parts.Insert(opctest.WorkbookPart, "</workbook>", `<definedNames><definedName name="`+marker+`" localSheetId="`+c.scope+`">`+c.refersTo+`</definedName></definedNames>`)
		p, err := Open(parts.Zip(t))
		opctest.Must(t, err)
		if got := []bool{p.Sheets[0].Result, p.Sheets[1].Result}; !reflect.DeepEqual(got, c.want) {
			t.Errorf("%s: got %v, want %v", name, got, c.want)
		}
	}
}

func FuzzOpen(f *testing.F) {
	f.Add(opctest.Workbook("Items").Zip(f))
	f.Add(compound("Workbook"))
	f.Add([]byte("Item,Mean"))
	f.Fuzz(func(t *testing.T, file []byte) {
		p, err := Open(file)
		if _, explained := errors.AsType[plan.Finding](err); !explained && (err != nil || len(p.Sheets) == 0) {
			t.Fatalf("neither a workbook nor a refusal: %v", err)
		}
	})
}
