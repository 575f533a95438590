package answer

import (
	"strings"

	"stockdrop/solver/plan"
	"stockdrop/workbook/internal/prose"
	"stockdrop/workbook/internal/sheet"
)

// Place returns "Items B4", or as much of it as is known.
func Place(p plan.Finding) string { return strings.TrimSpace(p.Sheet + " " + p.Cell) }

// At returns the place as the start of a sentence.
func At(p plan.Finding) string { return prose.Choose(Place(p) == "", "", Place(p)+":") }

// SeverityCell returns the severity in its tone.
func SeverityCell(p plan.Finding) sheet.Value {
	if p.Severity == plan.Error {
		return sheet.Text(string(p.Severity)).In(sheet.Alarm)
	}
	return sheet.Text(string(p.Severity)).In(sheet.Caution)
}

// LinkFrom returns text that links to the problem's cell, if it has one and that is in the result.
func LinkFrom(p plan.Finding, text string, host Host) sheet.Value {
	if p.Cell == "" || host.Has == nil || !host.Has(p.Sheet) {
		return sheet.Text(text)
	}
	return sheet.Text(text).LinkedTo(p.Sheet, p.Cell)
}

// Note is a sentence that helps to read an item's answer.
type Note struct {
	Kind sheet.Value
	Text string
}

func notesOf(it *Prepared) []Note {
	if !it.Solved() {
		return nil
	}
	var notes []Note
	for _, p := range it.Problems {
		notes = append(notes, Note{SeverityCell(p), prose.Sentences(At(p), p.Problem, p.Fix)})
	}
	for _, text := range it.Notes {
		for _, m := range it.Said {
			if m.Text == text {
				text = m.Labelled(it.Labels)
			}
		}
		notes = append(notes, Note{sheet.Text("note"), text})
	}
	return notes
}

// Kind is what findings of one kind have in common, whatever their arguments.
type Kind struct {
	severity plan.Severity
	code     plan.Code
	field    plan.Field
	fix      string // of a finding without a code
}

// KindOf returns the kind of a finding.
func KindOf(f plan.Finding) Kind {
	return Kind{f.Severity, f.Code, f.Field, prose.Choose(f.Code == "", f.Fix, "")}
}
