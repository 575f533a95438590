package meaning

import (
	"fmt"
	"maps"
	"math"
	"slices"

	"stockdrop/solver/plan"
	"stockdrop/templates"
	"stockdrop/workbook/internal/cells"
	"stockdrop/workbook/internal/read/journal"
	"stockdrop/workbook/internal/read/names"
	"stockdrop/workbook/internal/read/shape"
	"stockdrop/workbook/internal/read/words"
)

// Some headings mean something else on a sheet about purchases, beside another heading, or above certain values.

var unitWords = words.SetOf("qty quantity units moq lot setup")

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
		read, other, of := t.Field, d.Schema.Columns.Named(whole), "each item"
		if t.Rank > 1 || isMoney {
			read, other, of = other, read, "the whole order"
			d.uses[t.Cell.Col] = use{why: "On this sheet such a heading usually speaks of the whole order."}
		}
		if t.Field = read; !isMoney {
			d.warn(t.Cell, plan.Say("field-of-other-sheet", "The column %s was read as %s, which holds for %s.", words.Quote(t.Cell.Text), read.Name, of),
				journal.Paste(fmt.Sprintf("If it is the %s, head it so. If the reading is right", other.Name), d.Rule(t.Cell, read.Name, "")))
		}
	}
}

func nameOf(f *names.Field) string {
	if f == nil {
		return ""
	}
	return f.Name
}

var (
	endingFlags = words.SetOf("deletion deleted cancelled canceled closed completed loekz elikz")
	unsetFlags  = words.SetOf("no n false 0 nein non")
)

// readFlags leaves out the open orders that a column such as Deletion flag marks.
func (d *decider) readFlags() {
	var flags []*sorter
	for _, t := range d.Titles {
		if d.Schema.Kind.IsOrders() && d.isFree(t.Cell.Col) && !t.Told && endingFlags.In(t.Cell.Text) && !figureWords.In(t.Cell.Text) {
			flags = append(flags, newSorter(t.Cell))
		}
	}
	for _, s := range d.survey(flags) {
		for _, k := range s.codes {
			if key := words.Key(k.first.String()); key != "" && !unsetFlags[key] {
				k.verdict = LeftOut
			}
		}
		d.sorters = append(d.sorters, s)
		d.use(s.heading.Col, asKind, "Its heading says that the rows which it marks are not to come.")
	}
}

var netWords = words.SetOf("available free net atp")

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
		d.leave(c, words.Quote((*list)[stock].Cell.Text)+" seems to be net of it", journal.Paste("If it is still to be taken off", d.Rule(c, string(plan.FieldReserved), "")))
		*list = slices.Delete(*list, reserved, reserved+1)
	}
}

var currencyWords = words.SetOf("currency curr crcy wahrung devise moneda")

// reportCurrencies warns where amounts of money stand beside a column that names several currencies.
func (d *decider) reportCurrencies() {
	if !slices.ContainsFunc(slices.Concat(d.Values, d.Beside), func(t shape.Title) bool { return t.Field != nil && t.Field.Kind == templates.Money }) {
		return
	}
	for _, t := range d.Titles {
		if !d.isFree(t.Cell.Col) || t.Told || !currencyWords.In(t.Cell.Text) {
			continue
		}
		if found := d.survey([]*sorter{newSorter(t.Cell)}); len(found) == 1 && len(found[0].codes) > 1 {
			d.warn(t.Cell, plan.Say("currencies-mixed", "This sheet has amounts in %s, which were used as they stand.", words.QuoteAll(slices.Sorted(maps.Keys(found[0].byText)))),
				journal.Paste("Convert them to one currency. If they are in one already", d.Rule(t.Cell, "ignore", "")))
		}
	}
}

var (
	conditionWords = words.SetOf("stocktype stockstatus disposition condition quality")
	unusableWords  = words.SetOf("blocked quarantine quarantined damaged defective expired inspection unsellable hold gesperrt")
)

// reportUnusable warns of rows of stock that are marked as not fit to sell.
func (d *decider) reportUnusable() {
	for _, t := range d.Titles {
		if d.Schema.Kind != names.Items || t.Told || !conditionWords.In(t.Cell.Text) || d.giving(plan.FieldOnHand) == nil {
			continue
		}
		for _, s := range d.survey([]*sorter{newSorter(t.Cell)}) {
			var rules []journal.Rule
			var texts []string
			for _, k := range s.codes {
				if unusableWords.In(k.first.Text) && d.told(k.first) == nil {
					rules, texts = append(rules, d.codeRule(s, k, "ignore")), append(texts, k.first.Text)
				}
			}
			if rules != nil {
				d.warn(t.Cell, plan.Say("stock-may-be-blocked", "Stock marked %s was counted as On hand.", words.QuoteAll(texts)), journal.Paste("If it cannot be used", rules...))
			}
		}
	}
}

var takingsWords = words.SetOf("sales ventas ventes vendite vendas")

// reportMoney warns of a history headed just Sales whose numbers have cents.
func (d *decider) reportMoney() {
	t := d.giving(names.Quantity)
	if t == nil || t.Told || d.Schema.Kind != names.History || !takingsWords[words.Key(t.Cell.Text)] || d.Size != shape.NoColumn {
		return
	}
	sample := d.Sample(t.Cell.Col)
	whole := slices.DeleteFunc(slices.Clone(sample), func(c cells.Cell) bool { v := shape.NumberIn(c, nil); return v != math.Trunc(v) })
	if 2*len(whole) < len(sample) && !sample[0].IsMoney() {
		d.warn(t.Cell, plan.Say("units-like-money", "The column %s was read as units, but most of its numbers have decimals, as money has.", words.Quote(t.Cell.Text)),
			journal.Paste("If it is money, give the units sold in its place. If it is units", d.Rule(t.Cell, t.Field.Name, "")))
	}
}
