package opc

import (
	"fmt"
	"hash/crc32"
	"strconv"
	"strings"
)

// stockdrop marks a workbook with defined names, because spreadsheet programs keep those when they save.
const (
	// NamePrefix starts every workbook-wide name that stockdrop defines.
	NamePrefix = "stockdrop_"
	// FormatName is the defined name that holds the format version of a template or a result.
	FormatName = NamePrefix + "format"
	// Format is the version that this build writes, and the newest that it reads.
	Format = 3
)

const markerPrefix = NamePrefix + "sheet_"

// Marker returns the defined name that marks a sheet as a result. It is to be made local to that sheet.
//
// The name holds a checksum of what the sheet is called and refers to the sheet's cells. A spreadsheet program
// keeps the reference up to date, so the two stop agreeing when a planner renames or copies the sheet, which
// makes it theirs. Being local, it goes when the sheet is deleted, and cannot pass to another of the same name.
// The range is large enough to outlive deleted rows and columns, and small because exceljs makes an object of each cell in it.
func Marker(sheet string) Name {
	return Name{
		Name:    fmt.Sprintf("%s%08x", markerPrefix, crc32.ChecksumIEEE([]byte(sheet))),
		Formula: Quoted(sheet) + "!$A$1:$Z$100",
	}
}

// IsMarker reports whether the name is, or once was, the Marker of a sheet.
func (n Name) IsMarker() bool { return strings.HasPrefix(strings.ToLower(n.Name), markerPrefix) }

// findResults sets Result on each sheet whose Marker is intact.
// One that has become workbook-wide counts too, for the sake of programs without local names.
func (p *Package) findResults() {
	position := map[string]int{}
	for i, sheet := range p.Sheets {
		position[sheet.Name] = i
	}
	for _, name := range p.Names {
		sheet, _, _ := strings.Cut(name.Formula, "!")
		sheet = strings.ReplaceAll(strings.Trim(sheet, "$'"), "''", "'")
		at, exists := position[sheet]
		if exists && (name.Sheet == at || name.Sheet < 0) && strings.EqualFold(name.Name, Marker(sheet).Name) {
			p.Sheets[at].Result = true
		}
	}
}

const fileName = NamePrefix + "file"

// FileMark returns the defined name that says from which file a sheet came. It is to be made local to that sheet.
func FileMark(file string) Name {
	return Name{Name: fileName, Formula: `"` + strings.ReplaceAll(file, `"`, `""`) + `"`}
}

// findFiles sets File on each sheet that has a FileMark.
func (p *Package) findFiles() {
	for _, name := range p.Names {
		if strings.EqualFold(name.Name, fileName) && name.Sheet >= 0 && name.Sheet < len(p.Sheets) {
			p.Sheets[name.Sheet].File = strings.ReplaceAll(strings.Trim(name.Formula, `="`), `""`, `"`)
		}
	}
}

// checkFormat refuses a workbook from a later stockdrop, whose sheets might mean something else.
// A workbook without a stamp is a planner's own work, and is read as the present format.
func (p *Package) checkFormat() error {
	for _, name := range p.Names {
		if !strings.EqualFold(name.Name, FormatName) {
			continue
		}
		if version, err := strconv.Atoi(strings.Trim(name.Formula, `="`)); err == nil && version > Format {
			return refusal(
				fmt.Sprintf("This workbook was made by a newer stockdrop: it is in format %d, and this one reads up to format %d.", version, Format),
				"Ask for stockdrop to be upgraded, or copy your figures into a template from this version.")
		}
	}
	return nil
}
