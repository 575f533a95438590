package joint

import (
	"stockdrop/solver/internal/basket"
	"stockdrop/solver/internal/finding"
	"stockdrop/solver/internal/knapsack"
	"stockdrop/solver/plan"
)

// heldByLoad reports whether the rota would be ordered more seldom if a load took more.
func (r *rota) heldByLoad() bool { return r.orderCost > 0 && r.economic > r.loaded }

// loadNow returns how many periods' demand a trial's first order amounts to, and how many fit in a load.
func (s *calendarSearch) loadNow(t trial) (ordered, fit float64) {
	var now knapsack.Sums
	for k, x := range s.list {
		now = now.Plus(x.weight*t.figures[k].OrderNow, x.load)
	}
	orders, _ := basket.LoadTakes(s.supplier.SupplierTerms, now)
	fit, _ = basket.LoadTakes(s.supplier.SupplierTerms, s.rota.load)
	return fit / orders, fit
}

// warnOfLoad names what cannot be squared with the size of a supplier's orders.
func (c *coordinator) warnOfLoad(s *supplier) {
	for _, l := range basket.Loads(s.SupplierTerms) {
		if basket.Above(s.tally.load[l.Of], l.Amount) {
			c.warn(subject{field: l.Field, supplier: s.Name},
				plan.Say("load-not-kept", "The %s of %q, %s, cannot be kept: orders that cannot be cut, which are My quantity and those of lot-sizing and mean-variance items, come to %s.",
					l.Field, s.Name, finding.Number(l.Amount), finding.Number(s.tally.load[l.Of])),
				"Send it as two orders, lower My quantity, or plan those items with the robust model.")
		}
	}
	for _, r := range s.rotas {
		if lasts, field := basket.LoadTakes(s.SupplierTerms, r.load); r.continues && basket.Above(1, lasts) {
			c.warn(subject{field: field, supplier: s.Name},
				plan.Say("load-below-demand", "The %s of %q takes only %s of what its items sell between two chances to order, so stock will run down. Later periods and fill rates do not show that.", field, s.Name, finding.Percent(lasts)),
				"Order more often, under Order every, or raise that limit to all the loads that one order may take.")
			break
		}
	}
	if s.overloaded && (s.Waits || s.ordered) {
		c.warn(subject{field: plan.FieldMinimumOrderValue, supplier: s.Name},
			plan.Say("minimum-above-load", "No order from %q was found that reaches its Minimum order value of %s within its maximum weight or volume.", s.Name, finding.Number(s.MinimumValue)),
			"Check those terms, and each item's Unit cost, Weight and Volume.")
	}
}
