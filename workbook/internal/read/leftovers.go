package read

import (
	"fmt"
	"slices"

	"stockdrop/solver/plan"
	"stockdrop/templates"
	"stockdrop/workbook/internal/cells"
)

// reportLeftovers warns of the columns that were not read and look like input.
func (r *reader) reportLeftovers(t *table, h *header) {
	numeric := map[int]bool{}
	for _, sample := range t.sample(h) {
		numeric[sample[0].Col] = !t.dropped[sample[0].Col] && slices.ContainsFunc(sample, func(c cells.Cell) bool { return c.Kind == cells.Number && !c.IsDate() })
	}
	for _, title := range h.titles {
		c := title.cell
		hasNumbers := numeric[c.Col]
		delete(numeric, c.Col) // what is left has no heading
		if h.isPeriodColumn(title) || title.field != nil && !title.isPeriod || c.Col == t.item || c.Col == t.measure || c.Col == t.period || r.isReadAsOther(t, c.Text) {
			continue
		}
		if problem, fix := t.whyUnread(h, c); problem != "" {
			r.warn(t.at(c), problem, fix)
		} else if f := t.suggestedBy(h, c.Text); f != nil && hasNumbers {
			r.warn(t.at(c), fmt.Sprintf("The column %s was not read, and no other gives %s.", quote(c.Text), f.Name),
				fmt.Sprintf("If that is what it holds, rename it to %s. If the column is your own, nothing needs doing. %s", f.Name, f.Help))
		} else if t.wide && hasNumbers && !mentionsTotal(c.Text) && c.Col >= t.columns[0].title.Col-1 {
			r.warn(t.at(c), fmt.Sprintf("The column %s was not read, because its heading is not a period.", quote(c.String())), periodAdvice+" If the column is your own, nothing needs doing.")
		}
	}
	for _, sample := range t.sample(h) {
		if col := sample[0].Col; t.wide && numeric[col] && col > t.columns[0].title.Col && col <= t.columns[len(t.columns)-1].title.Col+1 {
			r.warn(place{t.sheet, t.top.Index, col}, "A column of numbers was not read, because it has no heading.", periodAdvice+" If the column is your own, nothing needs doing.")
		} else if !t.wide && numeric[col] && len(t.columns) > 0 && col > t.columns[0].title.Col && col <= h.titles[len(h.titles)-1].cell.Col+1 && t.top.At(col).Kind == cells.Blank {
			r.warn(place{t.sheet, t.top.Index, col}, "A column of numbers was not read, because it has no heading.", "If it is input, give it the name of its field.")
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
