package meaning

import (
	"fmt"
	"slices"

	"stockdrop/solver/plan"
	"stockdrop/templates"
	"stockdrop/workbook/internal/input"
	"stockdrop/workbook/internal/read/journal"
	"stockdrop/workbook/internal/read/names"
	"stockdrop/workbook/internal/read/score"
	"stockdrop/workbook/internal/read/shape"
	"stockdrop/workbook/internal/read/words"
)

// dropRivals leaves one column to each field. In a list, columns of the same name stay, and each row checks that they agree.
func (d *decider) dropRivals() {
	winners, isList := map[*names.Field]shape.Title{}, d.Schema.Form == names.List
	for _, f := range d.Schema.Columns.Fields {
		if winner := d.Best(func(h names.Heading) bool { return h.Field == f && !h.Adds }); winner != nil {
			winners[f] = *winner
		}
	}
	for i, t := range d.Titles {
		winner, contested := winners[t.Field]
		switch {
		case !contested || t.Adds || t.Scenario.Name != "" || d.IsPeriodColumn(t) || t.Cell.Col == winner.Cell.Col:
		case !t.HoldsValues() || t.Field.Kind == templates.Text || winner.Told && !t.Told || !isList && d.Periods > 0:
			d.passOver(&d.Titles[i], winner)
		case t.Rank > winner.Rank:
			d.loseTo(t, winner)
			d.Titles[i].Heading = names.Heading{}
		case !isList:
			d.passOver(&d.Titles[i], winner)
			d.Fail(t.Cell, plan.Say("column-twice", "Two columns give %s.", plan.Field(t.Field.Name)), journal.Paste("Keep the one that you mean. To leave this one out", d.Rule(t.Cell, journal.Ignore, "")))
		}
	}
}

var nameWords = words.List("name")

// passOver takes its field from a column, as another has it. A second name for the item may still describe it.
func (d *decider) passOver(t *shape.Title, winner shape.Title) {
	loser := t.Heading
	t.Heading = names.Heading{}
	description := d.Schema.Columns.Named(names.Description)
	switch {
	case loser.HoldsValues():
		d.Dropped[t.Cell.Col] = fmt.Sprintf("%s already gives %s.", words.Quote(winner.Cell.Text), loser.Field.Name)
	case loser.Plays(names.Key) && description != nil && d.Named(names.Description) == nil && nameWords.In(t.Cell.Text):
		t.Heading = names.Heading{Field: description, Rank: loser.Rank}
	case (loser.Is(plan.FieldSite) || loser.Is(names.Batch)) && d.Schema.Kind == names.Items:
		d.Parts = append(d.Parts, t.Cell.Col)
		d.use(t.Cell.Col, asStockPart, whyStockPart)
	}
}

// loseTo leaves out a column of numbers whose heading is the less likely name for a field, and asks unless the values settle it.
func (d *decider) loseTo(loser, winner shape.Title) {
	because := fmt.Sprintf("%s already gives %s", words.Quote(winner.Cell.Text), loser.Field.Name)
	d.Dropped[loser.Cell.Col] = because + "."
	own, other := d.Profile(loser.Cell.Col), d.Profile(winner.Cell.Col)
	isMoney := loser.Field.Kind == templates.Quantity && own.Share(own.Whole) < 0.5 && other.Whole == other.Numbers
	if d.IsKnownExport || own.Numbers == 0 && other.Numbers > 0 || isMoney || openingWords.In(loser.Cell.Text) || own.Filled >= score.EnoughRows && slices.Equal(own.Values, other.Values) {
		return
	}
	text := fmt.Sprintf("Should this column give %s, in place of %s?", meaningOf(loser.Field), words.Quote(winner.Cell.Text))
	d.ask(loser.Cell, plan.Say("column-rival", "The column %s was not read, because %s.", words.Quote(loser.Cell.String()), because), "",
		d.question(loser.Cell, input.WhichInput, text, journal.Ignore, loser.Field.Name))
}

// gives reports whether the table, or a sheet before it, gives a field.
func (d *decider) gives(name plan.Field) bool {
	return d.giving(name) != nil || d.Evidence.Gives(name)
}
