package actions

import (
	"cmp"
	"slices"
	"strings"

	"stockdrop/solver/plan"
	"stockdrop/workbook/internal/graft"
	"stockdrop/workbook/internal/input"
	"stockdrop/workbook/internal/prose"
	"stockdrop/workbook/internal/report/tables"
	"stockdrop/workbook/internal/sheet"
)

// supplierKey is the column of the numbers by which formulas tell the suppliers apart.
const supplierKey = "Supplier key"

var orderColumns = slices.Concat(
	[]sheet.Column{{Name: "Supplier", Always: true, Help: "Who delivers the item."}},
	tables.Naming(),
	[]sheet.Column{
		{Name: "Supplier's code", Help: "The supplier's own code for the item."},
		{Name: input.Quantity, Always: true, Format: sheet.Level, Help: "How much to order now: My quantity, if you give one. For lot-sizing the plan's is an expected quantity."},
		{Name: input.MyQuantity, Always: true, Input: true, Format: sheet.Level, Help: "Type your own quantity, in the item's units, or 0 for none. It stands when you solve again, until the Plan date moves on."},
		{Name: "Suggested", Format: sheet.Level, Help: "What the plan would order without any My quantity."},
		{Name: "Cost of change", Format: sheet.Money, Help: "How much more this item is expected to cost with My quantity than with Suggested. Below zero it gains, at the cost of other items. It is worked out when you solve again."},
		{Name: input.PurchaseUnits, Format: sheet.Level, Help: "Quantity in the unit that the supplier sells."},
		{Name: "Purchase unit", Help: "What the supplier sells, and how many of the item's units it holds."},
		{Name: "Price", Format: sheet.Rate, Help: "Of one of the item's units, in your currency: its Unit cost, or the price break that Quantity reaches."},
		{Name: "Value", Always: true, Format: sheet.Money, Help: "Quantity at its Unit cost, or at the price break that it reaches."},
		{Name: "Check", Format: sheet.Prose, Width: 20, Help: "Why to look twice at the line. Problems explains not used, breaks a term and has a warning."},
		{Name: "On hand", Format: sheet.Level, Help: "What is on the shelf, can be sold and is not Reserved."},
		{Name: "On order", Format: sheet.Level, Help: "What is still to be delivered, without this order."},
		{Name: "Sold in 3 months", Format: sheet.Level, Help: "The last three months of the history, and what the running period has sold so far."},
		{Name: "Last sale", Help: "The latest period of the history in which any was sold."},
		{Name: "Weeks of cover", Format: sheet.Quantity, Help: "How long the stock on hand and on order is expected to last, with Quantity."},
		{Name: "Arrives", Always: true, Help: "When the order arrives if it is placed now."},
		{Name: "Why", Always: true, Help: "Needed: the item's rule asks for it. Top-up: raised to reach the supplier's minimum or free freight. Price break: raised to reach a lower price. Cut: lowered to fit the Budget or a load. My quantity: you chose it."},
		{Name: "Supplier total", Format: sheet.Money, Help: "The Value of all of a supplier's rows. It stands on the first of them."},
		{Name: "Above minimum", Format: sheet.Money, Help: "Supplier total less the Minimum order value. Below zero, the order is too small."},
		{Name: supplierKey, Format: sheet.Level, Hidden: true},
		{Name: input.AsSolved, Hidden: true},
		{Name: Working, Aside: true, Width: 150, Help: "How the quantity comes about. Stock means on hand plus on order, less what you owe customers. It is not printed."},
	},
)

// Setting is what the sheet needs to know beyond its lines.
type Setting struct {
	Caveats   string // on what else bears on the orders
	Totals    plan.Totals
	Attention *Attention
	Carried   bool // the result holds its input, so it can be solved again by itself
}

// orderSheet is the table while it is written.
type orderSheet struct {
	*sheet.Table
	Setting
	start    string
	rows     int
	supplier int // the key of the one in hand
	problems []plan.Finding
}

