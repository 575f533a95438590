// Package opc opens the bytes of a workbook as a package of parts (Open Packaging Conventions, ECMA-376 part 2).
//
// It tells what a file is by its content, enforces the size limits, and knows the sheet list and the marks that
// stockdrop leaves in a workbook. It reads no cells. Transitional and Strict files look alike through it.
package opc

import (
	"bufio"
	"bytes"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"strings"

	"github.com/klauspost/compress/zip"
	"golang.org/x/text/encoding/unicode"

	"stockdrop/solver/plan"
	"stockdrop/workbook/internal/markup"
)

// Package is an open workbook. It is safe for concurrent use, and its fields must not be changed.
type Package struct {
	Workbook    string  // the name of the main part, usually xl/workbook.xml
	Sheets      []Sheet // in the order of their tabs
	Names       []Name
	Strict      bool    // saved as Strict Open XML
	Date1904    bool    // date serials count from 1904
	Recalculate bool    // the file asks for its formulas to be worked out on opening, so saved values may be placeholders
	Manual      bool    // formulas are worked out only on request
	Export      *Export // nil unless the workbook was made here, from a text file or from several files

	data   []byte
	parts  []string
	files  map[string]*zip.File        // by Key
	parsed map[string]*markup.Document // by Key: the workbook and its styles, which may be large and which several callers need
}

// Export tells how some files became a workbook.
type Export struct {
	Remarks  []string       // on how each was read
	Warnings []plan.Finding // about what they did not prove
	TooLarge bool           // for a result to carry without need
}

// Whole returns a workbook that was made here, and is too large to carry without need, as one that is to be carried.
func (p *Package) Whole() *Package {
	whole, export := *p, *p.Export
	whole.Export, export.TooLarge = &export, false
	return &whole
}

// Open opens an .xlsx, .xlsm, .xltx or .xltm file. It unpacks only the few parts that describe the workbook.
// Every error is a [plan.Finding] that says what the file is and what to do.
func Open(data []byte) (*Package, error) {
	p, err := openArchive(data)
	if err != nil {
		return nil, err
	}
	if err := p.readWorkbook(); errors.Is(err, markup.ErrTooLarge) {
		return nil, errListTooLong
	} else if err != nil {
		return nil, Damaged(p.Workbook)
	}
	if err := p.checkFormat(); err != nil {
		return nil, err
	}
	if styles := p.Related(p.Workbook, "styles"); styles != "" {
		if _, err := p.keep(styles); errors.Is(err, markup.ErrTooLarge) { // any other fault is met again by whoever needs them
			return nil, errTooManyStyles
		}
	}
	return p, nil
}

// Identify returns the error of Open for a file that is not a workbook at all, at little cost.
func Identify(data []byte) error {
	_, err := openArchive(data)
	return err
}

func openArchive(data []byte) (*Package, error) {
	if len(data) > MaxFileSize {
		return nil, errFileTooLarge
	}
	if !bytes.HasPrefix(data, []byte("PK\x03\x04")) && !bytes.HasPrefix(data, []byte("PK\x05\x06")) {
		return nil, identify(data)
	}
	p := &Package{data: data, files: map[string]*zip.File{}, parsed: map[string]*markup.Document{}}
	if err := p.list(); err != nil {
		return nil, err
	}
	if err := p.findWorkbook(); err != nil {
		return nil, err
	}
	return p, nil
}

// list reads the zip directory. The sizes that it states can be trusted: a reader fails rather than pass them.
func (p *Package) list() error {
	if bytes.Count(p.data, []byte("PK\x01\x02")) > maxParts { // the signature of a directory entry
		return errTooManyParts
	}
	archive, _ := zip.NewReader(bytes.NewReader(p.data), int64(len(p.data))) // odd paths are harmless: none is used on disk
	if archive == nil {
		return errCutOff
	}
	var unpacked uint64
	for _, file := range archive.File {
		name := partName(file)
		unpacked += min(file.UncompressedSize64, maxUnpacked+1)
		switch {
		case unpacked > maxUnpacked:
			return errUnpacksTooLarge
		case file.Flags&1 != 0:
			return errLocked
		case name == "" || strings.HasSuffix(name, "/"):
			continue
		case p.Has(name):
			return Damaged(name)
		}
		p.parts = append(p.parts, name)
		p.files[Key(name)] = file
	}
	return nil
}

