package templates

// stockFields say which stock can be sold, and how much is kept whatever it costs.
func stockFields() []Field {
	return []Field{{
		Name: "Unusable", Kind: Quantity, Unit: "units", Range: notNegative, Default: "0",
		Aliases: names("Unusable stock, Unusable qty, Unsellable, Unsellable qty, Blocked stock, Blocked qty, Damaged, Damaged stock, Damaged qty, Quarantine, In quarantine, Quarantined, Quarantine stock, Quarantine qty, Defective qty"),
		Help:    "The part of On hand that is blocked, damaged or in quarantine. The Status of a batch, or the name of a site or bin, may say the same.",
	}, {
		Name: "Keep at least", Aliases: names("Always keep, Stock floor, Safety stock floor, Minimum safety stock, Presentation stock, Display stock, Minimum display quantity"),
		Kind: Quantity, Unit: "units", Range: notNegative, Default: "none",
		Help: "A floor under the safety stock: at least this much is expected to be left when an order arrives. The result says what it costs.",
	}, {
		Name: "Stocked", Aliases: names("Is stocked, Keep in stock, Kept in stock, Held in stock"), Key: "to_order", Kind: OneOf, Default: "yes",
		Choices: []Choice{
			{"no", append(names("not stocked, non stock, non stocked, to order, buy to order, special order"), yesOrNo[1].Aliases...)},
			{"yes", append(names("stocked, stock"), yesOrNo[0].Aliases...)},
		},
		Help: "no: the item is bought only for Customer orders and what is Reserved, whatever it has sold before.",
	}}
}

// purchaseFields say in what form an item is bought.
func purchaseFields() []Field {
	return []Field{{
		Name: "Purchase unit", Aliases: names("Purchase UoM, Purchasing unit, Purchasing UoM, Purchase unit of measure, Buying unit, Order unit"), Default: "none", Models: minMaxModels,
		Help: "What the supplier sells, such as Box. Orders are whole ones, and Order now stays in stock units. A line of Open orders may count in it.",
	}, {
		Name: "Units per purchase unit", Aliases: names("Qty per purchase unit, Purchase unit size, Purchase conversion factor, Purchase factor, Units per order unit"),
		Kind: Number, Range: positive, Default: "none", Models: minMaxModels,
		Help: "How many stock units one Purchase unit holds, such as 48. Unit cost is still that of one stock unit.",
	}, {
		Name: "Weight", Aliases: names("Unit weight, Gross weight, Item weight, Shipping weight, Net weight"), Kind: Number, Unit: "kg", Range: notNegative, Default: "none",
		Help: "Of one unit. It counts towards the supplier's Maximum weight.",
	}, {
		Name: "Volume", Aliases: names("Unit volume, Item volume, Cube, CBM"), Kind: Number, Unit: "m3", Range: notNegative, Default: "none",
		Help: "Of one unit. It counts towards the supplier's Maximum volume.",
	}, {
		Name: "My quantity", Aliases: names("My order, My order quantity, Buyer's quantity"), Key: "fixed_order", Kind: Quantity, Unit: "units", Range: notNegative, Default: "none",
		Help: "Your own order for today, which stands. The other items share what is left of the Budget. Clear it once the order is placed.",
	}}
}