// Close writes the sheet. It returns its table too, and the findings about what was typed on it, each at its cell.
func (o *Orders) Close(book *sheet.Book, setting Setting) (*sheet.Table, []*graft.Sheet, []plan.Finding) {
	s := &orderSheet{Setting: setting, start: o.Changes.Start, rows: len(o.lines) + len(o.Changes.Strays)}
	s.Table = sheet.NewTable(book, sheet.Layout{
		Name: OrdersName, Title: "What to order now, by supplier", Columns: orderColumns,
		Lines: 2, Keys: 2, Totals: true, Grouped: true, Precise: true, Addressed: true, Live: true, Tab: sheet.Navy,
	})
	s.Settle()
	var value plan.Maybe
	for _, p := range o.purchases(func(*line) bool { return true }) {
		value = plan.Maybe{Value: value.Value + p.value.Value, Set: value.Set || p.value.Set}
		s.supplier++
		for k, l := range p.lines {
			s.add(&l, prose.Choose(k == 0 && p.supplier != "" && p.value.Set, &p, nil))
		}
	}
	s.supplier++
	for _, stray := range o.Changes.Strays {
		stray.Problem.Item = stray.Item
		s.add(&line{subject: subject{item: stray.Item, site: stray.Site}, stray: &stray, doubts: []doubt{notUsed}, problems: []plan.Finding{stray.Problem}}, nil)
	}
	for i := range s.problems {
		s.problems[i].Sheet = book.Name(OrdersName)
	}
	return s.Table, s.Close(s.heading(o, value)), s.problems
}

func (s *orderSheet) heading(o *Orders, value plan.Maybe) sheet.Heading {
	ordered, lines, suppliers := o.purchases((*line).orders), 0, 0
	for _, p := range ordered {
		lines, suppliers = lines+len(p.lines), suppliers+prose.Choose(p.supplier != "", 1, 0)
	}
	from := " from " + prose.Choose(suppliers < len(o.suppliers), prose.Say("%d of ", suppliers), "") + prose.Counted(len(o.suppliers), "supplier")
	lead := prose.Choose(lines == 0, "Nothing is to be ordered now.", "As solved: "+prose.Counted(lines, "item")+prose.Choose(suppliers > 0, from, "")+worth(value)+".")
	hint := "To change a line, type under My quantity; 0 drops it. To add one, type its Item and My quantity below the last. Then save, and " +
		prose.Choose(s.Carried, "solve or drop this file again.", "solve this file together with your exports.")
	h := sheet.Heading{
		Lines:  []sheet.Value{sheet.Text(prose.Sentences(lead, o.outline(s.Totals), s.Caveats)), sheet.Text(hint)},
		Totals: make([]sheet.Value, len(orderColumns)), Always: o.items > 1 || len(o.Changes.Lapsed) > 0,
	}
	h.Totals[slices.IndexFunc(orderColumns, func(c sheet.Column) bool { return c.Name == input.AsSolved })] = sheet.Text(input.Solved{Start: s.start, Lines: lines}.String())
	if value.Set {
		h.Totals[0] = sheet.Text("All lines")
		h.Sums = map[string]sheet.Expr{"Value": s.Sum("Value", s.rows, sheet.Maybe(value))}
	}
	return h
}

// add writes a line. On the first of a supplier's, it is given the whole purchase.
func (s *orderSheet) add(l *line, whole *purchase) {
	row := s.NewRow()
	row.Set("Supplier", sheet.Text(l.supplier))
	key := sheet.Key{Column: supplierKey, Value: row.Set(supplierKey, sheet.Number(float64(s.supplier)))}
	for i, name := range []string{"Item", "Site", "Description"} {
		row.Set(name, l.cells()[i])
	}
	row.Set("Check", sheet.Text(s.check(l)).In(prose.Choose(l.stray != nil, sheet.Alarm, sheet.Caution)))
	if l.solved.Item != "" {
		l.solved.Start = s.start
		row.Set(input.AsSolved, sheet.Text(l.solved.String()))
	}
	if l.stray != nil {
		row.Set(input.MyQuantity, cmp.Or(sheet.Maybe(l.stray.Quantity), sheet.Text(l.stray.Text)))
	} else {
		l.putQuantities(row)
		l.putFacts(row)
	}
	if whole != nil {
		total := s.SumIf(key, "Value", s.rows, sheet.Maybe(whole.value))
		total = row.Calculate("Supplier total", total.In(sheet.Strong))
		if minimum := s.minimumOf(l.supplier); minimum > 0 {
			row.Calculate("Above minimum", total.Minus(sheet.Exactly(minimum)).Cents())
		}
	}
	for _, p := range l.problems {
		p.Cell = row.At(input.MyQuantity).String()
		s.problems = append(s.problems, p)
	}
	row.Add(l.marked)
}

