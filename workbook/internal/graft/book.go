// Package graft writes a result: stockdrop's own sheets in front of a planner's workbook.
//
// The planner's parts are copied as they lie in the zip file, still compressed. Only the parts that list the others
// are edited: the workbook, its styles and shared strings, the relationships and the content types. An earlier result and any macros
// are left out. Every part is checked before the first byte is written.
package graft

import (
	"errors"
	"fmt"
	"io"
	"runtime"
	"slices"
	"strings"

	"stockdrop/solver/plan"
	"stockdrop/workbook/internal/opc"
)

// Book is a result in the making. It is not safe for concurrent use.
type Book struct {
	host     *host
	carried  bool
	warnings []plan.Finding
	remarks  []string
	names    []opc.Name
	slots    chan struct{} // bounds the chunks of rows that are being compressed
}

// New starts a result on top of a planner's workbook, or on nothing when original is nil.
//
// It reads and checks all of the original. Where that cannot be carried safely, the result will hold
// stockdrop's sheets only, and Warnings says so. This is settled here because style ids depend on it.
func New(original *opc.Package) *Book {
	b := &Book{slots: make(chan struct{}, runtime.GOMAXPROCS(0)+1)}
	switch {
	case original == nil:
	case original.Export != nil && original.Export.TooLarge:
		b.remarks = []string{"The input has more than a million values, too many to copy into this result. " +
			"A cell that a finding names is that cell of your file, as Excel opens it."}
	default:
		if err := b.carry(original); err != nil {
			b.warnings = []plan.Finding{{
				Severity: plan.Warning, Code: "sheets-not-copied",
				Problem: fmt.Sprintf("Your own sheets could not be copied safely, so this workbook holds the results only. Your original is unchanged. (Cause: %v.)", err),
				Fix:     "Open the original in Excel, accept any repair that Excel offers, and save a copy as .xlsx.",
			}}
		}
	}
	if original != nil && original.Export != nil {
		b.warnings, b.remarks = append(b.warnings, original.Export.Warnings...), append(b.remarks, original.Export.Remarks...)
	}
	if !b.carried {
		b.host = emptyHost()
	}
	return b
}

// carry adopts the original. It rehearses the edits that Write will make, so that a workbook which defeats them
// is found out in time.
func (b *Book) carry(original *opc.Package) (err error) {
	if b.host, err = survey(original); err != nil {
		return err
	}
	if err := check(b.listings(b.place([]*Sheet{b.NewSheet("Summary")}))); err != nil {
		return err
	}
	b.carried, b.warnings = true, b.host.warnings()
	return nil
}

// Carried reports whether the planner's sheets will be in the result.
func (b *Book) Carried() bool { return b.carried }

// Manual reports whether the result, like its original, works out formulas only on request.
func (b *Book) Manual() bool { return b.host.Manual }

// Date1904 reports whether the result, like its original, counts date serials from 1904.
func (b *Book) Date1904() bool { return b.host.Date1904 }

// Remarks says what needs no fix about an original that was a text export.
func (b *Book) Remarks() []string { return b.remarks }

// Warnings says what of the original will be missing from the result, and what was unsure in a text export.
func (b *Book) Warnings() []plan.Finding { return b.warnings }

// Name returns what a result sheet is called: as wanted, or "NAME (result)" when the planner has a sheet of that name.
func (b *Book) Name(wanted string) string {
	name := wanted
	for n := 1; b.host.hasSheet(name); n++ {
		name = fmt.Sprintf("%s (result %d)", wanted, n)
		if n == 1 {
			name = wanted + " (result)"
		}
	}
	return name
}

// Style returns the id by which a cell takes a style.
func (b *Book) Style(s Style) int { return b.host.styles.cell(s) }

// Tint returns the id by which a conditional format takes a background colour.
func (b *Book) Tint(colour string) int {
	return b.host.styles.id("dxfs", "<dxf>"+Style{Fill: colour}.fill()+"</dxf>")
}

// Define adds a workbook-wide name. It must start with [opc.NamePrefix], by which a later run knows to remove it.
func (b *Book) Define(name, formula string) {
	b.names = append(b.names, opc.Name{Name: name, Formula: formula, Sheet: -1})
}

// Write writes the result, with the sheets in front in the order given and the first of them active.
// It may be called once. Nothing is written unless every part passes its check.
func (b *Book) Write(out io.Writer, sheets ...*Sheet) error {
	if err := b.checkNames(sheets); err != nil {
		return err
	}
	placed := b.place(sheets)
	entries, err := checked(b.listings(placed)...)
	if err != nil {
		return err
	}
	shared, err := b.host.stringsEntry()
	if err != nil {
		return err
	}
	entries = append(entries, shared...)
	for _, sheet := range placed {
		own, err := sheet.entries()
		if err != nil {
			return fmt.Errorf("sheet %s: %w", sheet.Name, err)
		}
		entries = append(entries, own...)
	}
	return writeArchive(out, append(entries, b.host.entries...))
}

func (b *Book) checkNames(sheets []*Sheet) error {
	if len(sheets) == 0 {
		return errors.New("a result needs a sheet")
	}
	for i, sheet := range sheets {
		same := func(other *Sheet) bool { return strings.EqualFold(other.Name, sheet.Name) }
		if slices.ContainsFunc(sheets[:i], same) || b.host.hasSheet(sheet.Name) {
			return fmt.Errorf("two sheets are called %s", sheet.Name)
		}
	}
	for _, name := range b.names {
		if !strings.HasPrefix(name.Name, opc.NamePrefix) {
			return fmt.Errorf("the name %s does not start with %s", name.Name, opc.NamePrefix)
		}
	}
	return nil
}
