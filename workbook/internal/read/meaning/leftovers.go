package meaning

import (
	"fmt"
	"slices"

	"stockdrop/solver/plan"
	"stockdrop/templates"
	"stockdrop/workbook/internal/cells"
	"stockdrop/workbook/internal/input"
	"stockdrop/workbook/internal/read/journal"
	"stockdrop/workbook/internal/read/names"
	"stockdrop/workbook/internal/read/shape"
	"stockdrop/workbook/internal/read/words"
)

// PeriodAdvice says how to write a period.
const PeriodAdvice = "Write a period as a number, a date, or a label such as Jan 2027 or 2027-W05."

const ownColumn = " If the column is your own, nothing needs doing."

// reportLeftovers tells of the columns that were not read and look like input.
func (d *decider) reportLeftovers() {
	for _, col := range d.columns() {
		t, hasNumbers := d.titleAt(col), slices.ContainsFunc(d.Sample(col), shape.IsNumber)
		switch {
		case !d.isFree(col):
		case t == nil:
			if hasNumbers && len(d.Values) > 0 && col > d.Key {
				d.reportUnheaded(col)
			}
		case t.Field != nil && !t.IsPeriod || t.Told || d.isShared(t.Cell):
		case hasNumbers && d.isAmongPeriods(col) && !t.IsPeriod && shape.ResemblesPeriod(t.Cell) && !d.IsTotalColumn(col, d.Values):
			d.rejectHeading(t.Cell)
		default:
			d.reportHeaded(t.Cell, hasNumbers)
		}
	}
}

func (d *decider) isAmongPeriods(col int) bool {
	i := slices.IndexFunc(d.Titles, func(t shape.Title) bool { return t.Cell.Col == col })
	return slices.ContainsFunc(d.Titles[max(i-1, 0):min(i+2, len(d.Titles))], d.IsPeriodColumn) || d.Schema.Across != nil && len(d.Values) == 0
}

// rejectHeading refuses a table with a column that seems to be one of its periods. Leaving it out would move or shorten the plan.
func (d *decider) rejectHeading(c cells.Cell) {
	problem := plan.Say("heading-no-period", "The heading %s cannot be read as a period.", words.Quote(c.String()))
	switch c.Kind {
	case cells.Fault:
		problem = plan.Say("heading-unreadable-period", "The heading of a period %s.", c.Text)
	case cells.Blank:
		problem = plan.Say("heading-missing", "This column of numbers has no heading, and may be a period.")
	}
	d.Dropped[c.Col] = problem.Text
	d.Fail(c, problem, journal.Paste(PeriodAdvice+" If the column is your own", d.Rule(c, "ignore", "")))
}

func (d *decider) reportHeaded(c cells.Cell, hasNumbers bool) {
	values, like, hinted := d.Values, d.nearMiss(c.Text), d.suggestedBy(c)
	home, hasHome := names.HomeOf(c.Text)
	switch {
	case c.Kind == cells.Fault:
		d.Dropped[c.Col] = "Its heading " + c.Text + "."
		d.warn(c, plan.Say("heading-unreadable", "A column was not read, because its heading %s.", c.Text), "Type the heading in.")
	case d.isAsked(c), d.askAboutAddition(c), d.IsKnownExport:
	case hasHome && d.mayBelongTo(home, c):
		d.leave(c, "it has no meaning on this sheet", fmt.Sprintf("If it is input, move it to the %s sheet.", home))
	case like != nil && (!d.has(like) || !unusableWords.In(c.Text)):
		d.Dropped[c.Col] = "Its heading is only like " + like.Name + "."
		d.askIfItHolds(c, plan.Say("column-misspelt", "The column %s was not read. Did you mean %s?", words.Quote(c.Text), like.Name), like)
	case !hasNumbers:
	case hinted != nil:
		d.Dropped[c.Col] = "Its heading only hints at " + hinted.Name + "."
		d.askIfItHolds(c, plan.Say("column-may-be-needed", "The column %s was not read, and no other gives %s.", words.Quote(c.Text), hinted.Name), hinted)
	case len(values) > 0 && values[0].Scenario.Name != "" && c.Col > values[0].Cell.Col && c.Col < values[len(values)-1].Cell.Col:
		d.leave(c, "it has no Probability", "If it is a scenario, give it one.")
	case d.Wide && d.mayBePeriod(c) && !d.repeats(c) && !d.IsTotalColumn(c.Col, values):
		d.leave(c, "its heading is not a period", journal.Paste(PeriodAdvice+" If the column is your own", d.Rule(c, journal.Ignore, "")))
	}
}

