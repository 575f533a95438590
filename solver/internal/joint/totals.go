package joint

import (
	"cmp"
	"fmt"
	"math"
	"slices"
	"strconv"
	"strings"

	"stockdrop/solver/internal/basket"
	"stockdrop/solver/internal/finding"
	"stockdrop/solver/internal/knapsack"
	"stockdrop/solver/plan"
)

// tally adds up the results of a set of items.
type tally struct {
	items, failed, standing, uncosted int
	spend, cost, gap                  float64
	load                              knapsack.Sums
	waits, continues                  bool   // some customers wait for their goods; some plan has no end
	unproved                          string // the first reason why the sum of costs has no bound
}

func (t *tally) add(m *member, a *answer) {
	if t.items++; a.Status == plan.Failed {
		t.failed++
		return
	}
	t.spend, t.cost, t.gap = t.spend+a.OrderValue.Value, t.cost+math.Abs(a.Cost.Total-a.Cost.Purchase-a.Cost.Closing), t.gap+a.Cost.Gap.Value
	t.load = t.load.Plus(a.OrderNow, m.load)
	t.waits, t.continues = t.waits || a.prepared.Unmet != plan.Lost, t.continues || a.prepared.AfterLast == plan.Continues
	if !m.minMax && m.bought {
		t.standing++
	}
	if a.OrderNow > 0 && !a.OrderValue.Set {
		t.uncosted++
	}
	switch {
	case a.Status == plan.Approximate:
		t.unproved = cmp.Or(t.unproved, "The plans of some of its items are approximate.")
	case a.Model == plan.Review && m.order.chosen:
		t.unproved = cmp.Or(t.unproved, "The orders of review items were compared with their later reviews held as they are.")
	}
}

// record adds an item's answer to the totals that it belongs to.
func (c *coordinator) record(m *member, a *answer) {
	c.tally.add(m, a)
	if a.Status == plan.Failed {
		m.service = service{}
	} else if a.figures != nil {
		m.service = m.serviceOf(*a.figures)
	}
	m.scale = scaleOf(m, a)
	if m.priced {
		m.pool.tally.add(m, a)
		m.pool.floors = m.pool.floors || a.Used.ShortageCost.Value != m.pool.price*m.unit
	} else if m.pool != nil && !m.minMax {
		c.unpooled++
	}
	s := m.supplier
	if s == nil {
		return
	}
	s.tally.add(m, a)
	s.ordered = s.ordered || a.OrderNow > 0
	switch {
	case a.figures != nil && m.rota != nil:
		m.rota.ledger.Add(*a.figures, m.charge, 1, a.prepared.DiscountFactor.Value)
	case a.Status == plan.Failed:
	case s.OrderCost > 0:
		s.unproved = "Some of its items have another model, and were not fitted to its ordering periods."
	default:
		s.net += a.Cost.Objective
	}
}

// sumUp fills in the totals, once every item is solved.
func (c *coordinator) sumUp() {
	for _, p := range c.pools {
		c.totals.Targets = append(c.totals.Targets, c.targetOutcome(p))
	}
	for _, s := range c.suppliers {
		c.totals.Suppliers = append(c.totals.Suppliers, c.supplierOutcome(s))
	}
	standing, uncosted, limit := 0, 0, plan.FieldFreeFreightFrom
	for _, s := range c.suppliers {
		if s.worthReaching() > 0 {
			standing, uncosted = standing+s.tally.standing, uncosted+s.tally.uncosted
		}
		if s.MinimumValue > 0 {
			limit = plan.FieldMinimumOrderValue
		}
	}
	if b := c.totals.Budget; b != nil {
		limit, standing, uncosted = plan.FieldBudget, c.tally.standing, c.tally.uncosted
		b.Spent, b.Proof = c.tally.spend, proof(b.Gap.Value+c.tally.gap, c.tally.cost, c.tally.unproved)
	}
	if standing > 0 {
		c.note("The orders of %s with the lot-sizing or mean-variance model count against the %s as they stand: they were neither cut nor topped up.", items(standing), limit)
	}
	if uncosted > 0 {
		c.warn(subject{field: limit}, plan.Say("orders-uncosted", "The %s leaves out the orders of %s with no Unit cost.", limit, items(uncosted)), "Give every item a Unit cost.")
	}
	if c.unpooled > 0 {
		c.note("The Overall fill rate target does not count %s of other models. Those of lot-sizing meet it on their own, and mean-variance has no fill rate target.", items(c.unpooled))
	}
	if c.tally.failed > 0 && (c.Terms.Budget.Set || len(c.pools)+len(c.suppliers) > 0) {
		c.warn(subject{}, plan.Say("items-uncounted", "%s could not be planned, and no budget, supplier's order or overall fill rate counts them.", items(c.tally.failed)),
			"Mend their errors and solve again before you order: the other items' orders may change.")
	}
}

