package templates

// dateFields say on which days an item can be ordered and sold.
func dateFields() []Field {
	return []Field{{
		Name: "Order days", Aliases: names("Order day, Ordering days, Ordering day, Order weekdays, Order weekday"), Default: "none", Models: minMaxModels,
		Help: "The weekdays on which orders are taken, such as Mon, Fri or Mon-Fri. Leave it blank for any day.",
	}, {
		Name: "Closed from", Aliases: names("Closure from, Closure start, Shutdown from, Shutdown start"), Kind: Period, Default: "none", Models: minMaxModels,
		Help: "The first day on which no order can be placed. Further closures go on By period, as no under Review.",
	}, {
		Name: "Closed until", Aliases: names("Closed to, Closed till, Closure until, Closure end, Shutdown until, Shutdown end"), Kind: Period, Default: "none", Models: minMaxModels,
		Help: "The last day on which no order can be placed.",
	}, {
		Name: "Sell from", Aliases: names("Sold from, On sale from, Sell start date, Sales start date, Launch date"), Kind: Period, Default: "none", Models: minMaxModels,
		Help: "The first day on which the item is sold. It has no demand before.",
	}, {
		Name: "Sell until", Aliases: names("Sold until, Sell till, On sale until, Sell end date, Sales end date, Delisting date"), Kind: Period, Default: "none", Models: minMaxModels,
		Help: "The last day on which the item is sold. Its plan ends then.",
	}}
}

// batchColumns let an item have a row of Items for each batch.
func batchColumns() []Field {
	return columns(Field{
		Name: "Batch", Aliases: names("Batch number, Batch no, Batch code, Batch ID, Lot, Lot number, Lot no, Lot code"), Default: "none",
		Help: "An item may have a row for each batch. Their On hand adds up.",
	}, Field{
		Name: "Expiry date", Kind: Period, Default: "never", Models: minMaxModels,
		Aliases: names("Expiration date, Expiry, Expiration, Expires, Expires on, Exp date, Use by, Use by date, Best before, Best before date, Sell by, Sell by date, Shelf life expiration date, SLED, BBD"),
		Help:    "The last day on which the row's On hand may be sold. The earliest to expire is sold first.",
	})
}

func customerOrdersSheet() Sheet {
	return Sheet{
		Name: "Customer orders", Aliases: names("Open customer orders, Open sales orders, Booked orders, Order book"),
		Help: "One row for each line that is booked and not yet delivered. It is certain demand on its day, and first uses up the forecast of its period. Do not count it under Reserved too.",
		Columns: columns(required(itemColumn(), "The item's code, as on the Items sheet."), Field{
			Name: "Quantity", Kind: Quantity, Unit: "units", Range: notNegative, Required: Models(), Instead: "Outstanding",
			Aliases: names("Qty, Order quantity, Order qty, Quantity ordered, Qty ordered, Ordered, Demand, Units"),
			Help:    "How much the customer ordered.",
		}, Field{
			Name: "Due date", Kind: Period, Default: "now",
			Aliases: names("Planned shipment date, Shipment date, Ship date, Ship by, Dispatch date, Confirmed date, Promised date, Promised delivery date, Delivery date, Requested delivery date, Requested date, Required date, Required by, Due, Period, Date"),
			Help:    "The day on which it must leave your stock. A line that is overdue is owed now.",
		}, Field{
			Name: "Status", Aliases: names("Line status, Order status, Delivery status, State"), Default: "open",
			Help: "A word such as Delivered, Shipped, Cancelled, Closed or Quote leaves the line out.",
		}, Field{
			Name: "Delivered", Aliases: names("Quantity delivered, Qty delivered, Delivered quantity, Delivered qty, Shipped, Quantity shipped, Qty shipped, Shipped qty"),
			Kind: Quantity, Unit: "units", Range: notNegative, Default: "0",
			Help: "How much of the Quantity has left already.",
		}, Field{
			Name: "Outstanding", Aliases: names("Outstanding quantity, Outstanding qty, Open quantity, Open qty, Remaining quantity, Remaining qty, Remaining, Pending qty, Qty to ship, Qty to deliver, Balance"),
			Kind: Quantity, Unit: "units", Default: "Quantity less Delivered", Instead: "Quantity",
			Help: "How much is still to go. It may stand in place of Quantity and Delivered.",
		}, Field{
			Name: "Order number", Aliases: names("Order no, SO, SO number, SO no, Sales order, Sales document, Order reference, Document no, Document number, Reference, Order"), Default: "none",
			Help: "Your reference for the order, repeated in the result.",
		}, directColumn(), siteColumn(), unitColumn()),
	}
}

// audienceColumns let a row of By period hold for some of the items.
func audienceColumns() []Field {
	var all []Field
	for _, f := range rangeFields() {
		if f.Name == "Supplier" || f.Name == "Group" {
			all = append(all, Field{Name: f.Name, Aliases: f.Aliases, Default: "any", Help: "A row with a blank Item then holds only for the items with this " + f.Name + "."})
		}
	}
	return columns(all...)
}
