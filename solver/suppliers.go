package solver

import (
	"cmp"
	"context"
	"fmt"
	"math"
	"slices"
	"strings"
	"sync"

	"gonum.org/v1/gonum/floats"

	"stockdrop/solver/internal/check"
	"stockdrop/solver/internal/demand"
	"stockdrop/solver/internal/finding"
	"stockdrop/solver/internal/problem"
	"stockdrop/solver/internal/timeline"
	"stockdrop/solver/plan"
)

// choice is from whom an item with Offers is bought, and what its result says of that.
type choice struct {
	supplier string
	notes    []string
	findings []plan.Finding
	rescue   *plan.Rescue
}

// market is what a catalogue lays on an item while its suppliers are compared. The zero value lays nothing on it.
type market struct {
	target plan.Maybe                    // the overall fill rate target
	share  func(supplier string) float64 // the item's part of a supplier's order cost; may be nil
}

// quote is a year of an item's plan with one supplier.
type quote struct {
	supplier   string
	goods, all float64
}

// choose settles the supplier of an item: the preferred one, or else the one whose plan costs least. On a tie, the earlier wins.
func choose(ctx context.Context, it *plan.Item, m market) (c choice) {
	c.supplier = it.Supplier
	defer func() { _ = recover() }() // the item's own solve will report the fault
	if it.Discontinued || it.ReplacedBy != "" {
		return c
	}
	if it.Preferred {
		c.notes = []string{fmt.Sprintf("It is bought from %s, the preferred supplier.", it.Supplier)}
	} else {
		c.compare(ctx, it, m)
	}
	c.rescue = rescue(new(it.From(c.supplier)), problem.Prices{Target: m.target})
	return c
}

func (c *choice) compare(ctx context.Context, it *plan.Item, m market) {
	var quotes []quote
	var refusals []plan.Finding
	for _, trial := range trials(it, m) {
		r, _ := solveUnder(ctx, &trial, problem.Prices{Target: m.target})
		if r.Status != plan.Failed {
			quotes = append(quotes, quoteOf(&trial, &r))
			continue
		}
		fault := r.Findings[len(r.Findings)-1]
		refusals = append(refusals, finding.Warn(plan.FieldSupplier, 0, plan.Say("offer-fails", "There is no plan on the terms of %s, so it was not considered. %s", trial.Supplier, fault.Problem), fault.Fix))
	}
	if len(quotes) == 0 {
		return
	}
	slices.SortStableFunc(quotes, func(a, b quote) int {
		return cmp.Compare(finding.Significant(a.all, 6), finding.Significant(b.all, 6))
	})
	c.supplier, c.findings = quotes[0].supplier, refusals
	if len(quotes) > 1 {
		c.notes = []string{whyCheapest(quotes)}
	}
}

// trials returns the item as each supplier sells it, with one horizon and without any extras.
func trials(it *plan.Item, m market) []plan.Item {
	all := []plan.Item{*it}
	periods := it.Horizon()
	for _, o := range it.Offers {
		all = append(all, it.From(o.Supplier))
		periods = max(periods, all[len(all)-1].Horizon())
	}
	for i := range all {
		trial := &all[i]
		trial.Model = cmp.Or(trial.Model, plan.Robust)
		if trial.Periods == 0 && !timeline.ByPeriod(trial) && trial.SellUntil == 0 {
			trial.AfterLast, _ = timeline.EndingOf(trial)
			trial.Periods = periods
		}
		trial.Sensitivity, trial.BacktestPeriods, trial.FixedOrder = false, 0, plan.Maybe{}
		trial.CurrentReorderPoint, trial.CurrentOrderUpTo = plan.Maybe{}, plan.Maybe{}
		if m.share != nil {
			trial.OrderCost = stretched(trial.OrderCost, max(1, len(trial.OrderCost)), 0)
			floats.AddConst(m.share(trial.Supplier), trial.OrderCost)
		}
	}
	return all
}

// quoteOf returns what a plan costs. If the item goes on, every unit that it sells must be bought again, so the goods count at the plan's
// average price whether they are in stock today or not. If it ends, what is left counts for nothing unless the planner says otherwise:
// at each supplier's own price, the dearest would gain by it.
func quoteOf(it *plan.Item, r *plan.Result) quote {
	bought := 0.0
	for _, p := range r.Policy {
		bought += p.ExpectedOrder
	}
	c, goods := r.Cost, r.Cost.Purchase
	switch {
	case r.Used.AfterLast == plan.Continues:
		price, sold := it.UnitCost.At(0), floats.Sum(r.Demand.Mean)
		if bought > 0 {
			price = c.Purchase / bought
		} else if len(it.UnitCost) == 0 && len(it.PriceBreaks) > 0 {
			price = it.PriceBreaks[0].UnitCost
		}
		if it.Unmet == plan.Lost && (len(it.ShortageCost) > 0 || len(it.UnitPrice) > 0 || r.Used.ShortageCost.Set) {
			sold *= r.FillRate
		}
		goods = price * sold
	case it.SalvageValue.Set || c.Closing > 0:
		goods += c.Closing
	}
	perYear := cmp.Or(it.PeriodsPerYear, 12) / r.Outlook.End.After
	return quote{it.Supplier, perYear * goods, perYear * (goods + c.Ordering + c.Review + c.Holding + c.Shortage - c.Revenue)}
}

