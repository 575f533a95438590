package report

import "stockdrop/workbook/internal/sheet"

// note is a sentence that helps to read an item's answer.
type note struct {
	kind sheet.Value
	text string
}

func notesOf(it *item) []note {
	if !it.solved() {
		return nil
	}
	var notes []note
	for _, p := range it.Problems {
		notes = append(notes, note{p.severity(), sentences(p.at(), p.Problem, p.Fix)})
	}
	for _, text := range it.Notes {
		notes = append(notes, note{sheet.Text("note"), it.Labelled(text)})
	}
	return notes
}

var notesSheet = &definition{
	name:  "Notes",
	title: "What to keep in mind about each plan",
	hints: []hint{
		{text: "Item view shows these beside the item's plan. Only a warning asks anything of you; Problems links each one to its cell."},
	},
	rows: func(it *item) int { return len(it.notes) },
	columns: []column{
		{
			name: "Kind", help: "Warning: an input may need mending. Note: for your information.",
			value: func(it *item, i int) sheet.Value { return it.notes[i].kind },
		},
		{
			name: "Note", format: sheet.Prose, width: 100, help: "What to know.",
			value: func(it *item, i int) sheet.Value { return sheet.Text(it.notes[i].text) },
		},
	},
}
