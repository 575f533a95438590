package templates

import (
	"slices"

	"stockdrop/solver/plan"
)

// required returns a column that every row must fill.
func required(f Field, help string) Field {
	f.Required, f.Default, f.Help = Models(), "", help
	return f
}

func openOrdersSheet() Sheet {
	return Sheet{
		Name: "Open orders", Aliases: names("Open POs, Open PO, Open purchase orders, Purchase orders, PO lines, Purchase lines, On order, In transit, Scheduled receipts"),
		Help: "One row for each line of a purchase order, as exported. Late lines count, and cancelled and received ones do not. They add to On order and Arriving.",
		Columns: columns(required(itemColumn(), "The item's code, as on the Items sheet."), Field{
			Name: "Quantity", Kind: Quantity, Unit: "units", Range: notNegative, Required: Models(), Instead: "Outstanding", Basic: true,
			Aliases: names("Qty, Order quantity, Order qty, Quantity ordered, Qty ordered, Ordered, PO quantity, PO qty, Scheduled quantity, On order, Arriving, Units"),
			Help:    "How much was ordered.",
		}, Field{
			Name: "Due date", Kind: Period, Default: "as for On order", Basic: true,
			Aliases: names("Confirmed date, Promised date, Promised receipt date, Expected receipt date, Expected delivery date, Expected arrival, Expected date, Delivery date, Arrival date, ETA, Due, Scheduled date, Required by, Receive by, Receipt date, Period, Date"),
			Help:    "The day on which it should arrive. A line that is late is taken to come at once.",
		}, Field{
			Name: "Status", Aliases: names("Line status, Order status, PO status, State"), Default: "open", Basic: true,
			Help: "A word such as Cancelled, Closed, Received or Draft leaves the line out.",
		}, Field{
			Name: "Received", Aliases: names("Quantity received, Qty received, Received quantity, Received qty, Delivered, Quantity delivered, Qty delivered, Delivered qty"),
			Kind: Quantity, Unit: "units", Range: notNegative, Default: "0", Basic: true,
			Help: "How much of the Quantity has come already.",
		}, Field{
			Name: "Outstanding", Aliases: names("Outstanding quantity, Outstanding qty, Open quantity, Open qty, Remaining quantity, Remaining qty, Remaining, Pending qty, Qty to receive, Still to be delivered, Balance"),
			Kind: Quantity, Unit: "units", Default: "Quantity less Received", Instead: "Quantity",
			Help: "How much is still to come. It may stand in place of Quantity and Received.",
		}, Field{
			Name: "Order number", Aliases: names("Order no, PO, PO number, PO no, Purchase order, Purchasing document, Order reference, Document no, Document number, Reference, Order"), Default: "none",
			Help: "Your reference for the order, repeated in the result.",
		}, siteColumn(), unitColumn()),
	}
}

// termsColumns returns the columns of a sheet whose rows are for all the items that name them in a field.
func termsColumns(name, help string, terms ...Field) []Field {
	all := fieldsIn(PerItem, PerPeriod)
	at := slices.IndexFunc(all, func(f Field) bool { return f.Name == name })
	key := required(all[at], help)
	key.Aliases, key.Basic = slices.Concat(key.Aliases, names("Name, Code")), true
	rest := slices.DeleteFunc(all, func(f Field) bool { return f.Kind == Text && f.Name != string(plan.FieldOrderDays) }) // the other texts are names
	for i := range rest {
		rest[i].Required, rest[i].Basic = nil, false
	}
	return slices.Concat(columns(key), columns(terms...), rest)
}

