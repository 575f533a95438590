package read

import (
	"fmt"
	"slices"

	"stockdrop/solver/plan"
	"stockdrop/templates"
	"stockdrop/workbook/internal/cells"
	"stockdrop/workbook/internal/period"
)

// reportLeftovers tells of the columns that were not read and look like input.
func (r *reader) reportLeftovers(t *table, h *header) {
	samples, numeric := t.sample(h), map[int]bool{}
	for _, sample := range samples {
		numeric[sample[0].Col] = !t.dropped[sample[0].Col] && slices.ContainsFunc(sample, isNumber) && !slices.Contains(t.parts, sample[0].Col)
	}
	for i, title := range h.titles {
		c := title.cell
		hasNumbers := numeric[c.Col]
		delete(numeric, c.Col) // what is left has no heading
		if h.isPeriodColumn(title) || title.field != nil && !title.isPeriod || c.Col == t.item || c.Col == t.measure || c.Col == t.period || r.isReadAsOther(t, c.Text) {
			continue
		}
		amongPeriods := slices.ContainsFunc(h.titles[max(i-1, 0):min(i+2, len(h.titles))], h.isPeriodColumn) || t.spec.across != nil && len(t.columns) == 0
		if hasNumbers && amongPeriods && !title.isPeriod && resemblesPeriod(c) && !h.isTotalColumn(c.Col, t.columns) {
			t.rejectHeading(c)
		} else {
			r.reportHeaded(t, h, c, hasNumbers)
		}
	}
	for _, sample := range samples {
		if col := sample[0].Col; numeric[col] && len(t.columns) > 0 && col > t.item {
			r.reportUnheaded(t, h, col)
		}
	}
	r.reportLumping(t, samples)
}

func resemblesPeriod(c cells.Cell) bool {
	return c.Kind == cells.Fault || c.Kind == cells.Number || period.Resembles(c.Text)
}

// rejectHeading refuses a table with a column that seems to be one of its periods. Leaving it out would move or shorten the plan.
func (t *table) rejectHeading(c cells.Cell) {
	problem := fmt.Sprintf("The heading %s cannot be read as a period.", quote(c.String()))
	switch c.Kind {
	case cells.Fault:
		problem = "The heading of a period " + c.Text + "."
	case cells.Blank:
		problem = "This column of numbers has no heading, and may be a period."
	}
	t.fail(c, problem, periodAdvice+" If the column is your own, give it another name.")
}

func (r *reader) reportHeaded(t *table, h *header, c cells.Cell, hasNumbers bool) {
	if problem, fix := t.whyUnread(h, c); problem != "" {
		r.warn(t.at(c), problem, fix)
	} else if f := t.suggestedBy(h, c.Text); f != nil && hasNumbers {
		r.warn(t.at(c), fmt.Sprintf("The column %s was not read, and no other gives %s.", quote(c.Text), f.Name),
			fmt.Sprintf("If that is what it holds, rename it to %s. If the column is your own, nothing needs doing. %s", f.Name, f.Help))
	} else if hasNumbers && len(t.columns) > 0 && t.columns[0].scenario.name != "" && c.Col > t.columns[0].title.Col && c.Col < t.columns[len(t.columns)-1].title.Col {
		r.warn(t.at(c), fmt.Sprintf("The column %s was not read, because it has no Probability.", quote(c.String())), "If it is a scenario, give it one.")
	} else if t.wide && hasNumbers && t.mayBePeriod(c) && !h.repeats(c) && !h.isTotalColumn(c.Col, t.columns) {
		r.warn(t.at(c), fmt.Sprintf("The column %s was not read, because its heading is not a period.", quote(c.String())), periodAdvice+" If the column is your own, nothing needs doing.")
	}
}

// attributeWords show that a column describes the item, and is no period.
var attributeWords = setOf("stock safety price cost value margin weight class rank share growth trend error accuracy code id no number ean mean average avg min max")

