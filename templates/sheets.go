package templates

import (
	"slices"
	"strings"

	"stockdrop/solver/plan"
)

// Sheets returns the input sheets, in the order in which a template shows them.
func Sheets() []Sheet {
	all := []Sheet{
		settingsSheet(), itemsSheet(), forecastSheet(), historySheet(), scenariosSheet(), byPeriodSheet(), correlationSheet(), ellipsoidSheet(),
		openOrdersSheet(), customerOrdersSheet(), suppliersSheet(), groupsSheet(), supplierItemsSheet(), priceBreaksSheet(), columnsSheet(),
	}
	for i := range all {
		all[i].Models, _ = modelsOf(all[i].Name, all[i].Models)
	}
	return all
}

// columns marks fields as belonging to one sheet.
func columns(fields ...Field) []Field {
	for i := range fields {
		fields[i].Scope = OwnSheet
	}
	return withModels(fields)
}

// fieldsIn returns the fields of the given scopes.
func fieldsIn(scopes ...Scope) []Field {
	return slices.DeleteFunc(Fields(), func(f Field) bool { return !slices.Contains(scopes, f.Scope) })
}

func itemColumn() Field {
	return Field{
		Name: "Item", Basic: true, Default: "all items", Help: "The item's code, as on the Items sheet. Leave it blank for all items.",
		Aliases: names("SKU, Item code, Item number, Item no, Item ID, Item ref, Item ref no, Item reference, SKU code, SKU ID, SKU number, Part number, Part no, Part code, Product code, Product ID, Product number, Product no, Stock code, Article number, Article no, Material number, Material no, Items, Part, Article, Material, Product, Code, Item name, Product name, Row labels"),
	}
}

func siteColumn() Field {
	return Field{
		Name: "Site", Aliases: names("Site code, Site ID, Site name, Plant, Warehouse, Warehouse code, Warehouse ID, Warehouse name, Whse, WH, Depot, DC, Branch, Store, Store ID, Store no, Store code, Shop, Outlet, Location, Location code, Location ID"),
		Default: "all sites", Help: "Where the stock is kept. An item with rows for several sites on Items is planned once for each.",
	}
}

func unitColumn() Field {
	return Field{
		Name: "Unit of measure", Aliases: names("UoM, UM, Base unit of measure, Base unit, Stock UoM, Stock unit, Unit of measure code, BUn, Sales unit, Unit"),
		Default: "the item's own", Help: "What the row's quantities count, such as pieces or kg. Other sheets are converted to the unit on Items.",
	}
}

func periodColumn() Field {
	return Field{
		Name: "Period", Kind: Period, Basic: true, Default: "all periods",
		Aliases: names("Period number, Period no, Periods, Year month, Year week, Month, Week, Quarter, Date, Day, Week number, Week no, Wk, Month number, Month no, Mth, Week starting, Week commencing, Week beginning, Week ending, Week start, Period start, Order date, Sales date, Invoice date, Posting date, Transaction date, Ship date, Due date, Calendar month, Calendar year month, Calendar week, Fiscal period, Fiscal month, Fiscal week, Forecast period, Forecast month, Forecast week, Forecast date, Bucket, Time"),
		Help:    "A number, a date, or a label such as Jan 27 or 2027-W05. Leave it blank for all periods.",
	}
}

func settingsSheet() Sheet {
	return Sheet{
		Name: "Settings", Aliases: names("Setting, Parameters, Defaults, Options, Assumptions, Config, Configuration"),
		Help: "Any field, as the default for all items.", Basic: true,
		Columns: columns(
			Field{Name: "Setting", Aliases: names("Settings, Parameter, Field, Option, Name, Key"), Required: Models(), Help: "The name of a field."},
			Field{Name: "Value", Aliases: names("Values, Your value, Input, Amount"), Required: Models(), Help: "Its value for every item that has none of its own."},
		),
	}
}

func itemsSheet() Sheet {
	item := itemColumn()
	item.Required, item.Default, item.Help = Models(), "", "The item's code or name. Use the same one on every sheet."
	description := Field{
		Name: "Description", Aliases: names("Item description, Product description, Material description, Part description, Desc, Name"),
		Default: "none", Help: "Your own words for the item, repeated in the result.", Basic: true,
	}
	status := Field{
		Name: "Status", Aliases: names("Item status, Product status, Material status, Lifecycle, Lifecycle status, Active, Is active, Item active, Active flag, Enabled, Is enabled, Purchasable, Can be purchased, Is purchase item"), Default: "active",
		Help: "A word such as Discontinued, Inactive or Disabled stops the item from being bought, and so does no under the heading Active. One such as Damaged or Quarantine, or Blocked for a batch, makes the row's stock Unusable.",
	}
	return Sheet{
		Name: "Items", Aliases: names("Item, Item list, Item master, Item data, SKUs, SKU, SKU list, Products, Product list, Parts, Part list, Parts list, Articles, Materials, Catalogue, Catalog, Master data"),
		Help: "One row an item. Columns of your own are left alone.", Basic: true,
		Columns: slices.Concat(columns(item, description), fieldsIn(PerItem, PerPeriod), columns(siteColumn(), unitColumn(), status, codeColumn()), batchColumns()),
	}
}

