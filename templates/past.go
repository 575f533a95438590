package templates

// pastFields say what an item's forecast may learn from.
func pastFields() []Field {
	return []Field{{
		Name: "Like item", Aliases: names("Similar item, Like product, Similar product, Reference item, Reference product, Sells like"), Default: "none",
		Help: "An item that this new one should sell like. Its demand is taken over, with more doubt, until this one has sales enough of its own.",
	}}
}

// pastColumns say why a row of the history was not ordinary demand.
func pastColumns() []Field {
	return columns(Field{
		Name: "Promotion", Aliases: names("Promo, On promotion, On promo, Promotion flag, Promo flag, Is promo, Promoted"), Kind: OneOf, Choices: yesOrNo, Default: "no",
		Help: "yes, or the promotion's name, for sales on promotion. They are scaled down to ordinary demand, so give coming promotions as a Demand change. Not for one column a period.",
	}, Field{
		Name: "Days out of stock", Kind: Number, Range: notNegative, Default: "0",
		Aliases: names("Out of stock days, Stockout days, Days OOS, OOS days, Days without stock"),
		Help:    "The days of the row's period on which there was nothing to sell. Its sales count for the other days only. Not for one column a period.",
	})
}
