package earlier

import (
	"cmp"
	"math"
	"slices"

	"stockdrop/solver/plan"
	"stockdrop/workbook/internal/graft"
	periods "stockdrop/workbook/internal/period"
	"stockdrop/workbook/internal/prose"
	"stockdrop/workbook/internal/report/answer"
	"stockdrop/workbook/internal/report/tables"
	"stockdrop/workbook/internal/sheet"
)

// ChangesName is the name of the sheet.
const ChangesName = "Changes"

// Changes compares each item with its earlier plan.
type Changes struct {
	earlier Result
	active  bool // there is an earlier plan
	rows    []change
	added   int // items that the earlier plan lacked

	// Over the periods that were forecast then and are history now.
	tested                     int // items
	forecast, actual, absolute float64
}

// change is one row of the sheet.
type change struct {
	key
	description, what string
	then, now         state
	outcome           outcome
	units, money      float64 // the largest move, and the same at Unit cost
}

// state is a plan as it bears on the present period.
type state struct{ order, reorderPoint, orderUpTo plan.Maybe }

// outcome is how a forecast fared.
type outcome struct {
	periods                    int
	forecast, actual, absolute float64
}

// Compare returns a comparison with the result. It uses up the result's items.
func (r Result) Compare() *Changes { return &Changes{earlier: r, active: len(r.items) > 0} }

// Add compares an item.
func (c *Changes) Add(it *answer.Prepared) {
	if !c.active {
		return
	}
	row := change{key: key{it.Item, it.Site}, description: it.Description}
	if it.Solved() {
		rule, _ := it.Opening()
		row.now = state{plan.Some(it.OrderNow), rule.ReorderPoint, rule.OrderUpTo}
	}
	old := c.earlier.items[row.key]
	delete(c.earlier.items, row.key)
	if old != nil {
		row.then, row.outcome = old.state(it), old.fared(it)
	}
	row.measure(it.UnitCost())
	if o := row.outcome; o.periods > 0 {
		c.tested++
		c.forecast, c.actual, c.absolute = c.forecast+o.forecast, c.actual+o.actual, c.absolute+o.absolute
	}
	switch {
	case old == nil:
		row.what = "new item"
		c.added++
	case row.then.order.Set != row.now.order.Set:
		row.what = prose.Choose(it.Solved(), "has a plan now", "has no plan now")
	}
	if row.what != "" {
		c.rows = append(c.rows, row)
	}
}

// state returns the earlier order, and the earlier levels for the period that is now the first.
// Levels that follow a season are then no change.
func (p *itemPlan) state(it *answer.Prepared) state {
	s := state{order: p.order}
	if len(p.periods) > 0 {
		_, n := it.Opening()
		rule := p.nearest(it.Period(n).String(), it.Start(n-1).Date)
		s.reorderPoint, s.orderUpTo = rule.reorderPoint, rule.orderUpTo
	}
	return s
}

// nearest returns the earlier period that has a label, or else the one that starts nearest to a day, or else the first.
// Plans that are made on different days seldom have the same periods.
func (p *itemPlan) nearest(label string, day plan.Date) period {
	if i := slices.IndexFunc(p.periods, func(q period) bool { return q.label == label }); i >= 0 {
		return p.periods[i]
	}
	distance := func(q period) plan.Date {
		start := firstDay(q.label)
		if start == 0 || day == 0 {
			return math.MaxInt32
		}
		return max(start-day, day-start)
	}
	return slices.MinFunc(p.periods, func(a, b period) int { return cmp.Compare(distance(a), distance(b)) })
}

// firstDay returns the day on which the period with a label starts, or no date if the label does not tell.
func firstDay(label string) plan.Date {
	stamp, ok := periods.Parse(label)
	if day, isDay := stamp.Date(); ok && isDay {
		return plan.DateOf(day)
	}
	calendar, _ := periods.NewCalendar([]periods.Stamp{stamp}, periods.Hints{})
	if ordinal, fits := calendar.Ordinal(stamp); ok && fits && calendar.IsDated() {
		return plan.DateOf(calendar.Start(ordinal))
	}
	return 0
}

// fared sets the earlier forecast beside the periods that the history has gained.
func (p *itemPlan) fared(it *answer.Prepared) outcome {
	var o outcome
	count := func(forecast float64, past int) {
		if actual := it.Past(past); actual.Set {
			o.periods++
			o.forecast, o.actual, o.absolute = o.forecast+forecast, o.actual+actual.Value, o.absolute+math.Abs(forecast-actual.Value)
		}
	}
	labels := it.Facts.PastLabels
	if p.forecast == nil {
		for _, q := range p.periods {
			if i := slices.Index(labels, q.label); i >= 0 && q.demand.Set {
				count(q.demand.Value, len(labels)-i)
			}
		}
		return o
	}
	gained := 0
	if end := slices.Index(labels, p.historyEnd); end >= 0 {
		gained = len(labels) - 1 - end
	} else if labels == nil && p.historyEnd == "" {
		gained = len(it.Given.History) - p.historyLength
	}
	for t := range min(gained, len(p.forecast)) {
		count(p.forecast[t], gained-t)
	}
	return o
}

