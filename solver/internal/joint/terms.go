package joint

import (
	"cmp"
	"context"
	"math"
	"slices"

	"stockdrop/solver/internal/basket"
	"stockdrop/solver/internal/finding"
	"stockdrop/solver/internal/sample"
	"stockdrop/solver/plan"
)

// checkTerms sets up the pools and suppliers. It leaves out, with a warning, any term that makes no sense.
func (c *coordinator) checkTerms() {
	usable := func(field plan.Field, supplier string, v float64) bool {
		ok := v >= 0 && !math.IsInf(v, 1)
		if !ok {
			c.warn(subject{field: field, supplier: supplier}, plan.Say("term-unused", "%s cannot be %s, and was not used.", field, finding.Number(v)), "Give 0 or more.")
		}
		return ok
	}
	if !usable(plan.FieldBudget, "", c.Terms.Budget.Value) {
		c.Terms.Budget = plan.Maybe{}
	}
	for _, g := range append([]plan.GroupTerms{{FillRateTarget: c.Terms.FillRateTarget}}, c.Terms.Groups...) {
		switch target := g.FillRateTarget; {
		case !target.Set:
		case target.Value > 0 && target.Value < 1:
			c.pools = append(c.pools, &pool{group: g.Name, target: target.Value})
		default:
			c.warn(subject{field: plan.FieldOverallFillRateTarget, group: g.Name}, plan.Say("overall-target-unused", "Overall fill rate target cannot be %s, and was not used.", finding.Number(target.Value)),
				"Give a share above 0% and below 100%, such as 95%.")
		}
	}
	for _, s := range c.Terms.Suppliers {
		optional := func(field plan.Field, v plan.Maybe) plan.Maybe {
			if !usable(field, s.Name, v.Value) {
				return plan.Maybe{}
			}
			return v
		}
		s.OrderCost = optional(plan.FieldPurchaseOrderCost, plan.Some(s.OrderCost)).Value
		s.MinimumValue = optional(plan.FieldMinimumOrderValue, plan.Some(s.MinimumValue)).Value
		s.FreeFreightFrom = optional(plan.FieldFreeFreightFrom, s.FreeFreightFrom)
		s.MaximumWeight, s.MaximumVolume = optional(plan.FieldMaximumWeight, s.MaximumWeight), optional(plan.FieldMaximumVolume, s.MaximumVolume)
		if s.FreeFreightFrom.Value > 0 && s.OrderCost == 0 {
			c.note("The Free freight from of %q changes nothing, as it has no Purchase order cost to save. Give what a smaller order pays there.", s.Name)
		}
		if s.OrderCost+s.MinimumValue > 0 || s.MaximumWeight.Set || s.MaximumVolume.Set {
			c.suppliers = append(c.suppliers, &supplier{SupplierOutcome: plan.SupplierOutcome{SupplierTerms: s}})
		}
	}
}

// enrol gives each item its pool and its supplier, and drops those that have no item.
func (c *coordinator) enrol(ctx context.Context) error {
	pools, suppliers := map[string]*pool{}, map[string]*supplier{}
	for _, p := range c.pools {
		pools[p.group] = p
	}
	for _, s := range c.suppliers {
		suppliers[s.Name] = s
	}
	err := forEach(ctx, c.members, func(i int, m *member) {
		it, ok := c.given(i)
		m.isMine, it.FixedOrder = it.FixedOrder.Set, plan.Maybe{}
		m.bought = ok && !it.Discontinued && it.ReplacedBy == ""
		if m.bought || ok && m.isMine {
			m.rank, m.supplier, m.load = sample.RankOf(it), suppliers[it.Supplier], basket.LoadOf(&it)
		}
		if !m.bought {
			return
		}
		m.minMax, m.unitCost, m.usualDemand = isMinMax(it.Model), it.UnitCost.At(0), sample.UsualDemand(&it)
		m.pool = cmp.Or(pools[it.Group], pools[""])
		m.unit = unitOf(m.unitCost, c.Terms.ByValue)
		m.priced = m.pool != nil && m.minMax && m.unit > 0
	})
	slices.SortStableFunc(c.ranked, func(a, b *member) int { return a.rank.Compare(b.rank) })
	for _, m := range c.ranked {
		if m.priced {
			m.pool.members = append(m.pool.members, m)
		}
		if m.supplier != nil {
			m.supplier.members = append(m.supplier.members, m)
		}
	}
	c.pools = slices.DeleteFunc(c.pools, func(p *pool) bool { return p.members == nil })
	c.suppliers = slices.DeleteFunc(c.suppliers, func(s *supplier) bool { return s.members == nil })
	return err
}

func isMinMax(model plan.Model) bool {
	return model == "" || model == plan.Robust || model == plan.Review
}

// unitOf returns what one unit of an item counts for in a fill rate.
func unitOf(unitCost float64, byValue bool) float64 {
	if byValue {
		return unitCost
	}
	return 1
}
