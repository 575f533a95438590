package templates

import (
	"strings"

	"stockdrop/solver/plan"
)

// maxPeriods is the longest horizon, lead time or backtest.
const maxPeriods = 10_000

var (
	notNegative = Range{Min: plan.Some(0)}
	positive    = Range{Min: plan.Some(0), OpenMin: true}
	zeroToOne   = Range{Min: plan.Some(0), Max: plan.Some(1)}
	withinOne   = Range{Min: plan.Some(0), Max: plan.Some(1), OpenMin: true, OpenMax: true}
	periodCount = Range{Min: plan.Some(0), Max: plan.Some(maxPeriods)}

	minMaxModels = []plan.Model{plan.Robust, plan.Review}
	setupModels  = []plan.Model{plan.Robust, plan.Review, plan.LotSizing}
	levelModels  = []plan.Model{plan.Robust, plan.Review, plan.MeanVariance}
	seasonModel  = []plan.Model{plan.MeanVariance}

	someTime = Range{Min: plan.Some(0), Max: plan.Some(maxPeriods), OpenMin: true}

	yesOrNo = []Choice{{"yes", names("y, true, 1, x, on, ja, oui, si, sim")}, {"no", names("n, false, 0, off, nein, non")}}
)

func names(list string) []string { return strings.Split(list, ", ") }

// Fields returns everything that the Settings sheet may hold, in the order in which a template shows it.
func Fields() []Field {
	var all []Field
	for _, group := range [][]Field{planFields(), costFields(), supplyFields(), stockFields(), purchaseFields(), dateFields(), rangeFields(), pastFields(), sharedFields(), riskFields(), runFields(), exportFields()} {
		all = append(all, group...)
	}
	return withModels(all)
}

func planFields() []Field {
	return []Field{{
		Name: "Model", Aliases: names("Solver, Planning model"), Kind: OneOf, Default: "robust", Basic: true,
		Choices: []Choice{
			{"robust", names("min max, robust min max")},
			{"review", names("RsS, periodic review")},
			{"lot-sizing", names("lot size, lots")},
			{"mean-variance", names("mean var")},
		},
		Help: "robust: min/max levels. review: when to count stock as well. lot-sizing: which periods get a setup. mean-variance: a season's profit against its risk.",
	}, {
		Name: "Plan date", Aliases: names("Planning date, Stock date, As of date, As of, As at"), Kind: Period, Scope: PerWorkbook, Basic: true,
		Default: "the plan starts where the demand says",
		Help:    "The day of the stock figures: a date, or the word today. The plan starts on that day.",
	}, {
		Name: "After last period", Aliases: names("After the last period, End of horizon, At the end"), Kind: OneOf, Basic: true,
		Choices: []Choice{{"continues", names("continue, goes on, ongoing")}, {"ends", names("end, stops, stop")}},
		Default: "continues, unless Periods, a Salvage value, a Closing backorder cost or the demand gives the plan an end",
		Help:    "continues: the item goes on being sold, so stock is not run down. ends: Salvage value and Closing backorder cost settle what is left.",
	}, {
		Name: "Periods", Aliases: names("Horizon, Planning horizon, Number of periods, No of periods"), Kind: Whole, Time: Duration,
		Range: Range{Min: plan.Some(1), Max: plan.Some(maxPeriods)}, Default: "what the demand sheet covers, else 12 beyond the lead time",
		Help: "How many periods to plan. A period is one step of your demand: a month, a week or a day.",
	}, {
		Name: "Periods per year", Aliases: names("Periods a year, Periods in a year, Periods in year"), Kind: Number,
		Range: positive, Default: "from the dates, else 12", Basic: true,
		Help: "12 for months, 52 for weeks. Turns yearly rates, and lead times in days or weeks, into periods.",
	}, {
		Name: "On hand", Kind: Quantity, Unit: "units", Default: "0", Basic: true,
		Aliases: names("Stock on hand, Closing stock, Closing inventory, Ending inventory, Opening stock, On hand stock, Inventory on hand, Quantity on hand, Qty on hand, Current stock, Initial stock, Starting stock, Opening inventory, Initial inventory, Starting inventory, Beginning inventory, On hand inventory, Current inventory, Units on hand, Quantity in stock, Qty in stock, Units in stock, Physical stock, Unrestricted stock, In stock, SOH, QOH, Stock level, Stock, Inventory"),
		Help:    "Stock at the start of the first period. A negative number is a backlog.",
	}, {
		Name: "Reserved", Kind: Quantity, Unit: "units", Range: notNegative, Default: "0",
		Aliases: names("Reserved quantity, Reserved qty, Reserved stock, Allocated, Allocated qty, Qty allocated, Committed, Quantity committed, Qty on sales order"),
		Help:    "Promised to customers and not yet delivered. It is taken off On hand.",
	}, {
		Name: "Distribution", Aliases: names("Demand distribution"), Kind: OneOf, Default: "auto",
		Choices: []Choice{
			{"auto", names("automatic")}, {"Poisson", nil}, {"normal", names("Gaussian")}, {"gamma", nil},
			{"negative binomial", names("neg bin, neg binomial, NBD")},
		},
		Help: "The shape of demand around a Forecast. auto keeps your mean and deviation, for slow movers too.",
	}}
}

