package report

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"stockdrop/workbook/internal/graft"
	"stockdrop/workbook/internal/input"
	"stockdrop/workbook/internal/prose"
	"stockdrop/workbook/internal/sheet"
)

var subjectColumns = []sheet.Column{
	{Name: "Sheet", Always: true, Help: "The sheet, or for an export what it was read as."},
	{Name: "Heading", Always: true, Format: sheet.Prose, Width: 22, Help: "The column's heading. Blank: the sheet as a whole."},
	{Name: "Value", Always: true, Format: sheet.Prose, Width: 18, Help: "A code in that column. Blank: the column as a whole."},
}

var questionColumns = slices.Concat(subjectColumns, []sheet.Column{
	{Name: "Examples", Always: true, Format: sheet.Prose, Width: 28, Help: "Some of its values, or how many rows have the code."},
	{Name: "Question", Always: true, Format: sheet.Prose, Width: 52, Help: "What could not be told from the file."},
	{Name: "Best guess", Always: true, Help: "The likeliest answer. It does not count as yours until you choose it."},
	{Name: "Answer", Always: true, Help: "Choose from the list, or type anything that Means on a Columns sheet takes."},
})

var answerColumns = slices.Concat(subjectColumns, []sheet.Column{
	{Name: "Means", Always: true, Help: "What you answered. You may change it here."},
	{Name: "Unit", Always: true, Help: "What its numbers count, if Means does not say."},
})

// Questions returns how many are open, without those that only some answer would raise. It comes after Write.
func (r *Report) Questions() int {
	if at := slices.IndexFunc(r.questions, func(q input.Question) bool { return q.Weight == input.IfOtherSheet }); at >= 0 {
		return at
	}
	return len(r.questions)
}

// ask keeps the questions of a reading, the weightiest first.
func (r *Report) ask(questions []input.Question) {
	r.questions = slices.Clone(questions)
	slices.SortStableFunc(r.questions, func(a, b input.Question) int { return cmp.Compare(a.Weight, b.Weight) })
}

func subjectCells(s input.Subject) []sheet.Value {
	return []sheet.Value{sheet.Text(s.Sheet), sheet.Text(s.Heading), sheet.Text(s.Value)}
}

// questionSheet returns the sheet on which the planner answers. The workbook opens on it.
func (r *Report) questionSheet() []*graft.Sheet {
	const longestExample = 30
	table := sheet.NewTable(r.book, sheet.Layout{
		Name: input.QuestionsSheet, Title: "What your file does not say for sure", Columns: questionColumns, Lines: 1, Addressed: true, Tab: sheet.Orange,
	})
	for _, q := range r.questions {
		var examples []string
		for _, text := range q.Examples {
			examples = append(examples, fmt.Sprintf("%.*s", longestExample, prose.OneLine(text)))
		}
		table.Add([][]sheet.Value{append(subjectCells(q.Subject), sheet.Text(strings.Join(examples, "; ")), sheet.Text(q.Text), sheet.Text(q.Guess), sheet.Value{})})
		table.Offer("Answer", q.Answers)
	}
	hint := "These could change the orders. Choose each Answer, save, and " + prose.Choose(r.book.Carried(),
		"solve or drop this file again.", "give this file as the standing workbook when you solve or drop your export again.")
	return table.Close(sheet.Heading{Lines: []sheet.Value{sheet.Text(hint)}, Selected: len(r.questions) > 0})
}

// answerSheet keeps the answers so far as rows of a Columns sheet.
func (r *Report) answerSheet(answers []input.Answer) []*graft.Sheet {
	table := sheet.NewTable(r.book, sheet.Layout{Name: input.AnswersSheet, Title: "Your answers", Columns: answerColumns, Lines: 1, Addressed: true})
	for _, a := range answers {
		table.Add([][]sheet.Value{append(subjectCells(a.Subject), sheet.Text(a.Means), sheet.Text(a.Unit))})
	}
	hint := "Copy the header and the rows to a sheet named Columns in your standing workbook, and the next export is read without these questions."
	return table.Close(sheet.Heading{Lines: []sheet.Value{sheet.Text(hint)}})
}

// questionLines are the first few questions, for a mail.
func (r *Report) questionLines() []string {
	const most = 5
	if len(r.questions) == 0 {
		return nil
	}
	lines := []string{"The orders may be wrong until you answer on the Questions sheet of the result, and drop that file again:"}
	for _, q := range r.questions[:min(r.Questions(), most)] {
		about := slices.DeleteFunc([]string{q.Sheet, q.Heading, q.Value}, func(s string) bool { return s == "" })
		lines = append(lines, "- "+strings.Join(about, ", ")+": "+q.Text)
	}
	if r.Questions() > most {
		lines = append(lines, prose.Say("- and %d more", r.Questions()-most))
	}
	return append(lines, "")
}
