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

func supplierColumn(help string) Field {
	all := rangeFields()
	f := all[slices.IndexFunc(all, func(f Field) bool { return f.Name == string(plan.FieldSupplier) })]
	return Field{Name: f.Name, Aliases: f.Aliases, Default: "the item's own", Help: help}
}

func codeColumn() Field {
	return Field{
		Name: "Supplier's code", Aliases: names("Supplier item code, Supplier item no, Supplier part no, Supplier SKU, Supplier product code, Vendor item no, Vendor part no, Vendor SKU, Vendor product code, Their code"),
		Default: "none", Help: "What the supplier calls the item. The order files repeat it.",
	}
}

func directColumn() Field {
	return Field{
		Name: "Direct delivery", Aliases: names("Drop shipment, Drop ship, Is drop ship, Direct shipment, Direct ship, Ship direct, Delivered by supplier"), Kind: OneOf, Choices: yesOrNo, Default: "no",
		Help: "yes: the supplier sends it straight to a customer, so it never passes through your stock and the line is left out.",
	}
}

// currencyColumns say what a supplier's prices are in.
func currencyColumns() []Field {
	return []Field{{
		Name: "Currency", Aliases: names("Currency code, Purchase currency, Supplier currency, Curr, Crcy"), Default: "your own",
		Help: "That of the supplier's prices, its Minimum order value and its Free freight from. The Budget and all costs are in your own.",
	}, {
		Name: "Exchange rate", Aliases: names("FX rate, Currency rate, Exch rate"), Kind: Number, Range: positive, Default: "none",
		Help: "What one unit of the Currency is worth in your own, such as 0.00625 for a yen in euros. Give 1 for your own.",
	}}
}

// validityColumns date a price.
func validityColumns() []Field {
	return []Field{{
		Name: "Valid from", Aliases: names("Start date, Starting date, Effective from, Effective date, From date"), Kind: Period, Default: "always",
		Help: "The first day of the price. Of those that are valid on the Plan date, the latest holds.",
	}, {
		Name: "Valid to", Aliases: names("Valid until, Valid upto, End date, Ending date, Effective to, To date"), Kind: Period, Default: "always",
		Help: "The last day of the price.",
	}}
}

func supplierItemsSheet() Sheet {
	notOffered := []string{"Unit price", "On hand", "Reserved", "On order", "Unusable", "My quantity", "Current reorder point", "Current order up to", "Group", "Replaced by", "Like item"}
	fields := slices.DeleteFunc(fieldsIn(PerItem, PerPeriod), func(f Field) bool { return slices.Contains(notOffered, f.Name) })
	for i := range fields {
		fields[i].Required, fields[i].Basic = nil, slices.Contains(names("Supplier, Unit cost, Lead time, Minimum order, Purchase unit, Units per purchase unit"), fields[i].Name)
	}
	at := slices.IndexFunc(fields, func(f Field) bool { return f.Name == string(plan.FieldSupplier) })
	fields = slices.Concat(fields[at:at+1], fields[:at], fields[at+1:])
	own := columns(slices.Concat([]Field{{
		Name: "Preferred", Aliases: names("Is preferred, Default, Is default, Primary, Is primary"), Kind: OneOf, Choices: yesOrNo, Basic: true,
		Default: "the Supplier on Items, or else the one whose plan costs least", Help: "yes: the item is bought from this supplier.",
	}, codeColumn(), {
		Name: "From quantity", Aliases: names("From qty, Break quantity, Break qty, Minimum quantity, Min quantity, Min qty, Quantity, Qty"), Kind: Quantity, Unit: "units", Range: notNegative, Default: "0",
		Help: "The least order that gets the row's Unit cost.",
	}}, validityColumns(), currencyColumns(), []Field{siteColumn(), unitColumn()})...)
	return Sheet{
		Name: "Supplier items", Aliases: names("Supplier item, Item suppliers, Supplier prices, Supplier price list, Supplier price lists, Vendor items, Item vendors, Vendor prices, Vendor price list, Vendor price lists, Purchase prices, Purchase price list"),
		Help:    "A price list: a row for each item and Supplier, and more for larger quantities or other dates. The terms of Items may have a column here too, and hold when the item is bought from that supplier.",
		Columns: slices.Concat(columns(required(itemColumn(), "The item's code, as on the Items sheet.")), fields, own),
	}
}