// whyCheapest compares the first of some quotes with the others.
func whyCheapest(quotes []quote) string {
	const mostNamed = 3
	money := func(v float64) string { return finding.Number(finding.Significant(math.Abs(v), 3)) }
	best, text := quotes[0], []string{fmt.Sprintf("It is bought from %s, whose plan costs least.", quotes[0].supplier)}
	for _, q := range quotes[1:min(len(quotes), 1+mostNamed)] {
		more, goods := q.all-best.all, q.goods-best.goods
		switch dust := 1e-6 * math.Abs(best.all); {
		case more <= dust:
			text = append(text, fmt.Sprintf("With %s it would cost the same.", q.supplier))
		case goods < -dust:
			text = append(text, fmt.Sprintf("With %s it would cost %s a year more: the goods %s less, but stock, orders and shortages %s more.", q.supplier, money(more), money(goods), money(more-goods)))
		case goods > more+dust:
			text = append(text, fmt.Sprintf("With %s it would cost %s a year more: stock, orders and shortages %s less, but the goods %s more.", q.supplier, money(more), money(goods-more), money(goods)))
		case goods > more/2:
			text = append(text, fmt.Sprintf("With %s it would cost %s a year more, mainly for the goods.", q.supplier, money(more)))
		default:
			text = append(text, fmt.Sprintf("With %s it would cost %s a year more, mainly in stock, orders and shortages.", q.supplier, money(more)))
		}
	}
	return strings.Join(text, " ")
}

// rescue returns the cheapest of an item's Offers with which it would not run out, if it does with its own supplier.
func rescue(it *plan.Item, prices problem.Prices) (best *plan.Rescue) {
	own, _ := readyUnder(it, prices)
	if own == nil || !newProjection(own).runsOut() {
		return nil
	}
	for _, o := range it.Offers {
		p, _ := readyUnder(new(it.From(o.Supplier)), prices)
		if p == nil {
			continue
		}
		stock, first := newProjection(p), slices.IndexFunc(p.Reviews, func(c plan.Choice) bool { return c != plan.Forbidden })
		if first < 0 || stock.runsOut() {
			continue
		}
		r := &plan.Rescue{Supplier: o.Supplier, Arrives: p.time.ArrivalMoment(stock.arrival(first))}
		if slices.Max(p.UnitCost) > 0 {
			r.UnitCost = plan.Some(demand.UnitCost(&p.Problem, first, p.MinimumOrder))
		}
		if best == nil || r.UnitCost.Or(math.Inf(1)) < best.UnitCost.Or(math.Inf(1)) {
			best = r
		}
	}
	return best
}

// tell adds the choice to the result of the item as it was chosen.
func (c choice) tell(r *plan.Result) {
	r.Supplier = c.supplier
	if r.Status == plan.Failed {
		return
	}
	r.Notes, r.Findings = slices.Concat(c.notes, r.Notes), slices.Concat(c.findings, r.Findings)
	if r.Flag == plan.RunsOut {
		r.Outlook.Rescue = c.rescue
	}
}

// withSuppliers returns a catalogue whose items have their suppliers settled, each when it is first asked for,
// and a function that tells a result of the choice.
func withSuppliers(ctx context.Context, c Catalogue) (Catalogue, func(i int, r *plan.Result)) {
	var choices sync.Map // by index: a func() choice
	read, terms, shares := c.Item, c.Terms, sync.OnceValue(func() map[string]float64 { return sharesOf(c) })
	settled := c
	settled.Item = func(i int) (plan.Item, bool) {
		it, ok := read(i)
		if !ok || len(it.Offers) == 0 {
			return it, ok
		}
		m := market{target: overallTarget(it.Group, &terms), share: func(supplier string) float64 { return shares()[supplier] }}
		made, _ := choices.LoadOrStore(i, once(ctx, it, m))
		return it.From(made.(func() choice)().supplier), true
	}
	return settled, func(i int, r *plan.Result) {
		if made, ok := choices.Load(i); ok {
			made.(func() choice)().tell(r)
		}
	}
}

// once returns a function that chooses on its first call, and then lets go of the item.
func once(ctx context.Context, it plan.Item, m market) func() choice {
	return sync.OnceValue(func() choice { return choose(ctx, &it, m) })
}

// sharesOf divides each supplier's order cost evenly among the items that it may deliver.
func sharesOf(c Catalogue) map[string]float64 {
	shares, counts := map[string]float64{}, map[string]float64{}
	for _, s := range c.Terms.Suppliers {
		if s.OrderCost > 0 && s.OrderCost <= check.MaxNumber {
			shares[s.Name] = s.OrderCost
		}
	}
	for i := 0; i < c.Len && len(shares) > 0; i++ {
		it, ok := c.Item(i)
		if !ok || it.Discontinued {
			continue
		}
		counts[it.Supplier]++
		for _, o := range it.Offers {
			if !it.Preferred {
				counts[o.Supplier]++
			}
		}
	}
	for name := range shares {
		shares[name] /= max(1, counts[name])
	}
	return shares
}
