package mapping

import (
	"stockdrop/workbook/internal/cells"
	"stockdrop/workbook/internal/input"
	"stockdrop/workbook/internal/opc"
	"stockdrop/workbook/internal/read/journal"
	"stockdrop/workbook/internal/read/words"
)

// ReadAnswers returns what a planner has answered in an earlier result: on its Questions sheet, and before that,
// as its Columns sheet has kept it. A sheet that cannot be read holds no answers, and the questions are asked again.
func ReadAnswers(source *cells.Book, sheets []opc.Sheet) (rules Rules) {
	for _, from := range []struct{ sheet, column string }{{input.QuestionsSheet, "Answer"}, {input.AnswersSheet, "Means"}} {
		for i, s := range sheets {
			if !s.Result || input.Unsuffixed(s.Name) != from.sheet {
				continue
			}
			if sheet, err := source.Sheet(i); err == nil {
				rules = append(rules, answersOn(sheet, from.column)...)
			}
		}
	}
	return rules
}

// answersOn returns the rows of a result sheet that have a word in one of its columns.
func answersOn(sheet *cells.Sheet, column string) (rules Rules) {
	var columns map[string]int
	for at := range min(sheet.Len(), maxRules) {
		row := sheet.Row(at, nil)
		text := func(name string) string {
			if col, ok := columns[name]; ok {
				return words.Tidy(row.At(col).String())
			}
			return ""
		}
		_, hasHeader := columns[column]
		switch {
		case !hasHeader:
			columns = map[string]int{}
			for _, c := range row.Cells {
				columns[c.Text] = c.Col
			}
		case text(column) != "":
			r := journal.Rule{Sheet: text("Sheet"), Heading: text("Heading"), Value: text("Value"), Means: text(column), Unit: text("Unit")}
			rules = append(rules, &Rule{Rule: r, at: journal.At(sheet, row.At(columns[column])), isAnswer: true})
		}
	}
	return rules
}

// Answers returns the latest of the planner's answers about each thing, if it was of use.
func (rs Rules) Answers() (answers []input.Answer) {
	seen := map[input.Subject]bool{}
	for _, r := range rs {
		subject := input.Subject{Sheet: r.Sheet, Heading: r.Heading, Value: r.Value}
		if r.isAnswer && r.Used && !seen[subject] {
			answers, seen[subject] = append(answers, input.Answer{Subject: subject, Means: r.Means, Unit: r.Unit}), true
		}
	}
	return answers
}
