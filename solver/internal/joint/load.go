package joint

import (
	"math"

	"stockdrop/solver/internal/basket"
	"stockdrop/solver/internal/finding"
	"stockdrop/solver/internal/knapsack"
	"stockdrop/solver/plan"
)

// loadOf returns the weight and volume of a unit. An item with one that makes no sense fails, and takes no room.
func loadOf(it *plan.Item) knapsack.Sums {
	if sum := it.Weight + it.Volume; math.IsNaN(sum) || math.IsInf(sum, 0) {
		return knapsack.Sums{}
	}
	return knapsack.Sums{knapsack.Weight: max(0, it.Weight), knapsack.Volume: max(0, it.Volume)}
}

// loadTakes returns how many times something fits in one of the supplier's orders, and the limit that says so.
func (s *supplier) loadTakes(size knapsack.Sums) (times float64, field plan.Field) {
	times = math.Inf(1)
	for _, l := range basket.Loads(s.SupplierTerms) {
		if size[l.Of] > 0 && l.Amount/size[l.Of] < times {
			times, field = l.Amount/size[l.Of], l.Field
		}
	}
	return times, field
}

// loadFindings warns of an order that its supplier's load could not count, or can never hold.
func (m *member) loadFindings(r *plan.Result) (findings []plan.Finding) {
	if m.supplier == nil {
		return nil
	}
	for _, l := range basket.Loads(m.supplier.SupplierTerms) {
		if r.OrderNow > 0 && m.load[l.Of] == 0 {
			findings = append(findings, finding.Warn(l.Unit, 0,
				plan.Say("load-unknown", "The item has no %s, so its order does not count towards the supplier's %s, which may be passed.", l.Unit, l.Field),
				"Give it a "+string(l.Unit)+" above 0, however small."))
		}
		if m.order.TooLarge && m.order.MovedBy == l.Field {
			findings = append(findings, finding.Warn(l.Unit, 0,
				plan.Say("item-above-load", "The item cannot be ordered: even its smallest order is above the supplier's %s of %s.", l.Field, finding.Number(l.Amount)),
				"Check that its "+string(l.Unit)+" is that of one unit, and its Minimum order and Pack size."))
		}
	}
	return findings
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
		if lasts, field := s.loadTakes(r.load); r.continues && basket.Above(1, lasts) {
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
