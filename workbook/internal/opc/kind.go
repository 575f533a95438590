package opc

import (
	"bytes"
	"encoding/binary"
	"errors"
	"fmt"
	"io"
	"slices"
	"strings"

	"github.com/richardlehane/mscfb"

	"stockdrop/solver/plan"
)

const (
	saveAsXLSX = `choose File > Save As, pick the type "Excel Workbook (*.xlsx)", and use that copy. Changing the file's name is not enough.`
	useExcel   = "Open it in Excel, " + saveAsXLSX
	useBlank   = "Fill in one of the stockdrop templates and save it as .xlsx."
	copyAgain  = "Save the workbook again as .xlsx, and let the copy finish before you move or close anything."
)

// ErrUnknown refuses a file of no kind that this package knows. It may yet be a text export.
var ErrUnknown = refusal("This file is not an Excel workbook or a CSV export.", useBlank)

// ErrArchive refuses a zip archive that is no document. It may yet hold the files of a job.
var ErrArchive = refusal("This is a zip archive inside another, or beside other files.", "Unpack it, and put all the .xlsx and CSV files in one zip archive.")

var (
	errEmpty     = refusal("This file is empty.", copyAgain)
	errCutOff    = refusal("This file is cut off or damaged: the end of the workbook is missing.", copyAgain)
	errOldExcel  = refusal("This is an Excel 97-2003 workbook (.xls), which stockdrop cannot read.", useExcel)
	errBinary    = refusal("This is an Excel binary workbook (.xlsb), which stockdrop cannot read.", useExcel)
	errWebPage   = refusal("This is a web page or an XML export, not an .xlsx workbook.", useExcel)
	errPDF       = refusal("This is a PDF document, not an Excel workbook.", useBlank)
	errDocument  = refusal("This is a text document or a presentation, not an Excel workbook.", useBlank)
	errPacked    = refusal("This is a packed file (.gz), not an Excel workbook.", "Unpack it, and use the file inside.")
	errODS       = refusal("This is an OpenDocument spreadsheet (.ods), which stockdrop cannot read.", "Open it in LibreOffice or Excel, "+saveAsXLSX)
	errNumbers   = refusal("This is an Apple Numbers file, which stockdrop cannot read.", "In Numbers choose File > Export To > Excel, and use that .xlsx copy.")
	errLocked    = refusal("This file is encrypted by a password.", "Unpack it, and use the files inside, or pack them again without a password.")
	errEncrypted = refusal("This workbook is encrypted, by a password or by a sensitivity label.",
		"In Excel choose File > Info > Protect Workbook > Encrypt with Password and clear the password, or pick a label that does not encrypt. Then save a copy as .xlsx.")
)

func refusal(problem, fix string) plan.Finding {
	return plan.Finding{Severity: plan.Error, Code: "file-refused", Problem: problem, Fix: fix}
}

// IsDocument reports whether an error refuses a file for being a text document, a presentation or a PDF.
func IsDocument(err error) bool { return errors.Is(err, errPDF) || errors.Is(err, errDocument) }

// Damaged is the refusal of a workbook of which one part cannot be read.
func Damaged(part string) plan.Finding {
	return refusal(fmt.Sprintf("This workbook is damaged: its part %.100q cannot be read.", part),
		"Open it in Excel, accept any repair that Excel offers, and save a copy as .xlsx.")
}

// identify says what a file is that is not a zip archive.
func identify(data []byte) error {
	sample, _ := io.ReadAll(io.LimitReader(asUTF8(bytes.NewReader(data)), 4096)) // what cannot be decoded is not text
	start := strings.TrimSpace(string(sample))
	switch {
	case len(bytes.Trim(data, "\x00 \t\r\n")) == 0:
		return errEmpty
	case bytes.HasPrefix(data, []byte("\xd0\xcf\x11\xe0")):
		return identifyCompound(data)
	case bytes.HasPrefix(data, []byte("\x1f\x8b")):
		return errPacked
	case strings.HasPrefix(start, "%PDF"):
		return errPDF
	case len(data) > 4 && data[0] == 0x09 && data[1] <= 0x08 && data[3] == 0: // the first record of Excel 2 to 4
		return errOldExcel
	case strings.HasPrefix(start, "<"), strings.HasPrefix(start, "MIME-Version"):
		return errWebPage
	}
	return ErrUnknown
}

// identifyCompound tells apart the files that share the container of Office 97, by the streams in it.
func identifyCompound(data []byte) (verdict error) {
	defer func() {
		if recover() != nil { // the library trusts the offsets in the file
			verdict = errCutOff
		}
	}()
	if !plausibleCompound(data) {
		return errCutOff
	}
	container, err := mscfb.New(bytes.NewReader(data))
	if err != nil {
		return errCutOff
	}
	verdict = ErrUnknown
	for _, stream := range container.File {
		switch strings.ToLower(stream.Name) {
		case "encryptedpackage", "encryptioninfo", "drmcontent":
			return errEncrypted
		case "workbook", "book":
			verdict = errOldExcel
		case "worddocument", "powerpoint document":
			return errDocument
		}
	}
	return verdict
}

// plausibleCompound checks the header's counts of sectors against the size of the file,
// because the library reserves memory by them.
func plausibleCompound(data []byte) bool {
	const sector = 512
	if len(data) < sector {
		return false
	}
	return !slices.ContainsFunc([]int{40, 44, 64, 72}, func(at int) bool {
		return int64(binary.LittleEndian.Uint32(data[at:])) > int64(len(data)/sector)
	})
}

// findWorkbook finds the main part, or says what kind of archive this is instead.
func (p *Package) findWorkbook() error {
	p.Workbook = p.Related("", "officeDocument")
	if p.Workbook == "" && p.Has("xl/workbook.xml") {
		p.Workbook = "xl/workbook.xml"
	}
	switch main := Key(p.Workbook); {
	case strings.HasSuffix(main, ".bin"), main == "" && p.Has("xl/workbook.bin"):
		return errBinary
	case strings.HasPrefix(main, "word/"), strings.HasPrefix(main, "ppt/"):
		return errDocument
	case main != "":
		return nil
	case p.Has("content.xml") && bytes.Contains(p.data[:min(len(p.data), 200)], []byte("opendocument.text")):
		return errDocument
	case p.Has("content.xml"):
		return errODS
	case p.Has("Index/Document.iwa"), p.Has("Index.zip"):
		return errNumbers
	case p.Has(ContentTypes):
		return Damaged("xl/workbook.xml")
	}
	return ErrArchive
}
