package actions

import (
	"cmp"
	"math"
	"slices"
	"strings"

	"gonum.org/v1/gonum/floats"

	"stockdrop/solver/plan"
	"stockdrop/workbook/internal/input"
	"stockdrop/workbook/internal/prose"
	"stockdrop/workbook/internal/report/answer"
)

// kind is a reason for a person to look at an item.
type kind string

const (
	noPlan   kind = "no plan"
	runsOut  kind = "runs out"
	late     kind = "late delivery"
	owed     kind = "overdue to a customer"
	expired  kind = "out of date"
	expiring kind = "will expire"
	cut      kind = "cut by the budget"
	overload kind = "cut to fit a load"
	waiting  kind = "waits for the supplier"
	excess   kind = "excess"
	dead     kind = "dead stock"
	doubtful kind = "check the input"
	sparse   kind = "low service"
	settings kind = "change min/max"
)

// matter is one thing about an item that needs a person.
type matter struct {
	kind    kind
	stake   float64 // in money; 0 if none is known
	action  string
	finding answer.Kind // of a warning
}

// mattersOf returns all that may need a person. Attention later drops what is true of too many items to be of use.
func mattersOf(it *answer.Prepared) []matter {
	if !it.Solved() {
		return []matter{{kind: noPlan, stake: usualDemand(&it.Given) * lossPerUnit(it), action: strings.TrimPrefix(it.Advice, "No plan. ")}}
	}
	var matters []matter
	for _, find := range []func(*answer.Prepared) (matter, bool){shortage, lateness, overdue, outOfDate, expiry, heldBack, surplus, lowService, currentRule} {
		if m, found := find(it); found {
			matters = append(matters, m)
		}
	}
	for _, p := range it.Problems {
		matters = append(matters, matter{doubtful, it.OrderValue.Value, prose.Sentences(answer.At(p), p.Problem, p.Fix), answer.KindOf(p)})
	}
	return matters
}

// lossPerUnit is what rides on a unit of demand: its price or else its cost, or its shortage cost if that is more.
func lossPerUnit(it *answer.Prepared) float64 {
	return max(cmp.Or(it.Given.UnitPrice.At(0), it.UnitCost()), it.Given.ShortageCost.At(0), it.Used.ShortageCost.Value)
}

// usualDemand is a rough figure for one period, for an item that has no plan to take it from.
func usualDemand(it *plan.Item) float64 {
	if len(it.Forecast) > 0 {
		return max(0, it.Forecast[0].Mean)
	}
	recent, sum := it.History[max(0, len(it.History)-12):], 0.0
	for _, m := range recent {
		sum += m.Value
	}
	return max(0, sum) / float64(max(len(recent), 1))
}

// orNone returns a shortfall, which is of no units if it is nil.
func orNone(s *plan.Shortfall) plan.Shortfall { return *cmp.Or(s, &plan.Shortfall{}) }

func shortage(it *answer.Prepared) (matter, bool) {
	if it.Flag != plan.RunsOut {
		return matter{}, false
	}
	s := orNone(it.Outlook.Short)
	what := "Stock is expected to end before an order can arrive."
	if s.Units > 0 {
		short := prose.Choose(it.StockNow == math.Trunc(it.StockNow) && it.OrderNow == math.Trunc(it.OrderNow), max(1, math.Round(s.Units)), s.Units)
		ends := prose.Choose(s.From.After < 1e-6, prose.Choose(it.Given.OnHand > 0, "There is no free stock", "There is no stock"), "Stock ends "+it.When(s.From))
		what = prose.Say("%s, and about %s will be short before a new order can arrive %s.", ends, prose.Roughly(short), it.When(s.Until))
	}
	var remedy string
	switch next := slices.IndexFunc(byDue(it), func(o input.OpenOrder) bool { return it.Due(o.Delivery).After >= s.From.After && !o.Late }); {
	case next >= 0:
		remedy = "Hurry " + named(it, byDue(it)[next]) + "."
	case it.Given.OnOrder > 0:
		remedy = "Hurry the " + prose.Quantity(it.Given.OnOrder) + " on order."
	case it.OrderNow > 0:
		remedy = "Ask for an early delivery of today's order of " + it.OrderInWords() + "."
	default:
		remedy = "None is ordered now; find stock elsewhere if these sales matter."
	}
	if other := it.Outlook.Rescue; other != nil {
		remedy += " " + other.Supplier + " could deliver in time, " + it.When(other.Arrives) + prose.Choose(other.UnitCost.Set, ", at "+prose.Quantity(prose.Round(other.UnitCost.Value, 4))+" a unit.", ".")
	}
	return matter{kind: runsOut, stake: s.Units * lossPerUnit(it), action: what + " " + remedy}, true
}