func openOrdersSheet() Sheet {
	unit := unitColumn()
	unit.Aliases = append(unit.Aliases, names("Purchase unit, Purchase UoM, Order unit, OUn")...)
	return Sheet{
		Name: "Open orders", Aliases: names("Open POs, Open PO, Open purchase orders, Purchase orders, PO lines, Purchase lines, On order, In transit, Scheduled receipts"),
		Help: "One row for each line of a purchase order, as exported. Late lines count, and cancelled and received ones do not. They add to On order and Arriving.",
		Columns: columns(required(itemColumn(), "The item's code, as on the Items sheet."), Field{
			Name: "Quantity", Kind: Quantity, Unit: "units", Range: notNegative, Required: Models(), Instead: "Outstanding", Basic: true,
			Aliases: names("Qty, Order quantity, Order qty, Quantity ordered, Qty ordered, Ordered, PO quantity, PO qty, Scheduled quantity, On order, Arriving, Units"),
			Help:    "How much was ordered.",
		}, Field{
			Name: "Due date", Kind: Period, Default: "as for On order", Basic: true,
			Aliases: names("Confirmed date, Promised date, Promised receipt date, Expected receipt date, Expected delivery date, Expected arrival, Expected date, Delivery date, Arrival date, ETA, Due, Scheduled date, Required by, Receive by, Period, Date"),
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
		}, Field{
			Name: "Order date", Aliases: names("Date ordered, Ordered on, PO date, Purchase date, Purchase order date, Placed on"), Kind: Period, Default: "none",
			Help: "The day on which it was ordered. With the Receipt date, lines that have come give measured lead times.",
		}, Field{
			Name: "Receipt date", Aliases: names("Date received, Received on, Received date, Actual receipt date, Actual delivery date, Goods receipt date, GR date, Delivered on"), Kind: Period, Default: "none",
			Help: "The day on which it came. On a sheet without a Due date, it is that of the lines that are still open.",
		}, supplierColumn("Who it was ordered from, for its lead time and its Purchase unit."), directColumn(), siteColumn(), unit),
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
		Columns: termsColumns("Supplier", "The supplier's name, as on the Items sheet.", append([]Field{{
			Name: "Purchase order cost", Aliases: names("Cost per purchase order, Joint order cost, Delivery charge, Delivery cost, Freight cost, Shipping cost"),
			Key: "order_cost", Kind: Money, Unit: "per order", Range: notNegative, Default: "0", Shared: true, Basic: true,
			Help: "Paid once in each period in which anything is ordered from the supplier, on top of each item's Order cost.",
		}, {
			Name: "Minimum order value", Aliases: names("Min order value, Minimum value, Minimum order amount, Minimum spend, MOV"),
			Key: "minimum_value", Kind: Money, Range: notNegative, Default: "none", Shared: true, Basic: true,
			Help: "The least that the order placed now may be worth, at Unit cost.",
		}, {
			Name: "Free freight from", Aliases: names("Free freight, Free freight threshold, Free shipping from, Free shipping threshold, Free delivery from, Free delivery over, Carriage paid from, Carriage paid"),
			Kind: Money, Range: notNegative, Default: "none", Shared: true,
			Help: "An order that is worth at least this much pays no Purchase order cost.",
		}, {
			Name: "Maximum weight", Aliases: names("Max weight, Maximum order weight, Weight limit, Maximum load, Payload"), Kind: Number, Unit: "kg", Range: positive, Default: "none", Shared: true,
			Help: "The most that one order may weigh. Give each item its Weight.",
		}, {
			Name: "Maximum volume", Aliases: names("Max volume, Maximum order volume, Volume limit"), Kind: Number, Unit: "m3", Range: positive, Default: "none", Shared: true,
			Help: "The most room that one order may take. Give each item its Volume.",
		}, {
			Name: "Supplier number", Aliases: names("Vendor number, Account number, Account no, Creditor number"), Default: "none",
			Help: "Your own number for the supplier. The order files repeat it, and other sheets may use it in place of the name.",
		}}, currencyColumns()...)...),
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
		Columns: columns(slices.Concat([]Field{required(itemColumn(), "The item's code, as on the Items sheet."), {
			Name: "From quantity", Aliases: names("From qty, From, Break quantity, Break qty, Minimum quantity, Min quantity, Min qty, Quantity, Qty"),
			Key: "from", Kind: Quantity, Unit: "units", Range: notNegative, Required: Models(), Basic: true,
			Help: "The least order that gets this cost.",
		}, {
			Name: "Unit cost", Aliases: names("Cost per unit, Purchase price, Direct unit cost, Unit price, Price, Cost"),
			Kind: Money, Unit: "per unit", Range: notNegative, Required: Models(), Basic: true,
			Help: "What every unit of such an order costs.",
		}, supplierColumn("Whose price it is. It counts only if the item is bought from that supplier.")}, validityColumns(), currencyColumns())...),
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