// mayBePeriod reports whether a column among or beside the periods could be one by its heading, as Past due could.
func (t *table) mayBePeriod(c cells.Cell) bool {
	return !mentionsTotal(c.Text) && !hasWord(c.Text, attributeWords) && c.Col >= t.columns[0].title.Col-1
}

// repeats reports whether a heading comes again further left, as Revenue may under each period.
func (h *header) repeats(c cells.Cell) bool {
	return slices.ContainsFunc(h.titles, func(t title) bool { return t.cell.Col < c.Col && t.cell.Text == c.Text })
}

func (r *reader) reportUnheaded(t *table, h *header, col int) {
	const problem = "A column of numbers was not read, because it has no heading."
	first, last, c := t.columns[0].title.Col, t.columns[len(t.columns)-1].title.Col, t.top.At(col)
	if i := slices.IndexFunc(t.columns, func(c column) bool { return c.stamp != everyPeriod }); i >= 0 {
		first = t.columns[i].title.Col
	}
	switch {
	case h.headsAbove(col, t.wide):
	case !t.wide:
		if col > first && col <= h.titles[len(h.titles)-1].cell.Col+1 && c.Kind == cells.Blank {
			r.warn(t.at(c), problem, "If it is input, give it the name of its field.")
		}
	case col < first-1 || col > last+1 || h.isTotalColumn(col, t.columns):
	case col < last:
		t.rejectHeading(cells.Cell{Row: c.Row, Col: col})
	default:
		r.warn(t.at(c), problem, periodAdvice+" If the column is your own, nothing needs doing.")
	}
}

// headsAbove reports whether one of the last rows of a wide header has a name of the planner's own for a column.
func (h *header) headsAbove(col int, wide bool) bool {
	const headerRows = 3
	for at := max(0, h.last+1-headerRows); at <= h.last && wide; at++ {
		if c := h.sheet.Row(at, nil).At(col); c.Kind == cells.Text && !c.Across && (mentionsTotal(c.Text) || at == h.last) {
			return true
		}
	}
	return false
}

// reportLumping warns where demand has no Item column, and another column of texts may be one.
func (r *reader) reportLumping(t *table, samples [][]cells.Cell) {
	if t.item != noColumn || t.kind != historySheet || len(t.columns) == 0 {
		return
	}
	for _, sample := range samples {
		c := t.top.At(sample[0].Col)
		varies := slices.ContainsFunc(sample, func(v cells.Cell) bool { return v.String() != sample[0].String() })
		if varies && c.Col < t.columns[0].title.Col && !slices.Contains(t.parts, c.Col) && !slices.Contains(t.kinds, c.Col) && !isPeriod(sample[0]) {
			r.warn(t.at(c), "This sheet has no Item column, so all its rows were added up as the history of one item.", "If this column holds the items, rename it to Item.")
			return
		}
	}
}

var multiples = setOf("thousand thousands 000s millions")

// reportTitles warns of what stands above a table and has no effect there: a setting, or a unit for all its demand.
func (r *reader) reportTitles(t *table) {
	for at := range t.sheet.Find(t.top.Index) {
		row := t.sheet.Row(at, nil)
		for _, c := range row.Cells {
			measure := t.spec.columns.match(c.Text)
			switch h := settingNamed(c); {
			case h.field != nil && h.rank <= 1 && row.At(c.Col+1).Kind == cells.Number:
				r.warn(t.at(c), quote(c.Text)+" stands above the table, and was not read.", "If it is input for all items, move it to the Settings sheet.")
			case t.kind.isDemand() && !c.Across && isLone(row) && (hasWord(c.Text, multiples) || measure.holdsValues() && (measure.unit.scaled || measure.unit.currency)):
				r.warn(t.at(c), quote(c.Text)+" stands above the table, but its numbers were used as they stand, as units.", "Make sure that all quantities are in one unit, and all costs are for that unit.")
			}
		}
	}
}

var priceUnitNames = setOf("per priceunit priceper costper costunit priceunits")