// byDue returns the item's open orders, the earliest first.
func byDue(it *answer.Prepared) []input.OpenOrder {
	return slices.SortedStableFunc(slices.Values(it.Facts.OpenOrders), func(a, b input.OpenOrder) int { return cmp.Compare(a.Due, b.Due) })
}

// named returns an open order as a buyer can find it: "order 4711 (40, due 4 Feb 2027)".
func named(it *answer.Prepared, o input.OpenOrder) string {
	name := "order " + o.Reference
	if o.Reference == "" {
		name = strings.TrimSuffix("the order at "+strings.TrimSpace(o.Sheet+" "+o.Cell), " at ")
	}
	due := it.When(it.Due(o.Delivery))
	if !o.Date.IsZero() {
		due = prose.Day(o.Date)
	}
	return name + " (" + prose.Quantity(o.Quantity) + ", due " + due + ")"
}

const mostOrdersNamed = 10

func lateness(it *answer.Prepared) (matter, bool) {
	var names []string
	for _, o := range byDue(it) {
		if o.Late {
			names = append(names, named(it, o))
		}
	}
	if names == nil {
		return matter{}, false
	}
	them := prose.Choose(len(names) == 1, "it", "them")
	action := "Chase " + prose.Listed(names, len(names), mostOrdersNamed) + ". The plan counts on " + them
	s := orNone(it.Outlook.ShortIfLate)
	switch {
	case s.Units == 0:
		action += ", but stock lasts until a later order could make up for " + them + "."
	case s.From.After < 1e-6:
		action += ", and there is no other stock."
	default:
		action += "; without " + them + ", stock ends " + it.When(s.From) + "."
	}
	return matter{kind: late, stake: s.Units * lossPerUnit(it), action: action}, true
}

// heldBack is an order that is at most half of what the item alone would have. Orders names the smaller cuts.
func heldBack(it *answer.Prepared) (matter, bool) {
	if !it.Alone.Set || it.OrderNow > it.Alone.Value/2 {
		return matter{}, false
	}
	m := matter{stake: (it.Alone.Value - it.OrderNow) * it.UnitCost()}
	alone := prose.Quantity(it.Alone.Value)
	switch {
	case it.Why == plan.Waiting:
		m.kind, m.action = waiting, "An order of "+alone+" waits for the supplier's next order, as one now would not repay its cost or reach the minimum. Order it if it cannot wait."
	case it.MovedBy == plan.FieldMaximumWeight || it.MovedBy == plan.FieldMaximumVolume:
		m.kind, m.action = overload, "The order is cut from "+alone+" to "+prose.Quantity(it.OrderNow)+" to fit "+it.Limit()+". Order the rest if a further load can be had."
	default:
		m.kind, m.action = cut, "The order is cut from "+alone+" to "+prose.Quantity(it.OrderNow)+". Order the rest if more money is found."
	}
	return m, true
}

// month returns a month in periods of the demand. A matter that goes on has a month of it at stake, so that it does not bury today's work.
func month(it *answer.Prepared) float64 { return it.PerYear() / 12 }

// valued returns the worth of some stock as an aside, if it has a cost.
func valued(it *answer.Prepared, units float64) string {
	return prose.Choose(it.UnitCost() > 0, ", worth "+prose.Money(units*it.UnitCost())+",", "")
}

// surplus puts at stake the open orders that could go, and holding the rest.
func surplus(it *answer.Prepared) (matter, bool) {
	m, units := matter{kind: excess}, it.Excess()
	switch {
	case it.Dead():
		m.kind, units = dead, it.StockNow
		m.action = "Stock of " + prose.Quantity(units) + valued(it, units) + " has no demand."
	case units > 0:
		m.action = "Stock is about " + prose.Roughly(units) + " units" + valued(it, units) + prose.Choose(it.Given.Discontinued, " above a year's demand, and it is discontinued.", " above the most that the plan would hold.")
	default:
		return m, false
	}
	remedy, spared := cancellations(it, units)
	m.stake = (units-spared)*it.HoldingCost()*month(it) + spared*it.UnitCost()
	m.action += " " + cmp.Or(remedy, prose.Choose(m.kind == dead, "Return it, sell it off or write it off.", "Buy no more; return or sell off what you can."))
	return m, true
}