func (c *coordinator) targetOutcome(p *pool) plan.TargetOutcome {
	var units, value service
	held := false
	for _, m := range p.members {
		units.add(m.service, 1)
		value.add(m.service, m.unitCost)
		held = held || m.order.Quantity < m.order.Alone
	}
	out := plan.TargetOutcome{
		Group: p.group, Items: p.tally.items - p.tally.failed, Target: p.target, ByValue: c.Terms.ByValue, ShortageCost: p.price, FillRate: 1 - units.short(),
	}
	if value.demand > 0 {
		out.ValueFillRate = plan.Some(1 - value.short())
	}
	counted := units
	if c.Terms.ByValue {
		counted = value
	}
	c.warnOfMiss(p, counted, held)
	if !c.Terms.ByValue && !c.Terms.ByUnits && value.demand > 0 && math.Abs(units.short()-value.short()) >= 0.1 {
		c.warn(subject{field: plan.FieldFillRateCounts, group: p.group},
			plan.Say("units-hide-value", "Fill rate counts is blank, so the Overall fill rate target counts units. The plan serves %s of those, but %s of their value.",
				finding.Percent(out.FillRate), finding.Percent(out.ValueFillRate.Value)),
			"Set Fill rate counts to value, so that dear items are stocked too, or give a Lowest fill rate. To keep this plan, set it to units.")
	}
	missed := counted.worst() > 1-p.target+1e-9
	if shown := counted.short(); !missed && (shown < counted.worst()-0.02 || shown > 1-p.target+1e-4) {
		c.note("The plan serves %s in the periods shown. Its rules are set for the long run, in which they serve %s for a target of %s.",
			finding.Percent(1-counted.short()), finding.Percent(1-counted.worst()), finding.Percent(p.target))
	}
	// At the best plans for one price, any plan that serves less saves at most that price a unit (Everett, 1963).
	spare, why := counted.served-p.target*counted.demand, p.tally.unproved
	switch {
	case missed && held:
		why = "Orders were held back for a budget or a supplier's terms, so the target is missed."
	case missed:
		why = "The target is missed."
	case p.tally.waits:
		why = "A plan that keeps the same share of demand waiting, but for longer, might cost less."
	case p.tally.continues || p.floors || held || len(c.suppliers) > 0:
		why = "Other terms shape the plan too: items' own costs, limits on orders, or the time after the last period."
	}
	out.Proof = proof(p.tally.gap+p.price*max(0, spare), p.tally.cost, why)
	return out
}

// warnOfMiss says why a target is missed, unless it is by less than a point.
func (c *coordinator) warnOfMiss(p *pool, s service, held bool) {
	about := subject{field: plan.FieldOverallFillRateTarget, group: p.group}
	missed := func(code plan.Code, why string, args ...any) plan.Message {
		return plan.Say(code, "The Overall fill rate target of %s is not met: the plan serves %s."+why,
			append([]any{finding.Percent(p.target), finding.Percent(1 - s.worst())}, args...)...)
	}
	b := c.totals.Budget
	switch {
	case len(p.limited) > 0:
		var names []string
		for _, m := range p.limited[:min(3, len(p.limited))] {
			it, _ := c.Item(m.index)
			names = append(names, strconv.Quote(it.Name))
		}
		if len(p.limited) > len(names) {
			names = append(names, "...")
		}
		c.warn(about, missed("overall-out-of-reach", " %s cannot reach it at any cost (%s). Any others meet it among themselves.", items(len(p.limited)), strings.Join(names, ", ")),
			"Look for a Maximum order, Stock limit or Shelf life that holds their stock down. Ordering more often, under Order every, may help.")
	case s.worst() < 1-p.target+0.01:
	case !held:
		c.warn(about, missed("overall-missed", ""), "Lower the target, or look for a limit that holds stock down.")
	case b != nil && b.ItemsCut > 0:
		about.also = plan.FieldBudget
		c.warn(about, missed("overall-missed-for-budget", " Orders were cut to keep the Budget."), "Raise the Budget, or accept that until the next order.")
	case slices.ContainsFunc(p.members, func(m *member) bool { return m.order.Why == plan.Cut }):
		c.warn(about, missed("overall-missed-for-load", " Orders were cut to fit a supplier's maximum weight or volume."), "Arrange a further load, or accept that until the next order.")
	default:
		c.warn(about, missed("overall-missed-for-supplier", " Some items wait for their supplier's next order."), "Check that supplier's Minimum order value and Purchase order cost, or lower the target.")
	}
}

