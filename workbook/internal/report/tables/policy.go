package tables

import (
	"stockdrop/solver/plan"
	"stockdrop/workbook/internal/prose"
	"stockdrop/workbook/internal/sheet"
)

const periodHelp = "Under your own label where the workbook has one; otherwise counted from 1. A period that is not one of the demand's is named by its first day."

var policySheet = &definition{
	name:      Policy,
	title:     "The rule for each period",
	addressed: true,
	hints: []hint{
		{column: "Review", text: "At the start of a period whose Review is yes, order if stock is at or below the Reorder point, and order enough to reach Order up to."},
		{column: "Setup", text: "Book a run now for each period whose Setup is yes. When it comes, make the actual demand of the periods that name it under Served by."},
		{column: "Best fixed level", text: "A mean-variance item's levels hold if profit runs as expected. Where they depend on it, Policy by profit has the full rule."},
		{text: "Expected figures are averages over all that demand may do, not quantities to order."},
	},
	rows: func(it *item) int { return len(it.Policy) },
	columns: []column{
		{
			name: "Period", always: true, help: periodHelp,
			value: func(it *item, t int) sheet.Value { return it.Period(t + 1) },
		},
		{
			name: "Review", help: "Yes: count the stock in this period and apply the levels. No: do not order.",
			value: func(it *item, t int) sheet.Value { return yesOrNo(it.Policy[t].Review, it.Model != plan.LotSizing) },
		},
		{
			name: "Setup", help: "Yes: set up and produce in this period.",
			value: func(it *item, t int) sheet.Value { return yesOrNo(it.Policy[t].Review, it.Model == plan.LotSizing) },
		},
		{
			name: "Reorder point", format: sheet.Level, help: reorderPointHelp,
			value: func(it *item, t int) sheet.Value { return sheet.Maybe(it.Policy[t].ReorderPoint) },
		},
		{
			name: "Order up to", format: sheet.Level, help: orderUpToHelp,
			value: func(it *item, t int) sheet.Value { return sheet.Maybe(it.Policy[t].OrderUpTo) },
		},
		{
			name: "Order at most", format: sheet.Level, help: "Never order more than this at once, even if Order up to asks for more. Blank: there is no cap.",
			value: func(it *item, t int) sheet.Value { return sheet.Maybe(it.Policy[t].OrderAtMost) },
		},
		{
			name: "Best fixed level", format: sheet.Level,
			help:  "A simpler rule: order up to this, whatever the profit so far. Cost shows what that gives up.",
			value: func(it *item, t int) sheet.Value { return sheet.Maybe(it.Policy[t].FixedLevel) },
		},
		{
			name: "Expected order", format: sheet.Quantity, always: true,
			help:  "The quantity ordered or made in this period, averaged over all that demand may do before it.",
			value: func(it *item, t int) sheet.Value { return sheet.Number(it.Policy[t].ExpectedOrder) },
		},
		{
			name: "Expected demand", format: sheet.Quantity, help: "The mean demand that the plan was made for. Demand says where it came from.",
			value: func(it *item, t int) sheet.Value { return entry(it.Demand.Mean, t) },
		},
		{
			name: "Expected stock", format: sheet.Quantity, always: true,
			help:  "On hand at the end of the period, on average; where deliveries come within a period, just before the next. Below zero is what you owe customers.",
			value: func(it *item, t int) sheet.Value { return sheet.Number(it.Policy[t].ExpectedStock) },
		},
		{
			name: "Low stock", format: sheet.Level, help: "The period ends with less than this only 1 time in 20.",
			value: func(it *item, t int) sheet.Value { return sheet.Maybe(it.Policy[t].LowStock) },
		},
		{
			name: "High stock", format: sheet.Level, help: "The period ends with more than this only 1 time in 20.",
			value: func(it *item, t int) sheet.Value { return sheet.Maybe(it.Policy[t].HighStock) },
		},
		{
			name: "Served by", value: servedBy,
			help: "The period whose setup makes this period's demand. Lost: it is cheaper to give the demand up. " +
				"Stock: what is on hand or on order covers it. Blank: there is no demand.",
		},
		{
			name: "Worst-case demand", format: sheet.Quantity, help: "The mean demand, among those guarded against, under which the plan costs most.",
			value: func(it *item, t int) sheet.Value { return sheet.Maybe(it.Policy[t].WorstDemand) },
		},
	},
}

func yesOrNo(yes, applies bool) sheet.Value {
	return sheet.Text(prose.Choose(applies, prose.Choose(yes, "yes", "no"), ""))
}

func servedBy(it *item, t int) sheet.Value {
	switch p := it.Policy[t]; {
	case p.Lost:
		return sheet.Text("lost").In(sheet.Caution)
	case p.ServedBy > 0:
		return it.Period(p.ServedBy)
	case it.Model == plan.LotSizing && t < len(it.Demand.Mean) && it.Demand.Mean[t] > 0:
		return sheet.Text("stock")
	}
	return sheet.Value{}
}

// entry returns a number of a list, or a blank past its end.
func entry(list []float64, i int) sheet.Value {
	if i >= len(list) {
		return sheet.Value{}
	}
	return sheet.Number(list[i])
}

var profitSheet = &definition{
	name:  ByProfit,
	title: "How much to stock, given the profit so far",
	hints: []hint{
		{text: "At the start of a period, add up the season's profit so far, counting the stock on hand at its unit cost."},
		{text: "Find the period's row that holds this amount, and order up to its level."},
		{text: "Notes says where the amount starts, and any rounding."},
	},
	rows: func(it *item) int { return len(it.ByProfit) },
	columns: []column{
		{
			name: "Period", help: periodHelp,
			value: func(it *item, i int) sheet.Value { return it.Period(it.ByProfit[i].Period) },
		},
		{
			name: "Profit from", format: sheet.Money, always: true,
			help:  "The row applies from this profit so far, with stock counted at cost. Blank: however low.",
			value: func(it *item, i int) sheet.Value { return sheet.Maybe(it.ByProfit[i].From) },
		},
		{
			name: "Profit below", format: sheet.Money, always: true, help: "The row applies below this profit so far. Blank: however high.",
			value: func(it *item, i int) sheet.Value {
				if i+1 == len(it.ByProfit) || it.ByProfit[i+1].Period != it.ByProfit[i].Period {
					return sheet.Value{}
				}
				return sheet.Maybe(it.ByProfit[i+1].From)
			},
		},
		{
			name: "Order up to", format: sheet.Level, help: orderUpToHelp,
			value: func(it *item, i int) sheet.Value { return sheet.Number(it.ByProfit[i].OrderUpTo) },
		},
	},
}
