package overview

import (
	"cmp"
	"slices"
	"strconv"

	"stockdrop/solver/plan"
	"stockdrop/workbook/internal/graft"
	"stockdrop/workbook/internal/prose"
	"stockdrop/workbook/internal/sheet"
)

// TotalsName is the name of the table of suppliers and groups.
const TotalsName = "Totals"

// figure is a column of sums, on Totals and on Overview.
type figure struct {
	sheet.Column
	value func(*sums) sheet.Value
}

func count(n int) sheet.Value { return sheet.Maybe(plan.Maybe{Value: float64(n), Set: n > 0}) }

func amount(v float64) sheet.Value { return sheet.Maybe(plan.Maybe{Value: v, Set: v != 0}) }

var figures = []figure{
	{sheet.Column{Name: "Items", Format: sheet.Level, Help: "How many items there are, with or without a plan."},
		func(s *sums) sheet.Value { return count(s.items) }},
	{sheet.Column{Name: "No plan", Format: sheet.Level, Help: "The items that failed, and so are in none of the other figures."},
		func(s *sums) sheet.Value { return count(s.failed).In(sheet.Alarm) }},
	{sheet.Column{Name: "Order now", Format: sheet.Money, Help: "The value of the orders to place now."},
		func(s *sums) sheet.Value { return amount(s.orderValue) }},
	{sheet.Column{Name: "A year's use", Format: sheet.Money, Help: "The demand expected in the next year, at Unit cost. Beyond the plan, it keeps its average."},
		func(s *sums) sheet.Value { return amount(s.yearlyUse) }},
	{sheet.Column{Name: "Stock today", Format: sheet.Money, Help: "On hand and not reserved, at Unit cost."},
		func(s *sums) sheet.Value { return amount(s.stockNow) }},
	{sheet.Column{Name: "Stock as planned", Format: sheet.Money, Help: "Expected stock at the end of a period, at Unit cost, averaged over the plan."},
		func(s *sums) sheet.Value { return amount(s.stockPlanned) }},
	{sheet.Column{Name: "Fill rate", Format: sheet.Share, Help: "The share of all units demanded that is expected to be served from stock."},
		func(s *sums) sheet.Value { return sheet.Maybe(s.fillRate()) }},
	{sheet.Column{Name: "Saving", Format: sheet.Money, Help: "Against the current rule, for the items that have one."},
		func(s *sums) sheet.Value { return sheet.Maybe(s.saving) }},
}

var termColumns = []sheet.Column{
	{Name: "Minimum order value", Format: sheet.Money, Help: "The least that the supplier takes in one order."},
	{Name: "Cost of the minimum", Format: sheet.Money, Help: "What topping up to it, or waiting, is expected to cost."},
	{Name: "Purchase order costs", Format: sheet.Money, Help: "The Purchase order cost over all the ordering periods. No item's cost includes it."},
	{Name: "When to order", Format: sheet.Prose, Width: 40, Help: "The periods in which to order from the supplier."},
	{Name: "Freight and load", Format: sheet.Prose, Width: 60, Help: "Where the order placed now stands against Free freight from, Maximum weight and Maximum volume."},
	{Name: "Target", Format: sheet.Prose, Width: 60, Help: "The Group's fill rate target, the shortage cost that it implies, and the fill rates reached."},
	{Name: "Status", Help: "Optimal or near-optimal: proved within the Gap. Approximate: not proved."},
	{Name: "Gap", Format: sheet.Money, Help: "No other joint plan costs less by more than this amount."},
	{Name: "Why approximate", Format: sheet.Prose, Width: 50, Help: "Why there is no proof."},
}

// Totals writes a row for each supplier and Group. The sheet is left out when Overview has all that it would say.
func (c *Catalogue) Totals(book *sheet.Book, totals plan.Totals) []*graft.Sheet {
	columns := []sheet.Column{{Name: "Name", Help: "The supplier or Group."}, {Name: "Kind", Help: "Which of the two it is. Each item counts once under each kind."}}
	for _, f := range figures {
		columns = append(columns, f.Column)
	}
	table := sheet.NewTable(book, sheet.Layout{
		Name: TotalsName, Title: "Totals and terms, by supplier and Group", Columns: append(columns, termColumns...), Lines: 1, Addressed: true,
	})
	add := func(kind string, s share, terms []sheet.Value) {
		row := []sheet.Value{sheet.Text(cmp.Or(s.name, unnamed)), sheet.Text(kind)}
		for _, f := range figures {
			row = append(row, f.value(&s.sums))
		}
		table.Add([][]sheet.Value{slices.Concat(row, terms, make([]sheet.Value, len(termColumns)-len(terms)))})
	}
	suppliers, groups := shares(c.suppliers), shares(c.groups)
	if len(totals.Suppliers) > 0 || len(totals.Targets) > mostTargets || max(len(suppliers), len(groups)) > mostShares {
		terms := map[string][]sheet.Value{}
		for _, s := range totals.Suppliers {
			terms[s.Name] = append([]sheet.Value{
				amount(s.MinimumValue), amount(s.MinimumCost), amount(s.ExpectedCost), sheet.Text(c.whenToOrder(s)), sheet.Text(limits(s)), {},
			}, proofCells(s.Proof)...)
		}
		for _, s := range suppliers {
			add("supplier", s, terms[s.name])
		}
		clear(terms)
		for _, t := range totals.Targets {
			if proof := t.Proof; t.Group != "" {
				t.Proof = plan.Proof{}
				terms[t.Group] = append([]sheet.Value{{}, {}, {}, {}, {}, sheet.Text(Target(t))}, proofCells(proof)...)
			}
		}
		for _, s := range groups {
			add("group", s, terms[s.name])
		}
	}
	return table.Close(sheet.Heading{Lines: []sheet.Value{sheet.Text("Money is at Unit cost. The largest use comes first.")}})
}

func proofCells(p plan.Proof) []sheet.Value {
	return []sheet.Value{sheet.Text(string(p.Status)), sheet.Maybe(p.Gap), sheet.Text(p.Why)}
}

func (c *Catalogue) whenToOrder(s plan.SupplierOutcome) string {
	labels := c.labels[s.Name]
	var names []string
	for _, n := range s.Periods {
		name := "period " + strconv.Itoa(n)
		if n >= 1 && n <= len(labels) {
			name = labels[n-1]
		}
		names = append(names, name)
	}
	return prose.Sentences(
		prose.Choose(s.Waits, "Not now: the minimum is not yet worth reaching.", ""),
		prose.Choose(names == nil, "Whenever an item needs it.", "In "+prose.Listed(names, len(names), mostPeriods)+"."))
}
