package meaning

import (
	"fmt"
	"slices"

	"stockdrop/solver/plan"
	"stockdrop/templates"
	"stockdrop/workbook/internal/cells"
	"stockdrop/workbook/internal/period"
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
	var strangers []cells.Cell // columns of numbers that nothing is said of
	for _, col := range d.columns() {
		t, hasNumbers := d.titleAt(col), slices.ContainsFunc(d.Sample(col), shape.IsNumber)
		switch {
		case !d.isFree(col):
		case t == nil:
			if hasNumbers && len(d.Values) > 0 && col > d.Key {
				d.reportUnheaded(col)
			}
		case t.Field != nil && !t.IsPeriod || t.Told || d.isShared(t.Cell):
		case hasNumbers && d.isAmongPeriods(col) && !t.IsPeriod && resemblesPeriod(t.Cell) && !d.IsTotalColumn(col, d.Values):
			d.rejectHeading(t.Cell)
		default:
			if d.reportHeaded(t.Cell, hasNumbers); hasNumbers && d.isFree(col) {
				strangers = append(strangers, t.Cell)
			}
		}
	}
	d.reportMissingStock(strangers)
	d.reportLumping()
}

func (d *decider) isAmongPeriods(col int) bool {
	i := slices.IndexFunc(d.Titles, func(t shape.Title) bool { return t.Cell.Col == col })
	return slices.ContainsFunc(d.Titles[max(i-1, 0):min(i+2, len(d.Titles))], d.IsPeriodColumn) || d.Schema.Across != nil && len(d.Values) == 0
}

func resemblesPeriod(c cells.Cell) bool {
	return c.Kind == cells.Fault || c.Kind == cells.Number || period.Resembles(c.Text)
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
	values := d.Values
	if c.Kind == cells.Fault {
		d.Dropped[c.Col] = "Its heading " + c.Text + "."
		d.warn(c, plan.Say("heading-unreadable", "A column was not read, because its heading %s.", c.Text), "Type the heading in.")
	} else if home, ok := names.HomeOf(c.Text); ok && d.mayBelongTo(home, c) {
		d.leave(c, "it has no meaning on this sheet", fmt.Sprintf("If it is input, move it to the %s sheet.", home))
	} else if f := d.nearMiss(c.Text); f != nil {
		d.Dropped[c.Col] = "Its heading is only like " + f.Name + "."
		d.warn(c, plan.Say("column-misspelt", "The column %s was not read. Did you mean %s?", words.Quote(c.Text), f.Name), d.offer("If so", c, f))
	} else if f := d.suggestedBy(c.Text); f != nil && hasNumbers {
		d.Dropped[c.Col] = "Its heading only hints at " + f.Name + "."
		d.warn(c, plan.Say("column-may-be-needed", "The column %s was not read, and no other gives %s.", words.Quote(c.Text), f.Name), d.offer(f.Help+" If that is what it holds", c, f))
	} else if other := d.giving(plan.FieldOnOrder); other != nil && hasNumbers && dueWords.In(c.Text) && !notClues.In(c.Text) {
		d.leave(c, words.Quote(other.Cell.Text)+" already gives On order", journal.Paste("If both are still to come, and should be added up",
			d.Rule(c, other.Field.Name, ""), d.Rule(other.Cell, other.Field.Name, "")))
	} else if hasNumbers && len(values) > 0 && values[0].Scenario.Name != "" && c.Col > values[0].Cell.Col && c.Col < values[len(values)-1].Cell.Col {
		d.leave(c, "it has no Probability", "If it is a scenario, give it one.")
	} else if d.Wide && hasNumbers && d.mayBePeriod(c) && !d.repeats(c) && !d.IsTotalColumn(c.Col, values) {
		d.leave(c, "its heading is not a period", journal.Paste(PeriodAdvice+" If the column is your own", d.Rule(c, "ignore", "")))
	}
}

// mayBelongTo reports whether a column could be meant as a field of another sheet. Orders have costs and suppliers of their own.
func (d *decider) mayBelongTo(home names.Kind, c cells.Cell) bool {
	h := names.Fields().Match(c.Text)
	return (home != names.Items || !d.Schema.Kind.IsOrders()) && (h.Field == nil || d.suits(shape.Title{Cell: c, Heading: h}))
}

