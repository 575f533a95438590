package plan

import (
	"slices"
	"time"
)

// Offer is the terms on which another supplier sells an item. Each member takes the place of its namesake in [Item].
type Offer struct {
	Supplier string `json:"supplier"`

	UnitCost    Series       `json:"unit_cost,omitempty"`
	PriceBreaks []PriceBreak `json:"price_breaks,omitempty"`
	OrderCost   Series       `json:"order_cost,omitempty"`

	LeadTime       int     `json:"lead_time,omitempty"`
	LeadFraction   float64 `json:"lead_fraction,omitempty"`
	LeadTimeStdDev float64 `json:"lead_time_std_dev,omitempty"`

	MinimumOrder float64 `json:"minimum_order,omitempty"`
	PackSize     float64 `json:"pack_size,omitempty"`
	MaximumOrder Maybe   `json:"maximum_order,omitzero"`
	ShelfLife    float64 `json:"shelf_life,omitempty"`
	Weight       float64 `json:"weight,omitempty"`
	Volume       float64 `json:"volume,omitempty"`

	OrderEvery  float64        `json:"order_every,omitempty"`
	OrderDays   []time.Weekday `json:"order_days,omitempty"`
	ClosedFrom  Date           `json:"closed_from,omitempty"`
	ClosedUntil Date           `json:"closed_until,omitempty"`
	Reviews     []Choice       `json:"reviews,omitempty"`
}

// Offer returns the terms of the item's own Supplier.
func (it *Item) Offer() Offer {
	return Offer{
		it.Supplier, it.UnitCost, it.PriceBreaks, it.OrderCost, it.LeadTime, it.LeadFraction, it.LeadTimeStdDev,
		it.MinimumOrder, it.PackSize, it.MaximumOrder, it.ShelfLife, it.Weight, it.Volume,
		it.OrderEvery, it.OrderDays, it.ClosedFrom, it.ClosedUntil, it.Reviews,
	}
}

// From returns the item with the supplier of one of its Offers as the Preferred one. Its own terms take that offer's place.
// For any other name it returns the item as it is.
func (it *Item) From(supplier string) Item {
	from := *it
	i := slices.IndexFunc(it.Offers, func(o Offer) bool { return o.Supplier == supplier })
	if i < 0 {
		return from
	}
	o := it.Offers[i]
	from.Offers, from.Preferred = slices.Clone(it.Offers), true
	from.Offers[i] = it.Offer()
	from.Supplier, from.UnitCost, from.PriceBreaks, from.OrderCost = o.Supplier, o.UnitCost, o.PriceBreaks, o.OrderCost
	from.LeadTime, from.LeadFraction, from.LeadTimeStdDev = o.LeadTime, o.LeadFraction, o.LeadTimeStdDev
	from.MinimumOrder, from.PackSize, from.MaximumOrder, from.ShelfLife = o.MinimumOrder, o.PackSize, o.MaximumOrder, o.ShelfLife
	from.Weight, from.Volume = o.Weight, o.Volume
	from.OrderEvery, from.OrderDays, from.ClosedFrom, from.ClosedUntil, from.Reviews = o.OrderEvery, o.OrderDays, o.ClosedFrom, o.ClosedUntil, o.Reviews
	return from
}

// Rescue is an order with another supplier that would arrive before stock is expected to end.
type Rescue struct {
	Supplier string `json:"supplier"`
	Arrives  Moment `json:"arrives"`
	UnitCost Maybe  `json:"unit_cost,omitzero"`
}

// The inputs on what is stocked, and on what one order may carry.
const (
	FieldUnusable        Field = "Unusable"
	FieldKeepAtLeast     Field = "Keep at least"
	FieldStocked         Field = "Stocked"
	FieldWeight          Field = "Weight"
	FieldVolume          Field = "Volume"
	FieldFreeFreightFrom Field = "Free freight from"
	FieldMaximumWeight   Field = "Maximum weight"
	FieldMaximumVolume   Field = "Maximum volume"
)