func (s *orderSheet) minimumOf(supplier string) float64 {
	i := slices.IndexFunc(s.Totals.Suppliers, func(o plan.SupplierOutcome) bool { return o.Name == supplier })
	if i < 0 {
		return 0
	}
	return s.Totals.Suppliers[i].MinimumValue
}

// check lists a line's doubts. A warning that most items share is none.
func (s *orderSheet) check(l *line) string {
	var words []string
	for _, d := range l.doubts {
		words = append(words, string(d))
	}
	if slices.ContainsFunc(l.warnings, s.Attention.isRare) {
		words = append(words, string(hasWarning))
	}
	return strings.Join(words, "; ")
}

// putQuantities writes My quantity and all that follows from it.
func (l *line) putQuantities(row sheet.Row) {
	mine := row.Set(input.MyQuantity, sheet.Maybe(cmp.Or(l.solved.Typed, l.solved.OnItems)))
	formula := mine.Or(sheet.Exactly(l.solved.Planned)).In(sheet.Strong)
	quantity := row.Calculate(input.Quantity, prose.Choose(l.rough, formula.Expected(), formula))
	if l.inPurchaseUnits() {
		row.Calculate(input.PurchaseUnits, quantity.Over(sheet.Exactly(l.purchase.Units)))
	}
	if l.weekly > 0 {
		row.Calculate("Weeks of cover", sheet.Largest(sheet.Constant(0), quantity.Plus(sheet.Exactly(l.stock))).Over(sheet.Exactly(prose.Round(l.weekly, 6))))
	}
	if l.prices == nil {
		return
	}
	price := sheet.Literal(sheet.Number(l.prices[0].UnitCost))
	if len(l.prices) > 1 {
		price = sheet.Exactly(l.prices[0].UnitCost)
	}
	for _, p := range l.prices[1:] {
		price = sheet.If(sheet.Exactly(p.From).AtMost(quantity), sheet.Exactly(p.UnitCost), price)
	}
	row.Calculate("Value", quantity.Times(row.Calculate("Price", price)))
}

func (l *line) putFacts(row sheet.Row) {
	row.Set("Supplier's code", sheet.Text(l.purchase.Code))
	row.Set("Purchase unit", sheet.Text(l.unitName()))
	if l.change != nil {
		suggested := sheet.Number(l.change.Suggested)
		row.Set("Suggested", prose.Choose(l.change.Suggested != prose.Round(l.change.Suggested, 6), suggested.Expected(), suggested))
		row.Set("Cost of change", sheet.Number(l.change.Cost))
	}
	row.Set("On hand", sheet.Number(l.onHand))
	row.Set("On order", sheet.Number(l.solved.OnOrder))
	row.Set("Sold in 3 months", sheet.Maybe(l.sold))
	row.Set("Last sale", sheet.Text(l.lastSale))
	row.Set("Arrives", l.arrives)
	row.Set("Why", sheet.Text(string(l.why)))
	row.Set(Working, sheet.Text(l.working))
}

var lapsedColumns = slices.Concat(tables.Naming()[:2], []sheet.Column{
	{Name: input.MyQuantity, Always: true, Format: sheet.Level, Help: "What you had asked for."},
	{Name: input.TypedOn, Always: true, Help: "Where it was given. One on Items stays lapsed until you change or clear it there."},
	{Name: "Why", Always: true, Format: sheet.Prose, Width: 64, Help: "Why it no longer stands."},
})

// Lapsed writes the sheet of the quantities that no longer stand.
func (o *Orders) Lapsed(book *sheet.Book) []*graft.Sheet {
	table := sheet.NewTable(book, sheet.Layout{
		Name: input.LapsedSheet, Title: "Your quantities that no longer stand", Columns: lapsedColumns, Lines: 1, Keys: 2, Precise: true, Addressed: true, Tab: sheet.Navy,
	})
	for _, l := range o.Changes.Lapsed {
		table.Add([][]sheet.Value{{sheet.Text(l.Item), sheet.Text(l.Site), sheet.Number(l.Quantity), sheet.Text(prose.Choose(l.OnItems, "Items", OrdersName)), sheet.Text(l.Why)}})
	}
	return table.Close(sheet.Heading{Lines: []sheet.Value{sheet.Text("They are not in this plan, so that nothing is ordered twice. If you still want one, type it on Orders again.")}})
}