func forecastSheet() Sheet {
	return Sheet{
		Name: "Forecast", Aliases: names("Forecasts, Demand forecast, Sales forecast, Forecast demand, Demand plan, Fcst"), Basic: true,
		Help: "Expected demand: one row an item and period, or one row an item and one column a period. The wide form holds means, or has a Measure column that says Mean or Std dev.",
		Columns: columns(itemColumn(), periodColumn(), Field{
			Name: "Mean", Kind: Quantity, Basic: true, Unit: "units", Range: notNegative, Required: Models(),
			Aliases: names("Forecast, Mean demand, Forecast mean, Expected demand, Forecast demand, Demand forecast, Sales forecast, Forecast quantity, Forecast qty, Fcst qty, Final forecast, Consensus forecast, Planned demand, Planned qty, Average demand, Fcst, Demand, Quantity, Qty, Units, Volume, Average, Avg"),
			Help:    "The demand that you expect in the period.",
		}, Field{
			Name: "Std dev", Kind: Quantity, Basic: true, Unit: "units", Range: notNegative, Default: "the square root of the mean",
			Aliases: names("Standard deviation, St dev, Std deviation, Standard dev, Demand std dev, Forecast std dev, Demand SD, Forecast SD, SD, Std, Sigma, σ, Deviation, RMSE, Forecast error"),
			Help:    "The standard deviation: how far demand typically falls from the mean.",
		}, siteColumn(), unitColumn()),
	}
}

func historySheet() Sheet {
	period := periodColumn()
	period.Required, period.Default, period.Help = Models(), "", "A number, a date, or a label such as Jan 27 or 2027-W05."
	return Sheet{
		Name: "Demand history", Aliases: names("History, Sales history, Usage history, Historical demand, Historic demand, Past demand, Actual demand, Historical sales, Past sales, Actuals, Sales, Usage, Consumption"), Basic: true,
		Help: "Past demand: one row an item and one column a period, where blank is missing and 0 is no demand; or one row a sale, where rows of one period add up and a period without a row had no demand.",
		Columns: slices.Concat(columns(itemColumn(), period, Field{
			Name: "Quantity", Kind: Quantity, Basic: true, Unit: "units", Required: Models(),
			Aliases: names("Qty, Demand, Units sold, Quantity sold, Qty sold, Sold qty, Sales qty, Sales quantity, Sales units, Order qty, Order quantity, Qty ordered, Quantity ordered, Ordered qty, Qty shipped, Quantity shipped, Units shipped, Shipped qty, Qty invoiced, Invoiced qty, Qty issued, Issued qty, Qty used, Qty out, Quantity out, Units, Actual demand, Usage, Consumption, Sales, Sold, Actuals, Actual, Shipped, Issued, Issues, Volume"),
			Help:    "The demand in the period. A negative number is a return.",
		}, siteColumn(), unitColumn()), pastColumns()),
	}
}

func scenariosSheet() Sheet {
	return Sheet{
		Name: "Scenarios", Aliases: names("Scenario, Demand scenarios"),
		Help: "The demands that a period may bring, each with its probability. The periods or the scenarios may also run across.",
		Columns: columns(itemColumn(), periodColumn(), Field{
			Name: "Demand", Aliases: names("Quantity, Qty, Units"), Kind: Quantity, Unit: "units", Range: notNegative, Required: Models(),
			Help: "One demand that the period may bring.",
		}, Field{
			Name: "Probability", Aliases: names("Prob, Chance, Likelihood, Nominal probability, P"), Kind: Share, Unit: "%", Range: zeroToOne, Required: Models(),
			Help: "The chance of that demand. The rows of one item and period add up to 100%.",
		}, Field{
			Name: "Lowest probability", Aliases: names("Min probability, Minimum probability, Low probability, Lower probability, Lower bound, Lowest"),
			Kind: Share, Unit: "%", Range: zeroToOne, Default: "Probability less Uncertainty size",
			Help: "For a box with bounds of its own: the least that the chance may be.",
		}, Field{
			Name: "Highest probability", Aliases: names("Max probability, Maximum probability, High probability, Upper probability, Upper bound, Highest"),
			Kind: Share, Unit: "%", Range: zeroToOne, Default: "Probability plus Uncertainty size",
			Help: "For a box with bounds of its own: the most that the chance may be.",
		}, siteColumn()),
	}
}

