package meaning

import (
	"slices"

	"stockdrop/solver/plan"
	"stockdrop/workbook/internal/cells"
	"stockdrop/workbook/internal/input"
	"stockdrop/workbook/internal/read/journal"
	"stockdrop/workbook/internal/read/mapping"
	"stockdrop/workbook/internal/read/names"
	"stockdrop/workbook/internal/read/shape"
	"stockdrop/workbook/internal/read/words"
)

// clues are words that suggest a field without proving it: Available may or may not be On hand.
var clues = []struct {
	field plan.Field
	words words.Set
}{
	{plan.FieldOnHand, stockWords},
	{plan.FieldLeadTime, leadWords},
	{plan.FieldOrderCost, words.List("order fee")},
	{plan.FieldOnOrder, words.List("incoming", "ordered")},
	{plan.FieldReserved, words.List("owed")},
	{plan.FieldArriving, words.List("arriving")},
	{names.StdDev, words.List("spread")},
}

var (
	moneyOrStock  = words.List("money or stock")
	leadWords     = words.List("lead")
	incomingWords = words.List("incoming")
	safetyWords   = words.List("safety")
	extraLeads    = words.List("extra lead")
	laterStock    = words.List("stock", "closing")
	notLaterStock = words.List("not stock", "money", "opening", "sold", "received", "not site")
	notClues      = words.List("not hint", "opening", "safety")
)

// askAboutAddition asks about a column of the items that could add to what has been read: a safety stock, more days
// of lead time, more that is on order, or a later stock than the opening one. It reports whether it did.
func (d *decider) askAboutAddition(c cells.Cell) bool {
	p := d.Profile(c.Col)
	if d.Schema.Kind != names.Items && (d.Schema.Beside == nil || d.Evidence.Shared != nil) || p.Numbers == 0 || slices.Max(p.Values) <= 0 {
		return false
	}
	var text string
	var answers []string
	stock := d.giving(plan.FieldOnHand)
	switch {
	case safetyWords.In(c.Text):
		text, answers = "Is this a stock that must always be kept (Keep at least), or only today's setting, which the plan replaces (ignore)?", []string{journal.Ignore, string(plan.FieldKeepAtLeast)}
	case extraLeads.In(c.Text) || extraWords.In(c.Text) && (leadWords.In(c.Text) || spanWords.In(c.Text)) && d.gives(plan.FieldLeadTime):
		text = "Does this time pass, on top of the Lead time, before goods can be used? It was not read."
		for _, answer := range answersFor(names.Setting(plan.FieldLeadTime), c.Text) {
			answers = append(answers, mapping.AddTo+answer)
		}
	case incomingWords.In(c.Text) && !notClues.In(c.Text) && d.giving(plan.FieldOnOrder) != nil && !d.IsKnownExport:
		text, answers = "Is this still to come, on top of "+words.Quote(d.giving(plan.FieldOnOrder).Cell.Text)+"? It was not read.", []string{mapping.AddTo + string(plan.FieldOnOrder)}
	case stock != nil && !stock.Told && openingWords.In(stock.Cell.Text) && laterStock.In(c.Text) && !notLaterStock.In(c.Text):
		text, answers = "Is this the stock that you have now? The plan starts from "+words.Quote(stock.Cell.Text)+".", []string{string(plan.FieldOnHand)}
	default:
		return false
	}
	d.Dropped[c.Col] = "It may be an input, and Questions asks."
	d.ask(c, plan.Say("column-may-add", "The column %s was not read, though it may bear on the orders.", words.Quote(c.Text)), "", d.question(c, input.WhichInput, text, answers...))
	return true
}

// suggestedBy returns the field that a heading has a clue to, if the sheet could hold it and does not. Else it returns nil.
func (d *decider) suggestedBy(c cells.Cell) *names.Field {
	text, p := c.Text, d.Profile(c.Col)
	isStock := stockWords.In(text) && (!moneyOrStock.In(text) || p.Whole == p.Numbers) // in a ledger, a Balance may be money
	for _, clue := range clues {
		f := d.Schema.Columns.Named(clue.field)
		if d.Wide {
			f = nil
		}
		if f == nil && (d.Wide || d.Period == shape.NoColumn || isStock) && d.Schema.Beside != nil && d.Evidence.Shared == nil && !d.Evidence.Gives(clue.field) {
			f = d.Schema.Beside.Named(clue.field)
		}
		if f != nil && !d.has(f) && (clue.field != plan.FieldOnHand || d.Schema.Kind != names.Items || d.Evidence.Gives(clue.field)) && (clue.words.In(text) && !isWait(text) || clue.field == plan.FieldLeadTime && isWait(text)) && !notClues.In(text) {
			return f
		}
	}
	return nil
}

var (
	spanWords   = words.List("span")
	extraWords  = words.List("extra")
	supplyWords = words.List("supply")
	notWaits    = words.List("not wait")
)

// isWait reports whether a heading is a length of time that has to do with getting goods, as Days per reorder is.
func isWait(text string) bool {
	return spanWords.In(text) && supplyWords.In(text) && !notWaits.In(text)
}