func suppliersSheet() Sheet {
	return Sheet{
		Name: "Suppliers", Aliases: names("Supplier, Vendors, Vendor, Supplier list, Supplier terms"),
		Help: "One row a supplier. Any field of Items may have a column here too, and holds for the supplier's items that have no value of their own.",
		Columns: termsColumns("Supplier", "The supplier's name, as on the Items sheet.", Field{
			Name: "Purchase order cost", Aliases: names("Cost per purchase order, Joint order cost, Delivery charge, Delivery cost, Freight cost, Shipping cost"),
			Key: "order_cost", Kind: Money, Unit: "per order", Range: notNegative, Default: "0", Shared: true, Basic: true,
			Help: "Paid once in each period in which anything is ordered from the supplier, on top of each item's Order cost.",
		}, Field{
			Name: "Minimum order value", Aliases: names("Min order value, Minimum value, Minimum order amount, Minimum spend, MOV"),
			Key: "minimum_value", Kind: Money, Range: notNegative, Default: "none", Shared: true, Basic: true,
			Help: "The least that the order placed now may be worth, at Unit cost.",
		}, Field{
			Name: "Free freight from", Aliases: names("Free freight, Free freight threshold, Free shipping from, Free shipping threshold, Free delivery from, Free delivery over, Carriage paid from, Carriage paid"),
			Kind: Money, Range: notNegative, Default: "none", Shared: true,
			Help: "An order that is worth at least this much pays no Purchase order cost.",
		}, Field{
			Name: "Maximum weight", Aliases: names("Max weight, Maximum order weight, Weight limit, Maximum load, Payload"), Kind: Number, Unit: "kg", Range: positive, Default: "none", Shared: true,
			Help: "The most that one order may weigh. Give each item its Weight.",
		}, Field{
			Name: "Maximum volume", Aliases: names("Max volume, Maximum order volume, Volume limit"), Kind: Number, Unit: "m3", Range: positive, Default: "none", Shared: true,
			Help: "The most room that one order may take. Give each item its Volume.",
		}),
	}
}

func groupsSheet() Sheet {
	target := overallTarget()
	target.Default, target.Help = "that on Settings", "The share of the group's demand to serve straight from stock, such as 98%, at the least cost."
	return Sheet{
		Name: "Groups", Aliases: names("Group, Item groups, Product groups, Categories"),
		Help:    "One row a group. Any field of Items may have a column here too, and holds for the group's items that have no value of their own or from their supplier.",
		Columns: termsColumns("Group", "The group's name, as on the Items sheet.", target),
	}
}

func priceBreaksSheet() Sheet {
	return Sheet{
		Name: "Price breaks", Aliases: names("Price break, Quantity breaks, Quantity discounts, Volume discounts, Price tiers"),
		Help: "Lower costs for larger orders: one row an item and quantity. Below the least quantity, the item's Unit cost holds.",
		Columns: columns(required(itemColumn(), "The item's code, as on the Items sheet."), Field{
			Name: "From quantity", Aliases: names("From qty, From, Break quantity, Break qty, Minimum quantity, Min quantity, Min qty, Quantity, Qty"),
			Key: "from", Kind: Quantity, Unit: "units", Range: notNegative, Required: Models(), Basic: true,
			Help: "The least order that gets this cost.",
		}, Field{
			Name: "Unit cost", Aliases: names("Cost per unit, Purchase price, Direct unit cost, Unit price, Price, Cost"),
			Kind: Money, Unit: "per unit", Range: notNegative, Required: Models(), Basic: true,
			Help: "What every unit of such an order costs.",
		}),
	}
}

func columnsSheet() Sheet {
	return Sheet{
		Name: "Columns", Aliases: names("Column mapping, Column map"),
		Help: "Your word on what a sheet, a heading or a code means. It beats every guess. A doubtful finding gives the row to put here.",
		Columns: columns(
			Field{Name: "Sheet", Default: "every sheet", Basic: true, Help: "The sheet's name, or what it is read as, such as Demand history."},
			Field{Name: "Heading", Aliases: names("Column, Header"), Default: "the sheet as a whole", Basic: true, Help: "The column's heading as it stands, or its letter, as in column C."},
			Field{Name: "Value", Aliases: names("Code"), Default: "the column as a whole", Basic: true, Help: "A code in that column. The row is then about the rows that hold it."},
			Field{
				Name: "Means", Aliases: names("Meaning, Read as, Field"), Default: "what the heading says", Basic: true,
				Help: "For a column, a field's name or ignore. For a Value: demand, return or ignore. For a whole sheet, an input sheet's name or ignore.",
			},
			Field{Name: "Unit", Default: "what the heading says", Basic: true, Help: "What its numbers count, such as days, per year, kg, thousands or packs."},
		),
	}
}
