package solver

import (
	"cmp"
	"context"
	"fmt"
	"math"
	"slices"

	"stockdrop/solver/internal/check"
	"stockdrop/solver/internal/finding"
	"stockdrop/solver/internal/parallel"
	"stockdrop/solver/internal/timeline"
	"stockdrop/solver/plan"
)

// code tells the items of a catalogue apart.
type code struct{ name, site string }

// directory holds the indexes of some items of a catalogue.
type directory map[code]int

// locate finds the items with the names wanted.
func locate(ctx context.Context, c Catalogue, wanted map[string]bool) (directory, error) {
	indexes := directory{}
	err := parallel.InOrder(ctx, c.Len, func(i int) *code {
		if it, ok := c.Item(i); ok && wanted[it.Name] {
			return &code{it.Name, it.Site}
		}
		return nil
	}, func(i int, found *code) {
		if found != nil {
			indexes[*found] = i
		}
	})
	return indexes, err
}

// find looks for an item at a Site, and then without one.
func (d directory) find(name, site string) (int, bool) {
	if i, ok := d[code{name, site}]; ok {
		return i, true
	}
	i, ok := d[code{name, ""}]
	return i, ok
}

// replacement is an item that names a successor.
type replacement struct {
	index int
	code
	by string
}

// succession is who takes over from whom. Its keys and values are indexes of items.
type succession struct {
	heirs        map[int]string // of each replaced item: the name at the end of its chain of successors
	predecessors map[int][]int
	unknown      map[int]bool // the successor is not in the catalogue
	circular     map[int]bool // the chain of successors never ends
}

// handOver returns the catalogue with the demand and stock of each replaced item moved to its successor.
func handOver(ctx context.Context, c Catalogue, replaced []replacement) (Catalogue, error) {
	wanted := map[string]bool{}
	for _, r := range replaced {
		wanted[r.by] = true
	}
	indexes, err := locate(ctx, c, wanted)
	s, read := follow(replaced, indexes), c.Item
	c.Item = func(i int) (plan.Item, bool) {
		it, ok := read(i)
		for _, k := range s.predecessors[i] {
			if old, readable := read(k); ok && readable {
				inherit(&it, &old)
			}
		}
		switch heir, retired := s.heirs[i]; {
		case retired:
			vacate(&it, heir)
		case s.unknown[i]:
			it.Discontinued = true
			warnOfReplacement(&it, plan.Say("successor-unknown", "It is replaced by %q, which is not among the items that could be planned%s. So none is bought, and no item takes over its demand.",
				it.ReplacedBy, atSite(it.Site)), "Correct the name, or add that item.")
		case s.circular[i]:
			warnOfReplacement(&it, plan.Say("successors-in-a-circle", "Replaced by leads from %q round in a circle, so it was not used.", it.ReplacedBy),
				"Clear Replaced by for the item that is still bought.")
			it.ReplacedBy = ""
		}
		return it, ok
	}
	return c, err
}

// follow takes each replaced item to the end of its chain of successors.
func follow(replaced []replacement, indexes directory) succession {
	s := succession{map[int]string{}, map[int][]int{}, map[int]bool{}, map[int]bool{}}
	next, names := map[int]int{}, map[int]string{}
	for _, r := range replaced {
		i, ok := indexes.find(r.by, r.site)
		s.unknown[r.index] = !ok
		if ok {
			next[r.index], names[i] = i, r.by
		}
	}
	for _, r := range replaced {
		last, seen := r.index, map[int]bool{}
		for i, ok := next[last]; ok && !seen[last]; i, ok = next[last] {
			seen[last], last = true, i
		}
		switch {
		case seen[last] && last == r.index:
			s.circular[last] = true
		case last != r.index: // a chain that runs into a circle ends where it joins it
			s.heirs[r.index], s.predecessors[last] = names[last], append(s.predecessors[last], r.index)
		}
	}
	return s
}

// moved are the inputs that pass to a successor.
var moved = []plan.Field{
	plan.FieldOnHand, plan.FieldUnusable, plan.FieldOnOrder, plan.FieldArriving, plan.FieldDeliveries, plan.FieldReserved, plan.FieldLeadTime,
	plan.FieldExpiryDate, plan.FieldCustomerOrders,
}

// movable reports whether an item's stock and demand are sound. If not, they stay where they are, so that the error names their own cell.
func movable(it *plan.Item) bool {
	retired := *it
	retire(&retired)
	return !slices.ContainsFunc(check.Item(&retired), func(f plan.Finding) bool {
		return slices.Contains(moved, f.Field) || f.Field == plan.FieldDemand
	})
}

