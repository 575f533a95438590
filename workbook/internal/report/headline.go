package report

import (
	"cmp"
	"slices"
	"strings"

	"stockdrop/solver/plan"
)

// tally is what the headline and the digest need of all the items so far.
type tally struct {
	items, solved int
	orders        int // items to order now
	unpriced      int // of those, the ones without a unit cost
	orderValue    float64
	largest       []order // the first few by value

	cost, profit   float64
	sold           int // items with revenue
	demand, served float64
	saving         float64
	compared       int // items with a current rule

	runOut, overstocked int
}

type order struct {
	item, description, quantity string
	value                       plan.Maybe
}

// digestLines is how many orders, and how many problems, a digest lists.
const digestLines = 10

func (t *tally) add(it *item) {
	t.items++
	if !it.solved() {
		return
	}
	t.solved++
	t.cost += it.Cost.Total
	if it.Cost.Revenue != 0 {
		t.sold++
		t.profit -= it.Cost.Net
	}
	for _, mean := range it.Demand.Mean {
		t.demand += mean
		t.served += mean * it.FillRate
	}
	if saving := it.saving(); saving.Set {
		t.compared++
		t.saving += saving.Value
	}
	t.runOut += oneIf(it.Flag == plan.RunsOut)
	t.overstocked += oneIf(it.Flag == plan.Overstocked)
	if it.OrderNow > 0 {
		t.addOrder(order{it.Item, it.Description, it.orderNow(), it.OrderValue})
	}
}

func (t *tally) addOrder(o order) {
	t.orders++
	t.unpriced += oneIf(!o.value.Set)
	t.orderValue += o.value.Or(0)
	t.largest = append(t.largest, o)
	slices.SortStableFunc(t.largest, func(a, b order) int { return cmp.Compare(b.value.Or(0), a.value.Or(0)) })
	t.largest = t.largest[:min(len(t.largest), digestLines)]
}

// Counts returns the number of items added, and how many of them have a plan.
func (r *Report) Counts() (items, solved int) { return r.tally.items, r.tally.solved }

// Headline says in one line what to order now.
func (r *Report) Headline() string {
	t := &r.tally
	var what string
	switch {
	case t.solved == 0:
		return "Nothing could be planned"
	case t.orders == 0:
		return choose(t.solved == t.items, "Nothing needs ordering now", "None of the items planned needs ordering now")
	case t.items == 1:
		what = say("Order %s of %s now", t.largest[0].quantity, oneLine(t.largest[0].item))
	case t.orders == t.items:
		what = say("Order %s items now", choose(t.items == 2, "both", say("all %d", t.items)))
	default:
		what = say("Order %d of %d items now", t.orders, t.items)
	}
	switch t.unpriced {
	case t.orders:
		return what
	case 0:
		return what + ", for " + money(t.orderValue)
	}
	return say("%s, for %s plus %s without a unit cost", what, money(t.orderValue), counted(t.unpriced, "item"))
}

// outlook says what following the plans will cost and save.
func (t *tally) outlook() string {
	if t.solved == 0 {
		return "Mend the errors listed on Problems, then try again."
	}
	cost := say("Over all periods, the %s expected to cost %s", choose(t.solved == 1, "plan is", "plans are"), money(t.cost))
	if t.demand > 0 {
		cost += say(" and to serve %.1f%% of demand from stock", 100*t.served/t.demand)
	}
	var profit, saving string
	if t.sold > 0 {
		profit = say("The expected %s is %s%s.", choose(t.profit < 0, "loss", "profit"), money(max(t.profit, -t.profit)),
			t.among(t.sold, "a price"))
	}
	if t.compared > 0 {
		saving = say("Against your current %s, that %s %s%s.", choose(t.compared == 1, "rule", "rules"),
			choose(t.saving < 0, "costs an extra", "saves"), money(max(t.saving, -t.saving)), t.among(t.compared, "one"))
	}
	return sentences(cost+".", profit, saving)
}

// among qualifies a total that covers only n of the items.
func (t *tally) among(n int, having string) string {
	return choose(n == t.solved, "", say(" on the %s with %s", counted(n, "item"), having))
}

// attention says what a buyer should look at, and whether that is nothing.
func (r *Report) attention() (line string, calm bool) {
	t := &r.tally
	var parts []string
	mention := func(n int, noun, one, many string) {
		if n > 0 {
			parts = append(parts, counted(n, noun)+" "+choose(n == 1, one, many))
		}
	}
	mention(t.items-t.solved, "item", "has no plan (see Problems)", "have no plan (see Problems)")
	mention(t.runOut, "item", "runs out before an order can arrive", "run out before an order can arrive")
	mention(t.overstocked, "item", "is overstocked", "are overstocked")
	if t.items == t.solved {
		mention(r.problems.count(plan.Error), "error", "is listed on Problems", "are listed on Problems")
	}
	mention(r.problems.count(plan.Warning), "warning", "is listed on Problems", "are listed on Problems")
	if len(parts) == 0 {
		return "No problems were found, and no item is flagged.", true
	}
	return "Needs attention: " + strings.Join(parts, "; ") + ".", false
}

// Digest returns the body of a mail: the headline, the largest orders and the first problems.
func (r *Report) Digest() string {
	t := &r.tally
	lines := []string{r.Headline() + ".", "", t.outlook()}
	if attention, _ := r.attention(); t.solved > 0 {
		lines = append(lines, attention)
	}
	var orders []string
	for _, o := range t.largest {
		orders = append(orders, o.String())
	}
	lines = append(lines, section("To order now:", orders, t.orders, "Summary")...)
	problems := r.Problems()
	lines = append(lines, section("Problems:", problems, len(problems), "Problems")...)
	return strings.Join(lines, "\n") + "\n"
}

func (o order) String() string {
	line := o.quantity + " of " + o.item
	if o.description != "" {
		line += " (" + o.description + ")"
	}
	if o.value.Set {
		line += ", for " + money(o.value.Value)
	}
	return oneLine(line)
}

// section returns the first of total entries under a heading, and where to find the rest.
func section(heading string, entries []string, total int, sheet string) []string {
	if total == 0 {
		return nil
	}
	lines := []string{"", heading}
	for _, entry := range entries[:min(len(entries), digestLines)] {
		lines = append(lines, "- "+entry)
	}
	if total > digestLines {
		lines = append(lines, say("- and %d more on the %s sheet", total-digestLines, sheet))
	}
	return lines
}