// cancellations names the open orders, the latest first, that an excess makes needless, and returns their units.
func cancellations(it *answer.Prepared, excess float64) (remedy string, units float64) {
	var whole []string
	var part string
	for _, o := range slices.Backward(byDue(it)) {
		if units+o.Quantity > excess {
			if rest := math.Floor(excess - units); rest > 0 {
				part, units = "Cut "+named(it, o)+" by "+prose.Quantity(rest)+", or put it off.", units+rest
			}
			break
		}
		whole, units = append(whole, named(it, o)), units+o.Quantity
	}
	if rest := min(math.Floor(excess-units), it.Given.OnOrder); rest > 0 && part == "" {
		part, units = "Cancel or put off "+prose.Quantity(rest)+" of the "+prose.Quantity(it.Given.OnOrder)+" on order.", units+rest
	}
	if whole != nil {
		remedy = "Cancel or put off " + prose.Listed(whole, len(whole), mostOrdersNamed) + "."
	}
	return prose.Sentences(remedy, part), units
}

// lowService is an item that an overall target serves badly on purpose, because other items give the same service for less.
func lowService(it *answer.Prepared) (matter, bool) {
	const poor = 0.25 // of the demand, beyond what is short before an order can arrive
	given, demand := &it.Given, floats.Sum(it.Demand.Mean)
	short := (1-it.FillRate)*demand - orNone(it.Outlook.Short).Units
	own := given.FillRateTarget.Set || len(given.ShortageCost) > 0
	if own || !it.Used.ShortageCost.Set || given.Discontinued || it.Alone.Set || short <= poor*demand {
		return matter{}, false
	}
	return matter{
		kind: sparse, stake: short / demand * it.DemandOver(month(it)) * lossPerUnit(it),
		action: "The plan serves only " + prose.Percent(it.FillRate) + " from stock, as other items meet the overall target for less. " +
			"If this one must be in stock, give it a Fill rate target of its own.",
	}, true
}

// currentRule is a min and max that cost clearly more than the plan's.
func currentRule(it *answer.Prepared) (matter, bool) {
	const clearly = 0.1 // of the costs that a rule can change
	saving, given := it.Saving().Value, &it.Given
	rule, interval := it.Standing()
	if !rule.ReorderPoint.Set || saving <= clearly*(it.Cost.Ordering+it.Cost.Review+it.Cost.Holding+it.Cost.Shortage) {
		return matter{}, false
	}
	action := prose.Say("Change min and max from %s and %s to %s and %s, to save %s over the plan.",
		prose.Quantity(given.CurrentReorderPoint.Value), prose.Quantity(given.CurrentOrderUpTo.Value),
		prose.Quantity(rule.ReorderPoint.Value), prose.Quantity(rule.OrderUpTo.Value), prose.Money(saving))
	if !it.Alone.Set { // or the plan's fill rate owes more to today's order than to the levels
		action += prose.Say(" Fill rate goes from %s to %s.", prose.Percent(it.Rival(plan.CurrentRule).FillRate), prose.Percent(it.FillRate))
	}
	switch {
	case interval == 0:
		action += " Order only in the periods that Policy marks for review."
	case interval > 1:
		action += " Order only every " + it.Span(float64(interval)*it.Length()) + "."
	}
	if rule.OrderAtMost.Set {
		action += " Order at most " + prose.Quantity(rule.OrderAtMost.Value) + " at a time."
	}
	varies := slices.ContainsFunc(it.Policy[1:], func(p plan.Period) bool {
		return p.OrderUpTo.Set && math.Abs(p.OrderUpTo.Value-rule.OrderUpTo.Value) > clearly*rule.OrderUpTo.Value
	})
	monthly := saving * min(1, month(it)/it.Outlook.End.After)
	return matter{kind: settings, stake: monthly, action: action + prose.Choose(varies, " The levels differ by period: see Policy.", "")}, true
}