// measure finds the largest move and names it. The order counts only while no period has passed: after that it is another order.
func (c *change) measure(unitCost float64) {
	move := func(then, now plan.Maybe, up, down string) {
		if by := math.Abs(now.Value - then.Value); then.Set && now.Set && by > c.units && by > 1e-6*max(1, math.Abs(then.Value)) {
			c.units, c.what = by, prose.Choose(now.Value > then.Value, up, down)
		}
	}
	move(c.then.orderUpTo, c.now.orderUpTo, "higher levels", "lower levels")
	move(c.then.reorderPoint, c.now.reorderPoint, "higher levels", "lower levels")
	if o := c.outcome; o.periods > 0 {
		move(plan.Some(o.forecast), plan.Some(o.actual), "sold more than forecast", "sold less than forecast")
	} else {
		move(c.then.order, c.now.order, "larger order", "smaller order")
	}
	if c.then.order.Set != c.now.order.Set {
		c.units = max(c.then.order.Value, c.now.order.Value)
	}
	c.money = c.units * unitCost
}

var changeColumns = append(tables.Naming(),
	sheet.Column{Name: "Change", Always: true, Help: "What moved most since the last plan."},
	sheet.Column{Name: "Size", Format: sheet.Money, Help: "That move in units, at Unit cost."},
	sheet.Column{Name: "Order then", Format: sheet.Level, Help: "Order now in the last plan."},
	sheet.Column{Name: "Order now", Format: sheet.Level, Help: "Order now in this plan."},
	sheet.Column{Name: "Reorder point then", Format: sheet.Level, Help: "What the last plan had for the period that is now the first."},
	sheet.Column{Name: "Reorder point now", Format: sheet.Level, Help: "What this plan has for its first period."},
	sheet.Column{Name: "Order up to then", Format: sheet.Level, Help: "What the last plan had for the period that is now the first."},
	sheet.Column{Name: "Order up to now", Format: sheet.Level, Help: "What this plan has for its first period."},
	sheet.Column{Name: "Periods since", Format: sheet.Level, Help: "The periods that the last plan forecast and the history now has."},
	sheet.Column{Name: "Forecast", Format: sheet.Quantity, Help: "The demand that the last plan expected in those periods."},
	sheet.Column{Name: "Actual", Format: sheet.Level, Help: "The demand that they brought."},
)

func (c change) cells() []sheet.Value {
	level := func(m plan.Maybe) sheet.Value {
		return sheet.Maybe(plan.Maybe{Value: prose.Round(m.Value, 4), Set: m.Set})
	}
	tested := func(v float64) sheet.Value { return sheet.Maybe(plan.Maybe{Value: v, Set: c.outcome.periods > 0}) }
	return []sheet.Value{
		sheet.Text(c.item), sheet.Text(c.site), sheet.Text(c.description), sheet.Text(c.what), sheet.Maybe(plan.Maybe{Value: c.money, Set: c.money > 0}),
		level(c.then.order), level(c.now.order), sheet.Maybe(c.then.reorderPoint), sheet.Maybe(c.now.reorderPoint),
		sheet.Maybe(c.then.orderUpTo), sheet.Maybe(c.now.orderUpTo),
		tested(float64(c.outcome.periods)), tested(c.outcome.forecast), tested(c.outcome.actual),
	}
}

// Close writes the sheet, which is left out when nothing has changed.
func (c *Changes) Close(book *sheet.Book) []*graft.Sheet {
	table := sheet.NewTable(book, sheet.Layout{
		Name: ChangesName, Title: "What changed most since the last plan", Columns: changeColumns, Lines: 2, Keys: 2, Addressed: true, Tab: sheet.Navy,
	})
	rows := slices.Clone(c.rows)
	for k, old := range c.earlier.items {
		rows = append(rows, change{key: k, what: "no longer planned", then: state{order: old.order}})
	}
	slices.SortFunc(rows, func(a, b change) int {
		return cmp.Or(cmp.Compare(b.money, a.money), cmp.Compare(b.units, a.units), cmp.Compare(a.item, b.item), cmp.Compare(a.site, b.site))
	})
	for _, row := range rows {
		table.Add([][]sheet.Value{row.cells()})
	}
	hint := prose.Choose(c.earlier.made == "", "", "The last plan was made on "+c.earlier.made+". ") + "Items that did not change are left out."
	return table.Close(sheet.Heading{Lines: []sheet.Value{sheet.Text(c.Outline()), sheet.Text(hint)}})
}

// Outline says in a sentence or two how much has changed and how the forecast fared. It is empty if there is nothing to say.
func (c *Changes) Outline() string {
	var parts []string
	for _, p := range []struct {
		n         int
		one, many string
	}{{len(c.rows) - c.added, "has changed", "have changed"}, {c.added, "is new", "are new"}, {len(c.earlier.items), "is gone", "are gone"}} {
		if p.n > 0 {
			parts = append(parts, prose.Counted(p.n, "item")+" "+prose.Choose(p.n == 1, p.one, p.many))
		}
	}
	if parts == nil {
		return ""
	}
	outline := "Since the last plan, " + prose.Listed(parts, len(parts), len(parts)) + "."
	if c.tested > 0 {
		outline += prose.Say(" For the periods since, it forecast %s units of %s, and demand was %s.",
			prose.Roughly(c.forecast), prose.Counted(c.tested, "item"), prose.Roughly(c.actual))
	}
	if c.actual > 0 {
		outline += prose.Say(" Its misses, item by item and period by period, came to %.0f%% of demand.", 100*c.absolute/c.actual)
	}
	return outline
}
