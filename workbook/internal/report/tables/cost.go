package tables

import (
	"slices"

	"stockdrop/solver/plan"
	"stockdrop/workbook/internal/prose"
	"stockdrop/workbook/internal/sheet"
)

const objectiveHelp = "What the plan makes as low as possible: Net cost in the worst case guarded against, " +
	"or as expected where there is no uncertainty. For mean-variance, Net cost plus a charge for risk."

const savingColumn = "Saving against current rule"

var costSheet = &definition{
	name:      Cost,
	title:     "What the plan is expected to cost, and how other rules compare",
	precise:   true,
	addressed: true,
	hints: []hint{
		{text: "Total cost is the sum of the six parts before it, over all periods. Closing is below zero when stock is left at the end. Net cost is Total cost less Revenue."},
		{text: "Objective is Net cost allowing for risk, which the plan makes as low as possible. No plan could lower it by more than Gap."},
		{column: savingColumn, text: "Saving, as on Summary, compares Net cost. Worse by compares Objective, so the two may differ."},
	},
	rows:    func(it *item) int { return oneIf(it.Solved()) },
	columns: slices.Concat(costParts, costTotals, rivalColumns()),
}

var costParts = []column{
	amount("Ordering", "Order cost or setup cost, paid for each order.", func(c *plan.Cost) float64 { return c.Ordering }),
	amount("Review", "Review cost, paid for each count of the stock.", func(c *plan.Cost) float64 { return c.Review }),
	amount("Purchase", "Unit cost, paid for each unit ordered.", func(c *plan.Cost) float64 { return c.Purchase }),
	amount("Holding", "Holding cost, paid on the stock left at the end of each period.", func(c *plan.Cost) float64 { return c.Holding }),
	amount("Shortage", "Shortage cost, paid on demand that has to wait or is lost.", func(c *plan.Cost) float64 { return c.Shortage }),
	amount("Closing", "After the last period: settling what is still owed, less the value of the stock left. Below zero is a credit.",
		func(c *plan.Cost) float64 { return c.Closing }),
}

var costTotals = []column{
	amount("Total cost", totalCostHelp, func(c *plan.Cost) float64 { return c.Total }),
	amount("Revenue", "Unit price, earned on each unit sold.", func(c *plan.Cost) float64 { return c.Revenue }),
	amount("Net cost", "Total cost less Revenue. Below zero is a profit, or the worth of stock that is left.", func(c *plan.Cost) float64 { return c.Net }),
	{
		name: "Std dev", format: sheet.Money, help: "Standard deviation: how far the actual Net cost typically lands from the expected one.",
		value: optional(func(it *item) plan.Maybe { return it.Cost.StdDev }),
	},
	{
		name: "Supplier's share", format: sheet.Money, summed: true,
		help: "What this item's orders are taken to add to its supplier's Purchase order costs. It counts in Objective and Saving, and not in Total cost.",
		value: optional(func(it *item) plan.Maybe {
			return plan.Maybe{Value: it.Cost.SupplierShare, Set: it.Cost.SupplierShare > 0}
		}),
	},
	amount("Objective", objectiveHelp, func(c *plan.Cost) float64 { return c.Objective }),
	{
		name: "Gap", format: sheet.Money, always: true, help: "No plan has an Objective lower by more than this amount. Blank: there is no proof.",
		value: optional(func(it *item) plan.Maybe { return it.Cost.Gap }),
	},
	{
		name: "Implied shortage cost", format: sheet.Rate, help: "The Shortage cost at which the best plan just meets your Fill rate target.",
		value: optional(func(it *item) plan.Maybe { return it.Used.ShortageCost }),
	},
	{
		name: "Risk aversion", format: sheet.Rate, help: "The profit given up for each unit of variance: as given, or as implied by Profit to give up.",
		value: optional(func(it *item) plan.Maybe { return it.Used.RiskAversion }),
	},
}

func amount(name, help string, get func(*plan.Cost) float64) column {
	return column{name: name, help: help, format: sheet.Money, summed: true, value: figure(func(it *item) float64 { return get(&it.Cost) })}
}