func costFields() []Field {
	return []Field{{
		Name: "Holding cost", Kind: Money, Time: Rate, Unit: "per unit per period", Range: notNegative, Scope: PerPeriod,
		Aliases:  names("Carrying cost, Inventory holding cost, Inventory carrying cost, Stock holding cost, Unit holding cost, Storage cost, Holding"),
		Required: Models(), Instead: "Holding rate",
		Help: "The cost of one unit left in stock at the end of a period. Or give a Holding rate.",
	}, {
		Name: "Holding rate", Aliases: names("Carrying rate, Holding cost rate, Carrying cost rate, Carrying charge"),
		Kind: Share, Time: Yearly, Basic: true, Unit: "% a year", Range: notNegative, Instead: "Holding cost",
		Help: "The yearly cost of holding stock as a share of Unit cost, such as 25%. In place of Holding cost.",
	}, {
		Name: "Shortage cost", Kind: Money, Time: Rate, Unit: "per unit short", Range: notNegative, Scope: PerPeriod,
		Aliases:  names("Backorder cost, Stockout cost, Backlog cost, Penalty cost, Shortage penalty, Stockout penalty, Backorder penalty, Lost sale cost, Lost sales cost, Penalty"),
		Required: setupModels, Instead: "Fill rate target", Default: "0 where a lost Unit price is the penalty or no shortage is allowed",
		Help: "The cost of one unit short at the end of a period, or of one sale lost. Or give a Fill rate target, or an Overall fill rate target.",
	}, {
		Name: "Fill rate target", Aliases: names("Target fill rate, Fill rate, Service level target, Target service level, Service target, Service level"),
		Kind: Share, Unit: "%", Range: withinOne, Instead: "Shortage cost",
		Help: "The share of demand to serve straight from stock, such as 95%. In place of Shortage cost.",
	}, {
		Name: "Lowest fill rate", Aliases: names("Minimum fill rate, Min fill rate, Fill rate floor, Lowest service level, Minimum service level"),
		Kind: Share, Unit: "%", Range: withinOne, Default: "none", Models: minMaxModels, Basic: true,
		Help: "No item that sells regularly is planned below it, such as 80%, whatever an Overall fill rate target would prefer.",
	}, {
		Name: "Order cost", Kind: Money, Basic: true, Unit: "per order", Range: notNegative, Scope: PerPeriod, Default: "0",
		Aliases: names("Setup cost, Ordering cost, Fixed order cost, Fixed ordering cost, Cost per order, Cost per PO, PO cost, Order fee, Cost per setup, Reorder cost, Changeover cost, Fixed cost"),
		Help:    "The fixed cost of one order or setup, whatever its size.",
	}, {
		Name: "Review cost", Aliases: names("Cost per review, Count cost, Counting cost, Stock count cost, Stocktake cost"),
		Kind: Money, Unit: "per review", Range: notNegative, Scope: PerPeriod, Default: "0",
		Help: "The cost of counting the stock once, whether or not an order follows.",
	}, {
		Name: "Unit cost", Kind: Money, Basic: true, Unit: "per unit", Range: notNegative, Scope: PerPeriod, Default: "0", Required: seasonModel,
		Aliases: names("Cost per unit, Purchase cost, Purchase price, Cost price, Buying price, Buy price, Standard cost, Std cost, Item cost, Variable cost, Production cost"),
		Help:    "What you pay for one unit, when you order it.",
	}, {
		Name: "Unit price", Kind: Money, Unit: "per unit", Range: notNegative, Scope: PerPeriod, Default: "0", Required: seasonModel,
		Aliases: names("Selling price, Sales price, Sale price, Sell price, Retail price, Unit revenue, Price"),
		Help:    "What you earn for one unit sold.",
	}, {
		Name: "Unmet demand", Aliases: names("Shortage type, Shortage handling, Stockout type, Unmet"), Kind: OneOf, Basic: true,
		Default: "backorder", Defaults: map[plan.Model]string{plan.MeanVariance: "lost"},
		Choices: []Choice{
			{"backorder", names("backorders, backordered, backlog, backlogged")}, {"backorder unpaid", names("unpaid backorder")},
			{"lost", names("lost sales, lost sale")}, {"not allowed", names("no shortage, no shortages, forbidden")},
		},
		Help: "backorder: customers wait. backorder unpaid: they wait, and each unit short forfeits its price each period. lost: they go elsewhere. not allowed: lot-sizing only.",
	}, {
		Name: "Backorder share", Aliases: names("Backorder fraction, Backorder rate, Backlog share"),
		Kind: Share, Unit: "%", Range: zeroToOne, Default: "100%", Models: minMaxModels,
		Help: "The part of a shortfall that waits. The rest is lost.",
	}, {
		Name: "Salvage value", Aliases: names("Salvage, Salvage price, Residual value, Scrap value, Clearance price"),
		Kind: Money, Unit: "per unit", Default: "the last Unit cost", Models: levelModels,
		Help: "What one unit left after the last period is worth. A negative number is a cost of disposal.",
	}, {
		Name: "Closing backorder cost", Aliases: names("Terminal backorder cost, Final backorder cost, Closing backlog cost"),
		Kind: Money, Unit: "per unit", Range: notNegative, Default: "the last Unit cost",
		Help: "The cost of one unit still owed after the last period.",
	}, {
		Name: "Discount factor", Kind: Number, Unit: "per period", Default: "1", Models: setupModels,
		Range: Range{Min: plan.Some(0), Max: plan.Some(1), OpenMin: true},
		Help:  "What money one period later is worth now, such as 0.99.",
	}}
}