func (c *coordinator) supplierOutcome(s *supplier) plan.SupplierOutcome {
	out := s.SupplierOutcome
	out.Items, out.Value = s.tally.items, s.tally.spend
	out.Weight, out.Volume = s.tally.load[knapsack.Weight], s.tally.load[knapsack.Volume]
	out.ComesFree = s.ordered && s.hasFreeFreight() && !basket.Above(s.FreeFreightFrom.Value, out.Value)
	net := s.net
	if s.ordered {
		net -= s.sunk() // the bound is without it
	}
	if s.ordered && !out.ComesFree {
		out.ExpectedCost = s.OrderCost
	}
	for _, r := range s.rotas {
		later := r.ledger
		if later.Quiet != nil { // the order placed now is paid for once
			later.Quiet = append([]float64{1}, later.Quiet[1:]...)
		}
		net, out.ExpectedCost = net+later.Net, out.ExpectedCost+r.orderCost*later.Orders()
		c.explainInterval(s, r)
	}
	if s.hasFreeFreight() {
		s.unproved = fmt.Sprintf("Whether its later orders come free is judged by their average size. With those as planned, the Gap of the order placed now is %s.", finding.Number(math.Round(100*s.gapNow)/100))
	}
	c.warnOfLoad(s)
	periodsToMinimum := 0.0
	if len(s.rotas) > 0 {
		out.LaterFree = s.rotas[0].comesFree
		out.Periods, periodsToMinimum = s.rotas[0].ledger.Periods(s.rotas[0].calendar), s.yearsToMinimum()*s.rotas[0].perYear
	}
	out.Proof = proof(net+out.ExpectedCost-s.bound, s.tally.cost+out.ExpectedCost, cmp.Or(s.unproved, s.tally.unproved))
	switch {
	case s.overloaded:
	case out.Waits && s.yearsToMinimum() > topUpYears:
		c.warn(subject{field: plan.FieldMinimumOrderValue, supplier: s.Name},
			plan.Say("minimum-out-of-reach", "Nothing is ordered from %q: its Minimum order value of %s is more than %d years' demand for all its items.", s.Name, finding.Number(s.MinimumValue), topUpYears),
			"Agree a smaller order with the supplier, or check that value and the items' Unit costs.")
	case out.Waits && periodsToMinimum >= 1.5 && !s.tally.continues:
		c.note("The order from %q waits, but the later orders of a plan that ends are not held to its Minimum order value. Set After last period to continues to allow for it.", s.Name)
	}
	if !s.overloaded && out.Value > 0 && basket.Above(s.MinimumValue, out.Value) {
		c.warn(subject{field: plan.FieldMinimumOrderValue, supplier: s.Name},
			plan.Say("minimum-not-reached", "The order from %q comes to %s, below its Minimum order value of %s, and cannot be topped up that far.", s.Name, finding.Number(out.Value), finding.Number(s.MinimumValue)),
			"Add to it by hand, or agree a smaller order with the supplier.")
	}
	return out
}

// explainInterval names the limit for whose sake a supplier is ordered from more often than its terms ask.
func (c *coordinator) explainInterval(s *supplier, r *rota) {
	if _, field := basket.LoadTakes(s.SupplierTerms, r.load); r.heldByLoad() && r.longest == r.loaded {
		c.note("The %s of %q needs an order about every %s days. Without it, fewer orders would do.", field, s.Name, finding.Number(math.Round(365*float64(r.loaded)/r.perYear)))
	}
	binding := r.binding(r.longest)
	if len(binding) == 0 || max(r.economic, r.shortest) <= r.longest {
		return
	}
	it, _ := c.Item(binding[0].index)
	field, days := binding[0].room.field, finding.Number(math.Round(365*float64(r.longest)/r.perYear))
	if r.shortest <= r.longest {
		c.note("The %s of %q needs an order from %q about every %s days. Without it, fewer orders would do.", field, it.Name, s.Name, days)
		return
	}
	c.warn(subject{field: plan.FieldMinimumOrderValue, also: field, supplier: s.Name},
		plan.Say("minimum-against-limit", "The %s of %q needs an order from %q about every %s days, and its Minimum order value takes about %s days to sell. Orders will have to be topped up, or wait.",
			field, it.Name, s.Name, days, finding.Number(math.Round(365*s.yearsToMinimum()))),
		"Agree a smaller order with the supplier, or check that limit.")
}
