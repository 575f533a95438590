package tables

import (
	"stockdrop/solver/plan"
	"stockdrop/workbook/internal/report/answer"
	"stockdrop/workbook/internal/sheet"
)

// Help that more than one sheet gives.
const (
	reorderPointHelp = "Order when stock is at or below this. Stock means on hand plus on order, less what you owe customers. " +
		"Below zero means: wait until you owe that many."
	orderUpToHelp = "When you order, order enough to bring stock (on hand plus on order, less what you owe) up to this."
	fillRateHelp  = "The share of demand expected to be served from stock, without waiting."
	totalCostHelp = "Expected over all periods planned: ordering, reviews, purchases, holding and shortage, " +
		"less the value of the stock left at the end. Below zero, that stock is worth more than the rest."
)

var summarySheet = &definition{
	name:      Summary,
	title:     "What to order now",
	precise:   true,
	addressed: true,
	hints: []hint{
		{column: "Order up to", text: "Stock means on hand plus on order, less what you owe customers. The levels are for the period that What to do names."},
		{text: "Policy has every period, and Item view has charts. Select a header for its meaning, or see About."},
	},
	lines: 2,
	rows:  func(*item) int { return 1 },
	columns: []column{
		descriptionColumn,
		{
			name: "Order now", format: sheet.Level, always: true,
			value: func(it *item, _ int) sheet.Value { return it.OrderCell() },
			help:  "The quantity to order, or to make, at the start of the first period.",
		},
		{
			name: "Order value", format: sheet.Money, help: "Order now at its Unit cost.",
			value: optional(func(it *item) plan.Maybe { return it.OrderValue }),
		},
		{
			name: "Arrives in", help: "The period in which the order arrives.",
			value: func(it *item, _ int) sheet.Value { return it.ArrivalPeriod() },
		},
		{
			name: "Arrives on", help: "The day on which the order arrives if it is placed now.",
			value: func(it *item, _ int) sheet.Value { return it.ArrivalDate() },
		},
		{
			name: "Flag", value: flag,
			help: "Runs out: stock is expected to end before an order can arrive. " +
				"Overstocked: stock is far above anything that the plan would order up to. No plan: click to go to the cell at fault.",
		},
		{
			name: "What to do", format: sheet.Prose, width: 50, help: "The order and the rule in words, or why there is no plan.",
			value: func(it *item, _ int) sheet.Value { return sheet.Text(it.Advice) },
		},
		{
			name: "Stock now", format: sheet.Level, help: "On hand plus on order, less what you owe customers, before Order now.",
			value: figure(func(it *item) float64 { return it.StockNow }),
		},
		{
			name: "Reorder point", format: sheet.Level, help: reorderPointHelp,
			value: optional(func(it *item) plan.Maybe { return opening(it).ReorderPoint }),
		},
		{
			name: "Order up to", format: sheet.Level, help: orderUpToHelp,
			value: optional(func(it *item) plan.Maybe { return opening(it).OrderUpTo }),
		},
		{
			name: "Safety stock", format: sheet.Quantity,
			help:  "What the levels hold beyond the expected demand that they must cover. At 0, the plan accepts some shortage to save cost.",
			value: optional(func(it *item) plan.Maybe { return it.SafetyStock }),
		},
		{
			name: "Periods of cover", format: sheet.Quantity,
			help:  "How many periods of expected demand the stock on hand and on order lasts, before Order now.",
			value: optional(func(it *item) plan.Maybe { return it.Cover }),
		},
		{
			name: "Fill rate", format: sheet.Share, always: true, help: fillRateHelp,
			value: figure(func(it *item) float64 { return it.FillRate }),
		},
		{
			name: "Total cost", format: sheet.Money, always: true, help: totalCostHelp,
			value: figure(func(it *item) float64 { return it.Cost.Total }),
		},
		{
			name: "Expected profit", format: sheet.Money, help: "Revenue less Total cost, for an item that has a Unit price. Stock that you already have counts as paid for.",
			value: optional(func(it *item) plan.Maybe { return plan.Maybe{Value: -it.Cost.Net, Set: it.Cost.Revenue != 0} }),
		},
		{
			name: "Saving", format: sheet.Money, value: optional((*item).Saving),
			help: "How much less the plan is expected to cost than your Current reorder point and Current order up to. " +
				"It counts shortages at their cost, given or implied. Below zero, the plan pays more for caution or service.",
		},
		{
			name: "Model", always: true,
			help: "Robust: min/max levels. Review: also when to count stock. Lot-sizing: in which periods to set up. " +
				"Mean-variance: profit against its risk.",
			value: func(it *item, _ int) sheet.Value { return sheet.Text(string(it.Model)) },
		},
		{
			name: "Status", always: true, value: status,
			help: "Optimal: proved within 0.01% of the best plan. Near-optimal: proved within the Gap on Cost. " +
				"Approximate: not proved, and a warning says why. Failed: no plan; see Problems.",
		},
		{
			name: "Warnings", format: sheet.Level, help: "How many warnings the item has. Problems and Item view show them.",
			value: optional(func(it *item) plan.Maybe { return plan.Maybe{Value: float64(it.Warnings()), Set: it.Warnings() > 0} }),
		},
	},
}

func opening(it *item) plan.Period {
	rule, _ := it.Opening()
	return rule
}

func flag(it *item, _ int) sheet.Value {
	if !it.Solved() {
		return answer.LinkFrom(it.Failure(), "no plan", it.Host).In(sheet.Alarm)
	}
	if it.Flag == plan.RunsOut {
		return sheet.Text(string(it.Flag)).In(sheet.Alarm)
	}
	return sheet.Text(string(it.Flag)).In(sheet.Caution)
}

func status(it *item, _ int) sheet.Value {
	v := sheet.Text(string(it.Status))
	switch it.Status {
	case plan.Failed:
		return v.In(sheet.Alarm)
	case plan.Approximate:
		return v.In(sheet.Caution)
	}
	return v
}