// offer returns a fix that has a column read as a field.
func (d *decider) offer(condition string, c cells.Cell, f *names.Field) string {
	return journal.Paste(ownColumn[1:]+" "+condition+", rename it to "+f.Name+". Or else", d.Rule(c, f.Name, ""))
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
var attributeWords = words.SetOf("stock safety price cost value margin weight class rank share growth trend error accuracy code id no number ean mean average avg min max")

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

var notStock = words.SetOf("safety price cost value margin weight class rank share growth code id no number ean upc barcode bin shelf rack aisle year " +
	"days weeks months percent rate eoq length width height volume sales sold demand usage forecast")

// reportMissingStock names the unread columns of numbers in a list of items, if nothing gives the stock and no column has been suggested for it.
func (d *decider) reportMissingStock(strangers []cells.Cell) {
	onHand := names.Setting(plan.FieldOnHand)
	strangers = slices.DeleteFunc(strangers, func(c cells.Cell) bool { return notStock.In(c.Text) || c.Col < d.Key })
	suggested := slices.ContainsFunc(d.Titles, func(t shape.Title) bool { return d.suggestedBy(t.Cell.Text) == onHand })
	if d.Schema.Kind != names.Items || len(strangers) == 0 || suggested || d.gives(plan.FieldOnHand) {
		return
	}
	var texts []string
	for _, c := range strangers {
		texts = append(texts, c.String())
	}
	d.warn(strangers[0], plan.Say("stock-column-unread", "Nothing gives On hand, so the stock was taken to be 0. The numbers under %s were not read.", words.QuoteAll(texts)),
		journal.Paste("If there is no stock, set On hand to 0 on the Settings sheet. If this column holds it", d.Rule(strangers[0], onHand.Name, "")))
}

// reportLumping warns where a history has no Item column, and another column may be one.
func (d *decider) reportLumping() {
	if d.Key != shape.NoColumn || d.Schema.Form != names.Log || len(d.Values) == 0 {
		return
	}
	var found []cells.Cell
	for _, sample := range d.samples() {
		c := d.Top.At(sample[0].Col)
		varies := slices.ContainsFunc(sample, func(v cells.Cell) bool { return v.String() != sample[0].String() })
		if stamp, isPeriod := shape.StampOf(sample[0]); varies && c.Col < d.Values[0].Cell.Col && (!isPeriod || stamp.IsPlain() && !shape.PeriodWords.In(c.Text)) {
			found = append(found, c)
		}
	}
	if len(found) > 0 {
		c := found[max(0, slices.IndexFunc(found, func(c cells.Cell) bool { return !documentWords.In(c.Text) }))]
		d.warn(c, plan.Say("one-item-assumed", "This sheet has no Item column, so all its rows were added up as the history of one item."),
			journal.Paste("If this column holds the items", d.Rule(c, string(names.Item), "")))
	}
}

var documentWords = words.SetOf("invoice order document doc receipt voucher transaction line")

var multiples = words.SetOf("thousand thousands 000s millions")

// reportTitles warns of what stands above a table and has no effect there: a setting, or a unit for all its demand.
func (d *decider) reportTitles() {
	for at := range d.Sheet.Find(d.Top.Index) {
		row := d.Sheet.Row(at, nil)
		for _, c := range row.Cells {
			measure, setting := d.Schema.Columns.Match(c.Text), names.Fields().Match(c.Text)
			switch {
			case c.Across || c.Down:
			case setting.Field != nil && setting.Field.Kind != templates.Text && setting.Rank <= 1 && row.At(c.Col+1).Kind == cells.Number && d.uses[c.Col].as != setting.Field.Name:
				d.warn(c, plan.Say("preamble-unread", "%s stands above the table, and was not read.", words.Quote(c.Text)), "If it is input for all items, move it to the Settings sheet.")
			case d.Schema.Kind.IsDemand() && !d.Usual.Told && shape.IsLone(row) && (multiples.In(c.Text) || measure.HoldsValues() && (measure.Unit.Scale != 0 || measure.Unit.Currency)):
				d.warn(c, plan.Say("preamble-scale", "%s stands above the table, but its numbers were used as they stand, as units.", words.Quote(c.Text)),
					"Make sure that all quantities are in one unit, and all costs are for that unit.")
			}
		}
	}
}

var priceUnitNames = words.SetOf("per priceunit priceper costper costunit priceunits")

// reportPriceUnit warns where a column says that prices are for 100 units or the like.
func (d *decider) reportPriceUnit() {
	i := slices.IndexFunc(d.Titles, func(t shape.Title) bool { return priceUnitNames[words.Key(t.Cell.Text)] && !t.Told })
	if i < 0 || !d.has(names.Setting(plan.FieldUnitCost)) && !d.has(names.Setting(plan.FieldUnitPrice)) {
		return
	}
	var row cells.Row
	for at := d.Last + 1; at < d.Sheet.Len(); at++ {
		row = d.Sheet.Row(at, row.Cells)
		if c := row.At(d.Titles[i].Cell.Col); shape.NumberIn(c, nil) > 1 {
			d.warn(c, plan.Say("prices-per-several", "The column %s says that some prices are for several units, but they were used as they stand.", words.Quote(d.Titles[i].Cell.Text)),
				"Give each cost and price for one unit.")
			return
		}
	}
}