func supplyFields() []Field {
	return []Field{{
		Name: "Lead time", Aliases: names("Supplier lead time, Delivery lead time, Replenishment lead time, Delivery time, Planned delivery time, Lead time calculation, LT"),
		Kind: Number, Time: Duration, Unit: "periods", Range: periodCount, Default: "0", Basic: true,
		Help: "The time from order to arrival. Type its unit, as in 14 days or 2 weeks. A bare number counts periods, and may be a fraction.",
	}, {
		Name: "Lead time std dev", Aliases: names("Lead time standard deviation, Lead time SD, Lead time std, Lead time deviation, Lead time variability, Std dev of lead time"),
		Kind: Number, Time: Duration, Unit: "periods", Range: periodCount, Default: "0",
		Help: "How far the lead time typically falls from its mean, such as 3 days. Orders do not overtake each other.",
	}, {
		Name: "Order every", Aliases: names("Order interval, Order cycle, Ordering interval, Review period, Review interval"),
		Kind: Number, Time: Duration, Unit: "periods", Range: someTime, Default: "one period of the demand", Models: minMaxModels,
		Help: "How often an order can be placed, such as 1 week. The plan's periods take this length.",
	}, {
		Name: "On order", Aliases: names("Quantity on order, Qty on order, Qty on purch order, Stock on order, Open orders, Open order, Open PO, Due in, In transit"),
		Kind: Quantity, Unit: "units", Range: notNegative, Default: "0", Models: setupModels,
		Basic: true,
		Help:  "Ordered and not yet here. It arrives at the start of the period numbered by Lead time, or of the first. Dated amounts go on the Open orders sheet.",
	}, {
		Name: "Minimum order", Aliases: names("MOQ, Minimum order quantity, Minimum order qty, Min order quantity, Min order qty, Min order, Minimum lot size"),
		Kind: Quantity, Unit: "units", Range: notNegative, Default: "none", Models: minMaxModels,
		Basic: true,
		Help:  "Every order is at least this much.",
	}, {
		Name: "Pack size", Aliases: names("Order multiple, Case size, Case pack, Pack quantity, Pack qty, Units per pack, Units per case, Rounding value, Multiple"),
		Kind: Quantity, Unit: "units", Range: notNegative, Default: "none", Models: minMaxModels,
		Basic: true,
		Help:  "Every order is a multiple of this.",
	}, {
		Name: "Maximum order", Aliases: names("Maximum order quantity, Maximum order qty, Max order quantity, Max order qty, Max order, Maximum lot size"),
		Kind: Quantity, Unit: "units", Range: notNegative, Default: "none",
		Help: "No order is larger.",
	}, {
		Name: "Stock limit", Aliases: names("Storage limit, Storage capacity, Stock cap, Inventory limit"),
		Kind: Quantity, Unit: "units", Range: notNegative, Default: "none",
		Help: "Stock on hand and on order never goes above this. Today's max goes under Current order up to.",
	}, {
		Name: "Shelf life", Aliases: names("Total shelf life, Product life"),
		Kind: Number, Time: Duration, Unit: "periods", Range: notNegative, Default: "none",
		Help: "No more is stocked than is likely to sell in this time, such as 60 days.",
	}, {
		Name: "Current reorder point", Aliases: names("Current min, Current minimum, Current ROP, Reorder point, Reorder level, ROP, Min stock, Minimum stock, Min level, Min, Minimum"),
		Kind: Quantity, Unit: "units", Default: "none", Models: minMaxModels,
		Help: "Today's min. With Current order up to, today's rule is costed beside the new plan.",
	}, {
		Name: "Current order up to", Aliases: names("Current max, Current maximum, Current order up to level, Order up to, Order up to level, Max stock, Maximum stock, Max level, Max, Maximum"),
		Kind: Quantity, Unit: "units", Default: "none", Models: minMaxModels,
		Help: "Today's max. With Current reorder point, today's rule is costed beside the new plan.",
	}}
}