// Rivals lists the other rules that a plan may be compared with, and what each is.
var Rivals = []struct {
	Kind plan.Rival
	what string
}{
	{plan.CurrentRule, "your Current reorder point and Current order up to"},
	{plan.Nominal, "the plan that takes the forecast on trust"},
	{plan.EveryPeriod, "the best plan that counts stock in every period"},
	{plan.FixedInterval, "the best plan that counts stock at regular intervals"},
	{plan.FixedLevels, "the Best fixed level of each period, whatever the profit so far"},
}

// RivalName returns the header of one figure of a rival.
func RivalName(kind plan.Rival, figure string) string {
	return prose.Capitalised(string(kind)) + ": " + figure
}

// rivalColumns returns, for each rival, how it differs from the plan and then its own figures.
func rivalColumns() []column {
	var columns []column
	for _, r := range Rivals {
		add := func(name string, format sheet.Format, help string, get func(it *item, a *plan.Alternative) plan.Maybe) {
			value := optional(func(it *item) plan.Maybe {
				if a := it.Rival(r.Kind); a != nil {
					return get(it, a)
				}
				return plan.Maybe{}
			})
			columns = append(columns, column{name: name, format: format, help: help, value: value})
		}
		sum := func() { columns[len(columns)-1].summed = true }
		gain := func(it *item, a *plan.Alternative) plan.Maybe { return plan.Some(a.Objective - it.Cost.Objective) }

		if r.Kind == plan.CurrentRule {
			add(savingColumn, sheet.Money, "How much higher Net cost is under "+r.what+". This is Saving on Summary.",
				func(it *item, _ *plan.Alternative) plan.Maybe { return it.Saving() })
			sum()
		}
		if r.Kind == plan.Nominal {
			add("Caution costs, if the forecast is right", sheet.Money, "How much higher Net cost is than under "+r.what+", if the forecast is right.",
				func(it *item, a *plan.Alternative) plan.Maybe { return plan.Some(it.Cost.Net - a.NetCost) })
			sum()
			add("Caution saves, in the worst case", sheet.Money, "How much lower Net cost is than under "+r.what+", in the worst case guarded against. 0: caution did not change the plan.", gain)
		} else {
			add(RivalName(r.Kind, "worse by"), sheet.Money, "How much higher Objective is under "+r.what+".", gain)
		}
		sum()
		if r.Kind == plan.FixedInterval {
			add(RivalName(r.Kind, "periods"), sheet.Level, "The periods from one count to the next in "+r.what+".",
				func(_ *item, a *plan.Alternative) plan.Maybe { return plan.Some(float64(a.Interval)) })
		}
		add(RivalName(r.Kind, "net cost"), sheet.Money, "Net cost under "+r.what+".",
			func(_ *item, a *plan.Alternative) plan.Maybe { return plan.Some(a.NetCost) })
		add(RivalName(r.Kind, "std dev"), sheet.Money, "Std dev under "+r.what+".",
			func(_ *item, a *plan.Alternative) plan.Maybe { return a.StdDev })
		add(RivalName(r.Kind, "objective"), sheet.Money, "Objective under "+r.what+".",
			func(_ *item, a *plan.Alternative) plan.Maybe { return plan.Some(a.Objective) })
		add(RivalName(r.Kind, "fill rate"), sheet.Share, "Fill rate under "+r.what+".",
			func(_ *item, a *plan.Alternative) plan.Maybe { return plan.Some(a.FillRate) })
	}
	return columns
}

var intervalSheet = &definition{
	name:  Intervals,
	title: "What counting stock at a fixed interval would cost",
	hints: []hint{
		{text: "Each row is the best plan that counts stock at one regular interval. The plan on Policy is free to space its counts unevenly."},
	},
	rows: func(it *item) int { return len(it.Intervals) },
	columns: []column{
		{
			name: "Interval", format: sheet.Level, help: "The periods from one count to the next.",
			value: func(_ *item, i int) sheet.Value { return sheet.Number(float64(i + 1)) },
		},
		{
			name: "Objective", format: sheet.Money, help: objectiveHelp,
			value: func(it *item, i int) sheet.Value { return sheet.Number(it.Intervals[i]) },
		},
		{
			name: "Worse than the plan by", format: sheet.Money, help: "This row's Objective less that of the plan.",
			value: func(it *item, i int) sheet.Value { return sheet.Number(it.Intervals[i] - it.Cost.Objective) },
		},
	},
}