func byPeriodSheet() Sheet {
	events := columns(Field{
		Name: "Review", Key: "reviews", Aliases: names("Setup, Order allowed, Count"), Kind: OneOf, Choices: yesOrNo, Default: "the solver chooses",
		Help: "yes forces a review or setup in the period, no forbids ordering, and blank lets the solver choose.",
	}, Field{
		Name: "Arriving", Aliases: names("Arrivals, Scheduled receipts, Scheduled receipt, Receipts, Due in, Incoming, Inbound, Deliveries, On order, Open orders, Open PO, In transit"),
		Kind: Quantity, Unit: "units", Range: notNegative, Default: "0",
		Help: "Already ordered, and due on the row's day or at the start of its period. Do not count it under On order too.",
	}, Field{
		Name: "Expected demand", Aliases: names("Demand override, Forecast override, Manual forecast"), Kind: Quantity, Unit: "units", Range: notNegative,
		Default: "what the Demand history suggests",
		Help:    "Your own figure for the period, in place of the one that is fitted to the Demand history.",
	}, Field{
		Name: "Demand change", Aliases: names("Uplift, Demand uplift, Promotion uplift, Demand adjustment"), Kind: Share, Unit: "%", Range: Range{Min: plan.Some(-1)}, Default: "0%",
		Help: "How much more or less than the Demand history suggests, such as 30% for a promotion or -50% for a shutdown. For a period that is over, it says what the history holds.",
	}, Field{
		Name: "Extra demand", Aliases: names("Additional demand, Extra units, Project demand"), Kind: Quantity, Unit: "units", Range: notNegative, Default: "0",
		Help: "Units on top of what the Demand history suggests, such as one large order that you know of. It counts on the row's day, if that names one.",
	}, siteColumn())
	period := periodColumn() // a delivery belongs to the day on which it is due, not to that of its order
	period.Aliases = slices.DeleteFunc(period.Aliases, func(name string) bool { return strings.HasSuffix(name, " date") })
	period.Aliases = slices.Insert(period.Aliases, slices.Index(period.Aliases, "Date"), names("Due date, Delivery date, Arrival date, Receipt date, Expected date, ETA")...)
	return Sheet{
		Name: "By period", Aliases: names("Per period, By periods, Period data, Period costs, Costs by period, By week, By month"),
		Help:    "Costs that change by period, reviews that are forced or forbidden, deliveries that are due, and what you know of coming demand.",
		Columns: slices.Concat(columns(itemColumn(), period), fieldsIn(PerPeriod), events, audienceColumns()),
	}
}

func correlationSheet() Sheet {
	period := periodColumn()
	period.Aliases = append(period.Aliases, names("First period, From period, From")...)
	return Sheet{
		Name: "Correlation", Aliases: names("Correlations, Correlation matrix"),
		Help: "How the demands of two periods move together. Pairs not listed are 0. A square matrix works too.",
		Columns: columns(itemColumn(), period, Field{
			Name: "Other period", Aliases: names("Second period, With period, To period, Other month, Other week, To"), Kind: Period, Default: "all other periods",
			Help: "The second period of the pair.",
		}, Field{
			Name: "Correlation", Aliases: names("Corr, Rho, Coefficient, Value"), Kind: Number, Required: Models(),
			Range: Range{Min: plan.Some(-1), Max: plan.Some(1)},
			Help:  "From -1 (one is high when the other is low) to 1 (they rise and fall together).",
		}),
	}
}

func ellipsoidSheet() Sheet {
	scenario := Range{Min: plan.Some(1), Max: plan.Some(1000)}
	return Sheet{
		Name: "Ellipsoid", Aliases: names("Ellipsoids, Ellipsoid matrix, Scaling matrix"),
		Help: "The scaling matrix of an ellipsoid, in place of one radius. Entries not listed are 0.",
		Columns: columns(itemColumn(), periodColumn(),
			Field{Name: "Row", Kind: Whole, Range: scenario, Required: Models(), Help: "The number of a scenario, counted from 1 in the order of the Scenarios sheet."},
			Field{Name: "Column", Aliases: names("Col"), Kind: Whole, Range: scenario, Required: Models(), Help: "The number of a scenario, as for Row."},
			Field{Name: "Value", Aliases: names("Entry"), Kind: Number, Required: Models(), Help: "The entry of the matrix."},
		),
	}
}
