package meaning

import (
	"stockdrop/solver/plan"
	"stockdrop/workbook/internal/cells"
	"stockdrop/workbook/internal/input"
	"stockdrop/workbook/internal/read/journal"
	"stockdrop/workbook/internal/read/names"
	"stockdrop/workbook/internal/read/shape"
)

// Check marks a table as broken if it lacks a column that it needs. It reports false, with a warning, if it has nothing to give.
func (t *Table) Check(j *journal.Journal) bool {
	corner, advice := t.Top.Cells[0], t.Schema.Advice()
	if key := t.Find(names.Key); key != nil {
		corner = key.Cell
	}
	switch f, form := t.Missing(), t.Schema.Form; {
	case f != nil:
		t.failWithout(f, corner, j)
	case t.Key == shape.NoColumn && form == names.Lines && t.Schema.Columns.Playing(names.Key).Required != nil:
		t.failWithout(t.Schema.Columns.Playing(names.Key), corner, j)
	case t.Wide && form == names.Events && t.Measure == shape.NoColumn && t.Values[0].Field == nil:
		t.Fail(corner, plan.Say("measure-column-missing", "This sheet has a column for each period, but does not say what its rows hold."), "Add a Measure column that names the field of each row, such as Unit cost.")
	case form == names.Matrix && (t.Period == shape.NoColumn || !t.Wide && t.Other == shape.NoColumn):
		t.Fail(corner, plan.Say("matrix-unlabelled", "This sheet does not say which two periods each number links."), advice)
	case len(t.Values) == 0 && form != names.List:
		j.Warn(t.At(corner), plan.Say("values-missing", "This sheet was not read, because it has no column of values."), advice)
		return false
	}
	return true
}

// failWithout marks a table as broken for lack of a column, and asks about all the columns that could be one that it lacks.
func (t *Table) failWithout(f *names.Field, corner cells.Cell, j *journal.Journal) {
	var questions []input.Question
	for _, field := range t.Schema.Columns.Fields {
		questions = append(questions, t.wanted[field]...)
	}
	problem := plan.Say("column-missing", "This sheet has no %s column.", plan.Field(f.Name))
	t.Fail(corner, problem, j.Pose(problem.Error(t.Schema.Advice()), questions...).Fix)
}
