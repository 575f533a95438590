package actions

import (
	"cmp"
	"math"

	"gonum.org/v1/gonum/floats/scalar"

	"stockdrop/solver/plan"
	"stockdrop/workbook/internal/report/orderfiles"
)

// ToSend returns the orders as their suppliers count them.
func (o *Orders) ToSend() (orders []orderfiles.Order) {
	for _, p := range o.purchases((*line).orders) {
		order := orderfiles.Order{Supplier: p.supplier, Number: p.lines[0].purchase.SupplierNumber}
		for _, l := range p.lines {
			order.Lines = append(order.Lines, l.toSend())
		}
		orders = append(orders, order)
	}
	return orders
}

// toSend gives a quantity that is no whole number of purchase units in single ones.
func (l *line) toSend() orderfiles.Line {
	units := scalar.Round(l.solved.Quantity, 6)
	sent := orderfiles.Line{
		Item: l.item, Site: l.site, Description: l.description, Code: l.purchase.Code, Currency: l.purchase.Currency, Wanted: l.day,
		Units: units, Quantity: units, Unit: l.unitName(),
	}
	if l.inPurchaseUnits() {
		sent.Quantity = scalar.Round(units/l.purchase.Units, 6)
	}
	if l.inPurchaseUnits() && sent.Quantity != math.Round(sent.Quantity) {
		sent.Quantity, sent.Unit = units, "single units"
	}
	if l.value.Value > 0 && sent.Quantity > 0 {
		sent.Price = plan.Some(scalar.Round(l.value.Value/cmp.Or(l.purchase.Rate, 1)/sent.Quantity, 6))
	}
	return sent
}