// Key returns the form of a part's name in which two spellings of it are equal.
func Key(part string) string { return strings.ToLower(unescape(strings.TrimPrefix(part, "/"))) }

// Parts returns the names of all parts, in the order of the file.
func (p *Package) Parts() []string { return p.parts }

// Has reports whether there is such a part.
func (p *Package) Has(part string) bool { return p.File(part) != nil }

// File returns the zip entry of a part, or nil.
func (p *Package) File(part string) *zip.File { return p.files[Key(part)] }

// Open streams an XML part as UTF-8 without a byte order mark, whatever its declaration says.
// Damage to the file shows as an error from Read, at the latest in place of io.EOF.
func (p *Package) Open(part string) (io.ReadCloser, error) {
	file := p.File(part)
	if file == nil {
		return nil, fmt.Errorf("%s: %w", part, fs.ErrNotExist)
	}
	raw, err := file.Open()
	if err != nil {
		return nil, fmt.Errorf("%s: %w", part, err)
	}
	return struct {
		io.Reader
		io.Closer
	}{asUTF8(raw), raw}, nil
}

func asUTF8(r io.Reader) io.Reader {
	buffered := bufio.NewReader(r)
	start, err := buffered.Peek(3)
	switch {
	case err != nil:
		return io.MultiReader(bytes.NewReader(start), r) // too short for a mark; r repeats its error
	case string(start) == "\ufeff":
		_, _ = buffered.Discard(len(start)) // they are in the buffer
	case isUTF16(start):
		return unicode.UTF16(unicode.LittleEndian, unicode.ExpectBOM).NewDecoder().Reader(buffered)
	}
	return buffered
}

// EncodeAs returns a writer that takes UTF-8 and gives w the encoding and the byte order mark that a part has.
// It undoes what Open does.
func (p *Package) EncodeAs(part string, w io.Writer) io.Writer {
	var start [3]byte
	if raw, err := p.File(part).Open(); err == nil { // a part that cannot be read has no mark
		defer raw.Close()
		_, _ = io.ReadFull(raw, start[:])
	}
	switch {
	case string(start[:]) == "\ufeff":
		return unicode.UTF8BOM.NewEncoder().Writer(w)
	case isUTF16(start[:]):
		return unicode.UTF16(unicode.LittleEndian, unicode.UseBOM).NewEncoder().Writer(w)
	}
	return w
}

func isUTF16(start []byte) bool {
	return bytes.HasPrefix(start, []byte("\xff\xfe")) || bytes.HasPrefix(start, []byte("\xfe\xff"))
}

// Parse reads one of the parts that describe a workbook, such as its styles. It refuses a part of more than 32 MB.
func (p *Package) Parse(part string) (*markup.Document, error) {
	if doc := p.parsed[Key(part)]; doc != nil {
		return doc.Unedited(), nil
	}
	r, err := p.Open(part)
	if err != nil {
		return nil, err
	}
	defer r.Close()
	size := p.File(part).UncompressedSize64
	if size > maxParsed {
		return nil, fmt.Errorf("%s: %w", part, markup.ErrTooLarge)
	}
	var text strings.Builder
	text.Grow(int(size))
	if _, err := io.Copy(&text, r); err != nil {
		return nil, fmt.Errorf("%s: %w", part, err)
	}
	doc, err := markup.Parse(text.String())
	if err != nil {
		return nil, fmt.Errorf("%s: %w", part, err)
	}
	return doc, nil
}

// keep parses a part once for all later calls of Parse.
func (p *Package) keep(part string) (*markup.Document, error) {
	doc, err := p.Parse(part)
	p.parsed[Key(part)] = doc
	return doc, err
}

// Spelling returns the name of an existing part as the file has it.
func (p *Package) Spelling(part string) string { return partName(p.File(part)) }

func partName(file *zip.File) string {
	return strings.TrimPrefix(strings.ReplaceAll(file.Name, `\`, "/"), "/")
}
