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
	Format = 1
)

// Marker returns the defined name that marks a sheet as a result.
//
// The name holds a checksum of what the sheet is called and refers to the sheet's cells. A spreadsheet program
// keeps the reference up to date, so the two stop agreeing when a planner renames or copies the sheet, which
// makes it theirs, and when they delete it and give another sheet its name.
func Marker(sheet string) Name {
	return Name{
		Name:    fmt.Sprintf("%ssheet_%08x", NamePrefix, crc32.ChecksumIEEE([]byte(sheet))),
		Formula: "'" + strings.ReplaceAll(sheet, "'", "''") + "'!$A$1:$XFD$1048576",
		Sheet:   -1,
	}
}

// markedSheets returns the names of the sheets whose Marker is intact.
func (p *Package) markedSheets() map[string]bool {
	marked := map[string]bool{}
	for _, name := range p.Names {
		sheet, _, _ := strings.Cut(name.Formula, "!")
		sheet = strings.ReplaceAll(strings.Trim(sheet, "'"), "''", "'")
		if strings.EqualFold(name.Name, Marker(sheet).Name) {
			marked[sheet] = true
		}
	}
	return marked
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