// reportPriceUnit warns where a column says that prices are for 100 units or the like.
func (r *reader) reportPriceUnit(t *table, h *header) {
	i := slices.IndexFunc(h.titles, func(t title) bool { return priceUnitNames[key(t.cell.Text)] })
	if i < 0 || t.columnOf(plan.FieldUnitCost) == nil && t.columnOf(plan.FieldUnitPrice) == nil {
		return
	}
	var row cells.Row
	for at := h.last + 1; at < t.sheet.Len(); at++ {
		row = t.sheet.Row(at, row.Cells)
		if c := row.At(h.titles[i].cell.Col); valueOf(c, &column{}) > 1 {
			r.warn(t.at(c), fmt.Sprintf("The column %s says that some prices are for several units, but they were used as they stand.", quote(h.titles[i].cell.Text)), "Give each cost and price for one unit.")
			return
		}
	}
}

// clues are words that suggest a field without proving it: Available may or may not be On hand.
var clues = []struct {
	field plan.Field
	words map[string]bool
}{
	{plan.FieldOnHand, setOf("stock inventory available balance onhand unrestricted")},
	{plan.FieldLeadTime, setOf("lead leadtime lt")},
	{plan.FieldOrderCost, setOf("fee setup")},
	{plan.FieldOnOrder, setOf("ordered incoming inbound transit pipeline backordered")},
	{plan.FieldArriving, setOf("qty quantity po ordered delivery deliveries transit")},
	{fieldStdDev, setOf("variance var cv error mad mape spread")},
}

var notClues = setOf("safety value turns turnover cover code no id number")

// suggestedBy returns the field that a heading has a clue to, if the sheet could hold it and does not. Else it returns nil.
func (t *table) suggestedBy(h *header, text string) *field {
	for _, clue := range clues {
		if f := t.spec.columns.named(clue.field); f != nil && h.find(clue.field) == nil && !t.wide && hasWord(text, clue.words) && !hasWord(text, notClues) {
			return f
		}
	}
	return nil
}

const periodAdvice = "Write a period as a number, a date, or a label such as Jan 2027 or 2027-W05."

// whyUnread explains a heading that is nearly a field of this sheet, or a field of another. It returns "" for any other.
func (t *table) whyUnread(h *header, c cells.Cell) (problem, fix string) {
	if c.Kind == cells.Fault {
		return "A column was not read, because its heading " + c.Text + ".", "Type the heading in."
	}
	unread := fmt.Sprintf("The column %s was not read", quote(c.Text))
	if home := homeOf(c.Text); home != "" {
		return unread + ", because it has no meaning on this sheet.", fmt.Sprintf("If it is input, move it to the %s sheet.", home)
	}
	f := t.spec.columns.nearest(c.Text)
	if f == nil {
		if f = t.spec.columns.within(c.Text); f == nil || h.find(plan.Field(f.Name)) != nil || t.wide {
			return "", ""
		}
	}
	if !f.holdsValues() && (h.find(plan.Field(f.Name)) != nil || f.Help == "") {
		return "", ""
	}
	return fmt.Sprintf("%s. Did you mean %s?", unread, f.Name), fmt.Sprintf("If so, rename it to %s. If the column is your own, nothing needs doing.", f.Name)
}

// homeOf returns the sheet on which a name is a field, or "". It passes over names that a planner may well use for something else.
func homeOf(text string) string {
	if h := known().settings.match(text); h.field != nil && (h.rank <= 1 || h.field.Kind == templates.Money && len(key(text)) > len("price")) {
		if h.field.Scope == templates.PerWorkbook {
			return sheetNames[settingsSheet]
		}
		return sheetNames[itemsSheet]
	}
	for kind, names := range [sheetKinds][]plan.Field{
		forecastSheet: {fieldMean, fieldStdDev}, scenariosSheet: {fieldProbability}, byPeriodSheet: {plan.FieldArriving},
	} {
		if h := known().specs[kind].columns.match(text); h.rank <= 2 && slices.ContainsFunc(names, h.is) {
			return sheetNames[kind]
		}
	}
	return ""
}