// isAsked reports whether there is a question about a column already.
func (d *decider) isAsked(c cells.Cell) bool {
	r := d.Rule(c, "", "")
	isAbout := func(q input.Question) bool { return q.Sheet == r.Sheet && q.Heading == r.Heading }
	for _, questions := range d.wanted {
		if slices.ContainsFunc(questions, isAbout) {
			return true
		}
	}
	return slices.ContainsFunc(d.journal.Account.Questions, isAbout)
}

// mayBelongTo reports whether a column could be meant as a field of another sheet. Orders have costs and suppliers of their own.
func (d *decider) mayBelongTo(home names.Kind, c cells.Cell) bool {
	h := names.Fields().Match(c.Text)
	return (home != names.Items || !d.Schema.Kind.IsOrders()) && (h.Field == nil || d.suits(shape.Title{Cell: c, Heading: h}))
}

// nearMiss returns the field whose name a heading misses by a slip, or holds among other words.
func (d *decider) nearMiss(text string) *names.Field {
	for _, v := range []*names.Vocabulary{d.Schema.Columns, d.Schema.Beside} {
		if v == nil || v == d.Schema.Beside && (d.Evidence.Shared != nil || vague[words.Key(text)]) {
			continue
		}
		f := v.Nearest(text)
		if f == nil {
			if f = v.Within(text); f != nil && (d.has(f) || d.Wide && v == d.Schema.Columns) {
				f = nil
			}
		}
		if f != nil && v == d.Schema.Beside && (vague[words.Key(f.Name)] || !d.Wide && slices.Contains(ofLines, plan.Field(f.Name))) {
			continue
		}
		if f != nil && (f.Role == names.Value && f.Kind != templates.Text || f.Role != names.Label && f.Role != names.Value && !d.has(f) && f.Help != "") {
			return f
		}
	}
	return nil
}

// giving returns the first column that is read as a field and is not empty, on Items or beside demand, or nil.
func (d *decider) giving(name plan.Field) *shape.Title {
	all := slices.Concat(d.Values, d.Beside)
	if i := slices.IndexFunc(all, func(t shape.Title) bool { return t.Is(name) && !d.IsEmpty(t.Cell.Col) }); i >= 0 {
		return &all[i]
	}
	return nil
}

// has reports whether a column of the table is read as a field. An empty one, as a template leaves, does not count.
func (d *decider) has(f *names.Field) bool {
	return slices.ContainsFunc(slices.Concat(d.Titles, d.Values, d.Beside), func(t shape.Title) bool {
		return t.Field == f && !d.IsPeriodColumn(t) && (!t.HoldsValues() || !d.IsEmpty(t.Cell.Col))
	})
}

// attributeWords show that a column describes the item, and is no period.
var attributeWords = words.List("attribute")

// mayBePeriod reports whether a column among or beside the periods could be one by its heading, as Past due could.
func (d *decider) mayBePeriod(c cells.Cell) bool {
	return !words.MentionsTotal(c.Text) && !attributeWords.In(c.Text) && c.Col >= d.Values[0].Cell.Col-1
}

func (d *decider) reportUnheaded(col int) {
	problem := plan.Say("heading-missing", "A column of numbers was not read, because it has no heading.")
	first, last, c := d.Values[0].Cell.Col, d.Values[len(d.Values)-1].Cell.Col, d.Top.At(col)
	if i := slices.IndexFunc(d.Values, d.IsPeriodColumn); i >= 0 {
		first = d.Values[i].Cell.Col
	}
	switch d.Dropped[col] = "It has no heading."; {
	case d.isHeadedAbove(col):
	case !d.Wide:
		if col > first && col <= d.Titles[len(d.Titles)-1].Cell.Col+1 && c.Kind == cells.Blank {
			d.warn(c, problem, "If it is input, give it the name of its field.")
		}
	case col < first-1 || col > last+1 || d.IsTotalColumn(col, d.Values):
	case col < last:
		d.rejectHeading(cells.Cell{Row: c.Row, Col: col})
	default:
		d.warn(c, problem, PeriodAdvice+ownColumn)
	}
}

// isHeadedAbove reports whether one of the last rows of a wide header has a name of the planner's own for a column.
func (d *decider) isHeadedAbove(col int) bool {
	const headerRows = 3
	for at := max(0, d.Last+1-headerRows); at <= d.Last && d.Wide; at++ {
		c := d.Sheet.Row(at, nil).At(col)
		if c.Kind == cells.Text && !c.Across && (words.MentionsTotal(c.Text) || at == d.Last || attributeWords.In(c.Text)) {
			return true
		}
	}
	return false
}
