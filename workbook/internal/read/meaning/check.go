package meaning

import (
	"cmp"
	"fmt"
	"slices"

	"stockdrop/solver/plan"
	"stockdrop/workbook/internal/period"
	"stockdrop/workbook/internal/read/journal"
	"stockdrop/workbook/internal/read/names"
	"stockdrop/workbook/internal/read/shape"
	"stockdrop/workbook/internal/read/words"
)

// Check marks a table as broken if it lacks a column that it needs. It reports false, with a warning, if it has nothing to give.
func (t *Table) Check(j *journal.Journal) bool {
	corner, advice := t.Top.Cells[0], t.Schema.Advice()
	if key := t.Find(names.Key); key != nil {
		corner = key.Cell
	}
	switch f, form := t.Missing(), t.Schema.Form; {
	case f != nil:
		t.Fail(corner, plan.Say("column-missing", "This sheet has no %s column.", f.Name), t.offerColumn(advice, f))
	case t.Key == shape.NoColumn && form == names.Lines && t.Schema.Columns.Playing(names.Key).Required != nil:
		t.Fail(corner, plan.Say("item-column-missing", "This sheet has no Item column."), t.offerColumn(advice, t.Schema.Columns.Playing(names.Key)))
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

// offerColumn ends a fix with the rule that gives a missing field the first unread column whose values suit it.
func (t *Table) offerColumn(fix string, f *names.Field) string {
	for _, title := range t.Titles {
		sample := t.Sample(title.Cell.Col)
		if title.Field != nil || title.Told || title.Cell.Col == t.Key || len(sample) == 0 {
			continue
		}
		stamp, isPeriod := shape.StampOf(sample[0])
		if f.Role == names.Value && shape.IsNumber(sample[0]) && !notQuantities.In(title.Cell.Text) || f.Role == names.Period && isPeriod && !stamp.IsPlain() || f.Role == names.Key && !isPeriod {
			return journal.Paste(fmt.Sprintf("%s Or, if %s is that column", fix, words.Quote(title.Cell.String())), t.Rule(title.Cell, f.Name, ""))
		}
	}
	return fix
}

var notQuantities = words.SetOf("id no nr number code price cost in year month week day")

var rateWords = words.SetOf("demand usage consumption sales sold forecast monthly weekly daily annual")

// OfferDemand returns advice on a list of items whose demand may stand in one of its unread columns, or "".
// isLikely says that such a column is headed like demand.
func (t *Table) OfferDemand() (advice string, isLikely bool) {
	unread := slices.DeleteFunc(slices.Clone(t.Titles), func(c shape.Title) bool {
		return c.Field != nil || c.Told || c.Cell.Col <= t.Key || !slices.ContainsFunc(t.Sample(c.Cell.Col), shape.IsNumber)
	})
	if likely := slices.DeleteFunc(slices.Clone(unread), func(c shape.Title) bool { return !rateWords.In(c.Cell.Text) }); len(likely) > 0 {
		unread, isLikely = likely, true
	}
	if len(unread) == 0 {
		return "", false
	}
	c, span := unread[0].Cell, period.Month
	if len(unread) > 1 { // a row that named one of them would work, and might be wrong
		return "Or, if a column on this sheet holds the demand, put its heading in place of HEADING and add this row to a sheet named Columns: " +
			journal.Rule{Sheet: t.Name, Heading: "HEADING", Means: string(names.Mean), Unit: "per " + span.String()}.String(), isLikely
	}
	if rateWords.In(c.Text) {
		span = cmp.Or(words.SpanIn(c.Text), span)
	}
	return journal.Paste("Or, if a column on this sheet holds the demand (put in its heading and its length of time)", t.Rule(c, string(names.Mean), "per "+span.String())), isLikely
}