func hasDemand(it *plan.Item) bool {
	return len(it.Forecast)+len(it.Scenarios) > 0 || slices.ContainsFunc(it.History, func(y plan.Maybe) bool { return y.Set })
}

// vacate leaves a replaced item with neither demand nor stock, so that no total counts them twice.
func vacate(it *plan.Item, heir string) {
	it.Discontinued = true
	if !movable(it) {
		return
	}
	addNote(it, fmt.Sprintf("Replaced by %s, whose plan counts this item's demand and its stock of %s.", heir, finding.Number(position(it))))
	it.Periods = it.Horizon()
	it.Forecast, it.Scenarios, it.History, it.Past = []plan.Estimate{{}}, nil, nil, plan.Past{}
	it.ExpectedDemand, it.DemandChange, it.ExtraDemand, it.BacktestPeriods = nil, nil, nil, 0
	it.OnHand, it.Unusable, it.OnOrder, it.Reserved, it.Arriving, it.Deliveries = 0, 0, 0, 0, nil, nil
	it.Batches, it.CustomerOrders, it.ExtraOrders = nil, nil, nil
}

// position is stock on hand and on order, less what is owed.
func position(it *plan.Item) float64 {
	stock := it.OnHand - it.Unusable + it.OnOrder - it.Reserved
	for _, quantity := range it.Arriving {
		stock += quantity
	}
	for _, d := range it.Deliveries {
		stock += d.Quantity
	}
	return stock
}

// unlikeCosts is the ratio of unit costs from which an item and its successor are suspected to have different units.
const unlikeCosts = 3

// inherit adds an old item's stock and demand to its successor, without changing the slices of either.
func inherit(it, old *plan.Item) {
	if !movable(old) {
		warnOfReplacement(it, plan.Say("predecessor-faulty", "It replaces %s, whose stock or demand has an error, so it was planned without them.", old.Name), "Correct that error.")
		return
	}
	if a, b := it.UnitCost.At(0), old.UnitCost.At(0); min(a, b) > 0 && max(a, b) >= unlikeCosts*min(a, b) {
		warnOfReplacement(it, plan.Say("successor-other-unit", "It takes over the demand and stock of %s one for one, but its Unit cost is %s against %s, so the two may be counted in different units.",
			old.Name, finding.Number(a), finding.Number(b)), "If so, give the old item's history and stock in the new item's unit.")
	}
	it.OnHand, it.Reserved = it.OnHand+old.OnHand-old.Unusable, it.Reserved+old.Reserved
	it.Arriving, it.Deliveries = added(it.Arriving, old.Arriving), slices.Concat(it.Deliveries, old.Deliveries)
	it.Batches, it.Calendar = slices.Concat(it.Batches, old.Batches), cmp.Or(it.Calendar, old.Calendar)
	it.CustomerOrders, it.ExtraOrders = slices.Concat(it.CustomerOrders, old.CustomerOrders), slices.Concat(it.ExtraOrders, old.ExtraOrders)
	if old.OnOrder > 0 {
		it.Deliveries = append(it.Deliveries, plan.Delivery{Quantity: old.OnOrder, Due: timeline.New(old).Elapsed() + float64(max(0, old.LeadTime-1))})
	}
	note := fmt.Sprintf("Replaces %s.", old.Name)
	if stock := position(old); stock != 0 {
		note = fmt.Sprintf("Replaces %s, whose stock of %s is counted here and is to be used first.", old.Name, finding.Number(stock))
	}
	addNote(it, note+inheritDemand(it, old))
}

