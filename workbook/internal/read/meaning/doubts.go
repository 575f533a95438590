package meaning

import (
	"fmt"
	"math"
	"slices"

	"stockdrop/solver/plan"
	"stockdrop/templates"
	"stockdrop/workbook/internal/cells"
	"stockdrop/workbook/internal/input"
	"stockdrop/workbook/internal/read/journal"
	"stockdrop/workbook/internal/read/names"
	"stockdrop/workbook/internal/read/shape"
	"stockdrop/workbook/internal/read/sieve"
	"stockdrop/workbook/internal/read/words"
)

// Some headings mean something else on a sheet about purchases, beside another heading, or above certain values.

// reportDoubts tells of what was read, and may not be meant so.
func (d *decider) reportDoubts() {
	d.askAboutRepeats()
	d.askAboutUnits()
	d.reportMoney()
	d.dropNetted()
	d.reportCurrencies()
	d.reportPriceUnit()
	d.reportTitles()
	d.checkNesting()
	if d.Schema.Form == names.Events && !d.Wide && d.HasRows() && d.Period == shape.NoColumn && len(d.Values) > 0 {
		d.warn(d.Titles[0].Cell, plan.Say("period-column-missing", "This sheet has no Period column, so its values hold for all periods."), "If a column says when they hold, rename it to Period.")
	}
}

var unitWords = words.List("quantity", "own term")

// weighSupplierTerms asks whether a minimum or an order cost on Suppliers is each item's or the whole order's.
// It is the order's unless it has the very name of the item's field.
func (d *decider) weighSupplierTerms() {
	if d.Schema.Kind != names.Suppliers {
		return
	}
	for i := range d.Titles {
		t := &d.Titles[i]
		whole, isTerm := map[string]plan.Field{string(plan.FieldMinimumOrder): plan.FieldMinimumOrderValue, string(plan.FieldOrderCost): plan.FieldPurchaseOrderCost}[nameOf(t.Field)]
		if !isTerm || t.Told || d.Named(whole) != nil || unitWords.In(t.Cell.Text) || d.IsEmpty(t.Cell.Col) {
			continue
		}
		isMoney := t.Is(plan.FieldMinimumOrder) && (t.Unit.Currency || d.Sample(t.Cell.Col)[0].IsMoney())
		each := t.Field.Name
		read, other, of := t.Field, d.Schema.Columns.Named(whole), "each item"
		if t.Rank > 1 || isMoney {
			read, other, of = other, read, "the whole order"
			d.uses[t.Cell.Col] = use{why: "On this sheet such a heading usually speaks of the whole order."}
		}
		if t.Field = read; !isMoney {
			d.ask(t.Cell, plan.Say("field-of-other-sheet", "The column %s was read as %s, which holds for %s.", words.Quote(t.Cell.Text), read.Name, of),
				"",
				d.question(t.Cell, input.WhichInput, fmt.Sprintf("Does this hold for each item (%s), or for the whole order (%s)?", each, whole), read.Name, other.Name))
		}
	}
}

func nameOf(f *names.Field) string {
	if f == nil {
		return ""
	}
	return f.Name
}

var netWords = words.List("net")

// dropNetted leaves out Reserved beside a stock that is called available, from which it has been taken already.
func (d *decider) dropNetted() {
	for _, list := range []*[]shape.Title{&d.Values, &d.Beside} {
		stock := slices.IndexFunc(*list, func(t shape.Title) bool { return t.Is(plan.FieldOnHand) && netWords.In(t.Cell.Text) })
		reserved := slices.IndexFunc(*list, func(t shape.Title) bool { return t.Is(plan.FieldReserved) && !t.Told })
		if stock < 0 || reserved < 0 {
			continue
		}
		c := (*list)[reserved].Cell
		delete(d.uses, c.Col)
		net := words.Quote((*list)[stock].Cell.Text)
		d.Dropped[c.Col] = net + " seems to be net of it."
		d.ask(c, plan.Say("stock-net", "The column %s was not read, because %s seems to be net of it.", words.Quote(c.Text), net), "",
			d.question(c, input.WhichInput, "Is this still to be taken off "+net+" (Reserved), or has it been already (ignore)?", journal.Ignore, string(plan.FieldReserved)))
		*list = slices.Delete(*list, reserved, reserved+1)
	}
}

var currencyWords = words.List("currency")

// reportCurrencies warns where amounts of money stand beside a column that names several currencies.
func (d *decider) reportCurrencies() {
	if !slices.ContainsFunc(slices.Concat(d.Values, d.Beside), func(t shape.Title) bool { return t.Field != nil && t.Field.Kind == templates.Money }) {
		return
	}
	for _, t := range d.Titles {
		if !d.isFree(t.Cell.Col) || t.Told || !currencyWords.In(t.Cell.Text) {
			continue
		}
		if found := sieve.Survey(&d.Layout, sieve.NewColumn(t.Cell)); len(found) == 1 && len(found[0].Codes) > 1 {
			var currencies []string
			for _, k := range found[0].Codes {
				currencies = append(currencies, k.Text)
			}
			slices.Sort(currencies)
			d.warn(t.Cell, plan.Say("currencies-mixed", "This sheet has amounts in %s, which were used as they stand unless they are the prices of a supplier with an Exchange rate.", words.QuoteAll(currencies)),
				journal.Paste("Convert them to one currency. If they are in one already", d.Rule(t.Cell, "ignore", "")))
		}
	}
}

var (
	conditionWords = words.List("condition")
	unusableWords  = words.List("unusable")
)

// adoptStandIns reads a Receipt date as the Due date of a sheet that has no other, and a Supplier number as the name of a supplier without one.
// In a list that names no Item, the supplier's code may be the only one.
func (d *decider) adoptStandIns() {
	day, number := d.Named(names.ReceiptDate), d.Named(names.SupplierNumber)
	if day != nil && d.Find(names.Period) == nil && !day.Told && words.Key(day.Cell.Text) == words.Key(day.Field.Name) {
		day.Field = d.Schema.Columns.Playing(names.Period)
	}
	if code := d.Named(names.SupplierCode); code != nil && d.Schema.Kind == names.Items && d.Find(names.Key) == nil && !code.Told {
		code.Heading = names.Heading{}
	}
	if number != nil && d.Find(names.Key) == nil {
		number.Field = d.Schema.Columns.Playing(names.Key)
	}
}

var takingsWords = words.List("takings")

// reportMoney warns of a history headed just Sales whose numbers have cents.
func (d *decider) reportMoney() {
	t := d.giving(names.Quantity)
	if t == nil || t.Told || d.Schema.Kind != names.History || !takingsWords[words.Key(t.Cell.Text)] || d.Size != shape.NoColumn {
		return
	}
	sample := d.Sample(t.Cell.Col)
	whole := slices.DeleteFunc(slices.Clone(sample), func(c cells.Cell) bool { v := shape.NumberIn(c, nil); return v != math.Trunc(v) })
	if 2*len(whole) < len(sample) && !sample[0].IsMoney() {
		d.ask(t.Cell, plan.Say("units-like-money", "The column %s was read as units, but most of its numbers have decimals, as money has.", words.Quote(t.Cell.Text)),
			"If it is money, give the units sold in its place.",
			d.question(t.Cell, input.WhichColumn, "Does this column hold units (Quantity), or money (ignore)? It was taken for units.", t.Field.Name))
	}
}

var multiples = words.List("multiple")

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

var priceUnitNames = words.List("price unit")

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