// rangeFields say where an item stands in the range of products.
func rangeFields() []Field {
	return []Field{{
		Name: "Supplier", Aliases: names("Supplier name, Vendor, Vendor name, Supplier code, Supplier no, Supplier ID, Vendor code, Vendor no, Vendor ID, Preferred supplier, Preferred vendor, Default supplier, Main supplier"),
		Default: "none", Basic: true,
		Help: "Who delivers the item. Orders are listed by supplier, and the Suppliers sheet may give its terms.",
	}, {
		Name: "Group", Aliases: names("Item group, Product group, Material group, Category, Item category, Product category, Item category code, Family, Product family, Department"),
		Default: "none",
		Help:    "Items that are alike. They learn their season from each other, and the Groups sheet may give their terms.",
	}, {
		Name: "Discontinued", Aliases: names("Obsolete, Inactive, End of life, Do not order, Do not reorder, Purchasing blocked, Blocked, Disabled, Archived, Switched off"), Kind: OneOf, Default: "no",
		Choices: []Choice{{"yes", append(names("discontinued, obsolete, inactive"), yesOrNo[0].Aliases...)}, {"no", append(names("active"), yesOrNo[1].Aliases...)}},
		Help:    "yes: none is bought. A Status on Items that says so does the same.",
	}, {
		Name: "Replaced by", Aliases: names("Successor, Superseded by, Replacement item, Follow up material"), Default: "none",
		Help: "The item that takes over this one's demand and history. This one is not bought, and its stock is used first.",
	}, {
		Name: "Keep one-off orders", Aliases: names("Keep one-offs, Keep outliers"), Key: "keep_one_offs", Kind: OneOf, Choices: yesOrNo, Default: "no",
		Help: "yes takes every period of the Demand history at face value. no counts an unusually large sale only in part.",
	}}
}

// sharedFields tie the items of a workbook together.
func sharedFields() []Field {
	return []Field{overallTarget(), {
		Name: "Fill rate counts", Aliases: names("Fill rate by, Fill rate basis"), Key: "by_value", Kind: OneOf, Default: "units",
		Choices: []Choice{{"value", names("money, by value")}, {"units", names("quantity, by units")}},
		Scope:   PerWorkbook, Shared: true, Models: minMaxModels, Basic: true,
		Help: "Whether an Overall fill rate target counts units, or their value at Unit cost. By units, dear items may hardly be stocked.",
	}, {
		Name: "Budget", Aliases: names("Purchase budget, Order budget, Spending limit"), Kind: Money, Range: notNegative, Default: "none",
		Scope: PerWorkbook, Shared: true,
		Help: "The most to spend on the orders placed now, at Unit cost.",
	}}
}