// inheritDemand adds like to like. Otherwise Scenarios come before a Forecast, and that before a history, as
// within one item. It returns a sentence that says what was taken over.
func inheritDemand(it, old *plan.Item) string {
	it.Group, it.KeepOneOffs = cmp.Or(it.Group, old.Group), it.KeepOneOffs || old.KeepOneOffs
	it.ExtraDemand = added(it.ExtraDemand, old.ExtraDemand)
	if len(it.ExpectedDemand)+len(it.DemandChange) == 0 {
		it.ExpectedDemand, it.DemandChange = old.ExpectedDemand, old.DemandChange
	}
	switch {
	case !hasDemand(old):
		return ""
	case !hasDemand(it):
		it.PeriodsPerYear = cmp.Or(old.PeriodsPerYear, it.PeriodsPerYear)
		it.Scenarios, it.Forecast, it.History = old.Scenarios, old.Forecast, old.History
		it.Unreported, it.Past = old.Unreported, old.Past
		return " Its demand is taken over."
	case cmp.Or(it.PeriodsPerYear, 12) != cmp.Or(old.PeriodsPerYear, 12):
		warnOfReplacement(it, plan.Say("successor-other-periods", "It replaces %s, whose periods have another length, so that item's demand was not added.", old.Name),
			"Give both the same Periods per year.")
	case fitted(it) && fitted(old):
		it.Past = joinedPast(it, old)
		it.History, it.Unreported = joined(it.History, old.History), min(it.Unreported, old.Unreported)
		return " The two histories are added up."
	case fitted(it):
		it.Scenarios, it.Forecast = old.Scenarios, old.Forecast
		warnOfReplacement(it, plan.Say("successor-history-unused", "It takes over the demand that is given for %s, so its own Demand history was not used.", old.Name),
			"If it also has customers of its own, give it a Forecast for them.")
	case fitted(old):
		return " Its history is not used, as this item's demand is given."
	case len(it.Scenarios)+len(old.Scenarios) == 0:
		it.Forecast = combined(it.Forecast, old.Forecast)
		return " The two forecasts are added up."
	default:
		warnOfReplacement(it, plan.Say("successor-scenarios", "It replaces %s, but Scenarios cannot be added up, so only this item's own demand was used.", old.Name),
			"Give all of the demand under this item, and none under the old one.")
	}
	return ""
}

func added(a, b []float64) []float64 {
	if len(b) == 0 {
		return a
	}
	sum := stretched(a, max(len(a), len(b)), 0)
	for t, v := range b {
		sum[t] += v
	}
	return sum
}

// joined adds up two histories that end together. A period is blank only if it is blank in both.
func joined(a, b []plan.Maybe) []plan.Maybe {
	sum := make([]plan.Maybe, max(len(a), len(b)))
	for _, history := range [][]plan.Maybe{a, b} {
		for t, y := range history {
			if at := &sum[len(sum)-len(history)+t]; y.Set {
				*at = plan.Some(at.Value + y.Value)
			}
		}
	}
	return sum
}

// joinedPast returns what is known of the sum of two items' histories. A period is described as it is for the one that sold more in it.
func joinedPast(it, old *plan.Item) plan.Past {
	sold := func(of *plan.Item, past int) float64 {
		switch {
		case past == 0 && of.Past.Running.Set:
			return of.Past.Running.Value
		case past > 0 && past <= len(of.History) && of.History[len(of.History)-past].Set:
			return of.History[len(of.History)-past].Value
		}
		return math.Inf(-1)
	}
	sum := plan.Past{Running: joined([]plan.Maybe{it.Past.Running}, []plan.Maybe{old.Past.Running})[0], Like: it.Past.Like}
	for _, p := range it.Past.Periods {
		if sold(it, p.Past) >= sold(old, p.Past) {
			sum.Periods = append(sum.Periods, p)
		}
	}
	for _, p := range old.Past.Periods {
		if sold(old, p.Past) > sold(it, p.Past) {
			sum.Periods = append(sum.Periods, p)
		}
	}
	return sum
}

// combined adds up two independent forecasts. A single entry stands for all periods.
func combined(a, b []plan.Estimate) []plan.Estimate {
	sum := make([]plan.Estimate, max(len(a), len(b)))
	for t := range sum {
		variance, given := 0.0, false
		for _, forecast := range [][]plan.Estimate{a, b} {
			if len(forecast) == 1 || t < len(forecast) {
				e := forecast[min(t, len(forecast)-1)]
				deviation := e.StdDev.Or(math.Sqrt(e.Mean))
				sum[t].Mean, variance, given = sum[t].Mean+e.Mean, variance+deviation*deviation, given || e.StdDev.Set
			}
		}
		if given {
			sum[t].StdDev = plan.Some(math.Sqrt(variance))
		}
	}
	return sum
}

func atSite(site string) string {
	if site == "" {
		return ""
	}
	return " at " + site
}

// ownPrior gives an item a Prior that it shares with no other, and returns it.
func ownPrior(it *plan.Item) *plan.Prior {
	it.Prior = new(*cmp.Or(it.Prior, new(plan.Prior)))
	return it.Prior
}

func addNote(it *plan.Item, note string) {
	p := ownPrior(it)
	p.Notes = append(slices.Clip(p.Notes), note)
}

func warnOfReplacement(it *plan.Item, m plan.Message, fix string) {
	p := ownPrior(it)
	p.Findings = append(slices.Clip(p.Findings), finding.Warn(plan.FieldReplacedBy, 0, m, fix))
}
