package actions

import (
	"cmp"
	"math"
	"time"

	"gonum.org/v1/gonum/floats/scalar"

	"stockdrop/solver/plan"
	"stockdrop/workbook/internal/report/orderfiles"
)

// ToSend returns the orders as their suppliers count them, to be placed on a day that may be zero.
func (o *Orders) ToSend(day time.Time) (orders []orderfiles.Order) {
	for _, p := range o.purchases((*line).orders) {
		order := orderfiles.Order{Supplier: p.supplier, Number: p.lines[0].purchase.SupplierNumber}
		for _, l := range p.lines {
			order.Lines = append(order.Lines, l.toSend(day))
		}
		orders = append(orders, order)
	}
	return orders
}

// toSend gives a quantity that is no whole number of purchase units in single ones.
func (l *line) toSend(day time.Time) orderfiles.Line {
	units := scalar.Round(l.solved.Quantity, 6)
	sent := orderfiles.Line{
		Item: l.item, Site: l.site, Description: l.description, Code: l.purchase.Code, Currency: l.purchase.Currency,
		Units: units, Quantity: units, Unit: l.unitName(),
	}
	if l.until != 0 {
		sent.Wanted = l.until.Time()
	}
	if l.until != 0 && day.After(l.from.Time()) { // without a Plan date, the plan may start in the past
		sent.Wanted = (plan.DateOf(day) + l.until - l.from).Time()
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