func overallTarget() Field {
	return Field{
		Name: "Overall fill rate target", Aliases: names("Overall fill rate, Overall service level, Overall service level target, Total fill rate target, Aggregate fill rate"),
		Key: "fill_rate_target", Kind: Share, Unit: "%", Range: withinOne, Default: "none", Scope: PerWorkbook, Shared: true, Models: minMaxModels, Basic: true,
		Help: "The share of all demand to serve straight from stock, such as 95%, at the least cost. In place of Shortage cost. An item's own cost or target is a floor.",
	}
}

func riskFields() []Field {
	return []Field{{
		Name: "Uncertainty", Aliases: names("Uncertainty set, Uncertainty type, Ambiguity set"), Kind: OneOf,
		Default: "none", Defaults: map[plan.Model]string{plan.LotSizing: "ellipsoid"},
		Choices: []Choice{{"none", names("no, nominal")}, {"box", nil}, {"ellipsoid", names("ellipsoidal, ellipse")}, {"likelihood", names("KL")}},
		Help:    "How the demand that you gave may be wrong. box: each probability by up to Uncertainty size. ellipsoid: all of them together. likelihood: as far as the data allow.",
	}, {
		Name: "Uncertainty size", Aliases: names("Uncertainty radius, Epsilon"), Kind: Number, Range: notNegative,
		Default: "from Confidence where there is a history, else 0",
		Help:    "How wrong the demand may be. Mild to strong: 0.01 to 0.05 for box, 0.03 to 0.15 for ellipsoid, 0.01 to 0.1 for likelihood. For lot-sizing it counts standard deviations, such as 1 or 2.",
	}, {
		Name: "Confidence", Aliases: names("Confidence level"), Kind: Share, Unit: "%", Range: withinOne, Default: "none",
		Help: "How sure you want to be that the plan covers the true demand, such as 90%. Sets Uncertainty size from the length of the Demand history.",
	}, {
		Name: "Risk aversion", Kind: Number, Range: notNegative, Default: "none", Instead: "Profit to give up",
		Help: "Profit given up for each unit of variance removed. Profit to give up is easier to judge.",
	}, {
		Name: "Profit to give up", Aliases: names("Profit given up, Give up at most, Give up"), Kind: Share, Unit: "%",
		Range: Range{Min: plan.Some(0), Max: plan.Some(1), OpenMax: true}, Default: "none", Instead: "Risk aversion",
		Help: "The most expected profit that you would give up for a steadier result, such as 2%. In place of Risk aversion.",
	}}
}

func runFields() []Field {
	return []Field{{
		Name: "Unit step", Aliases: names("Stock step, Grid step"), Kind: Quantity, Unit: "units", Range: positive,
		Default: "1; finer for fractional demand, coarser for demand in the thousands",
		Help:    "The spacing of the stock levels that are tried.",
	}, {
		Name: "Work limit", Aliases: names("Search limit"), Kind: Number, Unit: "million steps", Range: positive, Default: "5000",
		Models: []plan.Model{plan.Review, plan.LotSizing},
		Help:   "How long the search for one item may run, counted alike on every machine. At the limit you get the best plan found, with its Gap.",
	}, {
		Name: "Blank demand", Aliases: names("Blank demand means, Blanks, Empty demand"), Kind: OneOf, Default: "missing",
		Choices: []Choice{{"missing", names("unknown")}, {"zero", names("0, zeros")}},
		Help:    "What an empty cell of demand means. Choose zero for a pivot table that leaves zeros out.",
	}, {
		Name: "Sensitivity", Aliases: names("Sensitivity analysis"), Kind: OneOf, Choices: yesOrNo, Default: "yes", Scope: PerWorkbook,
		Help: "Whether to solve each item again with its main inputs changed. no is quicker.",
	}, {
		Name: "Backtest periods", Aliases: names("Backtest, Holdout periods"), Kind: Whole, Time: Duration, Range: periodCount,
		Default: "0", Scope: PerWorkbook, Models: minMaxModels,
		Help: "Plan without this many last periods of the Demand history, then replay them to see how the plan would have done.",
	}, {
		Name: "Email to", Aliases: names("Email, Mail to, Send to, Email address, Recipients"), Kind: Text, Default: "none", Scope: PerWorkbook, Basic: true,
		Help: "Who gets the result by mail, where the drop folder sends mail. Put commas or semicolons between addresses.",
	}}
}
